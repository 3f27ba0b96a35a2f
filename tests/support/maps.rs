//! A named description for each of the steps that work on users' own maps.

use scalar_reference::Outside;
use scalar_reference::latest::{Filter, Noise as Spec};

use super::terrain::image;

pub fn compositions() -> Vec<(String, Spec)> {
    let sides = [Outside::Repeat, Outside::Clamp, Outside::Value(-2.0)];
    let all = [
        ("image-smooth", Spec::Image(image(&[5, 3], Filter::Smooth, Outside::Clamp))),
        ("image-sides", Spec::OutsideAxes(image(&[4, 3, 2], Filter::Cubic, Outside::Clamp), sides)),
    ];
    all.map(|(name, spec)| (name.to_string(), spec)).into()
}
