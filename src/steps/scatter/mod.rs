//! Points that are never closer than a spacing, and that any box finds alike.
//!
//! `scalar_reference/src/scatter.rs` explains how they are chosen.

mod boards;
pub mod cells;
mod darts;
#[cfg(feature = "scatter-kinds")]
mod kinds;
mod pieces;
pub mod scattered;

use crate::error::Error;
use crate::sample::field::Field;
use crate::sample::fields::Fields;
use crate::sample::sampler::Sampler;
use cells::Cells;
use pieces::Pieces;
use scattered::Scattered;

impl Field {
    /// The 2D points in a box, which holds its corner `from` but not its corner `to`. No two are closer than `spacing`,
    /// and each is kept with the chance that the field gives there: never at 0 or below, and always at 1 or above. That
    /// most leaves 0.57 points for each spacing squared.
    ///
    /// Boxes that abut give exactly the points of their union, and a change of density moves no point. Only `seed`
    /// picks where they lie.
    ///
    /// ```
    /// use lanenoise::Noise;
    ///
    /// let forest = Noise::perlin(1).frequency(0.01).smoothstep(0.0, 0.3).build()?;
    /// let [west, east] = [-50.0, 0.0].map(|x| forest.scatter([x, 0.0], [x + 50.0, 80.0], 6.0, 7));
    /// let both = forest.scatter([-50.0, 0.0], [50.0, 80.0], 6.0, 7)?;
    /// assert_eq!(both.id.len(), west?.id.len() + east?.id.len());
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Setting`] for a spacing that is not from 1e-15 to 1e15, for corners that are out of order or more than
    /// 1e14 spacings from the origin, and for a box with room for over 77 million points. [`Fields::scatter_in_pieces`]
    /// takes a larger one.
    pub fn scatter(&self, from: [f64; 2], to: [f64; 2], spacing: f64, seed: u64) -> Result<Scattered, Error> {
        gathered(&self.sampler, [from, to], spacing, seed, &mut || true)
    }
}

impl Fields {
    /// As [`Field::scatter`]. The first output is the density, and each point gets the values of all.
    ///
    /// ```
    /// use lanenoise::{Fields, Noise};
    ///
    /// let density_and_height = Fields::new([Noise::constant(0.5), Noise::perlin(1).frequency(0.01) * 80.0])?;
    /// let trees = density_and_height.scatter([0.0, 0.0], [100.0, 100.0], 6.0, 7)?;
    /// assert_eq!(trees.values[1].len(), trees.x.len());
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn scatter(&self, from: [f64; 2], to: [f64; 2], spacing: f64, seed: u64) -> Result<Scattered, Error> {
        gathered(&self.sampler, [from, to], spacing, seed, &mut || true)
    }

    /// As `scatter`, but it ends early once `goes_on` is false. For lanenoise's own packages.
    #[doc(hidden)]
    pub fn scatter_while(
        &self,
        corners: [[f64; 2]; 2],
        spacing: f64,
        seed: u64,
        goes_on: &mut dyn FnMut() -> bool,
    ) -> Result<Scattered, Error> {
        gathered(&self.sampler, corners, spacing, seed, goes_on)
    }

    /// The same points in the same order, up to about 6,000 at a time, for a box of any size. A piece may be empty.
    ///
    /// ```
    /// use lanenoise::{Fields, Noise};
    ///
    /// let everywhere = Fields::new([Noise::constant(1.0)])?;
    /// let pieces = everywhere.scatter_in_pieces([0.0, 0.0], [2000.0, 2000.0], 6.0, 7)?;
    /// assert!(pieces.map(|piece| piece.x.len()).sum::<usize>() > 60_000);
    /// # Ok::<(), lanenoise::Error>(())
    /// ```
    pub fn scatter_in_pieces(
        &self,
        from: [f64; 2],
        to: [f64; 2],
        spacing: f64,
        seed: u64,
    ) -> Result<impl Iterator<Item = Scattered> + Send + use<>, Error> {
        one_kind(&self.sampler, [from, to], spacing, seed)
    }
}

fn one_kind(sampler: &Sampler, corners: [[f64; 2]; 2], spacing: f64, seed: u64) -> Result<Pieces, Error> {
    let cells = Cells::new(spacing, seed, [None; 2])?;
    pieces::check(sampler, corners, spacing).map(|()| Pieces::new(sampler, corners, cells, 0))
}

fn gathered(
    sampler: &Sampler,
    corners: [[f64; 2]; 2],
    spacing: f64,
    seed: u64,
    goes_on: &mut dyn FnMut() -> bool,
) -> Result<Scattered, Error> {
    let pieces = one_kind(sampler, corners, spacing, seed)?;
    Scattered::gathered(
        sampler.program.outputs,
        corners,
        pieces.boards.cells(),
        &mut pieces.take_while(|_| goes_on()),
    )
}
