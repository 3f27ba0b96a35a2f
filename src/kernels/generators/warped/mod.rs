//! A sum of octaves over a warped, rotated or tilted grid.
//!
//! A warp takes the samples off the grid, but leaves neighbours close together, so most of them share their cell with
//! many others. The grid is cut into *tiles*, one vector wide and eight rows tall. For each octave, the box around a
//! tile's positions tells how it lies on the lattice:
//!
//! | the tile lies in | its cells are hashed | each row |
//! |---|---|---|
//! | one cell | once, and not again for the next tile in that cell | subtracts the cell's centre from its positions |
//! | two by two cells | once, into a table with an entry for each of the four | rounds its positions, and picks from the table |
//! | more | for each row, as for points | rounds its positions |
//!
//! With cells of 256 samples, nine tiles in ten are of the first kind. With cells of 16, most are of the second. Tiles of the third
//! kind are *loose*. Cellular noise has too much in a cell for a table, so it hashes a loose tile's cells only at the rows where
//! some lane has entered another. So does any generator with a period.
//!
//! ```text
//! for each batch of tiles:             `batch.rs` copies its positions, and finds each tile's box
//!     for each octave:                 `locate.rs` sorts the tiles, and finds each sample's offset
//!         for each run of rows:        `add.rs` hashes the cells, and adds the octave to each row's sum
//! ```

pub mod add;
mod batch;
mod locate;
pub mod sum;
