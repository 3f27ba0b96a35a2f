//! Points as the rows of a file.

use std::io::{Seek, Write};
use std::iter::repeat;
use std::path::Path;

use anyhow::{Result, bail, ensure};
use lanenoise::Scattered;

use super::formats::npy_header;
use crate::messages::{escaped, shown};

const OWN_COLUMNS: [&str; 3] = ["x", "y", "id"];

#[derive(Clone, Copy, PartialEq)]
pub enum TableFormat {
    Csv,
    /// An array of records, with a field for each column.
    Npy,
}

impl TableFormat {
    pub fn of(path: &Path) -> Result<TableFormat> {
        match &path.extension().unwrap_or_default().to_string_lossy().to_lowercase()[..] {
            "csv" => Ok(TableFormat::Csv),
            "npy" => Ok(TableFormat::Npy),
            _ => bail!("cannot tell the format of {}; end it in .csv or .npy", shown(path)),
        }
    }
}

pub struct Table<'a, W> {
    format: TableFormat,
    /// The names for the column `kind`. With none there is no such column.
    kinds: &'a [String],
    layers: &'a [String],
    /// For each kind, its cell.
    cells: Vec<Vec<u8>>,
    file: &'a mut W,
    rows: u64,
}

impl<'a, W: Write + Seek> Table<'a, W> {
    /// Writes the header. The layers are those of each point's values after its densities.
    pub fn new(
        format: TableFormat,
        kinds: &'a [String],
        layers: &'a [String],
        file: &'a mut W,
    ) -> Result<Self> {
        for (place, name) in layers.iter().enumerate() {
            let is_new = !OWN_COLUMNS.contains(&&name[..]) && !layers[..place].contains(name);
            ensure!(is_new, "two columns would be called `{}`; x, y and id are always there", escaped(name));
            ensure!(
                name != "kind" || kinds.is_empty(),
                "two columns would be called `kind`; --layers adds one of that name"
            );
        }
        let cell = |name: &String| match format {
            TableFormat::Csv => format!(",{}", csv_text(name)).into_bytes(),
            TableFormat::Npy => name
                .chars()
                .chain(repeat('\0'))
                .take(longest(kinds))
                .flat_map(|c| u32::from(c).to_le_bytes())
                .collect(),
        };
        let mut table =
            Table { format, kinds, layers, cells: kinds.iter().map(cell).collect(), file, rows: 0 };
        table.write_header().map(|()| table)
    }

    pub fn add(&mut self, Scattered { x, y, id, values, kind, .. }: &Scattered) -> Result<()> {
        for row in 0..id.len() {
            let mut values = values[self.kinds.len().max(1)..].iter().map(|values| values[row]);
            let kind = self.cells.get(usize::from(kind[row])).map_or(&[][..], Vec::as_slice);
            if self.format == TableFormat::Csv {
                write!(self.file, "{},{},{}", x[row], y[row], id[row])?;
                self.file.write_all(kind)?;
                values.try_for_each(|value| write!(self.file, ",{value}"))?;
                self.file.write_all(b"\n")?;
            } else {
                self.file.write_all(
                    [x[row].to_le_bytes(), y[row].to_le_bytes(), id[row].to_le_bytes()].as_flattened(),
                )?;
                self.file.write_all(kind)?;
                values.try_for_each(|value| self.file.write_all(&value.to_le_bytes()))?;
            }
        }
        self.rows += id.len() as u64;
        Ok(())
    }

    /// Returns the number of rows.
    pub fn finish(mut self) -> Result<u64> {
        if self.format == TableFormat::Npy {
            self.file.rewind()?;
            self.write_header()?;
        }
        Ok(self.rows)
    }

    /// NumPy's has the same length for any number of rows.
    fn write_header(&mut self) -> Result<()> {
        if self.format == TableFormat::Csv {
            let layers: String = self.layers.iter().map(|name| format!(",{}", csv_text(name))).collect();
            let kind = if self.kinds.is_empty() { "" } else { ",kind" };
            return Ok(writeln!(self.file, "{}{kind}{layers}", OWN_COLUMNS.join(","))?);
        }
        let layers: String =
            self.layers.iter().map(|name| format!(", ('{}', '<f4')", python_text(name))).collect();
        let kind = if self.kinds.is_empty() {
            String::new()
        } else {
            format!(", ('kind', '<U{}')", longest(self.kinds))
        };
        let record = format!("[('x', '<f8'), ('y', '<f8'), ('id', '<u8'){kind}{layers}]");
        Ok(self.file.write_all(&npy_header(&record, &format!("{:20},", self.rows))?)?)
    }
}

/// The characters in the longest name, and at least 1.
fn longest(names: &[String]) -> usize {
    names.iter().map(|name| name.chars().count()).fold(1, usize::max)
}

/// A spreadsheet takes a cell for a formula or a number by how it starts, also within quotes. An apostrophe stops that.
fn csv_text(name: &str) -> String {
    if name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_alphanumeric() || c == '_')
    {
        return name.into();
    }
    let apostrophe = if name.starts_with(|c: char| c.is_alphabetic() || c == '_') { "" } else { "'" };
    // Where commas do not part cells, a semicolon does, and there these quotes would not start a cell.
    format!("\"{apostrophe}{}\"", escaped(name).replace('"', "\"\"").replace(';', ";'"))
}

/// What stands between single quotes, in ASCII.
fn python_text(name: &str) -> String {
    let spelt = |c: char| {
        if c.is_ascii_alphanumeric() || c == '_' { c.into() } else { format!("\\U{:08x}", u32::from(c)) }
    };
    name.chars().map(spelt).collect()
}
