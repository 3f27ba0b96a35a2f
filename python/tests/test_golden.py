"""The golden vectors pass from Python. The descriptions are those of tests/support."""

import os
import pickle
from pathlib import Path

import numpy as np
import pytest

import lanenoise as ln
from lanenoise import Noise

GOLDEN = Path(__file__).parents[2] / "tests" / "golden"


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


def language_generators(seed):
    edge = Noise.cellular(seed).feature("edge")
    named = {"smooth": Noise.smooth(seed), "white": Noise.white(seed), "cellular-edge": edge}
    for name in ["perlin", "value", "classic", "cellular"]:
        named[f"{name}-staggered"] = getattr(Noise, name)(seed).stagger()
    return named | {"cellular-edge-even": edge.jitter(0), "simplex-tilted": Noise.simplex(seed).tilt()}


def language_compositions(seed):
    a = Noise.perlin(seed).frequency(0.05)
    b = Noise.simplex(seed).frequency(0.031)
    c = Noise.value(seed).frequency(0.125)
    x, y, cells = Noise.coordinate("x"), Noise.coordinate("y"), Noise.cellular(seed)
    stretch = [0.037, 0.0625, -0.11, 0.3]
    smooth, tilted = (
        Noise.smooth(seed).frequency(stretch),
        Noise.perlin(seed).frequency(stretch).stagger().tilt(),
    )
    return {
        "divide": a / (b + 1.5),
        "divide-by": a / -3,
        "sqrt": (a + 0.5).sqrt(),
        "pow": (a + 1.1).pow(b * 3),
        "pow-2": a**2,
        "pow-3": a**3,
        "floor": (a * 3).floor(),
        "fract": (a * 3).fract(),
        "sin": x.frequency(0.1).sin(),
        "cos": (a * 9).cos(),
        "step": b.step(a),
        "length-2": Noise.length(a, b),
        "length-3": a.length(b, y.frequency(0.01)),
        "length-4": a.length(b, c, 0.5),
        "smooth-min": a.smooth_min(b, 0.4),
        "smooth-max": a.smooth_max(b, c + 0.5),
        "axes-xz": b.fbm(3).axes("xz"),
        "axes-zwx": a.axes(["z", "w", 0]).frequency([0.5, 2, 1.5, -1]),
        "axes-y": c.axes([1]),
        "rotate": Noise.perlin(seed).frequency(stretch).fbm(3).rotate(30),
        "rotate-quarter": b.rotate(-270, about="z"),
        "rotate-about": a.rotate(140, about=(1, -2, 0.5)).frequency(1.5),
        "position-1": a.position([b * 40]),
        "position-3": b.position((y, a * 30, x)),
        "warp-axes": a.warp([b, 0, c], 9),
        "cellular-lookup": cells.frequency(stretch).lookup(a),
        "cellular-lookup-staggered": cells.stagger().frequency(0.025).lookup(x),
        "smooth-period": smooth.period([3, 2, 300, 1]).fbm(3),
        "smooth-eroded": smooth.eroded(3).damping(0.7),
        "tilted-ridged": tilted.ridged(3),
        "tilted-eroded": tilted.eroded(3).damping(0.7),
        "ping-pong": a.ping_pong(3),
        "weighting": a.fbm(3).weighting(0.8),
        "gain-ridged": a.ridged(3).gain(b + 0.5),
        "finest": a.fbm(3).finest(7),
        "finest-ridged": b.ridged(3).finest(11),
        "finest-eroded": a.eroded(3).damping(0.7).finest(7),
        "finest-cellular": cells.frequency(0.05).fbm(3).finest(7),
        "finest-ping-pong": a.ping_pong(3).finest(7),
        "finest-rotated": tilted.billow(3).rotate(50, (0, 1, 1)).frequency(0.5).finest(4),
    }


def biomes(*operands):
    places = [(0.5, -0.25), (-0.375, 0.125), (0, 0.5), (0.125, -0.125)]
    return [(*place, operand) for place, operand in zip(places, operands, strict=True)]


