//! How the parts of a description combine. `None` stands for the NaN.

use crate::description::Noise;
use crate::scope::{Scope, unwrap};
use crate::seeds::derive;
use crate::{
    Fractal, Function, Sample, altitude, blur, choosing, coarse, fractal, functions, gullies, image, moves,
    paths, rivers, shaping, slopes, stamps,
};

/// A generator alone is a sum of one octave.
const ONE_OCTAVE: Fractal = Fractal { octaves: 1, lacunarity: 1.0, gain: 1.0, fold: 0, damping: None };

pub fn evaluate(noise: &Noise, position: &[f64], scope: Scope) -> Option<Sample> {
    let (noise, scope) = unwrap(noise, scope);
    let of = |part: &Noise| evaluate(part, position, scope);
    let all = |parts: &[Noise]| parts.iter().map(of).collect::<Option<Vec<Sample>>>();
    Some(match noise {
        Noise::Generator(_) => fractal::sum(noise, ONE_OCTAVE, &[1.0], position, scope)?,
        Noise::Fractal(_, Fractal { octaves, .. }) | Noise::Weighted(_, Fractal { octaves, .. }, ..) => {
            octaves_of(noise, &vec![1.0; *octaves as usize], position, scope)?
        }
        Noise::Amplitudes(fractal, factors) => octaves_of(fractal, factors, position, scope)?,
        // A slope is per unit of its own position, so any frequency around it is applied first.
        Noise::Derivative(..) | Noise::Slope(_) if scope.scale != [1.0; 4] => {
            moves::shift(noise, [0.0; 4], position, scope)?
        }
        Noise::Derivative(inner, axis) => slopes::derivative(inner, *axis, position, scope)?,
        Noise::Slope(inner) => {
            let gradient = (0..position.len()).map(|axis| slopes::derivative(inner, axis, position, scope));
            functions::apply(Function::Length, &gradient.collect::<Option<Vec<_>>>()?)
        }
        Noise::Altitude(radius) => altitude::altitude(*radius, position, scope)?,
        Noise::Image(pixels) => image::image(pixels, [pixels.outside; 3], position, scope)?,
        Noise::OutsideAxes(pixels, outside) => image::image(pixels, *outside, position, scope)?,
        Noise::Interpolate(inner, cells, filter) => {
            coarse::interpolate(inner, *cells, *filter, position, scope)?
        }
        Noise::Gullies(settings) => {
            let [cut, _] = gullies::gullies(settings, position, scope)?;
            shaping::add(of(&settings.map)?, shaping::multiply(of(&settings.depth)?, cut))
        }
        Noise::Crests(settings) => gullies::gullies(settings, position, scope)?[1],
        Noise::Path(settings) => paths::distance(settings, position, scope)?,
        Noise::Along(settings) => paths::along(settings, position, scope)?,
        Noise::Stamps(settings) => stamps::stamps(settings, position, scope)?,
        Noise::Blur(map, distance) => blur::blur(map, *distance, position, scope)?,
        Noise::Rivers(settings, which) => rivers::rivers(settings, position, scope)?[*which as usize],
        Noise::Spline(by, points) => {
            let points = points.iter().map(|(input, value, slope)| Some((*input, of(value)?, *slope)));
            choosing::spline(of(by)?, &points.collect::<Option<Vec<_>>>()?)
        }
        Noise::Nearest(maps, points, width) => {
            let operands: Vec<Sample> = points.iter().map(|point| of(&point.1)).collect::<Option<_>>()?;
            choosing::nearest(&all(maps)?, points, &operands, *width)
        }
        Noise::Constant(value) => Sample { value: *value, slope: [0.0; 4] },
        Noise::Coordinate(axis) if *axis >= position.len() => Sample::default(),
        Noise::Coordinate(axis) => {
            let x = Some(position[*axis] * scope.scale[*axis]).filter(|x| x.is_finite())?;
            let slope = [0, 1, 2, 3].map(|i| if i == *axis { scope.scale[i] as f32 } else { 0.0 });
            Sample { value: shaping::saturate(x as f32), slope }
        }
        Noise::Shift(inner, offset) => moves::shift(inner, *offset, position, scope)?,
        Noise::Warp(inner, by, strength) => {
            let push = |axis: usize| {
                evaluate(by, position, Scope { salt: derive(scope.salt, axis as u64 + 1), ..scope })
            };
            let pushes: Vec<Sample> = (0..position.len()).map(push).collect::<Option<_>>()?;
            moves::warp(inner, &pushes, *strength, position, scope)?
        }
        Noise::WarpAxes(inner, by, strength) => {
            moves::warp(inner, &all(&by[..by.len().min(position.len())])?, *strength, position, scope)?
        }
        Noise::Axes(inner, axes) => moves::axes(inner, axes, position, scope)?,
        Noise::Rotate(inner, axis, degrees) => {
            moves::turn(inner, moves::rotation(*axis, *degrees), position, scope)?
        }
        Noise::Position(inner, coordinates) => moves::position(inner, &all(coordinates)?, scope)?,
        Noise::Lookup(cells, inner) => moves::lookup(cells, inner, position, scope)?,
        Noise::Apply(function, operands) => functions::apply(*function, &all(operands)?),
        Noise::Add(a, b) => shaping::add(of(a)?, of(b)?),
        Noise::Subtract(a, b) => shaping::add(of(a)?, shaping::negate(of(b)?)),
        Noise::Multiply(a, b) => shaping::multiply(of(a)?, of(b)?),
        Noise::Min(a, b) => shaping::min(of(a)?, of(b)?),
        Noise::Max(a, b) => shaping::max(of(a)?, of(b)?),
        Noise::Blend(a, b, by) => shaping::blend(of(a)?, of(b)?, of(by)?),
        Noise::Abs(a) => shaping::abs(of(a)?),
        Noise::Clamp(a, low, high) => shaping::clamp(of(a)?, *low, *high),
        Noise::Remap(a, from, to) => shaping::remap(of(a)?, *from, *to),
        Noise::Curve(a, points) => shaping::curve(of(a)?, points),
        Noise::Terrace(a, height, ramp) => shaping::terrace(of(a)?, *height, *ramp),
        Noise::Frequency(..)
        | Noise::Period(..)
        | Noise::Tile(..)
        | Noise::Reseed(..)
        | Noise::Finest(..)
        | Noise::KeepDetail(_) => {
            unreachable!("unwrapped above")
        }
    })
}

/// A fractal, with a factor for each octave's amplitude.
fn octaves_of(noise: &Noise, factors: &[f32], position: &[f64], scope: Scope) -> Option<Sample> {
    match noise {
        Noise::Fractal(inner, fractal) | Noise::Weighted(inner, fractal, 0.0, None) => {
            fractal::sum(inner, *fractal, factors, position, scope)
        }
        Noise::Weighted(inner, fractal, weighting, gain) => {
            let gain = gain
                .as_ref()
                .map_or(Some(shaping::flat(fractal.gain)), |gain| evaluate(gain, position, scope))?;
            fractal::weighted(inner, *fractal, factors, *weighting, gain, position, scope)
        }
        _ => unreachable!("only a fractal has amplitudes"),
    }
}
