//! Sorts a batch's tiles by how they lie on one octave's lattice, and finds each sample's offset.
//!
//! Simplex noise has other vertices in each half of a cell. For it, "cell" below means such a half.

use super::batch::{Scaled, TILE};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::near::{self, WIDE_ROUNDER};
use crate::kernels::lattice::spot::{Axis, Reach, Reaches, Spot};

/// A row's offsets along one axis, and in a loose tile its cells.
pub type RowSpot<L> = [<L as Lanes>::Floats; 2];

/// Where a batch's samples fall along one axis.
pub struct Located<'a, L: Lanes> {
    pub tiles: &'a mut [[RowSpot<L>; TILE]],
    /// For each tile that starts a run and is not loose, the spots to hash: in each lane, that of one entry of its table.
    pub entries: &'a mut [RowSpot<L>],
    lie: Lie<L>,
}

impl<'a, L: Lanes> Located<'a, L> {
    pub fn new(tiles: &'a mut [[RowSpot<L>; TILE]], entries: &'a mut [RowSpot<L>]) -> Self {
        let (centres, ends) = bytemuck::Zeroable::zeroed();
        Located {
            tiles,
            entries,
            lie: Lie { in_one_cell: 0, in_two_cells: 0, has_one_centre: 0, has_moved: 0, centres, ends },
        }
    }
}

/// The runs of rows that are hashed once each. Each field has a bit for each row that starts one.
#[derive(Clone, Copy)]
pub struct Runs {
    /// Row 0 starts one too.
    pub starts: u64,
    /// Those in loose tiles, which lie in too many cells for a table. Each is hashed at its first row's own spots.
    pub loose: u64,
    /// Those that pick from a table.
    pub tabled: u64,
    /// Those of loose tiles that are taken as points.
    pub as_points: u64,
}

/// One axis of an octave.
pub struct Scale {
    pub axis: Axis,
    /// The power of two by which the scaled positions fall short of its frequency.
    pub power: f64,
}

/// How each tile lies along one axis. A `u32` has a bit for each tile.
#[derive(Clone, Copy)]
struct Lie<L: Lanes> {
    in_one_cell: u32,
    in_two_cells: u32,
    /// In one cell, and all nearest to one whole number. On a shifted lattice, those are not the same.
    has_one_centre: u32,
    /// Its first cell is another than that of the tile before it.
    has_moved: u32,
    /// The whole number that is nearest to each tile's low end, plus [`WIDE_ROUNDER`].
    centres: L::Doubles,
    /// The spots of each tile's low end, and of its high one.
    ends: [RowSpot<L>; 2],
}

/// What is to be done with each tile along one axis. A `u32` has a bit for each tile, which is either loose or *boxed*.
struct Orders {
    is_loose: u32,
    is_boxed: u32,
    /// Whether loose tiles are taken as points.
    are_points: bool,
    starts_a_run: u32,
    /// An earlier axis has the lower bit of its entries' numbers.
    is_second: u32,
}

