"""Reads a recipe, and finds the parts that it uses."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ._native import Description, read_recipe

Text = str | bytes | Path


def _bytes_of(text: Any) -> Any:
    if isinstance(text, str):
        return text.encode()
    return text.read_bytes() if hasattr(text, "read_bytes") else text


def _open_part(name: str, recipe: Text, parts: Mapping[str, Text]) -> Any:
    """A part's bytes, or a text that says why there are none."""
    try:
        if name in parts:
            return _bytes_of(parts[name])
        if not hasattr(recipe, "parent"):
            return "give it in parts=, or pass the recipe as a pathlib.Path"
        path = recipe.parent / name
        # A pipe or a device could wait for ever.
        return path.read_bytes() if path.is_file() else "there is no such file beside the recipe"
    except OSError as error:
        return error.strerror or str(error)


def read(
    recipe: Text, layer: str | None, parameters: Mapping[str, float | str], parts: Mapping[str, Text]
) -> Description:
    place = ""
    if hasattr(recipe, "read_bytes"):
        place = "".join(c if c.isprintable() else f"\\u{{{ord(c):x}}}" for c in f"{recipe!s}: ")
    values = [(name, str(int(it) if isinstance(it, bool) else it)) for name, it in parameters.items()]
    data = _bytes_of(recipe)
    try:
        description, doubts = read_recipe(data, layer, values, lambda name: _open_part(name, recipe, parts))
    except ValueError as error:
        if isinstance(recipe, str) and recipe and not any(mark in recipe for mark in "\n={"):
            raise ValueError("a str is a recipe's own text; to read a file, pass a pathlib.Path") from None
        raise ValueError(f"{place}{error}") from None
    for doubt in doubts:
        warnings.warn(f"{place}{doubt}", stacklevel=3)
    return description
