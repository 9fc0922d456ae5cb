//! Adds up a distance in fractions, a class of equally likely outcomes at a time.

use super::{Class, FloatTally};
use crate::value::{exact_float, float};
use crate::{Error, Float, Metric};
use cardmix_core::counting::{fraction, lcm, ln_quotient};
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::{One, Zero};

/// Sums one metric exactly, over classes of outcomes whose chances share a denominator.
#[derive(Debug)]
pub struct ExactTally {
    metric: Metric,
    outcomes: BigUint,
    denominator: BigUint,
    /// A weight above this is likelier than fair.
    fair: BigUint,
    listed: BigUint,
    /// Over the likelier outcomes: their number. The rest depends on the metric.
    likelier: BigUint,
    sum: BigUint,
    extremes: Option<(BigUint, BigUint)>,
    /// Σ weight · log₂L, as long as every likelihood ratio L is a power of two.
    whole_bits: Option<BigInt>,
    entropy: FloatTally,
}

impl ExactTally {
    /// An empty tally of `outcomes` outcomes.
    pub fn new(metric: Metric, outcomes: BigUint, denominator: BigUint) -> Self {
        Self {
            metric,
            fair: &denominator / &outcomes,
            outcomes,
            denominator,
            listed: BigUint::zero(),
            likelier: BigUint::zero(),
            sum: BigUint::zero(),
            extremes: None,
            whole_bits: Some(BigInt::zero()),
            entropy: FloatTally::new(Metric::Entropy),
        }
    }

    /// Adds `count` outcomes of chance `weight / denominator` each. Those never added are impossible.
    pub fn add(&mut self, count: &BigUint, weight: &BigUint) {
        if count.is_zero() || weight.is_zero() {
            return;
        }
        self.listed += count;
        match self.metric {
            Metric::TotalVariation if *weight > self.fair => {
                self.likelier += count;
                self.sum += count * weight;
            }
            Metric::TotalVariation => {}
            Metric::Separation | Metric::LInfinity => {
                let (least, most) =
                    self.extremes.get_or_insert_with(|| (weight.clone(), weight.clone()));
                if weight < least {
                    least.clone_from(weight);
                } else if weight > most {
                    most.clone_from(weight);
                }
            }
            Metric::L2 => self.sum += count * weight * weight,
            _ => {
                let scaled = weight * &self.outcomes;
                self.add_entropy(count, ln_quotient(&scaled, &self.denominator));
                self.whole_bits = self.whole_bits.take().and_then(|sum| {
                    let (top, bottom) =
                        (scaled.trailing_zeros()?, self.denominator.trailing_zeros()?);
                    (scaled >> top == &self.denominator >> bottom)
                        .then(|| sum + BigInt::from(count * weight) * (BigInt::from(top) - bottom))
                });
            }
        }
    }

    fn add_entropy(&mut self, count: &BigUint, ln_ratio: f64) {
        let ln_share = ln_quotient(count, &self.outcomes);
        let error = |logarithm: f64| 4.0 * f64::EPSILON * logarithm.abs();
        self.entropy.add(Class {
            ln_share,
            ln_ratio,
            share_error: error(ln_share),
            ratio_error: error(ln_ratio),
        });
    }

    /// The metric, or the square of l², over a denominator that is not reduced.
    fn unreduced(&self) -> (BigUint, BigUint) {
        let (n, d) = (&self.outcomes, &self.denominator);
        match (self.metric, &self.extremes) {
            (Metric::TotalVariation, _) => (&self.sum * n - &self.likelier * d, n * d),
            (_, None) => (&self.sum * n - d * d, d * d),
            (metric, Some((least, most))) => {
                let short = if self.listed < *n { d.clone() } else { d - least * n };
                (
                    if metric == Metric::Separation { short } else { short.max(most * n - d) },
                    d.clone(),
                )
            }
        }
    }

    /// The square of l², for a tally of that metric.
    pub fn square(&self) -> BigRational {
        let (top, bottom) = self.unreduced();
        fraction(top, bottom)
    }

    /// The metric.
    ///
    /// # Errors
    /// If it is not a fraction.
    pub fn exact(self) -> Result<BigRational, Error> {
        let irrational = Error::Irrational(self.metric);
        if self.metric == Metric::Entropy {
            return self.whole_bits.map(|sum| fraction(sum, self.denominator)).ok_or(irrational);
        }
        let value = self.square();
        if self.metric != Metric::L2 {
            return Ok(value);
        }
        let root = BigRational::new_raw(value.numer().sqrt(), value.denom().sqrt());
        if root.numer().pow(2) == *value.numer() && root.denom().pow(2) == *value.denom() {
            Ok(root)
        } else {
            Err(irrational)
        }
    }

    /// The metric in floats.
    pub fn float(mut self) -> Float {
        if self.metric == Metric::Entropy {
            if self.listed < self.outcomes {
                self.add_entropy(&(&self.outcomes - &self.listed), f64::NEG_INFINITY);
            }
            return self.entropy.finish();
        }
        let (top, bottom) = self.unreduced();
        if self.metric != Metric::L2 || top.is_zero() {
            return exact_float(&BigRational::new_raw(top.into(), bottom.into()));
        }
        let ln_root = ln_quotient(&top, &bottom) / 2.0;
        float(ln_root.exp(), ln_root.exp() * 4.0 * f64::EPSILON * ln_root.abs())
    }

    /// A tally of classes with these `sizes`, and these `masses` over `denominator`. Spreading each
    /// mass evenly over its class gives a law with the distances of someone who sees only classes.
    pub fn of_classes(
        metric: Metric,
        sizes: &[BigUint],
        masses: &[BigUint],
        denominator: &BigUint,
    ) -> Self {
        let classes = || sizes.iter().zip(masses).filter(|(size, _)| !size.is_zero());
        let common = classes().fold(BigUint::one(), |common, (size, _)| lcm(&common, size));
        let mut tally = Self::new(metric, sizes.iter().sum(), denominator * &common);
        classes().for_each(|(size, mass)| tally.add(size, &(mass * (&common / size))));
        tally
    }

    /// A tally of one certain outcome among `outcomes`.
    pub fn certain(metric: Metric, outcomes: BigUint) -> Self {
        let mut tally = Self::new(metric, outcomes, BigUint::one());
        tally.add(&BigUint::one(), &BigUint::one());
        tally
    }
}
