//! Writes the [`Tape`] of a graph.
//!
//! The nodes that every sample needs come in the graph's own order. Each of the others lies in the branch of the operator
//! that reads it. A graph can be thousands of nodes deep, so the work waits in a list and not on the stack.

use super::analysis::Analysis;
use super::switches::Switch;
use super::tape::{Address, Exit, Instruction, Outcome, SlotId, Tape};
use crate::graph::ids::{Id, three};
use crate::graph::nodes::Node;
use crate::kernels::layers::prepared::PreparedLayer;
use crate::kernels::operators::known::{Shortcut, Wanted};

/// Stands for an address until all the instructions are written.
type Label = Address;

enum Task {
    /// Sees to it that a node is done, unless it is known to be.
    Need(Id),
    /// Writes the instructions for a node's inputs, and then its own.
    Compute(Id),
    /// Writes an operator's branches, once the map or the operand that decides between them is done.
    Branch(Id),
    Write(Instruction),
    Place(Label),
    /// From here on, the node is known to be done.
    Done(Id),
    /// Begins instructions that may be jumped over.
    Open,
    /// The same for a routine. It cannot count on what its first caller has done.
    OpenRoutine,
    Close,
}

/// Some instructions that may be jumped over.
struct Scope {
    /// How long the list of changes was at its start.
    changes: usize,
    /// What was done in scopes less deep than this may not have been done for it, but for the outermost.
    least_depth: usize,
}

struct Recorder<'a> {
    analysis: &'a Analysis,
    switches: Vec<Option<Switch>>,
    /// For each node that not every sample needs, how many others ask for it.
    askers: Vec<u32>,
    /// The number and the start of each node's routine.
    routines: Vec<Option<(u32, Label)>>,
    routine_count: u32,
    /// The depth of the scope in which each node is known to be done.
    done_in: Vec<Option<usize>>,
    /// What that was before the open scopes changed it.
    changes: Vec<(Id, Option<usize>)>,
    scopes: Vec<Scope>,
    labels: Vec<Address>,
    instructions: Vec<Instruction>,
}

pub fn record(analysis: &Analysis) -> Tape {
    let (nodes, count) = (&analysis.graph.nodes, analysis.graph.nodes.len());
    let switch = |id| if has_branches(analysis, id) { Switch::of(analysis, id) } else { None };
    let mut recorder = Recorder {
        analysis,
        switches: (0..count).map(switch).collect(),
        askers: vec![0; count],
        routines: vec![None; count],
        routine_count: 0,
        done_in: vec![None; count],
        changes: Vec::new(),
        scopes: Vec::new(),
        labels: Vec::new(),
        instructions: Vec::with_capacity(count),
    };
    let mut axes = [count as SlotId + 1; 4];
    for (id, node) in nodes.iter().enumerate() {
        if let Node::Axis(axis) = *node {
            (axes[axis], recorder.done_in[id]) = (id as SlotId, Some(0));
        }
    }
    let mut tasks: Vec<Task> = recorder.always_needed().into_iter().map(Task::Need).collect();
    while let Some(task) = tasks.pop() {
        let waiting = tasks.len();
        recorder.work_on(task, &mut tasks);
        tasks[waiting..].reverse();
    }
    let Recorder { mut instructions, labels, routine_count, .. } = recorder;
    instructions.iter_mut().for_each(|instruction| resolve(instruction, &labels));
    Tape { instructions: instructions.into(), axes, slots: count + 2, routines: routine_count as usize }
}

/// Whether it is an operator that may be able to do without an operand.
fn has_branches(analysis: &Analysis, id: Id) -> bool {
    analysis.facts[id].may_skip && analysis.inputs(id).len() > 1
}

