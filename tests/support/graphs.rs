//! Random descriptions built as worlds are: layers that are used many times, under masks.

use scalar_reference::Fractal;
use scalar_reference::latest::Noise as Spec;

use super::catalogue::{FBM, generators, kinds};
use super::{Random, language};

/// 0 where `input` is below `from`, and 1 where it is above `to`.
pub fn mask(input: &Spec, from: f32, to: f32) -> Spec {
    Spec::Curve(Box::new(input.clone()), vec![[from, 0.0], [to, 1.0]])
}

/// The layers of one world. Each but the first few is made of earlier ones.
pub fn layers(random: &mut Random, count: usize) -> Vec<Spec> {
    let mut layers: Vec<Spec> = (0..3).map(|_| source(random)).collect();
    while layers.len() < count {
        let layer = derived(random, &layers);
        // The reference walks every path.
        if cost(&layer) <= 150 {
            layers.push(layer);
        }
    }
    layers
}

pub fn world(random: &mut Random) -> Spec {
    let count = 5 + random.below(12);
    layers(random, count).pop().unwrap()
}

fn source(random: &mut Random) -> Spec {
    if random.below(6) == 0 {
        let (axis, level) = (random.below(3), random.pick(&[0.0, 0.0, 9.0, -30.0]));
        return Spec::Remap(Box::new(Spec::Coordinate(axis)), [level, level + 16.0], [0.0, 1.0]);
    }
    // Few seeds, so that equal layers come up.
    let seed = random.below(3) as u64;
    let choices = if random.below(5) == 0 {
        [generators(seed), language::generators(seed)].concat()
    } else {
        kinds(seed)
    };
    let ((name, generator), frequency) = (random.pick(&choices), random.pick(&[0.001, 0.004, 0.02, 0.125]));
    let flat_along = random.below(6);
    let frequencies =
        std::array::from_fn(|axis| if axis == flat_along { random.pick(&[0.0, -0.0]) } else { frequency });
    let can_erode = ["perlin", "simplex", "smooth", "value"].contains(&&name[..]);
    let fractal = Fractal {
        octaves: 1 + random.below(4) as u32,
        lacunarity: random.pick(&[2.0, 2.0, 1.93]),
        fold: random.pick(&[0, 0, -1, 1]),
        ..FBM
    };
    let fractal = match can_erode && random.below(5) == 0 {
        true => Fractal { fold: 0, damping: Some(1.0), ..fractal },
        false => fractal,
    };
    Spec::Fractal(Box::new(Spec::Frequency(Box::new(generator), frequencies)), fractal)
}

fn derived(random: &mut Random, layers: &[Spec]) -> Spec {
    let operand = |random: &mut Random| {
        Box::new(match random.below(10) {
            0 => Spec::Constant(random.pick(&[0.0, -0.0, 1.0, -0.3, 3e38])),
            1 => source(random),
            _ => random.pick(layers),
        })
    };
    let masking = |random: &mut Random| {
        let (input, edge) = (operand(random), random.pick(&[-0.4, -0.05, 0.0, 0.3]));
        Box::new(match random.below(5) {
            0 => Spec::Clamp(input, random.pick(&[0.0, -0.0]), 1.0),
            1 => Spec::Max(input, Box::new(Spec::Constant(random.pick(&[0.0, -0.0])))),
            2 => Spec::Remap(input, [edge, edge + 0.05], [0.0, 1.0]),
            _ => mask(&input, edge, edge + 0.05),
        })
    };
    let last = Box::new(layers[layers.len() - 1].clone());
    let [a, b] = if random.below(2) == 0 { [last, operand(random)] } else { [operand(random), last] };
    match random.below(33) {
        24.. => language::step(random, a, &mut |random| *operand(random)),
        0..=3 => Spec::Blend(a, b, masking(random)),
        4 => Spec::Blend(operand(random), a, b),
        5 | 6 => Spec::Multiply(a, masking(random)),
        7 => Spec::Add(a, Box::new(Spec::Multiply(masking(random), b))),
        8 => Spec::Subtract(a, Box::new(Spec::Multiply(b, masking(random)))),
        9 => Spec::Multiply(a, b),
        10 | 11 => Spec::Min(a, b),
        12 | 13 => Spec::Max(a, b),
        14 => Spec::Clamp(Box::new(Spec::Add(a, b)), random.pick(&[-1.0, -0.0, 0.0]), 0.25),
        15 => Spec::Curve(Box::new(Spec::Add(a, b)), vec![[-0.5, -0.0], [0.0, 0.0], [0.2, 0.0], [0.6, 2.0]]),
        16 => Spec::Remap(a, [0.0, 1.0], random.pick(&[[-0.0, -0.0], [2.0, 2.0], [2.0, 3.0], [0.0, 3e38]])),
        17 | 18 => Spec::Warp(a, b, random.pick(&[20.0, 20.0, -300.0, 0.0, 3e38])),
        19 => Spec::Shift(a, [(); 4].map(|()| random.pick(&[0.0, -0.0, 40.0, 40.0, 1e12, 1.7e308]))),
        20 => Spec::Frequency(a, [(); 4].map(|()| random.pick(&[1.0, 1.0, 2.0, -1.0, 0.0, 1e6]))),
        21 => Spec::Terrace(a, 0.25, random.pick(&[0.0, 0.3])),
        22 => Spec::Fractal(a, Fractal { octaves: 2, fold: random.pick(&[0, -1]), ..FBM }),
        _ => Spec::Subtract(Box::new(Spec::Abs(a.clone())), Box::new(Spec::Reseed(a, 1))),
    }
}

