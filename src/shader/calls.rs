//! Fits each function to the calls of it.
//!
//! A generator's octave is recorded with a parameter for every constant in it, about a hundred. Most are the same in all calls,
//! so they go back into the function. What is left as parameters is what tells one octave from another, such as its keys.

use std::collections::{BTreeSet, HashMap};

use super::arithmetic::Routines;
use super::pruning::prune;
use super::rolling::roll;
use super::simplify::{Known, simplify};
use crate::kernels::recorder::code::{Id, Instruction, Module, Op};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Argument {
    Constant(u32),
    Value(Id),
}

/// All the calls of one function.
#[derive(Clone, Default)]
struct Calls {
    arguments: Vec<Vec<Argument>>,
    /// The places of the results that any of them reads.
    results: BTreeSet<u32>,
}

impl Calls {
    fn known(&self, parameters: &[Instruction]) -> Vec<Known> {
        let mut seen = HashMap::new();
        let known = |(place, parameter): (usize, &Instruction)| {
            let all: Vec<Argument> = self.arguments.iter().map(|arguments| arguments[place]).collect();
            match all[0] {
                Argument::Constant(bits) if all.iter().all(|&other| other == all[0]) => Known::Constant(bits),
                _ => Known::Parameter(*seen.entry((parameter.kind, all)).or_insert(place)),
            }
        };
        parameters.iter().enumerate().map(known).collect()
    }
}

/// The `pinned` functions keep their parameters and results. One that those do not reach is left with no code.
pub fn optimise(module: &mut Module, pinned: &[u32], routines: Routines) {
    // From the callers down, each function learns of its arguments, and of the results that it need not give.
    let mut calls = vec![Calls::default(); module.functions.len()];
    for number in (0..calls.len()).rev() {
        let (function, own) = (std::mem::take(&mut module.functions[number]), &mut calls[number]);
        let known = match pinned.contains(&(number as u32)) {
            true => {
                own.results.extend(0..function.results().len() as u32);
                (0..function.parameters().len()).map(Known::Parameter).collect()
            }
            false if own.arguments.is_empty() => continue,
            false => own.known(function.parameters()),
        };
        let mut code = roll(function.code, module);
        if let Some(Instruction { operands, .. }) = code.last_mut() {
            *operands = own.results.iter().map(|&place| operands[place as usize]).collect();
        }
        let code = prune(&simplify(&code, &known, routines), true);
        let argument =
            |&id: &Id| code[id as usize].constant().map_or(Argument::Value(id), Argument::Constant);
        for (instruction, callee) in with_callees(&code) {
            match instruction.op {
                Op::Result(place) => _ = calls[callee].results.insert(place),
                _ => calls[callee].arguments.push(instruction.operands.iter().map(argument).collect()),
            }
        }
        (module.functions[number].name, module.functions[number].code) = (function.name, code);
    }

    // From the callees up, each drops the parameters that it no longer reads.
    for number in 0..calls.len() {
        let mut code = std::mem::take(&mut module.functions[number].code);
        for id in 0..code.len() {
            match (code[id].op, callee(&code, &code[id])) {
                (Op::Result(place), Some(callee)) => {
                    code[id].op = Op::Result(calls[callee].results.range(..place).count() as u32);
                }
                (_, Some(callee)) => {
                    let passed =
                        |it: &Instruction| if let Op::Parameter(place) = it.op { place as usize } else { 0 };
                    let parameters = module.functions[callee].parameters().iter();
                    code[id].operands = parameters.map(|it| code[id].operands[passed(it)]).collect();
                }
                (_, None) => {}
            }
        }
        module.functions[number].code = prune(&code, pinned.contains(&(number as u32)));
    }
}

/// The function that an instruction calls, or reads a result of.
fn callee(code: &[Instruction], instruction: &Instruction) -> Option<usize> {
    match instruction.op {
        Op::Call(number) => Some(number as usize),
        Op::Result(_) => callee(code, &code[instruction.operands[0] as usize]),
        _ => None,
    }
}

fn with_callees(code: &[Instruction]) -> impl Iterator<Item = (&Instruction, usize)> {
    code.iter().filter_map(|instruction| Some((instruction, callee(code, instruction)?)))
}
