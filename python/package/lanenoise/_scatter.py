"""Scattered points."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._arrays import Floats, Reals, box_ends
from ._native import Engine


class Scattered(NamedTuple):
    """The points of ``Field.scatter``, as arrays of one length."""

    x: NDArray[np.float64]
    y: NDArray[np.float64]
    id: NDArray[np.uint64]
    """A random number below 2**48, which is the same in every box."""
    values: tuple[Floats, ...]
    """For each of the field's outputs, its value at each point. The first is the density."""


class ScatteredKinds(NamedTuple):
    """The points of ``Fields.scatter_kinds``, as arrays of one length."""

    x: NDArray[np.float64]
    y: NDArray[np.float64]
    id: NDArray[np.uint64]
    """A random number below 2**48, which is the same in every box."""
    kind: NDArray[np.uint8]
    """The number of the noise that is the point's density, from 0."""
    values: tuple[Floats, ...]
    """For each of the noises, its value at each point."""


Scattered.__module__ = ScatteredKinds.__module__ = "lanenoise"


def scatter_kinds(
    engine: Engine, corners: tuple[Reals, Reals], spacings: Sequence[float], seed: int, tile: Reals | None
) -> ScatteredKinds:
    ends = box_ends(*corners)
    if len(ends) != 2:
        raise ValueError(f"points are scattered on a map, so a corner is (x, y), not {len(ends)} numbers")
    sides = None if tile is None else np.broadcast_to(tile, 2) if np.ndim(tile) == 0 else tile
    x, y, ids, kinds, values = engine.scatter(ends, spacings, seed, sides)
    return ScatteredKinds(x, y, ids, kinds, tuple(values))


def scatter(
    engine: Engine, corners: tuple[Reals, Reals], spacing: float, seed: int, tile: Reals | None
) -> Scattered:
    x, y, ids, _, values = scatter_kinds(engine, corners, [spacing], seed, tile)
    return Scattered(x, y, ids, values)
