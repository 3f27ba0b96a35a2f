//! Where a description lies on the Earth, by the GeoTIFF within it. It is public only for lanenoise's own packages.

use std::collections::HashSet;

use crate::compiler::rotation::rotation;
use crate::describe::noise::{Definition, Noise, Step};
pub use crate::steps::image::georeference::{Affine, Georeference};
use crate::steps::image::source::ImageSource;

/// The georeference of the first image within a map that has one, with positions in place of pixels.
/// A warp is taken to leave things where they are, on the whole. Nothing is placed under a step that takes the
/// map apart, as `position` does.
pub fn placement(noise: &Noise) -> Option<Georeference> {
    let (mut waiting, mut seen) = (vec![(noise, Affine::scaling([1.0; 2], [0.0; 2]))], HashSet::new());
    while let Some((part, to_part)) = waiting.pop() {
        match &*part.node {
            _ if !seen.insert(part.address()) => {}
            Definition::Extension(source) => {
                if let Some(image @ ImageSource { pixels, .. }) = source.downcast()
                    && let Some(own) = &pixels.georeference
                {
                    let [across, down, ..] = image.rates();
                    let to_map = own.to_map.after(Affine::scaling([across, down], [0.0; 2])).after(to_part);
                    return Some(Georeference { to_map, ..(**own).clone() });
                }
            }
            Definition::Step(input, step) => {
                waiting.extend(step.operands().iter().rev().map(|operand| (operand, to_part)));
                waiting.extend(moved(step).map(|to_input| (input, to_input.after(to_part))));
            }
            _ => {}
        }
    }
    None
}

/// From a step's position to its input's, if the map stays one.
fn moved(step: &Step) -> Option<Affine> {
    Some(match *step {
        Step::Frequency([x, y, ..]) => Affine::scaling([x.into(), y.into()], [0.0; 2]),
        Step::Shift([x, y, ..]) => Affine::scaling([1.0; 2], [x, y]),
        Step::Rotate { axis: axis @ [0.0, 0.0, _], degrees } => {
            let [xs, ys, ..] = rotation(axis, degrees);
            Affine([[xs[0], xs[1], 0.0], [ys[0], ys[1], 0.0]])
        }
        Step::Axes(ref axes) if axes.starts_with(&[1, 0]) => Affine([[0.0, 1.0, 0.0], [1.0, 0.0, 0.0]]),
        Step::Axes(ref axes) if !axes.starts_with(&[0, 1]) => return None,
        Step::Rotate { .. } | Step::Position(_) | Step::Lookup(_) => return None,
        _ => Affine::scaling([1.0; 2], [0.0; 2]),
    })
}
