//! Simplex noise on a 3D grid.
//!
//! The vertices lie on lines along x, and a row of samples is reached by only a few of those
//! lines. So each line is hashed once for all the rows of a cell, and added to the rows it reaches.
//!
//! ```text
//! for each sheet:                find the lines that reach its rows
//!     for each vector of columns:
//!         for each line, and each run of rows in one cell:
//!             hash the two nearest vertices, and add their bumps to the rows that they reach
//! ```

use std::ops::Range;

use bytemuck::Zeroable;

use super::bumps::{Bump, CENTRE_KEY, RADII, beside, scaled, side};
use super::point::Simplex;
use crate::kernels::generators::generator::Octave;
use crate::kernels::generators::region::{BAND, Region, runs};
use crate::kernels::generators::sheet::{RowAxis, Sheet, Space, sheets};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::hashed;
use crate::kernels::lattice::spot::Spot;
use crate::kernels::planes::cut_as;

/// Where a line of vertices lies in a cell, along y or z: at the corners, then at the centres.
const PLACES: [&[f32]; 2] = [&[-0.5, 0.5], &[-1.0, 0.0, 1.0]];

/// One line of vertices, as the rows of a sheet see it from their own cells.
#[derive(Clone, Copy)]
struct Line {
    /// 0 for corners, 1 for centres.
    family: usize,
    /// Along the rows' axis, and along the slices'.
    place: [f32; 2],
    /// The rows that it reaches.
    reached: u64,
    /// For each row: the distance along the rows' axis, and the squared radius less the squares along z and y.
    ways: [f32; BAND],
    room: [f32; BAND],
}

/// Each row's sum of corners and its sum of centres, for the value or for one slope.
type BumpSums<L> = [[<L as Lanes>::Floats; 2]; BAND];

#[inline(always)]
pub fn fill<L: Lanes, const SLOPES: bool>(lanes: L, octave: &Octave, region: &Region, space: Space) {
    vectorized!(lanes, {
        let (octave, mut space) = (&{ *octave }, space);
        let mut lines =
            [Line { family: 0, place: [0.0; 2], reached: 0, ways: [0.0; BAND], room: [0.0; BAND] }; 13];
        let mut sums = BumpSums::<L>::zeroed();
        // These would take 24 KiB of the stack on AVX-512.
        let slopes: &mut [BumpSums<L>] = cut_as(&mut space.work, if SLOPES { 3 } else { 0 });
        bytemuck::fill_zeroes(slopes);
        sheets::<L, Simplex, 3>(
            lanes,
            octave,
            region,
            space,
            #[inline(always)]
            |sheet, output| {
                let count = find_lines(lanes, sheet, &mut lines);
                for column in 0..sheet.columns.len() {
                    for line in &lines[..count] {
                        add_line::<L, SLOPES>(lanes, octave, sheet, column, line, (&mut sums, slopes));
                    }
                    let mut writer = output.column_writer(lanes, column, 0);
                    for row in 0..sheet.len.min(BAND) {
                        let value = take(lanes, octave, &mut sums[row]);
                        let slopes = each!(i in 3 => if SLOPES { take(lanes, octave, &mut slopes[i][row]) } else { value });
                        writer.write::<3, SLOPES>(lanes, (value, slopes));
                    }
                }
            },
        )
    })
}

/// A row's result. Its sums start again from zero.
#[inline(always)]
fn take<L: Lanes>(lanes: L, octave: &Octave, sums: &mut [L::Floats; 2]) -> L::F {
    let [corners, centres] = std::mem::replace(sums, Zeroable::zeroed());
    scaled::<L, 3>(lanes, octave, lanes.load(&corners) + lanes.load(&centres))
}

/// Lists the lines that reach any of the sheet's rows, and returns how many there are.
#[inline(always)]
fn find_lines<L: Lanes>(lanes: L, sheet: &Sheet<L>, lines: &mut [Line]) -> usize {
    let (zero, radius, mut count) = (lanes.splat(0.0), lanes.splat(RADII[1]), 0);
    for (family, places) in PLACES.into_iter().enumerate() {
        for &across in places {
            let aside = sheet.depth.offset - lanes.splat(across);
            for &along in if zero.lt(aside.neg_mul_add(aside, radius)).any() { places } else { &[] } {
                let line = &mut lines[count];
                (line.family, line.place, line.reached) = (family, [along, across], 0);
                for (index, rows) in sheet.rows.iter().enumerate() {
                    let way = lanes.load(&rows[0]) - lanes.splat(along);
                    let [dy, dz] = sheet.along.ordered([way, aside]);
                    let room = dy.neg_mul_add(dy, dz.neg_mul_add(dz, radius));
                    vectors_mut::<L>(&mut line.ways)[index] = way.store();
                    vectors_mut::<L>(&mut line.room)[index] = room.store();
                    line.reached |= u64::from(zero.lt(room).to_bits()) << (index * L::N);
                }
                count += usize::from(line.reached != 0);
            }
        }
    }
    count
}

