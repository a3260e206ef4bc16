"""Open-PSA's names: public ones, and those that are private to a fault tree or component."""

from dataclasses import dataclass

from senproof.trees.formats.xml_nodes import Node

UNDEFINED = "is undefined; if another file defines it, give that file too"


@dataclass(frozen=True)
class Scope:
    path: tuple[str, ...] = ()
    private: bool = False

    def role_of(self, node: Node) -> bool:
        """Whether what the node defines here is private."""
        role = node.attributes.get("role", "")
        if role not in ("", "public", "private"):
            raise node.error("has a role that is neither public nor private")
        return role == "private" if role else self.private

    def inside(self, node: Node) -> "Scope":
        return Scope((*self.path, node.get("name")), self.role_of(node))


@dataclass(frozen=True)
class Definition:
    name: str  # the whole path if it is private
    kind: str
    node: Node
    scope: Scope


class Names:
    """One name space: that of gates and events, or that of parameters."""

    def __init__(self) -> None:
        self.defined: dict[str, Definition] = {}
        self._paths: dict[str, dict[str, Definition]] = {}  # by path and kind

    def define(self, node: Node, kind: str, scope: Scope) -> Definition:
        path = ".".join((*scope.path, node.get("name")))
        entry = Definition(path if scope.role_of(node) else node.get("name"), kind, node, scope)
        kinds = self._paths.setdefault(path, {})
        if first := self.defined.get(entry.name) or kinds.get(kind):
            raise node.error(f"is a duplicate: the name is already defined at {first.node.place}")
        self.defined[entry.name] = kinds[kind] = entry
        return entry

    def find(self, name: str, scope: Scope, kind: str = "") -> Definition | None:
        """The container's own name, else a public name or a path, else an outer container's.

        One of the `kind` comes before all others.
        """
        own = ".".join((*scope.path, name))
        found = [*self._paths.get(own, {}).values(), *filter(None, [self.defined.get(name)])]
        if found and found[0].kind == kind:
            return found[0]
        outer = (".".join((*scope.path[:n], name)) for n in range(len(scope.path) - 1, -1, -1))
        found += [x for path in (name, *outer) for x in self._paths.get(path, {}).values()]
        return min(found, key=lambda entry: entry.kind != kind, default=None)
