//! Heights for paths that follow a layer. `scalar_reference/src/paths/profile.rs` explains them.

use super::chains::{self, Chain, Tally, between};
use super::junctions::{Mark, junctions};
use super::layout::Point;
use super::levelling::{self, Edge};
use super::network::Network;
use crate::error::Error;

/// The graph of stations along some chains. It does not depend on the layer.
pub struct Survey {
    chains: Vec<Chain>,
    /// For each chain, the distances along it of its points.
    arcs: Vec<Vec<f64>>,
    /// Likewise of the stations, chain after chain.
    stations: Vec<f64>,
    /// Where each chain's stations start, and then where the last one's end.
    firsts: Vec<usize>,
    /// For each station, the first of those that are tied to it. That one stands for them all.
    nodes: Vec<u32>,
    edges: Vec<Edge>,
}

impl Survey {
    /// `network` has the chains' pieces.
    pub fn new(chains: Vec<Chain>, network: &Network, smoothing: f64) -> Result<Survey, Error> {
        let (spacing, gap) = (smoothing / 8.0, smoothing / 16.0);
        let arcs: Vec<Vec<f64>> = chains.iter().map(|chain| chains::arcs(&chain.points)).collect();
        let mut ties = junctions(&chains, &arcs, network, gap)?;
        let mut marks: Vec<Vec<f64>> = arcs.iter().map(|arcs| vec![0.0, arcs[arcs.len() - 1]]).collect();
        ties.iter().flatten().for_each(|mark| marks[mark.chain].push(mark.arc));

        let (mut stations, mut firsts, mut tally) = (Vec::new(), vec![0], Tally::default());
        tally.add(network.pieces.len() as f64)?;
        for (chain, marks) in marks.into_iter().enumerate() {
            stations.push(0.0);
            for pair in in_order(marks).windows(2) {
                let (length, count) = (pair[1] - pair[0], ((pair[1] - pair[0]) / spacing).ceil());
                tally.add(count - 1.0)?;
                stations.extend(
                    (1..count as u64).map(|k| pair[0] + length * (k as f64 / count)).chain([pair[1]]),
                );
                ties.extend((length < gap).then(|| [pair[0], pair[1]].map(|arc| Mark { chain, arc })));
            }
            firsts.push(stations.len());
        }

        let mut nodes: Vec<u32> = (0..stations.len() as u32).collect();
        for tie in ties {
            let [a, b] = tie.map(|Mark { chain, arc }| {
                let before = stations[firsts[chain]..firsts[chain + 1]].partition_point(|&it| it < arc);
                first_tied(&mut nodes, firsts[chain] + before)
            });
            nodes[a.max(b)] = a.min(b) as u32;
        }
        (0..nodes.len()).for_each(|station| nodes[station] = nodes[nodes[station] as usize]);
        let edge = |i: usize| Edge { nodes: [nodes[i - 1], nodes[i]], length: stations[i] - stations[i - 1] };
        let edges = firsts
            .windows(2)
            .flat_map(|own| own[0] + 1..own[1])
            .map(edge)
            .filter(|edge| edge.nodes[0] != edge.nodes[1])
            .collect();
        Ok(Survey { chains, arcs, stations, firsts, nodes, edges })
    }

    fn stations_of(&self, chain: usize) -> std::ops::Range<usize> {
        self.firsts[chain]..self.firsts[chain + 1]
    }

    fn place(&self, chain: usize, arc: f64) -> Point {
        interpolated(&self.arcs[chain], arc, |point| self.chains[chain].points[point])
    }

    /// Each station's position.
    pub fn places(&self) -> impl Iterator<Item = Point> {
        (0..self.chains.len()).flat_map(move |chain| {
            self.stations[self.stations_of(chain)].iter().map(move |&arc| self.place(chain, arc))
        })
    }

    /// The chains with a point at each station, and with heights from the ground's there.
    pub fn follow(&self, ground: Vec<f64>, grade: Option<f64>) -> Vec<Chain> {
        let mut levels = levelling::smoothed(ground, &self.edges);
        if let Some(grade) = grade {
            levels = levelling::graded(&levels, &self.edges, grade);
        }
        let with_heights = |(number, chain): (usize, &Chain)| {
            let (stations, nodes) =
                (&self.stations[self.stations_of(number)], &self.nodes[self.stations_of(number)]);
            let point = |arc: f64| {
                let [x, y, _] = self.place(number, arc);
                [x, y, interpolated(stations, arc, |station| [0.0, 0.0, levels[nodes[station] as usize]])[2]]
            };
            let mut points: Vec<Point> =
                in_order([stations, &self.arcs[number]].concat()).into_iter().map(point).collect();
            points.resize(points.len().max(2), points[0]);
            Chain { points, outline: chain.outline }
        };
        self.chains.iter().enumerate().map(with_heights).collect()
    }
}

/// Each station names an earlier one that it is tied to, or itself. This follows those, and shortens the way as it goes.
fn first_tied(nodes: &mut [u32], mut station: usize) -> usize {
    while nodes[station] as usize != station {
        nodes[station] = nodes[nodes[station] as usize];
        station = nodes[station] as usize;
    }
    station
}

fn in_order(mut numbers: Vec<f64>) -> Vec<f64> {
    numbers.sort_unstable_by(f64::total_cmp);
    numbers.dedup();
    numbers
}

/// The point at a place, between those at some places in rising order.
fn interpolated(places: &[f64], place: f64, point: impl Fn(usize) -> Point) -> Point {
    let last = places.partition_point(|&it| it <= place) - 1;
    match places.get(last + 1) {
        Some(next) => between(point(last), point(last + 1), (place - places[last]) / (next - places[last])),
        None => point(last),
    }
}
