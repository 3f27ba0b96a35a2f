//! SIMD noise with one value per position: the same bits on every CPU, in every chunk and on any
//! number of threads.
//!
//! A [`Noise`] describes a field. [`Noise::build`] checks the description and picks the fastest
//! [`Kernel`] for this CPU. The resulting [`Field`] is sampled at one position, at a list of
//! points or on a [`Grid`]. [`Fields`] samples several noises in one pass, and a [`Source`] brings your own
//! code into one. The [`gallery`] has a picture of each kind of noise.
//!
//! ```
//! use lanenoise::{Grid, Noise};
//!
//! let hills = Noise::perlin(1337).frequency(1.0 / 256.0).fbm(6).build()?;
//!
//! let chunk = Grid::new([257, 257]).start([-256, 512]);
//! let mut heights = vec![0.0; 257 * 257];
//! hills.fill_grid(&chunk, &mut heights)?;
//!
//! assert_eq!(heights[0].to_bits(), hills.at([-256.0, 512.0]).to_bits());
//! # Ok::<(), lanenoise::Error>(())
//! ```
//!
//! # The contract
//!
//! - A value depends on the description and the position, and on nothing else: not the kernel, the
//!   compiler's flags, Cargo features, the way of sampling or the crate's version.
//! - Values lie within [`Field::bounds`].
//! - A position that is not finite, or that overflows `f64` when scaled, gives the NaN with the
//!   bits `0x7FC00000`. Any other position gives a number.
//! - One dimension is the slice `y = 0` of two.
//!
//! # Features
//!
//! - `mesh`: `Chunk` turns a density or a height map into triangles, without cracks between levels of detail.
//! - `rays`: `Field::cast_ray` and `Field::ground`.
//! - `path`, `stamps` and `blur`: `Noise`'s methods of those names, for roads, craters and smoothing.
//! - `rivers`: `Noise::rivers` and its kin, and `Field::river_lines`.
//! - `shader`: `Shader` writes a field as WGSL, GLSL or HLSL, with the same bits.
//! - `scatter-kinds`: `Fields::scatter_kinds` and `Field::scatter_tiled`.
//! - `rayon`: fills on several threads, such as `Field::par_fill_grid`.
//! - `serde`: recipe files, through `Recipe`, `Noise::from_recipe`, `Noise::to_recipe` and `serde`'s traits.
//! - `recipes`: the same, but with only the generators that you name beside it.
//! - `noise`: a [`Field`] is a `NoiseFn` of the `noise` crate.
//! - `image-files`: with `serde`, lets a recipe's images be the bytes of PNG, TIFF, EXR, `.npy`, `.hgt` and raw files.
//! - `list-files`: with `recipes`, lets a recipe's paths and stamps be CSV and GeoJSON files.
//! - `perlin`, `classic`, `simplex`, `smooth`, `value`, `cellular` and `white`: the generators, all on by default.
//!   To build sooner, turn the default features off and name those that you use. [`perlin2`] and its kin are
//!   `classic`. With none named, or with `serde`, you get them all.
//! - `image`, `gullies`, `interpolate` and `scatter`: these are on and off as the generators are.
//!
//! # Floating-point mode
//!
//! The thread must be in the default floating-point mode, as all Rust code assumes: rounding to
//! nearest, and subnormals not flushed to zero.

#![forbid(unsafe_code)]
// Lane code indexes several small arrays by axis, and iterator adaptors may not be inlined.
#![allow(clippy::needless_range_loop)]
// The generators that are left out keep their source, which nothing then uses.
#![cfg_attr(fewer_generators, allow(dead_code, unused_imports))]

mod basics;
mod compiler;
mod describe;
mod engine;
mod error;
#[cfg(any(feature = "mesh", feature = "rays"))]
mod geometry;
mod graph;
mod kernels;
#[cfg(feature = "recipes")]
mod recipe;
mod sample;
#[cfg(feature = "shader")]
mod shader;
mod steps;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod vocabulary;

/// Has the tests run the examples in the README and the manual.
#[cfg(doctest)]
#[doc = concat!(include_str!("../README.md"), include_str!("../docs/library.md"), include_str!("../docs/porting.md"))]
struct Manual;

#[cfg(all(doctest, feature = "mesh", feature = "rays"))]
#[doc = include_str!("../docs/geometry.md")]
struct GeometryManual;

#[cfg(all(doctest, feature = "path", feature = "stamps", feature = "scatter-kinds"))]
#[doc = include_str!("../docs/placing.md")]
struct PlacingManual;

#[cfg(all(doctest, feature = "rivers"))]
#[doc = include_str!("../docs/rivers.md")]
struct RiversManual;

#[cfg(all(doctest, feature = "shader"))]
#[doc = include_str!("../docs/shaders.md")]
struct ShadersManual;

#[cfg(doc)]
#[doc = include_str!("../docs/images/rustdoc.md")]
pub mod gallery {}

pub use basics::settings::{Channel, Distance, Feature, Filter, Gradients, Outside};
pub use describe::{noise::Noise, per_axis::PerAxis};
pub use error::Error;
#[cfg(feature = "mesh")]
pub use geometry::mesh::{
    buffers::{Mesh, Normals},
    chunk::Chunk,
};
#[cfg(feature = "rays")]
pub use geometry::rays::ray::{Hit, Ray, Surface};
pub use kernels::{dispatch::Kernel, lattice::permutation::Permutation};
#[cfg(feature = "recipes")]
pub use recipe::{Parameter, Recipe, RecipeFile, Warning, WarningKind};
#[cfg(generator = "classic")]
pub use sample::classic::{perlin1, perlin2, perlin3};
pub use sample::{cursor::Cursor, field::Field, fields::Fields, grid::Grid, sampler::Coordinate};
#[cfg(feature = "shader")]
pub use shader::settings::{Language, Precision, Shader};
pub use steps::custom::source::Source;
#[cfg(generator = "image")]
pub use steps::image::{handle::Image, samples::Pixel};
#[cfg(feature = "path")]
pub use steps::paths::builder::Paths;
#[cfg(feature = "rivers")]
pub use steps::rivers::{builder::Rivers, lines::RiverLine};
#[cfg(generator = "scatter")]
pub use steps::scatter::scattered::Scattered;
#[cfg(feature = "stamps")]
pub use {basics::settings::Combine, steps::stamps::builder::Stamps};

// The rest is for lanenoise's own packages and tests, and may change in any release.
#[doc(hidden)]
pub use engine::watcher;
#[cfg(feature = "image-files")]
#[doc(hidden)]
pub use recipe::placement;
#[cfg(feature = "recipes")]
#[doc(hidden)]
pub use recipe::{BUILT_IN, Edition, Purpose, apart, built_in, explanation};
