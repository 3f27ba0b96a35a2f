//! Runs a chain of operators strip by strip, so that the results between them never leave the first-level cache.

use super::pool::Full;
use super::state::{Lazy, Task};
use crate::compiler::axes::Axes;
use crate::compiler::choices::Asking;
use crate::compiler::registers::{Class, Content};
use crate::engine::block::{Address, Held, Strip};
use crate::engine::runner::Destination;
use crate::graph::ids::Id;
use crate::graph::nodes::Node;

const MOST_LINKS: usize = 8;

impl Lazy<'_> {
    /// Computes an operator whose inputs are all there and hold no doubtful zero, along these axes. It goes on with
    /// the tasks that wait for nothing else.
    pub fn run_operators(&mut self, first: Id, axes: Axes) -> Result<(), Full> {
        let (whole, mut chain, mut len) = (Strip::whole(axes, &self.block), [first; MOST_LINKS], 1);
        if whole.samples.len() > self.runner.strip {
            while len < MOST_LINKS.min(self.walk.tasks.len())
                && let Task::Compute(reader) = self.walk.tasks[self.walk.tasks.len() - 1 - len]
                && self.waits_only_for(reader, chain[len - 1], axes)
            {
                (chain[len], len) = (reader, len + 1);
            }
        }
        let (last, between) = (chain[len - 1], &chain[..len - 1]);
        let mut registers = [0; MOST_LINKS];
        for (&id, register) in between.iter().zip(&mut registers) {
            let (handle, address) = self.take_register(Content::of(self.analysis, id), axes)?;
            let class = Class { is_strip: true, ..address.class };
            (*register, self.runner.places[id]) = (handle, Held::In(Address { class, ..address }));
        }
        let (target, held, register) = if self.can_go_straight_out(last, &whole) {
            (Destination::Output(0), Held::Delivered, None)
        } else {
            let (register, address) = self.take_register(Content::of(self.analysis, last), axes)?;
            (Destination::Register(address), Held::In(address), Some(register))
        };

        for strip in whole.parts(self.runner.strip) {
            for &id in between {
                if let Held::In(address) = self.runner.places[id] {
                    self.runner.compute(&self.block, id, &strip, Destination::Register(address));
                }
            }
            self.runner.compute(&self.block, last, &strip, target);
        }

        for (&id, register) in between.iter().zip(registers) {
            self.finish(id, self.runner.places[id], Some(register));
        }
        self.finish(last, held, register);
        self.round.work += len * whole.samples.len();
        Ok(())
    }

    /// Whether an operator is a node's only reader, and would be computed along these axes as soon as that is.
    fn waits_only_for(&mut self, reader: Id, id: Id, axes: Axes) -> bool {
        let (role, inputs) = (self.role(reader), self.analysis.inputs(reader));
        let will_ask = match role.asking {
            Asking::Seldom => false,
            Asking::ByLead => !self.state(reader).is_settled,
            Asking::ByAny => role.is_unary && role.can_decide,
            Asking::AtOnce => true,
        };
        let is_operator = matches!(self.analysis.graph.nodes[reader], Node::Apply { .. });
        if !is_operator
            || will_ask
            || self.role(id).readers != 1
            || !inputs.contains(&id)
            || self.taken(reader).is_some()
        {
            return false;
        }
        inputs.iter().filter(|&&input| input != id).all(|&input| {
            self.is_ready(input)
                && !self.state(input).zeros.is_doubtful
                && axes.with(self.runner.places[input].axes()) == axes
        })
    }

    /// Whether a node is the only output, and the caller's memory can stand in for its register.
    fn can_go_straight_out(&self, id: Id, whole: &Strip) -> bool {
        matches!(self.analysis.graph.outputs[..], [output] if output.id() == id)
            && self.role(id).readers == 1
            && whole.axes == self.block.arrangement.axes()
            && self.runner.fits_output(&self.block, whole)
    }
}
