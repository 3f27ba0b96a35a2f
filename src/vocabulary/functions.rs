//! The table's middle part: the functions whose parameters are all operands.

#[cfg(feature = "recipes")]
use super::{
    parameter::{Kind, Parameter},
    word::{Key, Methods, Word},
};
use crate::describe::function::function;
use crate::describe::noise::Noise;
use crate::kernels::operators::comparison::{self, Compare};
use crate::kernels::operators::{
    angles, choices, exponentials, mixing, powers, remainder, rounding, smooth, smoothstep, waves,
};

/// Makes each entry a method of [`Noise`] and a word.
///
/// An entry is a function as a formula has it, with `_` for the method's `self`, an example's operands and result, and
/// then its rule. Its comment is its documentation in every language. After it may come a list that spells it as a recipe's source, its sign in a
/// formula, and the names by which a formula calls it if those are not its own.
macro_rules! functions {
    ($(
        $(#[doc = $doc:literal])+
        $name:ident($($before:ident,)* _ $(, $after:ident)*) [$value:literal $(, $argument:literal)* => $result:literal] = $rule:expr $(, as $list:literal)? $(, sign $sign:literal)? $(, called $called:expr)?;
    )*) => {
        /// # Functions
        ///
        /// None gives a NaN or an infinity, and each has the same bits on every platform. Where one has no
        /// derivative, its slope is 0.
        ///
        /// ```
        /// use lanenoise::Noise;
        ///
        /// let [x, y] = [0, 1].map(Noise::coordinate);
        /// let hills = Noise::perlin(1).frequency(1.0 / 150.0).fbm(5);
        /// let island = 1.0 - Noise::length([x - 400.0, y - 300.0]) / 500.0 + 0.3 * hills;
        /// assert!(island.sqrt().build()?.at([400.0, 300.0]) >= 0.8);
        /// # Ok::<(), lanenoise::Error>(())
        /// ```
        impl Noise {$(
            $(#[doc = $doc])+
            ///
            /// ```
            #[doc = concat!(" let field = lanenoise::Noise::coordinate(0).", stringify!($name), stringify!(($($argument),*)), ".build()?;")]
            #[doc = concat!(" assert_eq!(field.at([", stringify!($value), "]), ", stringify!($result), ");")]
            /// # Ok::<(), lanenoise::Error>(())
            /// ```
            pub fn $name(self $(, $before: impl Into<Noise>)* $(, $after: impl Into<Noise>)*) -> Noise {
                let [first, others @ ..] = [$($before.into(),)* self $(, $after.into())*];
                first.apply(function!(stringify!($name), $rule), others)
            }
        )*}

        #[cfg(feature = "recipes")]
        pub const WORDS: &[Word] = &[$(
            Word::step(
                stringify!($name),
                concat!($($doc),+),
                &[$(operand(stringify!($before)),)* $(operand(stringify!($after)),)*],
                |noise, _given| {
                    $(let $before = _given.noise();)*
                    $(let $after = _given.noise();)*
                    noise.$name($($before,)* $($after,)*)
                },
            )
            .called(&[stringify!($name)])
            .input_at(<[&str]>::len(&[$(stringify!($before)),*]))
            $(.sign($sign))?
            $(.called(&$called))?
            $(.key(Key::Operands, $list))?,
        )*];
    };
}

functions! {
    /// The smaller of two values.
    min(_, other) [3.0, 1.0 => 1.0] = choices::Min, as r#"["hills", 0.2]"#;

    /// The larger of two values.
    max(_, other) [3.0, 1.0 => 3.0] = choices::Max, as r#"["hills", 0]"#;

    /// The first value where the third, `by`, is 0 or less. The second where it is 1 or more, and a mix in between.
    blend(_, other, by) [2.0, 6.0, 0.25 => 3.0] = choices::Blend, as r#"["hills", 0.5, "x / 100"]"#;

    /// The first value where the third, `by`, is 0, and the second where it is 1. It is `blend` in between, and goes on
    /// along the same line beyond.
    lerp(_, other, by) [2.0, 6.0, 1.5 => 8.0] = mixing::Lerp, called ["lerp", "mix"];

    /// `yes` where the value is not 0, and `no` where it is. Only the one that shows is computed.
    choose(_, yes, no) [0.0, 5.0, 7.0 => 7.0] = comparison::Choose { counts_third: true }, called ["if"];

    /// 1 where the value is less than the other, and 0 elsewhere.
    less_than(_, other) [2.0, 2.0 => 0.0] = Compare::LESS_THAN, sign "<", called [];

    /// 1 where the value is less than the other or equal to it, and 0 elsewhere.
    at_most(_, other) [2.0, 2.0 => 1.0] = Compare::AT_MOST, sign "<=", called [];

    /// 1 where the value is greater than the other, and 0 elsewhere.
    greater_than(_, other) [3.0, 2.0 => 1.0] = Compare::GREATER_THAN, sign ">", called [];

    /// 1 where the value is greater than the other or equal to it, and 0 elsewhere.
    at_least(_, other) [1.0, 2.0 => 0.0] = Compare::AT_LEAST, sign ">=", called [];

    /// -1 for a negative value, 1 for a positive one, and 0 for 0.
    sign(_) [-3.0 => -1.0] = comparison::Sign;

    /// What is left of the value after whole multiples of `divisor`. It has the divisor's sign, is exact for whole
    /// numbers, and is 0 for a divisor of 0.
    modulo(_, divisor) [-1.0, 4.0 => 3.0] = remainder::Modulo, sign "%", called ["mod"];

    /// The square root, and 0 for a negative value.
    sqrt(_) [9.0 => 3.0] = powers::Sqrt;

    /// The value to a power. A negative value has only whole powers, and the others give 0. Any value to the
    /// power 0 is 1, and 0 to a negative power is the largest 32-bit float.
    pow(_, power) [2.0, 5.0 => 32.0] = powers::Pow;

    /// e to the power of the value.
    exp(_) [0.0 => 1.0] = exponentials::Exp;

    /// The natural logarithm. That of 0 or less is the lowest 32-bit float.
    log(_) [1.0 => 0.0] = exponentials::Log;

    /// The greatest whole number that is not above the value.
    floor(_) [-1.5 => -2.0] = rounding::Whole::Floor;

    /// The least whole number that is not below the value.
    ceil(_) [-1.5 => -1.0] = rounding::Whole::Ceiling;

    /// The nearest whole number. A half goes away from 0.
    round(_) [2.5 => 3.0] = rounding::Whole::Nearest;

    /// The value less its floor: at least 0, and below 1.
    fract(_) [-0.25 => 0.75] = rounding::Fract;

    /// The sine of the value in radians, within 2 units in the last place however large that is.
    sin(_) [0.0 => 0.0] = waves::Sine { quarters: 0 };

    /// The cosine of the value in radians, as exact as `sin`.
    cos(_) [0.0 => 1.0] = waves::Sine { quarters: 1 };

    /// The tangent of the value in radians.
    tan(_) [0.0 => 0.0] = waves::Tangent;

    /// The angle from the x axis to the direction whose y is the value, in radians from -π to π. It is 0 at the origin.
    atan2(_, x) [0.0, 5.0 => 0.0] = angles::Atan2;

    /// 1 where the value is at least `edge`, and 0 elsewhere.
    step(edge, _) [3.0, 2.0 => 1.0] = Compare::AT_MOST;

    /// 0 where the value is at `low` or before, 1 at `high` or beyond, and a smooth curve in between. If `low`
    /// is the greater it falls, and if the two are equal it is `step`.
    smoothstep(low, high, _) [15.0, 10.0, 20.0 => 0.5] = smoothstep::Smoothstep;

    /// The smaller of two values, with the crease between them rounded off. Where they are within `width` of
    /// each other it is lower than both, by at most a quarter of that. If `width` is 0 or less, it is `min`.
    smooth_min(_, other, width) [2.0, 2.0, 4.0 => 1.0] = smooth::SmoothMin { sign: 1.0 };

    /// The larger of two values, rounded off as `smooth_min` is.
    smooth_max(_, other, width) [2.0, 2.0, 4.0 => 3.0] = smooth::SmoothMin { sign: -1.0 };
}

#[cfg(feature = "recipes")]
const fn operand(name: &'static str) -> Parameter {
    Parameter::new(name, Kind::Operand)
}

/// The functions that Rust does not spell as a method of their first operand.
#[cfg(feature = "recipes")]
pub const OTHERS: &[Word] = &[
    Word::step("add", "The sum.", &[operand("other")], |noise, given| noise + given.noise())
        .key(Key::Operands, r#"["hills", "x / 900", 0.1]"#)
        .sign("+")
        .methods(Methods::JavaScript),
    Word::step("subtract", "The first value less the other.", &[operand("other")], |noise, given| {
        noise - given.noise()
    })
    .key(Key::Operands, r#"[1, "hills"]"#)
    .sign("-")
    .methods(Methods::JavaScript),
    Word::step("multiply", "The product.", &[operand("other")], |noise, given| noise * given.noise())
        .key(Key::Operands, r#"["hills", "hills"]"#)
        .sign("*")
        .methods(Methods::JavaScript),
    Word::step("divide", "The first value over the other.", &[operand("other")], |noise, given| {
        noise / given.noise()
    })
    .sign("/")
    .methods(Methods::JavaScript),
    Word::step("negate", "The value with its sign turned.", &[], |noise, _| -noise)
        .methods(Methods::JavaScript),
    Word::step("dx", "The value's derivative along x.", &[], |noise, _| noise.dx()).called(&["dx"]),
    Word::step("dy", "The value's derivative along y.", &[], |noise, _| noise.dy()).called(&["dy"]),
    Word::step(
        "dz",
        "The value's derivative along z, which is 0 in fewer than three dimensions.",
        &[],
        |noise, _| noise.dz(),
    )
    .called(&["dz"]),
    Word::step(
        "slope",
        "The length of the value's gradient, over all the axes that the position has.",
        &[],
        |noise, _| noise.slope(),
    )
    .called(&["slope"]),
    Word::step(
        "length",
        "The length of a vector of 2 to 4 components, of which the value is the first.",
        &[Parameter::new("others", Kind::MoreOperands)],
        |noise, given| Noise::length([noise].into_iter().chain(given.noises())),
    )
    .called(&["length"]),
];
