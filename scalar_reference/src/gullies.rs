//! Gullies: each octave lays stripes down the slope of all that came before it.
//!
//! The idea is Clay John's, refined by Felix Westin and Rune Skovbo Johansen. The numbers here were chosen by eye.
//! Slopes are per `size` until the end.

use crate::Sample;
use crate::coarse::{multiples, scaled};
use crate::compose::evaluate;
use crate::description::Gullies;
use crate::detail::presence;
use crate::dual::{Dual, both, flat};
use crate::lattice::{DRAWS, Spot, mix_step};
use crate::multiply_add::MultiplyAdd;
use crate::resample::{Curve, SMOOTH, corners, resample};
use crate::scope::{Repeat, Scope};
use crate::seeds::Keys;

/// Second differences, with an ease from one to the next.
const BEND: Curve = Curve {
    weights: [[-2.0, 3.0, 0.0, -1.0], [6.0, -9.0, 0.0, 1.0], [2.0, -3.0, 0.0, 0.0]],
    is_derivative: true,
    ..SMOOTH
};

/// Brings a random `i32` into (-1, 1).
const TO_UNIT: f32 = 0.9999 / 2_147_483_648.0;

/// How much of the depth is added to the map, and the crests. Both are from -1 to 1.
pub fn gullies(gullies: &Gullies, position: &[f64], scope: Scope) -> Option<[Sample; 2]> {
    let (size, position) = (gullies.size, scaled(position, scope).filter(|position| position.len() == 2)?);
    let repeats = [0, 1].map(|axis| match scope.repeat[axis] {
        Repeat::Cells(cells) => Some(cells * scope.stretch * size),
        Repeat::Units(length) if length != 0.0 => Some(length * scope.stretch),
        _ => None,
    });
    let [x, y, bend_x, bend_y] = ground(gullies, &position, repeats, scope)?;

    // Where the ground is level there is no way down. There a peak is raised, which keeps it pointed, and a hollow sinks.
    let peak = (bend_x + bend_y).times(-0.1);
    let mut last = peak * peak.square().plus(1.0).sqrt().under(1.0);
    // How far gullies take over from that, from 0 to 1. They need more of a slope in hollows, whose floors stay smooth.
    let (squared, level) = (x.fma(x, y.square()), last.plus(-1.0).square().times(0.5).plus(1.2));
    let steepness = if squared.0 == 0.0 {
        flat(0.0)
    } else {
        squared.sqrt() * level.fma(level, squared).sqrt().under(1.0)
    };
    // The waves run this way. It shortens near a peak, where it would otherwise spin them into a knot.
    let shortened = squared.plus(0.64).sqrt().under(1.0);
    let mut across = [(y * shortened).times(-1.0), x * shortened];

    let lattice = |number: u32| Lattice::new(size, number, &position, repeats, scope);
    let lattices: Vec<Lattice> = (0..gullies.octaves + 2).map(lattice).collect::<Option<_>>()?;
    let (mut mask, mut cut, mut crests) = (steepness, flat(0.0), flat(0.0));
    for octave in 0..gullies.octaves as usize {
        let finer = (1 << octave) as f32;
        let left =
            presence(Scope { scale: scope.scale.map(|scale| scale * (f64::from(finer) / size)), ..scope }, 2);
        let (mut profile, mut opening) = (flat(0.0), flat(0.7));
        if left > 0.0 {
            let meander = lattices[octave + 2].meander(lattices[octave].rates);
            let [cosine, sine, total] = lattices[octave].waves(across, meander, finer);
            // A triangle wave, with straight walls. It flattens where the waves cancel, and there gullies end or fork.
            let (side, sine) = (sine.sign(), sine.times(sine.sign()));
            let scale = (cosine.fma(cosine, total.times(0.7).square()).sqrt() + sine).under(1.22);
            (profile, opening) = ((cosine * scale).times(left), (sine * scale).times(2.0).min(flat(1.0)));
            // The next octave runs down this one's walls, at about 38° to it.
            let turn = mask.times(2.0).min(flat(1.0)).times(side * 0.62);
            let straight = turn.square().times(-0.56).plus(1.0);
            across = [across[0].fma(straight, across[1] * turn), across[1] * straight - across[0] * turn];
        }
        // Where the mask is closed, the octave repeats the last one, and so sharpens it.
        last = (profile - last).fma(mask, last);
        (cut, crests) = (cut + last.times(0.5 / finer), crests + last);
        // It closes on this octave's crests and creases, where the way turns at once. That keeps the heights
        // continuous. Each finer octave comes nearer to the earlier ones'.
        mask = mask.times(1.5).min(steepness * opening.times(left).plus(0.7 * (1.0 - left)));
    }

    // A slope has a limit, so that its bounds can be stated. Only a depth that all but vanishes reaches it.
    let steepest = 64.0 * (1 << gullies.octaves) as f32;
    Some([cut, crests.times(1.5 / gullies.octaves as f32)].map(|result| {
        let Dual(value, slope) = result.within(1.0);
        let [x, y] = both(|i| if slope[i].is_nan() { 0.0 } else { slope[i].clamp(-steepest, steepest) } * (scope.scale[i] / size) as f32);
        Sample { value, slope: [x, y, 0.0, 0.0] }
    }))
}

