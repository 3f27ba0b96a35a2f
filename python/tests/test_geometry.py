"""Meshes, rays and the ground."""

from pathlib import Path

import numpy as np
import pytest

import lanenoise as ln
from lanenoise import Noise

NOISE = Noise.perlin(1).frequency(0.11).fbm(3) * 9


def checksum(mesh):
    words = np.hstack([mesh.positions, mesh.normals]).view(np.uint32).astype(np.uint64)
    total = int((words[mesh.triangles] * np.arange(1, 7, dtype=np.uint64)).sum()) % 2**32
    return [len(mesh.positions), len(mesh.triangles), total]


@pytest.mark.parametrize("kernel", ln.kernels())
def test_meshes_and_hits_are_the_golden_ones(kernel):
    lines = (Path(__file__).parents[2] / "tests/golden/geometry.txt").read_text().splitlines()
    golden = dict(line.split(" | ") for line in lines if not line.startswith("#"))
    levels = [noise.build().with_kernel(kernel) for noise in (NOISE, NOISE.finest(4))]
    assert len(golden) == 11
    for name, numbers in golden.items():
        words, expected = name.split(), [float(number) for number in numbers.split()]
        if words[0] == "ray":
            hit = levels[0].cast_ray((1, 8, 3), (2, -1, 0.5), 99, 0.75, surface=words[2])
            assert [hit.distance, *hit.position] == expected[:4]
            assert np.array_equal(hit.normal, np.float32(expected[4:]))
            continue
        mesh = ln.mesh(
            levels,
            (12,) * (3 if words[1] == "chunk" else 2),
            start=-6,
            step=0.5,
            neighbours=(lambda way: int(way[0] > 0)) if words[0] == "seam" else None,
            normals="gradient" if words[0] == "gradient" else "samples",
            max_error=float(words[3]) if len(words) > 2 else None,
        )
        assert checksum(mesh) == expected, name


def test_own_samples_give_the_fields_mesh():
    field = NOISE.build()
    mesh = ln.mesh(field, (5, 6, 7), start=(10, 20, 30))
    samples = field.grid((9, 8, 7), start=(29, 19, 9))
    own = ln.mesh_samples(np.asfortranarray(samples, np.float64), start=(10, 20, 30))
    assert mesh.corner == own.corner == (10, 20, 30) and len(mesh.triangles) > 0
    assert checksum(mesh) == checksum(own)
    assert ln.mesh_samples(np.ones((3, 3, 3), bool)).triangles.shape == (0, 3)


def test_layers_are_sampled_at_the_vertices():
    field = NOISE.build()
    tile = ln.mesh(field, (4, 3), start=(10**9, -5))
    assert np.array_equal(field.points(*tile.coordinates()), tile.positions[:, 1])
    chunk = ln.mesh(field, (20, 20, 20), step=0.25)
    assert np.abs(field.points(*chunk.coordinates())).max() < 0.1


def test_rays_broadcast_and_a_miss_is_infinitely_far():
    floor = Noise.constant(2).build()
    starts = np.array([[[0, 5, 0]], [[0, 9, 0]]])
    hit = floor.cast_ray(starts, [[0, -2, 0], [0, 1, 0], [0, -1, 0]], [99, 99, 4], surface="heights")
    assert np.array_equal(hit.distance, [[3, np.inf, 3], [7, np.inf, np.inf]])
    assert hit.position.shape == hit.normal.shape == (2, 3, 3) and np.isnan(hit.normal[0, 1]).all()
    assert floor.cast_ray(np.empty((0, 3)), (0, 1, 0), 1).distance.shape == (0,)


def test_the_ground_is_the_highest_solid_sample():
    field = (NOISE - Noise.coordinate("y")).build()
    solid = field.grid((70, 9, 66), start=(3, 0, -9)) > 0
    expected = np.where(solid.any(axis=1), 8.0 - solid[:, ::-1].argmax(axis=1), np.nan)
    assert np.array_equal(field.ground_grid((70, 9, 66), start=(3, 0, -9)), expected, equal_nan=True)
    z, x = np.argwhere(expected > 0)[0]
    assert field.ground(x - 9, z + 3, 0, 8) == expected[z, x] and field.ground(0, 0, 50, 60) is None


@pytest.mark.parametrize(
    ("error", "words", "call"),
    [
        (TypeError, "not Noise", lambda _: ln.mesh(NOISE, (4, 4))),
        (ValueError, "must have 2", lambda field: ln.mesh(field, 4)),
        (ValueError, "within 1", lambda field: ln.mesh(field, (4, 4, 4), neighbours=lambda _: 2)),
        (ValueError, "out of range", lambda field: ln.mesh(field, (4, 4), level=-1)),
        (ValueError, "only to a height map", lambda field: ln.mesh(field, (4, 4, 4), max_error=1)),
        (ValueError, '"samples" or', lambda field: ln.mesh(field, (4, 4), normals="flat")),
        (ValueError, "three axes", lambda _: ln.mesh_samples(np.zeros((4, 4)))),
        (ValueError, "length above 0", lambda field: field.cast_ray((0, 0, 0), (0, 0, 0), 9)),
        (ValueError, "in ray 300", lambda field: field.cast_ray((0, 0, 0), (1, 0, 0), [1] * 300 + [-1])),
        (ValueError, "x, y and z", lambda field: field.cast_ray((0, 0), (0, 1), 9)),
        (ValueError, "the lower first", lambda field: field.ground(0, 0, 9, 1)),
        (ValueError, "z, y, x", lambda field: field.ground_grid((4, 4))),
    ],
)
def test_mistakes_are_named(error, words, call):
    with pytest.raises(error, match=words):
        call(NOISE.build())
