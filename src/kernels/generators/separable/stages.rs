//! The stages by which a cell's corners are interpolated.
//!
//! The axes are interpolated one at a time: x, then w, z and y. A point runs all the stages; a
//! grid runs each stage once for all the samples that share it. Either way the operations are
//! the same, and so are the bits. A derivative is the same chain with one stage differentiated.

use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::fade::fade;
use crate::kernels::lattice::spot::{Reaches, Spot};

/// What lies at the corners. The provided methods are those of the hashed lattice.
pub trait Separable: Copy {
    type Reach: Reaches;
    /// Whether a corner holds a gradient, not a level.
    const HAS_GRADIENTS: bool;
    /// The table lattice has no fourth dimension and cannot be eroded.
    const HASHED: bool;

    /// What brings the result to its range.
    fn scale<const D: usize>(self) -> f32;

    /// A corner's gradient, or its level in every entry.
    fn corner<L: Lanes, const D: usize>(self, lanes: L, hash: L::U) -> [L::F; D];

    /// The part of the hash that depends on x alone.
    #[inline(always)]
    fn columns<L: Lanes>(self, lanes: L, key: u32, x: [L::U; 2]) -> [L::U; 2] {
        each!(i in 2 => x[i] ^ lanes.word(key))
    }

    /// The hashes of four corners in the xy plane, x fastest.
    #[inline(always)]
    fn square<L: Lanes>(self, _: L, columns: [L::U; 2], rows: [L::U; 2]) -> [L::U; 4] {
        each!(i in 4 => columns[i % 2] ^ rows[i / 2])
    }

    /// Takes one more axis into those hashes.
    #[inline(always)]
    fn lift<L: Lanes>(self, _: L, square: [L::U; 4], z: L::U) -> [L::U; 4] {
        each!(i in 4 => square[i] ^ z)
    }
}

/// Corners after some stages: a level, and the gradient along the axes that are still to come.
#[derive(Clone, Copy)]
pub(super) struct CellEdge<L: Lanes> {
    pub level: L::F,
    /// Along y, z and w. Those that no later stage needs are not worked out, because the compiler
    /// cannot drop the calls that `portable` makes for them.
    pub gradient: [L::F; 3],
}

/// The x stage. The octave's weight enters here, where a grid pays for it once per column.
#[derive(Clone, Copy)]
pub(super) struct Across<L: Lanes> {
    /// Of the low and the high corner.
    weights: [L::F; 2],
    /// Each weight times the distance from its corner.
    reaches: [L::F; 2],
}

impl<L: Lanes> Across<L> {
    #[inline(always)]
    pub fn new<const MOST: usize>(lanes: L, r: L::F, order: usize, weight: L::F) -> Self {
        helper!(lanes, {
            let order = if MOST == 0 { 0 } else { order };
            let weights = Self::weights(lanes, r, order, weight);
            let distances = [r + lanes.splat(0.5), r - lanes.splat(0.5)];
            let reaches = if order == 0 {
                each!(i in 2 => weights[i] * distances[i])
            } else {
                let lower = Self::weights(lanes, r, order - 1, weight);
                each!(i in 2 => weights[i].mul_add(distances[i], lower[i] * lanes.splat(order as f32)))
            };
            Across { weights, reaches }
        })
    }

    #[inline(always)]
    pub fn weights(lanes: L, r: L::F, order: usize, weight: L::F) -> [L::F; 2] {
        let high = fade(lanes, r, order) * weight;
        [if order == 0 { weight } else { lanes.splat(-0.0) } - high, high]
    }

    /// Interpolates between the corners of one side of a square.
    #[inline(always)]
    pub fn edge<G: Separable, const D: usize>(
        &self,
        lanes: L,
        generator: G,
        square: [L::U; 4],
        side: usize,
    ) -> CellEdge<L> {
        helper!(lanes, {
            let low = generator.corner::<L, D>(lanes, square[2 * side]);
            let high = generator.corner::<L, D>(lanes, square[2 * side + 1]);
            self.between::<G, D>(lanes, low, high)
        })
    }

