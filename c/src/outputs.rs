//! The caller's memory for results, checked and then filled.

use std::array::from_fn;

use lanenoise::{Coordinate, Grid, Mesh};

use crate::arrays::Array;
use crate::field::{Built, Field};
use crate::status::{Failure, Result};

/// The last arguments of a call, as they came.
#[derive(Clone, Copy)]
pub(crate) struct Given {
    pub out: *mut f32,
    pub length: usize,
    /// If slopes are wanted: where they go, and how many floats that has.
    pub gradient: Option<(*mut f32, usize)>,
}

pub(crate) struct Outputs<'a, const D: usize> {
    built: &'a Built,
    samples: usize,
    values: &'a mut [f32],
    slopes: Option<&'a mut [f32]>,
}

impl Given {
    /// The outputs, if they have just the room for so many samples and overlap neither each other nor `inputs`.
    ///
    /// # Safety
    /// As for [`Array::write`].
    #[inline(always)]
    pub unsafe fn checked<'a, T, const D: usize>(
        self,
        field: &'a Field,
        samples: usize,
        inputs: &[Array<T>],
    ) -> Result<Outputs<'a, D>> {
        let array =
            |(start, length): (*mut f32, usize), [name, length_name]: [&'static str; 2], planes: usize| {
                let needed = samples as u128 * planes as u128;
                if length as u128 != needed {
                    return Err(wrong_length(length_name, length, samples, planes));
                }
                let array = Array::new(start, length, name)?;
                inputs.iter().try_for_each(|input| array.apart_from(input)).map(|()| array)
            };
        let values = array((self.out, self.length), ["out", "length"], field.outputs())?;
        let slopes = self
            .gradient
            .map(|given| array(given, ["gradient", "gradient_length"], D * field.outputs()))
            .transpose()?;
        slopes.iter().try_for_each(|slopes| slopes.apart_from(&values))?;
        // SAFETY: the caller vouches for the memory, and it overlaps nothing else in this call.
        let (values, slopes) = unsafe { (values.write(), slopes.map(|slopes| slopes.write())) };
        Ok(Outputs { built: &field.built, samples, values, slopes })
    }
}

#[cold]
fn wrong_length(name: &str, length: usize, samples: usize, planes: usize) -> Failure {
    let needed = samples as u128 * planes as u128;
    Failure::argument(format_args!(
        "{name} is {length}, but it must be {needed} floats: {planes} for each of {samples} samples"
    ))
}

/// Cuts a buffer into its planes, one for each call.
#[inline(always)]
fn cutter<'a>(mut floats: &'a mut [f32], samples: usize) -> impl FnMut(usize) -> &'a mut [f32] {
    move |_| floats.split_off_mut(..samples).unwrap_or_default()
}

fn planes(floats: &mut [f32], samples: usize, outputs: usize) -> Vec<&mut [f32]> {
    (0..outputs).map(cutter(floats, samples)).collect()
}

fn gradients<const D: usize>(floats: &mut [f32], samples: usize, outputs: usize) -> Vec<[&mut [f32]; D]> {
    let mut cut = cutter(floats, samples);
    (0..outputs).map(|_| from_fn(&mut cut)).collect()
}

impl<const D: usize> Outputs<'_, D> {
    #[inline(always)]
    pub fn grid(self, grid: &Grid<D>) -> Result<()> {
        let Outputs { built, samples, values, slopes } = self;
        match (built, slopes) {
            (Built::One(field), None) => field.fill_grid(grid, values)?,
            (Built::One(field), Some(slopes)) => {
                field.fill_grid_with_gradient(grid, values, from_fn(cutter(slopes, samples)))?
            }
            (Built::Several(fields), slopes) => {
                let (count, values) =
                    (fields.noises().len(), &mut planes(values, samples, fields.noises().len()));
                match slopes {
                    None => fields.fill_grid(grid, values)?,
                    Some(slopes) => fields.fill_grid_with_gradient(
                        grid,
                        values,
                        &mut gradients(slopes, samples, count),
                    )?,
                }
            }
        }
        Ok(())
    }

    pub fn points<T: Coordinate>(self, points: [&[T]; D]) -> Result<()> {
        let Outputs { built, samples, values, slopes } = self;
        match (built, slopes) {
            (Built::One(field), None) => field.fill_points(points, values)?,
            (Built::One(field), Some(slopes)) => {
                field.fill_points_with_gradient(points, values, from_fn(cutter(slopes, samples)))?
            }
            (Built::Several(fields), slopes) => {
                let (count, values) =
                    (fields.noises().len(), &mut planes(values, samples, fields.noises().len()));
                match slopes {
                    None => fields.fill_points(points, values)?,
                    Some(slopes) => fields.fill_points_with_gradient(
                        points,
                        values,
                        &mut gradients(slopes, samples, count),
                    )?,
                }
            }
        }
        Ok(())
    }

    pub fn vertices(self, mesh: &Mesh) -> Result<()> {
        Ok(match self.built {
            Built::One(field) => field.fill_vertices(mesh, self.values),
            Built::Several(fields) => {
                fields.fill_vertices(mesh, &mut planes(self.values, self.samples, fields.noises().len()))
            }
        }?)
    }

    #[inline(always)]
    pub fn at(self, position: [f64; D]) -> Result<()> {
        match (self.built, self.slopes) {
            (Built::One(field), slopes) => {
                let (value, gradient) = if slopes.is_some() {
                    field.at_with_gradient(position)
                } else {
                    (field.at(position), [0.0; D])
                };
                // That is also how Rust's `at` says that the field lacks these dimensions.
                if value.is_nan() {
                    field.bounds(D)?;
                }
                self.values[0] = value;
                slopes.into_iter().for_each(|slopes| slopes.copy_from_slice(&gradient));
            }
            (Built::Several(fields), None) => fields.at(position, self.values)?,
            (Built::Several(fields), Some(slopes)) => {
                fields.at_with_gradient(position, self.values, slopes.as_chunks_mut().0)?
            }
        }
        Ok(())
    }

    /// Writes a low and a high end for each output: over a box if there is one, and else everywhere.
    pub fn ranges(self, corners: Option<[[f64; D]; 2]>) -> Result<()> {
        let mut write = |ranges: &[(f32, f32)]| {
            self.values.as_chunks_mut().0.iter_mut().zip(ranges).for_each(|(to, &range)| *to = range.into());
        };
        match (self.built, corners) {
            (Built::One(field), None) => write(&[field.bounds(D)?]),
            (Built::One(field), Some([from, to])) => write(&[field.range(from, to)?]),
            (Built::Several(fields), None) => write(&fields.bounds(D)?),
            (Built::Several(fields), Some([from, to])) => {
                let mut ranges = vec![(0.0, 0.0); fields.noises().len()];
                fields.range(from, to, &mut ranges)?;
                write(&ranges);
            }
        }
        Ok(())
    }
}
