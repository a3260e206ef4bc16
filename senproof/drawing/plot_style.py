"""Use matplotlib without a display, and whatever the user's settings are."""

import locale
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np

from senproof.errors import InputError

_SETTINGS = threading.RLock()  # matplotlib has one set of them for all threads


@contextmanager
def default_style() -> Iterator[None]:
    """matplotlib's own defaults, and afterwards the user's settings again. Also a decorator.

    All drawing and saving goes on inside it.
    """
    with _SETTINGS, np.errstate(all="ignore"):
        matplotlib = _matplotlib()
        defaults = {key: v for key, v in matplotlib.rcParamsDefault.items() if key != "backend"}
        with matplotlib.rc_context(defaults):
            yield


def _matplotlib() -> Any:
    """Its import fails if MPLBACKEND names a backend that is not installed. None is needed here."""
    backend = None if "matplotlib" in sys.modules else os.environ.pop("MPLBACKEND", None)
    try:
        import matplotlib
    except (UnicodeError, OSError, locale.Error, Warning) as error:
        raise InputError(f"matplotlib cannot start; check your matplotlibrc: {error}") from None
    finally:
        if backend is not None:
            os.environ["MPLBACKEND"] = backend
    if backend:
        with suppress(ValueError):
            matplotlib.rcParams["backend"] = backend  # as its import would have done
    return matplotlib


def literal(text: str) -> str:
    """Text that matplotlib shows as it is, and does not read as mathematics.

    A character that its font lacks becomes an escape such as \\u6cf5, instead of an empty box.
    """
    from matplotlib.font_manager import FontProperties, findfont, get_font

    font = get_font(findfont(FontProperties()))
    printable = (c if c.isprintable() else " " for c in text)
    drawable = (c if font.get_char_index(ord(c)) else ascii(c)[1:-1] for c in printable)
    return "".join(drawable).replace("$", r"\$")
