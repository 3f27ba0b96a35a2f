//! One sample of a program, by its tape.

use super::call::{Call, Outputs, tell};
use super::one_node::{Computer, Rare, Route, Slot};
use super::watcher::Event;
use super::{faults, plan};
use crate::basics::local::{Local, room, with_local};
use crate::compiler::analysis::Analysis;
use crate::compiler::program::Variant;
use crate::compiler::tape::{Address, Exit, Instruction, Outcome, SlotId, Tape};
use crate::graph::nodes::Node;
use crate::graph::source::Visited;
use crate::kernels::lanes::prelude::*;
use crate::kernels::lanes::scalar::Scalar;
use crate::kernels::operators::known::{Caution, Known, Range};
use crate::kernels::planes::{Sloped, tidy};

thread_local! {
    static SCRATCH: Local<Scratch> = const { Local::new(Scratch { slots: Vec::new(), returns: Vec::new(), rare: Rare::new() }) };
}

#[derive(Default)]
struct Scratch {
    /// They keep what earlier samples left in them. A tape writes each before it reads it.
    slots: Vec<Slot>,
    /// Where each routine was called from, or 0 if it has not been.
    returns: Vec<Address>,
    rare: Rare,
}

/// A position with zeros for the axes that it lacks.
#[inline(always)]
pub fn padded(position: &[f64]) -> [f64; 4] {
    each!(axis in 4 => position.get(axis).copied().unwrap_or(0.0))
}

/// Calls `take` with each output's number and result. A later call for an output overrules an earlier one.
pub fn sample(call: &Call, position: [f64; 4], take: &mut dyn FnMut(usize, Sloped)) {
    let (variant, is_ordinary) = (call.variant(), is_ordinary(call, position));
    with_local(&SCRATCH, |scratch| {
        scratch.fill(call, variant, position, is_ordinary);
        for (number, output) in variant.analysis.graph.outputs.iter().enumerate() {
            take(number, tidied(&scratch.slots[output.id()].sloped));
        }
    });
    if !is_ordinary {
        faults::find(call, position, &mut Visited::new(), &mut |output| take(output, Sloped::NAN));
    }
}

/// The same for a program with one output, from whose result `pick` takes what is wanted.
#[inline(always)]
pub fn only<R>(call: &Call, position: [f64; 4], pick: impl Fn(&Sloped) -> R) -> R {
    if !is_ordinary(call, position) {
        let mut found = Sloped::NAN;
        sample(call, each!(axis in 4 => position[axis]), &mut |_, sloped| found = sloped);
        return pick(&found);
    }
    let variant = call.variant();
    with_local(
        &SCRATCH,
        #[inline(always)]
        |scratch| {
            scratch.fill(call, variant, position, true);
            pick(&scratch.slots[variant.analysis.graph.outputs[0].id()].sloped)
        },
    )
}

#[inline(always)]
pub fn tidied(Sloped { value, slopes }: &Sloped) -> Sloped {
    Sloped { value: *value, slopes: each!(axis in 4 => tidy(slopes[axis])) }
}

/// See [`plan::ordinary_distance`].
#[inline(always)]
fn is_ordinary(call: &Call, position: [f64; 4]) -> bool {
    position.iter().all(|x| x.abs() <= plan::ordinary_distance(call))
}

impl Scratch {
    /// Leaves the outputs in their slots.
    #[inline(always)]
    fn fill(&mut self, call: &Call, variant: &Variant, position: [f64; 4], is_ordinary: bool) {
        let (analysis, tape) = (&variant.analysis, variant.tape());
        let slots = room(&mut self.slots, tape.slots);
        slots[tape.slots - 2] = Slot::default();
        let _ = each!(axis in 4 => slots[tape.axes[axis] as usize].coordinate = position[axis]);
        let mut caution =
            if is_ordinary && analysis.has_finite_slopes { Caution::Bold } else { Caution::Thorough };
        while (Pass { call, analysis, tape, caution }).run(self)
            && analysis.graph.outputs.iter().any(|output| self.slots[output.id()].sloped.value == 0.0)
        {
            tell(call.watcher, Event::RepeatedAlone);
            caution = Caution::Exact;
        }
    }
}

/// Fills the caller's memory one sample at a time, as the scalar kernel does.
pub fn fill(call: &Call, samples: usize, position: &dyn Fn(usize) -> [f64; 4], out: &mut dyn Outputs) {
    for index in 0..samples {
        sample(call, position(index), &mut |output, Sloped { value, slopes }| {
            let mut planes = out.planes(output);
            planes
                .all()
                .iter_mut()
                .zip([value].into_iter().chain(slopes))
                .for_each(|(plane, number)| plane[index] = number);
        });
    }
}

