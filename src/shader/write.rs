//! From descriptions to a shader's source.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};

use super::arithmetic::Routines;
use super::dialect::Dialect;
use super::interface::{Interface, Roots};
use super::settings::{Precision, Shader};
use super::{calls, names, printer, self_test};
use crate::compiler::lower::Labels;
use crate::compiler::program::Program;
use crate::describe::noise::{Definition, Noise, Step};
use crate::engine::recorded::record;
use crate::error::{Error, require};
use crate::kernels::operators::known::Wanted;
use crate::kernels::planes::NAN;
use crate::kernels::recorder::code::Type;
use crate::kernels::recorder::recording::{Callee, Constants, Recorder, Recording, Value};
use crate::kernels::recorder::wide::Wide;

impl Shader {
    /// The source for one noise.
    ///
    /// ```
    /// use lanenoise::{Language, Noise, Shader};
    ///
    /// assert!(Shader::new(Language::Wgsl).write(&Noise::perlin(1).fbm(6)).is_ok());
    /// assert!(Shader::new(Language::Wgsl).write(&Noise::from_fn(0.0, 1.0, |_| 0.5)).is_err());
    /// ```
    ///
    /// # Errors
    /// Those of [`Noise::build`], and [`Error::Dimensions`] unless the noise exists in the shader's. [`Error::Setting`] if the name
    /// would not do, or if the noise is too large for a shader or has a step that none can compute: an image, a path, stamps, a blur,
    /// rivers or your own code.
    pub fn write(&self, noise: &Noise) -> Result<String, Error> {
        self.source(std::slice::from_ref(noise), None)
    }

