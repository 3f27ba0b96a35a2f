//! An image's pixels, and the values between and beyond them.

use crate::description::{Filter, Image};
use crate::resample::{CUBIC, Curve, LINEAR, SMOOTH, Taps, corners, resample, split};
use crate::scope::Scope;
use crate::{Outside, Sample};

/// The pixels to a unit along an axis.
pub fn rate(image: &Image, axis: usize) -> f64 {
    match (image.size.get(axis), image.span[axis]) {
        (None, _) => 0.0,
        (Some(_), 0.0) => 1.0,
        (Some(size), span) => (size - 1) as f64 / span,
    }
}

pub fn image(image: &Image, outside: [Outside; 3], position: &[f64], scope: Scope) -> Option<Sample> {
    let scale = |axis: usize| rate(image, axis) * scope.scale[axis];
    let mut axes = Vec::new();
    for (axis, &size) in image.size.iter().enumerate() {
        let place =
            Some(position.get(axis).unwrap_or(&0.0) * scale(axis)).filter(|place| place.is_finite())?;
        axes.push(taps(image.filter, outside[axis], size as i64, place));
    }
    let pixel = |corner: &Vec<Option<i64>>| {
        let place = corner
            .iter()
            .zip(&image.size)
            .rev()
            .try_fold(0, |place, (&pixel, size)| Some(place * size + pixel? as usize));
        let value = |side: &Outside| if let Outside::Value(value) = side { Some(value + 0.0) } else { None };
        match place {
            Some(place) => image.samples[place],
            None => outside.iter().find_map(value).expect("only a value lies outside"),
        }
    };
    let pixels: Vec<f32> = corners(&axes).iter().map(pixel).collect();
    let curve = match image.filter {
        Filter::Cubic => CUBIC,
        Filter::Smooth => Curve { stays_within_taps: true, ..SMOOTH },
        Filter::Linear | Filter::Nearest => LINEAR,
    };
    let mut sample = Sample { value: resample(&axes, pixels.clone(), |_| curve), slope: [0.0; 4] };
    for along in 0..axes.len() {
        let slope =
            resample(&axes, pixels.clone(), |axis| if axis == along { curve.derivative() } else { curve });
        sample.slope[along] = slope * scale(along) as f32;
    }
    Some(sample)
}

/// The pixels that a place reads along one axis. `None` is one outside the image.
fn taps(filter: Filter, outside: Outside, size: i64, place: f64) -> Taps<Option<i64>> {
    let place = if outside == Outside::Repeat { place % size as f64 } else { place.clamp(-1e8, 1e8) };
    let (cell, t) = split(place);
    let pixels = match filter {
        Filter::Nearest => vec![cell + i64::from(t >= 0.5)],
        Filter::Linear => vec![cell, cell + 1],
        Filter::Cubic | Filter::Smooth => vec![cell - 1, cell, cell + 1, cell + 2],
    };
    let is_beyond = cell < 0 || cell >= size - 1;
    let found = |&pixel: &i64| match outside {
        Outside::Clamp if filter == Filter::Smooth => Some(pixel.clamp(0, size - 1)),
        Outside::Clamp if is_beyond => Some(cell.clamp(0, size - 1)),
        // The edge is a mirror, so that a cubic comes to it with no slope.
        Outside::Clamp => Some(pixel.abs().min(2 * (size - 1) - pixel)),
        Outside::Repeat => Some(pixel.rem_euclid(size)),
        Outside::Value(_) => (0..size).contains(&pixel).then_some(pixel),
    };
    Taps(pixels.iter().map(found).collect(), t)
}
