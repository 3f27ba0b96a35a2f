//! A node's inputs, as the loops over one strip need them: with a sample for each of the strip's.

use super::block::{Address, Block, Held, Strip};
use super::routines::Routines;
use crate::compiler::axes::{Arrangement, Axes};
use crate::compiler::registers::stride;
use crate::graph::ids::{CoordinateId, Position, ValueId};
use crate::graph::source::SourceInput;
use crate::kernels::generators::region::Region;
use crate::kernels::lanes::inline::each;
use crate::kernels::lattice::coordinates::Coordinates;
use crate::kernels::planes::{View, ZEROS, cut};
use crate::kernels::strided::{Strided, dense_strides};

/// The most inputs that a node reads at once, unless it is a wide operator: a warped value and its four pushes.
pub const MOST_INPUTS: usize = 5;

/// The registers but for the one that is being written.
#[derive(Clone, Copy)]
pub struct OtherRegisters<'a> {
    before: &'a [f32],
    after: &'a [f32],
    after_start: usize,
}

impl<'a> OtherRegisters<'a> {
    #[inline(always)]
    pub fn around(
        registers: &'a mut [f32],
        own: std::ops::Range<usize>,
    ) -> (&'a mut [f32], OtherRegisters<'a>) {
        let (before, rest) = registers.split_at_mut(own.start);
        let (floats, after) = rest.split_at_mut(own.len());
        (floats, OtherRegisters { before, after, after_start: own.end })
    }

    /// The floats from a register's start on.
    #[inline(always)]
    pub fn from(self, address: Address) -> &'a [f32] {
        match (address.start as usize).checked_sub(self.after_start) {
            Some(start) => &self.after[start..],
            None => &self.before[address.start as usize..],
        }
    }
}

#[derive(Clone, Copy)]
pub struct Results<'a> {
    pub routines: &'a dyn Routines,
    pub block: &'a Block<'a>,
    /// For each node.
    pub places: &'a [Held],
    pub registers: OtherRegisters<'a>,
}

impl<'a> Results<'a> {
    /// All of a coordinate. The caller's are `f64` wherever they lack an axis, since that is on a grid.
    #[inline(always)]
    pub fn list(&self, coordinate: CoordinateId) -> &'a [f64] {
        match self.places[coordinate.id()] {
            Held::In(address) => {
                bytemuck::cast_slice(&self.registers.from(address)[..2 * address.stride as usize])
            }
            Held::Given { axis, .. } => self.block.coordinates[axis].doubles(),
            Held::Level(_) | Held::Delivered => unreachable!("only values are level, or delivered"),
        }
    }

    /// The grid that a position's coordinates span, if they span one whose samples lie in the block's
    /// order. So a shifted grid is still a grid, and so is one with some axes left out.
    #[inline(always)]
    pub fn region(&self, position: &Position) -> Option<Region<'a>> {
        if self.block.arrangement == Arrangement::Points {
            return None;
        }
        let (mut size, mut next) = ([1; 4], 0);
        for (side, coordinate) in size.iter_mut().zip(position) {
            let along = coordinate.map_or(Axes::NONE, |coordinate| self.places[coordinate.id()].axes());
            if along != Axes::NONE {
                next = (next..4).find(|&old| along == Axes::only(old))? + 1;
                *side = self.block.size[next - 1];
            }
        }
        Some(Region { axes: each!(axis in 4 => position[axis].map_or(&ZEROS[..], |it| self.list(it))), size })
    }

    /// A value over the [`region`](Results::region) of a position, unless it varies along an axis that the position does not.
    #[inline(never)]
    pub fn over_region(&self, value: ValueId, position: &Position) -> Option<SourceInput<'a>> {
        let address = match &self.places[value.id()] {
            Held::In(address) => *address,
            Held::Level(value) => {
                return Some(SourceInput {
                    view: View::without_slopes(std::slice::from_ref(value)),
                    strides: [0; 4],
                });
            }
            Held::Given { .. } | Held::Delivered => {
                unreachable!("a value that is read is level or in a register")
            }
        };
        let (own, floats) = (address.class.axes, self.registers.from(address));
        let along =
            position.map(|coordinate| coordinate.map_or(Axes::NONE, |it| self.places[it.id()].axes()));
        let (all, strides) =
            (along.into_iter().fold(Axes::NONE, Axes::with), dense_strides(own.of(self.block.size)));
        let stride = |along: Axes| {
            (0..4).find(|&axis| along.has(axis) && own.has(axis)).map_or(0, |axis| strides[axis])
        };
        let view = if address.has_slopes() {
            View::strided(floats, address.stride as usize)
        } else {
            View::without_slopes(floats)
        };
        (all.with(own) == all).then(|| SourceInput { view, strides: along.map(stride) })
    }
}

