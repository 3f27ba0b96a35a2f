//! All that the samples of one tile need: the shape of the ground, the lakes, and the segments of river near each cell.

use super::cache::{Desk, Stage};
use super::courses::{Courses, around, distance, is_within, spot_of};
use super::lattice::{IN_A_TILE, NOWHERE, Node, SIDE, place_of};
use super::pieces::{self, Piece, Vertex, pieces};
use super::valleys::{Shape, Valleys};

/// A segment's level goes on for so far past its ends.
pub const OVERHANG: f32 = 0.25;
/// The corners that a tile's cells read, along each axis.
const CORNERS: usize = SIDE as usize + 3;

#[derive(Clone, Copy, Debug)]
pub struct Corner {
    pub shape: Shape,
    /// Of the water at its node.
    pub level: f32,
    /// Whether that is under a lake which is higher than the sea.
    pub is_lake: bool,
}

/// A straight stretch of river.
#[derive(Clone, Copy, Debug)]
pub struct Segment {
    /// From the tile's corner.
    pub start: [f32; 2],
    pub direction: [f32; 2],
    pub length: f32,
    /// At the start, and the change for each unit along it.
    pub half_width: [f32; 2],
    pub level: [f32; 2],
    /// How its level changes before its start and after its end.
    pub grades_beyond: [f32; 2],
    /// Its part in the means over all the segments near a sample.
    pub weight: f32,
    /// 1, or 0 in a lake.
    pub speed: f32,
    /// It changes no sample that is farther away than the root of this.
    pub squared_reach: f32,
}

#[derive(Debug)]
pub struct Drawing {
    /// From the one before the tile's first, along each axis.
    corners: Vec<Corner>,
    pub segments: Vec<Segment>,
    /// For each cell in turn, the numbers of the segments that may reach it, in rising order.
    near: Vec<u16>,
    /// Where each cell's start in that, and where the last one's end.
    starts: Vec<u32>,
}

impl Drawing {
    /// The 4 × 4 around a cell, row by row.
    #[inline]
    pub fn corners(&self, cell: Node) -> [Corner; 16] {
        let [x, y] = cell.map(|x| x.rem_euclid(SIDE) as usize);
        std::array::from_fn(|corner| self.corners[(y + corner / 4) * CORNERS + x + corner % 4])
    }

    #[inline]
    pub fn near(&self, cell: Node) -> &[u16] {
        &self.near[self.starts[place_of(cell)] as usize..self.starts[place_of(cell) + 1] as usize]
    }
}

impl Stage for Drawing {
    fn new(desk: &mut Desk, tile: Node) -> Drawing {
        let courses = Courses::new(desk, tile);
        let valleys = Valleys::new(&courses);
        let corner = |spot: usize| {
            let flow = &courses[spot];
            Corner {
                shape: valleys.shape(&courses, spot),
                level: flow.level,
                is_lake: flow.is_lake() && flow.level > courses.basis.sea,
            }
        };
        let corners = around(spot_of([SIDE / 2; 2]), SIDE / 2 + 1).map(corner).collect();

        let mut segments = Vec::new();
        pieces(&courses, &valleys).iter().for_each(|piece| cut_up(piece, &mut segments));
        segments.extend(ponds(&courses));
        let mut pairs = Vec::new();
        segments.retain(|segment: &Segment| {
            let (before, number) = (pairs.len(), pairs.last().map_or(0, |last: &(usize, u16)| last.1 + 1));
            segment.each_cell(|cell| pairs.push((place_of(cell), number)));
            pairs.len() > before
        });
        segments.shrink_to_fit();

        let (mut starts, mut near) = (vec![0u32; IN_A_TILE + 1], vec![0; pairs.len()]);
        pairs.iter().for_each(|&(cell, _)| starts[cell] += 1);
        (1..=IN_A_TILE).for_each(|cell| starts[cell] += starts[cell - 1]);
        for &(cell, number) in pairs.iter().rev() {
            starts[cell] -= 1;
            near[starts[cell] as usize] = number;
        }
        Drawing { corners, segments, near, starts }
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.corners[..])
            + size_of_val(&self.segments[..])
            + size_of_val(&self.near[..])
            + size_of_val(&self.starts[..])
    }
}

