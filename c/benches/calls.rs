//! A grid through the shared library, beside the same grid from Rust.
//!
//! ```text
//! cargo bench -p lanenoise-c
//! ```

use std::ffi::{c_int, c_void};
use std::hint::black_box;
use std::path::Path;
use std::process::Command;
use std::ptr::{null, null_mut};
use std::time::Instant;

use lanenoise::{Grid, Noise};

type New = unsafe extern "C" fn(*const u8, usize, *mut *mut c_void) -> c_int;
type Fill = unsafe extern "C" fn(
    *const c_void,
    usize,
    *const usize,
    *const i64,
    *const f64,
    *const f64,
    *mut f32,
    usize,
) -> c_int;

const ROUNDS: usize = 301;
const START: [i64; 2] = [10_007, -5_003];

fn main() {
    assert!(
        Command::new(env!("CARGO"))
            .args(["build", "-q", "--release", "-p", "lanenoise-c"])
            .status()
            .unwrap()
            .success()
    );
    let path = Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join("../release")
        .join(libloading::library_filename("lanenoise_c"));
    // SAFETY: it is our own library, which runs nothing as it loads.
    let library = unsafe { libloading::Library::new(path) }.unwrap();
    // SAFETY: the types are those of the header.
    let (new, fill) = unsafe {
        (
            *library.get::<New>(b"lanenoise_field_new").unwrap(),
            *library.get::<Fill>(b"lanenoise_fill_grid").unwrap(),
        )
    };

    println!("| work | C, µs | Rust, µs | speed ratio | target |\n|---|--:|--:|--:|--:|");
    let hills = Noise::perlin(1337).frequency(1.0 / 256.0);
    let islands = Noise::from_recipe(include_str!("../../recipes/islands.toml")).unwrap();
    for (name, noise) in
        [("1 Perlin octave", hills.clone()), ("6 Perlin octaves", hills.fbm(6)), ("islands", islands)]
    {
        let (recipe, field, mut handle) = (noise.to_recipe().unwrap(), noise.build().unwrap(), null_mut());
        // SAFETY: the length is the recipe's own.
        assert_eq!(unsafe { new(recipe.as_ptr(), recipe.len(), &raw mut handle) }, 0);
        for (side, target) in [(257, 0.97), (16, 0.9)] {
            let (size, mut out) = ([side; 2], vec![0.0; side * side]);
            let through_c = |out: &mut [f32]| {
                let (size, start, len) = (size.as_ptr(), START.as_ptr(), out.len());
                // SAFETY: both lists have two entries, and the length is the slice's own.
                let status = unsafe { fill(handle, 2, size, start, null(), null(), out.as_mut_ptr(), len) };
                assert_eq!(status, 0);
            };
            let from_rust =
                |out: &mut [f32]| field.fill_grid(&Grid::new(black_box(size)).start(START), out).unwrap();
            let mut other = out.clone();
            through_c(&mut out);
            from_rust(&mut other);
            assert!(out.iter().zip(other).all(|(a, b)| a.to_bits() == b.to_bits()), "{name} differs");

            let calls = (1e3 / time(3, &mut out, from_rust)).ceil() as usize;
            let rounds =
                [(); ROUNDS].map(|()| [time(calls, &mut out, through_c), time(calls, &mut out, from_rust)]);
            let [c, rust, ratio] = [
                rounds.map(|round| round[0]),
                rounds.map(|round| round[1]),
                rounds.map(|[c, rust]| rust / c),
            ]
            .map(|mut all| *all.select_nth_unstable_by(ROUNDS / 2, f64::total_cmp).1);
            println!("| {side}², {name} | {c:.2} | {rust:.2} | {ratio:.2} | {target} |");
        }
    }
}

/// Microseconds for each call.
fn time(calls: usize, out: &mut [f32], work: impl Fn(&mut [f32])) -> f64 {
    work(out);
    let start = Instant::now();
    (0..calls).for_each(|_| work(black_box(out)));
    start.elapsed().as_secs_f64() * 1e6 / calls as f64
}
