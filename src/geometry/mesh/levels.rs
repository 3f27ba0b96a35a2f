//! The levels of detail of a chunk and of the regions around it.

use std::array::from_fn;
use std::cmp::Ordering;

use crate::error::Error;

/// The way to one of the 27 regions: -1, 0 or 1 along each axis. A height map has 0 along the third.
pub type Direction = [i32; 3];

const OWN: Direction = [0; 3];

/// The level of each region, x fastest.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Levels([u32; 27]);

fn directions() -> impl Iterator<Item = Direction> {
    (0..27).map(|index| [index % 3 - 1, index / 3 % 3 - 1, index / 9 - 1])
}

impl Levels {
    pub fn new<const D: usize>(own: u32, mut neighbour: impl FnMut([i32; D]) -> u32) -> Levels {
        let mut levels = [own; 27];
        for (level, direction) in levels.iter_mut().zip(directions()) {
            if direction != OWN && direction[D..].iter().all(|&side| side == 0) {
                *level = neighbour(from_fn(|axis| direction[axis]));
            }
        }
        Levels(levels)
    }

    pub fn own(&self) -> u32 {
        self.at(OWN)
    }

    fn at(&self, [x, y, z]: Direction) -> u32 {
        self.0[(13 + x + 3 * y + 9 * z) as usize]
    }

    /// A finer region is `Less`, and a coarser one `Greater`.
    pub fn compared(&self, direction: Direction) -> Ordering {
        self.at(direction).cmp(&self.own())
    }

    pub fn coarser(&self) -> impl Iterator<Item = Direction> {
        directions().filter(|&direction| self.compared(direction).is_gt())
    }

    pub fn has_coarser(&self) -> bool {
        self.0.iter().any(|&level| level > self.own())
    }

    /// Any two regions that touch, if only at a corner, must be at most one level apart.
    pub fn check(&self, dimensions: usize) -> Result<(), Error> {
        let (own, unlike) = (self.own(), || directions().filter(|&way| self.compared(way).is_ne()));
        let shown = |way: Direction| format!("{} towards {:?}", self.at(way), &way[..dimensions]);
        if let Some(way) = unlike().find(|&way| self.at(way).abs_diff(own) > 1) {
            let expected = format!("within 1 of the chunk's own level, which is {own}");
            return Err(Error::setting("a neighbour's level", format_args!("{}", shown(way)), expected));
        }
        for coarser in self.coarser() {
            let touches = |way: &Direction| (0..3).all(|axis| (way[axis] - coarser[axis]).abs() <= 1);
            if let Some(finer) = unlike().filter(touches).find(|&way| self.compared(way).is_lt()) {
                let expected = format!("within 1 of the level {}, since those two touch", shown(finer));
                return Err(Error::setting(
                    "a neighbour's level",
                    format_args!("{}", shown(coarser)),
                    expected,
                ));
            }
        }
        Ok(())
    }
}
