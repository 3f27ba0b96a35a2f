//! The height above a sphere.

use super::source::Positional;
use crate::kernel::{Proof, on_vectors};
use crate::lanes::prelude::*;
use crate::lanes::scalar::Scalar;
use crate::lattice::coordinates::Coordinates;
use crate::layers::at_position::Sloped;
use crate::layers::range::Span;
use crate::operators::known::Range;
use crate::operators::operator::Identity;
use crate::operators::rule::saturate;
use crate::planes::Planes;

/// The distance from the origin in x, y and z, less a radius. Only the result is rounded to `f32`.
#[derive(Debug)]
pub struct Altitude {
    pub radius: f64,
}

impl Altitude {
    /// The value at a scaled position, and the distance.
    #[inline(always)]
    fn value<L: Lanes>(&self, lanes: L, [x, y, z]: [L::D; 3]) -> [L::F; 2] {
        let distance = (x * x + y * y + z * z).sqrt();
        [saturate(lanes, (distance - lanes.double(self.radius)).narrow()), saturate(lanes, distance.narrow())]
    }
}

/// That along one axis. There is none at the origin.
#[inline(always)]
fn slope<L: Lanes>(lanes: L, scaled: L::D, distance: L::F, scale: f64) -> L::F {
    let zero = lanes.splat(0.0);
    distance.eq(zero).select(zero, saturate(lanes, scaled.narrow()) / distance * lanes.splat(scale as f32))
}

impl Positional for Altitude {
    fn identity(&self) -> Identity {
        Identity::of::<Altitude>(bytemuck::cast::<f64, [u32; 2]>(self.radius).into())
    }

    fn axes(&self) -> usize {
        3
    }

    fn fill(&self, kernel: Proof, scales: &[f64; 4], position: &[Coordinates; 4], out: &mut Planes) {
        on_vectors!(kernel, lanes => self.fill_with(lanes, scales, position, out));
    }

    fn at(&self, scales: &[f64; 4], position: [f64; 4]) -> Sloped {
        let scaled = each!(axis in 4 => Scalar.double(position[axis] * scales[axis]));
        let [value, distance] = self.value(Scalar, each!(axis in 3 => scaled[axis]));
        Sloped { value, slopes: each!(axis in 4 => slope(Scalar, scaled[axis], distance, scales[axis])) }
    }

    fn bounds(&self) -> Range {
        Range { low: -self.radius as f32, high: f32::MAX }
    }

    /// Rounding never reverses an order, so the nearest and the farthest place give the extremes.
    fn range(&self, spans: [Span; 4]) -> Range {
        let nearest = each!(axis in 3 => 0f64.max(spans[axis].low).min(spans[axis].high));
        let places = [nearest, each!(axis in 3 => spans[axis].magnitude())];
        Range::hull(places.map(|place| self.value(Scalar, place.map(|x| Scalar.double(x)))[0]))
    }

    fn steepness(&self) -> f64 {
        1.0
    }
}

impl Altitude {
    fn fill_with<L: Lanes>(
        &self,
        lanes: L,
        scales: &[f64; 4],
        position: &[Coordinates; 4],
        out: &mut Planes,
    ) {
        vectorized!(lanes, {
            for index in 0..out.len() / L::N {
                let scaled =
                    each!(axis in 4 => position[axis].load(lanes, index) * lanes.double(scales[axis]));
                let [value, distance] = self.value(lanes, each!(axis in 3 => scaled[axis]));
                store_to::<L>(&mut out.slices[0][index * L::N..], value);
                for (axis, out) in out.slopes().iter_mut().enumerate() {
                    store_to::<L>(
                        &mut out[index * L::N..],
                        slope(lanes, scaled[axis], distance, scales[axis]),
                    );
                }
            }
        })
    }
}
