//! The nodes that read or change positions.

use super::memory::Planes;
use super::{Domain, Engine};
use crate::generators::points::CHUNK;
use crate::generators::region::Region;
use crate::lanes::prelude::*;
use crate::lanes::{MAX_LANES, double_vectors_mut, load_from, store_to, vectors, vectors_mut};
use crate::lattice::locate::Coordinates;
use crate::plan::Plan;
use crate::plan::operator::saturate;

/// Work on one chunk: its coordinates, its first sample within the block, its planes, spare floats.
pub type ChunkWork<'w, 'e, L> =
    dyn FnMut(&mut Engine<'e, L>, &[Coordinates; 4], usize, &mut Planes, &mut [f32]) + 'w;

/// What is added to the scaled coordinates along one axis.
#[derive(Clone, Copy)]
enum Push<'a> {
    Even(f64),
    /// A plane, times a strength.
    Varied(&'a [f32], f32),
}

/// Cuts a list of `len` coordinates for each of four axes.
#[inline(always)]
fn cut_lists(len: usize, spare: &mut [f32]) -> ([&mut [f64]; 4], &mut [f32]) {
    let (lists, spare) = spare.split_at_mut(8 * len);
    let (xy, zw) = bytemuck::cast_slice_mut(lists).split_at_mut(2 * len);
    let ((x, y), (z, w)) = (xy.split_at_mut(len), zw.split_at_mut(len));
    ([x, y, z, w], spare)
}

#[inline(always)]
pub fn doubles(lists: [&mut [f64]; 4]) -> [Coordinates<'_>; 4] {
    let [x, y, z, w] = lists;
    [Coordinates::Double(x), Coordinates::Double(y), Coordinates::Double(z), Coordinates::Double(w)]
}

impl Region<'_> {
    /// Lists the coordinates of the samples from `first` on, and zeros past the last one.
    pub(super) fn list(&self, first: usize, lists: &mut [&mut [f64]]) {
        let ([width, height, depth, _], len) = (self.size, lists[0].len());
        let mut index = [first % width, first / width % height, first / width / height, 0];
        let mut done = 0;
        while done < len && index[2] < depth {
            let count = (width - index[0]).min(len - done);
            lists[0][done..done + count].copy_from_slice(&self.axes[0][index[0]..][..count]);
            for (axis, list) in lists.iter_mut().enumerate().skip(1) {
                list[done..done + count].fill(self.axes[axis][index[axis]]);
            }
            done += count;
            index =
                if index[1] + 1 < height { [0, index[1] + 1, index[2], 0] } else { [0, 0, index[2] + 1, 0] };
        }
        lists.iter_mut().for_each(|list| list[done..].fill(0.0));
    }
}

impl<'e, L: Lanes> Engine<'e, L> {
    /// Runs `work` on the domain as lists of points.
    pub(super) fn chunks(
        &mut self,
        domain: &Domain,
        out: &mut Planes,
        spare: &mut [f32],
        work: &mut ChunkWork<'_, 'e, L>,
    ) {
        let region = match domain {
            Domain::Points(coordinates) => return work(self, coordinates, 0, out, spare),
            Domain::Grid(region) => region,
        };
        for first in (0..out.len()).step_by(CHUNK) {
            let len = CHUNK.min(out.len() - first);
            let (mut lists, spare) = cut_lists(len, spare);
            region.list(first, &mut lists[..self.dimensions]);
            work(self, &doubles(lists), first, &mut out.part(first, len), spare);
        }
    }

    pub(super) fn coordinate(
        &mut self,
        domain: &Domain,
        axis: usize,
        scale: f64,
        out: &mut Planes,
        spare: &mut [f32],
    ) {
        self.chunks(domain, out, spare, &mut |Engine { lanes, faults, .. }, coordinates, _, out, _| {
            let lanes = *lanes;
            vectorized!(lanes, {
                for (index, to) in vectors_mut::<L>(out.slices[0]).iter_mut().enumerate() {
                    let x = coordinates[axis].load(lanes, index) * lanes.double(scale);
                    faults.check(lanes, index, x);
                    *to = saturate(lanes, x.narrow()).store();
                }
            })
        });
        for (index, slope) in out.slopes().iter_mut().enumerate() {
            slope.fill(if index == axis { scale as f32 } else { 0.0 });
        }
    }

