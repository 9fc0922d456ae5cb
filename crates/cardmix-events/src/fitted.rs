//! A statistic whose labels and positions have been [looked up](crate::lookup) in one deck.

use cardmix_perm::Facing;
use std::ops::RangeInclusive;

/// A card is known by the position that it had before the shuffle.
pub(crate) type Card = u16;

/// For each card, whether it is one of some kinds.
#[derive(PartialEq)]
pub(crate) struct CardSet(pub(crate) Vec<bool>);

impl CardSet {
    #[inline]
    pub(crate) fn has(&self, card: impl Into<usize>) -> bool {
        self.0[card.into()]
    }

    pub(crate) fn size(&self) -> usize {
        self.0.iter().filter(|&&is_member| is_member).count()
    }
}

/// Positions from 0, in rising order.
pub(crate) struct Positions(pub(crate) Vec<usize>);

impl Positions {
    pub(crate) fn has(&self, position: usize) -> bool {
        self.0.binary_search(&position).is_ok()
    }
}

pub(crate) enum FittedStatistic {
    Count {
        set: CardSet,
        positions: Positions,
    },
    /// `kinds` numbers the chosen kinds from 0, and is `None` for the other cards.
    Most {
        kinds: Vec<Option<usize>>,
        kind_count: usize,
        positions: Positions,
    },
    Position(CardSet),
    Run(CardSet),
    Gap(CardSet, CardSet),
    Neighbours,
    /// With the kind of each card.
    Fixed(Vec<usize>),
    Turned(Positions),
    Sum {
        constant: i64,
        terms: Vec<(i64, FittedStatistic)>,
    },
}

impl FittedStatistic {
    /// The value for the cards as they lie from the top. If `facings` is empty, no card is turned.
    pub(crate) fn read(&self, cards: &[Card], facings: &[Facing]) -> i64 {
        let count = match self {
            Self::Count { set, positions } => {
                positions.0.iter().filter(|&&at| set.has(cards[at])).count()
            }
            Self::Most { kinds, kind_count, positions } => {
                let mut copies = vec![0; *kind_count];
                for kind in positions.0.iter().filter_map(|&at| kinds[usize::from(cards[at])]) {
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
            Self::Fixed(kinds) => cards
                .iter()
                .zip(kinds)
                .filter(|&(&card, &kind)| kinds[usize::from(card)] == kind)
                .count(),
            Self::Turned(positions) => {
                positions.0.iter().filter(|&&at| facings.get(at) == Some(&Facing::Up)).count()
            }
            Self::Sum { constant, terms } => {
                return constant
                    + terms
                        .iter()
                        .map(|(weight, term)| weight * term.read(cards, facings))
                        .sum::<i64>();
            }
        };
        count as i64
    }

    /// The statistics that it adds up, with their weights. One that is no sum is its own only term.
    pub(crate) fn terms(&self) -> Vec<(i64, &Self)> {
        match self {
            Self::Sum { terms, .. } => terms.iter().map(|(weight, term)| (*weight, term)).collect(),
            _ => vec![(1, self)],
        }
    }

    pub(crate) fn constant(&self) -> i64 {
        if let Self::Sum { constant, .. } = self { *constant } else { 0 }
    }

    /// Every value that it takes on a deck of this size lies in this range.
    pub(crate) fn range(&self, cards: usize) -> RangeInclusive<i64> {
        let Self::Sum { constant, terms } = self else { return 0..=cards as i64 };
        let ends = terms.iter().map(|(weight, term)| match term {
            Self::Count { set, positions } => weight * set.size().min(positions.0.len()) as i64,
            _ => weight * cards as i64,
        });
        constant + ends.clone().map(|end| end.min(0)).sum::<i64>()
            ..=constant + ends.map(|end| end.max(0)).sum::<i64>()
    }

    /// The cards that it looks at.
    pub(crate) fn cost(&self, cards: usize) -> usize {
        let of_term = |(_, term): &(i64, &Self)| match term {
            Self::Count { positions, .. } | Self::Turned(positions) => positions.0.len(),
            _ => cards,
        };
        self.terms().iter().map(of_term).sum()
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
