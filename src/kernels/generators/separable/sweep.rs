//! The last stages of a grid: from the edges at its lattice rows to its samples.
//!
//! ```text
//! for each strip of up to four vectors of columns, and each slice:
//!     for each cell down the rows:     make the spans between the edges at its two lattice rows
//!         for each row in the cell:    add the octave to the sums
//! ```

use std::marker::PhantomData;
use std::ops::Range;

use super::band::Band;
use super::stages::{Along, CellEdge, CellSpan};
use crate::kernels::generators::region::BAND;
use crate::kernels::lanes::prelude::*;

/// One octave of a tile: some columns, a band of rows, and slices that lie in one cell.
pub struct Sweep<'a, L: Lanes> {
    /// `FIELDS` vectors for each vector of columns at each lattice row.
    pub edges: &'a [L::Floats],
    pub rows: &'a Band,
    pub stack: &'a Band,
    pub slices: Range<usize>,
    pub term: Addend,
    pub turn: Turn,
    pub slab: &'a Slab,
    /// The octaves so far, for the whole slab. Each strip has its rows end to end, so that the
    /// inner loop walks one array and needs no bounds checks.
    pub sums: &'a mut [L::Floats],
    /// The caller's memory, from the tile's first sample on.
    pub out: &'a mut [f32],
}

/// What an octave adds to the sum.
#[derive(Clone, Copy)]
pub enum Addend {
    Value,
    /// `|value| × rate + to`.
    Folded {
        rate: f32,
        to: f32,
    },
    /// The slope per cell, times `rate`.
    Slope {
        axis: usize,
        rate: f32,
    },
}

/// An octave's turn in the sum. The first does not read the sums, and the last writes the output instead.
#[derive(Clone, Copy)]
pub struct Turn {
    pub first: bool,
    pub last: bool,
}

/// The samples whose octaves are being summed together.
pub struct Slab {
    /// The last vector ends at `width`, and may overlap the one before it.
    pub width: usize,
    pub height: usize,
    pub slices: Range<usize>,
    /// From one row of the output to the next, and from one slice to the next.
    pub strides: [usize; 2],
}

/// An edge is stored as its level and gradient in 2D, and as its span along z beyond.
pub const fn fields(dimensions: usize) -> usize {
    if dimensions == 2 { 2 } else { 6 }
}

/// The kinds of [`Addend`] that have a loop of their own.
enum TermKind {
    Value,
    Folded,
    YSlope,
    ZSlope,
    /// The slope along an axis whose stage is already in the edges.
    EarlySlope,
}

/// Names a kind of term at compile time, and perhaps the octave's turn.
trait TermLoop {
    const KIND: TermKind;
    /// It is left to run time where a copy of the code for each turn would gain little.
    const TURN: Option<Turn> = None;
}

macro_rules! loops {
    ($($name:ident),*) => {$(
        struct $name;

        impl TermLoop for $name {
            const KIND: TermKind = TermKind::$name;
        }
    )*};
}
loops!(Value, Folded, YSlope, ZSlope, EarlySlope);

struct ValueInTurn<const FIRST: bool, const LAST: bool>;

impl<const FIRST: bool, const LAST: bool> TermLoop for ValueInTurn<FIRST, LAST> {
    const KIND: TermKind = TermKind::Value;
    const TURN: Option<Turn> = Some(Turn { first: FIRST, last: LAST });
}

/// One copy of the sweep's loops.
struct SweepPass<const HAS_GRADIENTS: bool, const FIELDS: usize, T>(PhantomData<T>);

