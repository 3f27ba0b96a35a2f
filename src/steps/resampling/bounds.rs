//! How far results can get from their taps. These are pinned, as a part of `Field::bounds`.

use crate::basics::settings::Filter;
use crate::kernels::operators::known::Range;

/// The sum of the magnitudes of a cubic's weights is at most this. So each pass can make differences this much larger.
const GROWTH: f64 = 1.25;
/// Its two negative weights come to at most this, and each is that of a difference between neighbours.
const OVERSHOOT: f64 = 0.125;
/// The most that its slope can be over the greatest difference between neighbours.
const STEEPEST: f64 = 1.5;

/// The range of the results, from that of the taps and their greatest difference along each axis that is blended.
pub fn overshot(filter: Filter, taps: Range, steps: &[f64]) -> Range {
    let beyond = steps.iter().rev().fold(0.0, |later, step| later * GROWTH + step * OVERSHOOT);
    if filter != Filter::Cubic || beyond == 0.0 {
        return taps;
    }
    // Past this, a difference can stop at `f32::MAX`.
    if taps.width() > 1e38 {
        return Range::ALL;
    }
    let beyond = beyond + (taps.magnitude() + beyond) * 2e-6 + f64::from(f32::MIN_POSITIVE);
    Range { low: (f64::from(taps.low) - beyond) as f32, high: (f64::from(taps.high) + beyond) as f32 }
        .within(Range::ALL)
}

/// The greatest slope along one of so many axes that are blended, over the greatest difference along it.
pub fn steepest(filter: Filter, axes: usize) -> f64 {
    match filter {
        Filter::Nearest => 0.0,
        Filter::Linear => 1.0,
        // A mean of differences, with room for rounding.
        Filter::Smooth => GROWTH,
        Filter::Cubic => (1..axes).fold(STEEPEST, |steepest, _| steepest * GROWTH),
    }
}
