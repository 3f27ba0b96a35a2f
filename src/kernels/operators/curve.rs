//! A curve of cubic pieces, between control points.

use std::sync::Arc;

use super::bits::bits;
use super::known::{Known, Range, Shortcut, Wanted};
use super::rule::{Outline, Rule, clamp, extremes};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lanes::scalar::Scalar;
use crate::kernels::planes::{Planes, View};

/// With more pieces than this, it is quicker to look for those that each vector is on.
const MOST_PASSES: usize = 4;

/// The stretch from one control point to the next.
#[derive(Clone, Copy, Debug)]
struct Piece {
    start: f32,
    per_width: f32,
    /// The cubic in `t`, which runs from 0 to 1; the constant term first.
    terms: [f32; 4],
    /// Its outputs are kept within these.
    range: [f32; 2],
}

bits!(Piece { start, per_width, terms, range });

/// What lies on either side of a piece, for a pass over it.
#[derive(Clone, Copy)]
struct Ends {
    /// The level before it, in the first pass. Later passes leave the samples there alone.
    before: Option<f32>,
    /// Where it ends, and its output there.
    end: f32,
    after: f32,
}

/// The pieces, with a level one before the first point and another after the last.
#[derive(Clone)]
pub struct Curve {
    pieces: Arc<[Piece]>,
    /// Whether each piece only rises or only falls.
    is_monotone: bool,
}

bits!(Curve { pieces, is_monotone });

impl Curve {
    /// The tangent at a point is the harmonic mean of the chords on either side, or level at a turn
    /// and at the ends. That is at most twice either chord, so no piece overshoots.
    pub fn new(points: &[[f32; 2]]) -> Curve {
        let spans: Vec<[f64; 2]> = points
            .windows(2)
            .map(|pair| [0, 1].map(|i| f64::from(pair[1][i]) - f64::from(pair[0][i])))
            .collect();
        let mut tangents = vec![0.0; points.len()];
        for (tangent, pair) in tangents[1..].iter_mut().zip(spans.windows(2)) {
            let [before, after] = [0, 1].map(|i| pair[i][1] / pair[i][0]);
            if before * after > 0.0 {
                *tangent = 2.0 * before * after / (before + after);
            }
        }
        let mut pieces = vec![Piece::level(f32::MIN, points[0][1])];
        for (i, [width, rise]) in spans.into_iter().enumerate() {
            let ([start, first], [_, last]) = (points[i], points[i + 1]);
            let (m0, m1) = (tangents[i] * width, tangents[i + 1] * width);
            pieces.push(Piece {
                start,
                per_width: (1.0 / width) as f32,
                terms: [first, m0 as f32, (3.0 * rise - 2.0 * m0 - m1) as f32, (m0 + m1 - 2.0 * rise) as f32],
                range: if last < first { [last, first] } else { [first, last] },
            });
        }
        let [start, output] = points[points.len() - 1];
        pieces.push(Piece::level(start, output));
        Curve { pieces: pieces.into(), is_monotone: true }
    }

    /// The curve that is 0 at each knot's input, and has the knot's slope there.
    pub fn of_slopes(knots: &[[f32; 2]]) -> Curve {
        let piece = |pair: &[[f32; 2]]| {
            let width = f64::from(pair[1][0]) - f64::from(pair[0][0]);
            let [m0, m1] = [0, 1].map(|i| f64::from(pair[i][1]) * width + 0.0);
            // Either end's part in it, such as `t(1 - t)²`, peaks at 4/27.
            let range =
                [m0.min(0.0) - m1.max(0.0), m0.max(0.0) - m1.min(0.0)].map(|end| (end * (4.0 / 27.0)) as f32);
            let terms = [0.0, m0, -2.0 * m0 - m1, m0 + m1].map(|term| term as f32);
            Piece { start: pair[0][0], per_width: (1.0 / width) as f32, terms, range }
        };
        let [before, after] = [f32::MIN, knots[knots.len() - 1][0]].map(|start| [Piece::level(start, 0.0)]);
        let pieces = before.into_iter().chain(knots.windows(2).map(piece)).chain(after);
        Curve { pieces: pieces.collect(), is_monotone: false }
    }

