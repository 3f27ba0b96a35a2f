//! Several kinds of points that keep apart, and points that wrap with a tile.
//!
//! Each kind is scattered and thinned as if it were alone. A point then goes if one of an earlier kind that has stayed is
//! too close. So the points of a box depend on the earlier kinds a little way around it.

use std::array::from_fn;

use super::boards::Boards;
use super::cells::{Cells, are_within};
use super::pieces::{self, Pieces};
use super::scattered::Scattered;
use crate::error::{Error, require};
use crate::kernels::lattice::keys::derive;
use crate::sample::field::Field;
use crate::sample::fields::Fields;
use crate::sample::sampler::Sampler;

const MOST_KINDS: usize = 64;
/// Of the sum of the spacings over the least. That sum is the widest margin that a box can need.
const WIDEST: f64 = 1000.0;
/// In cells of the finest kind. With a usual margin, each kind's points then come from one board.
const PIECE: [u64; 2] = [200, 80];

impl Field {
    /// As [`scatter`](Field::scatter), with points that repeat after the `tile`'s width and height; 0 leaves an axis alone. The
    /// density is that at each point's copy in the tile that starts at the origin. It needs the Cargo feature `scatter-kinds`.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let moss = Noise::constant(0.5).build()?;
    /// let [first, second] = [0.0, 64.0].map(|x| moss.scatter_tiled([x, 0.0], [x + 64.0, 64.0], 3.0, 7, [64.0; 2]));
    /// assert_eq!(first?.id, second?.id);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of `scatter`, and [`Error::Setting`] for a tile under two spacings long.
    pub fn scatter_tiled(
        &self,
        from: [f64; 2],
        to: [f64; 2],
        spacing: f64,
        seed: u64,
        tile: [f64; 2],
    ) -> Result<Scattered, Error> {
        Kinds::new(&self.sampler, [from, to], &[spacing], seed, Some(tile))?.gathered(&mut || true)
    }
}

/// # Several kinds of points
///
/// These need the Cargo feature `scatter-kinds`.
impl Fields {
    /// As [`scatter`](Fields::scatter), for one kind of point for each of the `spacings`. Output 0 is the density of the
    /// first kind, output 1 that of the second, and so on. Each point has its [`kind`](Scattered::kind).
    ///
    /// No two points are closer than the mean of their spacings. Earlier kinds win, so adding a later kind moves no
    /// earlier point, and the first kind has the very points that `scatter` gives.
    ///
    /// With a `tile`, the points repeat after that width and height; 0 leaves an axis alone. The outputs are then sampled
    /// at each point's copy in the tile that starts at the origin.
    ///
    /// ```
    /// use lanenoise::{Fields, Noise};
    ///
    /// let trees_and_rocks = Fields::new([Noise::constant(0.4), Noise::constant(0.1)])?;
    /// let points = trees_and_rocks.scatter_kinds([0.0, 0.0], [200.0, 200.0], &[9.0, 3.0], 7, None)?;
    /// let trees = trees_and_rocks.scatter([0.0, 0.0], [200.0, 200.0], 9.0, 7)?;
    /// assert_eq!(points.kind.iter().filter(|&&kind| kind == 0).count(), trees.x.len());
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`Field::scatter`]. Also [`Error::Setting`] for more spacings than outputs or than
    /// 64, for spacings that sum to over 1,000 times the least, and for a tile under two spacings long.
    pub fn scatter_kinds(
        &self,
        from: [f64; 2],
        to: [f64; 2],
        spacings: &[f64],
        seed: u64,
        tile: Option<[f64; 2]>,
    ) -> Result<Scattered, Error> {
        self.scatter_kinds_while([from, to], spacings, seed, tile, &mut || true)
    }

    /// As `scatter_kinds`, but it ends early once `goes_on` is false. For lanenoise's own packages.
    #[doc(hidden)]
    pub fn scatter_kinds_while(
        &self,
        corners: [[f64; 2]; 2],
        spacings: &[f64],
        seed: u64,
        tile: Option<[f64; 2]>,
        goes_on: &mut dyn FnMut() -> bool,
    ) -> Result<Scattered, Error> {
        Kinds::new(&self.sampler, corners, spacings, seed, tile)?.gathered(goes_on)
    }

    /// The same points in the same order, some thousands at a time, for a box of any size. A piece may be empty.
    ///
    /// ```
    /// use lanenoise::{Fields, Noise};
    ///
    /// let everywhere = Fields::new([Noise::constant(1.0)])?;
    /// let pieces = everywhere.scatter_kinds_in_pieces([0.0, 0.0], [2000.0, 2000.0], &[6.0], 7, Some([500.0; 2]))?;
    /// assert_eq!(pieces.map(|piece| piece.x.len()).sum::<usize>() % 16, 0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn scatter_kinds_in_pieces(
        &self,
        from: [f64; 2],
        to: [f64; 2],
        spacings: &[f64],
        seed: u64,
        tile: Option<[f64; 2]>,
    ) -> Result<impl Iterator<Item = Scattered> + Send + use<>, Error> {
        Kinds::new(&self.sampler, [from, to], spacings, seed, tile)
    }
}

struct Kinds {
    sampler: Sampler,
    corners: [[f64; 2]; 2],
    /// For each kind.
    cells: Vec<Cells>,
    /// Of the finest kind's cells, whose sides these are.
    boards: Boards,
    sides: [f64; 2],
}

