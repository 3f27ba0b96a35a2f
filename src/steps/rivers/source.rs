//! Rivers as a source. It sorts a call's samples into cells, and has each cell's carved together.

use std::ops::Range as Run;
use std::sync::Arc;

use super::carving::{BATCH, Batch, Carving, Cell};
use super::drawing::Drawing;
use super::heights::HIGHEST;
use super::lattice::{Basis, Node, tile_of};
use super::network::Network;
use crate::basics::local::{Local, with_local};
use crate::graph::source::{Effort, EngineSource, MOST_RESULTS, RangeQuery, SampleCall, SourceCall};
use crate::kernels::dispatch::{Proof, on_vectors};
use crate::kernels::operators::known::{Range, Wanted};
use crate::kernels::planes::Sloped;
use crate::kernels::span::Span;
use crate::steps::resampling::tile::Tile;

/// In octaves.
pub const COST: usize = 40;
/// In cells. Beyond this there are no rivers.
pub const FARTHEST: f64 = (1u64 << 40) as f64;
/// Stands for each cell beyond that, along an axis.
const BEYOND: i64 = i64::MAX;
/// In cells, from a sample to the farthest node whose level can count for it.
const MARGIN: f64 = 20.0;
/// No weight or share changes by more than this in a cell.
const STEEPEST: f64 = 65536.0;

/// The results, in order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quantity {
    Land,
    Water,
    Bank,
    Flow,
    CurrentX,
    CurrentY,
}

thread_local! {
    static WORK: Local<Box<Work>> = Local::default();
}

#[derive(Default)]
struct Work {
    /// For each coordinate along x and y, its cell and its offset in that.
    cells: [Vec<i64>; 2],
    offsets: [Vec<f32>; 2],
    visits: Vec<Visit>,
    /// The rows of samples that are in the batch: each one's number, and its columns.
    rows: Vec<(usize, Run<usize>)>,
    carver: Carver,
}

#[derive(Default)]
struct Carver {
    /// It is made on the heap, since it would fill a third of a small stack.
    batch: Vec<Batch>,
    lakes: Vec<(f32, [f32; 16])>,
}

/// A box of a grid that lies in one cell, or one point, whose column and row are its number.
struct Visit {
    /// Cells that are near each other mostly have numbers that are.
    order: u64,
    cell: Node,
    columns: Run<usize>,
    rows: Run<usize>,
}

#[derive(Debug, PartialEq)]
pub struct RiverSource {
    pub network: Arc<Network>,
}

/// A scaled coordinate's cell, and its offset in that.
#[inline]
fn locate(basis: &Basis, x: f64) -> (i64, f32) {
    let cells = x / basis.size;
    if cells.abs() < FARTHEST {
        let cell = cells as i64 - i64::from((cells as i64 as f64) > cells);
        (cell, (cells - cell as f64) as f32)
    } else {
        (BEYOND, 0.0)
    }
}

/// The bits of a cell's x and y in turn, which is Morton's order.
#[inline]
fn interleaved(cell: Node) -> u64 {
    const SPREADS: [(u32, u64); 5] = [
        (16, 0x0000_FFFF_0000_FFFF),
        (8, 0x00FF_00FF_00FF_00FF),
        (4, 0x0F0F_0F0F_0F0F_0F0F),
        (2, 0x3333_3333_3333_3333),
        (1, 0x5555_5555_5555_5555),
    ];
    let [x, y] = cell
        .map(|x| SPREADS.iter().fold(u64::from(x as u32), |bits, &(by, mask)| (bits | bits << by) & mask));
    x | y << 1
}

impl Work {
    fn list_visits(&mut self, basis: &Basis, call: &SourceCall) {
        let tile = Tile::all_of(call.positions);
        for axis in 0..2 {
            let (list, len) = tile.along(axis);
            self.cells[axis].clear();
            self.offsets[axis].clear();
            for (cell, offset) in (0..len).map(|sample| locate(basis, list.get(sample) * call.scales[axis])) {
                self.cells[axis].push(cell);
                self.offsets[axis].push(offset);
            }
        }
        let [xs, ys] = &self.cells;
        let visit = |columns: Run<usize>, rows: Run<usize>| {
            let cell = [xs[columns.start], ys[rows.start]];
            Visit { order: interleaved(cell), cell, columns, rows }
        };
        self.visits.clear();
        if tile.is_grid() {
            self.visits
                .extend(runs(ys).flat_map(|rows| runs(xs).map(move |columns| visit(columns, rows.clone()))));
        } else {
            self.visits.extend((0..xs.len()).map(|point| visit(point..point + 1, point..point + 1)));
        }
        self.visits.sort_unstable_by_key(|visit| visit.order);
    }
}

/// Those of equal cells.
fn runs(cells: &[i64]) -> impl Iterator<Item = Run<usize>> {
    cells.chunk_by(PartialEq::eq).scan(0, |end, run| Some(std::mem::replace(end, *end + run.len())..*end))
}

