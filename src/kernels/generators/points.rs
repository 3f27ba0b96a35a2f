//! One octave of any generator, point by point.
//!
//! In general each axis is located in a pass of its own, and a last pass turns the spots into
//! values. That way the many ways to locate are compiled once for all generators.

use super::generator::{Generator, Joining, Octave, Write};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::coordinates::Coordinates;
use crate::kernels::lattice::locate::{Pass, locate};
use crate::kernels::lattice::near::{
    SINGLE_PERIOD, double, in_range, offsets_and_cells, single, singles_in_range, spot,
};
use crate::kernels::lattice::spot::{Axis, Reaches, Spot, Spots, Staggered};

/// The most points in one pass. Their spots stay in the first-level cache.
pub const CHUNK: usize = 512;

/// The floats of work space that [`spots`] needs.
pub const WORK: usize = 4 * 5 * CHUNK;

/// Locates `len` points, a multiple of the vector's length.
#[inline(always)]
pub fn spots<'w, L: Lanes, G: Generator, const D: usize>(
    lanes: L,
    octave: &Octave,
    coordinates: &[Coordinates; 4],
    len: usize,
    work: &'w mut [f32],
    pass: &mut Pass,
) -> [&'w [Spots<L>]; D] {
    let all: &mut [Spots<L>] = vectors_mut::<L>(work).as_chunks_mut().0;
    let count = len / L::N;
    for axis in 0..D {
        let spots = &mut all[axis * count..][..count];
        if locate::<L, G::Reach>(lanes, &G::axis::<D>(octave, axis), &coordinates[axis], spots) == Pass::Far {
            *pass = Pass::Far;
        }
    }
    let all: &'w [Spots<L>] = all;
    each!(axis in D => &all[axis * count..][..count])
}

/// Joins the value to `out[0]` and, with `SLOPES`, each slope to the slices after it.
#[inline(always)]
pub fn sample<L: Lanes, G: Generator, const D: usize, const SLOPES: bool>(
    lanes: L,
    generator: G,
    octave: &Octave,
    spots: &[&[Spots<L>]; D],
    joining: Joining,
    out: &mut [&mut [f32]; 5],
) {
    vectorized!(lanes, {
        let (octave, rates, add) = (*octave, joining.per.rates(octave), joining.write == Write::Add);
        let [values, slopes @ ..] = out;
        let values = vectors_mut::<L>(values);
        let spots = each!(axis in D => &spots[axis][..values.len()]);
        for (index, to) in values.iter_mut().enumerate() {
            let here = each!(axis in D => Spot::load(lanes, &spots[axis][index]));
            let sum = if add { lanes.load(to) } else { lanes.splat(-0.0) };
            let (value, slope) = generator.sample::<L, D, SLOPES>(lanes, &octave, &here, sum);
            *to = value.store();
            for axis in 0..if SLOPES { D } else { 0 } {
                let (to, slope) =
                    (&mut vectors_mut::<L>(slopes[axis])[index], slope[axis] * lanes.splat(rates[axis]));
                *to = if add { lanes.load(to) + slope } else { slope }.store();
            }
        }
    })
}

/// Writes the second derivative along two axes.
#[inline(always)]
pub fn curvature<L: Lanes, G: Generator, const D: usize>(
    lanes: L,
    generator: G,
    octave: &Octave,
    spots: &[&[Spots<L>]; D],
    axes: [usize; 2],
    out: &mut [f32],
) {
    vectorized!(lanes, {
        for (index, to) in vectors_mut::<L>(out).iter_mut().enumerate() {
            let here = each!(axis in D => Spot::load(lanes, &spots[axis][index]));
            *to = generator.curvature(lanes, octave, &here, axes).store();
        }
    })
}

