//! The law of θ for a fixed deck: a sum over the pairs of the outcome, weighted by the digraphs of
//! the deck. Kinds whose digraphs all cancel play no part.

use super::Thetas;
use super::balance::{digraph_balance, per_pair, reduce};
use super::series::{Lattice, Series};
use crate::count::{Count, afford_counts, reordering_bits, with_count};
use crate::error::Error;
use cardmix_perm::Deck;
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};

const INSTEAD: &str = "estimate κ₁ by simulation";

pub(super) fn thetas(deck: &Deck) -> Result<Thetas, Error> {
    let (balance, counts) = (digraph_balance(deck)?, deck.counts());
    let live: Vec<usize> =
        (0..counts.len()).filter(|&kind| balance[kind].iter().any(|&entry| entry != 0)).collect();
    let balance: Vec<Vec<i64>> =
        live.iter().map(|&u| live.iter().map(|&v| balance[u][v]).collect()).collect();
    let counts: Vec<usize> = live.iter().map(|&kind| counts[kind]).collect();
    let (mut weights, denominator) = per_pair(&balance, &counts)?;
    let unit = reduce(&mut weights);
    // Putting one pair the other way round changes θ by twice its weight. The sums below count the
    // pairs with the higher kind above, starting from the sorted order.
    let pairs = || (0..counts.len()).flat_map(|u| (0..u).map(move |v| (u, v)));
    let spans = || pairs().map(|(u, v)| weights[u][v] as f64 * (counts[u] * counts[v]) as f64);
    let (bits, width) = (reordering_bits(&counts), spans().map(f64::abs).sum::<f64>() + 1.0);
    let (low, ways) = if let [first, second] = counts[..] {
        afford_counts(bits, 2.0 * width * first.min(second) as f64, 2.0 * width, INSTEAD)?;
        (
            weights[1][0].min(0) * (first * second) as i64,
            gaussian_binomial(first.min(second), first.max(second)),
        )
    } else {
        let sizes = Lattice::sizes(&counts);
        afford_counts(
            bits,
            sizes.iter().sum::<f64>() * counts.len() as f64 * (width + 40.0),
            2.0 * sizes.into_iter().fold(0.0, f64::max) * width,
            INSTEAD,
        )?;
        with_count!(bits, by_inversions(&counts, &weights))
    };
    let sorted = -spans().sum::<f64>() as i64;
    let thetas = (low..).map(|inverted| (sorted + 2 * inverted) * unit);
    Ok(Thetas {
        denominator,
        counts: thetas.zip(ways).filter(|(_, ways)| !ways.is_zero()).collect(),
    })
}

fn by_inversions<C: Count>(counts: &[usize], weights: &[Vec<i64>]) -> (i64, Vec<BigUint>) {
    let (lattice, mut layer, mut next) = (Lattice::new(counts), Series::<C>::new(), Series::new());
    layer.push_sum([(0, &[C::one()][..])].into_iter());
    for points in &lattice.layers[1..] {
        next.clear();
        for &point in points {
            let ending_in = |last: usize| {
                let (low, ways) = layer.get(lattice.before(point, last)?);
                let gained: i64 = (last + 1..counts.len())
                    .map(|above| weights[above][last] * lattice.used(point, above) as i64)
                    .sum();
                Some((low + gained, ways))
            };
            next.push_sum((0..counts.len()).filter_map(ending_in));
        }
        std::mem::swap(&mut layer, &mut next);
    }
    let (low, ways) = layer.get(0);
    (low, ways.iter().cloned().map(Into::into).collect())
}

/// The orders of two colours by their inversions: Π (1 − t^(more+i)) / (1 − tⁱ).
fn gaussian_binomial(fewer: usize, more: usize) -> Vec<BigUint> {
    let mut ways = vec![BigInt::one()];
    for i in 1..=fewer {
        ways.resize(i * more + 1, BigInt::zero());
        for power in (more + i..ways.len()).rev() {
            let (lower, upper) = ways.split_at_mut(power);
            upper[0] -= &lower[power - more - i];
        }
        for power in i..ways.len() {
            let (lower, upper) = ways.split_at_mut(power);
            upper[0] += &lower[power - i];
        }
    }
    ways.into_iter().map(|count| count.into_parts().1).collect()
}
