//! What a description starts from. Each generator brings its own code, and so does erosion.

use super::call::MethodCall;
use super::generator_settings::{Placement, SeededGenerator};
use super::noise::{Amendment, Definition, Noise, Shape, Step};
use crate::basics::limits;
use crate::basics::settings::{Distance, Feature, Gradients};
use crate::error::{Error, require};
use crate::kernels::lattice::permutation::Permutation;
use crate::kernels::layers::code::{self, Code};
use crate::kernels::layers::erosion::EROSION;

/// # Generators
impl Noise {
    /// The most octaves in one fractal.
    pub const MAX_OCTAVES: u32 = limits::MAX_OCTAVES;
    /// The longest chain of steps that `build` accepts. A run of sums, differences, products, minima and maxima counts as one.
    pub const MAX_DEPTH: u32 = limits::MAX_DEPTH;
    /// The most octaves and operators for each sample that `build` accepts. A fractal multiplies
    /// the cost of its input by its octaves, and a warp that of its displacement by four. Work that
    /// is shared counts once.
    pub const MAX_COST: u64 = limits::MAX_COST;

    /// Gradient noise in [-1, 1], in 1 to 4 dimensions, with one cell to the unit.
    ///
    /// It repeats only after 2^32 cells. The lattice's corners lie at half-integers, so
    /// whole-number positions are not all zero, though they take only a few dozen values.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let hills = Noise::perlin(1).frequency(0.01).build()?;
    /// assert_eq!(hills.bounds(2)?, (-1.0, 1.0));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    #[cfg(generator = "perlin")]
    pub fn perlin(seed: u64) -> Noise {
        Noise::generator(SeededGenerator::Perlin(seed), &code::PERLIN)
    }

    /// Ken Perlin's table noise, in 1 to 3 dimensions. It repeats every 256 cells.
    ///
    /// As published, it is zero at every whole-number position, and reaches ±1.0364 in 3D.
    ///
    /// ```
    /// use lanenoise::{Noise, Permutation};
    ///
    /// let field = Noise::classic(Permutation::ORIGINAL).build()?;
    /// assert!((field.at([3.14, 42.0, 7.0]) - 0.136_919_96).abs() < 1e-6);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    #[cfg(generator = "classic")]
    pub fn classic(permutation: Permutation) -> Noise {
        Noise::generator(SeededGenerator::Classic(Box::new(permutation), Gradients::Unit), &code::CLASSIC)
    }

    /// Simplex noise in [-1, 1], in 1 to 4 dimensions. Its value and slope are continuous.
    ///
    /// A period must be even along y, and does not exist in 4D.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let hills = Noise::simplex(1).frequency(0.01).build()?;
    /// assert_eq!(hills.bounds(2)?, (-1.0, 1.0));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    #[cfg(generator = "simplex")]
    pub fn simplex(seed: u64) -> Noise {
        Noise::generator(SeededGenerator::Simplex(seed), &code::SIMPLEX)
    }

    /// A rounder simplex noise with wider bumps, like OpenSimplex2S. It lies in [-1, 1], in 1 to 4 dimensions.
    ///
    /// A period must be even along y.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let hills = Noise::smooth(1).frequency(0.01).build()?;
    /// assert_eq!(hills.bounds(2)?, (-1.0, 1.0));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    #[cfg(generator = "smooth")]
    pub fn smooth(seed: u64) -> Noise {
        Noise::generator(SeededGenerator::Smooth(seed), &code::SMOOTH)
    }

    /// White noise in [-1, 1], in 1 to 4 dimensions: an independent value for each cell, all equally
    /// likely. A cell runs from one whole number to just before the next.
    ///
    /// ```
    /// let trees = lanenoise::Noise::white(1).step(0.9).build()?;
    /// assert_eq!(trees.at([3.0, 7.0]), trees.at([3.9, 7.5]));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    #[cfg(generator = "white")]
    pub fn white(seed: u64) -> Noise {
        Noise::generator(SeededGenerator::White(seed), &code::WHITE)
    }

    /// Value noise in [-1, 1], in 1 to 4 dimensions: a random level at each corner, blended smoothly.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let patches = Noise::value(1).frequency(0.01).build()?;
    /// assert_eq!(patches.bounds(2)?, (-1.0, 1.0));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    #[cfg(generator = "value")]
    pub fn value(seed: u64) -> Noise {
        Noise::generator(SeededGenerator::Value(seed), &code::VALUE)
    }

