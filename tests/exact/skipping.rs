//! The places where leaving work out would change a bit.
//!
//! Equal bits alone would not show that anything was left out. So each test forces the lazy reader, and says what that must do.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

use lanenoise::watcher::Event::{self, *};
use lanenoise::watcher::{Reader, Watcher};
use lanenoise::{Field, Kernel};
use scalar_reference::latest::Noise as Spec;
use scalar_reference::{Fractal, Function, Generator};

use crate::compare::{self, Axis};
use crate::support::catalogue::{FBM, scaled};
use crate::support::graphs::mask;

fn layer(seed: u64) -> Box<Spec> {
    Box::new(Spec::Fractal(Box::new(scaled(&Spec::Generator(Generator::Perlin(seed)), 0.07)), FBM))
}

fn constant(value: f32) -> Box<Spec> {
    Box::new(Spec::Constant(value))
}

fn y() -> Box<Spec> {
    Box::new(Spec::Coordinate(1))
}

/// Masks that are 0, and 1, wherever these tests sample. Nothing shows that before they are computed.
fn off_and_on() -> [Box<Spec>; 2] {
    let faint = Spec::Multiply(layer(9), constant(0.5));
    let input = Spec::Add(Box::new(faint), Box::new(scaled(&Spec::Coordinate(0), 1e-9)));
    [mask(&input, 1.0, 2.0), mask(&input, -2.0, -1.0)].map(Box::new)
}

struct Spy {
    reader: Reader,
    events: Mutex<BTreeSet<Event>>,
}

impl Watcher for Spy {
    fn saw(&self, event: Event) {
        self.events.lock().unwrap().insert(event);
    }

    fn forced_reader(&self) -> Option<Reader> {
        Some(self.reader)
    }
}

/// Runs a comparison with each reader. The lazy one must do all that is `expected`, and skip nothing for a block unless some of that is.
#[track_caller]
fn with_each_reader(spec: &Spec, expected: &[Event], compare: impl Fn(&[Field])) {
    let fields = compare::fields_of(spec);
    let [scheduled, lazy] =
        [(Reader::Scheduled, &fields[..1]), (Reader::Lazy, &fields)].map(|(reader, fields)| {
            let spy = Arc::new(Spy { reader, events: Mutex::default() });
            compare(&fields.iter().map(|field| field.clone().watched(spy.clone())).collect::<Vec<_>>());
            spy.events.lock().unwrap().clone()
        });
    let is_alone = |event: &Event| matches!(event, SkippedAlone | RepeatedAlone);
    assert!(scheduled.iter().all(is_alone), "the scheduled reader did {scheduled:?} for {spec:?}");
    // The scalar kernel has no blocks.
    let can_happen = |event: &&Event| is_alone(event) || fields[0].kernel() != Kernel::Scalar;
    let is_met = expected.iter().filter(can_happen).all(|event| lazy.contains(event));
    let is_allowed = lazy.iter().all(is_alone) || !expected.iter().all(is_alone);
    assert!(is_met && is_allowed, "it did {lazy:?}, not {expected:?}, for {spec:?}");
}

/// Compares every way of sampling along rows at these heights.
#[track_caller]
fn compare_at(spec: &Spec, rows: Axis, expected: &[Event]) {
    let row = |i: usize| {
        scalar_reference::grid_position(rows.origin, rows.start, rows.step, (i % rows.size) as i64)
    };
    let lists = [(0..700).map(|i| f64::from(i) * 0.25).collect(), (0..700).map(row).collect()];
    with_each_reader(spec, expected, |fields| {
        compare::grid_of_fields(fields, spec, &[Axis::new(600, 0), rows], true);
        compare::points_of(fields, spec, &lists, &[700]);
    });
}

#[track_caller]
fn compare_all(expected: &[Event], specs: &[Spec]) {
    for spec in specs {
        compare_at(spec, Axis::new(6, 0), expected);
    }
}

#[track_caller]
fn compare_grid(spec: &Spec, axes: &[Axis], gradient: bool, expected: &[Event]) {
    with_each_reader(spec, expected, |fields| compare::grid_of_fields(fields, spec, axes, gradient));
}

