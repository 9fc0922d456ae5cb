//! The shelf machine: a permutation's chance depends only on the valleys of its arrangement.

use crate::error::{Error, afford_work};
use crate::riffle::riffle_weights;
use crate::{Metric, RiffleLaw, tally::ExactTally};
use cardmix_core::counting::factorial;
use cardmix_core::work::addition_cost;
use cardmix_shuffles::Packets;
use num_bigint::BigUint;
use num_traits::One;

/// `labels` is twice the number of shelves; it multiplies from pass to pass.
pub(super) fn tally(cards: usize, labels: &Packets, metric: Metric) -> Result<ExactTally, Error> {
    let n = cards as f64;
    afford_work(n * n * addition_cost(n * labels.log2()), "use a bound")?;
    let (mut sums, total) =
        riffle_weights(&RiffleLaw::new(cards, &Packets::new(labels.count() >> 1)?)?, 2.0)?;
    let mut tally = ExactTally::new(metric, factorial(cards), total << cards);
    let counts = permutations_by_valleys(cards);
    // After m rounds of adding neighbours, entry s is Σ C(m, j) · weight(s + j). The formula for v
    // valleys wants entry v after n − 1 − 2v rounds.
    for rounds in 0..cards {
        if (cards - 1 - rounds).is_multiple_of(2) {
            let valleys = (cards - 1 - rounds) / 2;
            tally.add(&counts[valleys], &(&sums[valleys] << (2 * valleys + 1)));
        }
        for s in 1..sums.len() {
            let (earlier, later) = sums.split_at_mut(s);
            earlier[s - 1] += &later[0];
        }
        sums.pop();
    }
    Ok(tally)
}

fn permutations_by_valleys(cards: usize) -> Vec<BigUint> {
    let mut counts = vec![BigUint::one()];
    for n in 2..=cards {
        counts.resize((n - 1) / 2 + 1, BigUint::ZERO);
        for v in (0..counts.len()).rev() {
            counts[v] *= 2 * v + 2;
            if v > 0 {
                let gained = &counts[v - 1] * (n - 2 * v);
                counts[v] += gained;
            }
        }
    }
    counts
}
