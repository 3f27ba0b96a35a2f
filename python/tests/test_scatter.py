"""Scattered points."""

from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import lanenoise as ln


def test_the_golden_points():
    lines = (Path(__file__).parents[2] / "tests/golden/points.txt").read_text().splitlines()
    rows = [line.split(" | ") for line in lines if not line.startswith("#")]
    for corner, seed in {(row[0], row[1]) for row in rows}:
        low = np.array(corner.split(), float)
        found = ln.Noise.constant(0.75).build().scatter(low, low + 20, 6, seed=int(seed))
        points = [row[2].split() for row in rows if row[0] == corner]
        expected = [(int(number), float(x), float(y)) for number, x, y in points]
        assert sorted(zip(found.id, found.x, found.y, strict=True)) == expected
    assert len(rows) > 5


def test_each_point_has_every_value(hills):
    x, y, ids, (density, heights) = ln.Fields([hills.noise + 0.5, hills.noise]).scatter((0, 0), (300, 200), 3)
    assert len(set(ids)) == len(x) > 1000
    assert_array_equal(heights, hills.points(x, y), strict=True)
    assert_array_equal(density, heights + np.float32(0.5))


@pytest.mark.parametrize(
    ("high", "spacing", "words"), [((9, 9), 0, "spacing"), ((1e7, 1e7), 1, "memory"), ((9, 9, 9), 1, "map")]
)
def test_mistakes_are_named(hills, high, spacing, words):
    with pytest.raises(ValueError, match=words):
        hills.scatter((0,) * len(high), high, spacing)


def test_the_golden_kinds():
    lines = (Path(__file__).parents[2] / "tests/golden/kinds.txt").read_text().splitlines()
    rows = [line.split(" | ") for line in lines if not line.startswith("#")]
    fields = ln.Fields([ln.Noise.constant(0.5), ln.Noise.constant(0.75)])
    for corner, tile in {(row[0], row[1]) for row in rows}:
        low = np.array(corner.split(), float)
        found = fields.scatter_kinds(low, low + 20, [6, 3], seed=1337, tile=float(tile))
        points = [row[2].split() for row in rows if row[:2] == [corner, tile]]
        expected = [(int(kind), int(number), float(x), float(y)) for kind, number, x, y in points]
        assert sorted(zip(found.kind, found.id, found.x, found.y, strict=True)) == expected
    assert len(rows) > 5


def test_points_repeat_with_a_tile(hills):
    first, second = (hills.scatter((x, 0), (x + 300, 200), 3, tile=(300, 200)) for x in [0, -600])
    assert len(first.id) > 50 and sorted(first.id) == sorted(second.id)


@pytest.mark.parametrize("spacings", [[], [3, 3], [-1], 3])
def test_each_kind_needs_a_spacing_and_a_noise(hills, spacings):
    with pytest.raises((ValueError, TypeError), match="spacing"):
        ln.Fields([hills.noise]).scatter_kinds((0, 0), (9, 9), spacings)
