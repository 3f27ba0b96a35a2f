//! Classic Perlin noise as plain functions.

use std::cell::RefCell;
use std::collections::HashMap;

use crate::basics::settings::Gradients;
use crate::engine::lone_layer;
use crate::kernels::dispatch::Proof;
use crate::kernels::lattice::permutation::Permutation;
use crate::kernels::lattice::table::ClassicTable;

/// The most tables that a thread keeps, at 1.6 KiB each. One more makes it start afresh.
const MAX_TABLES: usize = 512;
const RECENT: usize = 16;

/// The tables that this thread has shuffled.
struct Tables {
    kernel: Proof,
    tables: Vec<(u64, ClassicTable)>,
    places: HashMap<u64, usize>,
    /// Guesses at a seed's place, which save hashing it properly.
    recent: [usize; RECENT],
}

thread_local! {
    static TABLES: RefCell<Tables> = RefCell::new(Tables::new());
}

impl Tables {
    fn new() -> Self {
        Tables { kernel: Proof::best(), tables: Vec::new(), places: HashMap::new(), recent: [0; RECENT] }
    }

    #[inline(always)]
    fn sample<const D: usize>(&mut self, position: [f64; D], seed: u64, period: u32) -> f32 {
        let slot = (seed.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 60) as usize;
        match self.tables.get(self.recent[slot]) {
            Some((held, table)) if *held == seed => lone_layer::classic(self.kernel, table, position, period),
            _ => {
                self.recent[slot] = self.find(seed);
                lone_layer::classic(self.kernel, &self.tables[self.recent[slot]].1, position, period)
            }
        }
    }

    #[cold]
    fn find(&mut self, seed: u64) -> usize {
        if self.tables.len() == MAX_TABLES && !self.places.contains_key(&seed) {
            *self = Tables::new();
        }
        *self.places.entry(seed).or_insert_with(|| {
            self.tables.push((seed, ClassicTable::new(&Permutation::from_seed(seed), Gradients::Unit)));
            self.tables.len() - 1
        })
    }
}

#[inline(always)]
fn sample<const D: usize>(position: [f64; D], seed: u64, period: u32) -> f32 {
    // The thread's tables are gone while it is being torn down.
    TABLES
        .try_with(|tables| tables.borrow_mut().sample(position, seed, period))
        .unwrap_or_else(|_| Tables::new().sample(position, seed, period))
}

/// Classic Perlin noise along a line: [`perlin2`] at `y = 0`.
///
/// ```
/// assert_eq!(lanenoise::perlin1(0.25, 1337, 0), lanenoise::perlin2(0.25, 0.0, 1337, 0));
/// ```
pub fn perlin1(x: f64, seed: u64, period: u32) -> f32 {
    perlin2(x, 0.0, seed, period)
}

/// Classic Perlin noise in the plane, repeating after `period` cells; 0 means the table's own 256.
///
/// It is zero at whole-number positions. Each thread keeps the tables of up to 512 seeds, so
/// alternating among seeds costs no reshuffling.
///
/// ```
/// use lanenoise::{Noise, Permutation, perlin2};
///
/// let field = Noise::classic(Permutation::from_seed(1337)).period(64).build()?;
/// assert_eq!(perlin2(0.25, 3.5, 1337, 64), field.at([64.25, 3.5]));
/// # Ok::<(), lanenoise::Error>(())
/// ```
pub fn perlin2(x: f64, y: f64, seed: u64, period: u32) -> f32 {
    sample([x, y], seed, period)
}

/// Classic Perlin noise in space; see [`perlin2`].
///
/// ```
/// assert_eq!(lanenoise::perlin3(0.25, 3.5, 1.5, 1337, 8), lanenoise::perlin3(0.25, 3.5, 9.5, 1337, 8));
/// ```
pub fn perlin3(x: f64, y: f64, z: f64, seed: u64, period: u32) -> f32 {
    sample([x, y, z], seed, period)
}
