//! An estimator put to one view, for a caller that counts its work in nanoseconds of one core.

use super::outlook::{Outlook, margin, usual_deviation};
use super::target::Alike;
use super::upper::PILOT_ORDERS;
use super::{Estimator, Forecast, MAX_EFFORT};
use crate::View;
use crate::variation::bracket::Bracket;
use cardmix_engine::{Error, Trials};

/// The work of drawing a fair order and adding up its term, for each card.
const ORDER_COST: f64 = 6.0;

/// No split has fewer orders than this, so that a pilot of a few is a small share of the work.
const LEAST_ORDERS: u64 = 120;

/// The counts of orders that are compared differ by this factor.
const ORDER_STEP: f64 = 1.2;

/// Shares work out between the orders and the effort for each.
#[derive(Debug, Clone)]
pub struct Plan {
    pub(super) estimator: Estimator,
    pub(super) view: View,
    forecast: Forecast,
}

/// One way to share it.
#[derive(Debug, Clone, Copy)]
pub struct Split {
    /// The fair orders.
    pub orders: u64,
    /// The samples for each.
    pub effort: u64,
    /// The work that they take.
    pub work: f64,
    /// The relative variance that the estimator forecasts for one order's estimate.
    pub(super) variance: f64,
}

impl Split {
    /// The upper end that it is expected to give.
    pub fn expected_end(&self, outlook: Outlook) -> f64 {
        let mean = outlook.mean(self.variance);
        mean + margin(mean, usual_deviation(mean), self.orders.saturating_sub(PILOT_ORDERS) as f64)
    }
}

impl Plan {
    /// The plan for `view`, which has as many cards as `estimator`.
    pub fn new(estimator: Estimator, view: &View) -> Self {
        Self { forecast: estimator.forecast(&Alike::of(view)), estimator, view: view.clone() }
    }

    /// The estimator's name.
    pub fn name(&self) -> &'static str {
        self.estimator.name()
    }

    /// Whether each outcome's L is exact, so that the bracket has both ends.
    pub fn is_exact(&self) -> bool {
        self.forecast.noise == 0.0
    }

    fn cost_at(&self, effort: f64) -> f64 {
        effort * self.forecast.cost + ORDER_COST * self.view.cards() as f64
    }

    /// The work of one order, with an estimate whose relative variance is expected to be 1 or less.
    pub fn order_cost(&self) -> f64 {
        self.cost_at(self.forecast.noise.max(1.0))
    }

    /// The split of `work` between at most `most_orders` that is expected to give the lowest upper
    /// end. More orders narrow the margin, but leave less effort for each, which raises the mean.
    pub fn split(&self, work: f64, most_orders: u64, outlook: Outlook) -> Split {
        let noise =
            self.forecast.noise * (1.0 + self.estimator.method.noise_growth() * outlook.distance);
        let with_orders = |orders: u64| {
            let affordable = (work / orders as f64 - self.cost_at(0.0)) / self.forecast.cost;
            // With few orders allowed, more effort would only lower the bias far below the margin.
            let useful = noise.max(1.0) * (most_orders as f64).sqrt();
            let effort = (affordable.min(useful) as u64).clamp(1, MAX_EFFORT);
            Split {
                orders,
                effort,
                work: orders as f64 * self.cost_at(effort as f64),
                variance: noise / effort as f64,
            }
        };
        let most = most_orders.min((work / self.cost_at(1.0)) as u64).max(1);
        let counts =
            std::iter::successors(Some(most), |&orders| Some((orders as f64 / ORDER_STEP) as u64));
        let splits = counts.take_while(|&orders| orders >= LEAST_ORDERS).map(with_orders);
        splits
            .min_by(|a, b| a.expected_end(outlook).total_cmp(&b.expected_end(outlook)))
            .unwrap_or(with_orders(most))
    }

    /// The bracket, with all the effort spent on its upper end.
    ///
    /// # Errors
    /// If the trials are not valid, or are cancelled.
    pub fn run(&self, trials: &Trials, effort: u64) -> Result<Bracket, Error> {
        self.estimator.bracket(&self.view, trials, 1, effort)
    }
}
