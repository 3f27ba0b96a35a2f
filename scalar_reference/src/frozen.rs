//! Descriptions as version 0.1.1 had them. They define nothing, and are only turned into the [`latest`] ones.
//!
//! A program may match these enums exhaustively, so they can never gain a variant.

#![allow(missing_docs)]

use crate::{Fractal, Function, Generator, Outside, Sample, latest};

/// The value and gradient of `noise` at a position of one to four coordinates.
pub fn sample(noise: &Noise, position: &[f64]) -> Sample {
    latest::sample(&noise.into(), position)
}

/// As [`latest::Noise`].
#[derive(Clone, Debug, PartialEq)]
pub enum Noise {
    Generator(Generator),
    Constant(f32),
    Coordinate(usize),
    Frequency(Box<Noise>, [f32; 4]),
    Period(Box<Noise>, [u32; 4]),
    Tile(Box<Noise>, [f64; 4]),
    Reseed(Box<Noise>, u64),
    Fractal(Box<Noise>, Fractal),
    Shift(Box<Noise>, [f64; 4]),
    Warp(Box<Noise>, Box<Noise>, f32),
    Add(Box<Noise>, Box<Noise>),
    Subtract(Box<Noise>, Box<Noise>),
    Multiply(Box<Noise>, Box<Noise>),
    Min(Box<Noise>, Box<Noise>),
    Max(Box<Noise>, Box<Noise>),
    Blend(Box<Noise>, Box<Noise>, Box<Noise>),
    Abs(Box<Noise>),
    Clamp(Box<Noise>, f32, f32),
    Remap(Box<Noise>, [f32; 2], [f32; 2]),
    Curve(Box<Noise>, Vec<[f32; 2]>),
    Terrace(Box<Noise>, f32, f32),
    Apply(Function, Vec<Noise>),
    Axes(Box<Noise>, Vec<usize>),
    Rotate(Box<Noise>, [f64; 3], f64),
    Position(Box<Noise>, Vec<Noise>),
    WarpAxes(Box<Noise>, Vec<Noise>, f32),
    Lookup(Box<Noise>, Box<Noise>),
    Weighted(Box<Noise>, Fractal, f32, Option<Box<Noise>>),
    Finest(Box<Noise>, f64),
    KeepDetail(Box<Noise>),
    Amplitudes(Box<Noise>, Vec<f32>),
    Derivative(Box<Noise>, usize),
    Slope(Box<Noise>),
    Altitude(f64),
    Spline(Box<Noise>, Vec<(f32, Noise, f32)>),
    Nearest(Vec<Noise>, Vec<(Vec<f32>, Noise)>, f32),
    Image(Image),
    Interpolate(Box<Noise>, [f64; 4], Filter),
    Gullies(Box<Gullies>),
    Crests(Box<Gullies>),
}

/// As [`latest::Image`].
#[derive(Clone, Debug, PartialEq)]
pub struct Image {
    pub size: Vec<usize>,
    pub samples: Vec<f32>,
    pub span: [f64; 4],
    pub filter: Filter,
    pub outside: Outside,
}

/// As [`latest::Filter`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Filter {
    Cubic,
    Linear,
    Nearest,
}

/// As [`latest::Gullies`].
#[derive(Clone, Debug, PartialEq)]
pub struct Gullies {
    pub map: Noise,
    pub size: f64,
    pub depth: Noise,
    pub octaves: u32,
}

