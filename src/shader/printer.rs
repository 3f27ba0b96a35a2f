//! Prints a module's functions, with the tables and the structs that they need.

use super::dialect::Dialect;
use super::pruning::blocks;
use super::settings::Language;
use crate::kernels::recorder::code::{Function, Id, Instruction, Module, Op, Type};

/// A value that is read once is written into its reader, unless that makes a line longer than about this.
const LONGEST: usize = 48;

/// How a value is written where it is read.
#[derive(Clone, Default)]
struct Expression {
    text: String,
    /// Whether it needs brackets, to be an operand of a sign.
    is_loose: bool,
    /// Whether it calls any of the source's own functions. HLSL would branch to skip that, in a `?` or an `&&`.
    has_call: bool,
}

impl Expression {
    fn tight(text: String) -> Expression {
        Expression { text, ..Expression::default() }
    }

    fn bracketed(&self) -> String {
        if self.is_loose { format!("({})", self.text) } else { self.text.clone() }
    }
}

/// A number keeps apart the functions of one name, and keeps them from the names that users give to other sources.
pub fn function_name(module: &Module, number: u32, dialect: Dialect) -> String {
    format!("{}_{}_{number}", dialect.name, module.functions[number as usize].name)
}

/// A function with several results gives a struct, which is named after their types.
pub fn result_type(function: &Function, dialect: Dialect) -> String {
    match result_kinds(function)[..] {
        [kind] => dialect.kind(kind).into(),
        ref kinds => {
            let run = |run: &[Type]| format!("_{}x{}", dialect.kind(run[0]), run.len());
            format!("{}_of{}", dialect.name, kinds.chunk_by(PartialEq::eq).map(run).collect::<String>())
        }
    }
}

fn result_kinds(function: &Function) -> Vec<Type> {
    function.results().iter().map(|&id| function.code[id as usize].kind).collect()
}

/// The functions that the `roots` need, each after those that it calls.
pub fn print(module: &Module, roots: &[u32], dialect: Dialect) -> String {
    let mut is_needed: Vec<bool> =
        (0..module.functions.len() as u32).map(|number| roots.contains(&number)).collect();
    for number in (0..is_needed.len()).rev() {
        for instruction in &module.functions[number].code {
            if let (Op::Call(callee), true) = (instruction.op, is_needed[number]) {
                is_needed[callee as usize] = true;
            }
        }
    }
    let needed = || (0..).zip(&module.functions).filter(|it| is_needed[it.0 as usize]);
    let (mut text, mut structs, mut has_table) =
        (dialect.prelude(), Vec::new(), vec![false; module.tables.len()]);
    if needed().any(|(_, function)| function.code.iter().any(|instruction| instruction.op == Op::MultiplyAdd))
    {
        text += &dialect.fused_prelude();
    }
    for (number, function) in needed() {
        let (result, kinds) = (result_type(function, dialect), result_kinds(function));
        if kinds.len() > 1 && !structs.contains(&result) {
            let member =
                |(place, &kind): (usize, &Type)| dialect.typed(&format!("r{place}"), dialect.kind(kind));
            text += &dialect.structure(&result, kinds.iter().enumerate().map(member));
            structs.push(result.clone());
        }
        for instruction in &function.code {
            if let Op::Entry(table) = instruction.op
                && !std::mem::replace(&mut has_table[table as usize], true)
            {
                text += &dialect
                    .table(&format!("{}_table_{table}", dialect.name), &module.tables[table as usize]);
            }
        }
        let parameter =
            |(id, own): (usize, &Instruction)| dialect.typed(&format!("v{id}"), dialect.kind(own.kind));
        let parameters: Vec<String> = function.parameters().iter().enumerate().map(parameter).collect();
        let body = Printer {
            module,
            dialect,
            function,
            expressions: Vec::new(),
            lines: Vec::new(),
            depth: 0,
            names: 0,
        }
        .body();
        text += &dialect.function(&function_name(module, number, dialect), &parameters, &result, &body);
    }
    text
}

struct Printer<'p> {
    module: &'p Module,
    dialect: Dialect<'p>,
    function: &'p Function,
    expressions: Vec<Expression>,
    lines: Vec<String>,
    /// Of the open blocks.
    depth: usize,
    /// How many values have been named.
    names: usize,
}

