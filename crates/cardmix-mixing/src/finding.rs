//! What a method found out about one count of repeats.

use crate::Value;
use cardmix_distance::{Asymptotic, Obstacle};
use cardmix_estimate::internal::Bracket;

#[derive(Debug, Clone)]
pub(crate) enum Finding {
    /// The distance itself: a fraction or a float.
    Value { value: Value, source: String },
    /// The distance is at least this.
    Low(End),
    /// The distance is at most this.
    High(End),
    /// The best single number from a simulation, whose ends are findings of their own.
    Estimate { estimate: cardmix_engine::Estimate, source: String },
    /// What an asymptotic formula gives, which says nothing sure.
    Limit { value: Asymptotic, source: &'static str },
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
    /// Whether its risk is only approximate.
    pub(crate) is_approximate: bool,
}

/// A proof that the outcome never becomes uniform.
#[derive(Debug, Clone)]
pub(crate) struct Never {
    pub(crate) obstacle: Obstacle,
    /// The distance is at least this at every count.
    pub(crate) floor: f64,
    /// It comes to this or more again and again, or tends to it, however far one looks.
    pub(crate) recurring: f64,
}

impl End {
    pub(crate) fn proved(value: f64, source: impl Into<String>) -> Self {
        Self::simulated(value, source, 0.0, value)
    }

    pub(crate) fn simulated(value: f64, source: impl Into<String>, risk: f64, centre: f64) -> Self {
        Self { value, source: source.into(), risk, centre, is_approximate: false }
    }

    pub(crate) fn is_simulated(&self) -> bool {
        self.risk > 0.0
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

    pub(crate) fn as_high(&self) -> Option<&End> {
        if let Self::High(end) = self { Some(end) } else { None }
    }

    /// The upper end of a simulated bracket, and then its lower end and its estimate.
    pub(crate) fn of_bracket(bracket: Bracket, source: &str) -> Vec<Self> {
        let estimate = bracket.estimate;
        let risk = (1.0 - estimate.confidence) / 2.0;
        let high =
            End::simulated(estimate.high, source, risk, bracket.upper_mean.min(estimate.high));
        let low = End::simulated(estimate.low, source, risk, bracket.lower_mean.max(estimate.low));
        vec![
            Self::High(End { is_approximate: estimate.is_approximate, ..high }),
            Self::Low(End { is_approximate: estimate.is_approximate, ..low }),
            Self::Estimate { estimate, source: source.to_owned() },
        ]
    }
}
