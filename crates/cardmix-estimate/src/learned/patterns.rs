//! Leftover patterns that a player could see, and their words.
//!
//! A learned score is a sum of thousands of weights, which nobody can act on. These are plain counts,
//! such as the lands in a hand, of which the most telling is chosen to stand for it.

use super::cells::{by_kind, is_odd};
use super::table::{Facings, Listing, Outcome, Table};
use crate::View;
use cardmix_perm::Deck;
use std::ops::Range;

/// So many kinds or hands at each end of their list get patterns of their own.
const NAMED_AT_EACH_END: usize = 6;

/// The usual opening hand.
const OPENING_HAND: usize = 7;

/// What is counted in an outcome.
pub(super) enum Count {
    /// The places in a range whose labels are in a range.
    Held {
        listing: Listing,
        places: Range<usize>,
        labels: Range<usize>,
    },
    /// One more than the neighbours whose first label is the greater.
    Runs(Listing),
    /// The neighbours whose labels differ by one of these amounts, either way.
    Apart(Listing, Range<u16>),
    /// The neighbours whose second label is the next after the first, round and round.
    Following(Listing),
    Unmoved,
    Odd,
    /// The most cards of one kind in one hand.
    Longest,
    /// The turned cards among those that began in a range.
    Turned(Range<usize>),
}

/// A count and its words.
pub(super) struct Pattern {
    pub(super) count: Count,
    /// A clause, whose first `{}` stands for words such as "5 or more". For a count that is only
    /// ever 0 or 1 it has none, and says that the count is 1.
    pub(super) words: String,
}

impl Pattern {
    pub(super) fn is_yes_or_no(&self) -> bool {
        !self.words.contains("{}")
    }
}

impl Count {
    pub(super) fn of(&self, table: &Table, outcome: &Outcome, room: &mut Vec<u16>) -> usize {
        let neighbours = |listing: Listing, is_counted: &dyn Fn(u16, u16) -> bool| {
            outcome.list(listing).windows(2).filter(|pair| is_counted(pair[0], pair[1])).count()
        };
        match self {
            Self::Held { listing, places, labels } => outcome.list(*listing)[places.clone()]
                .iter()
                .filter(|&&label| labels.contains(&label.into()))
                .count(),
            Self::Runs(listing) => 1 + neighbours(*listing, &|first, second| first > second),
            Self::Apart(listing, gaps) => {
                neighbours(*listing, &|first, second| gaps.contains(&first.abs_diff(second)))
            }
            Self::Following(listing) => {
                let last = table.labels(*listing) as u16 - 1;
                neighbours(*listing, &|first, second| {
                    second == if first == last { 0 } else { first + 1 }
                })
            }
            Self::Unmoved => outcome
                .by_position
                .iter()
                .zip(&table.start)
                .filter(|(now, then)| now == then)
                .count(),
            Self::Odd => is_odd(&outcome.by_position, room).into(),
            Self::Longest => {
                let shares = by_kind(&outcome.by_card, &table.kind_sizes)
                    .flat_map(|places| places.chunk_by(|a, b| a == b));
                shares.map(<[u16]>::len).max().unwrap_or(0)
            }
            Self::Turned(cards) => {
                let faces = outcome.by_position.iter().zip(&outcome.turned);
                faces
                    .filter(|&(&card, &is_turned)| is_turned && cards.contains(&card.into()))
                    .count()
            }
        }
    }
}

fn pattern(count: Count, words: impl Into<String>) -> Pattern {
    Pattern { count, words: words.into() }
}

fn held(
    listing: Listing,
    places: Range<usize>,
    labels: Range<usize>,
    words: impl Into<String>,
) -> Pattern {
    pattern(Count::Held { listing, places, labels }, words)
}

/// The first and the last few labels of a deck, each in the marks that set a name off. None can be
/// taken for the place of a number.
fn named(deck: &Deck) -> Vec<(usize, String)> {
    let is_at_an_end =
        |index: usize| index < NAMED_AT_EACH_END || deck.kind_count() - index <= NAMED_AT_EACH_END;
    let name = |kind: usize| Some((kind, format!("`{}`", deck.label(kind)?.replace("{}", "{ }"))));
    (0..deck.kind_count()).filter(|&kind| is_at_an_end(kind)).filter_map(name).collect()
}

/// Every pattern that the view can show, for a deck of at least two cards.
pub(super) fn all(view: &View, table: &Table) -> Vec<Pattern> {
    match (view.deck(), view.deal().map(|deal| deal.pattern())) {
        (None, None) => of_distinct_cards(table),
        (Some(deck), None) => of_deck(deck),
        (None, Some(hands)) => of_deal(hands),
        (Some(deck), Some(hands)) => of_hands(deck, hands, table),
    }
}

