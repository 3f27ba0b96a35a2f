//! The cache changes no bit, keeps to its bound, and has no tile made twice.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::drawing::Drawing;
use super::lattice::{Basis, Node};
use super::network::Network;
use crate::Noise;
use crate::compiler::program::Program;
use crate::kernels::dispatch::Proof;
use crate::steps::inner::InnerProgram;

fn network(map: &Noise, most_bytes: usize) -> Network {
    let graph = Program::new(std::slice::from_ref(map), Default::default()).unwrap().own_graph().clone();
    let map = InnerProgram::new(graph, 2);
    Network::new(
        Basis { size: 1.0, depth: 0.05, sea: -0.2, half_width: 0.3, reach: 40, seed: 1, map },
        most_bytes,
    )
}

fn hills() -> Noise {
    Noise::perlin(1).frequency(0.02).fbm(4)
}

/// All that its samples read.
fn drawn(network: &Network, tile: Node) -> String {
    let drawing: Arc<Drawing> = network.desk(Proof::best().with_vectors()).tile(tile);
    format!("{drawing:?}")
}

#[test]
fn a_cold_cache_a_warm_one_and_one_that_is_too_small_give_the_same() {
    let tiles = [[0, 0], [1, 0], [-9, 4], [0, 1], [0, 0], [-9, 5]];
    let cold = tiles.map(|tile| drawn(&network(&hills(), 1 << 30), tile));
    for most_bytes in [1 << 30, 300_000, 0] {
        let network = network(&hills(), most_bytes);
        for place in (0..tiles.len()).chain((0..tiles.len()).rev()) {
            assert!(
                drawn(&network, tiles[place]) == cold[place],
                "{:?} with {most_bytes} bytes",
                tiles[place]
            );
            assert!(network.cache.bytes() <= most_bytes);
        }
    }
}

#[test]
fn threads_sample_the_map_no_more_often_than_one_does() {
    let calls_with = |threads: usize| {
        let calls = Arc::new(AtomicUsize::new(0));
        let own = calls.clone();
        let counted = hills().map(-1.0, 1.0, move |value| {
            own.fetch_add(1, Ordering::Relaxed);
            value
        });
        let network = &network(&counted, 1 << 30);
        std::thread::scope(|scope| {
            for thread in 0..threads as i64 {
                scope.spawn(move || (0..4).for_each(|x| _ = drawn(network, [(x + thread) % 4, 0])));
            }
        });
        calls.load(Ordering::Relaxed)
    };
    assert_eq!(calls_with(4), calls_with(1));
}
