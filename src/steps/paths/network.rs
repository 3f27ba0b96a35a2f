//! The straight pieces of some paths, and the index that finds them.

use std::array::from_fn;

use super::chains::{Chain, distance};
use crate::kernels::operators::known::Range;
use crate::steps::placed::area::{Area, greater, lesser};
use crate::steps::placed::index::Index;

/// A shorter piece weighs as if it were this long, so that a lone point has a weight.
pub const SHORTEST: f32 = 1.0 / (1 << 20) as f32;
/// In reaches. Heights go a little farther than the distance, so that they are there wherever that is under the reach.
pub const HEIGHTS_REACH: f32 = 65.0 / 64.0;
/// In reaches, the radius of the disc over which heights are averaged on a path itself.
pub const LEAST_DISC: f32 = 1.0 / 32.0;

/// A group of pieces whose distance is taken together: 0 for all the open lines, and from 1 on for each outline.
pub type Group = u32;

#[derive(Clone, Copy)]
pub struct Piece {
    pub ends: [[f64; 2]; 2],
    pub direction: [f32; 2],
    pub length: f32,
    /// At its start.
    pub height: f32,
    /// Its rise for each unit of length.
    pub grade: f32,
    pub group: Group,
}

impl Piece {
    #[inline]
    pub fn area(&self) -> Area {
        Area::at(self.ends[0]).joined(&Area::at(self.ends[1]))
    }

    /// About the distance from a position. It is only for choosing pieces.
    #[inline]
    pub fn distance(&self, at: [f64; 3]) -> f64 {
        let ([x, y], [cos, sin]) =
            (from_fn(|axis| at[axis] - self.ends[0][axis]), self.direction.map(f64::from));
        let (along, left) = (x * cos + y * sin, y * cos - x * sin);
        let beyond = along - lesser(greater(along, 0.0), self.length.into());
        (beyond * beyond + left * left).sqrt()
    }
}

pub struct Outline {
    pub area: Area,
    /// Its mean height along its length.
    pub level: f32,
}

pub struct Network {
    /// In the order of their groups.
    pub pieces: Vec<Piece>,
    pub index: Index,
    outlines: Vec<Outline>,
    /// Of the outlines, from 0.
    pub outline_index: Index,
    pub reach: f32,
    /// Of all the pieces' ends.
    pub heights: Range,
    /// More than the error of any distance that is found from a piece's start in `f32`, but for the part that grows with it.
    pub slack: f64,
}

impl Network {
    pub fn new(chains: &[Chain], reach: f32) -> Network {
        let mut pieces = Vec::with_capacity(chains.iter().map(|chain| chain.points.len() - 1).sum());
        let mut outlines = Vec::new();
        for rings in chains.chunk_by(|a, b| a.outline == b.outline) {
            let (group, mut area, mut sum, mut total) =
                (rings[0].outline.map_or(0, |it| it + 1), Area::EMPTY, 0.0, 0.0);
            for pair in rings.iter().flat_map(|chain| chain.points.windows(2)) {
                let (a, b, length) = (pair[0], pair[1], distance(pair[0], pair[1]));
                let (heights, weight) =
                    ([a[2] as f32 + 0.0, b[2] as f32 + 0.0], (length as f32).max(SHORTEST));
                let piece = Piece {
                    ends: [[a[0], a[1]], [b[0], b[1]]],
                    direction: if length > 1e-120 {
                        from_fn(|axis| ((b[axis] - a[axis]) / length) as f32)
                    } else {
                        [1.0, 0.0]
                    },
                    length: length as f32,
                    height: heights[0],
                    grade: (heights[1] - heights[0]) / weight,
                    group,
                };
                area = area.joined(&piece.area());
                sum += f64::from(weight) * (f64::from(heights[0]) + f64::from(heights[1]));
                total += f64::from(weight);
                pieces.push(piece);
            }
            outlines.extend((group > 0).then_some(Outline { area, level: (sum / (2.0 * total)) as f32 }));
        }
        let longest = pieces.iter().fold(0.0, |longest, piece| piece.length.max(longest));
        Network {
            index: Index::new(pieces.len(), &|piece| pieces[piece as usize].area()),
            outline_index: Index::new(outlines.len(), &|outline| outlines[outline as usize].area),
            heights: Range::hull(
                chains.iter().flat_map(|chain| &chain.points).map(|point| point[2] as f32 + 0.0),
            ),
            slack: 1e-5 * f64::from(longest) + 1e-15,
            pieces,
            outlines,
            reach,
        }
    }

    #[inline]
    pub fn piece(&self, number: u32) -> &Piece {
        &self.pieces[number as usize]
    }

    pub fn outline(&self, group: Group) -> &Outline {
        &self.outlines[group as usize - 1]
    }

    /// A distance with room for rounding.
    #[inline]
    pub fn padded(&self, distance: f64) -> f64 {
        distance * 1.0001 + self.slack
    }

    /// About the distance to the nearest piece of a group, or of any, up to a limit.
    pub fn nearest(&self, at: [f64; 3], group: Option<Group>, limit: f64) -> f64 {
        let mut least = limit;
        self.index.search(&Area::around(at, 0.0), limit, &mut |piece| {
            if group.is_none_or(|group| self.piece(piece).group == group) {
                least = lesser(self.piece(piece).distance(at), least);
            }
            Some(least)
        });
        least
    }

    /// Hands over the outlines whose boxes meet an area, until `take` gives false. The result is false if it did.
    pub fn outlines_at(&self, area: &Area, take: &mut dyn FnMut(Group) -> bool) -> bool {
        let is_met = |group: Group| self.outline(group).area.squared_gap(area) <= self.slack * self.slack;
        self.outline_index
            .search(area, self.slack, &mut |it| (!is_met(it + 1) || take(it + 1)).then_some(self.slack))
    }

    /// Hands over the pieces of an outline that a ray towards greater x can cross, from anywhere in an area.
    pub fn edges_beyond(&self, group: Group, area: &Area, take: &mut dyn FnMut(u32)) {
        let strip =
            Area { high: [self.outline(group).area.high[0].max(area.high[0]), area.high[1], 0.0], ..*area };
        self.index.search(&strip, self.slack, &mut |number| {
            let piece = self.piece(number);
            if piece.group == group && piece.area().squared_gap(&strip) <= self.slack * self.slack {
                take(number);
            }
            Some(self.slack)
        });
    }
}
