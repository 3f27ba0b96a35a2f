//! Sums the octaves of one generator.

use super::memory::Planes;
use super::operate::operate;
use super::{Domain, Engine};
use crate::generators::region::Region;
use crate::generators::separable::Separable;
use crate::generators::separable::grid::Fill;
use crate::generators::sheet::Space;
use crate::generators::{Generator, Job, Octave, Source, points};
use crate::lanes::Lanes;
use crate::lattice::Reach;
use crate::lattice::locate::{Coordinates, Reaches};
use crate::plan::operator::Operator;
use crate::plan::{Layer, Sum};

/// Evaluates `$body` with `$d` as the constant number of dimensions, if `$generator` has so many.
macro_rules! in_dimensions {
    ($dimensions:expr, $generator:ty, $d:ident => $body:expr) => {
        match $dimensions {
            2 => {
                const $d: usize = 2;
                $body
            }
            4 if const { <$generator as Generator>::DIMENSIONS == 4 } => {
                const $d: usize = 4;
                $body
            }
            _ => {
                const $d: usize = 3;
                $body
            }
        }
    };
}

/// What to do with an octave.
#[derive(Clone, Copy, Default)]
pub struct Use {
    /// Add it to the output instead of writing it there.
    pub add: bool,
    /// Leave its slopes per cell instead of making them per unit.
    pub per_cell: bool,
}

impl Use {
    /// What the octave's slopes per cell are multiplied by.
    fn rates(self, octave: &Octave) -> [f32; 4] {
        octave.axes.map(|axis| if self.per_cell { 1.0 } else { axis.frequency })
    }
}

impl<L: Lanes> Engine<'_, L> {
    pub(super) fn layer(&mut self, layer: &Layer, domain: &Domain, out: &mut Planes, spare: &mut [f32]) {
        let Layer { source, octaves, sum } = layer;
        match (sum, domain) {
            (Sum::Eroded { damping, shares }, _) => {
                return self.eroded(layer, (*damping, shares), domain, out, spare);
            }
            (Sum::Plain, Domain::Grid(region)) if source.is_separable() => {
                return self.sweep_planes(source, octaves, false, region, out);
            }
            (Sum::Plain, Domain::Points(coordinates))
                if const { L::TUNED } && self.dimensions < 4 && !out.has_slopes() =>
            {
                let summed = Summed {
                    lanes: self.lanes,
                    flat: self.dimensions == 2,
                    octaves,
                    coordinates,
                    out: out.slices[0],
                };
                if source.run(summed) {
                    return;
                }
            }
            _ => {}
        }
        for (index, octave) in octaves.iter().enumerate() {
            let Sum::Folded { sign } = *sum else {
                self.octave(source, octave, Use { add: index > 0, ..Use::default() }, domain, out, spare);
                continue;
            };
            match Operator::fold(sign, octave.amplitude) {
                Operator::Fold { rate, to } if index > 0 => {
                    let (mut term, spare) = out.another(spare);
                    self.octave(source, octave, Use::default(), domain, &mut term, spare);
                    operate(self.lanes, &Operator::AddFold { rate, to }, out, &[&term]);
                }
                fold => {
                    self.octave(source, octave, Use::default(), domain, out, spare);
                    operate(self.lanes, &fold, out, &[]);
                }
            }
        }
    }

    /// One octave, by the fastest path. A separable one on a grid cannot be added to the output.
    #[inline(always)]
    pub(super) fn octave(
        &mut self,
        source: &Source,
        octave: &Octave,
        usage: Use,
        domain: &Domain,
        out: &mut Planes,
        spare: &mut [f32],
    ) {
        let region = match domain {
            Domain::Points(coordinates) => {
                return self.scattered(source, octave, usage, coordinates, out, &mut []);
            }
            Domain::Grid(region) => region,
        };
        if source.is_separable() {
            return self.sweep_planes(source, std::slice::from_ref(octave), usage.per_cell, region, out);
        }
        let done = match out.has_slopes() {
            false => source.run(Shared::<L, false> { engine: self, octave, usage, region, out }),
            true if const { L::TUNED } => {
                source.run(Shared::<L, true> { engine: self, octave, usage, region, out })
            }
            true => false,
        };
        if done {
            return;
        }
        self.chunks(domain, out, spare, &mut |engine, coordinates, _, out, _| {
            engine.scattered(source, octave, usage, coordinates, out, &mut []);
        });
    }

    /// One octave at one chunk of points. Second derivatives go to `curvatures` unless it is empty:
    /// a plane for each pair of axes, at `4 × lower + higher`.
    #[inline(never)]
    pub(super) fn scattered(
        &mut self,
        source: &Source,
        octave: &Octave,
        usage: Use,
        coordinates: &[Coordinates; 4],
        out: &mut Planes,
        curvatures: &mut [f32],
    ) {
        match out.has_slopes() {
            true => {
                source.run(Scattered::<L, true> { engine: self, octave, usage, coordinates, out, curvatures })
            }
            false => source.run(Scattered::<L, false> {
                engine: self,
                octave,
                usage,
                coordinates,
                out,
                curvatures,
            }),
        }
    }

    fn sweep_planes(
        &mut self,
        source: &Source,
        octaves: &[Octave],
        per_cell: bool,
        region: &Region,
        out: &mut Planes,
    ) {
        let strides = [region.size[0], region.size[0] * region.size[1]];
        for (plane, data) in out.all_mut().iter_mut().enumerate() {
            self.sweep(source, octaves, (plane.checked_sub(1), per_cell), region, (data, strides));
        }
    }

    /// The plain sum of a separable generator's octaves, or its slope along an axis.
    #[inline(always)]
    pub(super) fn sweep(
        &mut self,
        source: &Source,
        octaves: &[Octave],
        slope: (Option<usize>, bool),
        region: &Region,
        out: (&mut [f32], [usize; 2]),
    ) {
        source.run(Swept { engine: self, octaves, slope, region, out });
    }
}