/// Sums octaves' values with no hashes in memory. This is the most common work, and it is faster without those stores.
///
/// Returns false if no loop suits the points: `f32` may have a period or a stagger, and `f64` a stagger. It also
/// does, with `out` spoilt, if they turn out to be too far out.
#[inline(always)]
pub fn sum<L: Lanes, G: Generator, const D: usize>(
    lanes: L,
    generator: G,
    octaves: &[Octave],
    write: Write,
    coordinates: &[Coordinates; 4],
    out: &mut [f32],
    work: &mut [f32],
) -> bool {
    let longest =
        octaves.iter().flat_map(|octave| &octave.axes[..D]).fold(0, |longest, axis| axis.period.max(longest));
    let sum = Summation { generator, octaves, write, coordinates, out };
    match (coordinates[0], longest, octaves[0].is_staggered) {
        (Coordinates::Single(_), 0, false) => vectorized!(lanes, sum.run::<L, D, Singles>(lanes)),
        (Coordinates::Single(_), 0, true) if const { !COMPACT && !G::Reach::IS_SHIFTED } => {
            vectorized!(lanes, sum.run::<L, D, StaggeredSingles>(lanes))
        }
        (Coordinates::Single(_), ..=SINGLE_PERIOD, false) if const { !COMPACT } => {
            vectorized!(lanes, sum.run::<L, D, PeriodicSingles>(lanes))
        }
        // AVX-512 has the registers to locate in the same loop, where reading the points overlaps with the rest.
        (Coordinates::Double(_), 0, false) if const { L::N == MAX_LANES } => {
            vectorized!(lanes, sum.run::<L, D, Doubles>(lanes))
        }
        (Coordinates::Double(_), 0, _) => sum.in_doubles::<L, D>(lanes, work),
        _ => false,
    }
}

/// A kind of coordinates and of lattice that has a loop of its own.
trait PointLoop {
    const DOUBLES: bool = false;
    const STAGGERED: bool = false;
    const PERIODIC: bool = false;
}

struct Singles;
struct StaggeredSingles;
struct PeriodicSingles;
struct Doubles;

impl PointLoop for Singles {}
impl PointLoop for StaggeredSingles {
    const STAGGERED: bool = true;
}
impl PointLoop for PeriodicSingles {
    const PERIODIC: bool = true;
}
impl PointLoop for Doubles {
    const DOUBLES: bool = true;
}

struct Summation<'a, G> {
    generator: G,
    octaves: &'a [Octave],
    write: Write,
    coordinates: &'a [Coordinates<'a>; 4],
    out: &'a mut [f32],
}

impl<G: Generator> Summation<'_, G> {
    #[inline(always)]
    fn run<L: Lanes, const D: usize, K: PointLoop>(self, lanes: L) -> bool {
        let Summation { generator, octaves, write, coordinates, out } = self;
        let out = vectors_mut::<L>(out);
        let overflows = (lanes.word(0), lanes.double(0.0));
        let mut near = Near::<L, D> { singles: [&[]; D], doubles: [&[]; D], checked: true, overflows };
        for axis in 0..D {
            match coordinates[axis] {
                Coordinates::Single(xs) if !K::DOUBLES => near.singles[axis] = &vectors::<L>(xs)[..out.len()],
                Coordinates::Double(xs) if K::DOUBLES => {
                    near.doubles[axis] = &double_vectors::<L>(xs)[..out.len()]
                }
                _ => return false,
            }
        }
        for (number, &octave) in octaves.iter().enumerate() {
            let axes = each!(axis in D => if K::STAGGERED { G::axis::<D>(&octave, axis) } else { G::unstaggered_axis::<D>(&octave, axis) });
            near.checked = needs_check::<D>(&octaves[number..]);
            let (adds, mut next) = (number > 0 || write == Write::Add, near.spots::<G, K>(lanes, &axes, 0));
            for index in 0..out.len() {
                // Locating one vector ahead shortens the chain that each value waits for, but it takes
                // registers that only AVX-512 can spare, and only in 2D.
                let spots = match const { L::STRIP >= 4 && D == 2 } {
                    true => std::mem::replace(
                        &mut next,
                        near.spots::<G, K>(lanes, &axes, (index + 1).min(out.len() - 1)),
                    ),
                    false => near.spots::<G, K>(lanes, &axes, index),
                };
                let sum = if adds { lanes.load(&out[index]) } else { lanes.splat(-0.0) };
                out[index] = generator.sample::<L, D, false>(lanes, &octave, &spots, sum).0.store();
            }
        }
        singles_in_range(lanes, near.overflows.0) && in_range(lanes, near.overflows.1)
    }

    /// Locating in `f64` takes too many of most CPUs' registers to share a loop with the rest, so it leaves cells and offsets in `work`.
    #[inline(always)]
    fn in_doubles<L: Lanes, const D: usize>(self, lanes: L, work: &mut [f32]) -> bool {
        let Summation { generator, octaves, write, coordinates, out } = self;
        if coordinates[..D].iter().any(|list| matches!(list, Coordinates::Single(_))) {
            return false;
        }
        let (out, located) = (vectors_mut::<L>(out), vectors_mut::<L>(work).as_chunks_mut::<2>().0);
        if write == Write::Replace {
            start_sums(lanes, out);
        }
        for (number, octave) in octaves.iter().enumerate() {
            let is_checked = needs_check::<D>(&octaves[number..]);
            for (axis, located) in located.chunks_mut(out.len().max(1)).enumerate().take(D) {
                if !offsets_and_cells::<L, G::Reach>(
                    lanes,
                    &G::axis::<D>(octave, axis),
                    coordinates[axis].doubles(),
                    is_checked,
                    located,
                ) {
                    return false;
                }
            }
            add_located::<L, G, D>(
                lanes,
                generator,
                octave,
                each!(axis in D => &located[axis * out.len()..]),
                out,
            );
        }
        true
    }
}

