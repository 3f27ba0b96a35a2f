//! Finds the water of a description that has rivers somewhere within it, for pictures.

use std::collections::HashSet;

use super::source::Quantity;
use super::step::RiverStep;
use crate::describe::noise::{Definition, Noise, Step};

impl Noise {
    /// If these heights were made from a map with rivers: how deep the water stands, as a share of the rivers' depth. It is
    /// negative on dry ground. For lanenoise's own packages.
    #[doc(hidden)]
    pub fn water_cover(&self) -> Option<Noise> {
        // Each noise that is still to be looked at comes with the steps that move it, the outermost first.
        let (mut waiting, mut seen) = (vec![(self, Vec::new())], HashSet::new());
        while let Some((noise, mut moves)) = waiting.pop() {
            let Definition::Step(input, step) = &*noise.node else { continue };
            match step {
                _ if !seen.insert(noise.address()) => {}
                Step::Extension(own, _) => match own.downcast() {
                    Some(RiverStep { rivers, quantity: Quantity::Land }) => {
                        let cover = (noise.clone().water() - noise) / rivers.depth as f32;
                        return Some(
                            moves
                                .into_iter()
                                .rev()
                                .cloned()
                                .fold(cover, |cover, step| cover.then(Ok(()), step)),
                        );
                    }
                    None if own.only_resamples() || own.reads_its_parts() => waiting.push((input, moves)),
                    _ => {}
                },
                Step::Apply(_, others) => {
                    waiting
                        .extend(others.iter().rev().chain([input]).map(|operand| (operand, moves.clone())));
                }
                Step::Fractal(_) | Step::Slope(_) | Step::Lookup(_) => {}
                _ => {
                    moves.push(step);
                    waiting.push((input, moves));
                }
            }
        }
        None
    }
}