impl Printer<'_> {
    fn body(mut self) -> Vec<String> {
        let (code, blocks) = (&self.function.code, blocks(&self.function.code));
        let mut readers = vec![Vec::new(); code.len()];
        for (id, instruction) in code.iter().enumerate() {
            instruction.operands.iter().for_each(|&operand| readers[operand as usize].push(id));
        }
        for (id, instruction) in code.iter().enumerate() {
            let only_reader = match readers[id][..] {
                [reader] if blocks[reader] == blocks[id] => Some(&code[reader]),
                _ => None,
            };
            let expression =
                self.statement(instruction).unwrap_or_else(|| self.value(instruction, only_reader));
            self.expressions.push(expression);
        }
        self.lines
    }

    fn line(&mut self, line: String) {
        self.lines.push("    ".repeat(self.depth) + &line);
    }

    fn new_name(&mut self) -> String {
        self.names += 1;
        format!("v{}", self.names - 1)
    }

    fn operand(&self, instruction: &Instruction, place: usize) -> &Expression {
        &self.expressions[instruction.operands[place] as usize]
    }

    fn listed(&self, ids: impl IntoIterator<Item = Id>) -> String {
        ids.into_iter().map(|id| &self.expressions[id as usize].text[..]).collect::<Vec<_>>().join(", ")
    }

    /// Writes an instruction that is no plain value. Returns the name that it declares, or an empty one.
    fn statement(&mut self, instruction: &Instruction) -> Option<Expression> {
        let (dialect, kind) = (self.dialect, self.dialect.kind(instruction.kind));
        let declares =
            matches!(instruction.op, Op::Parameter(_) | Op::Variable | Op::For | Op::Get | Op::Name(_));
        let mut name = if declares { self.new_name() } else { String::new() };
        let first = || &self.operand(instruction, 0).text;
        let line = match instruction.op {
            Op::Parameter(_) => return Some(Expression::tight(name)),
            Op::Variable => format!("{} = {};", dialect.variable(&name, kind), first()),
            Op::Get => dialect.local(&name, kind, first()),
            Op::Name(label) => {
                name = format!("{name}_{}", self.module.names[label as usize]);
                dialect.local(&name, kind, first())
            }
            Op::Set => format!("{} = {};", first(), self.operand(instruction, 1).text),
            Op::If => format!("if ({}) {{", first()),
            // With a start that it cannot see, the compiler cannot unroll the loop.
            Op::For => {
                let (attribute, counter) = (dialect.pick("", "", "[loop] "), dialect.variable(&name, kind));
                format!(
                    "{attribute}for ({counter} = {}_zero; {name} < {}; {name}++) {{",
                    dialect.name,
                    first()
                )
            }
            Op::BreakUnless => format!("if (!{}) {{ break; }}", self.operand(instruction, 0).bracketed()),
            Op::End => {
                self.depth -= 1;
                "}".into()
            }
            Op::Return => {
                let (results, kind) =
                    (self.listed(instruction.operands.iter().copied()), result_type(self.function, dialect));
                match (instruction.operands.len(), dialect.language) {
                    (1, _) => format!("return {results};"),
                    (_, Language::Hlsl) => format!("{kind} results = {{{results}}}; return results;"),
                    _ => format!("return {kind}({results});"),
                }
            }
            _ => return None,
        };
        self.line(line);
        self.depth += usize::from(matches!(instruction.op, Op::If | Op::For));
        Some(Expression::tight(name))
    }

    /// Gives a value a line and a name of its own, unless it can be written where it is read.
    fn value(&mut self, instruction: &Instruction, only_reader: Option<&Instruction>) -> Expression {
        let (expression, mut kind) =
            (self.expression(instruction), self.dialect.kind(instruction.kind).to_string());
        let is_inline = match (instruction.op, only_reader.map(|reader| (reader.op, reader.kind))) {
            (Op::Constant(_), _) => true,
            (Op::Call(callee), _) => {
                let callee = &self.module.functions[callee as usize];
                kind = result_type(callee, self.dialect);
                callee.results().len() == 1
            }
            (Op::Result(_), _) if !expression.has_call => true,
            (_, None | Some((Op::For, _))) => false,
            (_, Some((Op::Name(_) | Op::Set | Op::Variable | Op::If | Op::Guard, _))) => true,
            (_, Some((Op::Select, _) | (Op::And | Op::Or, Type::Bool))) if expression.has_call => false,
            (_, Some((Op::Return, _))) if self.function.results().len() == 1 => true,
            _ => expression.text.len() <= LONGEST,
        };
        if is_inline {
            return expression;
        }
        let name = self.new_name();
        self.line(self.dialect.local(&name, &kind, &expression.text));
        Expression::tight(name)
    }

    fn expression(&self, instruction: &Instruction) -> Expression {
        let (&Instruction { op, kind, ref operands, .. }, dialect) = (instruction, self.dialect);
        let (bracketed, all) =
            (|place| self.operand(instruction, place).bracketed(), self.listed(operands.iter().copied()));
        let (text, is_loose) = match (op, dialect.infix(op, kind)) {
            (_, Some(sign)) => (format!("{} {sign} {}", bracketed(0), bracketed(1)), true),
            (Op::Constant(bits), _) => {
                let text = dialect.constant(bits, kind);
                let is_negative = text.starts_with('-');
                (text, is_negative)
            }
            (Op::Negate, _) => (format!("-{}", bracketed(0)), true),
            (Op::Not, _) => (format!("!{}", bracketed(0)), true),
            (Op::Select, _) if dialect.language != Language::Hlsl => {
                (dialect.call(op, kind, &self.listed(operands.iter().copied().rev())), false)
            }
            (Op::Select, _) => (format!("{} ? {} : {}", bracketed(0), bracketed(1), bracketed(2)), true),
            (Op::Entry(table), _) => (format!("{}_table_{table}[{all}]", dialect.name), false),
            (Op::Call(callee), _) => {
                (format!("{}({all})", function_name(self.module, callee, dialect)), false)
            }
            // The call of a function with one result has been left for this to write.
            (Op::Result(_), _) if self.operand(instruction, 0).has_call => (all, false),
            (Op::Result(place), _) => (format!("{all}.r{place}"), false),
            _ => (dialect.call(op, kind, &all), false),
        };
        let is_call = matches!(op, Op::Call(_) | Op::Guard | Op::Hide | Op::LeadingZeros);
        Expression {
            text,
            is_loose,
            has_call: is_call || operands.iter().any(|&id| self.expressions[id as usize].has_call),
        }
    }
}
