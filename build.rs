//! Tells the library what no built-in `cfg` does: whether it is being optimised, and which kernels
//! and generators to build.

use std::env;

/// Each is a Cargo feature.
const GENERATORS: [&str; 7] = ["perlin", "classic", "simplex", "smooth", "value", "cellular", "white"];
/// So is each of these, which builds as a generator does.
const STEPS: [&str; 4] = ["image", "gullies", "interpolate", "scatter"];
/// These steps are built only if they are named.
const LARGE_STEPS: [&str; 4] = ["path", "stamps", "blur", "rivers"];

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(unoptimised, fewer_generators, avx512, portable_is_avx2)");
    println!("cargo::rustc-check-cfg=cfg(lanenoise_no_portable, lanenoise_no_avx512)");
    let all = [&GENERATORS[..], &STEPS].concat();
    println!(
        "cargo::rustc-check-cfg=cfg(generator, values(\"{}\"))",
        [&all[..], &LARGE_STEPS].concat().join("\", \"")
    );
    if env::var("OPT_LEVEL").is_ok_and(|level| level == "0") {
        println!("cargo::rustc-cfg=unoptimised");
    }

    if env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|arch| arch == "x86_64") {
        if env::var_os("CARGO_CFG_LANENOISE_NO_AVX512").is_none() {
            println!("cargo::rustc-cfg=avx512");
        }
        let features = env::var("CARGO_CFG_TARGET_FEATURE").unwrap_or_default();
        if ["avx2", "fma"].iter().all(|needed| features.split(',').any(|feature| feature == *needed)) {
            println!("cargo::rustc-cfg=portable_is_avx2");
        }
    }

    // A manifest that turns the default features off and names no generator gets them all.
    let is_named = |name: &&str| env::var_os(format!("CARGO_FEATURE_{}", name.to_uppercase())).is_some();
    let built = if GENERATORS.iter().any(is_named) {
        all.iter().copied().filter(is_named).collect()
    } else {
        all.clone()
    };
    for name in built.iter().copied().chain(LARGE_STEPS.into_iter().filter(is_named)) {
        println!("cargo::rustc-cfg=generator=\"{name}\"");
    }
    if built.len() < all.len() {
        println!("cargo::rustc-cfg=fewer_generators");
    }
}
