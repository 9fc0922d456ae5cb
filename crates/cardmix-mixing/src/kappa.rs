//! The constant κ₁, exactly where that can be had, and otherwise by simulation.

use crate::words::percent;
use crate::{Error, Value};
use cardmix_engine::Trials;
use cardmix_estimate::{View, estimate_kappa};
use cardmix_perm::{Deal, Deck};
use cardmix_repeated::FirstOrder;
use std::fmt;

/// The constant κ₁: after k riffles, the total variation tends to κ₁/2ᵏ.
///
/// # Examples
/// ```
/// use cardmix_mixing::Kappa;
///
/// let kappa = Kappa::of_deal(&"poker".parse()?, None)?;
/// assert!(kappa.to_string().starts_with("κ₁ is 8.427 (exact)."));
/// # Ok::<(), cardmix_mixing::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Kappa {
    /// A fraction or an estimate.
    pub value: Value,
}

impl Kappa {
    /// For shuffles of `deck`. The `trials` are run only if the fraction cannot be had.
    ///
    /// # Errors
    /// [`Error::Repeated`] if the fraction is refused and there are no trials; or as for
    /// [`estimate_kappa`].
    pub fn of_deck(deck: &Deck, trials: Option<&Trials>) -> Result<Self, Error> {
        Self::new(FirstOrder::of_deck(deck), &View::of_deck(deck), trials)
    }

    /// For shuffles of distinct cards that are then dealt.
    ///
    /// # Errors
    /// As for [`of_deck`](Self::of_deck).
    pub fn of_deal(deal: &Deal, trials: Option<&Trials>) -> Result<Self, Error> {
        Self::new(FirstOrder::of_deal(deal), &View::of_deal(deal), trials)
    }

    fn new(
        exact: Result<FirstOrder, cardmix_repeated::Error>,
        view: &View,
        trials: Option<&Trials>,
    ) -> Result<Self, Error> {
        let value = match (exact, trials) {
            (Ok(found), _) => Value::Exact(found.kappa().clone()),
            (Err(_), Some(trials)) => Value::Estimate(estimate_kappa(view, trials)?),
            (Err(refusal), None) => return Err(refusal.into()),
        };
        Ok(Self { value })
    }

    /// What kind of number it is, and how far a simulated range can be trusted.
    pub fn kind_in_words(&self) -> String {
        match &self.value {
            Value::Estimate(estimate) => {
                format!("estimate, at about {}%", percent(estimate.confidence))
            }
            exact => exact.kind().to_owned(),
        }
    }

    /// One sentence on what it means for the riffles that are needed.
    pub fn verdict(&self) -> &'static str {
        if self.value.high() == 0.0 {
            "κ₁ is 0, so the next order decides: the total variation falls as 1/4^k or faster after k riffles."
        } else {
            "After k riffles the total variation tends to κ₁/2^k as k grows; halving κ₁ saves one riffle."
        }
    }
}

/// The value and its kind, and then the verdict.
impl fmt::Display for Kappa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "κ₁ is {} ({}).\n{}", self.value, self.kind_in_words(), self.verdict())
    }
}
