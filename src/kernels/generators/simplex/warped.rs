//! Simplex and smooth noise in 2D, for a quarter of a cell whose four gradients are in hand.

use super::bumps::{Bump, Planar, planar_total, side, vertices, ways_2d};
use crate::kernels::generators::generator::Octave;
use crate::kernels::generators::warped::add::CachesCells;
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::hashed;
use crate::kernels::lattice::spot::Spot;

pub struct Quarter<L: Lanes> {
    gradients: [[L::F; 2]; 4],
    sides: [L::F; 2],
}

/// A generator, as a warped grid samples it.
#[derive(Clone, Copy)]
pub struct InQuarters<G>(pub G);

impl<L: Lanes, G: Planar> CachesCells<L, 2> for InQuarters<G> {
    type Generator = G;
    type Cell = Quarter<L>;
    const HAS_TABLES: bool = true;

    #[inline(always)]
    fn generator(self) -> G {
        self.0
    }

    #[inline(always)]
    fn cell(self, lanes: L, octave: &Octave, spots: &[Spot<L>; 2]) -> Quarter<L> {
        let vertices = vertices::<L, 2>(lanes, octave.key, spots);
        Quarter {
            gradients: each!(k in 4 => hashed::gradient::<L, 2>(lanes, vertices[k].0)),
            sides: each!(i in 2 => side(lanes, spots[i].offset)),
        }
    }

    #[inline(always)]
    fn pick(self, lanes: L, table: &Quarter<L>, entries: L::U) -> Quarter<L> {
        Quarter {
            gradients: each!(k in 4 => each!(i in 2 => lanes.pick(table.gradients[k][i], entries))),
            sides: each!(i in 2 => lanes.pick(table.sides[i], entries)),
        }
    }

    #[inline(always)]
    fn value(self, lanes: L, octave: &Octave, quarter: &Quarter<L>, offsets: [L::F; 2], sum: L::F) -> L::F {
        let ways = ways_2d(lanes, offsets, quarter.sides);
        let bumps = each!(k in 4 => Bump::<L, 2>::with_radius(lanes, quarter.gradients[k], ways[k], G::RADIUS).sample::<false>(lanes).0);
        sum + planar_total::<L, G>(lanes, octave, bumps)
    }
}
