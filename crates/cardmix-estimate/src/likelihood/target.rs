//! The outcome whose likelihood is wanted. Its L is the mean of L over the orders that look alike.

use super::cards::{Card, Cards, IN_ORDER, fair_order};
use crate::View;
use crate::variation::positions;
use cardmix_engine::internal::TrialRng;
use cardmix_perm::{Deal, Deck};

/// About the relative variance of L between orders that look alike, where a deck with alike cards
/// is close to mixed: that is some two riffles before distinct cards are.
pub(super) const ALIKE_NOISE: f64 = 20.0;

/// The groups of cards, and of positions, that a view does not tell apart.
#[derive(Debug, Clone)]
pub(super) struct Alike {
    cards: Vec<Vec<usize>>,
    positions: Vec<Vec<usize>>,
}

impl Alike {
    pub(super) fn of(view: &View) -> Self {
        let groups = |labels: Option<&Deck>| {
            let mut groups = labels.map(|labels| positions(labels.kinds())).unwrap_or_default();
            groups.retain(|group| group.len() > 1);
            groups
        };
        Self { cards: groups(view.deck()), positions: groups(view.deal().map(Deal::pattern)) }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.cards.is_empty() && self.positions.is_empty()
    }
}

/// One order, standing for all those that look like it.
pub(super) struct Target<'a> {
    arrangement: Cards,
    alike: &'a Alike,
}

impl<'a> Target<'a> {
    pub(super) fn new(arrangement: &[usize], alike: &'a Alike) -> Self {
        let mut cards = IN_ORDER;
        cards.iter_mut().zip(arrangement).for_each(|(place, &card)| *place = card as Card);
        Self { arrangement: cards, alike }
    }

    /// An order that turns the kinds `from` into the kinds `to`.
    pub(super) fn of_kinds(from: &[usize], to: &[usize], alike: &'a Alike) -> Self {
        let mut unused = positions(from);
        let arrangement: Vec<usize> = to.iter().filter_map(|&kind| unused[kind].pop()).collect();
        Self::new(&arrangement, alike)
    }

    /// A uniform one of the orders that look alike.
    pub(super) fn draw(&self, rng: &mut TrialRng) -> Cards {
        if self.alike.is_empty() {
            return self.arrangement;
        }
        let cards = exchange_within(&self.alike.cards, rng);
        let positions = exchange_within(&self.alike.positions, rng);
        positions.map(|position| cards[usize::from(self.arrangement[usize::from(position)])])
    }
}

/// A uniform permutation that keeps each group to itself.
fn exchange_within(groups: &[Vec<usize>], rng: &mut TrialRng) -> Cards {
    let mut exchanged = IN_ORDER;
    for group in groups {
        let order = fair_order(group.len(), rng);
        for (&member, &index) in group.iter().zip(&order) {
            exchanged[member] = group[usize::from(index)] as Card;
        }
    }
    exchanged
}
