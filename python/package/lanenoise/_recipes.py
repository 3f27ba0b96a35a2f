"""Reads a recipe, and finds the files that it names."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from ._native import Description, read_recipe

Text = str | bytes | Path
Files = Mapping[str, Text | ArrayLike]


def _bytes_of(text: Any) -> Any:
    if isinstance(text, str):
        return text.encode()
    if isinstance(text, bytearray | memoryview):
        return bytes(text)
    return text.read_bytes() if hasattr(text, "read_bytes") else text


def _open(name: str, recipe: Text, files: Files) -> Any:
    """A file's bytes or an image's array, or a text that says why there is neither."""
    try:
        if name in files:
            return _bytes_of(files[name])
        if not hasattr(recipe, "parent"):
            return "give it in files=, or pass the recipe as a pathlib.Path"
        path = recipe.parent / name
        # A pipe or a device could wait for ever.
        return path.read_bytes() if path.is_file() else "there is no such file beside the recipe"
    except OSError as error:
        return error.strerror or str(error)


def with_opener(recipe: Text, files: Files) -> tuple[bytes, Callable[[str], object]]:
    """Its bytes, and a function that finds its files."""
    return _bytes_of(recipe), lambda name: _open(name, recipe, files)


def read(recipe: Text, layer: str | None, parameters: Mapping[str, float | str], files: Files) -> Description:
    place = ""
    if hasattr(recipe, "read_bytes"):
        place = "".join(c if c.isprintable() else f"\\u{{{ord(c):x}}}" for c in f"{recipe!s}: ")
    values = [(name, str(int(it) if isinstance(it, bool) else it)) for name, it in parameters.items()]
    data, opener = with_opener(recipe, files)
    try:
        description, doubts = read_recipe(data, layer, values, opener)
    except ValueError as error:
        if isinstance(recipe, str) and recipe and not any(mark in recipe for mark in "\n={"):
            raise ValueError("a str is a recipe's own text; to read a file, pass a pathlib.Path") from None
        raise ValueError(f"{place}{error}") from None
    for doubt in doubts:
        warnings.warn(f"{place}{doubt}", stacklevel=3)
    return description