fn cut_up(piece: &Piece, segments: &mut Vec<Segment>) {
    let (vertices, [highest, lowest]) = (piece.vertices(), piece.levels.map(f64::from));
    let last = vertices.len() - 2;
    let fall = |number: usize| {
        let [a, b] = [vertices[number], vertices[number + 1]];
        (f64::from(a.level) - f64::from(b.level)) / distance(a.place, b.place).max(1.0 / 4096.0)
    };
    for number in (0..=last).filter(|&number| vertices[number].place != vertices[number + 1].place) {
        let [a, b] = [vertices[number], vertices[number + 1]];
        // Past an end it falls no faster than its neighbour there, and stays between the levels of the piece's nodes.
        let room = [highest - f64::from(a.level), f64::from(b.level) - lowest];
        let beyond = [number.saturating_sub(1), last.min(number + 1)].map(fall);
        let falls = [0, 1].map(|end| fall(number).min(beyond[end]).min(room[end] / f64::from(OVERHANG)));
        segments
            .push(Segment { speed: if piece.is_still { 0.0 } else { 1.0 }, ..Segment::new([a, b], falls) });
    }
}

/// A stream that ends in a basin too shallow for a lake ends in a pond.
fn ponds(courses: &Courses) -> impl Iterator<Item = Segment> {
    let is_pond = |spot: usize, from: usize| {
        courses[spot].drain == NOWHERE && !courses[spot].is_still() && courses.previous(spot) == Some(from)
    };
    let ends = courses.streams(pieces::MARGIN).map(|from| (courses.next(from), from));
    ends.filter(move |&(spot, from)| is_pond(spot, from) && is_within(spot, 4)).map(|(spot, _)| {
        let ([x, y], level) = (courses.places[spot], courses[spot].level);
        let ends = [x, x + 0.25].map(|x| Vertex { place: [x, y], level, half_width: 0.8 });
        Segment { speed: 0.0, ..Segment::new(ends, [0.0; 2]) }
    })
}

impl Segment {
    fn new([a, b]: [Vertex; 2], falls_beyond: [f64; 2]) -> Segment {
        let (length, width) = (distance(a.place, b.place), a.half_width + b.half_width);
        let reach = 1.001 + a.half_width.max(b.half_width);
        Segment {
            start: a.place.map(|x| x as f32),
            direction: [0, 1].map(|axis| ((b.place[axis] - a.place[axis]) / length) as f32),
            length: length as f32,
            half_width: [a.half_width as f32, ((b.half_width - a.half_width) / length) as f32],
            level: [a.level, ((f64::from(b.level) - f64::from(a.level)) / length) as f32],
            grades_beyond: falls_beyond.map(|fall| -fall as f32),
            weight: (length * width * width) as f32,
            speed: 1.0,
            squared_reach: (reach * reach) as f32,
        }
    }

    /// Offers each cell of the tile that it may reach, and a few more.
    fn each_cell(&self, mut take: impl FnMut(Node)) {
        let end = [0, 1].map(|axis| self.start[axis] + self.direction[axis] * self.length);
        let [low, high] =
            [f32::min, f32::max].map(|pick| [0, 1].map(|axis| pick(self.start[axis], end[axis])));
        let cells = |axis: usize, reach: f32| {
            // Moved to where it is positive, a coordinate is rounded down by the cast.
            let cell = |x: f32| (x + 64.0) as i64 - 64;
            cell(low[axis] - reach).max(0)..=cell(high[axis] + reach).min(SIDE - 1)
        };
        for y in cells(1, self.squared_reach.sqrt()) {
            let gap = (low[1] - (y + 1) as f32).max(y as f32 - high[1]).max(0.0);
            cells(0, (self.squared_reach - gap * gap).max(0.0).sqrt()).for_each(|x| take([x, y]));
        }
    }
}