    #[inline(always)]
    pub fn between<G: Separable, const D: usize>(
        &self,
        lanes: L,
        low: [L::F; D],
        high: [L::F; D],
    ) -> CellEdge<L> {
        helper!(lanes, {
            let [w0, w1] = self.weights;
            let [a0, a1] = if G::HAS_GRADIENTS { self.reaches } else { self.weights };
            CellEdge {
                level: high[0].mul_add(a1, low[0] * a0),
                gradient: each!(i in 3 => if G::HAS_GRADIENTS && i + 1 < D { high[i + 1].mul_add(w1, low[i + 1] * w0) } else { w0 }),
            }
        })
    }
}

/// A position along one of the later axes.
///
/// Here and below, `MOST` is the highest order of derivative that will be asked for. Dropping the
/// others before they are inlined saves much time in the compiler.
#[derive(Clone, Copy)]
pub(super) struct Along<L: Lanes, const MOST: usize> {
    /// From the low corner.
    pub t: L::F,
    /// `t` times the fade.
    pub product: L::F,
    /// The fade and its derivatives.
    pub fades: [L::F; 3],
}

impl<L: Lanes, const MOST: usize> Along<L, MOST> {
    #[inline(always)]
    pub fn new(lanes: L, r: L::F) -> Self {
        helper!(lanes, {
            let t = r + lanes.splat(0.5);
            let fades = [
                fade(lanes, r, 0),
                if MOST > 0 { fade(lanes, r, 1) } else { t },
                if MOST > 1 { fade(lanes, r, 2) } else { t },
            ];
            Along { t, product: t * fades[0], fades }
        })
    }

    /// Between a start and its change, or derivative number `order` of that.
    #[inline(always)]
    pub fn lerp(&self, [start, change]: [L::F; 2], order: usize) -> L::F {
        if MOST == 0 || order == 0 {
            return change.mul_add(self.fades[0], start);
        }
        change * if MOST == 1 || order == 1 { self.fades[1] } else { self.fades[2] }
    }
}

/// Two edges that face each other along an axis. Between them the level is
/// `a + b t + c fade + d t fade`: one chain of three multiply-adds, which needs no register copies.
#[derive(Clone, Copy)]
pub(super) struct CellSpan<L: Lanes> {
    pub terms: [L::F; 4],
    /// The gradients along y and z at the low edge, and their changes.
    pub gradients: [[L::F; 2]; 2],
}

impl<L: Lanes> CellSpan<L> {
    #[inline(always)]
    pub fn new(lanes: L, has_gradients: bool, low: CellEdge<L>, high: CellEdge<L>, axis: usize) -> Self {
        helper!(lanes, {
            let (t0, t1) = (low.gradient[axis - 1], high.gradient[axis - 1]);
            let top = if has_gradients { high.level - t1 } else { high.level };
            CellSpan {
                terms: [low.level, t0, top - low.level, t1 - t0],
                gradients: each!(i in 2 => [low.gradient[i], high.gradient[i] - low.gradient[i]]),
            }
        })
    }

    /// The span with the octaves so far at the head of its chain.
    #[inline(always)]
    pub fn onto(mut self, sum: L::F) -> Self {
        self.terms[0] = sum + self.terms[0];
        self
    }

    /// The level at a position along the span, or derivative number `order` of it.
    #[inline(always)]
    pub fn level<const MOST: usize>(
        &self,
        has_gradients: bool,
        along: &Along<L, MOST>,
        order: usize,
    ) -> L::F {
        let ([a, b, c, d], t, fades) = (self.terms, along.t, along.fades);
        if !has_gradients {
            along.lerp([a, c], order)
        } else if MOST == 0 || order == 0 {
            a.add_products([[b, t], [c, fades[0]], [d, along.product]])
        } else if MOST == 1 || order == 1 {
            d.mul_add(t, c).mul_add(fades[1], d.mul_add(fades[0], b))
        } else {
            d.mul_add(t, c).mul_add(fades[2], d * (fades[1] + fades[1]))
        }
    }

    /// The whole edge there, for a span along `AXIS`.
    #[inline(always)]
    pub fn at<const AXIS: usize, const MOST: usize>(
        &self,
        lanes: L,
        has_gradients: bool,
        along: &Along<L, MOST>,
        order: usize,
    ) -> CellEdge<L> {
        helper!(lanes, {
            let level = self.level(has_gradients, along, order);
            let y = if has_gradients { along.lerp(self.gradients[0], order) } else { level };
            let z = if has_gradients && AXIS == 3 { along.lerp(self.gradients[1], order) } else { level };
            CellEdge { level, gradient: [y, z, level] }
        })
    }
}

