//! What can go wrong.

use std::fmt;

use crate::basics::limits::{MAX_COST, MAX_DEPTH, MAX_OCTAVES};
use crate::kernels::dispatch::Kernel;

pub(crate) const AXES: [&str; 4] = ["x", "y", "z", "w"];

/// Why a noise could not be built or sampled. A fill that fails has written nothing.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// A slice does not hold one entry per sample.
    #[non_exhaustive]
    Length {
        /// Which slice.
        slice: &'static str,
        /// Its length.
        got: usize,
        /// The number of samples.
        expected: usize,
    },
    /// A grid has more samples than a `usize` counts, or an index beyond `i64`.
    #[non_exhaustive]
    GridOverflow {
        /// The axis at which it overflows; 0 is x.
        axis: usize,
    },
    /// A frequency is not a finite `f32`, as given or once the lacunarity has multiplied it.
    #[non_exhaustive]
    Frequency {
        /// The frequency.
        got: f64,
        /// See [`Error::step`].
        step: Option<String>,
    },
    /// The number of octaves is 0 or above [`MAX_OCTAVES`](crate::Noise::MAX_OCTAVES).
    #[non_exhaustive]
    Octaves {
        /// The number asked for.
        got: u32,
        /// See [`Error::step`].
        step: Option<String>,
    },
    /// A period or tile cannot be kept in some octave.
    #[non_exhaustive]
    Period {
        /// The axis; 0 is x.
        axis: usize,
        /// The period in that octave, in cells.
        cells: f64,
        /// What it would have to be.
        expected: &'static str,
        /// See [`Error::step`].
        step: Option<String>,
    },
    /// Any other setting has a value that it cannot take.
    #[non_exhaustive]
    Setting {
        /// The setting's name.
        setting: &'static str,
        /// The value that it got.
        got: String,
        /// What would work.
        expected: String,
        /// See [`Error::step`].
        step: Option<String>,
    },
    /// A setting was applied to a noise that has no use for it.
    #[non_exhaustive]
    Misplaced {
        /// The setting's name.
        setting: &'static str,
        /// What it applies to.
        needs: &'static str,
        /// See [`Error::step`].
        step: Option<String>,
    },
    /// A table is not a permutation of 0..=255.
    #[non_exhaustive]
    RepeatedValue {
        /// The first value that appears twice.
        value: u8,
    },
    /// The description nests deeper than [`MAX_DEPTH`](crate::Noise::MAX_DEPTH).
    TooDeep,
    /// The description costs more than [`MAX_COST`](crate::Noise::MAX_COST).
    TooCostly,
    /// The noise does not exist in this many dimensions.
    #[non_exhaustive]
    Dimensions {
        /// The part of the description that sets the limit.
        noise: &'static str,
        /// The dimensions asked for.
        got: usize,
        /// The most that it has.
        most: usize,
    },
    /// This CPU lacks the kernel's instructions.
    KernelUnavailable(Kernel),
    /// There is not enough memory for an image.
    #[non_exhaustive]
    Memory {
        /// How many more were needed at once.
        bytes: usize,
    },
    /// A recipe needs a Cargo feature that this build lacks.
    #[non_exhaustive]
    Feature {
        /// The feature's name.
        feature: &'static str,
    },
    /// A recipe has a mistake in it.
    #[non_exhaustive]
    Recipe {
        /// The mistake's line, counted from 1, if it has one.
        line: Option<usize>,
        /// What is wrong, and what was expected.
        message: String,
    },
}

/// The `step` of an error that can have one, however the error is borrowed.
macro_rules! step_of {
    ($error:expr) => {
        match $error {
            Error::Frequency { step, .. }
            | Error::Octaves { step, .. }
            | Error::Period { step, .. }
            | Error::Setting { step, .. }
            | Error::Misplaced { step, .. } => Some(step),
            _ => None,
        }
    };
}

impl Error {
    /// For a mistake in a description, the chain of calls that leads to it. The message ends with this too.
    ///
    /// The calls show their main numbers, which is enough to find the line in a large world.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let world = Noise::simplex(1) + Noise::perlin(7).frequency(0.01).fbm(99);
    /// assert_eq!(world.build().unwrap_err().step(), Some("perlin(7).frequency(0.01).fbm(99)"));
    /// ```
    pub fn step(&self) -> Option<&str> {
        step_of!(self)?.as_deref()
    }

