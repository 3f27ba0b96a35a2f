"""Noises as a shader's source."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Literal

from . import _native
from ._noise import Noise
from ._recipes import Text, with_opener


def shader(
    noise: Noise | Mapping[str, Noise],
    language: Literal["wgsl", "glsl", "hlsl"] = "wgsl",
    *,
    precision: Literal["exact", "fused", "fast"] = "exact",
    dimensions: int = 2,
    name: str = "field",
    self_test: bool = False,
    names_from: Text | None = None,
) -> str:
    """Source code to include in your own shader.

    It defines ``field(whole, part, zero)`` and ``field_with_gradient``, or the same with another ``name``.
    The position is ``whole + part``, and ``zero`` must be a 0 that the compiler cannot see, like a uniform.
    For a dict of several noises, which then share their work, the functions give a struct with the same keys.

    ``exact`` gives the CPU's bits. ``fused`` gives them sooner, on a device that passes the ``self_test``.
    ``fast`` gives the same world in the device's plain arithmetic. ``names_from`` is the text or the path of
    a recipe that the noise is made from, whose layers' names are to show in the source.
    """
    layers, noises = (list(noise), list(noise.values())) if isinstance(noise, Mapping) else (None, [noise])
    for own in noises:
        if not isinstance(own, Noise):
            raise TypeError(f"a shader is made from a Noise or a dict of them, not {type(own).__name__}")
    named = None if names_from is None else with_opener(names_from, {})
    return _native.shader(noises, layers, (language, precision, dimensions, name, bool(self_test)), named)
