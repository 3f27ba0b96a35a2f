//! Descriptions with every word that the library has. Later releases may add more.

pub use crate::description::{
    Combine, Filter, Gullies, Heights, Image, Noise, OfRivers, Paths, Places, Rivers, Scattering, Stamp,
    Stamps,
};
use crate::{NAN, Sample, compose, scope};

/// The value and gradient of `noise` at a position of one to four coordinates.
pub fn sample(noise: &Noise, position: &[f64]) -> Sample {
    let mut position = position.to_vec();
    if position.len() == 1 {
        position.push(0.0);
    }
    let finite = position.iter().all(|x| x.is_finite());
    match compose::evaluate(noise, &position, scope::Scope::ROOT).filter(|_| finite) {
        // Adding zero turns -0 into +0, so that a flat spot has one gradient.
        Some(Sample { value, slope }) => {
            Sample { value, slope: slope.map(|s| if s.is_nan() { NAN } else { s + 0.0 }) }
        }
        None => Sample { value: NAN, slope: [NAN; 4] },
    }
}
