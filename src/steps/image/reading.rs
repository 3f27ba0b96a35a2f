//! How a recipe asks for an image to be read.

#![allow(missing_docs, reason = "only the hidden modules export any of it")]
#![cfg_attr(not(feature = "image-files"), allow(dead_code))]

use crate::basics::settings::Channel;

/// Each setting is `None` unless the recipe gives it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reading {
    pub channel: Option<Channel>,
    /// In place of that, a channel of an EXR file by its name, or a band of a TIFF file by its number.
    pub band: Option<String>,
    /// Whether unsigned whole numbers stay as they are.
    pub is_unscaled: Option<bool>,
    /// The stored number that marks a void.
    pub nodata: Option<f32>,
    pub voids: Option<Voids>,
    pub raw: Option<Raw>,
}

impl Reading {
    /// Whether it gives at most a [`Channel`].
    pub fn is_plain(&self) -> bool {
        *self == Reading { channel: self.channel, ..Reading::default() }
    }
}

/// What becomes of pixels that have no data.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Voids {
    /// From their rims.
    Filled,
    Level(f32),
}

/// What a file with no header cannot say of itself.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Raw {
    pub number: Option<Number>,
    pub order: Option<ByteOrder>,
    /// Along 1 to 3 axes, x first.
    pub size: Option<Vec<usize>>,
}

/// The type of a file's samples.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    U8,
    U16,
    U32,
    U64,
    I8,
    I16,
    I32,
    I64,
    F16,
    F32,
    F64,
}

impl Number {
    /// As NumPy names them.
    pub const NAMED: [(&str, Number); 11] = [
        ("uint8", Number::U8),
        ("uint16", Number::U16),
        ("uint32", Number::U32),
        ("uint64", Number::U64),
        ("int8", Number::I8),
        ("int16", Number::I16),
        ("int32", Number::I32),
        ("int64", Number::I64),
        ("float16", Number::F16),
        ("float32", Number::F32),
        ("float64", Number::F64),
    ];

    /// From its `family`, which is "uint", "int" or "float".
    pub fn of(family: &str, bits: u64) -> Option<Number> {
        let name = format!("{family}{bits}");
        Number::NAMED.iter().find(|named| named.0 == name).map(|named| named.1)
    }

    pub fn name(self) -> &'static str {
        Number::NAMED[self as usize].0
    }

    pub fn bytes(self) -> usize {
        match self {
            Number::U8 | Number::I8 => 1,
            Number::U16 | Number::I16 | Number::F16 => 2,
            Number::U32 | Number::I32 | Number::F32 => 4,
            Number::U64 | Number::I64 | Number::F64 => 8,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ByteOrder {
    /// The low byte first.
    Little,
    Big,
}

impl ByteOrder {
    pub const NAMED: [(&str, ByteOrder); 2] = [("little", ByteOrder::Little), ("big", ByteOrder::Big)];

    pub fn name(self) -> &'static str {
        ByteOrder::NAMED[self as usize].0
    }
}
