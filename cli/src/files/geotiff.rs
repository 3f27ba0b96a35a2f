//! The tags that place a TIFF file on the Earth.

use std::io::{Seek, Write};

use anyhow::Result;
use lanenoise::placement::Affine;
use tiff::encoder::{DirectoryEncoder, TiffKind};
use tiff::tags::Tag;

use crate::pictures::picture::Picture;

/// There are none unless the picture is georeferenced.
pub fn write_tags(
    picture: &Picture,
    tags: &mut DirectoryEncoder<impl Write + Seek, impl TiffKind>,
) -> Result<()> {
    let Some(georeference) = &picture.georeference else { return Ok(()) };
    let [left, bottom] = [0, 1].map(|axis| picture.start[axis] as f64 * picture.step);
    let to_position = match picture.flip {
        true => Affine::scaling(
            [picture.step, -picture.step],
            [left, bottom + (picture.size[1] - 1) as f64 * picture.step],
        ),
        false => Affine::scaling([picture.step; 2], [left, bottom]),
    };
    let to_centre = Affine::scaling([1.0; 2], [-georeference.centre(); 2]);
    match georeference.to_map.after(to_position).after(to_centre).0 {
        // More programs read these two than the general one.
        [[across, 0.0, x], [0.0, down, y]] if across > 0.0 && down < 0.0 => {
            tags.write_tag(Tag::ModelPixelScaleTag, &[across, -down, 0.0][..])?;
            tags.write_tag(Tag::ModelTiepointTag, &[0.0, 0.0, 0.0, x, y, 0.0][..])?;
        }
        [[a, b, c], [d, e, f]] => {
            let matrix = [[a, b, 0.0, c], [d, e, 0.0, f], [0.0; 4], [0.0, 0.0, 0.0, 1.0]];
            tags.write_tag(Tag::ModelTransformationTag, matrix.as_flattened())?;
        }
    }
    if !georeference.keys.is_empty() {
        tags.write_tag(Tag::GeoKeyDirectoryTag, &georeference.keys[..])?;
    }
    if !georeference.numbers.is_empty() {
        tags.write_tag(Tag::GeoDoubleParamsTag, &georeference.numbers[..])?;
    }
    if !georeference.text.is_empty() {
        // The keys count its bytes, so each keeps its place.
        let plain = |byte: u8| if byte.is_ascii() && byte != 0 { char::from(byte) } else { '?' };
        tags.write_tag(
            Tag::GeoAsciiParamsTag,
            &georeference.text.bytes().map(plain).collect::<String>()[..],
        )?;
    }
    Ok(())
}
