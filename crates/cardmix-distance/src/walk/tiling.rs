//! Pushes a long vector of floats through a plan, a tile at a time, so that most work stays in cache.
//!
//! A move of the lower cards alone keeps each index within a short stretch. Such a *narrow* move
//! makes a tile of its result from the same tile of its source, which then need never exist whole.
//! Only a *wide* move needs its whole source to be finished first. So the nodes are sorted into
//! sweeps over the tiles, with every wide move going from one sweep to a later one.
//!
//! The tiles of a sweep are independent, so threads share them. Each node adds up its edges in the
//! plan's order, so the result is that of whole vectors, bit for bit.

use crate::group::Translation;
use crate::threads::for_each_job;
use crate::trajectory::Spare;
use cardmix_shuffles::internal::Plan;
use std::ops::Range;

/// The most values in a tile. A dozen tiles then fit a second-level cache, and the orders of seven
/// cards fit a tile.
const TILE: usize = 8_192;

/// One node, and the edges into it.
#[derive(Debug, Clone)]
struct Node {
    number: usize,
    inflows: Vec<Inflow>,
}

#[derive(Debug, Clone, Copy)]
struct Inflow {
    /// The numbers of the edge and of its move, in the plan.
    edge: usize,
    action: usize,
    from: Origin,
}

#[derive(Debug, Clone, Copy)]
enum Origin {
    /// The node at this place in the same sweep.
    ThisSweep(usize),
    /// The node of this number, which is finished and whole.
    EarlierSweep(usize),
}

#[derive(Debug, Clone, Default)]
struct Sweep {
    /// Each stands after the nodes that feed it.
    nodes: Vec<Node>,
    /// If not empty, the tiles are taken in the order of these keys.
    keys: Vec<usize>,
    /// The whole vectors that no later sweep reads.
    finished: Vec<usize>,
}

/// One tile of a sweep.
struct Tile<'a> {
    range: Range<usize>,
    /// Its part of each whole vector that the sweep makes.
    outputs: Vec<&'a mut [f64]>,
}

/// What every tile of a sweep reads.
struct Inputs<'a> {
    sources: &'a [Translation],
    weights: &'a [f64],
    /// By the number of the node.
    vectors: &'a [Vec<f64>],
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
        let is_from_earlier_sweep =
            |from: usize, to: usize| from == 0 || sweeps_after[from] != sweeps_after[to];

        // 3. A node is ready at the last edge into it. It is kept whole if another sweep reads it.
        let mut edges_into = vec![Vec::new(); plan.nodes];
        let mut last_read = vec![None; plan.nodes];
        for (index, edge) in plan.edges.iter().enumerate() {
            edges_into[edge.to].push(index);
            if is_from_earlier_sweep(edge.from, edge.to) {
                last_read[edge.from] = last_read[edge.from].max(Some(sweep_of(edge.to)));
            }
        }
        let mut sweeps = vec![Sweep::default(); last + 1];
        let mut place_in_sweep = vec![0; plan.nodes];
        for (index, edge) in plan.edges.iter().enumerate() {
            if edges_into[edge.to].last() != Some(&index) {
                continue;
            }
            let inflow = |&number: &usize| {
                let edge = &plan.edges[number];
                let from = if is_from_earlier_sweep(edge.from, edge.to) {
                    Origin::EarlierSweep(edge.from)
                } else {
                    Origin::ThisSweep(place_in_sweep[edge.from])
                };
                Inflow { edge: number, action: edge.action, from }
            };
            let inflows = edges_into[edge.to].iter().map(inflow).collect();
            let nodes = &mut sweeps[sweep_of(edge.to)].nodes;
            place_in_sweep[edge.to] = nodes.len();
            nodes.push(Node { number: edge.to, inflows });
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
            if let [node] = &sweep.nodes[..]
                && let [inflow] = node.inflows[..]
                && is_wide(inflow.action)
            {
                let source = &sources[inflow.action];
                let least_read =
                    |range: Range<usize>| range.map(|index| source.target(index)).min();
                sweep.keys = tile_ranges(order, tile).filter_map(least_read).collect();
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
    pub(super) fn push(
        &self,
        sources: &[Translation],
        weights: &[f64],
        start: Vec<f64>,
        spare: &mut Spare,
    ) -> Vec<f64> {
        let order = start.len();
        let mut vectors = vec![Vec::new(); self.is_whole.len()];
        vectors[0] = start;
        for sweep in &self.sweeps {
            let numbers = sweep.nodes.iter().map(|node| node.number);
            let whole: Vec<usize> = numbers.filter(|&number| self.is_whole[number]).collect();
            let mut made: Vec<Vec<f64>> =
                whole.iter().map(|_| spare.pop().unwrap_or_else(|| vec![0.0; order])).collect();

            let inputs = Inputs { sources, weights, vectors: &vectors };
            for_each_job(
                self.tiles(sweep, order, &mut made),
                order,
                || vec![0.0; (sweep.nodes.len() - whole.len()) * self.tile],
                |room, tile| self.push_tile(sweep, &inputs, tile, room),
            );

            for (number, vector) in whole.into_iter().zip(made) {
                vectors[number] = vector;
            }
            spare.extend(sweep.finished.iter().map(|&node| std::mem::take(&mut vectors[node])));
        }
        vectors.swap_remove(1)
    }

    /// Cuts the vectors that a sweep makes into its tiles, in the order of work.
    fn tiles<'a>(&self, sweep: &Sweep, order: usize, made: &'a mut [Vec<f64>]) -> Vec<Tile<'a>> {
        let empty_tile = |range| Tile { range, outputs: Vec::new() };
        let mut tiles: Vec<Tile> = tile_ranges(order, self.tile).map(empty_tile).collect();
        for vector in made {
            for (tile, output) in tiles.iter_mut().zip(vector.chunks_mut(self.tile)) {
                tile.outputs.push(output);
            }
        }
        tiles.sort_by_key(|tile| sweep.keys.get(tile.range.start / self.tile));
        tiles
    }

    /// `room` holds the tiles of the nodes that are never whole.
    fn push_tile(&self, sweep: &Sweep, inputs: &Inputs, tile: Tile, room: &mut [f64]) {
        let mut outputs = tile.outputs.into_iter();
        let mut passing = room.chunks_exact_mut(tile.range.len());
        let mut done: Vec<&[f64]> = Vec::with_capacity(sweep.nodes.len());
        for node in &sweep.nodes {
            let into = if self.is_whole[node.number] { outputs.next() } else { passing.next() };
            let into = into.expect("each node of the sweep has a tile");
            into.fill(0.0);
            for inflow in &node.inflows {
                let source = &inputs.sources[inflow.action];
                let weight = inputs.weights[inflow.edge];
                let add = move |sum: &mut f64, value: &f64| *sum += weight * value;
                match inflow.from {
                    Origin::ThisSweep(place) => source.pull(into, done[place], add),
                    Origin::EarlierSweep(number) if self.tile.is_multiple_of(source.period()) => {
                        source.pull(into, &inputs.vectors[number][tile.range.clone()], add);
                    }
                    Origin::EarlierSweep(number) => {
                        source.pull_range(into, tile.range.start, &inputs.vectors[number], add);
                    }
                }
            }
            done.push(into);
        }
    }
}

fn tile_ranges(order: usize, tile: usize) -> impl Iterator<Item = Range<usize>> {
    (0..order).step_by(tile).map(move |first| first..order.min(first + tile))
}
