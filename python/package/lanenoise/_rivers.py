"""Rivers as lines."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._arrays import Reals, box_ends
from ._native import Engine


class RiverLine(NamedTuple):
    """A stretch of one river, from ``Field.river_lines``. It runs downstream."""

    points: NDArray[np.float64]
    """A row for each point: its x, its y and the level of the water there."""
    widths: NDArray[np.float64]
    """The river's width at each."""
    is_in_lake: bool
    """Whether it is the river's way through a lake."""


RiverLine.__module__ = "lanenoise"


def river_lines(engine: Engine, low: Reals, high: Reals) -> list[RiverLine]:
    ends = box_ends(low, high)
    if len(ends) != 2:
        raise ValueError(f"rivers lie on a map, so a corner is (x, y), not {len(ends)} numbers")
    return [
        RiverLine(points.reshape(-1, 3), widths, lake) for points, widths, lake in engine.river_lines(ends)
    ]
