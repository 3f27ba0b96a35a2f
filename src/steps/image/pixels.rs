//! One channel of an image, ready to be sampled.

use std::fmt;
use std::sync::Arc;

use super::georeference::Georeference;
use super::reading::Reading;
use crate::basics::cached::Cached;
use crate::error::Error;
use crate::kernels::operators::known::Range;

#[cfg_attr(not(feature = "recipes"), allow(dead_code))]
pub struct Pixels {
    /// Along each of its 1 to 3 axes, x first.
    pub size: Vec<usize>,
    /// All finite, with x running fastest.
    pub samples: Arc<Vec<f32>>,
    pub range: Range,
    /// The greatest difference between neighbours along each axis.
    pub steps: [f64; 3],
    /// The file that a recipe named, and how it asked for that to be read.
    pub origin: Option<(String, Reading)>,
    pub georeference: Option<Arc<Georeference>>,
    /// What about it is probably not meant, each with its cure.
    pub doubts: Vec<String>,
    /// Once a recipe has asked for it.
    pub hash: Cached<u64>,
}

impl Pixels {
    pub fn new(size: &[usize], samples: Arc<Vec<f32>>) -> Result<Pixels, Error> {
        if let Some(place) = samples.iter().position(|sample| !sample.is_finite()) {
            let along = |axis: usize| place / size[..axis].iter().product::<usize>() % size[axis];
            let pixel: Vec<usize> = (0..size.len()).map(along).collect();
            let got = format!("{} at {pixel:?}", samples[place]);
            let cure = if samples[place].is_nan() {
                "; in a recipe, `voids = \"fill\"` fills such pixels"
            } else {
                ""
            };
            return Err(Error::Setting {
                setting: "a pixel",
                got,
                expected: format!("a finite 32-bit number{cure}"),
                step: None,
            });
        }
        let mut steps = [0.0; 3];
        for (axis, step) in steps.iter_mut().enumerate().take(size.len()) {
            let stride: usize = size[..axis].iter().product();
            let greatest = |part: &[f32]| {
                let differences = part.iter().zip(&part[stride..]).map(|(a, b)| (a - b).abs().to_bits());
                differences.max().unwrap_or(0)
            };
            // Magnitudes are in the order of their bits.
            *step =
                f32::from_bits(samples.chunks(stride * size[axis]).map(greatest).max().unwrap_or(0)).into();
        }
        Ok(Pixels {
            size: size.into(),
            range: Range::hull(samples.iter().copied()),
            samples,
            steps,
            origin: None,
            georeference: None,
            doubts: Vec::new(),
            hash: Cached::new(),
        })
    }

    /// It shares the samples.
    #[cfg(feature = "recipes")]
    pub fn copy(&self) -> Pixels {
        Pixels {
            size: self.size.clone(),
            samples: self.samples.clone(),
            origin: self.origin.clone(),
            georeference: self.georeference.clone(),
            doubts: self.doubts.clone(),
            hash: Cached::new(),
            ..*self
        }
    }

    /// Equal for equal ones. It looks at only a few samples.
    pub fn fingerprint(&self) -> u64 {
        let few =
            self.samples.iter().step_by(self.samples.len().div_ceil(16)).copied().chain(self.range.ends());
        few.fold(0, |so_far: u64, sample| so_far.rotate_left(11) ^ u64::from(sample.to_bits()))
    }
}

impl PartialEq for Pixels {
    fn eq(&self, other: &Pixels) -> bool {
        let [own, others] = [self, other].map(|pixels| bytemuck::cast_slice::<f32, u8>(&pixels.samples));
        self.size == other.size && (std::ptr::eq(own, others) || own == others)
    }
}

impl fmt::Debug for Pixels {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.size.fmt(f)
    }
}
