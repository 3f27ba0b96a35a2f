"""Arrays as images."""

from __future__ import annotations

import warnings
from os import PathLike
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._native import Description, read_image


def samples(image: ArrayLike) -> tuple[NDArray[Any], bool]:
    """In C's order, as ``uint8``, ``uint16`` or ``float32``; and whether the last axis holds channels."""
    if isinstance(image, str | bytes | PathLike):
        raise TypeError("an image is an array; to read a file, name it in a recipe")
    if np.ma.is_masked(image):
        raise ValueError("the image has masked pixels; fill them first")
    is_picture = hasattr(image, "getbands")
    array = _pixels_of(image) if is_picture else np.asarray(image)
    # A list's whole numbers stay, as they do in a recipe. Those of a wider array may be levels or heights.
    is_heights = array.itemsize <= 2 or is_picture or isinstance(image, list | tuple)
    if array.dtype.kind == "u" and array.itemsize <= 2:
        array = np.require(array, array.dtype.newbyteorder("="), ["C", "A"])
    elif array.dtype.kind in "fb" or (array.dtype.kind == "i" and is_heights):
        with np.errstate(over="ignore"):
            array = np.require(array, np.float32, ["C", "A"])
    else:
        raise TypeError(
            f"the image holds {array.dtype}; give it floats or int16 to keep its values,"
            " or uint8 or uint16 for 0 to 1"
        )
    return array, is_picture and array.ndim == 3 and _is_grey(array)


def _pixels_of(picture: Any) -> NDArray[Any]:
    """Those of one of Pillow's images, as they are read from its file."""
    if picture.mode == "I" and picture.format == "PNG":
        # Before version 10.3, Pillow widens a PNG of 16 bits.
        return np.asarray(picture).astype(np.uint16)
    if picture.mode in ("P", "PA", "L", "RGB") and "transparency" in picture.info:
        return np.asarray(picture.convert("RGBA"))
    plain = {"P": "RGB", "PA": "RGBA", "RGBX": "RGB", "CMYK": "RGB", "YCbCr": "RGB", "HSV": "RGB"}
    return np.asarray(picture.convert(plain[picture.mode]) if picture.mode in plain else picture)


def _is_grey(pixels: NDArray[Any]) -> bool:
    """Whether a picture has a grey to read. Any other is a plain array until it is given a channel."""
    grey, colours = pixels[..., :1], pixels[..., : 3 if pixels.shape[2] > 2 else 1]
    varies_only_in_alpha = np.ptp(grey) == 0 and np.ptp(pixels[..., -1]) != 0
    return bool((colours == grey).all() and not varies_only_in_alpha)


def describe(image: ArrayLike, channel: str | None) -> Description:
    description, doubts = read_image(image, channel)
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=3)
    return description
