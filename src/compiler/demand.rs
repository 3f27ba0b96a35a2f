//! How many samples of an inner program one sample of the outermost takes.
//!
//! A cubic interpolation in 3D takes 64 samples for each of its own. One within it with wider cells then needs little
//! more than 64, since those lie in the same few cells. With narrower cells it needs 64 for each, and so on inwards.

use crate::basics::limits::MAX_INNER_SAMPLES;
use crate::describe::extension::InnerLattice;
use crate::error::Error;

#[derive(Clone, Copy)]
pub struct Demand {
    samples: f64,
    /// The side of the box that they lie in.
    width: f64,
    /// Whether a rotation or a warp has taken them off a grid.
    is_scattered: bool,
}

impl Demand {
    pub const ONE: Demand = Demand { samples: 1.0, width: 0.0, is_scattered: false };

    /// The same samples, in units of which there are so many to each of the old.
    pub fn scaled(self, factor: f64) -> Demand {
        Demand { width: self.width * factor, ..self }
    }

    pub fn scattered_if(self, is_scattered: bool) -> Demand {
        Demand { is_scattered: self.is_scattered || is_scattered, ..self }
    }

    /// The points of a lattice that these samples need.
    pub fn on(self, InnerLattice { cells, taps, .. }: InnerLattice) -> Demand {
        let (cells, taps) = (cells.into_iter().filter(|&cell| cell != 0.0), taps as f64);
        let each_its_own = cells.clone().fold(self.samples, |samples, _| samples * taps);
        let all_in_the_box: f64 = cells.clone().map(|cell| self.width / cell + taps).product();
        let narrowest = cells.reduce(f64::min).unwrap_or(0.0);
        Demand {
            samples: each_its_own.min(all_in_the_box),
            width: self.width + (taps - 1.0) * narrowest,
            ..self
        }
    }

    /// So many points for each of these samples, which may lie anywhere.
    #[cfg(any(feature = "path", feature = "stamps", feature = "rivers"))]
    pub fn at_points(self, count: f64) -> Demand {
        Demand { samples: (self.samples * count).max(1.0), width: f64::MAX, is_scattered: true }
    }

    pub fn check(self) -> Result<(), Error> {
        let most = MAX_INNER_SAMPLES[usize::from(self.is_scattered)];
        if self.samples <= most {
            return Ok(());
        }
        Err(Error::setting(
            "the number of inner samples for each sample of these nested interpolations, blurs or stamps",
            self.samples as u64,
            format!(
                "at most {most}; nest fewer of them, make them linear, or give the inner ones the wider cells"
            ),
        ))
    }
}
