"""The sizes of the report's diagrams for an N×N network, as plain data."""

from dataclasses import dataclass
from numbers import Integral

from senproof.errors import InputError

NETWORKS = ("sen", "sen+")
MEASURES = ("terminal", "broadcast", "network")
DEFAULT_DORMANCY = 0.1
MAX_STAGES = 256


@dataclass(frozen=True)
class DiagramSizes:
    """In series: `inputs` switches, `pairs` parallel pairs, two parallel paths, `outputs` switches.

    Each path is `path` switches in series; with `path` = 0 there are none. A SEN is one series, all
    counted in `inputs`. The first `spares` of the inputs and then of the outputs have a spare.
    """

    network: str
    measure: str
    size: int
    inputs: int
    pairs: int
    path: int
    outputs: int
    spares: int

    @property
    def single_points(self) -> int:
        """How many switches are single points of failure, and so can take a spare."""
        return self.inputs + self.outputs

    @property
    def switches(self) -> int:
        """How many switches the diagram has, spares apart."""
        return self.single_points + 2 * self.pairs + 2 * self.path


def stages(size: int) -> int:
    """log2 of the size. Raises InputError unless the size is a power of two, from 2 up."""
    if not isinstance(size, Integral) or size < 2 or size & (size - 1):
        raise InputError(f"the size must be a power of two, 2 or more, not {size!r}")
    n = int(size).bit_length() - 1
    if n > MAX_STAGES:
        raise InputError(f"the size must be at most 2^{MAX_STAGES}, not 2^{n}")
    return n


def check_spare_count(spares: int) -> None:
    if not isinstance(spares, Integral) or isinstance(spares, bool) or spares < 0:
        raise InputError(f"the number of spares must be a whole number from 0 up, not {spares!r}")


def default_spares(network: str, measure: str, size: int) -> int:
    """The report's choice: the input stage for "network", both ends of a SEN+ terminal, else 1."""
    if measure == "network":
        return size // 2
    return 2 if (network, measure) == ("sen+", "terminal") else 1


def diagram(network: str, measure: str, size: int, spares: int | None = None) -> DiagramSizes:
    """The report's diagram. `spares` = None stands for the report's number."""
    if network not in NETWORKS:
        raise InputError(f"the report has diagrams for sen and sen+ only, not for {network!r}")
    if measure not in MEASURES:
        raise InputError(f"the measure must be terminal, broadcast or network, not {measure!r}")
    n = stages(size)
    size = 2**n
    half, quarter = size // 2, size // 4
    if network == "sen":
        counts = ({"terminal": n, "broadcast": size - 1, "network": n * half}[measure], 0, 0, 0)
    elif size < 4:
        raise InputError(f"the size {size} is too small: the SEN+ diagrams need 4 or more")
    else:
        counts = {
            "terminal": (1, 0, n - 1, 1),
            "broadcast": (1, 0, half - 1, half),
            "network": (half, quarter, quarter * (n - 2), half),
        }[measure]
    if spares is None:
        spares = default_spares(network, measure, size)
    check_spare_count(spares)
    found = DiagramSizes(network, measure, size, *counts, int(spares))
    if spares > found.single_points:
        raise InputError(
            f"too many spares: {spares}, but the {measure} diagram of the {size}×{size} "
            f"{network.upper()} has room for {found.single_points}, one for each switch that is "
            "a single point of failure"
        )
    return found
