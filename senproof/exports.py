"""Public names that are loaded only when they are asked for."""

from collections.abc import Callable
from importlib import import_module
from typing import Any


def lazily(module: str, **homes: str) -> Callable[[str], Any]:
    """The module's `__getattr__`. Each keyword is a name, with the module that has it."""

    def load(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        return getattr(import_module(homes[name], module), name)

    return load
