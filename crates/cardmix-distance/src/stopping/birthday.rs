//! The birthday times. By inclusion and exclusion over which cards agree, each tail is a signed sum
//! of geometric sequences, one for each cycle type.

use super::{TimeLaw, sum_of_fractions};
use crate::error::{Error, afford_bits, afford_work, within};
use crate::limits::{
    MAX_BIASED_BIRTHDAY_CARDS, MAX_CYCLE_TYPE_CARDS, MAX_MOMENT_CARDS, MAX_UNEVEN_MOMENT_CARDS,
};
use crate::partitions::{multiplicities, partitions};
use crate::tally::Sum;
use crate::value::{exact_float, float};
use crate::{Float, Metric, RiffleLaw};
use cardmix_core::counting::{binomial, factorial, fraction, ln_factorial, power};
use cardmix_core::work::multiplication_cost;
use cardmix_shuffles::{Chance, Packets};
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};
use std::collections::BTreeMap;

#[derive(Debug, Clone)]
pub(super) struct Birthday {
    cards: usize,
    cut: Cut,
    /// The chance that two given cards share a packet.
    agreement: f64,
}

#[derive(Debug, Clone)]
enum Cut {
    Fair,
    Biased(Chance),
    Fixed(Series),
}

/// The tail Σ coefficient · (ways / total)ᵏ.
#[derive(Debug, Clone)]
struct Series {
    terms: BTreeMap<BigUint, BigInt>,
    total: BigUint,
}

impl Series {
    /// `ways(lengths)` of the `total` cuts leave each of some blocks of these sizes in one packet.
    fn new(cards: usize, total: BigUint, ways: impl Fn(&[usize]) -> BigUint) -> Self {
        let (orders, mut terms) = (factorial(cards), BTreeMap::<_, BigInt>::new());
        for lengths in partitions(cards).skip(1) {
            let symmetries: BigUint = multiplicities(&lengths)
                .map(|(length, count)| power(length, count) * factorial(count))
                .product();
            let sign = if (cards - lengths.len()) % 2 == 1 { 1 } else { -1 };
            *terms.entry(ways(&lengths)).or_default() += BigInt::from(&orders / symmetries) * sign;
        }
        Self { terms, total }
    }

    fn tail(&self, times: u64) -> Result<BigRational, Error> {
        let bits = times as f64 * self.total.bits() as f64;
        afford_bits(bits)?;
        afford_work(self.terms.len() as f64 * 2.0 * multiplication_cost(bits), "use floats")?;
        let sum: BigInt = self
            .terms
            .iter()
            .map(|(ways, count)| count * BigInt::from(power(ways.clone(), times as usize)))
            .sum();
        Ok(fraction(sum, power(self.total.clone(), times as usize)))
    }

    /// The terms cancel at first, and then the exact sum is used.
    fn tail_float(&self, times: u64) -> Result<Float, Error> {
        let as_float = |number: Option<f64>| number.unwrap_or(f64::NAN);
        let (total, mut sum, mut size) = (as_float(self.total.to_f64()), Sum::default(), 0.0);
        for (ways, count) in &self.terms {
            let term =
                as_float(count.to_f64()) * (as_float(ways.to_f64()) / total).powf(times as f64);
            sum.add(term);
            size += term.abs();
        }
        let error = size * f64::EPSILON * (2.0 * times as f64 + 4.0);
        if size <= 100.0 * sum.value() || size == 0.0 {
            Ok(float(sum.value(), error))
        } else {
            Ok(exact_float(&self.tail(times)?))
        }
    }

    /// Sums the geometric sequences: E T = Σ P(T > k), and E T² = Σ (2k + 1) P(T > k).
    fn moments(&self) -> [BigRational; 2] {
        let sum = |term: &dyn Fn(&BigUint) -> (BigUint, BigUint)| {
            let terms = self.terms.iter().map(|(ways, count)| (count, term(ways)));
            sum_of_fractions(
                &terms
                    .map(|(count, (top, bottom))| (count * BigInt::from(top), bottom))
                    .collect::<Vec<_>>(),
            )
        };
        let mean = sum(&|ways| (self.total.clone(), &self.total - ways));
        let square =
            sum(&|ways| ((&self.total + ways) * &self.total, power(&self.total - ways, 2)));
        let variance = fraction(
            square.numer() * mean.denom().pow(2) - mean.numer().pow(2) * square.denom(),
            square.denom().magnitude() * mean.denom().magnitude().pow(2),
        );
        [mean, variance]
    }
}

impl Birthday {
    pub(super) fn fair(cards: usize) -> Self {
        Self { cards, cut: Cut::Fair, agreement: 0.5 }
    }

