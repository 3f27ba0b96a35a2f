//! Writes a field as a shader. No arithmetic of noise is written here: `kernels/recorder/` takes it down from the code that the
//! CPU runs, as a list of instructions, and this folder makes text of those.
//!
//! | stage | job |
//! |---|---|
//! | `write` | checks the description, and records it; `self_test` adds the CPU's answers |
//! | `rolling` | turns the rounds of a loop, such as a layer's octaves, back into a loop over a table |
//! | `simplify` | folds constants, and gives each operation on floats its care, with the routines of `arithmetic` |
//! | `calls`, `pruning` | leave out the parameters, results and instructions that are not needed |
//! | `printer`, `interface` | print the functions, and then those that users call, in a `dialect` |

mod arithmetic;
mod calls;
mod dialect;
mod interface;
mod names;
mod printer;
mod pruning;
mod rolling;
mod self_test;
pub mod settings;
mod simplify;
mod write;
