//! Criterion suites: the dispatched kernel beside quick-noise, which needs `-C target-cpu=native`.

mod work;

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use work::{GRIDS, Kind, Shape, Work, aligned};

fn suite(criterion: &mut Criterion, name: &str, peer: &str, works: impl IntoIterator<Item = Work>) {
    let (mut group, mut buffer) = (criterion.benchmark_group(name), Vec::new());
    let ours = lanenoise::Kernel::available()[0].to_string();
    for work in works {
        let out = aligned(&mut buffer, work.samples());
        group.throughput(Throughput::Elements(out.len() as u64));
        for contender in [&ours, peer] {
            if let Some(mut runner) = work.runner(contender, out) {
                group.bench_function(BenchmarkId::new(contender, work), |bencher| {
                    bencher.iter(|| runner(out))
                });
            }
        }
    }
}

fn suites(criterion: &mut Criterion) {
    let kinds = [Kind::Perlin, Kind::Simplex, Kind::Value, Kind::Cellular];
    let others = [Kind::Simplex, Kind::Value, Kind::Cellular, Kind::Warped, Kind::Composed];
    let million = Work { shape: Shape::Million, ..Work::points(Kind::Perlin, 2, 1) };
    suite(criterion, "uncached points", "fastnoise-lite", [million]);
    suite(
        criterion,
        "grids",
        "quick-noise",
        GRIDS.into_iter().chain(others.map(|kind| Work { kind, ..GRIDS[4] })),
    );
    suite(
        criterion,
        "points",
        "quick-noise",
        kinds.into_iter().flat_map(|kind| [2, 3].map(|d| Work::points(kind, d, 1))),
    );
    suite(
        criterion,
        "singles",
        "fastnoise-lite",
        [2, 3].map(|d| Work { shape: Shape::Singles(d), ..Work::points(Kind::Perlin, d, 1) }),
    );
}

criterion_group! {
    name = benches;
    config = Criterion::default().warm_up_time(std::time::Duration::from_millis(300)).measurement_time(std::time::Duration::from_secs(1)).sample_size(20);
    targets = suites
}
criterion_main!(benches);