/// The map's slopes and second differences along x and y, over the depth. Both are smoothed, so that a rough or
/// creased map steers well.
fn ground(gullies: &Gullies, position: &[f64], repeats: [Option<f64>; 2], scope: Scope) -> Option<[Dual; 4]> {
    let size = gullies.size;
    let cells = repeats.map(|repeat| {
        let mut cell = repeat.unwrap_or(0.625 * size);
        while cell > 0.8 * size {
            cell /= 2.0;
        }
        cell
    });
    let axes = [0, 1].map(|axis| multiples(position[axis], cells[axis], 4));
    let within = Scope { scale: [1.0; 4], pace: [1.0; 4], finest: size / 2.0, ..scope };
    let samples = |noise| {
        corners(&axes)
            .iter()
            .map(|corner| Some(evaluate(noise, corner, within)?.value))
            .collect::<Option<Vec<_>>>()
    };
    let (map, depth) = (samples(&gullies.map)?, samples(&gullies.depth)?);

    // Each curve is a derivative of some order.
    let quantity = |samples: &[f32], along: [(Curve, usize); 2]| {
        let value = |along: [(Curve, usize); 2]| {
            let factor: f64 = (0..2).flat_map(|axis| vec![size / cells[axis]; along[axis].1]).product();
            resample(&axes, samples.into(), |axis| along[axis].0) * factor as f32
        };
        let slope =
            |i: usize| {
                value([0, 1].map(|axis| {
                    if axis == i { (along[i].0.derivative(), along[i].1 + 1) } else { along[axis] }
                }))
            };
        Dual(value(along), both(slope))
    };
    let (smooth, slope, bend) = ((SMOOTH, 0), (SMOOTH.derivative(), 1), (BEND, 2));
    let depth = quantity(&depth, [smooth, smooth]);
    let depth = if depth.0.abs() < 1e-30 { flat(1e-30) } else { depth.times(depth.sign()) };
    Some(
        [[slope, smooth], [smooth, slope], [bend, smooth], [smooth, bend]]
            .map(|along| quantity(&map, along).over(depth).within(1e6)),
    )
}

/// One octave's, around a sample.
struct Lattice {
    keys: Keys,
    spots: Vec<Spot>,
    /// Its cells to a `size`.
    rates: [f32; 2],
}

