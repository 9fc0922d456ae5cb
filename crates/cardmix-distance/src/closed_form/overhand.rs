//! One overhand shuffle: each pattern of cuts makes its own permutation (Telkamp, lemma 8).

use crate::error::{Error, within};
use crate::limits::MAX_CLASS_CARDS;
use crate::{Metric, tally::ExactTally};
use cardmix_core::counting::{binomial_row, factorial, power};
use cardmix_shuffles::Chance;

pub(super) fn tally(cards: usize, cut: Chance, metric: Metric) -> Result<ExactTally, Error> {
    within("cards for an exact sum over classes", cards, MAX_CLASS_CARDS, "use a bound")?;
    let (gaps, whole) = (cards - 1, cut.complement().numerator());
    let mut tally = ExactTally::new(metric, factorial(cards), power(cut.denominator(), gaps));
    let mut weight = power(whole, gaps);
    for patterns in binomial_row(gaps) {
        tally.add(&patterns, &weight);
        weight = weight / whole * cut.numerator();
    }
    Ok(tally)
}