pub struct Inputs<'a> {
    pub results: Results<'a>,
    pub strip: &'a Strip,
    /// Where an input that lacks some of the strip's axes is spread out.
    pub scratch: &'a mut [f32],
}

impl<'a> Inputs<'a> {
    /// With so many of its slopes.
    #[inline(always)]
    pub fn value(&mut self, value: ValueId, slopes: usize) -> View<'a> {
        match self.results.places[value.id()] {
            Held::In(address) if address.class.axes == self.strip.axes => {
                let floats = &self.results.registers.from(address)[address.first_of(self.strip)..];
                match address.has_slopes() {
                    true => View::strided(floats, address.stride as usize),
                    false => View::without_slopes(floats),
                }
            }
            held => self.spread_value(held, slopes),
        }
    }

    fn spread_value(&mut self, held: Held, slopes: usize) -> View<'a> {
        let (Results { routines, registers, .. }, len) = (self.results, self.strip.padded_len());
        let planes = if matches!(held, Held::In(address) if address.has_slopes()) { 1 + slopes } else { 1 };
        let floats = cut(&mut self.scratch, planes * stride(len));
        match held {
            Held::Level(value) => routines.level(value, &mut floats[..len]),
            Held::In(address) => {
                let (over, from) = (self.over(address.class.axes), registers.from(address));
                for (plane, to) in floats.chunks_mut(stride(len)).enumerate() {
                    routines.spread(
                        over,
                        self.strip.samples.clone(),
                        &from[plane * address.stride as usize..],
                        to,
                    );
                }
            }
            Held::Given { .. } | Held::Delivered => {
                unreachable!("a value that is read is level or in a register")
            }
        }
        if planes > 1 { View::strided(floats, stride(len)) } else { View::without_slopes(floats) }
    }

    #[inline(always)]
    pub fn coordinates(&mut self, coordinate: CoordinateId) -> Coordinates<'a> {
        let (strip, len) = (self.strip, self.strip.padded_len());
        match self.results.places[coordinate.id()] {
            held if held.axes() != strip.axes => self.spread_coordinates(coordinate, held.axes()),
            Held::In(address) => {
                Coordinates::Double(&self.results.list(coordinate)[address.first_of(strip)..][..len])
            }
            Held::Given { axis, .. } => self.results.block.coordinates[axis].part(strip.samples.start, len),
            Held::Level(_) | Held::Delivered => unreachable!("only values are level, or delivered"),
        }
    }

    fn spread_coordinates(&mut self, coordinate: CoordinateId, axes: Axes) -> Coordinates<'a> {
        let (samples, len) = (self.strip.samples.clone(), self.strip.padded_len());
        let list: &mut [f64] = bytemuck::cast_slice_mut(cut(&mut self.scratch, 2 * stride(len)));
        self.results.routines.spread_coordinates(
            self.over(axes),
            samples.clone(),
            self.results.list(coordinate),
            list,
        );
        pad(&mut list[..len], samples.len());
        Coordinates::Double(&list[..len])
    }

    /// A list for each axis. Those that are absent are zeros, of the same type as the others.
    #[inline(always)]
    pub fn position(&mut self, position: &Position) -> [Coordinates<'a>; 4] {
        let lists = each!(axis in 4 => position[axis].map(|coordinate| self.coordinates(coordinate)));
        let like = lists.into_iter().flatten().next().unwrap_or(Coordinates::Double(&[]));
        each!(axis in 4 => lists[axis].unwrap_or(like.zeros(self.strip.padded_len())))
    }

    /// The strip's part of the block, over memory that has only these axes.
    #[inline(always)]
    fn over(&self, axes: Axes) -> Strided {
        Strided::over(self.strip.axes.of(self.results.block.size), |axis| axes.has(axis))
    }
}

/// Repeats the last of `len` coordinates to the list's end. Whatever lay there could send a layer on its slow way
/// for far positions.
#[inline(always)]
pub fn pad(list: &mut [f64], len: usize) {
    let last = list[len - 1];
    list[len..].fill(last);
}
