//! Fills a list of points, a chunk at a time.

use super::memory::{Outputs, Planes, with_engine};
use super::{Domain, Engine, NAN, Program};
use crate::generators::points::CHUNK;
use crate::kernel::{Proof, Task};
use crate::lanes::{Lanes, MAX_LANES, each};
use crate::lattice::locate::Coordinates;

pub type Fill = fn(&Program, Proof, &[Coordinates], &mut Outputs);

/// The lists must be as long as the outputs.
pub fn fill(program: &Program, kernel: Proof, points: &[Coordinates], out: &mut Outputs) {
    kernel.run(Points { program, points, out });
}

struct Points<'a, 'o> {
    program: &'a Program,
    points: &'a [Coordinates<'a>],
    out: &'a mut Outputs<'o>,
}

impl Task for Points<'_, '_> {
    fn run<L: Lanes>(self, lanes: L) {
        let Points { program, points, out } = self;
        with_engine(lanes, points.len(), |engine, padded, spare| {
            let planes = if out.has_slopes() { 1 + engine.dimensions } else { 1 };
            let most =
                program.needs[usize::from(out.has_slopes())].block_len(planes, engine.dimensions, CHUNK);
            let mut first = 0;
            while first < out.len() {
                let left = out.len() - first;
                let len = most.min(if left < MAX_LANES { left } else { left / MAX_LANES * MAX_LANES });
                let zeros = Coordinates::Single(&[0.0; CHUNK][..len.max(MAX_LANES)]);
                let mut coordinates =
                    each!(axis in 4 => points.get(axis).map_or(zeros, |list| list.part(first, len)));
                if len < MAX_LANES {
                    for (list, padded) in
                        coordinates[..points.len()].iter_mut().zip(padded.chunks_mut(MAX_LANES))
                    {
                        list.pad(padded);
                        *list = Coordinates::Double(padded);
                    }
                }
                engine.points(program, &coordinates, &mut out.part(first, len), spare);
                first += len;
            }
        });
    }
}

impl<L: Lanes> Engine<'_, L> {
    /// Fills `out` from a chunk of coordinates, which are padded to a multiple of `MAX_LANES`.
    pub(super) fn points(
        &mut self,
        program: &Program,
        coordinates: &[Coordinates; 4],
        out: &mut Outputs,
        spare: &mut [f32],
    ) {
        let count = if out.has_slopes() { 1 + self.dimensions } else { 1 };
        if out.len().is_multiple_of(MAX_LANES) && out.count == count {
            self.block(program, &Domain::Points(coordinates), out, spare);
        } else {
            let (mut planes, spare) = Planes::cut(count, out.len().next_multiple_of(MAX_LANES), spare);
            self.block(program, &Domain::Points(coordinates), &mut planes, spare);
            out.all_mut()
                .iter_mut()
                .zip(planes.all())
                .for_each(|(to, from)| to.copy_from_slice(&from[..to.len()]));
        }
        if self.faults.any() {
            for sample in (0..out.len()).filter(|&sample| self.faults.has(sample)) {
                out.all_mut().iter_mut().for_each(|slice| slice[sample] = NAN);
            }
        }
    }
}
