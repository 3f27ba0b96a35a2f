//! Points that are never closer than a spacing.
//!
//! The plane is cut into cells so small that each holds at most one point. In each of four rounds, a dart is thrown
//! into every cell. It *lands* if its cell has no point, and no point is too close. It becomes a point unless another
//! dart that has landed is too close, and has a turn as early. So a cell depends only on those near it.

use std::collections::HashMap;

use crate::seeds::derive;

/// A cell's side, in spacings. Darts keep √2 cells apart, which leaves a thousandth of a spacing for rounding.
const SIDE: f64 = 0.7078;
const ROUNDS: u64 = 4;

/// A point before any thinning.
#[derive(Clone, Copy, Debug)]
pub struct Point {
    /// Its x and y.
    pub position: [f64; 2],
    /// Its own random number.
    pub id: u64,
    /// It is kept where the density is above this.
    pub threshold: f32,
}

type Cell = [i64; 2];

/// The points from `from` to just before `to`, row by row.
pub fn scatter(from: [f64; 2], to: [f64; 2], spacing: f64, seed: u64) -> Vec<Point> {
    candidates([from, to], spacing, seed, [None; 2]).into_iter().map(|(point, _)| point).collect()
}

/// The points of several kinds, each with its kind's number. `density` gives a kind's at a position. The points repeat
/// after any `tile`.
///
/// Each kind is scattered and thinned alone. A point then goes if one of an earlier kind that has stayed is too close.
pub fn scatter_kinds(
    [from, to]: [[f64; 2]; 2],
    spacings: &[f64],
    seed: u64,
    tile: [Option<f64>; 2],
    density: &dyn Fn(usize, [f64; 2]) -> f32,
) -> Vec<(usize, Point)> {
    // No point beyond this can change one in the box.
    let (margin, mut kept) = (spacings.iter().sum::<f64>(), Vec::<(usize, Point)>::new());
    for (kind, &spacing) in spacings.iter().enumerate() {
        let (seed, earlier) =
            (if kind == 0 { seed } else { derive(derive(seed, 6), kind as u64) }, kept.clone());
        for (point, home) in
            candidates([from.map(|x| x - margin), to.map(|x| x + margin)], spacing, seed, tile)
        {
            let is_clear = earlier.iter().all(|(other, it)| {
                !are_within((spacing + spacings[*other]) / 2.0, it.position, point.position)
            });
            if point.threshold < density(kind, home) && is_clear {
                kept.push((kind, point));
            }
        }
    }
    kept.retain(|(_, point)| (0..2).all(|axis| (from[axis]..to[axis]).contains(&point.position[axis])));
    kept
}

/// The points of a box, row by row. With each comes its *home*: the position of its copy in the tile at the origin.
pub fn candidates(
    [from, to]: [[f64; 2]; 2],
    spacing: f64,
    seed: u64,
    tile: [Option<f64>; 2],
) -> Vec<(Point, [f64; 2])> {
    // A tile holds a whole number of cells, which are then a little wider.
    let periods = tile.map(|length| length.map(|length| (length / (SIDE * spacing)) as i64));
    let sides = [0, 1].map(|axis| {
        tile[axis].zip(periods[axis]).map_or(SIDE * spacing, |(length, cells)| length / cells as f64)
    });
    let mut darts = Darts { seed, periods, known: HashMap::new() };
    let mut place = |cell: Cell| {
        let (point, own) = (darts.point(cell, ROUNDS)?, wrapped(cell, periods));
        let home = [0, 1].map(|axis| (own[axis] as f64 + (0.5 + f64::from(point[axis]))) * sides[axis]);
        let laps = |axis: usize| {
            tile[axis]
                .zip(periods[axis])
                .map_or(0.0, |(length, cells)| cell[axis].div_euclid(cells) as f64 * length)
        };
        Some(([0, 1].map(|axis| laps(axis) + home[axis]), home))
    };
    let cells = |axis: usize| {
        (from[axis] / sides[axis]).floor() as i64 - 1..=(to[axis] / sides[axis]).floor() as i64 + 1
    };
    let mut points = Vec::new();
    for cell in cells(1).flat_map(|row| cells(0).map(move |column| [column, row])) {
        let Some((position @ [x, y], home)) = place(cell) else { continue };
        // Far out, rounding can bring two points too close. The one in the earlier row, or else column, then stays.
        let mut earlier =
            neighbours(cell).filter(|other| [other[1], other[0]] < [cell[1], cell[0]]).filter_map(&mut place);
        let is_crowded = earlier.any(|(other, _)| are_within(spacing, other, position));
        if !is_crowded && (from[0]..to[0]).contains(&x) && (from[1]..to[1]).contains(&y) {
            let id = id(seed, wrapped(cell, periods));
            let threshold = (derive(derive(seed, 3), id) >> 40) as f32 / 16_777_216.0;
            points.push((Point { position, id, threshold }, home));
        }
    }
    points
}

