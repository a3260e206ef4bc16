"""Give a tree the user's values. Other formats keep their parameters until a number is needed."""

from collections.abc import Mapping
from dataclasses import replace

from senproof.errors import InputError
from senproof.trees.model import Tree
from senproof.trees.model.settings import BadSetting, UnknownSetting, checked_values, one_value


def with_settings(tree: Tree, values: Mapping[str, float] | None) -> Tree:
    """An Open-PSA model read again, as if its files had these values. Any other tree as it is.

    A house event or a condition changes the gates, and a group's factors are checked together.
    """
    if not (values and tree.texts):
        return tree
    from senproof.trees.formats import open_psa

    given = {name: one_value(name, value) for name, value in values.items()}
    if given.items() <= tree.settings.items():
        return tree
    top = tree.top if tree.top_chosen else None
    try:
        again = open_psa.parse(tree.texts, top, {**tree.settings, **given})
        return replace(again, digests=tree.digests)
    except BadSetting:
        raise
    except InputError as error:
        raise InputError(f"{error} (with the values of --set)") from None


def with_shared(
    old: Tree, new: Tree, values: Mapping[str, float]
) -> tuple[tuple[Tree, Tree], dict[str, float]]:
    """Both trees, each with the values that it has a name for, and all the values, checked."""
    old, first = _with_own(old, values)
    new, second = _with_own(new, values)
    if unknown := {name: value for name, value in values.items() if name not in first | second}:
        checked_values(with_settings(new, unknown), unknown)  # which says so
    return (old, new), {name: (first | second)[name] for name in values}


def _with_own(tree: Tree, values: Mapping[str, float]) -> tuple[Tree, dict[str, float]]:
    own = {name: value for name, value in values.items() if tree.texts or name in tree.parameters}
    while True:
        try:
            return (found := with_settings(tree, own)), checked_values(found, own)
        except UnknownSetting as error:
            del own[error.name]
