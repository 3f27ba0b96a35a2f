//! The keys that say how an image is read, from a layer's table and back to one.

use super::entry::{Entry, Read, Table};
use super::spelling::shown;
use super::value::Value;
use crate::basics::settings::Channel;
use crate::steps::image::reading::{ByteOrder, Number, Raw, Reading, Voids};

pub fn reading(table: &Table) -> Read<Reading> {
    let (channel, band) = table.get("channel").map_or(Ok((None, None)), channel)?;
    Ok(Reading {
        channel,
        band,
        is_unscaled: table.get("unscaled").map(Entry::flag).transpose()?,
        nodata: table.get("nodata").map(height).transpose()?,
        voids: table.get("voids").map(voids).transpose()?,
        raw: table.get("raw").map(raw).transpose()?,
    })
}

/// A colour, or else a name or a number that the file may know.
fn channel(entry: &Entry) -> Read<(Option<Channel>, Option<String>)> {
    let Value::Text(name) = entry.value else {
        return Ok((None, Some(entry.whole_for::<u16>(1..=u16::MAX.into())?.to_string())));
    };
    Ok(entry.plain_name()?.parse().map_or_else(|_| (None, Some(name.trim().into())), |it| (Some(it), None)))
}

/// The refusal of a [`Reading::band`], for an image that has none.
pub fn no_such_band(band: &str) -> String {
    format!("channel is \"{}\", but it must be one of {}", shown(band), Channel::NAMES.join(", "))
}

fn height(entry: &Entry) -> Read<f32> {
    entry.single().map(|number| number.clamp(f32::MIN, f32::MAX) + 0.0)
}

fn voids(entry: &Entry) -> Read<Voids> {
    match (entry.name().ok(), height(entry)) {
        (Some(name), _) if name == "fill" => Ok(Voids::Filled),
        (Some(name), Err(_)) if name.chars().all(char::is_alphabetic) => {
            entry.expected("\"fill\", or a height")
        }
        (_, level) => level.map(Voids::Level),
    }
}

fn raw(entry: &Entry) -> Read<Raw> {
    let table = entry.table()?.only(&["type", "byte_order", "size"])?;
    Ok(Raw {
        number: table.get("type").map(|entry| entry.choice(&Number::NAMED)).transpose()?,
        order: table.get("byte_order").map(|entry| entry.choice(&ByteOrder::NAMED)).transpose()?,
        size: table.get("size").map(size).transpose()?,
    })
}

pub fn size(entry: &Entry) -> Read<Vec<usize>> {
    entry.list(1..=3, "a list of 1 to 3 sizes, x first", |side| Ok(side.whole::<u32>()? as usize))
}

pub fn written_size(size: &[usize]) -> Value {
    Value::List(size.iter().map(|&side| Value::Integer(side as i128)).collect())
}

/// The keys that give this reading again.
pub fn written(reading: &Reading) -> Vec<(&'static str, Value)> {
    fn given<const N: usize>(all: [(&'static str, Option<Value>); N]) -> Vec<(&'static str, Value)> {
        all.into_iter().filter_map(|(key, value)| Some((key, value?))).collect()
    }
    let raw = |raw: &Raw| {
        Value::table(given([
            ("type", raw.number.map(|number| Value::text(number.name()))),
            ("byte_order", raw.order.map(|order| Value::text(order.name()))),
            ("size", raw.size.as_deref().map(written_size)),
        ]))
    };
    let voids =
        |voids| if let Voids::Level(level) = voids { Value::single(level) } else { Value::text("fill") };
    given([
        ("channel", reading.channel.map(Value::text).or(reading.band.as_ref().map(Value::text))),
        ("unscaled", reading.is_unscaled.map(Value::Bool)),
        ("nodata", reading.nodata.map(Value::single)),
        ("voids", reading.voids.map(voids)),
        ("raw", reading.raw.as_ref().map(raw)),
    ])
}
