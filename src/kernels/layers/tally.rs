//! A count of the work on each path, for `lanenoise explain`.

/// How many samples of an octave each path has computed.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tally {
    /// By `Path::Sweep`.
    pub sweep: usize,
    /// By `Path::Sheets`.
    pub sheets: usize,
    /// By `Path::KeptCells`.
    pub kept_cells: usize,
    /// By `Path::Points`.
    pub points: usize,
}

impl std::ops::Add for Tally {
    type Output = Tally;

    fn add(self, other: Tally) -> Tally {
        Tally {
            sweep: self.sweep + other.sweep,
            sheets: self.sheets + other.sheets,
            kept_cells: self.kept_cells + other.kept_cells,
            points: self.points + other.points,
        }
    }
}
