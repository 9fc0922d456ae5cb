//! Any event, by trying each *layout*: how many cards of each class lie in each zone.
//!
//! A few counts in an opening hand have some hundreds of layouts, whatever the size of the deck. Runs
//! and gaps make a zone of each position, so with them this reaches only a few marked cards.

use crate::fitted::{Card, FittedStatistic};
use crate::grouping::Grouping;
use crate::query::Query;
use cardmix_core::counting::{binomial_row, ln_factorial};
use cardmix_perm::Facing;
use num_bigint::BigUint;
use num_traits::One;

/// The work allowed, in cards looked at: about half a second.
const BUDGET: u64 = 400_000_000;

/// Placing one more card takes two operations on a big number, which cost about this many looks.
const PLACING: u64 = 40;

/// The most ways to turn cards that are tried with each layout.
const MOST_TURNINGS: usize = 4_096;

/// Some cards turned in each zone, and the ways to choose them.
struct Turning {
    facings: Vec<Facing>,
    ways: BigUint,
}

/// Each number of turned cards, in each zone whose facings are asked about.
fn turnings(query: &Query, zones: &[Vec<usize>]) -> Option<Vec<Turning>> {
    let is_asked = |zone: &&Vec<usize>| {
        query.terms().any(
            |term| matches!(term, FittedStatistic::Turned(positions) if positions.has(zone[0])),
        )
    };
    let mut all = vec![Turning { facings: vec![Facing::Down; query.cards], ways: BigUint::one() }];
    for zone in zones.iter().filter(is_asked) {
        if all.len() * (zone.len() + 1) > MOST_TURNINGS {
            return None;
        }
        let choices = binomial_row(zone.len());
        for mut turning in std::mem::take(&mut all) {
            for (turned, choices) in choices.iter().enumerate() {
                zone[..turned].iter().for_each(|&position| turning.facings[position] = Facing::Up);
                all.push(Turning {
                    facings: turning.facings.clone(),
                    ways: &turning.ways * choices,
                });
            }
        }
    }
    Some(all)
}

pub(super) fn count(query: &Query, grouping: &Grouping) -> Option<Vec<BigUint>> {
    let mut classes: Vec<&[Card]> = grouping.classes.iter().map(Vec::as_slice).collect();
    classes.sort_by_key(|class| class.len());

    // With a zone for each position the layouts are easily counted, and a hopeless search is spared.
    let ln_alike: f64 = classes.iter().map(|class| ln_factorial(class.len())).sum();
    let orders = (ln_factorial(query.cards) - ln_alike).exp();
    if grouping.zones.len() == query.cards && orders * query.cost() as f64 > BUDGET as f64 {
        return None;
    }

    let turnings = turnings(query, &grouping.zones)?;
    let mut search = Search {
        query,
        zones: &grouping.zones,
        largest: classes.pop()?,
        free: grouping.zones.iter().map(Vec::len).collect(),
        cards: query.unshuffled(),
        ways: vec![BigUint::ZERO; query.outcomes()],
        each_layout: (query.cost() + PLACING) * turnings.len() as u64 + query.cards as u64,
        turnings,
        budget: BUDGET,
    };
    search.place_classes(&classes, &BigUint::one())?;
    Some(search.ways)
}

/// A search in depth. Its methods give `None` once the budget is spent.
struct Search<'a> {
    query: &'a Query,
    zones: &'a [Vec<usize>],
    /// This class takes whatever positions the others leave.
    largest: &'a [Card],
    /// The first so many positions of each zone are still free.
    free: Vec<usize>,
    /// The cards placed so far, by position.
    cards: Vec<Card>,
    /// For each outcome, the ways to choose the positions of each class.
    ways: Vec<BigUint>,
    turnings: Vec<Turning>,
    each_layout: u64,
    budget: u64,
}

impl Search<'_> {
    /// Tries every layout of `classes` in the free positions. `ways` counts the choices so far.
    fn place_classes(&mut self, classes: &[&[Card]], ways: &BigUint) -> Option<()> {
        if let [class, later @ ..] = classes {
            return self.place_cards(class, 0, later, ways);
        }
        self.budget = self.budget.checked_sub(self.each_layout)?;
        let free = self.zones.iter().zip(&self.free).flat_map(|(zone, &free)| &zone[..free]);
        for (&position, &card) in free.zip(self.largest) {
            self.cards[position] = card;
        }
        for turning in &self.turnings {
            self.ways[self.query.outcome_facing(&self.cards, &turning.facings)] +=
                ways * &turning.ways;
        }
        Some(())
    }

    /// Tries every way to put `cards`, which are alike, into the zones from `first` on.
    fn place_cards(
        &mut self,
        cards: &[Card],
        first: usize,
        later: &[&[Card]],
        ways: &BigUint,
    ) -> Option<()> {
        if cards.is_empty() {
            return self.place_classes(later, ways);
        }
        self.budget = self.budget.checked_sub(self.zones.len() as u64)?;
        let mut room_beyond: usize = self.free[first..].iter().sum();
        // Choose the next zone that gets any of the cards, and how many it gets.
        for zone in first..self.zones.len() {
            let free = self.free[zone];
            room_beyond -= free;
            let mut chosen = ways.clone();
            for count in 1..=free.min(cards.len()) {
                self.budget = self.budget.checked_sub(PLACING)?;
                chosen = chosen * (free + 1 - count) / count;
                self.free[zone] = free - count;
                self.cards[self.zones[zone][free - count]] = cards[count - 1];
                if cards.len() - count <= room_beyond {
                    self.place_cards(&cards[count..], zone + 1, later, &chosen)?;
                }
            }
            self.free[zone] = free;
            if cards.len() > room_beyond {
                break;
            }
        }
        Some(())
    }
}
