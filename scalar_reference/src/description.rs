//! What can be asked for. Each variant is one method of the library's `Noise`.

/// A description of a field.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Noise {
    /// One octave of a generator, with one cell to the unit.
    Generator(Generator),
    /// The same value everywhere.
    Constant(f32),
    /// One coordinate of the position.
    Coordinate(usize),
    /// Multiplies the position, axis by axis.
    Frequency(Box<Noise>, [f32; 4]),
    /// Repeats after so many cells; 0 leaves an axis alone.
    Period(Box<Noise>, [u32; 4]),
    /// Repeats after so many units; 0 leaves an axis alone.
    Tile(Box<Noise>, [f64; 4]),
    /// Gives every generator inside another seed.
    Reseed(Box<Noise>, u64),
    /// A sum of octaves.
    Fractal(Box<Noise>, Fractal),
    /// Adds an offset to the position.
    Shift(Box<Noise>, [f64; 4]),
    /// Displaces the first noise by the second, times a strength.
    Warp(Box<Noise>, Box<Noise>, f32),
    /// The sum.
    Add(Box<Noise>, Box<Noise>),
    /// The difference.
    Subtract(Box<Noise>, Box<Noise>),
    /// The product.
    Multiply(Box<Noise>, Box<Noise>),
    /// The smaller value.
    Min(Box<Noise>, Box<Noise>),
    /// The larger value.
    Max(Box<Noise>, Box<Noise>),
    /// The first noise where the third is 0, and the second where it is 1.
    Blend(Box<Noise>, Box<Noise>, Box<Noise>),
    /// The magnitude.
    Abs(Box<Noise>),
    /// Limits the value to a range.
    Clamp(Box<Noise>, f32, f32),
    /// Maps one range linearly onto another.
    Remap(Box<Noise>, [f32; 2], [f32; 2]),
    /// A monotone cubic through control points.
    Curve(Box<Noise>, Vec<[f32; 2]>),
    /// Terraces of a height, joined by ramps that take a share of each step.
    Terrace(Box<Noise>, f32, f32),
    /// A function of the values of some noises.
    Apply(Function, Vec<Noise>),
    /// Shows the noise only these axes, in this order.
    Axes(Box<Noise>, Vec<usize>),
    /// Turns the pattern about an axis, by an angle in degrees.
    Rotate(Box<Noise>, [f64; 3], f64),
    /// Samples the noise at the position that the others give.
    Position(Box<Noise>, Vec<Noise>),
    /// Displaces each axis by its own noise, times a strength.
    WarpAxes(Box<Noise>, Vec<Noise>, f32),
    /// The second noise at the nearest point of the first, which is cellular.
    Lookup(Box<Noise>, Box<Noise>),
    /// A sum of octaves with a weighting from 0 to 1, and perhaps a noise for its gain.
    Weighted(Box<Noise>, Fractal, f32, Option<Box<Noise>>),
    /// Fades out the octaves whose wavelength is below twice this.
    Finest(Box<Noise>, f64),
    /// Shields the noise from every `Finest` around it.
    KeepDetail(Box<Noise>),
    /// A `Fractal` or a `Weighted`, with each octave's amplitude multiplied by its entry.
    Amplitudes(Box<Noise>, Vec<f32>),
    /// The derivative along x, y or z.
    Derivative(Box<Noise>, usize),
    /// The length of the gradient.
    Slope(Box<Noise>),
    /// The height above a sphere of this radius.
    Altitude(f64),
    /// A smooth curve over the first noise. Each point is an input, a value and a slope.
    Spline(Box<Noise>, Vec<(f32, Noise, f32)>),
    /// The noise of the point that is nearest to some maps' values, with borders that fade over a width.
    Nearest(Vec<Noise>, Vec<(Vec<f32>, Noise)>, f32),
    /// An image's pixels, and values between them.
    Image(Image),
    /// The same, with what lies beyond it along each axis in place of its `outside`. Any numbers among those are equal.
    OutsideAxes(Image, [Outside; 3]),
    /// Samples the noise only at whole multiples of these cells; 0 leaves an axis alone.
    Interpolate(Box<Noise>, [f64; 4], Filter),
    /// A map with gullies in it.
    Gullies(Box<Gullies>),
    /// Their pattern.
    Crests(Box<Gullies>),
    /// The distance to some lines and outlines.
    Path(Box<Paths>),
    /// Their height.
    Along(Box<Paths>),
    /// Copies of a shape.
    Stamps(Box<Stamps>),
    /// A map's mean over about this distance.
    Blur(Box<Noise>, f64),
    /// One thing about a map with rivers.
    Rivers(Box<Rivers>, OfRivers),
}