#[test]
fn an_overflow_in_a_skipped_layer_makes_nan() {
    let [off, _] = off_and_on();
    let fast = Box::new(scaled(&layer(2), 1e30));
    let beyond = Box::new(scaled(&Spec::Shift(fast.clone(), [0.0, 1e300, 0.0, 0.0]), 1.0));
    for (skipped, always_overflows) in [(fast, false), (beyond, true)] {
        for (spec, shortcut) in [
            (Spec::Blend(layer(1), skipped.clone(), off.clone()), TakeButForZeros),
            (Spec::Add(layer(1), Box::new(Spec::Multiply(skipped.clone(), off.clone()))), SomeZero),
            (Spec::Min(Box::new(Spec::Subtract(layer(1), constant(5.0))), skipped), Take),
        ] {
            compare_at(&spec, Axis { step: 1e279, ..Axis::new(6, 0) }, &[]);
            let near = [shortcut, SkippedAlone];
            compare_at(&spec, Axis::new(6, 0), if always_overflows { &[] } else { &near });
        }
    }
}

#[test]
fn an_infinite_coordinate_on_an_axis_of_frequency_zero_makes_nan() {
    let flat = |spec| Spec::Frequency(spec, [1.0, 0.0, 1.0, 1.0]);
    for spec in [flat(layer(1)), flat(Box::new(Spec::Warp(layer(1), layer(2), 3.0)))] {
        compare_at(&spec, Axis { step: 1e308, ..Axis::new(6, 0) }, &[]);
    }
}

#[test]
fn a_product_with_zero_keeps_its_sign() {
    let [off, _] = off_and_on();
    let zeros = || Box::new(Spec::Multiply(layer(1), off.clone()));
    compare_all(
        &[SomeZero, Repeated],
        &[
            *zeros(),
            Spec::Multiply(constant(0.0), layer(1)),
            Spec::Add(zeros(), constant(-0.0)),
            Spec::Subtract(zeros(), Box::new(Spec::Multiply(off.clone(), layer(2)))),
            Spec::Multiply(zeros(), layer(2)),
            Spec::Add(Box::new(Spec::Clamp(layer(2), -0.0, 1.0)), zeros()),
            Spec::Warp(Box::new(Spec::Frequency(y(), [1.0, -1.0, 1.0, 1.0])), zeros(), 1.0),
        ],
    );
}

#[test]
fn a_blend_at_its_ends_keeps_the_sign_of_a_zero() {
    let [off, on] = off_and_on();
    let floored = |zero| Box::new(Spec::Clamp(layer(1), zero, 1.0));
    let specs = |zero| {
        [
            Spec::Blend(floored(zero), layer(2), off.clone()),
            Spec::Blend(layer(2), floored(zero), on.clone()),
            Spec::Blend(constant(zero), layer(2), off.clone()),
        ]
    };
    compare_all(&[TakeButForZeros], &specs(0.0)[..2]);
    compare_all(&[Take], &specs(0.0)[2..]);
    compare_all(&[TakeButForZeros, Repeated, RepeatedAlone], &specs(-0.0));
}

#[test]
fn a_tie_goes_to_the_first_operand() {
    let [off, _] = off_and_on();
    let negated = |spec| Box::new(Spec::Multiply(spec, constant(-1.0)));
    let above = Box::new(Spec::Clamp(layer(1), -0.0, 1.0));
    let pairs = |first: &Spec, second: &Spec| {
        let [first, second] = [first, second].map(|spec| Box::new(spec.clone()));
        [Spec::Min(first.clone(), second.clone()), Spec::Max(negated(first), negated(second))]
    };
    // The mask is found to be level either way, but it can win a tie only if it comes first.
    compare_all(&[Flat], &pairs(&above, &off));
    compare_all(&[Flat, Take], &pairs(&off, &above));
    // The values tie, and the slopes differ.
    let above = Box::new(Spec::Clamp(layer(1), 2.0, 3.0));
    for spec in [Spec::Min(above.clone(), y()), Spec::Max(y(), above.clone()), Spec::Min(y(), above)] {
        compare_at(&spec, Axis::new(1, 2), &[Take, SkippedAlone]);
    }
}

#[test]
fn a_masked_term_is_packed_beside_a_curve_that_only_crosses_zero() {
    let land = Box::new(Spec::Curve(layer(1), vec![[-0.7, -0.7], [0.06, 0.0], [0.7, 0.3]]));
    let peaks = Spec::Multiply(Box::new(Spec::Add(layer(2), layer(3))), Box::new(mask(&land, 0.01, 0.2)));
    compare_scattered(&[Packed], &[Spec::Add(land, Box::new(peaks))]);
}

#[test]
fn an_infinite_slope_in_a_skipped_layer_makes_nan() {
    let [off, _] = off_and_on();
    let fine = Spec::Fractal(Box::new(scaled(&layer(2), 1e4)), Fractal { octaves: 1, ..FBM });
    let steep = Box::new(Spec::Multiply(Box::new(fine), constant(1e37)));
    compare_all(
        &[TakeButForZeros, SkippedAlone],
        &[
            Spec::Blend(layer(1), steep.clone(), off.clone()),
            Spec::Add(layer(1), Box::new(Spec::Multiply(steep, off))),
        ],
    );
}

