//! The walk from the outputs down to what they need. It has a stack of its own, so that a deep graph needs no
//! more of the thread's.

use super::pool::Full;
use super::state::{Lazy, Progress, Round, Task};
use super::tuning::WORK_FOR_A_VISIT;
use crate::compiler::axes::Axes;
use crate::compiler::choices::Asking;
use crate::compiler::registers::Content;
use crate::engine::block::{Held, Start, Strip};
use crate::engine::call::tell;
use crate::engine::watcher::Event;
use crate::graph::ids::Id;
use crate::graph::nodes::{Gives, Node};

impl Lazy<'_> {
    /// Returns false if a doubtful zero has reached an output.
    pub fn attempt(&mut self, room: [usize; 4], start: Start) -> Result<bool, Full> {
        self.begin(room, start);
        for (number, &output) in self.analysis.graph.outputs.iter().enumerate() {
            self.walk.tasks.push(Task::Compute(output.id()));
            while let Some(&task) = self.walk.tasks.last() {
                let first = match task {
                    Task::Compute(id) => self.compute(id)?,
                    Task::Estimate(id) => self.estimate(id),
                    Task::Prepare(id) => self.prepare(id),
                    Task::Unpack(id) => self.unpack(id),
                };
                match first {
                    Some(task) => self.walk.tasks.push(task),
                    None => _ = self.walk.tasks.pop(),
                }
            }
            if self.state(output.id()).zeros.is_doubtful {
                return Ok(false);
            }
            for strip in Strip::whole(self.block.arrangement.axes(), &self.block).parts(self.runner.strip) {
                self.runner.deliver(&self.block, output, number, &strip);
            }
            self.release(output.id());
        }
        if self.round.number == Round::COORDINATES_ONLY {
            tell(self.runner.watcher, Event::DecidedByCoordinates);
        }
        Ok(true)
    }

    #[inline(always)]
    fn compute(&mut self, id: Id) -> Progress {
        if !self.state(id).is_done && self.state(id).takes.is_none() {
            self.switch(id);
        }
        if self.is_ready(id) {
            return Ok(None);
        }
        if self.state(id).is_done {
            return self.gather(id).map(|()| None);
        }
        let Some(operand) = self.taken(id) else { return self.work_on(id) };
        if !self.is_ready(operand) {
            return Ok(Some(Task::Compute(operand)));
        }
        self.take_over(id, operand);
        Ok(None)
    }

    /// Works on a node that has no shortcut so far.
    #[inline(never)]
    fn work_on(&mut self, id: Id) -> Progress {
        // A ramp over a map that is there already is decided with no task of its own.
        if let (Asking::ByLead, &[mask, ..]) = (self.role(id).asking, self.analysis.inputs(id))
            && self.role(mask).asking == Asking::ByAny
            && !self.state(id).is_settled
            && !self.state(mask).is_done
            && let &[map] = self.analysis.inputs(mask)
            && self.is_ready(map)
        {
            self.decide_apart(mask);
        }
        if let Some(first) = self.decide(id) {
            return Ok(Some(first));
        }
        if self.state(id).is_done {
            return Ok(None);
        }
        if let Some(operand) = self.taken(id) {
            return Ok(Some(Task::Compute(operand)));
        }
        if self.round.number == Round::COORDINATES_ONLY && self.role(id).needs_a_layer {
            self.walk.tries_coordinates_first = false;
            return Ok(Some(self.start_again()));
        }
        for &input in self.analysis.inputs(id) {
            if !self.is_ready(input) && !self.has_stand_in(id, input) {
                return Ok(self.pack(id, input)?.or(Some(Task::Compute(input))));
            }
        }
        if self.vanishes(id) {
            return Ok(None);
        }
        if self.is_time_for_a_round(id) {
            return Ok(Some(self.start_again()));
        }
        self.run(id).map(|()| None)
    }

    /// Starts the next round from the output. What is computed stays so.
    fn start_again(&mut self) -> Task {
        let visits =
            if self.round.number == Round::COORDINATES_ONLY { self.arranged.choices.deciders } else { 0 };
        self.round = Round { number: self.round.number + 1, visits, ..Round::default() };
        self.walk.tasks.truncate(1);
        self.walk.tasks[0]
    }

    /// Whether to look again for a way around a layer, before computing it.
    #[inline(always)]
    fn is_time_for_a_round(&self, id: Id) -> bool {
        let Round { work, visits, has_news, .. } = self.round;
        let (node, axes) = (&self.analysis.graph.nodes[id], self.arranged.hoisting.axes[id]);
        has_news
            && node.is_layer()
            && node.gives() == Gives::Value
            && self.role(id).can_decide
            && self.walk.packings.is_empty()
            && self.walk.stand_ins.is_empty()
            && work + node.cost() * axes.samples(self.block.size)
                >= WORK_FOR_A_VISIT * (visits + self.walk.tasks.len())
    }

    /// Computes a node whose inputs are all there.
    fn run(&mut self, id: Id) -> Result<(), Full> {
        let (node, inputs) = (&self.analysis.graph.nodes[id], self.analysis.inputs(id));
        let first_stand_in =
            self.walk.stand_ins.iter().rposition(|it| it.choice != id).map_or(0, |place| place + 1);
        let (mut axes, mut inherits) = (Axes::NONE, false);
        for &input in inputs {
            if self.has_stand_in(id, input) {
                axes = axes.with(self.block.arrangement.axes());
            } else {
                (axes, inherits) = (
                    axes.with(self.runner.places[input].axes()),
                    inherits | self.state(input).zeros.is_doubtful,
                );
            }
        }
        if matches!(node, Node::Apply { .. })
            && !inherits
            && self.walk.stand_ins.is_empty()
            && self.depth() == 0
        {
            return self.run_operators(id, axes);
        }
        let (register, address) = self.take_register(Content::of(self.analysis, id), axes)?;

        // For this one node, the stand-ins take their operands' places.
        let mut displaced = [Held::Delivered; 3];
        for (stand_in, displaced) in self.walk.stand_ins[first_stand_in..].iter().zip(&mut displaced) {
            let held = Held::In(self.walk.pool.address(stand_in.register));
            *displaced = std::mem::replace(&mut self.runner.places[stand_in.operand], held);
        }
        self.runner.compute_whole(&self.block, id, address);
        for (stand_in, displaced) in self.walk.stand_ins[first_stand_in..].iter().zip(displaced) {
            self.runner.places[stand_in.operand] = displaced;
        }

        let is_doubtful = self.is_doubtful(id, address, inherits, &self.walk.stand_ins[first_stand_in..]);
        self.finish(id, Held::In(address), Some(register)).zeros.is_doubtful = is_doubtful;

        let is_layer = node.is_layer();
        let work = axes.samples(self.block.size) * if is_layer { node.cost() } else { 1 };
        self.round.work += work;
        self.round.has_news |= is_layer && self.role(id).can_decide;
        if self.depth() > 0 {
            self.packing_budget = self.packing_budget.saturating_sub(work);
        }
        Ok(())
    }
}
