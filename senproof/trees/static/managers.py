"""Work in OxiDD within a number of nodes, with an outcome that does not depend on the machine.

OxiDD collects garbage in a thread of its own when its table is nearly full, so whether an operation
fits a table is a matter of timing. Here the table is larger than the room, nothing is collected
within the room, and work fits if all the nodes that it ever made do.
"""

import sys
import threading
from collections.abc import Callable, Generator
from functools import cache
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec
from typing import Any, NamedTuple

from senproof.errors import InputError
from senproof.runtime.limits import check_time
from senproof.runtime.oxidd_managers import open_manager, operating

Steps = Callable[[Any], Generator[None, None, Any]]

_BRIEF = 1 << 17  # work in this room is over before anyone can press a key
_LARGEST_CACHE = 1 << 23
_COMPILED = "oxidd._oxidd"


class TooLarge(InputError):
    """A decision diagram is past the limit."""


class Attempt(NamedTuple):
    result: Any  # None if the work did not fit
    trace: list[int]  # the number of nodes after each stretch of steps that fitted


@cache
def _manager_type() -> Any:
    """Importing the package `oxidd` looks up its version, which is an eighth of a whole run on a
    small tree. So its compiled module is loaded alone, if that is where it is known to be.
    """
    package = None if "oxidd" in sys.modules else find_spec("oxidd")
    spec = package and PathFinder.find_spec(_COMPILED, package.submodule_search_locations)
    if spec and spec.loader:
        compiled = sys.modules[_COMPILED] = module_from_spec(spec)
        spec.loader.exec_module(compiled)
        return compiled.BCDDManager
    from oxidd.bcdd import BCDDManager

    return BCDDManager


def attempt(steps: Steps, variables: int, room: int, *, every: int) -> Attempt:
    """Run `steps(manager)`, which yields after each operation, and count nodes `every` so many."""
    capacity = room + room // 8 + 2 * variables + 1024  # OxiDD aborts if variables do not fit
    try:
        manager = open_manager(
            _manager_type(), capacity, min(room // 2, _LARGEST_CACHE), variables=variables
        )
    except MemoryError as error:
        raise TooLarge(str(error)) from None
    manager.add_vars(variables)
    trace: list[int] = []

    def fits() -> bool:
        check_time()
        nodes = manager.num_inner_nodes()
        if nodes > room or manager.gc_count():
            return False
        trace.append(nodes)
        return True

    def work(abandoned: threading.Event) -> Any:
        running, taken = steps(manager), 0
        try:
            while not (manager.gc_count() or abandoned.is_set()):
                next(running)
                taken += 1
                if taken % every == 0 and not fits():
                    break
        except StopIteration as end:
            return end.value if fits() else None
        except MemoryError:  # the table is full
            pass
        return None

    result = operating(work, variables, brief=room <= _BRIEF)
    return Attempt(result, trace)