/// `None` if a position is too far out for the quick way to find cells. Without `has_tables`, a tile is loose unless
/// it lies in one cell. In a tile with a table, `picks` gets the number of each sample's entry.
#[inline(always)]
pub fn locate<L: Lanes, R: Reaches, const D: usize>(
    lanes: L,
    scales: &[Scale; D],
    has_tables: bool,
    scaled: &[Scaled<L>; D],
    located: &mut [Located<L>; D],
    picks: &mut [[L::Floats; TILE]],
) -> Option<Runs> {
    // The tiles that lie in two cells along at least one axis, along two and along three.
    let (mut straddling, mut is_boxed, mut is_new) = ([0; 3], (1 << scaled[0].tiles.len()) - 1, 1);
    let all = is_boxed;
    for ((Located { lie, .. }, scale), scaled) in located.iter_mut().zip(scales).zip(scaled) {
        let is_near = match scale.axis.period {
            0 => lie.find::<R, false>(lanes, scale, &scaled.ends),
            _ => lie.find::<R, true>(lanes, scale, &scaled.ends),
        };
        is_near.then_some(())?;
        let two = lie.in_two_cells;
        straddling =
            [straddling[0] | two, straddling[1] | straddling[0] & two, straddling[2] | straddling[1] & two];
        is_boxed &= lie.in_one_cell | two;
        is_new |= lie.has_moved | (two ^ two << 1);
    }
    is_boxed &= !straddling[if has_tables { 2 } else { 0 }];
    let starts_a_run = (is_new | !(is_boxed << 1)) & is_boxed;
    let (is_loose, are_points) =
        (all & !is_boxed, has_tables && scales.iter().all(|scale| scale.axis.period == 0));
    let mut orders = Orders { is_loose, is_boxed, are_points, starts_a_run, is_second: 0 };
    let mut loose = first_rows(if are_points { is_loose & !(is_loose << 1) } else { is_loose });
    for ((located, scale), scaled) in located.iter_mut().zip(scales).zip(scaled) {
        loose |= match scale.axis.period {
            0 => located.fill::<R, false>(lanes, scale, &orders, scaled.tiles, picks),
            _ => located.fill::<R, true>(lanes, scale, &orders, scaled.tiles, picks),
        };
        orders.is_second |= located.lie.in_two_cells;
    }
    Some(Runs {
        starts: (first_rows(starts_a_run) | loose) & !1,
        loose,
        tabled: first_rows(starts_a_run & straddling[0]),
        as_points: if are_points { loose } else { 0 },
    })
}

/// From a bit for each of eight tiles, to a bit for the first row of each.
#[inline(always)]
fn first_rows(tiles: u32) -> u64 {
    const _: () = assert!(TILE == 8);
    [(28, 0x0000_000F_0000_000F), (14, 0x0003_0003_0003_0003), (7, 0x0101_0101_0101_0101)]
        .into_iter()
        .fold(u64::from(tiles), |bits, (shift, mask)| (bits | bits << shift) & mask)
}

