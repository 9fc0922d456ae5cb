//! An event or a lone statistic, fitted to one deck. Both give each order of the cards an *outcome*,
//! so every method finds a law of outcomes and need not know which of the two was asked. An order in
//! which the `given` condition fails has an outcome of its own, which is taken out at the end.

use crate::error::{Error, within};
use crate::fitted::{Card, FittedStatistic};
use crate::limits::{MAX_CARDS, MAX_LAW_VALUES};
use crate::lookup::Lookup;
use crate::syntax::{Asked, Comparison, Condition, Operand};
use cardmix_perm::{Deal, Deck, Facing, Permutation};
use std::ops::RangeInclusive;

pub(crate) struct Query {
    pub(crate) cards: usize,
    pub(crate) statistics: Vec<FittedStatistic>,
    /// Without a condition, the outcome stands for the value of the first statistic.
    pub(crate) condition: Option<Condition>,
    given: Option<Condition>,
    /// The value that each outcome stands for. An event that holds has the value 1.
    pub(crate) values: RangeInclusive<i64>,
}

impl Query {
    /// The outcome of an event that holds. The other one is 0.
    pub(crate) const HOLDS: usize = 1;

    pub(crate) fn new(deck: &Deck, deal: Option<&Deal>, asked: &Asked) -> Result<Self, Error> {
        within("cards for an event", deck.len(), MAX_CARDS, "use a smaller deck")?;
        if let Some(deal) = deal {
            deal.hands(deck.kinds())?;
        }
        let lookup = Lookup::new(deck, deal);
        let statistics: Vec<FittedStatistic> =
            asked.statistics.iter().map(|measure| lookup.fit(measure)).collect::<Result<_, _>>()?;
        let values =
            if asked.condition.is_some() { 0..=1 } else { statistics[0].range(deck.len()) };
        let count = values.end().abs_diff(*values.start()) + 1;
        within(
            "values for a law",
            count,
            MAX_LAW_VALUES as u64,
            "use smaller weights, or compare the sum with a number",
        )?;
        Ok(Self {
            cards: deck.len(),
            statistics,
            condition: asked.condition.clone(),
            given: asked.given.clone(),
            values,
        })
    }

    fn value_count(&self) -> usize {
        (self.values.end() - self.values.start()) as usize + 1
    }

    /// The outcome where the `given` condition fails, if there is one. It is the last.
    pub(crate) fn excluded(&self) -> Option<usize> {
        self.given.as_ref().map(|_| self.value_count())
    }

    /// Every outcome is below this.
    pub(crate) fn outcomes(&self) -> usize {
        self.value_count() + usize::from(self.given.is_some())
    }

    /// The outcome, if each statistic has the `value` given for its index.
    #[inline]
    pub(crate) fn outcome_of(&self, value: impl Fn(usize) -> i64) -> usize {
        match (&self.given, &self.condition) {
            (Some(given), _) if !given.holds(&value) => self.value_count(),
            (_, Some(condition)) => condition.holds(&value).into(),
            (_, None) => (value(0) - self.values.start()) as usize,
        }
    }

    /// The outcome for the cards as they lie from the top, none of them turned.
    pub(crate) fn outcome(&self, cards: &[Card]) -> usize {
        self.outcome_facing(cards, &[])
    }

    pub(crate) fn outcome_facing(&self, cards: &[Card], facings: &[Facing]) -> usize {
        self.outcome_of(|index| self.statistics[index].read(cards, facings))
    }

    pub(crate) fn outcome_after(&self, moves: &Permutation) -> Result<usize, Error> {
        let mut cards = self.unshuffled();
        moves.apply(&mut cards)?;
        Ok(self.outcome(&cards))
    }

    /// The value that is asked for after `moves`.
    pub(crate) fn value_after(&self, moves: &Permutation) -> Result<i64, Error> {
        let outcome = self.outcome_after(moves)?;
        if Some(outcome) == self.excluded() {
            return Err(Error::invalid("the condition after `given` does not hold in this order"));
        }
        Ok(self.values.start() + outcome as i64)
    }

    pub(crate) fn unshuffled(&self) -> Vec<Card> {
        (0..=Card::MAX).take(self.cards).collect()
    }

    /// Those of the event and of the `given` condition.
    pub(crate) fn comparisons(&self) -> Vec<Comparison> {
        self.condition.iter().chain(&self.given).flat_map(Condition::comparisons).collect()
    }

    /// Every statistic that is no sum, those within sums included.
    pub(crate) fn terms(&self) -> impl Iterator<Item = &FittedStatistic> {
        self.statistics.iter().flat_map(FittedStatistic::terms).map(|(_, term)| term)
    }

    pub(crate) fn reads_facings(&self) -> bool {
        self.terms().any(|term| matches!(term, FittedStatistic::Turned(_)))
    }

    /// The cards looked at to find one outcome, at most.
    pub(crate) fn cost(&self) -> u64 {
        let operands = self.comparisons().into_iter().flat_map(|link| [link.left, link.right]);
        let read =
            operands.filter_map(Operand::statistic).chain(self.condition.is_none().then_some(0));
        read.map(|index| self.statistics[index].cost(self.cards) as u64 + 1).sum()
    }
}
