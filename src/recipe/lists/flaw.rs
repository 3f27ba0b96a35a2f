//! What is wrong in a list's file, and the checks that both formats share.

use crate::vocabulary::Argument;

/// The byte at which a row or a feature starts, and what is wrong with it.
pub type Flaw = (usize, String);

/// Of a number in a list.
pub const LARGEST: f64 = 1e15;

/// A line or an outline's ring, unless it has too few points.
pub fn line(points: Vec<Argument>, is_ring: bool) -> Result<Argument, String> {
    match points.len() {
        count @ ..3 if is_ring => {
            Err(format!("an outline needs at least 3 points, and this one has {count}"))
        }
        _ => Ok(Argument::List(points)),
    }
}
