//! The hashed lattice does as well as random numbers in the tests that matter to the eye.
//!
//! Each limit is what random numbers stay under nearly always. For n cells, the spectrum's peak
//! over its mean is about ln n, and a correlation has a deviation of 1/√n.

use rustfft::FftPlanner;
use rustfft::num_complex::Complex32;
use scalar_reference::{Keys, hash_corner};

const SIDE: usize = 512;
const CELLS: usize = SIDE * SIDE;
const MOST_PEAK: f32 = 20.0;
const MOST_CORRELATION: f32 = 6.0 / SIDE as f32;

/// The hashes over a plane of two axes of a 4D lattice, around the origin.
fn plane(keys: &Keys, [a, b]: [usize; 2]) -> Vec<u32> {
    let hash = |cell: usize| {
        let mut indices = [3; 4];
        (indices[a], indices[b]) = ((cell % SIDE) as u32, (cell / SIDE) as u32);
        hash_corner(keys, &indices.map(|index| index.wrapping_sub(200)))
    };
    (0..CELLS).map(hash).collect()
}

/// The 2D transform, transposed.
fn transform(mut values: Vec<Complex32>) -> Vec<Complex32> {
    let fft = FftPlanner::new().plan_fft_forward(SIDE);
    fft.process(&mut values);
    let mut turned: Vec<_> = (0..CELLS).map(|i| values[i % SIDE * SIDE + i / SIDE]).collect();
    fft.process(&mut turned);
    turned
}

/// The spectrum of one component of the 2D gradients, scaled to a variance of 1.
fn spectrum(hashes: &[u32]) -> Vec<Complex32> {
    let component = |hash: &u32| {
        (((hash >> 29) as f32 + 0.5) * std::f32::consts::FRAC_PI_4).cos() * std::f32::consts::SQRT_2
    };
    transform(hashes.iter().map(|hash| component(hash).into()).collect())
}

/// The largest correlation over all shifts, from `first` on.
fn best_match(a: &[Complex32], b: &[Complex32], first: usize) -> f32 {
    let shifts = transform(a.iter().zip(b).map(|(a, b)| a * b.conj() / CELLS as f32).collect());
    shifts[first..].iter().fold(0.0, |most, shift| shift.re.abs().max(most)) / CELLS as f32
}

#[test]
fn every_pair_of_axes_looks_random() {
    for seed in [0, 1, u64::MAX] {
        for axes in [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]] {
            let hashes = plane(&Keys::new(seed, 0, 0, 0), axes);
            let spectrum = spectrum(&hashes);
            let peak = spectrum.iter().fold(0.0, |most, bin| bin.norm_sqr().max(most)) / CELLS as f32;
            assert!(peak < MOST_PEAK, "seed {seed}, axes {axes:?}: a spectral peak of {peak}");
            let echo = best_match(&spectrum, &spectrum, 1);
            assert!(echo < MOST_CORRELATION, "seed {seed}, axes {axes:?}: an autocorrelation of {echo}");

            // Cells that share no corner, and the 4096 ways for their four corners to fall.
            let mut counts = [0.0f64; 4096];
            for cell in (0..CELLS).filter(|cell| cell % 2 == 0 && (cell / SIDE).is_multiple_of(2)) {
                counts[[0, 1, SIDE, SIDE + 1]
                    .iter()
                    .fold(0, |way, step| way << 3 | hashes[cell + step] as usize >> 29)] += 1.0;
            }
            let expected = (CELLS / 4 / 4096) as f64;
            let chi_square: f64 = counts.iter().map(|count| (count - expected).powi(2) / expected).sum();
            assert!(
                (chi_square - 4095.0).abs() < 4.5 * 8190f64.sqrt(),
                "seed {seed}, axes {axes:?}: χ² is {chi_square}"
            );
        }
    }
}

#[test]
fn seeds_octaves_and_kinds_are_unrelated_at_every_shift() {
    let keys =
        [(0, 0, 0), (1, 0, 0), (2, 0, 0), (1 << 32, 0, 0), (u64::MAX, 0, 0), (0, 0, 1), (0, 0, 2), (0, 2, 0)];
    let spectra =
        keys.map(|(seed, kind, octave)| spectrum(&plane(&Keys::new(seed, kind, 0, octave), [0, 1])));
    for i in 0..keys.len() {
        for j in 0..i {
            let best = best_match(&spectra[i], &spectra[j], 0);
            assert!(best < MOST_CORRELATION, "{:?} and {:?} correlate at {best}", keys[i], keys[j]);
        }
    }
}
