//! Each stage of the compiler, by what it prints.
//!
//! Each generator that these tests name is compiled again for them, so they use only the smallest.

use super::analysis::Analysis;
use super::axes::{Arrangement, Axes};
use super::choices::{Asking, Choices};
use super::hoisting::{Hoisting, Life};
use super::part::Target;
use super::recording::record;
use super::schedule::Schedule;
use super::specialise::{Goal, specialise};
use crate::describe::generator_settings::SeededGenerator;
use crate::describe::noise::{Definition, Noise};
use crate::graph::nodes::Graph;
use crate::kernels::dispatch::Proof;
use crate::kernels::layers::cells::NEAREST_POINTS;
use crate::kernels::layers::code::{Code, WHITE};
use crate::kernels::layers::in_lanes::LaneCode;
use crate::kernels::layers::layer::{Layer, Sum};
use crate::kernels::layers::prepared::PreparedLayer;
use crate::kernels::operators::known::Wanted;

fn lower(noises: &[Noise]) -> Graph {
    super::lower::lower(noises, &Default::default(), Target::CHECK)
}

fn hills() -> Noise {
    Noise::white(1).frequency(0.01).fbm(4)
}

/// A map of the ground that a mask can switch off, less the height.
fn ground() -> Noise {
    let map = |noise: Noise| noise.frequency([1.0, 0.0, 1.0]);
    let mask = map(Noise::white(2).frequency(0.001)).clamp(0.0, 1.0);
    map(hills()) * mask * 50.0 - Noise::coordinate(1)
}

fn analysed(noise: Noise, dimensions: usize, wanted: Wanted) -> Analysis {
    Analysis::new(specialise(&lower(&[noise]), dimensions, Goal::Sample(wanted)), dimensions, wanted)
}

#[track_caller]
fn assert_prints(stage: impl ToString, expected: &str) {
    let printed = stage.to_string();
    assert!(
        printed.lines().map(str::trim).eq(expected.trim().lines().map(str::trim)),
        "it printed\n{printed}"
    );
}

#[test]
fn lowering_makes_equal_work_one_node() {
    let again = Noise::white(1).fbm(4).frequency(0.01);
    assert_prints(
        lower(&[hills().abs() + again.abs(), hills().reseed(1)]),
        "
        %0 = x
        %1 = y
        %2 = z
        %3 = w
        %4 = white×4 %0 %1 %2 %3
        %5 = Abs %4
        %6 = Add %5 %5
        %7 = white×4 %0 %1 %2 %3
        output %6
        output %7",
    );
}

#[test]
fn specialising_drops_what_a_call_cannot_see() {
    let graph = lower(&[hills().frequency([1.0, 0.0]).shift(3.0) + Noise::coordinate(2)]);
    assert_prints(
        specialise(&graph, 2, Goal::Sample(Wanted::Values)),
        "
        %0 = x
        %1 = move(×1, 3) %0
        %2 = white×4 %1
        %3 = 0.0
        %4 = Add %2 %3
        output %4",
    );
    assert_prints(
        specialise(&graph, 2, Goal::Faults),
        "
        %0 = x
        %1 = y
        %2 = move(×1, 3) %0
        %3 = move(×1, 3) %1
        %4 = white×4 %2 %3
        %5 = chain %4 %2 %3
        %6 = 0.0
        %7 = Add %5 %6
        output %7",
    );
}

#[test]
fn the_analysis_finds_ranges_and_chances_to_skip() {
    assert_prints(
        analysed(ground(), 2, Wanted::Values),
        "
        %0 = x
        %1 = y
        %2 = white×4 %0 in -1e0..1e0
        %3 = white×1 %0 in -1e0..1e0
        %4 = Clamp { low: 0.0, high: 1.0 } %3 in 0e0..1e0, may skip
        %5 = Multiply %2 %4 in -1e0..1e0, may skip
        %6 = Affine { from: 0.0, rate: 50.0, to: -0.0 } %5 in -5e1..5e1
        %7 = coordinate(×1) %1 in -9.007199e15..9.007199e15
        %8 = Subtract %6 %7 in -9.007199e15..9.007199e15",
    );
}

#[test]
fn the_analysis_distrusts_slopes_that_may_be_infinite() {
    assert!(analysed(ground(), 3, Wanted::Slopes).has_finite_slopes);
    assert!(!analysed(hills().frequency(1e6) * 1e37, 3, Wanted::Slopes).has_finite_slopes);
}

