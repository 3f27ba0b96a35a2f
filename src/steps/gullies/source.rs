//! Gullies as a source: how much they add to a map, from -1 to 1, and as a second result their crests.

use std::array::from_fn;
use std::fmt;
use std::sync::Arc;

use super::carving::{self, CELL, CarvingState, Finish, GullyOctave, MEANDERS_WITH, STEEPEST};
use super::ground::{self, Blending, QUANTITIES, Quantity};
use super::layout::TileLayout;
#[cfg(feature = "shader")]
use super::recorded::Carver;
use crate::basics::local::{Local, room, with_local};
use crate::graph::source::{Effort, EngineSource, MOST_RESULTS, SampleCall, SourceCall, Visited};
use crate::kernels::dispatch::{Proof, on_vectors};
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::coordinates::Coordinates;
use crate::kernels::lattice::keys::draw;
use crate::kernels::lattice::locate::locate;
use crate::kernels::lattice::near;
use crate::kernels::lattice::spot::{Axis, Corners, Reaches, Spots};
use crate::kernels::operators::known::{Range, Wanted};
use crate::kernels::planes::{Sloped, cut};
use crate::steps::coarse::lattice::{Coarse, LatticeRequest, LatticeWork};
use crate::steps::resampling::tile::{Tile, TileOutput};
#[cfg(feature = "shader")]
use crate::{graph::source::RecordedCall, kernels::recorder::recording::SlopedValue};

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

pub struct Cuts {
    /// Its outputs are the map and the depth.
    ground: Coarse,
    quantities: [Quantity; QUANTITIES],
    pattern: Pattern,
    /// Each one's key and axes.
    lattices: Vec<(u32, [Axis; 4])>,
    octaves: Vec<GullyOctave>,
    cost: usize,
}

