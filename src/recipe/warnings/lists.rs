//! Paths and stamps whose numbers are probably not read as was meant.

use crate::recipe::entry::{Mistake, Table};
use crate::recipe::layers::NamedLayer;
use crate::recipe::value::Value;

pub fn misread(layer: &NamedLayer, dimensions: usize) -> Option<Mistake> {
    let table = layer.table().ok()?;
    #[cfg(feature = "path")]
    if let found @ Some(_) = in_degrees(layer, &table) {
        return found;
    }
    lacks_a_z(&table).filter(|_| dimensions > 2)
}

/// Stamps of three numbers each, which are an x, a y and a size.
fn lacks_a_z(table: &Table) -> Option<Mistake> {
    let stamps = table.get("stamps").filter(|_| table.get("axes").is_none())?.table().ok()?;
    let at = stamps.get("at").filter(|_| stamps.get("dimensions").is_none())?;
    let Value::List(rows) = at.value else { return None };
    rows.iter().all(|row| matches!(row, Value::List(numbers) if numbers.len() > 2)).then(|| {
        at.mistake("each stamp's third number is its size; write `dimensions = 3` if it is a z, and otherwise `dimensions = 2`")
    })
}

/// A file of longitudes and latitudes, as GeoJSON has by default. All its paths then lie within a speck of the reach.
#[cfg(feature = "path")]
fn in_degrees(layer: &NamedLayer, table: &Table) -> Option<Mistake> {
    use crate::describe::noise::{Definition, Step};
    use crate::steps::paths::step::PathStep;

    let path = table.get("path")?.table().ok()?;
    let file = path.get("file").or(path.get("points")).filter(|file| matches!(file.value, Value::Text(_)))?;
    let mut chain = std::iter::successors(Some(&layer.noise), |noise| noise.parts().next());
    let layout = chain.find_map(|noise| match &*noise.node {
        Definition::Extension(it) | Definition::Step(_, Step::Extension(it, _)) => {
            Some(&it.downcast::<PathStep>()?.drawn.layout)
        }
        _ => None,
    })?;
    let mut points = layout.lists().flat_map(|(list, _)| list);
    let (first, near) = (points.next()?, (layout.reach / 4.0).min(2.0));
    let is_a_speck = points.clone().any(|point| point[..2] != first[..2])
        && points.all(|point| (0..2).all(|axis| (point[axis] - first[axis]).abs() < near));
    (is_a_speck && first[0].abs() <= 180.0 && first[1].abs() <= 90.0).then(|| {
        file.mistake("its positions look like longitudes and latitudes, and are read as they are; save it in the map's own units, such as metres")
    })
}
