//! What the reader knows of each node in a block, and who still needs it.

use std::ops::Range;

use super::pool::{Full, Handle, Mark, Pool};
use super::tuning::ROOMY;
use crate::compiler::analysis::Analysis;
use crate::compiler::axes::Axes;
use crate::compiler::choices::Role;
use crate::compiler::hoisting::Life;
use crate::compiler::program::Arranged;
use crate::compiler::registers::Content;
use crate::engine::block::{Address, Block, Held, Start};
use crate::engine::runner::Runner;
use crate::graph::ids::Id;
use crate::graph::nodes::Node;
use crate::kernels::operators::known::{Caution, Known, Shortcut};

/// Where what is known of a node comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Basis {
    /// Nothing is known but what the analysis found.
    Analysis,
    /// From its inputs' ranges.
    Estimate,
    /// From its samples, or from the shortcut that gave them.
    Samples,
}

/// One node, in one block.
#[derive(Clone, Copy, Debug)]
pub struct State {
    /// How many of its readers have let go of it. Once all have, its register is free, or it will never be computed.
    pub released: u32,
    pub register: Option<Handle>,
    /// It means nothing if its basis is the analysis.
    pub known: Known,
    pub basis: Basis,
    /// The last round in which its range was estimated.
    pub round: u32,
    /// The one operand that it still reads, if it has such a shortcut.
    pub takes: Option<Taken>,
    /// How many packings it was computed within.
    pub depth: u8,
    pub is_done: bool,
    /// Whether its operator has been asked for a shortcut with all that will decide one.
    pub is_settled: bool,
    /// Whether the widely needed nodes among its inputs have been computed.
    pub is_prepared: bool,
    pub zeros: Zeros,
}

/// The place of the operand that an operator's result is.
#[derive(Clone, Copy, Debug)]
pub enum Taken {
    Exactly(u8),
    /// Where the operand is -0, the true result may be +0.
    ButForZeros(u8),
}

/// What is known of the signs of a result's zeros. `zeros.rs` explains why they matter.
#[derive(Clone, Copy, Debug)]
pub struct Zeros {
    /// Whether one of them may be wrong. A value that is doubtful has a zero among its samples.
    pub is_doubtful: bool,
    /// Whether the result has been seen to hold no -0.
    pub none_is_negative: bool,
}

impl State {
    const FRESH: State = State {
        released: 0,
        register: None,
        known: Known::SOME_ZERO,
        basis: Basis::Analysis,
        round: 0,
        takes: None,
        depth: 0,
        is_done: false,
        is_settled: false,
        is_prepared: false,
        zeros: Zeros { is_doubtful: false, none_is_negative: false },
    };
}

/// Something that the walk has begun on a node. It waits for the tasks after it.
#[derive(Clone, Copy, Debug)]
pub enum Task {
    Compute(Id),
    /// Finds a range for it, computing only what is cheap.
    Estimate(Id),
    /// Computes the widely needed nodes among its inputs.
    Prepare(Id),
    /// Computes it for the packed samples, and puts those back in their places.
    Unpack(Id),
}

/// The task that must come first, if one is not finished.
pub type Progress = Result<Option<Task>, Full>;

/// Some of a block's samples, as a list of their own.
pub struct Packing {
    /// The operator whose operand they are packed for.
    pub choice: Id,
    pub outcome: Shortcut,
    /// Where the operand's samples go.
    pub register: Handle,
    /// Where their places among the outer samples are listed.
    pub indices: Range<usize>,
    /// How things were outside it.
    pub outer_size: [usize; 4],
    pub pool: Mark,
    pub changes: usize,
    pub abandoned: usize,
}

/// An operand that is right only where its operator needs it.
#[derive(Clone, Copy)]
pub struct StandIn {
    pub choice: Id,
    pub operand: Id,
    pub register: Handle,
    /// What the operator gives for the other samples.
    pub outcome: Shortcut,
    pub is_doubtful: bool,
}

/// The reader's lists, which a thread keeps.
pub struct Walk {
    pub states: Vec<State>,
    pub tasks: Vec<Task>,
    pub pool: Pool,
    /// GraphBuilder that will never be computed, and have yet to let go of their inputs.
    pub abandoned: Vec<Id>,
    /// The innermost last.
    pub packings: Vec<Packing>,
    pub stand_ins: Vec<StandIn>,
    /// One for each sample, which is set where a mask is open.
    pub bits: Vec<u64>,
    pub indices: Vec<u32>,
    /// How nodes were before the packings changed them.
    pub changes: Vec<(Id, State, Held)>,
    /// Whether the next block starts with the coordinates alone. Once there are maps to keep, that would save nothing.
    pub tries_coordinates_first: bool,
}