    /// The number of the piece that `x` lies on.
    #[inline(always)]
    fn place(&self, x: f32) -> usize {
        match &self.pieces[..] {
            // A ramp, which is what most masks are.
            [_, rising, after] => usize::from(rising.start <= x) + usize::from(after.start <= x),
            // The comparisons do not wait for each other, as those of a search would.
            [_, later @ ..] if later.len() <= 8 => later.iter().filter(|piece| piece.start <= x).count(),
            pieces => pieces.partition_point(|piece| piece.start <= x).max(1) - 1,
        }
    }

    /// The pieces that values in `range` lie on.
    #[inline]
    fn touched(&self, range: Range) -> &[Piece] {
        let (first, last) = (self.place(range.low), self.place(range.high));
        &self.pieces[first.min(last)..=last]
    }

    /// The output and its derivative.
    #[inline(always)]
    fn both<L: Lanes>(&self, lanes: L, x: L::F) -> [L::F; 2] {
        if const { L::RECORDS } {
            return self.both_by_selects(lanes, x);
        }
        if const { L::N == 1 } {
            // Single samples come in no order, so a branch for each piece would be mispredicted.
            let place = self.place(x.store().as_ref()[0]);
            let (piece, is_inner) = (&self.pieces[place], place.wrapping_sub(1) < self.pieces.len() - 2);
            let (own, is_level) = (piece.both(lanes, x), lanes.word(is_inner.into()).eq(lanes.word(0)));
            return each!(i in 2 => is_level.select(lanes.splat([piece.terms[0], 0.0][i]), own[i]));
        }
        let [before, inner @ .., after] = &self.pieces[..] else { return [x; 2] };
        let mut both = [lanes.splat(before.terms[0]), lanes.splat(0.0)];
        // Selects in place of a gather. Neighbouring samples are mostly on one piece, so skipping
        // the pieces that no lane is on leaves little to do.
        let mut reached = !x.lt(lanes.splat(self.pieces[1].start));
        for (piece, next) in inner.iter().zip(&self.pieces[2..]) {
            if !reached.any() {
                return both;
            }
            let beyond = !x.lt(lanes.splat(next.start));
            let on = reached & !beyond;
            if on.any() {
                let own = piece.both(lanes, x);
                both = each!(i in 2 => on.select(own[i], both[i]));
            }
            reached = beyond;
        }
        [reached.select(lanes.splat(after.terms[0]), both[0]), both[1]]
    }
}

impl Curve {
    /// As `both`, for a shader. It picks the piece's numbers first, and so works out only one cubic.
    fn both_by_selects<L: Lanes>(&self, lanes: L, x: L::F) -> [L::F; 2] {
        let [before, first, later @ .., after] = &self.pieces[..] else { return [x; 2] };
        let mut numbers = first.numbers(lanes);
        for piece in later {
            let is_earlier = x.lt(lanes.splat(piece.start));
            numbers
                .iter_mut()
                .zip(piece.numbers(lanes))
                .for_each(|(so_far, own)| *so_far = is_earlier.select(*so_far, own));
        }
        let (own, is_before) = (cubic(lanes, numbers, x), x.lt(lanes.splat(first.start)));
        let level = is_before.select(lanes.splat(before.terms[0]), lanes.splat(after.terms[0]));
        let is_inner = !is_before & x.lt(lanes.splat(after.start));
        [is_inner.select(own[0], level), is_inner.select(own[1], lanes.splat(0.0))]
    }
}

/// The output and its derivative, on the piece that has these [`numbers`](Piece::numbers).
#[cfg_attr(not(unoptimised), inline(always))]
fn cubic<L: Lanes>(lanes: L, [start, per_width, c0, c1, c2, c3, low, high]: [L::F; 8], x: L::F) -> [L::F; 2] {
    let t = (x - start) * per_width;
    let cubic = c3.mul_add(t, c2).mul_add(t, c1).mul_add(t, c0);
    let slope = (c3 * lanes.splat(3.0)).mul_add(t, c2 + c2).mul_add(t, c1);
    [clamp::<L>(cubic, [low, high]), slope * per_width]
}

