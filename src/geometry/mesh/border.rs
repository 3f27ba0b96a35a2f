//! Which samples on the border of a height map's tile become vertices. The tiles on both sides of it must make the same choice, so
//! that depends on nothing but the border's own heights and the two levels.

use std::cmp::Ordering;

/// Whether each of a side's samples is kept. `neighbour` is how the level beyond it compares with the tile's own.
pub fn kept(heights: &[f32], neighbour: Ordering, max_error: Option<f32>) -> Vec<bool> {
    match (neighbour, max_error) {
        // Both keep all the coarser level's samples, since the finer tile may see only half of the coarser one's side.
        (Ordering::Greater, _) => (0..heights.len()).map(|sample| sample % 2 == 0).collect(),
        (Ordering::Less, _) | (_, None) => vec![true; heights.len()],
        (Ordering::Equal, Some(max_error)) => simplified(heights, max_error.into()),
    }
}

/// By Douglas and Peucker's method: keep the sample that is farthest from a chord, until all are near enough.
fn simplified(heights: &[f32], max_error: f64) -> Vec<bool> {
    let (mut kept, mut chords) = (vec![false; heights.len()], vec![(0, heights.len() - 1)]);
    while let Some((first, last)) = chords.pop() {
        (kept[first], kept[last]) = (true, true);
        let weighted = |sample: usize, weight: usize| f64::from(heights[sample]) * weight as f64;
        // Times the chord's length.
        let error = |sample: usize| {
            (weighted(first, last - sample) + weighted(last, sample - first) - weighted(sample, last - first))
                .abs()
        };
        let farthest = (first + 1..last).max_by(|&a, &b| error(a).total_cmp(&error(b)));
        if let Some(sample) = farthest.filter(|&sample| error(sample) > max_error * (last - first) as f64) {
            chords.extend([(first, sample), (sample, last)]);
        }
    }
    kept
}
