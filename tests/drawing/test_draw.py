import random
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from senproof import *
from senproof.drawing import draw
from senproof.drawing.dispatch import inputs
from senproof.drawing.outline import MAX_NODES, read
from senproof.terms import INDEX, make, var
from senproof.theorems import report

X, S, t = lifetimes("X"), index_sets("S"), instant("t")
J, L1, L2 = map(index_set, ["J", "L1", "L2"])
A, B, C = map(lifetime, "ABC")
SPARE = "[main[Y] active[Ys_a] dormant[Ys_d]]"


def sketch(node):
    head = "; ".join(node.lines) or node.kind
    return f"{head}[{' '.join(map(sketch, node.children))}]" if node.children else head


def shape(model):
    return sketch(read(model).root)


def labels(model):
    root = ElementTree.fromstring(draw(model).svg)
    return [element.text for element in root.iter("{http://www.w3.org/2000/svg}text")]


def model_of(name):
    return next(iter(report()[name].abbreviations.values()))


def test_the_network_model_unfolds_into_its_five_inputs():
    assert shape(model_of("4.3")) == (
        f"first[WSP{SPARE} first[i ∈ L1[X[i]]] last[first[i ∈ L2[X[i]]] first[i ∈ L3[X[i]]]] "
        "first[i ∈ L4[X[i]]] i ∈ L; i ∉ {0, 1, 3, 4}[last[X[2 · i] X[2 · i + 1]]]]"
    )


def test_a_dft_is_a_tree_and_its_drbd_has_the_same_structure_in_blocks():
    dft, drbd = model_of("2.7"), model_of("2.11")
    assert (draw(dft).kind, draw(drbd).kind) == ("fault tree", "block diagram")
    assert shape(drbd).replace("R_WSP", "WSP") == shape(dft)
    assert [word for word in labels(dft) if word in ("OR", "AND")] == ["OR", "AND", "OR", "OR"]
    assert labels(drbd).count("in series") == 2
    assert "in parallel" in labels(nr_or(L1, X))


def test_sets_are_not_taken_to_be_disjoint():
    model = n_or(L1 | L2, lambda i: where(member(i, L1), A, X[i]))
    assert shape(model) == "first[i ∈ L1[A] i ∈ L2; i ∉ L1[X[i]]]"


def test_an_undecided_condition_stays_as_a_label():
    outer = n_or(L1, lambda i: where(eq(i, 0), A, X[i]))
    assert shape(outer) == "first[i ∈ L1; if i = 0[A] i ∈ L1; i ∉ {0}[X[i]]]"
    inner = nr_and(L1, lambda i: r_or(B, where(member(i, L2), A, X[i])))
    assert {"one of", "if i ∈ L2", "otherwise"} <= set(labels(inner))


def test_unfolded_inputs_are_exactly_those_of_the_gate():
    rng, index = random.Random(1), var("i", INDEX)

    def members(term, sets):
        if term.op == "union":
            return set().union(*(members(part, sets) for part in term.args))
        return {k.data for k in term.args} if term.op == "indices" else sets[term]

    def holds(test, i, sets):
        if test.op == "not":
            return not holds(test.args[0], i, sets)
        a, b = (arg.data if arg.op == "nat" else i for arg in test.args)
        if test.op == "member":
            return a in members(test.args[1], sets)
        return a == b if test.op == "eq" else a <= b

    def leaf(body, i, sets):
        while body.op == "where":
            body = body.args[1 if holds(body.args[0], i, sets) else 2]
        return body.data.name, body.args[0].data if body.args[0].op == "nat" else i

    def some_set():
        return rng.choice([L1, L2, indices(*rng.sample(range(5), 2))])

    def dispatch(i, depth):
        if not depth:
            return lifetimes(rng.choice("PQR"))[i]
        k = rng.randrange(5)
        test = rng.choice([eq(i, k), eq(k, i), le(i, k), member(i, some_set() | some_set())])
        test = rng.choice([test, ~test, member(i, some_set())])
        return where(test, dispatch(i, rng.randrange(depth)), dispatch(i, depth - 1))

    for _ in range(500):
        sets = {name: set(rng.sample(range(6), rng.randrange(5))) for name in (L1, L2)}
        gate = n_or(some_set() | some_set() | some_set(), lambda i: dispatch(i, 4))
        wanted = {leaf(gate.args[1], i, sets) for i in members(gate.args[0], sets)}
        drawn = {
            leaf(found.body, i, sets)
            for found in inputs(gate, index, {})
            for i in ([None] if found.over is None else members(found.over, sets))
            if all(holds(test, i, sets) is truth for test, truth in found.conditions)
        }
        assert drawn == wanted, gate


