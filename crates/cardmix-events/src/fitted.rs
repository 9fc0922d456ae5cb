//! A statistic whose labels and positions have been looked up in one deck.

use crate::error::Error;
use crate::syntax::{Kinds, Label, Measure, Span};
use cardmix_core::scanner::excerpt;
use cardmix_perm::Deck;
use std::{borrow::Cow, collections::HashMap, ops::Range};

/// A card is known by the position that it had before the shuffle.
pub(crate) type Card = u16;

/// The labels that an error lists, to show how the deck spells them.
const LABELS_SHOWN: usize = 6;

/// For each card, whether it is one of some kinds.
pub(crate) struct CardSet(Vec<bool>);

impl CardSet {
    #[inline]
    pub(crate) fn has(&self, card: impl Into<usize>) -> bool {
        self.0[card.into()]
    }

    pub(crate) fn size(&self) -> usize {
        self.0.iter().filter(|&&is_member| is_member).count()
    }
}

pub(crate) enum FittedStatistic {
    Count {
        set: CardSet,
        span: Range<usize>,
    },
    /// `kinds` numbers the chosen kinds from 0, and is `None` for the other cards.
    Most {
        kinds: Vec<Option<usize>>,
        kind_count: usize,
        span: Range<usize>,
    },
    Position(CardSet),
    Run(CardSet),
    Gap(CardSet, CardSet),
    Neighbours,
}

impl FittedStatistic {
    /// The value for the cards as they lie from the top. It is at most their number.
    pub(crate) fn read(&self, cards: &[Card]) -> usize {
        match self {
            Self::Count { set, span } => {
                cards[span.clone()].iter().filter(|&&card| set.has(card)).count()
            }
            Self::Most { kinds, kind_count, span } => {
                let mut copies = vec![0; *kind_count];
                for kind in cards[span.clone()].iter().filter_map(|&card| kinds[usize::from(card)])
                {
                    copies[kind] += 1;
                }
                copies.into_iter().max().unwrap_or(0)
            }
            Self::Position(set) => 1 + cards.iter().take_while(|&&card| !set.has(card)).count(),
            Self::Run(set) => longest_run(set, cards),
            Self::Gap(first, second) => least_gap(first, second, cards),
            Self::Neighbours => {
                cards.windows(2).filter(|pair| pair[0].abs_diff(pair[1]) == 1).count()
            }
        }
    }
}

fn longest_run(set: &CardSet, cards: &[Card]) -> usize {
    let (mut run, mut longest) = (0, 0);
    for &card in cards {
        run = if set.has(card) { run + 1 } else { 0 };
        longest = longest.max(run);
    }
    longest
}

fn least_gap(first: &CardSet, second: &CardSet, cards: &[Card]) -> usize {
    // The distance back to the latest card of each set. It begins beyond any real one.
    let (mut since_first, mut since_second) = (cards.len(), cards.len());
    let mut least = cards.len();
    for &card in cards {
        let (is_first, is_second) = (first.has(card), second.has(card));
        least = if is_first { least.min(since_second) } else { least };
        least = if is_second { least.min(since_first) } else { least };
        since_first = if is_first { 1 } else { since_first + 1 };
        since_second = if is_second { 1 } else { since_second + 1 };
    }
    least
}

/// Looks up statistics in one deck.
pub(crate) struct Lookup<'a> {
    deck: &'a Deck,
    kinds: HashMap<Cow<'a, str>, usize>,
}

impl<'a> Lookup<'a> {
    pub(crate) fn new(deck: &'a Deck) -> Self {
        Self { deck, kinds: deck.labels().zip(deck.kinds().iter().copied()).collect() }
    }

    pub(crate) fn fit(&self, measure: &Measure) -> Result<FittedStatistic, Error> {
        Ok(match measure {
            Measure::Count(kinds, span) => {
                FittedStatistic::Count { set: self.set(kinds)?, span: self.span(span)? }
            }
            Measure::Most(kinds, span) => {
                let kinds = self.numbered(kinds)?;
                let kind_count = kinds.iter().flatten().max().map_or(0, |last| last + 1);
                FittedStatistic::Most { kinds, kind_count, span: self.span(span)? }
            }
            Measure::Position(kinds) => FittedStatistic::Position(self.set(kinds)?),
            Measure::Run(kinds) => FittedStatistic::Run(self.set(kinds)?),
            Measure::Gap(first, second) => self.gap(first, second)?,
            Measure::Neighbours => FittedStatistic::Neighbours,
        })
    }

    fn gap(&self, first: &Kinds, second: &Kinds) -> Result<FittedStatistic, Error> {
        let sets = [self.set(first)?, self.set(second)?];
        if sets[0].size() == 1 && sets[0].0 == sets[1].0 {
            let label = &second.0[0];
            let name = excerpt(&label.name);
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
        for label in &kinds.0 {
            // A deck keeps the quote marks of a label that does not need them.
            let found = self.kinds.get(&*label.notation).or_else(|| self.kinds.get(&*label.name));
            let kind = *found.ok_or_else(|| self.unknown(label))?;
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

    fn unknown(&self, label: &Label) -> Error {
        let shown = (0..LABELS_SHOWN).filter_map(|kind| self.deck.label(kind));
        let shown: Vec<String> = shown.map(|label| format!("`{}`", excerpt(&label))).collect();
        let known = match self.deck.kind_count() {
            0 => "it is empty".to_owned(),
            1..=LABELS_SHOWN => format!("its labels are {}", shown.join(", ")),
            count => format!("its {count} labels begin {}", shown.join(", ")),
        };
        let name = excerpt(&label.name);
        label.column.fault(format!("the deck has no card `{name}`; {known}")).into()
    }

    fn span(&self, span: &Span) -> Result<Range<usize>, Error> {
        let cards = self.deck.len();
        if span.last > cards as u64 {
            let problem =
                format!("the range {span} is outside the deck, whose positions are 1..{cards}");
            return Err(span.column.fault(problem).into());
        }
        Ok(span.first as usize - 1..span.last as usize)
    }
}
