//! Writes instructions down, and cuts functions out of them. Nothing is simplified here, so that the same code always leaves the
//! same instructions, whatever its constants are.

use std::cell::RefCell;
use std::collections::HashMap;

use super::code::{Care, Function, Id, Instruction, Module, Op, Table, Type};

/// In all functions together. No device would compile so many in a bearable time.
const MOST_INSTRUCTIONS: usize = 1 << 21;

pub struct Recording {
    /// It gets its functions at the end.
    module: Module,
    /// Each with its number, so that an equal one is written only once.
    functions: HashMap<Function, u32>,
    /// The instructions in those.
    finished: usize,
    /// That of the open functions, the outermost first.
    code: Vec<Instruction>,
    care: Care,
    is_fast: bool,
    /// It has grown too long, and takes no more.
    is_full: bool,
}

impl Recording {
    /// If it `is_fast`, it need not give the CPU's bits.
    pub fn new(names: Vec<String>, is_fast: bool) -> Recording {
        Recording {
            module: Module { names, ..Module::default() },
            functions: HashMap::new(),
            finished: 0,
            code: Vec::new(),
            care: if is_fast { Care::Plain } else { Care::Full },
            is_fast,
            is_full: false,
        }
    }

    /// There is none if it has grown too long.
    pub fn finish(mut self) -> Option<Module> {
        self.module.functions.resize(self.functions.len(), Function::default());
        for (function, number) in self.functions {
            self.module.functions[number as usize] = function;
        }
        (!self.is_full).then_some(self.module)
    }

    /// Turns the instructions from `start` on into a function. Returns its number, and what a call must pass to it.
    ///
    /// Its parameters are the declared ones, then all that it reads from before `start`, and perhaps its constants.
    fn cut_out(&mut self, name: &str, start: usize, constants: Constants) -> (u32, Vec<Id>) {
        let body = self.code.split_off(start);
        let (mut code, mut arguments, mut new) = (Vec::new(), Vec::new(), vec![None; body.len()]);
        let mut parameter = |kind: Type, argument: Id| {
            code.push(Instruction::new(Op::Parameter(arguments.len() as u32), kind, &[]));
            arguments.push(argument);
            arguments.len() as Id - 1
        };
        let mut captured = HashMap::new();
        for (instruction, new) in body.iter().zip(&mut new) {
            match instruction.op {
                Op::Parameter(_) => *new = Some(parameter(instruction.kind, instruction.operands[0])),
                Op::Constant(_) if constants == Constants::Passed => {
                    *new = Some(parameter(instruction.kind, self.code.len() as Id));
                    self.code.push(instruction.clone());
                }
                _ => {
                    for &id in instruction.operands.iter().filter(|&&id| (id as usize) < start) {
                        captured.entry(id).or_insert_with(|| parameter(self.code[id as usize].kind, id));
                    }
                }
            }
        }
        for (place, mut instruction) in body.into_iter().enumerate() {
            if new[place].is_none() {
                for id in &mut instruction.operands {
                    *id = (*id as usize)
                        .checked_sub(start)
                        .and_then(|own| new[own])
                        .unwrap_or_else(|| captured[id]);
                }
                new[place] = Some(code.len() as Id);
                code.push(instruction);
            }
        }
        let (next, len) = (self.functions.len() as u32, code.len());
        let number = *self.functions.entry(Function { name: name.into(), code }).or_insert(next);
        self.finished += if number == next { len } else { 0 };
        (number, arguments)
    }
}

/// A function that has been recorded.
pub struct Callee {
    pub number: u32,
    results: Vec<Type>,
}

/// Where a function gets its constants from.
#[derive(Clone, Copy, PartialEq)]
pub enum Constants {
    Own,
    /// From its caller. Then one function serves for all the octaves of a generator, whatever their keys.
    Passed,
}

#[derive(Clone, Copy)]
pub struct Recorder<'a>(pub &'a RefCell<Recording>);

/// A float, a word or a bool that the shader will have.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    pub lanes: Recorder<'a>,
    pub id: Id,
    pub kind: Type,
}

/// A value with its slopes. Those that are not wanted are 0.
#[derive(Clone, Copy)]
pub struct SlopedValue<'a> {
    pub value: Value<'a>,
    pub slopes: [Value<'a>; 4],
}

impl<'a> SlopedValue<'a> {
    pub fn flat(value: Value<'a>) -> Self {
        SlopedValue { value, slopes: [value.lanes.constant(0.0); 4] }
    }

    /// Its value, and so many slopes.
    pub fn listed(self, slopes: usize) -> Vec<Value<'a>> {
        [&[self.value], &self.slopes[..slopes]].concat()
    }

    pub fn from_list(list: &[Value<'a>]) -> Self {
        let mut all = SlopedValue::flat(list[0]);
        all.slopes[..list.len() - 1].copy_from_slice(&list[1..]);
        all
    }
}

