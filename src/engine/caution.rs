//! How boldly the next block of a call may skip work.
//!
//! A block runs again if a doubtful zero reaches an output. For most fields that is rare, but for a weight, which is
//! often 0, it is the rule.

use crate::kernels::operators::known::Caution;

/// After so many blocks in a row have run again, this many start as carefully as the last one ended.
const CAREFUL_BLOCKS: [usize; 3] = [0, 6, 24];

#[derive(Default)]
pub struct CautionHistory {
    in_a_row: usize,
    /// With the blocks that it still holds for.
    kept: Option<(Caution, usize)>,
}

impl CautionHistory {
    pub fn first_caution(&self) -> Caution {
        self.kept.map_or(Caution::Bold, |(caution, _)| caution)
    }

    /// Takes note of the caution with which a block came through.
    pub fn note(&mut self, caution: Caution) {
        let blocks = match self.kept {
            Some((_, blocks)) => blocks - 1,
            None if caution == Caution::Bold => {
                self.in_a_row = 0;
                0
            }
            None => {
                self.in_a_row += 1;
                CAREFUL_BLOCKS[self.in_a_row.min(CAREFUL_BLOCKS.len()) - 1]
            }
        };
        self.kept = (blocks > 0).then_some((caution, blocks));
    }
}
