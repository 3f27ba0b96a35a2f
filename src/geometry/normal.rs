//! Normals from slopes.

/// The way out of a density with this gradient. There is none if that is 0 or not finite.
pub fn of_density(gradient: [f32; 3]) -> Option<[f32; 3]> {
    unit(gradient.map(|slope| 0.0 - f64::from(slope)))
}

/// The way out of a height map with these slopes along x and z. There is none if they are not finite.
pub fn of_heights([dx, dz]: [f64; 2]) -> Option<[f32; 3]> {
    unit([0.0 - dx, 1.0, 0.0 - dz])
}

fn unit([x, y, z]: [f64; 3]) -> Option<[f32; 3]> {
    let length = (x * x + y * y + z * z).sqrt();
    let scale = 1.0 / length;
    length.is_normal().then(|| [x, y, z].map(|part| (part * scale) as f32))
}