/// A value, or a number that becomes one.
pub trait Operand<'a>: Copy {
    fn value(self, lanes: Recorder<'a>) -> Value<'a>;
}

impl<'a> Operand<'a> for Value<'a> {
    fn value(self, _: Recorder<'a>) -> Value<'a> {
        self
    }
}

impl<'a> Operand<'a> for f32 {
    fn value(self, lanes: Recorder<'a>) -> Value<'a> {
        lanes.push(Op::Constant(self.to_bits()), Type::Float, &[])
    }
}

impl<'a> Operand<'a> for u32 {
    fn value(self, lanes: Recorder<'a>) -> Value<'a> {
        lanes.push(Op::Constant(self), Type::Word, &[])
    }
}

impl<'a> Operand<'a> for bool {
    fn value(self, lanes: Recorder<'a>) -> Value<'a> {
        lanes.push(Op::Constant(self.into()), Type::Bool, &[])
    }
}

/// A place that branches and loops can change.
#[derive(Clone, Copy)]
pub struct Variable<'a>(Value<'a>);

impl<'a> Variable<'a> {
    pub fn get(self) -> Value<'a> {
        self.0.lanes.push(Op::Get, self.0.kind, &[self.0])
    }

    pub fn set(self, value: impl Operand<'a>) {
        self.0.lanes.push(Op::Set, Type::None, &[self.0, value.value(self.0.lanes)]);
    }
}

impl<'a> Recorder<'a> {
    #[inline(never)]
    pub fn push(self, op: Op, kind: Type, operands: &[Value<'a>]) -> Value<'a> {
        let own = &mut *self.0.borrow_mut();
        own.is_full |= own.finished + own.code.len() >= MOST_INSTRUCTIONS;
        if !own.is_full {
            let care = if kind == Type::Float { own.care } else { Care::Plain };
            own.code.push(Instruction {
                op,
                kind,
                care,
                operands: operands.iter().map(|it| it.id).collect(),
            });
        }
        Value { lanes: self, id: (own.code.len() as Id).saturating_sub(1), kind }
    }

    pub fn constant(self, number: impl Operand<'a>) -> Value<'a> {
        number.value(self)
    }

    pub fn is_fast(self) -> bool {
        self.0.borrow().is_fast
    }

    pub fn is_full(self) -> bool {
        self.0.borrow().is_full
    }

    pub fn care(self) -> Care {
        self.0.borrow().care
    }

    pub fn with_care<R>(self, care: Care, work: impl FnOnce() -> R) -> R {
        let before = std::mem::replace(&mut self.0.borrow_mut().care, care);
        let result = work();
        self.0.borrow_mut().care = before;
        result
    }

    /// For work in which no product overflows.
    pub fn modestly<R>(self, work: impl FnOnce() -> R) -> R {
        self.with_care(if self.care() == Care::Plain { Care::Plain } else { Care::Modest }, work)
    }

    pub fn entry(self, table: Table, index: Value<'a>) -> Value<'a> {
        let table = self.0.borrow_mut().module.table(table);
        self.push(Op::Entry(table), Type::Word, &[index])
    }

    pub fn name(self, label: u32) -> String {
        self.0.borrow().module.names[label as usize].clone()
    }

    pub fn variable(self, first: impl Operand<'a>) -> Variable<'a> {
        let first = first.value(self);
        Variable(self.push(Op::Variable, first.kind, &[first]))
    }

    /// Only variables may carry its results out.
    pub fn when(self, test: Value<'a>, body: impl FnOnce()) {
        self.push(Op::If, Type::None, &[test]);
        body();
        self.push(Op::End, Type::None, &[]);
    }

    /// Likewise. The body gets the round's number.
    pub fn times(self, count: impl Operand<'a>, body: impl FnOnce(Value<'a>)) {
        body(self.push(Op::For, Type::Word, &[count.value(self)]));
        self.push(Op::End, Type::None, &[]);
    }

    pub fn break_unless(self, test: Value<'a>) {
        self.push(Op::BreakUnless, Type::None, &[test]);
    }

    /// Records `body` as a function, and calls that. The body may also read any earlier value, but no variable. No value that it
    /// makes may be kept, but for those that it returns.
    pub fn call(
        self,
        name: &str,
        constants: Constants,
        arguments: &[Value<'a>],
        body: &mut dyn FnMut(&[Value<'a>]) -> Vec<Value<'a>>,
    ) -> Vec<Value<'a>> {
        let (callee, arguments) = self.define(name, constants, arguments, body);
        self.call_again(&callee, &arguments)
    }

    /// Records a function that reads nothing but its parameters, and does not call it.
    pub fn function(
        self,
        name: &str,
        parameters: &[Type],
        body: &mut dyn FnMut(&[Value<'a>]) -> Vec<Value<'a>>,
    ) -> Callee {
        let arguments: Vec<Value> =
            parameters.iter().map(|&kind| self.push(Op::Constant(0), kind, &[])).collect();
        self.define(name, Constants::Own, &arguments, body).0
    }

    pub fn call_again(self, callee: &Callee, arguments: &[Value<'a>]) -> Vec<Value<'a>> {
        let call = self.push(Op::Call(callee.number), Type::None, arguments);
        (0..).zip(&callee.results).map(|(place, &kind)| self.push(Op::Result(place), kind, &[call])).collect()
    }

    /// The function, and all that a call passes to it.
    fn define(
        self,
        name: &str,
        constants: Constants,
        arguments: &[Value<'a>],
        body: &mut dyn FnMut(&[Value<'a>]) -> Vec<Value<'a>>,
    ) -> (Callee, Vec<Value<'a>>) {
        let start = self.0.borrow().code.len();
        let parameters: Vec<Value> =
            arguments.iter().map(|&it| self.push(Op::Parameter(0), it.kind, &[it])).collect();
        let results = body(&parameters);
        self.push(Op::Return, Type::None, &results);
        let own = &mut *self.0.borrow_mut();
        let (number, arguments) =
            if own.is_full { (0, Vec::new()) } else { own.cut_out(name, start, constants) };
        let arguments =
            arguments.into_iter().map(|id| Value { lanes: self, id, kind: own.code[id as usize].kind });
        (Callee { number, results: results.iter().map(|result| result.kind).collect() }, arguments.collect())
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $op:ident),*) => {$(
        impl<'a, T: Operand<'a>> std::ops::$trait<T> for Value<'a> {
            type Output = Value<'a>;
            fn $method(self, other: T) -> Value<'a> {
                self.binary(Op::$op, self.kind, other.value(self.lanes))
            }
        }
    )*};
}
operators!(Add add Add, Sub sub Subtract, Mul mul Multiply, Div div Divide, Rem rem Remainder);
operators!(BitAnd bitand And, BitOr bitor Or, BitXor bitxor Xor, Shl shl ShiftLeft, Shr shr ShiftRight);

impl<'a> std::ops::Not for Value<'a> {
    type Output = Value<'a>;
    fn not(self) -> Value<'a> {
        self.unary(Op::Not, self.kind)
    }
}

impl<'a> Value<'a> {
    #[inline(never)]
    pub fn unary(self, op: Op, result: Type) -> Value<'a> {
        self.lanes.push(op, result, &[self])
    }

    #[inline(never)]
    pub fn binary(self, op: Op, result: Type, other: Value<'a>) -> Value<'a> {
        assert_eq!(self.kind, other.kind, "the operands of {op:?}");
        self.lanes.push(op, result, &[self, other])
    }

    pub fn below(self, other: impl Operand<'a>) -> Value<'a> {
        self.binary(Op::Less, Type::Bool, other.value(self.lanes))
    }

    pub fn above(self, other: impl Operand<'a>) -> Value<'a> {
        other.value(self.lanes).below(self)
    }

    pub fn equals(self, other: impl Operand<'a>) -> Value<'a> {
        self.binary(Op::Equal, Type::Bool, other.value(self.lanes))
    }

    pub fn at_most(self, other: impl Operand<'a>) -> Value<'a> {
        self.binary(Op::Min, self.kind, other.value(self.lanes))
    }

    pub fn at_least(self, other: impl Operand<'a>) -> Value<'a> {
        self.binary(Op::Max, self.kind, other.value(self.lanes))
    }

    /// For a bool.
    pub fn choose(self, yes: impl Operand<'a>, no: impl Operand<'a>) -> Value<'a> {
        let [yes, no] = [yes.value(self.lanes), no.value(self.lanes)];
        self.lanes.push(Op::Select, yes.kind, &[self, yes, no])
    }

    /// For a bool: the word 1 or 0.
    pub fn counted(self) -> Value<'a> {
        self.choose(1, 0)
    }

    /// A float's bits, or the float that has a word's.
    pub fn cast(self) -> Value<'a> {
        self.unary(Op::Cast, if self.kind == Type::Float { Type::Word } else { Type::Float })
    }

    /// For a signed word that a float can hold, which needs no care.
    pub fn small_to_float(self) -> Value<'a> {
        self.lanes.with_care(Care::Plain, || self.unary(Op::ToFloat, Type::Float))
    }

    pub fn guarded(self) -> Value<'a> {
        self.unary(Op::Guard, Type::Float)
    }

    /// For a word. That of 0 is 31.
    pub fn leading_zeros(self) -> Value<'a> {
        (self | 1).unary(Op::LeadingZeros, Type::Word)
    }

    /// For a float. Its bits are compared, since a shader's compiler may suppose that there is no NaN.
    pub fn is_nan(self) -> Value<'a> {
        (self.cast() & 0x7FFF_FFFF).above(f32::INFINITY.to_bits())
    }
}
