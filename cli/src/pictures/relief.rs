//! The colours and the light of a relief.

/// Colours by depth, from the shore at 0 to the bottom of the range at 1; and likewise by height.
const WATER: [(f32, [f32; 3]); 4] =
    [(0.0, [118., 186., 204.]), (0.06, [66., 142., 184.]), (0.3, [34., 88., 146.]), (1.0, [14., 40., 92.])];
const LAND: [(f32, [f32; 3]); 7] = [
    (0.0, [218., 205., 158.]),
    (0.02, [126., 168., 92.]),
    (0.16, [74., 126., 70.]),
    (0.34, [146., 134., 94.]),
    (0.52, [138., 124., 116.]),
    (0.66, [236., 238., 242.]),
    (1.0, [255., 255., 255.]),
];

/// With the usual colours, which span a range of heights.
pub fn by_height(value: f32, normal: [f32; 3], (low, high): (f32, f32)) -> [u8; 3] {
    match value < 0.0 && low < 0.0 {
        true => shaded(ramp(&WATER, value / low), 0.88 + 0.12 * light(normal)),
        false => {
            shaded(ramp(&LAND, (value - low.max(0.0)) / (high - low.max(0.0))), 0.38 + 0.62 * light(normal))
        }
    }
}

/// With a recipe's colour, whose channels are from 0 to 255. Light from the sky shows the shapes in the shade.
pub fn coloured(colour: [f32; 3], normal: [f32; 3]) -> [u8; 3] {
    shaded(colour, 0.2 + 0.3 * normal[2] + 0.5 * light(normal))
}

/// With the water of rivers over it, whose depth is a share of theirs. A damp fringe keeps a thin stream from breaking into dashes.
pub fn under_water(ground: [u8; 3], depth: f32) -> [u8; 3] {
    const RIVERS: [(f32, [f32; 3]); 4] = [
        (0.0, [96., 160., 186.]),
        (0.06, [66., 132., 174.]),
        (0.5, [44., 104., 156.]),
        (4.0, [24., 62., 118.]),
    ];
    let (opacity, water) =
        ((0.8 + depth * if depth < 0.0 { 160.0 } else { 5.0 }).clamp(0.0, 1.0), ramp(&RIVERS, depth));
    [0, 1, 2]
        .map(|channel| (f32::from(ground[channel]) * (1.0 - opacity) + water[channel] * opacity + 0.5) as u8)
}

/// From the upper left, as on maps. Level ground gets 1.
fn light([x, y, z]: [f32; 3]) -> f32 {
    (-0.5 * x + 0.5 * y + 0.707 * z).max(0.0) / 0.707
}

fn shaded(colour: [f32; 3], light: f32) -> [u8; 3] {
    colour.map(|channel| (channel * light + 0.5) as u8)
}

fn ramp(stops: &[(f32, [f32; 3])], at: f32) -> [f32; 3] {
    let index = stops[1..stops.len() - 1].partition_point(|stop| stop.0 < at);
    let ((start, from), (end, to)) = (stops[index], stops[index + 1]);
    let t = ((at - start) / (end - start)).clamp(0.0, 1.0);
    [0, 1, 2].map(|channel| from[channel] + (to[channel] - from[channel]) * t)
}
