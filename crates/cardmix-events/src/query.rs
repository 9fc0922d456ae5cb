//! An event or a lone statistic, fitted to one deck. Both give each order of the cards an *outcome*,
//! so every method finds a law of outcomes and need not know which of the two was asked.

use crate::error::{Error, within};
use crate::fitted::{Card, FittedStatistic, Lookup};
use crate::limits::MAX_CARDS;
use crate::syntax::{Condition, Measure};
use cardmix_perm::{Deck, Permutation};

pub(crate) struct Query {
    pub(crate) cards: usize,
    pub(crate) statistics: Vec<FittedStatistic>,
    /// Without a condition there is one statistic, and the outcome is its value.
    pub(crate) condition: Option<Condition>,
}

impl Query {
    /// The outcome of an event that holds. The other one is 0.
    pub(crate) const HOLDS: usize = 1;

    pub(crate) fn new(
        deck: &Deck,
        measures: &[Measure],
        condition: Option<Condition>,
    ) -> Result<Self, Error> {
        within("cards for an event", deck.len(), MAX_CARDS, "use a smaller deck")?;
        let lookup = Lookup::new(deck);
        let statistics =
            measures.iter().map(|measure| lookup.fit(measure)).collect::<Result<_, _>>()?;
        Ok(Self { cards: deck.len(), statistics, condition })
    }

    /// Every outcome is below this.
    pub(crate) fn outcomes(&self) -> usize {
        if self.condition.is_some() { Self::HOLDS + 1 } else { self.cards + 1 }
    }

    /// The outcome, if each statistic has the `value` given for its index.
    #[inline]
    pub(crate) fn outcome_of(&self, value: impl Fn(usize) -> usize) -> usize {
        match &self.condition {
            Some(condition) => condition.holds(&value).into(),
            None => value(0),
        }
    }

    /// The outcome for the cards as they lie from the top.
    pub(crate) fn outcome(&self, cards: &[Card]) -> usize {
        self.outcome_of(|index| self.statistics[index].read(cards))
    }

    pub(crate) fn outcome_after(&self, moves: &Permutation) -> Result<usize, Error> {
        let mut cards = self.unshuffled();
        moves.apply(&mut cards)?;
        Ok(self.outcome(&cards))
    }

    pub(crate) fn unshuffled(&self) -> Vec<Card> {
        (0..=Card::MAX).take(self.cards).collect()
    }

    /// The cards looked at to find one outcome, at most.
    pub(crate) fn cost(&self) -> u64 {
        let links = self.condition.as_ref().map_or(1, |condition| condition.comparisons().len());
        self.cards as u64 * links.max(self.statistics.len()) as u64
    }
}
