//! The nodes that water is routed over, and the links between them. Distances are in cells, which are one size wide.

use crate::steps::inner::InnerProgram;

/// The whole numbers near to which a node lies. Also a cell, by its lowest corner, or a tile.
pub type Node = [i64; 2];

/// Of a tile, in nodes.
pub const SIDE: i64 = 32;
pub const IN_A_TILE: usize = (SIDE * SIDE) as usize;

/// To each of a node's neighbours, by their directions. The first four are always linked.
pub const STEPS: [[i64; 2]; 8] = [[1, 0], [0, 1], [-1, 0], [0, -1], [1, 1], [-1, 1], [-1, -1], [1, -1]];
/// In place of a direction.
pub const NOWHERE: u8 = 8;

#[inline]
pub fn neighbour(node: Node, direction: u8) -> Node {
    let step = STEPS[usize::from(direction)];
    [node[0] + step[0], node[1] + step[1]]
}

#[inline]
pub fn opposite(direction: u8) -> u8 {
    direction ^ 2
}

#[inline]
pub fn tile_of(node: Node) -> Node {
    node.map(|x| x.div_euclid(SIDE))
}

/// A node's place in its tile.
#[inline]
pub fn place_of(node: Node) -> usize {
    (node[1].rem_euclid(SIDE) * SIDE + node[0].rem_euclid(SIDE)) as usize
}

/// The reverse.
#[inline]
pub fn node_at(tile: Node, place: usize) -> Node {
    [tile[0] * SIDE + place as i64 % SIDE, tile[1] * SIDE + place as i64 / SIDE]
}

/// No two nodes within 65,536 of each other have the same.
#[inline]
pub fn hash(seed: u32, [x, y]: Node) -> u32 {
    let word = (x as u32 & 0xFFFF | (y as u32) << 16) ^ seed;
    let word = (word ^ word >> 16).wrapping_mul(0x85EB_CA6B);
    let word = (word ^ word >> 13).wrapping_mul(0xC2B2_AE35);
    word ^ word >> 16
}

#[inline]
pub fn length([x, y]: [f64; 2]) -> f64 {
    (x * x + y * y).sqrt()
}

#[inline]
pub fn to_unit(value: f64) -> f64 {
    value.clamp(0.0, 1.0)
}

/// Positions are multiples of 2^-12 of a cell, so that they are the same bits from any origin.
#[inline]
pub fn rounded(x: f64) -> f64 {
    // Adding this leaves no lower bits. It spares a call where the target has no instruction to round with.
    const SHIFT: f64 = (3u64 << 39) as f64;
    x + SHIFT - SHIFT
}

/// All that the rivers of one map follow from.
#[derive(Debug, PartialEq)]
pub struct Basis {
    pub size: f64,
    pub depth: f64,
    pub sea: f32,
    /// Of the widest river.
    pub half_width: f64,
    pub reach: i64,
    pub seed: u64,
    /// With all its detail.
    pub map: InnerProgram,
}

impl Basis {
    /// How far the water's level may lie below the map. The rest of the depth is for the river's bed.
    #[inline]
    pub fn cut(&self) -> f64 {
        self.depth * 0.875
    }

    #[inline]
    pub fn hash(&self, node: Node) -> u32 {
        hash(self.seed as u32, node)
    }

    /// From a node's whole numbers to its position.
    #[inline]
    pub fn jitter(&self, node: Node) -> [f64; 2] {
        let hash = self.hash(node);
        [hash as u8, (hash >> 8) as u8].map(|byte| (f64::from(byte) - 128.0) * (3.0 / 1024.0))
    }

    /// It puts nodes in the order of their heights, and no two that are near are equal.
    #[inline]
    pub fn rank(&self, node: Node, height: f32) -> u64 {
        let bits = height.to_bits();
        u64::from(if height < 0.0 { !bits } else { bits | 1 << 31 }) << 32 | u64::from(self.hash(node))
    }

    /// A bit for each direction in which a node has a link. Each square has its shorter diagonal.
    #[inline]
    pub fn links(&self, node: Node) -> u8 {
        let own = self.jitter(node);
        let around: [[f64; 2]; 8] = std::array::from_fn(|direction| {
            let jitter = self.jitter(neighbour(node, direction as u8));
            [0, 1].map(|axis| STEPS[direction][axis] as f64 + jitter[axis] - own[axis])
        });
        let squared = |[x, y]: [f64; 2]| x * x + y * y;
        (0..4).fold(0b1111, |links, quadrant| {
            let (a, b) = (around[quadrant], around[(quadrant + 1) % 4]);
            let (own, other) = (squared(around[4 + quadrant]), squared([a[0] - b[0], a[1] - b[1]]));
            // Of two that are equally long, that on which x falls as y rises is taken.
            links | u8::from(own < other || own == other && quadrant % 2 == 1) << (4 + quadrant)
        })
    }
}

/// A set of nodes that all lie within 512 of each other.
pub struct Marks(Vec<u64>);

impl Marks {
    pub fn new() -> Marks {
        Marks(vec![0; 512 * 512 / 64])
    }

    #[inline]
    fn bit(&mut self, node: Node) -> (&mut u64, u64) {
        let place = (node[1] & 511) << 9 | node[0] & 511;
        (&mut self.0[place as usize / 64], 1 << (place % 64))
    }

    /// False if it was there already.
    #[inline]
    pub fn insert(&mut self, node: Node) -> bool {
        let (word, bit) = self.bit(node);
        std::mem::replace(word, *word | bit) & bit == 0
    }

    #[inline]
    pub fn remove(&mut self, node: Node) {
        let (word, bit) = self.bit(node);
        *word &= !bit;
    }
}