def test_nested_families_get_indices_that_are_not_taken():
    named = lifetimes("i")
    model = nr_or(J, lambda j: nr_and(S[j], named))
    assert shape(model) == "last[j ∈ J[first[k ∈ S[j][i[k]]]]]"


def test_events_keep_their_logic():
    works, failed = drbd_event(A, t), dft_event(A, t)
    assert shape(failed | dft_event(d_and(B, C), t)) == "first[A last[B C]]"
    assert shape(works | drbd_event(r_and(B, C), t)) == "last[A first[B C]]"
    assert draw(works | drbd_event(B, t)).kind == "block diagram"
    assert shape(works & ~dft_event(B, t)) == "last[NOT failed by t[A] NOT[B]]"
    assert shape(failed & dft_event(B, 2)) == "last[failed by t[A] failed by 2[B]]"
    assert "2/3" in labels(at_least(2, *(dft_event(q, t) for q in (A, B, C))))
    assert "at least 2 of 3" in labels(at_least(2, *(drbd_event(q, t) for q in (A, B, C))))


def test_gates_without_inputs_show_their_value():
    empty = [n_or(indices(), X), n_and(indices(), X), union(indices(), lambda i: dft_event(A, t))]
    assert [shape(model) for model in empty] == ["+∞", "0", "∅"]


def test_forty_paths_are_abridged_with_their_count():
    words = labels(r_or(*(nr_and(index_set(f"L{n}"), X) for n in range(40))))
    paths = [word for word in words if word.startswith("i ∈")]
    assert paths[-1] == "i ∈ L39"
    assert f"{40 - len(paths)} more" in words


@pytest.mark.parametrize("gates", [("d_or", "d_and"), ("r_or", "r_and"), ("d_or", "d_or")])
def test_a_deep_shared_model_stays_small(gates):
    model = A
    for n in range(600):
        model = make(gates[0], make(gates[1], model, X[n]), make(gates[1], model, B))
    words = labels(model)
    assert len(words) <= MAX_NODES + 1
    assert any(word == "not drawn" or word.endswith(" more") for word in words)


@pytest.mark.parametrize("gate", [wsp, r_wsp])
def test_names_stay_text(gate):
    words = labels(gate(lifetime("</text><b>&\x07"), A, gate(A, B, C)))
    assert '"</text><b>&\\u0007"' in words


@pytest.mark.parametrize("value", [None, 3, "X", X, L1, t, finite(L1), cdf(A, t)], ids=repr)
def test_what_is_no_model_is_refused(value):
    with pytest.raises(TypeError, match="draw: model must be a lifetime"):
        draw(value)


def test_save(tmp_path):
    drawing = draw(d_or(A, B))
    assert drawing.save(tmp_path / "a.svg").read_text().strip() == drawing._repr_svg_()
    with pytest.raises(ValueError, match="must end in"):
        drawing.save(tmp_path / "a.gif")
    assert [file.name for file in tmp_path.iterdir()] == ["a.svg"]


def test_the_imports_are_light():
    code = "import sys, senproof.drawing, senproof.site; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "senproof.drawing" in loaded
    assert not {"networkx", "z3", "sympy", "numpy", "matplotlib"} & set(loaded)


def test_the_temporal_gates_are_drawn_as_gates():
    assert shape(d_and(pand(A, B), C)) == "last[PAND[first[A] then[B]] C]"
    assert shape(d_or(C, por(A, B, C))) == "first[C POR: a ⊴ b[a[A] b[first[B C]]]]"
    assert draw(pand(r_or(A, B), C)).kind == "block diagram"


def test_a_vote_counts_each_member_once():
    k = natural("k")
    assert shape(vote(2, indices(0, 1, 1), X)) == "at least 2[X[0] X[1]]"
    assert shape(vote(k, L1 | L2, X)) == "at least k[i ∈ L1 ∪ L2[X[i]]]"
    assert "fewer than k failed" in draw(r_and(A, vote(k, L1, X))).svg
    working = draw(at_least_of(k, L1, lambda i: drbd_event(X[i], t)))
    assert working.kind == "block diagram" and "at least k" in working.svg