impl Walk {
    pub const fn new() -> Walk {
        Walk {
            states: Vec::new(),
            tasks: Vec::new(),
            pool: Pool::new(),
            abandoned: Vec::new(),
            packings: Vec::new(),
            stand_ins: Vec::new(),
            bits: Vec::new(),
            indices: Vec::new(),
            changes: Vec::new(),
            tries_coordinates_first: false,
        }
    }
}

impl Default for Walk {
    fn default() -> Walk {
        Walk::new()
    }
}

/// Ranges are estimated anew in each round. One ends when enough work has been done to pay for the next.
#[derive(Default)]
pub struct Round {
    pub number: u32,
    /// In samples of an octave or an operator.
    pub work: usize,
    /// The nodes that the next round is likely to visit.
    pub visits: usize,
    /// Whether a layer that can decide a choice has been computed in it.
    pub has_news: bool,
}

impl Round {
    /// It looks only at the coordinates, and ends at the first layer that is asked for.
    pub const COORDINATES_ONLY: u32 = 1;
    /// It computes maps to learn their ranges, and estimates only the nodes that have cheap inputs.
    pub const FIRST: u32 = 2;
}

/// One attempt at one block.
pub struct Lazy<'a> {
    pub runner: Runner<'a>,
    pub analysis: &'a Analysis,
    pub arranged: &'a Arranged,
    pub walk: &'a mut Walk,
    pub caution: Caution,
    /// The caller's block, and the samples that are being computed: those, or some that are packed.
    pub whole: Block<'a>,
    pub block: Block<'a>,
    pub round: Round,
    /// How much more work packed samples may take.
    pub packing_budget: usize,
    /// How many masks in a row were open only in long runs.
    pub smooth_masks: u32,
}

impl<'a> Lazy<'a> {
    pub fn new(
        runner: Runner<'a>,
        arranged: &'a Arranged,
        block: Block<'a>,
        caution: Caution,
        walk: &'a mut Walk,
    ) -> Self {
        let round = Round { number: Round::FIRST, visits: arranged.choices.deciders, ..Round::default() };
        // A node that several packings need is computed in each. So they may take no more than no packing would.
        let packing_budget = block.size.into_iter().fold(arranged.choices.cost, usize::saturating_mul);
        Lazy {
            analysis: runner.analysis,
            runner,
            arranged,
            walk,
            caution,
            whole: block,
            block,
            round,
            packing_budget,
            smooth_masks: 0,
        }
    }

    /// Forgets all but what is kept from the block before.
    pub fn begin(&mut self, room: [usize; 4], start: Start) {
        let (walk, lives) = (&mut *self.walk, &self.arranged.hoisting.lives);
        if start == Start::Afresh {
            walk.tries_coordinates_first = self.arranged.choices.coordinates_may_decide;
        }
        if walk.tries_coordinates_first {
            self.round.number = Round::COORDINATES_ONLY;
        }
        if start == Start::Onwards && self.arranged.hoisting.keeps_any {
            for (state, life) in walk.states.iter_mut().zip(lives) {
                match life {
                    Life::Block => {
                        state.register.into_iter().for_each(|register| walk.pool.give_back(register));
                        *state = State::FRESH;
                    }
                    Life::Once | Life::Kept => {}
                }
            }
            return walk.abandoned.retain(|&id| lives[id] != Life::Block);
        }
        walk.states.clear();
        walk.states.push(State::FRESH);
        // Doubling copies whole cache lines, where a loop would write field by field.
        while walk.states.len() < lives.len() {
            walk.states.extend_from_within(..walk.states.len().min(lives.len() - walk.states.len()));
        }
        walk.pool.clear(room);
        walk.tasks.clear();
        walk.abandoned.clear();
        walk.packings.clear();
        walk.stand_ins.clear();
        walk.indices.clear();
        walk.changes.clear();
    }

