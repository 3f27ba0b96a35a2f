//! Smooth noise at one vector of points.

use crate::kernels::generators::generator::{Generator, Octave, Sample};
use crate::kernels::generators::in_lanes::{InLanes, KEYLESS, Term};
use crate::kernels::generators::simplex::bumps::{Bump, CENTRE_KEY, Planar, scaled_by, scaled_term};
use crate::kernels::generators::simplex::point::Simplex;
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::hashed;
use crate::kernels::lattice::spot::{self, Axis, Spot};

/// A bump's squared radius in 2D, 3D and 4D, with room for rounding.
pub const RADII: [f32; 3] = [0.9999, 0.7499, 0.9999];
/// The largest sum that any choice of gradients reaches, found as for Perlin noise.
pub const PEAKS: [f32; 3] = [0.301_502_53, 0.220_907_48, 1.225_762_7];

#[derive(Clone, Copy, Default)]
pub struct Smooth;

/// One axis of the box around a sample.
#[derive(Clone, Copy)]
pub struct VertexSides<L: Lanes> {
    pub hashes: [L::U; 2],
    /// From the low side to the sample, and from the high one.
    pub ways: [L::F; 2],
    /// How much nearer the high side is, as a difference of squares.
    lean: L::F,
}

impl<L: Lanes> VertexSides<L> {
    #[inline(always)]
    pub fn new(lanes: L, spot: &Spot<L>, of_centres: bool, is_tall: bool) -> Self {
        helper!(lanes, {
            let (hashes, low) = match (of_centres, spot.offset.lt(lanes.splat(0.0))) {
                (false, _) => ([spot.here, spot.next], lanes.splat(-0.5)),
                (true, below) => (
                    [below.select_word(spot.previous, spot.here), below.select_word(spot.here, spot.next)],
                    below.select(lanes.splat(-1.0), lanes.splat(0.0)),
                ),
            };
            let [a, b] = [spot.offset - low, spot.offset - (low + lanes.splat(1.0))];
            match is_tall {
                true => VertexSides { hashes, ways: [a + a, b + b], lean: (a + b) * lanes.splat(4.0) },
                false => VertexSides { hashes, ways: [a, b], lean: a + b },
            }
        })
    }
}

/// The sums of `N` things of each bump.
#[inline(always)]
fn sums<L: Lanes, const D: usize, const N: usize>(
    lanes: L,
    octave: &Octave,
    spots: &[Spot<L>; D],
    parts: impl Fn(Bump<L, D>) -> [L::F; N],
) -> [L::F; N] {
    let [corners, centres] = each!(lattice in 2 => box_sums(lanes, octave, spots, lattice == 1, &parts));
    each!(i in N => corners[i] + centres[i])
}

/// The sums of the bumps' values and slopes.
#[inline(always)]
fn unscaled<L: Lanes, const D: usize, const SLOPES: bool>(
    lanes: L,
    octave: &Octave,
    spots: &[Spot<L>; D],
) -> Sample<L, D> {
    let all = sums::<L, D, 5>(
        lanes,
        octave,
        spots,
        #[inline(always)]
        |bump| {
            let (value, slopes) = bump.sample::<SLOPES>(lanes);
            each!(i in 5 => if SLOPES && i < D { slopes[i % D] } else { value })
        },
    );
    (all[4], each!(axis in D => all[axis]))
}

/// The sums over the box of one lattice, in which each pair of opposite corners has one bump.
#[inline(always)]
fn box_sums<L: Lanes, const D: usize, const N: usize>(
    lanes: L,
    octave: &Octave,
    spots: &[Spot<L>; D],
    of_centres: bool,
    parts: &impl Fn(Bump<L, D>) -> [L::F; N],
) -> [L::F; N] {
    let (zero, key) = (lanes.splat(0.0), if of_centres { octave.key ^ CENTRE_KEY } else { octave.key });
    let sides = each!(axis in D => VertexSides::new(lanes, &spots[axis], of_centres, D == 2 && axis == 1));
    let mut sum = [lanes.splat(-0.0); N];
    for corner in 0..1 << (D - 1) {
        let (mut hash, mut across, mut lean) = (lanes.word(key), lanes.word(0), zero);
        for (axis, sides) in sides.iter().enumerate() {
            hash = hash ^ sides.hashes[corner >> axis & 1];
            across = across ^ sides.hashes[0] ^ sides.hashes[1];
            lean = if corner >> axis & 1 == 0 { lean + sides.lean } else { lean - sides.lean };
        }
        let (opposite, side) = (zero.lt(lean), each!(axis in D => corner >> axis & 1));
        let way = each!(i in D => opposite.select(sides[i].ways[1 - side[i]], sides[i].ways[side[i]]));
        let gradient = hashed::gradient::<L, D>(lanes, opposite.select_word(hash ^ across, hash));
        let parts = (*parts)(Bump::with_radius(lanes, gradient, way, RADII[D - 2]));
        sum = each!(i in N => sum[i] + parts[i]);
    }
    sum
}

impl Generator for Smooth {
    type Reach = spot::Shifted;
    const DIMENSIONS: usize = 4;
    const CURVED: bool = true;
    const IN_LANES: bool = true;

    #[inline(always)]
    fn axis<const D: usize>(octave: &Octave, axis: usize) -> Axis {
        Simplex::axis::<D>(octave, axis)
    }

    #[inline(always)]
    fn sample<L: Lanes, const D: usize, const SLOPES: bool>(
        self,
        lanes: L,
        octave: &Octave,
        spots: &[Spot<L>; D],
        sum: L::F,
    ) -> Sample<L, D> {
        let (value, slopes) = unscaled::<L, D, SLOPES>(lanes, octave, spots);
        let peak = PEAKS[D - 2];
        (
            sum + scaled_by(lanes, octave, peak, value),
            each!(axis in D => scaled_by(lanes, octave, peak, slopes[axis])),
        )
    }

    #[inline(always)]
    fn curvature<L: Lanes, const D: usize>(
        self,
        lanes: L,
        octave: &Octave,
        spots: &[Spot<L>; D],
        axes: [usize; 2],
    ) -> L::F {
        let [sum] = sums(
            lanes,
            octave,
            spots,
            #[inline(always)]
            |bump| [bump.curvature(lanes, axes)],
        );
        scaled_by(lanes, octave, PEAKS[D - 2], sum)
    }
}

impl Planar for Smooth {
    const RADIUS: f32 = RADII[0];
    const PEAK: f32 = PEAKS[0];
}

impl InLanes for Smooth {
    const PRODUCTS: usize = 0;

    #[inline(always)]
    fn term<L: Lanes, const D: usize, const SLOPES: bool>(
        self,
        lanes: L,
        amplitudes: L::F,
        spots: &[Spot<L>; D],
    ) -> (Term<L::F>, [L::F; D]) {
        scaled_term(lanes, amplitudes, PEAKS[D - 2], unscaled::<L, D, SLOPES>(lanes, &KEYLESS, spots))
    }
}