impl Piece {
    fn level(start: f32, output: f32) -> Piece {
        Piece { start, per_width: 0.0, terms: [output, 0.0, 0.0, 0.0], range: [output; 2] }
    }

    #[inline(always)]
    fn both<L: Lanes>(&self, lanes: L, x: L::F) -> [L::F; 2] {
        cubic(lanes, self.numbers(lanes), x)
    }

    #[cfg_attr(not(unoptimised), inline(always))]
    fn numbers<L: Lanes>(&self, lanes: L) -> [L::F; 8] {
        let ([c0, c1, c2, c3], [low, high]) = (self.terms, self.range);
        let all = [self.start, self.per_width, c0, c1, c2, c3, low, high];
        each!(i in [0, 1, 2, 3, 4, 5, 6, 7] => lanes.splat(all[i]))
    }

    /// Writes the curve's values, or with `PART` 1 its rates, from this piece's start on.
    #[inline(always)]
    fn pass<L: Lanes, const PART: usize>(
        self,
        lanes: L,
        ends: Ends,
        inputs: &[L::Floats],
        out: &mut [L::Floats],
    ) {
        let start = lanes.splat(self.start);
        if let Some(before) = ends.before {
            let before = lanes.splat([before, 0.0][PART]);
            for (to, x) in out.iter_mut().zip(inputs) {
                let x = lanes.load(x);
                *to = x.lt(start).select(before, self.onwards::<L, PART>(lanes, ends, x)).store();
            }
            return;
        }
        for (to, x) in out.iter_mut().zip(inputs) {
            let x = lanes.load(x);
            let (own, is_earlier) =
                (self.onwards::<L, PART>(lanes, ends, x).bits(), x.lt(start).to_word(lanes));
            // Selecting a vector that is then stored back would become a masked store, which is slow on AVX2.
            *to = (own ^ (is_earlier & (lanes.load(to).bits() ^ own))).as_float().store();
        }
    }

    /// As if the curve were level after this piece.
    #[inline(always)]
    fn onwards<L: Lanes, const PART: usize>(self, lanes: L, ends: Ends, x: L::F) -> L::F {
        x.lt(lanes.splat(ends.end)).select(self.both(lanes, x)[PART], lanes.splat([ends.after, 0.0][PART]))
    }

    /// The sum of the terms' magnitudes. Rounding errs by under a millionth of it.
    fn size(&self) -> f32 {
        self.terms.iter().map(|term| term.abs()).sum()
    }

    /// A range for the output at `x`, and on the way from there to either end of the piece.
    fn near(&self, x: f32) -> [f32; 2] {
        if self.range[0] == self.range[1] {
            return self.range;
        }
        let (value, margin) = (self.both(Scalar, x)[0], self.size() * 1e-5 + f32::MIN_POSITIVE);
        [(value - margin).max(self.range[0]), (value + margin).min(self.range[1])]
    }
}

impl Rule for Curve {
    const OPERANDS: usize = 1;

    #[inline(always)]
    fn value<L: Lanes>(&self, lanes: L, [a, ..]: [L::F; 3]) -> L::F {
        self.both(lanes, a)[0]
    }

    #[inline(always)]
    fn slope<L: Lanes>(&self, lanes: L, [a, ..]: [L::F; 3], [da, ..]: [L::F; 3]) -> L::F {
        da * self.both(lanes, a)[1]
    }

