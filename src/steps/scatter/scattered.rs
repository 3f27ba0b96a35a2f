//! The points that a call returns.

use crate::error::Error;

/// A box of so many cells has about 77 million points, which take 2 GB.
const MOST_CELLS: f64 = (1 << 28) as f64;

/// The points of [`Field::scatter`](crate::Field::scatter), as lists of one length.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Scattered {
    /// Each point's first coordinate.
    pub x: Vec<f64>,
    /// Its second.
    pub y: Vec<f64>,
    /// A random number below 2^48, which is the same in every box. Two points with one id are most unlikely, and
    /// impossible within an aligned square of 11 million spacings.
    pub id: Vec<u64>,
    /// For each of the field's outputs, its value at each point. The first is the density.
    pub values: Vec<Vec<f32>>,
    /// Where several kinds are scattered together, the number of the output that is each point's density. Otherwise 0.
    pub kind: Vec<u8>,
}

impl Scattered {
    /// No points yet, with so many outputs.
    pub(super) fn empty(outputs: usize) -> Scattered {
        Scattered { values: vec![Vec::new(); outputs], ..Scattered::default() }
    }

    /// All the pieces of a box that has so many cells, unless they are too many.
    pub(super) fn gathered(
        outputs: usize,
        corners: [[f64; 2]; 2],
        cells: f64,
        pieces: &mut dyn Iterator<Item = Scattered>,
    ) -> Result<Scattered, Error> {
        let expected =
            "small enough for its points to fit in memory; scatter it in parts, or with a wider spacing";
        let (mut all, too_large) =
            (Scattered::empty(outputs), || Err(Error::setting("the box", corners, expected)));
        if cells > MOST_CELLS {
            return too_large();
        }
        for piece in pieces {
            if !all.reserve(piece.id.len()) {
                return too_large();
            }
            all.extend(&piece);
        }
        Ok(all)
    }

    /// Makes room for so many more points. False if there is no memory for them.
    fn reserve(&mut self, more: usize) -> bool {
        let values = self.values.iter_mut().map(|values| values.try_reserve(more));
        let own = [
            self.x.try_reserve(more),
            self.y.try_reserve(more),
            self.id.try_reserve(more),
            self.kind.try_reserve(more),
        ];
        values.chain(own).all(|result| result.is_ok())
    }

    pub(super) fn extend(&mut self, more: &Scattered) {
        self.x.extend(&more.x);
        self.y.extend(&more.y);
        self.id.extend(&more.id);
        self.kind.extend(&more.kind);
        self.values.iter_mut().zip(&more.values).for_each(|(all, own)| all.extend(own));
    }

    pub(super) fn retain(&mut self, kept: &[bool]) {
        keep(&mut self.x, kept);
        keep(&mut self.y, kept);
        keep(&mut self.id, kept);
        keep(&mut self.kind, kept);
        self.values.iter_mut().for_each(|values| keep(values, kept));
    }
}

fn keep<T: Copy>(list: &mut Vec<T>, kept: &[bool]) {
    let mut len = 0;
    for (place, &is_kept) in kept.iter().enumerate() {
        list[len] = list[place];
        len += usize::from(is_kept);
    }
    list.truncate(len);
}