impl<L: Lanes> Sweep<'_, L> {
    #[inline(always)]
    pub fn run<const HAS_GRADIENTS: bool, const FIELDS: usize>(&mut self, lanes: L) {
        match self.term {
            Addend::Value if const { L::TUNED && (FIELDS == 2 || !COMPACT) } => {
                match (self.turn.first, self.turn.last) {
                    (true, true) => {
                        SweepPass::<HAS_GRADIENTS, FIELDS, ValueInTurn<true, true>>::run(lanes, self)
                    }
                    (true, false) => {
                        SweepPass::<HAS_GRADIENTS, FIELDS, ValueInTurn<true, false>>::run(lanes, self)
                    }
                    (false, true) => {
                        SweepPass::<HAS_GRADIENTS, FIELDS, ValueInTurn<false, true>>::run(lanes, self)
                    }
                    (false, false) => {
                        SweepPass::<HAS_GRADIENTS, FIELDS, ValueInTurn<false, false>>::run(lanes, self)
                    }
                }
            }
            Addend::Value => SweepPass::<HAS_GRADIENTS, FIELDS, Value>::run(lanes, self),
            Addend::Folded { .. } => SweepPass::<HAS_GRADIENTS, FIELDS, Folded>::run(lanes, self),
            Addend::Slope { axis: 1, .. } => SweepPass::<HAS_GRADIENTS, FIELDS, YSlope>::run(lanes, self),
            Addend::Slope { axis: 2, .. } if const { FIELDS > 2 } => {
                SweepPass::<HAS_GRADIENTS, FIELDS, ZSlope>::run(lanes, self)
            }
            Addend::Slope { .. } => SweepPass::<HAS_GRADIENTS, FIELDS, EarlySlope>::run(lanes, self),
        }
    }
}

impl<const HAS_GRADIENTS: bool, const FIELDS: usize, T: TermLoop> SweepPass<HAS_GRADIENTS, FIELDS, T> {
    #[inline(never)]
    fn run<L: Lanes>(lanes: L, sweep: &mut Sweep<L>) {
        vectorized!(lanes, Self::strips(lanes, sweep))
    }

    /// The most vectors in a strip. Other terms than values have narrower ones, which take less time to compile.
    const fn widest<L: Lanes>() -> usize {
        match (T::KIND, HAS_GRADIENTS) {
            _ if !L::TUNED => 1,
            (TermKind::Value, true) => L::STRIP,
            (TermKind::Value, false) => 4,
            _ => 2,
        }
    }

    /// Covers the tile with strips that are as wide as the registers allow.
    #[inline(always)]
    fn strips<L: Lanes>(lanes: L, sweep: &mut Sweep<L>) {
        let vectors = sweep.slab.width.div_ceil(L::N);
        let mut first = 0;
        while first < vectors {
            first += match vectors - first {
                4.. if const { Self::widest::<L>() >= 4 } => Self::strip::<L, 4>(lanes, sweep, first),
                // Four are better as two and two than as three and one.
                3 | 5.. if const { Self::widest::<L>() >= 3 } => Self::strip::<L, 3>(lanes, sweep, first),
                2.. if const { Self::widest::<L>() >= 2 } => Self::strip::<L, 2>(lanes, sweep, first),
                _ => Self::strip::<L, 1>(lanes, sweep, first),
            };
        }
    }