struct Scattered<'a, 'e, 'p, L, const SLOPES: bool> {
    engine: &'a mut Engine<'e, L>,
    octave: &'a Octave,
    usage: Use,
    coordinates: &'a [Coordinates<'a>; 4],
    out: &'a mut Planes<'p>,
    curvatures: &'a mut [f32],
}

impl<L: Lanes, const SLOPES: bool> Job for Scattered<'_, '_, '_, L, SLOPES> {
    type Output = ();
    const SPECIALISE: bool = L::TUNED;
    const SLOPES: bool = SLOPES;

    #[inline(always)]
    fn run<G: Generator>(self, generator: G) {
        let Scattered {
            engine: Engine { lanes, dimensions, faults, work, .. },
            octave,
            usage,
            coordinates,
            out,
            curvatures,
        } = self;
        let (rates, len) = (usage.rates(octave), out.len());
        in_dimensions!(*dimensions, G, D => {
            let spots = points::spots::<L, G, D>(*lanes, octave, coordinates, len, work, faults);
            points::sample::<L, G, D, SLOPES>(*lanes, (generator, octave), &spots, (&rates, usage.add), &mut out.slices);
            if const { SLOPES && G::CURVED } {
                for (pair, plane) in curvatures.chunks_mut(len).enumerate().filter(|(pair, _)| (pair / 4..D).contains(&(pair % 4))) {
                    points::curvature::<L, G, D>(*lanes, (generator, octave), &spots, [pair / 4, pair % 4], plane);
                }
            }
        })
    }
}

struct Summed<'a, L> {
    lanes: L,
    /// 2D, or else 3D.
    flat: bool,
    octaves: &'a [Octave],
    coordinates: &'a [Coordinates<'a>; 4],
    out: &'a mut [f32],
}

impl<L: Lanes> Job for Summed<'_, L> {
    type Output = bool;
    const SPECIALISE: bool = false;

    #[inline(always)]
    fn run<G: Generator>(self, generator: G) -> bool {
        let Summed { lanes, flat, octaves, coordinates, out } = self;
        match flat {
            // Beside a search of nine cells or more, the stores are too few to matter.
            _ if const { matches!(<G::Reach>::REACH, Reach::Neighbours) } => false,
            true => points::sum::<L, G, 2>(lanes, generator, octaves, coordinates, out),
            false => points::sum::<L, G, 3>(lanes, generator, octaves, coordinates, out),
        }
    }
}

struct Shared<'a, 'e, 'p, L, const SLOPES: bool> {
    engine: &'a mut Engine<'e, L>,
    octave: &'a Octave,
    usage: Use,
    region: &'a Region<'a>,
    out: &'a mut Planes<'p>,
}

impl<L: Lanes, const SLOPES: bool> Job for Shared<'_, '_, '_, L, SLOPES> {
    type Output = bool;
    const SPECIALISE: bool = L::TUNED;
    const SLOPES: bool = SLOPES;

    #[inline(never)]
    fn run<G: Generator>(self, generator: G) -> bool {
        let Shared { engine: Engine { lanes, dimensions, faults, work, .. }, octave, usage, region, out } =
            self;
        let [values, x, y, z, _] = &mut out.slices;
        let space =
            Space { out: [values, x, y, z], rates: usage.rates(octave), add: usage.add, work, faults };
        in_dimensions!(*dimensions, G, D => generator.region::<L, D, SLOPES>(*lanes, octave, region, space))
    }
}

struct Swept<'a, 'e, L> {
    engine: &'a mut Engine<'e, L>,
    octaves: &'a [Octave],
    slope: (Option<usize>, bool),
    region: &'a Region<'a>,
    out: (&'a mut [f32], [usize; 2]),
}

impl<L: Lanes> Job for Swept<'_, '_, L> {
    type Output = ();
    const SPECIALISE: bool = false;

    fn run<G: Generator>(self, _: G) {
        unreachable!("only separable generators are swept");
    }

    #[inline(always)]
    fn run_separable<G: Separable>(self, generator: G) {
        let Swept {
            engine: Engine { lanes, dimensions, faults, work, bands },
            octaves,
            slope: (slope, per_cell),
            region,
            out: (out, strides),
        } = self;
        let fill = Fill { lanes: *lanes, generator, octaves, region, slope, per_cell, strides };
        in_dimensions!(*dimensions, G, D => fill.run::<D>(out, work, bands, faults))
    }
}
