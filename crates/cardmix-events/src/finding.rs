//! What the methods find, and the form in which users get it.

use cardmix_distance::Float;
use cardmix_distance::internal::ordered_bounds;
use cardmix_engine::Histogram;
use cardmix_mixing::Value;
use num_rational::BigRational;
use num_traits::{One, Zero};

/// One chance, and how it was found.
///
/// # Examples
/// ```
/// use cardmix_events::Experiment;
///
/// let one_riffle = Experiment::new("ace x^3".parse()?, "riffle".parse()?);
/// let on_top = one_riffle.chance(&"position(ace) = 1".parse()?)?.shuffled;
/// assert_eq!(on_top.chance.to_string(), "0.5625");
/// assert_eq!(on_top.trials, None, "{} needs no trials", on_top.method);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Finding {
    /// The chance. If it was simulated, its interval holds at 95%. What no trial showed has no best
    /// guess, only bounds that begin at 0, and nor has a float that is smaller than its error.
    pub chance: Value,
    /// The name of the method.
    pub method: &'static str,
    /// The number of trials, if it was simulated.
    pub trials: Option<u64>,
}

/// The chance of one thing after some shuffling, and with a fair deck.
///
/// # Examples
/// ```
/// use cardmix_events::Experiment;
///
/// let one_riffle = Experiment::new("ace x^3".parse()?, "riffle".parse()?);
/// let on_top = one_riffle.chance(&"position(ace) = 1".parse()?)?;
/// assert!(on_top.shuffled.chance.low() > 2.0 * on_top.fair.chance.high());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Chances {
    /// After the shuffling.
    pub shuffled: Finding,
    /// With every order of the cards equally likely.
    pub fair: Finding,
}

/// The chance of each outcome, with the name of the method that found them.
#[derive(Clone)]
pub(crate) enum OutcomeLaw {
    Exact(Vec<BigRational>, &'static str),
    Float(Vec<Float>, &'static str),
    Simulated(Histogram),
}

impl OutcomeLaw {
    /// The only outcome that can happen, if that is proved.
    pub(crate) fn certain_outcome(&self) -> Option<usize> {
        match self {
            Self::Exact(chances, _) => chances.iter().position(BigRational::is_one),
            Self::Float(..) | Self::Simulated(_) => None,
        }
    }

    /// Whether the outcome is known to be possible.
    pub(crate) fn shows(&self, outcome: usize) -> bool {
        match self {
            Self::Exact(chances, _) => !chances[outcome].is_zero(),
            Self::Float(chances, _) => chances[outcome].value() > 0.0,
            Self::Simulated(seen) => seen.counts().get(outcome).is_some_and(|&count| count > 0),
        }
    }

    pub(crate) fn finding(&self, outcome: usize) -> Finding {
        match self {
            Self::Exact(chances, method) => {
                Finding { chance: Value::Exact(chances[outcome].clone()), method, trials: None }
            }
            Self::Float(chances, method) => {
                let float = chances[outcome];
                let is_lost = float.value() < float.error();
                let chance =
                    if is_lost { Value::Bounds(float.into()) } else { Value::Float(float) };
                Finding { chance, method, trials: None }
            }
            Self::Simulated(seen) => {
                let estimate = seen.estimate(outcome);
                let chance = if self.shows(outcome) {
                    Value::Estimate(estimate)
                } else {
                    Value::Bounds(ordered_bounds(0.0, estimate.high))
                };
                Finding { chance, method: "simulation", trials: Some(seen.trials()) }
            }
        }
    }
}
