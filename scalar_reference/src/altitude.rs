//! The height above a sphere.

use std::array::from_fn;

use crate::Sample;
use crate::scope::Scope;
use crate::shaping::saturate;

/// The distance from the origin in x, y and z, less the radius.
pub fn altitude(radius: f64, position: &[f64], scope: Scope) -> Option<Sample> {
    let scaled: [f64; 4] =
        from_fn(|i| if i < position.len().min(3) { position[i] * scope.scale[i] } else { 0.0 });
    let [x, y, z, _] = Some(scaled).filter(|all| all.iter().all(|x| x.is_finite()))?;
    let distance = (x * x + y * y + z * z).sqrt();
    let slope = from_fn(|i| match saturate(distance as f32) {
        0.0 => 0.0,
        distance => saturate(scaled[i] as f32) / distance * scope.scale[i] as f32,
    });
    Some(Sample { value: saturate((distance - radius) as f32), slope })
}
