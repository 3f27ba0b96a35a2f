//! The cells of a CSV file, as spreadsheets in any country save it.

use csv::{ReaderBuilder, StringRecord, Trim};

use super::flaw::{Flaw, LARGEST};
use crate::recipe::spelling::{odd_character, odd_number, shown};

/// The header is looked for in so many rows. Those before it are a title.
const MOST_TITLE_ROWS: usize = 50;

pub struct Row {
    /// The byte at which it starts.
    pub at: usize,
    cells: StringRecord,
}

impl Row {
    /// Empty if the row is too short to have it.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or("")
    }

    /// Its cells up to the last that is not empty.
    pub fn width(&self) -> usize {
        (0..self.cells.len()).rfind(|&column| !self.cell(column).is_empty()).map_or(0, |last| last + 1)
    }

    /// Its cells as the names of columns: in lower case, and without a unit in brackets.
    fn names(&self) -> Vec<String> {
        let name =
            |cell: &str| cell.split(['(', '[']).next().unwrap_or("").trim_matches(['#', ' ']).to_lowercase();
        (0..self.width()).map(|column| name(self.cell(column))).collect()
    }
}

pub struct Sheet {
    /// With the byte at which it starts. A file of numbers alone has none.
    pub header: Option<(usize, Vec<String>)>,
    /// None is empty.
    pub rows: Vec<Row>,
    /// Whether a comma in a number is its decimal mark.
    has_decimal_commas: bool,
}

fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = Row> {
    let reader = ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .trim(Trim::All)
        .from_reader(text.as_bytes());
    // With rows of any length from text in memory, it meets no error.
    let all = reader.into_records().map_while(Result::ok).map(move |cells| {
        // Its position is where the row before it ended.
        let before = cells.position().map_or(0, |position| position.byte() as usize);
        Row {
            at: text.len() - text.get(before..).unwrap_or("").trim_start_matches(['\r', '\n']).len(),
            cells,
        }
    });
    all.filter(|row| row.width() > 0)
}

fn is_number(cell: &str) -> bool {
    cell.replace(',', ".").parse::<f64>().is_ok()
}

impl Sheet {
    /// Its delimiter is the one that gives it a header with an x and a y, or else a first row of numbers.
    pub fn read(text: &str) -> Result<Sheet, Flaw> {
        const DELIMITERS: [u8; 4] = *b";\t|,";
        let is_header =
            |row: &Row| ["x", "y"].iter().all(|&axis| row.names().iter().any(|name| name == axis));
        // A row of numbers may start with a `#` too, as a line's name or a spreadsheet's error does.
        let is_remark =
            |row: &Row| row.cell(0).starts_with('#') && !is_header(row) && !row.cells.iter().any(is_number);
        let is_numbers = |row: Row| (0..2).all(|column| is_number(row.cell(column)));
        let with_header =
            |delimiter| Some((delimiter, Some(rows(text, delimiter).take(MOST_TITLE_ROWS).find(is_header)?)));
        let bare = |delimiter| {
            rows(text, delimiter)
                .find(|row| !is_remark(row))
                .is_some_and(is_numbers)
                .then_some((delimiter, None))
        };
        let Some((delimiter, header)) =
            DELIMITERS.into_iter().find_map(with_header).or_else(|| DELIMITERS.into_iter().find_map(bare))
        else {
            let found = text.lines().map(str::trim).find(|line| !line.is_empty());
            let found = found.map_or("the file is empty".into(), |line| {
                format!("the file starts with \"{}\"", shown(line))
            });
            return Err((
                0,
                format!("expected a header with the columns x and y, or rows of numbers, but {found}"),
            ));
        };
        let is_data = |row: &Row| {
            header.as_ref().is_none_or(|header| row.at > header.at && row.cells != header.cells)
                && !is_remark(row)
        };
        let rows: Vec<Row> = rows(text, delimiter).filter(is_data).collect();
        if let Some((header, row)) = header
            .as_ref()
            .and_then(|header| Some((header, rows.iter().find(|row| row.width() > header.cells.len())?)))
        {
            let cure = if delimiter == b',' { "; a number cannot hold a comma here" } else { "" };
            return Err((
                row.at,
                format!(
                    "this row has {} cells, but the header has {}{cure}",
                    row.width(),
                    header.cells.len()
                ),
            ));
        }
        Ok(Sheet { header: header.map(|row| (row.at, row.names())), rows, has_decimal_commas: false })
    }

    /// The first of these columns that it has.
    pub fn column(&self, names: &[&str]) -> Result<Option<usize>, Flaw> {
        let Some((at, header)) = &self.header else { return Ok(None) };
        let Some(name) = names.iter().find(|name| header.iter().any(|own| own == *name)) else {
            return Ok(None);
        };
        match header.iter().filter(|own| own == name).count() {
            1 => Ok(header.iter().position(|own| own == name)),
            _ => Err((*at, format!("two columns are called `{name}`"))),
        }
    }

    /// Finds the decimal mark from the columns that hold numbers. A comma is one only if some number shows that it cannot part
    /// thousands, and none has a point.
    pub fn settle_commas(&mut self, columns: &[usize]) {
        let cells = || self.rows.iter().flat_map(|row| columns.iter().map(|&column| row.cell(column)));
        let is_decimal = |cell: &str| {
            cell.trim_start_matches(['-', '+']).split_once(',').is_some_and(|(whole, part)| {
                !part.contains(',') && (part.len() != 3 || !(1..=3).contains(&whole.len()) || whole == "0")
            })
        };
        self.has_decimal_commas = cells().any(is_decimal) && !cells().any(|cell| cell.contains('.'));
    }

    /// There is none in an empty cell.
    pub fn number(&self, row: &Row, column: usize, name: &str) -> Result<Option<f64>, Flaw> {
        let cell = row.cell(column);
        let number =
            if self.has_decimal_commas { cell.replacen(',', ".", 1).parse::<f64>() } else { cell.parse() };
        let cause = match number {
            _ if cell.is_empty() => return Ok(None),
            Ok(number) if number.abs() <= LARGEST => return Ok(Some(number)),
            Ok(_) => "it must be finite, and within ±1e15".into(),
            Err(_) if cell.starts_with('(') => "write a negative number with a minus sign".into(),
            Err(_) => {
                odd_character(cell).or_else(|| odd_number(cell)).unwrap_or("it must be a number".into())
            }
        };
        Err((row.at, format!("{name} is \"{}\": {cause}", shown(cell))))
    }
}
