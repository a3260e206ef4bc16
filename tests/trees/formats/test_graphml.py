"""GraphML in the forms that editors save, and what is refused in it."""

import pytest

from senproof.errors import InputError
from senproof.trees import analyze, parse, read

KEYS = '<key id="r" for="node" attr.name="role"/><key id="p" attr.name="prob" attr.type="double"/>'
ENDS = (
    '<node id="s"><data key="r">source</data></node><node id="t"><data key="r">target</data></node>'
)
LINK = '<edge source="s" target="t"><data key="p">0.5</data></edge>'


def document(body=LINK, keys="", graph='edgedefault="directed"', after=""):
    return f"<graphml>{KEYS}{keys}<graph {graph}>{ENDS}\n{body}</graph>{after}</graphml>"


def unreliability(tree):
    return analyze(tree, quick=True).curve(1).unreliability[0]


def yed_node(name, label, data=""):
    return f"""<node id="{name}">{data}<data key="d4" xml:space="preserve"/><data key="d5">
      <y:ShapeNode><y:Geometry height="30.0" width="30.0" x="0.0" y="0.0"/>
        <y:NodeLabel xml:space="preserve">{label}<y:LabelModel><y:SmartNodeLabelModel/>
        </y:LabelModel></y:NodeLabel><y:Shape type="rectangle"/></y:ShapeNode></data></node>"""


def yed_edge(start, end, back="none", forth="standard"):
    return f"""<edge id="e0" source="{start}" target="{end}"><data key="d6"><y:PolyLineEdge>
      <y:Arrows source="{back}" target="{forth}"/></y:PolyLineEdge></data></edge>"""


def yed(last):
    """Two pumps in parallel, of which one is inside a closed group."""
    law = '<data key="d1">0.1</data>'
    return f"""<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
  <!--Created by yEd 3.23.2-->
  <key attr.name="Description" attr.type="string" for="graph" id="d0"/>
  <key attr.name="prob" attr.type="double" for="node" id="d1">
    <default xml:space="preserve">0.0</default></key>
  <key attr.name="lambda" attr.type="double" for="node" id="d2"><default>0.0</default></key>
  <key attr.name="Name" attr.type="string" for="node" id="d3"><default xml:space="preserve"/></key>
  <key attr.name="description" attr.type="string" for="node" id="d4"/>
  <key for="node" id="d5" yfiles.type="nodegraphics"/>
  <key for="edge" id="d6" yfiles.type="edgegraphics"/>
  <key for="graphml" id="d7" yfiles.type="resources"/>
  <graph edgedefault="directed" id="G"><data key="d0" xml:space="preserve"/>
    {yed_node("n0", "Tank")}{yed_node("n1", "Tap")}
    {yed_node("n2", "Pump A", law + '<data key="d3"><![CDATA[A]]></data>')}
    <node id="n3" yfiles.foldertype="folder"><data key="d5"><y:ProxyAutoBoundsNode/></data>
      <graph edgedefault="directed" id="n3:">{yed_node("n3::n0", "Pump B", law)}</graph></node>
    {yed_edge("n0", "n2")}{yed_edge("n2", "n1")}{yed_edge("n0", "n3::n0")}{last}
  </graph><data key="d7"><y:Resources/></data>
</graphml>"""


@pytest.mark.parametrize(
    ("last", "expected", "warning"),
    [
        (yed_edge("n3::n0", "n1"), 0.01, 'the label "Pump B" is named "n3::n0"'),
        (yed_edge("n1", "n3::n0"), 0.1, '"n3::n0" never matters'),
        (yed_edge("n1", "n3::n0", forth="none"), 0.01, "is read as a two-way link"),
        (yed_edge("n1", "n3::n0", back="delta"), 0.01, "is read as a two-way link"),
        (yed_edge("n1", "n3::n0", "standard", "none"), 0.01, "arrowhead at the source"),
    ],
    ids=["forth", "back", "no head", "two heads", "turned"],
)
def test_yed(last, expected, warning):
    tree = parse(yed(last), sources="Tank", targets="n1")
    assert unreliability(tree) == pytest.approx(expected)
    assert tree.top == "Tank to Tap" and "A" in tree.elements
    assert warning in " ".join(tree.warnings) and "ignored" not in " ".join(tree.warnings)


