//! The reader that runs a whole schedule over each block, and skips nothing.

use super::block::{Address, Block, Held, Start, Strip};
use super::memory::{Extras, Filling, Memory};
use super::runner::{Destination, Runner};
use crate::compiler::axes::Arrangement;
use crate::compiler::program::Variant;
use crate::compiler::registers::{Class, stride};
use crate::compiler::schedule::{Instruction, Register, Schedule};

pub struct Scheduled<'a> {
    runner: Runner<'a>,
    schedule: &'a Schedule,
    /// Where the first register of each class starts, and its stride.
    layout: &'a [[u32; 2]],
}

/// The floats that a schedule needs for blocks of up to some size.
#[inline]
pub fn floats(variant: &Variant, schedule: &Schedule, room: [usize; 4]) -> usize {
    let extras = Extras::new(variant, room);
    let of_class = |&(class, count): &(Class, usize)| {
        count * class.content.planes(variant.analysis.slopes) * stride_of(class, extras, room)
    };
    extras.floats() + schedule.classes.iter().map(of_class).sum::<usize>()
}

#[inline(always)]
fn stride_of(class: Class, extras: Extras, room: [usize; 4]) -> usize {
    stride(class.axes.samples(room).min(if class.is_strip { extras.strip } else { usize::MAX }))
}

impl<'a> Scheduled<'a> {
    /// For blocks of up to the size `room`.
    #[inline]
    pub fn new(
        filling: &'a mut Filling,
        arrangement: Arrangement,
        room: [usize; 4],
        memory: &'a mut Memory,
        layout: &'a mut Vec<[u32; 2]>,
    ) -> Scheduled<'a> {
        let (variant, analysis) = (filling.variant, &filling.variant.analysis);
        let (schedule, extras) =
            (variant.arranged(arrangement).schedule(analysis), Extras::new(variant, room));
        let mut end = 0;
        layout.clear();
        for &(class, count) in &schedule.classes {
            let stride = stride_of(class, extras, room);
            layout.push([end as u32, stride as u32]);
            end += count * class.content.planes(analysis.slopes) * stride;
        }
        let runner = memory.runner(filling, extras, extras.floats() + end);
        for &id in &schedule.given {
            runner.places[id] =
                Held::given(&analysis.graph.nodes[id], arrangement).unwrap_or(Held::Delivered);
        }
        Scheduled { runner, schedule, layout }
    }

    pub fn fill(&mut self, block: &Block, start: Start) {
        let schedule = self.schedule;
        for batch in schedule.batches.iter().filter(|batch| start == Start::Afresh || !batch.is_once) {
            let whole = Strip::whole(batch.axes, block);
            for strip in whole.parts(if batch.is_run { self.runner.strip } else { whole.samples.len() }) {
                for &instruction in &schedule.instructions[batch.instructions.clone()] {
                    self.run(block, instruction, &strip);
                }
            }
        }
    }

    #[inline(always)]
    fn run(&mut self, block: &Block, instruction: Instruction, strip: &Strip) {
        match instruction {
            Instruction::Compute { id, register, only_for } => {
                let (target, held) = match only_for.filter(|_| self.runner.fits_output(block, strip)) {
                    Some(output) => (Destination::Output(output), Held::Delivered),
                    None => (Destination::Register(self.address(register)), Held::In(self.address(register))),
                };
                self.runner.compute(block, id, strip, target);
                self.runner.places[id] = held;
            }
            Instruction::Deliver { output, .. } => {
                self.runner.deliver(block, self.runner.analysis.graph.outputs[output], output, strip)
            }
        }
    }

    #[inline(always)]
    fn address(&self, Register { class, number }: Register) -> Address {
        let ([first, stride], class) = (self.layout[class], self.schedule.classes[class].0);
        let before = number * class.content.planes(self.runner.analysis.slopes) * stride as usize;
        Address { start: first + before as u32, stride, class }
    }
}
