//! A monotone cubic curve through control points.

use crate::lanes::prelude::*;

/// The stretch from one control point to the next.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub start: f32,
    per_width: f32,
    /// The cubic in `t`, which runs from 0 to 1; the constant term first.
    terms: [f32; 4],
    /// The outputs at its ends, the lower first.
    pub range: [f32; 2],
}

/// The pieces, with a level one before the first point and another after the last.
#[derive(Debug)]
pub struct Curve(pub Vec<Piece>);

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
        let level = |start: f32, output: f32| Piece {
            start,
            per_width: 0.0,
            terms: [output, 0.0, 0.0, 0.0],
            range: [output; 2],
        };
        let mut pieces = vec![level(f32::MIN, points[0][1])];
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
        pieces.push(level(start, output));
        Curve(pieces)
    }

    /// The output and its derivative.
    #[inline(always)]
    pub fn at<L: Lanes>(&self, lanes: L, x: L::F) -> (L::F, L::F) {
        let (zero, first) = (lanes.splat(0.0), lanes.splat(self.0[0].terms[0]));
        let (mut value, mut rate) = (first, zero);
        // Selects in place of a gather. Neighbouring samples are mostly on one piece, so skipping
        // the pieces that no lane is on leaves little to do.
        for pair in self.0[1..].windows(2) {
            let (piece, end) = (&pair[0], lanes.splat(pair[1].start));
            let on = !x.lt(lanes.splat(piece.start)) & x.lt(end);
            if on.any() {
                let t = (x - lanes.splat(piece.start)) * lanes.splat(piece.per_width);
                let [c0, c1, c2, c3] = each!(i in 4 => lanes.splat(piece.terms[i]));
                let cubic = c3.mul_add(t, c2).mul_add(t, c1).mul_add(t, c0);
                value = on.select(
                    super::operator::clamp::<L>(cubic, each!(i in 2 => lanes.splat(piece.range[i]))),
                    value,
                );
                let slope = (c3 * lanes.splat(3.0)).mul_add(t, c2 + c2).mul_add(t, c1);
                rate = on.select(slope * lanes.splat(piece.per_width), rate);
            }
        }
        let last = &self.0[self.0.len() - 1];
        (x.lt(lanes.splat(last.start)).select(value, lanes.splat(last.terms[0])), rate)
    }
}
