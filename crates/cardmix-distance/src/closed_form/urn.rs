//! Two perfectly shuffled halves that exchange cards: the Bernoulli–Laplace urn.
//!
//! Once both halves are shuffled, all that is known of the deck is which cards lie in which half.
//! By symmetry, only the number x of strangers in each matters (Nestoridi and White). Fixed moves
//! before the first shuffle and after the last change no distance, and those between two shuffles
//! count only by the number s of cards that they take across.
//!
//! After k exchanges the likelihood ratio is Σ dᵢ·Qᵢ(s)ᵏ·Qᵢ(x), where dᵢ = C(n, i) − C(n, i − 1), and
//! the Qᵢ are Hahn polynomials, which lie between −1 and 1 (Diaconis and Shahshahani, 1987). The
//! terms are huge and nearly cancel, so they are summed in long fixed-point numbers. With enough
//! bits, rounding the result gives the exact law. The cost hardly depends on k.

use crate::error::{Error, afford_bits, afford_work, within};
use crate::limits::MAX_URN_CARDS;
use crate::tally::{Class, ExactTally, FloatTally};
use crate::value::float;
use crate::{Float, Metric};
use cardmix_core::counting::{binomial, ln_factorial, ln_quotient};
use cardmix_core::work::{addition_cost, multiplication_cost};
use cardmix_perm::Permutation;
use cardmix_shuffles::Routine;
use cardmix_shuffles::internal::{Action, Describe, Part, parts};
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};
use std::f64::consts::LN_2;

/// Bits kept below a float result: its own 53, and room for the errors of thousands of terms.
const FLOAT_BITS: f64 = 96.0;

/// Errors below 2 to the minus this are too small for `f64`.
const MOST_FLOAT_BITS: f64 = 1_200.0;

/// Bits kept below the units of an exact count, so that the errors of all terms stay under a half.
const EXACT_GUARD_BITS: u64 = 32;

/// A power with an exponent of 64 bits magnifies the rounding of its base by less than 2 to this.
const POWER_GUARD_BITS: u64 = 68;

/// A total variation this close to 1 rounds to 1.
const NO_OVERLAP: f64 = f64::EPSILON / 4.0;

/// Nanoseconds in one of the word operations that [`Urn::work`] counts.
const OPERATION_COST: f64 = 0.3;

#[derive(Debug, Clone, Copy)]
pub(super) struct Urn {
    /// The cards in the upper half, which takes an odd card.
    upper: usize,
    lower: usize,
    /// The cards that go each way between two shuffles of the halves.
    exchanged: usize,
    /// The times that one pass of the routine shuffles the halves.
    shuffles: u64,
}

/// One term of the sum.
struct Term {
    dimension: BigUint,
    /// Qᵢ(s), times the number of [`choices`](Urn::choices): a whole number.
    eigenvalue: BigInt,
    /// About log₂ of dᵢ·|Qᵢ(s)|ᵏ.
    bits: f64,
}

impl Urn {
    /// The urn of a simplified routine, if its only randomness is a perfect shuffle of each half.
    pub(super) fn of(cards: usize, routine: &Routine) -> Result<Option<Self>, Error> {
        let items = parts(routine);
        if let [(Part::Group(group), count)] = items {
            let once = Self::of(cards, group)?;
            return Ok(once.map(|urn| Self { shuffles: urn.shuffles * count, ..urn }));
        }
        let Some(position) = items.iter().position(|(item, _)| shuffles_halves(item)) else {
            return Ok(None);
        };
        // From one shuffle to the next come the steps after it, and then those before it.
        let mut between = Vec::new();
        for (item, count) in items[position + 1..].iter().chain(&items[..position]) {
            let once = match item {
                Part::Step(step) => Routine::from(step.clone()),
                Part::Group(group) => group.clone(),
            };
            if once.outcome_bits(cards)? > 0.0 {
                return Ok(None);
            }
            between.push((once, *count));
        }
        within("cards for halves that exchange cards", cards, MAX_URN_CARDS, "use a bound")?;
        let mut moves = Permutation::identity(cards)?;
        for (once, count) in between {
            let Some(fixed) = once.fixed_permutation(cards)? else {
                return Ok(None);
            };
            moves = moves.then(&fixed.times(count))?;
        }
        let upper = cards.div_ceil(2);
        let exchanged = moves.destinations()[..upper].iter().filter(|&&to| to >= upper).count();
        Ok(Some(Self { upper, lower: cards - upper, exchanged, shuffles: 1 }))
    }

    /// The exact tally after `times` passes, of which there is at least one.
    pub(super) fn tally(&self, times: u64, metric: Metric) -> Result<ExactTally, Error> {
        let exchanges = self.exchanges(times);
        let choices = self.choices();
        afford_bits(exchanges as f64 * ln_quotient(&choices, &BigUint::one()) / LN_2)?;
        let paths = num_traits::Pow::pow(choices, exchanges);
        let precision = paths.bits() + EXACT_GUARD_BITS;
        afford_work(self.work(self.lower + 1, precision as f64, exchanges), "use floats")?;

        // The outcomes are the sets of cards in the upper half. A whole number of paths leads to each.
        let outcomes = self.outcomes();
        let unit = &outcomes << precision;
        let half_unit = &unit >> 1;
        let mut tally = ExactTally::new(metric, outcomes, paths.clone());
        let ratios = self.ratios(&self.terms(exchanges), exchanges, precision);
        for (size, ratio) in self.class_sizes().iter().zip(ratios) {
            tally.add(size, &((ratio * &paths + &half_unit) / &unit));
        }
        Ok(tally)
    }

