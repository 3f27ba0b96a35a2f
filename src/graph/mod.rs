//! The form that a description is compiled to: a list of nodes, each after its inputs.

pub mod builder;
pub mod ids;
pub mod nodes;
mod simplify;
pub mod source;
