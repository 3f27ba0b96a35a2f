//! The arithmetic of gullies, for a chunk of samples. Slopes are per `size`.
//!
//! `scalar_reference/src/gullies.rs` gives the reason for each step and each number.

use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::hashed::{LEVEL_SCALE, draw};
use crate::kernels::lattice::spot::{Spot, Spots};
use crate::kernels::operators::rule::clamp;
use crate::steps::dual::{Dual, dual};

/// An octave's cell, in its wavelengths.
pub const CELL: f64 = 1.5;
/// An octave meanders with the lattice of the octave that is so many finer.
pub const MEANDERS_WITH: usize = 2;
/// No slope is greater than this, times 2 for each octave.
pub const STEEPEST: f32 = 64.0;

const STEEPEST_GROUND: f32 = 1e6;
const LEAST_DEPTH: f32 = 1e-30;
const PEAKING: f32 = 0.1;
const FLAT: f32 = 1.2;
const FLATTER_IN_HOLLOWS: f32 = 0.5;
const AIMLESS: f32 = 0.64;
const MEANDER: f32 = 0.08;
const UNEVEN: f32 = 8.0;
const FAINT: f32 = 0.7;
const FULL: f32 = 1.22;
const TURN: f32 = 0.62;
const OPENING: f32 = 2.0;
const REOPENING: f32 = 1.5;
const USUAL_OPENING: f32 = 0.7;
const CONTRAST: f32 = 1.5;

/// What a vector of samples carries from one octave to the next.
pub type CarvingState<L> = [[<L as Lanes>::Floats; 3]; 10];

/// The places in a state.
const ACROSS: usize = 0;
const STEEPNESS: usize = 2;
const MASK: usize = 3;
const LAST: usize = 4;
const CUT: usize = 5;
const CRESTS: usize = 6;
const WAVES: usize = 7;

#[derive(Clone, Copy, Debug)]
pub struct GullyOctave {
    /// Those of its own lattice, and of the one that it meanders with.
    pub keys: [u32; 2],
    /// Along x and y: its cells to a `size`, and its wavelengths to a cell.
    pub rates: [f32; 2],
    pub waves: [f32; 2],
    pub amplitude: f32,
    pub presence: f32,
}

/// The start of each vector's state. `ground` has a plane of so many floats for each quantity and each of its slopes.
pub fn begin<L: Lanes, const N: usize>(
    lanes: L,
    ground: &[f32],
    stride: usize,
    states: &mut [CarvingState<L>],
) {
    vectorized!(lanes, {
        let one = lanes.splat(1.0);
        for (index, state) in states.iter_mut().enumerate() {
            let [x, y, bend_x, bend_y, depth] = each!(quantity in 5 => {
                let planes = &ground[quantity * (1 + N) * stride + index * L::N..];
                let loaded: Dual<L, N> = dual!(lanes, load_from(lanes, planes), i => load_from(lanes, &planes[(1 + i) * stride..]));
                loaded
            });
            let depth = depth.scaled(depth.sign());
            let per_depth =
                Dual::select(depth.value.lt(lanes.splat(LEAST_DEPTH)), Dual::flat(lanes, LEAST_DEPTH), depth);
            let [x, y, bend_x, bend_y] = each!(i in 4 => relative([x, y, bend_x, bend_y][i], per_depth));

            let peak = (bend_x + bend_y).times(-PEAKING);
            let last = peak * peak.square().plus(one).sqrt().under(1.0);
            let flat =
                last.plus(lanes.splat(-1.0)).square().times(FLATTER_IN_HOLLOWS).plus(lanes.splat(FLAT));
            let squared = x.mul_add(x, y.square());
            let steepness = squared.sqrt() * flat.mul_add(flat, squared).sqrt().under(1.0);
            let steepness =
                Dual::select(squared.value.eq(lanes.splat(0.0)), Dual::flat(lanes, 0.0), steepness);
            let shortened = squared.plus(lanes.splat(AIMLESS)).sqrt().under(1.0);

            let zero = Dual::flat(lanes, 0.0);
            let all = [(y * shortened).times(-1.0), x * shortened, steepness, steepness, last, zero, zero];
            for place in 0..all.len() {
                all[place].store(&mut state[place]);
            }
        }
    })
}

/// A quantity over the depth, with no square of that, which could overflow.
#[inline(always)]
fn relative<L: Lanes, const N: usize>(quantity: Dual<L, N>, depth: Dual<L, N>) -> Dual<L, N> {
    let (lanes, ratio) = (depth.lanes, quantity.value / depth.value);
    let ratio: Dual<L, N> =
        dual!(lanes, ratio, i => ratio.neg_mul_add(depth.slopes[i], quantity.slopes[i]) / depth.value);
    ratio.within(STEEPEST_GROUND)
}

