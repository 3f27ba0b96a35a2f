//! A function that compares a shader's results with the CPU's.

use super::settings::{Precision, Shader};
use crate::compiler::program::Program;
use crate::engine::call::Call;
use crate::engine::single;
use crate::kernels::dispatch::Proof;
use crate::kernels::lattice::keys::derive;
use crate::kernels::operators::known::Wanted;
use crate::kernels::planes::Sloped;
use crate::kernels::recorder::code::{Op, Table, Type};
use crate::kernels::recorder::recording::{Callee, Recorder, Value};

/// A device that does not fuse changes about half of a field's samples, so it cannot pass so many by luck.
pub const COUNT: u32 = 64;
/// A fast shader passes within this share of the largest answer.
const TOLERANCE: f32 = 1e-3;
/// Below this a device need not give the CPU's bits, so any such result passes for any such answer.
const TINY: f32 = 1e-30;

/// The function takes the number of a position.
pub fn record(lanes: Recorder, shader: &Shader, program: &Program, wanted: Wanted, field: &Callee) -> Callee {
    let dimensions = shader.dimensions;
    let call = Call { program, kernel: Proof::best(), dimensions, wanted, watcher: None };
    let rows: Vec<Vec<u32>> = (0..COUNT).map(|index| row(&call, index)).collect();
    let (width, words) = (rows[0].len(), rows.concat());
    lanes.function("check", &[Type::Word], &mut |index| {
        let first = index[0] % COUNT * width as u32;
        let entry = |column: usize| lanes.entry(Table { width, words: words.clone() }, first + column as u32);
        // The guard keeps a compiler from working the answer out itself, for an index that it knows.
        let parts = (dimensions..2 * dimensions).map(|column| entry(column).cast().guarded());
        let position: Vec<Value> = (0..dimensions).map(entry).chain(parts).collect();
        let mut passes = lanes.constant(true);
        for (column, result) in (2 * dimensions..).zip(lanes.call_again(field, &position)) {
            let magnitudes =
                rows.iter().map(|row| f32::from_bits(row[column]).abs()).filter(|it| it.is_finite());
            let largest = magnitudes.fold(0.0, f32::max);
            let (answer, margin) =
                (entry(column), if shader.precision == Precision::Fast { TOLERANCE * largest } else { TINY });
            let is_near = (result - answer.cast()).unary(Op::Abs, Type::Float).below(margin);
            passes = passes & (result.cast().equals(answer) | is_near);
        }
        vec![passes]
    })
}

/// A position's wholes and parts, and the CPU's results there. The positions lie at all distances from the origin.
fn row(call: &Call, index: u32) -> Vec<u32> {
    let randoms = || (0..call.dimensions as u64).map(|axis| derive(index.into(), axis));
    let wholes: Vec<i32> = randoms().map(|random| random as i32 >> (index % 32)).collect();
    let parts: Vec<f32> = randoms().map(|random| (random >> 32) as i32 as f32 / (1 << 28) as f32).collect();
    let position: Vec<f64> =
        wholes.iter().zip(&parts).map(|(&whole, &part)| f64::from(whole) + f64::from(part)).collect();
    let mut outputs = vec![Sloped::NAN; call.program.outputs];
    single::sample(call, single::padded(&position), &mut |output, sloped| outputs[output] = sloped);
    let slopes = if call.wanted == Wanted::Slopes { call.dimensions } else { 0 };
    let results =
        outputs.iter().flat_map(|output| [&output.value].into_iter().chain(&output.slopes[..slopes]));
    wholes
        .iter()
        .map(|&whole| whole as u32)
        .chain(parts.iter().chain(results).map(|it| it.to_bits()))
        .collect()
}
