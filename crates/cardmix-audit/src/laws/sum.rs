//! P-values for a count that is summed over independent records.
//!
//! The law of the sum is the convolution of the records' laws. Where that is too wide to compute, or
//! the tail lies below what it keeps, Chernoff's bound stands in. Either way the p-value is at least
//! the true one.

use super::CountLaw;

/// A sum with more variance than this takes over a tenth of a second to convolve.
const WIDEST: f64 = 3e5;

/// A convolved tail below this is mostly the chance that was dropped, so Chernoff's may be lower.
const FAINTEST: f64 = 1e-10;

/// Covers the rounding of a convolution.
const ROUNDING: f64 = 1.0 + 1e-6;

/// The steepest tilt that Chernoff's bound tries. At e⁴⁰ a step, only the end value is left.
const STEEPEST: f64 = 40.0;

/// Halvings that place the tilt to a part in 10¹³.
const HALVINGS: usize = 48;

/// Stands for a chance that underflowed.
const TINIEST: f64 = 1e-300;

/// The sum of independent counts: each law, and how many records follow it.
pub(crate) struct Sum<'a> {
    terms: Vec<(&'a CountLaw, u64)>,
}

impl<'a> Sum<'a> {
    pub(crate) fn of(terms: impl IntoIterator<Item = (&'a CountLaw, u64)>) -> Self {
        Self { terms: terms.into_iter().filter(|&(_, records)| records > 0).collect() }
    }

    pub(crate) fn repeated(law: &'a CountLaw, records: u64) -> Self {
        Self::of([(law, records)])
    }

    fn total(&self, each: impl Fn(&CountLaw) -> f64) -> f64 {
        self.terms.iter().map(|&(law, records)| each(law) * records as f64).sum()
    }

    pub(crate) fn mean(&self) -> f64 {
        self.total(CountLaw::mean)
    }

    /// How many standard deviations `observed` lies above the mean.
    pub(crate) fn z_score(&self, observed: f64) -> f64 {
        let deviation = self.total(CountLaw::variance).sqrt();
        if deviation > 0.0 { (observed - self.mean()) / deviation } else { 0.0 }
    }

    /// Twice the lesser tail at `observed`, which is a whole number.
    pub(crate) fn p_value(&self, observed: f64) -> f64 {
        self.two_sided(observed, |law| {
            let tail = |keeps: fn(&f64, &f64) -> bool| -> f64 {
                let kept = law.iter().filter(|&(value, _)| keeps(&(value as f64), &observed));
                kept.map(|(_, chance)| chance).sum()
            };
            tail(f64::le).min(tail(f64::ge))
        })
    }

    /// The same for a conditional expectation of the sum, such as its mean over all the ways to match
    /// alike cards.
    ///
    /// By Jensen's inequality, averaging can only lower the expectation of a convex function. So
    /// Chernoff's bound holds as it is, and so does Markov's for the hinge (sum − t)₊.
    pub(crate) fn p_value_of_average(&self, observed: f64) -> f64 {
        self.two_sided(observed, |law| {
            let distances = |(value, chance): (u64, f64)| (value as f64 - observed, chance);
            let upper = hinge_bound(law.iter().rev().map(distances));
            let lower = hinge_bound(law.iter().map(distances).map(|(by, chance)| (-by, chance)));
            upper.min(lower)
        })
    }

    fn two_sided(&self, observed: f64, lesser_tail: impl Fn(&CountLaw) -> f64) -> f64 {
        let mut tail = 1.0;
        if self.total(CountLaw::variance) <= WIDEST {
            let nothing = CountLaw::whole(vec![1.0]);
            let law = self
                .terms
                .iter()
                .fold(nothing, |sum, &(law, records)| sum.plus(&law.times(records)));
            tail = lesser_tail(&law) * ROUNDING + law.lost();
        }
        if !(FAINTEST..1.0).contains(&tail) {
            tail = tail.min(self.chernoff(observed));
        }
        (2.0 * tail).clamp(f64::MIN_POSITIVE, 1.0)
    }

    /// The least of E[e^(t·(sum − observed))], over the t that lean towards `observed`.
    fn chernoff(&self, observed: f64) -> f64 {
        let sign = (observed - self.mean()).signum();
        // The exponent is convex in t, and least where the tilted mean is `observed`.
        let (mut low, mut high) = (0.0, STEEPEST);
        for _ in 0..HALVINGS {
            let middle = f64::midpoint(low, high);
            let tilted_mean = self.total(|law| Tilted::new(law, sign * middle).mean);
            if sign * (tilted_mean - observed) < 0.0 { low = middle } else { high = middle }
        }
        let tilt = sign * low;
        let ln_mass = self.total(|law| Tilted::new(law, tilt).ln_mass);
        let rounding = 1e-12 * (1.0 + ln_mass.abs());
        (ln_mass - tilt * observed + rounding).exp() + self.total(CountLaw::lost)
    }
}

/// A law with each chance multiplied by e^(tilt·value).
struct Tilted {
    ln_mass: f64,
    mean: f64,
}

impl Tilted {
    fn new(law: &CountLaw, tilt: f64) -> Self {
        let ln_weight =
            |(value, chance): (u64, f64)| chance.max(TINIEST).ln() + tilt * value as f64;
        let ln_weights: Vec<f64> = law.iter().map(ln_weight).collect();
        let largest = ln_weights.iter().copied().fold(f64::MIN, f64::max);
        let (mut mass, mut moment) = (0.0, 0.0);
        for ((value, _), ln_weight) in law.iter().zip(ln_weights) {
            let weight = (ln_weight - largest).exp();
            mass += weight;
            moment += weight * value as f64;
        }
        Self { ln_mass: largest + mass.ln(), mean: moment / mass }
    }
}

/// The least of E(X − t)₊ / −t over t below 0, for the values of X falling one at a time.
fn hinge_bound(falling: impl Iterator<Item = (f64, f64)>) -> f64 {
    let (mut above, mut excess, mut least) = (0.0, 0.0, 1.0_f64);
    for (value, chance) in falling {
        excess += above;
        if value < 0.0 {
            least = least.min(excess / -value);
        }
        above += chance;
    }
    least
}
