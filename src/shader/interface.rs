//! The part of a shader that its user reads and calls.

use super::dialect::Dialect;
use super::printer::{function_name, result_type};
use super::self_test::COUNT;
use super::settings::{Precision, Shader};
use crate::error::AXES;
use crate::kernels::recorder::code::{Module, Type};

/// The numbers of the functions that do the work.
#[derive(Clone, Copy)]
pub struct Roots {
    pub field: u32,
    pub test: Option<u32>,
}

pub struct Interface<'i> {
    pub shader: &'i Shader,
    pub dialect: Dialect<'i>,
    pub module: &'i Module,
    /// If it gives a struct of layers.
    pub members: Option<Vec<String>>,
    /// For values, and for gradients too.
    pub roots: [Roots; 2],
}

/// Of a function that also gives the gradient, after the name of the one that does not.
const ENDINGS: [&str; 2] = ["", "_with_gradient"];

impl Interface<'_> {
    pub fn heading(&self) -> String {
        let Shader { name, precision, has_self_test, .. } = self.shader;
        let promise = match precision {
            Precision::Exact => "It gives the CPU's bits, unless a number below 1e-30 has a part in them.",
            Precision::Fused => {
                "It gives the CPU's bits on a device that fuses multiply-adds, as the self-test shows."
            }
            Precision::Fast => "It gives about the CPU's values, as closely far from the origin as near it.",
        };
        let mut lines = vec![
            format!("Written by lanenoise, with the precision `{precision}`. {promise}"),
            String::new(),
            format!(
                "Call `{name}` or `{name}_with_gradient`, which are at the end. The position is `whole + part`, summed as in f64."
            ),
            "`zero` must be a 0 that the compiler cannot see, such as a uniform.".into(),
        ];
        lines.extend(has_self_test.then(|| {
            format!("To check a device, see that `{name}_self_test` is true for each index below `{name}_self_test_count`.")
        }));
        lines.iter().map(|line| format!("// {line}").trim_end().to_string() + "\n").collect::<String>() + "\n"
    }

    pub fn functions(&self) -> String {
        let (dialect, name, float) = (self.dialect, self.dialect.name, self.dialect.kind(Type::Float));
        let sample = format!("{name}_sample");
        let members = [dialect.typed("value", float), dialect.typed("gradient", &self.floats())];
        let mut text = dialect.structure(&sample, members.into_iter());
        for (has_slopes, each) in [(false, float), (true, &sample)] {
            let mut result = each.to_string();
            if let Some(members) = &self.members {
                result = format!("{name}_layers{}", ENDINGS[usize::from(has_slopes)]);
                text += &dialect.structure(&result, members.iter().map(|member| dialect.typed(member, each)));
            }
            text += &self.field(has_slopes, &result);
        }
        if self.shader.has_self_test {
            let count = dialect.typed(&format!("{name}_self_test_count"), dialect.kind(Type::Word));
            text += &format!("{}const {count} = {COUNT}u;\n\n", dialect.pick("", "", "static "));
        }
        for (test, ending) in self.roots.iter().filter_map(|roots| roots.test).zip(ENDINGS) {
            let parameters = ["index", "zero"].map(|own| dialect.typed(own, dialect.kind(Type::Word)));
            let body = [
                format!("{name}_zero = zero;"),
                format!("return {}(index);", function_name(self.module, test, dialect)),
            ];
            text += &dialect.function(&format!("{name}_self_test{ending}"), &parameters, "bool", &body);
        }
        text.trim_end().to_string() + "\n"
    }

    /// The types of a position's part and of a gradient.
    fn floats(&self) -> String {
        match self.shader.dimensions {
            1 => self.dialect.kind(Type::Float).into(),
            n => self.dialect.pick(format!("vec{n}<f32>"), format!("vec{n}"), format!("float{n}")),
        }
    }

    fn wholes(&self) -> String {
        match self.shader.dimensions {
            1 => self.dialect.pick("i32", "int", "int").into(),
            n => self.dialect.pick(format!("vec{n}<i32>"), format!("ivec{n}"), format!("int{n}")),
        }
    }

    fn field(&self, has_slopes: bool, result: &str) -> String {
        let (dialect, name, dimensions) = (self.dialect, self.dialect.name, self.shader.dimensions);
        let along = |vector: &'static str| {
            AXES[..dimensions]
                .iter()
                .map(move |axis| if dimensions == 1 { vector.into() } else { format!("{vector}.{axis}") })
        };
        let wholes = along("whole")
            .map(|whole| format!("{}({whole})", dialect.pick("bitcast<u32>", "uint", "asuint")));
        let (number, arguments) =
            (self.roots[usize::from(has_slopes)].field, wholes.chain(along("part")).collect::<Vec<_>>());
        let (callee, call) =
            (&self.module.functions[number as usize], function_name(self.module, number, dialect));
        let mut body = vec![
            format!("{name}_zero = zero;"),
            dialect.local("v0", &result_type(callee, dialect), &format!("{call}({})", arguments.join(", "))),
            format!("{};", dialect.variable("v1", result)),
        ];
        let count = callee.results().len();
        let mut found = (0..count).map(|place| if count == 1 { "v0".into() } else { format!("v0.r{place}") });
        let mut take = |count: usize| found.by_ref().take(count).collect::<Vec<String>>().join(", ");
        let members = self
            .members
            .as_ref()
            .map(|members| members.iter().map(|member| format!("v1.{member}")).collect());
        for place in members.unwrap_or_else(|| vec!["v1".to_string()]) {
            body.push(format!("{place}{} = {};", if has_slopes { ".value" } else { "" }, take(1)));
            body.extend(
                has_slopes.then(|| format!("{place}.gradient = {}({});", self.floats(), take(dimensions))),
            );
        }
        body.push("return v1;".into());
        let (wholes, floats) = (self.wholes(), self.floats());
        let parameters = [("whole", &wholes[..]), ("part", &floats), ("zero", dialect.kind(Type::Word))];
        let name = format!("{name}{}", ENDINGS[usize::from(has_slopes)]);
        dialect.function(&name, &parameters.map(|(own, kind)| dialect.typed(own, kind)), result, &body)
    }
}