    /// Neighbouring samples mostly touch few pieces. Each of those gets a pass without a branch.
    #[inline(always)]
    fn fill<L: Lanes>(&self, lanes: L, operands: &[View], out: &mut Planes) {
        let (len, count) = (out.len(), out.count);
        let inputs = vectors::<L>(operands[0].plane(0, len));
        // The curve's own rate waits in the place of the first slope.
        let [values, rates, later @ ..] = &mut out.slices;
        let (values, rates) = (vectors_mut::<L>(values), vectors_mut::<L>(rates));
        // The pieces between the first point and the last. With only one, it is not worth looking which are touched.
        let last = self.pieces.len() - 2;
        let [from, to] = if last == 1 {
            [1; 2]
        } else {
            extremes(lanes, operands[0].plane(0, len)).ends().map(|x| self.place(x).clamp(1, last))
        };
        match from.min(to)..to + 1 {
            passes if passes.len() <= MOST_PASSES => {
                for place in passes.clone() {
                    let (before, next) = (self.pieces[0].terms[0], self.pieces[place + 1]);
                    let ends = Ends {
                        before: (place == passes.start).then_some(before),
                        end: next.start,
                        after: next.terms[0],
                    };
                    self.pieces[place].pass::<L, 0>(lanes, ends, inputs, values);
                    self.pieces[place].pass::<L, 1>(lanes, ends, inputs, rates);
                }
            }
            _ => {
                for (index, (value, x)) in values.iter_mut().zip(inputs).enumerate() {
                    let both = self.both(lanes, lanes.load(x));
                    *value = both[0].store();
                    if let Some(rate) = rates.get_mut(index) {
                        *rate = both[1].store();
                    }
                }
            }
        }
        for (plane, out) in (2..count).zip(later) {
            for ((to, slope), rate) in
                vectors_mut::<L>(out).iter_mut().zip(vectors::<L>(operands[0].plane(plane, len))).zip(&*rates)
            {
                *to = (lanes.load(slope) * lanes.load(rate)).store();
            }
        }
        for (rate, slope) in rates.iter_mut().zip(vectors::<L>(operands[0].plane(count.min(2) - 1, len))) {
            *rate = (lanes.load(slope) * lanes.load(rate)).store();
        }
    }

    /// One for each control point.
    fn cost(&self) -> usize {
        self.pieces.len() - 1
    }

    fn bounds(&self, [a, ..]: [Range; 3]) -> Range {
        Range::hull(self.touched(a).iter().flat_map(|piece| piece.range))
    }

    /// Where each piece is monotone but for rounding, the extremes are at the ends and the points between.
    fn range(&self, operands @ [a, ..]: [Range; 3]) -> Range {
        if !self.is_monotone {
            return self.bounds(operands);
        }
        let pieces = self.touched(a);
        let ends = |(index, piece): (usize, &Piece)| {
            let end = pieces.get(index + 1).map_or(a.high, |next| next.start);
            [piece.near(a.low.max(piece.start)), piece.near(end)]
        };
        Range::hull(pieces.iter().enumerate().flat_map(ends).flatten())
    }

    fn steepness(&self, [a, ..]: [Outline; 3]) -> f64 {
        let rate = |piece: &Piece| 4.0 * f64::from(piece.size()) * f64::from(piece.per_width);
        a.steepness * self.pieces.iter().map(rate).fold(0.0, f64::max)
    }

    fn has_plateaus(&self, _: [Outline; 3]) -> bool {
        true
    }

    fn may_skip(&self, _: [Outline; 3]) -> bool {
        true
    }

    fn shortcut(&self, [a, ..]: [Known; 3], _: Wanted) -> Option<Shortcut> {
        let pieces = self.touched(a.range);
        let level = pieces[0].terms[0];
        if !pieces.iter().all(|piece| piece.range == [level; 2]) {
            return None;
        }
        // Within a piece, a level of -0 has zeros added to it.
        let is_exact = level != 0.0 || pieces.iter().all(|piece| piece.range.map(f32::to_bits) == [0; 2]);
        Some(if is_exact { Shortcut::Flat(level) } else { Shortcut::SomeZero })
    }
}

impl std::fmt::Debug for Curve {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let points: Vec<_> = self.pieces[1..].iter().map(|piece| [piece.start, piece.terms[0]]).collect();
        write!(f, "Curve{points:?}")
    }
}
