//! Finds out the ranges of nodes over a block, and the shortcuts that follow from them.
//!
//! A node that is computed is measured. For one that is not, a range is estimated from its inputs'. An operator
//! never goes back on a shortcut, since it has let go of the other operands.

use super::state::{Basis, Lazy, Round, State, Taken, Task};
use crate::compiler::choices::Asking;
use crate::engine::block::Held;
use crate::engine::call::tell;
use crate::engine::watcher::Event;
use crate::graph::ids::{Id, ValueId, all_of, three};
use crate::graph::nodes::{Gives, Node};
use crate::kernels::operators::known::{Known, Range, Shortcut, Wanted};
use crate::kernels::operators::wide::WideRule;

impl Lazy<'_> {
    /// Looks for a shortcut for a node, and finishes it if that needs no more. Returns what must be done first, if anything.
    #[inline(always)]
    pub fn decide(&mut self, id: Id) -> Option<Task> {
        let Node::Apply { operator, operands } = &self.analysis.graph.nodes[id] else { return None };
        if self.state(id).takes.is_none() {
            let (inputs, role, mut has_news) = (self.analysis.inputs(id), self.role(id), false);
            match role.asking {
                _ if self.state(id).is_settled => {}
                Asking::ByLead => {
                    if let Some(first) = self.task_for_range(inputs[0], id) {
                        return Some(first);
                    }
                    has_news = self.learn(inputs[0]);
                    self.change(id).is_settled = self.is_ready(inputs[0]);
                }
                Asking::ByAny => {
                    if let Some(first) = self.task_for_ranges(inputs, id) {
                        return Some(first);
                    }
                    // Once all its inputs are there, an operator is quicker to compute than they are to measure.
                    let is_ready = inputs.iter().all(|&input| self.is_ready(input));
                    has_news = (!is_ready || role.is_unary && role.can_decide) && self.learn_all(inputs);
                    self.change(id).is_settled = is_ready;
                }
                Asking::Seldom | Asking::AtOnce => {}
            }
            has_news = has_news || inputs.iter().any(|&input| self.is_seen_level(input));
            if has_news || role.asking == Asking::AtOnce {
                let known = three(operands, Known::flat(0.0), |input| self.known(input));
                self.adopt(id, operator.shortcut(known, self.analysis.facts[id].wanted, self.caution)?);
            }
        }
        if let Some(operand) = self.taken(id).filter(|&operand| self.is_ready(operand)) {
            self.take_over(id, operand);
        }
        None
    }

    /// Takes the shortcut that a node's switch gives, if its map has been measured.
    #[inline(always)]
    pub fn switch(&mut self, id: Id) {
        if let Some(switch) = &self.arranged.choices.switches[id]
            && let State { basis: Basis::Samples, known, .. } = *self.state(switch.map)
            && let Some(shortcut) = switch.shortcut(known.range)
            && self.caution.allows(shortcut)
        {
            tell(self.runner.watcher, Event::Switched);
            self.adopt(id, shortcut);
        }
    }

    /// Finishes a wide operator whose operands are all there, if their ranges show that it is 0.
    #[inline(always)]
    pub fn vanishes(&mut self, id: Id) -> bool {
        let Node::ApplyWide { rule, operands } = &self.analysis.graph.nodes[id] else { return false };
        rule.may_vanish() && self.vanishes_apart(id, &**rule, operands)
    }

    #[inline(never)]
    fn vanishes_apart(&mut self, id: Id, rule: &dyn WideRule, operands: &[ValueId]) -> bool {
        self.learn_all(self.analysis.inputs(id));
        let ranges = all_of(operands, |operand| self.known(operand.id()).range);
        let is_zero = rule.range(&ranges[..operands.len()]) == Range::point(0.0);
        if is_zero {
            self.adopt(id, Shortcut::Flat(0.0));
        }
        is_zero
    }

    /// [`decide`](Lazy::decide) in one copy, for the less common callers.
    #[inline(never)]
    pub fn decide_apart(&mut self, id: Id) -> Option<Task> {
        self.decide(id)
    }

    /// Works on a range for a node.
    pub fn estimate(&mut self, id: Id) -> Option<Task> {
        if self.state(id).is_done {
            return None;
        }
        if let Some(first) = self.decide_apart(id) {
            return Some(first);
        }
        if self.state(id).is_done {
            return None;
        }
        let (node, taken) = (&self.analysis.graph.nodes[id], self.taken(id));
        let inputs = match (&taken, node) {
            (Some(operand), _) => std::slice::from_ref(operand),
            (None, Node::Apply { .. }) => self.analysis.inputs(id),
            (None, _) => &self.analysis.inputs(id)[..1],
        };
        if let Some(first) = self.task_for_ranges(inputs, id) {
            return Some(first);
        }
        let has_news = self.learn_all(inputs);
        self.round.visits += 1;
        self.change(id).round = self.round.number;
        let range = match (taken, node) {
            _ if !has_news => return None,
            (None, Node::Apply { operator, operands }) => {
                operator.range(three(operands, Default::default(), |input| self.known(input).range))
            }
            _ => self.known(inputs[0]).range,
        };
        // One value alone says nothing of slopes, nor of a zero's sign.
        if range.low == range.high && range.low != 0.0 && self.analysis.facts[id].wanted == Wanted::Values {
            self.adopt(id, Shortcut::Flat(range.low));
        } else {
            let state = self.change(id);
            (state.known, state.basis) = (Known::varied(range), Basis::Estimate);
        }
        None
    }

    #[inline(always)]
    fn task_for_ranges(&mut self, inputs: &[Id], reader: Id) -> Option<Task> {
        for &input in inputs {
            if let first @ Some(_) = self.task_for_range(input, reader) {
                return first;
            }
        }
        None
    }

    #[inline(always)]
    fn learn_all(&mut self, inputs: &[Id]) -> bool {
        let mut has_news = false;
        for &input in inputs {
            has_news |= self.learn(input);
        }
        has_news
    }

    /// What it takes to know as much of an input's range as is cheap.
    #[inline(always)]
    fn task_for_range(&mut self, input: Id, reader: Id) -> Option<Task> {
        if self.is_ready(input) {
            return None;
        }
        let (state, axes) = (self.state(input), &self.arranged.hoisting.axes);
        let is_affordable = || self.round.number > Round::COORDINATES_ONLY || !self.role(input).needs_a_layer;
        match &self.analysis.graph.nodes[input] {
            _ if state.is_done || axes[input] != axes[reader] && is_affordable() => {
                Some(Task::Compute(input))
            }
            node if node.is_cheap_from_position() && is_affordable() => Some(Task::Compute(input)),
            Node::Apply { .. } | Node::Chain { .. } if state.round != self.round.number => {
                (self.round.number > Round::FIRST || self.role(input).has_cheap_inputs)
                    .then_some(Task::Estimate(input))
            }
            _ => None,
        }
    }

    #[inline(always)]
    fn is_seen_level(&self, id: Id) -> bool {
        self.state(id).basis == Basis::Samples && self.state(id).known.is_level()
    }

    /// Measures a value if it is computed. Returns whether more is known of it than the analysis found.
    #[inline(always)]
    fn learn(&mut self, id: Id) -> bool {
        if self.state(id).basis != Basis::Samples && !self.role(id).is_given && self.is_ready(id) {
            self.measure(id);
        }
        self.state(id).basis != Basis::Analysis
    }

    fn measure(&mut self, id: Id) {
        let (Held::In(address), routines) = (self.runner.places[id], self.runner.routines) else { return };
        debug_assert!(self.analysis.graph.nodes[id].gives() == Gives::Value);
        let (values, slopes) =
            (self.plane(address, 0), if address.has_slopes() { self.analysis.slopes } else { 0 });
        let (range, is_still) = (routines.extremes(values), |axis| {
            routines.extremes(self.plane(address, 1 + axis)).ends() == [0.0; 2]
        });
        let known = match range.low == range.high && (0..slopes).all(is_still) {
            true if self.state(id).zeros.is_doubtful
                || routines.any_match(values, !0, (-values[0]).to_bits()) =>
            {
                Known::SOME_ZERO
            }
            true => Known::flat(values[0]),
            false => Known::varied(range),
        };
        let state = self.change(id);
        (state.known, state.basis) = (known, Basis::Samples);
    }

    fn adopt(&mut self, id: Id, shortcut: Shortcut) {
        tell(self.runner.watcher, shortcut);
        let known = match shortcut {
            Shortcut::Flat(value) => Known::flat(value),
            Shortcut::SomeZero => Known::SOME_ZERO,
            Shortcut::Take(place) | Shortcut::TakeButForZeros(place) => {
                let Node::Apply { operands, .. } = &self.analysis.graph.nodes[id] else { return };
                let others = operands.iter().enumerate().filter(|&(other, _)| other != place);
                others.for_each(|(_, operand)| self.release(operand.id()));
                let taken =
                    if let Shortcut::Take(_) = shortcut { Taken::Exactly } else { Taken::ButForZeros };
                self.change(id).takes = Some(taken(place as u8));
                return;
            }
        };
        let state = self.finish(id, Held::Level(known.range.low), None);
        (state.known, state.basis, state.zeros.is_doubtful) =
            (known, Basis::Samples, shortcut == Shortcut::SomeZero);
    }

    /// Gives a node its operand's result, which is not copied.
    pub fn take_over(&mut self, id: Id, operand: Id) {
        let (held, mut known) = (self.runner.places[operand], self.known(operand));
        let (State { register, mut basis, .. }, zeros) =
            (*self.state(operand), self.zeros_taken_over(id, operand));
        if let Held::Level(_) = held {
            basis = Basis::Samples;
        }
        if zeros.is_doubtful && known.is_level() {
            known = Known::SOME_ZERO;
        }
        register.into_iter().for_each(|register| self.walk.pool.share(register));
        let state = self.finish(id, held, register);
        *state = State { known, basis, zeros, ..*state };
    }
}
