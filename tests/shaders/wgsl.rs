//! Runs the WGSL that the library writes, so that most of a shader is tested with nothing but Rust. It reads only as much of the
//! language as that needs, with one statement to a line. Like many devices, it flushes subnormals to zero.

use std::cell::Cell;
use std::collections::HashMap;

use scalar_reference::MultiplyAdd;

/// A device need not give the CPU's bits once a number below this has a part in them.
pub const TINY: f32 = 1e-30;

#[derive(Clone, Debug)]
pub enum Value {
    Float(f32),
    /// A signed word has the same bits.
    Word(u32),
    Bool(bool),
    Struct(Vec<Value>),
}
use Value::{Bool, Float, Struct, Word};

impl Value {
    pub fn bits(&self) -> Vec<u32> {
        match self {
            Float(value) => vec![value.to_bits()],
            Word(bits) => vec![*bits],
            Bool(holds) => vec![u32::from(*holds)],
            Struct(members) => members.iter().flat_map(Value::bits).collect(),
        }
    }
}

enum Expression<'s> {
    Literal(Value),
    Local(usize),
    Member(usize, usize),
    Entry(&'s str, Box<Expression<'s>>),
    Call(&'s str, Vec<Expression<'s>>),
    /// An operator, or a function of the language's own.
    BuiltIn(&'s str, Vec<Expression<'s>>),
}

enum Statement<'s> {
    Assign(usize, Expression<'s>),
    If(Expression<'s>, Vec<Statement<'s>>),
    For(usize, Expression<'s>, Vec<Statement<'s>>),
    BreakIf(Expression<'s>),
    Return(Expression<'s>),
}

#[derive(Default)]
pub struct Program<'s> {
    /// Each with its number of locals.
    functions: HashMap<&'s str, (usize, Vec<Statement<'s>>)>,
    tables: HashMap<&'s str, Vec<u32>>,
    /// Whether a float has been tiny, but not 0.
    pub met_tiny: Cell<bool>,
    /// How many operations have run. A cast is none.
    pub operations: Cell<usize>,
}

/// The number in a name such as `v12` or `v12_hills`.
fn local(name: &str) -> usize {
    name[1..].split(|letter: char| !letter.is_ascii_digit()).next().unwrap().parse().unwrap_or(0)
}

fn word(text: &str) -> u32 {
    let digits = text.trim().trim_end_matches('u');
    digits.strip_prefix("0x").map_or_else(|| digits.parse(), |hex| u32::from_str_radix(hex, 16)).unwrap()
}

/// Reads an operand, or two with a sign between them, from the start of the text.
fn expression<'s>(text: &mut &'s str) -> Expression<'s> {
    let first = operand(text);
    let Some((sign, rest)) = text.strip_prefix(' ').and_then(|rest| rest.split_once(' ')) else {
        return first;
    };
    *text = rest;
    Expression::BuiltIn(sign, vec![first, operand(text)])
}

fn operand<'s>(text: &mut &'s str) -> Expression<'s> {
    let all = *text;
    let within = |text: &mut &'s str| {
        *text = text[1..].trim_start();
        expression(text)
    };
    if all.starts_with('(') {
        return (within(text), *text = &text[1..]).0;
    } else if all.starts_with(['-', '!']) {
        *text = &all[1..];
        return Expression::BuiltIn(&all[..1], vec![operand(text)]);
    }
    let (name, rest) = all.split_at(all.find([' ', ',', '(', ')', '[', ']', ';']).unwrap_or(all.len()));
    *text = rest;
    if rest.starts_with(['(', '[']) {
        let mut arguments = Vec::new();
        while !text.starts_with([')', ']']) && !text.starts_with("()") {
            arguments.push(within(text));
        }
        *text = &text[1 + usize::from(text.starts_with('('))..];
        return match () {
            () if rest.starts_with('[') => Expression::Entry(name, Box::new(arguments.remove(0))),
            () if name.starts_with("field_") => Expression::Call(name, arguments),
            () => Expression::BuiltIn(name, arguments),
        };
    }
    match name.split_once(".r") {
        Some((own, member)) => Expression::Member(local(own), member.parse().unwrap()),
        None if name == "field_zero" => Expression::Literal(Word(0)),
        None if ["true", "false"].contains(&name) => Expression::Literal(Bool(name == "true")),
        None if !name.starts_with(|letter: char| letter.is_ascii_digit()) => Expression::Local(local(name)),
        None if name.ends_with('u') => Expression::Literal(Word(word(name))),
        None => Expression::Literal(Float(name.parse().unwrap())),
    }
}

