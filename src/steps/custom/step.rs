//! A user's source in a description, and how it joins a graph.

use std::array::from_fn;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use super::defaults::{Differences, finite};
use super::guarded::{COST, Guarded};
use super::source::Source;
use crate::describe::call::MethodCall;
use crate::describe::extension::{Extension, Site};
use crate::describe::noise::{Definition, Noise};
use crate::error::{Error, require};
use crate::graph::ids::ValueId;
use crate::graph::source::EngineSource;

/// The largest size of a source's features.
const LARGEST: f64 = 1e15;

/// # Your own code
///
/// These are layers like any other: they can be scaled, warped, masked and given gullies, and are skipped where a mask
/// hides them. [`Source`] has the rules for your code. They have no seed and no octaves, so `reseed` and `finest` leave
/// them alone, and `build` refuses to `tile` them.
impl Noise {
    /// A source of your own. Clones of the result share their work, as clones of any layer do.
    ///
    /// ```
    /// use lanenoise::{Noise, Source};
    ///
    /// struct Stripes;
    ///
    /// impl Source for Stripes {
    ///     fn bounds(&self) -> (f32, f32) {
    ///         (0.0, 1.0)
    ///     }
    ///
    ///     fn fill(&self, positions: &[&[f64]], out: &mut [f32]) {
    ///         out.iter_mut().zip(positions[0]).for_each(|(out, x)| *out = x.rem_euclid(1.0) as f32);
    ///     }
    /// }
    ///
    /// let strata = Noise::custom(Stripes).frequency(0.125).warp(Noise::perlin(1).frequency(0.02), 6.0);
    /// assert_eq!(strata.build()?.bounds(2)?, (0.0, 1.0));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn custom(source: impl Source) -> Noise {
        Custom::noise(Box::new(source))
    }

    /// The short form of [`custom`](Noise::custom), for a function of the position whose values lie from `low` to `high`.
    /// The position has as many coordinates as the caller's, but at least two.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let cone = Noise::from_fn(0.0, 50.0, |at| (50.0 - (at[0] * at[0] + at[1] * at[1]).sqrt()) as f32);
    /// let field = cone.build()?;
    /// assert_eq!([field.at([3.0, 4.0]), field.at([300.0, 400.0])], [45.0, 0.0]);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn from_fn(low: f32, high: f32, function: impl Fn(&[f64]) -> f32 + Send + Sync + 'static) -> Noise {
        Noise::custom(OfPosition { bounds: (low, high), function })
    }

    /// A function of your own, applied to this noise's value. Its results lie from `low` to `high`.
    ///
    /// For a gradient it is also called to either side of the value, by 1/1024 or by about that share of a value above 1.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let levels = [0.0, 1.0, 5.0, 20.0];
    /// let mesas = Noise::coordinate(0).clamp(0.0, 3.0).map(0.0, 20.0, move |value| levels[value as usize]);
    /// assert_eq!(mesas.build()?.at([2.5]), 5.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn map(self, low: f32, high: f32, function: impl Fn(f32) -> f32 + Send + Sync + 'static) -> Noise {
        // That is a source of one dimension, at the position that this noise gives.
        Noise::custom(OfValue { bounds: (low, high), function }).position([self])
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Custom {
    /// Its `dimensions` are not known yet.
    guarded: Guarded,
    /// Unless it takes the caller's.
    dimensions: Option<usize>,
    feature_size: f64,
    /// Under which a recipe was given it.
    pub name: Option<String>,
}

