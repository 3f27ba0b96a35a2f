//! The vertices that reach a sample, and the bump at each.

use crate::kernels::generators::generator::{Generator, Octave, Sample, later_axes};
use crate::kernels::generators::in_lanes::Term;
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::hashed;
use crate::kernels::lattice::spot::Spot;

/// A bump's squared radius in 2D, 3D and 4D. It is just under the least height of a simplex,
/// squared, so a bump is exactly zero wherever its vertex is not visited.
pub const RADII: [f32; 3] = [0.7998, 0.4999, 0.496];
/// The largest sum that any choice of gradients reaches, found as for Perlin noise.
pub const PEAKS: [f32; 3] = [0.086_338_11, 0.025_990_877, 0.030_727_52];
/// Keeps a cell's centre unrelated to the corner that has the same indices.
pub const CENTRE_KEY: u32 = 0x5851_F42D;

/// A generator on the 2D lattice. The same four vertices reach a sample for any radius below 1.
pub trait Planar: Generator {
    /// Squared.
    const RADIUS: f32;
    const PEAK: f32;
}

/// The scaled sum of something of the four bumps in 2D.
#[inline(always)]
pub fn planar_total<L: Lanes, G: Planar>(lanes: L, octave: &Octave, [a, b, c, d]: [L::F; 4]) -> L::F {
    scaled_by(lanes, octave, G::PEAK, (a + b) + (c + d))
}

/// A vertex's hash, and the way from the vertex to the sample.
pub type Vertex<L, const D: usize> = (<L as Lanes>::U, [<L as Lanes>::F; D]);

/// One vertex's bump, `w⁴ × (g · d)` with `w = radius² - |d|²`.
pub struct Bump<L: Lanes, const D: usize> {
    pub g: [L::F; D],
    pub d: [L::F; D],
    pub w: L::F,
    pub dot: L::F,
}

impl<L: Lanes, const D: usize> Bump<L, D> {
    #[inline(always)]
    pub fn new(lanes: L, (hash, d): Vertex<L, D>) -> Self {
        Bump::with_radius(lanes, hashed::gradient::<L, D>(lanes, hash), d, RADII[D - 2])
    }

    /// The radius is squared.
    #[inline(always)]
    pub fn with_radius(lanes: L, g: [L::F; D], d: [L::F; D], radius: f32) -> Self {
        helper!(lanes, {
            let (mut w, mut dot) = (lanes.splat(radius), g[0] * d[0]);
            for axis in later_axes::<D>() {
                w = d[axis].neg_mul_add(d[axis], w);
                dot = g[axis].mul_add(d[axis], dot);
            }
            Bump { g, d, w: d[0].neg_mul_add(d[0], w).max(lanes.splat(0.0)), dot }
        })
    }

    /// `w²`, `-8w³` and `w⁴`.
    #[inline(always)]
    fn powers(&self, lanes: L) -> [L::F; 3] {
        let square = self.w * self.w;
        [square, square * self.w * lanes.splat(-8.0), square * square]
    }

    #[inline(always)]
    pub fn sample<const SLOPES: bool>(&self, lanes: L) -> Sample<L, D> {
        helper!(lanes, {
            let [_, w3, w4] = self.powers(lanes);
            (
                w4 * self.dot,
                if SLOPES {
                    each!(i in D => (w3 * self.dot).mul_add(self.d[i], w4 * self.g[i]))
                } else {
                    self.d
                },
            )
        })
    }

    #[inline(always)]
    pub fn curvature(&self, lanes: L, [i, j]: [usize; 2]) -> L::F {
        helper!(lanes, {
            let (Bump { g, d, dot, .. }, [w2, w3, _]) = (self, self.powers(lanes));
            let cross = d[i].mul_add(g[j], d[j] * g[i]) + if i == j { *dot } else { lanes.splat(0.0) };
            (w2 * *dot * lanes.splat(48.0) * d[i]).mul_add(d[j], w3 * cross)
        })
    }
}

/// `1` with the sign of `r`.
#[inline(always)]
pub fn side<L: Lanes>(lanes: L, r: L::F) -> L::F {
    ((r.bits() & lanes.word(1 << 31)) | lanes.splat(1.0).bits()).as_float()
}

/// The hash of the neighbouring cell on the sample's side.
#[inline(always)]
pub fn beside<L: Lanes>(lanes: L, spot: &Spot<L>) -> L::U {
    side(lanes, spot.offset).lt(lanes.splat(0.0)).select_word(spot.previous, spot.next)
}

