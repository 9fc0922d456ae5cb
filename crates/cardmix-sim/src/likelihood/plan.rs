//! An estimator put to one view, for a caller that counts its work in nanoseconds of one core.

use super::target::Alike;
use super::{BIAS, Estimator, SAMPLING};
use crate::variation::bracket::Bracket;
use crate::{Error, Trials, View};

/// The work of drawing a fair order and adding up its term, for each card.
const ORDER_COST: f64 = 6.0;

/// Shares work out between the orders and the effort for each.
#[derive(Debug, Clone)]
pub struct Plan {
    estimator: Estimator,
    view: View,
    alike: Alike,
}

impl Plan {
    /// The plan for `view`, which has as many cards as `estimator`.
    pub fn new(estimator: Estimator, view: &View) -> Self {
        Self { estimator, view: view.clone(), alike: Alike::of(view) }
    }

    /// The estimator's name.
    pub fn name(&self) -> &'static str {
        self.estimator.name()
    }

    /// Whether each outcome's L is exact, so that the bracket has both ends.
    pub fn is_exact(&self) -> bool {
        self.estimator.outlook(&self.alike).noise == 0.0
    }

    /// The work of a run with this many orders.
    pub fn cost(&self, orders: u64) -> f64 {
        let outlook = self.estimator.outlook(&self.alike);
        // Effort beyond the limit is counted too, so that a hopeless estimator looks it.
        let samples = (self.estimator.effort_for(orders, &self.alike) as f64).max(outlook.noise);
        orders as f64 * (samples * outlook.cost + ORDER_COST * self.view.cards() as f64)
    }

    /// The most orders that `work` pays for.
    pub fn orders_within(&self, work: f64) -> u64 {
        let (mut affordable, mut too_many) = (0, u64::from(u32::MAX));
        while too_many - affordable > 1 {
            let middle = affordable.midpoint(too_many);
            if self.cost(middle) <= work { affordable = middle } else { too_many = middle }
        }
        affordable
    }

    /// About how far an upper mean from this many orders lies above a distance near 1/2.
    pub fn expected_bias(&self, orders: u64) -> f64 {
        let noise = self.estimator.outlook(&self.alike).noise;
        (BIAS * noise / self.estimator.effort_for(orders, &self.alike) as f64).min(SAMPLING)
    }

    /// The bracket, with all the effort spent on its upper end.
    ///
    /// # Errors
    /// If the trials are not valid, or are cancelled.
    pub fn run(&self, trials: &Trials) -> Result<Bracket, Error> {
        trials.check()?;
        let effort = self.estimator.effort_for(trials.expected(0.0), &self.alike);
        self.estimator.bracket(&self.view, trials, 1, effort)
    }
}
