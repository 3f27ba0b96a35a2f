//! The map at the nodes, and which of them are the sea.

use super::cache::{Desk, Reader, Stage};
use super::lattice::{IN_A_TILE, Marks, Node, neighbour, node_at, place_of, tile_of};

/// Heights stop here.
pub const HIGHEST: f32 = 1e15;
/// A smaller patch of nodes under the sea's level is a puddle, which a river runs through.
const LEAST_SEA: usize = 200;

pub struct Heights(pub Vec<f32>);

impl Stage for Heights {
    fn new(desk: &mut Desk, tile: Node) -> Heights {
        let (basis, mut heights) = (desk.basis, vec![0.0; IN_A_TILE]);
        let (mut xs, mut ys) = (vec![0.0; IN_A_TILE], vec![0.0; IN_A_TILE]);
        for (place, (x, y)) in xs.iter_mut().zip(&mut ys).enumerate() {
            let node = node_at(tile, place);
            let jitter = basis.jitter(node);
            [*x, *y] = [0, 1].map(|axis| (node[axis] as f64 + jitter[axis]) * basis.size);
        }
        basis.map.fill_at(desk.kernel, [&xs, &ys], &mut heights);
        for height in &mut heights {
            *height = if height.is_nan() { 0.0 } else { height.clamp(-HIGHEST, HIGHEST) + 0.0 };
        }
        Heights(heights)
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }
}

/// Whether each node is the sea.
struct Sea(Vec<bool>);

impl Stage for Sea {
    fn new(desk: &mut Desk, tile: Node) -> Sea {
        let (own, level) = (desk.tile::<Heights>(tile), desk.basis.sea);
        if own.0.iter().all(|&height| height <= level) {
            return Sea(vec![true; IN_A_TILE]);
        }
        let (mut heights, mut marks, mut patch) = (Reader::<Heights>::new(), Marks::new(), Vec::new());
        let mut known: Vec<Option<bool>> =
            own.0.iter().map(|&height| (height > level).then_some(false)).collect();
        for place in 0..IN_A_TILE {
            if known[place].is_some() {
                continue;
            }
            let is_known_sea = |node: Node| tile_of(node) == tile && known[place_of(node)] == Some(true);
            let (mut done, mut is_sea) = (0, false);
            patch.push(node_at(tile, place));
            marks.insert(patch[0]);
            while done < patch.len() && !is_sea {
                for next in [0, 1, 2, 3].map(|direction| neighbour(patch[done], direction)) {
                    let (heights, place) = heights.find(desk, next);
                    patch.extend((heights.0[place] <= level && marks.insert(next)).then_some(next));
                    is_sea |= patch.len() >= LEAST_SEA || is_known_sea(next);
                }
                done += 1;
            }
            for node in patch.drain(..) {
                marks.remove(node);
                if tile_of(node) == tile {
                    known[place_of(node)] = Some(is_sea);
                }
            }
        }
        Sea(known.into_iter().map(|is_sea| is_sea == Some(true)).collect())
    }

    fn bytes(&self) -> usize {
        self.0.len()
    }
}

/// Reads both.
pub struct Ground {
    heights: Reader<Heights>,
    sea: Reader<Sea>,
}

impl Ground {
    pub fn new() -> Ground {
        Ground { heights: Reader::new(), sea: Reader::new() }
    }

    #[inline]
    pub fn height(&mut self, desk: &mut Desk, node: Node) -> f32 {
        let (heights, place) = self.heights.find(desk, node);
        heights.0[place]
    }

    #[inline]
    pub fn is_sea(&mut self, desk: &mut Desk, node: Node, height: f32) -> bool {
        height <= desk.basis.sea && {
            let (sea, place) = self.sea.find(desk, node);
            sea.0[place]
        }
    }
}