#[test]
fn an_operand_that_is_exactly_on_a_limit_keeps_its_slope() {
    let with_layer = |spec| Box::new(Spec::Add(spec, Box::new(Spec::Multiply(layer(3), constant(0.0)))));
    let clamped = || Box::new(Spec::Clamp(y(), 0.0, 1.0));
    for (spec, [at_zero, at_one]) in [
        (Spec::Blend(layer(1), layer(2), y()), [TakeButForZeros; 2]),
        (Spec::Multiply(layer(1), clamped()), [SomeZero, Flat]),
        (Spec::Add(layer(1), Box::new(Spec::Clamp(with_layer(y()), 0.0, 1.0))), [SomeZero, Take]),
        (Spec::Add(layer(1), Box::new(mask(&with_layer(y()), 0.0, 1.0))), [SomeZero, Flat]),
    ] {
        compare_at(&spec, Axis::new(1, 0), &[at_zero]);
        compare_at(&spec, Axis::new(1, 1), &[at_one]);
    }
}

/// The first mask has the map measured. Its range, from 0 to 5/64, then ends on either side of the second one's limits.
#[test]
fn a_switch_is_right_beside_its_limits() {
    let map = Spec::Clamp(Box::new(scaled(&y(), 1.0 / 64.0)), -1.0, 1.0);
    let measured = || Box::new(Spec::Blend(layer(1), layer(2), Box::new(mask(&map, 0.01, 0.02))));
    for hair in [-3e-3, -1e-3, -1e-6, 0.0, 1e-6, 3e-3] {
        for (from, to, is_level) in [(5.0 / 64.0 + hair, 0.5, hair > 0.0), (-0.5, hair, hair <= 0.0)] {
            let by = || Box::new(mask(&map, from, to));
            let blend = Spec::Add(measured(), Box::new(Spec::Blend(layer(3), layer(4), by())));
            compare_all(&[if is_level { Switched } else { Packed }], &[blend]);
            let product =
                Spec::Multiply(Box::new(Spec::Abs(measured())), Box::new(Spec::Multiply(layer(3), by())));
            compare_all(&[if is_level { Flat } else { Packed }], &[product]);
        }
    }
}

/// The first blocks are decided by `y` alone, and the later ones need the map that those did not compute.
#[test]
fn a_map_that_the_coordinates_make_needless_reaches_the_next_block() {
    let map = Box::new(Spec::Frequency(layer(1), [1.0, 0.0, 1.0, 1.0]));
    let depth = Box::new(Spec::Add(map, Box::new(Spec::Remap(y(), [300.0, 320.0], [0.0, 1.0]))));
    let world = Spec::Clamp(Box::new(Spec::Add(depth, layer(2))), -1.0, 1.0);
    for (start, step) in [(0, 1.0), (-600, -1.0)] {
        compare_grid(
            &world,
            &[Axis::new(16, 0), Axis { step, ..Axis::new(400, start) }, Axis::new(16, 0)],
            true,
            &[DecidedByCoordinates],
        );
    }
}

#[test]
fn a_layer_that_one_user_skips_reaches_the_others() {
    let [off, on] = off_and_on();
    let skipping = || Box::new(Spec::Blend(layer(1), layer(2), off.clone()));
    compare_all(
        &[TakeButForZeros, SkippedAlone],
        &[
            Spec::Add(skipping(), layer(2)),
            Spec::Add(layer(2), skipping()),
            Spec::Add(skipping(), Box::new(Spec::Blend(layer(1), layer(2), on))),
            Spec::Warp(skipping(), Box::new(Spec::Max(layer(2), off.clone())), 9.0),
        ],
    );
}

/// A map of the ground is kept from one block to the next, but the first blocks do without it. It must
/// not take the register of one that they have kept.
#[test]
fn a_hoisted_layer_that_one_block_skips_reaches_the_next() {
    let map = |seed| Box::new(Spec::Frequency(layer(seed), [1.0, 0.0, 1.0, 1.0]));
    for [from, to] in [[0.0, 1.0], [1.0, 0.0]] {
        let by = Box::new(Spec::Remap(y(), [190.0, 200.0], [from, to]));
        compare_grid(
            &Spec::Add(Box::new(Spec::Blend(layer(2), map(1), by)), map(3)),
            &[16, 400, 16].map(|size| Axis::new(size, 0)),
            true,
            &[TakeButForZeros],
        );
    }
}

