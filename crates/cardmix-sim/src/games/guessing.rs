//! McGrath's strategy for guessing cards with feedback.

use std::ops::Range;

pub(super) fn score(cards: &[u16]) -> f64 {
    right_guesses(cards.iter().copied(), 0..cards.len() as u16)
}

/// The blind first guess counts as its mean.
pub(super) fn score_after_cut(cards: &[u16]) -> f64 {
    let count = cards.len() as u16;
    let later = cards[1..].iter().map(|card| (card + count - cards[0]) % count);
    f64::from(count).recip() + right_guesses(later, 1..count)
}

fn right_guesses(cards: impl Iterator<Item = u16>, unseen: Range<u16>) -> f64 {
    let (mut stretches, mut right) = (vec![unseen], 0);
    for card in cards {
        let longest = stretches.iter().rev().max_by_key(|stretch| stretch.len());
        right += u32::from(longest.is_some_and(|stretch| stretch.start == card));
        let index = stretches.partition_point(|stretch| stretch.end <= card);
        let halves = [stretches[index].start..card, card + 1..stretches[index].end];
        stretches.splice(index..=index, halves.into_iter().filter(|half| !half.is_empty()));
    }
    right.into()
}
