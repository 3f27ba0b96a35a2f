//! All that the lane code needs for one patch of samples.

use std::ops::Range;

use super::nearby::{Measure, Nearby, Side};
use super::network::{Group, Network, Piece};
use crate::basics::local::room;
use crate::kernels::lanes::prelude::*;
use crate::steps::placed::area::{Area, lesser};
use crate::steps::placed::patches::{Patch, Patches};

/// A piece, for a patch of at most `MAX_LANES` columns and rows.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct NearPiece {
    /// For each x and for each y of the patch, its distance from the piece's start times the direction's cosine and sine. On a
    /// grid, that leaves each sample two additions.
    pub products: [[[f32; MAX_LANES]; 2]; 2],
    pub direction: [f32; 2],
    pub length: f32,
    pub height: f32,
    pub grade: f32,
}

/// One group's part in a patch.
pub struct GroupShare {
    /// In the patch's list of pieces.
    pub pieces: Range<usize>,
    pub side: Side,
    /// In the patch's list of edges.
    pub edges: Range<usize>,
    /// An outline's mean height.
    pub level: f32,
}

#[derive(Default)]
pub struct Shortlist {
    pub pieces: Vec<NearPiece>,
    /// For heights: the part of those that holds each sample's nearest.
    pub nearest: Range<usize>,
    /// The pieces that tell which samples lie within the crossed outlines.
    pub edges: Vec<Piece>,
    pub groups: Vec<GroupShare>,
}

impl Shortlist {
    /// A distance goes through every group that has pieces here. A height needs only the outlines that it may be within.
    pub fn list_groups(&mut self, network: &Network, measure: Measure, nearby: &Nearby, area: &Area) {
        let Shortlist { edges, groups, nearest, .. } = self;
        edges.clear();
        groups.clear();
        let mut share = |group: Group, pieces| {
            let side = nearby
                .outlines
                .iter()
                .find(|outline| outline.0 == group)
                .map_or(Side::Outside, |outline| outline.1);
            let first = edges.len();
            if side == Side::Crossed {
                network.edges_beyond(group, area, &mut |edge| edges.push(*network.piece(edge)));
            }
            let level = if side == Side::Outside { 0.0 } else { network.outline(group).level };
            GroupShare { pieces, side, edges: first..edges.len(), level }
        };
        if measure == Measure::Height {
            groups.extend(nearby.outlines.iter().map(|outline| share(outline.0, 0..0)));
            let least = nearby.distances.iter().fold(f64::MAX, |least, &it| lesser(it, least));
            let farthest = network.padded(least + 2.0 * network.padded(area.radius()));
            let is_near = |&distance: &f64| distance <= farthest;
            let (first, last) =
                (nearby.distances.iter().position(is_near), nearby.distances.iter().rposition(is_near));
            *nearest = first.unwrap_or(0)..last.map_or(0, |last| last + 1);
            return;
        }
        for own in nearby.pieces.chunk_by(|&a, &b| network.piece(a).group == network.piece(b).group) {
            let first = groups.last().map_or(0, |group| group.pieces.end);
            groups.push(share(network.piece(own[0]).group, first..first + own.len()));
        }
    }

    pub fn list_pieces<L: Lanes>(
        &mut self,
        lanes: L,
        network: &Network,
        nearby: &Nearby,
        patches: &Patches,
        patch: &Patch,
    ) {
        room(&mut self.pieces, nearby.pieces.len());
        self.pieces.truncate(nearby.pieces.len());
        let samples = [patch.along(0), patch.along(usize::from(patches.is_grid))];
        vectorized!(lanes, {
            for (to, &number) in self.pieces.iter_mut().zip(&nearby.pieces) {
                let &Piece { ends: [start, _], direction, length, height, grade, .. } = network.piece(number);
                (to.direction, to.length, to.height, to.grade) = (direction, length, height, grade);
                for axis in 0..2 {
                    for first in (0..samples[axis].len()).step_by(L::N) {
                        let coordinates =
                            load_doubles_from(lanes, &patches.lists[axis][samples[axis].start + first..]);
                        let way = (coordinates - lanes.double(start[axis])).narrow();
                        for (products, factor) in to.products[axis].iter_mut().zip(direction) {
                            store_to::<L>(&mut products[first..], way * lanes.splat(factor));
                        }
                    }
                }
            }
        })
    }
}
