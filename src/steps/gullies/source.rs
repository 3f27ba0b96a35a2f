//! Gullies as a source: how much they add to a map, from -1 to 1, and as a second result their crests.

use std::array::from_fn;

use super::carving::{self, CELL, CarvingState, Finish, Ground, GullyOctave, MEANDERS_WITH, STEEPEST};
use super::layout::TileLayout;
use crate::basics::local::{Local, room, with_local};
use crate::graph::source::{Effort, EngineSource, SourceCall, Visited};
use crate::kernels::dispatch::{Proof, on_vectors};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::coordinates::Coordinates;
use crate::kernels::lattice::keys::draw;
use crate::kernels::lattice::locate::locate;
use crate::kernels::lattice::spot::{Axis, Corners, Spots};
use crate::kernels::operators::known::{Range, Wanted};
use crate::kernels::planes::cut;
use crate::steps::coarse::lattice::{Coarse, LatticeRequest, LatticeWork};
use crate::steps::resampling::curve::TapWeights;
use crate::steps::resampling::tile::{Tile, TileOutput};

/// In a tile, whose ground is found at once, with each slope counted.
const MOST_SAMPLES: usize = 18 * 1024;
/// So many samples' states fit the first-level cache.
const CHUNK: usize = 144;

thread_local! {
    static WORK: Local<Box<Work>> = Local::default();
}

#[derive(Default)]
struct Work {
    lattice: LatticeWork,
    ground: Vec<f32>,
    /// Scaled, as a `TileLayout` lists them.
    coordinates: [Vec<f64>; 2],
    /// States and spots.
    chunk: Vec<f32>,
    results: Vec<f32>,
}

/// All that sets one pattern of gullies apart, but for the ground.
#[derive(Clone, Debug, PartialEq)]
pub struct Pattern {
    pub size: f64,
    /// Of each octave's lattice, and then of `MEANDERS_WITH` more.
    pub seeds: Vec<u64>,
    /// Of each octave.
    pub presences: Vec<f32>,
    /// The distance after which it repeats along x and y, if it does.
    pub repeats: [Option<f64>; 2],
}

impl Pattern {
    /// How many seeds so many octaves need.
    pub fn lattices(octaves: usize) -> usize {
        octaves + MEANDERS_WITH
    }

    /// The first lattice's cells in a repeat along an axis, or 0.
    pub fn period(&self, axis: usize) -> f64 {
        self.repeats[axis].map_or(0.0, |length| (length / (CELL * self.size)).round().max(1.0))
    }

    /// The width of those cells.
    fn cell(&self, axis: usize) -> f64 {
        self.repeats[axis].map_or(CELL * self.size, |length| length / self.period(axis))
    }

    /// That of the lattice on which the ground is smoothed. It halves a repeat, so that its multiples repeat exactly.
    pub fn ground_cell(&self, axis: usize) -> f64 {
        let mut cell = self.repeats[axis].unwrap_or(0.625 * self.size);
        while cell > 0.8 * self.size {
            cell /= 2.0;
        }
        cell
    }
}

#[derive(Debug)]
pub struct Cuts {
    /// Its outputs are the map and the depth.
    ground: Coarse,
    pattern: Pattern,
    /// Each one's key and axes.
    lattices: Vec<(u32, [Axis; 4])>,
    octaves: Vec<GullyOctave>,
    cost: usize,
}

impl Cuts {
    pub fn new(ground: Coarse, pattern: Pattern, cost: usize) -> Cuts {
        let lattice = |(number, &seed): (usize, &u64)| {
            let finer = f64::from(1 << number);
            let frequencies = from_fn(|axis| (finer / pattern.cell(axis % 2)) as f32);
            draw(seed, frequencies, from_fn(|axis| (pattern.period(axis % 2) * finer) as u32))
        };
        let lattices: Vec<(u32, [Axis; 4])> = pattern.seeds.iter().enumerate().map(lattice).collect();
        let octave = |(number, &presence): (usize, &f32)| {
            let ((key, axes), finer) = (lattices[number], (1 << number) as f32);
            let rates = from_fn(|axis| (f64::from(axes[axis].frequency) * pattern.size) as f32);
            let keys = [key, lattices[number + MEANDERS_WITH].0];
            let waves = rates.map(|rate: f32| finer / rate);
            GullyOctave { keys, rates, waves, amplitude: 0.5 / finer, presence }
        };
        let octaves = pattern.presences.iter().enumerate().map(octave).collect();
        Cuts { ground, pattern, lattices, octaves, cost }
    }

