"""Several fields that are sampled in one pass."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats, Ints, Reals, box_ends, fill_grid, grid_axes
from ._native import Engine, apart, together
from ._noise import Noise, Stored
from ._points import fill_points
from ._scatter import Scattered, ScatteredKinds, scatter, scatter_kinds

if TYPE_CHECKING:
    import dask.array

Outs = Sequence[Floats] | Floats | None


class Fields:
    """Several fields, such as height, rain and biome, that share their work.

    The methods are those of ``Field``. Each returns a tuple of what ``Field``'s would, one entry for each
    noise, with the same bits. ``out`` takes one array for each noise.
    """

    __slots__ = ("_engine", "_noises")
    __module__ = "lanenoise"

    def __init__(self, noises: Iterable[Noise]) -> None:
        self._noises = tuple(noises)
        for noise in self._noises:
            if not isinstance(noise, Noise):
                raise TypeError(f"noises must hold Noise objects, not {type(noise).__name__}")
        self._engine = Engine(self._noises, None)

    @property
    def noises(self) -> tuple[Noise, ...]:
        """The descriptions that this was built from."""
        return self._noises

    @property
    def kernel(self) -> str:
        """The name of the kernel that it runs on."""
        return self._engine.kernel()

    def with_kernel(self, name: str) -> Fields:
        """The same fields on another of ``lanenoise.kernels()``."""
        fields = Fields(self._noises)
        fields._engine = Engine(self._noises, name)
        return fields

    def bounds(self, dimensions: int) -> tuple[tuple[float, float], ...]:
        """Each one's least and greatest value in so many dimensions."""
        return tuple(self._engine.bounds(dimensions))

    def range(self, low: Reals, high: Reals) -> tuple[tuple[float, float], ...]:
        """Each one's range over the box between two corners, x first."""
        return tuple(self._engine.range(box_ends(low, high)))

    def grid(
        self, shape: Ints, *, start: Ints = 0, origin: Reals = 0.0, step: Reals = 1.0, out: Outs = None
    ) -> tuple[Floats, ...]:
        """Each one's values on a grid."""
        axes = grid_axes(self._engine, shape, start, origin, step)
        return tuple(fill_grid(self._engine, axes, self._outs(out), False))

    def grid_with_gradient(
        self, shape: Ints, *, start: Ints = 0, origin: Reals = 0.0, step: Reals = 1.0, out: Outs = None
    ) -> tuple[tuple[Floats, tuple[Floats, ...]], ...]:
        """Each one's values and slopes on a grid."""
        axes = grid_axes(self._engine, shape, start, origin, step)
        return self._paired(fill_grid(self._engine, axes, self._outs(out), True))

    def points(self, *coordinates: ArrayLike, out: Outs = None) -> tuple[Any, ...]:
        """Each one's values at ``x[, y[, z[, w]]]``."""
        return tuple(fill_points(self._engine, coordinates, self._outs(out), False))

    def points_with_gradient(
        self, *coordinates: ArrayLike, out: Outs = None
    ) -> tuple[tuple[Any, tuple[Any, ...]], ...]:
        """Each one's values and slopes at ``x[, y[, z[, w]]]``."""
        return self._paired(fill_points(self._engine, coordinates, self._outs(out), True))

    def scatter(
        self, low: Reals, high: Reals, spacing: float, *, seed: int = 0, tile: Reals | None = None
    ) -> Scattered:
        """One set of points, whose density is the first noise. Each point has the values of all."""
        return scatter(self._engine, (low, high), spacing, seed, tile)

    def scatter_kinds(
        self, low: Reals, high: Reals, spacings: Sequence[float], *, seed: int = 0, tile: Reals | None = None
    ) -> ScatteredKinds:
        """A kind of point for each of the ``spacings``, whose density is the noise in the same place.

        No two points are closer than the mean of their spacings. Earlier kinds win, so adding a later kind
        moves no earlier point. The other arguments are those of ``Field.scatter``.
        """
        if np.ndim(spacings) != 1:
            raise TypeError("spacings must be a list with a number for each kind")
        return scatter_kinds(self._engine, (low, high), list(spacings), seed, tile)

    def to_dask(
        self, shape: Ints, chunks: Any = "auto", *, start: Ints = 0, origin: Reals = 0.0, step: Reals = 1.0
    ) -> tuple[dask.array.Array, ...]:
        """Each one's grid as a lazy Dask array. Those that are computed together share their work."""
        from ._dask import Stack, World

        axes = grid_axes(self._engine, shape, start, origin, step)
        stack = Stack(self, axes).to_dask(self._noises, ((len(self),), *World(self, axes).chunks(chunks)))
        return tuple(stack)

    def _outs(self, out: Outs) -> list[Floats]:
        if out is None:
            return []
        if not isinstance(out, Sequence | np.ndarray) or getattr(out, "ndim", 1) == 0:
            raise TypeError(f"out must hold an array for each noise, but it is a {type(out).__name__}")
        if len(out) != len(self):
            raise ValueError(f"out has {len(out)} entries, but there are {len(self)} noises")
        outs = [out[index, ...] for index in range(len(out))] if isinstance(out, np.ndarray) else list(out)
        if any(np.shares_memory(a, b) for a, b in itertools.combinations(outs, 2)):
            raise ValueError("the arrays in out overlap")
        return outs

    def _paired(self, planes: list[Any]) -> tuple[tuple[Any, tuple[Any, ...]], ...]:
        values, slopes = planes[: len(self)], iter(planes[len(self) :])
        dimensions = len(planes) // len(self) - 1
        return tuple((value, tuple(itertools.islice(slopes, dimensions))) for value in values)

    def __len__(self) -> int:
        return len(self._noises)

    def __reduce__(self) -> tuple[Any, ...]:
        # Noises that share an image hold it once.
        recipes, images = apart(self._noises)
        return (unpickle_fields, (recipes, images)) if images else (Fields, (self._noises,))

    def __eq__(self, other: object) -> bool:
        return self._noises == other._noises if isinstance(other, Fields) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._noises)

    def __repr__(self) -> str:
        return f"<Fields of {len(self)} noises on {self.kernel}>"


def unpickle_fields(recipes: Sequence[str], images: Stored) -> Fields:
    return Fields(map(Noise, together(recipes, images)))


unpickle_fields.__module__ = "lanenoise._images"