def terrain_compositions(seed):
    a, b = Noise.perlin(seed).frequency(0.05), Noise.simplex(seed).frequency(0.031)
    return {
        "keep-detail": (a.fbm(3).keep_detail() + b.fbm(3)).finest(11),
        "keep-detail-ridged": a.keep_detail().ridged(3).finest(11),
        "keep-detail-own": a.fbm(3).finest(7).keep_detail().finest(30),
        "smoothstep": a.smoothstep(-0.4, 0.5),
        "smoothstep-falling": a.smoothstep(b + 1.25, -0.3),
        "lerp": a.lerp(2, b * 3),
        "if": a.less_than(b).choose(a, b * 3),
        "at-most": a.at_most(b),
        "greater-than": a.greater_than(0.1),
        "at-least": a.at_least(b),
        "sign": a.sign(),
        "mod": a * 9 % (b + -2),
        "exp": (a * 3).exp(),
        "log": (a + 1.5).log(),
        "ceil": (a * 3).ceil(),
        "round": (a * 3).round(),
        "tan": a.tan(),
        "atan2": a.atan2(b + 1.25),
        "altitude": Noise.altitude(20).frequency(0.5),
        "amplitudes": a.fbm(3).amplitudes([1, 0, 3]),
        "amplitudes-weighted": a.fbm(3).weighting(0.5).amplitudes([2, 0, 3]),
        "spline": Noise.spline(a, [(-0.5, b), (0, 1), (0.25, a)]),
        "spline-slopes": Noise.spline(a, [(-1, b, 2), (0, 1, -0.5), (1, a)]),
        "nearest-numbers": Noise.nearest([a, b], biomes(3, -1, 0.5, 7)),
        "nearest-numbers-blended": Noise.nearest([a, b], biomes(3, -1, 0.5, 7), blend=0.5),
        "nearest": Noise.nearest([a, b], biomes(b, 2, a.fbm(3), b)),
        "nearest-blended": Noise.nearest([a, b], biomes(b, 2, a.fbm(3), b), 0.5),
        "dx": a.fbm(3).dx(),
        "dz-scaled": a.warp(b, 5).dz().frequency(0.5),
        "dx-dy": b.dx().dy(),
        "slope": a + a.slope(),
        "image": picture(3, 5),
        "image-repeat": picture(3, 5).outside("repeat"),
        "image-linear": picture(2, 3, 4).filter("linear").outside(-2),
        "image-nearest": picture(7).filter("nearest").outside("repeat"),
        "interpolate": a.fbm(3).interpolate([4, 8, 4]),
        "interpolate-cubic": b.interpolate([3, 0, 0.7], "cubic"),
        "gullies": (a.fbm(3) * 9).gullies(8, 0.5, 3),
        "gullies-varied": (a.fbm(3) * 9).gullies(8, abs(b), 3).finest(2.5).axes("xy"),
        "gullies-tiled": (a.fbm(3) * 9).gullies(8, 0.5, 3).tile([40, 60]),
        "crests": (a.fbm(3) * 9).gullies(8, 0.5, 3).crests().axes("xy"),
    }


def map_compositions(_):
    return {
        "image-smooth": picture(3, 5).span(0).filter("smooth"),
        "image-sides": picture(2, 3, 4).span(0).outside(["repeat", "clamp", -2]),
    }


def placed_compositions(seed):
    hills = Noise.perlin(seed).frequency(0.05)
    lines = [
        [[-150, 250, 12], [-20, 90, 30], [3, -2, 18], [40, 9, -4]],
        [[-30, -20, 7], [25, 30, 9]],
        [[999_999_990, -987_654_330, 1], [1_000_000_030, -987_654_300, 5]],
    ]
    rings = [[[-half, -half, 1], [half, -half, 2], [half, half, 3], [-half, half, 8]] for half in [270, 1]]
    road, moat = Noise.path(lines, 20), Noise.path([rings], 20)
    rows = np.array(
        [
            [4, -3, 2, 1, 0, 1],
            [-2, 1, -2, 0.5, 40, -2],
            [-130, 250, 2, 1.5, 90, 3],
            [1e9, -987_654_320, 50, 1, 200, 1],
        ]
    )
    flat = np.delete(rows, 2, axis=1)
    scattered = Noise.stamps(
        hills, 12, spacing=9, seed=5, density=hills + 0.7, size=(0.5, 1.5), proportional=True
    )
    return {
        "path": road,
        "path-smooth": Noise.path(lines, 20, smooth=True),
        "path-closed": moat,
        "along": road.along(),
        "along-closed": moat.along(),
        "along-graded": Noise.path(lines, 20, smooth=True, heights=hills, smoothing=16, grade=0.01).along(),
        "stamps": Noise.stamps(hills, 12, at=flat),
        "stamps-min": Noise.stamps(hills, 12, at=flat, combine="min"),
        "stamps-3d": Noise.stamps(hills, 12, at=rows, dimensions=3, combine="max"),
        "stamps-scattered": scattered,
        "stamps-tiled": scattered.reseed(3).tile([40, 60]),
        "blur": hills.blur(7),
        "blur-tiled": hills.blur(7).tile([40, 60]),
    }


def river_compositions(_):
    land = Noise.perlin(5).frequency(0.002).fbm(3).rivers(24, 0.08, sea=-0.4, reach=200)
    names = ["water", "bank", "flow", "current-x", "current-y"]
    return {"rivers": land} | {name: getattr(land, name.replace("-", "_"))() for name in names}


def picture(*shape):
    return Noise.image(np.arange(np.prod(shape)).reshape(shape) ** 2 % 11 / 8 - 0.5).span([9, 0, 3.5])


def hexes(values):
    return " ".join(f"{bits:08x}" for bits in np.array(values, np.float32).view(np.uint32))


@pytest.mark.parametrize("kernel", ln.kernels())
@pytest.mark.parametrize(
    ("file", "plain", "composed", "least"),
    [
        ("vectors.txt", generators, compositions, 1000),
        ("language.txt", language_generators, language_compositions, 1000),
        ("terrain.txt", lambda _: {}, terrain_compositions, 70),
        ("maps.txt", lambda _: {}, map_compositions, 40),
        ("placed.txt", lambda _: {}, placed_compositions, 100),
        ("rivers.txt", lambda _: {}, river_compositions, 50),
    ],
)
def test_golden_vectors(kernel, file, plain, composed, least):
    noises = plain(1337) | composed(2**63 + 42)
    lines = [
        line.split(" | ") for line in (GOLDEN / file).read_text().splitlines() if not line.startswith("#")
    ]
    assert len(lines) > least
    for name in {line[0] for line in lines}:
        assert pickle.loads(pickle.dumps(noises[name])) == noises[name], name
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
