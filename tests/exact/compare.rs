//! Holds each way of sampling, on each kernel, to the reference.

use std::array::from_fn;

use lanenoise::{Coordinate, Field, Grid};
use scalar_reference::latest::Noise as Spec;
use scalar_reference::{Sample, grid_position};

use crate::support::{cloned, fields, noise};
use crate::with_dimensions;

/// What surrounds each output slice, to show a write outside it.
const GUARD: f32 = -12345.0;

/// A value and slopes for each sample, in slices that are not aligned.
struct Outputs<const D: usize> {
    values: Vec<f32>,
    slopes: [Vec<f32>; D],
}

impl<const D: usize> Outputs<D> {
    fn new(len: usize) -> Self {
        Outputs { values: vec![GUARD; len + 18], slopes: from_fn(|_| vec![GUARD; len + 18]) }
    }

    fn slices(&mut self) -> (&mut [f32], [&mut [f32]; D]) {
        let end = self.values.len() - 17;
        (&mut self.values[1..end], self.slopes.each_mut().map(|slope| &mut slope[1..end]))
    }

    /// Compares the first `planes` slices with `expected`, which lists sample numbers.
    fn check(&self, planes: usize, field: &Field, way: &str, expected: &[(usize, [f64; D], Sample)]) {
        for (plane, got) in std::iter::once(&self.values).chain(&self.slopes).take(planes).enumerate() {
            let len = got.len() - 18;
            assert!(
                got[..1].iter().chain(&got[1 + len..]).all(|&x| x == GUARD),
                "{way} wrote outside its slice: {field:?}"
            );
            for (index, position, sample) in expected.iter().filter(|(index, ..)| *index < len) {
                let (got, want) =
                    (got[1 + index], if plane == 0 { sample.value } else { sample.slope[plane - 1] });
                assert!(
                    got.to_bits() == want.to_bits(),
                    "{way}, plane {plane}, sample {index} of {len} at {position:?}: got {got:e} ({:08x}), but the reference has {want:e} ({:08x})\n{field:?}",
                    got.to_bits(),
                    want.to_bits(),
                );
            }
        }
    }
}

/// The field on each kernel. One has its equal parts cloned, and the others have them written again.
pub fn fields_of(spec: &Spec) -> Vec<Field> {
    let mut fields = fields(&noise(spec));
    fields[0] = cloned(spec).build().unwrap().with_kernel(fields[0].kernel()).unwrap();
    fields
}

/// Also checks that the reference keeps the contract: inside the bounds, or the one NaN.
fn expect<const D: usize>(
    spec: &Spec,
    field: &Field,
    positions: impl Iterator<Item = (usize, [f64; D])>,
) -> Vec<(usize, [f64; D], Sample)> {
    let (low, high) = field.bounds(D).unwrap();
    let has_far_shift = ["e300", "e308"].iter().any(|exponent| format!("{spec:?}").contains(exponent));
    let expected: Vec<_> =
        positions.map(|(index, at)| (index, at, scalar_reference::latest::sample(spec, &at))).collect();
    for (_, at, Sample { value, .. }) in &expected {
        let overflowed = value.to_bits() == 0x7FC0_0000
            && (at.iter().any(|x| !x.is_finite() || x.abs() > 1e200) || has_far_shift);
        assert!(
            (low..=high).contains(value) || overflowed,
            "{value} at {at:?} is outside {low}..={high}: {field:?}"
        );
    }
    expected
}

/// Compares `at`, and `fill_points` on the first so many points for each of `lengths`.
pub fn points(spec: &Spec, lists: &[Vec<f64>], lengths: &[usize]) {
    points_of(&fields_of(spec), spec, lists, lengths);
}

/// The same, for fields that the caller has built from `spec`.
pub fn points_of(fields: &[Field], spec: &Spec, lists: &[Vec<f64>], lengths: &[usize]) {
    with_dimensions!(lists.len(), D => points_in::<D>(fields, spec, from_fn(|axis| &lists[axis][..]), lengths));
}

