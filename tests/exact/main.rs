//! Every kernel gives the reference's bits. These tests also run under emulation, as other CPUs.

mod compare;
mod golden;
mod grids;
mod points;
#[path = "../support/mod.rs"]
mod support;
