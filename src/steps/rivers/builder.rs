//! The public settings of rivers.

use crate::error::{Error, require};

/// In sizes. A search must fit the window of `lattice::Marks`.
const MOST_REACH: f64 = 250.0;

/// The settings of [`Noise::rivers`](crate::Noise::rivers). It needs the Cargo feature `rivers`.
///
/// As in a `Noise`, a mistake is kept for `build` to report.
///
/// ```
/// use lanenoise::{Noise, Rivers};
///
/// let base = Noise::perlin(3).frequency(1.0 / 2000.0).fbm(6) * 300.0;
/// assert!(base.rivers(Rivers::new(24.0, 20.0).sea(-40.0)).build().is_ok());
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rivers {
    pub(crate) size: f64,
    pub(crate) depth: f64,
    pub(crate) sea: f64,
    pub(crate) width: Option<f64>,
    pub(crate) reach: Option<f64>,
}

impl Rivers {
    /// `size` is the scale of the smallest streams: the map is looked at about once in each square of that side. `depth` is
    /// about how far a river may cut into it. Both are from 1e-9 to 1e15.
    ///
    /// Start with a size of 1/100 of the map's longest wavelength, and a depth of a tenth of its relief.
    ///
    /// ```
    /// use lanenoise::{Noise, Rivers};
    ///
    /// assert!(Noise::perlin(1).rivers(Rivers::new(0.01, 0.1)).build().is_ok());
    /// ```
    pub fn new(size: f64, depth: f64) -> Rivers {
        Rivers { size, depth, sea: 0.0, width: None, reach: None }
    }

    /// The level of the sea, within ±1e15. The default is 0. For a map without a sea, give a level far below it.
    ///
    /// ```
    /// use lanenoise::{Noise, Rivers};
    ///
    /// let drowned = Noise::constant(-5.0).rivers(Rivers::new(24.0, 20.0).sea(3.0));
    /// assert_eq!(drowned.water().build()?.at([0.0, 0.0]), 3.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn sea(self, level: f64) -> Rivers {
        Rivers { sea: level + 0.0, ..self }
    }

    /// The width of the widest river, from 1/100 of the size to the size. The default is 2/3 of the size.
    ///
    /// ```
    /// use lanenoise::{Noise, Rivers};
    ///
    /// assert!(Noise::perlin(1).rivers(Rivers::new(24.0, 20.0).width(30.0)).build().is_err());
    /// ```
    pub fn width(self, widest: f64) -> Rivers {
        Rivers { width: Some(widest), ..self }
    }

    /// How far from the bottom of a basin the water looks for a way out, from 4 to 250 sizes. The default is 96 sizes. A
    /// wider basin holds a closed lake. With a longer reach, the first sample in a new place takes longer.
    ///
    /// ```
    /// use lanenoise::{Noise, Rivers};
    ///
    /// assert!(Noise::perlin(1).rivers(Rivers::new(24.0, 20.0).reach(5000.0)).build().is_ok());
    /// ```
    pub fn reach(self, distance: f64) -> Rivers {
        Rivers { reach: Some(distance), ..self }
    }

    /// In sizes.
    pub(super) fn half_width(&self) -> f64 {
        self.width.map_or(1.0 / 3.0, |width| width / self.size / 2.0)
    }

    /// In sizes.
    pub(super) fn whole_reach(&self) -> f64 {
        self.reach.map_or(96.0, |reach| (reach / self.size).round())
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        let Rivers { size, depth, sea, width, reach } = *self;
        require((1e-9..=1e15).contains(&size), "the rivers' size", size, "from 1e-9 to 1e15")?;
        require((1e-9..=1e15).contains(&depth), "the rivers' depth", depth, "from 1e-9 to 1e15")?;
        require(sea.abs() <= 1e15, "the sea's level", sea, "within ±1e15")?;
        let (width, reach) = (width.unwrap_or(size), reach.unwrap_or(size));
        require(
            (size / 100.0..=size).contains(&width),
            "the rivers' width",
            width,
            "from 1/100 of their size to their size",
        )?;
        require(
            (4.0..=MOST_REACH).contains(&self.whole_reach()),
            "the rivers' reach",
            reach,
            "from 4 to 250 times their size",
        )
    }
}