fn points_in<const D: usize>(fields: &[Field], spec: &Spec, lists: [&[f64]; D], lengths: &[usize]) {
    if fields[0].bounds(D).is_err() {
        let at = lists.map(|list| list[0]);
        // The reference never meets the part that sets the limit, if that has faded out.
        let may_fade = format!("{spec:?}").contains("Finest");
        assert!(
            (may_fade || scalar_reference::latest::sample(spec, &at).value.is_nan())
                && fields[0].at(at).is_nan(),
            "{spec:?}"
        );
        return;
    }
    let expected = expect(spec, &fields[0], (0..lists[0].len()).map(|i| (i, lists.map(|list| list[i]))));
    let singles = lists.map(|list| list.iter().map(|&x| x as f32).collect::<Vec<_>>());
    let fits = (0..D)
        .all(|axis| singles[axis].iter().zip(lists[axis]).all(|(&a, &b)| f64::from(a) == b || b.is_nan()));
    for field in fields {
        for &len in lengths {
            fill_points(field, "f64 points", lists.map(|list| &list[..len]), &expected);
            if fits {
                fill_points(field, "f32 points", singles.each_ref().map(|list| &list[..len]), &expected);
            }
        }
        let mut out = Outputs::<D>::new(expected.len());
        expected.iter().for_each(|&(i, at, _)| out.slices().0[i] = field.at(at));
        out.check(1, field, "at", &expected);
        for &(i, at, _) in expected.iter().take(20) {
            let ((value, gradient), (values, slopes)) = (field.at_with_gradient(at), out.slices());
            values[i] = value;
            slopes.into_iter().zip(gradient).for_each(|(slopes, slope)| slopes[i] = slope);
        }
        out.check(1 + D, field, "at_with_gradient", &expected[..expected.len().min(20)]);
    }
}

fn fill_points<T: Coordinate, const D: usize>(
    field: &Field,
    way: &str,
    lists: [&[T]; D],
    expected: &[(usize, [f64; D], Sample)],
) {
    let mut out = Outputs::<D>::new(lists[0].len());
    field.fill_points(lists, out.slices().0).unwrap();
    out.check(1, field, way, expected);
    let mut out = Outputs::<D>::new(lists[0].len());
    let (values, slopes) = out.slices();
    field.fill_points_with_gradient(lists, values, slopes).unwrap();
    out.check(1 + D, field, &format!("{way} with gradient"), expected);
}

/// One axis of a grid.
#[derive(Clone, Copy, Debug)]
pub struct Axis {
    pub size: usize,
    pub start: i64,
    pub origin: f64,
    pub step: f64,
}

impl Axis {
    pub fn new(size: usize, start: i64) -> Axis {
        Axis { size, start, origin: 0.0, step: 1.0 }
    }
}

pub fn grid_of<const D: usize>(axes: &[Axis]) -> Grid<D> {
    let axes: [Axis; D] = axes.try_into().unwrap();
    Grid::new(axes.map(|a| a.size))
        .start(axes.map(|a| a.start))
        .origin(axes.map(|a| a.origin))
        .step(axes.map(|a| a.step))
}

/// Compares `fill_grid`, with the gradient too if `gradient` is set. The reference is slow, so it
/// checks about 100 samples, and `fill_points`, which has its own tests, checks them all. It gets
/// them scattered, so that it cannot skip what the grid does.
pub fn grid(spec: &Spec, axes: &[Axis], gradient: bool) {
    grid_of_fields(&fields_of(spec), spec, axes, gradient);
}

/// The same, for fields that the caller has built from `spec`.
pub fn grid_of_fields(fields: &[Field], spec: &Spec, axes: &[Axis], gradient: bool) {
    with_dimensions!(axes.len(), D => grid_in::<D>(fields, spec, axes, gradient));
}

fn grid_in<const D: usize>(fields: &[Field], spec: &Spec, axes: &[Axis], gradient: bool) {
    let grid = grid_of::<D>(axes);
    let len = grid.samples().unwrap();
    if fields[0].bounds(D).is_err() {
        return assert!(fields[0].fill_grid(&grid, &mut vec![0.0; len]).is_err());
    }
    let position = |mut index: usize| -> [f64; D] {
        from_fn(|axis| {
            let (Axis { size, start, origin, step }, rest) = (axes[axis], index);
            index /= size;
            grid_position(origin, start, step, (rest % size) as i64)
        })
    };
    let mut expected =
        expect(spec, &fields[0], (0..len).rev().step_by((len / 100) | 1).map(|i| (i, position(i))));
    let scattered = |i: usize| i * 1_000_003 % len;
    let lists: [Vec<f64>; D] = from_fn(|axis| (0..len).map(|i| position(scattered(i))[axis]).collect());
    let mut all = Outputs::<D>::new(len);
    let (lists, (values, slopes)) = (lists.each_ref().map(|list| &list[..]), all.slices());
    if gradient {
        fields[0].fill_points_with_gradient(lists, values, slopes)
    } else {
        fields[0].fill_points(lists, values)
    }
    .unwrap();
    let sample =
        |i: usize| Sample { value: all.values[1 + i], slope: from_fn(|axis| all.slopes[axis % D][1 + i]) };
    expected.extend((0..len).map(|i| (scattered(i), position(scattered(i)), sample(i))));

    for field in fields {
        let mut out = Outputs::<D>::new(len);
        field.fill_grid(&grid, out.slices().0).unwrap();
        out.check(1, field, &format!("{axes:?}"), &expected);
        if gradient {
            let mut out = Outputs::<D>::new(len);
            let (values, slopes) = out.slices();
            field.fill_grid_with_gradient(&grid, values, slopes).unwrap();
            out.check(1 + D, field, &format!("{axes:?} with gradient"), &expected);
        }
    }
}
