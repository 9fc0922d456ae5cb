//! The fair law of each statistic alone. Each function gives, for the values 0, 1, 2 and so on, the
//! number of equally likely cases that have that value. The deck has n cards.

use crate::fitted::{CardSet, FittedStatistic};
use cardmix_core::counting::{binomial, binomial_row, counts_of, factorial, multinomial};
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};

/// The products of big numbers that `most` may take: a second or two.
const MOST_PRODUCTS: f64 = 2e7;

pub(super) fn count(statistic: &FittedStatistic, n: usize) -> Option<Vec<BigUint>> {
    Some(match statistic {
        FittedStatistic::Count { set, positions } => in_hand(n, set.size(), positions.0.len()),
        FittedStatistic::Most { kinds, positions, .. } => {
            let chosen: Vec<usize> = kinds.iter().flatten().copied().collect();
            most_copies(n, &counts_of(&chosen), positions.0.len())?
        }
        FittedStatistic::Position(set) => first_position(n, set.size()),
        FittedStatistic::Run(set) => longest_run(n, set.size()),
        FittedStatistic::Gap(first, second) => least_gap(n, Marked::new(n, first, second)),
        FittedStatistic::Neighbours => neighbours(n),
        FittedStatistic::Fixed(kinds) => fixed(n, &counts_of(kinds)),
        // In a fair deck each card faces either way with equal chance.
        FittedStatistic::Turned(positions) => binomial_row(positions.0.len()),
        FittedStatistic::Sum { .. } => return None,
    })
}

/// The hypergeometric law. A case is the set of cards in the hand.
fn in_hand(n: usize, chosen: usize, hand: usize) -> Vec<BigUint> {
    let others = binomial_row(n - chosen);
    let hands = |(count, ways): (usize, BigUint)| ways * entry(&others, hand - count);
    binomial_row(chosen).into_iter().take(hand + 1).enumerate().map(hands).collect()
}

/// A case is the set of cards in the hand. The hands with at most t copies of each kind are counted by
/// the product of the kinds' rows of binomials, each cut off after t.
fn most_copies(n: usize, copies: &[usize], hand: usize) -> Option<Vec<BigUint>> {
    let highest = copies.iter().copied().max()?.min(hand);
    let mut products = 0.0;
    let mut earlier = 0;
    for &count in copies {
        products += (earlier.min(hand) + 1) as f64 * count.min(hand) as f64 * highest as f64 / 2.0;
        earlier += count;
    }
    if products > MOST_PRODUCTS {
        return None;
    }
    let rows: Vec<_> = copies.iter().map(|&count| binomial_row(count)).collect();
    let others = binomial_row(n - earlier);
    let at_most = |most: usize| {
        // Entry j counts the ways to take j cards of the kinds so far.
        let mut ways = vec![BigUint::one()];
        for row in &rows {
            let row = &row[..row.len().min(most + 1)];
            let mut wider = vec![BigUint::zero(); (ways.len() + row.len() - 1).min(hand + 1)];
            for (taken, choices) in row.iter().enumerate() {
                wider[taken..].iter_mut().zip(&ways).for_each(|(sum, ways)| *sum += ways * choices);
            }
            ways = wider;
        }
        ways.iter().enumerate().map(|(taken, ways)| ways * entry(&others, hand - taken)).sum()
    };
    Some(differences((0..=highest).map(at_most)))
}

/// A case is the set of the chosen cards' positions. If the first is p, the others lie among n − p.
fn first_position(n: usize, chosen: usize) -> Vec<BigUint> {
    let mut ways = binomial_column(n - 1, chosen - 1);
    ways.push(BigUint::zero());
    ways.reverse();
    ways
}

/// A case is the set of the chosen cards' positions. They fall into the slots around the other cards,
/// and inclusion and exclusion over the slots that hold more than t gives the cases with no longer run.
fn longest_run(n: usize, chosen: usize) -> Vec<BigUint> {
    let others = n - chosen;
    let overfull = binomial_row(others + 1);
    let fillings = binomial_column(n, others);
    let at_most = |longest: usize| {
        let mut sum = BigInt::zero();
        for (slots, choices) in overfull.iter().enumerate().take(chosen / (longest + 1) + 1) {
            let term = BigInt::from(choices * &fillings[n - slots * (longest + 1)]);
            if slots.is_multiple_of(2) { sum += term } else { sum -= term }
        }
        sum.into_parts().1
    };
    differences((0..=chosen).map(at_most))
}

/// How many cards are in the two sets of a gap.
struct Marked {
    only_first: usize,
    only_second: usize,
    both: usize,
}

impl Marked {
    fn new(n: usize, first: &CardSet, second: &CardSet) -> Self {
        let both = (0..n).filter(|&card| first.has(card) && second.has(card)).count();
        Self { only_first: first.size() - both, only_second: second.size() - both, both }
    }
}