impl Recorder<'_> {
    /// The last one first. It also counts the askers of the others.
    fn always_needed(&mut self) -> Vec<Id> {
        let mut is_needed = vec![false; self.askers.len()];
        self.analysis.graph.outputs.iter().for_each(|output| is_needed[output.id()] = true);
        for id in (0..is_needed.len()).rev() {
            let (inputs, map) = (self.analysis.inputs(id), self.switches[id].map(|switch| switch.map));
            inputs.iter().chain(&map).for_each(|&input| self.askers[input] += 1);
            let certain = match &map {
                _ if !is_needed[id] => &[],
                Some(map) => std::slice::from_ref(map),
                None if has_branches(self.analysis, id) => &inputs[..1],
                None => inputs,
            };
            certain.iter().for_each(|&input| is_needed[input] = true);
        }
        (0..is_needed.len()).rev().filter(|&id| is_needed[id]).collect()
    }

    fn is_done(&self, id: Id) -> bool {
        let least = self.scopes.last().map_or(0, |scope| scope.least_depth);
        self.done_in[id].is_some_and(|depth| depth == 0 || depth >= least)
    }

    fn label(&mut self) -> Label {
        self.labels.push(0);
        self.labels.len() as Label - 1
    }

    /// Appends the tasks that take its place, the first one first.
    fn work_on(&mut self, task: Task, tasks: &mut Vec<Task>) {
        let (depth, changes) = (self.scopes.len(), self.changes.len());
        match task {
            Task::Need(id) if self.is_done(id) => {}
            Task::Need(id) => self.need(id, tasks),
            Task::Compute(id) if has_branches(self.analysis, id) => {
                let first = self.switches[id].map_or(self.analysis.inputs(id)[0], |switch| switch.map);
                tasks.extend([Task::Need(first), Task::Branch(id)]);
            }
            Task::Compute(id) => {
                let inputs = self.analysis.inputs(id).iter().map(|&input| Task::Need(input));
                tasks.extend(inputs.chain([Task::Write(self.instruction(id))]));
            }
            Task::Branch(id) => self.branches(id, tasks),
            Task::Write(instruction) => self.instructions.push(instruction),
            Task::Place(label) => self.labels[label as usize] = self.instructions.len() as Address,
            Task::Done(id) => self.changes.push((id, self.done_in[id].replace(depth))),
            Task::Open => {
                let least_depth = self.scopes.last().map_or(0, |scope| scope.least_depth);
                self.scopes.push(Scope { changes, least_depth });
            }
            Task::OpenRoutine => self.scopes.push(Scope { changes, least_depth: depth + 1 }),
            Task::Close => {
                let start = self.scopes.pop().map_or(changes, |scope| scope.changes);
                self.changes.drain(start..).rev().for_each(|(id, before)| self.done_in[id] = before);
            }
        }
    }

    fn need(&mut self, id: Id, tasks: &mut Vec<Task>) {
        // A constant is quicker to write again than to call.
        let is_shared = self.askers[id] > 1 && !matches!(self.analysis.graph.nodes[id], Node::Constant(_));
        if self.routines[id].is_none() && (!is_shared || self.scopes.is_empty()) {
            return tasks.extend([Task::Compute(id), Task::Done(id)]);
        }
        let (then, is_first) = (self.label(), self.routines[id].is_none());
        let (routine, start) = self.routines[id].unwrap_or_else(|| {
            self.routine_count += 1;
            (self.routine_count - 1, self.label())
        });
        self.routines[id] = Some((routine, start));
        tasks.push(Task::Write(Instruction::Call { routine, start, then }));
        if is_first {
            let end = Task::Write(Instruction::Return { routine });
            tasks.extend([Task::Place(start), Task::OpenRoutine, Task::Compute(id), Task::Close, end]);
        }
        tasks.extend([Task::Place(then), Task::Done(id)]);
    }

    fn branches(&mut self, id: Id, tasks: &mut Vec<Task>) {
        let nodes = &self.analysis.graph.nodes;
        let Node::Apply { operands, .. } = &nodes[id] else { unreachable!("only operators have branches") };
        let (to, lead, end) = (id as SlotId, self.analysis.inputs(id)[0], self.label());
        let (mut outcomes, mut branches, mut constants) = ([Outcome::None; 3], Vec::new(), Vec::new());
        for (place, operand) in operands.iter().map(|operand| operand.id()).enumerate() {
            let (from, twin) =
                (operand as SlotId, operands[..place].iter().position(|it| it.id() == operand));
            outcomes[place] = match (&nodes[operand], twin) {
                (_, Some(twin)) => outcomes[twin],
                (&Node::Constant(value), _) => {
                    constants.push(Task::Need(operand));
                    Outcome::Level(value)
                }
                _ if operand == lead || self.is_done(operand) => Outcome::Done(from),
                _ => {
                    let (start, taken) = (self.label(), Task::Write(Instruction::Taken { to, from, end }));
                    branches.extend([
                        Task::Place(start),
                        Task::Open,
                        Task::Need(operand),
                        Task::Close,
                        taken,
                    ]);
                    Outcome::Code(start)
                }
            };
        }
        if let Some(Switch { map, below, above }) = self.switches[id] {
            let exit = |side: Option<(f32, Shortcut)>| match side.map(|side| side.1) {
                // The switch comes before the leading operand.
                Some(shortcut) if shortcut.operand().is_none_or(|place| operands[place].id() != lead) => {
                    Exit::of(shortcut, &outcomes)
                }
                _ => Exit { outcome: Outcome::None, is_doubtful: false },
            };
            let limits =
                [below.map_or(f32::NEG_INFINITY, |side| side.0), above.map_or(f32::INFINITY, |side| side.0)];
            let switch = Instruction::Switch {
                to,
                map: map as SlotId,
                limits,
                exits: [exit(below), exit(above)],
                end,
            };
            tasks.extend([Task::Write(switch), Task::Open, Task::Need(lead), Task::Close]);
        }
        if !branches.is_empty() {
            tasks.push(Task::Write(Instruction::Decide { to, operands: outcomes, end }));
        }
        tasks.extend(branches);
        tasks.extend([Task::Open].into_iter().chain(constants));
        tasks.extend([Task::Write(self.instruction(id)), Task::Close, Task::Place(end)]);
    }

    /// The one that computes a node from its inputs.
    fn instruction(&self, id: Id) -> Instruction {
        let Analysis { graph, facts, dimensions, slopes, .. } = self.analysis;
        let (to, zeros) = (id as SlotId, graph.nodes.len() as SlotId);
        let slopes = if facts[id].has_slopes { *slopes as u8 } else { 0 };
        match &graph.nodes[id] {
            &Node::Constant(value) => Instruction::Constant { to, value },
            Node::Layer { layer, position } => {
                let (own, wanted) = (
                    layer.dimensions_for(*dimensions),
                    if slopes > 0 { Wanted::Slopes } else { Wanted::Values },
                );
                let slot =
                    |axis: usize| position[axis].filter(|_| axis < own).map_or(zeros, |it| it.id() as SlotId);
                Instruction::Layer {
                    to,
                    position: std::array::from_fn(slot),
                    layer: Box::new(PreparedLayer::new(layer, own, wanted)),
                }
            }
            Node::Apply { operator, operands } => Instruction::Apply {
                to,
                operands: three(operands, zeros, |id| id as SlotId),
                slopes,
                operator: operator.clone(),
            },
            &Node::Move { step, from: Some(from), push: Some(push) } => {
                Instruction::Warp { to, from: from.id() as SlotId, push: push.id() as SlotId, step }
            }
            _ => Instruction::Node { to, slopes },
        }
    }
}

/// Turns an instruction's labels into addresses.
fn resolve(instruction: &mut Instruction, labels: &[Address]) {
    let address = |label: &mut Label| *label = labels[*label as usize];
    let code = |outcome: &mut Outcome| {
        if let Outcome::Code(start) = outcome {
            address(start);
        }
    };
    match instruction {
        Instruction::Switch { exits, end, .. } => {
            exits.iter_mut().for_each(|exit| code(&mut exit.outcome));
            address(end);
        }
        Instruction::Decide { operands, end, .. } => {
            operands.iter_mut().for_each(code);
            address(end);
        }
        Instruction::Taken { end, .. } => address(end),
        Instruction::Call { start, then, .. } => [start, then].into_iter().for_each(address),
        _ => {}
    }
}