impl Cuts {
    /// It is large, so it is kept out of the frames that wait while the steps within gullies are built.
    #[inline(never)]
    pub fn new(ground: Coarse, pattern: Pattern, cost: usize) -> Arc<Cuts> {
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
        let quantities = ground::quantities(&ground, pattern.size);
        Arc::new(Cuts { quantities, ground, pattern, lattices, octaves, cost })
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
        let finish = self.finish(fill.scales);
        room(&mut work.results, 2 * planes * layout.len());
        match planes {
            1 => on_vectors!(fill.kernel, lanes => self.carve::<_, 0>(lanes, layout, finish, work)),
            _ => on_vectors!(fill.kernel, lanes => self.carve::<_, 2>(lanes, layout, finish, work)),
        }
        let own = fill.out.part(0, fill.out.len());
        for (result, mut out) in [Some(own), fill.further.get(1)].into_iter().flatten().enumerate() {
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
        let (mut all, mut loaded) = (room(ground, QUANTITIES * planes * stride).chunks_mut(stride), None);
        for Quantity { output, planes: blendings } in &self.quantities {
            if loaded.replace(output) != Some(output) {
                lattice.load(*output, 0);
            }
            for (blending, floats) in blendings[..planes].iter().zip(&mut all) {
                match blending {
                    Some(Blending { curves, factor }) => lattice.resampler.resample(
                        kernel,
                        from_fn(|axis| curves[axis % 2]),
                        *factor,
                        TileOutput { floats, strides },
                    ),
                    None => floats.fill(0.0),
                }
            }
        }
    }

    fn finish(&self, scales: &[f64; 4]) -> Finish {
        Finish {
            octaves: self.pattern.presences.len(),
            rates: from_fn(|axis| (scales[axis] / self.pattern.size) as f32),
        }
    }

    /// How many lattices the octaves that have not faded out need.
    fn lattices_in_use(&self) -> usize {
        self.octaves
            .iter()
            .rposition(|octave| octave.presence > 0.0)
            .map_or(0, |last| Pattern::lattices(last + 1))
    }

    /// Takes some states through all the octaves. `spots` gives those of a lattice along an axis.
    #[inline(always)]
    fn carve_states<'s, L: Lanes + 's, const N: usize>(
        &self,
        lanes: L,
        spots: impl Fn(usize, usize) -> &'s [Spots<L>],
        states: &mut [CarvingState<L>],
    ) {
        for (number, octave) in self.octaves.iter().enumerate() {
            match octave.presence {
                0.0 => octave.pass_over::<L, N>(lanes, states),
                _ => octave.carve::<L, N>(
                    lanes,
                    from_fn(|i| spots(number + i / 2 * MEANDERS_WITH, i % 2)),
                    states,
                ),
            }
        }
    }

    /// One sample with `N` slopes, in every lane of one vector. That spares it all the planning of a tile. There is none
    /// if it is too far out for the quick way to find cells.
    fn carve_one<L: Lanes, const N: usize>(
        &self,
        lanes: L,
        call: SampleCall,
        work: &mut Work,
    ) -> Option<[Sloped; 2]> {
        let position: [f64; 2] = from_fn(|axis| call.position[axis] * call.scales[axis]);
        let (shares, taps) = self.ground.sample_around(call.kernel, position, &mut work.lattice);
        let ground = room(&mut work.ground, QUANTITIES * (1 + N) * L::N);
        let spots = room(&mut work.chunk, self.lattices_in_use() * 2 * size_of::<Spots<L>>() / 4);
        let spots: &mut [[Spots<L>; 2]] = bytemuck::cast_slice_mut(spots);
        let (all_ground, all_spots) = (&mut *ground, &mut *spots);
        let is_near = vectorized!(lanes, {
            for (quantity, planes) in
                self.quantities.iter().zip(vectors_mut::<L>(all_ground).chunks_mut(1 + N))
            {
                for (blending, to) in quantity.planes.iter().flatten().zip(planes) {
                    *to = blending.at(lanes, &taps[quantity.output * 16..], shares).store();
                }
            }
            let mut overflows = lanes.double(0.0);
            for ((_, axes), spots) in self.lattices.iter().zip(all_spots) {
                for ((axis, x), to) in axes.iter().zip(position).zip(spots) {
                    let spot = match axis.period {
                        0 => near::double::<L, Corners, false>(lanes, axis, lanes.double(x), &mut overflows),
                        _ => near::double::<L, Corners, true>(lanes, axis, lanes.double(x), &mut overflows),
                    };
                    spot.store(Corners::REACH, to);
                }
            }
            near::in_range(lanes, overflows)
        });
        let (states, results) =
            (&mut [bytemuck::Zeroable::zeroed()], room(&mut work.results, 2 * (1 + N) * L::N));
        carving::begin::<L, N>(lanes, ground, L::N, states);
        self.carve_states::<L, N>(lanes, |lattice, axis| &spots[lattice][axis..=axis], states);
        self.finish(call.scales).write::<L, N>(lanes, states, L::N, results);
        let plane = |result: usize, plane: usize| {
            if plane <= N { results[(result * (1 + N) + plane) * L::N] } else { 0.0 }
        };
        is_near.then(|| {
            from_fn(|result| Sloped {
                value: plane(result, 0),
                slopes: from_fn(|axis| plane(result, 1 + axis)),
            })
        })
    }

    /// Takes each chunk of a tile through all the octaves, with `N` slopes.
    fn carve<L: Lanes, const N: usize>(&self, lanes: L, layout: TileLayout, finish: Finish, work: &mut Work) {
        let (lattices, most) = (self.lattices_in_use(), CHUNK / L::N);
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
                let spots =
                    |lattice: usize, axis: usize| &[&*xs, &*ys][axis][lattice * most..][..counts[axis]];
                self.carve_states::<L, N>(lanes, spots, states);
                finish.write::<L, N>(lanes, states, layout.len(), &mut work.results[first..]);
            }
        }
    }

    fn finest_frequency(&self, axis: usize) -> f64 {
        self.lattices[self.lattices.len() - 1].1[axis].frequency.into()
    }
}

impl fmt::Debug for Cuts {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Cuts").field("ground", &self.ground).field("pattern", &self.pattern).finish()
    }
}

impl PartialEq for Cuts {
    fn eq(&self, other: &Cuts) -> bool {
        self.pattern == other.pattern && self.ground == other.ground
    }
}

impl EngineSource for Cuts {
    fn fingerprint(&self) -> u64 {
        self.ground.fingerprint() ^ self.pattern.seeds[0] ^ self.pattern.size.to_bits()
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

    fn at(&self, call: SampleCall, results: &mut [Sloped; MOST_RESULTS]) -> bool {
        if self.ground.inner.reads[..2] != [true; 2] {
            return false;
        }
        let found = with_local(&WORK, |work| match call.wanted {
            Wanted::Values => on_vectors!(call.kernel, lanes => self.carve_one::<_, 0>(lanes, call, work)),
            Wanted::Slopes => on_vectors!(call.kernel, lanes => self.carve_one::<_, 2>(lanes, call, work)),
        });
        found.map(|both| results[..2].copy_from_slice(&both)).is_some()
    }

    #[cfg(feature = "shader")]
    fn record<'a>(&self, call: RecordedCall<'a>) -> Vec<SlopedValue<'a>> {
        let Cuts { ground, quantities, lattices, octaves, .. } = self;
        let carver = Carver { ground, quantities, lattices, octaves, finish: self.finish(&call.scales) };
        if call.slopes == 0 { carver.record::<0>(call) } else { carver.record::<2>(call) }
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
