"""The lists of paths and stamps."""

import pickle

import numpy as np
import pytest

from lanenoise import Noise

POINTS = [[0, 0, 12], [400, 90, 30]]
RECIPE = "version = 1\nlayers.it.path = { file = 'roads.csv', reach = 60 }"
CSV = "x,y,z\n0,0,12\n400,90,30\n"


def test_a_list_may_be_any_array_or_iterable():
    array = np.array(POINTS)
    for points in [array, np.asfortranarray(array, "f4"), array[None], [array], iter(POINTS), list(array)]:
        assert Noise.path(points, 60) == Noise.path(POINTS, 60)
    assert Noise.stamps(1, 9, at=array) == Noise.stamps(1, 9, at=POINTS)
    assert Noise.stamps(1, 9, at=np.empty((0, 2))).build().points(0, 0) == 0


def test_a_file_is_found_as_an_image_is_and_a_pickle_holds_it(tmp_path):
    (tmp_path / "world.toml").write_text(RECIPE)
    (tmp_path / "roads.csv").write_text(CSV)
    read = [Noise.from_recipe(tmp_path / "world.toml")]
    for file in [CSV, CSV.encode("utf-16"), tmp_path / "roads.csv"]:
        read.append(Noise.from_recipe(RECIPE, files={"roads.csv": file}))
    (tmp_path / "roads.csv").unlink()
    assert pickle.loads(pickle.dumps(read)) == [Noise.path(POINTS, 60)] * 4
    with pytest.raises(ValueError, match=r"roads\.csv:3: y is"):
        Noise.from_recipe(RECIPE, files={"roads.csv": CSV.replace("90", "9O")})


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Noise.path([[0, 0], [1]], 9), "point"),
        (lambda: Noise.path([[0, np.nan]], 9), "NaN"),
        (lambda: Noise.path("roads.csv", 9), "list"),
        (lambda: Noise.path(POINTS, 0), "reach"),
        (lambda: Noise.path(POINTS, 9, grade=0.1), "heights"),
        (lambda: Noise.perlin(1).along(), "path"),
        (lambda: Noise.stamps(1, 9), "spacing"),
        (lambda: Noise.stamps(1, 9, at=POINTS, spacing=3), "spacing"),
        (lambda: Noise.stamps(1, 9, spacing=3, combine="mean"), "add"),
        (lambda: Noise.perlin(1).blur(-1), "blur"),
    ],
)
def test_mistakes_are_named(make, words):
    with pytest.raises((ValueError, TypeError), match=words):
        make().build()


def test_a_list_that_holds_itself_is_refused():
    endless = []
    endless.append(endless)
    with pytest.raises((ValueError, TypeError), match="list"):
        Noise.path(endless, 9)
