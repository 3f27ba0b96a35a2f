//! Goes through some pieces for each sample of a patch. `scalar_reference/src/paths/mod.rs` explains the arithmetic.

use super::nearby::Side;
use super::network::{HEIGHTS_REACH, LEAST_DISC, Network, SHORTEST};
use super::shortlist::{GroupShare, NearPiece, Shortlist};
use super::sides::crosses;
use crate::graph::source::SourceCall;
use crate::kernels::lanes::prelude::*;
use crate::kernels::operators::known::Gate;
use crate::steps::placed::patches::{Patch, Patches};

/// A height's slope stops at this, times the range of all the heights.
pub const STEEPEST: f32 = 256.0;

/// One vector of a patch's samples, counted from the patch's first.
#[derive(Clone, Copy)]
struct Place {
    column: usize,
    /// Points have none. Each has its own y.
    row: Option<usize>,
}

/// Some samples as a piece sees them.
struct Frame<L: Lanes> {
    direction: [L::F; 2],
    /// From its start.
    along: L::F,
    left: L::F,
    /// How far along it the nearest place is, and the square of the distance to that.
    foot: L::F,
    squared: L::F,
}

impl<L: Lanes> Frame<L> {
    #[inline(always)]
    fn new(lanes: L, piece: &NearPiece, Place { column, row }: Place) -> Self {
        // The remainder changes nothing, but spares the checks of the indices.
        let vector = column / L::N % (MAX_LANES / L::N);
        let [x_cos, x_sin] = each!(i in 2 => lanes.load(&vectors::<L>(&piece.products[0][i])[vector]));
        let [y_cos, y_sin] = each!(i in 2 => match row {
            Some(row) => lanes.splat(piece.products[1][i][row % MAX_LANES]),
            None => lanes.load(&vectors::<L>(&piece.products[1][i])[vector]),
        });
        let (along, left) = (x_cos + y_sin, y_cos - x_sin);
        let foot = along.if_greater(lanes.splat(0.0)).if_less(lanes.splat(piece.length));
        let squared = (along - foot) * (along - foot) + left * left;
        Frame {
            direction: each!(axis in 2 => lanes.splat(piece.direction[axis])),
            along,
            left,
            foot,
            squared,
        }
    }

    /// A vector in x and y.
    #[inline(always)]
    fn unframed(&self, along: L::F, left: L::F) -> [L::F; 2] {
        let [cos, sin] = self.direction;
        [along * cos - left * sin, along * sin + left * cos]
    }
}

struct Nearest<L: Lanes> {
    squared: L::F,
    /// From that place to the position.
    away: [L::F; 2],
    height: L::F,
}

/// The parts of the result that nothing reads cost nothing, since it is inlined.
#[inline(always)]
fn nearest<L: Lanes>(lanes: L, pieces: &[NearPiece], at: Place) -> Nearest<L> {
    let zero = lanes.splat(0.0);
    let mut best = Nearest { squared: lanes.splat(f32::INFINITY), away: [zero; 2], height: zero };
    for piece in pieces {
        let frame = Frame::new(lanes, piece, at);
        let (&Frame { foot, squared, .. }, away) =
            (&frame, frame.unframed(frame.along - frame.foot, frame.left));
        let is_nearer = squared.lt(best.squared);
        best = Nearest {
            squared: squared.if_less(best.squared),
            away: each!(axis in 2 => is_nearer.select(away[axis], best.away[axis])),
            height: is_nearer
                .select(lanes.splat(piece.height) + lanes.splat(piece.grade) * foot, best.height),
        };
    }
    best
}

/// The work on one patch.
pub struct Measuring<'a> {
    pub network: &'a Network,
    pub shortlist: &'a Shortlist,
    pub patches: &'a Patches,
    pub patch: Patch,
    pub unit: f64,
}

