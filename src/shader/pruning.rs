//! Leaves out the instructions that a function's results do not need.

use crate::kernels::recorder::code::{Id, Instruction, Op};

/// For each instruction, the `If` or the `For` that it lies in.
pub fn blocks(code: &[Instruction]) -> Vec<Option<Id>> {
    let mut open = Vec::new();
    let block = |(id, instruction): (Id, &Instruction)| {
        let own = open.last().copied();
        match instruction.op {
            Op::If | Op::For => open.push(id),
            Op::End => _ = open.pop(),
            _ => {}
        }
        own
    };
    (0..).zip(code).map(block).collect()
}

/// Its parameters stay if it `keeps_parameters`. Any that stays keeps its number.
pub fn prune(code: &[Instruction], keeps_parameters: bool) -> Vec<Instruction> {
    // Beside its operands and its block, a variable needs all that sets it, and a block its breaks and its end.
    let (blocks, mut companions) = (blocks(code), vec![Vec::new(); code.len()]);
    let mut waiting = Vec::new();
    for ((id, instruction), block) in (0..).zip(code).zip(&blocks) {
        match (instruction.op, *block) {
            (Op::Set, _) => companions[instruction.operands[0] as usize].push(id),
            (Op::BreakUnless | Op::End, Some(block)) => companions[block as usize].push(id),
            (Op::Return, _) => waiting.push(id),
            (Op::Parameter(_), _) if keeps_parameters => waiting.push(id),
            _ => {}
        }
    }
    let mut is_needed = vec![false; code.len()];
    while let Some(id) = waiting.pop().map(|id| id as usize) {
        if !std::mem::replace(&mut is_needed[id], true) {
            waiting.extend(code[id].operands.iter().chain(&blocks[id]).chain(&companions[id]));
        }
    }
    let (mut new, mut out) = (vec![0; code.len()], Vec::new());
    for id in (0..code.len()).filter(|&id| is_needed[id]) {
        new[id] = out.len() as Id;
        out.push(code[id].renumbered(&new));
    }
    out
}
