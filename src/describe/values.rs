//! The functions of values that need methods of their own, for their settings.
//! `vocabulary/functions.rs` makes the methods of the others.

use super::call::MethodCall;
use super::function::{Function, Input, Terms};
use super::noise::{Noise, Step};
use crate::basics::limits::MAX_CURVE_POINTS;
use crate::error::{Error, require};
use crate::kernels::operators::arithmetic::{Abs, Affine};
use crate::kernels::operators::choices::Clamp;
use crate::kernels::operators::curve::Curve;
use crate::kernels::operators::length::Length;
use crate::kernels::operators::terrace::Terrace;

/// # Values
impl Noise {
    /// The magnitude.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// assert_eq!(Noise::coordinate(0).abs().build()?.at([-3.0]), 3.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn abs(self) -> Noise {
        self.apply(Function::new("abs", Abs), [])
    }

    /// Limits the value to `low..=high`.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// assert_eq!(Noise::coordinate(0).clamp(0.0, 1.0).build()?.at([3.0]), 1.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn clamp(self, low: f32, high: f32) -> Noise {
        let valid = low.is_finite() && high.is_finite() && low <= high;
        let check = require(valid, "clamp", [low, high], "two finite numbers, the lower first");
        self.apply_if(
            "clamp",
            check,
            || Function::new("clamp", Clamp { low, high }).with_settings(&[low, high]),
            [],
        )
    }

    /// Maps the range `from` linearly onto `to`. Values outside `from` land outside `to`.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let metres = Noise::perlin(1).frequency(0.01).remap([-1.0, 1.0], [0.0, 800.0]).build()?;
    /// assert_eq!(metres.bounds(2)?, (0.0, 800.0));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn remap(self, from: [f32; 2], to: [f32; 2]) -> Noise {
        let width = |[start, end]: [f32; 2]| f64::from(end) - f64::from(start);
        let affine = Affine { from: from[0], rate: (width(to) / width(from)) as f32, to: to[0] };
        let valid = from.iter().chain(&to).all(|x| x.is_finite()) && affine.rate.is_finite();
        let check = require(valid, "remap", [from, to], "two finite ranges, the first of them not empty");
        self.apply_if(
            "remap",
            check,
            || Function::new("remap", affine).with_settings([from, to].as_flattened()),
            [],
        )
    }

    /// Maps the value through a smooth curve with 2 to 256 `[input, output]` control points, in
    /// rising order of input. The curve never overshoots, and is level at and beyond its ends.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let coast = Noise::perlin(1).curve([[-1.0, -0.6], [0.0, 0.0], [0.3, 0.05], [1.0, 0.9]]);
    /// assert_eq!(coast.build()?.bounds(2)?, (-0.6, 0.9));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn curve(self, points: impl IntoIterator<Item = [f32; 2]>) -> Noise {
        let points: Vec<[f32; 2]> = points.into_iter().take(MAX_CURVE_POINTS + 1).collect();
        let check = check_knots(&points, ["a stretch of the curve", "the number of curve points"], |_| true);
        self.apply_if("curve", check, || curve(&points), [])
    }

    /// Flattens the value into terraces at every multiple of `height`.
    ///
    /// `ramp` is the share of each step that is a smooth slope: 0 gives cliffs, and 1 no flat part.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let cliffs = Noise::coordinate(0).terrace(8.0, 0.0).build()?;
    /// assert_eq!(cliffs.at([17.0]), 16.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn terrace(self, height: f32, ramp: f32) -> Noise {
        let check =
            require(height.is_normal() && height > 0.0, "a terrace's height", height, "finite and above 0")
                .and(require((0.0..=1.0).contains(&ramp), "a terrace's ramp", ramp, "from 0 to 1"));
        let ramp = ramp.abs();
        self.apply_if(
            "terrace",
            check,
            || Function::new("terrace", Terrace::new(height, ramp)).with_settings(&[height, ramp]),
            [],
        )
    }

    /// The length of the vector that has these 2 to 4 components.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let from_origin = Noise::length([0, 1].map(Noise::coordinate)).build()?;
    /// assert_eq!(from_origin.at([3.0, 4.0]), 5.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn length(components: impl IntoIterator<Item = impl Into<Noise>>) -> Noise {
        let mut components = components.into_iter().map(Into::into);
        let first = components.next();
        let others: Vec<Noise> = components.take(100).collect();
        let count = first.iter().len() + others.len();
        let check =
            require((2..=4).contains(&count), "the number of a length's components", count, "from 2 to 4");
        first.unwrap_or(Noise::constant(0.0)).then(check, Step::Apply(length(count), others))
    }

    /// A function whose first operand is this noise.
    pub(crate) fn apply(self, function: Function, others: impl IntoIterator<Item = Noise>) -> Noise {
        self.then(Ok(()), Step::Apply(function, others.into_iter().collect()))
    }

    /// The same for a function that is made only if its settings have passed their check.
    pub(super) fn apply_if(
        self,
        method: &'static str,
        check: Result<(), Error>,
        function: impl FnOnce() -> Function,
        others: impl IntoIterator<Item = Noise>,
    ) -> Noise {
        match check {
            Ok(()) => self.apply(function(), others),
            Err(error) => self.failing(MethodCall::bare(method), error),
        }
    }
}

/// Apart from its generic method, for the reason that [`function!`](super::function::function) gives.
#[inline(never)]
fn curve(points: &[[f32; 2]]) -> Function {
    Function::new("curve", Curve::new(points)).with_settings(points.as_flattened())
}

/// Likewise, for so many components.
#[inline(never)]
fn length(count: usize) -> Function {
    match count {
        2 => Function::new("length", Length::<2>),
        3 => Function::new("length", Length::<3>),
        _ => {
            let mut terms = Terms::default();
            let of_three = terms.apply(Length::<3>, &[0, 1, 2].map(Input::Operand));
            terms.apply(Length::<2>, &[of_three, Input::Operand(3)]);
            // It has two terms, and stored recipes may rely on its counting as one.
            Function { cost: 1, ..terms.finish("length") }
        }
    }
}

/// Checks the points of a curve or a spline. `names` are those of two neighbours and of the points' number.
pub(super) fn check_knots(
    knots: &[[f32; 2]],
    names: [&'static str; 2],
    is_modest: fn(&[[f32; 2]]) -> bool,
) -> Result<(), Error> {
    // Within these limits no coefficient overflows.
    let is_sound = |pair: &&[[f32; 2]]| {
        pair.as_flattened().iter().all(|x| x.abs() <= 1e30)
            && pair[1][0] - pair[0][0] >= 1e-30
            && is_modest(pair)
    };
    match knots.windows(2).find(|pair| !is_sound(pair)) {
        Some(pair) => require(false, names[0], pair, "in rising order of input, and within ±1e30"),
        None => {
            require((2..=MAX_CURVE_POINTS).contains(&knots.len()), names[1], knots.len(), "from 2 to 256")
        }
    }
}
