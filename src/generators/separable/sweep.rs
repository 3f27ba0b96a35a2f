//! The last stages of a grid: from the edges at its lattice rows to its samples.

use std::ops::Range;

use super::{Along, Band, Edge, Span};
use crate::generators::region::BAND;
use crate::lanes::prelude::*;
use crate::lanes::{load_from, store_to};

/// Rows of samples within a slice of memory.
pub struct Rows<T> {
    pub data: T,
    /// From one row to the next, and from one slice to the next.
    pub strides: [usize; 2],
}

/// Where a sweep puts an octave.
pub enum Sink<'a> {
    Set(Rows<&'a mut [f32]>),
    Add(Rows<&'a mut [f32]>),
    /// Writes the octave plus the second rows to the first.
    Finish(Rows<&'a mut [f32]>, Rows<&'a [f32]>),
}

/// A tile of one octave: some columns, a band of rows, and slices that lie in one cell.
pub struct Sweep<'a, L: Lanes> {
    /// `FIELDS` vectors for each vector of columns at each lattice row.
    pub edges: &'a [L::Floats],
    /// At least one vector. The last vector ends here, and may overlap the one before it.
    pub width: usize,
    pub rows: &'a Band,
    pub stack: &'a Band,
    pub slices: Range<usize>,
    /// For a slope: its axis, and the frequency along it.
    pub slope: Option<(usize, f32)>,
}

/// An edge is stored as its level and tilt in 2D, and as its span along z beyond.
pub const fn fields(dimensions: usize) -> usize {
    if dimensions == 2 { 2 } else { 6 }
}

