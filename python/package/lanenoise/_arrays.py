"""NumPy's habits for grids: shapes and ``out=``."""

from __future__ import annotations

import math
import numbers
import operator
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._native import Engine

Floats = NDArray[np.float32]
Ints = int | Sequence[int]
Reals = float | Sequence[float]
T = TypeVar("T")


class Axis(NamedTuple):
    """One axis of a grid."""

    size: int
    start: int
    origin: float
    step: float


def _real(value: Any) -> float:
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if not isinstance(value, (float, int, numbers.Real)):
        raise TypeError(f"expected a real number, not {type(value).__name__}")
    return float(value)


def _per_axis(name: str, value: Any, count: int | None, convert: Callable[[Any], T]) -> list[T]:
    # The usual types come first, because the general tests take longer than a small grid does.
    listed = not isinstance(value, (int, float)) and (
        isinstance(value, (tuple, Sequence)) or np.ndim(value) > 0
    )
    try:
        values = list(map(convert, value)) if listed else [convert(value)] * (count or 1)
    except TypeError as error:
        raise TypeError(f"{name}: {error}") from None
    except OverflowError as error:
        raise ValueError(f"{name}: {error}") from None
    if count is not None and len(values) != count:
        raise ValueError(f"{name} has {len(values)} entries, but the shape has {count} axes")
    return values


def grid_axes(engine: Engine, shape: Ints, start: Ints, origin: Reals, step: Reals) -> list[Axis]:
    """A grid's checked axes, in NumPy's order."""
    sizes = sizes_of("shape", shape)
    engine.bounds(len(sizes))
    return checked_axes(sizes, start, origin, step)


def sizes_of(name: str, sizes: Ints) -> list[int]:
    return _per_axis(name, sizes, None, operator.index)


def checked_axes(sizes: Sequence[int], start: Ints, origin: Reals, step: Reals) -> list[Axis]:
    starts = _per_axis("start", start, len(sizes), operator.index)
    origins = _per_axis("origin", origin, len(sizes), _real)
    steps = _per_axis("step", step, len(sizes), _real)
    for size, first in zip(sizes, starts, strict=True):
        if size < 0:
            raise ValueError(f"shape is {tuple(sizes)}, but a size cannot be negative")
        if first < -(2**63) or first + max(size, 1) > 2**63:
            raise ValueError(f"start is {first} and the size {size}, but every index must fit an int64")
    return list(map(Axis, sizes, starts, origins, steps))


def check_out(out: object, shape: tuple[int, ...]) -> None:
    if not isinstance(out, np.ndarray) or out.dtype != np.float32:
        raise TypeError(f"out must be an array of float32, not {getattr(out, 'dtype', type(out).__name__)}")
    if out.shape != shape:
        raise ValueError(f"out has shape {out.shape}, but the result has shape {shape}")
    if not out.flags.writeable:
        raise ValueError("out is read-only")


def is_masked(array: object) -> bool:
    """Whether it is a masked array. The first test spares plain ones the import of ``numpy.ma``."""
    return hasattr(array, "mask") and isinstance(array, np.ma.MaskedArray)


def _empty(shape: tuple[int, ...]) -> Floats:
    """An array that starts on a cache line, which is faster to fill than one of NumPy's own."""
    size = math.prod(shape)
    try:
        memory = np.empty(size + 15, np.float32)
    except ValueError:
        raise ValueError(f"shape is {shape}, which is too big for an array") from None
    skip = -memory.ctypes.data % 64 // 4
    return memory[skip : skip + size].reshape(shape)


def box_ends(low: Reals, high: Reals) -> list[tuple[float, float]]:
    """The two ends of a box along each axis."""
    lows, highs = _per_axis("low", low, None, _real), _per_axis("high", high, None, _real)
    if len(lows) != len(highs):
        raise ValueError(f"low has {len(lows)} coordinates, but high has {len(highs)}")
    return list(zip(lows, highs, strict=True))


def fill_grid(engine: Engine, axes: Sequence[Axis], outs: Sequence[Floats], gradient: bool) -> list[Floats]:
    """Each output's values. If ``gradient`` is set, each output's slopes follow, in NumPy's order.

    ``outs`` is empty, or has an array for each output.
    """
    shape = tuple(axis.size for axis in axes)
    for out in outs:
        check_out(out, shape)
    values = [out if out.flags.carray else _empty(shape) for out in outs]
    values = values or [_empty(shape) for _ in range(engine.outputs)]
    slopes = [[_empty(shape) for _ in axes] for _ in values if gradient]
    planes = [*values, *(slope for own in slopes for slope in own[::-1])]
    engine.fill_grid(axes[::-1], [np.asarray(plane).reshape(-1) for plane in planes])
    for out, filled in zip(outs, values, strict=False):
        if filled is not out:
            np.asarray(out)[...] = filled
        if is_masked(out):
            out.mask = False  # type: ignore[attr-defined]
    return [*(outs or values), *(slope for own in slopes for slope in own)]
