//! What is asked of a ray, and what it finds.

use crate::error::{Error, require};

/// The most steps along one ray, or down one column.
pub(super) const MOST_STEPS: f64 = (1 << 24) as f64;

/// A ray for [`Field::cast_ray`](crate::Field::cast_ray). It needs the Cargo feature `rays`.
///
/// ```
/// use lanenoise::Ray;
///
/// let bullet = Ray { start: [0.0, 70.0, 0.0], direction: [1.0, -0.1, 0.0], length: 500.0, step: 1.0 };
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ray {
    /// Where it starts.
    pub start: [f64; 3],
    /// The way that it goes. This may have any length but 0.
    pub direction: [f64; 3],
    /// How far it goes: at most 2^24 steps.
    pub length: f64,
    /// The distance between its samples. It may pass through anything that is thinner.
    pub step: f64,
}

/// How a field says what is solid.
///
/// ```
/// use lanenoise::{Noise, Ray, Surface};
///
/// let (field, down) = (Noise::constant(3.0).build()?, [0.0, -1.0, 0.0]);
/// let ray = Ray { start: [0.0, 10.0, 0.0], direction: down, length: 20.0, step: 1.0 };
/// assert_eq!(field.cast_ray(Surface::Heights, ray)?.unwrap().distance, 7.0);
/// assert_eq!(field.cast_ray(Surface::Density, ray)?.unwrap().distance, 0.0);
/// # Ok::<(), lanenoise::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Surface {
    /// A 3D field, which is solid where it is above 0.
    Density,
    /// A height map with y up. A position is solid if its y is below the map's value at its x and z.
    Heights,
}

/// Where a [`Ray`] first meets what is solid.
///
/// ```
/// use lanenoise::{Noise, Ray, Surface};
///
/// let wall = (Noise::coordinate(0) - 2.5).build()?;
/// let ray = Ray { start: [0.0; 3], direction: [9.0, 0.0, 0.0], length: 10.0, step: 1.0 };
/// let hit = wall.cast_ray(Surface::Density, ray)?.unwrap();
/// assert_eq!((hit.distance, hit.position, hit.normal), (2.5, [2.5, 0.0, 0.0], [-1.0, 0.0, 0.0]));
/// # Ok::<(), lanenoise::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hit {
    /// From the ray's start. It is 0 if the start is solid.
    pub distance: f64,
    /// The start, plus that distance along the ray.
    pub position: [f64; 3],
    /// It points into the air, and has a length of 1. It comes from the field's gradient, and where that gives no direction, it points back along the ray.
    pub normal: [f32; 3],
}

impl Ray {
    pub(super) fn check(&self) -> Result<(), Error> {
        let Ray { start, direction, length, step } = *self;
        let are_finite = |numbers: [f64; 3]| numbers.iter().all(|number| number.is_finite());
        require(are_finite(start), "a ray's start", start, "finite")?;
        require(
            are_finite(direction) && direction != [0.0; 3],
            "a ray's direction",
            direction,
            "finite, with a length above 0",
        )?;
        require(step > 0.0 && step.is_finite(), "a ray's step", step, "finite, and above 0")?;
        require(
            length >= 0.0 && length / step <= MOST_STEPS,
            "a ray's length",
            length,
            "from 0 to 2^24 of its steps",
        )
    }

    /// The same ray, whose direction has a length of 1.
    pub(super) fn normalised(self) -> Ray {
        // Dividing by the largest part first keeps the squares within range.
        let largest = self.direction.iter().fold(0.0, |largest, part| part.abs().max(largest));
        let [x, y, z] = self.direction.map(|part| part / largest);
        let length = (x * x + y * y + z * z).sqrt();
        Ray { direction: [x / length, y / length, z / length], ..self }
    }

    /// For a normalised ray.
    #[inline]
    pub(super) fn position(&self, distance: f64) -> [f64; 3] {
        [0, 1, 2].map(|axis| self.start[axis] + self.direction[axis] * distance)
    }
}
