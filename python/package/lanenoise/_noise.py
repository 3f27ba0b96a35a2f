"""The description of a field, and the field that is built from it. Each refers to the other."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, final

from numpy.typing import ArrayLike, NDArray

from ._native import Description, Engine, call, together
from ._pixels import describe
from ._recipes import Files, read
from ._sampling import Sampling

Axis = int | Literal["x", "y", "z", "w"]
Direction = Literal["x", "y", "z"] | Sequence[float]
Table = int | Literal["original"] | Sequence[int] | NDArray[Any]
Rows = Iterable[Sequence["Noise | float"]] | NDArray[Any]
#: A line's points, or some lines. Among those, a list of lines is an outline and its holes.
Lines = Iterable[Sequence[Any] | NDArray[Any]] | NDArray[Any]
#: Images as pickles hold them.
Stored = Sequence[tuple[Sequence[int], bytes]]


class _Words(Description):
    """A method for each word of the vocabulary."""

    __slots__ = ()

    # Generated from the vocabulary, by tests/generated: methods

    @staticmethod
    def perlin(seed: int) -> Noise:
        """Gradient noise in [-1, 1], with one cell to the unit."""
        return Noise(call("perlin", None, seed))

    @staticmethod
    def classic(table: Table) -> Noise:
        """Ken Perlin's table noise, in 1 to 3 dimensions. It is zero at whole numbers. Its table is made
        from a seed, or is ``"original"`` or a permutation of 0 to 255.
        """
        return Noise(call("classic", None, table))

    @staticmethod
    def simplex(seed: int) -> Noise:
        """Simplex noise in [-1, 1]."""
        return Noise(call("simplex", None, seed))

    @staticmethod
    def smooth(seed: int) -> Noise:
        """A rounder simplex noise with wider bumps, in [-1, 1]."""
        return Noise(call("smooth", None, seed))

    @staticmethod
    def value(seed: int) -> Noise:
        """A random level at each corner, blended smoothly, in [-1, 1]."""
        return Noise(call("value", None, seed))

    @staticmethod
    def white(seed: int) -> Noise:
        """An independent value in [-1, 1] for each cell."""
        return Noise(call("white", None, seed))

    @staticmethod
    def cellular(seed: int) -> Noise:
        """Worley noise: the distance to the nearest of some random points, one in each cell."""
        return Noise(call("cellular", None, seed))

    @staticmethod
    def constant(value: float) -> Noise:
        """The same value everywhere."""
        return Noise(call("constant", None, value))

    @staticmethod
    def coordinate(axis: Axis) -> Noise:
        """One coordinate of the position: x, y, z or w. An axis that the position lacks reads 0."""
        return Noise(call("coordinate", None, axis))

    @staticmethod
    def altitude(radius: float) -> Noise:
        """The height above a sphere of this radius: the distance from the origin in x, y and z, less that.
        It is worked out in 64 bits, so a planet's ground is smooth. It takes a number from 0 up.
        """
        return Noise(call("altitude", None, radius))

    @staticmethod
    def image(image: ArrayLike) -> Noise:
        """A picture or an array of 1 to 3 axes, with pixel (i, j) at position (i, j). Unsigned whole
        numbers of up to 16 bits become 0 to 1, and all other numbers stay.
        """
        return Noise(call("image", None, image))

    @staticmethod
    def spline(by: Noise | float, points: Rows) -> Noise:
        """A smooth curve over ``by`` whose values are operands. Each of its 2 to 256 points is an input, a
        value and perhaps a slope, in rising order of input. A slope that is left out is 0. It is level
        beyond its ends.
        """
        return Noise(call("spline", None, by, points))

    @staticmethod
    def nearest(by: Iterable[Noise | float], points: Rows, blend: float = 0) -> Noise:
        """The operand of the point that is nearest to the values of 1 to 8 maps. Each of up to 10,000
        points is a coordinate for each map, and then an operand. With ``blend``, borders fade over that
        width. ``blend`` takes a number from 0 up.
        """
        return Noise(call("nearest", None, by, points, blend))

    @staticmethod
    def path(
        points: Lines,
        reach: float,
        *,
        smooth: bool = False,
        closed: bool = False,
        heights: Noise | float | None = None,
        smoothing: float | None = None,
        grade: float | None = None,
    ) -> Noise:
        """The distance to a line through ``points``, up to ``reach``. Each point is an x, a y and perhaps
        a height for ``along``. A list of lines makes a network. ``smooth`` joins the points by curves.
        ``closed`` makes each line an outline, which is negative inside. ``heights`` takes the heights
        from a layer: averaged along the path over ``smoothing``, which is the reach unless given, and
        rising by at most ``grade`` for each unit. ``reach`` takes a number above 0. ``smoothing`` takes
        a number above 0. ``grade`` takes a number from 0 up.
        """
        return Noise(call("path", None, points, reach, smooth, closed, heights, smoothing, grade))

    @staticmethod
    def stamps(
        shape: Noise | float,
        radius: float,
        *,
        at: Iterable[Sequence[float]] | NDArray[Any] | None = None,
        dimensions: float | None = None,
        spacing: float | None = None,
        seed: int | None = None,
        density: Noise | float | None = None,
        size: float | Sequence[float] | None = None,
        turn: float | Sequence[float] | None = None,
        combine: str | None = None,
        proportional: bool = False,
    ) -> Noise:
        """Copies of ``shape``, which is drawn about the origin and counts within ``radius``. It is 0 where
        none reaches. ``at`` lists each one's x and y, and perhaps its size, turn in degrees and factor;
        with ``dimensions`` of 3 a z follows the y. Or ``spacing`` scatters them without end, by
        ``seed`` and ``density``, with a random ``size`` and ``turn`` between two numbers.
        ``proportional`` multiplies each one's value by its size. ``radius`` takes a number above 0.
        ``spacing`` takes a number above 0. ``combine`` takes ``add`` (the default), ``min`` or ``max``.
        """
        return Noise(
            call(
                "stamps",
                None,
                shape,
                radius,
                at,
                dimensions,
                spacing,
                seed,
                density,
                size,
                turn,
                combine,
                proportional,
            )
        )

    def gradients(self, name: str) -> Noise:
        """For classic noise: the gradients at its corners. It takes ``unit`` (the default), ``compass``,
        ``diagonal`` or ``mod12``.
        """
        return Noise(call("gradients", self, name))

    def feature(self, name: str) -> Noise:
        """For cellular noise: what it measures. ``edge`` is the distance to the nearest border, and needs
        a euclidean or squared ``distance``. It takes ``nearest`` (the default), ``second``,
        ``difference``, ``value`` or ``edge``.
        """
        return Noise(call("feature", self, name))

    def distance(self, name: str) -> Noise:
        """For cellular noise: how it measures. It takes ``euclidean`` (the default), ``squared``,
        ``manhattan`` or ``chebyshev``.
        """
        return Noise(call("distance", self, name))

    def jitter(self, jitter: float) -> Noise:
        """For cellular noise: how far points stray from their cells' centres. The default is 1, anywhere
        in the cell. It takes a number from 0 to 1.
        """
        return Noise(call("jitter", self, jitter))

    def stagger(self) -> Noise:
        """Gives each seed and octave its own offset within a cell, so that no position is zero in every
        world.
        """
        return Noise(call("stagger", self))

    def tilt(self) -> Noise:
        """In 3D and 4D, turns the lattice so that slices across z or w show no weave. For slices across y,
        also set ``axes`` to x, z, y.
        """
        return Noise(call("tilt", self))

    def span(self, distance: float | Sequence[float]) -> Noise:
        """For an image: stretches it, so that its last pixel lies this far from its first. 0 leaves an
        axis alone. It takes a number from 0 up for all axes, or one for each, x first.
        """
        return Noise(call("span", self, distance))

    def filter(self, name: str) -> Noise:
        """For an image: how it is read between its pixels. A cubic has a smooth slope, but overshoots a
        sharp edge by 7% and a corner by 15%. ``smooth`` has a smooth slope too, never overshoots, and
        blurs a little. It takes ``cubic`` (the default), ``linear``, ``nearest`` or ``smooth``.
        """
        return Noise(call("filter", self, name))

    def outside(self, outside: str | float) -> Noise:
        """For an image: what lies beyond it. It takes ``clamp`` (the default) for the nearest edge,
        ``repeat``, or a number; or a list of those with one for each axis, x first.
        """
        return Noise(call("outside", self, outside))

    def dx(self) -> Noise:
        """The value's derivative along x."""
        return Noise(call("dx", self))

    def dy(self) -> Noise:
        """The value's derivative along y."""
        return Noise(call("dy", self))

    def dz(self) -> Noise:
        """The value's derivative along z, which is 0 in fewer than three dimensions."""
        return Noise(call("dz", self))

    def slope(self) -> Noise:
        """The length of the value's gradient, over all the axes that the position has."""
        return Noise(call("slope", self))

    def length(self, *others: Noise | float) -> Noise:
        """The length of a vector of 2 to 4 components, of which the value is the first."""
        return Noise(call("length", self, others))

    def min(self, other: Noise | float) -> Noise:
        """The smaller of two values."""
        return Noise(call("min", self, other))

    def max(self, other: Noise | float) -> Noise:
        """The larger of two values."""
        return Noise(call("max", self, other))

    def blend(self, other: Noise | float, by: Noise | float) -> Noise:
        """The first value where the third, ``by``, is 0 or less. The second where it is 1 or more, and a
        mix in between.
        """
        return Noise(call("blend", self, other, by))

    def lerp(self, other: Noise | float, by: Noise | float) -> Noise:
        """The first value where the third, ``by``, is 0, and the second where it is 1. It is ``blend`` in
        between, and goes on along the same line beyond.
        """
        return Noise(call("lerp", self, other, by))

    def choose(self, yes: Noise | float, no: Noise | float) -> Noise:
        """``yes`` where the value is not 0, and ``no`` where it is. Only the one that shows is computed."""
        return Noise(call("choose", self, yes, no))

    def less_than(self, other: Noise | float) -> Noise:
        """1 where the value is less than the other, and 0 elsewhere."""
        return Noise(call("less_than", self, other))

    def at_most(self, other: Noise | float) -> Noise:
        """1 where the value is less than the other or equal to it, and 0 elsewhere."""
        return Noise(call("at_most", self, other))

    def greater_than(self, other: Noise | float) -> Noise:
        """1 where the value is greater than the other, and 0 elsewhere."""
        return Noise(call("greater_than", self, other))

    def at_least(self, other: Noise | float) -> Noise:
        """1 where the value is greater than the other or equal to it, and 0 elsewhere."""
        return Noise(call("at_least", self, other))

    def sign(self) -> Noise:
        """-1 for a negative value, 1 for a positive one, and 0 for 0."""
        return Noise(call("sign", self))

    def modulo(self, divisor: Noise | float) -> Noise:
        """What is left of the value after whole multiples of ``divisor``. It has the divisor's sign, is
        exact for whole numbers, and is 0 for a divisor of 0.
        """
        return Noise(call("modulo", self, divisor))

    def sqrt(self) -> Noise:
        """The square root, and 0 for a negative value."""
        return Noise(call("sqrt", self))

    def pow(self, power: Noise | float) -> Noise:
        """The value to a power. A negative value has only whole powers, and the others give 0. Any value
        to the power 0 is 1, and 0 to a negative power is the largest 32-bit float.
        """
        return Noise(call("pow", self, power))

    def exp(self) -> Noise:
        """e to the power of the value."""
        return Noise(call("exp", self))

    def log(self) -> Noise:
        """The natural logarithm. That of 0 or less is the lowest 32-bit float."""
        return Noise(call("log", self))

    def floor(self) -> Noise:
        """The greatest whole number that is not above the value."""
        return Noise(call("floor", self))

    def ceil(self) -> Noise:
        """The least whole number that is not below the value."""
        return Noise(call("ceil", self))

    def round(self) -> Noise:
        """The nearest whole number. A half goes away from 0."""
        return Noise(call("round", self))

    def fract(self) -> Noise:
        """The value less its floor: at least 0, and below 1."""
        return Noise(call("fract", self))

    def sin(self) -> Noise:
        """The sine of the value in radians, within 2 units in the last place however large that is."""
        return Noise(call("sin", self))

    def cos(self) -> Noise:
        """The cosine of the value in radians, as exact as ``sin``."""
        return Noise(call("cos", self))

    def tan(self) -> Noise:
        """The tangent of the value in radians."""
        return Noise(call("tan", self))

    def atan2(self, x: Noise | float) -> Noise:
        """The angle from the x axis to the direction whose y is the value, in radians from -π to π. It
        is 0 at the origin.
        """
        return Noise(call("atan2", self, x))

    def step(self, edge: Noise | float) -> Noise:
        """1 where the value is at least ``edge``, and 0 elsewhere."""
        return Noise(call("step", self, edge))

    def smoothstep(self, low: Noise | float, high: Noise | float) -> Noise:
        """0 where the value is at ``low`` or before, 1 at ``high`` or beyond, and a smooth curve in
        between. If ``low`` is the greater it falls, and if the two are equal it is ``step``.
        """
        return Noise(call("smoothstep", self, low, high))

    def smooth_min(self, other: Noise | float, width: Noise | float) -> Noise:
        """The smaller of two values, with the crease between them rounded off. Where they are within
        ``width`` of each other it is lower than both, by at most a quarter of that. If ``width`` is 0
        or less, it is ``min``.
        """
        return Noise(call("smooth_min", self, other, width))

    def smooth_max(self, other: Noise | float, width: Noise | float) -> Noise:
        """The larger of two values, rounded off as ``smooth_min`` is."""
        return Noise(call("smooth_max", self, other, width))

    def along(self) -> Noise:
        """In place of the distance to a ``path``, its height at the nearest place, with no jump at a bend
        or a junction. It is 0 beyond the reach.
        """
        return Noise(call("along", self))

    def period(self, cells: int | Sequence[int]) -> Noise:
        """Makes each generator repeat after so many of its own cells. 0 leaves an axis alone. It takes a
        whole number for all axes, or one for each, x first.
        """
        return Noise(call("period", self, cells))

    def frequency(self, frequency: float | Sequence[float]) -> Noise:
        """Multiplies the position, so that a cell is ``1 / frequency`` units wide. It takes a number for
        all axes, or one for each, x first.
        """
        return Noise(call("frequency", self, frequency))

    def lookup(self, layer: Noise | float) -> Noise:
        """For cellular noise: another layer's value at the nearest point, all over that point's cell. An
        earlier ``frequency`` does not scale that layer.
        """
        return Noise(call("lookup", self, layer))

    def fbm(self, octaves: int) -> Noise:
        """The plain sum of 1 to 64 octaves, with amplitudes that sum to 1."""
        return Noise(call("fbm", self, octaves))

    def ridged(self, octaves: int) -> Noise:
        """A sum of octaves with sharp crests."""
        return Noise(call("ridged", self, octaves))

    def billow(self, octaves: int) -> Noise:
        """A sum of octaves with round tops and sharp valleys."""
        return Noise(call("billow", self, octaves))

    def ping_pong(self, octaves: int) -> Noise:
        """A sum of octaves that are each folded back and forth, into bands."""
        return Noise(call("ping_pong", self, octaves))

    def eroded(self, octaves: int) -> Noise:
        """A sum in which slope damps the finer octaves. It applies directly to perlin, simplex, smooth or
        value noise.
        """
        return Noise(call("eroded", self, octaves))

    def lacunarity(self, lacunarity: float) -> Noise:
        """Each octave's frequency over the last one's. The default is 2. It takes a number above 0."""
        return Noise(call("lacunarity", self, lacunarity))

    def gain(self, gain: Noise | float) -> Noise:
        """Each octave's amplitude over the last one's. The default is 0.5. In recipes and methods a noise
        may stand for the number, unless the fractal is eroded. It takes a number from 0 up.
        """
        return Noise(call("gain", self, gain))

    def amplitudes(self, amplitudes: Iterable[float]) -> Noise:
        """Multiplies each octave by its entry, the coarsest first, on top of the gain. An octave whose
        entry is 0 is left out. A recipe that has this needs no ``octaves``.
        """
        return Noise(call("amplitudes", self, amplitudes))

    def weighting(self, weighting: float) -> Noise:
        """Makes a fractal smoother where it is low. The default is 0, not at all. It is not for an eroded
        one. It takes a number from 0 to 1.
        """
        return Noise(call("weighting", self, weighting))

    def damping(self, damping: float) -> Noise:
        """For an eroded fractal: how strongly slope damps the finer octaves. The default is 1. It takes a
        number from 0 up.
        """
        return Noise(call("damping", self, damping))

    def rotate(self, degrees: float, about: Direction | None = None) -> Noise:
        """Turns the pattern from x towards y, or about an axis: x, y, z or three numbers. Quarter turns
        are exact.
        """
        return Noise(call("rotate", self, degrees, about))

    def warp(self, by: Noise | Iterable[Noise | float], strength: float) -> Noise:
        """Moves each coordinate by ``strength`` times its own reseeded copy of ``by``. If that is a list,
        x first, each axis has its own entry, none is reseeded, and an axis without one stays put.
        """
        return Noise(call("warp", self, by, strength))

    def shift(self, offset: float | Sequence[float]) -> Noise:
        """Adds an offset to the position. It takes a number for all axes, or one for each, x first."""
        return Noise(call("shift", self, offset))

    def position(self, coordinates: Iterable[Noise | float]) -> Noise:
        """Samples the noise at the position that 1 to 4 operands give, x first, in as many dimensions."""
        return Noise(call("position", self, coordinates))

    def axes(self, axes: Iterable[int | str]) -> Noise:
        """Shows the noise only these axes, in this order."""
        return Noise(call("axes", self, axes))

    def tile(self, size: float | Sequence[float]) -> Noise:
        """Makes the noise repeat after so many units. 0 leaves an axis alone. It takes a number from 0 up
        for all axes, or one for each, x first.
        """
        return Noise(call("tile", self, size))

    def reseed(self, seed: int) -> Noise:
        """Another world from the same description: every generator within gets another seed, and they stay
        independent.
        """
        return Noise(call("reseed", self, seed))

    def finest(self, wavelength: float) -> Noise:
        """A level of detail: each octave fades to its mean as its wavelength falls from twice this to
        this. It takes a number from 0 up.
        """
        return Noise(call("finest", self, wavelength))

    def keep_detail(self) -> Noise:
        """Shields the noise from every later ``finest``, so that it is the same at each level of detail."""
        return Noise(call("keep_detail", self))

    def abs(self) -> Noise:
        """The magnitude."""
        return Noise(call("abs", self))

    def remap(self, source: Sequence[float], target: Sequence[float]) -> Noise:
        """Maps one range linearly onto another, without clamping."""
        return Noise(call("remap", self, source, target))

    def curve(self, points: Iterable[Sequence[float]] | NDArray[Any]) -> Noise:
        """Maps the value through a smooth curve that never overshoots. Each of its 2 to 256 points is an
        input and an output, in rising order of input.
        """
        return Noise(call("curve", self, points))

    def terrace(self, height: float, ramp: float) -> Noise:
        """Flattens the value at multiples of ``height``. ``ramp`` is the share of each step that slopes.
        ``height`` takes a number above 0. ``ramp`` takes a number from 0 to 1.
        """
        return Noise(call("terrace", self, height, ramp))

    def clamp(self, low: float, high: float) -> Noise:
        """Limits the value to the range from ``low`` to ``high``."""
        return Noise(call("clamp", self, low, high))

    def blur(self, distance: float) -> Noise:
        """The mean of a map over about this distance, with a smooth slope. In a 3D field it needs
        ``axes``. It takes a number above 0.
        """
        return Noise(call("blur", self, distance))

    def gullies(self, size: float, depth: Noise | float, octaves: int = 5) -> Noise:
        """Cuts branching gullies down the slopes of a map. ``size`` is the spacing of the largest and
        ``depth`` their depth, which may vary. There are 1 to 16 ``octaves`` of them, and 5 unless
        given. In a 3D field they need ``axes``. ``size`` takes a number above 0.
        """
        return Noise(call("gullies", self, size, depth, octaves))

    def crests(self) -> Noise:
        """In place of the heights of ``gullies``, their pattern: from -1 in creases to 1 on crests. The
        two share their work.
        """
        return Noise(call("crests", self))

    def rivers(
        self,
        size: float,
        depth: float,
        *,
        sea: float | None = None,
        width: float | None = None,
        reach: float | None = None,
    ) -> Noise:
        """Carves rivers, their valleys and lakes into a map. ``size`` is the scale of the smallest
        streams, and ``depth`` about how far a river may cut. They run to the ``sea``, which lies at 0
        unless given. ``width`` is that of the widest, and 2/3 of the size unless given. ``reach`` is
        how far water looks for a way out of a basin, and 96 sizes unless given. In a 3D field they need
        ``axes``. ``size`` takes a number above 0. ``depth`` takes a number above 0. ``width`` takes a
        number above 0. ``reach`` takes a number above 0.
        """
        return Noise(call("rivers", self, size, depth, sea, width, reach))

    def water(self) -> Noise:
        """In place of the heights of ``rivers``, the level of their water, of their lakes and of the sea.
        Where the ground is dry, it is below the ground.
        """
        return Noise(call("water", self))

    def flow(self) -> Noise:
        """In place of the heights of ``rivers``, the size of the river nearby, from 0 to 1. It fades to 0
        at ``size`` from the bank.
        """
        return Noise(call("flow", self))

    def bank(self) -> Noise:
        """In place of the heights of ``rivers``, the distance to the nearest river's bank, up to ``size``.
        It is negative in the river.
        """
        return Noise(call("bank", self))

    def current_x(self) -> Noise:
        """In place of the heights of ``rivers``, the x of the direction in which the water runs, from -1
        to 1. It is 0 in lakes and away from rivers.
        """
        return Noise(call("current_x", self))

    def current_y(self) -> Noise:
        """The y of that direction, as ``current_x`` is its x."""
        return Noise(call("current_y", self))

    def interpolate(self, cell: float | Sequence[float], filter: str = "linear") -> Noise:
        """Samples the noise only at whole multiples of ``cell``, and interpolates between them. 0 leaves
        an axis alone. ``filter`` is ``linear`` (the default) or ``cubic``. ``cell`` takes a number from
        0 up for all axes, or one for each, x first.
        """
        return Noise(call("interpolate", self, cell, filter))

    # End of the generated part


