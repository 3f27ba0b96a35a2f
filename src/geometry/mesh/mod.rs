//! Meshes of chunks.
//!
//! `chunk` has the public calls. A chunk of three axes goes to `volume`, which uses `edges`, `vertices` and `seam`. A chunk
//! of two goes to `heights`, which uses `border` and `simplify`.

mod bit_set;
mod border;
pub mod buffers;
pub mod chunk;
mod edges;
mod heights;
mod levels;
mod place;
mod seam;
mod simplify;
mod triangulation;
mod vertices;
mod volume;
