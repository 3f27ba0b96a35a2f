"""Fast SIMD noise for NumPy and Dask, with the same bits on every CPU and in every chunk.

>>> import lanenoise as ln
>>> hills = ln.Noise.perlin(1337).frequency(1 / 256).fbm(6).build()
>>> hills.grid((512, 1024), start=(-256, 0)).shape
(512, 1024)
"""

from ._classic import perlin1, perlin2, perlin3
from ._fields import Fields
from ._fork import warm_up as _warm_up
from ._mesh import Mesh, mesh, mesh_samples
from ._native import __version__, kernels
from ._noise import Field, Noise
from ._rays import Hit
from ._rivers import RiverLine
from ._scatter import Scattered, ScatteredKinds
from ._shader import shader

__all__ = [
    "Field",
    "Fields",
    "Hit",
    "Mesh",
    "Noise",
    "RiverLine",
    "Scattered",
    "ScatteredKinds",
    "__version__",
    "kernels",
    "mesh",
    "mesh_samples",
    "perlin1",
    "perlin2",
    "perlin3",
    "shader",
]

_warm_up()