impl<L: Lanes> Sweep<'_, L> {
    #[inline(never)]
    pub fn run<const TILTED: bool, const FIELDS: usize>(&self, lanes: L, sink: Sink) {
        match self.slope {
            None => self.into::<TILTED, FIELDS, 0>(lanes, sink),
            Some((1, _)) => self.into::<TILTED, FIELDS, 1>(lanes, sink),
            Some((2, _)) if const { FIELDS > 2 } => self.into::<TILTED, FIELDS, 2>(lanes, sink),
            Some(_) => self.into::<TILTED, FIELDS, 3>(lanes, sink),
        }
    }

    /// `SLOPE` is 0 for values, 1 and 2 for the slopes along y and z, and 3 for the slope along
    /// an axis whose stage is already in the edges.
    #[inline(always)]
    fn into<const TILTED: bool, const FIELDS: usize, const SLOPE: u8>(&self, lanes: L, sink: Sink) {
        let none = Rows { data: &[][..], strides: [0; 2] };
        match sink {
            Sink::Set(to) => vectorized!(lanes, self.strips::<TILTED, FIELDS, SLOPE, SET>(lanes, to, none)),
            Sink::Add(to) => vectorized!(lanes, self.strips::<TILTED, FIELDS, SLOPE, ADD>(lanes, to, none)),
            Sink::Finish(to, sum) => {
                vectorized!(lanes, self.strips::<TILTED, FIELDS, SLOPE, FINISH>(lanes, to, sum))
            }
        }
    }

    /// Covers the tile with strips that are as wide as the registers allow.
    #[inline(always)]
    fn strips<const TILTED: bool, const FIELDS: usize, const SLOPE: u8, const SINK: u8>(
        &self,
        lanes: L,
        mut to: Rows<&mut [f32]>,
        sum: Rows<&[f32]>,
    ) {
        let vectors = self.width.div_ceil(L::N);
        let mut first = 0;
        while first < vectors {
            let to = &mut to;
            first += match vectors - first {
                4.. if const { L::STRIP >= 4 } => {
                    self.strip::<TILTED, FIELDS, SLOPE, SINK, 4>(lanes, first, to, &sum)
                }
                3.. if const { L::STRIP >= 3 && SLOPE == 0 } => {
                    self.strip::<TILTED, FIELDS, SLOPE, SINK, 3>(lanes, first, to, &sum)
                }
                2.. if const { L::STRIP >= 2 } => {
                    self.strip::<TILTED, FIELDS, SLOPE, SINK, 2>(lanes, first, to, &sum)
                }
                _ => self.strip::<TILTED, FIELDS, SLOPE, SINK, 1>(lanes, first, to, &sum),
            };
        }
    }

    /// Runs down `K` vectors of columns. Their spans stay in registers for as long as the rows
    /// stay in one cell, so a sample costs three multiply-adds and no loads but the sum's.
    #[inline(always)]
    fn strip<const TILTED: bool, const FIELDS: usize, const SLOPE: u8, const SINK: u8, const K: usize>(
        &self,
        lanes: L,
        first: usize,
        to: &mut Rows<&mut [f32]>,
        sum: &Rows<&[f32]>,
    ) -> usize {
        let (edges, vectors) = (self.edges.as_chunks::<FIELDS>().0, self.width.div_ceil(L::N));
        let x = (first * L::N).min(self.width - L::N);
        let len = (self.width - x).clamp(L::N.max((K - 1) * L::N), K * L::N);
        let rate = lanes.splat(self.slope.map_or(1.0, |(_, rate)| rate));
        let (rows, out, strides) = (self.rows, &mut *to.data, to.strides);
        for (slice, z) in self.slices.clone().enumerate() {
            let depth = self.stack.along(lanes, z);
            let (mut at, mut sum_at) = (slice * strides[1] + x, slice * sum.strides[1] + first * L::N);
            let (mut row, mut line) = (0, first);
            let mut low = line_of::<L, TILTED, FIELDS, SLOPE, K>(lanes, &edges[line..], &depth);
            for &end in rows.ends() {
                line += vectors;
                let high = line_of::<L, TILTED, FIELDS, SLOPE, K>(lanes, &edges[line..], &depth);
                let spans = each!(k in K => Span::new(TILTED, low[k], high[k], 1));
                while row < usize::from(end).min(BAND) {
                    let along = rows.along(lanes, row);
                    let out = &mut out[at..at + len];
                    let before = if SINK == FINISH { &sum.data[sum_at..sum_at + K * L::N] } else { &[] };
                    for (k, span) in spans.iter().enumerate() {
                        // Sums are padded to whole vectors; only the caller's rows overlap at the end.
                        let out = &mut out[if k == K - 1 { len - L::N } else { k * L::N }..];
                        let mut value = span.at(TILTED, &along, usize::from(SLOPE == 1)).level;
                        if SLOPE != 0 {
                            value = value * rate;
                        }
                        match SINK {
                            ADD => value = load_from(lanes, out) + value,
                            FINISH => value = load_from(lanes, &before[k * L::N..]) + value,
                            // A gradient has no -0.
                            _ if SLOPE != 0 => value = value + lanes.splat(0.0),
                            _ => {}
                        }
                        store_to::<L>(out, value);
                    }
                    (row, at, sum_at) = (row + 1, at + strides[0], sum_at + sum.strides[0]);
                }
                low = high;
            }
        }
        K
    }
}

const SET: u8 = 0;
const ADD: u8 = 1;
const FINISH: u8 = 2;

/// The edges of `K` vectors at one lattice row, after the z stage if there is one.
#[inline(always)]
fn line_of<L: Lanes, const TILTED: bool, const FIELDS: usize, const SLOPE: u8, const K: usize>(
    lanes: L,
    edges: &[[L::Floats; FIELDS]],
    depth: &Along<L>,
) -> [Edge<L>; K] {
    let edges = &edges[..K];
    each!(k in K => {
        let [a, b, c, d] = each!(i in 4 => lanes.load(&edges[k][i % FIELDS]));
        let tilt = each!(i in 2 => lanes.load(&edges[k][(4 + i) % FIELDS]));
        match FIELDS {
            2 => Edge { level: a, tilt: [b; 3] },
            _ => Span { terms: [a, b, c, d], tilts: [tilt; 3] }.at(TILTED, depth, usize::from(SLOPE == 2)),
        }
    })
}
