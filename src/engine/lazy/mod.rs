//! The reader that computes only what matters in a block.
//!
//! It starts at the outputs, and computes a node only when another asks for it. Take the density of a block game,
//! `clamp(min(height - y, caves), -1, 1)`, where `height` is a map from 0 to 100 and `caves` is 3D noise from -1 to 1.
//!
//! 1. `clamp` is asked for a block. Before it asks for its operand's samples, it asks for an estimate of their range.
//! 2. For a block high in the sky, with `y` from 200 to 215, `height - y` is at most -100 whatever the map is. So the
//!    `min` is below -1, and the whole block is -1. No layer has been computed.
//! 3. For a block with `y` from 60 to 75, the coordinates decide nothing. The map is cheap, since it has only one sample
//!    for each column, so it is computed and measured. If it stays below 55 here, the block is again -1.
//! 4. If the map lies between 90 and 95, then `height - y` is at least 15, which is above anything that `caves` can be. The
//!    `min` takes over the register of `caves`, and `height - y` is never computed.
//! 5. Only in a block that the ground passes through is everything computed.
//!
//! A `blend` or a product is simpler. It computes its mask first, and never asks for an operand that the mask hides.
//!
//! | file | job |
//! |---|---|
//! | `asking` | the walk from the outputs |
//! | `knowing` | finds ranges, and the shortcuts that follow from them |
//! | `zeros` | keeps track of zeros whose signs a shortcut may have changed |
//! | `fusing` | runs an operator together with those that wait only for it |
//! | `packing` | computes an operand for just the samples that need it, where those are scattered |
//! | `state`, `pool` | what is known of each node, and which registers are free |
//! | `tuning` | the constants that say what is worth trying |

mod asking;
mod fusing;
mod knowing;
mod packing;
mod pool;
mod state;
pub mod tuning;
mod zeros;

pub use pool::Full;
pub use state::Walk;

use super::block::{Block, Start};
use super::call::tell;
use super::memory::{Extras, Filling, LARGE, LEAST_SAMPLES, Memory, USUAL};
use super::watcher::Event;
use state::Lazy;

/// Fills one block of up to the size `room`, which is that of any block that it goes on from.
///
/// # Errors
/// If its results do not fit the memory, and a smaller block would still be large enough to be efficient.
pub fn fill(
    filling: &mut Filling,
    memory: &mut Memory,
    walk: &mut Walk,
    block: &Block,
    room: [usize; 4],
    mut start: Start,
) -> Result<(), Full> {
    let (arranged, extras) =
        (filling.variant.arranged(block.arrangement), Extras::new(filling.variant, room));
    let (mut floats, mut caution) =
        (if extras.floats() < USUAL / 2 { USUAL } else { LARGE }, filling.caution.first_caution());
    if extras.floats() > LARGE / 2 {
        return Err(Full);
    }
    loop {
        let runner = memory.runner(filling, extras, floats);
        match Lazy::new(runner, arranged, *block, caution, walk).attempt(room, start) {
            Ok(true) => {
                filling.caution.note(caution);
                return Ok(());
            }
            Ok(false) => {
                tell(filling.call.watcher, Event::Repeated);
                caution = caution.next();
            }
            Err(Full) if memory.registers.len() < LARGE => floats = LARGE,
            Err(Full) if room.into_iter().product::<usize>() < 2 * LEAST_SAMPLES => {
                floats = 2 * memory.registers.len()
            }
            Err(Full) => return Err(Full),
        }
        start = Start::Afresh;
    }
}
