//! The steps that give a noise's slopes as values.

use std::array::from_fn;

use super::noise::{Noise, Slope, Step};

/// # Slopes
///
/// These are analytic, and per unit of the position at this step. Only the noise that they apply to computes its
/// slopes for them, once. A slope too large for `f32` stops at `±f32::MAX`, and one that is undefined is 0.
///
/// Their own gradients are differences of exact slopes a short way to either side, so they nest. That takes two more
/// copies of the noise for each axis, wherever such a gradient is needed.
///
/// ```
/// use lanenoise::Noise;
///
/// let height = Noise::perlin(1).frequency(1.0 / 300.0).fbm(5) * 200.0;
/// let rock = height.clone().slope().smoothstep(0.6, 0.9);
/// let (_, [dx, _]) = height.build()?.at_with_gradient([10.0, 20.0]);
/// assert_eq!(height.dx().build()?.at([10.0, 20.0]), dx);
/// assert_eq!(rock.build()?.bounds(2)?, (0.0, 1.0));
/// # Ok::<(), lanenoise::Error>(())
/// ```
impl Noise {
    /// The derivative along x.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// assert_eq!((Noise::coordinate(0) * 2.0).dx().build()?.at([3.0, 4.0, 5.0]), 2.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn dx(self) -> Noise {
        self.then(Ok(()), Step::Slope(Slope::Along(0)))
    }

    /// The derivative along y.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// assert_eq!((Noise::coordinate(1) * 2.0).dy().build()?.at([3.0, 4.0, 5.0]), 2.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn dy(self) -> Noise {
        self.then(Ok(()), Step::Slope(Slope::Along(1)))
    }

    /// The derivative along z, which is 0 in fewer than three dimensions.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// assert_eq!((Noise::coordinate(2) * 2.0).dz().build()?.at([3.0, 4.0, 5.0]), 2.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn dz(self) -> Noise {
        self.then(Ok(()), Step::Slope(Slope::Along(2)))
    }

    /// The length of the gradient, over all the axes that the position has.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let ramp = Noise::coordinate(0) * 3.0 + Noise::coordinate(1) * 4.0;
    /// assert_eq!(ramp.slope().build()?.at([7.0, 1.0]), 5.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn slope(self) -> Noise {
        self.then(Ok(()), Step::Slope(Slope::Steepest))
    }

    /// How far to either side along each axis its slopes are compared, for their own gradients: the power of two at or
    /// below 1/256 of its finest cell, from 2^-40 to 1/16.
    pub(crate) fn differencing_distances(&self) -> [f64; 4] {
        from_fn(|axis| {
            let distance = (1.0 / (256.0 * f64::from(self.frequencies[axis])))
                .clamp(1.0 / (1u64 << 40) as f64, 1.0 / 16.0);
            power_of_two_below(distance)
        })
    }
}

/// The power of two at or below a positive distance. A difference is taken over that, since it is added exactly.
#[inline]
pub fn power_of_two_below(distance: f64) -> f64 {
    f64::from_bits(distance.to_bits() >> 52 << 52)
}
