//! What the outer steps of a description hand down to the inner ones, and the octaves that follow from it.

use std::array::from_fn;
use std::sync::Arc;

use super::rotation::Matrix;
use crate::basics::settings::{Distance, Feature};
use crate::describe::generator_settings::{Placement, SeededGenerator};
use crate::describe::noise::{Definition, Fractal, Noise, Step};
use crate::error::Error;
use crate::kernels::generators::any::AnyGenerator;
use crate::kernels::generators::cellular::settings::Settings;
use crate::kernels::generators::generator::Octave;
use crate::kernels::lattice::keys::{derive, draw};
use crate::kernels::lattice::table::ClassicTable;

/// One octave of a fractal.
#[derive(Clone, Copy)]
pub struct OctaveShare {
    pub scope: Scope,
    pub amplitude: f32,
    /// Its frequency over the first octave's.
    pub stretch: f64,
    /// Its place in the fractal, from which some may be left out.
    pub index: usize,
}

#[derive(Clone, Copy)]
struct Repeat {
    length: f64,
    /// A tile's length is in units, so the frequencies within it turn it into cells.
    in_units: bool,
}

#[derive(Clone, Copy)]
pub struct Scope {
    /// The frequencies and lacunarities that the position has yet to be multiplied by.
    scale: [f64; 4],
    /// The lacunarities alone, by which periods grow.
    stretch: f64,
    repeats: [Option<Repeat>; 4],
    /// Changed by reseeding and by each axis of a warp.
    salt: u64,
    /// Numbers the octaves of all the enclosing fractals. The first is 0 however many there are.
    octave: u64,
    /// How fast each coordinate changes with the caller's position, before the scale.
    pace: [f64; 4],
    /// The wavelength at which octaves have faded out, or 0.
    finest: f64,
}

impl Scope {
    pub const ROOT: Scope = Scope {
        scale: [1.0; 4],
        stretch: 1.0,
        repeats: [None; 4],
        salt: 0,
        octave: 0,
        pace: [1.0; 4],
        finest: 0.0,
    };

    /// Its bits.
    pub fn key(&self) -> [u64; 20] {
        let repeats = self.repeats.map(|repeat| {
            repeat.map_or([0; 2], |repeat| [repeat.length.to_bits(), 1 + u64::from(repeat.in_units)])
        });
        let words =
            self.scale.into_iter().chain(self.pace).map(f64::to_bits).chain(repeats.into_iter().flatten());
        let mut words = words.chain([self.stretch.to_bits(), self.finest.to_bits(), self.salt, self.octave]);
        [(); 20].map(|()| words.next().unwrap_or_default())
    }

    /// The scope within a shift or a warp, which has used up the scale.
    pub fn moved(self) -> Scope {
        Scope { scale: [1.0; 4], pace: from_fn(|axis| self.pace[axis] * self.scale[axis]), ..self }
    }

    /// The scope at a position that operands give, which has only the seeds of this one.
    pub fn afresh(self) -> Scope {
        Scope { salt: self.salt, octave: self.octave, ..Scope::ROOT }
    }

    /// The scope of a noise that sees only these axes, of a position of so many dimensions.
    pub fn along(self, axes: &[usize], dimensions: usize) -> Scope {
        let mut scope = Scope { scale: [1.0; 4], repeats: [None; 4], pace: [0.0; 4], ..self };
        for (new, &old) in axes.iter().enumerate() {
            (scope.scale[new], scope.repeats[new]) = (self.scale[old], self.repeats[old]);
            scope.pace[new] = if old < dimensions { self.pace[old] } else { 0.0 };
        }
        scope
    }

    /// The scope within a rotation of a position of so many dimensions. Only an axis that turns onto
    /// another can repeat.
    pub fn turned(self, matrix: &Matrix, dimensions: usize) -> Result<Scope, Error> {
        let (outer, mut repeats) = (self.moved(), [None; 4]);
        for old in (0..4).filter(|&old| self.repeats[old].is_some()) {
            let new = (0..4).find(|&new| (0..4).all(|row| matrix[row][old].abs() == f64::from(row == new)));
            let needs = "axes that a rotation leaves alone, or turns by quarter turns";
            repeats[new.ok_or(Error::misplaced("a period or tile", needs))?] = self.repeats[old];
        }
        let parts = |row: [f64; 4]| (0..dimensions).map(move |old| row[old] * outer.pace[old]);
        Ok(Scope {
            repeats,
            pace: matrix.map(|row| parts(row).fold(0.0, |sum, part| sum + part * part).sqrt()),
            ..outer
        })
    }

    pub fn scaled_only_by(self, scale: f64) -> Scope {
        Scope { scale: [scale; 4], ..self }
    }

    /// Whether the position has yet to be multiplied by anything.
    pub fn is_scaled(self) -> bool {
        self.scale != [1.0; 4]
    }

    pub fn repeats(self) -> bool {
        self.repeats.iter().any(Option::is_some)
    }

    pub fn fades(self) -> bool {
        self.finest != 0.0
    }