/// The numbers of the bits that are set.
#[inline(always)]
fn set_bits(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then_some(bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}

/// Set where two samples lie in one cell, if they are near each other.
#[inline(always)]
fn in_same_cell<L: Lanes, R: Reaches>(lanes: L, a: [L::U; 2], b: [L::U; 2]) -> L::M {
    match R::REACH {
        Reach::Shifted => ((a[0] ^ b[0]).shr(31) | (a[1] ^ b[1])).eq(lanes.word(0)),
        _ => a[1].eq(b[1]),
    }
}

#[inline(always)]
fn words<L: Lanes>(spot: Spot<L>) -> [L::U; 2] {
    [spot.offset.bits(), spot.cell]
}

#[inline(always)]
fn stored<L: Lanes>(words: [L::U; 2]) -> RowSpot<L> {
    each!(i in 2 => words[i].as_float().store())
}

impl<L: Lanes> Lie<L> {
    /// Rounding never reverses an order, so a tile's ends speak for all its samples. False if one is too far out.
    #[inline(always)]
    fn find<R: Reaches, const PERIODIC: bool>(
        &mut self,
        lanes: L,
        scale: &Scale,
        ends: &[L::Doubles; 2],
    ) -> bool {
        vectorized!(lanes, {
            let (axis, power, rounder) =
                (&{ scale.axis }, lanes.double(scale.power), lanes.double(WIDE_ROUNDER));
            let ends = each!(end in 2 => lanes.load_doubles(&ends[end]));
            let centres = each!(end in 2 => ends[end].exact_mul_add(power, rounder));
            let [low, high] = each!(end in 2 => words(near::about::<L, R, PERIODIC>(lanes, axis, ends[end], power, centres[end])));
            // Cells' numbers repeat, so equal ones mean one cell only in a tile that is narrower than one.
            let is_halved = R::REACH == Reach::Shifted;
            let width =
                ((ends[1] - ends[0]) * power).narrow() * lanes.splat(if is_halved { 2.0 } else { 1.0 });
            let is_next = match is_halved {
                true => !(low[0] ^ high[0]).shr(31).eq(lanes.word(0)),
                false => near::after::<L, PERIODIC>(lanes, axis, low[1]).eq(high[1]),
            };
            self.in_one_cell =
                (in_same_cell::<L, R>(lanes, low, high) & width.lt(lanes.splat(0.99))).to_bits();
            self.in_two_cells = (is_next & width.lt(lanes.splat(1.99))).to_bits() & !self.in_one_cell;
            self.has_one_centre = centres[0].low().eq(centres[1].low()).to_bits() & self.in_one_cell;
            self.has_moved =
                !in_same_cell::<L, R>(lanes, low, each!(i in 2 => low[i].after(low[i]))).to_bits();
            (self.centres, self.ends) = (centres[0].store(), [stored::<L>(low), stored::<L>(high)]);
            near::in_range(lanes, (centres[0] ^ rounder) | (centres[1] ^ rounder))
        })
    }
}

impl<L: Lanes> Located<'_, L> {
    /// Returns a bit for each row of a loose tile at which some lane enters another cell.
    #[inline(always)]
    fn fill<R: Reaches, const PERIODIC: bool>(
        &mut self,
        lanes: L,
        scale: &Scale,
        orders: &Orders,
        scaled: &[[L::Doubles; TILE]],
        picks: &mut [[L::Floats; TILE]],
    ) -> u64 {
        vectorized!(lanes, {
            let (axis, power, zero) = (&{ scale.axis }, lanes.double(scale.power), lanes.word(0));
            let (tiles, lie) = (&mut self.tiles[..scaled.len()], &self.lie);
            let spot = std::convert::identity(
                #[inline(always)]
                |position: &L::Doubles, centre: Option<L::D>| {
                    let position = lanes.load_doubles(position);
                    let centre = if let Some(centre) = centre {
                        centre
                    } else {
                        position.exact_mul_add(power, lanes.double(WIDE_ROUNDER))
                    };
                    words(near::about::<L, R, PERIODIC>(lanes, axis, position, power, centre))
                },
            );
            let end = std::convert::identity(
                #[inline(always)]
                |end: usize, tile: usize| each!(i in 2 => lanes.splat(lie.ends[end][i].as_ref()[tile]).bits()),
            );
            // What its second cell along this axis adds to the number of a tile's entry.
            let weight = |tile: usize| (lie.in_two_cells >> tile & 1) << (orders.is_second >> tile & 1);

            for tile in set_bits(orders.is_boxed & lie.has_one_centre) {
                let centre = lanes.double(bytemuck::cast_slice(std::slice::from_ref(&lie.centres))[tile]);
                for (to, position) in tiles[tile].iter_mut().zip(&scaled[tile]) {
                    to[0] = stored::<L>(spot(position, Some(centre)))[0];
                }
            }
            for tile in set_bits(orders.is_boxed & !lie.has_one_centre) {
                let (first, weight) = (end(0, tile), lanes.word(weight(tile)));
                let earlier = lanes.word((orders.is_second >> tile & 1).wrapping_neg());
                for ((to, pick), position) in tiles[tile].iter_mut().zip(&mut picks[tile]).zip(&scaled[tile])
                {
                    let own = spot(position, None);
                    let is_second = match R::REACH {
                        Reach::Shifted => !(own[0] ^ first[0]).shr(31).eq(zero),
                        _ => !own[1].eq(first[1]),
                    };
                    [to[0], *pick] = stored::<L>([
                        own[0],
                        is_second.to_word(lanes) & weight | lanes.load(pick).bits() & earlier,
                    ]);
                }
            }
            for tile in set_bits(orders.starts_a_run) {
                let entries =
                    load_from(lanes, bytemuck::cast_slice([[0u32, 1, 2, 3]; MAX_LANES / 4].as_flattened()))
                        .bits();
                let is_first = (entries & lanes.word(weight(tile))).eq(zero);
                let [low, high] = [end(0, tile), end(1, tile)];
                self.entries[tile] = stored::<L>(each!(i in 2 => is_first.select_word(low[i], high[i])));
            }
            if const { !PERIODIC } && orders.are_points {
                for tile in set_bits(orders.is_loose) {
                    for (to, position) in tiles[tile].iter_mut().zip(&scaled[tile]) {
                        *to = stored::<L>(spot(position, None));
                    }
                }
                return 0;
            }
            let mut changes = 0;
            for tile in set_bits(orders.is_loose) {
                let (mut before, mut stays) = ([zero; 2], 0u8);
                for (row, (to, position)) in tiles[tile].iter_mut().zip(&scaled[tile]).enumerate() {
                    let own = spot(position, None);
                    stays |= u8::from(in_same_cell::<L, R>(lanes, own, before).all()) << row;
                    (*to, before) = (stored::<L>(own), own);
                }
                changes |= u64::from(!stays) << (tile * TILE);
            }
            changes
        })
    }
}

