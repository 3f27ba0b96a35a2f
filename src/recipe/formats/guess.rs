//! Tells whether a raw file looks like a map when it is read in some way, and finds a way in which it does.

use super::numbers::value_of;
use crate::steps::image::reading::{ByteOrder, Number, Raw};

/// So many pixels are compared with their neighbours.
const PROBES: usize = 1024;
/// A smaller image can be rough by chance.
const LEAST_PIXELS: usize = 256;
/// A wrong width makes a map look at most about three times as smooth, if the sides are within `MOST_ASPECT`.
const SMOOTHER: f64 = 4.0;
const MOST_ASPECT: usize = 8;
/// White noise has a roughness of 1.
const NOISE: f64 = 0.8;

/// One way to read a file.
#[derive(Clone, Copy)]
pub struct Layout {
    pub number: Number,
    pub order: ByteOrder,
    pub size: [usize; 2],
}

impl std::fmt::Display for Layout {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let (number, order, [width, height]) = (self.number.name(), self.order.name(), self.size);
        write!(f, "`raw = {{ type = \"{number}\", byte_order = \"{order}\", size = [{width}, {height}] }}`")
    }
}

impl Layout {
    /// The sums of some differences between neighbours, and between pixels that are far apart.
    fn differences(self, bytes: &[u8]) -> (f64, f64) {
        let [width, height] = self.size;
        let at = |place: usize| {
            f64::from(value_of(self.number, self.order, &bytes[place * self.number.bytes()..]))
        };
        // Multiples of the golden ratio and of the root of 2 spread the probes evenly.
        let along = |probe: usize, turn: f64, side: usize| {
            ((probe as f64 * turn).fract() * (side - 1) as f64) as usize
        };
        let place = |probe: usize| {
            along(probe, 0.618_033_988_75, height) * width + along(probe, 0.414_213_562_37, width)
        };
        let (mut near, mut far) = (0.0, 0.0);
        for (own, other) in (0..PROBES).map(|probe| (place(probe), place(probe + 1))) {
            near += (at(own) - at(own + 1)).abs() + (at(own) - at(own + width)).abs();
            far += 2.0 * (at(own) - at(other)).abs();
        }
        (near, far)
    }

    /// The first of those over the second.
    fn roughness(self, bytes: &[u8]) -> f64 {
        let (near, far) = self.differences(bytes);
        match near / far {
            _ if near == 0.0 => 0.0,
            // Bytes that are not floats give some that are huge, and those few would decide.
            ratio if ratio.is_finite() && far < 1e15 => ratio,
            _ => 1.0,
        }
    }

    /// Whether it takes 16 bits for signed or unsigned where the other way is smoother. The wrong way puts cliffs through
    /// a map, beside which all else looks smooth.
    fn has_wrong_signs(self, bytes: &[u8]) -> bool {
        let near = |number: Number| Layout { number, ..self }.differences(bytes).0;
        match self.number {
            Number::I16 => near(Number::I16) >= near(Number::U16),
            Number::U16 => near(Number::U16) > near(Number::I16),
            _ => false,
        }
    }
}

/// A warning if the file looks wrong in this layout. `known` is what was not guessed.
pub fn doubt(bytes: &[u8], guess: Layout, known: &Raw) -> Option<String> {
    let [width, height] = guess.size;
    if width * height < LEAST_PIXELS || width.min(height) < 2 {
        return None;
    }
    let own = guess.roughness(bytes);
    // Of layouts that are about as smooth, the earlier is the more usual.
    let smoother =
        |best: (Layout, f64), other: (Layout, f64)| if other.1 < 0.9 * best.1 { other } else { best };
    let best = layouts(bytes.len(), known)
        .into_iter()
        .filter(|it| known.number.is_some() || !it.has_wrong_signs(bytes))
        .map(|it| (it, it.roughness(bytes)))
        .fold((guess, own), smoother);
    let read = format!(
        "the file has no header, and is read as {width}x{height} of {}, {}-endian",
        guess.number.name(),
        guess.order.name()
    );
    if best.1 > 0.0 && best.1 * SMOOTHER < own {
        Some(format!("{read}, which gives noise or stripes; it looks like a map with {}", best.0))
    } else if own > NOISE && known.size.is_none() {
        Some(format!("{read}, which gives noise; say what it holds, as in {guess}"))
    } else {
        None
    }
}

/// All the likely ones for a file of this length.
fn layouts(len: usize, known: &Raw) -> Vec<Layout> {
    let numbers = known.number.map_or(vec![Number::U16, Number::U8, Number::F32, Number::I16], |it| vec![it]);
    let orders = known.order.map_or(vec![ByteOrder::Little, ByteOrder::Big], |it| vec![it]);
    let mut all = Vec::new();
    for number in numbers.into_iter().filter(|number| len.is_multiple_of(number.bytes())) {
        let pixels = len / number.bytes();
        let widths = (pixels / MOST_ASPECT).isqrt().max(2)
            ..=pixels.saturating_mul(MOST_ASPECT).isqrt().min(pixels / 2);
        let sizes = widths.filter(|&width| pixels.is_multiple_of(width)).map(|width| [width, pixels / width]);
        for size in sizes.filter(|size| known.size.as_ref().is_none_or(|known| known == size)) {
            all.extend(orders.iter().map(|&order| Layout { number, order, size }));
        }
    }
    all
}