/// One vector of columns: all that depends on x alone.
#[derive(Clone, Copy)]
pub(super) struct Columns<L: Lanes> {
    hashes: [L::U; 2],
    across: Across<L>,
}

/// [`Columns`] in memory.
pub(super) type StoredStage<L> = [<L as Lanes>::Floats; 6];

impl<L: Lanes> Columns<L> {
    #[inline(always)]
    pub fn new<G: Separable, const D: usize, const MOST: usize>(
        lanes: L,
        generator: G,
        (key, amplitude): (u32, L::F),
        x: Spot<L>,
        order: usize,
    ) -> Self {
        Columns {
            hashes: generator.columns(lanes, key, [x.here, x.next]),
            across: Across::new::<MOST>(
                lanes,
                x.offset,
                order,
                amplitude * lanes.splat(generator.scale::<D>()),
            ),
        }
    }

    #[inline(always)]
    pub fn store(self, has_gradients: bool, to: &mut StoredStage<L>) {
        let Columns { hashes, across: Across { weights, reaches } } = self;
        each!(i in 2 => (to[i], to[2 + i]) = (hashes[i].as_float().store(), weights[i].store()));
        if has_gradients {
            [to[4], to[5]] = [reaches[0].store(), reaches[1].store()];
        }
    }

    #[inline(always)]
    pub fn load(lanes: L, from: &StoredStage<L>) -> Self {
        let [hashes, weights, reaches] =
            each!(i in 3 => [lanes.load(&from[2 * i]), lanes.load(&from[2 * i + 1])]);
        Columns { hashes: [hashes[0].bits(), hashes[1].bits()], across: Across { weights, reaches } }
    }
}

/// The stages before z.
pub(super) struct Stages<L: Lanes, G, const MOST: usize> {
    generator: G,
    columns: Columns<L>,
    /// In 4D: the hashes along w, the position between them and the order of the derivative.
    w: Option<([L::U; 2], Along<L, MOST>, usize)>,
}

impl<L: Lanes, G: Separable, const MOST: usize> Stages<L, G, MOST> {
    #[inline(always)]
    pub fn new<const D: usize>(
        lanes: L,
        generator: G,
        columns: Columns<L>,
        w: Spot<L>,
        order: usize,
    ) -> Self {
        let w = if D == 4 { Some(([w.here, w.next], Along::new(lanes, w.offset), order)) } else { None };
        Stages { generator, columns, w }
    }

    /// The hashes at two lattice rows, on the low and the high side along z.
    #[inline(always)]
    pub fn squares<const D: usize>(&self, lanes: L, rows: [L::U; 2], z: [L::U; 2]) -> [[L::U; 4]; 2] {
        let square = self.generator.square(lanes, self.columns.hashes, rows);
        if D == 2 {
            return [square; 2];
        }
        [self.generator.lift(lanes, square, z[0]), self.generator.lift(lanes, square, z[1])]
    }

    #[inline(always)]
    pub fn edge<const D: usize>(&self, lanes: L, square: [L::U; 4], side: usize) -> CellEdge<L> {
        let (generator, across) = (self.generator, self.columns.across);
        let (4, Some((w, along, order))) = (D, self.w) else {
            return across.edge::<G, D>(lanes, generator, square, side);
        };
        let [low, high] =
            each!(i in 2 => across.edge::<G, D>(lanes, generator, generator.lift(lanes, square, w[i]), side));
        CellSpan::new(lanes, G::HAS_GRADIENTS, low, high, 3).at::<3, MOST>(
            lanes,
            G::HAS_GRADIENTS,
            &along,
            order,
        )
    }

    /// The span along z at one of the two lattice rows.
    #[inline(always)]
    pub fn span<const D: usize>(&self, lanes: L, squares: [[L::U; 4]; 2], side: usize) -> CellSpan<L> {
        CellSpan::new(
            lanes,
            G::HAS_GRADIENTS,
            self.edge::<D>(lanes, squares[0], side),
            self.edge::<D>(lanes, squares[1], side),
            2,
        )
    }
}
