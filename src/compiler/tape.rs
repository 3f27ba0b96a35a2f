//! A program for one sample: a list of instructions, with jumps over what a mask hides.
//!
//! Each node's result has a slot of its own, which the node's id names. `sea.blend(land, coast.smoothstep(0.0, 0.1))` becomes:
//!
//! ```text
//! 0  coast
//! 1  switch on coast: to 4 if it is at most 0, and to 6 if it is at least 0.1
//! 2  smoothstep
//! 3  decide: asks the blend whether it needs only one operand
//! 4  sea
//! 5  if the blend takes an operand, copy the sea and go to 9
//! 6  land
//! 7  if the blend takes an operand, copy the land and go to 9
//! 8  blend
//! ```
//!
//! A node that several such branches need is a *routine*, which the first of them to be taken runs.

use crate::graph::nodes::Move;
use crate::kernels::layers::prepared::PreparedLayer;
use crate::kernels::operators::known::{Caution, Shortcut};
use crate::kernels::operators::operator::Operator;

/// The number of a slot.
pub type SlotId = u32;
/// The number of an instruction.
pub type Address = u32;

pub struct Tape {
    pub instructions: Box<[Instruction]>,
    /// The slot for each coordinate of the caller's position.
    pub axes: [SlotId; 4],
    /// One for each node, and then one that stays zero and one that is never read.
    pub slots: usize,
    pub routines: usize,
}

#[derive(Debug)]
// With a plain tag, the kinds are told apart in one load.
#[repr(u8)]
pub enum Instruction {
    Constant {
        to: SlotId,
        value: f32,
    },
    /// An absent coordinate is the slot of zeros.
    Layer {
        to: SlotId,
        position: [SlotId; 4],
        layer: Box<PreparedLayer>,
    },
    /// With so many slopes. Operands that the operator lacks are the slot of zeros.
    Apply {
        to: SlotId,
        operands: [SlotId; 3],
        slopes: u8,
        operator: Operator,
    },
    Warp {
        to: SlotId,
        from: SlotId,
        push: SlotId,
        step: Move,
    },
    /// A node of any other kind, as the graph has it.
    Node {
        to: SlotId,
        slopes: u8,
    },

    /// Takes the first exit if the map is at most its limit, and the second if the map is at least its limit.
    Switch {
        to: SlotId,
        map: SlotId,
        limits: [f32; 2],
        exits: [Exit; 2],
        end: Address,
    },
    /// Asks an operator for a shortcut, from those of its operands that are done.
    Decide {
        to: SlotId,
        operands: [Outcome; 3],
        end: Address,
    },
    /// Follows an operand's instructions, and copies its result if an exit led there.
    Taken {
        to: SlotId,
        from: SlotId,
        end: Address,
    },

    /// Runs a routine unless it has been run for this sample.
    Call {
        routine: u32,
        start: Address,
        then: Address,
    },
    Return {
        routine: u32,
    },
}

/// A way past an operator.
#[derive(Clone, Copy, Debug)]
pub struct Exit {
    pub outcome: Outcome,
    /// Whether the sign may be wrong if the result is a zero.
    pub is_doubtful: bool,
}

/// Where an operator's result comes from, once it is known to be a constant or an operand.
#[derive(Clone, Copy, Debug)]
pub enum Outcome {
    Level(f32),
    Done(SlotId),
    /// The instructions from here to the next `Taken` of this operator.
    Code(Address),
    /// There is no shortcut.
    None,
}

impl Exit {
    /// That of a shortcut, for an operator whose operands come from these.
    #[inline(always)]
    pub fn of(shortcut: Shortcut, operands: &[Outcome; 3]) -> Exit {
        let outcome = match shortcut {
            Shortcut::Flat(value) => Outcome::Level(value),
            Shortcut::SomeZero => Outcome::Level(0.0),
            Shortcut::Take(place) | Shortcut::TakeButForZeros(place) => operands[place],
        };
        Exit { outcome, is_doubtful: !Caution::Exact.allows(shortcut) }
    }
}
