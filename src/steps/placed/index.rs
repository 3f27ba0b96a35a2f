//! A tree of boxes over numbered things, which finds those near a place.
//!
//! Each node's things are halved along their widest axis. So the tree is balanced however they cluster, and needs no
//! pointers: node `n` has the children `2n + 1` and `2n + 2`.

use super::area::Area;

/// The most things in a leaf.
const LEAF: usize = 6;

pub struct Index {
    /// The things' numbers, leaf by leaf.
    order: Vec<u32>,
    boxes: Vec<Area>,
}

impl Index {
    pub fn new(count: usize, area_of: &dyn Fn(u32) -> Area) -> Index {
        let mut things: Vec<([f64; 3], u32)> =
            (0..count as u32).map(|it| (area_of(it).centre(), it)).collect();
        let mut boxes = vec![Area::EMPTY; 2 * count.div_ceil(LEAF).next_power_of_two()];
        arrange(&mut things, 0, &mut boxes, area_of);
        Index { order: things.iter().map(|thing| thing.1).collect(), boxes }
    }

    /// Offers each thing whose box is within a distance of an area, and some others, in no fixed order. `take` returns the
    /// distance to go on with, or `None` to end the search. The result is false if it did that.
    pub fn search(&self, area: &Area, mut within: f64, take: &mut dyn FnMut(u32) -> Option<f64>) -> bool {
        let gap = area.squared_gap(&self.boxes[0]);
        gap > within * within || self.descend((0, &self.order), area, &mut within, take).is_some()
    }

    fn descend(
        &self,
        (node, things): (usize, &[u32]),
        area: &Area,
        within: &mut f64,
        take: &mut dyn FnMut(u32) -> Option<f64>,
    ) -> Option<()> {
        if things.len() <= LEAF {
            return things.iter().try_for_each(|&thing| take(thing).map(|distance| *within = distance));
        }
        let (first, second) = things.split_at(things.len() / 2);
        let mut children = [(2 * node + 1, first), (2 * node + 2, second)]
            .map(|it| (area.squared_gap(&self.boxes[it.0]), it));
        // The nearer one may rule out the other.
        if children[1].0 < children[0].0 {
            children.swap(0, 1);
        }
        for (gap, child) in children {
            if gap <= *within * *within {
                self.descend(child, area, within, take)?;
            }
        }
        Some(())
    }
}

/// Puts a node's things in order, by their centres, and finds its box and those below it.
fn arrange(things: &mut [([f64; 3], u32)], node: usize, boxes: &mut [Area], area_of: &dyn Fn(u32) -> Area) {
    if things.len() <= LEAF {
        boxes[node] = things.iter().fold(Area::EMPTY, |all, thing| all.joined(&area_of(thing.1)));
        return;
    }
    let Area { low, high } =
        things.iter().fold(Area::EMPTY, |all, thing| all.joined(&Area::around(thing.0, 0.0)));
    let axis =
        (1..3).fold(
            0,
            |widest, axis| if high[axis] - low[axis] > high[widest] - low[widest] { axis } else { widest },
        );
    things.select_nth_unstable_by(things.len() / 2, |a, b| a.0[axis].total_cmp(&b.0[axis]));
    let (first, second) = things.split_at_mut(things.len() / 2);
    arrange(first, 2 * node + 1, boxes, area_of);
    arrange(second, 2 * node + 2, boxes, area_of);
    boxes[node] = boxes[2 * node + 1].joined(&boxes[2 * node + 2]);
}
