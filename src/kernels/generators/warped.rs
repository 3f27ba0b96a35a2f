//! A sum of octaves over a warped grid.
//!
//! A warp takes the samples off the grid, but leaves neighbours close together. So going down the
//! rows with one vector of columns, each lane mostly stays in its cell. One pass finds every row's
//! cells and offsets, just as for points. A second hashes the cells only at the rows where some lane
//! has entered another, and keeps their gradients in hand for the rows between.
//!
//! With a lacunarity of 2 or 4, one octave's scaled position is exactly a power of two times the first
//! one's. The product that rounds is then made once, and the others fuse with the rounding to a cell.
//!
//! ```text
//! for each band of rows, and each vector of columns:    `gather` the positions
//!     for each octave:                                  `locate` each row, and note those that enter another cell
//!         for each run of rows between those:           hash the cell, and `add` it to each row's sum
//! ```

use super::generator::{Generator, Octave};
use super::region::{BAND, runs};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::near;
use crate::kernels::lattice::spot::{Axis, Reach, Reaches, Spot};
use crate::kernels::operators::arithmetic::Fold;

/// The samples that go through all the octaves together, in the first-level cache.
const SAMPLES: usize = 512;

/// A generator whose work on a cell can be kept.
pub trait CachesCells<L: Lanes, const D: usize>: Copy {
    type Generator: Generator;
    type Cell;

    fn cell(self, lanes: L, octave: &Octave, spots: &[Spot<L>; D]) -> Self::Cell;

    /// As [`Generator::sample`].
    fn value(self, lanes: L, octave: &Octave, cell: &Self::Cell, offsets: [L::F; D], sum: L::F) -> L::F;
}

/// Some position is too far out for the quick way to find cells. That shows only as the work goes, and leaves
/// the output spoilt.
pub struct TooFar;

/// One sum to be made.
pub struct Warped<'a> {
    pub octaves: &'a [Octave],
    /// The octaves are folded if there is a sign.
    pub sign: Option<f32>,
    /// Each sample's coordinates, row after row. They are empty along an axis of frequency 0.
    pub coordinates: [&'a [f64]; 4],
    pub width: usize,
    pub rows: usize,
    pub out: &'a mut [f32],
    pub work: &'a mut [f32],
}

/// What [`add`] does, given an octave, the rows that change cells, each row's spots and the sums.
type AddOctave<'a, L, const D: usize> =
    &'a dyn Fn(&Octave, u64, &[RowSpots<L, D>], &mut [<L as Lanes>::Floats]);

impl Warped<'_> {
    /// The rows must be at least a vector wide.
    #[inline(always)]
    pub fn fill<L: Lanes, G: CachesCells<L, D>, const D: usize>(
        self,
        lanes: L,
        generator: G,
    ) -> Result<(), TooFar> {
        let sign = self.sign;
        self.columns::<L, <G::Generator as Generator>::Reach, D>(
            lanes,
            |octave| each!(axis in D => G::Generator::axis::<D>(octave, axis)),
            &|octave, changes, row_spots, sums| add(lanes, generator, octave, sign, changes, row_spots, sums),
        )
    }

    /// In one copy for all the generators whose cells have one reach.
    #[inline(never)]
    fn columns<L: Lanes, R: Reaches, const D: usize>(
        self,
        lanes: L,
        axes: fn(&Octave) -> [Axis; D],
        add: AddOctave<L, D>,
    ) -> Result<(), TooFar> {
        let Warped { octaves, coordinates, width, rows, out, work, .. } = self;
        let most = BAND.min(SAMPLES / L::N);
        let (sums, work) = vectors_mut::<L>(work).split_at_mut(most);
        let (row_spots, work) = work.split_at_mut(2 * D * most);
        let row_spots = row_spots.as_chunks_mut::<2>().0.as_chunks_mut::<D>().0;
        let positions =
            bytemuck::cast_slice_mut::<_, L::Doubles>(&mut work[..2 * D * most]).as_chunks_mut::<D>().0;
        let first_axes = axes(&octaves[0]);
        let is_doubling = octaves.iter().all(|octave| are_powers_of_two_apart(&first_axes, &axes(octave)));
        let scales = first_axes.map(|axis| if is_doubling { axis.frequency.into() } else { 1.0 });
        // Positions that are near enough for the finest octave are so for all.
        let finest = each!(axis in D => octaves.iter().fold(0.0, |most, octave| octave.axes[axis].frequency.abs().max(most)));
        // Bands of one height, so that none is a sliver.
        let height = rows.div_ceil(rows.div_ceil(most));
        for first in (0..rows).step_by(height) {
            let count = height.min(rows - first);
            let (sums, positions) = (&mut sums[..count], &mut positions[..count]);
            // The last vector ends where the rows end, and may overlap the one before it.
            for column in 0..width.div_ceil(L::N) {
                let start = first * width + (column * L::N).min(width - L::N);
                let lists = each!(axis in D => coordinates[axis].get(start..).unwrap_or_default());
                if !gather(lanes, &Column { lists, width, scales, finest }, positions, sums) {
                    return Err(TooFar);
                }
                for octave in octaves {
                    let own = &axes(octave);
                    let changes = match is_doubling {
                        true => locate::<L, R, D, true>(
                            lanes,
                            own,
                            each!(i in D => power(&first_axes[i], &own[i])),
                            positions,
                            row_spots,
                        ),
                        false => locate::<L, R, D, false>(lanes, own, [1.0; D], positions, row_spots),
                    };
                    add(octave, changes, row_spots, sums);
                }
                for (row, sum) in sums.iter().enumerate() {
                    out[start + row * width..][..L::N].copy_from_slice(sum.as_ref());
                }
            }
        }
        Ok(())
    }
}