/// One way through a tape.
#[derive(Clone, Copy)]
struct Pass<'a> {
    call: &'a Call<'a>,
    analysis: &'a Analysis,
    tape: &'a Tape,
    caution: Caution,
}

impl Pass<'_> {
    /// Returns whether it has made a zero whose sign may be wrong.
    #[inline(never)]
    fn run(&self, Scratch { slots, returns, rare }: &mut Scratch) -> bool {
        let (kernel, Tape { instructions, .. }) = (self.call.kernel, self.tape);
        let slots = &mut slots[..];
        if self.tape.routines > 0 {
            room(returns, self.tape.routines).fill(0);
        }
        let (mut next, mut has_guessed) = (0, false);
        while let Some(instruction) = instructions.get(next as usize) {
            next += 1;
            let (to, exit, end) = match *instruction {
                Instruction::Constant { to, value } => {
                    slots[to as usize].sloped = Sloped::flat(value);
                    continue;
                }
                Instruction::Layer { to, ref position, ref layer } => {
                    let position = each!(axis in 4 => slots[position[axis] as usize].coordinate);
                    slots[to as usize].sloped = layer.at(kernel, position);
                    continue;
                }
                Instruction::Apply { to, ref operands, slopes, ref operator } => {
                    let operands = each!(place in 3 => &slots[operands[place] as usize].sloped);
                    slots[to as usize].sloped = operator.at(kernel, operands, slopes.into());
                    continue;
                }
                Instruction::Warp { to, from, push, step } => {
                    let (from, push) =
                        (Scalar.double(slots[from as usize].coordinate), slots[push as usize].sloped.value);
                    [slots[to as usize].coordinate] =
                        Double::<Scalar>::store(step.apply(Scalar, from, Some(push)));
                    continue;
                }
                Instruction::Node { to, slopes } => {
                    let Analysis { ref graph, dimensions, .. } = *self.analysis;
                    let (id, mut computer) = (to as usize, Computer { kernel, dimensions, rare });
                    slots[id] = computer.compute(id, &graph.nodes[id], slopes.into(), slots);
                    continue;
                }
                Instruction::Call { routine, start, then } => {
                    let from = &mut returns[routine as usize];
                    (next, *from) = if *from == 0 { (start, then) } else { (then, *from) };
                    continue;
                }
                Instruction::Return { routine } => {
                    next = returns[routine as usize];
                    continue;
                }
                Instruction::Taken { to, from, end } => match slots[to as usize].route {
                    Route::Computed => continue,
                    route => (
                        to,
                        Exit { outcome: Outcome::Done(from), is_doubtful: route == Route::Doubtful },
                        end,
                    ),
                },
                Instruction::Switch { to, map, limits, ref exits, end } => {
                    let exit = match slots[map as usize].sloped.value {
                        map if map <= limits[0] => exits[0],
                        map if limits[1] <= map => exits[1],
                        _ => continue,
                    };
                    if self.caution > if exit.is_doubtful { Caution::Bold } else { Caution::Exact } {
                        continue;
                    }
                    tell(self.call.watcher, Event::SkippedAlone);
                    (to, exit, end)
                }
                Instruction::Decide { to, ref operands, end } => {
                    slots[to as usize].route = Route::Computed;
                    let Some(exit) = self.decide(to, operands, slots) else { continue };
                    tell(self.call.watcher, Event::SkippedAlone);
                    (to, exit, end)
                }
            };
            let result = match exit.outcome {
                Outcome::Level(value) => Sloped::flat(value),
                Outcome::Done(from) => slots[from as usize].sloped,
                Outcome::Code(start) => {
                    (next, slots[to as usize].route) =
                        (start, if exit.is_doubtful { Route::Doubtful } else { Route::Taken });
                    continue;
                }
                Outcome::None => continue,
            };
            (next, slots[to as usize].sloped) = (end, result);
            has_guessed |= exit.is_doubtful && result.value == 0.0;
        }
        has_guessed
    }

    #[inline(always)]
    fn decide(&self, id: SlotId, operands: &[Outcome; 3], slots: &[Slot]) -> Option<Exit> {
        let Analysis { graph, facts, .. } = self.analysis;
        let Node::Apply { operator, operands: ids } = &graph.nodes[id as usize] else { return None };
        let known = each!(place in 3 => match operands[place] {
            Outcome::Level(value) => Known::flat(value),
            Outcome::Done(from) => match slots[from as usize].sloped {
                Sloped { value, slopes: [0.0, 0.0, 0.0, 0.0] } => Known::flat(value),
                Sloped { value, .. } => Known::varied(Range::point(value)),
            },
            Outcome::Code(_) => Known::varied(facts[ids[place].id()].outline.range),
            Outcome::None => Known::flat(0.0),
        });
        Some(Exit::of(operator.shortcut(known, facts[id as usize].wanted, self.caution)?, operands))
    }
}