/// Up to the brace that ends it.
fn block<'s>(lines: &mut impl Iterator<Item = &'s str>, locals: &mut usize) -> Vec<Statement<'s>> {
    let mut statements = Vec::new();
    while let Some(line) = lines.next().filter(|&line| line != "}") {
        let after = |mark: &str| line.split_once(mark).unwrap().1;
        let mut declared = |name: &str| (local(name), *locals = (local(name) + 1).max(*locals)).0;
        statements.push(match line.split(' ').next().unwrap() {
            "return" => Statement::Return(expression(&mut after(" "))),
            "if" if line.ends_with("{ break; }") => Statement::BreakIf(operand(&mut after(" "))),
            "if" => Statement::If(operand(&mut after(" ")), block(lines, locals)),
            "for" => {
                Statement::For(declared(after("var ")), expression(&mut after(" < ")), block(lines, locals))
            }
            "let" | "var" => Statement::Assign(declared(after(" ")), expression(&mut after(" = "))),
            name => Statement::Assign(local(name), expression(&mut after(" = "))),
        });
    }
    statements
}

impl<'s> Program<'s> {
    /// It leaves out the functions that users call, which only pass their vectors on.
    pub fn read(source: &'s str) -> Program<'s> {
        let (mut lines, mut program) = (source.lines().map(str::trim), Program::default());
        while let Some(line) = lines.next().filter(|line| !line.starts_with("struct field_sample")) {
            if let Some((name, rest)) = line.strip_prefix("fn ").and_then(|rest| rest.split_once('(')) {
                let mut locals = rest.matches(':').count();
                let body = block(&mut lines, &mut locals);
                program.functions.insert(name, (locals, body));
            } else if let Some((name, _)) =
                line.strip_prefix("var<private> ").and_then(|rest| rest.split_once(": array"))
            {
                let rows = lines.by_ref().take_while(|&line| line != ");");
                program
                    .tables
                    .insert(name, rows.flat_map(|row| row.split_terminator(',')).map(word).collect());
            }
        }
        program
    }

    /// The names of the functions that are called this, with a number after that. They are in the order of those numbers.
    pub fn named(&self, name: &str) -> Vec<&'s str> {
        let number = |own: &str| {
            own.strip_prefix("field_")?.strip_prefix(name)?.strip_prefix('_')?.parse::<u32>().ok()
        };
        let mut all: Vec<&str> = self.functions.keys().copied().filter(|own| number(own).is_some()).collect();
        all.sort_by_key(|own| number(own));
        all
    }

    /// The operations in a function once all that it calls is inlined, as a device's compiler does.
    pub fn size(&self, name: &str) -> usize {
        self.functions.get(name).map_or(0, |function| self.size_of_block(&function.1))
    }

    fn size_of_block(&self, block: &[Statement]) -> usize {
        let size = |statement: &Statement| match statement {
            Statement::If(_, block) | Statement::For(_, _, block) => self.size_of_block(block),
            Statement::Assign(_, value) | Statement::BreakIf(value) | Statement::Return(value) => {
                self.size_of(value)
            }
        };
        block.iter().map(size).sum()
    }

    fn size_of(&self, expression: &Expression) -> usize {
        let (own, arguments) = match expression {
            Expression::Call(name, arguments) => (self.size(name), &arguments[..]),
            Expression::BuiltIn(name, arguments) => {
                (usize::from(!name.starts_with("bitcast")), &arguments[..])
            }
            _ => (0, &[][..]),
        };
        own + arguments.iter().map(|argument| self.size_of(argument)).sum::<usize>()
    }

    pub fn call(&self, name: &str, mut locals: Vec<Value>) -> Value {
        let Some((count, body)) = self.functions.get(name) else { return Struct(locals) };
        locals.resize(*count, Bool(false));
        self.run(body, &mut locals).unwrap()
    }

    /// Gives a function's result, or any value for a break.
    fn run(&self, block: &[Statement], locals: &mut [Value]) -> Option<Value> {
        for statement in block {
            match statement {
                Statement::Assign(local, value) => locals[*local] = self.value(value, locals),
                Statement::If(test, block) if matches!(self.value(test, locals), Bool(true)) => {
                    _ = self.run(block, locals)
                }
                Statement::BreakIf(test) if matches!(self.value(test, locals), Bool(true)) => {
                    return Some(Bool(true));
                }
                Statement::If(..) | Statement::BreakIf(_) => {}
                Statement::For(counter, count, block) => {
                    _ = (0..self.value(count, locals).bits()[0]).find_map(|round| {
                        locals[*counter] = Word(round);
                        self.run(block, locals)
                    });
                }
                Statement::Return(value) => return Some(self.value(value, locals)),
            }
        }
        None
    }