    /// The source for several noises, which share their work. Its functions give a struct, with a member of each name.
    ///
    /// ```
    /// use lanenoise::{Language, Noise, Shader};
    ///
    /// let height = Noise::perlin(1).frequency(0.01).fbm(6);
    /// let source = Shader::new(Language::Wgsl).write_layers([("height", height.clone()), ("steep", height.slope())])?;
    /// assert!(source.contains("zero: u32) -> field_layers"));
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`write`](Shader::write), and [`Error::Setting`] if there are no layers.
    pub fn write_layers<'n>(
        &self,
        layers: impl IntoIterator<Item = (&'n str, Noise)>,
    ) -> Result<String, Error> {
        let (layers, noises): (Vec<&str>, Vec<Noise>) = layers.into_iter().unzip();
        require(!layers.is_empty(), "the number of layers", 0, "at least 1")?;
        self.source(&noises, Some(&layers))
    }

    fn source(&self, noises: &[Noise], layers: Option<&[&str]>) -> Result<String, Error> {
        names::check(&self.name, self.language)?;
        let named = self.named.iter().map(|(name, noise)| (&name[..], noise));
        let named: Vec<(&str, &Noise)> =
            named.chain(layers.unwrap_or_default().iter().copied().zip(noises)).collect();
        // Of two names for one description, the first stands.
        let labels: HashMap<usize, u32> =
            named.iter().enumerate().rev().map(|(label, it)| (it.1.address().addr(), label as u32)).collect();
        let program = &Program::new(noises, Labels(labels.clone()))?;
        check_steps(noises, &|part| {
            labels.get(&part.address().addr()).map(|&label| named[label as usize].0)
        })?;
        program.check(self.dimensions)?;
        // The recorder's `f64` has no infinity, and `part` can be as large as an `f32`.
        let (safe, enough) = (program.safe_distance.max(0.0), 2.0 * f64::from(f32::MAX));
        let expected = "at least 7e38 for a shader; lower its frequencies, shifts or warps";
        require(
            safe >= enough,
            "the distance at which this noise's positions can overflow",
            safe as f32,
            expected,
        )?;

        let names = named.iter().map(|it| names::harmless(it.0)).collect();
        let recording = RefCell::new(Recording::new(names, self.precision == Precision::Fast));
        let lanes = Recorder(&recording);
        let routines = Routines::record(lanes, self.precision);
        let mut pinned = Vec::new();
        let roots = [Wanted::Values, Wanted::Slopes].map(|wanted| {
            let in_f64 = self.record_in_f64(lanes, program, wanted);
            let field = self.record_field(lanes, &in_f64);
            let test =
                self.has_self_test.then(|| self_test::record(lanes, self, program, wanted, &field).number);
            pinned.extend([in_f64.number, field.number].into_iter().chain(test));
            Roots { field: field.number, test }
        });
        let mut module = recording.into_inner().finish().ok_or_else(|| {
            let expected = "fewer; use fewer layers, octaves, slopes of slopes or points of `nearest`";
            Error::setting(
                "the number of the shader's operations",
                format_args!("over two million"),
                expected,
            )
        })?;
        calls::optimise(&mut module, &pinned, routines);

        let dialect =
            Dialect { language: self.language, name: &self.name, is_fast: self.precision == Precision::Fast };
        let members = layers.map(|layers| names::members(layers, self.language));
        let interface = Interface { shader: self, dialect, module: &module, members, roots };
        Ok([interface.heading(), printer::print(&module, &pinned, dialect), interface.functions()].concat())
    }

    /// A function of the two words of each coordinate. It gives each output's value, and any slopes after that.
    fn record_in_f64(&self, lanes: Recorder, program: &Program, wanted: Wanted) -> Callee {
        let (name, slopes) =
            if wanted == Wanted::Slopes { ("slopes_at_f64", self.dimensions) } else { ("at_f64", 0) };
        lanes.function(name, &[Type::Word; 8][..2 * self.dimensions], &mut |words| {
            let mut position: Vec<Wide> =
                words.chunks(2).map(|words| Wide::of_bits(words[0], words[1])).collect();
            position.resize(self.dimensions.max(2), Wide::constant(lanes, 0.0));
            let mut results = Vec::new();
            for output in record(lanes, program, &position, wanted) {
                results.push(output.value);
                results.extend(
                    output.slopes[..slopes].iter().map(|&slope| slope.is_nan().choose(NAN, slope + 0.0)),
                );
            }
            results
        })
    }

    /// The same as a function of each whole, and then of each part.
    fn record_field(&self, lanes: Recorder, in_f64: &Callee) -> Callee {
        let parameters = [Type::Word, Type::Float].map(|kind| vec![kind; self.dimensions]).concat();
        lanes.function("at", &parameters, &mut |parameters| {
            let (wholes, parts) = parameters.split_at(self.dimensions);
            let (mut words, mut is_finite) = (Vec::<Value>::new(), lanes.constant(true));
            for (&whole, &part) in wholes.iter().zip(parts) {
                words.extend(lanes.call("position", Constants::Own, &[whole, part], &mut |own| {
                    (Wide::of_whole(own[0]) + Wide::of_float(own[1])).words().into()
                }));
                is_finite = is_finite & (part.cast() << 1).below(f32::INFINITY.to_bits() << 1);
            }
            lanes.call_again(in_f64, &words).into_iter().map(|result| is_finite.choose(result, NAN)).collect()
        })
    }
}

/// Fails for the first step that no shader can compute, with the name of the layer that has it.
fn check_steps<'n>(noises: &[Noise], name_of: &dyn Fn(&Noise) -> Option<&'n str>) -> Result<(), Error> {
    let (mut waiting, mut seen): (Vec<_>, _) =
        (noises.iter().map(|noise| (noise, None)).collect(), HashSet::new());
    while let Some((noise, around)) = waiting.pop() {
        let layer = name_of(noise).or(around);
        if let Definition::Extension(step) | Definition::Step(_, Step::Extension(step, _)) = &*noise.node
            && !step.can_be_recorded()
        {
            let place = layer.map(|layer| format!(", in the layer {layer:?}")).unwrap_or_default();
            let expected = "one that a shader can compute from the position alone, which leaves out images, paths, stamps, blur, \
                rivers and your own code; bake that layer into a texture instead";
            return Err(Error::setting("a step", format_args!("`{}`{place}", step.call().name), expected));
        }
        if seen.insert(noise.address()) {
            waiting.extend(noise.parts().map(|part| (part, layer)));
        }
    }
    Ok(())
}
