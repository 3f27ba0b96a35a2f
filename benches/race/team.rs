//! Copies of this program, built with different flags, that time work on request.

use std::collections::HashMap;
use std::hint::black_box;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

use crate::tables::{self, Side};
use crate::work::{Runner, Work, aligned};

pub const ROUNDS: usize = 15;
const TURN: Duration = Duration::from_millis(5);

pub struct Team {
    reuse: bool,
    workers: HashMap<&'static str, (Child, BufReader<ChildStdout>)>,
}

impl Team {
    pub fn start(reuse: bool) -> Team {
        Team { reuse, workers: HashMap::new() }
    }

    /// Each side's median rate, from turns that alternate between them, and the median of the
    /// rounds' ratios. A ratio is steadier than a rate, because a round sees one state of the machine.
    pub fn race(&mut self, work: &Work, sides: &[Side; 2]) -> [f64; 3] {
        let rounds = [(); ROUNDS].map(|()| sides.each_ref().map(|side| self.time(work, side)));
        let series = [
            rounds.map(|round| round[0]),
            rounds.map(|round| round[1]),
            rounds.map(|[ours, theirs]| ours / theirs),
        ];
        series.map(|mut values| *values.select_nth_unstable_by(ROUNDS / 2, f64::total_cmp).1)
    }

    fn time(&mut self, work: &Work, (cpu, contender): &Side) -> f64 {
        let (worker, answers) = self.workers.entry(cpu).or_insert_with(|| {
            let program =
                if cpu.is_empty() { std::env::current_exe().unwrap() } else { build(cpu, self.reuse) };
            let mut worker = Command::new(program)
                .arg("--worker")
                .stdin(Stdio::piped())
                .stdout(Stdio::piped())
                .spawn()
                .unwrap();
            let answers = BufReader::new(worker.stdout.take().unwrap());
            (worker, answers)
        });
        writeln!(worker.stdin.as_mut().unwrap(), "{contender} {work}").unwrap();
        answers.lines().next().expect("a worker failed").unwrap().parse().unwrap()
    }
}

/// Builds this program for a CPU, with LTO and one codegen unit, in a directory of its own.
fn build(cpu: &str, reuse: bool) -> PathBuf {
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join(cpu);
    let program = directory.join(format!("race{}", std::env::consts::EXE_SUFFIX));
    if !(reuse && program.exists()) {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args([
            "bench",
            "-p",
            "lanenoise-benches",
            "--bench",
            "race",
            "--no-run",
            "--message-format=json",
            "--target-dir",
        ]);
        let output = cargo
            .arg(&directory)
            .env("RUSTFLAGS", format!("-C target-cpu={cpu}"))
            .envs([("CARGO_PROFILE_BENCH_LTO", "fat"), ("CARGO_PROFILE_BENCH_CODEGEN_UNITS", "1")])
            .stderr(Stdio::inherit())
            .output()
            .unwrap();
        let messages = String::from_utf8(output.stdout).unwrap();
        let built = messages.rsplit_once("\"executable\":\"").and_then(|(_, rest)| rest.split('"').next());
        std::fs::copy(built.expect("the build failed").replace("\\\\", "\\"), &program).unwrap();
    }
    program
}

/// Answers each line of standard input with a rate, in millions of samples a second.
pub fn serve() {
    // All on one core, because a shared machine's cores are not equally busy.
    if let Some(&core) = core_affinity::get_core_ids().unwrap_or_default().last() {
        core_affinity::set_for_current(core);
    }
    let works: Vec<Work> =
        tables::all().into_iter().flat_map(|table| table.works).chain(tables::FOR_PACKAGES).collect();
    let (mut buffer, mut runners) = (Vec::new(), HashMap::<String, Runner>::new());
    for request in std::io::stdin().lines().map(Result::unwrap) {
        let (contender, name) = request.split_once(' ').unwrap();
        let work = works
            .iter()
            .find(|work| work.to_string() == name)
            .expect("this copy is out of date; run without --reuse");
        // Sixteen bytes into a cache line is where a large `Vec` usually starts.
        let skip = if contender.ends_with("+unaligned") { 4 } else { 0 };
        let out = &mut aligned(&mut buffer, skip + work.samples())[skip..];
        let runner =
            runners.entry(request.clone()).or_insert_with(|| work.runner(contender, out).expect(&request));
        // The other side has had the caches since the last turn.
        let warm = Instant::now();
        runner(out);
        let calls = (TURN.as_secs_f64() / warm.elapsed().as_secs_f64()).ceil();
        let (start, mut done) = (Instant::now(), 0.0);
        while start.elapsed() < TURN / 2 {
            (0..calls as usize).for_each(|_| runner(black_box(out)));
            done += calls;
        }
        println!("{}", done * out.len() as f64 / start.elapsed().as_secs_f64() / 1e6);
    }
}