impl Measuring<'_> {
    /// Writes what `measure` gives for each vector of the patch: a value, and then `SLOPES` slopes before the scale.
    #[inline(always)]
    fn each_vector<L: Lanes, const SLOPES: usize>(
        &self,
        lanes: L,
        call: &mut SourceCall,
        scales: [f32; 2],
        measure: impl Fn(Place) -> [L::F; 3],
    ) {
        let (Patch { first: corner, .. }, columns) = (self.patch, self.patch.along(0));
        for row in self.patch.along(1) {
            for column in columns.clone().step_by(L::N) {
                let place = Place {
                    column: column - corner[0],
                    row: self.patches.is_grid.then_some(row - corner[1]),
                };
                let (first, len) = (row * call.strides[1] + column, columns.end - column);
                let [value, across, down] = match call.shown.any(first..first + len.min(L::N)) {
                    true => measure(place),
                    false => each!(plane in 3 => lanes.splat([Gate::FILLER, 0.0, 0.0][plane])),
                };
                let results = [value, across * lanes.splat(scales[0]), down * lanes.splat(scales[1])];
                for plane in 0..=SLOPES {
                    let to = &mut call.out.slices[plane][first..];
                    match len {
                        1 => to[0] = results[plane].store().as_ref()[0],
                        _ if len < L::N => to[..len].copy_from_slice(&results[plane].store().as_ref()[..len]),
                        _ => store_to::<L>(to, results[plane]),
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn are_inside<L: Lanes>(&self, lanes: L, group: &GroupShare, Place { column, row }: Place) -> L::M {
        let ([xs, ys, _], column) = (&self.patches.lists, self.patch.first[0] + column);
        let y = match row {
            Some(row) => lanes.double(ys[self.patch.first[1] + row]),
            None => load_doubles_from(lanes, &ys[column..]),
        };
        let at = [load_doubles_from(lanes, &xs[column..]), y];
        let mut crossings = lanes.word(u32::from(group.side == Side::Inside).wrapping_neg());
        for edge in &self.shortlist.edges[group.edges.clone()] {
            crossings = crossings ^ crosses(lanes, edge, at).to_word(lanes);
        }
        !crossings.eq(lanes.word(0))
    }

    pub fn distances<L: Lanes, const SLOPES: usize>(&self, lanes: L, call: &mut SourceCall) {
        let (unit, scales) = (self.unit as f32, [call.scales[0] as f32, call.scales[1] as f32]);
        vectorized!(lanes, {
            let (zero, reach) = (lanes.splat(0.0), lanes.splat(self.network.reach * unit));
            self.each_vector::<L, SLOPES>(
                lanes,
                call,
                scales,
                #[inline(always)]
                |at| {
                    let mut least = [reach, zero, zero];
                    for group in &self.shortlist.groups {
                        let near = nearest(lanes, &self.shortlist.pieces[group.pieces.clone()], at);
                        let root = near.squared.sqrt();
                        let distance = root * lanes.splat(unit);
                        let has_slope = distance.lt(reach) & zero.lt(near.squared);
                        let [across, down] =
                            each!(axis in 2 => has_slope.select(near.away[axis] / root, zero));
                        let mut own = [distance.if_less(reach), across, down];
                        if group.side != Side::Outside {
                            let is_inside = self.are_inside(lanes, group, at);
                            own = each!(i in 3 => is_inside.select(zero - own[i], own[i]));
                        }
                        let is_less = own[0].lt(least[0]);
                        least = each!(i in 3 => is_less.select(own[i], least[i]));
                    }
                    least
                },
            );
        })
    }

    pub fn heights<L: Lanes, const SLOPES: usize>(&self, lanes: L, call: &mut SourceCall) {
        let (&Network { reach, heights, .. }, scales) =
            (self.network, [0, 1].map(|axis| (call.scales[axis] / self.unit) as f32));
        let (steepest, farthest) = (STEEPEST * (heights.high - heights.low), reach * HEIGHTS_REACH);
        vectorized!(lanes, {
            let [zero, one] = each!(i in 2 => lanes.splat(i as f32));
            self.each_vector::<L, SLOPES>(lanes, call, scales, #[inline(always)] |at| {
                // The first outline that a sample is within counts.
                let (mut level, mut is_inside) = (zero, zero.lt(zero));
                for group in self.shortlist.groups.iter().rev() {
                    let is_within = self.are_inside(lanes, group, at);
                    (level, is_inside) = (is_within.select(lanes.splat(group.level), level), is_inside | is_within);
                }
                let near = nearest(lanes, &self.shortlist.pieces[self.shortlist.nearest.clone()], at);
                let is_reached = near.squared.lt(lanes.splat(farthest * farthest));
                if !is_reached.any() {
                    return [level, zero, zero];
                }
                let (mut value, mut slopes) = mean_height(lanes, &self.shortlist.pieces, at, &near, reach * LEAST_DISC);
                if is_inside.any() {
                    let distance = near.squared.sqrt();
                    let t = (distance * lanes.splat(2.0 / reach) - one).if_greater(zero).if_less(one);
                    let is_eased = is_inside & zero.lt(t);
                    let ease = t * t * (lanes.splat(3.0) - (t + t));
                    let pull = (level - value) * (t * (one - t) * lanes.splat(12.0 / reach) / distance);
                    slopes = each!(axis in 2 => is_eased.select(slopes[axis] * (one - ease) + pull * near.away[axis], slopes[axis]));
                    value = is_eased.select(value + (level - value) * ease, value);
                }
                let [across, down] = each!(axis in 2 => {
                    is_reached.select(slopes[axis].if_greater(lanes.splat(-steepest)).if_less(lanes.splat(steepest)), zero)
                });
                [is_reached.select(value.if_greater(lanes.splat(heights.low)).if_less(lanes.splat(heights.high)), level), across, down]
            });
        })
    }
}

/// The mean height of all that lies in a disc around a position, and its slopes.
#[inline(always)]
fn mean_height<L: Lanes>(
    lanes: L,
    pieces: &[NearPiece],
    at: Place,
    near: &Nearest<L>,
    least: f32,
) -> (L::F, [L::F; 2]) {
    let (zero, squared_radius) =
        (lanes.splat(0.0), lanes.splat(4.0) * near.squared + lanes.splat(least * least));
    // A piece's length is at most 256 and the disc's radius at least 1/32, so this leaves room for any rounding.
    let surely_beyond = squared_radius * lanes.splat(1.02);
    let (mut weights, mut sum, mut weights_slope, mut sum_slope) = (zero, zero, [zero; 2], [zero; 2]);
    for piece in pieces {
        let (frame, grade) = (Frame::new(lanes, piece, at), lanes.splat(piece.grade));
        if !frame.squared.lt(surely_beyond).any() {
            continue;
        }
        let squared_chord = squared_radius - frame.left * frame.left;
        let half_chord = squared_chord.if_greater(zero).sqrt();
        let end = lanes.splat(piece.length).if_greater(lanes.splat(SHORTEST));
        let [from, to] = each!(i in 2 => [frame.along - half_chord, frame.along + half_chord][i].if_greater(zero).if_less(end));
        // A piece that misses the disc has no length in it, and so adds only zeros.
        let (length, middle) = (to - from, (from + to) * lanes.splat(0.5));
        let (ahead, variance) = (middle - frame.along, length * length * lanes.splat(1.0 / 12.0));
        let weight = length * (squared_chord - ahead * ahead - variance).if_greater(zero);
        let (rise, tilt) =
            (lanes.splat(piece.height) - near.height + grade * middle, grade * variance * length);
        weights = weights + weight;
        sum = sum + (rise * weight - tilt * (ahead + ahead));
        let to_middle = frame.unframed(ahead, zero - frame.left);
        let pulls = each!(axis in 2 => (lanes.splat(4.0) * near.away[axis] + to_middle[axis]) * length);
        weights_slope = each!(axis in 2 => weights_slope[axis] + pulls[axis]);
        sum_slope = each!(axis in 2 => sum_slope[axis] + (rise * pulls[axis] + tilt * frame.direction[axis]));
    }
    let mean = sum / weights;
    (
        near.height + mean,
        each!(axis in 2 => (sum_slope[axis] - mean * weights_slope[axis]) * (lanes.splat(2.0) / weights)),
    )
}
