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
use crate::describe::walks::Distinct;
use crate::engine::recorded::record;
use crate::error::{Error, require};
use crate::kernels::operators::known::Wanted;
use crate::kernels::planes::NAN;
use crate::kernels::recorder::code::Type;
use crate::kernels::recorder::linear::{Coordinate, Linear};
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
        let labels = labels(noises, &named);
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
            let in_f64 = (!lanes.is_fast()).then(|| self.record_in_f64(lanes, program, wanted));
            let field = self.record_field(lanes, &|position| match &in_f64 {
                Some(in_f64) => lanes
                    .call_again(in_f64, &position.iter().flat_map(|x| x.exact.words()).collect::<Vec<_>>()),
                None => self.record_outputs(lanes, program, position, wanted),
            });
            let test =
                self.has_self_test.then(|| self_test::record(lanes, self, program, wanted, &field).number);
            pinned.extend([in_f64.map(|it| it.number), Some(field.number), test].into_iter().flatten());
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

    /// Each output's value, and any slopes after that.
    fn record_outputs<'a>(
        &self,
        lanes: Recorder<'a>,
        program: &Program,
        position: &[Coordinate<'a>],
        wanted: Wanted,
    ) -> Vec<Value<'a>> {
        let (mut position, mut results) = (position.to_vec(), Vec::new());
        position.resize(self.dimensions.max(2), Wide::constant(lanes, 0.0).into());
        for output in record(lanes, program, &position, wanted) {
            let slopes = &output.slopes[..if wanted == Wanted::Slopes { self.dimensions } else { 0 }];
            results.push(output.value);
            results.extend(slopes.iter().map(|&slope| slope.is_nan().choose(NAN, slope + 0.0)));
        }
        results
    }

    /// Those as a function of the two words of each coordinate. The tests call it at the golden vectors' positions.
    fn record_in_f64(&self, lanes: Recorder, program: &Program, wanted: Wanted) -> Callee {
        let name = if wanted == Wanted::Slopes { "slopes_at_f64" } else { "at_f64" };
        lanes.function(name, &[Type::Word; 8][..2 * self.dimensions], &mut |words| {
            let position: Vec<_> =
                words.chunks(2).map(|words| Wide::of_bits(words[0], words[1]).into()).collect();
            self.record_outputs(lanes, program, &position, wanted)
        })
    }

    /// Those as a function of each whole, and then of each part.
    fn record_field<'a>(
        &self,
        lanes: Recorder<'a>,
        outputs: &dyn Fn(&[Coordinate<'a>]) -> Vec<Value<'a>>,
    ) -> Callee {
        let parameters = [Type::Word, Type::Float].map(|kind| vec![kind; self.dimensions]).concat();
        lanes.function("at", &parameters, &mut |parameters| {
            let (wholes, parts) = parameters.split_at(self.dimensions);
            let (mut position, mut is_finite) = (Vec::new(), lanes.constant(true));
            for (axis, (&whole, &part)) in wholes.iter().zip(parts).enumerate() {
                let words = lanes.call("position", Constants::Own, &[whole, part], &mut |own| {
                    (Wide::of_whole(own[0]) + Wide::of_float(own[1])).words().into()
                });
                let linear = lanes.is_fast().then(|| Linear::of_axis(axis, whole, part));
                position.push(Coordinate { exact: Wide::of_bits(words[0], words[1]), linear });
                is_finite = is_finite & (part.cast() << 1).below(f32::INFINITY.to_bits() << 1);
            }
            outputs(&position).into_iter().map(|result| is_finite.choose(result, NAN)).collect()
        })
    }
}

/// For the address of each part that equals a named description, the place of the first such name.
fn labels(noises: &[Noise], named: &[(&str, &Noise)]) -> HashMap<usize, u32> {
    let (mut distinct, mut firsts, mut labels) = (Distinct::default(), HashMap::new(), HashMap::new());
    for (label, (_, noise)) in (0..).zip(named) {
        firsts.entry(distinct.place_of(noise)).or_insert(label);
    }
    let (mut waiting, mut seen): (Vec<&Noise>, _) = (noises.iter().collect(), HashSet::new());
    while let Some(part) = waiting.pop() {
        if seen.insert(part.address()) {
            labels.extend(firsts.get(&distinct.place_of(part)).map(|&label| (part.address().addr(), label)));
            waiting.extend(part.parts());
        }
    }
    labels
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
