//! Computes an operand for just the samples that need it.
//!
//! Among scattered samples a mask is never closed for a whole block, although it may be for most of it. The
//! others are then packed into a list, for which the walk goes on as for a block of points. What it finds computed
//! already, it gathers from there. Packings nest as choices do.
//!
//! A result for packed samples is of no use to any other reader, so all that the walk did is undone at the end.
//! The nodes that many samples need are computed first, for the whole block.
//!
//! Where the open samples lie together on a grid, a source such as a road's height can leave out the others by itself.

use super::pool::Full;
use super::state::{Basis, Lazy, Packing, Progress, StandIn, State, Task, Zeros};
use super::tuning::{
    FOR_EACH_PACKED, FOR_EACH_SAMPLE, LEAST_SHARING, LONGEST_RUN, MOST_OPEN, MOST_SMOOTH_MASKS, SET_UP,
};
use crate::compiler::axes::{Arrangement, Axes};
use crate::compiler::choices::Asking;
use crate::compiler::registers::Content;
use crate::engine::block::{Address, Held};
use crate::engine::call::tell;
use crate::engine::routines::Openings;
use crate::engine::watcher::Event;
use crate::graph::ids::Id;
use crate::graph::nodes::Node;
use crate::kernels::lanes::vector::MAX_LANES;
use crate::kernels::lattice::coordinates::Coordinates;
use crate::kernels::operators::known::{Gate, Shortcut};
use crate::kernels::planes::View;
use crate::kernels::strided::Strided;