    /// Names its step, unless it has one.
    pub(crate) fn in_step(mut self, step: impl FnOnce() -> String) -> Error {
        step_of!(&mut self).map(|own| own.get_or_insert_with(step));
        self
    }

    /// For a recipe, which names the line instead.
    #[cfg(feature = "recipes")]
    pub(crate) fn without_step(mut self) -> Error {
        step_of!(&mut self).map(Option::take);
        self
    }

    pub(crate) fn setting(setting: &'static str, got: impl fmt::Debug, expected: impl Into<String>) -> Error {
        Error::Setting { setting, got: format!("{got:?}"), expected: expected.into(), step: None }
    }

    pub(crate) fn frequency(got: f64) -> Error {
        Error::Frequency { got, step: None }
    }

    pub(crate) fn period(axis: usize, cells: f64, expected: &'static str) -> Error {
        Error::Period { axis, cells, expected, step: None }
    }

    pub(crate) fn misplaced(setting: &'static str, needs: &'static str) -> Error {
        Error::Misplaced { setting, needs, step: None }
    }
}

/// An error about `setting` unless `valid`.
pub fn require(
    valid: bool,
    setting: &'static str,
    got: impl fmt::Debug,
    expected: &str,
) -> Result<(), Error> {
    if valid { Ok(()) } else { Err(Error::setting(setting, got, expected)) }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Error::Length { slice, got, expected } => {
                write!(f, "the {slice} slice has {got} entries, but there are {expected} samples")
            }
            Error::GridOverflow { axis } => write!(
                f,
                "the grid overflows along {}: it has more samples than memory can address, or an index past 2^63; fill it in chunks, or move it with its origin",
                AXES[*axis]
            ),
            Error::Frequency { got, .. } if got.is_finite() => write!(
                f,
                "an octave's frequency comes to {got:e}, which is beyond f32; lower the frequency, the lacunarity or the octaves"
            ),
            Error::Frequency { got, .. } => {
                write!(f, "frequency is {got}, but it must be finite, also when multiplied by the lacunarity")
            }
            Error::Octaves { got, .. } => {
                write!(f, "octaves is {got}, but it must be from 1 to {}", MAX_OCTAVES)
            }
            Error::Period { axis, cells, expected, .. } => write!(
                f,
                "the period along {} comes to {} cells in one octave, but it must be {expected}",
                AXES[*axis], *cells as f32
            ),
            Error::Setting { setting, got, expected, .. } => {
                write!(f, "{setting} is {got}, but it must be {expected}")
            }
            Error::Misplaced { setting, needs, .. } => write!(f, "{setting} applies only to {needs}"),
            Error::RepeatedValue { value } => {
                write!(f, "the table holds {value} twice, but it must hold each of 0 to 255 once")
            }
            Error::TooDeep => write!(f, "the noise nests more than {} steps deep", MAX_DEPTH),
            Error::TooCostly => write!(
                f,
                "the noise takes more than {} octaves and operators for each sample; every term of a sum counts, and deeply nested fractals and warps multiply",
                MAX_COST
            ),
            Error::Dimensions { noise, got, most: 2 } => {
                write!(
                    f,
                    "{noise} work on a map of 1 or 2 dimensions, not {got}; give them `axes`, such as x and z"
                )
            }
            Error::Dimensions { noise, got, most } => {
                write!(f, "{noise} has 1 to {most} dimensions, not {got}")
            }
            Error::Memory { bytes } => write!(
                f,
                "there is not enough memory for the image, which needs {} MiB more; use a smaller one, or allow more memory",
                bytes.div_ceil(1 << 20)
            ),
            Error::Feature { feature } => {
                write!(
                    f,
                    "this needs lanenoise's Cargo feature `{feature}`, which this program was built without"
                )
            }
            Error::Recipe { line: Some(line), message } => write!(f, "line {line}: {message}"),
            Error::Recipe { line: None, message } => f.write_str(message),
            Error::KernelUnavailable(kernel) => {
                let names: Vec<String> = Kernel::available().iter().map(Kernel::to_string).collect();
                write!(f, "this CPU cannot run the {kernel} kernel; it has {}", names.join(", "))
            }
        }?;
        self.step().map_or(Ok(()), |step| write!(f, " (in {step})"))
    }
}

impl std::error::Error for Error {}
