//! The swirls around one tile, each of which turns a gentle stretch of river into an S.

use super::courses::{Courses, WIDTH, around, distance, from_corner};
use super::lattice::{rounded, to_unit};

/// That of the swirls which can move a piece of the tile's.
const MARGIN: i64 = 13;
/// Two swirls can be too close only if their nodes are so near along each axis.
const CLASH: i64 = 3;

pub struct Swirl {
    centre: [f64; 2],
    radius: f64,
    /// The tangent of half the angle by which it turns its centre.
    turn: f64,
}

/// In the order of their nodes.
pub fn swirls(courses: &Courses) -> Vec<Swirl> {
    let is_fit = |&spot: &usize| {
        let is_running = |spot: usize| !courses[spot].is_still();
        courses.gentleness[spot] > 0.1
            && courses.previous(spot).is_some_and(is_running)
            && is_running(courses.next(spot))
    };
    let mut free: Vec<usize> = courses.streams(MARGIN + 3 * CLASH).filter(is_fit).collect();
    let clash = |a: usize, b: usize| {
        let [at_a, at_b] = [a, b].map(|spot| from_corner(spot).map(|x| x as f64));
        a != b && distance(at_a, at_b) < 0.62 * (courses.swing(a) + courses.swing(b))
    };
    let priority = |spot: usize| {
        let hash = courses.basis.hash(courses.node(spot));
        (f64::from(courses[spot].size) * (850.0 + f64::from((hash >> 16) as u8)), hash)
    };
    // In each of two rounds, a node gets a swirl if it comes before all the free nodes that it clashes with.
    let mut is_chosen = vec![false; WIDTH * WIDTH];
    for round in 0..2 {
        if round > 0 {
            free.retain(|&spot| {
                !around(spot, CLASH).any(|other| is_chosen[other] && (other == spot || clash(spot, other)))
            });
        }
        let mut is_free = vec![false; WIDTH * WIDTH];
        free.iter().for_each(|&spot| is_free[spot] = true);
        for &spot in &free {
            is_chosen[spot] = !around(spot, CLASH)
                .any(|other| is_free[other] && priority(other) > priority(spot) && clash(spot, other));
        }
    }
    courses
        .streams(MARGIN)
        .filter(|&spot| is_chosen[spot])
        .map(|spot| Swirl::new(courses, spot))
        .filter(|it| it.turn != 0.0)
        .collect()
}

impl Swirl {
    fn new(courses: &Courses, spot: usize) -> Swirl {
        let (centre, radius, level) =
            (courses.places[spot], courses.swing(spot), |spot: usize| f64::from(courses[spot].level));
        // It must not bring together streams that have different levels.
        let mut difference = 0.0f64;
        for other in around(spot, 3)
            .filter(|&other| courses.is_stream[other] && distance(courses.places[other], centre) < radius)
        {
            let outfall = (0..4).fold(other, |spot, _| courses.next(spot));
            difference = difference.max(level(outfall) - level(spot)).max(level(spot) - level(other));
        }
        let room = to_unit(2.0 - difference / courses.basis.cut() * 8.0);
        let chance = courses.basis.hash(courses.node(spot)) >> 24;
        let random = (0.63 + f64::from(chance >> 1) * 0.0021) * if chance & 1 == 0 { 1.0 } else { -1.0 };
        Swirl {
            centre,
            radius,
            turn: random * room * courses.gentleness[spot] * to_unit(5.0 * f64::from(courses[spot].size)),
        }
    }

    /// Whether it comes within some distance of a place.
    #[inline]
    pub fn is_near(&self, place: [f64; 2], within: f64) -> bool {
        let [x, y] = [0, 1].map(|axis| place[axis] - self.centre[axis]);
        x * x + y * y < (self.radius + within) * (self.radius + within)
    }
}

/// Where some swirls take a place.
pub fn swirled(swirls: &[&Swirl], place: [f64; 2]) -> [f64; 2] {
    let mut sum = [0.0; 2];
    for swirl in swirls.iter().filter(|swirl| swirl.is_near(place, 0.0)) {
        let [x, y] = [0, 1].map(|axis| place[axis] - swirl.centre[axis]);
        let nearness = 1.0 - (x * x + y * y) / (swirl.radius * swirl.radius);
        let tangent = swirl.turn * nearness * nearness;
        let sin = 2.0 * tangent / (1.0 + tangent * tangent);
        sum = [sum[0] - (x * tangent + y) * sin, sum[1] + (x - y * tangent) * sin];
    }
    [0, 1].map(|axis| place[axis] + rounded(sum[axis].clamp(-2.0, 2.0)))
}