/// A result that is an operand's own is not copied, so the operand's register must outlast its last reader.
#[test]
fn a_result_that_is_taken_over_outlasts_its_operand() {
    let [off, _] = off_and_on();
    let taken = Box::new(Spec::Blend(layer(1), layer(2), off));
    compare_all(
        &[TakeButForZeros],
        &[Spec::Subtract(
            taken.clone(),
            Box::new(Spec::Add(layer(3), Box::new(Spec::Multiply(layer(4), taken)))),
        )],
    );
}

/// No slopes are computed for a `floor` or for what only it reads.
#[test]
fn a_layer_under_a_step_keeps_its_slopes_for_other_readers() {
    let steps = || Box::new(Spec::Apply(Function::Floor, vec![Spec::Multiply(layer(1), constant(5.0))]));
    compare_all(&[], &[*steps(), Spec::Multiply(steps(), layer(1)), Spec::Warp(layer(1), steps(), 3.0)]);
}

/// Its operand's slopes are needed although the caller asks for none, also where that is level or skipped.
#[test]
fn a_derivative_sees_the_slopes_of_what_is_chosen() {
    let ([off, on], dx) = (off_and_on(), |spec| Box::new(Spec::Derivative(Box::new(spec), 0)));
    compare_all(
        &[TakeButForZeros],
        &[
            Spec::Add(dx(Spec::Blend(layer(1), layer(2), off.clone())), layer(2)),
            Spec::Add(dx(Spec::Multiply(layer(1), off)), dx(Spec::Blend(layer(1), layer(2), on))),
        ],
    );
    compare_all(&[Packed], &[Spec::Blend(layer(1), dx(*layer(1)), speckles(5))]);
    let level_with_a_slope = Spec::Blend(layer(1), layer(2), y());
    compare_at(&Spec::Derivative(Box::new(level_with_a_slope), 1), Axis::new(1, 0), &[TakeButForZeros]);
}

/// A mask that is open for about a fifth of any scattered samples, so that those are packed.
fn speckles(seed: u64) -> Box<Spec> {
    Box::new(mask(&scaled(&layer(seed), 20.0), 0.15, 0.25))
}

#[track_caller]
fn compare_scattered(expected: &[Event], specs: &[Spec]) {
    for spec in specs {
        compare_at(spec, Axis::new(4, 0), expected);
    }
}

#[test]
fn packed_samples_keep_the_sign_of_a_zero() {
    let floored = |zero| Box::new(Spec::Clamp(layer(1), zero, 1.0));
    let [off, _] = off_and_on();
    let hidden = || Box::new(Spec::Multiply(layer(2), speckles(7)));
    let negative_mask =
        Box::new(Spec::Clamp(Box::new(Spec::Subtract(speckles(7), constant(0.5))), -0.0, 1.0));
    // Packing these would only have to be done again, since their zeros reach the output.
    compare_scattered(&[RepeatedAlone], &[*hidden(), Spec::Add(floored(-0.0), hidden())]);
    compare_scattered(
        &[Packed],
        &[
            Spec::Blend(floored(-0.0), layer(2), speckles(7)),
            Spec::Blend(floored(0.0), layer(2), speckles(7)),
            Spec::Blend(layer(2), floored(-0.0), Box::new(Spec::Subtract(constant(1.0), speckles(7)))),
            // Its zeros reach the output only at some samples, so it is packed.
            Spec::Max(hidden(), layer(5)),
            // A mask of -0, and a doubt that arises among the packed samples.
            Spec::Max(Box::new(Spec::Multiply(layer(2), negative_mask)), layer(5)),
            Spec::Blend(constant(-1.0), Box::new(Spec::Multiply(layer(3), off)), speckles(7)),
        ],
    );
}

/// Where it is closed the mask is -0, and the filler's product with that is +0.
#[test]
fn a_mask_of_negative_zeros_hides_no_sign() {
    let by = || Box::new(Spec::Max(constant(-0.0), Box::new(Spec::Subtract(speckles(5), constant(0.1)))));
    let costly = || Box::new(Spec::Abs(Box::new(Spec::Warp(layer(1), layer(2), 3.0))));
    compare_scattered(
        &[Packed],
        &[
            Spec::Blend(constant(-0.0), costly(), by()),
            Spec::Apply(Function::Lerp, vec![*constant(-0.0), *costly(), *by()]),
            Spec::Apply(Function::If, vec![*by(), *costly(), *constant(-0.0)]),
        ],
    );
}

