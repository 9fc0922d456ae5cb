//! Finds the counts at which the distance crosses a level. It sees only the solver's rows.
//!
//! `at_least` is where the lower end falls to the threshold, and `enough` where the upper end does.
//! Surveys find each one roughly, and a few measurements beside it then settle it.

mod milestones;
mod span;
mod upper;

use crate::Error;
use crate::budget::Purpose;
use crate::finding::{End, Never};
use crate::limits::MAX_SEARCHED_TIMES;
use crate::problem::Problem;
use crate::solver::{Goal, Need, Order, Side, Solver};
use cardmix_core::count_search::CountSearch;
use cardmix_distance::Obstacle;

/// No search goes beyond this count.
const HORIZON: u64 = 1 << 46;

/// The counts that are tried where the distance can at best touch the threshold.
const TOUCHING_HORIZON: u64 = 64;

/// A floor within this share of the threshold may equal it, but for rounding.
const TIE: f64 = 1e-9;

/// Simulated counts that differ by less than this share cannot be told apart.
const LOW_SLACK: f64 = 0.005;

/// The first step away from a surveyed crossing, as a share of the count: about a survey's error.
const FIRST_STRIDE: f64 = 0.02;

/// One measurement in the search may take this share of what is left of the budget.
const PROBE_SHARE: f64 = 0.4;

/// Whether the search may simulate, and for what.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Simulating {
    Never,
    For(Purpose),
}

pub(crate) struct Search<'a> {
    solver: &'a mut Solver,
    threshold: f64,
    ceiling: f64,
    is_monotone: bool,
    simulating: Simulating,
    pub(crate) enough: Option<u64>,
    pub(crate) at_least: u64,
    pub(crate) obstacle: Option<Obstacle>,
    /// Whether the floor is the threshold itself, and no count was shown to reach it.
    pub(crate) is_tie: bool,
}

impl<'a> Search<'a> {
    pub(crate) fn run(
        solver: &'a mut Solver,
        problem: &Problem,
        threshold: f64,
        simulating: Simulating,
    ) -> Result<Self, Error> {
        let mut search = Self {
            solver,
            threshold,
            ceiling: problem.metric.ceiling(),
            is_monotone: problem.is_monotone(),
            simulating,
            enough: None,
            at_least: 0,
            obstacle: None,
            is_tie: false,
        };
        let never = search.solver.never()?;
        match never
            .filter(|never| threshold < search.ceiling && never.recurring > threshold * (1.0 - TIE))
        {
            Some(never) => search.despite(never)?,
            None => search.cross()?,
        }
        Ok(search)
    }

    pub(crate) fn solver(&mut self) -> &mut Solver {
        self.solver
    }

    /// Where the distance does not fall below the threshold for good, it may still touch it or pass
    /// through it. Any count may be the one, so none is skipped.
    fn despite(&mut self, never: Never) -> Result<(), Error> {
        // A floor that may be the threshold itself may be reached, and then it is enough.
        self.obstacle = (never.recurring > self.threshold).then_some(never.obstacle);
        if never.floor > self.threshold {
            self.at_least = u64::from(self.is_monotone);
            return Ok(());
        }
        let horizon = if self.is_monotone { TOUCHING_HORIZON } else { MAX_SEARCHED_TIMES };
        for times in 0..=horizon {
            if self.solver.prove(times, Side::High, Need::Optional)? <= self.threshold {
                self.enough = Some(times);
                break;
            }
            if times > 0 && !self.solver.has_value(times) {
                break;
            }
        }
        self.is_tie = self.obstacle.is_none() && self.enough.is_none();
        self.take_in();
        Ok(())
    }

    fn horizon(&self) -> u64 {
        if self.is_monotone { HORIZON } else { MAX_SEARCHED_TIMES }
    }

    /// What the lower end is expected to be.
    fn expected_low(&mut self, times: u64, level: f64) -> Result<f64, Error> {
        let proved = self.solver.prove(times, Side::Low, Need::Required)?;
        if proved > level || self.simulating == Simulating::Never {
            return Ok(proved);
        }
        Ok(self.solver.outlook(times, Side::Low)?.end)
    }

    fn order(&self, share: f64) -> Option<Order> {
        let Simulating::For(purpose) = self.simulating else { return None };
        Some(Order { purpose, most_work: share * self.solver.budget.left(), goal: Goal::Pass })
    }

    /// Whether the measured lower end is above the threshold.
    fn is_above(&mut self, times: u64) -> Result<bool, Error> {
        let proved = self.solver.prove(times, Side::Low, Need::Required)?;
        Ok(match self.order(PROBE_SHARE) {
            Some(order) if proved <= self.threshold => {
                self.solver.measure(times, Side::Low, order)? > self.threshold
            }
            _ => proved > self.threshold,
        })
    }

    fn cross(&mut self) -> Result<(), Error> {
        let threshold = self.threshold;
        let mut last_above = None;
        let search = CountSearch::exact(0, self.horizon());
        let crossing = search.first(|times| {
            let is_above = self.expected_low(times, threshold)? > threshold;
            last_above = last_above.max(is_above.then_some(times));
            Ok::<_, Error>(!is_above)
        })?;
        let from = self.confirm_low(crossing.or(last_above).unwrap_or(0))?;
        self.take_in();
        if crossing.is_some() {
            self.find_enough(from)?;
        }
        self.take_in();
        Ok(())
    }

    /// Measures the counts beside `guess`, and gives the first whose lower end is not above the
    /// threshold.
    fn confirm_low(&mut self, guess: u64) -> Result<u64, Error> {
        // 1. Step away from the guess, further each time, until the crossing lies between two counts.
        let mut stride = ((FIRST_STRIDE * guess as f64) as u64).max(1);
        let (mut low, mut high) = (guess, guess);
        while low > 0 && !self.is_above(low - 1)? {
            high = low - 1;
            low = low.saturating_sub(stride);
            stride *= 2;
        }
        while low == high && high < self.horizon() && self.is_above(high)? {
            low = high + 1;
            high = (high + stride).min(self.horizon());
            if !self.is_above(high)? {
                break;
            }
            low = high;
            stride *= 2;
        }
        // 2. Halve the stretch between them.
        while (high - low) as f64 > LOW_SLACK * high as f64
            || (low < high && self.solver.has_value(low))
        {
            let middle = low.midpoint(high);
            if self.is_above(middle)? { low = middle + 1 } else { high = middle }
        }
        Ok(low)
    }

    /// Brings the two counts into line with every row that is known.
    pub(crate) fn take_in(&mut self) {
        for times in self.solver.known_counts() {
            let range = self.solver.strict_range(times);
            if range.low.value > self.threshold {
                self.at_least = self.at_least.max(times.saturating_add(1));
            }
        }
        let is_within = |&times: &u64| self.solver.strict_range(times).high.value <= self.threshold;
        self.enough = self.solver.known_counts().into_iter().find(is_within);
    }

    /// The simulated ends that the two counts rest on.
    pub(crate) fn simulated_ends(&self) -> Vec<End> {
        let last_above =
            self.at_least.checked_sub(1).filter(|_| self.obstacle.is_none() || !self.is_monotone);
        let low = last_above
            .filter(|&times| self.solver.proved_range(times).low.value <= self.threshold)
            .map(|times| self.solver.strict_range(times).low);
        let high = self
            .enough
            .filter(|&times| self.solver.proved_range(times).high.value > self.threshold)
            .map(|times| self.solver.strict_range(times).high);
        low.into_iter().chain(high).filter(End::is_simulated).collect()
    }
}
