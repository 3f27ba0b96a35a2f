//! The public way to place stamps.

use std::sync::Arc;

use super::listed::{Listed, Row};
use super::scattered::Scattering;
use super::stamp::Cutter;
use super::step::{Placing, StampStep};
use crate::basics::limits::MAX_LISTED;
use crate::basics::settings::Combine;
use crate::describe::noise::{Noise, Step};
use crate::error::{Error, require};
use crate::steps::placed::{LARGEST, check_count};
use crate::steps::scatter::cells::check_spacing;

const SIZES: std::ops::RangeInclusive<f64> = 1e-6..=1e6;
/// In spacings, the radius of the largest scattered stamp. About 460 such stamps overlap.
const WIDEST: f64 = 16.0;

/// Copies of a shape, for [`Noise::stamps`]. It needs the Cargo feature `stamps`.
///
/// Give them their places with one of [`at`](Stamps::at), [`at_3d`](Stamps::at_3d) and [`scattered`](Stamps::scattered).
/// As in a [`Noise`], a mistake is kept for `build` to report.
///
/// ```
/// use lanenoise::{Combine, Noise, Stamps};
///
/// let cone = 200.0 - Noise::length([Noise::coordinate(0), Noise::coordinate(1)]);
/// let peaks = Stamps::new(cone, 200.0).at([[900.0, 400.0], [1000.0, 400.0]]).combine(Combine::Max);
/// assert_eq!(Noise::stamps(peaks).build()?.at([930.0, 400.0]), 170.0);
/// # Ok::<(), lanenoise::Error>(())
/// ```
#[derive(Clone)]
#[must_use = "each method returns new settings"]
pub struct Stamps {
    shape: Noise,
    cutter: Cutter,
    combine: Combine,
    /// With their dimensions.
    rows: Option<(Vec<Row>, usize)>,
    spacing_and_seed: Option<(f64, u64)>,
    density: Option<Noise>,
    sizes: Option<[f64; 2]>,
    turns: Option<[f64; 2]>,
    check: Result<(), Error>,
}

/// # Stamps
///
/// This needs the Cargo feature `stamps`.
impl Noise {
    /// Some [`Stamps`], and 0 where none reaches. They may overlap, and a sample costs time only for those that reach it.
    ///
    /// ```
    /// use lanenoise::{Noise, Stamps};
    ///
    /// let discs = Noise::stamps(Stamps::new(1.0, 10.0).at([[0.0, 0.0], [15.0, 0.0]])).build()?;
    /// assert_eq!([-5.0, 7.0, 500.0].map(|x| discs.at([x, 0.0])), [1.0, 2.0, 0.0]);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn stamps(stamps: Stamps) -> Noise {
        let (shape, Cutter { radius, is_proportional }, combine) =
            (stamps.shape.clone(), stamps.cutter, stamps.combine);
        let density = stamps.spacing_and_seed.map(|_| stamps.density.clone().unwrap_or(Noise::constant(1.0)));
        match stamps.placing() {
            Ok(placing) => {
                let step = Arc::new(StampStep { placing, radius, is_proportional, combine });
                shape.then(Ok(()), Step::Extension(step, density.into_iter().collect()))
            }
            Err(error) => Noise::invalid(error.in_step(|| format!("stamps({radius})"))),
        }
    }
}

