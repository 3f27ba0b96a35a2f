"""Whatever a release pickled is read. `written/` has a file from each."""

import pickle
from pathlib import Path

import pytest

import lanenoise as ln
from lanenoise import Noise


@pytest.mark.parametrize("release", ["first", "second"])
def test_the_pickles_of_each_release_open(release):
    stored = pickle.loads((Path(__file__).parent / "written" / f"{release}.pickle").read_bytes())
    hills = Noise.perlin(2**64 - 1).frequency(1 / 256).fbm(6).warp(Noise.classic(3), 9)
    # The part cannot be built as it is, and may still be stored.
    expected = {"noise": hills, "field": hills.build(), "part": Noise.simplex(1).period(3)}
    if release != "first":
        expected["fields"] = ln.Fields([hills, Noise.white(1) / hills])
    assert stored == expected


def test_a_pickle_with_an_image_opens():
    sketch = Noise.image([[0.0, 1.0], [0.5, 0.25]]).span(90)
    stored = pickle.loads((Path(__file__).parent / "written" / "third.pickle").read_bytes())
    assert stored == [sketch, sketch.build(), ln.Fields([sketch.gullies(30, 0.1), sketch.interpolate(4)])]


def test_a_pickle_with_a_road_stamps_and_rivers_opens():
    land = (Noise.perlin(7).frequency(0.01) * 40).blur(3).rivers(8, 4)
    road = Noise.path([[0, 0], [90, 40]], 9, heights=land, grade=0.1)
    stored = pickle.loads((Path(__file__).parent / "written" / "fourth.pickle").read_bytes())
    assert stored == [land.water(), ln.Fields([road.along(), Noise.stamps(land, 2, spacing=9)])]


def sum_of_3400(make):
    return sum(sum(make(100 * row + n) for n in range(100)) for row in range(34))


def test_a_pickle_may_be_longer_than_a_recipe():
    # Earlier releases wrote every classic layer in this way.
    listed = sum_of_3400(lambda n: Noise.classic([(n + i) % 256 for i in range(256)]))
    stored = pickle.dumps(listed)
    assert len(stored) > 4 << 20 and pickle.loads(stored) == listed


def test_a_large_field_has_a_short_pickle_and_a_shorter_repr():
    field = sum_of_3400(Noise.classic).build()
    stored = pickle.dumps(field)
    assert len(stored) < 500_000 and pickle.loads(stored) == field
    assert len(repr(field)) < 500 and repr(field).endswith(f"…> on {field.kernel}>")
