//! Times the command beside the least that its job could take, and prints a Markdown table.
//!
//! ```text
//! cargo bench -p lanenoise-cli --bench pipeline
//! ```
//!
//! It needs 6 GiB of disk in the target directory, and Linux for the peak memory.

use std::fs::File;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use lanenoise::{Field, Grid, Noise};

const SIDE: usize = 16_385;
const BAND: usize = 64;
const ROUNDS: usize = 3;

fn seconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

/// The median of each of some times, measured in turn.
fn medians<const N: usize>(rounds: usize, mut round: impl FnMut() -> [f64; N]) -> [f64; N] {
    let mut rounds: Vec<_> = (0..rounds).map(|_| round()).collect();
    std::array::from_fn(|i| {
        rounds.sort_by(|a, b| a[i].total_cmp(&b[i]));
        rounds[rounds.len() / 2][i]
    })
}

/// The seconds that the command takes, and its peak memory in MiB.
fn render(side: usize, threads: usize, path: &Path) -> [f64; 2] {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lanenoise"));
    command
        .args(format!("render --octaves 8 --size {side}x{side} --threads {threads} -o").split(' '))
        .arg(path);
    let mut peak = f64::NAN;
    let time = seconds(|| {
        let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        while child.try_wait().unwrap().inspect(|status| assert!(status.success())).is_none() {
            let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
            let kib = status
                .split_once("VmHWM:")
                .and_then(|(_, rest)| rest.split_whitespace().next()?.parse::<f64>().ok());
            peak = kib.map_or(peak, |kib| kib / 1024.0);
            std::thread::sleep(Duration::from_millis(2));
        }
    });
    std::fs::remove_file(path).unwrap();
    [time, peak]
}

/// Fills the picture on one thread, and hands over each band.
fn bands(field: &Field, mut each: impl FnMut(&[f32])) {
    let mut values = vec![0.0; SIDE * BAND];
    for y in (0..SIDE).step_by(BAND) {
        let values = &mut values[..SIDE * BAND.min(SIDE - y)];
        field.fill_grid(&Grid::new([SIDE, values.len() / SIDE]).start([0, y as i64]), values).unwrap();
        each(values);
    }
}

/// Writes a file through to the disk, as the command does.
fn timed_file(path: &Path, write: impl FnOnce(&mut File)) -> f64 {
    let time = seconds(|| {
        let mut file = File::create(path).unwrap();
        write(&mut file);
        file.sync_all().unwrap();
    });
    std::fs::remove_file(path).unwrap();
    time
}

fn encode_png(file: &mut File, bytes: &[u8]) {
    let mut encoder = png::Encoder::new(std::io::BufWriter::new(file), SIDE as u32, SIDE as u32);
    encoder.set_depth(png::BitDepth::Sixteen);
    encoder.set_compression(png::Compression::Fast);
    let mut writer = encoder.write_header().unwrap();
    let mut rows = writer.stream_writer_with_size(1 << 18).unwrap();
    rows.write_all(bytes).unwrap();
    rows.finish().unwrap();
}

fn main() {
    let field = Noise::perlin(0).frequency(1.0 / 256.0).fbm(8).build().unwrap();
    let directory = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let file = |extension: &str| directory.path().join("height").with_extension(extension);
    println!("| work, with 8 octaves on {} | measured | target |\n|---|---|---|", field.kernel());

    let pools = [1, 2].map(|threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap());
    let mut values = vec![1.0; 4097 * 4097];
    let [one, two, alone, both] = medians(41, || {
        let [one, two] = pools.each_ref().map(|pool| {
            seconds(|| pool.install(|| field.par_fill_grid(&Grid::new([4097, 4097]), &mut values).unwrap()))
        });
        // What the machine allows: threads that share nothing and stay in their own caches.
        let apart = || {
            let mut small = vec![0.0; 256 * 256];
            (0..128).for_each(|_| field.fill_grid(&Grid::new([256, 256]), &mut small).unwrap());
        };
        [one, two, seconds(apart), seconds(|| pools[1].join(apart, apart).0)]
    });
    println!(
        "| 4097², two threads | {:.2} × one thread ({:.1} ms, {:.1} ms) | 1.8 × |",
        one / two,
        two * 1e3,
        one * 1e3
    );
    println!("| two threads that share nothing | {:.2} × one thread | |", 2.0 * alone / both);

    let mut bytes = Vec::new();
    bands(&field, |values| {
        bytes.extend(values.iter().flat_map(|value| (((value + 1.0) * 32767.5) as u16).to_be_bytes()))
    });
    for (extension, alone, target) in [("r16", "a plain write", 1.5), ("png", "the encoder", 1.3)] {
        let write = |file: &mut File| {
            if extension == "png" { encode_png(file, &bytes) } else { file.write_all(&bytes).unwrap() }
        };
        let [ours, fill, output] = medians(ROUNDS, || {
            [
                render(SIDE, 1, &file(extension))[0],
                seconds(|| bands(&field, |_| ())),
                timed_file(&file(extension), write),
            ]
        });
        let ratio = ours / (fill + output);
        println!(
            "| 16385² to .{extension} | {ratio:.2} × ({ours:.2} s; the fill {fill:.2} s, {alone} {output:.2} s) | {target} × |"
        );
    }
    for (side, extension) in
        [(SIDE, "png"), (SIDE, "r16"), (SIDE, "exr"), (SIDE, "tif"), (SIDE, "npy"), (51_815, "r16")]
    {
        println!(
            "| peak memory, {side}² to .{extension}, two threads | {:.0} MiB | 200 MiB |",
            render(side, 2, &file(extension))[1]
        );
    }
}
