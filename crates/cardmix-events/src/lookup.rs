//! Looks up the labels and the positions of a statistic, in one deck and its deal.

use crate::error::Error;
use crate::fitted::{CardSet, FittedStatistic, Positions};
use crate::syntax::{Kinds, Label, Measure, Place, Places, Span, Term};
use cardmix_core::scanner::excerpt;
use cardmix_perm::internal::{Name, Names};
use cardmix_perm::{Deal, Deck};
use std::ops::Range;

pub(crate) struct Lookup<'a> {
    deck: &'a Deck,
    kinds: Names<'a>,
    deal: Option<(&'a Deal, Names<'a>)>,
}

impl<'a> Lookup<'a> {
    /// The deal is of as many cards as the deck has.
    pub(crate) fn new(deck: &'a Deck, deal: Option<&'a Deal>) -> Self {
        Self {
            deck,
            kinds: Names::of(deck),
            deal: deal.map(|deal| (deal, Names::of(deal.pattern()))),
        }
    }

    pub(crate) fn fit(&self, measure: &Measure) -> Result<FittedStatistic, Error> {
        Ok(match measure {
            Measure::Count(kinds, places) => {
                FittedStatistic::Count { set: self.set(kinds)?, positions: self.positions(places)? }
            }
            Measure::Most(kinds, places) => {
                let kinds = self.numbered(kinds)?;
                let kind_count = kinds.iter().flatten().max().map_or(0, |last| last + 1);
                FittedStatistic::Most { kinds, kind_count, positions: self.positions(places)? }
            }
            Measure::Position(kinds) => FittedStatistic::Position(self.set(kinds)?),
            Measure::Run(kinds) => FittedStatistic::Run(self.set(kinds)?),
            Measure::Gap(first, second) => self.gap(first, second)?,
            Measure::Neighbours => FittedStatistic::Neighbours,
            Measure::Fixed => FittedStatistic::Fixed(self.deck.kinds().to_vec()),
            Measure::Turned(places) => FittedStatistic::Turned(self.positions(places)?),
            Measure::Sum(terms) => self.sum(terms)?,
        })
    }

    fn sum(&self, written: &[Term]) -> Result<FittedStatistic, Error> {
        let (mut constant, mut terms) = (0, Vec::new());
        for Term { weight, measure } in written {
            match measure {
                Some(measure) => terms.push((*weight, self.fit(measure)?)),
                None => constant += weight,
            }
        }
        Ok(FittedStatistic::Sum { constant, terms })
    }

    fn gap(&self, first: &Kinds, second: &Kinds) -> Result<FittedStatistic, Error> {
        let sets = [self.set(first)?, self.set(second)?];
        if sets[0].size() == 1 && sets[0] == sets[1] {
            let label = &second.0[0];
            let name = excerpt(&label.name.bare);
            let problem = format!("a gap needs two cards, and the deck has only one `{name}`");
            return Err(label.column.fault(problem).into());
        }
        let [first, second] = sets;
        Ok(FittedStatistic::Gap(first, second))
    }

    /// For each card, which of `kinds` it is. A label that is written twice counts once.
    fn numbered(&self, kinds: &Kinds) -> Result<Vec<Option<usize>>, Error> {
        let mut numbers = vec![None; self.deck.kind_count()];
        let mut next = 0;
        for Label { name, column } in &kinds.0 {
            let unknown =
                || column.fault(format!("the deck has no card {}", self.kinds.missing(name)));
            let kind = self.kinds.find(name).ok_or_else(unknown)?;
            if numbers[kind].is_none() {
                numbers[kind] = Some(next);
                next += 1;
            }
        }
        Ok(self.deck.kinds().iter().map(|&kind| numbers[kind]).collect())
    }

    fn set(&self, kinds: &Kinds) -> Result<CardSet, Error> {
        Ok(CardSet(self.numbered(kinds)?.iter().map(Option::is_some).collect()))
    }

    /// A position that is named twice counts once.
    fn positions(&self, places: &Places) -> Result<Positions, Error> {
        let mut is_named = vec![false; self.deck.len()];
        for place in &places.0 {
            match place {
                Place::Span(span) => is_named[self.span(span)?].fill(true),
                Place::Hand(label) => {
                    self.hand(label)?.for_each(|position| is_named[position] = true)
                }
            }
        }
        Ok(Positions((0..is_named.len()).filter(|&position| is_named[position]).collect()))
    }

    fn hand(&self, Label { name, column }: &Label) -> Result<impl Iterator<Item = usize>, Error> {
        let Some((deal, hands)) = &self.deal else {
            let name = excerpt(&name.bare);
            return Err(column
                .fault(format!(
                    "`{name}` is no range of positions, such as 1..7; to name a hand, give a deal"
                ))
                .into());
        };
        let hand = hands
            .find(name)
            .ok_or_else(|| column.fault(format!("the deal has no hand {}", hands.missing(name))))?;
        Ok((0..deal.len()).filter(move |&position| deal.pattern().kinds()[position] == hand))
    }

    fn span(&self, span: &Span) -> Result<Range<usize>, Error> {
        let (cards, first) = (self.deck.len(), span.first);
        let as_name = Name { bare: first.to_string(), notation: first.to_string() };
        let is_a_hand = self.deal.as_ref().is_some_and(|(_, hands)| hands.find(&as_name).is_some());
        let problem = if span.is_bare && is_a_hand {
            format!(
                "`{first}` may be a position or a hand; write `{span}` for the position, or `\"{first}\"` for the hand"
            )
        } else if span.last > cards as u64 {
            format!("the range {span} is outside the deck, whose positions are 1..{cards}")
        } else {
            return Ok(first as usize - 1..span.last as usize);
        };
        Err(span.column.fault(problem).into())
    }
}
