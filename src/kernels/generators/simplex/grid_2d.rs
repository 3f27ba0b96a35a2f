//! Simplex and smooth noise on a 2D grid.
//!
//! In each half of a cell, all the rows have the same four vertices. Those are hashed once, and stay
//! in registers.

use std::ops::Range;

use super::bumps::{Bump, Planar, planar_total, side, vertices};
use crate::kernels::generators::generator::Octave;
use crate::kernels::generators::region::{BAND, Region, runs};
use crate::kernels::generators::sheet::{ColumnWriter, Sheet, Space, sheets};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::hashed;

/// What the rows see of the corners, or of the centres.
#[derive(Clone, Copy)]
struct VertexFamily {
    /// The distance along y.
    dy: [f32; BAND],
    /// The squared radius, less the square of that distance.
    room: [f32; BAND],
}

#[inline(always)]
pub fn fill<L: Lanes, G: Planar, const SLOPES: bool>(
    lanes: L,
    octave: &Octave,
    region: &Region,
    space: Space,
) {
    vectorized!(lanes, {
        let octave = &{ *octave };
        let mut families = [VertexFamily { dy: [0.0; BAND], room: [0.0; BAND] }; 2];
        sheets::<L, G, 2>(
            lanes,
            octave,
            region,
            space,
            #[inline(always)]
            |sheet, output| {
                let changes = sheet.changes | measure_rows(lanes, sheet, G::RADIUS, &mut families);
                for run in runs(changes, sheet.len) {
                    for column in 0..sheet.columns.len() {
                        let writer = output.column_writer(lanes, column, run.start);
                        let vertices =
                            vertices::<L, 2>(lanes, octave.key, &sheet.spots(lanes, column, run.start));
                        let g = each!(k in 4 => hashed::gradient::<L, 2>(lanes, vertices[k].0));
                        let dx = each!(k in 4 => vertices[k].1[0]);
                        rows::<L, G, SLOPES>(lanes, octave, (g, dx), &families, run.clone(), writer);
                    }
                }
            },
        )
    })
}

/// Fills in `families`, and returns a bit for each row that is in another half than the row before.
#[inline(always)]
fn measure_rows<L: Lanes>(lanes: L, sheet: &Sheet<L>, radius: f32, families: &mut [VertexFamily; 2]) -> u64 {
    let mut lower = 0;
    for (index, rows) in sheet.rows.iter().enumerate() {
        let r = lanes.load(&rows[0]);
        let side = side(lanes, r);
        for (family, half) in families.iter_mut().zip([side.neg_mul_add(lanes.splat(0.5), r), r]) {
            let dy = half + half;
            vectors_mut::<L>(&mut family.dy)[index] = dy.store();
            vectors_mut::<L>(&mut family.room)[index] = dy.neg_mul_add(dy, lanes.splat(radius)).store();
        }
        lower |= u64::from(side.lt(lanes.splat(0.0)).to_bits()) << (index * L::N);
    }
    (lower ^ lower << 1) & !1
}

/// Runs down one vector of columns, given its vertices' gradients and their distances along x.
#[inline(always)]
fn rows<L: Lanes, G: Planar, const SLOPES: bool>(
    lanes: L,
    octave: &Octave,
    (g, dx): ([[L::F; 2]; 4], [L::F; 4]),
    families: &[VertexFamily; 2],
    rows: Range<usize>,
    mut writer: ColumnWriter<L>,
) {
    let dots = each!(k in 4 => g[k][0] * dx[k]);
    for row in rows.start..rows.end.min(BAND) {
        let bumps = each!(k in 4 => {
            let (dy, room) = (lanes.splat(families[k / 2].dy[row]), lanes.splat(families[k / 2].room[row]));
            let w = dx[k].neg_mul_add(dx[k], room).max(lanes.splat(0.0));
            let d = [dx[k], dy];
            Bump::<L, 2> { g: g[k], d, w, dot: g[k][1].mul_add(dy, dots[k]) }.sample::<SLOPES>(lanes)
        });
        let value = planar_total::<L, G>(lanes, octave, each!(k in 4 => bumps[k].0));
        let slopes = each!(i in 2 => if SLOPES { planar_total::<L, G>(lanes, octave, each!(k in 4 => bumps[k].1[i])) } else { value });
        writer.write::<2, SLOPES>(lanes, (value, slopes));
    }
}
