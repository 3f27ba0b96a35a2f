//! Descriptions, each with some positions and the bits that a shader must give there.

use lanenoise::{Error, Language, Noise, Precision, Shader};
use scalar_reference::latest::Noise as Spec;

use crate::support::{Random, catalogue, graphs, language, maps, noise, terrain};
use crate::wgsl::{Program, TINY, Value};
use crate::with_dimensions;

pub struct Case {
    pub name: String,
    pub noise: Noise,
    pub dimensions: usize,
    /// Whether the positions are `f64`, as the golden vectors' are. Those go to the functions behind the ones that users call.
    pub is_wide: bool,
    pub samples: Vec<Sample>,
}

#[derive(Clone)]
pub struct Sample {
    /// The high and the low word of each coordinate, or else the wholes and then the parts.
    pub position: Vec<u32>,
    /// The value and the gradient.
    pub answers: Vec<u32>,
}

impl Case {
    /// With the CPU's answers.
    pub fn new(name: &str, noise: Noise, positions: &[Vec<(i32, f32)>]) -> Option<Case> {
        let (field, dimensions) = (noise.build().ok()?, positions[0].len());
        field.bounds(dimensions).ok()?;
        let sample = |position: &Vec<(i32, f32)>| Sample {
            position: position
                .iter()
                .map(|it| it.0 as u32)
                .chain(position.iter().map(|it| it.1.to_bits()))
                .collect(),
            answers: with_dimensions!(dimensions, D => {
                let at = std::array::from_fn(|axis| f64::from(position[axis].0) + f64::from(position[axis].1));
                let (value, gradient) = field.at_with_gradient::<D>(at);
                [value].into_iter().chain(gradient).map(f32::to_bits).collect()
            }),
        };
        Some(Case {
            name: name.into(),
            noise,
            dimensions,
            is_wide: false,
            samples: positions.iter().map(sample).collect(),
        })
    }

    /// There is none for a noise with an image, or one whose positions can overflow.
    pub fn source(&self, language: Language, precision: Precision) -> Option<String> {
        match Shader::new(language).precision(precision).dimensions(self.dimensions).write(&self.noise) {
            Err(Error::Setting { setting, got, .. })
                if got.contains("`image`") || setting.contains("overflow") =>
            {
                None
            }
            source => Some(source.unwrap_or_else(|error| panic!("{}: {error}", self.name))),
        }
    }

    /// The functions that give the value, and the value with the gradient.
    pub fn functions<'s>(&self, program: &Program<'s>) -> [&'s str; 2] {
        if self.is_wide {
            ["at_f64", "slopes_at_f64"].map(|name| program.named(name)[0])
        } else {
            [0, 1].map(|it| program.named("at")[it])
        }
    }

    /// The value and the gradient, if the function that gives only the value agrees.
    pub fn run(&self, program: &Program, sample: &Sample) -> Vec<u32> {
        let argument = |(place, &bits): (usize, &u32)| match self.is_wide || place < self.dimensions {
            true => Value::Word(bits),
            false => Value::Float(f32::from_bits(bits)),
        };
        let arguments: Vec<Value> = sample.position.iter().enumerate().map(argument).collect();
        program.met_tiny.set(false);
        let [alone, all] = self.functions(program).map(|name| program.call(name, arguments.clone()).bits());
        assert!(
            alone[0] == all[0]
                || f32::from_bits(alone[0]) == f32::from_bits(all[0]) && program.met_tiny.get(),
            "{}",
            self.name
        );
        all
    }

    /// The samples that have the CPU's bits. It fails unless each of the others is one of the stated exceptions.
    pub fn exact_samples(&self, source: &str) -> Vec<Sample> {
        let program = Program::read(source);
        let is_exact = |sample: &&Sample| {
            let found = self.run(&program, sample);
            let floats = || sample.answers.iter().map(|&bits| f32::from_bits(bits));
            let is_tiny = program.met_tiny.get() || floats().any(|it| it != 0.0 && it.abs() < TINY);
            assert!(
                found == sample.answers || is_tiny,
                "{} at {:08x?}: {found:08x?}, not {:08x?}\n{:?}",
                self.name,
                sample.position,
                sample.answers,
                self.noise
            );
            found == sample.answers
        };
        self.samples.iter().filter(is_exact).cloned().collect()
    }
}

