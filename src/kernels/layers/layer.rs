//! A layer's settings, and what follows from them.

use super::code::Code;
use super::erosion::Eroder;
use crate::kernels::generators::any::AnyGenerator;
use crate::kernels::generators::generator::Octave;
use crate::kernels::operators::arithmetic::Fold;
use crate::kernels::operators::known::Range;
use crate::kernels::operators::rule::Rule;

#[derive(Debug)]
pub struct Layer {
    pub generator: AnyGenerator,
    pub code: &'static Code,
    pub octaves: Vec<Octave>,
    pub sum: Sum,
    /// 2 to 4, unless they are the caller's.
    pub dimensions: Option<usize>,
}

/// How a layer's octaves are summed.
#[derive(Debug)]
pub enum Sum {
    Plain,
    /// As ridges if the sign is -1, and as billows if it is 1.
    Folded {
        sign: f32,
    },
    /// The octaves have amplitude 1, and these are their shares of the sum.
    Eroded {
        damping: f32,
        shares: Vec<f32>,
        code: &'static Eroder,
    },
}

impl Layer {
    #[inline]
    pub fn dimensions_for(&self, callers: usize) -> usize {
        self.dimensions.unwrap_or(callers)
    }

    /// Its part in `Field::bounds`.
    pub fn bounds(&self, dimensions: usize) -> Range {
        // One dimension is a line through the lattice, and a stagger takes it off the corners' own.
        let is_shifted = self.octaves[0].is_staggered;
        let (low, high) = self.generator.bounds(if is_shifted { dimensions.max(2) } else { dimensions });
        match self.sum {
            Sum::Folded { sign } => Fold { rate: 2.0 * sign, to: -sign }.bounds([Range { low, high }; 3]),
            Sum::Plain | Sum::Eroded { .. } => Range { low, high },
        }
    }

    /// The highest magnitude of a frequency along an axis. If that is 0, no finite coordinate changes
    /// a bit: it gives an offset of +0 or -0, which every generator adds to something before using it.
    #[inline]
    pub fn frequency(&self, axis: usize) -> f32 {
        self.octaves.iter().fold(0.0, |most, octave| octave.axes[axis].frequency.abs().max(most))
    }

    /// A generous bound on the slopes that it computes, and on every factor in them.
    pub fn steepness(&self) -> f64 {
        // No octave has a first or second derivative of 1000 per cell.
        let plain = 1e3 * f64::from((0..4).map(|axis| self.frequency(axis)).fold(1.0, f32::max));
        match self.sum {
            // Up to 64 octaves' slopes, times as many second derivatives, along each of four axes.
            Sum::Eroded { damping, .. } => plain * 1e8 * f64::from(damping.max(1.0)),
            _ => plain,
        }
    }

    /// The greatest magnitude of its slope along an axis. It is pinned, as a part of the bounds of slopes.
    pub fn greatest_slope(&self, dimensions: usize, axis: usize) -> f64 {
        /// More than any generator's second derivatives along one axis and each of the others, taken as one vector.
        const CURVATURE: f64 = 100.0;
        if axis >= dimensions || self.generator.is_stepped() {
            return 0.0;
        }
        let (steepness, mut sum, mut coarser) = (f64::from(self.generator.steepness(dimensions)), 0.0, 0.0);
        for (index, octave) in self.octaves.iter().enumerate() {
            let frequency = f64::from(octave.axes[axis].frequency.abs());
            sum += match &self.sum {
                Sum::Plain => steepness * frequency * f64::from(octave.amplitude),
                Sum::Folded { .. } => 2.0 * steepness * frequency * f64::from(octave.amplitude),
                // `1 / (1 + damping × s²)` changes by less than `√damping` for each unit of `s`.
                Sum::Eroded { damping, shares, .. } => {
                    (steepness * frequency + f64::from(damping.sqrt()) * CURVATURE * coarser)
                        * f64::from(shares[index])
                }
            };
            coarser += frequency;
        }
        sum
    }

    /// The part of it that does not exist in 4D, if there is one.
    pub fn only_3d(&self) -> Option<&'static str> {
        match self.generator {
            AnyGenerator::Classic(_) => Some("classic noise"),
            AnyGenerator::Simplex if self.octaves[0].axes.iter().any(|axis| axis.period != 0) => {
                Some("simplex noise with a period")
            }
            _ => None,
        }
    }

    /// The numbers that tell it from another layer of its generator.
    pub fn settings(&self) -> Vec<u32> {
        let mut words = vec![self.octaves.len() as u32, self.dimensions.unwrap_or(0) as u32];
        words.extend(self.octaves.iter().flat_map(Octave::settings));
        words.extend(self.generator.settings());
        match &self.sum {
            Sum::Plain => {}
            Sum::Folded { sign } => words.push(sign.to_bits()),
            Sum::Eroded { damping, shares, .. } => {
                words.extend(shares.iter().chain([damping]).map(|x| x.to_bits()))
            }
        }
        words
    }
}

impl std::fmt::Display for Layer {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let sum = match self.sum {
            Sum::Plain => "",
            Sum::Folded { sign } if sign < 0.0 => " ridged",
            Sum::Folded { .. } => " billow",
            Sum::Eroded { .. } => " eroded",
        };
        write!(f, "{}×{}{sum}", self.generator.name(), self.octaves.len())
    }
}
