//! What octaves fade to at a level of detail: their mean.

use std::collections::HashMap;
use std::mem::{Discriminant, discriminant};

use super::scope::Scope;
use crate::basics::settings::Feature;
use crate::describe::generator_settings::{Placement, SeededGenerator};
use crate::describe::noise::Shape;
use crate::error::Error;
use crate::kernels::dispatch::Proof;
use crate::kernels::generators::any::AnyGenerator;
use crate::kernels::layers::code::Code;
use crate::kernels::layers::position_jobs::Values;

/// Steps of a few cells along each axis. As square roots of primes, they never fall into a pattern.
const STRIDES: [f64; 4] =
    [2.236_067_977_499_79, 2.645_751_311_064_590_7, 3.316_624_790_355_4, 3.605_551_275_463_989];
/// They put a mean within about 1% of the octave's amplitude.
const SAMPLES: u32 = 4096;

/// The means that have been found so far, by what they are of.
#[derive(Default)]
pub struct Means(HashMap<Averaged, f64>);

/// The kind of generator and its settings, the kind of fractal, and the number of dimensions.
type Averaged = (Discriminant<AnyGenerator>, Vec<u32>, Discriminant<Shape>, usize);

impl Means {
    /// The mean of one octave of amplitude 1, whatever its seed. Where that is not plainly 0, it is taken
    /// over fixed samples.
    pub fn of(
        &mut self,
        generator: &SeededGenerator,
        code: &Code,
        shape: Shape,
        dimensions: usize,
    ) -> Result<f64, Error> {
        let is_centred =
            !matches!(generator, SeededGenerator::Cellular { feature, .. } if *feature != Feature::Value);
        if is_centred && matches!(shape, Shape::Fbm | Shape::Eroded { .. }) {
            return Ok(0.0);
        }
        let (generator, kernel) = (generator.unseeded(), Proof::best());
        let (any, octave) =
            (Scope::ROOT.generator(&generator)?, Scope::ROOT.octave(&generator, Placement::default(), 1.0)?);
        let shaped = |index: u32| {
            let position = STRIDES.map(|stride| f64::from(index) * stride);
            let work = Values { octaves: &[octave], sign: None, position: &position[..dimensions] };
            let n = f64::from((code.values)(kernel, &any, &work));
            match (shape, shape.fold()) {
                (Shape::PingPong, _) => 4.0 * (n - n.round_ties_even()).abs() - 1.0,
                (_, Some(sign)) => f64::from(sign) * (2.0 * n.abs() - 1.0),
                (_, None) => n,
            }
        };
        let known = self.0.entry((discriminant(&any), any.settings(), discriminant(&shape), dimensions));
        Ok(*known.or_insert_with(|| (0..SAMPLES).map(shaped).sum::<f64>() / f64::from(SAMPLES)))
    }
}
