//! NumPy's arrays, whose last axis is x.

use npyz::{DType, Endianness, NpyHeader, Order, TypeChar};

use super::file::{Decoded, unsupported};
use super::numbers::{Collected, value_of};
use crate::steps::image::raster::Raster;
use crate::steps::image::reading::{ByteOrder, Number};

/// A plain array's header is far shorter, and has a pair of braces and a pair of brackets.
const MOST_HEADER: usize = 1024;
const MOST_BRACKETS: usize = 4;
const CURE: &str = "save it as float32, or as uint8 or uint16 for 0 to 1";

pub fn decode(bytes: &[u8]) -> Decoded {
    // The header's parser makes room for any length that is claimed, and takes ever longer for each nested bracket.
    let (len, text) = match *bytes {
        [_, _, _, _, _, _, 1, _, a, b, ref text @ ..] => (u16::from_le_bytes([a, b]).into(), text),
        [_, _, _, _, _, _, _, _, a, b, c, d, ref text @ ..] => {
            (u32::from_le_bytes([a, b, c, d]) as usize, text)
        }
        _ => return Err("it ends in its header".into()),
    };
    let header = text.get(..len).ok_or("it ends in its header")?;
    if len > MOST_HEADER || header.iter().filter(|byte| b"([{".contains(byte)).count() > MOST_BRACKETS {
        return unsupported(format!("it is not an array of plain numbers; {CURE}"));
    }
    // It also multiplies the sides unchecked, so those are looked at first.
    let numbers = header
        .split(|byte| !byte.is_ascii_digit())
        .filter_map(|digits| str::from_utf8(digits).ok()?.parse::<f64>().ok());
    if numbers.map(|number| number.max(1.0)).product::<f64>() > 1e18 {
        return unsupported("its header claims more than 16384² pixels");
    }

    let mut data = bytes;
    let header = NpyHeader::from_reader(&mut data)?;
    let DType::Plain(kind) = header.dtype() else { return unsupported(format!("it holds records; {CURE}")) };
    let (family, is_bool) = match kind.type_char() {
        TypeChar::Float => ("float", false),
        TypeChar::Int => ("int", false),
        TypeChar::Uint => ("uint", false),
        TypeChar::Bool => ("uint", true),
        _ => ("", false),
    };
    let Some(number) = Number::of(family, kind.size_field().saturating_mul(8)) else {
        return unsupported(format!("its type is {kind}, which is no plain number; {CURE}"));
    };
    let order = if kind.endianness() == Endianness::Big { ByteOrder::Big } else { ByteOrder::Little };

    let mut size: Vec<usize> =
        header.shape().iter().rev().map(|&side| side.try_into().unwrap_or(usize::MAX)).collect();
    while size.len() > 3 && size.last() == Some(&1) {
        size.pop();
    }
    let len = Raster::samples_in(&size, 1)?;
    let data = data.get(..len.saturating_mul(number.bytes())).ok_or("it ends before its last sample")?;
    let mut samples = Collected::with_room_for(len, if is_bool { Number::F32 } else { number })?;
    samples.extend(data.chunks_exact(number.bytes()).map(|bytes| value_of(number, order, bytes)));
    if header.order() == Order::Fortran {
        samples = samples.rearranged(&|index| {
            size.iter().fold((0, index), |(place, rest), side| (place * side + rest % side, rest / side)).0
        })?;
    }
    Ok(Raster::new(&size, 1, samples.finish())?)
}
