//! The suit patterns of bridge hands, such as 4-3-3-3, and their exact laws.
//!
//! Hands that are shuffled too little come out too even (Aldous and Diaconis, 1986, remark f). The
//! four hands of a deal are not independent, so a score is summed over the deal, and its law comes
//! from dealing one hand at a time.

use crate::laws::CountLaw;
use itertools::iproduct;
use std::collections::BTreeMap;

pub(super) const SUITS: usize = 4;
pub(super) const HAND: usize = 13;

/// The lengths of the four suits, longest first.
pub(super) type Pattern = [usize; SUITS];

pub(super) fn pattern_of(mut lengths: [usize; SUITS]) -> Pattern {
    lengths.sort_unstable_by(|a, b| b.cmp(a));
    lengths
}

/// Half of how far the sum of the squared lengths is above that of 4-3-3-3. It is a whole number.
pub(super) fn unevenness(pattern: Pattern) -> usize {
    const FLATTEST: usize = 4 * 4 + 3 * 3 * 3;
    (pattern.iter().map(|length| length * length).sum::<usize>() - FLATTEST) / 2
}

fn choose(cards: usize, chosen: usize) -> f64 {
    (0..chosen).map(|taken| (cards - taken) as f64 / (taken + 1) as f64).product()
}

/// The lengths that `drawn` cards can take from suits with these cards left, each with its chance.
pub(super) fn draws_from(
    left: [usize; SUITS],
    drawn: usize,
) -> impl Iterator<Item = ([usize; SUITS], f64)> {
    let hands = choose(left.iter().sum(), drawn);
    iproduct!(0..=left[0], 0..=left[1], 0..=left[2]).filter_map(move |(a, b, c)| {
        let lengths = [a, b, c, drawn.checked_sub(a + b + c).filter(|&d| d <= left[3])?];
        let ways: f64 =
            left.iter().zip(lengths).map(|(&cards, chosen)| choose(cards, chosen)).product();
        Some((lengths, ways / hands))
    })
}

/// Every pattern and its chance in one fair hand, commonest first.
pub(super) fn fair_patterns() -> Vec<(Pattern, f64)> {
    let mut chances = BTreeMap::new();
    for (lengths, chance) in draws_from([HAND; SUITS], HAND) {
        *chances.entry(pattern_of(lengths)).or_insert(0.0) += chance;
    }
    let mut patterns = Vec::from_iter(chances);
    patterns.sort_by(|a, b| b.1.total_cmp(&a.1));
    patterns
}

/// The law of a score that is summed over the four hands of a fair deal.
pub(super) fn deal_law(score: impl Fn(Pattern) -> usize) -> CountLaw {
    // For the cards that are left in each suit, longest first: the chance of each score so far.
    let mut states = BTreeMap::from([([HAND; SUITS], vec![1.0])]);
    for _ in 0..SUITS {
        let mut next: BTreeMap<Pattern, Vec<f64>> = BTreeMap::new();
        for (left, scores) in states {
            for (lengths, chance) in draws_from(left, HAND) {
                let gain = score(pattern_of(lengths));
                let after = pattern_of(std::array::from_fn(|suit| left[suit] - lengths[suit]));
                let sums = next.entry(after).or_default();
                sums.resize(sums.len().max(gain + scores.len()), 0.0);
                sums[gain..]
                    .iter_mut()
                    .zip(&scores)
                    .for_each(|(sum, before)| *sum += before * chance);
            }
        }
        states = next;
    }
    CountLaw::whole(states.into_values().next().unwrap_or_default())
}
