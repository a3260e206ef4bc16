"""The arrays in which chains are solved, and their limit."""

import numpy as np
from numpy.typing import NDArray

MAX_ENTRIES = 50_000_000

Array = NDArray[np.float64]
Moves = tuple[NDArray[np.int_], NDArray[np.int_], Array]  # from where, to where, at which rate
