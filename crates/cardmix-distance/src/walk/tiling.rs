//! Pushes a long vector of floats through a plan, a tile at a time, so that most work stays in cache.
//!
//! A move of the lower cards alone keeps each index within a short stretch. Such a *narrow* move
//! makes a tile of its result from the same tile of its source, which then need never exist whole.
//! Only a *wide* move needs its whole source to be finished first. So the nodes are sorted into
//! sweeps over the tiles, with every wide move going from one sweep to a later one.
//!
//! Each node adds up its edges in the plan's order, so the result is that of whole vectors, bit for bit.

use crate::group::Translation;
use crate::trajectory::Spare;
use cardmix_shuffles::internal::Plan;

/// The most values in a tile. A dozen tiles then fit a second-level cache, and the orders of seven
/// cards fit a tile.
const TILE: usize = 8_192;

/// One node, and the edges into it.
#[derive(Debug, Clone)]
struct Node {
    number: usize,
    edges: Vec<usize>,
}

#[derive(Debug, Clone, Default)]
struct Sweep {
    /// Each stands after the nodes that feed it.
    nodes: Vec<Node>,
    /// The first index of each tile, in the order of work.
    firsts: Vec<usize>,
    /// The whole vectors that no later sweep reads.
    finished: Vec<usize>,
}

/// The order of work for one plan.
#[derive(Debug, Clone)]
pub(super) struct Tiling {
    tile: usize,
    sweeps: Vec<Sweep>,
    /// For each node, whether it outlasts its sweep.
    is_whole: Vec<bool>,
    /// The most floats that are in use at once.
    pub(super) floats: usize,
}

impl Tiling {
    /// `None` if the whole vector is no more than a tile.
    pub(super) fn new<E>(plan: &Plan<E>, sources: &[Translation], order: usize) -> Option<Self> {
        if order <= TILE {
            return None;
        }
        // 1. A tile is a whole number of periods, for as many moves as can be.
        let periods = sources.iter().map(Translation::period);
        let period = periods.filter(|&period| period <= TILE).max().unwrap_or(1);
        let tile = TILE / period * period;
        let is_wide = |action: usize| !tile.is_multiple_of(sources[action].period());

        // 2. Each node comes as late as it can: count the sweeps that must follow its own.
        let mut sweeps_after = vec![0; plan.nodes];
        for edge in plan.edges.iter().rev() {
            let needed = sweeps_after[edge.to] + usize::from(is_wide(edge.action));
            sweeps_after[edge.from] = sweeps_after[edge.from].max(needed);
        }
        let last = plan.edges.iter().map(|edge| sweeps_after[edge.to]).max()?;
        let sweep_of = |node: usize| last - sweeps_after[node];

        // 3. A node is ready at the last edge into it. It is kept whole if another sweep reads it.
        let mut edges_into = vec![Vec::new(); plan.nodes];
        let mut last_read = vec![None; plan.nodes];
        for (index, edge) in plan.edges.iter().enumerate() {
            edges_into[edge.to].push(index);
            if edge.from == 0 || sweeps_after[edge.from] != sweeps_after[edge.to] {
                last_read[edge.from] = last_read[edge.from].max(Some(sweep_of(edge.to)));
            }
        }
        let mut sweeps = vec![Sweep::default(); last + 1];
        for (index, edge) in plan.edges.iter().enumerate() {
            if edges_into[edge.to].last() == Some(&index) {
                let edges = std::mem::take(&mut edges_into[edge.to]);
                sweeps[sweep_of(edge.to)].nodes.push(Node { number: edge.to, edges });
            }
        }
        let mut is_whole = vec![false; plan.nodes];
        is_whole[1] = true;
        for (node, sweep) in last_read.into_iter().enumerate() {
            if let Some(sweep) = sweep {
                is_whole[node] = true;
                sweeps[sweep].finished.push(node);
            }
        }

        // 4. With a lone wide move, tiles that read the same lines of memory are taken together.
        for sweep in &mut sweeps {
            sweep.firsts = (0..order).step_by(tile).collect();
            if let [node] = &sweep.nodes[..]
                && let [edge] = node.edges[..]
                && is_wide(plan.edges[edge].action)
            {
                let source = &sources[plan.edges[edge].action];
                sweep.firsts.sort_by_cached_key(|&first| {
                    (first..order.min(first + tile)).map(|index| source.target(index)).min()
                });
            }
        }

        // 5. Count the memory.
        let (mut vectors, mut most_vectors, mut most_tiles) = (1, 1, 0);
        for sweep in &sweeps {
            let whole = sweep.nodes.iter().filter(|node| is_whole[node.number]).count();
            most_vectors = most_vectors.max(vectors + whole);
            most_tiles = most_tiles.max(sweep.nodes.len() - whole);
            vectors = vectors + whole - sweep.finished.len();
        }
        Some(Self { tile, sweeps, is_whole, floats: most_vectors * order + most_tiles * tile })
    }

    /// Whole vectors are taken from `spare` and returned to it.
    pub(super) fn push<E>(
        &self,
        plan: &Plan<E>,
        sources: &[Translation],
        weights: &[f64],
        start: Vec<f64>,
        spare: &mut Spare,
    ) -> Vec<f64> {
        let order = start.len();
        let mut values = vec![Vec::new(); plan.nodes];
        values[0] = start;
        for sweep in &self.sweeps {
            for node in &sweep.nodes {
                values[node.number] = if self.is_whole[node.number] {
                    spare.pop().unwrap_or_else(|| vec![0.0; order])
                } else {
                    vec![0.0; self.tile]
                };
            }
            for &first in &sweep.firsts {
                let length = self.tile.min(order - first);
                let tile_of = |node: usize| {
                    if self.is_whole[node] { first..first + length } else { 0..length }
                };
                for node in &sweep.nodes {
                    let mut sums = std::mem::take(&mut values[node.number]);
                    let into = &mut sums[tile_of(node.number)];
                    into.fill(0.0);
                    for &index in &node.edges {
                        let edge = &plan.edges[index];
                        let (source, from) = (&sources[edge.action], &values[edge.from]);
                        let weight = weights[index];
                        let add = move |sum: &mut f64, value: &f64| *sum += weight * value;
                        if self.tile.is_multiple_of(source.period()) {
                            source.pull(into, &from[tile_of(edge.from)], add);
                        } else {
                            source.pull_range(into, first, from, add);
                        }
                    }
                    values[node.number] = sums;
                }
            }
            for node in sweep.nodes.iter().filter(|node| !self.is_whole[node.number]) {
                values[node.number] = Vec::new();
            }
            spare.extend(sweep.finished.iter().map(|&node| std::mem::take(&mut values[node])));
        }
        values.swap_remove(1)
    }
}