    /// Runs down `K` vectors of columns. Their spans stay in registers for as long as the rows
    /// stay in one cell, so a sample costs an addition and three multiply-adds.
    #[inline(always)]
    fn strip<L: Lanes, const K: usize>(lanes: L, sweep: &mut Sweep<L>, first: usize) -> usize {
        let &Slab { width, height, ref slices, strides } = sweep.slab;
        let (edges, rows, out) = (sweep.edges.as_chunks::<FIELDS>().0, sweep.rows, &mut *sweep.out);
        let (vectors, height, x) =
            (width.div_ceil(L::N), height.min(BAND), (first * L::N).min(width.wrapping_sub(L::N)));
        // Where the last vector starts in a row of the strip.
        let tail = width.wrapping_sub(x).wrapping_sub(L::N).clamp(K.saturating_sub(2) * L::N, (K - 1) * L::N);
        let Turn { first: fresh, last } = T::TURN.unwrap_or(sweep.turn);
        // One comparison with this spares the compiler its own two for each row.
        let last_start = if last { out.len().checked_sub(tail + L::N).expect("it holds a row") } else { 0 };
        let [rate, to] = match sweep.term {
            Addend::Value => [1.0, 0.0],
            Addend::Folded { rate, to } => [rate, to],
            Addend::Slope { rate, .. } => [rate, 0.0],
        };
        let (rate, to) = (lanes.splat(rate), lanes.splat(to));
        for z in if FIELDS == 2 { 0..1 } else { sweep.slices.clone() } {
            let depth = sweep.stack.along(lanes, z % BAND);
            let start =
                if fresh && last { 0 } else { (first * slices.len() + K * (z - slices.start)) * height };
            let sums = &mut sweep.sums[start..].as_chunks_mut::<K>().0[..height];
            let (mut row, mut line, mut at) = (0, first, z * strides[1] + x);
            let mut low = Self::edges::<L, K>(lanes, &edges[line..], &depth);
            for &end in rows.ends() {
                // In 2D, loading the edges again is cheaper than keeping them.
                if FIELDS == 2 {
                    low = Self::edges::<L, K>(lanes, &edges[line..], &depth);
                }
                line += vectors;
                let high = Self::edges::<L, K>(lanes, &edges[line..], &depth);
                let spans = each!(k in K => CellSpan::new(lanes, HAS_GRADIENTS, low[k], high[k], 1));
                let end = usize::from(end).min(height);
                while row < end {
                    let (along, sums) = (rows.along(lanes, row), &mut sums[row]);
                    assert!(!last || at <= last_start);
                    let out = if last { &mut out[at..][..tail + L::N] } else { &mut [] };
                    // An iterator's debug checks would keep this loop from being unrolled in a user's debug build.
                    for k in 0..K {
                        let (span, sum) = (&spans[k], &mut sums[k]);
                        let before = if fresh { lanes.splat(-0.0) } else { lanes.load(sum) };
                        let value = match T::KIND {
                            TermKind::Value => span.onto(before).level(HAS_GRADIENTS, &along, 0),
                            TermKind::Folded => {
                                before + span.level(HAS_GRADIENTS, &along, 0).abs().mul_add(rate, to)
                            }
                            // A gradient has no -0, so its sum starts from +0.
                            TermKind::YSlope | TermKind::ZSlope | TermKind::EarlySlope => {
                                span.level(
                                    HAS_GRADIENTS,
                                    &along,
                                    usize::from(matches!(T::KIND, TermKind::YSlope)),
                                ) * rate
                                    + if fresh { lanes.splat(0.0) } else { before }
                            }
                        };
                        match last {
                            true => {
                                store_to::<L>(&mut out[if k == K - 1 { tail } else { k * L::N }..], value)
                            }
                            false => *sum = value.store(),
                        }
                    }
                    (row, at) = (row + 1, at + strides[0]);
                }
                low = high;
            }
        }
        K
    }

    /// The edges of `K` vectors at one lattice row, after the z stage if there is one.
    #[inline(always)]
    fn edges<L: Lanes, const K: usize>(
        lanes: L,
        edges: &[[L::Floats; FIELDS]],
        depth: &Along<L, 1>,
    ) -> [CellEdge<L>; K] {
        let edges = &edges[..K];
        each!(k in K => {
            let [a, b, c, d] = each!(i in 4 => lanes.load(&edges[k][i % FIELDS]));
            let gradient = each!(i in 2 => lanes.load(&edges[k][(4 + i) % FIELDS]));
            match FIELDS {
                2 => CellEdge { level: a, gradient: [b; 3] },
                _ => CellSpan { terms: [a, b, c, d], gradients: [gradient, gradient] }.at::<2, 1>(lanes, HAS_GRADIENTS, depth, usize::from(matches!(T::KIND, TermKind::ZSlope))),
            }
        })
    }
}