impl Carver {
    fn batch(&mut self) -> &mut Batch {
        if self.batch.is_empty() {
            self.make_batch();
        }
        &mut self.batch[0]
    }

    #[cold]
    #[inline(never)]
    fn make_batch(&mut self) {
        self.batch.push(Batch::default());
    }

    #[inline(never)]
    fn carve(
        &mut self,
        kernel: Proof,
        carving: Carving,
        wanted: Wanted,
        (drawing, cell): (Option<&Drawing>, Node),
    ) {
        let (cell, batch) =
            (drawing.map_or(Cell::EMPTY, |it| Cell::new(it, cell, &mut self.lakes)), &mut self.batch[0]);
        match wanted {
            Wanted::Values => on_vectors!(kernel, lanes => carving.run::<_, 0>(lanes, &cell, batch)),
            Wanted::Slopes => on_vectors!(kernel, lanes => carving.run::<_, 2>(lanes, &cell, batch)),
        }
    }
}

/// Copies a short run. A call to `memcpy` would take longer than that.
#[inline(always)]
fn copy(to: &mut [f32], from: &[f32]) {
    let len = to.len();
    if len < 8 {
        return to.iter_mut().zip(from).for_each(|(to, from)| *to = *from);
    }
    for start in (0..len - 8).step_by(8).chain([len - 8]) {
        to[start..start + 8].copy_from_slice(&from[start..start + 8]);
    }
}

/// Adds part of a row to the batch.
#[inline]
fn gather(
    batch: &mut Batch,
    call: &SourceCall,
    offsets: &[Vec<f32>; 2],
    (row, columns): &(usize, Run<usize>),
) {
    let Some(input) = call.input else { unreachable!("rivers read their map") };
    let own = batch.len..batch.len + columns.len();
    copy(&mut batch.offsets[0][own.clone()], &offsets[0][columns.clone()]);
    batch.offsets[1][own.clone()].fill(offsets[1][*row]);
    let first = columns.start * input.strides[0] + row * input.strides[1];
    for plane in 0..call.out.count {
        let (to, view) = (&mut batch.map[plane][own.clone()], input.view);
        let from = match plane {
            0 => &view.values[first..],
            _ if view.stride == 0 => &[0.0; BATCH],
            _ => &view.slopes[(plane - 1) * view.stride + first..],
        };
        // The axes of a grid keep their order, so x is the fastest that it has.
        if input.strides[0] == 0 { to.fill(from[0]) } else { copy(to, from) }
    }
    batch.len = own.end;
}

/// Hands the batch's results over.
fn deliver(batch: &mut Batch, call: &mut SourceCall, rows: &mut Vec<(usize, Run<usize>)>) {
    let (strides, SourceCall { out, further, .. }) = (call.strides, call);
    for (number, result) in batch.results.iter().enumerate() {
        let Some(mut planes) = (if number == 0 { Some(out.part(0, out.len())) } else { further.get(number) })
        else {
            continue;
        };
        for (to, from) in planes.all().iter_mut().zip(result) {
            let mut start = 0;
            for (row, columns) in rows.iter() {
                copy(&mut to[columns.start + row * strides[1]..][..columns.len()], &from[start..]);
                start += columns.len();
            }
        }
    }
    batch.len = 0;
    rows.clear();
}

impl RiverSource {
    fn drawing(&self, kernel: Proof, cell: Node) -> Option<Arc<Drawing>> {
        (!cell.contains(&BEYOND)).then(|| self.network.drawing(kernel, tile_of(cell)))
    }

    /// The range of the nodes' heights, where the map has this range. One that overflows counts as 0.
    fn of_nodes(&self, map: Range) -> Range {
        let may_overflow =
            self.network.basis.map.program.safe_distance < 2.0 * FARTHEST * self.network.basis.size;
        Range::hull(
            map.ends().map(|end| end.clamp(-HIGHEST, HIGHEST)).into_iter().chain(may_overflow.then_some(0.0)),
        )
    }
}

impl EngineSource for RiverSource {
    fn fingerprint(&self) -> u64 {
        let basis = &self.network.basis;
        basis.map.fingerprint ^ basis.seed ^ basis.size.to_bits() ^ basis.depth.to_bits().rotate_left(32)
    }

    fn reads(&self, axis: usize) -> bool {
        axis < 2
    }

    fn effort(&self) -> Effort {
        Effort::Layer(COST)
    }

