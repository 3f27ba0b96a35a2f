//! The steps that sum octaves.

use std::sync::Arc;

use super::noise::{Amendment, Definition, Fractal, Noise, Shape, Step};
use crate::error::{Error, require};

/// # Fractals
///
/// Each octave is the noise so far with its own seed, at [`lacunarity`](Noise::lacunarity) times
/// the last one's frequency and [`gain`](Noise::gain) times its amplitude. The amplitudes are
/// scaled to sum to 1. Classic noise uses its one table in every octave.
impl Noise {
    /// Fractional Brownian motion: the plain sum of 1 to [`MAX_OCTAVES`](Noise::MAX_OCTAVES) octaves.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let land = Noise::perlin(1).frequency(0.01).fbm(6).build()?;
    /// assert_eq!(land.bounds(2)?, (-1.0, 1.0));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn fbm(self, octaves: u32) -> Noise {
        self.fractal(Shape::Fbm, octaves)
    }

    /// A sum of `1 - 2|n|`, which has sharp crests where an octave `n` crosses zero.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let peaks = Noise::perlin(1).frequency(0.01).ridged(6).build()?;
    /// assert_eq!(peaks.bounds(2)?, (-1.0, 1.0));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn ridged(self, octaves: u32) -> Noise {
        self.fractal(Shape::Ridged, octaves)
    }

    /// A sum of `2|n| - 1`, which has round tops and sharp valleys.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let clouds = Noise::perlin(1).frequency(0.01).billow(4).build()?;
    /// assert_eq!(clouds.bounds(2)?, (-1.0, 1.0));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn billow(self, octaves: u32) -> Noise {
        self.fractal(Shape::Billow, octaves)
    }

    /// A sum of octaves that are each folded back and forth, into bands like contour lines. An octave
    /// `n` gives -1 where it is a whole number, and 1 halfway between.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let bands = Noise::perlin(1).frequency(0.01).ping_pong(3).build()?;
    /// assert_eq!(bands.bounds(2)?, (-1.0, 1.0));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn ping_pong(self, octaves: u32) -> Noise {
        self.fractal(Shape::PingPong, octaves)
    }

    /// Sets the last fractal's ratio of frequencies. The default is 2.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let sparse = Noise::perlin(1).frequency(0.01).fbm(4).lacunarity(3.0).build()?;
    /// assert_eq!(sparse.bounds(2)?, (-1.0, 1.0));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn lacunarity(self, lacunarity: f32) -> Noise {
        let check = require(
            lacunarity.is_finite() && lacunarity > 0.0,
            "lacunarity",
            lacunarity,
            "finite and above 0",
        );
        self.amend_fractal("lacunarity", check, |fractal| fractal.lacunarity = lacunarity)
    }

    /// Sets the last fractal's ratio of amplitudes. The default is 0.5.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let first_only = Noise::perlin(1).frequency(0.01).fbm(6).gain(0.0).build()?;
    /// assert_eq!(first_only.at([3.0, 4.0]), Noise::perlin(1).frequency(0.01).build()?.at([3.0, 4.0]));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn gain(self, gain: f32) -> Noise {
        let check = require(gain.is_finite() && gain >= 0.0, "gain", gain, "finite and not negative");
        self.amend_fractal("gain", check, |fractal| (fractal.gain, fractal.gain_from) = (gain, None))
    }

    /// Takes the last fractal's gain from a layer, so that its roughness varies from place to place.
    /// A negative value counts as 0, and the amplitudes sum to 1 everywhere. It does not apply to `eroded`.
    ///
    /// The fractal's octaves do not scale `layer`, nor does a frequency before this step.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let roughness = Noise::perlin(2).frequency(0.001).remap([-1.0, 1.0], [0.2, 0.7]);
    /// let land = Noise::perlin(1).frequency(0.01).fbm(6).gain_from(roughness).build()?;
    /// assert!(land.at([3.0, 4.0]).abs() <= 1.0);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn gain_from(self, layer: Noise) -> Noise {
        self.amend_fractal("gain", Ok(()), |fractal| {
            (fractal.gain, fractal.gain_from) = (Fractal::ONE.gain, Some(layer.clone()))
        })
    }

    /// Makes the last fractal smoother where it is low, from 0, not at all, to 1. Each octave `n`
    /// multiplies all the finer ones by a factor from `1 - weighting`, where `n` is -1, to 1, where it is 1.
    /// It does not apply to `eroded`.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let smooth_valleys = Noise::perlin(1).frequency(0.01).fbm(6).weighting(0.8).build()?;
    /// assert_eq!(smooth_valleys.bounds(2)?, (-1.0, 1.0));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn weighting(self, weighting: f32) -> Noise {
        let check = require((0.0..=1.0).contains(&weighting), "weighting", weighting, "from 0 to 1");
        self.amend_fractal("weighting", check, |fractal| fractal.weighting = weighting.abs())
    }

    /// Multiplies each of the last fractal's octaves by its entry, the coarsest first. That comes on top of the gain,
    /// and the amplitudes are then scaled to sum to 1 again. An octave whose entry is 0 is left out.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let land = Noise::perlin(1).frequency(1.0 / 512.0).fbm(5).amplitudes([1.0, 1.0, 2.0, 0.0, 1.0]);
    /// assert_eq!(land.build()?.bounds(2)?, (-1.0, 1.0));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn amplitudes(self, amplitudes: impl IntoIterator<Item = f32>) -> Noise {
        let all: Arc<[f32]> = amplitudes.into_iter().take(100).map(|amplitude| amplitude + 0.0).collect();
        let is_valid =
            all.iter().all(|it| *it == 0.0 || (1e-30..=1e30).contains(it)) && all.iter().any(|it| *it > 0.0);
        let mut check = require(
            is_valid,
            "amplitudes",
            &all,
            "numbers from 1e-30 to 1e30, of which all but one may be 0",
        );
        if let Definition::Step(_, Step::Fractal(Fractal { octaves, .. })) = self.core() {
            let expected = format!("a list of {octaves}, with one for each octave");
            check = check.and(require(all.len() == *octaves as usize, "amplitudes", &all, &expected));
        }
        self.amend_fractal("amplitudes", check, |fractal| fractal.amplitudes = Some(all.clone()))
    }

    /// A level of detail. Each octave fades to its mean as its wavelength falls from twice `wavelength`
    /// to `wavelength`, and the finer ones are not computed. The others keep their amplitudes and the
    /// bounds stay, so a distant chunk has the shape of the near one and costs less. 0 keeps everything.
    ///
    /// An octave's wavelength is 1 over its highest frequency along an axis, in the units of the
    /// field's own positions. A generator alone counts as one octave. Within
    /// [`position`](Noise::position) the units are unknown, so nothing fades there.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let terrain = Noise::perlin(1).frequency(1.0 / 1024.0).fbm(10);
    /// let (near, far) = (terrain.build()?, terrain.finest(16.0).build()?);
    /// assert!((near.at([5.0, 7.0]) - far.at([5.0, 7.0])).abs() < 0.02);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn finest(self, wavelength: f64) -> Noise {
        let check = require(
            wavelength.is_finite() && wavelength >= 0.0,
            "finest",
            wavelength,
            "finite and not negative",
        );
        self.then(check, Step::Finest(wavelength.abs()))
    }

    /// Shields this noise from every later [`finest`](Noise::finest), so that it is the same at each level
    /// of detail. It suits what must not change with distance, such as the dice that pick each cell's biome.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let dice = Noise::white(1);
    /// assert_eq!(dice.clone().finest(8.0).build()?.at([5.0, 7.0]), 0.0);
    /// assert_eq!(dice.clone().keep_detail().finest(8.0).build()?.at([5.0, 7.0]), dice.build()?.at([5.0, 7.0]));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn keep_detail(self) -> Noise {
        self.then(Ok(()), Step::KeepDetail)
    }

    /// Sets how strongly slope damps the octaves of [`eroded`](Noise::eroded). The default is 1.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let worn = Noise::perlin(1).frequency(0.01).eroded(7).damping(0.3).build()?;
    /// assert_eq!(worn.bounds(2)?, (-1.0, 1.0));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn damping(self, damping: f32) -> Noise {
        let check =
            require(damping.is_finite() && damping >= 0.0, "damping", damping, "finite and not negative");
        self.amend(Amendment { method: "damping", needs: "an eroded fractal", check }, |node| {
            let Definition::Step(_, Step::Fractal(Fractal { shape: Shape::Eroded { damping: old, .. }, .. })) =
                node
            else {
                return false;
            };
            *old = damping;
            true
        })
    }

    pub(crate) fn fractal(self, shape: Shape, octaves: u32) -> Noise {
        let check = if (1..=Noise::MAX_OCTAVES).contains(&octaves) {
            Ok(())
        } else {
            Err(Error::Octaves { got: octaves, step: None })
        };
        self.then(check, Step::Fractal(Fractal { shape, octaves, ..Fractal::ONE }))
    }

    fn amend_fractal(
        self,
        setting: &'static str,
        check: Result<(), Error>,
        change: impl Fn(&mut Fractal),
    ) -> Noise {
        let needs = "a fractal: put it after fbm, ridged, billow, ping_pong or eroded";
        self.amend(Amendment { method: setting, needs, check }, |node| {
            let Definition::Step(_, Step::Fractal(fractal)) = node else { return false };
            change(fractal);
            true
        })
    }
}
