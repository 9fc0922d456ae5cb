//! What hands tend to hold, when a deck is dealt after shuffles that keep its parts apart.
//!
//! Take some kinds of card and one hand, and count the cards of those kinds that it gets. Each part
//! gives it a fixed number of its cards. If the parts are shuffled throughout, those are in the end
//! a fair draw from the part, so the count tends to a sum of hypergeometric ones. Otherwise it at
//! least stays between the least and the most that the parts could give. Either way its distance
//! from the fair count is a floor for the whole deal's.

use super::chances::{Chances, distance_at_least};
use crate::problem::Problem;
use cardmix_core::counting::{counts_of, ln_factorial};
use cardmix_shuffles::internal::Confinement;
use itertools::Itertools;

/// Whole parts may change places from one count to the next. So many of those counts are looked at.
const MOST_PHASES: usize = 12;

/// So many hands, single kinds and parts are tried, from the top.
const MOST_TRIED: usize = 6;

/// A count's law takes time that grows with the square of the cards.
const MOST_CARDS: usize = 1_000;

/// A draw of `drawn` cards from `cards`, of which `wanted` are counted.
#[derive(Clone, Copy, Default)]
struct Draw {
    cards: usize,
    wanted: usize,
    drawn: usize,
}

impl Draw {
    /// The chance of each count, from 0.
    fn law(self) -> Vec<f64> {
        let ln_choices =
            |n: usize, k: usize| ln_factorial(n) - ln_factorial(k) - ln_factorial(n - k);
        let others = self.cards - self.wanted;
        let chance = |count: usize| match self.drawn - count {
            rest if rest > others => 0.0,
            rest => (ln_choices(self.wanted, count) + ln_choices(others, rest)
                - ln_choices(self.cards, self.drawn))
            .exp(),
        };
        (0..=self.most()).map(chance).collect()
    }

    fn least(self) -> usize {
        self.drawn.saturating_sub(self.cards - self.wanted)
    }

    fn most(self) -> usize {
        self.drawn.min(self.wanted)
    }
}

/// A distance that the hands come back to or pass again and again, if the routine has parts.
pub(super) fn recurring_distance(problem: &Problem) -> Option<f64> {
    let routine = problem.routine().filter(|_| problem.cards() <= MOST_CARDS)?;
    let confinement = Confinement::find(routine, problem.cards()).ok()??;
    let is_thorough = confinement.is_thorough(routine);
    let (kinds, hands) = (problem.view.deck()?.kinds(), problem.view.deal()?.pattern());
    let groups = groups_of_kinds(kinds, &confinement.parts);
    let part_count = counts_of(&confinement.parts).len();

    let mut recurring: f64 = 0.0;
    let mut places: Vec<usize> = (0..problem.cards()).collect();
    for _ in 0..MOST_PHASES {
        for (hand, is_wanted) in (0..hands.kind_count().min(MOST_TRIED)).cartesian_product(&groups)
        {
            let mut draws = vec![Draw::default(); part_count];
            for (card, &part) in confinement.parts.iter().enumerate() {
                draws[part].cards += 1;
                draws[part].wanted += usize::from(is_wanted[kinds[card]]);
                draws[part].drawn += usize::from(hands.kinds()[places[card]] == hand);
            }
            let outcomes = if is_thorough { in_the_limit(&draws) } else { at_best(&draws) };
            recurring = recurring.max(distance_at_least(outcomes, problem.metric));
        }
        places.iter_mut().for_each(|place| *place = confinement.moves.destinations()[*place]);
    }
    Some(recurring)
}

/// The sets of kinds that are counted: single ones, and those that are commoner in one part than in
/// the whole deck.
fn groups_of_kinds(kinds: &[usize], parts: &[usize]) -> Vec<Vec<bool>> {
    let in_deck = counts_of(kinds);
    let single = |kind: usize| (0..in_deck.len()).map(|other| other == kind).collect();
    let common_in = |(part, &size): (usize, &usize)| {
        let mut in_part = vec![0; in_deck.len()];
        let held = kinds.iter().zip(parts).filter(|&(_, &other)| other == part);
        held.for_each(|(&kind, _)| in_part[kind] += 1);
        in_part.iter().zip(&in_deck).map(|(here, all)| here * kinds.len() > all * size).collect()
    };
    let singles = (0..in_deck.len().min(MOST_TRIED)).map(single);
    singles
        .chain(counts_of(parts).iter().enumerate().take(MOST_TRIED).map(common_in))
        .unique()
        .collect()
}

fn fair_law(draws: &[Draw]) -> Vec<f64> {
    let sum = |of: fn(&Draw) -> usize| draws.iter().map(of).sum();
    Draw {
        cards: sum(|draw| draw.cards),
        wanted: sum(|draw| draw.wanted),
        drawn: sum(|draw| draw.drawn),
    }
    .law()
}

/// The law of the count once every part is fair.
fn in_the_limit(draws: &[Draw]) -> Vec<Chances> {
    let mut law = vec![1.0];
    for draw in draws {
        let mut sums = vec![0.0; law.len() + draw.most()];
        for (more, chance) in draw.law().into_iter().enumerate() {
            law.iter()
                .enumerate()
                .for_each(|(count, so_far)| sums[count + more] += so_far * chance);
        }
        law = sums;
    }
    law.into_iter()
        .zip(fair_law(draws))
        .map(|(shuffled, fair)| Chances { shuffled, fair })
        .collect()
}

/// The one outcome that is sure: that the count is one which the parts can give.
fn at_best(draws: &[Draw]) -> Vec<Chances> {
    let least: usize = draws.iter().map(|draw| draw.least()).sum();
    let most: usize = draws.iter().map(|draw| draw.most()).sum();
    vec![Chances { shuffled: 1.0, fair: fair_law(draws)[least..=most].iter().sum() }]
}