    /// A shifted grid is still a grid, so the layers within keep their fast path.
    pub(super) fn shift(
        &mut self,
        inner: &Plan,
        [scale, offset]: [&[f64; 4]; 2],
        domain: &Domain,
        out: &mut Planes,
        spare: &mut [f32],
    ) {
        let len = match domain {
            Domain::Grid(region) => {
                region.size.into_iter().fold(0, usize::max).next_multiple_of(MAX_LANES) + MAX_LANES
            }
            Domain::Points(_) => out.len(),
        };
        let (mut lists, spare) = cut_lists(len, spare);
        for (axis, list) in lists[..self.dimensions].iter_mut().enumerate() {
            match domain {
                Domain::Points(coordinates) => {
                    self.displace(coordinates[axis], scale[axis], Push::Even(offset[axis]), list)
                }
                Domain::Grid(region) => {
                    let used = (region.size[axis] + MAX_LANES).next_multiple_of(L::N);
                    self.displace(
                        Coordinates::Double(region.axes[axis]),
                        scale[axis],
                        Push::Even(offset[axis]),
                        &mut list[..used],
                    );
                }
            }
        }
        match domain {
            Domain::Grid(region) => self.evaluate(
                inner,
                &Domain::Grid(&Region { axes: lists.map(|list| &*list), ..**region }),
                out,
                spare,
            ),
            Domain::Points(_) => self.evaluate(inner, &Domain::Points(&doubles(lists)), out, spare),
        }
        for (slope, scale) in out.slopes().iter_mut().zip(scale) {
            slope.iter_mut().for_each(|slope| *slope *= *scale as f32);
        }
    }

    pub(super) fn warp(
        &mut self,
        inner: &Plan,
        (scale, pushes, strength): (&[f64; 4], &[Plan], f32),
        domain: &Domain,
        out: &mut Planes,
        spare: &mut [f32],
    ) {
        let (len, set) = (out.len(), out.count * out.len());
        let (sets, spare) = spare.split_at_mut(self.dimensions * set);
        for (push, set) in pushes.iter().zip(sets.chunks_mut(set)) {
            self.evaluate(push, domain, &mut out.another(set).0, spare);
            // A grid leaves its padding unwritten, and what lies there must not count as a fault.
            if let Domain::Grid(region) = domain {
                set[region.size.iter().product()..len].fill(0.0);
            }
        }
        self.chunks(domain, out, spare, &mut |engine, coordinates, first, out, spare| {
            let (mut lists, spare) = cut_lists(out.len(), spare);
            for (axis, list) in lists[..engine.dimensions].iter_mut().enumerate() {
                engine.displace(
                    coordinates[axis],
                    scale[axis],
                    Push::Varied(&sets[axis * set + first..], strength),
                    list,
                );
            }
            engine.evaluate(inner, &Domain::Points(&doubles(lists)), out, spare);
        });
        if out.has_slopes() {
            chain(self.lanes, scale, (sets, strength), out.slopes());
        }
    }

    /// Writes `from × scale + push`.
    fn displace(&mut self, from: Coordinates, scale: f64, push: Push, to: &mut [f64]) {
        let (lanes, faults) = (self.lanes, &mut self.faults);
        vectorized!(lanes, {
            let mut zeros = lanes.double(0.0);
            for (index, to) in double_vectors_mut::<L>(to).iter_mut().enumerate() {
                let moved = from.load(lanes, index) * lanes.double(scale)
                    + match push {
                        Push::Even(offset) => lanes.double(offset),
                        Push::Varied(plane, strength) => {
                            lanes.load(&vectors::<L>(plane)[index]).widen() * lanes.double(strength.into())
                        }
                    };
                // This is NaN for what is not finite, and much cheaper than checking each vector.
                zeros = zeros | (moved * lanes.double(0.0));
                *to = moved.store();
            }
            if (!zeros.high().shl(1).eq(lanes.word(0))).any() {
                for (index, moved) in double_vectors_mut::<L>(to).iter().enumerate() {
                    faults.check(lanes, index, lanes.load_doubles(moved));
                }
            }
        })
    }
}

/// The chain rule: from slopes at the warped position to slopes at the position itself.
fn chain<L: Lanes>(lanes: L, scale: &[f64; 4], (pushes, strength): (&[f32], f32), slopes: &mut [&mut [f32]]) {
    vectorized!(lanes, {
        let (len, dimensions) = (slopes[0].len(), slopes.len());
        for at in (0..len).step_by(L::N) {
            let there = each!(i in 4 => load_from(lanes, &slopes[i.min(dimensions - 1)][at..]));
            for (j, slope) in slopes.iter_mut().enumerate() {
                let mut sum = there[j] * lanes.splat(scale[j] as f32);
                for i in 0..dimensions {
                    let push = load_from(lanes, &pushes[(i * (1 + dimensions) + 1 + j) * len + at..]);
                    sum = (there[i] * lanes.splat(strength)).mul_add(push, sum);
                }
                store_to::<L>(&mut slope[at..], sum);
            }
        }
    })
}
