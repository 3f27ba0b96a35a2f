//! Fills a list of points in an order that keeps neighbours together, for a program that is slow to start in a new place.
//!
//! Rivers keep their work on the places that were sampled last. Points in random order would each come to a place that has
//! been forgotten since. So the list is halved along its widest axis until each part fits a block.

use super::call::{Call, Outputs};
use super::points;
use crate::kernels::lattice::coordinates::Coordinates;
use crate::kernels::planes::{MOST_ZEROS, Planes};

/// As [`points::fill`].
#[inline]
pub fn fill(call: &Call, points: &[Coordinates], out: &mut dyn Outputs) {
    if cfg!(feature = "rivers") && call.program.own_graph().is_slow_to_start && points[0].len() > MOST_ZEROS {
        return in_order(call, points, out);
    }
    points::fill(call, points, out);
}

#[inline(never)]
fn in_order(call: &Call, points: &[Coordinates], out: &mut dyn Outputs) {
    let mut all: Vec<usize> = (0..points[0].len()).collect();
    let mut waiting = vec![&mut all[..]];
    while let Some(samples) = waiting.pop() {
        if samples.len() <= MOST_ZEROS {
            fill_some(call, points, samples, out);
            continue;
        }
        let width = |list: &Coordinates| {
            let coordinates = samples.iter().map(|&sample| list.get(sample));
            coordinates.clone().fold(f64::MIN, f64::max) - coordinates.fold(f64::MAX, f64::min)
        };
        let widest = points.iter().map(|list| (width(list), list)).max_by(|a, b| a.0.total_cmp(&b.0));
        let (list, middle) = (widest.map_or(points[0], |widest| *widest.1), samples.len() / 2);
        samples.select_nth_unstable_by(middle, |&a, &b| list.get(a).total_cmp(&list.get(b)));
        let (first, second) = samples.split_at_mut(middle);
        waiting.extend([second, first]);
    }
}

fn fill_some(call: &Call, points: &[Coordinates], samples: &[usize], out: &mut dyn Outputs) {
    let picked = |list: &Coordinates| samples.iter().map(|&sample| list.get(sample)).collect();
    let (lists, planes): (Vec<Vec<f64>>, _) = (points.iter().map(picked).collect(), out.planes(0).count);
    let mut floats = vec![0.0; call.program.outputs * planes * samples.len()];
    let cut = |floats| Planes::strided(floats, planes, samples.len(), samples.len());
    let mut results: Vec<Planes> = floats.chunks_mut(planes * samples.len()).map(cut).collect();
    points::fill(call, &lists.iter().map(|list| Coordinates::Double(list)).collect::<Vec<_>>(), &mut results);
    for (output, result) in results.iter_mut().enumerate() {
        for (to, from) in out.planes(output).all().iter_mut().zip(result.all()) {
            samples.iter().zip(from.iter()).for_each(|(&sample, &value)| to[sample] = value);
        }
    }
}
