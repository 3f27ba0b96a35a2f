//! An interval of coordinates.

/// From the least coordinate along an axis to the greatest. Either may be infinite.
#[derive(Clone, Copy, Debug, Default)]
pub struct Span {
    pub low: f64,
    pub high: f64,
}

impl Span {
    pub fn between(a: f64, b: f64) -> Span {
        Span { low: a.min(b), high: a.max(b) }
    }

    /// The finite part of it, scaled. Coordinates that are not finite give NaN, which no range holds.
    pub fn times(self, scale: f64) -> Span {
        let [a, b] = [self.low, self.high]
            .map(|end| (end.clamp(f64::MIN, f64::MAX) * scale).clamp(f64::MIN, f64::MAX));
        Span::between(a, b)
    }

    pub fn plus(self, other: Span) -> Span {
        Span { low: self.low + other.low, high: self.high + other.high }
    }

    pub fn magnitude(self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    pub fn radius(self) -> f64 {
        self.high / 2.0 - self.low / 2.0
    }

    /// The coordinate so much of the way along it.
    pub fn at(self, share: f64) -> f64 {
        (self.low * (1.0 - share) + self.high * share).clamp(self.low, self.high)
    }
}