/// Roughly how many octaves and operators one sample takes, with nothing shared.
fn cost(spec: &Spec) -> usize {
    use Spec::*;
    match spec {
        Generator(_) | Constant(_) | Coordinate(_) => 1,
        Frequency(a, _) | Period(a, _) | Tile(a, _) | Reseed(a, _) | Shift(a, _) => cost(a),
        Abs(a) | Clamp(a, ..) | Remap(a, ..) | Curve(a, _) | Terrace(a, ..) => 1 + cost(a),
        Add(a, b) | Subtract(a, b) | Multiply(a, b) | Min(a, b) | Max(a, b) => 1 + cost(a) + cost(b),
        Blend(a, b, by) => 1 + cost(a) + cost(b) + cost(by),
        Fractal(a, fractal) => fractal.octaves as usize * cost(a),
        Warp(a, by, _) => cost(a) + 3 * cost(by),
        Axes(a, _) | Rotate(a, ..) | Finest(a, _) | KeepDetail(a) => cost(a),
        Amplitudes(a, _) => cost(a),
        Altitude(_) => 1,
        Derivative(a, _) => 7 * cost(a),
        Slope(a) => 21 * cost(a),
        Spline(by, points) => cost(by) + points.iter().map(|point| 2 + cost(&point.1)).sum::<usize>(),
        Nearest(maps, points, _) => {
            9 + maps.iter().chain(points.iter().map(|point| &point.1)).map(cost).sum::<usize>()
        }
        Lookup(_, a) => 5 + cost(a),
        Apply(_, operands) => 1 + operands.iter().map(cost).sum::<usize>(),
        Position(a, operands) | WarpAxes(a, operands, _) => {
            cost(a) + operands.iter().map(cost).sum::<usize>()
        }
        Image(_) | OutsideAxes(..) => 8,
        Interpolate(a, ..) => 8 * cost(a),
        Gullies(it) | Crests(it) => 17 * (cost(&it.map) + cost(&it.depth)) + 10,
        Weighted(a, fractal, _, gain) => fractal.octaves as usize * cost(a) + gain.as_deref().map_or(0, cost),
        other => panic!("{other:?} has no cost"),
    }
}

/// Hundreds of layers, as a game's world has: kinds of land under choices within choices, over a few climate maps.
/// With `is_solid`, the maps are flat along y and the choices are of rock.
pub fn nested_world(random: &mut Random, is_solid: bool) -> Spec {
    let noise = |random: &mut Random, seed: u64, frequency: [f32; 4]| {
        let generator = random.pick(&kinds(seed)[..2]).1;
        let fractal = Fractal { octaves: 1 + random.below(2) as u32, fold: random.pick(&[0, 0, -1]), ..FBM };
        Spec::Fractal(Box::new(Spec::Frequency(Box::new(generator), frequency)), fractal)
    };
    let flat = if is_solid { [0.004, 0.0, 0.004, 0.0] } else { [0.004; 4] };
    let mut climates: Vec<Spec> = (0..4).map(|seed| noise(random, seed, flat)).collect();
    climates[0] = Spec::Warp(Box::new(climates[0].clone()), Box::new(noise(random, 5, flat)), 30.0);
    if is_solid {
        let height = Spec::Remap(Box::new(Spec::Coordinate(1)), [-40.0, 140.0], [-0.5, 0.5]);
        climates[1] = Spec::Subtract(Box::new(climates[1].clone()), Box::new(height));
    }
    let mut lands: Vec<Spec> = (10..30).map(|seed| noise(random, seed, [0.03; 4])).collect();
    lands.extend([0.0, -0.0, 2.5].map(Spec::Constant));
    lands.push(Spec::Clamp(Box::new(lands[0].clone()), -0.0, 1.0));
    lands.push(Spec::Warp(Box::new(lands[1].clone()), Box::new(climates[2].clone()), 9.0));
    lands.push(climates[3].clone());
    choice(random, &climates, &lands, 3)
}

/// A chain of choices along one climate map, each between the chain so far and one more part.
fn choice(random: &mut Random, climates: &[Spec], lands: &[Spec], depth: usize) -> Spec {
    if depth == 0 {
        return random.pick(lands);
    }
    let climate = random.pick(climates);
    let mut chain = choice(random, climates, lands, depth - 1);
    for edge in [-0.35, -0.1, 0.1, 0.3] {
        let (so_far, part) = (Box::new(chain), Box::new(choice(random, climates, lands, depth - 1)));
        let mask = Box::new(match random.below(5) {
            0 => Spec::Remap(Box::new(climate.clone()), [edge, edge + 0.1], [0.0, 1.0]),
            _ => mask(&climate, edge, edge + random.pick(&[0.02, 0.1])),
        });
        chain = match random.below(12) {
            0 => Spec::Add(so_far, Box::new(Spec::Multiply(part, Box::new(Spec::Clamp(mask, 0.0, 1.0))))),
            1 => Spec::Max(
                so_far,
                Box::new(Spec::Add(part, Box::new(Spec::Remap(mask, [0.0, 1.0], [-9.0, 0.0])))),
            ),
            _ => Spec::Blend(so_far, part, mask),
        };
    }
    chain
}
