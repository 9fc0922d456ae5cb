//! A bound on a mean that holds for every law, however skewed, from one edge of its range.
//!
//! Suppose that values are never below an edge, here 0, and that their mean is at most m. A gambler
//! who stakes the share f of a fortune on each value x multiplies it by 1 + f·(x/m − 1), and cannot
//! expect to gain. So the fortune reaches 1/α with chance at most α, by Markov's inequality, and any m
//! for which it does is refuted (Waudby-Smith and Ramdas, "Estimating means of bounded random
//! variables by betting"). An upper bound is the same, seen from the other edge.
//!
//! The best stake depends on the variance, which is not known beforehand. So the fortune starts out
//! split between gamblers whose stakes double from one to the next.
//!
//! If the stakes are set before the first value, the chance that the fortune *ever* reaches 1/α is no
//! greater (Ville's inequality). So a run may be looked at, extended or stopped at any time.
//!
//! A summary keeps only the mean, the variance and the worst value. But the logarithm's third
//! derivative is positive, so of all samples with those, the poorest fortune comes from one with
//! just two values, of which the worst is one. That fortune stands in for the real one.

/// The standard deviation, over the mean's distance from the edge, that the middle gambler expects.
/// It is that of the terms of a total variation near 1/2, where ends matter most.
const EXPECTED_SPREAD: f64 = 0.65;

/// The gamblers on each side of the middle one. They cover spreads a thousand times greater or less.
const GAMBLERS_EACH_SIDE: i32 = 10;

/// No gambler of that ladder stakes more, since one value at the edge would ruin one who staked all.
const LARGEST_STAKE: f64 = 0.85;

/// The share of the fortune that does stake all, which is best where the values hardly vary.
const ALL_IN_SHARE: f64 = 0.1;

/// Halvings of the range in which the bound is sought: as many as a float has digits.
const HALVINGS: u32 = 53;

/// A sample, as seen from the edge that its values cannot pass.
#[derive(Debug, Clone, Copy)]
pub(super) struct FromEdge {
    pub(super) count: f64,
    /// How far the sample's mean is from the edge.
    pub(super) room: f64,
    /// How far the worst value, the one nearest to the edge, is from the mean.
    pub(super) worst: f64,
    /// The root mean square about the mean.
    pub(super) deviation: f64,
}

/// What the stakes are suited to. They must be chosen before any value is seen, and any choice is valid.
#[derive(Debug, Clone, Copy)]
pub struct Bets {
    /// The number of trials at which the bound should be sharpest.
    pub trials: u64,
    /// The standard deviation that is expected, over the mean's distance from the edge.
    pub spread: f64,
    /// The chance that the bound is ever wrong.
    pub risk: f64,
}

impl Bets {
    /// For a fixed number of trials, of which nothing is known.
    pub(super) fn usual(trials: u64, risk: f64) -> Self {
        Self { trials, spread: EXPECTED_SPREAD, risk }
    }
}

/// One part of the fortune.
struct Gambler {
    share: f64,
    stake: f64,
}

impl FromEdge {
    /// How far towards the edge the true mean may lie from the sample's, but for the risk of `bets`.
    pub(super) fn margin(&self, bets: Bets) -> f64 {
        let (gamblers, risk) = (gamblers(bets), bets.risk);
        let is_refuted = |margin: f64| {
            let fortunes = gamblers
                .iter()
                .map(|gambler| gambler.share * libm::exp(self.ln_fortune(gambler.stake, margin)));
            fortunes.sum::<f64>() >= risk.recip()
        };
        // Every real fortune grows with the margin, so all beyond a refuted one are refuted too.
        let (mut open, mut refuted) = (0.0, self.room.max(0.0));
        for _ in 0..HALVINGS {
            let middle = f64::midpoint(open, refuted);
            if is_refuted(middle) { refuted = middle } else { open = middle }
        }
        refuted
    }

