//! Puts a game's own list of craters into an eroded world, and writes it as a shaded picture.
//!
//! `cargo run --release --example craters -- craters.pgm`

use lanenoise::{Error, Field, Grid, Noise, Source};

struct Crater {
    centre: [f64; 2],
    radius: f64,
}

/// A crater reaches this many radii from its centre.
const REACH: f64 = 2.0;
/// The depth of its bowl and the height of its rim, in radii.
const DEPTH: f64 = 0.35;
const RIM: f64 = 0.15;

impl Crater {
    /// A bowl that rises to the rim, which then falls away smoothly.
    fn height(&self, x: f64, y: f64) -> f64 {
        let [dx, dy] = [x - self.centre[0], y - self.centre[1]];
        let distance = (dx * dx + dy * dy).sqrt() / self.radius;
        let beyond = ((REACH - distance) / (REACH - 1.0)).max(0.0);
        self.radius * ((DEPTH + RIM) * distance * distance - DEPTH).min(RIM * beyond * beyond)
    }

    /// Whether it can reach any of these coordinates along an axis.
    fn reaches(&self, axis: usize, [least, most]: [f64; 2]) -> bool {
        let (centre, reach) = (self.centre[axis], REACH * self.radius);
        least <= centre + reach && centre - reach <= most
    }
}

struct Craters(Vec<Crater>);

impl Source for Craters {
    /// If all the craters overlapped.
    fn bounds(&self) -> (f32, f32) {
        let radii: f64 = self.0.iter().map(|crater| crater.radius).sum();
        ((-DEPTH * radii) as f32, (RIM * radii) as f32)
    }

    /// A batch's positions lie close together, so most craters are ruled out once for all of them.
    fn fill(&self, positions: &[&[f64]], out: &mut [f32]) {
        let ends = |list: &[f64]| {
            list.iter().fold([f64::MAX, f64::MIN], |[low, high], &x| [low.min(x), high.max(x)])
        };
        let (xs, ys) = (positions[0], positions[1]);
        let (across, down) = (ends(xs), ends(ys));
        for crater in self.0.iter().filter(|crater| crater.reaches(0, across) && crater.reaches(1, down)) {
            for (sample, height) in out.iter_mut().enumerate() {
                *height += crater.height(xs[sample], ys[sample]) as f32;
            }
        }
    }

    fn dimensions(&self) -> Option<usize> {
        Some(2)
    }

    fn feature_size(&self) -> f64 {
        16.0
    }
}

/// The craters are warped so that none is a perfect circle, and gullies then run down their walls as down the hills.
fn world(craters: Craters) -> Result<Field, Error> {
    let hills = Noise::perlin(1).frequency(1.0 / 900.0).eroded(6) * 160.0;
    let craters = Noise::custom(craters).warp(Noise::perlin(2).frequency(1.0 / 150.0), 14.0);
    (hills + craters).gullies(70.0, 7.0, 4).build()
}

fn list() -> Craters {
    let all = [
        [600.0, 520.0, 260.0],
        [1180.0, 900.0, 170.0],
        [1350.0, 300.0, 110.0],
        [880.0, 330.0, 70.0],
        [260.0, 1000.0, 90.0],
    ];
    Craters(all.map(|[x, y, radius]| Crater { centre: [x, y], radius }).into())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let grid = Grid::new([800, 600]).step(2.0);
    let [mut heights, mut dx, mut dy] = [(); 3].map(|()| vec![0.0; 800 * 600]);
    world(list())?.fill_grid_with_gradient(&grid, &mut heights, [&mut dx, &mut dy])?;

    let light =
        |(dx, dy): (f32, f32)| (170.0 * (1.0 + 0.7 * (dx + dy)) / (1.0 + dx * dx + dy * dy).sqrt()) as u8;
    let mut picture = b"P5 800 600 255\n".to_vec();
    picture.extend(dx.into_iter().zip(dy).map(light));
    Ok(std::fs::write(std::env::args().nth(1).unwrap_or("craters.pgm".into()), picture)?)
}

#[test]
fn a_crater_is_a_hollow_and_chunks_agree() -> Result<(), Error> {
    let (with, without) = (world(list())?, world(Craters(Vec::new()))?);
    assert!(with.at([600.0, 520.0]) < without.at([600.0, 520.0]) - 60.0);
    let chunk = Grid::new([64, 64]).start([100, 60]).step(8.0);
    assert_eq!(with.grid_values(&chunk)?[70], with.at(chunk.position([6, 1])));
    Ok(())
}
