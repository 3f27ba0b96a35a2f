//! Finds gullies that dig up level ground.
//!
//! They follow a smoothed copy of their map. At the foot of a slope that copy is hollow, so a plain there sinks. That
//! happens only along the plain's rim, which few probes would hit by chance, so the rim is looked for.

use super::probes::{Probes, rounded};
use crate::basics::settings::Outside;
use crate::describe::noise::{Definition, Noise};
use crate::kernels::operators::known::Wanted;
use crate::sample::field::Field;
use crate::steps::image::source::ImageSource;

const PROBES: u64 = 1024;
/// The fewest places on the rim to judge by, and the most.
const RIM: [usize; 2] = [8, 128];
/// These bring a place to within a small share of the gullies' size from the rim.
const HALVINGS: usize = 12;
/// A plain is dug up if so many of those places are moved by such a share of the gullies' depth.
const MOVED_PLACES: f32 = 0.1;
const MOVED_BY: f32 = 1.0 / 3.0;

/// A warning, if `carved`, which is `map` with gullies of this size and depth, has that fault.
pub fn dug_up(map: &Noise, size: f64, depth: &Noise, carved: &Noise) -> Option<String> {
    let rim = rim(map, size)?;
    let values = |noise: &Noise| rim.sample(&noise.build().ok()?, Wanted::Values);
    let (before, after) = (values(map)?, values(carved)?);
    let depth = values(depth)?.iter().fold(0.0, |most, depth| depth.abs().max(most));
    let moves = before.iter().zip(after).map(|(before, after)| (after - before).abs());
    let moves: Vec<f32> = moves.filter(|&by| by > MOVED_BY * depth).collect();
    (depth > 0.0 && moves.len() as f32 > MOVED_PLACES * before.len() as f32).then(|| {
        let [most, depth, slope] = [moves.into_iter().fold(0.0, f32::max), depth, depth / size as f32].map(rounded);
        format!(
            "these gullies move level ground by up to {most}, where it lies beside a slope; to keep it level, write `depth = \"{depth} * smoothstep(0, {slope}, slope(MAP))\"`, where MAP is the layer without them"
        )
    })
}

/// Places on level ground that lie beside a slope, if there are enough.
fn rim(map: &Noise, size: f64) -> Option<Probes> {
    // What is level only because it lies beyond an image is nobody's plain, and is not level once that repeats.
    let repeated = map.rewritten(&|part, copy| match &*part.node {
        Definition::Extension(source) if source.downcast::<ImageSource>().is_some() => {
            copy.outside(Outside::Repeat)
        }
        _ => copy,
    });
    let maps = [map.build().ok()?, repeated.build().ok()?];

    let places = Probes::new(PROBES, 2, [2.0, 8.0, 32.0].map(|sizes| sizes * size)).places();
    let found = are_level(&maps, &places)?;
    let those =
        |is_level: bool| places.iter().zip(&found).filter(move |it| *it.1 == is_level).map(|it| *it.0);
    let (mut level, mut sloping): (Vec<_>, Vec<_>) =
        those(true).zip(those(false).cycle()).take(RIM[1]).unzip();
    if level.len() < RIM[0] {
        return None;
    }
    for _ in 0..HALVINGS {
        let halfway: Vec<_> =
            level.iter().zip(&sloping).map(|(a, b)| [0, 1].map(|axis| a[axis].midpoint(b[axis]))).collect();
        for (pair, is_level) in are_level(&maps, &halfway)?.into_iter().enumerate() {
            (if is_level { &mut level } else { &mut sloping })[pair] = halfway[pair];
        }
    }
    Some(Probes::at(&level))
}

/// For each place, whether both maps are.
fn are_level(maps: &[Field; 2], places: &[[f64; 2]]) -> Option<Vec<bool>> {
    let mut found = vec![true; places.len()];
    for map in maps {
        let planes = Probes::at(places).sample(map, Wanted::Slopes)?;
        for slopes in planes.chunks(places.len()).skip(1) {
            found.iter_mut().zip(slopes).for_each(|(is_level, &slope)| *is_level &= slope == 0.0);
        }
    }
    Some(found)
}