impl GullyOctave {
    /// Adds it to each vector's state. `spots` has those along x and y of its own lattice, and of the finer one.
    /// A list of one serves all the vectors.
    pub fn carve<L: Lanes, const N: usize>(
        self,
        lanes: L,
        spots: [&[Spots<L>]; 4],
        states: &mut [CarvingState<L>],
    ) {
        vectorized!(lanes, {
            // With fewer loops, each vector's chain of operations would be too long for the next to overlap it.
            let spot = std::convert::identity(
                #[inline(always)]
                |list: usize, index: usize| Spot::load(lanes, &spots[list][index.min(spots[list].len() - 1)]),
            );
            for (index, state) in states.iter_mut().enumerate() {
                self.meander::<L, N>(lanes, each!(i in 2 => spot(2 + i, index))).store(&mut state[WAVES]);
            }
            for (index, state) in states.iter_mut().enumerate() {
                let across = each!(i in 2 => Dual::<L, N>::load(lanes, &state[ACROSS + i]));
                let meander = Dual::load(lanes, &state[WAVES]);
                let sums = self.blended_waves(lanes, each!(i in 2 => spot(i, index)), across, meander);
                let _ = each!(i in 3 => sums[i].store(&mut state[WAVES + i]));
            }
            for state in states {
                let across = each!(i in 2 => Dual::<L, N>::load(lanes, &state[ACROSS + i]));
                let [cosine, sine, total] = each!(i in 3 => Dual::<L, N>::load(lanes, &state[WAVES + i]));
                let (side, faint) = (sine.sign(), total.times(FAINT));
                let sine = sine.scaled(side);
                let scale = (cosine.mul_add(cosine, faint.square()).sqrt() + sine).under(FULL);

                let mask = Dual::load(lanes, &state[MASK]);
                let turn = mask.times(2.0).min(Dual::flat(lanes, 1.0)).scaled(side * lanes.splat(TURN));
                let straight = turn.square().times(-0.56).plus(lanes.splat(1.0));
                across[0].mul_add(straight, across[1] * turn).store(&mut state[ACROSS]);
                (across[1] * straight - across[0] * turn).store(&mut state[ACROSS + 1]);
                self.add(state, (cosine * scale).times(self.presence), (sine * scale).times(OPENING));
            }
        })
    }

    /// The same for one that has faded out.
    pub fn pass_over<L: Lanes, const N: usize>(self, lanes: L, states: &mut [CarvingState<L>]) {
        vectorized!(lanes, {
            for state in states {
                self.add(state, Dual::<L, N>::flat(lanes, 0.0), Dual::flat(lanes, USUAL_OPENING));
            }
        })
    }

    /// `opening` is the share of the steepness that the next octave's mask may reach.
    #[inline(always)]
    fn add<L: Lanes, const N: usize>(
        &self,
        state: &mut CarvingState<L>,
        profile: Dual<L, N>,
        opening: Dual<L, N>,
    ) {
        let lanes = profile.lanes;
        let [steepness, mask, last, cut, crests] = each!(i in 5 => Dual::load(lanes, &state[STEEPNESS + i]));
        let last = (profile - last).mul_add(mask, last);
        let opening = opening
            .min(Dual::flat(lanes, 1.0))
            .times(self.presence)
            .plus(lanes.splat(USUAL_OPENING * (1.0 - self.presence)));
        mask.times(REOPENING).min(steepness * opening).store(&mut state[MASK]);
        last.store(&mut state[LAST]);
        (cut + last.times(self.amplitude)).store(&mut state[CUT]);
        (crests + last).store(&mut state[CRESTS]);
    }

    /// Value noise on the finer lattice, in turns.
    #[inline(always)]
    fn meander<L: Lanes, const N: usize>(&self, lanes: L, spots: [Spot<L>; 2]) -> Dual<L, N> {
        let [a, b, c, d] = each!(corner in 4 => {
            draw(lanes, hash(lanes, spots, corner, self.keys[1]), 1).signed_to_float() * lanes.splat(MEANDER * LEVEL_SCALE)
        });
        let squares = each!(axis in 2 => spots[axis].offset * spots[axis].offset);
        let [along_x, along_y] = each!(axis in 2 => {
            squares[axis].mul_add(lanes.splat(-2.0), lanes.splat(1.5)).mul_add(spots[axis].offset, lanes.splat(0.5))
        });
        let (low, high) = ((b - a).mul_add(along_x, a), (d - c).mul_add(along_x, c));
        let rises = [((d - c) - (b - a)).mul_add(along_y, b - a), high - low];
        dual!(lanes, (high - low).mul_add(along_y, low), axis => {
            let rate = lanes.splat(self.rates[axis] * (1 << MEANDERS_WITH) as f32);
            rises[axis] * squares[axis].mul_add(lanes.splat(-6.0), lanes.splat(1.5)) * rate
        })
    }

