//! The distance of a law on a few outcomes, from their chances as floats.

use cardmix_distance::Metric;

/// One outcome's chance after the shuffle, and with a fair deck.
#[derive(Debug, Clone, Copy, Default)]
pub(in crate::methods) struct Chances {
    pub(in crate::methods) shuffled: f64,
    pub(in crate::methods) fair: f64,
}

/// The distance, with no allowance for rounding. No fair chance may be 0.
pub(in crate::methods) fn distance(outcomes: &[Chances], metric: Metric) -> f64 {
    let excess = |outcome: &Chances| outcome.shuffled / outcome.fair - 1.0;
    let mean = |term: fn(f64) -> f64| -> f64 {
        outcomes.iter().map(|outcome| outcome.fair * term(excess(outcome))).sum()
    };
    let largest = |term: fn(f64) -> f64| outcomes.iter().map(excess).map(term).fold(0.0, f64::max);
    match metric {
        Metric::TotalVariation => mean(f64::abs) / 2.0,
        Metric::Separation => largest(|excess| -excess),
        Metric::LInfinity => largest(f64::abs),
        Metric::L2 => mean(|excess| excess * excess).sqrt(),
        _ => {
            mean(|excess| if excess > -1.0 { (1.0 + excess) * (1.0 + excess).log2() } else { 0.0 })
        }
    }
}

/// At most the distance of a law on more outcomes than are listed, whose chances may each be off by
/// a small share of themselves. The outcomes that are not listed never come after the shuffle.
pub(in crate::methods) fn distance_at_least(mut outcomes: Vec<Chances>, metric: Metric) -> f64 {
    /// Covers the rounding of chances that come from logarithms of factorials.
    const ROUNDING: f64 = 1e-7;
    /// Outcomes this rare with a fair deck are taken as no rarer, which can only lower a distance.
    const RAREST: f64 = 1e-100;

    outcomes.iter_mut().for_each(|outcome| outcome.fair = outcome.fair.max(RAREST));
    let unlisted = 1.0 - outcomes.iter().map(|outcome| outcome.fair).sum::<f64>();
    if unlisted > ROUNDING {
        outcomes.push(Chances { shuffled: 0.0, fair: unlisted });
    }
    (distance(&outcomes, metric) * (1.0 - ROUNDING) - ROUNDING).max(0.0)
}
