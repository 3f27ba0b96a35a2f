//! Where a ray hits a density or a height map.

use crate::Sample;

/// What is cast.
#[derive(Clone, Copy, Debug)]
pub struct Ray {
    /// Where it starts.
    pub start: [f64; 3],
    /// Of any length but 0.
    pub direction: [f64; 3],
    /// How far it goes.
    pub length: f64,
    /// The distance between its samples.
    pub step: f64,
    /// Whether the field is a height map over x and z. Otherwise it is a density in x, y and z.
    pub is_on_heights: bool,
}

/// What it finds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    /// From the start.
    pub distance: f64,
    /// On the ray.
    pub position: [f64; 3],
    /// Out of the solid.
    pub normal: [f32; 3],
}

fn length([x, y, z]: [f64; 3]) -> f64 {
    (x * x + y * y + z * z).sqrt()
}

/// `field` gives the value and the gradient at a position.
pub fn cast_ray(field: &dyn Fn(&[f64]) -> Sample, ray: Ray) -> Option<Hit> {
    let largest = ray.direction.iter().fold(0.0, |largest, part| part.abs().max(largest));
    let scaled = ray.direction.map(|part| part / largest);
    let direction = scaled.map(|part| part / length(scaled));
    let position = |distance: f64| [0, 1, 2].map(|axis| ray.start[axis] + direction[axis] * distance);
    let sample = |[x, y, z]: [f64; 3]| if ray.is_on_heights { field(&[x, z]) } else { field(&[x, y, z]) };
    // Solid is above 0.
    let depth = |distance: f64| {
        let value = f64::from(sample(position(distance)).value);
        if ray.is_on_heights { value - position(distance)[1] } else { value }
    };

    let last = (ray.length / ray.step).ceil() as u32;
    let first_solid = (0..=last).find(|&sample| depth(f64::from(sample) * ray.step) > 0.0)?;
    let mut distance = 0.0;
    if first_solid > 0 {
        let (mut air, mut solid) = (f64::from(first_solid - 1) * ray.step, f64::from(first_solid) * ray.step);
        for _ in 0..4 {
            let middle = (air + solid) / 2.0;
            if depth(middle) > 0.0 { solid = middle } else { air = middle }
        }
        let share = depth(air) / (depth(air) - depth(solid));
        distance = if share.is_nan() { solid } else { air + (solid - air) * share };
    }

    let against = sample(position(distance)).slope.map(|slope| 0.0 - f64::from(slope));
    let outwards =
        if ray.is_on_heights { [against[0], 1.0, against[1]] } else { [against[0], against[1], against[2]] };
    let normal = match length(outwards).is_normal() {
        true => outwards.map(|part| (part * (1.0 / length(outwards))) as f32),
        false => direction.map(|part| (0.0 - part) as f32),
    };
    (distance <= ray.length).then_some(Hit { distance, position: position(distance), normal })
}