@final
class Noise(_Words):
    """The description of a field: immutable, comparable and picklable.

    Start with a generator and chain steps onto it; each applies to all that comes before it.
    ``+``, ``-``, ``*``, ``/``, ``%`` and ``**`` work between noises and with numbers. Settings with one
    value per axis list x first. ``build`` raises ``ValueError`` for the first mistake in any step.
    """

    __slots__ = ()
    __module__ = "lanenoise"

    @staticmethod
    def from_recipe(
        recipe: str | bytes | Path,
        *,
        layer: str | None = None,
        parameters: Mapping[str, float | str] | None = None,
        files: Files | None = None,
    ) -> Noise:
        """Reads a TOML or JSON recipe from its text, its bytes, or a ``pathlib.Path`` to it.

        ``layer`` names one of its layers, in place of its output, and ``parameters`` sets some of its own.
        Its parts and images are taken from ``files`` by their names, or else from beside its path. An
        entry there is a path, bytes, a part's text or an image's array.
        """
        return Noise(read(recipe, layer, parameters or {}, files or {}))

    @staticmethod
    def image(image: ArrayLike, channel: str | None = None) -> Noise:
        """A picture or an array of 1 to 3 axes, with pixel (i, j) at position (i, j).

        ``uint8`` and ``uint16`` become 0 to 1, and floats and ``int16`` stay. One of Pillow's images is read
        as its file would be. ``channel`` is ``red``, ``green``, ``blue`` or ``alpha``, and an array's last
        axis then holds the channels.
        """
        return Noise(describe(image, channel))

    def outside(self, outside: str | float | Sequence[str | float]) -> Noise:
        """For an image: what lies beyond it. It takes ``clamp`` (the default) for the nearest edge,
        ``repeat``, or a number; or a list of those with one for each axis, x first.
        """
        return Noise(call("outside", self, outside))

    def build(self) -> Field:
        """Checks the description and returns its ``Field``."""
        return Field(self)

    def __add__(self, other: Noise | float, /) -> Noise:
        return Noise(call("add", self, other))

    def __radd__(self, other: float, /) -> Noise:
        return Noise(call("add", other, self))

    def __sub__(self, other: Noise | float, /) -> Noise:
        return Noise(call("subtract", self, other))

    def __rsub__(self, other: float, /) -> Noise:
        return Noise(call("subtract", other, self))

    def __mul__(self, other: Noise | float, /) -> Noise:
        return Noise(call("multiply", self, other))

    def __rmul__(self, other: float, /) -> Noise:
        return Noise(call("multiply", other, self))

    def __truediv__(self, other: Noise | float, /) -> Noise:
        return Noise(call("divide", self, other))

    def __rtruediv__(self, other: float, /) -> Noise:
        return Noise(call("divide", other, self))

    def __mod__(self, other: Noise | float, /) -> Noise:
        return Noise(call("modulo", self, other))

    def __rmod__(self, other: float, /) -> Noise:
        return Noise(call("modulo", other, self))

    def __pow__(self, other: Noise | float, modulus: None = None, /) -> Noise:
        if modulus is not None:
            raise TypeError("a power of a Noise takes no modulus")
        return self.pow(other)

    def __rpow__(self, other: float, modulus: None = None, /) -> Noise:
        return Noise.constant(other).__pow__(self, modulus)

    def __neg__(self) -> Noise:
        return Noise(call("negate", self))

    def __abs__(self) -> Noise:
        return self.abs()


class Field(Sampling):
    """A function from positions to ``float32`` values, made by ``Noise.build``.

    It can be shared between threads, and releases the GIL while it computes. It pickles as its
    description, so each process picks its own kernel; all kernels give the same bits.
    """

    __slots__ = ()
    __module__ = "lanenoise"
    _noise: Noise

    def __init__(self, noise: Noise) -> None:
        super().__init__(noise)

    @property
    def noise(self) -> Noise:
        """The description that this was built from."""
        return self._noise

    def with_kernel(self, name: str) -> Field:
        """The same field on another of ``lanenoise.kernels()``."""
        field = Field(self._noise)
        field._engine = Engine([self._noise], name)
        return field

    def __reduce__(self) -> tuple[type[Field], tuple[Noise]]:
        return Field, (self._noise,)

    def __eq__(self, other: object) -> bool:
        return self._noise == other._noise if isinstance(other, Field) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._noise)

    def __repr__(self) -> str:
        return f"<Field of {self._noise!r} on {self.kernel}>"


def unpickle_noise(recipes: Sequence[str], images: Stored) -> Noise:
    return Noise(together(recipes, images)[0])


unpickle_noise.__module__ = "lanenoise._images"