/// The hash of the line at `place`, along one axis.
#[inline(always)]
fn hash_at<L: Lanes>(spot: &Spot<L>, place: f32) -> L::U {
    match place {
        ..-0.75 => spot.previous,
        ..0.25 => spot.here,
        _ => spot.next,
    }
}

/// Adds the two vertices of a line that are nearest to each column.
#[inline(always)]
fn add_line<L: Lanes, const SLOPES: bool>(
    lanes: L,
    octave: &Octave,
    sheet: &Sheet<L>,
    column: usize,
    line: &Line,
    (sums, slopes): (&mut BumpSums<L>, &mut [BumpSums<L>]),
) {
    let x = Spot::load(lanes, &sheet.columns[column]);
    let (hashes, dx) = match line.family {
        0 => ([x.here, x.next], [x.offset + lanes.splat(0.5), x.offset - lanes.splat(0.5)]),
        _ => ([x.here, beside(lanes, &x)], [x.offset, x.offset - side(lanes, x.offset)]),
    };
    let aside = sheet.depth.offset - lanes.splat(line.place[1]);
    let key = lanes.word(octave.key ^ [0, CENTRE_KEY][line.family]) ^ hash_at(&sheet.depth, line.place[1]);
    for run in runs(sheet.changes, sheet.len) {
        let reached = line.reached & (!0 << run.start) & (!0 >> (BAND - run.end));
        if reached == 0 {
            continue;
        }
        let key = key ^ hash_at(&Spot::splat(lanes, sheet.rows, run.start), line.place[0]);
        let g = each!(i in 2 => hashed::gradient::<L, 3>(lanes, key ^ hashes[i]));
        let rows = reached.trailing_zeros() as usize..BAND - reached.leading_zeros() as usize;
        let vertices = Vertices { g, dx, aside };
        match sheet.along {
            RowAxis::Z if const { L::TUNED && !SLOPES } => {
                vertices.add::<false>(lanes, RowAxis::Z, line, rows, (sums, slopes))
            }
            _ => vertices.add::<SLOPES>(lanes, RowAxis::Y, line, rows, (sums, slopes)),
        }
    }
}

/// The two vertices of a line that are nearest to each column.
struct Vertices<L: Lanes> {
    g: [[L::F; 3]; 2],
    dx: [L::F; 2],
    /// The way along the slices' axis.
    aside: L::F,
}

impl<L: Lanes> Vertices<L> {
    #[inline(always)]
    fn add<const SLOPES: bool>(
        self,
        lanes: L,
        along: RowAxis,
        line: &Line,
        rows: Range<usize>,
        (sums, slopes): (&mut BumpSums<L>, &mut [BumpSums<L>]),
    ) {
        let Vertices { g, dx, aside } = self;
        // The dot product's terms come in the order x, z, y. Those that all the rows share are summed once.
        let shared = each!(i in 2 => if along == RowAxis::Y { g[i][2].mul_add(aside, g[i][0] * dx[i]) } else { g[i][0] * dx[i] });
        for row in rows {
            let ([dy, dz], room) =
                (along.ordered([lanes.splat(line.ways[row]), aside]), lanes.splat(line.room[row]));
            let [a, b] = each!(i in 2 => {
                let w = dx[i].neg_mul_add(dx[i], room).max(lanes.splat(0.0));
                let dot = g[i][1].mul_add(dy, if along == RowAxis::Y { shared[i] } else { g[i][2].mul_add(dz, shared[i]) });
                Bump::<L, 3> { g: g[i], d: [dx[i], dy, dz], w, dot }.sample::<SLOPES>(lanes)
            });
            let sum = &mut sums[row][line.family % 2];
            *sum = (lanes.load(sum) + (a.0 + b.0)).store();
            if SLOPES {
                each!(i in 3 => {
                    let sum = &mut slopes[i][row][line.family % 2];
                    *sum = (lanes.load(sum) + (a.1[i] + b.1[i])).store();
                });
            }
        }
    }
}
