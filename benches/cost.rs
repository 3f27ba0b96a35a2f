//! What lanenoise and quick-noise add to a program's build, when it fills one grid of Perlin fBm.
//!
//! ```text
//! cargo bench -p lanenoise-benches --bench cost
//! ```
//!
//! Each program is built from nothing with the default release profile. It needs `bash` and `size`.

use std::fs;
use std::path::Path;
use std::process::Command;

const FEWER_KERNELS: &str = "-C target-cpu=x86-64-v3 --cfg lanenoise_no_avx512";

const OURS: &str = "
    use lanenoise::{Grid, Noise};
    fn main() {
        let (field, mut out) = (Noise::perlin(1).frequency(0.01).fbm(6).build().unwrap(), vec![0.0; 257 * 257]);
        field.fill_grid(&Grid::new([257, 257]), &mut out).unwrap();
        std::hint::black_box(out);
    }";

const THEIRS: &str = "
    use quick_noise::{Fbm, Grid, Perlin};
    fn main() {
        let mut out = vec![0.0; 257 * 257];
        Grid::<2>::new(257, 257).builder::<Fbm, Perlin>().seed(1).frequency(0.01).octaves(6).fill(&mut out);
        std::hint::black_box(out);
    }";

fn main() {
    println!("| library | CPU time of a clean build | `text` |\n|---|--:|--:|");
    let path = format!("path = {:?}", Path::new(env!("CARGO_MANIFEST_DIR")).join(".."));
    let cases = [
        ("lanenoise", format!("lanenoise = {{ {path} }}"), OURS, ""),
        ("lanenoise with fewer kernels", format!("lanenoise = {{ {path} }}"), OURS, FEWER_KERNELS),
        (
            "lanenoise with only `perlin`",
            format!("lanenoise = {{ {path}, default-features = false, features = ['perlin'] }}"),
            OURS,
            "",
        ),
        ("quick-noise", "quick-noise = '=0.3.0'".into(), THEIRS, ""),
    ];
    for (name, dependency, program, flags) in cases {
        if !flags.is_empty() && !cfg!(target_arch = "x86_64") {
            continue;
        }
        let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cost");
        let _ = fs::remove_dir_all(&directory);
        fs::create_dir_all(directory.join("src")).unwrap();
        let manifest =
            format!("[package]\nname = 'one'\nedition = '2024'\n[workspace]\n[dependencies]\n{dependency}\n");
        fs::write(directory.join("Cargo.toml"), manifest).unwrap();
        fs::write(directory.join("src/main.rs"), program).unwrap();
        let numbers = |script: &str| -> Vec<f64> {
            let mut shell = Command::new("bash");
            shell.args(["-c", script]).current_dir(&directory).env("LC_ALL", "C").env("TIMEFORMAT", "%U %S");
            let output = shell.env("RUSTFLAGS", flags).output().unwrap();
            let text = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap()).concat();
            assert!(output.status.success(), "{script}: {text}");
            text.lines()
                .last()
                .unwrap_or_default()
                .split_whitespace()
                .map_while(|word| word.parse().ok())
                .collect()
        };
        numbers("$CARGO fetch -q");
        let seconds: f64 = numbers("time $CARGO build -q --release --target-dir target").iter().sum();
        println!("| {name} | {seconds:.0} s | {:.2} MB |", numbers("size target/release/one")[0] / 1e6);
    }
}