    /// False if the tile is too large.
    fn fill_tile(&self, fill: &mut SourceCall, tile: Tile, work: &mut Work) -> bool {
        let request = LatticeRequest {
            kernel: fill.kernel,
            scales: fill.scales,
            wanted: Wanted::Values,
            needs_neighbours: true,
        };
        let planes = if fill.out.has_slopes() { 3 } else { 1 };
        if tile.samples() * planes > MOST_SAMPLES || !self.ground.sample(request, &tile, &mut work.lattice) {
            return false;
        }
        let layout = TileLayout::of(tile);
        self.find_ground(fill.kernel, layout, planes, work);
        layout.list_coordinates(tile, fill.scales, &mut work.coordinates);
        let finish = Finish {
            octaves: self.pattern.presences.len(),
            rates: from_fn(|axis| (fill.scales[axis] / self.pattern.size) as f32),
        };
        room(&mut work.results, 2 * planes * layout.len());
        match planes {
            1 => on_vectors!(fill.kernel, lanes => self.carve::<_, 0>(lanes, layout, finish, work)),
            _ => on_vectors!(fill.kernel, lanes => self.carve::<_, 2>(lanes, layout, finish, work)),
        }
        for (result, out) in [Some(&mut fill.out), fill.second.as_mut()].into_iter().flatten().enumerate() {
            for (plane, floats) in out.all().iter_mut().enumerate() {
                let from = &work.results[(result * planes + plane) * layout.len()..];
                let copy = |row: usize, to: &mut [f32]| {
                    to.copy_from_slice(&from[row * layout.strides[1]..][..to.len()])
                };
                tile.rows(floats, fill.strides).each_row(tile.size, copy);
            }
        }
        true
    }

    /// So many planes for each of the ground's quantities.
    fn find_ground(
        &self,
        kernel: Proof,
        layout: TileLayout,
        planes: usize,
        Work { lattice, ground, .. }: &mut Work,
    ) {
        let (stride, strides) = (layout.len(), layout.strides);
        let rates: [f64; 2] = from_fn(|axis| self.pattern.size / self.ground.cells[axis]);
        let quantities = [Ground::SlopeX, Ground::SlopeY, Ground::BendX, Ground::BendY, Ground::Depth];
        let mut all = room(ground, quantities.len() * planes * stride).chunks_mut(stride);
        for quantity in quantities {
            // Along x and y: the curve, and how many derivatives that is.
            let (smooth, slope, bend) =
                ((TapWeights::SMOOTH, 0), (TapWeights::SMOOTH.derivative(), 1), (TapWeights::BEND, 2));
            let (along, output) = match quantity {
                Ground::SlopeX => ([slope, smooth], Some(0)),
                Ground::SlopeY => ([smooth, slope], None),
                Ground::BendX => ([bend, smooth], None),
                Ground::BendY => ([smooth, bend], None),
                Ground::Depth => ([smooth, smooth], Some(1)),
            };
            output.into_iter().for_each(|output| lattice.load(output, 0));
            for (plane, floats) in all.by_ref().take(planes).enumerate() {
                let mut along = along;
                if let Some(axis) = plane.checked_sub(1) {
                    along[axis] = (along[axis].0.derivative(), along[axis].1 + 1);
                }
                if (0..2).any(|axis| along[axis].1 > 0 && !self.ground.reads[axis]) {
                    floats.fill(0.0);
                    continue;
                }
                let factor: f64 =
                    (0..2).flat_map(|axis| std::iter::repeat_n(rates[axis], along[axis].1)).product();
                lattice.resampler.resample(
                    kernel,
                    from_fn(|axis| along[axis % 2].0),
                    factor as f32,
                    TileOutput { floats, strides },
                );
            }
        }
    }

