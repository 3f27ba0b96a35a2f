//! The command, run as its users run it.

mod brought;
mod clashes;
mod cookbook;
mod disks;
mod engines;
mod explain;
mod globe;
mod images;
mod interrupted;
mod island;
mod layers;
mod lists;
mod mesh;
mod messages;
mod paths;
mod render;
mod rivals;
mod rivers;
mod scatter;
mod shader;
mod stats;
mod surprises;
mod tiles;
mod together;
mod windows;
mod written;

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use lanenoise::{Field, Grid, Kernel, Noise};

/// An empty directory to run in.
struct Place(tempfile::TempDir);

impl Place {
    fn new() -> Place {
        Place(tempfile::tempdir().unwrap())
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lanenoise"));
        command.current_dir(self.0.path()).args(arguments.split_whitespace());
        command
    }

    /// What a run that must succeed prints. In a pipe there is no progress bar.
    fn run(&self, arguments: &str) -> String {
        let Output { status, stdout, stderr } = self.command(arguments).output().unwrap();
        assert!(status.success() && stderr.is_empty(), "{arguments}: {}", String::from_utf8_lossy(&stderr));
        String::from_utf8(stdout).unwrap()
    }

    /// What a run that must succeed warns of.
    fn says(&self, arguments: &str) -> String {
        let output = self.command(arguments).output().unwrap();
        let said = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success(), "{arguments}: {said}");
        said
    }

    fn fails(&self, arguments: &str, words: &str) {
        let output = self.command(arguments).output().unwrap();
        let error = String::from_utf8_lossy(&output.stderr);
        assert!(matches!(output.status.code(), Some(1 | 2)) && error.contains(words), "{arguments}: {error}");
    }

    fn warns(&self, arguments: &str, words: &str) {
        let said = self.says(arguments);
        assert!(said.starts_with("warning: ") && said.contains(words), "{arguments}: {said}");
    }

    /// Copies a folder's files, but not its folders.
    fn copy_from(&self, folder: &Path, directory: &str) {
        std::fs::create_dir_all(self.path(directory)).unwrap();
        for file in std::fs::read_dir(folder).unwrap().flatten().filter(|file| file.path().is_file()) {
            std::fs::copy(file.path(), self.path(directory).join(file.file_name())).unwrap();
        }
    }

    /// The name and the bytes of each file, hidden ones too.
    fn contents(&self, directory: &str) -> Vec<(String, Vec<u8>)> {
        self.files(directory)
            .into_iter()
            .map(|name| (name.clone(), self.read(&format!("./{directory}/{name}"))))
            .collect()
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    fn levels(&self, name: &str) -> Vec<u16> {
        self.read(name).as_chunks().0.iter().map(|&bytes| u16::from_le_bytes(bytes)).collect()
    }

    fn png(&self, name: &str) -> (png::ColorType, Vec<u8>) {
        decode(self.read(name))
    }

    /// The header and the values of a `.npy` file.
    fn npy(&self, name: &str) -> (String, Vec<f32>) {
        let bytes = self.read(name);
        let (header, data) = bytes.split_at(10 + usize::from(u16::from_le_bytes([bytes[8], bytes[9]])));
        (
            String::from_utf8_lossy(header).into(),
            data.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect(),
        )
    }

    fn files(&self, directory: &str) -> Vec<String> {
        let entries = std::fs::read_dir(self.path(directory)).into_iter().flatten();
        let mut names: Vec<String> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }
}

