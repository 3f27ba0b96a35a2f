//! What a user chooses of a shader.

use crate::describe::names::named;
use crate::describe::noise::Noise;
use crate::error::Error;

/// A language for shaders.
///
/// ```
/// assert_eq!("glsl".parse(), Ok(lanenoise::Language::Glsl));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// For WebGPU and wgpu.
    Wgsl,
    /// GLSL ES 3.00, for WebGL 2. Desktop GLSL takes it from version 3.30 on.
    Glsl,
    /// For Direct3D, Unity and Unreal.
    Hlsl,
}
named!(Language, "the language": Wgsl "wgsl", Glsl "glsl", Hlsl "hlsl");

/// How closely a shader keeps to the CPU's results.
///
/// ```
/// assert_eq!(lanenoise::Precision::default().to_string(), "exact");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Precision {
    /// The CPU's bits, from the device's additions and multiplications alone. Numbers below 10^-30 are the exception.
    #[default]
    Exact,
    /// The same bits, sooner, on a device that fuses multiply-adds. The [self-test](Shader::self_test) tells whether it does.
    Fused,
    /// The same world in the device's plain arithmetic. The error does not grow with the distance from the origin.
    Fast,
}
named!(Precision, "the precision": Exact "exact", Fused "fused", Fast "fast");

/// Writes a noise as source code, to include in your own shader. In WGSL, that defines:
///
/// ```wgsl
/// fn field(whole: vec2<i32>, part: vec2<f32>, zero: u32) -> f32
/// fn field_with_gradient(whole: vec2<i32>, part: vec2<f32>, zero: u32) -> field_sample
/// ```
///
/// The position is `whole + part`, summed as in `f64`. `zero` must be a 0 that the shader's compiler cannot see, such as a uniform.
///
/// ```
/// use lanenoise::{Language, Noise, Precision, Shader};
///
/// let waves = Noise::simplex(1).frequency(0.05).fbm(4);
/// let source = Shader::new(Language::Wgsl).name("waves").dimensions(3).precision(Precision::Fast).write(&waves)?;
/// assert!(source.contains("fn waves(whole: vec3<i32>, part: vec3<f32>, zero: u32) -> f32"));
/// # Ok::<(), lanenoise::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Shader {
    pub(super) language: Language,
    pub(super) precision: Precision,
    pub(super) dimensions: usize,
    pub(super) name: String,
    pub(super) has_self_test: bool,
    /// Parts of the noises, whose names are to show in the source.
    pub(super) named: Vec<(String, Noise)>,
}

impl Shader {
    /// An exact shader in two dimensions, whose function is `field`.
    ///
    /// ```
    /// use lanenoise::{Language, Noise, Shader};
    ///
    /// let source = Shader::new(Language::Glsl).write(&Noise::perlin(1))?;
    /// assert!(source.contains("float field(ivec2 whole, vec2 part, uint zero)"));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn new(language: Language) -> Shader {
        let (precision, name) = (Precision::default(), "field".into());
        Shader { language, precision, dimensions: 2, name, has_self_test: false, named: Vec::new() }
    }

    /// Trades exactness, or the choice of devices, for speed.
    ///
    /// ```
    /// use lanenoise::{Language, Noise, Precision, Shader};
    ///
    /// assert!(Shader::new(Language::Wgsl).precision(Precision::Fused).write(&Noise::perlin(1))?.contains("fma("));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn precision(self, precision: Precision) -> Shader {
        Shader { precision, ..self }
    }

    /// The coordinates of a position, from 1 to 4.
    ///
    /// ```
    /// use lanenoise::{Language, Noise, Shader};
    ///
    /// assert!(Shader::new(Language::Hlsl).dimensions(3).write(&Noise::perlin(1))?.contains("int3 whole"));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn dimensions(self, dimensions: usize) -> Shader {
        Shader { dimensions, ..self }
    }

    /// The function's name. All else that the source defines starts with it too, so sources with different names can share a shader.
    ///
    /// ```
    /// use lanenoise::{Language, Noise, Shader};
    ///
    /// assert!(Shader::new(Language::Wgsl).name("hills").write(&Noise::perlin(1))?.contains("fn hills("));
    /// assert!(Shader::new(Language::Wgsl).name("loop").write(&Noise::perlin(1)).is_err());
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn name(self, name: impl Into<String>) -> Shader {
        Shader { name: name.into(), ..self }
    }

    /// Adds positions with the CPU's answers, so that a game can check its device. `field_self_test(index, zero)` must then be true
    /// for each index below `field_self_test_count`, and so must `field_self_test_with_gradient`.
    ///
    /// ```
    /// use lanenoise::{Language, Noise, Shader};
    ///
    /// let source = Shader::new(Language::Wgsl).self_test(true).write(&Noise::perlin(1))?;
    /// assert!(source.contains("fn field_self_test(index: u32, zero: u32) -> bool"));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn self_test(self, has_self_test: bool) -> Shader {
        Shader { has_self_test, ..self }
    }

    /// Names the source's functions and values after a recipe's layers, where the noise is made from those.
    ///
    /// ```
    /// use lanenoise::{Language, Recipe, Shader};
    ///
    /// let recipe = Recipe::read("version = 1\nlayers.swell = { noise = 'perlin', seed = 1 }")?;
    /// let source = Shader::new(Language::Wgsl).names_from(&recipe).write(&recipe.layer("swell")?.reseed(7))?;
    /// assert!(source.contains("swell"));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    #[cfg(feature = "recipes")]
    pub fn names_from(mut self, recipe: &crate::recipe::Recipe) -> Shader {
        self.named.extend(recipe.named_noises().map(|(name, noise)| (name.into(), noise.clone())));
        self
    }
}
