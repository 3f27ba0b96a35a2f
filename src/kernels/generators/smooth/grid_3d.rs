//! Smooth noise on a 3D grid.
//!
//! In each half of a cell, all the rows lie in the same two boxes. Their 16 vertices are hashed once. Of two
//! opposite ones, a row takes that whose bump is higher there, which is the nearer if either reaches it.
//!
//! ```text
//! for each sheet:                           measure each row's way to the boxes' edges along x
//!     for each run of rows in half a cell, and each vector of columns:
//!         hash the vertices, and work out what does not depend on y
//!         for each row:                     sum the eight bumps
//! ```

use bytemuck::Zeroable;

use super::point::{PEAKS, RADII, Smooth, VertexSides};
use crate::kernels::generators::generator::Octave;
use crate::kernels::generators::region::{BAND, Region, runs};
use crate::kernels::generators::sheet::{Sheet, Space, sheets};
use crate::kernels::generators::simplex::bumps::{Bump, CENTRE_KEY, scaled_by};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::hashed;
use crate::kernels::lattice::spot::Spot;

/// What each row sees of one lattice's box.
#[derive(Clone, Copy)]
struct SheetRows {
    /// The way from its low and its high side along y.
    dy: [[f32; BAND]; 2],
    /// For each of its edges along x, y fastest: the squared radius less the squares along z and y.
    room: [[f32; BAND]; 4],
}

/// What one vector of columns sees of one lattice's box.
struct Corners<L: Lanes> {
    dx: [L::Floats; 2],
    /// For each corner, x fastest: its gradient along y, and the dot product's terms along x and z.
    parts: [[L::Floats; 2]; 8],
}

#[inline(always)]
pub fn fill<L: Lanes>(lanes: L, octave: &Octave, region: &Region, space: Space) {
    vectorized!(lanes, {
        let octave = &{ *octave };
        let mut rows = [SheetRows { dy: [[0.0; BAND]; 2], room: [[0.0; BAND]; 4] }; 2];
        let mut boxes = [(); 2].map(|()| Corners::<L> { dx: Zeroable::zeroed(), parts: Zeroable::zeroed() });
        sheets::<L, Smooth, 3>(
            lanes,
            octave,
            region,
            space,
            #[inline(always)]
            |sheet, output| {
                for (lattice, rows) in rows.iter_mut().enumerate() {
                    rows.measure(lanes, sheet, lattice == 1);
                }
                for run in runs(sheet.changes | sheet.half_changes(lanes), sheet.len) {
                    for column in 0..sheet.columns.len() {
                        let spots = sheet.spots::<3>(lanes, column, run.start);
                        for (lattice, corners) in boxes.iter_mut().enumerate() {
                            corners.hash(lanes, octave, &spots, lattice == 1);
                        }
                        let mut writer = output.column_writer(lanes, column, run.start);
                        for row in run.start..run.end.min(BAND) {
                            let [corners, centres] =
                                each!(lattice in 2 => boxes[lattice].sum(lanes, &rows[lattice], row));
                            let value = scaled_by(lanes, octave, PEAKS[1], corners + centres);
                            writer.write::<3, false>(lanes, (value, [value; 3]));
                        }
                    }
                }
            },
        )
    })
}

impl SheetRows {
    #[inline(always)]
    fn measure<L: Lanes>(&mut self, lanes: L, sheet: &Sheet<L>, of_centres: bool) {
        let dz = VertexSides::new(lanes, &sheet.depth, of_centres, false).ways;
        let left = each!(z in 2 => dz[z].neg_mul_add(dz[z], lanes.splat(RADII[1])));
        for (index, spots) in sheet.rows.iter().enumerate() {
            let dy = VertexSides::new(lanes, &Spot::load(lanes, spots), of_centres, false).ways;
            for y in 0..2 {
                vectors_mut::<L>(&mut self.dy[y])[index] = dy[y].store();
                for z in 0..2 {
                    vectors_mut::<L>(&mut self.room[2 * z + y])[index] =
                        dy[y].neg_mul_add(dy[y], left[z]).store();
                }
            }
        }
    }
}

impl<L: Lanes> Corners<L> {
    #[inline(always)]
    fn hash(&mut self, lanes: L, octave: &Octave, spots: &[Spot<L>; 3], of_centres: bool) {
        let [x, y, z] = each!(axis in 3 => VertexSides::new(lanes, &spots[axis], of_centres, false));
        let key = lanes.word(if of_centres { octave.key ^ CENTRE_KEY } else { octave.key });
        self.dx = each!(side in 2 => x.ways[side].store());
        for (edge, parts) in self.parts.as_chunks_mut::<2>().0.iter_mut().enumerate() {
            *parts = each!(side in 2 => {
                let g = hashed::gradient::<L, 3>(lanes, key ^ x.hashes[side] ^ y.hashes[edge % 2] ^ z.hashes[edge / 2]);
                [g[1].store(), g[2].mul_add(z.ways[edge / 2], g[0] * x.ways[side]).store()]
            });
        }
    }

    /// One row's bumps, in the order in which a point sums them.
    #[inline(always)]
    fn sum(&self, lanes: L, rows: &SheetRows, row: usize) -> L::F {
        let [a, b, c, d] = each!(corner in 4 => self.bump_of_pair(lanes, rows, row, corner));
        a + b + c + d
    }

    /// The bump of a corner or of the opposite one.
    #[inline(always)]
    fn bump_of_pair(&self, lanes: L, rows: &SheetRows, row: usize, corner: usize) -> L::F {
        let [(w, dot), (other_w, other_dot)] =
            each!(end in 2 => self.factors(lanes, rows, row, [corner, 7 - corner][end]));
        let (w, dot) = (w.max(other_w).max(lanes.splat(0.0)), w.lt(other_w).select(other_dot, dot));
        Bump::<L, 3> { g: [w; 3], d: [w; 3], w, dot }.sample::<false>(lanes).0
    }

    /// A corner's `w` and `dot`, as a [`Bump`] has them, but with a `w` that may be negative.
    #[inline(always)]
    fn factors(&self, lanes: L, rows: &SheetRows, row: usize, corner: usize) -> (L::F, L::F) {
        let (dx, dy) = (lanes.load(&self.dx[corner % 2]), lanes.splat(rows.dy[corner / 2 % 2][row]));
        let [gradient, shared] = each!(i in 2 => lanes.load(&self.parts[corner][i]));
        (dx.neg_mul_add(dx, lanes.splat(rows.room[corner / 2][row])), gradient.mul_add(dy, shared))
    }
}
