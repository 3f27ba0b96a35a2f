//! Puts all a graph's nodes in one order, and gives each a register. A block that skips nothing runs them so.
//!
//! Neighbouring operators form a *run*, which goes through the block a strip at a time. What only its own run
//! uses never leaves the first-level cache.

use std::fmt;
use std::ops::Range;

use super::analysis::Analysis;
use super::axes::Axes;
use super::hoisting::{Hoisting, Life};
use super::registers::{Class, Content};
use crate::graph::ids::Id;
use crate::graph::nodes::Node;

/// One of a class's registers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Register {
    /// The class's place in [`Schedule::classes`].
    pub class: usize,
    pub number: usize,
}

#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    /// If it names an output, the next instruction delivers it there, and nothing else reads it.
    Compute { id: Id, register: Register, only_for: Option<usize> },
    /// Hands a value to the caller.
    Deliver { id: Id, output: usize },
}

/// One layer, one search for points, or one run.
pub struct Batch {
    pub instructions: Range<usize>,
    pub axes: Axes,
    pub is_run: bool,
    /// Whether the blocks that follow along the inner axis have no need of it.
    pub is_once: bool,
}

pub struct Schedule {
    pub instructions: Vec<Instruction>,
    pub batches: Vec<Batch>,
    /// With the number of registers of each.
    pub classes: Vec<(Class, usize)>,
    /// The constants and the caller's coordinates, which need no instruction.
    pub given: Vec<Id>,
}

/// An instruction that has no register yet.
#[derive(Clone, Copy)]
struct ScheduleEntry {
    id: Id,
    output: Option<usize>,
    axes: Axes,
}

impl Schedule {
    pub fn new(analysis: &Analysis, hoisting: &Hoisting) -> Schedule {
        let nodes = &analysis.graph.nodes;
        let is_given = |&id: &Id| matches!(nodes[id], Node::Axis(_) | Node::Constant(_));
        let mut entries = depth_first(analysis, hoisting);
        entries.retain(|entry| entry.output.is_some() || !is_given(&entry.id));
        if hoisting.narrow_go_first {
            entries.sort_by_key(|entry| (entry.axes.count(), entry.axes));
        }
        let is_small = |entry: &ScheduleEntry| entry.output.is_some() || nodes[entry.id].is_small();
        let (mut batches, mut end) = (Vec::new(), 0);
        for batch in entries.chunk_by(|a, b| a.axes == b.axes && is_small(a) && is_small(b)) {
            let is_once =
                batch.iter().all(|entry| entry.output.is_none() && hoisting.lives[entry.id] != Life::Block);
            end += batch.len();
            let (instructions, is_run) = (end - batch.len()..end, is_small(&batch[0]));
            batches.push(Batch { instructions, axes: batch[0].axes, is_run, is_once });
        }
        let given = (0..nodes.len()).filter(is_given).collect();
        let mut schedule = Schedule { instructions: Vec::new(), batches, classes: Vec::new(), given };
        schedule.allocate(&entries, analysis, hoisting);
        schedule
    }

    /// No instruction writes a register that it reads. Within a run, a register can be reused at once,
    /// because both of its uses go through the same strips in step.
    fn allocate(&mut self, entries: &[ScheduleEntry], analysis: &Analysis, hoisting: &Hoisting) {
        let count = analysis.graph.nodes.len();
        let reads = |entry: &ScheduleEntry| -> Vec<Id> {
            if entry.output.is_some() { vec![entry.id] } else { analysis.inputs(entry.id).to_vec() }
        };
        let mut last_reads = vec![0; count];
        for (place, entry) in entries.iter().enumerate() {
            reads(entry).into_iter().for_each(|input| last_reads[input] = place);
        }
        // The register that each node will give back, and those that are free.
        let (mut held, mut free) = (vec![None::<Register>; count], Vec::<Vec<usize>>::new());
        for batch in &self.batches {
            for place in batch.instructions.clone() {
                let ScheduleEntry { id, output, axes } = entries[place];
                if let Some(output) = output {
                    self.instructions.push(Instruction::Deliver { id, output });
                } else {
                    let is_kept = hoisting.lives[id] == Life::Kept;
                    let is_strip = last_reads[id] < batch.instructions.end && !is_kept;
                    let own = Class { content: Content::of(analysis, id), axes, is_strip };
                    let class =
                        self.classes.iter().position(|&(class, _)| class == own).unwrap_or_else(|| {
                            self.classes.push((own, 0));
                            free.push(Vec::new());
                            self.classes.len() - 1
                        });
                    let number = free[class].pop().unwrap_or_else(|| {
                        self.classes[class].1 += 1;
                        self.classes[class].1 - 1
                    });
                    let (register, next) = (Register { class, number }, entries[place + 1]);
                    held[id] = Some(register).filter(|_| !is_kept);
                    let only_for = next.output.filter(|_| last_reads[id] == place + 1 && next.axes == axes);
                    self.instructions.push(Instruction::Compute { id, register, only_for });
                }
                for input in reads(&entries[place]).into_iter().filter(|&input| last_reads[input] == place) {
                    held[input].take().into_iter().for_each(|it| free[it.class].push(it.number));
                }
            }
        }
    }
}

/// Each node after its inputs and as late as can be, and each output after its node.
fn depth_first(analysis: &Analysis, hoisting: &Hoisting) -> Vec<ScheduleEntry> {
    let (mut entries, mut listed) = (Vec::new(), vec![false; analysis.graph.nodes.len()]);
    for (number, output) in analysis.graph.outputs.iter().enumerate() {
        let mut open = vec![output.id()];
        while let Some(id) = open.pop().filter(|&id| !listed[id]) {
            if let Some(&input) = analysis.inputs(id).iter().find(|&&input| !listed[input]) {
                open.extend([id, input]);
            } else {
                listed[id] = true;
                entries.push(ScheduleEntry { id, output: None, axes: hoisting.axes[id] });
            }
        }
        entries.push(ScheduleEntry {
            id: output.id(),
            output: Some(number),
            axes: hoisting.arrangement.axes(),
        });
    }
    entries
}

impl fmt::Display for Schedule {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for batch in &self.batches {
            write!(f, "[{}]{}", batch.axes, if batch.is_once { " once" } else { "" })?;
            for instruction in &self.instructions[batch.instructions.clone()] {
                match *instruction {
                    Instruction::Compute { id, register: Register { class, number }, .. } => {
                        let kind = if self.classes[class].0.is_strip { "strip" } else { "register" };
                        write!(f, ", %{id} in {kind} {number}")
                    }
                    Instruction::Deliver { id, output } => write!(f, ", %{id} to output {output}"),
                }?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}
