//! Tables of bytes, laid out for each instruction set's shuffles.

/// A table for `Lanes::shuffle`: floats that are zero but for the top byte.
pub struct TopBytes {
    pub(super) bytes: [u8; 16],
    pub floats: [f32; 16],
}

impl TopBytes {
    pub const fn new(bytes: [u8; 16]) -> Self {
        let (mut floats, mut i) = ([0.0; 16], 0);
        while i < 16 {
            floats[i] = f32::from_bits((bytes[i] as u32) << 24);
            i += 1;
        }
        TopBytes { bytes, floats }
    }
}

/// A table for `Lanes::look_up`.
#[derive(Clone, Debug)]
#[repr(align(64))]
pub struct ByteTable {
    pub(super) plain: [u8; 256],
    /// Entry `i` beside entry `i + 128`, for permutes of 16-bit words.
    #[cfg(avx512)]
    pub(super) paired: [u8; 256],
    /// Each row of 16 xor the row before it, within each half, for chains of byte shuffles.
    #[cfg(target_arch = "x86_64")]
    pub(super) chained: [u8; 256],
}

impl ByteTable {
    pub fn values(&self) -> [u8; 256] {
        self.plain
    }

    pub fn new(plain: [u8; 256]) -> Self {
        ByteTable {
            plain,
            #[cfg(avx512)]
            paired: std::array::from_fn(|i| plain[i / 2 + i % 2 * 128]),
            #[cfg(target_arch = "x86_64")]
            chained: std::array::from_fn(|i| plain[i] ^ if i % 128 < 16 { 0 } else { plain[i - 16] }),
        }
    }
}
