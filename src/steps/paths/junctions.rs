//! Finds where paths meet, so that they can have one height there.

use super::chains::{Chain, between, distance};
use super::layout::Point;
use super::network::Network;
use crate::error::Error;
use crate::steps::placed::area::Area;

/// A search may look at so many pieces for each that there is, and at `SPARE` more in all.
const LOOKS: usize = 128;
const SPARE: usize = 1 << 25;
const MOST_TIES: usize = 1 << 23;

/// A place on a chain.
#[derive(Clone, Copy, PartialEq)]
pub struct Mark {
    pub chain: usize,
    /// The distance along it.
    pub arc: f64,
}

/// One piece of a chain.
#[derive(Clone, Copy)]
struct Link {
    chain: usize,
    ends: [Point; 2],
    arcs: [f64; 2],
}

impl Link {
    fn mark(&self, share: f64) -> Mark {
        Mark { chain: self.chain, arc: self.arcs[0] + (self.arcs[1] - self.arcs[0]) * share }
    }

    /// How far along it the place nearest to a point lies, as a share.
    fn foot(&self, point: Point) -> f64 {
        let [a, b] = self.ends;
        let along = (point[0] - a[0]) * (b[0] - a[0]) + (point[1] - a[1]) * (b[1] - a[1]);
        if along > 0.0 { (along / (distance(a, b) * distance(a, b))).min(1.0) } else { 0.0 }
    }
}

/// The pairs of places that have one height: a ring's ends, crossings, and where a line ends within the gap of a chain.
/// `network` has the chains' pieces, and `arcs` the distances along each chain.
pub fn junctions(
    chains: &[Chain],
    arcs: &[Vec<f64>],
    network: &Network,
    gap: f64,
) -> Result<Vec<[Mark; 2]>, Error> {
    let places: Vec<(u32, u32)> = (0..)
        .zip(chains)
        .flat_map(|(number, chain)| (1..chain.points.len() as u32).map(move |end| (number, end)))
        .collect();
    let link = |piece: u32| {
        let (chain, end) = (places[piece as usize].0 as usize, places[piece as usize].1 as usize);
        let (points, arcs) = (&chains[chain].points, &arcs[chain]);
        Link { chain, ends: [points[end - 1], points[end]], arcs: [arcs[end - 1], arcs[end]] }
    };
    let (mut ties, mut found, mut looks) =
        (Vec::new(), Vec::new(), LOOKS.saturating_mul(places.len()).saturating_add(SPARE));
    let mut search = |area: &Area, within: f64, ties: usize, found: &mut Vec<u32>| {
        found.clear();
        network.index.search(area, within, &mut |piece| {
            found.push(piece);
            Some(within)
        });
        let expected =
            "lower for paths that take their heights from a layer; leave out lines that lie on each other";
        let left = looks.checked_sub(found.len()).filter(|_| ties <= MOST_TIES);
        left.map(|left| looks = left).ok_or_else(|| {
            Error::setting("the number of places where paths meet", format_args!("in the millions"), expected)
        })
    };
    for first in 0..places.len() as u32 {
        search(&network.piece(first).area(), 0.0, ties.len(), &mut found)?;
        let own = link(first);
        for &second in found.iter().filter(|&&second| second > first) {
            let other = link(second);
            if second > first + 1 || other.chain != own.chain {
                ties.extend(crossing(own.ends, other.ends).map(|[t, u]| [own.mark(t), other.mark(u)]));
            }
        }
    }
    for (chain, Chain { points, outline }) in chains.iter().enumerate() {
        let ends = [0, points.len() - 1].map(|end| (points[end], Mark { chain, arc: arcs[chain][end] }));
        if outline.is_some() {
            ties.push(ends.map(|end| end.1));
            continue;
        }
        for (point, own) in ends {
            search(&Area::at([point[0], point[1]]), 2.0 * gap, ties.len(), &mut found)?;
            found.sort_unstable();
            for pieces in found.chunk_by(|&a, &b| places[a as usize].0 == places[b as usize].0) {
                let (mut least, mut nearest) = (gap, None);
                for other in pieces.iter().map(|&piece| link(piece)) {
                    let share = other.foot(point);
                    let (away, mark) =
                        (distance(point, between(other.ends[0], other.ends[1], share)), other.mark(share));
                    let is_the_end_itself = mark.chain == chain && (mark.arc - own.arc).abs() < 4.0 * gap;
                    if away < least && !is_the_end_itself {
                        (least, nearest) = (away, Some(mark));
                    }
                }
                ties.extend(nearest.map(|nearest| [own, nearest]));
            }
        }
    }
    Ok(ties)
}

/// The shares of the way along two pieces at which they cross. Pieces that are all but parallel do not.
fn crossing([a, b]: [Point; 2], [c, d]: [Point; 2]) -> Option<[f64; 2]> {
    if (0..2).any(|axis| {
        a[axis].min(b[axis]) > c[axis].max(d[axis]) || c[axis].min(d[axis]) > a[axis].max(b[axis])
    }) {
        return None;
    }
    let cross = |[p, q]: [Point; 2], [r, s]: [Point; 2]| {
        (q[0] - p[0]) * (s[1] - r[1]) - (q[1] - p[1]) * (s[0] - r[0])
    };
    let area = cross([a, b], [c, d]);
    let shares = [cross([a, c], [c, d]) / area, cross([a, c], [a, b]) / area];
    (shares.iter().all(|share| (0.0..=1.0).contains(share))
        && area.abs() > 1e-9 * distance(a, b) * distance(c, d))
    .then_some(shares)
}