    pub(super) fn distance_float(&self, times: u64, metric: Metric) -> Float {
        let exchanges = self.exchanges(times);
        // The early counts have the most terms. Separation lies between total variation and 1.
        if metric.ceiling() == 1.0 && self.overlap(exchanges) < NO_OVERLAP {
            return float(1.0, NO_OVERLAP);
        }
        let terms = self.terms(exchanges);
        // Near uniform, the entropy is about the square of the greatest term after the constant.
        let greatest = terms[1..].iter().map(|term| term.bits).fold(f64::NEG_INFINITY, f64::max);
        let precision = (FLOAT_BITS - 2.0 * greatest.min(0.0)).min(MOST_FLOAT_BITS) as u64;

        let one = BigUint::one() << precision;
        let outcomes = self.outcomes();
        let mut tally = FloatTally::new(metric);
        let error = |logarithm: f64| 4.0 * f64::EPSILON * logarithm.abs();
        for (size, ratio) in
            self.class_sizes().iter().zip(self.ratios(&terms, exchanges, precision))
        {
            let ln_share = ln_quotient(size, &outcomes);
            let ln_ratio = ln_quotient(&ratio, &one);
            tally.add(Class {
                ln_share,
                ln_ratio,
                share_error: error(ln_share),
                ratio_error: error(ln_ratio),
            });
        }
        let distance = tally.finish();

        // A metric is off by no more than a ratio is. For the entropy, that is multiplied by the
        // size of log₂ of a ratio, and no ratio is above 2ⁿ.
        let slope = if metric == Metric::Entropy { self.cards() + precision as usize } else { 1 };
        let units = 2 * (terms.len() + 1) * slope;
        let cut_off = libm::scalbn(units as f64, -(precision as i32));
        float(distance.value(), distance.error() + cut_off)
    }

    /// About the nanoseconds for [`distance_float`](Self::distance_float).
    pub(super) fn cost(&self, times: u64) -> f64 {
        let exchanges = self.exchanges(times);
        if self.overlap(exchanges) < NO_OVERLAP {
            return 0.0;
        }
        // An exchange is much like so many swaps, whose eigenvalue is simple.
        let swaps = self.exchanged.min(self.upper - self.exchanged) as f64;
        let n = self.cards();
        let matters = |&i: &usize| {
            let ln_dimension = ln_factorial(n) - ln_factorial(i) - ln_factorial(n - i);
            let swap = 1.0 - (i * (n - i)) as f64 / (self.upper * self.lower) as f64;
            let ln_fading = (swaps * swap.max(f64::MIN_POSITIVE).ln()).max(-ln_dimension);
            ln_dimension + exchanges as f64 * ln_fading > -FLOAT_BITS * LN_2
        };
        let terms = (0..=self.lower).take_while(matters).count();
        OPERATION_COST * self.work(terms, FLOAT_BITS, exchanges)
    }

    /// At least 1 less the total variation, from the number of strangers alone.
    ///
    /// An exchange multiplies the gap between its mean and the fair mean by Q₁(s). By Hoeffding's
    /// inequality, m cards drawn from a pile add sub-Gaussian noise of variance m/4, which later
    /// exchanges damp by the same factor. So while the gap is many deviations wide, a line between
    /// the means tells the shuffled deck from a fair one.
    fn overlap(&self, exchanges: u64) -> f64 {
        let (upper, lower) = (self.upper as f64, self.lower as f64);
        let fair_mean = upper * lower / (upper + lower);
        let damping = (1.0 - self.exchanged as f64 / fair_mean).abs();
        let gap = fair_mean * damping.powf(exchanges as f64);
        // The cards that stay behind tell as much as those that are drawn.
        let drawn = |pile: usize| self.exchanged.min(pile - self.exchanged) as f64;
        let undamped = (exchanges as f64).min((1.0 - damping * damping).recip());
        let variance = undamped * (drawn(self.upper) + drawn(self.lower)) / 4.0;
        let deviations = gap / (variance.sqrt() + (lower / 4.0).sqrt());
        2.0 * (-deviations * deviations / 2.0).exp()
    }

    /// The word operations for a sum of `terms` terms, to `precision` bits.
    fn work(&self, terms: usize, precision: f64, exchanges: u64) -> f64 {
        let (n, classes, terms) = (self.cards() as f64, self.lower as f64 + 1.0, terms as f64);
        let bits = precision + n;
        let powers = terms * 2.0 * (exchanges as f64 + 2.0).log2() * multiplication_cost(bits);
        let coefficients = terms * terms * addition_cost(bits + terms * n.log2() / 2.0);
        let values = terms * (classes - terms / 2.0) * addition_cost(bits);
        // Each class also takes a few divisions, for its term, its size and its logarithms.
        powers + coefficients + values + classes * 40.0 * addition_cost(bits)
    }

