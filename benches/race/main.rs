//! Races lanenoise against its peers, and prints the results as Markdown.
//!
//! ```text
//! cargo bench -p lanenoise-benches --bench race -- [--reuse] [--chart FILE.svg] [WORD...]
//! ```
//!
//! Peers need `-C target-cpu`, and we must be measured without it. So this program builds itself
//! again with those flags, and has the copies take turns. `--reuse` keeps the copies from an earlier
//! run, the chart's path is from the workspace's root, and each `WORD` picks the tables whose
//! titles contain it.

mod chart;
mod tables;
mod team;
#[path = "../work/mod.rs"]
mod work;

use tables::Table;
use team::Team;

fn main() {
    let mut arguments: Vec<String> =
        std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let mut flag = |name: &str| {
        arguments.iter().position(|argument| argument == name).inspect(|&at| drop(arguments.remove(at)))
    };
    if flag("--worker").is_some() {
        return team::serve();
    }
    let reuse = flag("--reuse").is_some();
    // Cargo runs a benchmark in its package's directory, not the caller's.
    let chart = flag("--chart").map(|at| std::path::Path::new("..").join(arguments.remove(at)));
    let mut team = Team::start(reuse);

    println!(
        "{}, one thread. Rates are millions of samples a second; each is the median of {} rounds.",
        cpu(),
        team::ROUNDS
    );
    println!("{}.", versions());
    for table in tables::all() {
        if arguments.is_empty() || arguments.iter().any(|word| table.title.contains(word)) {
            let ratios = print(&table, &mut team);
            if let Some(path) = chart.as_ref().filter(|_| table.title == tables::HEADLINE) {
                std::fs::write(path, chart::draw(&table, &ratios)).expect("the chart could not be written");
            }
        }
    }
}

/// Measures and prints a table, and returns each row's ratios. A ratio under the target is bold.
fn print(table: &Table, team: &mut Team) -> Vec<Vec<f64>> {
    println!("\n### {}\n\n{}\n", table.title, table.goal);
    println!(
        "| work |{}",
        table
            .pairs
            .iter()
            .map(|pair| format!(" {} | {} | ratio |", pair.names[0], pair.names[1]))
            .collect::<String>()
    );
    println!("|---|{}", "--:|--:|--:|".repeat(table.pairs.len()));
    let mut rows = Vec::new();
    for work in &table.works {
        let (mut line, mut ratios) = (format!("| {work} |"), Vec::new());
        for pair in &table.pairs {
            let [ours, theirs, ratio] = team.race(work, &pair.sides);
            let bold = if ratio < table.least { "**" } else { "" };
            line += &format!(" {ours:.0} | {theirs:.0} | {bold}{ratio:.2}{bold} |");
            ratios.push(ratio);
        }
        println!("{line}");
        rows.push(ratios);
    }
    if rows.len() > 4 {
        let mean =
            |pair: usize| (rows.iter().map(|row| row[pair].ln()).sum::<f64>() / rows.len() as f64).exp();
        println!(
            "| geometric mean |{}",
            (0..table.pairs.len()).map(|pair| format!(" | | {:.2} |", mean(pair))).collect::<String>()
        );
    }
    rows
}

fn cpu() -> String {
    let info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let field = |name: &str| info.lines().find_map(|line| Some(line.strip_prefix(name)?.split_once(": ")?.1));
    match (field("model name"), field("cpu family")) {
        (Some(name), Some(family)) => format!("{name} (family {family})"),
        _ => format!("An {} CPU", std::env::consts::ARCH),
    }
}

fn versions() -> String {
    let rustc = std::process::Command::new("rustc")
        .arg("-V")
        .output()
        .map(|output| output.stdout)
        .unwrap_or_default();
    let rustc = String::from_utf8_lossy(&rustc).split(" (").next().unwrap_or_default().to_string();
    let peers =
        include_str!("../Cargo.toml").lines().filter_map(|line| line.strip_suffix('"')?.split_once(" = \"="));
    peers.fold(format!("{rustc}, lanenoise {}", env!("CARGO_PKG_VERSION")), |all, (name, version)| {
        format!("{all}, {name} {version}")
    })
}
