//! Simplex noise: a sum of round bumps, one at each vertex of a lattice of simplices.
//!
//! In 2D and 3D the lattice is not skewed, so it can tile: its vertices are the corners and the
//! centres of the cells, and a 2D cell is two units tall. At most two corners and two centres
//! reach a sample. Each pair is summed on its own, so any order of visiting gives the same bits.

mod grid_2d;
mod grid_3d;
mod skewed;

use super::region::Region;
use super::sheet::Space;
use super::{Generator, Octave, Sample, later_axes};
use crate::lanes::prelude::*;
use crate::lattice::{Axis, Spot, hashed, locate};

/// A bump's squared radius in 2D, 3D and 4D. It is just under the least height of a simplex,
/// squared, so a bump is exactly zero wherever its vertex is not visited.
const RADII: [f32; 3] = [0.7998, 0.4999, 0.496];
/// The largest sum that any choice of gradients reaches, found as for Perlin noise.
const PEAKS: [f32; 3] = [0.086_338_11, 0.025_990_877, 0.030_727_52];
/// Keeps a cell's centre unrelated to the corner that has the same indices.
const CENTRE_KEY: u32 = 0x5851_F42D;

#[derive(Clone, Copy)]
pub struct Simplex;

/// A vertex's hash, and the way from the vertex to the sample.
type Vertex<L, const D: usize> = (<L as Lanes>::U, [<L as Lanes>::F; D]);

/// One vertex's bump, `w⁴ × (g · d)` with `w = radius² - |d|²`.
struct Bump<L: Lanes, const D: usize> {
    g: [L::F; D],
    d: [L::F; D],
    w: L::F,
    dot: L::F,
}

impl<L: Lanes, const D: usize> Bump<L, D> {
    #[inline(always)]
    fn new(lanes: L, (hash, d): Vertex<L, D>) -> Self {
        let g = hashed::gradient::<L, D>(lanes, hash);
        let (mut w, mut dot) = (lanes.splat(RADII[D - 2]), g[0] * d[0]);
        for axis in later_axes::<D>() {
            w = d[axis].neg_mul_add(d[axis], w);
            dot = g[axis].mul_add(d[axis], dot);
        }
        Bump { g, d, w: d[0].neg_mul_add(d[0], w).max(lanes.splat(0.0)), dot }
    }

    /// `w²`, `-8w³` and `w⁴`.
    #[inline(always)]
    fn powers(&self, lanes: L) -> [L::F; 3] {
        let square = self.w * self.w;
        [square, square * self.w * lanes.splat(-8.0), square * square]
    }

    #[inline(always)]
    fn sample<const SLOPES: bool>(&self, lanes: L) -> Sample<L, D> {
        let [_, w3, w4] = self.powers(lanes);
        (
            w4 * self.dot,
            if SLOPES { each!(i in D => (w3 * self.dot).mul_add(self.d[i], w4 * self.g[i])) } else { self.d },
        )
    }

    #[inline(always)]
    fn curvature(&self, lanes: L, [i, j]: [usize; 2]) -> L::F {
        let (Bump { g, d, dot, .. }, [w2, w3, _]) = (self, self.powers(lanes));
        let cross = d[i].mul_add(g[j], d[j] * g[i]) + if i == j { *dot } else { lanes.splat(0.0) };
        (w2 * *dot * lanes.splat(48.0) * d[i]).mul_add(d[j], w3 * cross)
    }
}

/// `1` with the sign of `r`.
#[inline(always)]
fn side<L: Lanes>(lanes: L, r: L::F) -> L::F {
    ((r.bits() & lanes.word(1 << 31)) | lanes.splat(1.0).bits()).as_float()
}

/// The hash of the neighbouring cell on the sample's side.
#[inline(always)]
fn beside<L: Lanes>(lanes: L, spot: &Spot<L>) -> L::U {
    side(lanes, spot.offset).lt(lanes.splat(0.0)).select_word(spot.previous, spot.next)
}

