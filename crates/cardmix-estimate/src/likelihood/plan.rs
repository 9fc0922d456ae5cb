//! An estimator put to one view, for a caller that counts its work in nanoseconds of one core.

use super::target::Alike;
use super::{Estimator, Forecast, MAX_EFFORT};
use crate::View;
use crate::variation::bracket::Bracket;
use cardmix_engine::{Error, Trials};

/// The work of drawing a fair order and adding up its term, for each card.
const ORDER_COST: f64 = 6.0;

/// Where ln L is normal with a small standard deviation s, the distance is this times s. Noise adds
/// its variance to s².
const DISTANCE_PER_DEVIATION: f64 = 0.4;

/// With N orders, an upper end lies above its mean m by about `MARGIN`·m/√N, but never by more than
/// for m = `STEADIEST_MEAN`; and by `UNSEEN`/N more, for the terms that may not have been seen. The
/// margin is that of terms from which a learned guess has been taken off.
const MARGIN: f64 = 1.8;
const STEADIEST_MEAN: f64 = 0.3;
const UNSEEN: f64 = 4.5;

/// No split has fewer orders than this, so that a pilot of a few is a small share of the work.
const LEAST_ORDERS: u64 = 140;

/// The counts of orders that are compared differ by this factor.
const ORDER_STEP: f64 = 1.1;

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
    /// end, if the truth is near `distance`. The smaller that is, the more the noise shows.
    pub fn split(&self, work: f64, most_orders: u64, distance: f64) -> Split {
        let with_orders = |orders: u64| {
            let affordable =
                ((work / orders as f64 - self.cost_at(0.0)) / self.forecast.cost) as u64;
            let effort = if self.is_exact() { 1 } else { affordable.clamp(1, MAX_EFFORT) };
            Split { orders, effort, work: orders as f64 * self.cost_at(effort as f64) }
        };
        // More orders narrow the margin, but leave less effort for each, which raises the mean.
        let expected_end = |split: &Split| {
            let noise = self.forecast.noise / split.effort as f64;
            let mean = (distance.powi(2) + DISTANCE_PER_DEVIATION.powi(2) * noise).sqrt();
            let orders = split.orders as f64;
            mean + MARGIN * mean.min(STEADIEST_MEAN) / orders.sqrt() + UNSEEN / orders
        };
        let most = most_orders.min((work / self.cost_at(1.0)) as u64).max(1);
        let counts =
            std::iter::successors(Some(most), |&orders| Some((orders as f64 / ORDER_STEP) as u64));
        let splits = counts.take_while(|&orders| orders >= LEAST_ORDERS).map(with_orders);
        splits
            .min_by(|a, b| expected_end(a).total_cmp(&expected_end(b)))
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
