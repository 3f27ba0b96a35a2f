//! The valleys and flood plains around one tile, and the levels of the streams that lie in them.

use super::courses::{Courses, WIDTH, around, distance, from_corner, moved, spot_of};
use super::lattice::{SIDE, STEPS, to_unit};

/// A valley's sides reach so many cells past the nodes beside its stream.
const SPREAD: i64 = 6;
/// They are worked out in whole numbers, of which a valley that is as deep as may be has this at its floor.
const FULL: f64 = 1024.0;
/// Its root falls by this for each cell, and by the second along a diagonal.
const FALLS: [i16; 2] = [154, 217];
/// A level waits for those of so many nodes downstream.
const LOOK_AHEAD: usize = 6;
/// That of the levels which the pieces need, and that of the ground which those levels need.
const LEVELS_MARGIN: i64 = 9;
const MARGIN: i64 = LEVELS_MARGIN + LOOK_AHEAD as i64 + 1;

/// At a corner of the cells, the ground is the map's height, less `flatness` times that height, plus `lift`.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub flatness: f32,
    pub lift: f32,
}

/// How the flood plains nearby draw on a corner.
#[derive(Clone, Copy, Default)]
struct Plain {
    strongest: f64,
    weights: f64,
    levels: f64,
}

pub struct Valleys {
    /// The square root of the depth, at each corner.
    roots: Vec<i16>,
    plains: Vec<Plain>,
}

impl Valleys {
    pub fn new(courses: &Courses) -> Valleys {
        let mut valleys =
            Valleys { roots: vec![0; WIDTH * WIDTH], plains: vec![Plain::default(); WIDTH * WIDTH] };
        let running = |margin: i64| courses.streams(margin).filter(|&spot| !courses[spot].is_still());
        running(MARGIN + SPREAD + 1).for_each(|spot| valleys.cut(courses, spot));
        running(MARGIN + 4).for_each(|spot| valleys.flatten(courses, spot));
        for round in 1..=SPREAD {
            valleys.widen(MARGIN + SPREAD - round);
        }
        valleys
    }

    fn cut(&mut self, courses: &Courses, spot: usize) {
        let root = ((f64::from(courses[spot].height) - f64::from(courses[spot].level)) / courses.basis.cut())
            .min(1.0)
            .sqrt();
        for corner in around(spot, 1) {
            let fall = (nearest(courses, spot, corner).0 - 0.6).max(0.0) * f64::from(FALLS[0]);
            self.roots[corner] = self.roots[corner].max((root * FULL - fall) as i16);
        }
    }

    fn widen(&mut self, margin: i64) {
        let before = self.roots.clone();
        for row in -margin..=SIDE + margin {
            let (first, len) = (spot_of([-margin, row]), (SIDE + 2 * margin + 1) as usize);
            for (direction, step) in STEPS.into_iter().enumerate() {
                for (own, other) in self.roots[first..][..len].iter_mut().zip(&before[moved(first, step)..]) {
                    *own = (*own).max(other - FALLS[direction / 4]);
                }
            }
        }
    }

    fn flatten(&mut self, courses: &Courses, spot: usize) {
        let gentleness = courses.gentleness[spot];
        let strength = 0.9 * gentleness * to_unit(6.0 * f64::from(courses[spot].size) - 0.6);
        if strength == 0.0 {
            return;
        }
        let belt = 0.6 * courses.swing(spot) * gentleness;
        let [level, next] = [spot, courses.next(spot)].map(|spot| f64::from(courses[spot].level));
        // A link ends within two cells of its node, so a narrow plain cannot reach the outer corners.
        for corner in around(spot, if belt < 0.49 { 3 } else { 4 }) {
            let (away, share) = nearest(courses, spot, corner);
            let t = to_unit(1.0 - (away - belt) * (1.0 / 1.5));
            let (pull, plain) = (strength * (t * t * (3.0 - 2.0 * t)), &mut self.plains[corner]);
            plain.strongest = plain.strongest.max(pull);
            plain.weights += pull * pull;
            plain.levels += pull * pull * (level + (next - level) * share);
        }
    }

    pub fn shape(&self, courses: &Courses, corner: usize) -> Shape {
        let (most, root, plain) =
            (courses.basis.cut(), f64::from(self.roots[corner]) / FULL, self.plains[corner]);
        let cut = most * root * root;
        if plain.weights == 0.0 || courses[corner].is_still() {
            return Shape { flatness: 0.0, lift: (0.0 - cut) as f32 };
        }
        let level = plain.levels / plain.weights + 0.04 * most;
        let excess = f64::from(courses[corner].height) - cut - level;
        let flatness =
            if excess * plain.strongest > most - cut { (most - cut) / excess } else { plain.strongest };
        Shape { flatness: flatness as f32, lift: (flatness * level - (1.0 - flatness) * cut) as f32 }
    }

    /// For the nodes of the streams and their ends. A stream sinks with the ground around it, but never below the nodes after it.
    pub fn levels(&self, courses: &Courses) -> Vec<f32> {
        let (mut wanted, mut levels) = (vec![0.0; WIDTH * WIDTH], vec![0.0; WIDTH * WIDTH]);
        for spot in courses.streams(MARGIN - 2) {
            wanted[spot] = self.wanted_level(courses, spot);
        }
        for spot in courses.streams(LEVELS_MARGIN) {
            let (mut last, mut level) = (spot, f32::MIN);
            for _ in 0..LOOK_AHEAD {
                if courses.is_stream[last] {
                    (level, last) = (level.max(wanted[last]), courses.next(last));
                }
            }
            levels[spot] = level.max(courses[last].level);
            if !courses.is_stream[courses.next(spot)] {
                levels[courses.next(spot)] = courses[courses.next(spot)].level;
            }
        }
        levels
    }

    fn wanted_level(&self, courses: &Courses, spot: usize) -> f32 {
        let (flow, whole, place) = (&courses[spot], from_corner(spot), courses.places[spot]);
        // The cell that the stream passes the node in.
        let step = [0, 1].map(|axis| -i64::from(place[axis] < whole[axis] as f64));
        let [across, down] = [0, 1].map(|axis| place[axis] - (whole[axis] + step[axis]) as f64);
        let [upper, lower] = [0, 1].map(|row| {
            let [a, b] = [0, 1].map(|column| {
                let Shape { flatness, lift } =
                    self.shape(courses, moved(spot, [step[0] + column, step[1] + row]));
                f64::from(lift) - f64::from(flatness) * f64::from(flow.height)
            });
            a + (b - a) * across
        });
        let ground = f64::from(flow.height) + (upper + (lower - upper) * down);
        ((ground - 0.03 * courses.basis.cut()) as f32).min(flow.level).max(flow.floor)
    }
}

/// How far a corner is from the link that leaves a node, and at what share of that link the nearest place is.
#[inline]
fn nearest(courses: &Courses, spot: usize, corner: usize) -> (f64, f64) {
    let [start, end] = [spot, courses.next(spot)].map(|spot| courses.places[spot]);
    let [link, to] =
        [end, from_corner(corner).map(|x| x as f64)].map(|it| [it[0] - start[0], it[1] - start[1]]);
    let share = to_unit((to[0] * link[0] + to[1] * link[1]) / (link[0] * link[0] + link[1] * link[1] + 1e-9));
    (distance(to, link.map(|x| x * share)), share)
}
