//! Lanes that compute nothing, but write down what is done to them. That is how the same code becomes a shader.
//!
//! Give `fade` a [`Recorder`](recording::Recorder) for its lanes, and it leaves a list such as `%1 = %0 × %0`,
//! `%2 = multiply_add(%1, 6, -5)`. `src/shader/` then simplifies that list and prints it.
//!
//! | file | job |
//! |---|---|
//! | `code` | the instructions |
//! | `recording` | writes them, and cuts functions out of them |
//! | `lanes` | the vector traits |
//! | `long`, `wide` | 64-bit whole numbers and `f64`, which shaders lack, from 32-bit words |
//! | `locate` | a coordinate's cell and offset, by a shorter way than `f64` arithmetic |
//! | `linear` | a shorter way still, for a shader that need not be exact |
//! | `tables` | look-ups |

pub mod code;
mod lanes;
pub mod linear;
pub mod locate;
pub mod long;
pub mod recording;
mod tables;
pub mod wide;
