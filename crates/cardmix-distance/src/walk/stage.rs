//! The one engine that moves a law through a step, in fractions or in floats.

use super::tiling::Tiling;
use crate::error::{Error, within};
use crate::group::{Group, Translation, index_of};
use crate::limits::MAX_WALK_MEMORY;
use crate::trajectory::Spare;
use cardmix_core::counting::{lcm, to_f64};
use cardmix_shuffles::internal::Plan;
use num_bigint::BigUint;
use num_traits::{One, Zero};

/// Tiles may hold more whole vectors at once than the plan's own order does, up to this factor.
const TILING_MEMORY_FACTOR: u64 = 2;

/// A plan made ready for one group.
#[derive(Debug, Clone)]
pub(super) struct Stage<E> {
    pub(super) plan: Plan<E>,
    /// For each move, where each element's chance comes from.
    pub(super) sources: Vec<Translation>,
    weights: Vec<f64>,
    /// A faster order of work in floats, for a group that is too large for the cache.
    tiling: Option<Tiling>,
    /// Exact chances at a node share a denominator; these bring each edge's to that of its end.
    multipliers: Vec<BigUint>,
    pub(super) denominator: BigUint,
    /// For each node, the edge after which its vector is free.
    last_use: Vec<usize>,
    /// The most vectors that are in use at once.
    pub(super) width: usize,
    /// The roundings on the longest path.
    pub(super) roundings: f64,
}

impl<E: Clone> Stage<E> {
    /// `spent` counts the bytes of tables, over all the stages of a walk.
    pub(super) fn new<G: Group<Element = E>>(
        group: &G,
        plan: Plan<E>,
        spent: &mut u64,
    ) -> Result<Self, Error> {
        let mut last_use = vec![usize::MAX; plan.nodes];
        let (mut denominators, mut roundings) =
            (vec![BigUint::one(); plan.nodes], vec![0.0f64; plan.nodes]);
        for (index, edge) in plan.edges.iter().enumerate() {
            last_use[edge.from] = index;
            denominators[edge.to] = lcm(
                &denominators[edge.to],
                &(&denominators[edge.from] * edge.weight.denom().magnitude()),
            );
            roundings[edge.to] = roundings[edge.to].max(roundings[edge.from] + 1.0) + 0.5;
        }
        let (mut entered, mut live, mut width) = (vec![false; plan.nodes], 1, 1);
        for (index, edge) in plan.edges.iter().enumerate() {
            live += usize::from(!std::mem::replace(&mut entered[edge.to], true));
            width = width.max(live);
            live -= usize::from(last_use[edge.from] == index);
        }
        // Only a group with its own translations can have tables smaller than itself.
        let order = group.order() as u64;
        let vectors = (width as u64 + 1) * order * size_of::<f64>() as u64;
        let full = plan.moves.len().saturating_sub(100) as u64 * order * size_of::<u32>() as u64;
        check_memory(*spent + vectors + full)?;
        let mut sources = Vec::new();
        for action in &plan.moves {
            index_of(group, action)?;
            let source = Translation::new(group, &group.inverse(action))?;
            *spent += source.bytes() as u64;
            check_memory(*spent + vectors)?;
            sources.push(source);
        }
        let tiling = Tiling::new(&plan, &sources, group.order()).filter(|tiling| {
            let bytes = (tiling.floats * size_of::<f64>()) as u64;
            bytes <= TILING_MEMORY_FACTOR * vectors && check_memory(*spent + bytes).is_ok()
        });
        let multipliers = plan
            .edges
            .iter()
            .map(|edge| {
                &denominators[edge.to]
                    / (&denominators[edge.from] * edge.weight.denom().magnitude())
                    * edge.weight.numer().magnitude()
            })
            .collect();
        let weights = plan.edges.iter().map(|edge| to_f64(&edge.weight)).collect();
        Ok(Self {
            sources,
            weights,
            tiling,
            multipliers,
            denominator: denominators.swap_remove(1),
            last_use,
            width,
            roundings: roundings[1],
            plan,
        })
    }

    pub(super) fn push_float(&self, values: Vec<f64>, spare: &mut Spare) -> Vec<f64> {
        match &self.tiling {
            Some(tiling) => tiling.push(&self.sources, &self.weights, values, spare),
            None => {
                self.push(values, &self.weights, spare, |sum, value, weight| *sum += weight * value)
            }
        }
    }

    /// The result's denominator has gained the factor [`denominator`](Self::denominator).
    pub(super) fn push_exact(&self, numerators: Vec<BigUint>) -> Vec<BigUint> {
        self.push(numerators, &self.multipliers, &mut Vec::new(), |sum, value, multiplier| {
            if multiplier.is_one() {
                *sum += value;
            } else if !value.is_zero() {
                *sum += value * multiplier;
            }
        })
    }

    #[inline]
    fn push<T: Clone + Zero>(
        &self,
        start: Vec<T>,
        weights: &[T],
        spare: &mut Vec<Vec<T>>,
        add: impl Fn(&mut T, &T, &T),
    ) -> Vec<T> {
        let order = start.len();
        let mut nodes = vec![Vec::new(); self.plan.nodes];
        nodes[0] = start;
        for (index, (edge, weight)) in self.plan.edges.iter().zip(weights).enumerate() {
            let mut into = std::mem::take(&mut nodes[edge.to]);
            if into.is_empty() {
                into = spare.pop().unwrap_or_default();
                into.clear();
                into.resize(order, T::zero());
            }
            self.sources[edge.action]
                .pull(&mut into, &nodes[edge.from], |sum, value| add(sum, value, weight));
            nodes[edge.to] = into;
            if self.last_use[edge.from] == index {
                spare.push(std::mem::take(&mut nodes[edge.from]));
            }
        }
        nodes.swap_remove(1)
    }
}

pub(super) fn check_memory(bytes: u64) -> Result<(), Error> {
    within(
        "bytes for a walk",
        bytes,
        MAX_WALK_MEMORY,
        "use a smaller group, a closed form or a bound",
    )
}