impl From<&Noise> for latest::Noise {
    fn from(noise: &Noise) -> Self {
        let boxed = |part: &Noise| Box::new(Self::from(part));
        let all = |parts: &[Noise]| parts.iter().map(Self::from).collect();
        match noise {
            Noise::Generator(a) => Self::Generator(a.clone()),
            Noise::Constant(a) => Self::Constant(*a),
            Noise::Coordinate(a) => Self::Coordinate(*a),
            Noise::Frequency(a, b) => Self::Frequency(boxed(a), *b),
            Noise::Period(a, b) => Self::Period(boxed(a), *b),
            Noise::Tile(a, b) => Self::Tile(boxed(a), *b),
            Noise::Reseed(a, b) => Self::Reseed(boxed(a), *b),
            Noise::Fractal(a, b) => Self::Fractal(boxed(a), *b),
            Noise::Shift(a, b) => Self::Shift(boxed(a), *b),
            Noise::Warp(a, b, c) => Self::Warp(boxed(a), boxed(b), *c),
            Noise::Add(a, b) => Self::Add(boxed(a), boxed(b)),
            Noise::Subtract(a, b) => Self::Subtract(boxed(a), boxed(b)),
            Noise::Multiply(a, b) => Self::Multiply(boxed(a), boxed(b)),
            Noise::Min(a, b) => Self::Min(boxed(a), boxed(b)),
            Noise::Max(a, b) => Self::Max(boxed(a), boxed(b)),
            Noise::Blend(a, b, c) => Self::Blend(boxed(a), boxed(b), boxed(c)),
            Noise::Abs(a) => Self::Abs(boxed(a)),
            Noise::Clamp(a, b, c) => Self::Clamp(boxed(a), *b, *c),
            Noise::Remap(a, b, c) => Self::Remap(boxed(a), *b, *c),
            Noise::Curve(a, b) => Self::Curve(boxed(a), b.clone()),
            Noise::Terrace(a, b, c) => Self::Terrace(boxed(a), *b, *c),
            Noise::Apply(a, b) => Self::Apply(*a, all(b)),
            Noise::Axes(a, b) => Self::Axes(boxed(a), b.clone()),
            Noise::Rotate(a, b, c) => Self::Rotate(boxed(a), *b, *c),
            Noise::Position(a, b) => Self::Position(boxed(a), all(b)),
            Noise::WarpAxes(a, b, c) => Self::WarpAxes(boxed(a), all(b), *c),
            Noise::Lookup(a, b) => Self::Lookup(boxed(a), boxed(b)),
            Noise::Weighted(a, b, c, d) => Self::Weighted(boxed(a), *b, *c, d.as_deref().map(boxed)),
            Noise::Finest(a, b) => Self::Finest(boxed(a), *b),
            Noise::KeepDetail(a) => Self::KeepDetail(boxed(a)),
            Noise::Amplitudes(a, b) => Self::Amplitudes(boxed(a), b.clone()),
            Noise::Derivative(a, b) => Self::Derivative(boxed(a), *b),
            Noise::Slope(a) => Self::Slope(boxed(a)),
            Noise::Altitude(a) => Self::Altitude(*a),
            Noise::Spline(a, b) => {
                Self::Spline(boxed(a), b.iter().map(|it| (it.0, (&it.1).into(), it.2)).collect())
            }
            Noise::Nearest(a, b, c) => {
                Self::Nearest(all(a), b.iter().map(|it| (it.0.clone(), (&it.1).into())).collect(), *c)
            }
            Noise::Image(a) => Self::Image(a.into()),
            Noise::Interpolate(a, b, c) => Self::Interpolate(boxed(a), *b, (*c).into()),
            Noise::Gullies(a) => Self::Gullies(Box::new((&**a).into())),
            Noise::Crests(a) => Self::Crests(Box::new((&**a).into())),
        }
    }
}

impl From<&Image> for latest::Image {
    fn from(image: &Image) -> Self {
        let Image { size, samples, span, filter, outside } = image.clone();
        Self { size, samples, span, filter: filter.into(), outside }
    }
}

impl From<Filter> for latest::Filter {
    fn from(filter: Filter) -> Self {
        match filter {
            Filter::Cubic => Self::Cubic,
            Filter::Linear => Self::Linear,
            Filter::Nearest => Self::Nearest,
        }
    }
}

impl From<&Gullies> for latest::Gullies {
    fn from(&Gullies { ref map, size, ref depth, octaves }: &Gullies) -> Self {
        Self { map: map.into(), size, depth: depth.into(), octaves }
    }
}
