//! Smooths the levels of a graph's nodes, and holds them to a grade. `scalar_reference/src/paths/profile.rs` explains both.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// With stations an eighth of the smoothing apart, so many spread a height as a bell whose deviation is half of it.
const ROUNDS: usize = 32;
/// Ends a list of a node's edges.
const END: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub struct Edge {
    pub nodes: [u32; 2],
    pub length: f64,
}

pub fn smoothed(mut levels: Vec<f64>, edges: &[Edge]) -> Vec<f64> {
    let mut weights = vec![(0.0, 0); levels.len()];
    for Edge { nodes, length } in edges {
        for node in nodes.map(|node| node as usize) {
            weights[node] = (weights[node].0 + 1.0 / length, weights[node].1 + 1);
        }
    }
    let mut pulls = vec![0.0; levels.len()];
    for _ in 0..ROUNDS {
        for &Edge { nodes, length } in edges {
            let [a, b] = nodes.map(|node| node as usize);
            let pull = (levels[b] - levels[a]) * (1.0 / length);
            pulls[a] += pull;
            pulls[b] -= pull;
        }
        for ((level, pull), &(weights, count)) in levels.iter_mut().zip(&mut pulls).zip(&weights) {
            let pull = std::mem::take(pull);
            // A dead end stays on the ground.
            if count > 1 {
                *level += pull * (0.5 / weights);
            }
        }
    }
    levels
}

pub fn graded(levels: &[f64], edges: &[Edge], grade: f64) -> Vec<f64> {
    let mut firsts = vec![END; levels.len()];
    let ends = (0..).zip(edges.iter().flat_map(|edge| edge.nodes));
    let nexts = ends.map(|(end, node)| std::mem::replace(&mut firsts[node as usize], end)).collect();
    let graph = Graph { edges, firsts, nexts, grade };

    let means = |[highest, lowest]: [Vec<f64>; 2]| {
        highest.iter().zip(lowest).map(|(a, b)| (a + b) * 0.5).collect::<Vec<f64>>()
    };
    let is_dead_end = |node: usize| graph.nexts.get(graph.firsts[node] as usize) == Some(&END);
    let [highest, lowest] = graph.limits(&means(graph.limits(levels, &is_dead_end)), &is_dead_end);
    let free = means(graph.limits(levels, &|_| true));
    free.iter().enumerate().map(|(node, level)| level.min(highest[node]).max(lowest[node])).collect()
}

/// Each node's edges, as a linked list. Edge `e` is in two lists, as the numbers `2e` and `2e + 1`.
struct Graph<'a> {
    edges: &'a [Edge],
    /// For each node.
    firsts: Vec<u32>,
    /// For each of those numbers.
    nexts: Vec<u32>,
    grade: f64,
}

/// Nodes whose level has fallen, the lowest first. Each comes after the rank of its level.
type Waiting = BinaryHeap<Reverse<(i64, u32)>>;

impl Graph<'_> {
    /// The highest levels that keep to the grade and lie above no given node's, and the lowest likewise.
    fn limits(&self, levels: &[f64], is_given: &dyn Fn(usize) -> bool) -> [Vec<f64>; 2] {
        [1.0, -1.0].map(|sign: f64| {
            let mut own: Vec<f64> = (0..levels.len())
                .map(|node| if is_given(node) { sign * levels[node] } else { f64::MAX })
                .collect();
            // Dijkstra's method, from every given node at once.
            let mut waiting = Waiting::new();
            (0..levels.len())
                .filter(|&node| is_given(node))
                .for_each(|node| self.lower_around(node, &mut own, &mut waiting));
            while let Some(Reverse((turn, node))) = waiting.pop() {
                if turn == rank(own[node as usize]) {
                    self.lower_around(node as usize, &mut own, &mut waiting);
                }
            }
            own.iter_mut().for_each(|level| *level *= sign);
            own
        })
    }

    fn lower_around(&self, node: usize, levels: &mut [f64], waiting: &mut Waiting) {
        let mut end = self.firsts[node];
        while end != END {
            let Edge { nodes, length } = self.edges[end as usize / 2];
            let (other, highest) = (nodes[1 - end as usize % 2], levels[node] + self.grade * length);
            if highest < levels[other as usize] {
                levels[other as usize] = highest;
                waiting.push(Reverse((rank(highest), other)));
            }
            end = self.nexts[end as usize];
        }
    }
}

/// A whole number that is in the same order as the level.
fn rank(level: f64) -> i64 {
    let magnitude = level.abs().to_bits() as i64;
    if level < 0.0 { -magnitude } else { magnitude }
}