fn of_distinct_cards(table: &Table) -> Vec<Pattern> {
    use Listing::{ByCard, ByPosition};
    let cards = table.cards();
    let (top, bottom) = (0..1, cards - 1..cards);
    let mut patterns = vec![
        held(ByPosition, top.clone(), top.clone(), "the top card is still on top"),
        held(ByPosition, bottom.clone(), bottom.clone(), "the bottom card is still at the bottom"),
        held(ByPosition, bottom.clone(), top.clone(), "the top card has gone to the bottom"),
        held(ByPosition, top.clone(), bottom.clone(), "the bottom card has come to the top"),
        held(ByCard, top, 0..cards / 2, "the top card is still in the top half"),
        held(ByCard, bottom, cards / 2..cards, "the bottom card is still in the bottom half"),
        pattern(
            Count::Runs(ByCard),
            "the old order lies in {} interleaved runs (rising sequences)",
        ),
        pattern(
            Count::Runs(ByPosition),
            "the deck falls into {} stretches that each keep their old order",
        ),
        pattern(
            Count::Following(ByPosition),
            "{} cards still lie just above the card that they began above",
        ),
        pattern(Count::Apart(ByCard, 1..2), "{} pairs of old neighbours are still side by side"),
        pattern(
            Count::Apart(ByCard, 1..5),
            "{} pairs of old neighbours are still within four places",
        ),
        pattern(Count::Unmoved, "{} cards lie just where they began"),
        pattern(Count::Odd, "the new order is an odd number of swaps from the old"),
    ];
    for size in [cards / 4, cards / 2].into_iter().filter(|&size| size > 1) {
        patterns.push(held(
            ByPosition,
            0..size,
            0..size,
            format!("{{}} of the top {size} cards are still among the top {size}"),
        ));
    }
    // A neat riffle doubles every gap.
    for gap in (1..u16::BITS)
        .map(|doublings| 1u16 << doublings)
        .take_while(|&gap| usize::from(gap) < cards.min(100))
    {
        patterns.push(pattern(
            Count::Apart(ByCard, gap..gap + 1),
            format!("{{}} pairs of old neighbours lie just {gap} places apart"),
        ));
    }
    if table.facings == Facings::Counted {
        patterns.push(pattern(Count::Turned(0..cards), "{} cards lie turned"));
        patterns
            .push(pattern(Count::Turned(0..cards / 2), "{} cards of the old top half lie turned"));
    }
    patterns
}

fn of_deck(deck: &Deck) -> Vec<Pattern> {
    use Listing::ByPosition;
    let cards = deck.len();
    let mut patterns = vec![
        pattern(Count::Apart(ByPosition, 0..1), "{} cards lie just above one of their own kind"),
        pattern(Count::Unmoved, "{} places hold the kind of card that they began with"),
    ];
    if deck.kind_count() > 2 {
        patterns.push(pattern(
            Count::Following(ByPosition),
            "{} cards lie just above one of the next kind",
        ));
    }
    for (kind, name) in named(deck) {
        let mut add = |places: Range<usize>, words: String| {
            patterns.push(held(ByPosition, places, kind..kind + 1, words))
        };
        add(0..1, format!("the top card is {name}"));
        add(cards - 1..cards, format!("the bottom card is {name}"));
        for size in [OPENING_HAND, cards / 4, cards / 2]
            .into_iter()
            .filter(|size| (2..cards).contains(size))
        {
            add(0..size, format!("{{}} of the top {size} cards are {name}"));
            add(cards - size..cards, format!("{{}} of the bottom {size} cards are {name}"));
        }
    }
    patterns
}

fn of_deal(hands: &Deck) -> Vec<Pattern> {
    use Listing::ByCard;
    let cards = hands.len();
    let mut patterns =
        vec![pattern(Count::Apart(ByCard, 0..1), "{} pairs of old neighbours go to the same hand")];
    if hands.kind_count() > 2 {
        patterns.push(pattern(
            Count::Following(ByCard),
            "{} cards go to the hand after that of the card that began above them",
        ));
    }
    for (hand, name) in named(hands) {
        let mut add = |places: Range<usize>, words: String| {
            patterns.push(held(ByCard, places, hand..hand + 1, words))
        };
        add(0..1, format!("the card that began on top goes to {name}"));
        add(cards - 1..cards, format!("the card that began at the bottom goes to {name}"));
        for size in [cards / 4, cards / 2].into_iter().filter(|&size| size > 1) {
            add(0..size, format!("{{}} of the {size} cards that began on top go to {name}"));
        }
    }
    patterns
}

fn of_hands(deck: &Deck, hands: &Deck, table: &Table) -> Vec<Pattern> {
    let largest = table.hand_sizes.iter().copied().max().unwrap_or(0);
    // A hand that is larger than all the others is the rest of the deck, which no player sees.
    let has_rest = table.hand_sizes.iter().filter(|&&size| size == largest).count() == 1;
    let mut patterns = Vec::from_iter(
        (!has_rest)
            .then(|| pattern(Count::Longest, "the longest holding of one kind in any hand is {}")),
    );
    for (hand, holder) in
        named(hands).into_iter().filter(|&(hand, _)| !has_rest || table.hand_sizes[hand] < largest)
    {
        for (kind, name) in named(deck) {
            let first: usize = table.kind_sizes[..kind].iter().sum();
            let places = first..first + table.kind_sizes[kind];
            patterns.push(held(
                Listing::ByCard,
                places,
                hand..hand + 1,
                format!("{holder} holds {{}} {name}"),
            ));
        }
    }
    patterns
}
