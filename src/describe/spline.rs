//! A smooth curve whose values are noises.

use std::ops::Range;

use super::function::{Function, Input, SettingsLayout, Terms};
use super::noise::Noise;
use super::values::check_knots;
use crate::basics::limits::MAX_CURVE_POINTS;
use crate::kernels::operators::arithmetic::Add;
use crate::kernels::operators::curve::Curve;
use crate::kernels::operators::mixing::Crossfade;

/// # Choosing
impl Noise {
    /// A smooth curve over `by` whose values are noises. Each of its 2 to 256 points is an input, the value there, and
    /// the curve's slope there, in rising order of input. It is level beyond its ends, and only the values that
    /// matter at a place are computed.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let shore = Noise::perlin(1).frequency(1.0 / 900.0).fbm(4);
    /// let hills = Noise::simplex(2).frequency(1.0 / 90.0) * 20.0 + 30.0;
    /// let height = Noise::spline(shore, [(-0.2, Noise::constant(-40.0), 0.0), (0.3, hills, 0.0)]);
    /// assert_eq!(height.build()?.bounds(2)?, (-40.0, 50.0));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn spline(
        by: impl Into<Noise>,
        points: impl IntoIterator<Item = (f32, impl Into<Noise>, f32)>,
    ) -> Noise {
        let points = points.into_iter().take(MAX_CURVE_POINTS + 1);
        let (knots, values): (Vec<[f32; 2]>, Vec<Noise>) =
            points.map(|(input, value, slope)| ([input, slope], value.into())).unzip();
        let rises =
            |pair: &[[f32; 2]]| pair.iter().all(|knot| (knot[1] * (pair[1][0] - pair[0][0])).abs() <= 1e30);
        let names =
            ["a stretch of the spline, as two inputs with their slopes,", "the number of spline points"];
        let check = check_knots(&knots, names, rises);
        by.into().apply_if("spline", check, || function(&knots), values)
    }
}

/// Each knot is an input and a slope. The operands are `by`, and then each knot's value.
/// It is never inlined into its generic method, for the reason that [`function!`](super::function::function) gives.
#[inline(never)]
fn function(knots: &[[f32; 2]]) -> Function {
    let mut terms = Terms::default();
    let level = crossfades(&mut terms, knots, 0..knots.len());
    if knots.iter().any(|knot| knot[1] != 0.0) {
        let bends = terms.apply(Curve::of_slopes(knots), &[Input::Operand(0)]);
        terms.apply(Add, &[level, bends]);
    }
    Function { layout: SettingsLayout::Knots, ..terms.finish("spline").with_settings(knots.as_flattened()) }
}

/// The spline through some of the knots, with slopes of 0. It is a balanced tree, so that a block visits few nodes.
fn crossfades(terms: &mut Terms, knots: &[[f32; 2]], some: Range<usize>) -> Input {
    if some.len() == 1 {
        return Input::Operand(1 + some.start);
    }
    let middle = some.start + some.len() / 2;
    let [before, after] = [some.start..middle, middle..some.end].map(|half| crossfades(terms, knots, half));
    let ramp = Curve::new(&[[knots[middle - 1][0], 0.0], [knots[middle][0], 1.0]]);
    let ramp = terms.apply(ramp, &[Input::Operand(0)]);
    terms.apply(Crossfade, &[before, after, ramp])
}
