//! The exact law of a routine, by pushing every order of a small deck through each step's plan.

use super::{Item, Routine, placed_steps};
use crate::error::{Error, within};
use crate::limits::{MAX_LAW_CARDS, MAX_LAW_WORK};
use crate::mechanics::Plan;
use crate::model::check_law_size;
use crate::{Model, Riffle};
use cardmix_core::counting::{fraction, lcm};
use cardmix_perm::Permutation;
use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::{One, Zero};
use std::collections::{BTreeMap, HashMap};

/// Finding an order in a table costs about as much as adding this many words.
const LOOKUP_COST: f64 = 100.0;

/// Where each card has gone. Entries beyond the deck are 0.
type Destinations = [u8; MAX_LAW_CARDS];

/// The numerators of the chances of the possible orders, which share a denominator.
type Numerators = HashMap<Destinations, BigUint>;

/// A plan, with whole numbers in place of its weights.
struct WholePlan {
    plan: Plan,
    /// For each edge, its weight times the denominator of its end, over that of its start.
    multipliers: Vec<BigUint>,
    denominator: BigUint,
}

impl WholePlan {
    fn new(plan: Plan) -> Self {
        let mut denominators = vec![BigUint::one(); plan.nodes];
        for edge in &plan.edges {
            let arriving = &denominators[edge.from] * edge.weight.denom().magnitude();
            denominators[edge.to] = lcm(&denominators[edge.to], &arriving);
        }
        let mut multipliers = Vec::new();
        for edge in &plan.edges {
            let scaled = &edge.weight * fraction(denominators[edge.to].clone(), 1u32);
            multipliers.push(scaled.numer().magnitude() / &denominators[edge.from]);
        }
        Self { plan, multipliers, denominator: denominators.swap_remove(1) }
    }

    fn push(&self, cards: usize, start: Numerators) -> Numerators {
        let mut unused_edges = vec![0; self.plan.nodes];
        self.plan.edges.iter().for_each(|edge| unused_edges[edge.from] += 1);
        let mut nodes = vec![Numerators::new(); self.plan.nodes];
        nodes[0] = start;
        for (edge, multiplier) in self.plan.edges.iter().zip(&self.multipliers) {
            let onward = self.plan.moves[edge.action].permutation().destinations();
            let from = std::mem::take(&mut nodes[edge.from]);
            for (order, numerator) in &from {
                let mut moved = *order;
                moved[..cards].iter_mut().for_each(|to| *to = onward[usize::from(*to)] as u8);
                *nodes[edge.to].entry(moved).or_default() += numerator * multiplier;
            }
            unused_edges[edge.from] -= 1;
            if unused_edges[edge.from] > 0 {
                nodes[edge.from] = from;
            }
        }
        nodes.swap_remove(1)
    }
}

impl Routine {
    /// Every permutation that one pass can make, with its exact chance, as [`Model::law`] gives for
    /// one step. Each step costs up to n²·n! big operations.
    ///
    /// # Errors
    /// If a step does not fit, or beyond [`MAX_LAW_CARDS`] or [`MAX_LAW_WORK`].
    ///
    /// # Examples
    /// ```
    /// use cardmix_shuffles::Routine;
    ///
    /// let both: Routine = "riffle(packets=2) riffle(packets=3)".parse()?;
    /// let at_once: Routine = "riffle(packets=6)".parse()?;
    /// assert_eq!(both.law(5)?, at_once.law(5)?);
    /// # Ok::<(), cardmix_shuffles::Error>(())
    /// ```
    pub fn law(&self, cards: usize) -> Result<BTreeMap<Permutation, BigRational>, Error> {
        check_law_size(cards)?;
        self.check(cards)?;

        // 1. Plan each different step, and add up the work before doing any. The steps are taken as
        // written, so that a test of an identity between routines does not rest on that identity.
        let orders = (1..=cards).product::<usize>() as f64;
        let mut plans = HashMap::new();
        let (mut words, mut work) = (0.0, 0.0);
        for placed in placed_steps(self, cards) {
            let plan =
                plans.entry(placed).or_insert_with_key(|placed| WholePlan::new(placed.plan(cards)));
            let more_words = (plan.denominator.bits() - 1) as f64 / 64.0;
            words += more_words;
            let each_move = LOOKUP_COST + words * (1.0 + more_words);
            work += orders * plan.plan.edges.len() as f64 * each_move;
            let with_reducing = (work + orders * words * words) as u64;
            within("operations for a law", with_reducing, MAX_LAW_WORK, "use a walk in floats")?;
        }

        // 2. Push the law through them.
        let unmoved = std::array::from_fn(|card| if card < cards { card as u8 } else { 0 });
        let mut numerators = Numerators::from([(unmoved, BigUint::one())]);
        let mut denominator = BigUint::one();
        for placed in placed_steps(self, cards) {
            numerators = plans[&placed].push(cards, numerators);
            denominator *= &plans[&placed].denominator;
        }

        let mut law = BTreeMap::new();
        for (order, numerator) in numerators {
            let order = Permutation::from_destinations(&order.map(usize::from)[..cards])?;
            law.insert(order, fraction(numerator, denominator.clone()));
        }
        Ok(law)
    }

    /// The exact chance that one pass makes `permutation`. Riffles, a single step and a routine without
    /// randomness have a formula. Any other routine needs its whole [`law`](Self::law).
    ///
    /// # Errors
    /// As for [`Model::chance`], or for that law.
    ///
    /// # Examples
    /// ```
    /// use cardmix_shuffles::{Permutation, Routine};
    ///
    /// let twice: Routine = "riffle riffle".parse()?;
    /// assert_eq!(twice.chance(&Permutation::identity(3)?)?.to_string(), "5/16");
    /// # Ok::<(), cardmix_shuffles::Error>(())
    /// ```
    pub fn chance(&self, permutation: &Permutation) -> Result<BigRational, Error> {
        self.chance_of_all(permutation.len(), std::slice::from_ref(permutation))
    }

    /// The chance that independent passes over `cards` cards make each of `moves`.
    pub(super) fn chance_of_all(
        &self,
        cards: usize,
        moves: &[Permutation],
    ) -> Result<BigRational, Error> {
        if let Some(fixed) = self.fixed_permutation(cards)? {
            return Ok(fraction(u32::from(moves.iter().all(|order| *order == fixed)), 1u32));
        }
        let simple = match self.as_riffle() {
            Some(packets) => Riffle::with_packets(packets).into(),
            None => self.simplified(),
        };
        if let [(Item::Step(step), 1)] = &simple.items[..] {
            return moves.iter().map(|order| step.chance(order)).product();
        }
        let law = simple.law(cards)?;
        Ok(moves.iter().map(|order| law.get(order).cloned().unwrap_or_else(Zero::zero)).product())
    }
}