/// Adds an octave that has no period to some sums, from each vector's offsets and cells along each axis.
#[inline(never)]
pub fn add_located<L: Lanes, G: Generator, const D: usize>(
    lanes: L,
    generator: G,
    octave: &Octave,
    located: [&[[L::Floats; 2]]; D],
    sums: &mut [L::Floats],
) {
    vectorized!(lanes, {
        let (octave, located) = (&{ *octave }, each!(axis in D => &located[axis][..sums.len()]));
        for index in 0..sums.len() {
            let spots = each!(axis in D => {
                let [offset, cell] = each!(i in 2 => lanes.load(&located[axis][index][i]));
                spot::<L, G::Reach, false>(lanes, &octave.axes[axis], cell.bits(), 0, offset)
            });
            sums[index] =
                generator.sample::<L, D, false>(lanes, octave, &spots, lanes.load(&sums[index])).0.store();
        }
    })
}

/// Adding to -0 changes nothing.
#[inline(never)]
pub fn start_sums<L: Lanes>(lanes: L, sums: &mut [L::Floats]) {
    vectorized!(lanes, sums.fill(lanes.splat(-0.0).store()))
}

/// Whether the first octave must look for points that are too far out. Those that are near enough for a finer one are so for it.
#[inline(always)]
fn needs_check<const D: usize>(octaves: &[Octave]) -> bool {
    let [octave, next, ..] = octaves else { return true };
    (0..D).any(|axis| next.axes[axis].frequency.abs() < octave.axes[axis].frequency.abs())
}

/// Coordinates of one type, located as if they were near enough for the quick way.
struct Near<'a, L: Lanes, const D: usize> {
    singles: [&'a [L::Floats]; D],
    doubles: [&'a [L::Doubles]; D],
    /// Whether to keep track of `overflows`.
    checked: bool,
    overflows: (L::U, L::D),
}

impl<L: Lanes, const D: usize> Near<'_, L, D> {
    #[inline(always)]
    fn spots<G: Generator, K: PointLoop>(
        &mut self,
        lanes: L,
        axes: &[Axis; D],
        index: usize,
    ) -> [Spot<L>; D] {
        let mut overflows = self.overflows;
        let spots =
            each!(axis in D => self.spot::<G::Reach, K>(lanes, &axes[axis], axis, index, &mut overflows));
        if self.checked {
            self.overflows = overflows;
        }
        spots
    }

    #[inline(always)]
    fn spot<R: Reaches, K: PointLoop>(
        &self,
        lanes: L,
        lattice: &Axis,
        axis: usize,
        index: usize,
        overflows: &mut (L::U, L::D),
    ) -> Spot<L> {
        if const { K::DOUBLES } {
            let x = lanes.load_doubles(&self.doubles[axis][index]);
            return double::<L, R, false>(lanes, lattice, x, &mut overflows.1);
        }
        let x = lanes.load(&self.singles[axis][index]);
        if const { K::PERIODIC } {
            single::<L, R, true>(lanes, lattice, x, &mut overflows.0)
        } else if const { K::STAGGERED } {
            single::<L, Staggered<R>, false>(lanes, lattice, x, &mut overflows.0)
        } else {
            single::<L, R, false>(lanes, lattice, x, &mut overflows.0)
        }
    }
}
