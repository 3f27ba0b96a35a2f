//! Keeps track of zeros whose signs may be wrong.
//!
//! Where a mask is 0, the product `layer × mask` is +0 or -0, by the sign of a layer that was skipped. The reader writes +0,
//! and marks the result as *doubtful*. No operator tells the two zeros apart except by giving a zero itself, so the doubt
//! ends at the first node whose samples hold no zero, as in `ground + layer × mask`. If it reaches an output, the block is
//! done again with fewer shortcuts.

use super::state::{Lazy, StandIn, Taken, Zeros};
use crate::engine::block::{Address, Held};
use crate::graph::ids::Id;
use crate::graph::nodes::Gives;
use crate::kernels::operators::known::Shortcut;

const NEGATIVE_ZERO: u32 = 1 << 31;

impl Lazy<'_> {
    /// Whether a node that has just been computed into a register is doubtful. It `inherits` doubt if an input has some.
    #[inline(always)]
    pub fn is_doubtful(&self, id: Id, address: Address, inherits: bool, stand_ins: &[StandIn]) -> bool {
        let node = &self.analysis.graph.nodes[id];
        let inherits =
            inherits || stand_ins.iter().any(|it| it.is_doubtful || it.outcome == Shortcut::SomeZero);
        match node.gives() {
            // No layer or source tells the zeros apart.
            _ if node.is_layer() => false,
            Gives::Coordinate | Gives::Point => inherits,
            Gives::Value if inherits => self.has_zero(address),
            Gives::Value => {
                // The filler times a mask of -0 is +0, which can hide a -0.
                let mask = || self.runner.places[self.analysis.inputs(id)[0]];
                let hides = || matches!(mask(), Held::In(mask) if self.has_negative_zero(mask));
                stand_ins.iter().any(|it| !matches!(it.outcome, Shortcut::Take(_)))
                    && self.has_zero(address)
                    && (self.has_negative_zero(address) || hides())
            }
        }
    }

    /// Those of a node that takes over an operand's result.
    #[inline(always)]
    pub fn zeros_taken_over(&self, id: Id, operand: Id) -> Zeros {
        let zeros = self.state(operand).zeros;
        if zeros.none_is_negative || !matches!(self.state(id).takes, Some(Taken::ButForZeros(_))) {
            return zeros;
        }
        let range = self.known(operand).range;
        let has_negative = match self.runner.places[operand] {
            Held::In(address) => range.holds_zero() && self.has_negative_zero(address),
            _ => range.low.to_bits() == NEGATIVE_ZERO,
        };
        Zeros { is_doubtful: zeros.is_doubtful || has_negative, none_is_negative: !has_negative }
    }

    /// Whether a register holds a zero of either sign.
    pub fn has_zero(&self, address: Address) -> bool {
        self.runner.routines.any_match(self.plane(address, 0), !NEGATIVE_ZERO, 0)
    }

    fn has_negative_zero(&self, address: Address) -> bool {
        self.runner.routines.any_match(self.plane(address, 0), !0, NEGATIVE_ZERO)
    }
}
