//! Where rays hit a field, and how high its ground is.

mod cast;
mod ground;
mod march;
pub mod ray;
