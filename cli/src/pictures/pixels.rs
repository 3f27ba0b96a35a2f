//! From values and slopes to pixels.

use std::ops::Range;

use clap::ValueEnum;

use super::relief;

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Green {
    /// Unity, Godot and OpenGL
    Up,
    /// Unreal and DirectX
    Down,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Map {
    /// The field's value
    Height,
    /// The surface's normal, from the analytic gradient
    Normal,
    /// A shaded picture for people, in the recipe's colours or else with water below 0
    Relief,
    /// The recipe's colours, with no shading
    #[value(alias = "color")]
    Colour,
    /// The shares of the --layers, as 8 bits that sum to 255
    Weights,
}

impl Map {
    pub fn has_slopes(self) -> bool {
        matches!(self, Map::Normal | Map::Relief)
    }

    /// Those of a PNG or a raw file, unless others are asked for.
    pub fn usual_bits(self) -> usize {
        if matches!(self, Map::Height | Map::Normal) { 16 } else { 8 }
    }
}

/// How one channel is stored.
#[derive(Clone, Copy, PartialEq)]
pub enum Sample {
    Byte,
    /// 16 bits, low byte first.
    Little,
    /// 16 bits, high byte first.
    Big,
    /// `f32`, low byte first.
    Float,
}

impl Sample {
    pub fn bytes(self) -> usize {
        match self {
            Sample::Byte => 1,
            Sample::Little | Sample::Big => 2,
            Sample::Float => 4,
        }
    }

    pub fn highest_level(self) -> f64 {
        if self == Sample::Byte { 255.0 } else { 65535.0 }
    }
}

#[derive(Clone)]
pub struct Pixels {
    pub map: Map,
    /// Those of the picture's fields that the file shows.
    pub outputs: Range<usize>,
    pub sample: Sample,
    /// Where heights are scaled: those at 0 and at full scale.
    pub range: Option<(f32, f32)>,
    pub height_scale: f32,
    pub green: Green,
}

/// How some values lie in a range.
#[derive(Clone, Copy)]
pub struct Levels {
    pub least: f32,
    pub most: f32,
    /// How many are outside it.
    pub clipped: u64,
}

/// Those of no values.
impl Default for Levels {
    fn default() -> Levels {
        Levels { least: f32::INFINITY, most: f32::NEG_INFINITY, clipped: 0 }
    }
}

impl std::ops::Add for Levels {
    type Output = Levels;

    fn add(self, other: Levels) -> Levels {
        Levels {
            least: self.least.min(other.least),
            most: self.most.max(other.most),
            clipped: self.clipped + other.clipped,
        }
    }
}

impl Levels {
    pub fn of(values: &[f32], (low, high): (f32, f32)) -> Levels {
        // Sixteen at a time, since the compiler does not vectorise a plain search for the least float.
        let (mut least, mut most) = ([f32::INFINITY; 16], [f32::NEG_INFINITY; 16]);
        let mut take = |chunk: &[f32]| {
            for ((least, most), &value) in least.iter_mut().zip(&mut most).zip(chunk) {
                *least = if value < *least { value } else { *least };
                *most = if value > *most { value } else { *most };
            }
        };
        let (chunks, rest) = values.as_chunks::<16>();
        chunks.iter().for_each(|chunk| take(chunk));
        take(rest);
        let least = least.into_iter().fold(f32::INFINITY, f32::min);
        let most = most.into_iter().fold(f32::NEG_INFINITY, f32::max);
        // A row's count fits 32 bits, and the narrower sum is twice as fast.
        let count = || values.iter().map(|&value| u32::from((value < low) | (value > high))).sum::<u32>();
        Levels { least, most, clipped: if least < low || most > high { count().into() } else { 0 } }
    }

    pub fn span(self) -> f64 {
        f64::from(self.most) - f64::from(self.least)
    }
}

/// One row of what a file shows.
pub struct Row<'a> {
    /// One list for each channel, or only the heights.
    pub values: Vec<&'a [f32]>,
    /// The heights' slopes, if they are needed.
    pub slopes: [&'a [f32]; 2],
    /// For a relief, the recipe's red, green and blue, if it has colours.
    pub colours: Option<[&'a [f32]; 3]>,
    /// For a relief of a map with rivers, how deep their water stands.
    pub water: Option<&'a [f32]>,
    /// The signs of the change in x along the row, and in y down the image.
    pub way: [f32; 2],
}

impl Pixels {
    pub fn channels(&self) -> usize {
        match (self.map, self.outputs.len()) {
            (Map::Height | Map::Weights, 1) => 1,
            (_, outputs) => outputs.max(3),
        }
    }

    pub fn bytes(&self) -> usize {
        self.channels() * self.sample.bytes()
    }

    /// Encodes one row, and returns how its values lie, if there is a range or a scale of heights.
    pub fn encode(
        &self,
        Row { values, slopes: [dx, dy], colours, water, way }: Row,
        bytes: &mut [u8],
    ) -> Levels {
        let range = self.range.unwrap_or((-1.0, 1.0));
        let normals = dx.iter().zip(dy).map(|(&dx, &dy)| self.normal(dx * way[0], dy * way[1]));
        match (self.map, colours) {
            (Map::Height, _) => self.store(values[0], range, bytes),
            (Map::Normal, _) => {
                let green = if self.green == Green::Up { 1.0 } else { -1.0 };
                for ([x, y, z], bytes) in normals.zip(bytes.chunks_mut(self.bytes())) {
                    self.store(&[x, y * green, z], range, bytes);
                }
            }
            (Map::Relief, None) => {
                for ((normal, &value), bytes) in normals.zip(values[0]).zip(bytes.as_chunks_mut().0) {
                    *bytes = relief::by_height(value, normal, range);
                }
            }
            (Map::Relief, Some(colours)) => {
                for (column, (normal, bytes)) in normals.zip(bytes.as_chunks_mut().0).enumerate() {
                    *bytes = relief::coloured(colours.map(|channel| 255.0 * channel[column]), normal);
                }
            }
            (Map::Colour, _) => self.store_channels(&values, (0.0, 1.0), bytes),
            (Map::Weights, _) => self.store_channels(&values, (0.0, 255.0), bytes),
        }
        for (&cover, bytes) in water.into_iter().flatten().zip(bytes.as_chunks_mut().0) {
            *bytes = relief::under_water(*bytes, cover);
        }
        let range = self.range.or(self.map.has_slopes().then_some((f32::MIN, f32::MAX)));
        range.map_or_else(Levels::default, |range| Levels::of(values[0], range))
    }

    /// The unit normal, with x to the right, y up the image and z out of it.
    fn normal(&self, rightwards: f32, downwards: f32) -> [f32; 3] {
        let [x, y] = [-rightwards, downwards].map(|slope| f64::from(slope) * f64::from(self.height_scale));
        let length = (x * x + y * y + 1.0).sqrt();
        if length.is_finite() { [x, y, 1.0].map(|part| (part / length) as f32) } else { [0.0, 0.0, 1.0] }
    }

    /// A channel for which there are no values is 0.
    fn store_channels(&self, channels: &[&[f32]], range: (f32, f32), bytes: &mut [u8]) {
        if let [only] = channels {
            return self.store(only, range, bytes);
        }
        let mut mixed = vec![0.0; channels[0].len() * self.channels()];
        for (place, values) in channels.iter().enumerate() {
            mixed[place..]
                .iter_mut()
                .step_by(self.channels())
                .zip(*values)
                .for_each(|(to, &value)| *to = value);
        }
        self.store(&mixed, range, bytes);
    }

    #[inline(always)]
    fn store(&self, values: &[f32], (low, high): (f32, f32), bytes: &mut [u8]) {
        let scale = self.sample.highest_level() / (f64::from(high) - f64::from(low));
        // Adding 2^52 rounds to the nearest whole number, ties to even, and vectorises where `round` does not.
        let level = |value: f32| {
            let value = if value > low { value } else { low };
            ((f64::from(if value < high { value } else { high }) - f64::from(low)) * scale
                + (1u64 << 52) as f64)
                .to_bits() as u16
        };
        match self.sample {
            Sample::Float => bytes
                .as_chunks_mut()
                .0
                .iter_mut()
                .zip(values)
                .for_each(|(to, value)| *to = value.to_le_bytes()),
            Sample::Little => bytes
                .as_chunks_mut()
                .0
                .iter_mut()
                .zip(values)
                .for_each(|(to, &value)| *to = level(value).to_le_bytes()),
            Sample::Big => bytes
                .as_chunks_mut()
                .0
                .iter_mut()
                .zip(values)
                .for_each(|(to, &value)| *to = level(value).to_be_bytes()),
            Sample::Byte => bytes.iter_mut().zip(values).for_each(|(to, &value)| *to = level(value) as u8),
        }
    }
}