    fn fill(&self, mut call: SourceCall) {
        let (basis, kernel) = (&self.network.basis, call.kernel);
        let carving = Carving::new(basis, call.scales, call.further.wanted >> Quantity::Flow as u8 != 0);
        let wanted = if call.out.has_slopes() { Wanted::Slopes } else { Wanted::Values };
        with_local(&WORK, |work| {
            work.list_visits(basis, &call);
            let Work { offsets, visits, rows, carver, .. } = &mut **work;
            // A panic in the user's map may have left some.
            carver.batch().len = 0;
            rows.clear();
            for in_a_tile in visits.chunk_by(|a, b| tile_of(a.cell) == tile_of(b.cell)) {
                let drawing = self.drawing(kernel, in_a_tile[0].cell);
                for in_a_cell in in_a_tile.chunk_by(|a, b| a.cell == b.cell) {
                    let finish = |carver: &mut Carver, call: &mut SourceCall, rows: &mut Vec<_>| {
                        carver.carve(kernel, carving, wanted, (drawing.as_deref(), in_a_cell[0].cell));
                        deliver(carver.batch(), call, rows);
                    };
                    for visit in in_a_cell {
                        // A narrow strip of a large cell is near fewer segments than a whole row is.
                        for start in visit.columns.clone().step_by(32) {
                            let columns = start..visit.columns.end.min(start + 32);
                            for row in visit.rows.clone() {
                                if carver.batch().len + columns.len() > BATCH {
                                    finish(carver, &mut call, rows);
                                }
                                rows.push((row, columns.clone()));
                                gather(carver.batch(), &call, offsets, &rows[rows.len() - 1]);
                            }
                        }
                    }
                    finish(carver, &mut call, rows);
                }
            }
        });
    }

    fn at(&self, call: SampleCall, results: &mut [Sloped; MOST_RESULTS]) -> bool {
        let basis = &self.network.basis;
        let [x, y] = [0, 1].map(|axis| locate(basis, call.position[axis] * call.scales[axis]));
        let drawing = self.drawing(call.kernel, [x.0, y.0]);
        with_local(&WORK, |work| {
            let (batch, Sloped { value, slopes }) = (work.carver.batch(), *call.input);
            let lists = batch.offsets.iter_mut().chain(&mut batch.map);
            lists.zip([x.1, y.1, value, slopes[0], slopes[1]]).for_each(|(list, own)| list[..16].fill(own));
            batch.len = 1;
            work.carver.carve(
                call.kernel,
                Carving::new(basis, call.scales, true),
                call.wanted,
                (drawing.as_deref(), [x.0, y.0]),
            );
            for (result, [values, dx, dy]) in results.iter_mut().zip(&work.carver.batch().results) {
                *result = match call.wanted {
                    Wanted::Values => Sloped::flat(values[0]),
                    Wanted::Slopes => Sloped { value: values[0], slopes: [dx[0], dy[0], 0.0, 0.0] },
                };
            }
        });
        true
    }

    /// This and `range` are those of the nodes' heights. `range_of` makes each result's from that.
    fn bounds(&self) -> Range {
        self.of_nodes(self.network.basis.map.bounds())
    }

    fn range(&self, query: RangeQuery) -> Range {
        let (Basis { size, depth, map, .. }, bounds) = (&self.network.basis, self.bounds());
        // With so little depth, rounding can decide whether a river's banks rise from the bottom of a lake.
        if *depth < 1e-4 * bounds.magnitude() {
            return bounds;
        }
        let spans = query
            .spans
            .map(|Span { low, high }| Span { low: low - MARGIN * size, high: high + MARGIN * size });
        self.of_nodes(map.range(RangeQuery { spans, ..query }))
    }

    fn range_of(&self, result: usize, nodes: Range, map: Range) -> Range {
        let &Basis { size, depth, sea, .. } = &self.network.basis;
        let all = Range::hull(nodes.ends().into_iter().chain(map.ends()));
        let with_room = |high: f32| {
            let rounding = 1e-5 * (all.magnitude().max(high.abs().into()) + depth);
            let ends = [f64::from(all.low) - depth - rounding, f64::from(high) + depth / 8.0 + rounding];
            Range::hull(ends.map(|end| (end as f32).clamp(f32::MIN, f32::MAX)))
        };
        let [low, high] = match result {
            _ if result == Quantity::Land as usize => with_room(all.high).ends(),
            // A lake may be far above the ground around it.
            _ if result == Quantity::Water as usize => {
                let Range { low, high } = with_room(all.high.max(self.bounds().high));
                [(low - depth as f32 * 0.3).max(sea), high.max(sea)]
            }
            _ if result == Quantity::Bank as usize => [-size as f32, size as f32],
            _ if result == Quantity::Flow as usize => [0.0, 1.0],
            _ => [-1.0, 1.0],
        };
        Range { low, high }
    }

    /// That of a weight.
    fn steepness(&self, _: usize) -> f64 {
        STEEPEST / self.network.basis.size
    }

    fn steepness_of(&self, result: usize, of_a_weight: f64, _: f64, of_the_map: f64) -> f64 {
        let Basis { size, depth, map, .. } = &self.network.basis;
        let relief = map.bounds().width().max(self.bounds().width()) + depth;
        match result {
            // Near a shore, a weight follows the water's level within a small share of the depth.
            _ if result <= Quantity::Water as usize => {
                2.0 * of_the_map + of_a_weight * relief * (relief / depth)
            }
            _ if result == Quantity::Bank as usize => of_a_weight * size,
            _ => of_a_weight,
        }
    }

    fn most_dimensions(&self) -> Option<(&'static str, usize)> {
        Some(("rivers", 2))
    }
}
