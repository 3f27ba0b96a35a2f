//! The settings that pass from a step to the generators within it.

use crate::Sample;
use crate::description::Noise;
use crate::lattice::Octave;
use crate::seeds::derive;

#[derive(Clone, Copy, PartialEq)]
pub enum Repeat {
    Never,
    Cells(f64),
    Units(f64),
}

/// What the outer parts of a description hand down to the inner ones.
#[derive(Clone, Copy, PartialEq)]
pub struct Scope {
    /// Frequencies and lacunarities that the position has not been multiplied by yet.
    pub scale: [f64; 4],
    /// All the lacunarities so far, by which periods grow.
    pub stretch: f64,
    pub repeat: [Repeat; 4],
    pub salt: u64,
    /// Numbers the octaves of all the enclosing fractals.
    pub octave: u64,
    /// How fast each coordinate of the position changes with the caller's, before the scale.
    pub pace: [f64; 4],
    /// The wavelength at which octaves have faded out, or 0.
    pub finest: f64,
}

impl Scope {
    pub const ROOT: Scope = Scope {
        scale: [1.0; 4],
        stretch: 1.0,
        repeat: [Repeat::Never; 4],
        salt: 0,
        octave: 0,
        pace: [1.0; 4],
        finest: 0.0,
    };

    pub fn period(&self, axis: usize) -> u32 {
        match self.repeat[axis] {
            Repeat::Never => 0,
            Repeat::Cells(n) | Repeat::Units(n) => (n * self.stretch).round() as u32,
        }
    }

    /// The length after which a tile repeats along an axis, if there is one.
    pub fn tile(&self, axis: usize) -> Option<f64> {
        let Repeat::Units(length) = self.repeat[axis] else { return None };
        Some(length * self.stretch).filter(|&length| length != 0.0)
    }

    /// The scope at a position that has been multiplied by the scale.
    pub fn moved(self) -> Scope {
        Scope { scale: [1.0; 4], pace: [0, 1, 2, 3].map(|i| self.pace[i] * self.scale[i]), ..self }
    }

    /// Turns slopes per cell into slopes per unit.
    pub fn to_world(self, octave: &Octave) -> Sample {
        Sample { value: octave.value, slope: [0, 1, 2, 3].map(|i| octave.slope[i] * self.scale[i] as f32) }
    }
}

/// Moves the settings that wrap `noise` into the scope. The outermost period or tile wins.
pub fn unwrap(noise: &Noise, mut scope: Scope) -> (&Noise, Scope) {
    for axis in 0..4 {
        match (noise, scope.repeat[axis]) {
            (Noise::Frequency(_, frequency), repeat) => {
                scope.scale[axis] *= f64::from(frequency[axis]);
                if let Repeat::Units(n) = repeat {
                    scope.repeat[axis] = Repeat::Units(n * f64::from(frequency[axis]).abs());
                }
            }
            (Noise::Period(_, n), Repeat::Never) if n[axis] != 0 => {
                scope.repeat[axis] = Repeat::Cells(n[axis].into())
            }
            (Noise::Tile(_, n), Repeat::Never) if n[axis] != 0.0 => {
                scope.repeat[axis] = Repeat::Units(n[axis])
            }
            _ => {}
        }
    }
    match noise {
        Noise::Frequency(inner, _) | Noise::Period(inner, _) | Noise::Tile(inner, _) => unwrap(inner, scope),
        Noise::Reseed(inner, seed) => {
            unwrap(inner, Scope { salt: derive(derive(scope.salt, 0), *seed), ..scope })
        }
        Noise::Finest(inner, finest) => unwrap(inner, Scope { finest: scope.finest.max(*finest), ..scope }),
        Noise::KeepDetail(inner) => unwrap(inner, Scope { finest: 0.0, ..scope }),
        _ => (noise, scope),
    }
}
