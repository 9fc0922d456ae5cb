use crate::shuffle::moved;
use cardmix_perm::{Facing, Permutation, SignedPermutation};
use num_rational::BigRational;
use num_traits::{One, Zero};
use std::{collections::HashMap, hash::Hash};

/// A step's law as a graph. Each path from node 0 to node 1 is one way for the step to go: its
/// moves compose to the outcome, and its weights multiply to the chance.
///
/// The 2ⁿ outcomes of a riffle or an overhand shuffle take only O(n²) edges, so pushing a law
/// through the edges is far cheaper than applying every outcome.
#[derive(Debug, Clone)]
pub struct Plan<M = SignedPermutation> {
    /// The different moves.
    pub moves: Vec<M>,
    /// Every edge into a node stands before every edge out of it.
    pub edges: Vec<Edge>,
    /// The number of nodes.
    pub nodes: usize,
}

/// One move of a [`Plan`].
#[derive(Debug, Clone)]
pub struct Edge {
    /// The node that it leaves.
    pub from: usize,
    /// The node that it enters.
    pub to: usize,
    /// A positive factor of the chance.
    pub weight: BigRational,
    /// An index into the moves.
    pub action: usize,
}

impl<M> Plan<M> {
    /// The plan that picks one of `outcomes`.
    pub fn choice(outcomes: impl IntoIterator<Item = (M, BigRational)>) -> Self {
        let (moves, weights): (Vec<M>, Vec<_>) =
            outcomes.into_iter().filter(|(_, weight)| !weight.is_zero()).unzip();
        let edges = weights.into_iter().enumerate().map(|(action, weight)| Edge {
            from: 0,
            to: 1,
            weight,
            action,
        });
        Self { moves, edges: edges.collect(), nodes: 2 }
    }
}

impl Plan {
    pub(crate) fn certain(permutation: Permutation) -> Self {
        Self::choice([(permutation.into(), BigRational::one())])
    }

    /// This plan and then `next`.
    pub(crate) fn then(mut self, next: Self) -> Self {
        // The end of this plan and the start of the next become one new node.
        let (joint, moves) = (self.nodes, self.moves.len());
        for edge in self.edges.iter_mut().filter(|edge| edge.to == 1) {
            edge.to = joint;
        }
        let renamed = |node: usize| match node {
            0 => joint,
            1 => 1,
            _ => joint + node - 1,
        };
        self.edges.extend(next.edges.into_iter().map(|edge| Edge {
            from: renamed(edge.from),
            to: renamed(edge.to),
            weight: edge.weight,
            action: moves + edge.action,
        }));
        self.moves.extend(next.moves);
        self.nodes += next.nodes - 1;
        self
    }

    /// The same plan, on the positions from `start` on in a deck of `cards` cards.
    pub(crate) fn within(mut self, start: usize, cards: usize) -> Self {
        for action in &mut self.moves {
            let positions = start..start + action.len();
            let mut facings = vec![Facing::Down; cards];
            facings[positions.clone()].copy_from_slice(action.facings());
            let moves = moved(cards, |deck| {
                action.permutation().apply(&mut deck[positions]).expect("the sizes agree")
            });
            *action = SignedPermutation::new(moves, facings).expect("the sizes agree");
        }
        self
    }

    /// The plan of the inverse step: every path backwards.
    pub(crate) fn inverse(mut self) -> Self {
        let swap_ends = |node| if node < 2 { 1 - node } else { node };
        self.edges.reverse();
        for edge in &mut self.edges {
            (edge.from, edge.to) = (swap_ends(edge.to), swap_ends(edge.from));
        }
        self.moves = self.moves.iter().map(SignedPermutation::inverse).collect();
        self
    }
}

/// Builds a [`Plan`] whose nodes are named by keys of type `K`.
pub(crate) struct Builder<K> {
    nodes: HashMap<K, usize>,
    moves: HashMap<SignedPermutation, usize>,
    edges: Vec<Edge>,
    stay: Permutation,
}

impl<K: Hash + Eq> Builder<K> {
    pub(crate) fn new(cards: usize, start: K, end: K) -> Self {
        Self {
            nodes: [(start, 0), (end, 1)].into(),
            moves: HashMap::new(),
            edges: Vec::new(),
            stay: moved(cards, |_| ()),
        }
    }

    /// Adds an edge, unless it has no weight or nothing leads to `from`.
    pub(crate) fn edge(
        &mut self,
        from: K,
        to: K,
        weight: BigRational,
        action: impl Into<SignedPermutation>,
    ) {
        let Some(&from) = self.nodes.get(&from).filter(|_| !weight.is_zero()) else {
            return;
        };
        let (nodes, moves) = (self.nodes.len(), self.moves.len());
        let to = *self.nodes.entry(to).or_insert(nodes);
        let action = *self.moves.entry(action.into()).or_insert(moves);
        self.edges.push(Edge { from, to, weight, action });
    }

    /// Adds an edge that moves no card.
    pub(crate) fn link(&mut self, from: K, to: K, weight: BigRational) {
        self.edge(from, to, weight, self.stay.clone());
    }

    /// Drops the edges that cannot reach the end.
    pub(crate) fn finish(mut self) -> Plan {
        let mut useful = vec![false; self.nodes.len()];
        useful[1] = true;
        for edge in self.edges.iter().rev() {
            useful[edge.from] |= useful[edge.to];
        }
        self.edges.retain(|edge| useful[edge.to]);
        let mut moves: Vec<_> = self.moves.into_iter().collect();
        moves.sort_unstable_by_key(|(_, index)| *index);
        Plan {
            moves: moves.into_iter().map(|(action, _)| action).collect(),
            edges: self.edges,
            nodes: useful.len(),
        }
    }
}

/// Takes out the card at `from` and puts it in at `to`.
pub(crate) fn shifted(cards: usize, from: usize, to: usize) -> Permutation {
    moved(cards, |deck| {
        if from < to { deck[from..=to].rotate_left(1) } else { deck[to..=from].rotate_right(1) }
    })
}
