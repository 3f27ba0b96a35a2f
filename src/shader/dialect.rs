//! How each language spells things.

use super::settings::Language::{self, Glsl, Hlsl, Wgsl};
use crate::kernels::recorder::code::{Op, Table, Type};

/// WebGL makes a branch of each `?`, `&&` and `||`. With those in a loop, Chromium's software device never finishes compiling.
///
/// GLSL ES 3.00 cannot count leading zeros, but a conversion to a float does. With no two ones side by side, that cannot round
/// up to the next power of two.
const GLSL_PRELUDE: &str = "\
float NAME_select(float no, float yes, bool test) {
    return mix(no, yes, test);
}

uint NAME_select(uint no, uint yes, bool test) {
#if __VERSION__ >= 450 || (defined(GL_ES) && __VERSION__ >= 310)
    return mix(no, yes, test);
#else
    return no ^ ((no ^ yes) & (0u - uint(test)));
#endif
}

uint NAME_leading_zeros(uint x) {
    return 158u - (floatBitsToUint(float(x & ~(x >> 1u))) >> 23u);
}

";

#[derive(Clone, Copy)]
pub struct Dialect<'d> {
    pub language: Language,
    /// All that the source defines starts with it.
    pub name: &'d str,
    /// Whether the sign of a zero may be lost.
    pub is_fast: bool,
}

