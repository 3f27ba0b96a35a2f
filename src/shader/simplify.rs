//! Folds constants, computes equal instructions once, and gives each operation on floats the care that it asks for.
//!
//! A shader's compiler may rearrange floats as if they were real numbers: `(a + b) - b` becomes `a`. So with any care, each result is
//! *guarded*: its bits are combined with a zero that the compiler cannot see. It then meets each operation alone, and can only
//! do that as it is written.

use std::collections::HashMap;

use super::arithmetic::Routines;
use crate::kernels::lanes::scalar::Scalar;
use crate::kernels::lanes::vector::Float;
use crate::kernels::recorder::code::{Care, Id, Instruction, Op, Type};

const NEGATIVE_ZERO: u32 = 1 << 31;
const ONE: u32 = 1f32.to_bits();

/// What a parameter is in every call.
#[derive(Clone, Copy)]
pub enum Known {
    Constant(u32),
    /// The one at this place, which may be its own.
    Parameter(usize),
}

struct Simplifier {
    routines: Routines,
    out: Vec<Instruction>,
    /// An instruction's place. It may lie in a block that has ended.
    seen: HashMap<Instruction, Id>,
    /// For each instruction, whether it does.
    has_ended: Vec<bool>,
    /// Where the open blocks start.
    open: Vec<usize>,
}

/// No instruction of the result asks for care.
pub fn simplify(code: &[Instruction], known: &[Known], routines: Routines) -> Vec<Instruction> {
    let (parameters, body) = code.split_at(known.len());
    let has_ended = vec![false; known.len()];
    let mut own =
        Simplifier { routines, out: parameters.to_vec(), seen: HashMap::new(), has_ended, open: Vec::new() };
    let stand_in = |(&known, parameter): (&Known, &Instruction)| match known {
        Known::Constant(bits) => own.constant(bits, parameter.kind),
        Known::Parameter(place) => place as Id,
    };
    let mut new: Vec<Id> = known.iter().zip(parameters).map(stand_in).collect();
    for instruction in body {
        let Instruction { op, kind, care, operands } = instruction.renumbered(&new);
        new.push(own.build(op, kind, care, &operands));
    }
    own.out
}

impl Simplifier {
    /// Adds an instruction as it is, unless an equal one is in reach.
    fn push(&mut self, op: Op, kind: Type, operands: &[Id]) -> Id {
        let (instruction, id) = (Instruction::new(op, kind, operands), self.out.len());
        match op {
            Op::If | Op::For => self.open.push(id),
            Op::End => self.has_ended[self.open.pop().unwrap_or(id)..].fill(true),
            Op::Variable | Op::Get | Op::Set | Op::BreakUnless | Op::Return => {}
            _ => match self.seen.get(&instruction) {
                Some(&earlier) if !self.has_ended[earlier as usize] => return earlier,
                _ => _ = self.seen.insert(instruction.clone(), id as Id),
            },
        }
        self.out.push(instruction);
        self.has_ended.push(false);
        id as Id
    }

    fn constant(&mut self, bits: u32, kind: Type) -> Id {
        self.push(Op::Constant(bits), kind, &[])
    }

    fn at(&self, id: Id) -> &Instruction {
        &self.out[id as usize]
    }

    fn guarded(&mut self, id: Id) -> Id {
        if self.at(id).op == Op::Guard { id } else { self.push(Op::Guard, Type::Float, &[id]) }
    }

    fn call(&mut self, routine: u32, operands: &[Id]) -> Id {
        let call = self.push(Op::Call(routine), Type::None, operands);
        self.push(Op::Result(0), Type::Float, &[call])
    }

    fn build(&mut self, op: Op, kind: Type, care: Care, operands: &[Id]) -> Id {
        let constants: Vec<Option<u32>> = operands.iter().map(|&id| self.at(id).constant()).collect();
        let on_floats = operands.first().is_some_and(|&id| self.at(id).kind == Type::Float);
        if let Some(all) = constants.iter().copied().collect::<Option<Vec<u32>>>()
            && let Some(bits) = if on_floats { of_floats(op, &all) } else { of_words(op, kind, &all) }
        {
            return self.constant(bits, kind);
        }
        let simpler = match on_floats {
            true => self.simpler_float(op, care, operands, &constants),
            false => self.simpler_word(op, kind, operands, &constants),
        };
        simpler.unwrap_or_else(|| match care {
            Care::Plain => self.plain(op, kind, operands),
            Care::Modest | Care::Full => self.careful(op, care, operands),
        })
    }