def test_yed_live():
    uri = 'y:attr.uri="http://www.yworks.com/xml/yfiles-common/2.0/'
    keys = f'<key id="l" for="node" attr.name="NodeLabels" {uri}NodeLabels"/>'
    keys += f'<key id="e" for="node" attr.name="Expanded" {uri}x"><default>true</default></key>'
    keys += f'<key id="q" for="port" attr.name="PortStyle" {uri}PortStyle"/>'
    body = """<node id="n"><data key="l"><x:List><y:Label Text="Tap"/></x:List></data>
      <port name="p0"><data key="q"><x:Static Member="y:VoidPortStyle.Instance"/></data></port>
      </node><edge source="s" target="n" targetport="p0"><data key="p">0.25</data></edge>"""
    tree = parse(document(body, keys), targets="Tap")
    assert (unreliability(tree), tree.warnings) == (0.25, ())


def test_gephi():
    text = """<?xml version="1.0" encoding="UTF-8"?><graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key attr.name="label" attr.type="string" for="node" id="label"/>
<key attr.name="weight" attr.type="double" for="edge" id="weight"/>
<key attr.name="x" attr.type="float" for="node" id="x"/>
<key attr.name="prob" attr.type="float" for="node" id="d0"/>
<key attr.name="lambda" attr.type="bigdecimal" for="edge" id="d0"/>
<graph edgedefault="directed">
<node id="0"><data key="label">0</data><data key="d0">1.0E-1</data><data key="x">-3.5</data></node>
<node id="1"/>
<edge id="7" source="1" target="0" directed="false"><data key="weight">1.0</data>
<data key="d0">1.0</data></edge></graph></graphml>"""
    tree = parse(text, sources="0", targets="1")
    assert (unreliability(tree), tree.warnings) == (pytest.approx(1 - 0.9 / 2.718281828459), ())


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_is_known_by_its_content(tmp_path, encoding):
    text = document(LINK.replace("0.5", "0.99999999999999999999")).replace('"t"', '"Tür"')
    (tmp_path / "a.xml").write_bytes(f"<!-- <b> -->\r\n<!DOCTYPE graphml>{text}".encode(encoding))
    tree = read(tmp_path / "a.xml")
    assert (tree.format, tree.top) == ("graphml", "s to Tür")
    assert analyze(tree).curve(1).reliability[0] == pytest.approx(1e-20, abs=0)


def test_what_is_ignored_is_told_with_its_line():
    keys = '<key id="k" for="node" attr.name="self"/><key id="m" attr.name="mtbf"/>'
    body = f'{LINK}<node id="n" prob="1"><data key="k">1</data><data key="m"><b/></data></node>'
    assert parse(document(body, keys, after='<data key="m">1</data>'), "f").warnings == (
        'f:2: <node> has the XML attribute "prob", which is ignored',
        'f:1: <graphml> has the attribute "mtbf", which is ignored',
        'f:2: the attribute "self" of the node "n" is ignored',
        'f:2: the attribute "mtbf" of the node "n" is ignored',
    )


GROUP = '<node id="g">{}<graph><node id="n"/></graph></node>'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (document('<node id="s"/>'), ':2: <node> repeats the id "s" of line 1'),
        (document('<edge source="s" target="u"/>'), ':2: <edge> ends at "u", which is no node'),
        (document('<edge source="s"/>'), "needs the attribute target"),
        (document('<edge source="s" target="t" directed="no"/>'), "neither true nor false"),
        (document(LINK.replace('"p"', '"r"')), 'key "r", which no <key> declares for <edge>'),
        (document(LINK.replace("0.5", "0.<b/>5")), '"prob" is plain text'),
        (document(LINK.replace("0.5", "high")), ':2: prob= uses "high", which is no number'),
        (document(LINK.replace("</data>", '</data><data key="p">1</data>')), "a second value"),
        (document("<hyperedge/>"), "<hyperedge> is not supported"),
        (document('<node id="n"><locator/></node>'), "nothing is fetched"),
        (document("<egde/>"), "<egde> cannot stand in <graph>"),
        (document("prob=1"), "holds the stray text"),
        (document(GROUP.format('<data key="p">0.1</data>')), 'is a group, and cannot have "prob"'),
        (document(GROUP.format("") + '<edge source="s" target="g"/>'), "which is a group"),
        (document(keys=KEYS), 'repeats the id "r"'),
        (document(keys='<key id="k" for="nodes"/>'), "no element of GraphML"),
        (document(graph=""), "needs edgedefault"),
        (document(after='<graph edgedefault="directed"/>'), "holds 2 graphs"),
        (document()[:-5], "the XML is malformed"),
        ('<!DOCTYPE graphml [<!ENTITY a "b">]>' + document(), "entities are not expanded"),
        ('<!DOCTYPE graphml SYSTEM "a.dtd">' + document("&a;"), "entities are not expanded"),
        (document('<node id="n"><graph>' * 60), "nested deeper than the limit"),
    ],
    ids=lambda value: "" if "<graphml" in value else value,
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        parse(text)
