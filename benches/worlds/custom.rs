//! What it costs to call a user's own source.

use lanenoise::{Noise, Source};

use crate::common::{fill_all, maps};
use crate::turns::seconds;

/// The least that a source can do: it copies one slice of coordinates.
struct Copying;

impl Source for Copying {
    fn bounds(&self) -> (f32, f32) {
        (-1e5, 1e5)
    }

    fn fill(&self, positions: &[&[f64]], out: &mut [f32]) {
        out.iter_mut().zip(positions[0]).for_each(|(out, &x)| *out = x as f32);
    }
}

/// The target is a ratio of at most 1 in the first row.
pub fn run() {
    let [hills, other] = [1, 2].map(|seed| Noise::perlin(seed).frequency(1.0 / 256.0).fbm(6));
    let plain = hills + &other;
    let with_ten_sums = (0..10).fold(plain.clone(), |sum, _| sum + &other);
    let closure = Noise::from_fn(-1e5, 1e5, |position| position[0] as f32);
    for (name, noise) in [
        ("a `Source` that copies a slice", &plain + Noise::custom(Copying)),
        ("the same by `from_fn`", &plain + closure),
        ("a `map` that does nothing", plain.clone().map(-2.0, 2.0, |value| value)),
    ] {
        let (fields, maps) = ([&plain, &noise, &with_ten_sums].map(|noise| noise.build().unwrap()), maps());
        let mut works = fields.each_ref().map(|field| {
            let (maps, mut out) = (&maps, vec![0.0; 257 * 257]);
            move || fill_all(field, maps, &mut out)
        });
        let [without, with, sums] =
            seconds(works.each_mut().map(|work| work as _)).map(|it| it * 1e6 / maps.len() as f64);
        let [added, ten] = [with - without, sums - without];
        println!(
            "| what {name} adds to a map | {added:.1} µs | ten `+` | {ten:.1} µs | {:.2} |",
            added / ten
        );
    }
}