/// The ways from the four [`vertices`] to a sample in 2D, where a cell is two units tall.
#[inline(always)]
pub fn ways_2d<L: Lanes>(lanes: L, [x, y]: [L::F; 2], sides: [L::F; 2]) -> [[L::F; 2]; 4] {
    let (half, y) = (lanes.splat(0.5), y + y);
    [[x + half, y - sides[1]], [x - half, y - sides[1]], [x, y], [x - sides[0], y]]
}

/// The two corners and the two centres that can reach a sample, in 2D and 3D.
#[inline(always)]
pub fn vertices<L: Lanes, const D: usize>(lanes: L, key: u32, spots: &[Spot<L>; D]) -> [Vertex<L, D>; 4] {
    helper!(lanes, {
        let (zero, half) = (lanes.splat(0.0), lanes.splat(0.5));
        let r = each!(i in D => spots[i].offset);
        let sides = each!(i in D => side(lanes, r[i]));
        if D == 2 {
            // Both corners of the nearer row count, so it does not matter which of them is nearer.
            let ([x, y], is_low) = ([spots[0], spots[1]], each!(i in 2 => r[i].lt(zero)));
            let corners = is_low[1].select_word(y.here, y.next) ^ lanes.word(key);
            let centres = y.here ^ lanes.word(key ^ CENTRE_KEY);
            let hashes = [
                corners ^ x.here,
                corners ^ x.next,
                centres ^ x.here,
                centres ^ is_low[0].select_word(x.previous, x.next),
            ];
            let ways = ways_2d(lanes, [r[0], r[1]], [sides[0], sides[1]]);
            return each!(k in 4 => (hashes[k], each!(i in D => ways[k][i % 2])));
        }
        let (mut corner, mut centre) = (lanes.word(key), lanes.word(key ^ CENTRE_KEY));
        for (spot, side) in spots.iter().zip(sides) {
            corner = corner ^ side.lt(zero).select_word(spot.here, spot.next);
            centre = centre ^ spot.here;
        }
        let near = each!(i in D => sides[i].neg_mul_add(half, r[i]));
        let far = each!(i in D => sides[i].mul_add(half, r[i]));
        let across = each!(i in D => spots[i].here ^ spots[i].next);
        let over = each!(i in D => spots[i].here ^ beside(lanes, &spots[i]));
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
    })
}

/// Scales a sum of simplex noise's bumps.
#[inline(always)]
pub fn scaled<L: Lanes, const D: usize>(lanes: L, octave: &Octave, sum: L::F) -> L::F {
    scaled_by(lanes, octave, PEAKS[D - 2], sum)
}

/// Adding +0 gives one sign to the zero between bumps.
#[inline(always)]
pub fn scaled_by<L: Lanes>(lanes: L, octave: &Octave, peak: f32, sum: L::F) -> L::F {
    scaled_in_lanes(lanes, lanes.splat(octave.amplitude), peak, sum)
}

#[inline(always)]
fn scaled_in_lanes<L: Lanes>(lanes: L, amplitudes: L::F, peak: f32, sum: L::F) -> L::F {
    sum.mul_add(amplitudes * lanes.splat(0.9999 / peak), lanes.splat(0.0))
}

/// What [`InLanes::term`](crate::kernels::generators::in_lanes::InLanes::term) gives, from the sums of the bumps' values and slopes.
#[inline(always)]
pub fn scaled_term<L: Lanes, const D: usize>(
    lanes: L,
    amplitudes: L::F,
    peak: f32,
    (value, slopes): Sample<L, D>,
) -> (Term<L::F>, [L::F; D]) {
    let first = scaled_in_lanes(lanes, amplitudes, peak, value);
    (
        Term { first, products: [[first; 2]; 3] },
        each!(axis in D => scaled_in_lanes(lanes, amplitudes, peak, slopes[axis])),
    )
}

#[inline(always)]
pub fn total<L: Lanes, const D: usize>(lanes: L, octave: &Octave, parts: [L::F; 5]) -> L::F {
    scaled::<L, D>(lanes, octave, unscaled_total::<L, D>(parts))
}

#[inline(always)]
pub fn unscaled_total<L: Lanes, const D: usize>([a, b, c, d, e]: [L::F; 5]) -> L::F {
    if D == 4 { a + b + c + d + e } else { (a + b) + (c + d) }
}