    /// The sums over a cell's corners of each one's weight times its cosine, its sine and 1.
    #[inline(always)]
    fn blended_waves<L: Lanes, const N: usize>(
        &self,
        lanes: L,
        spots: [Spot<L>; 2],
        across: [Dual<L, N>; 2],
        meander: Dual<L, N>,
    ) -> [Dual<L, N>; 3] {
        // For each axis and each side of the cell: the way from there, and the turns that the wave makes along it.
        let ways =
            each!(axis in 2 => each!(side in 2 => spots[axis].offset + lanes.splat(0.5 - side as f32)));
        let turns = each!(axis in 2 => {
            let across = across[axis].times(self.waves[axis]);
            let own = across.value * lanes.splat(self.rates[axis]);
            let low: Dual<L, N> = dual!(lanes, across.value * ways[axis][0], i => {
                if i == axis { across.slopes[i].mul_add(ways[axis][0], own) } else { across.slopes[i] * ways[axis][0] }
            });
            let low = if axis == 0 { low + meander } else { low };
            [low, low - across]
        });

        // Each step is taken for all four corners before the next, so that their chains overlap.
        let randoms = each!(corner in 4 => draw(lanes, hash(lanes, spots, corner, self.keys[0]), 0));
        let phases = each!(corner in 4 => {
            let start = randoms[corner].signed_to_float() * lanes.splat(1.0 / (1u64 << 32) as f32);
            (turns[0][corner % 2] + turns[1][corner / 2]).plus(start)
        });
        let parts = each!(corner in 4 => part_of_a_turn(lanes, phases[corner].value));
        let mut sums = [Dual::flat(lanes, 0.0); 3];
        let _ = each!(corner in 4 => {
            let (random, sides) = (randoms[corner], [corner % 2, corner / 2]);
            let [cosine, sine] = wave(phases[corner], parts[corner]);

            let luck = random.shl(10).signed_to_float() * lanes.splat(LEVEL_SCALE);
            let strength = (luck * luck).mul_add(lanes.splat(UNEVEN), lanes.splat(1.0));
            let [x, y] = each!(axis in 2 => ways[axis][sides[axis]]);
            let near = y.neg_mul_add(y, x.neg_mul_add(x, lanes.splat(1.0))).if_greater(lanes.splat(0.0));
            let weight = dual!(lanes, near * strength * near, i => near * strength * ([x, y][i] * lanes.splat(-4.0 * self.rates[i])));
            sums = [weight.mul_add(cosine, sums[0]), weight.mul_add(sine, sums[1]), weight + sums[2]];
        });
        sums
    }
}

#[inline(always)]
fn hash<L: Lanes>(lanes: L, [x, y]: [Spot<L>; 2], corner: usize, key: u32) -> L::U {
    [x.here, x.next][corner % 2] ^ ([y.here, y.next][corner / 2] ^ lanes.word(key))
}

/// What is left of so many turns after the nearest whole number.
#[inline(always)]
fn part_of_a_turn<L: Lanes>(lanes: L, turns: L::F) -> L::F {
    let rounder = lanes.splat((3 << 22) as f32);
    turns - (turns + rounder - rounder)
}

/// About the cosine and the sine of so many turns. Each polynomial meets itself smoothly at half a turn.
#[inline(always)]
fn wave<L: Lanes, const N: usize>(turns: Dual<L, N>, part: L::F) -> [Dual<L, N>; 2] {
    let lanes = turns.lanes;
    let square = part * part;
    let bell = lanes.splat(0.25) - square;
    let even = square.mul_add(lanes.splat(-57.0), lanes.splat(32.0));
    let odd = square.mul_add(lanes.splat(-61.0), lanes.splat(25.0));
    let cosine = (bell * bell).mul_sub(even, lanes.splat(1.0));
    [
        turns.map(cosine, part * bell * square.mul_add(lanes.splat(342.0), lanes.splat(-156.5))),
        turns.map(
            part * bell * odd,
            square.mul_add(square.mul_add(lanes.splat(305.0), lanes.splat(-120.75)), lanes.splat(6.25)),
        ),
    ]
}

/// How the results are scaled.
#[derive(Clone, Copy)]
pub struct Finish {
    pub octaves: usize,
    /// From slopes per `size` to the caller's, along x and y.
    pub rates: [f32; 2],
}

impl Finish {
    /// Writes planes of so many floats: the cut and its slopes, and then the crests and theirs.
    pub fn write<L: Lanes, const N: usize>(
        self,
        lanes: L,
        states: &[CarvingState<L>],
        stride: usize,
        out: &mut [f32],
    ) {
        let (factors, steepest) =
            ([1.0, CONTRAST / self.octaves as f32], STEEPEST * (1 << self.octaves) as f32);
        vectorized!(lanes, {
            for (index, state) in states.iter().enumerate() {
                for result in 0..2 {
                    let found =
                        Dual::<L, N>::load(lanes, &state[CUT + result]).times(factors[result]).within(1.0);
                    let planes = &mut out[result * (1 + N) * stride + index * L::N..];
                    store_to::<L>(planes, found.value);
                    for axis in 0..N {
                        let slope = found.slopes[axis];
                        let slope = slope.eq(slope).select(
                            clamp::<L>(slope, [lanes.splat(-steepest), lanes.splat(steepest)]),
                            lanes.splat(0.0),
                        );
                        store_to::<L>(
                            &mut planes[(1 + axis) * stride..],
                            slope * lanes.splat(self.rates[axis]),
                        );
                    }
                }
            }
        })
    }
}