    /// How fast the slowest of so many scaled coordinates changes with the caller's position.
    pub fn least_pace(self, dimensions: usize) -> f64 {
        self.moved().pace[..dimensions].iter().fold(f64::INFINITY, |least, pace| pace.abs().min(least))
    }

    /// From 1, where an octave's wavelength is twice the finest or more, smoothly down to 0 where it is the finest.
    pub fn presence(self, dimensions: usize) -> f32 {
        let frequency = self.moved().pace[..dimensions].iter().fold(0.0, |most, pace| pace.abs().max(most));
        let t = (1.0 / (frequency * self.finest) - 1.0).clamp(0.0, 1.0);
        (t * t * (3.0 - 2.0 * t)) as f32
    }

    /// The scope of a warp's displacement along an axis.
    pub fn pushing(self, axis: usize) -> Scope {
        Scope { salt: derive(self.salt, axis as u64 + 1), ..self }
    }

    /// The scope of an octave with this frequency along every axis.
    pub fn finer(self, frequency: f64) -> Scope {
        Scope { scale: self.scale.map(|scale| scale * frequency), ..self }
    }

    /// The scope at the scaled position, with a level of detail of its own, which is in that position's units.
    pub fn smoothed(self, finest: f64) -> Scope {
        Scope { scale: [1.0; 4], pace: [1.0; 4], finest, ..self }
    }

    #[cfg(any(feature = "path", feature = "stamps", feature = "rivers"))]
    pub fn with_all_detail(self) -> Scope {
        Scope { finest: 0.0, ..self }
    }

    #[cfg(any(feature = "path", feature = "stamps", feature = "rivers"))]
    pub fn never_repeating(self) -> Scope {
        Scope { repeats: [None; 4], ..self }
    }

    /// The scaled length of any tile.
    #[cfg(any(feature = "blur", feature = "stamps"))]
    pub fn tile(self, axis: usize) -> Option<f64> {
        self.repeat(axis, 0.0).filter(|&length| length != 0.0)
    }

    /// That of a generator of some kind. The kind keeps different generators with one seed unrelated.
    pub fn seed(self, seed: u64, kind: u64) -> u64 {
        derive(derive(derive(seed, kind), self.salt), self.octave)
    }

    /// The scaled distance after which a pattern with cells of this width must repeat, if it must.
    pub fn repeat(self, axis: usize, cell: f64) -> Option<f64> {
        let repeat = self.repeats[axis].filter(|repeat| repeat.length != 0.0)?;
        Some(repeat.length * self.stretch * if repeat.in_units { 1.0 } else { cell })
    }

    /// Fails unless any tile holds a whole number of cells of this width.
    pub fn check_tile(self, axis: usize, cell: f64, expected: &'static str) -> Result<(), Error> {
        let cells = self.repeat(axis, cell).unwrap_or(0.0) / cell;
        let is_tile = matches!(self.repeats[axis], Some(Repeat { in_units: true, .. }));
        if is_tile && !is_whole(cells) { Err(Error::period(axis, cells, expected)) } else { Ok(()) }
    }

    /// What a coordinate is multiplied by.
    pub fn coordinate_scale(self, axis: usize) -> Result<f64, Error> {
        if let Some(Repeat { in_units: true, .. }) = self.repeats[axis] {
            let needs = "noise that does not read a coordinate along the tiled axis";
            return Err(Error::misplaced("tile", needs));
        }
        Ok(self.finite_scale()?[axis])
    }

    /// Takes in the settings that wrap a noise, and returns the noise under them.
    pub fn enter(mut self, mut noise: &Noise) -> (Scope, &Noise) {
        while let Definition::Step(inner, step) = &*noise.node {
            let repeat = |length: f64, in_units| (length != 0.0).then_some(Repeat { length, in_units });
            match step {
                Step::Frequency(frequency) => {
                    for (axis, frequency) in frequency.map(f64::from).into_iter().enumerate() {
                        self.scale[axis] *= frequency;
                        if let Some(Repeat { length, in_units: true }) = &mut self.repeats[axis] {
                            *length *= frequency.abs();
                        }
                    }
                }
                Step::Period(cells) => {
                    self.repeats = [0, 1, 2, 3].map(|i| self.repeats[i].or(repeat(cells[i].into(), false)))
                }
                Step::Tile(size) => {
                    self.repeats = [0, 1, 2, 3].map(|i| self.repeats[i].or(repeat(size[i], true)))
                }
                Step::Reseed(seed) => self.salt = derive(derive(self.salt, 0), *seed),
                Step::Finest(finest) => self.finest = self.finest.max(*finest),
                Step::KeepDetail => self.finest = 0.0,
                _ => break,
            }
            noise = inner;
        }
        (self, noise)
    }