    pub(super) fn biased(cards: usize, bias: Chance) -> Result<Self, Error> {
        within(
            "cards for a biased birthday time",
            cards,
            MAX_BIASED_BIRTHDAY_CARDS,
            "use the fair one",
        )?;
        if bias.denominator() == 1 {
            return Err(Error::invalid(format!(
                "with bias {bias} the cards are never parted; it must be between 0 and 1"
            )));
        }
        Ok(Self {
            cards,
            cut: Cut::Biased(bias),
            agreement: f64::from(bias).powi(2) + f64::from(bias.complement()).powi(2),
        })
    }

    pub(super) fn fixed_cut(cards: usize, cut: usize) -> Result<Self, Error> {
        within(
            "cards for a fixed-cut birthday time",
            cards,
            MAX_CYCLE_TYPE_CARDS,
            "use the fair one",
        )?;
        if cut == 0 || cut >= cards {
            return Err(Error::invalid(format!(
                "a cut of {cut} never parts {cards} cards; each packet needs a card"
            )));
        }
        let series = Series::new(cards, binomial(cards, cut), |lengths| {
            let mut subsets = [0u64; MAX_CYCLE_TYPE_CARDS];
            subsets[0] = 1;
            for &length in lengths {
                (length..=cut).rev().for_each(|size| subsets[size] += subsets[size - length]);
            }
            subsets[cut].into()
        });
        let agreement = 1.0 - (2 * cut * (cards - cut)) as f64 / (cards * (cards - 1)) as f64;
        Ok(Self { cards, cut: Cut::Fixed(series), agreement })
    }

    /// The union bound over pairs of cards.
    fn tail_bound(&self, times: u64) -> f64 {
        (self.cards * self.cards.saturating_sub(1) / 2) as f64 * self.agreement.powf(times as f64)
    }

    fn riffle(&self, times: u64) -> Result<RiffleLaw, Error> {
        RiffleLaw::new(self.cards, &Packets::from_riffles(times)?)
    }

    /// Newton's identities, from the chance (pʲ + qʲ)ᵏ that j given cards agree throughout.
    fn biased_tail(&self, bias: Chance, times: u64) -> Result<BigRational, Error> {
        let (n, bits) =
            (self.cards, self.cards as f64 * times as f64 * (bias.denominator() as f64).log2());
        afford_bits(bits.max(times as f64))?;
        afford_work((n * n) as f64 * multiplication_cost(bits + (n * 10) as f64), "use floats")?;
        let agree: Vec<BigInt> =
            (0..=n).map(|j| power(together(bias, j), times as usize).into()).collect();
        let mut distinct = vec![BigInt::one()];
        for size in 1..=n {
            let by_cycle = (1..=size).rev().fold(BigInt::zero(), |longer, j| {
                &agree[j] * &distinct[size - j] - longer * (size - j)
            });
            distinct.push(by_cycle);
        }
        let total = power(bias.denominator(), n * times as usize);
        Ok(fraction(BigInt::from(total.clone()) - &distinct[n], total))
    }

    /// Records with equally many top packets are equally likely. The cards are shared out among
    /// those classes one by one, with every term positive.
    fn biased_tail_float(&self, bias: Chance, times: u64) -> Result<Float, Error> {
        let (n, k) = (self.cards, times as usize);
        afford_work(4.0 * (n * n + 50) as f64 * times as f64, "use fewer riffles")?;
        let mut choose = vec![vec![1.0]];
        for size in 1..=n {
            choose.push(
                (0..=size)
                    .map(|part| {
                        choose[size - 1].get(part).unwrap_or(&0.0)
                            + if part > 0 { choose[size - 1][part - 1] } else { 0.0 }
                    })
                    .collect(),
            );
        }
        let [ln_top, ln_bottom] = [bias, bias.complement()].map(|chance| f64::from(chance).ln());
        // For each number of cards placed so far: the weight with no two alike, and with some.
        let mut placed = vec![(0.0, 0.0); n + 1];
        placed[0].0 = 1.0;
        for tops in 0..=k {
            let ln_records = ln_factorial(k) - ln_factorial(tops) - ln_factorial(k - tops);
            let mass = (ln_records + tops as f64 * ln_top + (k - tops) as f64 * ln_bottom).exp();
            let records =
                if ln_records < 20.0 { ln_records.exp().round() } else { ln_records.exp() };
            let class: Vec<(f64, f64)> = (0..=n)
                .scan((1.0, 0.0), |weights, size| {
                    let (before, clash) = (*weights, (size as f64 / records).min(1.0));
                    *weights =
                        (before.0 * mass * (1.0 - clash), (before.1 + before.0 * clash) * mass);
                    Some(before)
                })
                .collect();
            for size in (0..=n).rev() {
                placed[size] = (0..=size).fold((0.0, 0.0), |sum, part| {
                    let ((apart, alike), (new_apart, new_alike), ways) =
                        (placed[size - part], class[part], choose[size][part]);
                    (
                        sum.0 + ways * apart * new_apart,
                        sum.1 + ways * alike * (new_apart + new_alike) + ways * apart * new_alike,
                    )
                });
            }
        }
        let relative = 4.0
            * f64::EPSILON
            * (n + 1) as f64
            * (ln_factorial(k) + (k + 1) as f64 * (2.0 - ln_top.min(ln_bottom)));
        Ok(float(placed[n].1, placed[n].1 * relative))
    }
}

