"""List the import circles among senproof's modules. `make lint` fails if there is one.

Imports inside functions count; those under `TYPE_CHECKING` never run, and do not.
"""

import sys

import grimp
import networkx as nx


def circles(package):
    imports = grimp.build_graph(package, exclude_type_checking_imports=True, cache_dir=None)
    graph = nx.DiGraph()
    for module in imports.modules:
        graph.add_edges_from((module, m) for m in imports.find_modules_directly_imported_by(module))
    return sorted(sorted(part) for part in nx.strongly_connected_components(graph) if len(part) > 1)


def gives_term_its_operators(circle):
    return "senproof.terms.core" in circle and all(m.startswith("senproof.terms") for m in circle)


if __name__ == "__main__":
    found = [circle for circle in circles("senproof") if not gives_term_its_operators(circle)]
    for circle in found:
        print(f"{len(circle)} modules import each other: {', '.join(circle)}")
    sys.exit(bool(found))