/// Near the origin, on whole numbers and halves, and far out.
pub fn positions(random: &mut Random, dimensions: usize, count: usize) -> Vec<Vec<(i32, f32)>> {
    let position = |_| {
        let (kind, bits) = (random.below(8), random.pick(&[31, 31, 24, 24, 20, 12, 2, 0]));
        let coordinate = |_| {
            let (whole, part) = (random.word() as i32 >> bits, random.between(-1.0, 1.0) as f32);
            (whole, [0.0, 0.5, part * 1e-5, part * 3e4, part * 40.0, part, part, part][kind])
        };
        (0..dimensions).map(coordinate).collect()
    };
    (0..count).map(position).collect()
}

/// Each description of the golden vectors, in each number of dimensions, with the answers in those files.
pub fn golden() -> Vec<Case> {
    let seed = 1 << 63 | 42;
    let files = [
        ("vectors", [catalogue::generators(1337), catalogue::compositions(seed)].concat()),
        ("language", [language::generators(1337), language::compositions(seed)].concat()),
        ("terrain", terrain::compositions(seed)),
        ("maps", maps::compositions()),
    ];
    let mut cases = Vec::new();
    for (file, specs) in files {
        let text = std::fs::read_to_string(format!("{}/tests/golden/{file}.txt", env!("CARGO_MANIFEST_DIR")))
            .unwrap();
        for line in text.lines().filter(|line| !line.starts_with('#')) {
            let [name, position, answers] = line.split(" | ").collect::<Vec<_>>()[..] else {
                panic!("{line}")
            };
            if let Some(dimensions) = position.strip_prefix("bounds ") {
                let noise = noise(&specs.iter().find(|spec| spec.0 == name).unwrap().1);
                let (name, dimensions) = (format!("{file}: {name}"), dimensions.parse().unwrap());
                cases.push(Case { name, noise, dimensions, is_wide: true, samples: Vec::new() });
                continue;
            }
            let position = position.split(' ').map(|x| x.parse::<f64>().unwrap().to_bits());
            cases.last_mut().unwrap().samples.push(Sample {
                position: position.flat_map(|bits| [(bits >> 32) as u32, bits as u32]).collect(),
                answers: answers.split(' ').map(|hex| u32::from_str_radix(hex, 16).unwrap()).collect(),
            });
        }
    }
    cases
}

/// Descriptions from the whole vocabulary, and worlds of shared layers and masks, each with so many samples.
pub fn random(count: usize, samples: usize) -> Vec<Case> {
    let case = |seed: u64| {
        let random = &mut Random::new(seed);
        let spec: Spec = match seed % 8 {
            0 => graphs::world(random),
            1 => (1..=2).fold(catalogue::random(random, 1), |a, _| {
                terrain::step(random, Box::new(a), &mut |it| catalogue::random(it, 0))
            }),
            _ => catalogue::random(random, 1 + seed as u32 % 3),
        };
        let dimensions = random.pick(&[1, 2, 2, 2, 3, 3, 4]);
        Case::new(&format!("random {seed}"), noise(&spec), &positions(random, dimensions, samples))
    };
    (0..).filter_map(case).take(count).collect()
}

/// The built-in recipes that have no rivers.
pub fn built_in(positions: impl Fn(usize) -> Vec<Vec<(i32, f32)>>) -> Vec<Case> {
    let case = |&(name, text): &(&str, &str)| {
        let dimensions = if ["caves", "planet"].contains(&name) { 3 } else { 2 };
        Case::new(name, Noise::from_recipe(text).unwrap(), &positions(dimensions))
    };
    lanenoise::BUILT_IN.iter().filter(|recipe| recipe.0 != "valleys").filter_map(case).collect()
}