fn are_within(distance: f64, [a, b]: [f64; 2], [x, y]: [f64; 2]) -> bool {
    (a - x) * (a - x) + (b - y) * (b - y) < distance * distance
}

fn wrapped(cell: Cell, periods: [Option<i64>; 2]) -> Cell {
    [0, 1].map(|axis| periods[axis].map_or(cell[axis], |period| cell[axis].rem_euclid(period)))
}

fn neighbours(cell: Cell) -> impl Iterator<Item = Cell> {
    (0..25).filter(|&n| n != 12).map(move |n| [cell[0] + n % 5 - 2, cell[1] + n / 5 - 2])
}

struct Darts {
    seed: u64,
    /// In cells.
    periods: [Option<i64>; 2],
    known: HashMap<(Cell, u64), Option<[f32; 2]>>,
}

impl Darts {
    /// A cell's point after so many rounds, from its centre.
    fn point(&mut self, cell: Cell, rounds: u64) -> Option<[f32; 2]> {
        let round = rounds.checked_sub(1)?;
        if let Some(&known) = self.known.get(&(cell, rounds)) {
            return known;
        }
        let (dart, turn) = self.dart(cell, round);
        let point = self.point(cell, round).or_else(|| {
            let is_beaten = neighbours(cell).any(|other| {
                let (rival, rivals_turn) = self.dart(other, round);
                rivals_turn <= turn && are_close((cell, dart), (other, rival)) && self.lands(other, round)
            });
            (!is_beaten && self.lands(cell, round)).then_some(dart)
        });
        *self.known.entry((cell, rounds)).or_insert(point)
    }

    fn lands(&mut self, cell: Cell, round: u64) -> bool {
        let dart = self.dart(cell, round).0;
        self.point(cell, round).is_none()
            && neighbours(cell).all(|other| {
                self.point(other, round).is_none_or(|point| !are_close((cell, dart), (other, point)))
            })
    }

    /// Where it falls, and its turn.
    fn dart(&self, cell: Cell, round: u64) -> ([f32; 2], u32) {
        let cell = wrapped(cell, self.periods);
        let [column, row] = [0, 1].map(|axis| derive(derive(self.seed, axis as u64), cell[axis] as u64));
        let random = mix(column as u32 ^ derive(row, round) as u32);
        // Darts near a cell's sides have more rivals. Leaning towards the sides makes up for that, or the cells would
        // show in the spectrum. Adding 192 rounds to multiples of 2^-16.
        let offset = |bits: u32| {
            let even = bits as f32 / 65_536.0 - 0.5;
            even + even * (0.0052 - even * even * (4.0 * 0.0052)) + 192.0 - 192.0
        };
        ([offset(random >> 16), offset(random & 0xFFFF)], mix(random) >> 8)
    }
}

fn are_close((cell, dart): (Cell, [f32; 2]), (other, point): (Cell, [f32; 2])) -> bool {
    let [across, down] = [0, 1].map(|axis| (other[axis] - cell[axis]) as f32 + point[axis] - dart[axis]);
    across * across + down * down < 2.0
}

/// Two rounds of shifts and products, with constants that Chris Wellons found.
fn mix(word: u32) -> u32 {
    let word = (word ^ word >> 16).wrapping_mul(0x7FEB_352D);
    let word = (word ^ word >> 15).wrapping_mul(0x846C_A68B);
    word ^ word >> 16
}

/// 48 bits, which a spreadsheet and a JavaScript number hold exactly.
fn id(seed: u64, [column, row]: Cell) -> u64 {
    let low = |number: i64| number.rem_euclid(1 << 24) as u64;
    let mut id = (low(column) << 24 | low(row))
        ^ derive(derive(derive(seed, 2), (column >> 24) as u64), (row >> 24) as u64);
    for factor in [0x476D_1CE4_E5B9, 0x49BB_1331_11EB, 1] {
        id %= 1 << 48;
        id = (id ^ id >> 24).wrapping_mul(factor);
    }
    id
}