#[cfg(test)]
mod tests {
    use bytemuck::Zeroable;

    use super::*;
    use crate::kernels::dispatch::on_vectors;
    use crate::kernels::lattice::spot::Corners;

    /// The runs of four tiles, one below another, whose rows are 0.01 apart and nearly so `wide`.
    fn runs_of<L: Lanes>(lanes: L, first_row: f64, wide: f64) -> [u64; 3] {
        let starts: [[u32; TILE]; 4] =
            std::array::from_fn(|tile| std::array::from_fn(|row| ((tile * TILE + row) * L::N) as u32));
        let xs: Vec<f64> = (0..32 * L::N).map(|i| (i % L::N) as f64 / L::N as f64 * wide).collect();
        let ys: Vec<f64> = (0..32 * L::N).map(|i| first_row + (i / L::N) as f64 * 0.01).collect();
        let (mut positions, mut spots, mut entries): ([[_; 4]; 2], [[_; 4]; 2], [[_; 4]; 2]) =
            bytemuck::Zeroable::zeroed();
        let mut scaled =
            positions.each_mut().map(|tiles| Scaled::<L> { tiles, ends: bytemuck::Zeroable::zeroed() });
        assert!(scaled[0].gather(lanes, &xs, &starts, 1.0) && scaled[1].gather(lanes, &ys, &starts, 1.0));
        let ([a, b], [c, d]) = (&mut spots, &mut entries);
        let scales = [(); 2].map(|()| Scale { axis: Axis::unkeyed(1.0, 0), power: 1.0 });
        let runs = locate::<L, Corners, 2>(
            lanes,
            &scales,
            true,
            &scaled,
            &mut [Located::new(a, c), Located::new(b, d)],
            &mut <[_; 4]>::zeroed(),
        )
        .unwrap();
        [runs.starts, runs.tabled, runs.as_points]
    }

    #[test]
    fn tiles_are_hashed_as_seldom_as_their_cells_allow() {
        let runs = |first_row, wide| on_vectors!(crate::kernels::dispatch::Proof::best(), lanes => runs_of(lanes, first_row, wide));
        assert_eq!(runs(0.0, 0.4), [0, 0, 0], "all lie in one cell");
        assert_eq!(runs(0.4, 0.4), [1 << 8 | 1 << 16, 1 << 8, 0], "the second tile crosses a border");
        assert_eq!(runs(0.0, 1.4), [0, 1, 0], "all lie in the same two cells");
        assert_eq!(runs(0.0, 3.0), [0, 0, 1], "all lie in three cells or more");
    }
}
