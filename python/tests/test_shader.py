"""Noises as shaders."""

import os
import subprocess
from pathlib import Path

import pytest

import lanenoise as ln

ROOT = Path(__file__).parents[2]
COMMAND = os.environ.get("LANENOISE_COMMAND", ROOT / "target" / "release" / "lanenoise")
ISLANDS = ROOT / "recipes/islands.toml"


@pytest.mark.parametrize("language", ["wgsl", "glsl", "hlsl"])
def test_a_shader_is_the_commands(language, tmp_path):
    path = tmp_path / f"it.{language}"
    flags = ["--precision", "fused", "--dimensions", "3", "--name", "isle", "--self-test", "--seed", "4"]
    subprocess.run([COMMAND, "shader", "--recipe", ISLANDS, *flags, "-o", path], check=True)
    noise = ln.Noise.from_recipe(ISLANDS).reseed(4)
    options = {"precision": "fused", "dimensions": 3, "name": "isle", "self_test": True}
    assert ln.shader(noise, language, names_from=ISLANDS, **options) == path.read_text()


def test_a_dict_gives_a_struct():
    hills = ln.Noise.perlin(1).fbm(3)
    assert "    height: f32,\n    steep: f32,\n" in ln.shader({"height": hills, "steep": hills.slope()})


def test_mistakes_are_named():
    hills = ln.Noise.perlin(1)
    for noise, options, words in [
        (hills.blur(3), {}, "`blur`"),
        (hills, {"language": "metal"}, "one of wgsl, glsl, hlsl"),
        (hills, {"name": "my field"}, "name"),
        (hills, {"dimensions": 5}, "dimensions"),
        ({}, {}, "at least 1"),
    ]:
        with pytest.raises(ValueError, match=words):
            ln.shader(noise, **options)
    with pytest.raises(TypeError, match="not Field"):
        ln.shader(hills.build())