impl Kinds {
    fn new(
        sampler: &Sampler,
        corners: [[f64; 2]; 2],
        spacings: &[f64],
        seed: u64,
        tile: Option<[f64; 2]>,
    ) -> Result<Kinds, Error> {
        let most = sampler.program.outputs.min(MOST_KINDS);
        let expected = format!("from 1 to {most}: one for each kind, of which there may be {MOST_KINDS}");
        require((1..=most).contains(&spacings.len()), "the number of spacings", spacings.len(), &expected)?;
        let tile = tile.unwrap_or_default().map(|length| Some(length).filter(|&length| length != 0.0));
        let of_kind = |(kind, &spacing): (u64, &f64)| {
            Cells::new(spacing, if kind == 0 { seed } else { derive(derive(seed, 6), kind) }, tile)
        };
        let cells: Vec<Cells> = (0..).zip(spacings).map(of_kind).collect::<Result<_, _>>()?;
        let finest =
            cells.iter().fold(cells[0], |finest, &it| if it.spacing < finest.spacing { it } else { finest });
        let (sum, expected) =
            (spacings.iter().sum::<f64>(), "at most 1000 times the least; scatter the finest kinds apart");
        require(sum <= WIDEST * finest.spacing, "the sum of the spacings", sum, expected)?;
        pieces::check(sampler, corners, finest.spacing)?;
        let boards = Boards::new(&finest, corners, PIECE);
        Ok(Kinds { sampler: sampler.clone(), corners, cells, boards, sides: finest.sides })
    }

    fn gathered(self, goes_on: &mut dyn FnMut() -> bool) -> Result<Scattered, Error> {
        let cells = self.cells.iter().map(|cells| Boards::new(cells, self.corners, PIECE).cells()).sum();
        Scattered::gathered(
            self.sampler.program.outputs,
            self.corners,
            cells,
            &mut self.take_while(|_| goes_on()),
        )
    }

    /// The points of a box, kind after kind.
    fn points(&self, corners: [[f64; 2]; 2]) -> Scattered {
        let (count, outputs) = (self.cells.len(), self.sampler.program.outputs);
        let apart = |a: usize, b: usize| (self.cells[a].spacing + self.cells[b].spacing) / 2.0;
        // A kind is needed in the box, and as far around the later kinds' points as it can be in their way.
        let (mut all, mut boxes) = (vec![Scattered::empty(outputs); count], vec![corners; count]);
        for kind in (0..count).rev() {
            let pieces = Pieces::new(&self.sampler, boxes[kind], self.cells[kind], kind as u8);
            pieces.for_each(|piece| all[kind].extend(&piece));
            for (axis, list) in [&all[kind].x, &all[kind].y].into_iter().enumerate() {
                let [low, high] =
                    list.iter().fold([f64::MAX, f64::MIN], |[low, high], &x| [low.min(x), high.max(x)]);
                for (earlier, [from, to]) in boxes[..kind].iter_mut().enumerate() {
                    let margin = 1.1 * apart(earlier, kind);
                    (from[axis], to[axis]) = (from[axis].min(low - margin), to[axis].max(high + margin));
                }
            }
        }
        for kind in 1..count {
            for earlier in 0..kind {
                let kept = clear_of(&all[earlier], boxes[earlier], apart(earlier, kind), &all[kind]);
                all[kind].retain(&kept);
            }
        }
        let (mut found, [from, to]) = (Scattered::empty(outputs), corners);
        all.iter().for_each(|points| found.extend(points));
        let is_within = |(x, y)| (from[0]..to[0]).contains(x) && (from[1]..to[1]).contains(y);
        found.retain(&found.x.iter().zip(&found.y).map(is_within).collect::<Vec<_>>());
        found
    }
}

/// Whether each of the `points` keeps a distance from all the `others`, which lie in a box.
fn clear_of(others: &Scattered, [from, to]: [[f64; 2]; 2], distance: f64, points: &Scattered) -> Vec<bool> {
    // The others are chained in buckets so wide that only the 3 × 3 around a point matter.
    const END: usize = usize::MAX;
    let bucket = |axis: usize, x: f64| ((x.min(to[axis]) - from[axis]) / (1.01 * distance)) as usize + 1;
    let width = bucket(0, to[0]) + 2;
    let (mut firsts, mut nexts) = (vec![END; width * (bucket(1, to[1]) + 2)], Vec::new());
    for (number, (&x, &y)) in others.x.iter().zip(&others.y).enumerate() {
        nexts.push(std::mem::replace(&mut firsts[bucket(1, y) * width + bucket(0, x)], number));
    }
    let is_clear = |(&x, &y): (&f64, &f64)| {
        let corner = (bucket(1, y) - 1) * width + bucket(0, x) - 1;
        (0..9).all(|near| {
            let mut other = firsts[corner + near / 3 * width + near % 3];
            while other != END && !are_within(distance, [others.x[other], others.y[other]], [x, y]) {
                other = nexts[other];
            }
            other == END
        })
    };
    points.x.iter().zip(&points.y).map(is_clear).collect()
}

impl Iterator for Kinds {
    type Item = Scattered;

    fn next(&mut self) -> Option<Scattered> {
        let ((first, size), [from, to]) = (self.boards.next()?, self.corners);
        // Neighbouring pieces work out the edge that they share alike.
        let edge = |axis: usize, cells: usize| {
            ((first[axis] + cells as i64) as f64 * self.sides[axis]).clamp(from[axis], to[axis])
        };
        Some(self.points([from_fn(|axis| edge(axis, 0)), from_fn(|axis| edge(axis, size[axis]))]))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.boards.size_hint()
    }
}
