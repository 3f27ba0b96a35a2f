//! The stages for a cell whose corners are in hand, in 2D and 3D.

use super::stages::{Across, Along, CellSpan, Separable};
use crate::kernels::generators::generator::Octave;
use crate::kernels::generators::paths::{Offer, Paths};
use crate::kernels::generators::warped::add::CachesCells;
use crate::kernels::generators::warped::sum::{TooFar, Warped};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::spot::Spot;

/// Their grids are swept instead, all octaves together.
impl<G: Separable> Paths for G {
    const OFFER: Offer = Offer { kept_cells: 3, ..Offer::NONE };

    #[inline(always)]
    fn warped<L: Lanes, const D: usize>(self, lanes: L, warped: Warped) -> Result<(), TooFar> {
        warped.fill::<L, G, D>(lanes, self)
    }
}

impl<L: Lanes, G: Separable, const D: usize> CachesCells<L, D> for G {
    type Generator = G;
    /// The corners on the low and the high side along z, x fastest.
    type Cell = [[[L::F; D]; 4]; 2];
    const HAS_TABLES: bool = true;

    #[inline(always)]
    fn generator(self) -> G {
        self
    }

    #[inline(always)]
    fn cell(self, lanes: L, octave: &Octave, spots: &[Spot<L>; D]) -> Self::Cell {
        let [x, y, z] = each!(axis in 3 => [spots[axis % D].here, spots[axis % D].next]);
        let square = self.square(lanes, self.columns(lanes, octave.key, x), y);
        let squares =
            if D == 2 { [square; 2] } else { each!(side in 2 => self.lift(lanes, square, z[side])) };
        each!(side in 2 => each!(i in 4 => self.corner::<L, D>(lanes, squares[side][i])))
    }

    #[inline(always)]
    fn pick(self, lanes: L, table: &Self::Cell, entries: L::U) -> Self::Cell {
        let corner = std::convert::identity(
            #[inline(always)]
            |side: usize, i: usize| {
                helper!(lanes, each!(axis in D => lanes.pick(table[side][i][axis], entries)))
            },
        );
        let low = each!(i in 4 => corner(0, i));
        [low, if const { D == 2 } { low } else { each!(i in 4 => corner(1, i)) }]
    }

    #[inline(always)]
    fn value(self, lanes: L, octave: &Octave, cell: &Self::Cell, offsets: [L::F; D], sum: L::F) -> L::F {
        let across =
            Across::<L>::new::<0>(lanes, offsets[0], 0, lanes.splat(octave.amplitude * self.scale::<D>()));
        let [low, high] = each!(row in 2 => {
            let [near, far] = each!(side in 2 => across.between::<G, D>(lanes, cell[side][2 * row], cell[side][2 * row + 1]));
            match D {
                2 => near,
                _ => CellSpan::new(lanes, G::HAS_GRADIENTS, near, far, 2).at::<2, 0>(lanes, G::HAS_GRADIENTS, &Along::new(lanes, offsets[D - 1]), 0),
            }
        });
        CellSpan::new(lanes, G::HAS_GRADIENTS, low, high, 1).onto(sum).level::<0>(
            G::HAS_GRADIENTS,
            &Along::new(lanes, offsets[1]),
            0,
        )
    }
}
