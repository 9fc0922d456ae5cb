//! Ways to guess the next card, when each is shown after its guess. The cards began in order from 0.
//! Each way names only cards that are yet unseen, so it scores the fair value on a fair deck.

use std::fmt;
use std::ops::Range;

/// How a player guesses the next card. The *old order* is that of the deck before the shuffle.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GuessingStrategy {
    /// The first card of the longest stretch of the old order that is still unseen. It suits riffles
    /// (McGrath's, in Bayer and Diaconis, section 5.1).
    LongestStretch,
    /// The last card of that stretch, which suits riffles that end with the deck reversed.
    LongestStretchBackwards,
    /// The nearest unseen card of the old order, in the direction last moved. It suits a shelf machine
    /// (Diaconis, Fulman and Holmes, 2013).
    SameDirection,
    /// The likeliest card by a model that is learned from practice with the same shuffle. It finds the
    /// patterns of neat riffles, overhand shuffles, piles and faulty code.
    Learned,
    /// Any unseen card at random, which scores the fair value on every deck.
    AtRandom,
    /// Among repeated cards, a kind that has the most cards left. It is the best with a fair deck.
    CommonestKind,
    /// The same, weighted by how often practice found each kind in this position.
    ByPosition,
}

impl fmt::Display for GuessingStrategy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::LongestStretch => "longest stretch",
            Self::LongestStretchBackwards => "longest stretch, backwards",
            Self::SameDirection => "same direction",
            Self::Learned => "learned",
            Self::AtRandom => "at random",
            Self::CommonestKind => "commonest kind",
            Self::ByPosition => "by position",
        })
    }
}

/// The right guesses of [`GuessingStrategy::LongestStretch`]. Of equal stretches it takes the first.
pub(super) fn longest_stretch(cards: impl ExactSizeIterator<Item = u16>) -> u32 {
    let unseen: Range<u16> = 0..cards.len() as u16;
    let mut stretches = vec![unseen];
    let mut right = 0;
    for card in cards {
        let longest = stretches.iter().rev().max_by_key(|stretch| stretch.len());
        right += u32::from(longest.is_some_and(|stretch| stretch.start == card));
        let index = stretches.partition_point(|stretch| stretch.end <= card);
        let halves = [stretches[index].start..card, card + 1..stretches[index].end];
        stretches.splice(index..=index, halves.into_iter().filter(|half| !half.is_empty()));
    }
    right
}

/// The right guesses of [`GuessingStrategy::SameDirection`]. It begins going up from below card 0, and
/// turns round when no card is left ahead.
pub(super) fn same_direction(cards: &[u16]) -> u32 {
    let mut unseen: Vec<u16> = (0..cards.len() as u16).collect();
    // The unseen cards below the last one shown.
    let mut below = 0;
    let mut is_rising = true;
    let mut right = 0;
    for card in cards {
        let goes_up = below == 0 || is_rising && below < unseen.len();
        let guess = if goes_up { below } else { below - 1 };
        let index = unseen.partition_point(|other| other < card);
        right += u32::from(index == guess);
        is_rising = index >= below;
        below = index;
        unseen.remove(index);
    }
    right
}