/// Whether an octave's frequencies over the first one's are powers of two, and it has no period.
fn are_powers_of_two_apart(first: &[Axis], axes: &[Axis]) -> bool {
    first.iter().zip(axes).all(|(first, axis)| {
        let [from, to] = [first, axis].map(|axis| axis.frequency.to_bits());
        // Only the exponents may differ.
        let is_power =
            first.frequency.is_normal() && axis.frequency.is_normal() && (from ^ to) & 0x807F_FFFF == 0;
        axis.period == 0 && (is_power || from == to)
    })
}

/// One of those powers.
#[inline(always)]
fn power(first: &Axis, axis: &Axis) -> f64 {
    let [from, to] = [first, axis].map(|axis| u64::from(axis.frequency.to_bits() >> 23));
    f64::from_bits((1023 + to - from) << 52)
}

/// One vector of columns.
struct Column<'a, const D: usize> {
    /// The coordinates from its first sample on.
    lists: [&'a [f64]; D],
    width: usize,
    scales: [f64; D],
    finest: [f32; D],
}

/// Scales a column's positions and starts its sums. Returns false if it is too far out.
#[inline(never)]
fn gather<L: Lanes, const D: usize>(
    lanes: L,
    column: &Column<D>,
    positions: &mut [[L::Doubles; D]],
    sums: &mut [L::Floats],
) -> bool {
    vectorized!(lanes, {
        let &Column { ref lists, width, ref scales, ref finest } = column;
        let mut overflows = lanes.double(0.0);
        for (row, (sum, position)) in sums.iter_mut().zip(positions).enumerate() {
            *sum = lanes.splat(-0.0).store();
            *position = each!(axis in D => {
                let x = match lists[axis] {
                    [] => lanes.double(0.0),
                    all => lanes.load_doubles(&double_vectors::<L>(&all[row * width..][..L::N])[0]),
                };
                overflows = overflows | near::overflow(lanes, x * lanes.double(finest[axis].into()));
                (x * lanes.double(scales[axis])).store()
            });
        }
        near::in_range(lanes, overflows)
    })
}

/// One row's offset and cell along each axis.
type RowSpots<L, const D: usize> = [[<L as Lanes>::Floats; 2]; D];

/// Fills `row_spots`, and returns a bit for each row that needs another `Cell` than the row before.
/// With `DOUBLING`, the positions lack only `powers` of being scaled.
#[inline(never)]
fn locate<L: Lanes, R: Reaches, const D: usize, const DOUBLING: bool>(
    lanes: L,
    axes: &[Axis; D],
    powers: [f64; D],
    positions: &[[L::Doubles; D]],
    row_spots: &mut [RowSpots<L, D>],
) -> u64 {
    vectorized!(lanes, {
        let (axes, unchecked) = (*axes, &mut lanes.double(0.0));
        let (mut before, mut changes) = ([Spot::load(lanes, &bytemuck::Zeroable::zeroed()); D], 0);
        for (row, (position, row_spot)) in positions.iter().zip(row_spots).enumerate() {
            let spots = each!(axis in D => match lanes.load_doubles(&position[axis]) {
                x if DOUBLING => near::doubled::<L, R>(lanes, &axes[axis], x, lanes.double(powers[axis])),
                x if axes[axis].period == 0 => near::double::<L, R, false>(lanes, &axes[axis], x, unchecked),
                x => near::double::<L, R, true>(lanes, &axes[axis], x, unchecked),
            });
            let (mut cells, mut offsets) = (lanes.word(0), lanes.word(0));
            for (earlier, now) in std::mem::replace(&mut before, spots).iter().zip(&spots) {
                (cells, offsets) = (
                    cells | (earlier.cell ^ now.cell),
                    offsets | (earlier.offset.bits() ^ now.offset.bits()),
                );
            }
            // Simplex noise has other vertices in each half of a cell.
            let differs = if R::REACH == Reach::Shifted { cells | offsets.shr(31) } else { cells };
            changes |= u64::from(!differs.eq(lanes.word(0)).all()) << row;
            *row_spot = each!(axis in D => [spots[axis].offset.store(), spots[axis].cell.as_float().store()]);
        }
        changes & !1
    })
}

#[inline(never)]
fn add<L: Lanes, G: CachesCells<L, D>, const D: usize>(
    lanes: L,
    generator: G,
    octave: &Octave,
    sign: Option<f32>,
    changes: u64,
    row_spots: &[RowSpots<L, D>],
    sums: &mut [L::Floats],
) {
    vectorized!(lanes, {
        let (octave, fold) = (&{ *octave }, sign.map(|sign| Fold::new(sign, octave.amplitude)));
        for run in runs(changes, sums.len()) {
            let spots = each!(axis in D => {
                let [offset, cell] = each!(i in 2 => lanes.load(&row_spots[run.start][axis][i]));
                match G::Generator::axis::<D>(octave, axis) {
                    axis if axis.period == 0 => near::spot::<L, <G::Generator as Generator>::Reach, false>(lanes, &axis, cell.bits(), 0, offset),
                    axis => near::spot::<L, <G::Generator as Generator>::Reach, true>(lanes, &axis, cell.bits(), 0, offset),
                }
            });
            let cell = generator.cell(lanes, octave, &spots);
            for (sum, row_spot) in sums[run.clone()].iter_mut().zip(&row_spots[run]) {
                let (offsets, before) = (each!(axis in D => lanes.load(&row_spot[axis][0])), lanes.load(sum));
                let value = generator.value(
                    lanes,
                    octave,
                    &cell,
                    offsets,
                    if fold.is_some() { lanes.splat(-0.0) } else { before },
                );
                *sum = if let Some(fold) = fold { before + fold.term(lanes, value) } else { value }.store();
            }
        }
    })
}
