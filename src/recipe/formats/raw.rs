//! Heightmaps with no header. What the recipe does not say comes from the extension, a sidecar and the file's length.

use std::sync::Arc;

use super::file::{Decoded, ImageFile, extension, unsupported};
use super::guess::{self, Layout};
use super::numbers::{Collected, value_of};
use crate::recipe::spelling::shown;
use crate::recipe::text;
use crate::steps::image::georeference::{Affine, Georeference};
use crate::steps::image::raster::Raster;
use crate::steps::image::reading::{ByteOrder, Number, Raw, Reading};

pub const EXTENSIONS: [&str; 5] = ["r16", "r8", "r32", "raw", "hgt"];
/// That of SRTM's `.hgt` files.
const VOID: f32 = -32768.0;

/// The name of the JSON file that may give a raw file's size.
pub fn sidecar_of(name: &str, reading: &Reading) -> Option<String> {
    let is_wanted = match &reading.raw {
        Some(raw) => raw.size.is_none(),
        None => EXTENSIONS.contains(&&extension(name)[..]),
    };
    let (stem, _) = name.rsplit_once('.').filter(|_| is_wanted && extension(name) != "hgt")?;
    Some(format!("{stem}.json"))
}

pub fn decode(file: &ImageFile, given: &Raw) -> Decoded {
    let (bytes, extension) = (&file.bytes[..], extension(file.name));
    let sidecar = file.sidecar.map(size_in).transpose();
    let known = Raw {
        number: given.number.or(match &extension[..] {
            "r8" => Some(Number::U8),
            "r16" => Some(Number::U16),
            "r32" => Some(Number::F32),
            "hgt" => Some(Number::I16),
            _ => None,
        }),
        order: given.order.or((extension == "hgt").then_some(ByteOrder::Big)),
        size: given.size.clone().or_else(|| sidecar.clone().ok().flatten()),
    };
    let bad_sidecar = sidecar.err().map(|cause| {
        let name = sidecar_of(file.name, &Reading { raw: Some(Raw::default()), ..Reading::default() });
        format!("its sidecar {} {cause}", shown(&name.unwrap_or_default()))
    });
    let Some((number, size)) = that_fits(bytes.len(), &known) else {
        return unsupported(misfit(bytes.len(), &known, given.size.is_some(), bad_sidecar));
    };
    let order = known.order.unwrap_or(ByteOrder::Little);

    let mut samples = Collected::with_room_for(Raster::samples_in(&size, 1)?, number)?;
    samples.extend(bytes.chunks_exact(number.bytes()).map(|bytes| value_of(number, order, bytes)));
    let mut raster = Raster::new(&size, 1, samples.finish())?;
    let header = &mut raster.header;
    header.doubts.extend(bad_sidecar.map(|cause| {
        format!("the image is taken for a square, since {cause}; mend that file, or remove it")
    }));
    if let [width, height] = size[..] {
        if extension == "hgt" {
            (header.nodata, header.georeference) =
                (Some(VOID), srtm_tile(file.name, [width, height]).map(Arc::new));
        } else {
            // An extension is easily wrong about the type.
            let known = Raw { number: given.number, ..known };
            header.doubts.extend(guess::doubt(
                bytes,
                Layout { number, order, size: [width, height] },
                &known,
            ));
        }
    }
    Ok(raster)
}

/// The width and the height in a sidecar, or why it has none.
fn size_in(sidecar: &[u8]) -> Result<Vec<usize>, &'static str> {
    let json =
        text::decode(sidecar).ok().and_then(|text| serde_json::from_str::<serde_json::Value>(&text).ok());
    let json = json.ok_or("is not valid JSON")?;
    let side = |key: &str| usize::try_from(json[key].as_u64()?).ok();
    ["width", "height"]
        .into_iter()
        .map(side)
        .collect::<Option<_>>()
        .ok_or("has no whole numbers for `width` and `height`")
}

/// The type and the size of a file of this length. Without a size it is a square, and no length is that of a square of
/// both 8 and 16 bits. A square of floats passes for one of bytes with twice the side.
fn that_fits(len: usize, known: &Raw) -> Option<(Number, Vec<usize>)> {
    let numbers = known.number.map_or(vec![Number::U16, Number::U8, Number::F32], |number| vec![number]);
    numbers.into_iter().find_map(|number| {
        let size = known.size.clone().unwrap_or_else(|| vec![(len / number.bytes()).isqrt(); 2]);
        (size.iter().fold(number.bytes(), |bytes, &side| bytes.saturating_mul(side)) == len)
            .then_some((number, size))
    })
}

fn misfit(len: usize, known: &Raw, is_given: bool, bad_sidecar: Option<String>) -> String {
    let number = known.number.map_or("8, 16 or 32 bits", Number::name);
    match (&known.size, bad_sidecar) {
        (Some(size), _) => format!(
            "it has {len} bytes, which is not {} pixels of {number} as {} says",
            size.iter().map(usize::to_string).collect::<Vec<_>>().join("x"),
            if is_given { "`raw`" } else { "its .json" }
        ),
        (None, Some(cause)) => format!("it is not a square of {number}, and {cause}"),
        (None, None) => format!(
            "it has {len} bytes, so it is cut short or not square; give its size, as in `raw = {{ size = [640, 480] }}`"
        ),
    }
}

/// The place of a tile that is named for its south-west corner, as `N46E007.hgt` is. Its edges lie on whole degrees.
fn srtm_tile(path: &str, [width, height]: [usize; 2]) -> Option<Georeference> {
    let name = path.rsplit('/').next()?.get(..7)?.to_uppercase();
    let degrees = |text: &str, [positive, negative]: [char; 2]| match text.strip_prefix(positive) {
        Some(digits) => digits.parse::<u8>().ok().map(f64::from),
        None => text.strip_prefix(negative)?.parse::<u8>().ok().map(|degrees| -f64::from(degrees)),
    };
    let (south, west) = (degrees(name.get(..3)?, ['N', 'S'])?, degrees(name.get(3..)?, ['E', 'W'])?);
    let scale = [1.0 / (width - 1) as f64, -1.0 / (height - 1) as f64];
    (width.min(height) > 1).then(|| Georeference::in_degrees(Affine::scaling(scale, [west, south + 1.0])))
}
