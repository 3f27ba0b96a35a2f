"""Rays, and the ground."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import Axis, Floats

# Columns whose ground is found between two looks for Ctrl-C.
SIDE = 64


class Hit(NamedTuple):
    """Where rays first meet what is solid.

    Each entry has the rays' own shape, and the last two have one more axis, for x, y and z.
    """

    distance: Any
    """From the ray's start. It is 0 if the start is solid, and infinite for a miss."""
    position: NDArray[np.float64]
    """It is NaN for a miss."""
    normal: Floats
    """It points into the air and has a length of 1, or is NaN for a miss."""


Hit.__module__ = "lanenoise"


def cast_ray(engine: _native.Engine, surface: str, given: dict[str, ArrayLike]) -> Hit:
    """``given`` has the start, the direction, the length and the step."""
    arrays = {name: np.asarray(value) for name, value in given.items()}
    for name, array in arrays.items():
        if array.dtype.kind not in "biuf":
            raise TypeError(f"{name} must hold real numbers, not {array.dtype}")
        if name in ("start", "direction") and array.shape[-1:] != (3,):
            raise ValueError(f"{name} has shape {array.shape}, but its last axis must hold x, y and z")
    start, direction, length, step = arrays.values()
    rays = np.empty(
        (*np.broadcast_shapes(start.shape[:-1], direction.shape[:-1], length.shape, step.shape), 8)
    )
    rays[..., :3], rays[..., 3:6], rays[..., 6], rays[..., 7] = start, direction, length, step
    hits = _native.cast_rays(engine, surface, rays.reshape(-1)).reshape(*rays.shape[:-1], 7)
    return Hit(hits[..., 0].copy()[()], hits[..., 1:4].copy(), hits[..., 4:].astype(np.float32))


def ground_grid(engine: _native.Engine, axes: Sequence[Axis]) -> NDArray[np.float64]:
    """The axes are in NumPy's order."""
    if len(axes) != 3:
        raise ValueError(f"shape has {len(axes)} axes, but the ground is that of a grid of (z, y, x)")
    z, y, x = axes
    heights = np.empty((z.size, x.size))
    for row in range(0, z.size if x.size else 0, SIDE):
        for column in range(0, x.size, SIDE):
            part = heights[row : row + SIDE, column : column + SIDE]
            across = x._replace(size=part.shape[1], start=x.start + column)
            down = z._replace(size=part.shape[0], start=z.start + row)
            part[...] = _native.fill_ground(engine, [across, y, down]).reshape(part.shape)
    return heights