fn decode(png: Vec<u8>) -> (png::ColorType, Vec<u8>) {
    let mut reader = png::Decoder::new(std::io::Cursor::new(png)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    (reader.next_frame(&mut pixels).unwrap().color_type, pixels)
}

#[cfg(unix)]
fn signal(child: &std::process::Child, name: &str) {
    let script = format!("kill -{name} {}", child.id());
    assert!(Command::new("sh").args(["-c", &script]).status().unwrap().success());
}

fn wait_until(ready: impl Fn() -> bool) {
    let start = std::time::Instant::now();
    while !ready() {
        assert!(start.elapsed().as_secs() < 60, "the run made no progress");
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
}

/// What the flags describe by default.
fn terrain(seed: u64) -> Field {
    Noise::perlin(seed).frequency(1.0 / 256.0).fbm(6).build().unwrap()
}

fn fill<const D: usize>(field: &Field, grid: Grid<D>) -> Vec<f32> {
    let mut values = vec![0.0; grid.samples().unwrap()];
    field.fill_grid(&grid, &mut values).unwrap();
    values
}

fn levels(values: &[f32], low: f64, high: f64) -> Vec<u16> {
    values
        .iter()
        .map(|&value| ((f64::from(value) - low) / (high - low) * 65535.0).round_ties_even() as u16)
        .collect()
}

#[test]
fn sample_prints_values_that_recover_the_bits() {
    let (place, field) = (Place::new(), terrain(5));
    let expected = [field.at([-3.5]), field.at([-0.25, 7.0]), field.at([1e9, -2.0, 0.5]), f32::NAN];
    for kernel in place.run("kernels").lines() {
        let printed = place.run(&format!("sample -3.5 -.25,7 --seed 5 1e9,-2,1/2 -inf --kernel {kernel}"));
        assert_eq!(
            printed.lines().map(|line| line.parse::<f32>().unwrap().to_bits()).collect::<Vec<_>>(),
            expected.map(f32::to_bits)
        );
    }
    assert!(
        place
            .run("sample --noise classic --table original --frequency 1 --octaves 1 3.14,42,7")
            .starts_with("0.13691")
    );
    let cells = Noise::cellular(0)
        .feature(lanenoise::Feature::Second)
        .jitter(0.5)
        .period([4, 2])
        .frequency([-0.5, 0.25]);
    let flags = "--noise CELLULAR --feature second --jitter 0.5 --period 4,2 --frequency -1/2,0.25 --fractal ridged --octaves 2 --lacunarity 3 --gain 0.4";
    assert_eq!(
        place.run(&format!("sample {flags} 9,9")),
        format!("{}\n", cells.ridged(2).lacunarity(3.0).gain(0.4).build().unwrap().at([9.0, 9.0]))
    );
}

#[test]
fn each_flag_is_its_step() {
    let (place, base) = (Place::new(), |kind: fn(u64) -> Noise| kind(0).frequency(1.0 / 256.0));
    for (flags, noise) in [
        (
            "--noise smooth --fractal eroded --damping 0.3 --tilt",
            base(Noise::smooth).eroded(6).damping(0.3).tilt(),
        ),
        (
            "--noise white --stagger --rotate -30 --axes z,X",
            base(Noise::white).fbm(6).stagger().rotate(-30.0).axes([2, 0]),
        ),
        (
            "--noise cellular --feature edge --finest 20",
            base(Noise::cellular).feature(lanenoise::Feature::Edge).fbm(6).finest(20.0),
        ),
        ("--fractal ping-pong --weighting 0.5", base(Noise::perlin).ping_pong(6).weighting(0.5)),
        (
            "--recipe caves --finest 9",
            Noise::from_recipe(include_str!("../../../recipes/caves.toml")).unwrap().finest(9.0),
        ),
    ] {
        assert_eq!(
            place.run(&format!("sample {flags} 90,9,70")),
            format!("{}\n", noise.build().unwrap().at([90.0, 9.0, 70.0]))
        );
    }
}

#[test]
fn kernels_are_listed_best_first() {
    assert_eq!(
        Place::new().run("kernels").lines().map(|name| name.parse().unwrap()).collect::<Vec<Kernel>>(),
        Kernel::available()
    );
}

/// Worlds made from the built-in recipes must not move either, so their values are pinned.
#[test]
fn built_in_recipes_print_reseed_and_keep_their_values() {
    let (place, mut values) = (Place::new(), String::new());
    for name in place.run("recipes").lines().map(|line| line.split(' ').next().unwrap()) {
        let text = place.run(&format!("recipes {name}"));
        std::fs::write(place.path("copy.toml"), &text).unwrap();
        let reseeded = Noise::from_recipe(text).unwrap().reseed(9).build().unwrap();
        assert_eq!(
            place.run("sample --recipe copy.toml --seed 9 30,40"),
            format!("{}\n", reseeded.at([30.0, 40.0]))
        );
        values += &format!(
            "{name} {}\n",
            place
                .run(&format!("sample --recipe {name} 30,40 -700,55 1234,60,5 400,-900"))
                .trim()
                .replace('\n', " ")
        );
    }
    assert_eq!(values, include_str!("recipes.txt").replace('\r', ""));
}

#[test]
fn parameters_are_set_and_parts_are_found_beside_the_recipe() {
    let place = Place::new();
    std::fs::create_dir_all(place.path("world/parts")).unwrap();
    let part = "version = 1\nparameters = { height = 1 }\nlayers.it.formula = 'x * height'";
    let world = "version = 1\nparameters = { sea = 0, tall = 2 }\n\
                 layers.it = { use = 'parts/ramp.toml', with = { height = 'tall' }, offset = '-sea' }";
    std::fs::write(place.path("world/parts/ramp.toml"), part).unwrap();
    std::fs::write(place.path("world/it.toml"), world).unwrap();
    assert_eq!(place.run("sample --recipe world/it.toml 5,0"), "10\n");
    assert_eq!(place.run("sample --recipe world/it.toml --set sea=-1.5 --set TALL=3 5,0"), "16.5\n");
    place.fails("sample --recipe world/it.toml --set see=1 5,0", "did you mean `sea`?");
    place.fails("sample --recipe world/it.toml --set sea 5,0", "as in sea=12");

    // Tiles of other settings do not mix.
    let tiles = "tiles --recipe world/it.toml --tiles 1x1 --size 4x4 -o t/{x}_{y}.npy";
    place.run(tiles);
    place.fails(&format!("{tiles} --set sea=1"), "other settings");
    std::fs::remove_file(place.path("world/parts/ramp.toml")).unwrap();
    place.fails(
        "sample --recipe world/it.toml 5,0",
        "it.toml:3: layers.it.use: cannot read the part parts/ramp.toml",
    );
}

#[test]
fn bad_input_is_named_and_writes_nothing() {
    let place = Place::new();
    std::fs::write(place.path("bad.toml"), "version = 1\n[layers.a]\nnoise = \"perlin\"\nsede = 1\n")
        .unwrap();
    std::fs::write(place.path("open.toml"), "version = 1\n[layers.a]\ncoordinate = \"x\"\n").unwrap();
    for (arguments, words) in [
        ("render -o a.jpg", "end it in .png"),
        ("render -o a.png --size 0x5", "at least 1"),
        ("render -o a.png --size 8x8x8", "two axes"),
        ("render -o a.exr --size 3000000000x2", "at most 1048576"),
        ("render -o a.r16 --size 9999999999x9999999999", "beyond what a file can hold"),
        ("render -o a.png --start 9223372036854775807,0", "overflows along x"),
        ("render -o a.png --step 1e308", "positions overflow"),
        ("render -o a.png --octaves 0", "from 1 to 64"),
        ("render -o a.png --octaves -1", "from 1 to 64"),
        ("render -o a.png --seed -1", "from 0 up"),
        ("render -o a.png --frequency 0,01", "decimal comma"),
        ("render -o a.png --frequency 1/0", "not finite"),
        ("render -o a.png --period 3 --lacunarity 1.5", "whole number"),
        ("render -o a.png --gradients compass", "only to classic"),
        ("render -o a.png --table original", "only to --noise classic"),
        ("render -o a.png --kernel sse9", "one of avx512"),
        ("render -o a.png --threads 0", "from 1 to"),
        ("render -o a.png --range 1,1", "LO below HI"),
        ("render -o a.exr --range 0,1", "floats are written as they are"),
        ("render -o a.r16 --map normal", "one channel"),
        ("render -o a.png --seamless --size 1000x1000", "change the frequency"),
        ("render -o a.png --recipe open.toml", "give --range"),
        ("render -o a.png --recipe bad.toml", "bad.toml:4: layers.a.sede: unknown key; did you mean `seed`?"),
        ("render -o a.png --recipe nowhere", "islands, mountains"),
        ("render -o a.png --recipe islands --octaves 3", "cannot be used with"),
        ("render -o a.png --damping 2", "only to an eroded"),
        ("render -o a.png --axes x,x", "listed twice"),
        ("render -o a.png --finest -1", "not negative"),
        ("render -o a.png --rotate 30 --seamless", "quarter turns"),
        ("render -o a.png --sphere 0", "above 0"),
        ("render -o a.npy --sphere 9 --size 4x4x4", "two axes"),
        ("render -o a.png --sphere 9 --step 2", "cannot be used with"),
        ("stats --size 99999x99999", "at most"),
        ("stats --quantiles 101", "from 0 to 100"),
        ("stats --step 1e308", "positions overflow"),
        ("sample --noise classic 1,2,3,4", "1 to 3 dimensions"),
        ("tiles --tiles 2x2 -o w/a_{x}.r16", "both {x} and {y}"),
        ("tiles --tiles 12x12 -o w/{x}{y}.r16", "two tiles could get one name"),
        ("tiles --tiles 2x2 --only 0-2,0 -o w/{x}_{y}.r16", "past the last tile"),
        ("tiles --tiles 9999x9999 -o w/{x}_{y}.r16", "at most"),
    ] {
        place.fails(arguments, words);
    }
    assert_eq!(place.files(""), ["bad.toml", "open.toml"]);
}
