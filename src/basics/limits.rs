//! The limits on a description. `Noise` documents them.

pub const MAX_OCTAVES: u32 = 64;
/// Of the sizes of gullies.
pub const MAX_GULLY_OCTAVES: u32 = 16;
/// Of the steps that sample a program of their own, such as `gullies`, within each other. Each level multiplies the work at a lone point.
pub const MAX_NESTING: usize = 4;
/// Of the samples that those take of the innermost noise for one of their own. So many take about a tenth of a second,
/// on grids and at points.
pub const MAX_INNER_SAMPLES: [f64; 2] = [(1 << 25) as f64, (1 << 22) as f64];
/// Of control points.
pub const MAX_CURVE_POINTS: usize = 256;
/// Of the maps that `nearest` goes by.
pub const MAX_MAPS: usize = 8;
/// Of its points.
pub const MAX_NEAREST_POINTS: usize = 10_000;
/// Of the different noises among those.
pub const MAX_KINDS: usize = 1000;
/// Of the points of paths, and of listed stamps.
#[cfg(any(feature = "path", feature = "stamps", feature = "recipes"))]
pub const MAX_LISTED: usize = 4_000_000;
pub const MAX_DEPTH: u32 = 200;
pub const MAX_COST: u64 = 50_000;
/// Copies of a layer at different levels of detail are one piece of work until they fade, and may then cost
/// this much. It is above `MAX_COST` because stored recipes may be.
pub const MAX_FADED_COST: u64 = 10 * MAX_COST;
