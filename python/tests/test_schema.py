"""The command's JSON Schema, under a real validator."""

import json
import os
import re
import subprocess
from pathlib import Path

import jsonschema
import pytest

from lanenoise import Noise

tomllib = pytest.importorskip("tomllib")
ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def validator():
    command = os.environ.get("LANENOISE_COMMAND", ROOT / "target" / "release" / "lanenoise")
    schema = json.loads(subprocess.run([command, "schema"], capture_output=True, check=True).stdout)
    kind = jsonschema.validators.validator_for(schema)
    kind.check_schema(schema)
    return kind(schema)


def shipped():
    for folder in ["recipes", "benches/worlds", "tests/golden"]:
        yield from (path.read_text(encoding="utf-8") for path in (ROOT / folder).glob("*.toml"))
    for page in (ROOT / "docs").glob("*.md"):
        yield from re.findall(r"```toml\n(version.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def test_every_recipe_that_is_shipped_or_written_is_valid(validator):
    recipes = list(shipped())
    assert len(recipes) > 24
    for text in recipes:
        validator.validate(tomllib.loads(text))
        validator.validate(tomllib.loads(Noise.from_recipe(text).to_recipe()))
    for manifest in (ROOT / "cli" / "tests" / "command").glob("**/*.*.json"):
        validator.validate(json.loads(manifest.read_text())["recipe"])


def test_every_key_is_explained(validator):
    keys = validator.schema["properties"]["layers"]["additionalProperties"]["properties"]
    assert len(keys) > 40 and all(key["description"].endswith(".") for key in keys.values())


@pytest.mark.parametrize(
    "keys",
    [
        "",
        "noise = 'perlin'",
        "noise = 'perlyn', seed = 1",
        "noise = 'perlin', seed = -1",
        "noise = 'perlin', seed = 1, constant = 1",
        "noise = 'perlin', seed = 1, octavs = 3",
        "noise = 'perlin', seed = 1, octaves = 65",
        "noise = 'perlin', seed = 1, gain = 0.5",
        "noise = 'perlin', seed = 1, octaves = 2, lacunarity = 0",
        "noise = 'cellular', seed = 1, jitter = 2",
        "noise = 'cellular', seed = 1, feature = 'far'",
        "constant = 1, seed = 1",
        "constant = '0,5'",
        "constant = 1, frequency = [1, 2, 3, 4, 5]",
        "constant = 1, warp = { by = 1 }",
        "constant = 1, rotate = [0, 0, 30]",
        "constant = 1, axes = ['x', 'x']",
        "constant = 1, clamp = [0]",
        "constant = 1, abs = 1",
        "add = [1]",
        "blend = [1, 2]",
        "path = { reach = 9 }",
        "path = { points = [[0, 0]] }",
        "path = { points = [[0, 0]], reach = 9, smooth = 1 }",
        "stamps = { shape = 1, radius = 9 }",
        "stamps = { shape = 1, radius = 9, at = [[0]] }",
        "stamps = { shape = 1, radius = 9, at = [[0, 0]], spacing = 9 }",
        "constant = 1, blur = 0",
    ],
)
def test_it_refuses_what_the_reader_refuses(validator, keys):
    text = f"version = 1\n[layers]\na = {{ {keys} }}"
    assert not validator.is_valid(tomllib.loads(text))
    with pytest.raises(ValueError, match="line 3"):
        Noise.from_recipe(text)
