//! An EXR file's grey or colours with any alpha, or one of its channels by name.

use std::io::Cursor;

use exr::block::reader::ChunksReader;
use exr::meta::MetaData;
use exr::meta::header::Header;
use exr::prelude::{Compression, SampleType, Vec2};

use super::file::{Decoded, unsupported};
use super::numbers::{NATIVE, check_room, value_of};
use crate::recipe::spelling::shown;
use crate::steps::image::raster::Raster;
use crate::steps::image::reading::Number;
use crate::steps::image::samples::{Stored, zeros};

/// The part of the plane that becomes the image.
#[derive(Clone, Copy)]
pub enum Window {
    /// The picture as a viewer frames it. It is 0 where the file has no pixels.
    Display,
    /// The pixels that the file has.
    Data,
}

pub fn decode(bytes: &[u8], name: Option<&str>, window: Window) -> Decoded {
    read(bytes, name, window).or_else(|error| match error.downcast_ref() {
        Some(exr::error::Error::NotSupported(cause)) => unsupported(format!(
            "it uses a part of EXR that is not read ({}); save it as a flat image with ZIP compression, and with all channels at full size",
            shown(cause)
        )),
        _ => Err(error),
    })
}

fn read(bytes: &[u8], name: Option<&str>, window: Window) -> Decoded {
    // The reader makes room for a table of each part's blocks.
    for header in &MetaData::read_from_buffered(bytes, false)?.headers {
        Raster::samples_in(&[header.layer_size.0, header.layer_size.1], 1)?;
    }
    let reader = exr::block::read(Cursor::new(bytes), true)?;
    let (part, channels) = match name {
        Some(name) => named(reader.headers(), name)?,
        None => (0, picture(&reader.headers()[0]).map_or_else(|| no_choice(reader.headers()), Ok)?),
    };
    let header = reader.headers()[part].clone();
    let frame = match window {
        Window::Display => header.shared_attributes.display_window,
        Window::Data => header.data_window(),
    };
    let size = [frame.size.0, frame.size.1];
    let mut samples = zeros::<f32>(Raster::samples_in(&size, channels.len())?)?;
    // A block is held as it is stored, and in two stages of being unpacked.
    check_room(header.max_block_byte_size().saturating_mul(3))?;

    let corner = header.own_attributes.layer_position;
    let [left, top] = [(corner.0, frame.position.0), (corner.1, frame.position.1)]
        .map(|(a, b)| i64::from(a) - i64::from(b));
    let blocks =
        reader.filter_chunks(true, |_, _, block| block.layer == part && block.level == Vec2(0, 0))?;
    blocks.decompress_sequential(true, |_, block| {
        for line in block.lines(&header.channels) {
            let Some(place) = channels.iter().position(|&channel| channel == line.location.channel) else {
                continue;
            };
            let number = match header.channels.list[line.location.channel].sample_type {
                SampleType::U32 => Number::U32,
                SampleType::F16 => Number::F16,
                SampleType::F32 => Number::F32,
            };
            let (Vec2(first, row), [width, height]) = (line.location.position, size.map(|side| side as i64));
            let y = top + row as i64;
            for (x, bytes) in (left + first as i64..).zip(line.value.chunks_exact(number.bytes())) {
                if (0..width).contains(&x) && (0..height).contains(&y) {
                    samples[(y * width + x) as usize * channels.len() + place] =
                        value_of(number, NATIVE, bytes);
                }
            }
        }
        Ok(())
    })?;

    let mut raster = Raster::new(&size, channels.len(), Stored::stored(samples))?;
    if let Compression::DWAA(_) | Compression::DWAB(_) = header.compression {
        raster.header.doubts.push(
            "the image has DWAA or DWAB compression, which is lossy, and whose pixels may differ from one system to the next; save it with ZIP or PIZ".into(),
        );
    }
    Ok(raster)
}

/// Each channel's part, its place in that, and its name with the part's before it.
fn all_channels(headers: &[Header]) -> Vec<(usize, usize, String)> {
    let mut all = Vec::new();
    for (part, header) in headers.iter().enumerate() {
        let prefix = header.own_attributes.layer_name.as_ref().filter(|_| headers.len() > 1);
        let prefix = prefix.map(|name| format!("{name}.")).unwrap_or_default();
        let channels = header.channels.list.iter().enumerate();
        all.extend(channels.map(|(place, channel)| (part, place, format!("{prefix}{}", channel.name))));
    }
    all
}

/// The one channel that has this name, or else whose name ends in it, in any letter case.
fn named(headers: &[Header], name: &str) -> Decoded<(usize, Vec<usize>)> {
    let (all, ending) = (all_channels(headers), format!(".{}", name.to_lowercase()));
    let likenesses: [&dyn Fn(&str) -> bool; 3] =
        [&|own| own == name, &|own| own.eq_ignore_ascii_case(name), &|own| {
            own.to_lowercase().ends_with(&ending)
        }];
    for is_like in likenesses {
        if let [(part, place, _)] = all.iter().filter(|channel| is_like(&channel.2)).collect::<Vec<_>>()[..] {
            return Ok((*part, vec![*place]));
        }
    }
    unsupported(format!("no one channel is named \"{}\"; it has {}", shown(name), listed(headers)))
}

/// The places of a part's only channel, or of its grey or colours and then any alpha. Those may lie in a layer, as
/// `Combined.R` does, if no other layer has any.
fn picture(header: &Header) -> Option<Vec<usize>> {
    let names: Vec<String> = header.channels.list.iter().map(|channel| channel.name.to_string()).collect();
    let of_layer = |layer: &str| {
        let place = |letter: &str| names.iter().position(|name| name.strip_prefix(layer) == Some(letter));
        let colours: Option<Vec<usize>> = ["R", "G", "B"].into_iter().map(place).collect();
        // A layer's Y beside an X is a part of a vector.
        let grey = place("Y").filter(|_| place("X").is_none()).map(|grey| vec![grey]);
        Some(colours.or(grey)?.into_iter().chain(place("A")).collect::<Vec<usize>>())
    };
    if names.len() == 1 {
        return Some(vec![0]);
    }
    of_layer("").or_else(|| {
        let mut pictures = names.iter().filter_map(|name| of_layer(name.strip_suffix(['R', 'Y'])?));
        let first = pictures.next()?;
        pictures.all(|other| other == first).then_some(first)
    })
}

fn no_choice<T>(headers: &[Header]) -> Decoded<T> {
    unsupported(format!("it is not one picture, so give the layer a `channel`; it has {}", listed(headers)))
}

fn listed(headers: &[Header]) -> String {
    const MOST: usize = 24;
    let all = all_channels(headers);
    let names: Vec<String> =
        all.iter().take(MOST).map(|channel| format!("\"{}\"", shown(&channel.2))).collect();
    format!("{}{}", names.join(", "), if all.len() > MOST { ", and more" } else { "" })
}