impl Stamps {
    /// Each stamp draws `shape` about its own place, as if that were the origin. The shape counts only within `radius`, which
    /// is from 1e-15 to 1e15. So it should fall to 0 by then, or the stamp has a rim.
    ///
    /// ```
    /// use lanenoise::{Noise, Stamps};
    ///
    /// let ramp = Noise::stamps(Stamps::new(Noise::coordinate(0), 10.0).at([[500.0, 0.0]])).build()?;
    /// assert_eq!([497.0, 509.0, 510.0].map(|x| ramp.at([x, 0.0])), [-3.0, 9.0, 0.0]);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn new(shape: impl Into<Noise>, radius: f64) -> Stamps {
        Stamps {
            shape: shape.into(),
            cutter: Cutter { radius, is_proportional: false },
            combine: Combine::Add,
            rows: None,
            spacing_and_seed: None,
            density: None,
            sizes: None,
            turns: None,
            check: require(
                (1e-15..=1e15).contains(&radius),
                "the stamps' radius",
                radius,
                "above 0: from 1e-15 to 1e15",
            ),
        }
    }

    /// Adds up to 4,000,000 stamps on a map. Each row is an x and a y, and then perhaps a size, a turn in degrees from x towards
    /// y, and a factor for the value. The size is from 1e-6 to 1e6, and widens the shape and its radius.
    ///
    /// ```
    /// use lanenoise::{Noise, Stamps};
    ///
    /// let rows: [&[f64]; 2] = [&[0.0, 0.0], &[100.0, 0.0, 2.0, 90.0, -3.0]];
    /// let ramps = Noise::stamps(Stamps::new(Noise::coordinate(0), 10.0).at(rows)).build()?;
    /// assert_eq!(ramps.at([100.0, 18.0]), -27.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn at(self, rows: impl IntoIterator<Item = impl AsRef<[f64]>>) -> Stamps {
        self.listed(2, rows)
    }

    /// As [`at`](Stamps::at), in a volume: each row has a z after its x and y. A stamp is then a ball, and turns about z.
    ///
    /// ```
    /// use lanenoise::{Noise, Stamps};
    ///
    /// let ore = Noise::stamps(Stamps::new(1.0, 4.0).at_3d([[10.0, -40.0, 7.0]])).build()?;
    /// assert_eq!([9.0, 12.0].map(|z| ore.at([10.0, -40.0, z])), [1.0, 0.0]);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn at_3d(self, rows: impl IntoIterator<Item = impl AsRef<[f64]>>) -> Stamps {
        self.listed(3, rows)
    }

    /// Scatters the stamps over a map without end, with no two centres closer than `spacing`. The largest may have a radius of
    /// 16 spacings. They lie at the points that [`Field::scatter`](crate::Field::scatter) gives for the same density, spacing and
    /// seed, until a [`reseed`](Noise::reseed) or a [`tile`](Noise::tile) moves them.
    ///
    /// ```
    /// use lanenoise::{Noise, Stamps};
    ///
    /// let dots = Noise::stamps(Stamps::new(1.0, 3.0).scattered(20.0, 7)).build()?;
    /// let places = Noise::constant(1.0).build()?.scatter([0.0, 0.0], [100.0, 100.0], 20.0, 7)?;
    /// assert_eq!(dots.at([places.x[0], places.y[0]]), 1.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn scattered(self, spacing: f64, seed: u64) -> Stamps {
        Stamps {
            spacing_and_seed: Some((spacing, seed)),
            check: self.check.and(check_spacing(spacing)),
            ..self
        }
    }

    /// The chance that a [`scattered`](Stamps::scattered) stamp is kept, taken at its centre. The default is 1. No
    /// [`finest`](Noise::finest) changes it.
    ///
    /// ```
    /// use lanenoise::{Noise, Stamps};
    ///
    /// let in_the_east = Stamps::new(1.0, 30.0).scattered(10.0, 7).density(Noise::coordinate(0));
    /// assert_eq!(Noise::stamps(in_the_east).build()?.at([-30.0, 0.0]), 0.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn density(self, chance: impl Into<Noise>) -> Stamps {
        Stamps { density: Some(chance.into()), ..self }
    }

    /// Each [`scattered`](Stamps::scattered) stamp gets a random size between these. The default is 1 for both.
    ///
    /// ```
    /// use lanenoise::{Noise, Stamps};
    ///
    /// assert!(Noise::stamps(Stamps::new(1.0, 40.0).scattered(80.0, 1).sizes(0.3, 1.0)).build().is_ok());
    /// ```
    pub fn sizes(self, least: f64, greatest: f64) -> Stamps {
        let is_valid = SIZES.contains(&least) && SIZES.contains(&greatest) && least <= greatest;
        let check = require(
            is_valid,
            "the stamps' size",
            [least, greatest],
            "the least and then the greatest, each from 1e-6 to 1e6",
        );
        Stamps { sizes: Some([least, greatest]), check: self.check.and(check), ..self }
    }

    /// Each [`scattered`](Stamps::scattered) stamp gets a random turn between these, in degrees. The default is 0 and 360.
    ///
    /// ```
    /// use lanenoise::{Noise, Stamps};
    ///
    /// let dunes = Stamps::new(Noise::coordinate(0).abs(), 40.0).scattered(50.0, 1).turns(20.0, 40.0);
    /// assert!(Noise::stamps(dunes).build().is_ok());
    /// ```
    pub fn turns(self, from: f64, to: f64) -> Stamps {
        let check = require(
            from.abs() <= LARGEST && to.abs() <= LARGEST,
            "the stamps' turn",
            [from, to],
            "finite, and within ±1e15",
        );
        Stamps { turns: Some([from + 0.0, to + 0.0]), check: self.check.and(check), ..self }
    }

    /// Picks what becomes of stamps that overlap. Only those that reach a position take part.
    ///
    /// ```
    /// use lanenoise::{Combine, Noise, Stamps};
    ///
    /// let discs = Stamps::new(1.0, 10.0).at([[0.0, 0.0], [5.0, 0.0]]).combine(Combine::Min);
    /// assert_eq!(Noise::stamps(discs).build()?.at([2.0, 0.0]), 1.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn combine(self, combine: Combine) -> Stamps {
        Stamps { combine, ..self }
    }

    /// Multiplies each stamp's value by its size too, so that a small crater is as steep as a large one, and no steeper.
    ///
    /// ```
    /// use lanenoise::{Noise, Stamps};
    ///
    /// let half = Stamps::new(8.0, 10.0).at([[0.0, 0.0, 0.5]]).proportional();
    /// assert_eq!(Noise::stamps(half).build()?.at([0.0, 0.0]), 4.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn proportional(self) -> Stamps {
        Stamps { cutter: Cutter { is_proportional: true, ..self.cutter }, ..self }
    }

    fn listed(mut self, dimensions: usize, rows: impl IntoIterator<Item = impl AsRef<[f64]>>) -> Stamps {
        let (all, own) = self.rows.get_or_insert((Vec::new(), dimensions));
        let mut check =
            require(*own == dimensions, "a stamp's number of coordinates", dimensions, "the same for all");
        for numbers in rows.into_iter().take(MAX_LISTED + 1) {
            check = check.and_then(|()| row(numbers.as_ref(), dimensions)).map(|row| all.push(row));
        }
        self.check = self.check.and(check).and(check_count("the number of stamps", all.len()));
        self
    }

    fn placing(self) -> Result<Placing, Error> {
        self.check?;
        match (self.rows, self.spacing_and_seed) {
            (Some((rows, dimensions)), None) => {
                let given = [
                    ("density", self.density.is_some()),
                    ("size", self.sizes.is_some()),
                    ("turn", self.turns.is_some()),
                ];
                match given.into_iter().find(|setting| setting.1) {
                    Some((setting, _)) => Err(Error::misplaced(
                        setting,
                        "stamps that have a `spacing`; a listed one has its own size and turn after its place",
                    )),
                    None => Ok(Placing::Listed(Arc::new(Listed::new(rows, dimensions, self.cutter)))),
                }
            }
            (None, Some((spacing, seed))) => {
                let (sizes, turns) = (self.sizes.unwrap_or([1.0; 2]), self.turns.unwrap_or([0.0, 360.0]));
                let largest = self.cutter.radius * sizes[1];
                require(
                    largest <= WIDEST * spacing,
                    "the largest stamp's radius",
                    largest,
                    "at most 16 times the spacing",
                )?;
                Ok(Placing::Scattered(Scattering { spacing, seed, sizes, turns }))
            }
            (rows, _) => {
                let got = if rows.is_some() { "given twice" } else { "missing" };
                Err(Error::setting(
                    "the stamps' placing",
                    format_args!("{got}"),
                    "either a list under `at`, or a `spacing`",
                ))
            }
        }
    }
}