/// One channel of an image, and how it is read.
#[derive(Clone, Debug, PartialEq)]
pub struct Image {
    /// Along each of 1 to 3 axes, x first.
    pub size: Vec<usize>,
    /// With x changing fastest. A whole number has been divided by its type's greatest, in `f32`.
    pub samples: Vec<f32>,
    /// From the first pixel to the last along each axis, or 0 for a unit to each pixel.
    pub span: [f64; 4],
    /// Between its pixels.
    pub filter: Filter,
    /// Beyond them.
    pub outside: Outside,
}

/// How values are found between others.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Filter {
    /// From four along each axis.
    Cubic,
    /// From two.
    Linear,
    /// From one.
    Nearest,
    /// From four, and never past them. It is only for images.
    Smooth,
}

/// What lies beyond an image.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outside {
    /// Its nearest edge.
    Clamp,
    /// The image again.
    Repeat,
    /// Pixels of this value.
    Value(f32),
}

/// The settings of rivers.
#[derive(Clone, Debug, PartialEq)]
pub struct Rivers {
    /// What they are carved into.
    pub map: Noise,
    /// The width of a cell.
    pub size: f64,
    /// About how far they may cut.
    pub depth: f64,
    /// Its level.
    pub sea: f64,
    /// Of the widest river, unless it is the usual one.
    pub width: Option<f64>,
    /// Of the search for a way out of a basin, likewise.
    pub reach: Option<f64>,
}

/// What can be asked of rivers.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum OfRivers {
    /// The carved heights.
    Land,
    /// The level of the water.
    Water,
    /// The distance to the nearest bank.
    Bank,
    /// The size of the river nearby.
    Flow,
    /// The x of the direction in which the water runs.
    CurrentX,
    /// Its y.
    CurrentY,
}

/// The settings of gullies.
#[derive(Clone, Debug, PartialEq)]
pub struct Gullies {
    /// What they are cut into.
    pub map: Noise,
    /// The spacing of the largest.
    pub size: f64,
    /// Their depth.
    pub depth: Noise,
    /// How many sizes there are.
    pub octaves: u32,
}

/// Lines and outlines. Each point is an x, a y and a height.
#[derive(Clone, Debug, PartialEq)]
pub struct Paths {
    /// The open lines.
    pub lines: Vec<Vec<[f64; 3]>>,
    /// Each is a ring and then its holes.
    pub outlines: Vec<Vec<Vec<[f64; 3]>>>,
    /// The greatest distance.
    pub reach: f64,
    /// Whether curves join the points.
    pub is_smooth: bool,
    /// In place of the points' own.
    pub heights: Option<Heights>,
}

/// The heights of paths that follow a layer.
#[derive(Clone, Debug, PartialEq)]
pub struct Heights {
    /// What they follow.
    pub layer: Noise,
    /// About the distance over which it is averaged.
    pub smoothing: f64,
    /// The greatest rise for each unit along a path.
    pub grade: Option<f64>,
}

/// The settings of stamps.
#[derive(Clone, Debug, PartialEq)]
pub struct Stamps {
    /// What each draws about its place.
    pub shape: Noise,
    /// How far that counts.
    pub radius: f64,
    /// Where they are.
    pub places: Places,
    /// What becomes of those that overlap.
    pub combine: Combine,
    /// Whether a stamp's size multiplies its factor.
    pub is_proportional: bool,
}

/// Where stamps are.
#[derive(Clone, Debug, PartialEq)]
pub enum Places {
    /// On a map, where z is 0.
    Listed(Vec<Stamp>),
    /// In a volume.
    ListedIn3d(Vec<Stamp>),
    /// All over a map.
    Scattered(Scattering),
}

impl Places {
    pub(crate) fn dimensions(&self) -> usize {
        if let Places::ListedIn3d(_) = self { 3 } else { 2 }
    }
}

/// One copy of a shape.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stamp {
    /// Its x, y and z.
    pub at: [f64; 3],
    /// What the shape's width is multiplied by.
    pub size: f64,
    /// From x towards y, in degrees.
    pub turn: f64,
    /// What the shape's value is multiplied by.
    pub factor: f64,
}

