//! What the methods find, and the form in which users get it.

use crate::simulation::Simulated;
use cardmix_distance::Float;
use cardmix_distance::internal::{capped, float, ordered_bounds};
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
    /// Those of the trials that met the condition after `given`, if there is one. The chance rests on them alone.
    pub trials_met: Option<u64>,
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
    Simulated(Simulated),
}

impl OutcomeLaw {
    /// The law among the orders that do not have the last outcome, unless there may be none of those. A
    /// simulation has left the others out already.
    pub(crate) fn without_last(self) -> Option<Self> {
        match self {
            Self::Exact(mut chances, method) => {
                let met = BigRational::one() - chances.pop()?;
                (!met.is_zero()).then(|| {
                    Self::Exact(chances.into_iter().map(|chance| chance / &met).collect(), method)
                })
            }
            Self::Float(mut chances, method) => {
                chances.pop();
                let met: f64 = chances.iter().map(|chance| chance.value()).sum();
                let rounding = chances.len() as f64 * f64::EPSILON * met;
                let doubt = chances.iter().map(|chance| chance.error()).sum::<f64>() + rounding;
                let share = |chance: &Float| {
                    let value = chance.value() / met;
                    capped(float(value, (chance.error() + value * doubt) / (met - doubt)), 1.0)
                };
                (met > 2.0 * doubt)
                    .then(|| Self::Float(chances.iter().map(share).collect(), method))
            }
            Self::Simulated(_) => Some(self),
        }
    }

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
            Self::Simulated(Simulated { seen, .. }) => {
                seen.counts().get(outcome).is_some_and(|&count| count > 0)
            }
        }
    }

    pub(crate) fn finding(&self, outcome: usize) -> Finding {
        match self {
            Self::Exact(chances, method) => Finding {
                chance: Value::Exact(chances[outcome].clone()),
                method,
                trials: None,
                trials_met: None,
            },
            Self::Float(chances, method) => {
                let float = chances[outcome];
                let is_lost = float.value() < float.error();
                let chance =
                    if is_lost { Value::Bounds(float.into()) } else { Value::Float(float) };
                Finding { chance, method, trials: None, trials_met: None }
            }
            Self::Simulated(Simulated { seen, trials, is_conditional }) => {
                let estimate = seen.estimate(outcome);
                let chance = if self.shows(outcome) {
                    Value::Estimate(estimate)
                } else {
                    Value::Bounds(ordered_bounds(0.0, estimate.high))
                };
                Finding {
                    chance,
                    method: "simulation",
                    trials: Some(*trials),
                    trials_met: is_conditional.then(|| seen.trials()),
                }
            }
        }
    }
}
