//! Takes each batch of a warped grid's tiles through all the octaves.

use std::array::from_fn;

use super::add::{Addition, CachesCells};
use super::batch::{MOST_ROWS, Scaled, Snake, TILE, batch_rows};
use super::locate::{Located, Scale, locate};
use crate::kernels::generators::generator::{Generator, Octave};
use crate::kernels::generators::points::start_sums;
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::spot::{Axis, Reaches};
use crate::kernels::operators::arithmetic::Fold;
use crate::kernels::planes::cut_as;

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

/// All that the work on batches needs of a generator.
struct Behaviour<'a, L: Lanes, const D: usize> {
    has_tables: bool,
    axes: fn(&Octave) -> [Axis; D],
    add: &'a dyn Fn(&mut Addition<L, D>),
}

impl Warped<'_> {
    /// The rows must be at least a vector wide.
    #[inline(always)]
    pub fn fill<L: Lanes, G: CachesCells<L, D>, const D: usize>(
        self,
        lanes: L,
        generator: G,
    ) -> Result<(), TooFar> {
        let behaviour = Behaviour {
            has_tables: G::HAS_TABLES,
            axes: |octave| each!(axis in D => G::Generator::axis::<D>(octave, axis)),
            add: &|addition| addition.add(lanes, generator),
        };
        self.batches::<L, <G::Generator as Generator>::Reach, D>(lanes, behaviour)
    }

    /// In one copy for all the generators whose cells have one reach.
    #[inline(never)]
    fn batches<L: Lanes, R: Reaches, const D: usize>(
        self,
        lanes: L,
        generator: Behaviour<L, D>,
    ) -> Result<(), TooFar> {
        let Warped { octaves, sign, coordinates, width, rows, out, mut work } = self;
        let (mut snake, mut starts) = (Snake::new(width, rows, L::N), [0; MOST_ROWS]);
        let (starts, mut count) =
            (&mut starts[..batch_rows::<L>()], batch_rows::<L>().min(width.div_ceil(L::N) * rows));
        // A folded octave is first added to nothing.
        let [sums, terms]: [&mut [L::Floats]; 2] = from_fn(|_| cut_as(&mut work, count));
        start_sums(lanes, sums);
        start_sums(lanes, terms);
        let most = count.div_ceil(TILE);
        let mut scaled: [Scaled<L>; D] =
            from_fn(|_| Scaled { tiles: cut_as(&mut work, most), ends: bytemuck::Zeroable::zeroed() });
        let mut located: [Located<L>; D] =
            from_fn(|_| Located::new(cut_as(&mut work, most), cut_as(&mut work, most)));
        let picks: &mut [[L::Floats; TILE]] = cut_as(&mut work, most);
        loop {
            count = snake.take(starts);
            if count == 0 {
                return Ok(());
            }
            prefetch(lanes, starts, out);
            // Only the last batch can be shorter.
            scaled
                .iter_mut()
                .for_each(|it| it.tiles = &mut std::mem::take(&mut it.tiles)[..count.div_ceil(TILE)]);
            let (sums, terms, mut frequencies) = (&mut sums[..count], &mut terms[..count], [None; D]);
            for octave in octaves {
                let mut scales = (generator.axes)(octave).map(|axis| Scale { axis, power: 1.0 });
                for (axis, Scale { axis: Axis { frequency, .. }, power }) in scales.iter_mut().enumerate() {
                    match frequencies[axis].and_then(|earlier| power_of_two(earlier, *frequency)) {
                        Some(ratio) => *power = ratio,
                        None if scaled[axis].gather(
                            lanes,
                            coordinates[axis],
                            starts.as_chunks().0,
                            *frequency,
                        ) =>
                        {
                            frequencies[axis] = Some(*frequency)
                        }
                        None => return Err(TooFar),
                    }
                }
                let runs =
                    locate::<L, R, D>(lanes, &scales, generator.has_tables, &scaled, &mut located, picks)
                        .ok_or(TooFar)?;
                (generator.add)(&mut Addition {
                    octave,
                    runs,
                    located: &located,
                    picks: picks.as_flattened(),
                    sums: if sign.is_some() { terms } else { sums },
                });
                if let Some(sign) = sign {
                    add_folded(lanes, Fold::new(sign, octave.amplitude), terms, sums);
                }
            }
            deliver(lanes, sums, starts, out);
        }
    }
}

/// The ratio of two frequencies, if it is a power of two, as with a lacunarity of 2 or 4. A position that is scaled for
/// the one is then scaled for the other by an exact product, which fuses with the rounding to a cell.
#[inline(always)]
fn power_of_two(from: f32, to: f32) -> Option<f64> {
    let [low, high] = [from, to].map(f32::to_bits);
    // Only the exponents may differ.
    let is_power = low == high || from.is_normal() && to.is_normal() && (low ^ high) & 0x807F_FFFF == 0;
    is_power.then_some(f64::from_bits((1023 + u64::from(high >> 23) - u64::from(low >> 23)) << 52))
}

/// It leaves the terms as -0.
#[inline(never)]
fn add_folded<L: Lanes>(lanes: L, fold: Fold, terms: &mut [L::Floats], sums: &mut [L::Floats]) {
    vectorized!(lanes, {
        for (sum, term) in sums.iter_mut().zip(terms) {
            (*sum, *term) =
                ((lanes.load(sum) + fold.term(lanes, lanes.load(term))).store(), lanes.splat(-0.0).store());
        }
    })
}

/// Rows that lie so far apart are beyond the CPU's own guesses.
#[inline(never)]
fn prefetch<L: Lanes>(lanes: L, starts: &[u32], out: &[f32]) {
    vectorized!(
        lanes,
        starts
            .iter()
            .filter_map(|&start| out.get(start as usize + L::N - 1))
            .for_each(|to| lanes.prefetch(to))
    )
}

/// It leaves the sums as -0.
#[inline(never)]
fn deliver<L: Lanes>(lanes: L, sums: &mut [L::Floats], starts: &[u32], out: &mut [f32]) {
    vectorized!(lanes, {
        for (sum, &start) in sums.iter_mut().zip(starts) {
            store_to::<L>(&mut out[start as usize..start as usize + L::N], lanes.load(sum));
            *sum = lanes.splat(-0.0).store();
        }
    })
}