/// pʲ + qʲ, over the denominator of p to the power j.
fn together(bias: Chance, cards: usize) -> BigUint {
    power(bias.numerator(), cards) + power(bias.complement().numerator(), cards)
}

impl TimeLaw for Birthday {
    fn tail(&self, times: u64) -> Result<BigRational, Error> {
        match &self.cut {
            // This time is optimal: its tail is the separation.
            Cut::Fair => self.riffle(times)?.distance(Metric::Separation),
            Cut::Biased(bias) => self.biased_tail(*bias, times),
            Cut::Fixed(series) => series.tail(times),
        }
    }

    fn tail_float(&self, times: u64) -> Result<Float, Error> {
        match &self.cut {
            _ if self.tail_bound(times) < 1e-250 => Ok(float(0.0, 2.0 * self.tail_bound(times))),
            Cut::Fair => Ok(self.riffle(times)?.distance_float(Metric::Separation)),
            Cut::Biased(bias) => self.biased_tail_float(*bias, times),
            Cut::Fixed(series) => series.tail_float(times),
        }
    }

    fn moments(&self) -> Result<[BigRational; 2], Error> {
        let n = self.cards;
        within(
            "cards for exact moments",
            n,
            if matches!(self.cut, Cut::Fair) { MAX_MOMENT_CARDS } else { MAX_UNEVEN_MOMENT_CARDS },
            "use floats",
        )?;
        Ok(match &self.cut {
            Cut::Fair => {
                // The coefficients of Π (1 − i·x), at x = 2⁻ᵏ.
                let mut product = vec![BigInt::one()];
                for i in 1..n {
                    product.push(BigInt::zero());
                    (1..=i).rev().for_each(|j| product[j] = &product[j] - &product[j - 1] * i);
                }
                let terms = product
                    .into_iter()
                    .enumerate()
                    .skip(1)
                    .map(|(j, count)| (power(2u32, n - j), -count))
                    .collect();
                Series { terms, total: power(2u32, n) }.moments()
            }
            Cut::Biased(bias) => {
                afford_bits((n * n * n) as f64 * (bias.denominator() as f64).log2() * 4.0)?;
                Series::new(n, power(bias.denominator(), n), |lengths| {
                    lengths.iter().map(|&length| together(*bias, length)).product()
                })
                .moments()
            }
            Cut::Fixed(series) => series.moments(),
        })
    }

    fn moments_float(&self) -> Result<[Float; 2], Error> {
        let (n, gap) = (self.cards as f64, 1.0 - self.agreement);
        let horizon = (50.0 + 2.0 * (n + 1.0).ln() - 2.0 * gap.ln()) / -self.agreement.ln() + 1.0;
        if matches!(self.cut, Cut::Biased(_)) {
            afford_work(
                2.0 * (n * n + 50.0) * horizon * horizon / f64::from(gap > 0.0),
                "use a bias nearer 1/2",
            )?;
        }
        let last = horizon.ceil() as u64;
        // What lies beyond the horizon counts as error.
        let beyond = self.tail_bound(last) / gap;
        let (mut mean, mut square) = (
            (Sum::default(), beyond),
            (Sum::default(), beyond * (2.0 * horizon + 3.0 + 2.0 / gap)),
        );
        for times in 0..last {
            let tail = self.tail_float(times)?;
            for (moment, weight) in [(&mut mean, 1.0), (&mut square, (2 * times + 1) as f64)] {
                moment.0.add(weight * tail.value());
                moment.1 += weight * tail.error();
            }
        }
        let (mean, square) = (float(mean.0.value(), mean.1), float(square.0.value(), square.1));
        Ok([
            mean,
            float(
                square.value() - mean.value().powi(2),
                square.error() + 3.0 * mean.high() * mean.error(),
            ),
        ])
    }
}
