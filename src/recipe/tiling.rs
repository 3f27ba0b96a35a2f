//! Works out which settings a recipe must change to repeat over a tile.

use super::arguments::{Files, frequencies};
use super::contents::Contents;
use super::entry::{Entry, Read, fold};
use super::layers::{Layers, NamedLayer};
use super::spelling::shown;
use super::value::{Member, Value};
use crate::error::AXES;

/// One setting of one layer, and its new value.
struct Change {
    layer: usize,
    key: &'static str,
    value: Value,
}

/// The changes that let layer `top` repeat after `size`, in words. They have been tried and work.
pub fn advice(contents: &Contents, files: &mut dyn Files, top: usize, size: [f64; 4]) -> Option<String> {
    let Contents { parameters, layers, .. } = contents;
    // The tile in each layer's own units. A layer comes after all that it uses.
    let mut sizes = vec![None; top + 1];
    let mut changes = Vec::new();
    sizes[top] = Some(size);
    for (index, layer) in layers.all[..=top].iter().enumerate().rev() {
        let Some(size) = sizes[index] else { continue };
        let table = layer.table().ok()?;
        let axis = table
            .get("coordinate")
            .and_then(|axis| AXES.iter().position(|name| axis.name().is_ok_and(|axis| axis == *name)));
        if let Some(axis) = axis.filter(|&axis| size[axis] != 0.0) {
            return Some(format!(
                "the layer `{}` reads {}, which never repeats; leave it out",
                shown(&layer.name),
                AXES[axis]
            ));
        }
        let cells = fit(layer, index, size, &mut changes).ok()?;
        for &used in &layer.uses {
            // A warp comes after the frequency, so its displacement is not scaled.
            let pushes = table.get("warp").and_then(|warp| warp.table().ok()?.get("by")?.name().ok());
            sizes[used].get_or_insert(if pushes.as_ref() == Some(&layers.all[used].name) {
                size
            } else {
                cells
            });
        }
    }
    let mut tables: Vec<_> =
        layers.all.iter().map(|layer| (layer.name.clone(), layer.data.clone())).collect();
    for change in &changes {
        let Value::Table(entries) = &mut tables[change.layer].1 else { return None };
        entries.retain(|member| fold(&member.key) != change.key);
        entries.push(Member { key: change.key.into(), at: None, value: change.value.clone() });
    }
    let tables = Value::table(tables);
    let table = Entry { numbers: &**parameters, ..Entry::root(&tables) }.table().ok()?;
    let changed = Layers::read(&table, parameters, files).ok()?;
    changed.all[changed.find(&layers.all[top].name).ok()?].noise.clone().tile(size).build().ok()?;
    let words = changes.iter().rev().map(|change| {
        let value = toml::Value::try_from(&change.value).ok()?;
        Some(format!("`{} = {value}` in the layer `{}`", change.key, shown(&layers.all[change.layer].name)))
    });
    Some(format!("it repeats with {}", words.collect::<Option<Vec<_>>>()?.join(", ")))
}

/// Notes the changes that one layer needs, and returns the tile's size after its frequency.
fn fit(layer: &NamedLayer, index: usize, size: [f64; 4], changes: &mut Vec<Change>) -> Read<[f64; 4]> {
    let table = layer.table()?;
    let mut change = |key, value| changes.push(Change { layer: index, key, value });
    if let Some(lacunarity) =
        table.get("lacunarity").map(Entry::number).transpose()?.filter(|l| l.fract() != 0.0)
    {
        change("lacunarity", Value::Integer(lacunarity.round().max(1.0) as i128));
    }
    let frequency = table.get("frequency").map_or(Ok([1.0; 4]), frequencies)?;
    let cells: [f64; 4] = std::array::from_fn(|axis| size[axis] * frequency[axis].abs());
    let Some(generator) = table.get("noise") else { return Ok(cells) };
    // Simplex and smooth noise need an even number of cells along y, and x gets the same to stay round.
    let unit = if ["simplex", "smooth"].contains(&&generator.name()?[..]) { 2.0 } else { 1.0 };
    let whole = cells.map(|cells| if cells == 0.0 { 0.0 } else { (cells / unit).round().max(1.0) * unit });
    if (0..4).any(|axis| (whole[axis] - cells[axis]).abs() > cells[axis] * 1e-7) {
        let last = (0..4).rposition(|axis| size[axis] != 0.0).unwrap_or(0);
        let fitted = |axis: usize| match cells[axis] {
            0.0 => Value::Float(frequency[axis]),
            _ => Value::Text(format!("{}/{}", whole[axis].copysign(frequency[axis]), size[axis])),
        };
        let listed = if let Some(Value::List(list)) = table.get("frequency").map(|entry| entry.value) {
            list.len()
        } else {
            0
        };
        let even = listed == 0 && (0..=last).all(|axis| fitted(axis) == fitted(0));
        change(
            "frequency",
            if even { fitted(0) } else { Value::List((0..listed.max(last + 1)).map(fitted).collect()) },
        );
    }
    Ok(whole)
}