impl Lattice {
    /// A cell is 1.5 wavelengths wide, or as near to that as fits a repeat.
    fn new(
        size: f64,
        number: u32,
        position: &[f64],
        repeats: [Option<f64>; 2],
        scope: Scope,
    ) -> Option<Lattice> {
        let (keys, finer) = (Keys::new(number.into(), 7, scope.salt, scope.octave), f64::from(1 << number));
        let periods =
            repeats.map(|repeat| repeat.map_or(0.0, |length| (length / (1.5 * size)).round().max(1.0)));
        let frequencies =
            both(|axis| (finer / repeats[axis].map_or(1.5 * size, |length| length / periods[axis])) as f32);
        let spot = |axis: usize| {
            Some(
                Spot::new(position[axis], frequencies[axis], (periods[axis] * finer) as u32)?
                    .shifted(keys.shift[axis]),
            )
        };
        Some(Lattice {
            keys,
            spots: vec![spot(0)?, spot(1)?],
            rates: frequencies.map(|it| (f64::from(it) * size) as f32),
        })
    }

    fn random(&self, corner: usize, which: usize) -> i32 {
        mix_step(&self.keys, &self.spots, [corner as i64 % 2, corner as i64 / 2, 0, 0])
            .wrapping_mul(DRAWS[which]) as i32
    }

    /// Value noise, in turns. It keeps the gullies of a lattice with these rates, a quarter of its own, from being sleek.
    fn meander(&self, rates: [f32; 2]) -> Dual {
        let [a, b, c, d] = [0, 1, 2, 3].map(|corner| self.random(corner, 1) as f32 * (0.08 * TO_UNIT));
        let offsets = both(|axis| self.spots[axis].offset);
        let [along_x, along_y] = offsets.map(|offset| (offset * offset).fma(-2.0, 1.5).fma(offset, 0.5));
        let (low, high) = ((b - a).fma(along_x, a), (d - c).fma(along_x, c));
        let rises = [((d - c) - (b - a)).fma(along_y, b - a), high - low];
        let slope =
            |axis: usize| rises[axis] * (offsets[axis] * offsets[axis]).fma(-6.0, 1.5) * (rates[axis] * 4.0);
        Dual((high - low).fma(along_y, low), both(slope))
    }

    /// Each corner holds a wave with a random phase. These are the sums of each one's weight times its cosine, its
    /// sine and 1. There are `finer` wavelengths to a `size`.
    fn waves(&self, across: [Dual; 2], meander: Dual, finer: f32) -> [Dual; 3] {
        let way = |axis: usize, side: usize| self.spots[axis].offset + (0.5 - side as f32);
        let turns = |axis: usize, side: usize| {
            let across = across[axis].times(finer / self.rates[axis]);
            let mut low = across.times(way(axis, 0));
            low.1[axis] = across.1[axis].fma(way(axis, 0), across.0 * self.rates[axis]);
            let low = if axis == 0 { low + meander } else { low };
            if side == 0 { low } else { low - across }
        };
        let mut sums = [flat(0.0); 3];
        for corner in 0..4 {
            let (random, sides) = (self.random(corner, 0), [corner % 2, corner / 2]);
            let [cosine, sine] =
                wave((turns(0, sides[0]) + turns(1, sides[1])).plus(random as f32 / 4_294_967_296.0));
            // Round weights of uneven strength hide the lattice: waves then meet along curves, and not along its lines.
            let luck = (random << 10) as f32 * TO_UNIT;
            let (strength, [x, y]) = ((luck * luck).fma(8.0, 1.0), both(|axis| way(axis, sides[axis])));
            let near = (-y).fma(y, (-x).fma(x, 1.0)).max(0.0);
            let weight = Dual(
                near * strength * near,
                both(|i| near * strength * ([x, y][i] * (-4.0 * self.rates[i]))),
            );
            sums = [weight.fma(cosine, sums[0]), weight.fma(sine, sums[1]), weight + sums[2]];
        }
        sums
    }
}

/// Within a few percent of the cosine and the sine of so many turns.
fn wave(turns: Dual) -> [Dual; 2] {
    let part = turns.0 - (turns.0.round_ties_even() + 0.0);
    let (square, bell) = (part * part, 0.25 - part * part);
    [
        turns.map((bell * bell).fma(square.fma(-57.0, 32.0), -1.0), part * bell * square.fma(342.0, -156.5)),
        turns.map(part * bell * square.fma(-61.0, 25.0), square.fma(square.fma(305.0, -120.75), 6.25)),
    ]
}