    /// At most ln of what `stake` makes of 1, in betting against a mean that is `margin` away.
    fn ln_fortune(&self, stake: f64, margin: f64) -> f64 {
        let ln_gain = |from_mean: f64| {
            libm::log1p((stake * (from_mean + margin) / (self.room - margin)).max(-1.0))
        };
        if self.worst <= 0.0 || self.deviation <= 0.0 {
            return self.count * ln_gain(-self.worst.max(0.0));
        }
        // The two-valued sample with this mean and variance.
        let odds_of_worst = (self.deviation / self.worst).powi(2);
        let other = self.worst * odds_of_worst;
        self.count * (odds_of_worst * ln_gain(-self.worst) + ln_gain(other)) / (1.0 + odds_of_worst)
    }
}

/// Nothing about the gamblers depends on the values.
fn gamblers(Bets { trials, spread, risk }: Bets) -> Vec<Gambler> {
    // For normal values, this stake refutes the nearest mean. The 1 allows for the split fortune.
    let middle = (2.0 * (1.0 - libm::log(risk)) / trials as f64).sqrt() / spread;
    let rungs = -GAMBLERS_EACH_SIDE..=GAMBLERS_EACH_SIDE;
    // Shares fall slowly, so that a spread far from the expected one costs little.
    let weight = |rung: i32| f64::from(1 + rung * rung).recip();
    let total: f64 = rungs.clone().map(weight).sum();
    let mut gamblers = vec![Gambler { share: ALL_IN_SHARE, stake: 1.0 }];
    gamblers.extend(rungs.map(|rung| Gambler {
        share: (1.0 - ALL_IN_SHARE) * weight(rung) / total,
        stake: (middle * 2f64.powi(rung)).min(LARGEST_STAKE),
    }));
    gamblers
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use statrs::distribution::{Binomial, Discrete};

    fn from_zero(values: &[f64]) -> FromEdge {
        let count = values.len() as f64;
        let mean = values.iter().sum::<f64>() / count;
        let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
        let least = values.iter().copied().fold(mean, f64::min);
        FromEdge { count, room: mean, worst: mean - least, deviation: (squares / count).sqrt() }
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            failure_persistence: None,
            ..Default::default()
        })]

        #[test]
        fn the_fortune_from_moments_is_no_more_than_the_real_one(
            values in prop::collection::vec((0.0..2.0f64).prop_map(|root| root.powi(5)), 1..30),
            stake in 0.0..1.0f64,
            share in 0.0..0.99f64,
        ) {
            let sample = from_zero(&values);
            let supposed = sample.room * (1.0 - share);
            let real: f64 = values.iter().map(|value| (stake * (value / supposed - 1.0)).ln_1p()).sum();
            prop_assert!(sample.ln_fortune(stake, sample.room * share) <= real + 1e-9);
        }
    }

    /// Two-valued laws are the hardest, and their chance of a miss can be summed exactly.
    #[test]
    fn a_bound_fails_no_more_often_than_its_risk() {
        for (count, risk) in [(1, 0.025), (7, 0.25), (60, 0.025), (400, 0.025), (400, 0.0005)] {
            for chance in [0.001, 0.01, 0.1, 0.5, 0.9, 0.99, 0.999] {
                for (low, high) in [(0.0, 1.0), (0.3, 50.0), (0.9, 1.0)] {
                    let law = Binomial::new(chance, count).unwrap();
                    let misses = |&highs: &u64| {
                        let values: Vec<f64> = (0..count)
                            .map(|index| if index < highs { high } else { low })
                            .collect();
                        let sample = from_zero(&values);
                        sample.room - sample.margin(Bets::usual(count, risk))
                            > low + chance * (high - low)
                    };
                    let likely = (0..=count).filter(|&highs| law.pmf(highs) > 1e-12);
                    let failing: f64 = likely.filter(misses).map(|highs| law.pmf(highs)).sum();
                    assert!(failing <= risk, "{count} trials, {chance} of {high}: {failing}");
                }
            }
        }
    }

    #[test]
    fn a_margin_is_about_three_standard_errors() {
        for (deviation, most_errors) in [(0.35, 3.1), (0.05, 3.8), (2.0, 3.8)] {
            let sample = FromEdge { count: 1e6, room: 0.5, worst: 0.5, deviation };
            let errors = sample.margin(Bets::usual(1_000_000, 0.025)) / (deviation / 1e3);
            assert!((2.7..most_errors).contains(&errors), "{deviation}: {errors}");
        }
    }
}
