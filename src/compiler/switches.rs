//! Choices that follow from the range of one map, worked out ahead of any block.
//!
//! Most masks are a ramp over a map. A large world has hundreds, and nearly all are closed in any block. Asking the
//! ramp and then its reader takes many loads that wait for each other. A switch answers with two comparisons.

use super::analysis::Analysis;
use crate::graph::ids::{Id, three};
use crate::graph::nodes::Node;
use crate::kernels::operators::known::{Caution, Known, Range, Shortcut};

/// How often the map's range is halved in the search for a limit. A block that ends between the limit that is found
/// and the true one is decided in the usual way.
const HALVINGS: usize = 10;

#[derive(Clone, Copy, Debug)]
pub struct Switch {
    pub map: Id,
    /// The shortcut while the map is at most this.
    pub below: Option<(f32, Shortcut)>,
    /// The shortcut while the map is at least this.
    pub above: Option<(f32, Shortcut)>,
}

impl Switch {
    /// That of an operator whose leading operand is a function of one map.
    pub fn of(analysis: &Analysis, id: Id) -> Option<Switch> {
        let mask = *analysis.inputs(id).first()?;
        let &[map] = analysis.inputs(mask) else { return None };
        let (Node::Apply { operator, operands }, Node::Apply { operator: ramp, .. }) =
            (&analysis.graph.nodes[id], &analysis.graph.nodes[mask])
        else {
            return None;
        };
        let shortcut_within = |range: Range| {
            let of_ramp = [Known::varied(range), Known::flat(0.0), Known::flat(0.0)];
            let of_mask = match ramp.shortcut(of_ramp, analysis.facts[mask].wanted, Caution::Exact) {
                Some(Shortcut::Flat(value)) => Known::flat(value),
                _ => Known::varied(ramp.range(of_ramp.map(|known| known.range))),
            };
            let known = |input| if input == mask { of_mask } else { analysis.known(input) };
            operator.shortcut(
                three(operands, Known::flat(0.0), known),
                analysis.facts[id].wanted,
                Caution::Bold,
            )
        };
        let Range { low, high } = analysis.facts[map].outline.range;
        let [below, above] = [[low, high], [high, low]]
            .map(|[from, to]| farthest(from, to, |limit| shortcut_within(Range::hull([from, limit]))));
        (below.is_some() || above.is_some()).then_some(Switch { map, below, above })
    }

    #[inline(always)]
    pub fn shortcut(&self, map: Range) -> Option<Shortcut> {
        match (self.below, self.above) {
            (Some((limit, shortcut)), _) if map.high <= limit => Some(shortcut),
            (_, Some((limit, shortcut))) if limit <= map.low => Some(shortcut),
            _ => None,
        }
    }
}

/// About the farthest limit on the way between two numbers that has a shortcut.
fn farthest(
    mut from: f32,
    mut to: f32,
    shortcut: impl Fn(f32) -> Option<Shortcut>,
) -> Option<(f32, Shortcut)> {
    let mut found = (from, shortcut(from)?);
    for _ in 0..HALVINGS {
        let middle = from.midpoint(to);
        match shortcut(middle) {
            Some(shortcut) => (from, found) = (middle, (middle, shortcut)),
            None => to = middle,
        }
    }
    Some(found)
}