/// The mask is exactly 0 in all but one row, but has a slope there.
#[test]
fn a_sample_on_the_edge_of_a_mask_is_packed_for_its_slope() {
    let ys: Vec<f64> = (0..700).map(|i| f64::from(i % 7 == 0) * 0.5).collect();
    let by = || Box::new(Spec::Clamp(y(), 0.0, 1.0));
    for spec in
        [Spec::Blend(layer(1), layer(2), by()), Spec::Add(layer(1), Box::new(Spec::Multiply(layer(2), by())))]
    {
        let lists = [(0..700).map(f64::from).collect(), ys.clone()];
        with_each_reader(&spec, &[Packed], |fields| compare::points_of(fields, &spec, &lists, &[700]));
    }
}

#[test]
fn what_is_computed_for_packed_samples_reaches_no_other_reader() {
    let some = |seed| Box::new(Spec::Blend(layer(1), layer(2), speckles(seed)));
    let within = |inner| Box::new(Spec::Blend(layer(3), inner, speckles(6)));
    // A layer that both need is computed once for all the samples.
    compare_scattered(&[SkippedAlone], &[Spec::Add(some(7), within(layer(2)))]);
    compare_scattered(
        &[Packed],
        &[
            Spec::Add(within(some(7)), within(some(8))),
            Spec::Blend(layer(4), within(Box::new(Spec::Add(some(7), speckles(5)))), speckles(5)),
        ],
    );
}

/// The map is -0 or 1, and is doubtful for its zeros. All the packed samples have the 1.
#[test]
fn a_doubtful_map_is_not_taken_for_zero_where_it_is_level() {
    let [off, _] = off_and_on();
    let spots = || Box::new(Spec::Apply(Function::Floor, vec![*speckles(7)]));
    let signed = Box::new(Spec::Clamp(Box::new(Spec::Remap(spots(), [0.0, 1.0], [-1.0, 1.0])), -0.0, 1.0));
    let map = Box::new(Spec::Blend(signed, layer(2), off));
    let packed = Spec::Blend(layer(3), Box::new(Spec::Multiply(layer(4), map.clone())), spots());
    compare_scattered(
        &[TakeButForZeros, Packed],
        &[Spec::Add(Box::new(Spec::Add(map, constant(2.0))), Box::new(packed))],
    );
}

/// Such a layer's spare floats alone would fill the work space in a block of the usual size.
#[test]
fn an_eroded_layer_under_a_mask_fits_a_large_grid() {
    let eroded = Spec::Fractal(
        Box::new(scaled(&Spec::Generator(Generator::Value(1)), 0.07)),
        Fractal { octaves: 2, damping: Some(1.0), ..FBM },
    );
    let spec =
        Spec::Blend(constant(1.0), Box::new(eroded), Box::new(Spec::Remap(y(), [3.0, 9.0], [0.0, 1.0])));
    compare_grid(&spec, &[40, 40, 30, 1].map(|size| Axis::new(size, 0)), false, &[TakeButForZeros]);
}

/// The land is -0 in the second, where a wrong zero would show.
#[cfg(all(feature = "path", feature = "stamps", feature = "blur"))]
#[test]
fn a_roads_height_is_spared_where_its_mask_hides_it() {
    let lines = vec![vec![[-20.0, 3.0, 5.0], [90.0, 40.0, -7.0], [200.0, 20.0, 2.0]]];
    let road = scalar_reference::latest::Paths {
        lines,
        outlines: Vec::new(),
        reach: 60.0,
        is_smooth: true,
        heights: None,
    };
    let [distance, height] =
        [Spec::Path, Spec::Along].map(|measure| Box::new(measure(Box::new(road.clone()))));
    let [verge, on_road] = [(4.0, 9.0), (9.0, 4.0)].map(|(from, to)| {
        Box::new(Spec::Apply(Function::Smoothstep, vec![*constant(from), *constant(to), *distance.clone()]))
    });
    let warped = Box::new(Spec::Warp(height.clone(), layer(3), 2.0));
    for spec in [
        Spec::Blend(height.clone(), layer(1), verge.clone()),
        Spec::Blend(height.clone(), constant(-0.0), verge.clone()),
        Spec::Add(layer(1), Box::new(Spec::Multiply(height.clone(), on_road))),
        Spec::Blend(height, warped, verge),
    ] {
        let axes = [Axis::new(150, 0), Axis::new(70, -10)];
        with_each_reader(&spec, &[Spared], |fields| compare::grid_of_fields(fields, &spec, &axes, true));
    }
}
