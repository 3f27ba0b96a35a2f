"""NumPy's habits for points: broadcasting, casts, masks and ``out=``.

``np.nditer`` would do most of this, but before NumPy 2.3 its buffers hold wrong values for a
broadcast operand that is to be contiguous.
"""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Floats, check_out, is_masked
from ._native import Engine

# Points that are converted at a time, where the input needs it. They stay in the cache.
BUFFER = 32768
# Points that are sampled together, where those in a new place take long.
NEIGHBOURS = 4096


def _fits_float32(array: NDArray[Any]) -> bool:
    if array.ndim == 0:
        with np.errstate(over="ignore"):
            return float(array.astype(np.float32)) == float(array)
    return np.can_cast(array.dtype, np.float32)


def _blocks(shape: tuple[int, ...]) -> Iterator[tuple[Any, ...]]:
    """Indices that cut an array into views of at most ``BUFFER`` entries."""
    whole = next(axis for axis in range(len(shape) + 1) if math.prod(shape[axis:]) <= BUFFER)
    if whole == 0:
        yield (...,)
        return
    rows = BUFFER // math.prod(shape[whole:])
    for outer in itertools.product(*map(range, shape[: whole - 1])):
        for first in range(0, shape[whole - 1], rows):
            yield (*outer, slice(first, first + rows))


def _is_plain(array: NDArray[Any], dtype: Any) -> bool:
    return bool(array.dtype == dtype and array.flags.c_contiguous and array.flags.aligned)


def _fill(engine: Engine, inputs: Sequence[NDArray[Any]], dtype: Any, outputs: Sequence[Floats]) -> None:
    """All the arrays have one shape. Those that Rust cannot use in place go through copies."""
    in_place = all(_is_plain(x, dtype) for x in inputs) and all(_is_plain(x, np.float32) for x in outputs)
    for block in [(...,)] if in_place else _blocks(outputs[0].shape):
        lists = [
            x[block] if _is_plain(x[block], dtype) else np.array(x[block], dtype, order="C") for x in inputs
        ]
        parts = [output[block] for output in outputs]
        buffers = [
            part if _is_plain(part, np.float32) else np.empty(part.shape, np.float32) for part in parts
        ]
        engine.fill_points([x.reshape(-1) for x in lists], [buffer.reshape(-1) for buffer in buffers])
        for part, buffer in zip(parts, buffers, strict=True):
            if buffer is not part:
                part[...] = buffer


def _near_each_other(lists: Sequence[NDArray[Any]], part: NDArray[np.intp]) -> Iterator[NDArray[np.intp]]:
    """Halves some of the points along their widest axis, until each part has at most ``NEIGHBOURS``."""
    if len(part) <= NEIGHBOURS:
        yield part
        return
    with np.errstate(all="ignore"):
        widest = max(
            (x[part] for x in lists), key=lambda x: float(np.fmax.reduce(x)) - float(np.fmin.reduce(x))
        )
    for half in np.split(part[np.argpartition(widest, len(part) // 2)], [len(part) // 2]):
        yield from _near_each_other(lists, half)


def _fill_in_order(
    engine: Engine, inputs: Sequence[NDArray[Any]], dtype: Any, outputs: Sequence[Floats]
) -> None:
    """As ``_fill``. The library sorts the points of one call for rivers, but a long fill takes many calls."""
    lists = [x.reshape(-1) for x in inputs]
    for part in _near_each_other(lists, np.arange(outputs[0].size)):
        results = [np.empty(len(part), np.float32) for _ in outputs]
        _fill(engine, [x[part] for x in lists], dtype, results)
        for output, result in zip(outputs, results, strict=True):
            output.flat[part] = result


def fill_points(
    engine: Engine, coordinates: Sequence[ArrayLike], outs: Sequence[Floats], gradient: bool
) -> list[Any]:
    """Each output's values, then each one's slopes if ``gradient`` is set; scalars if the coordinates are.

    ``outs`` is empty, or has an array for each output.
    """
    engine.bounds(len(coordinates))
    inputs = [np.asarray(coordinate) for coordinate in coordinates]
    for name, array in zip("xyzw", inputs, strict=False):
        if array.dtype.kind not in "biuf":
            raise TypeError(f"{name} must hold real numbers, not {array.dtype}")
    shape = np.broadcast_shapes(
        *(array.shape for array in inputs), *(getattr(out, "shape", ()) for out in outs)
    )
    # Both types give the same bits for a position that both can hold, and float32 is faster.
    dtype = np.float32 if all(map(_fits_float32, inputs)) else np.float64
    for out in outs:
        check_out(out, shape)
        inputs = [array.copy() if np.may_share_memory(array, out) else array for array in inputs]
    given = [np.asarray(out) for out in outs]

    # The axes in the order of the first full array's memory, which the results keep, as a ufunc's do.
    leader = next((array for array in given + inputs if array.shape == shape), None)
    order = list(range(len(shape)))
    if leader is not None and not leader.flags.c_contiguous and 0 not in leader.strides:
        order.sort(key=lambda axis: -abs(leader.strides[axis]))
    count = engine.outputs * (1 + len(inputs) * gradient) - len(given)
    made = [np.empty([shape[axis] for axis in order], np.float32) for _ in range(count)]
    views = [(x if x.shape == shape else np.broadcast_to(x, shape)).transpose(order) for x in inputs]
    fill = _fill_in_order if engine.is_slow_to_start and math.prod(shape) > NEIGHBOURS else _fill
    fill(engine, views, dtype, [array.transpose(order) for array in given] + made)
    back = sorted(range(len(order)), key=order.__getitem__)
    results: list[Any] = made if back == sorted(back) else [array.transpose(back) for array in made]

    masks = [
        np.ma.getmaskarray(np.asanyarray(coordinate)) for coordinate in coordinates if is_masked(coordinate)
    ]
    mask = np.broadcast_to(functools.reduce(np.logical_or, masks), shape) if masks else False
    if masks:
        results = [np.ma.MaskedArray(array, np.array(mask)) for array in results]
    for out in filter(is_masked, outs):
        out.mask = mask  # type: ignore[attr-defined]
    return list(outs) + [array if array.ndim else array[()] for array in results]