impl Dialect<'_> {
    /// One of three spellings.
    pub fn pick<T>(self, wgsl: T, glsl: T, hlsl: T) -> T {
        match self.language {
            Wgsl => wgsl,
            Glsl => glsl,
            Hlsl => hlsl,
        }
    }

    pub fn kind(self, kind: Type) -> &'static str {
        match kind {
            Type::Float => self.pick("f32", "float", "float"),
            Type::Word => self.pick("u32", "uint", "uint"),
            Type::Bool | Type::None => "bool",
        }
    }

    /// A parameter or a member.
    pub fn typed(self, name: &str, kind: &str) -> String {
        if self.language == Wgsl { format!("{name}: {kind}") } else { format!("{kind} {name}") }
    }

    /// A statement that names a value.
    pub fn local(self, name: &str, kind: &str, value: &str) -> String {
        format!("{} {name} = {value};", self.pick("let", kind, kind))
    }

    /// The start of a variable's declaration.
    pub fn variable(self, name: &str, kind: &str) -> String {
        format!("{}{}", self.pick("var ", "", ""), self.typed(name, kind))
    }

    /// The body's lines have their own indentation within it.
    pub fn function(self, name: &str, parameters: &[String], result: &str, body: &[String]) -> String {
        let parameters = parameters.join(", ");
        let head = match self.language {
            Wgsl => format!("fn {name}({parameters}) -> {result}"),
            Glsl | Hlsl => format!("{result} {name}({parameters})"),
        };
        format!("{head} {{\n    {}\n}}\n\n", body.join("\n    "))
    }

    pub fn structure(self, name: &str, members: impl Iterator<Item = String>) -> String {
        let members: String =
            members.map(|member| format!("    {member}{}\n", self.pick(",", ";", ";"))).collect();
        format!("struct {name} {{\n{members}}}{}\n\n", self.pick("", ";", ";"))
    }

    pub fn table(self, name: &str, Table { width, words }: &Table) -> String {
        let row =
            |row: &[u32]| row.iter().map(|word| format!("0x{word:08X}u")).collect::<Vec<_>>().join(", ");
        let (len, rows) = (words.len(), words.chunks(*width).map(row).collect::<Vec<_>>().join(",\n    "));
        match self.language {
            Wgsl => {
                format!("var<private> {name}: array<u32, {len}> = array<u32, {len}>(\n    {rows}\n);\n\n")
            }
            Glsl => format!("const uint {name}[{len}] = uint[{len}](\n    {rows}\n);\n\n"),
            Hlsl => format!("static const uint {name}[{len}] = {{\n    {rows}\n}};\n\n"),
        }
    }

    /// What comes before all functions.
    pub fn prelude(self) -> String {
        let (name, [float, word]) = (self.name, [Type::Float, Type::Word].map(|kind| self.kind(kind)));
        let helper = |own: &str, parameter: &str, kind: &str, result: &str, value: String| {
            self.function(
                &format!("{name}_{own}"),
                &[self.typed(parameter, kind)],
                result,
                &[format!("return {value};")],
            )
        };
        let [to_float, to_word] = [Type::Float, Type::Word].map(|to| self.cast(to));
        let mut text = self.pick("", "precision highp float;\nprecision highp int;\n\n", "").to_string();
        text += "// The zero that the compiler cannot see. It cannot rearrange the arithmetic on either side of a guard.\n";
        text += &format!(
            "{}{};\n\n",
            self.pick("var<private> ", "", "static "),
            self.typed(&format!("{name}_zero"), word)
        );
        text += &helper("guard", "x", float, float, format!("{to_float}({to_word}(x) | {name}_zero)"));
        text += &helper("hide", "x", float, float, format!("{to_float}({to_word}(x) + {name}_zero)"));
        text += &helper("number", "bits", word, float, format!("{to_float}(bits | {name}_zero)"));
        if self.language == Glsl {
            text += &GLSL_PRELUDE.replace("NAME", name);
        }
        text
    }

    /// GLSL has `fma` only in its later versions. In the others, a compiler may still fuse a product and a sum.
    pub fn fused_prelude(self) -> String {
        let define = |value: &str| format!("#define {}_fma(a, b, c) {value}\n", self.name);
        let (own, spelt_out) = (define("fma(a, b, c)"), define("((a) * (b) + (c))"));
        let test = "#if __VERSION__ >= 400 || (defined(GL_ES) && __VERSION__ >= 320)";
        self.pick(String::new(), format!("{test}\n{own}#else\n{spelt_out}#endif\n\n"), String::new())
    }

    /// The function that keeps a float's bits or a word's, and gives this type.
    pub fn cast(self, to: Type) -> &'static str {
        match to {
            Type::Float => self.pick("bitcast<f32>", "uintBitsToFloat", "asfloat"),
            _ => self.pick("bitcast<u32>", "floatBitsToUint", "asuint"),
        }
    }

    pub fn constant(self, bits: u32, kind: Type) -> String {
        match kind {
            Type::Float => self.float(f32::from_bits(bits)),
            Type::Word if bits < 2048 => format!("{bits}u"),
            Type::Word => format!("0x{bits:X}u"),
            Type::Bool | Type::None => (bits != 0).to_string(),
        }
    }

    /// A number is written by its bits if a compiler could misread its digits, or could drop a sum or a minimum with it.
    fn float(self, value: f32) -> String {
        let text = format!("{value:?}");
        // Some compilers read a number as an `f64` first, and some pass it on with eight digits.
        let survives = |text: &str| text.parse::<f64>().is_ok_and(|read| read as f32 == value);
        let is_usual = value.is_normal() && value.abs() < f32::MAX || value == 0.0 && self.is_fast;
        match is_usual && survives(&text) && survives(&format!("{value:.7e}")) {
            true => format!("{text}{}", self.pick("", "", "f")),
            false => format!("{}_number(0x{:08X}u)", self.name, value.to_bits()),
        }
    }

    /// The sign between the operands, for an operation that has one.
    pub fn infix(self, op: Op, kind: Type) -> Option<&'static str> {
        Some(match op {
            Op::And | Op::Or if kind == Type::Bool && self.language == Glsl => return None,
            Op::And if kind == Type::Bool && self.language == Hlsl => "&&",
            Op::Or if kind == Type::Bool && self.language == Hlsl => "||",
            Op::Add => "+",
            Op::Subtract => "-",
            Op::Multiply => "*",
            Op::Divide => "/",
            Op::Remainder => "%",
            Op::Less => "<",
            Op::Equal => "==",
            Op::And => "&",
            Op::Or => "|",
            Op::Xor => "^",
            Op::ShiftLeft => "<<",
            Op::ShiftRight => ">>",
            _ => return None,
        })
    }

    /// An operation that is written as a call, with these arguments.
    pub fn call(self, op: Op, kind: Type, arguments: &str) -> String {
        let name = self.name;
        match (op, self.language) {
            (Op::Min, _) => format!("min({arguments})"),
            (Op::Max, _) => format!("max({arguments})"),
            (Op::Abs, _) => format!("abs({arguments})"),
            (Op::Sqrt, _) => format!("sqrt({arguments})"),
            (Op::Power, _) => format!("pow({arguments})"),
            (Op::And, _) => format!("all(bvec2({arguments}))"),
            (Op::Or, _) => format!("any(bvec2({arguments}))"),
            (Op::Select, Wgsl) => format!("select({arguments})"),
            (Op::Select, _) => format!("{name}_select({arguments})"),
            (Op::Guard, _) => format!("{name}_guard({arguments})"),
            (Op::Hide, _) => format!("{name}_hide({arguments})"),
            (Op::Cast, _) => format!("{}({arguments})", self.cast(kind)),
            (Op::MultiplyAdd, Wgsl) => format!("fma({arguments})"),
            (Op::MultiplyAdd, Glsl) => format!("{name}_fma({arguments})"),
            (Op::MultiplyAdd, Hlsl) => format!("mad({arguments})"),
            (Op::ToFloat, Wgsl) => format!("f32(i32({arguments}))"),
            (Op::ToFloat, _) => format!("float(int({arguments}))"),
            (Op::ToWord, Wgsl) => format!("u32(i32({arguments}))"),
            (Op::ToWord, _) => format!("uint(int({arguments}))"),
            (Op::LeadingZeros, Wgsl) => format!("countLeadingZeros({arguments})"),
            (Op::LeadingZeros, Glsl) => format!("{name}_leading_zeros({arguments})"),
            (Op::LeadingZeros, Hlsl) => format!("(31u - uint(firstbithigh({arguments})))"),
            _ => unreachable!("{op:?} is no call"),
        }
    }
}