    /// Takes each chunk of a tile through all the octaves, with `N` slopes.
    fn carve<L: Lanes, const N: usize>(&self, lanes: L, layout: TileLayout, finish: Finish, work: &mut Work) {
        let present = self.octaves.iter().rposition(|octave| octave.presence > 0.0);
        let (lattices, most) = (present.map_or(0, |last| Pattern::lattices(last + 1)), CHUNK / L::N);
        let [state_floats, spot_floats] =
            [size_of::<CarvingState<L>>(), lattices * size_of::<Spots<L>>()].map(|bytes| bytes / 4 * most);
        let floats = room(&mut work.chunk, state_floats + 2 * spot_floats + MAX_LANES);
        let skipped = floats.as_ptr().addr().wrapping_neg() / 4 % MAX_LANES;
        let mut floats = &mut floats[skipped..];
        let states: &mut [CarvingState<L>] = bytemuck::cast_slice_mut(cut(&mut floats, state_floats));
        let [xs, ys]: [&mut [Spots<L>]; 2] =
            from_fn(|_| bytemuck::cast_slice_mut(cut(&mut floats, spot_floats)));
        let locate_all = |axis: usize, samples: std::ops::Range<usize>, all: &mut [Spots<L>]| {
            let coordinates = Coordinates::Double(&work.coordinates[axis][samples.clone()]);
            for ((_, axes), spots) in self.lattices.iter().zip(all.chunks_mut(most)) {
                locate::<L, Corners>(lanes, &axes[axis], &coordinates, &mut spots[..samples.len() / L::N]);
            }
        };

        for columns in layout.chunks(CHUNK) {
            locate_all(0, columns.clone(), xs);
            let states = &mut states[..columns.len() / L::N];
            for row in 0..layout.rows {
                let samples =
                    if layout.rows > 1 { row * MAX_LANES..row * MAX_LANES + L::N } else { columns.clone() };
                let (first, counts) =
                    (row * layout.width + columns.start, [states.len(), samples.len() / L::N]);
                locate_all(1, samples, ys);
                carving::begin::<L, N>(lanes, &work.ground[first..], layout.len(), states);
                for (number, octave) in self.octaves.iter().enumerate() {
                    let spots = |i: usize| {
                        &[&*xs, &*ys][i % 2][(number + i / 2 * MEANDERS_WITH) * most..][..counts[i % 2]]
                    };
                    match octave.presence {
                        0.0 => octave.pass_over::<L, N>(lanes, states),
                        _ => octave.carve::<L, N>(lanes, from_fn(spots), states),
                    }
                }
                finish.write::<L, N>(lanes, states, layout.len(), &mut work.results[first..]);
            }
        }
    }

    fn finest_frequency(&self, axis: usize) -> f64 {
        self.lattices[self.lattices.len() - 1].1[axis].frequency.into()
    }
}

impl PartialEq for Cuts {
    fn eq(&self, other: &Cuts) -> bool {
        self.pattern == other.pattern && self.ground == other.ground
    }
}

impl EngineSource for Cuts {
    fn fingerprint(&self) -> u64 {
        self.ground.fingerprint ^ self.pattern.seeds[0] ^ self.pattern.size.to_bits()
    }

    fn reads(&self, axis: usize) -> bool {
        axis < 2
    }

    fn effort(&self) -> Effort {
        Effort::Layer(self.cost)
    }

    fn fill(&self, mut fill: SourceCall) {
        with_local(&WORK, |work| {
            Tile::all_of(fill.positions).in_parts(&mut |tile| self.fill_tile(&mut fill, tile, work))
        });
    }

    fn bounds(&self) -> Range {
        Range { low: -1.0, high: 1.0 }
    }

    fn steepness(&self, _: usize) -> f64 {
        f64::from(STEEPEST) * f64::from(1 << self.pattern.presences.len()) / self.pattern.size
    }

    fn most_dimensions(&self) -> Option<(&'static str, usize)> {
        Some(("gullies", 2))
    }

    fn safe_distance(&self) -> f64 {
        (0..2).fold(self.ground.safe_distance(), |safe, axis| {
            safe.min(f64::MAX / 16.0 / self.finest_frequency(axis))
        })
    }

    fn overflows(&self, kernel: Proof, position: [f64; 4], visited: &mut Visited) -> bool {
        (0..2).any(|axis| !(position[axis] * self.finest_frequency(axis)).is_finite())
            || self.ground.overflows(kernel, position, visited)
    }
}
