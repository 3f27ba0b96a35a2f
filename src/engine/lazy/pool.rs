//! Hands out registers as a block needs them.

use crate::compiler::axes::Axes;
use crate::compiler::registers::{Class, Content, stride};
use crate::engine::block::Address;

/// There is no room for another register.
#[derive(Debug)]
pub struct Full;

/// A register's place in its pool.
pub type Handle = u32;

/// A register that has been handed out at least once.
struct Lent {
    address: Address,
    /// Several nodes hold one register when they have the same result.
    holders: u32,
    /// If it is free, the one of its class that was freed before it.
    next_free: Option<Handle>,
}

/// What a pool has handed out so far.
#[derive(Clone, Copy)]
pub struct Mark {
    /// The last register that was freed in each class, which is the likeliest to be in a cache.
    free: [[Option<Handle>; Axes::SETS]; Content::COUNT],
    count: usize,
    floats: usize,
    /// The size of the largest block that its registers must hold.
    room: [usize; 4],
}

impl Mark {
    const EMPTY: Mark =
        Mark { free: [[None; Axes::SETS]; Content::COUNT], count: 0, floats: 0, room: [0; 4] };
}

pub struct Pool {
    registers: Vec<Lent>,
    now: Mark,
}

impl Pool {
    pub const fn new() -> Pool {
        Pool { registers: Vec::new(), now: Mark::EMPTY }
    }

    /// Takes back every register. The next ones are for blocks of up to this size.
    pub fn clear(&mut self, room: [usize; 4]) {
        self.leave(Mark { room, ..Mark::EMPTY });
    }

    /// Sets aside the registers so far, and goes on with ones for this size.
    pub fn enter(&mut self, room: [usize; 4]) -> Mark {
        let outer = Mark { count: self.registers.len(), ..self.now };
        self.now = Mark { room, floats: outer.floats, ..Mark::EMPTY };
        outer
    }

    /// Takes back all the registers that were handed out since a mark.
    pub fn leave(&mut self, mark: Mark) {
        self.registers.truncate(mark.count);
        self.now = mark;
    }

    /// All that its registers take up, free or not.
    #[inline]
    pub fn floats(&self) -> usize {
        self.now.floats
    }

    #[inline]
    pub fn reuse(&mut self, content: Content, axes: Axes) -> Option<Handle> {
        let free = &mut self.now.free[content.number()][axes.number()];
        let handle = (*free)?;
        let register = &mut self.registers[handle as usize];
        (*free, register.holders) = (register.next_free, 1);
        Some(handle)
    }

    /// A new register, where a value may have so many slopes, among at most so many floats.
    pub fn grow(&mut self, content: Content, axes: Axes, slopes: usize, most: usize) -> Result<Handle, Full> {
        let (start, stride) = (self.now.floats as u32, stride(axes.samples(self.now.room)) as u32);
        let address = Address { start, stride, class: Class { content, axes, is_strip: false } };
        self.now.floats = Some(address.floats(slopes).end).filter(|&end| end <= most).ok_or(Full)?;
        self.registers.push(Lent { address, holders: 1, next_free: None });
        Ok(self.registers.len() as Handle - 1)
    }

    #[inline]
    pub fn address(&self, handle: Handle) -> Address {
        self.registers[handle as usize].address
    }

    #[inline]
    pub fn share(&mut self, handle: Handle) {
        self.registers[handle as usize].holders += 1;
    }

    #[inline]
    pub fn give_back(&mut self, handle: Handle) {
        let register = &mut self.registers[handle as usize];
        register.holders -= 1;
        if register.holders == 0 {
            let Class { content, axes, .. } = register.address.class;
            register.next_free = self.now.free[content.number()][axes.number()].replace(handle);
        }
    }
}
