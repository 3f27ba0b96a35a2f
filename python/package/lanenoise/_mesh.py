"""Meshes of chunks."""

from __future__ import annotations

import itertools
import operator
from collections.abc import Callable, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import Axis, Floats, Ints, Reals, checked_axes, sizes_of
from ._sampling import Sampling

Neighbours = Callable[[tuple[int, ...]], int]


class Mesh(NamedTuple):
    """Indexed triangles with y up."""

    positions: Floats
    """Each vertex's offset from the corner, with the shape ``(vertices, 3)``."""
    normals: Floats
    """Likewise. They point into the air, and have a length of 1."""
    triangles: NDArray[np.uint32]
    """Each one's vertices, counter-clockwise as seen from the air, with the shape ``(triangles, 3)``."""
    corner: tuple[float, float, float]
    """Where the chunk's first sample lies in the world. For a height map, its y is 0."""
    dimensions: int
    """3 for the mesh of a density, and 2 for that of a height map."""

    def coordinates(self) -> tuple[NDArray[np.float64], ...]:
        """Where to sample another layer at the vertices, as in ``rock.points(*mesh.coordinates())``.

        These are the vertices' x, y and z in the world, or for a height map their x and z.
        """
        axes = (0, 1, 2) if self.dimensions == 3 else (0, 2)
        return tuple(self.corner[axis] + self.positions[:, axis].astype(np.float64) for axis in axes)


Mesh.__module__ = "lanenoise"


def _place(axes: list[Axis], level: int, neighbours: Neighbours | None) -> tuple[list[Axis], int, list[int]]:
    if neighbours is None or len(axes) > 3:
        return axes, level, []
    ways = (way[::-1] for way in itertools.product((-1, 0, 1), repeat=len(axes)))
    return axes, level, [operator.index(neighbours(way)) if any(way) else level for way in ways]


def _mesh(made: tuple[Any, ...], dimensions: int) -> Mesh:
    (x, y, z), positions, normals, triangles = made
    return Mesh(
        positions.reshape(-1, 3), normals.reshape(-1, 3), triangles.reshape(-1, 3), (x, y, z), dimensions
    )


def mesh(
    fields: Sampling | Sequence[Sampling],
    size: Sequence[int],
    *,
    start: Ints = 0,
    origin: Reals = 0.0,
    step: Reals = 1.0,
    level: int = 0,
    neighbours: Neighbours | None = None,
    normals: Literal["samples", "gradient"] = "samples",
    max_error: float | None = None,
) -> Mesh:
    """The mesh of a chunk, which meets those of its neighbours exactly.

    ``size`` counts cells, with x first, as do ``start``, ``origin`` and ``step``. The next chunk starts where
    this one ends. With three axes, the field is a density that is solid above 0. With two it is a height map,
    and ``max_error`` simplifies its mesh to within that height of every sample.

    For levels of detail, ``fields`` is a list with a ``Field`` for each level, and each level has twice the
    step of the one before. ``neighbours`` takes a direction, such as ``(1, 0, -1)``, and gives the level of
    what touches the chunk there.
    """
    levels = list(fields) if isinstance(fields, Sequence) else [fields]
    for field in levels:
        if not isinstance(field, Sampling):
            raise TypeError(f"fields must be a Field or a list of them, not {type(field).__name__}")
    axes = checked_axes(sizes_of("size", size), start, origin, step)
    engines = [field._engine for field in levels]
    return _mesh(_native.mesh(engines, _place(axes, level, neighbours), normals, max_error), len(axes))


def mesh_samples(
    samples: ArrayLike,
    *,
    start: Ints = 0,
    origin: Reals = 0.0,
    step: Reals = 1.0,
    level: int = 0,
    neighbours: Neighbours | None = None,
) -> Mesh:
    """As ``mesh``, from your own samples of a density, such as a field's after a player has dug in it.

    ``samples`` is indexed ``[z, y, x]``, as the result of ``Field.grid`` is. Along each axis it starts one
    sample before the chunk's ``start``, and has two more than the chunk has cells. No neighbour may be
    coarser.
    """
    array = np.asarray(samples)
    if array.dtype.kind not in "biuf":
        raise TypeError(f"samples must hold real numbers, not {array.dtype}")
    if array.ndim != 3 or min(array.shape) < 3:
        raise ValueError(f"samples has shape {array.shape}, but it must have three axes of at least 3")
    axes = checked_axes([side - 2 for side in array.shape[::-1]], start, origin, step)
    flat = np.require(array, np.float32, ["C", "A"]).reshape(-1)
    return _mesh(_native.mesh_samples(flat, _place(axes, level, neighbours)), 3)
