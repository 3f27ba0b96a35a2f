//! The steps that sum octaves.

use std::sync::Arc;

use super::node::{Fractal, Node, Noise, Shape, Step, require};
use crate::error::Error;

/// # Fractals
///
/// Each octave is the noise so far with its own seed, at [`lacunarity`](Noise::lacunarity) times
/// the last one's frequency and [`gain`](Noise::gain) times its amplitude. The amplitudes are
/// scaled to sum to 1. Classic noise uses its one table in every octave.
impl Noise {
    /// Fractional Brownian motion: the plain sum of 1 to [`MAX_OCTAVES`](Noise::MAX_OCTAVES) octaves.
    pub fn fbm(self, octaves: u32) -> Noise {
        self.fractal(Shape::Fbm, octaves)
    }

    /// A sum of `1 - 2|n|`, which has sharp crests where an octave `n` crosses zero.
    pub fn ridged(self, octaves: u32) -> Noise {
        self.fractal(Shape::Ridged, octaves)
    }

    /// A sum of `2|n| - 1`, which has round tops and sharp valleys.
    pub fn billow(self, octaves: u32) -> Noise {
        self.fractal(Shape::Billow, octaves)
    }

    /// A sum of octaves that are each folded back and forth, into bands like contour lines. An octave
    /// `n` gives -1 where it is a whole number, and 1 halfway between.
    pub fn ping_pong(self, octaves: u32) -> Noise {
        self.fractal(Shape::PingPong, octaves)
    }

    /// Sets the last fractal's ratio of frequencies. The default is 2.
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
    pub fn gain(self, gain: f32) -> Noise {
        let check = require(gain.is_finite() && gain >= 0.0, "gain", gain, "finite and not negative");
        self.amend_fractal("gain", check, |fractal| (fractal.gain, fractal.gain_from) = (gain, None))
    }

    /// Takes the last fractal's gain from a layer, so that its roughness varies from place to place.
    /// A negative value counts as 0, and the amplitudes sum to 1 everywhere. It does not apply to `eroded`.
    ///
    /// The fractal's octaves do not scale `layer`, nor does a frequency before this step.
    pub fn gain_from(self, layer: Noise) -> Noise {
        self.amend_fractal("gain", Ok(()), |fractal| {
            (fractal.gain, fractal.gain_from) = (Fractal::ONE.gain, Some(layer.clone()))
        })
    }

    /// Makes the last fractal smoother where it is low, from 0, not at all, to 1. Each octave `n`
    /// multiplies all the finer ones by a factor from `1 - weighting`, where `n` is -1, to 1, where it is 1.
    /// It does not apply to `eroded`.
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
        if let Node::Step(_, Step::Fractal(Fractal { octaves, .. })) = self.core() {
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
    pub fn damping(self, damping: f32) -> Noise {
        let check =
            require(damping.is_finite() && damping >= 0.0, "damping", damping, "finite and not negative");
        self.amend(check, Error::Misplaced { setting: "damping", needs: "an eroded fractal" }, |node| {
            let Node::Step(_, Step::Fractal(Fractal { shape: Shape::Eroded { damping: old, .. }, .. })) =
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
            Err(Error::Octaves { got: octaves })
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
        self.amend(check, Error::Misplaced { setting, needs }, |node| {
            let Node::Step(_, Step::Fractal(fractal)) = node else { return false };
            change(fractal);
            true
        })
    }
}
