"""Classic Perlin noise as plain functions."""

from __future__ import annotations

import functools
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._native import classic
from ._noise import Field, Noise


@functools.lru_cache(maxsize=512, typed=True)
def _field(seed: int, period: int) -> Field:
    return Noise.classic(seed).period(period).build()


def _sample(position: tuple[Any, ...], seed: int, period: int) -> Any:
    if all(isinstance(coordinate, float) for coordinate in position):
        return classic(position, seed, period)
    # An array of no axes is a number too, but cannot be a cache's key.
    seed, period = (x.item() if isinstance(x, np.ndarray) else x for x in (seed, period))
    values = _field(seed, period).points(*position)
    return float(values) if isinstance(values, np.floating) else values


def perlin1(x: ArrayLike, seed: int, period: int = 0) -> Any:
    """Classic Perlin noise along a line: ``perlin2`` at ``y = 0``."""
    return _sample((x,), seed, period)


def perlin2(x: ArrayLike, y: ArrayLike, seed: int, period: int = 0) -> Any:
    """Classic Perlin noise in the plane, repeating after ``period`` cells; 0 means the table's own 256.

    Scalars give a ``float``, and arrays broadcast to a ``float32`` array. It is zero at whole numbers.
    """
    return _sample((x, y), seed, period)


def perlin3(x: ArrayLike, y: ArrayLike, z: ArrayLike, seed: int, period: int = 0) -> Any:
    """Classic Perlin noise in space; see ``perlin2``."""
    return _sample((x, y, z), seed, period)
