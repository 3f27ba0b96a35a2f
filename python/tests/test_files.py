"""The command's files, read by readers that share no code with its encoders."""

import os
import subprocess
from pathlib import Path

import numpy as np
import OpenEXR
import pytest
import tifffile
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image

COMMAND = os.environ.get("LANENOISE_COMMAND")
SHAPE = (257, 1301)

pytestmark = pytest.mark.skipif(not COMMAND, reason="set LANENOISE_COMMAND to the lanenoise command's path")


def read_exr(path):
    (channel,) = OpenEXR.File(str(path)).channels().values()
    return channel.pixels


READERS = {
    "png": lambda path: np.asarray(Image.open(path)),
    "r16": lambda path: np.fromfile(path, "<u2").reshape(SHAPE),
    "raw": lambda path: np.fromfile(path, "<u2").reshape(SHAPE),
    "exr": read_exr,
    "tif": tifffile.imread,
    "npy": np.load,
}


def render(tmp_path, extension, *flags):
    path = tmp_path / f"picture.{extension}"
    subprocess.run(
        [COMMAND, "render", "--seed", "1337", "--size", "1301x257", "-o", path, *flags], check=True
    )
    return READERS[extension](path)


@pytest.mark.parametrize("extension", READERS)
def test_heights(hills, tmp_path, extension):
    expected = hills.grid(SHAPE)
    if extension in ["png", "r16", "raw"]:
        expected = np.rint((expected.astype(np.float64) + 1) / 2 * 65535).astype(np.uint16)
    assert_array_equal(render(tmp_path, extension), expected, strict=True)


@pytest.mark.parametrize("extension", ["png", "exr", "tif", "npy"])
def test_normals(hills, tmp_path, extension):
    _, (dy, dx) = hills.grid_with_gradient(SHAPE)
    normals = np.stack([-100 * dx, 100 * dy, np.ones(SHAPE)], axis=-1)
    normals /= np.linalg.norm(normals, axis=-1, keepdims=True)
    got = render(tmp_path, extension, "--map", "normal")
    # Pillow keeps only the high byte of a 16-bit colour.
    assert_allclose(
        (got + 0.5) / 128 - 1 if extension == "png" else got,
        normals,
        atol=0.004 if extension == "png" else 1e-6,
    )


def test_a_relief_is_blue_where_there_is_water(hills, tmp_path):
    picture = render(tmp_path, "png", "--map", "relief")
    assert_array_equal(picture[..., 2] > picture[..., 0] + 20.0, hills.grid(SHAPE) < 0)


def test_the_island_has_the_commands_heights_and_trees(tmp_path, monkeypatch):
    root = Path(__file__).parents[2]
    monkeypatch.chdir(root / "examples/island")
    made = {}
    exec((root / "docs/tutorial.md").read_text().split("```python\n")[1].split("```")[0], made)
    region = "--recipe island.toml --start 1536,3264"
    for line, name in [
        ("render --size 65x65", "height.npy"),
        ("scatter --size 64x64 --layers oak,fir,shrub --spacing 6,5,3 --with height", "trees.npy"),
        ("render --size 65x65 --layers grass,rock,snow,sand --map weights", "weights.png"),
    ]:
        subprocess.run([COMMAND, *line.split(), *region.split(), "-o", tmp_path / name], check=True)
    assert_array_equal(made["chunk"], np.load(tmp_path / "height.npy"), strict=True)
    trees = np.load(tmp_path / "trees.npy")
    assert len(trees) > 3
    assert_array_equal([trees["x"], trees["y"], trees["id"]], made["trees"][:3])
    assert_array_equal(trees["kind"], np.array(["oak", "fir", "shrub"])[made["trees"].kind])
    assert_array_equal(trees["height"], made["island"].points(trees["x"], trees["y"]))
    assert (np.array(Image.open(tmp_path / "weights.png")).sum(axis=-1) == 255).all()