#[test]
fn a_look_up_is_a_node_for_the_nearest_point() {
    // It is never sampled, so it can do without the code of cellular noise's values.
    const CODE: Code = Code { nearest_points: Some(&NEAREST_POINTS), ..WHITE };
    let (feature, distance) = Default::default();
    let cells = SeededGenerator::Cellular { seed: 1, feature, distance, jitter: 1.0 };
    let cells = Noise::new(Definition::Generator(cells, Default::default(), &CODE));
    assert_prints(
        analysed(cells.frequency(0.1).lookup(hills()), 2, Wanted::Values).graph,
        "
        %0 = x
        %1 = y
        %2 = nearest point %0 %1
        %3 = x of %2
        %4 = y of %2
        %5 = white×4 %3 %4
        output %5",
    );
}

#[test]
fn slopes_are_asked_for_node_by_node() {
    let analysis = analysed(hills().shift(1.0).floor() + hills().reseed(1), 2, Wanted::Slopes);
    let sloped = analysis.graph.nodes.iter().zip(&analysis.facts).filter(|(_, facts)| facts.has_slopes);
    assert_eq!(sloped.map(|(node, _)| node.to_string()).collect::<Vec<_>>(), ["white×4 %0 %1", "Add %5 %6"]);
}

#[test]
fn a_schedule_hoists_maps_and_puts_masks_first() {
    let analysis = analysed(ground(), 3, Wanted::Values);
    let hoisting = Hoisting::new(&analysis, Arrangement::Grid(Axes::those(|axis| axis < 3)));
    assert_prints(
        &analysis.graph,
        "
        %0 = x
        %1 = y
        %2 = z
        %3 = white×4 %0 %2
        %4 = white×1 %0 %2
        %5 = Clamp { low: 0.0, high: 1.0 } %4
        %6 = Multiply %3 %5
        %7 = Affine { from: 0.0, rate: 50.0, to: -0.0 } %6
        %8 = coordinate(×1) %1
        %9 = Subtract %7 %8
        output %9",
    );
    assert_eq!((hoisting.inner_axis, hoisting.lives[7]), (1, Life::Kept));
    assert_prints(
        Schedule::new(&analysis, &hoisting),
        "
        [y], %8 in register 0
        [xz] once, %4 in register 0
        [xz] once, %5 in register 1
        [xz] once, %3 in register 0
        [xz] once, %6 in strip 0, %7 in register 0
        [xyz], %9 in strip 0, %9 to output 0",
    );
    let Choices { roles, count, .. } = Choices::new(&analysis, &hoisting);
    assert_eq!((count, roles[6].asking, roles[5].asking), (1, Asking::ByLead, Asking::ByAny));
    assert_eq!(
        [3, 4, 9].map(|id| (roles[id].can_decide, roles[id].has_cheap_inputs)),
        [(false, false), (true, false), (false, true)]
    );
}

/// Each instruction's kind.
fn tape_of(noise: Noise) -> String {
    let instructions = record(&analysed(noise, 2, Wanted::Values)).instructions;
    let kind = |instruction| format!("{instruction:?}").split(' ').next().unwrap().to_lowercase();
    instructions.iter().map(kind).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_tape_jumps_over_what_a_mask_hides_and_calls_what_branches_share() {
    let (mask, other) = (Noise::white(2).clamp(0.0, 1.0), Noise::white(3));
    assert_eq!(
        tape_of(hills().blend(other, mask.clone())),
        "layer switch apply decide layer taken layer taken apply"
    );
    assert_eq!(
        tape_of(hills().blend(hills().abs(), mask)),
        "layer switch apply decide call layer return taken call apply taken apply"
    );
}

#[test]
fn single_samples_put_octaves_in_lanes_where_that_pays() {
    // It stands in for a generator that has such code, and marks what it gives.
    static MARKING: Code = Code {
        in_lanes: Some(LaneCode {
            values: [|_, _, _, _, _, _| 7.0; 2],
            slopes: [|_, _, _, _, _, out| out.value = 7.0; 2],
        }),
        ..WHITE
    };
    let is_marked = |noise: Noise, wanted| {
        let graph = lower(&[noise]);
        let Layer { generator, octaves, .. } = &**graph.layers().next().unwrap();
        let layer = Layer {
            generator: generator.clone(),
            code: &MARKING,
            octaves: octaves.clone(),
            sum: Sum::Plain,
            dimensions: None,
        };
        PreparedLayer::new(&layer.into(), 2, wanted).at(Proof::best(), [0.0; 4]).value == 7.0
    };
    let has_lanes = Proof::best().octave_lanes().is_some();
    assert_eq!(
        [is_marked(hills(), Wanted::Values), is_marked(Noise::white(1), Wanted::Slopes)],
        [has_lanes; 2]
    );
    assert!(
        !is_marked(Noise::white(1), Wanted::Values)
            && !is_marked(Noise::white(1).period(4).fbm(4), Wanted::Values)
    );
}
