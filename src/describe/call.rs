//! A step as the call that makes it, for errors and for hashing.

use std::fmt;
use std::hash::{Hash, Hasher};

/// The most arguments that are printed.
const MAX_PRINTED: usize = 4;

/// A builder method and its main numbers. It may leave settings out, so unequal steps can have equal calls.
pub struct MethodCall {
    pub name: &'static str,
    numbers: Vec<f64>,
}

impl MethodCall {
    pub fn new<T: Into<f64>>(name: &'static str, numbers: impl IntoIterator<Item = T>) -> MethodCall {
        MethodCall { name, numbers: numbers.into_iter().map(Into::into).collect() }
    }

    pub fn bare(name: &'static str) -> MethodCall {
        MethodCall { name, numbers: Vec::new() }
    }

    /// With one number if all the axes have the same.
    pub fn per_axis<T: Into<f64> + PartialEq + Copy>(name: &'static str, numbers: [T; 4]) -> MethodCall {
        MethodCall::new(name, numbers.into_iter().take(if numbers == [numbers[0]; 4] { 1 } else { 4 }))
    }
}

impl Hash for MethodCall {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
        // The two zeros are equal, so they must have one hash.
        self.numbers.iter().for_each(|number| (number + 0.0).to_bits().hash(state));
    }
}

impl fmt::Display for MethodCall {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let short = |&number: &f64| match number as f32 {
            _ if number.fract() == 0.0 && number.abs() < 1e15 => format!("{number}"),
            single if f64::from(single) == number => format!("{single:?}"),
            _ => format!("{number:?}"),
        };
        let mut shown: Vec<String> = self.numbers.iter().take(MAX_PRINTED).map(short).collect();
        shown.extend((self.numbers.len() > MAX_PRINTED).then(|| "…".into()));
        write!(f, "{}({})", self.name, shown.join(", "))
    }
}
