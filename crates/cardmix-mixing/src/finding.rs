//! What a method found out about one count of repeats.

use crate::Value;
use cardmix_distance::Obstacle;
use cardmix_sim::internal::Bracket;

#[derive(Debug, Clone)]
pub(crate) enum Finding {
    /// The distance itself: a fraction or a float.
    Value { value: Value, source: String },
    /// The distance is at least this.
    Low(End),
    /// The distance is at most this.
    High(End),
    /// The best single number from a simulation, whose ends are findings of their own.
    Estimate(cardmix_sim::Estimate),
    /// The distance never falls below some floor.
    Never(Never),
}

/// One end of a range.
#[derive(Debug, Clone)]
pub(crate) struct End {
    pub(crate) value: f64,
    /// How it was found, in words for the user.
    pub(crate) source: String,
    /// The chance that it is wrong, which is 0 if it is proved.
    pub(crate) risk: f64,
    /// What endless trials would make of it.
    pub(crate) centre: f64,
}

/// A proof that the outcome never becomes uniform.
#[derive(Debug, Clone)]
pub(crate) struct Never {
    pub(crate) obstacle: Obstacle,
    /// The distance is at least this at every count.
    pub(crate) floor: f64,
    /// It is at least this again and again, however far one looks.
    pub(crate) recurring: f64,
}

impl End {
    pub(crate) fn proved(value: f64, source: impl Into<String>) -> Self {
        Self { value, source: source.into(), risk: 0.0, centre: value }
    }

    pub(crate) fn is_simulated(&self) -> bool {
        self.risk > 0.0
    }

    /// Where it would be expected after `gain` times the work.
    pub(crate) fn forecast(&self, gain: f64) -> f64 {
        if !self.is_simulated() {
            return self.value;
        }
        self.centre + (self.value - self.centre) / gain.max(1.0).sqrt()
    }

    /// The end that `rule` makes of this one. The rule must not reverse order.
    pub(crate) fn mapped(self, rule: impl Fn(f64) -> f64) -> Self {
        Self { value: rule(self.value), centre: rule(self.centre), ..self }
    }
}

impl Finding {
    pub(crate) fn value(value: Value, source: impl Into<String>) -> Self {
        Self::Value { value, source: source.into() }
    }

    pub(crate) fn at_least(value: f64, source: impl Into<String>) -> Self {
        Self::Low(End::proved(value, source))
    }

    pub(crate) fn at_most(value: f64, source: impl Into<String>) -> Self {
        Self::High(End::proved(value, source))
    }

    /// The upper end of a simulated bracket, and then its lower end and its estimate.
    pub(crate) fn of_bracket(bracket: Bracket, source: &str) -> Vec<Self> {
        let estimate = bracket.estimate;
        let risk = (1.0 - estimate.confidence) / 2.0;
        let end = |value, centre| End { value, source: source.to_owned(), risk, centre };
        vec![
            Self::High(end(estimate.high, bracket.upper_mean.min(estimate.high))),
            Self::Low(end(estimate.low, bracket.lower_mean.max(estimate.low))),
            Self::Estimate(estimate),
        ]
    }
}