/// How stamps are scattered.
#[derive(Clone, Debug, PartialEq)]
pub struct Scattering {
    /// The least distance between two.
    pub spacing: f64,
    /// It picks their places, sizes and turns.
    pub seed: u64,
    /// The chance that one is kept.
    pub density: Noise,
    /// The least and the greatest.
    pub sizes: [f64; 2],
    /// Likewise.
    pub turns: [f64; 2],
}

/// What becomes of stamps that overlap.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Combine {
    /// Their sum, in their order.
    Add,
    /// The least, and the first of equal ones.
    Min,
    /// The greatest, likewise.
    Max,
}

/// A function, with its operands in the order of a formula.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Function {
    /// `a / b`.
    Divide,
    /// `sqrt(a)`.
    Sqrt,
    /// `pow(a, b)`.
    Pow,
    /// `floor(a)`.
    Floor,
    /// `fract(a)`.
    Fract,
    /// `sin(a)`.
    Sin,
    /// `cos(a)`.
    Cos,
    /// `step(edge, v)`.
    Step,
    /// `length` of two to four operands.
    Length,
    /// `smooth_min(a, b, width)`.
    SmoothMin,
    /// `smooth_max(a, b, width)`.
    SmoothMax,
    /// `smoothstep(low, high, v)`.
    Smoothstep,
    /// `lerp(a, b, by)`.
    Lerp,
    /// `if(test, yes, no)`.
    If,
    /// `a < b`.
    LessThan,
    /// `a <= b`.
    AtMost,
    /// `a > b`.
    GreaterThan,
    /// `a >= b`.
    AtLeast,
    /// `sign(a)`.
    Sign,
    /// `mod(a, b)`.
    Mod,
    /// `exp(a)`.
    Exp,
    /// `log(a)`.
    Log,
    /// `ceil(a)`.
    Ceil,
    /// `round(a)`.
    Round,
    /// `tan(a)`.
    Tan,
    /// `atan2(y, x)`.
    Atan2,
}

/// A source of noise.
#[derive(Clone, Debug, PartialEq)]
pub enum Generator {
    /// Gradient noise on the hashed lattice, from a seed.
    Perlin(u64),
    /// Ken Perlin's noise, from a permutation of 0..=255.
    Classic(Vec<u8>, Gradients),
    /// Simplex noise, from a seed.
    Simplex(u64),
    /// Value noise, from a seed.
    Value(u64),
    /// Cellular noise, from a seed; the last setting is the jitter.
    Cellular(u64, Feature, Distance, f32),
    /// Simplex noise with wider bumps, from a seed.
    Smooth(u64),
    /// One level for each cell, from a seed.
    White(u64),
    /// One of the above, with its lattice moved by a part of a cell.
    Staggered(Box<Generator>),
    /// One of the above, with its lattice turned off the axes in 3D and 4D.
    Tilted(Box<Generator>),
}

/// The settings of a sum of octaves.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fractal {
    /// How many octaves there are.
    pub octaves: u32,
    /// The ratio of one octave's frequency to the last one's.
    pub lacunarity: f32,
    /// The ratio of one octave's amplitude to the last one's.
    pub gain: f32,
    /// 0 sums the octaves as they are, -1 folds each into ridges, 1 into billows and 2 back and forth.
    pub fold: i8,
    /// For an eroded sum, how strongly slope damps the finer octaves.
    pub damping: Option<f32>,
}

/// The gradients of classic noise.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gradients {
    /// Eight directions of length 1 in 2D.
    Unit,
    /// Eight directions with components 0 and ±1 in 2D.
    Compass,
    /// The four diagonals in 2D.
    Diagonal,
    /// As `Unit`, and in 3D the edge is picked by `hash % 12`.
    Mod12,
}

/// What cellular noise returns.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Feature {
    /// The distance to the nearest point.
    Nearest,
    /// The distance to the second nearest.
    Second,
    /// The second distance less the first.
    Difference,
    /// The nearest point's own value.
    Value,
    /// The distance to the nearest border between two points.
    Edge,
}

/// How cellular noise measures.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Distance {
    /// The straight line.
    Euclidean,
    /// Its square.
    Squared,
    /// The sum over the axes.
    Manhattan,
    /// The longest axis.
    Chebyshev,
}