    fn value(&self, expression: &Expression, locals: &[Value]) -> Value {
        match expression {
            Expression::Literal(value) => value.clone(),
            Expression::Local(local) => locals[*local].clone(),
            Expression::Member(local, member) => {
                let Struct(members) = &locals[*local] else { panic!("v{local} is no struct") };
                members[*member].clone()
            }
            Expression::Entry(table, index) => {
                Word(self.tables[table][self.value(index, locals).bits()[0] as usize])
            }
            // These change nothing, and are most of the calls.
            Expression::Call("field_guard" | "field_hide", arguments) => {
                self.operations.set(self.operations.get() + 1);
                self.value(&arguments[0], locals)
            }
            Expression::Call(name, arguments) => {
                self.call(name, arguments.iter().map(|it| self.value(it, locals)).collect())
            }
            Expression::BuiltIn(name, arguments) => {
                let values: [Value; 3] = std::array::from_fn(|i| {
                    arguments.get(i).map_or(Bool(false), |it| self.value(it, locals))
                });
                self.built_in(name, &values[..arguments.len()])
            }
        }
    }

    fn flushed(&self, value: f32) -> f32 {
        self.met_tiny.set(self.met_tiny.get() || value != 0.0 && value.abs() < TINY);
        if value.is_subnormal() { 0.0 * value } else { value }
    }

    fn built_in(&self, name: &str, values: &[Value]) -> Value {
        match (name, values) {
            ("bitcast<f32>", &[Word(bits)]) => return Float(f32::from_bits(bits)),
            ("bitcast<u32>", &[Float(value)]) => return Word(value.to_bits()),
            ("i32" | "u32", &[Word(bits)]) => return Word(bits),
            _ => self.operations.set(self.operations.get() + 1),
        }
        match (name, values) {
            ("select", [no, yes, Bool(test)]) => if *test { yes } else { no }.clone(),
            ("!", &[Bool(a)]) => Bool(!a),
            ("&", &[Bool(a), Bool(b)]) => Bool(a & b),
            ("|", &[Bool(a), Bool(b)]) => Bool(a | b),
            ("countLeadingZeros", &[Word(a)]) => Word(a.leading_zeros()),
            ("f32", &[Word(a)]) => Float(a as i32 as f32),
            ("i32", &[Float(a)]) => Word(a as i32 as u32),
            ("-", &[Float(a)]) => Float(-a),
            ("abs", &[Float(a)]) => Float(a.abs()),
            ("sqrt", &[Float(a)]) => Float(a.sqrt()),
            ("fma", &[Float(a), Float(b), Float(c)]) => {
                Float(self.flushed(self.flushed(a).fma(self.flushed(b), self.flushed(c))))
            }
            (_, &[Word(a), Word(b)]) => of_words(name, a, b),
            (_, &[Float(a), Float(b)]) => match of_floats(name, self.flushed(a), self.flushed(b)) {
                Float(result) => Float(self.flushed(result)),
                test => test,
            },
            _ => panic!("WGSL has no {name} of {values:?}"),
        }
    }
}

fn of_words(name: &str, a: u32, b: u32) -> Value {
    Word(match name {
        "<" => return Bool(a < b),
        "==" => return Bool(a == b),
        "+" => a.wrapping_add(b),
        "-" => a.wrapping_sub(b),
        "*" => a.wrapping_mul(b),
        "%" => a % b,
        "&" => a & b,
        "|" => a | b,
        "^" => a ^ b,
        "<<" => a.checked_shl(b).expect("GLSL does not define so long a shift"),
        ">>" => a.checked_shr(b).expect("GLSL does not define so long a shift"),
        "min" => a.min(b),
        "max" => a.max(b),
        _ => panic!("WGSL has no {name} of words"),
    })
}

fn of_floats(name: &str, a: f32, b: f32) -> Value {
    Float(match name {
        "<" => return Bool(a < b),
        "==" => return Bool(a == b),
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => a / b,
        "min" => a.min(b),
        "max" => a.max(b),
        "pow" => a.powf(b),
        _ => panic!("WGSL has no {name} of floats"),
    })
}