    pub fn octaves(self, fractal: &Fractal) -> Result<Vec<OctaveShare>, Error> {
        let powers = |base: f32| std::iter::successors(Some(1.0), move |power| Some(power * f64::from(base)));
        let amplitudes = || {
            let gains = powers(fractal.gain).take(fractal.octaves as usize).enumerate();
            gains.map(|(index, gain)| gain * f64::from(fractal.factor(index)))
        };
        let total: f64 = amplitudes().sum();
        if total == 0.0 {
            return Err(Error::setting(
                "gain",
                fractal.gain,
                "large enough to leave an octave some amplitude",
            ));
        }
        if !total.is_finite() {
            return Err(Error::setting(
                "gain",
                fractal.gain,
                "small enough for the last octave's amplitude to be finite",
            ));
        }
        let count = u64::from(fractal.octaves);
        let octaves = (0..count).zip(powers(fractal.lacunarity)).zip(amplitudes()).map(
            |((index, stretch), amplitude)| {
                let (scale, octave) = (self.scale.map(|scale| scale * stretch), self.octave * count + index);
                let scope = Scope { scale, stretch: self.stretch * stretch, octave, ..self };
                OctaveShare { scope, amplitude: (amplitude / total) as f32, stretch, index: index as usize }
            },
        );
        Ok(octaves.filter(|share| fractal.factor(share.index) != 0.0).collect())
    }

    pub fn generator(self, generator: &SeededGenerator) -> Result<AnyGenerator, Error> {
        Ok(match *generator {
            SeededGenerator::Perlin(_) => AnyGenerator::Perlin,
            SeededGenerator::Simplex(_) => AnyGenerator::Simplex,
            SeededGenerator::Smooth(_) => AnyGenerator::Smooth,
            SeededGenerator::Value(_) => AnyGenerator::Value,
            SeededGenerator::White(_) => AnyGenerator::White,
            SeededGenerator::Cellular {
                feature: Feature::Edge,
                distance: Distance::Manhattan | Distance::Chebyshev,
                ..
            } => {
                return Err(Error::misplaced("the feature edge", "the euclidean and squared distances"));
            }
            SeededGenerator::Cellular { feature, distance, jitter, .. } => {
                AnyGenerator::Cellular(Settings { feature, distance, jitter })
            }
            SeededGenerator::Classic(ref table, gradients) if self.salt == 0 => {
                AnyGenerator::Classic(Arc::new(ClassicTable::new(table, gradients)))
            }
            SeededGenerator::Classic(ref table, gradients) => {
                AnyGenerator::Classic(Arc::new(ClassicTable::new(&table.shuffled(self.salt), gradients)))
            }
        })
    }

    pub fn octave(
        self,
        generator: &SeededGenerator,
        placement: Placement,
        amplitude: f32,
    ) -> Result<Octave, Error> {
        let frequency = self.finite_scale()?.map(|scale| scale as f32);
        let period = [self.period(0)?, self.period(1)?, self.period(2)?, self.period(3)?];
        let has_bumps = matches!(generator, SeededGenerator::Simplex(_) | SeededGenerator::Smooth(_));
        if has_bumps && period[1] % 2 == 1 {
            let expected = if let SeededGenerator::Simplex(_) = generator {
                "even for simplex noise"
            } else {
                "even for smooth noise"
            };
            return Err(Error::period(1, period[1].into(), expected));
        }
        let (seed, kind) = match *generator {
            SeededGenerator::Perlin(seed) => (seed, 0),
            SeededGenerator::Simplex(seed) => (seed, 1),
            SeededGenerator::Value(seed) => (seed, 2),
            SeededGenerator::Cellular { seed, .. } => (seed, 3),
            SeededGenerator::Smooth(seed) => (seed, 4),
            SeededGenerator::White(seed) => (seed, 5),
            // Only its stagger needs keys.
            SeededGenerator::Classic(ref table, _) if placement.is_staggered => {
                (table.values().into_iter().fold(0, |seed, entry| derive(seed, entry.into())), 6)
            }
            SeededGenerator::Classic(..) => (0, 6),
        };
        let (key, mut axes) = draw(self.seed(seed, kind), frequency, period);
        if !has_bumps && !placement.is_staggered {
            axes.iter_mut().for_each(|axis| axis.shift = 0.0);
        }
        Ok(Octave { axes, key, amplitude, is_staggered: placement.is_staggered && !has_bumps })
    }

    pub fn finite_scale(self) -> Result<[f64; 4], Error> {
        self.scale
            .into_iter()
            .find(|&scale| !(scale as f32).is_finite())
            .map_or(Ok(self.scale), |got| Err(Error::frequency(got)))
    }

    fn period(self, axis: usize) -> Result<u32, Error> {
        let Some(repeat) = self.repeats[axis] else { return Ok(0) };
        let cells = repeat.length * self.stretch;
        match cells.round() {
            rounded if rounded > u32::MAX.into() => {
                Err(Error::period(axis, cells, "below 2^32; use fewer octaves"))
            }
            rounded if is_whole(cells) => Ok(rounded as u32),
            _ if repeat.in_units => Err(Error::period(
                axis,
                cells,
                "a whole number; change the frequency, the lacunarity or the tile's size",
            )),
            _ => Err(Error::period(axis, cells, "a whole number; change the period or the lacunarity")),
        }
    }
}

/// Frequencies and lacunarities are rounded to `f32`, so 1000 × 0.01 has to count as whole.
fn is_whole(cells: f64) -> bool {
    (cells - cells.round()).abs() <= (cells * 1e-6).min(0.01)
}
