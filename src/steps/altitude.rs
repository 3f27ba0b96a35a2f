//! The height above a sphere.

use std::sync::Arc;

use crate::describe::call::MethodCall;
use crate::describe::extension::{Extension, Site};
use crate::describe::noise::{Definition, Noise};
use crate::error::{Error, require};
use crate::graph::ids::ValueId;
use crate::graph::source::{Effort, EngineSource, Positions, RangeQuery, SourceCall};
use crate::kernels::dispatch::on_vectors;
use crate::kernels::lanes::prelude::*;
use crate::kernels::lanes::scalar::Scalar;
use crate::kernels::operators::known::Range;
use crate::kernels::operators::rule::saturate;
#[cfg(feature = "shader")]
use crate::{graph::source::RecordedCall, kernels::recorder::recording::SlopedValue};

/// # Planets
impl Noise {
    /// The height above a sphere: the distance from the origin in x, y and z, less `radius`, which is from 0 to 1e30.
    /// It is worked out in `f64`, so the ground of a planet as large as Earth is smooth.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let field = Noise::altitude(6_371_000.0).build()?;
    /// assert_eq!(field.at([0.0, 6_371_000.125, 0.0]), 0.125);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn altitude(radius: f64) -> Noise {
        let check = require((0.0..=1e30).contains(&radius), "the radius", radius, "from 0 to 1e30");
        Noise::checked(check, Definition::Extension(Arc::new(Altitude { radius: radius.abs() })))
    }
}

/// The distance from the origin in x, y and z, less a radius. Only the result is rounded to `f32`.
#[derive(Debug, PartialEq)]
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

    fn fill_with<L: Lanes>(&self, lanes: L, SourceCall { scales, positions, mut out, .. }: SourceCall) {
        let Positions::Points(position, _) = positions else { unreachable!("its effort is slight") };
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

/// That along one axis. There is none at the origin.
#[inline(always)]
fn slope<L: Lanes>(lanes: L, scaled: L::D, distance: L::F, scale: f64) -> L::F {
    let zero = lanes.splat(0.0);
    distance.eq(zero).select(zero, saturate(lanes, scaled.narrow()) / distance * lanes.splat(scale as f32))
}

impl EngineSource for Altitude {
    fn fingerprint(&self) -> u64 {
        (self.radius + 0.0).to_bits()
    }

    fn reads(&self, axis: usize) -> bool {
        axis < 3
    }

    fn effort(&self) -> Effort {
        Effort::Slight
    }

    fn fill(&self, fill: SourceCall) {
        on_vectors!(fill.kernel, lanes => self.fill_with(lanes, fill));
    }

    #[cfg(feature = "shader")]
    fn record<'a>(
        &self,
        RecordedCall { lanes, scaled, scales, .. }: RecordedCall<'a>,
    ) -> Vec<SlopedValue<'a>> {
        let [value, distance] = self.value(lanes, [scaled[0], scaled[1], scaled[2]]);
        vec![SlopedValue {
            value,
            slopes: std::array::from_fn(|axis| slope(lanes, scaled[axis], distance, scales[axis])),
        }]
    }

    fn bounds(&self) -> Range {
        Range { low: -self.radius as f32, high: f32::MAX }
    }

    /// Rounding never reverses an order, so the nearest and the farthest place give the extremes.
    fn range(&self, RangeQuery { spans, .. }: RangeQuery) -> Range {
        let nearest = each!(axis in 3 => 0f64.max(spans[axis].low).min(spans[axis].high));
        let places = [nearest, each!(axis in 3 => spans[axis].magnitude())];
        Range::hull(places.map(|place| self.value(Scalar, place.map(|x| Scalar.double(x)))[0]))
    }

    fn steepness(&self, _: usize) -> f64 {
        1.0
    }
}

impl Extension for Altitude {
    fn call(&self) -> MethodCall {
        MethodCall::new("altitude", [self.radius])
    }

    #[cfg(feature = "shader")]
    fn can_be_recorded(&self) -> bool {
        true
    }

    fn lower(self: Arc<Self>, site: &mut dyn Site, _: &[ValueId]) -> Result<ValueId, Error> {
        (0..3).try_for_each(|axis| site.forbid_tile(axis))?;
        site.add_source(self, [1.0, 1.0, 1.0, 0.0])
    }
}
