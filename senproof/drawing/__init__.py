"""Draw a model as SVG: a fault tree for a DFT, a block diagram for a DRBD."""

from senproof.drawing.picture import Drawing, draw

__all__ = ["Drawing", "draw"]
