"""The ways to sample a built field."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Floats, Ints, Reals, box_ends, fill_grid, grid_axes
from ._native import Description, Engine, ground
from ._points import fill_points
from ._rays import Hit, cast_ray, ground_grid
from ._rivers import RiverLine, river_lines
from ._scatter import Scattered, scatter

if TYPE_CHECKING:
    import dask.array


def _listed(out: Floats | None) -> list[Floats]:
    return [] if out is None else [out]


class Sampling:
    """The part of ``Field`` that needs to know nothing of ``Noise``."""

    __slots__ = ("_engine", "_noise")

    def __init__(self, noise: Description) -> None:
        self._engine = Engine([noise], None)
        self._noise = noise

    @property
    def kernel(self) -> str:
        """The name of the kernel that it runs on."""
        return self._engine.kernel()

    def bounds(self, dimensions: int) -> tuple[float, float]:
        """The least and the greatest value in so many dimensions. Either may be infinite."""
        return self._engine.bounds(dimensions)[0]

    def range(self, low: Reals, high: Reals) -> tuple[float, float]:
        """A range that holds every value but NaN in the box between two corners, edges included.

        A corner is ``(x, y, ...)``, x first as for ``points``. Later releases may give tighter ranges.
        """
        return self._engine.range(box_ends(low, high))[0]

    def grid(
        self,
        shape: Ints,
        *,
        start: Ints = 0,
        origin: Reals = 0.0,
        step: Reals = 1.0,
        out: Floats | None = None,
    ) -> Floats:
        """The values on a grid of one to four axes. This is the fastest way to sample.

        Sample ``i`` of an axis lies at ``origin + (start + i) * step``. Each of these is one number
        or one for each axis, in NumPy's order as ``shape`` is: x last.
        """
        return fill_grid(
            self._engine, grid_axes(self._engine, shape, start, origin, step), _listed(out), False
        )[0]

    def grid_with_gradient(
        self,
        shape: Ints,
        *,
        start: Ints = 0,
        origin: Reals = 0.0,
        step: Reals = 1.0,
        out: Floats | None = None,
    ) -> tuple[Floats, tuple[Floats, ...]]:
        """As ``grid``, with the analytic slope per unit along each axis: x last, as in ``np.gradient``."""
        axes = grid_axes(self._engine, shape, start, origin, step)
        values, *slopes = fill_grid(self._engine, axes, _listed(out), True)
        return values, tuple(slopes)

    def points(self, *coordinates: ArrayLike, out: Floats | None = None) -> Any:
        """The values at ``x[, y[, z[, w]]]``: arrays or scalars, broadcast against each other.

        The result is a ``float32`` array, or a scalar if all the coordinates are scalars. It is
        masked where any coordinate is.
        """
        return fill_points(self._engine, coordinates, _listed(out), False)[0]

    def points_with_gradient(
        self, *coordinates: ArrayLike, out: Floats | None = None
    ) -> tuple[Any, tuple[Any, ...]]:
        """As ``points``, with the analytic slope along each of the coordinates, in their order."""
        values, *slopes = fill_points(self._engine, coordinates, _listed(out), True)
        return values, tuple(slopes)

    def scatter(
        self, low: Reals, high: Reals, spacing: float, *, seed: int = 0, tile: Reals | None = None
    ) -> Scattered:
        """The points in the box from the corner ``(x, y)`` at ``low`` to just before that at ``high``.

        No two are closer than ``spacing``, and each is kept with the chance that the field gives there.
        Boxes that abut give exactly the points of their union. Only ``seed`` picks where they lie.

        With a ``tile`` of ``(width, height)`` the points repeat, and each has the values of its copy in the
        tile that starts at the origin.
        """
        return scatter(self._engine, (low, high), spacing, seed, tile)

    def river_lines(self, low: Reals, high: Reals) -> list[RiverLine]:
        """The rivers in the box between the corners ``(x, y)`` at ``low`` and ``high``, along their middles.

        A line that ends at the box's edge has the very point with which a line of the next box starts.
        """
        return river_lines(self._engine, low, high)

    def cast_ray(
        self,
        start: ArrayLike,
        direction: ArrayLike,
        length: ArrayLike,
        step: ArrayLike = 1.0,
        *,
        surface: Literal["density", "heights"] = "density",
    ) -> Hit:
        """Where a ray first meets what is solid. It may pass through anything that is thinner than its step.

        A ``density`` is a 3D field that is solid above 0, and ``heights`` are a map over x and z with y up.
        ``start`` and ``direction`` are ``(x, y, z)``, or arrays of those along their last axis. All four are
        broadcast against each other, and many rays in one call are much faster than one in each.
        """
        given = {"start": start, "direction": direction, "length": length, "step": step}
        return cast_ray(self._engine, surface, given)

    def ground(self, x: float, z: float, low: float, high: float, step: float = 1.0) -> float | None:
        """For a density with y up: the height of a column's highest solid sample, if it has one.

        The samples lie at the multiples of ``step`` from ``low`` to ``high``, both included.
        """
        return ground(self._engine, (x, z, low, high, step))

    def ground_grid(
        self, shape: Ints, *, start: Ints = 0, origin: Reals = 0.0, step: Reals = 1.0
    ) -> NDArray[np.float64]:
        """As ``ground``, for each column of the ``grid`` of ``(z, y, x)``.

        The result is indexed ``[z, x]``, and is NaN where a column has no ground.
        """
        return ground_grid(self._engine, grid_axes(self._engine, shape, start, origin, step))

    def to_dask(
        self, shape: Ints, chunks: Any = "auto", *, start: Ints = 0, origin: Reals = 0.0, step: Reals = 1.0
    ) -> dask.array.Array:
        """As ``grid``, but as a lazy Dask array. It needs ``lanenoise[dask]``."""
        from ._dask import World

        world = World(self, grid_axes(self._engine, shape, start, origin, step))
        return world.to_dask([self._noise], world.chunks(chunks))
