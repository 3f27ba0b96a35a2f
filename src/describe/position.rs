//! The steps that act on the position.

use super::noise::{Noise, Step};
use super::per_axis::PerAxis;
use crate::error::{Error, require};

/// # Position
impl Noise {
    /// Multiplies the position by `frequency`, so that a cell is `1 / frequency` units wide.
    ///
    /// It scales all that comes before it, warps and shifts included; two frequencies multiply.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let stretched = Noise::perlin(1).frequency([0.25, 0.5]).build()?;
    /// assert_eq!(stretched.at([3.0, 5.0]), Noise::perlin(1).build()?.at([0.75, 2.5]));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn frequency(self, frequency: impl PerAxis<f32>) -> Noise {
        let frequency = frequency.spread(1.0);
        let check =
            frequency.iter().find(|f| !f.is_finite()).map_or(Ok(()), |&f| Err(Error::frequency(f.into())));
        self.then(check, Step::Frequency(frequency))
    }

    /// Makes each generator repeat after so many of its own cells; 0 leaves an axis alone.
    ///
    /// Every octave repeats over the same distance, so the period times each power of the
    /// lacunarity must be a whole number below 2^32. This replaces any earlier period or tile.
    ///
    /// Repeats have equal bits where `x × frequency` is exact, as with powers of two. Otherwise the
    /// distance is off by the frequency's rounding, about one part in 10^7.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let field = Noise::perlin(1).frequency(1.0 / 64.0).period(4).fbm(5).build()?;
    /// assert_eq!(field.at([3.0, 5.0]), field.at([3.0 + 256.0, 5.0 - 256.0]));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn period(self, cells: impl PerAxis<u32>) -> Noise {
        self.then(Ok(()), Step::Period(cells.spread(0)))
    }

    /// Makes the noise repeat after so many units; 0 leaves an axis alone.
    ///
    /// This gives each generator the [`period`](Noise::period) that its frequency calls for, so it
    /// suits layers of different frequencies. `build` fails unless each has a whole number of cells
    /// in the tile.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let layers = Noise::perlin(1).frequency(1.0 / 128.0) + Noise::cellular(2).frequency(1.0 / 32.0);
    /// let field = layers.tile([512.0, 256.0]).build()?;
    /// assert_eq!(field.at([3.0, 5.0]), field.at([515.0, 261.0]));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn tile(self, size: impl PerAxis<f64>) -> Noise {
        let size = size.spread(0.0);
        let valid = size.iter().all(|size| size.is_finite() && *size >= 0.0);
        self.then(require(valid, "tile", size, "finite and not negative"), Step::Tile(size))
    }

    /// Adds `offset` to the position: the result at `p` is the noise at `p + offset`.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// assert_eq!(Noise::coordinate(0).shift([10.0, 0.0]).build()?.at([3.0, 4.0]), 13.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn shift(self, offset: impl PerAxis<f64>) -> Noise {
        let offset = offset.spread(0.0);
        self.then(
            require(offset.iter().all(|x| x.is_finite()), "shift", offset, "finite"),
            Step::Shift(offset),
        )
    }

    /// Moves each coordinate of the position by `strength` times the value of `by`.
    ///
    /// Each axis reads its own [reseeded](Noise::reseed) copy of `by`, so the displacements are
    /// independent of each other and of this noise. They are added in `f64`.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let wavy = Noise::coordinate(0).warp(Noise::perlin(1).frequency(0.01), 20.0).build()?;
    /// assert!((wavy.at([500.0, 0.0]) - 500.0).abs() <= 20.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn warp(self, by: Noise, strength: f32) -> Noise {
        self.then(
            require(strength.is_finite(), "a warp's strength", strength, "finite"),
            Step::Warp { by, strength },
        )
    }

    /// Moves each coordinate by `strength` times its own noise, x first. The noises are not reseeded,
    /// and an axis without one stays put.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let sheared = Noise::coordinate(0).warp_axes([Noise::coordinate(1)], 0.5).build()?;
    /// assert_eq!(sheared.at([3.0, 4.0]), 5.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn warp_axes(self, by: impl IntoIterator<Item = impl Into<Noise>>, strength: f32) -> Noise {
        let (by, check) = one_to_four(by.into_iter().map(Into::into), "the number of a warp's operands");
        let check = check.and(require(strength.is_finite(), "a warp's strength", strength, "finite"));
        self.then(check, Step::WarpAxes { by, strength })
    }

    /// Turns the pattern from x towards y, about the origin. Quarter turns are exact: at 90 degrees
    /// the result at `(x, y)` is the noise at `(y, -x)`.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// assert_eq!(Noise::coordinate(0).rotate(90.0).build()?.at([3.0, 4.0]), 4.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn rotate(self, degrees: f64) -> Noise {
        self.rotate_about([0.0, 0.0, 1.0], degrees)
    }

    /// Turns the pattern about an axis of any length, by the right-hand rule.
    ///
    /// If that takes a 2D position out of its plane, the noise is sampled in 3D.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let turned = Noise::coordinate(1).rotate_about([1.0, 0.0, 0.0], 90.0).build()?;
    /// assert_eq!(turned.at([3.0, 4.0, 5.0]), 5.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn rotate_about(self, axis: [f64; 3], degrees: f64) -> Noise {
        let has_length = axis.iter().all(|a| a.is_finite()) && axis != [0.0; 3];
        let check = require(degrees.is_finite(), "a rotation's angle", degrees, "finite").and(require(
            has_length,
            "a rotation's axis",
            axis,
            "finite, and not all zeros",
        ));
        self.then(check, Step::Rotate { axis, degrees })
    }

    /// Shows the noise only these axes, in this order; 0 is x. One that the position lacks reads 0.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let map = Noise::simplex(1).frequency(0.01).fbm(4);
    /// let columns = map.clone().axes([0, 2]).build()?;
    /// assert_eq!(columns.at([3.0, 99.0, 5.0]), map.build()?.at([3.0, 5.0]));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn axes(self, axes: impl IntoIterator<Item = usize>) -> Noise {
        let (axes, check) = one_to_four(axes, "the number of axes");
        let valid = axes.iter().enumerate().all(|(i, axis)| *axis < 4 && !axes[..i].contains(axis));
        self.then(
            check.and(require(valid, "axes", &axes, "different axes from 0, for x, to 3")),
            Step::Axes(axes),
        )
    }

    /// Samples the noise at the position that these 1 to 4 noises give, in as many dimensions.
    ///
    /// They are `f32`, so from 2^24 on they tell only whole numbers apart, or fewer. Later frequencies,
    /// periods and tiles apply to them, and not to this noise.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let [x, y] = [0, 1].map(Noise::coordinate);
    /// let mirrored = Noise::perlin(1).frequency(0.01).position([x.abs(), y]).build()?;
    /// assert_eq!(mirrored.at([-30.0, 4.0]), mirrored.at([30.0, 4.0]));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn position(self, coordinates: impl IntoIterator<Item = impl Into<Noise>>) -> Noise {
        let (coordinates, check) =
            one_to_four(coordinates.into_iter().map(Into::into), "the number of a position's coordinates");
        self.then(check, Step::Position(coordinates))
    }
}

/// A list with one item for each of some axes.
fn one_to_four<T>(items: impl IntoIterator<Item = T>, setting: &'static str) -> (Vec<T>, Result<(), Error>) {
    let items: Vec<T> = items.into_iter().take(100).collect();
    let check = require((1..=4).contains(&items.len()), setting, items.len(), "from 1 to 4");
    (items, check)
}