impl Lazy<'_> {
    #[inline(always)]
    pub fn has_stand_in(&self, choice: Id, operand: Id) -> bool {
        self.walk.stand_ins.iter().rev().take_while(|it| it.choice == choice).any(|it| it.operand == operand)
    }

    /// Starts on an operand for the samples that need it, if that is likely to be quicker than for all of them.
    #[inline(always)]
    pub fn pack(&mut self, choice: Id, operand: Id) -> Progress {
        let (samples, role) = (self.block.size.into_iter().product::<usize>(), self.role(operand));
        let may_pay = self.role(choice).asking == Asking::ByLead
            && !role.is_widely_needed
            && samples as f32 * (role.work - FOR_EACH_SAMPLE) > SET_UP
            && self.packing_budget > 0
            && self.smooth_masks < MOST_SMOOTH_MASKS
            && !self.state(operand).is_done;
        if may_pay { self.pack_if_sparse(choice, operand, samples) } else { Ok(None) }
    }

    fn pack_if_sparse(&mut self, choice: Id, operand: Id, samples: usize) -> Progress {
        let Some((Gate { closed, outcome }, mask)) = self.gate(choice, operand) else { return Ok(None) };
        let view = View::strided(
            &self.runner.registers[mask.start as usize..],
            if mask.has_slopes() { mask.stride as usize } else { 0 },
        );
        let slopes = if mask.has_slopes() && self.analysis.facts[choice].has_slopes {
            self.analysis.slopes
        } else {
            0
        };
        let bits = &mut self.walk.bits;
        bits.resize(samples.div_ceil(64), 0);
        let Openings { count, runs } = self.runner.routines.openings(view, slopes, samples, closed, bits);

        let [open, all] = [count, samples].map(|count| count as f32);
        let pays =
            (all - open) * self.role(operand).work > SET_UP + FOR_EACH_SAMPLE * all + FOR_EACH_PACKED * open;
        let shares_little = self.shares_little(samples);
        let is_scattered = shares_little || count < LONGEST_RUN * runs;
        let is_smooth = !shares_little
            && count.max(samples - count) > 4 * LONGEST_RUN * runs
            && count.min(samples - count) > LONGEST_RUN * runs;
        self.smooth_masks = if is_smooth { self.smooth_masks + 1 } else { 0 };
        if !is_scattered && count < samples && self.spares_hidden_samples(operand) {
            return self.spare(choice, operand, outcome);
        }
        if count == 0 || open > MOST_OPEN * all || !pays || !is_scattered {
            return Ok(None);
        }
        if self.depth() == 0 && !self.state(operand).is_prepared {
            return Ok(Some(Task::Prepare(operand)));
        }

        tell(self.runner.watcher, Event::Packed);
        let first = self.walk.indices.len();
        for (word, mut bits) in self.walk.bits.iter().copied().enumerate() {
            while bits != 0 {
                self.walk.indices.push(64 * word as u32 + bits.trailing_zeros());
                bits &= bits - 1;
            }
        }
        let (register, _) =
            self.take_register(Content::of(self.analysis, operand), self.block.arrangement.axes())?;
        let (walk, outer_size) = (&mut *self.walk, self.block.size);
        (self.block.size, self.block.arrangement) = ([count, 1, 1, 1], Arrangement::Points);
        walk.packings.push(Packing {
            choice,
            outcome,
            register,
            indices: first..first + count,
            outer_size,
            pool: walk.pool.enter(self.block.size),
            changes: walk.changes.len(),
            abandoned: walk.abandoned.len(),
        });
        Ok(Some(Task::Unpack(operand)))
    }

    fn spares_hidden_samples(&self, id: Id) -> bool {
        matches!(&self.analysis.graph.nodes[id], Node::Source { placed, .. } if placed.source.spares_hidden_samples())
            && self.analysis.facts[id].further == 0
    }

    /// Has a source leave out the samples that the mask hides, in place. Its result is a stand-in, as a packed one is.
    fn spare(&mut self, choice: Id, operand: Id, outcome: Shortcut) -> Progress {
        // The other operands come first, since operators are not fused while a stand-in waits.
        let (inputs, coordinates) = (self.analysis.inputs(choice), self.analysis.inputs(operand));
        let is_due = |&&id: &&Id| id != operand && !self.is_ready(id) && !self.has_stand_in(choice, id);
        if let Some(&first) = inputs.iter().chain(coordinates).find(is_due) {
            return Ok(Some(Task::Compute(first)));
        }
        let axes = coordinates.iter().fold(Axes::NONE, |axes, &id| axes.with(self.runner.places[id].axes()));
        if axes != self.block.arrangement.axes() {
            return Ok(None);
        }
        tell(self.runner.watcher, Event::Spared);
        let (register, address) = self.take_register(Content::of(self.analysis, operand), axes)?;
        std::mem::swap(&mut self.runner.shown, &mut self.walk.bits);
        self.runner.compute_whole(&self.block, operand, address);
        std::mem::swap(&mut self.runner.shown, &mut self.walk.bits);
        self.walk.stand_ins.push(StandIn { choice, operand, register, outcome, is_doubtful: false });
        // Asking for the mask, which is there, takes the walk back to the choice.
        Ok(Some(Task::Compute(inputs[0])))
    }

    /// Whether the samples at hand lose little by leaving the grid's paths: they are thin, or far apart.
    fn shares_little(&self, samples: usize) -> bool {
        let width = self.block.size[0];
        let is_far_apart = |axis: usize| {
            let list = self.block.coordinates[axis];
            self.block.size[axis] == 1
                || (list.get(1) - list.get(0)).abs() * LEAST_SHARING as f64
                    >= self.arranged.choices.usual_cell
        };
        width.min(samples / width) < LEAST_SHARING || (1..4).all(is_far_apart)
    }

    /// Where a choice has no need of an operand, and the register of the mask that tells.
    fn gate(&mut self, choice: Id, operand: Id) -> Option<(Gate, Address)> {
        let (Node::Apply { operator, operands }, mask) =
            (&self.analysis.graph.nodes[choice], self.analysis.inputs(choice)[0])
        else {
            return None;
        };
        let mut places = (0..operands.len()).filter(|&place| operands[place].id() == operand);
        let gate = operator.gate(places.next().filter(|_| operand != mask && places.next().is_none())?)?;
        let axes = self.block.arrangement.axes();
        // An operand with fewer axes is cheap as it is.
        let is_wide = self.depth() > 0 || self.arranged.hoisting.axes[operand] == axes;
        // Its zeros would be doubtful, and the whole block would have to be done again.
        if gate.outcome == Shortcut::SomeZero && self.role(choice).shows_zeros {
            return None;
        }
        match self.runner.places[mask] {
            Held::In(address)
                if address.class.axes == axes && is_wide && self.caution.allows(gate.outcome) =>
            {
                Some((gate, address))
            }
            _ => None,
        }
    }

    /// Works on the widely needed nodes among a node's inputs, and on those with fewer axes.
    pub fn prepare(&mut self, id: Id) -> Option<Task> {
        let (taken, axes) = (self.taken(id), &self.arranged.hoisting.axes);
        let inputs = if taken.is_some() { taken.as_slice() } else { self.analysis.inputs(id) };
        for &input in if self.state(id).is_done { &[] } else { inputs } {
            match self.is_ready(input) {
                true => {}
                false if self.role(input).is_widely_needed || axes[input] != axes[id] => {
                    return Some(Task::Compute(input));
                }
                false if !self.state(input).is_prepared => return Some(Task::Prepare(input)),
                false => {}
            }
        }
        self.change(id).is_prepared = true;
        None
    }

    /// Makes the packed samples' copy of a result that was computed outside their packing.
    pub fn gather(&mut self, id: Id) -> Result<(), Full> {
        let (held, outer, depth) = (self.runner.places[id], usize::from(self.state(id).depth), self.depth());
        let content = if let Held::In(address) = held { address.class.content } else { Content::Coordinate };
        let (register, to) = self.take_register(content, Axes::only(0))?;

        // Each sample's place in the result, by way of the packings between.
        let (walk, last) = (&mut *self.walk, usize::from(depth) - 1);
        let (first, own) = (walk.indices.len(), walk.packings[last].indices.clone());
        walk.indices.extend_from_within(own.clone());
        walk.indices.resize(first + own.len().next_multiple_of(MAX_LANES), walk.indices[own.end - 1]);
        let (lists, places) = walk.indices.split_at_mut(first);
        for packing in walk.packings[outer..last].iter().rev() {
            let list = &lists[packing.indices.clone()];
            places.iter_mut().for_each(|place| *place = list[*place as usize]);
        }
        let outer_axes = if outer == 0 { self.whole.arrangement.axes() } else { Axes::only(0) };
        if held.axes() != outer_axes {
            let over = Strided::over(walk.packings[outer].outer_size, |axis| held.axes().has(axis));
            places.iter_mut().for_each(|place| *place = over.place_of(*place as usize) as u32);
        }

        // Registers for packed samples lie after all the outer ones.
        let (before, own) = self.runner.registers.split_at_mut(to.start as usize);
        let own = &mut own[..to.floats(self.analysis.slopes).len()];
        match (held, content) {
            (Held::Given { axis, .. }, _) => match self.whole.coordinates[axis] {
                Coordinates::Single(from) => pick(from, places, bytemuck::cast_slice_mut(own), f64::from),
                Coordinates::Double(from) => pick(from, places, bytemuck::cast_slice_mut(own), |x: f64| x),
            },
            (Held::In(from), Content::Coordinate | Content::Point) => {
                let lists = before[from.floats(0)].chunks(2 * from.stride as usize);
                for (from, own) in lists.zip(own.chunks_mut(2 * to.stride as usize)) {
                    pick(bytemuck::cast_slice(from), places, bytemuck::cast_slice_mut(own), |x: f64| x);
                }
            }
            (Held::In(from), _) => {
                let planes = before[from.floats(self.analysis.slopes)].chunks(from.stride as usize);
                planes
                    .zip(own.chunks_mut(to.stride as usize))
                    .for_each(|(from, own)| pick(from, places, own, |x| x));
            }
            (Held::Level(_) | Held::Delivered, _) => unreachable!("a level result is ready for any samples"),
        }
        walk.indices.truncate(first);

        // Its doubtful zeros may all have been left out, and its range may be narrower now.
        let is_value = !matches!(content, Content::Coordinate | Content::Point);
        let is_doubtful = self.state(id).zeros.is_doubtful && (!is_value || self.has_zero(to));
        let state = self.change(id);
        let basis = if state.basis == Basis::Samples { Basis::Estimate } else { state.basis };
        *state = State {
            depth,
            register: Some(register),
            basis,
            zeros: Zeros { is_doubtful, ..state.zeros },
            ..*state
        };
        self.runner.places[id] = Held::In(to);
        Ok(())
    }

    /// Works on an operand for the packed samples. Once it is there, it ends their packing, and leaves a stand-in.
    pub fn unpack(&mut self, operand: Id) -> Option<Task> {
        if !self.is_ready(operand) {
            return Some(Task::Compute(operand));
        }
        let (held, is_doubtful, walk) =
            (self.runner.places[operand], self.state(operand).zeros.is_doubtful, &mut *self.walk);
        let Packing { choice, outcome, register, indices, outer_size, pool, changes, abandoned } =
            walk.packings.pop()?;
        let (to, places) = (walk.pool.address(register), &walk.indices[indices.clone()]);
        let (outer, packed) = self.runner.registers.split_at_mut(to.floats(self.analysis.slopes).end);
        let (len, packed_start) =
            (outer_size.into_iter().product::<usize>().next_multiple_of(MAX_LANES), outer.len());
        for (plane, out) in outer[to.start as usize..].chunks_mut(to.stride as usize).enumerate() {
            self.runner.routines.level(if plane == 0 { Gate::FILLER } else { 0.0 }, &mut out[..len]);
            match held {
                Held::Level(value) if plane == 0 => {
                    places.iter().for_each(|&place| out[place as usize] = value)
                }
                Held::In(from) if plane == 0 || from.has_slopes() => {
                    let values = &packed[from.start as usize + plane * from.stride as usize - packed_start..];
                    let step = usize::from(from.class.axes != Axes::NONE);
                    places
                        .iter()
                        .enumerate()
                        .for_each(|(index, &place)| out[place as usize] = values[index * step]);
                }
                _ => {}
            }
        }

        for (id, state, held) in walk.changes.drain(changes..).rev() {
            (walk.states[id], self.runner.places[id]) = (state, held);
        }
        walk.pool.leave(pool);
        walk.abandoned.truncate(abandoned);
        walk.indices.truncate(indices.start);
        walk.stand_ins.push(StandIn { choice, operand, register, outcome, is_doubtful });
        self.block.size = outer_size;
        if walk.packings.is_empty() {
            self.block.arrangement = self.whole.arrangement;
        }
        None
    }
}

#[inline(always)]
fn pick<T: Copy, U>(from: &[T], places: &[u32], to: &mut [U], convert: impl Fn(T) -> U) {
    to.iter_mut().zip(places).for_each(|(to, &place)| *to = convert(from[place as usize]));
}