/// The two corners and the two centres that can reach a sample, in 2D and 3D.
#[inline(always)]
fn vertices<L: Lanes, const D: usize>(lanes: L, key: u32, spots: &[Spot<L>; D]) -> [Vertex<L, D>; 4] {
    let (zero, half) = (lanes.splat(0.0), lanes.splat(0.5));
    let r = each!(i in D => spots[i].offset);
    let sides = each!(i in D => side(lanes, r[i]));
    let (mut corner, mut centre) = (lanes.word(key), lanes.word(key ^ CENTRE_KEY));
    for (spot, side) in spots.iter().zip(sides) {
        corner = corner ^ side.lt(zero).select_word(spot.here, spot.next);
        centre = centre ^ spot.here;
    }
    let near = each!(i in D => sides[i].neg_mul_add(half, r[i]));
    let far = each!(i in D => sides[i].mul_add(half, r[i]));
    let across = each!(i in D => spots[i].here ^ spots[i].next);
    let over = each!(i in D => spots[i].here ^ beside(lanes, &spots[i]));
    if D == 2 {
        let pair = |x: L::F, y: L::F| each!(i in D => [x, y][i % 2]);
        let (near_y, y) = (near[1] + near[1], r[1] + r[1]);
        return [
            (corner, pair(near[0], near_y)),
            (corner ^ across[0], pair(far[0], near_y)),
            (centre, pair(r[0], y)),
            (centre ^ over[0], pair(r[0] - sides[0], y)),
        ];
    }
    // The second centre lies along the axis on which the sample is farthest out, and the second
    // corner along the one on which it is least so.
    let [x, y, z] = each!(i in 3 => r[i % D].abs());
    let (xy, xz, yz) = (x.lt(y), x.lt(z), y.lt(z));
    let (least, most) = ([xy & xz, !xy & yz, !xz & !yz], [!xy & !xz, xy & !yz, xz & yz]);
    let pick = each!(i in 2 => {
        let (which, hashes) = [(least, across), (most, over)][i % 2];
        which[0].select_word(hashes[0], which[2].select_word(hashes[2 % D], hashes[1]))
    });
    [
        (corner, near),
        (corner ^ pick[0], each!(i in D => least[i % 3].select(far[i], near[i]))),
        (centre, r),
        (centre ^ pick[1], each!(i in D => most[i % 3].select(r[i] - sides[i], r[i]))),
    ]
}

/// Scales a sum of bumps. Adding +0 gives one sign to the zero between bumps.
#[inline(always)]
fn scaled<L: Lanes, const D: usize>(lanes: L, octave: &Octave, sum: L::F) -> L::F {
    sum.mul_add(lanes.splat(octave.amplitude * (0.9999 / PEAKS[D - 2])), lanes.splat(0.0))
}

#[inline(always)]
fn total<L: Lanes, const D: usize>(lanes: L, octave: &Octave, [a, b, c, d, e]: [L::F; 5]) -> L::F {
    scaled::<L, D>(lanes, octave, if D == 4 { a + b + c + d + e } else { (a + b) + (c + d) })
}

/// Something of each of the simplex's bumps. Below 4D the fifth is a copy that [`total`] ignores.
#[inline(always)]
fn bumps<L: Lanes, T: Copy, const D: usize>(
    lanes: L,
    octave: &Octave,
    spots: &[Spot<L>; D],
    part: impl Fn(Bump<L, D>) -> T,
) -> [T; 5] {
    if const { D == 4 } {
        let vertices = skewed::vertices(lanes, octave, spots);
        return each!(k in 5 => part(Bump::new(lanes, vertices[k])));
    }
    let vertices = vertices(lanes, octave.key, spots);
    let [a, b, c, d] = each!(k in 4 => part(Bump::new(lanes, vertices[k])));
    [a, b, c, d, d]
}

impl Generator for Simplex {
    type Reach = locate::Shifted;
    const CURVED: bool = true;

    #[inline(always)]
    fn axis<const D: usize>(octave: &Octave, axis: usize) -> Axis {
        let tall = D == 2 && axis == 1;
        let axis = octave.axes[axis];
        if !tall {
            return axis;
        }
        Axis {
            frequency: axis.frequency * 0.5,
            period: axis.period / 2,
            per_period: axis.per_period * 2.0,
            ..axis
        }
    }

    #[inline(always)]
    fn sample<L: Lanes, const D: usize, const SLOPES: bool>(
        self,
        lanes: L,
        octave: &Octave,
        spots: &[Spot<L>; D],
        sum: L::F,
    ) -> Sample<L, D> {
        let bumps = bumps(
            lanes,
            octave,
            spots,
            #[inline(always)]
            |bump| bump.sample::<SLOPES>(lanes),
        );
        let value = sum + total::<L, D>(lanes, octave, each!(k in 5 => bumps[k].0));
        (
            value,
            if SLOPES {
                each!(i in D => total::<L, D>(lanes, octave, each!(k in 5 => bumps[k].1[i])))
            } else {
                [value; D]
            },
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
        total::<L, D>(
            lanes,
            octave,
            bumps(
                lanes,
                octave,
                spots,
                #[inline(always)]
                |bump| bump.curvature(lanes, axes),
            ),
        )
    }

    #[inline(always)]
    fn region<L: Lanes, const D: usize, const SLOPES: bool>(
        self,
        lanes: L,
        octave: &Octave,
        region: &Region,
        space: Space,
    ) -> bool {
        match D {
            _ if const { D == 2 } => grid_2d::fill::<L, SLOPES>(lanes, octave, region, space),
            _ if const { D == 3 } => grid_3d::fill::<L, SLOPES>(lanes, octave, region, space),
            _ => false,
        }
    }
}
