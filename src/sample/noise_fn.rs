//! A field as a function of the `noise` crate.

use super::field::Field;

/// With the feature `noise`, a field can stand wherever that crate takes a function. Each call is [`Field::at`].
///
/// ```
/// use noise::{NoiseFn, ScaleBias};
///
/// let hills = lanenoise::Noise::perlin(1).frequency(0.01).fbm(4).build()?;
/// let metres = ScaleBias::new(&hills).set_scale(100.0);
/// assert_eq!(metres.get([3.0, 4.0]), 100.0 * f64::from(hills.at([3.0, 4.0])));
/// # Ok::<(), lanenoise::Error>(())
/// ```
impl<const D: usize> noise::NoiseFn<f64, D> for Field {
    fn get(&self, point: [f64; D]) -> f64 {
        self.at(point).into()
    }
}
