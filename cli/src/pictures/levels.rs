//! Warns when a default does not suit a picture's values.

use std::array::from_fn;

use super::picture::Picture;
use super::pixels::{Levels, Sample};
use crate::messages::warn;

/// A picture that uses less of its range than this has lost almost 6 of its bits.
const LEAST_SHARE: f64 = 0.02;

/// Heights that span more than this are likely to be in the units of positions already.
const MOST_SPAN: f64 = 10.0;

pub fn warn_if_towering(picture: &Picture, written: Levels) {
    let wide = match picture.globe {
        Some(globe) => globe.radius,
        None => picture.size[0].max(picture.size[1]) as f64 * picture.step.abs(),
    };
    if picture.pixels.map.has_slopes() {
        warn_if_taller_than_wide(written.span(), picture.pixels.height_scale.into(), wide);
    }
}

/// The default scale of heights is for values from about -1 to 1. With metres, every slope is a wall.
pub fn warn_if_taller_than_wide(span: f64, height_scale: f64, wide: f64) {
    let tall = span * height_scale;
    if span > MOST_SPAN && tall > wide {
        warn(&format!(
            "the values span {span:.0}, which is taken for {tall:.0} units of height; if they are in the units of positions, pass --height-scale 1"
        ));
    }
}

/// The default range is the field's bounds, and those of a quotient can be a thousand times too wide.
pub fn warn_if_few(picture: &Picture, written: Levels) {
    let Some((low, high)) = picture.pixels.range else { return };
    let share = |levels: Levels| levels.span() / (f64::from(high) - f64::from(low));
    if share(written) >= LEAST_SHARE {
        return;
    }
    // A small picture, or one of the open sea, is nearly level by its nature. The rest of the world decides.
    let all = written + Levels::of(&far_and_wide(picture), (low, high));
    if share(all) < LEAST_SHARE && all.span() > 0.0 {
        let [least, most] = rounded_outwards(all);
        warn(&format!(
            "the values use only {:.0} of {} levels, since the range is the field's bounds, {low} to {high}; pass --range {least},{most}",
            (share(all) * picture.pixels.sample.highest_level()).ceil(),
            if picture.pixels.sample == Sample::Byte { "256" } else { "65,536" }
        ));
    }
}

/// Values from all over a region 60,000 units wide, at steps that keep time with no lattice.
fn far_and_wide(picture: &Picture) -> Vec<f32> {
    let position = |index: u16, axis: usize| {
        let turns = f64::from(index) * [2.0f64, 3.0, 5.0, 7.0][axis].sqrt();
        60_000.0 * (turns.fract() - 0.5)
    };
    let mut values = vec![0.0; picture.fields.noises().len()];
    let value = |index| {
        with_dimensions!(picture.dimensions, D => picture.fields.at::<D>(from_fn(|axis| position(index, axis)), &mut values)).ok()?;
        Some(values[picture.pixels.outputs.start])
    };
    (0..512).filter_map(value).collect()
}

/// To two digits of their span.
fn rounded_outwards(levels: Levels) -> [f32; 2] {
    let unit = 10f64.powf(levels.span().log10().floor() - 1.0);
    [(f64::from(levels.least) / unit).floor(), (f64::from(levels.most) / unit).ceil()]
        .map(|units| (units * unit) as f32)
}
