//! Gullies in a shader. The arithmetic is that of `carving`, on a list of one sample.

use std::array::from_fn;

use super::carving::{self, CarvingState, Finish, GullyOctave, MEANDERS_WITH};
use super::ground::{Blending, Quantity};
use crate::graph::source::RecordedCall;
use crate::kernels::lanes::prelude::*;
use crate::kernels::lattice::spot::{Axis, Corners, Reaches, Spots};
use crate::kernels::layers::recorded::spot;
use crate::kernels::recorder::locate::Locator;
use crate::kernels::recorder::recording::{Recorder, SlopedValue, Value};
use crate::steps::coarse::lattice::Coarse;
use crate::steps::coarse::recorded::Blend;

/// What a shader needs of one pattern of gullies.
pub struct Carver<'c> {
    pub ground: &'c Coarse,
    pub quantities: &'c [Quantity],
    pub lattices: &'c [(u32, [Axis; 4])],
    pub octaves: &'c [GullyOctave],
    pub finish: Finish,
}

impl Carver<'_> {
    /// The cut and the crests, with `N` slopes.
    pub fn record<'a, const N: usize>(
        &self,
        RecordedCall { lanes, scaled, .. }: RecordedCall<'a>,
    ) -> Vec<SlopedValue<'a>> {
        let planes = || {
            self.quantities.iter().flat_map(|own| own.planes[..=N].iter().map(|plane| (own.output, plane)))
        };
        let blend = |(output, plane): (usize, &Option<Blending>)| {
            plane.map(|Blending { curves, .. }| Blend {
                output,
                plane: 0,
                curves: from_fn(|axis| curves[axis % 2]),
            })
        };
        let mut blended =
            self.ground.record(lanes, &scaled, &planes().filter_map(blend).collect::<Vec<_>>()).into_iter();
        let mut stored = |plane: &Blending| blended.next().map(|value| (value * plane.factor).store()[0]);
        let ground: Vec<f32> =
            planes().map(|(_, plane)| plane.as_ref().and_then(&mut stored).unwrap_or(0.0)).collect();

        let states: &mut [CarvingState<Recorder>] = &mut [bytemuck::Zeroable::zeroed()];
        carving::begin::<_, N>(lanes, &ground, 1, states);
        let axes = |axis: usize| self.lattices.iter().map(|lattice| lattice.1[axis]).collect::<Vec<_>>();
        let locators: [Locator; 2] = from_fn(|axis| Locator::new(scaled[axis].into(), &axes(axis)));
        lanes.modestly(|| {
            for (number, octave) in lanes.looped(self.octaves.iter().enumerate()) {
                if octave.presence == 0.0 {
                    octave.pass_over::<_, N>(lanes, states);
                    continue;
                }
                let mut spots: [[Spots<Recorder>; 1]; 4] = Default::default();
                for (place, [to]) in spots.iter_mut().enumerate() {
                    let axis = &self.lattices[number + place / 2 * MEANDERS_WITH].1[place % 2];
                    spot::<Corners>(axis, locators[place % 2].locate(axis)).store(Corners::REACH, to);
                }
                octave.carve::<_, N>(lanes, spots.each_ref().map(|list| &list[..]), states);
            }
        });
        let mut results = vec![0.0; 2 * (1 + N)];
        self.finish.write::<_, N>(lanes, states, 1, &mut results);
        let results: Vec<Value> = results.into_iter().map(|stored| lanes.load(&[stored])).collect();
        results.chunks(1 + N).map(SlopedValue::from_list).collect()
    }
}
