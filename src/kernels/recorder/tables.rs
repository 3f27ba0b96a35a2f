//! Look-ups in a shader.

use super::code::Table;
use super::recording::Value;

const SIGN: u32 = 1 << 31;

/// An entry of up to 32 floats that have few different magnitudes. A load from a place that differs between samples is slow
/// on a GPU. So each fact about the entries, such as their signs, becomes a word with a bit for each, which the index shifts.
pub fn few_floats<'a>(table: &[f32], index: Value<'a>) -> Value<'a> {
    let lanes = index.lanes;
    let in_top_bit = |holds: &dyn Fn(f32) -> bool| {
        let bits = (0..).zip(table).map(|(place, &entry)| u32::from(holds(entry)) << (31 - place));
        lanes.constant(bits.sum::<u32>()) << index
    };
    let mut magnitudes = vec![table[0].abs()];
    let mut magnitude = lanes.constant(magnitudes[0].to_bits());
    for own in table.iter().map(|entry| entry.abs()) {
        if !magnitudes.contains(&own) {
            magnitudes.push(own);
            magnitude = in_top_bit(&|entry| entry.abs() == own).below(SIGN).choose(magnitude, own.to_bits());
        }
    }
    (in_top_bit(&f32::is_sign_negative) & SIGN | magnitude).cast()
}

/// Only the low bytes of the index and of the result count.
pub fn byte(table: [u8; 256], index: Value) -> Value {
    let words = table.as_chunks().0.iter().map(|&bytes| u32::from_le_bytes(bytes)).collect();
    index.lanes.entry(Table { width: 8, words }, index >> 2 & 63) >> ((index & 3) << 3)
}