    #[inline(always)]
    pub fn role(&self, id: Id) -> &'a Role {
        &self.arranged.choices.roles[id]
    }

    #[inline(always)]
    pub fn state(&self, id: Id) -> &State {
        &self.walk.states[id]
    }

    /// A change that is made for packed samples is undone when they are unpacked.
    #[inline(always)]
    pub fn change(&mut self, id: Id) -> &mut State {
        if !self.walk.packings.is_empty() {
            self.walk.changes.push((id, self.walk.states[id], self.runner.places[id]));
        }
        &mut self.walk.states[id]
    }

    #[inline(always)]
    pub fn depth(&self) -> u8 {
        self.walk.packings.len() as u8
    }

    /// Whether a node's result can be read for the samples at hand. One that needs no computing is made so.
    #[inline(always)]
    pub fn is_ready(&mut self, id: Id) -> bool {
        if !self.state(id).is_done {
            let given = || Held::given(&self.analysis.graph.nodes[id], self.whole.arrangement);
            let Some(held) = self.role(id).is_given.then(given).flatten() else { return false };
            // This holds for all the samples, so it need never be undone.
            (self.walk.states[id].is_done, self.runner.places[id]) = (true, held);
        }
        self.state(id).depth == self.depth() || matches!(self.runner.places[id], Held::Level(_))
    }

    /// What is known of a value so far.
    #[inline(always)]
    pub fn known(&self, id: Id) -> Known {
        if self.state(id).basis == Basis::Analysis { self.analysis.known(id) } else { self.state(id).known }
    }

    /// The one operand that a node still reads, if it has a shortcut.
    #[inline(always)]
    pub fn taken(&self, id: Id) -> Option<Id> {
        match (self.state(id).takes, &self.analysis.graph.nodes[id]) {
            (Some(Taken::Exactly(place) | Taken::ButForZeros(place)), Node::Apply { operands, .. }) => {
                Some(operands[usize::from(place)].id())
            }
            _ => None,
        }
    }

    /// Records a node's result, and lets go of its inputs. The state returned is the caller's to complete.
    #[inline(always)]
    pub fn finish(&mut self, id: Id, held: Held, register: Option<Handle>) -> &mut State {
        self.release_inputs(id);
        while let Some(stand_in) = self.walk.stand_ins.pop_if(|stand_in| stand_in.choice == id) {
            self.walk.pool.give_back(stand_in.register);
        }
        let depth = self.depth();
        let state = self.change(id);
        (state.is_done, state.depth, state.register) = (true, depth, register);
        self.runner.places[id] = held;
        &mut self.walk.states[id]
    }

    #[inline(always)]
    fn release_inputs(&mut self, id: Id) {
        let taken = self.taken(id);
        for &input in if taken.is_some() { taken.as_slice() } else { self.analysis.inputs(id) } {
            self.release(input);
        }
    }

    /// One reader has no more need of a node.
    #[inline(always)]
    pub fn release(&mut self, id: Id) {
        let (readers, depth) = (self.role(id).readers, self.depth());
        if readers == u32::MAX {
            return;
        }
        let state = self.change(id);
        state.released += 1;
        match state {
            State { released, .. } if *released < readers => {}
            State { is_done: false, .. } => self.walk.abandoned.push(id),
            State { depth: own, register, .. } if *own == depth => {
                register.take().into_iter().for_each(|register| self.walk.pool.give_back(register))
            }
            _ => {}
        }
    }

    pub fn take_register(&mut self, content: Content, axes: Axes) -> Result<(Handle, Address), Full> {
        let mut found = self.walk.pool.reuse(content, axes);
        // Following what was abandoned takes a visit to each node of it, so that waits until memory is short.
        let first = self.walk.packings.last().map_or(0, |packing| packing.abandoned);
        while found.is_none() && self.walk.pool.floats() > ROOMY && self.walk.abandoned.len() > first {
            let id = self.walk.abandoned.swap_remove(self.walk.abandoned.len() - 1);
            self.release_inputs(id);
            found = self.walk.pool.reuse(content, axes);
        }
        let handle = match found {
            Some(handle) => handle,
            None => self.walk.pool.grow(content, axes, self.analysis.slopes, self.runner.registers.len())?,
        };
        Ok((handle, self.walk.pool.address(handle)))
    }

    /// One plane of a register, for the samples at hand.
    #[inline(always)]
    pub fn plane(&self, address: Address, plane: usize) -> &[f32] {
        let start = address.start as usize + plane * address.stride as usize;
        &self.runner.registers[start..][..address.class.axes.samples(self.block.size)]
    }
}