    /// For an instruction whose first operand is a word or a bool.
    fn simpler_word(&mut self, op: Op, kind: Type, operands: &[Id], constants: &[Option<u32>]) -> Option<Id> {
        let (all, first) = (if kind == Type::Bool { 1 } else { !0 }, self.at(*operands.first()?));
        let is_within = |mask: u32| {
            first.op == Op::ShiftRight
                && self.at(first.operands[1]).constant().is_some_and(|by| !0 >> by & !mask == 0)
        };
        Some(match (op, operands, constants) {
            (Op::Cast | Op::Not, ..) if first.op == op => first.operands[0],
            (Op::Select, &[_, yes, no], &[Some(test), ..]) => [no, yes][test as usize],
            (Op::Select, &[_, yes, no], _) if yes == no => yes,
            (Op::Add | Op::Multiply | Op::And | Op::Or | Op::Xor, &[a, b], [Some(_), None]) => {
                self.build(op, kind, Care::Plain, &[b, a])
            }
            (
                Op::Add | Op::Subtract | Op::Or | Op::Xor | Op::ShiftLeft | Op::ShiftRight,
                &[a, _],
                [_, Some(0)],
            ) => a,
            (Op::ShiftLeft | Op::ShiftRight, &[a, _], [Some(0), _])
            | (Op::Multiply, &[a, _], [_, Some(1)]) => a,
            (Op::Multiply | Op::And, &[_, b], [_, Some(0)]) => b,
            (Op::And, &[a, _], &[_, Some(mask)]) if mask == all || is_within(mask) => a,
            (Op::Or, &[_, b], &[_, Some(mask)]) if mask == all => b,
            (Op::Less, _, [_, Some(0)]) => self.constant(0, Type::Bool),
            _ => return None,
        })
    }

    /// Each of these keeps every bit, unless the care is plain.
    fn simpler_float(
        &mut self,
        op: Op,
        care: Care,
        operands: &[Id],
        constants: &[Option<u32>],
    ) -> Option<Id> {
        let (first, is_plain) = (self.at(operands[0]), care == Care::Plain);
        // A product with a power of two, or with 0, is exact unless it overflows. So it needs no costly multiply-add.
        let is_exact = |&factor: &Id| match care {
            Care::Modest => self.is_power_of_two(factor, 6),
            _ => self
                .at(factor)
                .constant()
                .is_some_and(|bits| bits << 9 == 0 && f32::from_bits(bits).abs() <= 1.0),
        };
        let is_simple = op == Op::MultiplyAdd
            && (is_plain
                || constants[2] == Some(NEGATIVE_ZERO)
                || self.routines.multiply_add.is_some() && operands[..2].iter().any(is_exact));
        Some(match (op, operands, constants) {
            (Op::Cast | Op::Negate, ..) if first.op == op => first.operands[0],
            (Op::Add | Op::Multiply, &[a, b], [Some(_), None]) => self.build(op, Type::Float, care, &[b, a]),
            (Op::MultiplyAdd, &[a, b, c], [Some(_), None, _]) => {
                self.build(op, Type::Float, care, &[b, a, c])
            }
            (Op::Add, &[a, _], [_, Some(NEGATIVE_ZERO)]) | (Op::Subtract, &[a, _], [_, Some(0)]) => a,
            (Op::Multiply | Op::Divide, &[a, _], [_, Some(ONE)]) => a,
            (Op::Add, &[a, _], [_, Some(0)]) if is_plain => a,
            (Op::Multiply, &[_, zero], [_, Some(0)]) if is_plain => zero,
            (Op::Divide, &[a, _], &[_, Some(by)])
                if by << 9 == 0 && (1.0 / f32::from_bits(by)).is_normal() =>
            {
                let reciprocal = self.constant((1.0 / f32::from_bits(by)).to_bits(), Type::Float);
                self.build(Op::Multiply, Type::Float, care, &[a, reciprocal])
            }
            (Op::MultiplyAdd, &[a, b, c], _) if is_simple => {
                let product = self.build(Op::Multiply, Type::Float, care, &[a, b]);
                self.build(Op::Add, Type::Float, care, &[product, c])
            }
            _ => return None,
        })
    }

    /// Whether a float's 23 low bits are sure to be 0, as those of a 3D gradient are. It looks back through so many instructions.
    fn is_power_of_two(&self, id: Id, depth: usize) -> bool {
        let (Instruction { op, operands, .. }, holds) =
            (self.at(id), |&id: &Id| depth > 0 && self.is_power_of_two(id, depth - 1));
        match *op {
            Op::Constant(bits) => bits << 9 == 0,
            Op::Cast | Op::Negate | Op::Or | Op::Xor => operands.iter().all(holds),
            Op::And => operands.iter().any(holds),
            Op::Select => operands[1..].iter().all(holds),
            _ => false,
        }
    }

    /// Lane code rounds to a whole number by adding 2^23 or more and taking that away again. So even here that sum is guarded.
    fn plain(&mut self, op: Op, kind: Type, operands: &[Id]) -> Id {
        if let (Op::Add, Type::Float, &[value, rounder]) = (op, kind, operands)
            && self.is_rounder(rounder)
        {
            let value = self.guarded(value);
            let sum = self.push(op, kind, &[value, rounder]);
            return self.guarded(sum);
        }
        self.push(op, kind, operands)
    }