    /// Cellular (Worley) noise, in 1 to 4 dimensions: the distance to the nearest of some random
    /// points, one in each cell. The search always finds the true nearest points.
    ///
    /// ```
    /// use lanenoise::{Distance, Feature, Noise};
    ///
    /// let cracks = Noise::cellular(7).feature(Feature::Difference).distance(Distance::Manhattan).jitter(0.8);
    /// assert!(cracks.build()?.at([0.3, 0.4]) >= 0.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    #[cfg(generator = "cellular")]
    pub fn cellular(seed: u64) -> Noise {
        let (feature, distance) = Default::default();
        Noise::generator(SeededGenerator::Cellular { seed, feature, distance, jitter: 1.0 }, &code::CELLULAR)
    }

    /// The same finite value everywhere. Operators also take plain numbers.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// assert_eq!(Noise::constant(0.5).build()?.at([3.0, 4.0]), 0.5);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn constant(value: f32) -> Noise {
        // Its error names no step, so that it gets that of the operator which it is given to.
        require(value.is_finite(), "a constant", value, "finite")
            .map_or_else(Noise::invalid, |()| Noise::new(Definition::Constant(value)))
    }

    /// One coordinate of the position: 0 is x and 3 is w. An axis that the position lacks reads 0.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let density = Noise::perlin(1).frequency(0.02) - Noise::coordinate(1) * 0.01;
    /// assert!(density.build()?.at([0.0, 500.0, 0.0]) < 0.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn coordinate(axis: usize) -> Noise {
        Noise::checked(require(axis < 4, "the axis", axis, "0, 1, 2 or 3"), Definition::Coordinate(axis))
    }

    /// Picks the gradients of [`classic`](Noise::classic) noise.
    ///
    /// ```
    /// use lanenoise::{Gradients, Noise, Permutation};
    ///
    /// let textbook = Noise::classic(Permutation::ORIGINAL).gradients(Gradients::Diagonal).build()?;
    /// assert_eq!(textbook.at([3.0, 4.0]), 0.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn gradients(self, gradients: Gradients) -> Noise {
        self.amend(Amendment { method: "gradients", needs: "classic noise", check: Ok(()) }, |node| {
            let Definition::Generator(SeededGenerator::Classic(_, old), ..) = node else { return false };
            *old = gradients;
            true
        })
    }

    /// Picks what [`cellular`](Noise::cellular) noise returns.
    ///
    /// ```
    /// use lanenoise::{Feature, Noise};
    ///
    /// let to_border = Noise::cellular(1).feature(Feature::Edge).build()?;
    /// assert!(to_border.at([0.3, 0.4]) >= 0.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn feature(self, feature: Feature) -> Noise {
        self.amend_cellular("feature", Ok(()), |old, _, _| *old = feature)
    }

    /// Picks how [`cellular`](Noise::cellular) noise measures distance.
    ///
    /// ```
    /// use lanenoise::{Distance, Noise};
    ///
    /// let round = Noise::cellular(1);
    /// let diamonds = round.clone().distance(Distance::Manhattan);
    /// assert!(diamonds.build()?.at([0.3, 0.4]) >= round.build()?.at([0.3, 0.4]));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn distance(self, distance: Distance) -> Noise {
        self.amend_cellular("distance", Ok(()), |_, old, _| *old = distance)
    }

    /// Sets how far the points of [`cellular`](Noise::cellular) noise stray from their cells'
    /// centres: from 0, not at all, to 1, the default, anywhere in the cell.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let regular = Noise::cellular(1).jitter(0.0).build()?;
    /// assert_eq!(regular.at([0.25, 0.25]), regular.at([7.25, -3.75]));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn jitter(self, jitter: f32) -> Noise {
        let check = require((0.0..=1.0).contains(&jitter), "jitter", jitter, "from 0 to 1");
        self.amend_cellular("jitter", check, |_, _, old| *old = jitter)
    }

    /// The value of `layer` at the nearest point of this [`cellular`](Noise::cellular) noise. It has the
    /// same bits all over that point's cell, and no slope.
    ///
    /// Frequencies before this step size the cells, and do not scale `layer`.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let cells = Noise::cellular(1).frequency(1.0 / 40.0).lookup(Noise::coordinate(0)).build()?;
    /// assert!((cells.at([1000.0, 0.0]) - 1000.0).abs() < 60.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn lookup(self, layer: Noise) -> Noise {
        let check = match self.core() {
            Definition::Generator(
                SeededGenerator::Cellular { feature: Feature::Nearest | Feature::Value, .. },
                Placement { is_tilted: false, .. },
                _,
            ) => Ok(()),
            _ => Err(Error::misplaced(
                "lookup",
                "cellular noise with no tilt, and no feature but nearest or value",
            )),
        };
        self.then(check, Step::Lookup(layer))
    }

    /// Moves the generator's lattice by a part of a cell that is different for each seed and octave, so
    /// that no position is zero in every world. Simplex and smooth noise are always staggered.
    ///
    /// ```
    /// use lanenoise::{Noise, Permutation};
    ///
    /// let classic = Noise::classic(Permutation::from_seed(1));
    /// assert_eq!(classic.build()?.at([0.0, 0.0]), 0.0);
    /// assert_ne!(classic.stagger().build()?.at([0.0, 0.0]), 0.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn stagger(self) -> Noise {
        self.place("stagger", |placement| placement.is_staggered = true)
    }

    /// Turns the generator's lattice off the axes in 3D and 4D. Slices across z or w then show no weave,
    /// and an animation along them does not pulse. In 2D it changes nothing. For slices across y, follow
    /// it with `axes([0, 2, 1])`.
    ///
    /// The frequency applies first, so it still stretches along the axes. Tilted noise cannot repeat,
    /// and its grids are sampled about as fast as points.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let (clouds, seconds) = (Noise::perlin(1).frequency(0.01).tilt().build()?, 12.5);
    /// assert!(clouds.at([3.0, 4.0, seconds]).abs() <= 1.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn tilt(self) -> Noise {
        self.place("tilt", |placement| placement.is_tilted = true)
    }

    /// Another world from the same description. Every generator within gets a new seed or table;
    /// those that were independent stay so, and those that were the same stay the same.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let land = Noise::perlin(1).frequency(0.01).fbm(4);
    /// assert_ne!(land.clone().reseed(7).build()?.at([3.0, 4.0]), land.build()?.at([3.0, 4.0]));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn reseed(self, seed: u64) -> Noise {
        self.then(Ok(()), Step::Reseed(seed))
    }

    fn generator(generator: SeededGenerator, code: &'static Code) -> Noise {
        Noise::new(Definition::Generator(generator, Placement::default(), code))
    }

    fn place(self, setting: &'static str, change: impl Fn(&mut Placement)) -> Noise {
        self.amend(
            Amendment { method: setting, needs: "a generator, or a fractal of one", check: Ok(()) },
            |node| {
                let Definition::Generator(_, placement, _) = node else { return false };
                change(placement);
                true
            },
        )
    }

    fn amend_cellular(
        self,
        setting: &'static str,
        check: Result<(), Error>,
        change: impl Fn(&mut Feature, &mut Distance, &mut f32),
    ) -> Noise {
        self.amend(Amendment { method: setting, needs: "cellular noise", check }, |node| {
            let Definition::Generator(SeededGenerator::Cellular { feature, distance, jitter, .. }, ..) = node
            else {
                return false;
            };
            change(feature, distance, jitter);
            true
        })
    }
}

/// # Erosion
impl Noise {
    /// A sum in which slopes are smooth and flats are rough, as if worn down.
    ///
    /// Each octave is divided by `1 + damping × |s|²`, where `s` is the sum of the slopes of the
    /// octaves before it, each per cell. It applies directly to `perlin`, `simplex`, `smooth` or `value`.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let worn = Noise::perlin(1).frequency(0.01).eroded(7).build()?;
    /// assert_eq!(worn.bounds(2)?, (-1.0, 1.0));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn eroded(self, octaves: u32) -> Noise {
        match self.core() {
            Definition::Generator(
                SeededGenerator::Perlin(_)
                | SeededGenerator::Simplex(_)
                | SeededGenerator::Smooth(_)
                | SeededGenerator::Value(_),
                ..,
            ) => self.fractal(Shape::Eroded { damping: 1.0, code: &EROSION }, octaves),
            _ => {
                let needs = "plain perlin, simplex or value noise, or smooth noise";
                self.failing(MethodCall::new("eroded", [octaves]), Error::misplaced("eroded", needs))
            }
        }
    }
}