impl Custom {
    /// The source is asked about itself only here, so its answers cannot change.
    fn noise(source: Box<dyn Source>) -> Noise {
        let ((low, high), dimensions, feature_size) =
            (source.bounds(), source.dimensions(), source.feature_size());
        let has_bounds = low <= high && low < f32::INFINITY && high > f32::NEG_INFINITY;
        let count = dimensions.unwrap_or(4);
        let check = require(has_bounds, "a source's range", [low, high], "two numbers, the lower first")
            .and(require((1..=4).contains(&count), "a source's number of dimensions", count, "from 1 to 4"))
            .and(require(
                (1e-15..=LARGEST).contains(&feature_size),
                "a source's feature size",
                feature_size,
                "from 1e-15 to 1e15",
            ));
        let guarded =
            Guarded { code: Arc::new(AssertUnwindSafe(source)), bounds: finite((low, high)), dimensions: 0 };
        Noise::checked(
            check,
            Definition::Extension(Arc::new(Custom { guarded, dimensions, feature_size, name: None })),
        )
    }

    /// The one that a noise is, if it is nothing else.
    #[cfg(feature = "recipes")]
    pub fn of(noise: &Noise) -> Option<&Custom> {
        if let Definition::Extension(source) = &*noise.node { source.downcast() } else { None }
    }

    #[cfg(feature = "recipes")]
    pub fn named(&self, name: &str) -> Noise {
        Noise::new(Definition::Extension(Arc::new(Custom { name: Some(name.into()), ..self.clone() })))
    }
}

impl Extension for Custom {
    fn call(&self) -> MethodCall {
        MethodCall::bare("custom")
    }

    fn other_settings(&self) -> Vec<f64> {
        vec![self.guarded.fingerprint() as f64]
    }

    fn cost(&self, _: u64) -> u64 {
        COST as u64
    }

    fn frequencies(&self, _: [f32; 4]) -> [f32; 4] {
        [(1.0 / self.feature_size) as f32; 4]
    }

    fn lower(self: Arc<Self>, site: &mut dyn Site, _: &[ValueId]) -> Result<ValueId, Error> {
        let dimensions = self.dimensions.unwrap_or_else(|| site.dimensions());
        (0..dimensions).try_for_each(|axis| site.forbid_tile(axis))?;
        let source = Guarded { dimensions, ..self.guarded.clone() };
        site.add_source(Arc::new(source), from_fn(|axis| f64::from(axis < dimensions)))
    }
}

struct OfPosition<F> {
    bounds: (f32, f32),
    function: F,
}

impl<F: Fn(&[f64]) -> f32 + Send + Sync + 'static> Source for OfPosition<F> {
    fn bounds(&self) -> (f32, f32) {
        self.bounds
    }

    fn fill(&self, positions: &[&[f64]], out: &mut [f32]) {
        // With a loop for each length, the function can be inlined and its indices need no checks.
        let samples = out.iter_mut().enumerate();
        match *positions {
            [x, y] => samples.for_each(|(i, out)| *out = (self.function)(&[x[i], y[i]])),
            [x, y, z] => samples.for_each(|(i, out)| *out = (self.function)(&[x[i], y[i], z[i]])),
            [x, y, z, w] => samples.for_each(|(i, out)| *out = (self.function)(&[x[i], y[i], z[i], w[i]])),
            _ => unreachable!("a position has 2 to 4 coordinates"),
        }
    }
}

struct OfValue<F> {
    bounds: (f32, f32),
    function: F,
}

impl<F: Fn(f32) -> f32 + Send + Sync + 'static> Source for OfValue<F> {
    fn bounds(&self) -> (f32, f32) {
        self.bounds
    }

    fn fill(&self, positions: &[&[f64]], out: &mut [f32]) {
        out.iter_mut().zip(positions[0]).for_each(|(out, &value)| *out = (self.function)(value as f32));
    }

    fn dimensions(&self) -> Option<usize> {
        Some(1)
    }

    /// It adds no features to those of its input.
    fn feature_size(&self) -> f64 {
        LARGEST
    }

    fn fill_with_gradient(&self, positions: &[&[f64]], out: &mut [f32], gradient: &mut [&mut [f32]]) {
        Differences::for_values(self.bounds).fill(
            &|values, out| self.fill(values, out),
            positions,
            out,
            gradient,
        );
    }
}