    fn cards(&self) -> usize {
        self.upper + self.lower
    }

    fn exchanges(&self, times: u64) -> u64 {
        self.shuffles.saturating_mul(times) - 1
    }

    /// The number of ways to choose the cards of one exchange.
    fn choices(&self) -> BigUint {
        binomial(self.upper, self.exchanged) * binomial(self.lower, self.exchanged)
    }

    /// The number of ways to share the cards between the halves.
    fn outcomes(&self) -> BigUint {
        binomial(self.cards(), self.lower)
    }

    /// How many of those have each number of strangers.
    fn class_sizes(&self) -> Vec<BigUint> {
        let mut sizes = vec![BigUint::one()];
        for x in 0..self.lower {
            sizes.push(&sizes[x] * ((self.upper - x) * (self.lower - x)) / ((x + 1) * (x + 1)));
        }
        sizes
    }

    /// Every term, by the three-term recurrence of the Hahn polynomials.
    fn terms(&self, exchanges: u64) -> Vec<Term> {
        let [n, a, b, s] = [self.cards(), self.upper, self.lower, self.exchanged].map(|x| x as i64);
        let choices = self.choices();
        let term = |dimension: BigUint, eigenvalue: BigInt| {
            let fading = match exchanges {
                0 => 0.0,
                _ => exchanges as f64 * ln_quotient(eigenvalue.magnitude(), &choices) / LN_2,
            };
            Term { bits: dimension.bits() as f64 + fading, dimension, eigenvalue }
        };
        let mut terms = vec![term(BigUint::one(), choices.clone().into())];
        let mut subsets = BigUint::one();
        let mut before = BigInt::zero();
        for i in 0..b {
            let up = (n + 1 - i) * (a - i) * (b - i) * (n + 2 - 2 * i);
            let down = i * (a + 1 - i) * (b + 1 - i) * (n - 2 * i);
            let across = s * (n + 2 - 2 * i) * (n + 1 - 2 * i) * (n - 2 * i);
            let latest = &terms[i as usize].eigenvalue;
            let next = (latest * (up + down - across) - before * down) / up;
            before = latest.clone();
            let larger_subsets = &subsets * (n - i) as u64 / (i + 1) as u64;
            terms.push(term(&larger_subsets - subsets, next));
            subsets = larger_subsets;
        }
        terms
    }

    /// The likelihood ratio of each number of strangers, in units of 2 to the minus `precision`.
    /// Each is off by at most two units for every term, and two more.
    fn ratios(&self, terms: &[Term], exchanges: u64, precision: u64) -> Vec<BigUint> {
        let n = self.cards();

        // 1. The weights dᵢ·Qᵢ(s)ᵏ, as far as the last that reaches a unit.
        let last = terms.iter().rposition(|term| term.bits >= -(precision as f64)).unwrap_or(0);
        let choices = BigInt::from(self.choices());
        let weight = |term: &Term| {
            let guard = term.dimension.bits() + POWER_GUARD_BITS;
            let eigenvalue = (&term.eigenvalue << (precision + guard)) / &choices;
            let power = fixed_power(&eigenvalue, exchanges, precision + guard);
            (power * BigInt::from(term.dimension.clone())) >> guard
        };
        let mut weights: Vec<BigInt> = terms[..=last].iter().map(weight).collect();

        // 2. The sum's m-th difference at x = 0. For Qᵢ, that is the product over t < m of
        //    −(i − t)(n + 1 − i − t) / ((upper − t)(lower − t)). Step 3 magnifies what the division
        //    drops by at most 2ˣ.
        let guard = self.lower;
        let mut differences = Vec::new();
        let mut divisor = BigInt::one();
        for m in 0..=last {
            let mut sum = BigInt::zero();
            for (i, weight) in weights.iter_mut().enumerate().skip(m) {
                sum += &*weight;
                *weight *= (i - m) * (n + 1 - i - m);
            }
            differences.push((sum << guard) / &divisor);
            divisor *= -(((self.upper - m) * (self.lower - m)) as i64);
        }

        // 3. The values, by adding up the differences.
        let mut ratios = Vec::new();
        for x in 0..=self.lower {
            ratios.push((&differences[0] >> guard).to_biguint().unwrap_or_default());
            differences.truncate(self.lower + 1 - x);
            for m in 1..differences.len() {
                let (lesser, greater) = differences.split_at_mut(m);
                lesser[m - 1] += &greater[0];
            }
        }
        ratios
    }
}

fn shuffles_halves(item: &Part) -> bool {
    matches!(item, Part::Step(step) if step.action() == Action::InParts { uniform_piles: Some(2) })
}

/// A power of a number between −1 and 1. Both are in units of 2 to the minus `precision`.
fn fixed_power(base: &BigInt, exponent: u64, precision: u64) -> BigInt {
    let mut power = BigInt::one() << precision;
    for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
        power = (&power * &power) >> precision;
        if exponent >> bit & 1 == 1 {
            power = (power * base) >> precision;
        }
    }
    power
}