    /// Whether it is 2^23 or half as much again, perhaps with another number's sign.
    fn is_rounder(&self, id: Id) -> bool {
        let Instruction { op, operands, .. } = self.at(id);
        match *op {
            Op::Constant(bits) => bits & !(1 << 22) == ((1 << 23) as f32).to_bits(),
            Op::Cast | Op::Or => self.is_rounder(operands[operands.len() - 1]),
            _ => false,
        }
    }

    /// For an instruction whose result is a float.
    fn careful(&mut self, op: Op, care: Care, operands: &[Id]) -> Id {
        match (op, operands, self.routines.multiply_add) {
            (Op::MultiplyAdd, _, Some(routines)) => {
                self.call(routines[usize::from(care == Care::Full)], operands)
            }
            (Op::Divide, ..) => self.call(self.routines.divide, operands),
            (Op::Sqrt, ..) => self.call(self.routines.root, operands),
            (Op::Add | Op::Subtract | Op::Multiply | Op::MultiplyAdd, ..) => {
                let result = self.push(op, Type::Float, operands);
                self.guarded(result)
            }
            // A device may round a conversion either way. Each of these two parts is exact, and their sum is rounded as it should be.
            (Op::ToFloat, &[word], Some(_)) => {
                let parts = [!0xFF, 0xFF].map(|mask| {
                    let mask = self.constant(mask, Type::Word);
                    let part = self.push(Op::And, Type::Word, &[word, mask]);
                    self.push(op, Type::Float, &[part])
                });
                self.careful(Op::Add, care, &parts)
            }
            // A compiler would make `a < b ? a : b` a minimum, which may give either of two zeros.
            (Op::Select, &[test, yes, no], _)
                if self.at(test).op == Op::Less
                    && [[yes, no], [no, yes]].iter().any(|pair| self.at(test).operands == pair) =>
            {
                let (a, b) = (self.at(test).operands[0], self.at(test).operands[1]);
                let hidden = self.push(Op::Hide, Type::Float, &[a]);
                let test = self.push(Op::Less, Type::Bool, &[hidden, b]);
                self.push(op, Type::Float, &[test, yes, no])
            }
            _ => self.push(op, Type::Float, operands),
        }
    }
}

/// The bits of a result from those of constant operands, of which the first is a word or a bool.
fn of_words(op: Op, kind: Type, operands: &[u32]) -> Option<u32> {
    Some(match (op, operands) {
        (Op::Add, &[a, b]) => a.wrapping_add(b),
        (Op::Subtract, &[a, b]) => a.wrapping_sub(b),
        (Op::Multiply, &[a, b]) => a.wrapping_mul(b),
        (Op::Remainder, &[a, b]) => a.checked_rem(b)?,
        (Op::Min, &[a, b]) => a.min(b),
        (Op::Max, &[a, b]) => a.max(b),
        (Op::Less, &[a, b]) => (a < b).into(),
        (Op::Equal, &[a, b]) => (a == b).into(),
        (Op::And, &[a, b]) => a & b,
        (Op::Or, &[a, b]) => a | b,
        (Op::Xor, &[a, b]) => a ^ b,
        (Op::ShiftLeft, &[a, b]) => a << b,
        (Op::ShiftRight, &[a, b]) => a >> b,
        (Op::Not, &[a]) if kind == Type::Bool => a ^ 1,
        (Op::LeadingZeros, &[a]) => a.leading_zeros(),
        (Op::ToFloat, &[a]) => (a as i32 as f32).to_bits(),
        (Op::Cast, &[a]) => a,
        _ => return None,
    })
}

/// The same where it is a float.
fn of_floats(op: Op, operands: &[u32]) -> Option<u32> {
    let result = match (op, &operands.iter().map(|&bits| f32::from_bits(bits)).collect::<Vec<_>>()[..]) {
        (Op::Less, &[a, b]) => return Some((a < b).into()),
        (Op::Equal, &[a, b]) => return Some((a == b).into()),
        (Op::ToWord, &[a]) => return Some(a as i32 as u32),
        (Op::Cast, _) => return Some(operands[0]),
        (Op::Add, &[a, b]) => a + b,
        (Op::Subtract, &[a, b]) => a - b,
        (Op::Multiply, &[a, b]) => a * b,
        (Op::Divide, &[a, b]) => a / b,
        (Op::MultiplyAdd, &[a, b, c]) => Float::<Scalar>::mul_add(a, b, c),
        (Op::Min, &[a, b]) => Float::<Scalar>::min(a, b),
        (Op::Max, &[a, b]) => Float::<Scalar>::max(a, b),
        (Op::Negate, &[a]) => -a,
        (Op::Abs, &[a]) => a.abs(),
        (Op::Sqrt, &[a]) => a.sqrt(),
        _ => return None,
    };
    // CPUs differ in the NaNs that they make, and the source should be the same on all.
    Some(if result.is_nan() { crate::kernels::planes::NAN } else { result }.to_bits())
}