fn row(numbers: &[f64], dimensions: usize) -> Result<Row, Error> {
    let (place, rest) = numbers.split_at(dimensions.min(numbers.len()));
    let mut row = [0.0, 0.0, 0.0, 1.0, 0.0, 1.0];
    row[..3].iter_mut().zip(place).for_each(|(to, number)| *to = number + 0.0);
    row[3..].iter_mut().zip(rest).for_each(|(to, number)| *to = number + 0.0);
    let is_valid =
        place.len() == dimensions && rest.len() <= 3 && row.iter().all(|number| number.abs() <= LARGEST);
    let expected = match dimensions {
        2 => "an x and a y, and then perhaps a size, a turn and a factor, each finite and within ±1e15",
        _ => "an x, a y and a z, and then perhaps a size, a turn and a factor, each finite and within ±1e15",
    };
    require(is_valid, "a stamp", &numbers[..numbers.len().min(8)], expected)?;
    let cure = if dimensions == 2 {
        "from 1e-6 to 1e6; if that third number is a z, make the stamps 3D"
    } else {
        "from 1e-6 to 1e6"
    };
    require(SIZES.contains(&row[3]), "a stamp's size", row[3], cure).map(|()| row)
}

impl std::fmt::Debug for Stamps {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Stamps")
            .field("shape", &self.shape)
            .field("radius", &self.cutter.radius)
            .finish_non_exhaustive()
    }
}