/// A case is the marked cards' positions, and the word that their three sorts spell.
///
/// The least gap lies between two marked cards with no other between them. Such a pair is *harmless* if
/// both are only in the first set, or both only in the second. For the gap to exceed d, each other pair
/// needs d unmarked cards between, and with those taken out the positions are free.
fn least_gap(n: usize, Marked { only_first, only_second, both }: Marked) -> Vec<BigUint> {
    let marked = only_first + only_second + both;

    // 1. Count the words with some harmless pairs singled out. Gluing those pairs leaves i blocks of the
    //    first sort and j of the second, which are in any order with the cards that are in both sets.
    let gluings = |cards: usize| match cards {
        0 => vec![BigUint::one()],
        _ => [vec![BigUint::zero()], binomial_row(cards - 1)].concat(),
    };
    let (firsts, seconds) = (gluings(only_first), gluings(only_second));
    let mut singled_out = Vec::new();
    for blocks in (0..=only_first + only_second).rev() {
        let orders = binomial_row(blocks);
        let splits = blocks.saturating_sub(only_second)..=blocks.min(only_first);
        let words: BigUint = splits.map(|i| &firsts[i] * &seconds[blocks - i] * &orders[i]).sum();
        singled_out.push(words * binomial(blocks + both, both.min(blocks)));
    }

    // 2. From those, count the words by their exact number of harmless pairs.
    let by_harmless = exactly(singled_out);

    // 3. Place each word.
    let placings = binomial_column(n, marked);
    let all = multinomial(&[only_first, only_second, both]) * &placings[n];
    let at_most = |gap: usize| {
        let mut wider = BigUint::zero();
        for (harmless, words) in by_harmless.iter().enumerate().take(marked) {
            if let Some(free) = n.checked_sub(gap * (marked - 1 - harmless)) {
                wider += words * &placings[free];
            }
        }
        &all - wider
    };
    differences((0..n).map(at_most))
}

/// A case is an order of all the cards: Hertzsprung's problem. If j old pairs are singled out and form c
/// chains, each chain may lie either way up, and the n − j pieces are in any order.
fn neighbours(n: usize) -> Vec<BigUint> {
    let mut orders = factorial(n);
    let mut singled_out = vec![orders.clone()];
    for j in 1..n {
        orders /= n - j + 1;
        // The term for c chains is C(j − 1, c − 1) · C(n − j, c) · 2ᶜ.
        let mut term = BigUint::from(2 * (n - j));
        let mut choices = BigUint::zero();
        for c in 1..=j.min(n - j) {
            choices += &term;
            term = term * (2 * (j - c) * (n - j - c)) / (c * (c + 1));
        }
        singled_out.push(choices * &orders);
    }
    exactly(singled_out)
}

/// A case is an order of all the cards. Of a kind with c copies, j can be singled out and put in positions of
/// that kind in C(c, j)² · j! ways, and the cards that are left are in any order.
fn fixed(n: usize, copies: &[usize]) -> Vec<BigUint> {
    let mut singled_out = vec![BigUint::one()];
    for &count in copies {
        let mut wider = vec![BigUint::zero(); singled_out.len() + count];
        let mut placings = BigUint::one();
        for j in 0..=count {
            wider[j..]
                .iter_mut()
                .zip(&singled_out)
                .for_each(|(sum, ways)| *sum += ways * &placings);
            placings = placings * (count - j) * (count - j) / (j + 1);
        }
        singled_out = wider;
    }
    let mut orders = BigUint::one();
    for left in 1..=n {
        orders *= left;
        singled_out[n - left] *= &orders;
    }
    exactly(singled_out)
}

/// Inclusion and exclusion. Given the cases with j of their features singled out, for each j, this gives
/// the cases with exactly k features. It is the polynomial in x written in powers of x + 1.
fn exactly(mut counts: Vec<BigUint>) -> Vec<BigUint> {
    // No step goes below 0: each pass counts the cases with one more of their features accounted for.
    for done in 0..counts.len() {
        for j in (done..counts.len() - 1).rev() {
            let (lower, higher) = counts.split_at_mut(j + 1);
            lower[j] -= &higher[0];
        }
    }
    counts
}

/// The cases with each value, from the cases with at most each value.
fn differences(at_most: impl Iterator<Item = BigUint>) -> Vec<BigUint> {
    let mut below = BigUint::zero();
    at_most.map(|cases| &cases - std::mem::replace(&mut below, cases.clone())).collect()
}

/// C(i, count) for each i from 0 to `top`.
fn binomial_column(top: usize, count: usize) -> Vec<BigUint> {
    let mut column = vec![BigUint::zero(); count];
    column.push(BigUint::one());
    for i in count + 1..=top {
        column.push(&column[i - 1] * i / (i - count));
    }
    column
}

/// An entry of a row of binomials, which is 0 beyond its end.
fn entry(row: &[BigUint], index: usize) -> &BigUint {
    static ZERO: BigUint = BigUint::ZERO;
    row.get(index).unwrap_or(&ZERO)
}
