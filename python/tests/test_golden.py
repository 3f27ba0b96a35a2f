"""The golden vectors pass from Python. The descriptions are those of tests/support/catalogue.rs."""

import os
from pathlib import Path

import numpy as np
import pytest

import lanenoise as ln
from lanenoise import Noise

VECTORS = Path(__file__).parents[2] / "tests" / "golden" / "vectors.txt"


def generators(seed):
    named = {"perlin": Noise.perlin(seed), "simplex": Noise.simplex(seed), "value": Noise.value(seed)}
    for gradients in ["unit", "compass", "diagonal", "mod12"]:
        named[f"classic-{gradients}"] = Noise.classic(seed).gradients(gradients)
    for distance in ["euclidean", "squared", "manhattan", "chebyshev"]:
        for feature in ["nearest", "second", "difference", "value"]:
            named[f"cellular-{feature}-{distance}"] = Noise.cellular(seed).feature(feature).distance(distance)
    named["cellular-even"] = named["cellular-value-euclidean"].jitter(0)
    named["cellular-half"] = named["cellular-second-chebyshev"].jitter(0.5)
    return named


def compositions(seed):
    named = {}
    for name in ["perlin", "simplex", "value", "classic-unit", "cellular-nearest-euclidean"]:
        base = generators(seed)[name].frequency([0.037, 0.0625, -0.11, 0.3])
        named[f"{name}-fbm"] = base.fbm(3).lacunarity(2.17).gain(0.45)
        named[f"{name}-ridged"] = base.ridged(3)
        named[f"{name}-billow"] = base.billow(3)
        named[f"{name}-period"] = base.period([3, 2, 300, 1]).fbm(3)
        named[f"{name}-reseeded"] = base.reseed(2**64 - 1)
        named[f"{name}-eroded"] = base.eroded(3).damping(0.7)
    a, b, c = (
        Noise.perlin(seed).frequency(0.05),
        Noise.simplex(seed).frequency(0.031),
        Noise.value(seed).frequency(0.125),
    )
    warped = a.warp(b, 9)
    return named | {
        "add": a + b,
        "subtract": 0.25 - b,
        "multiply": a * c,
        "min": a.min(b),
        "max": a.max(Noise.constant(0)),
        "blend": a.blend(b, c),
        "abs": abs(a),
        "clamp": a.clamp(-0.2, 0.3),
        "remap": a.remap((-1, 1), (100, -7)),
        "curve": a.curve(np.array([[-0.6, -1], [-0.1, 0], [0.2, 0.1], [0.3, 0.8], [0.5, 0.4]])),
        "terrace": a.terrace(0.15, 0.4),
        "shift": a.shift([0.3, -1e9, 7, 0.5]).frequency(1.5),
        "coordinate": a - Noise.coordinate("y").frequency(0.01),
        "tile": (a + c).tile([40, 80]),
        "warp": warped,
        "warp-nested": warped.warp(warped, -4).frequency(0.7),
        "ridged-warp": warped.ridged(3),
        "fbm-nested": a.billow(3).fbm(3),
    }


def hexes(values):
    return " ".join(f"{bits:08x}" for bits in np.array(values, np.float32).view(np.uint32))


@pytest.mark.parametrize("kernel", ln.kernels())
def test_golden_vectors(kernel):
    noises = generators(1337) | compositions(2**63 + 42)
    lines = [line.split(" | ") for line in VECTORS.read_text().splitlines() if not line.startswith("#")]
    assert len(lines) > 1000
    for name, where, expected in lines:
        field = noises[name].build().with_kernel(kernel)
        if where.startswith("bounds"):
            assert hexes(field.bounds(int(where[-1]))) == expected, (name, where)
            continue
        position = [float(x) for x in where.split()]
        value, gradient = field.points_with_gradient(*position)
        assert hexes([value, *gradient]) == expected, (name, where)
        assert hexes([field.points(*position)]) == expected[:8], (name, where)
        value, gradient = field.grid_with_gradient([1] * len(position), origin=position[::-1])
        assert hexes([array.item() for array in [value, *gradient[::-1]]]) == expected, (name, where)


def test_the_expected_kernels_run():
    assert set(filter(None, os.environ.get("LANENOISE_EXPECT_KERNELS", "portable").split(","))) <= set(
        ln.kernels()
    )
