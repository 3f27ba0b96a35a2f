//! Equirectangular maps of a sphere about the origin, whose poles lie on the z axis.
//!
//! Longitude runs from -180° at the map's left edge to 180° at its right, with x at 0° and y at 90°.
//! Latitude runs from 90° at the top to -90°. Each sample is at its pixel's centre.

use std::f64::consts::FRAC_PI_2;

use anyhow::{Result, ensure};
use lanenoise::{Error, Fields};

use super::planes::Planes;

/// The points that are filled at once.
const BATCH: usize = 2048;

#[derive(Clone, Copy)]
pub struct Globe {
    pub radius: f64,
    /// The columns of a whole turn, and the rows from pole to pole.
    size: [usize; 2],
}

#[derive(Clone, Copy)]
pub struct Angle {
    pub sine: f64,
    pub cosine: f64,
}

impl Angle {
    /// By Taylor's series about the nearest quarter turn. The platform's sine would give other bits elsewhere.
    fn of_quarter_turns(quarters: f64) -> Angle {
        let whole = quarters.round_ties_even();
        let radians = (quarters - whole) * FRAC_PI_2;
        let series = |first: f64| {
            let orders = (0..9).rev().map(|term| first + f64::from(2 * term));
            orders.fold(1.0, |rest, order| 1.0 - rest * radians * radians / (order * (order + 1.0)))
        };
        let turned = |Angle { sine, cosine }, _| Angle { sine: cosine, cosine: -sine };
        (0..(whole as i64).rem_euclid(4))
            .fold(Angle { sine: radians * series(2.0), cosine: series(1.0) }, turned)
    }
}

impl Globe {
    pub fn new(radius: f64, size: &[usize]) -> Result<Globe> {
        ensure!(radius > 0.0, "--sphere is {radius}, but a radius must be above 0");
        ensure!(size.len() == 2, "--sphere needs a size of two axes, such as 2048x1024");
        Ok(Globe { radius, size: [size[0], size[1]] })
    }

    pub fn latitude(&self, row: usize) -> Angle {
        Angle::of_quarter_turns(1.0 - (2.0 * row as f64 + 1.0) / self.size[1] as f64)
    }

    /// A column past the last has the bits of the first.
    pub fn longitudes(&self, first: usize, count: usize) -> Vec<Angle> {
        let quarters =
            |column: usize| (4.0 * (column % self.size[0]) as f64 + 2.0) / self.size[0] as f64 - 2.0;
        (first..first + count).map(|column| Angle::of_quarter_turns(quarters(column))).collect()
    }

    /// The x, y and z of some places in one row.
    pub fn points(&self, latitude: Angle, longitudes: &[Angle]) -> [Vec<f64>; 3] {
        let (around, up) = (self.radius * latitude.cosine, self.radius * latitude.sine);
        let list = |coordinate: &dyn Fn(&Angle) -> f64| longitudes.iter().map(coordinate).collect();
        [
            list(&|longitude| around * longitude.cosine),
            list(&|longitude| around * longitude.sine),
            list(&|_| up),
        ]
    }

    /// Fills a rectangle of the map. If the planes have slopes, the first two become those eastwards and southwards.
    pub fn fill(
        &self,
        fields: &Fields,
        [left, top]: [usize; 2],
        [width, height]: [usize; 2],
        planes: &mut Planes,
    ) -> Result<(), Error> {
        let (longitudes, has_slopes) = (self.longitudes(left, width), planes.has_slopes());
        for (row, latitude) in (0..height).map(|row| (row, self.latitude(top + row))) {
            for (batch, longitudes) in longitudes.chunks(BATCH).enumerate() {
                let points = self.points(latitude, longitudes);
                let (points, first) = (points.each_ref().map(Vec::as_slice), row * width + batch * BATCH);
                let (mut values, mut gradients) = planes.part(first..first + longitudes.len());
                if !has_slopes {
                    fields.fill_points(points, &mut values)?;
                    continue;
                }
                fields.fill_points_with_gradient(points, &mut values, &mut gradients)?;
                for gradient in &mut gradients {
                    for (index, &Angle { sine, cosine }) in longitudes.iter().enumerate() {
                        let [dx, dy, dz] = gradient.each_ref().map(|slopes| f64::from(slopes[index]));
                        gradient[0][index] = (dy * cosine - dx * sine) as f32;
                        gradient[1][index] =
                            ((dx * cosine + dy * sine) * latitude.sine - dz * latitude.cosine) as f32;
                    }
                }
            }
        }
        Ok(())
    }
}
