//! A cursor gives a grid's bits, fills bricks only where they pay, and has bounded memory.

use std::array::from_fn;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use lanenoise::{Cursor, Error, Field, Grid, Noise};

use crate::support::{Random, bits, fields, fill};

/// Asks for all of a grid's samples, with the loops nested in this order from the innermost out.
fn walk<const D: usize>(cursor: &mut Cursor<D>, grid: &Grid<D>, order: [usize; D]) -> Vec<f32> {
    let (size, start) = (grid.size(), grid.get_start());
    let mut values = vec![0.0; grid.samples().unwrap()];
    for mut turn in 0..values.len() {
        let mut within = [0; D];
        for axis in order {
            (within[axis], turn) = (turn % size[axis], turn / size[axis]);
        }
        let place = (0..D).rev().fold(0, |place, axis| place * size[axis] + within[axis]);
        values[place] = cursor.get(from_fn(|axis| start[axis] + within[axis] as i64));
    }
    values
}

fn assert_walks<const D: usize>(field: &Field, size: [usize; D], start: [i64; D], orders: &[[usize; D]]) {
    let (step, origin) = ([0.5, -2.0, 1.0, 3.0], from_fn(|axis| axis as f64 + 0.25));
    let grid = Grid::new(size).start(start).step(step).origin(origin);
    for &order in orders {
        let walked = walk(&mut field.cursor(step).unwrap().origin(origin), &grid, order);
        assert!(bits(&walked) == bits(&fill(field, &grid)), "{grid:?} in the order {order:?}: {field:?}");
    }
}

/// A map along x and z, and a count of the samples that are computed.
fn counted() -> (Field, Arc<AtomicUsize>) {
    let count = Arc::new(AtomicUsize::new(0));
    let own = count.clone();
    let source = Noise::from_fn(0.0, 1.0, move |_: &[f64]| {
        own.fetch_add(1, Relaxed);
        0.5
    });
    ((source + Noise::perlin(1).frequency([0.02, 0.0, 0.02])).build().unwrap(), count)
}

#[test]
fn loops_in_any_order_have_the_grids_bits() {
    for field in
        fields(&(Noise::perlin(1).frequency([0.02, 0.0, 0.02]).fbm(2) + Noise::value(2).frequency(0.1)))
    {
        assert_walks(&field, [1100], [-7], &[[0]]);
        assert_walks(&field, [70, 66], [-3, 1 << 53], &[[0, 1], [1, 0]]);
        assert_walks(&field, [20, 11], [i64::MAX - 19, i64::MIN], &[[0, 1], [1, 0]]);
        assert_walks(&field, [17, 70, 5], [-3, -64, 1001], &[[0, 1, 2], [1, 2, 0], [2, 0, 1]]);
        assert_walks(&field, [9, 3, 2, 10], [1, 2, 3, -4], &[[0, 1, 2, 3], [3, 2, 1, 0]]);
    }
}

#[test]
fn a_wandering_caller_gets_what_at_gives() {
    let field = Noise::perlin(1).frequency(0.03).build().unwrap();
    let (mut cursor, mut random, mut index) = (field.cursor(1.0).unwrap(), Random::new(33), [0i64; 3]);
    for _ in 0..20_000 {
        let places = [i64::MIN, -40, 0, 5000, i64::MAX];
        index = match random.below(200) {
            0 => index.map(|_| random.pick(&places)),
            _ => index.map(|along| along.saturating_add(random.below(5) as i64 - 2)),
        };
        assert_eq!(
            cursor.get(index).to_bits(),
            field.at(index.map(|along| along as f64)).to_bits(),
            "at {index:?}"
        );
    }
}

#[test]
fn a_chunk_is_computed_once_wherever_it_lies() {
    let (field, count) = counted();
    let mut cursor = field.cursor(1.0).unwrap();
    for (x, order) in [(0, [0, 1, 2]), (-1005, [1, 2, 0]), (777, [2, 0, 1])] {
        walk(&mut cursor, &Grid::new([16, 128, 16]).start([x, -64, 7]), order);
        // Two bricks, each after seven single samples.
        assert_eq!(count.swap(0, Relaxed), 16 * 128 * 16 + 2 * 7, "{order:?}");
    }
}

#[test]
fn scattered_calls_fill_nothing_and_short_runs_soon_stop_filling() {
    let (field, count) = counted();
    let mut cursor = field.cursor(1.0).unwrap();
    for (run, most) in [(1, 2000), (7, 7 * 2000), (10, (1 << 19) + 9 * 10 * 2000)] {
        for place in 0..2000 {
            (0..run).for_each(|y| _ = cursor.get([place * 7919, y, run * 1000]));
        }
        assert!(count.swap(0, Relaxed) <= most, "runs of {run}");
    }
}

#[test]
fn a_cursor_keeps_two_mebibytes() {
    let field = Noise::perlin(1).frequency(0.03).build().unwrap();
    let (mut cursor, row) = (field.cursor(1.0).unwrap(), Grid::new([64 * 300, 8]));
    let want = fill(&field, &row);
    fill(&field, &Grid::new([64, 64]));
    let held = allocation_counter::measure(|| assert!(walk(&mut cursor, &row, [1, 0]) == want)).bytes_current;
    assert!((2 << 20..(2 << 20) + (1 << 16)).contains(&held), "it holds {held} bytes");
}

#[test]
fn a_panic_in_a_source_leaves_a_cursor_right() {
    let fails = Arc::new(AtomicBool::new(true));
    let own = fails.clone();
    let source = Noise::from_fn(0.0, 99.0, move |at: &[f64]| {
        assert!(at[1] < 9.0 || !own.load(Relaxed), "on purpose");
        at[1] as f32
    });
    let (field, grid) = (source.build().unwrap(), Grid::new([12, 12]));
    let mut cursor = field.cursor(1.0).unwrap();
    assert!(catch_unwind(AssertUnwindSafe(|| walk(&mut cursor, &grid, [0, 1]))).is_err());
    fails.store(false, Relaxed);
    assert_eq!(walk(&mut cursor, &grid, [1, 0]), fill(&field, &grid));
}

#[test]
fn a_cursor_in_too_many_dimensions_is_refused() {
    let map = Noise::perlin(1).frequency(0.01).gullies(50.0, 0.1, 3).build().unwrap();
    assert!(matches!(map.cursor::<3>(1.0), Err(Error::Dimensions { got: 3, most: 2, .. })));
}
