"""Stored pickles that hold images name this module and these two functions, so all three must stay."""

from ._fields import unpickle_fields
from ._noise import unpickle_noise

__all__ = ["unpickle_fields", "unpickle_noise"]
