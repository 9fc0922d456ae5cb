//! What the solver needs of a method.

use crate::Error;
use crate::budget::{EVERYDAY_BUDGET, Effort, LONG_BUDGET, Run};
use crate::finding::Finding;
use crate::problem::Problem;
use cardmix_engine::internal::UsualTrials;

/// The work that a simulated row gets unless it is too close to call: a quarter of a second of two
/// cores.
pub(crate) const USUAL_WORK: f64 = UsualTrials::Distance.work();

/// Builds a method for a problem, if it applies. Building is cheap; work waits until it is asked for.
pub(crate) type Build = fn(&Problem) -> Option<Box<dyn Method>>;

pub(crate) trait Method {
    /// Whether its findings rest on simulation. Its offers then say what work it usually needs.
    fn simulates(&self) -> bool {
        false
    }

    /// What it could tell about this count, and for what work; or `None` if nothing.
    fn offer(&mut self, times: u64) -> Option<Offer>;

    /// What it finds. An error that is no cancellation only means that another method must answer.
    fn find(&mut self, times: u64, request: &Request) -> Result<Report, Error>;

    /// What it knows about every count at once.
    fn overall(&mut self) -> Result<Vec<Finding>, Error> {
        Ok(Vec::new())
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Gives {
    Value,
    BothEnds,
    Low,
    High,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Offer {
    pub(crate) gives: Gives,
    /// The work that it takes, or for a simulation the least that is of any use.
    pub(crate) work: f64,
    pub(crate) simulation: Option<Simulated>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Simulated {
    /// The work that it should get for a row that is not too close to call.
    pub(crate) usual_work: f64,
    /// The budget that a question needs for it to be of use.
    pub(crate) budget: f64,
}

impl Offer {
    pub(crate) fn proof(gives: Gives, work: f64) -> Self {
        Self { gives, work, simulation: None }
    }

    pub(crate) fn simulation(gives: Gives, least_work: f64, usual_work: f64) -> Self {
        let simulation =
            Simulated { usual_work: usual_work.max(least_work), budget: EVERYDAY_BUDGET };
        Self { gives, work: least_work, simulation: Some(simulation) }
    }

    pub(crate) fn with_long_budget(mut self) -> Self {
        if let Some(simulated) = &mut self.simulation {
            simulated.budget = LONG_BUDGET;
        }
        self
    }

    /// The offer for a user who may have asked for more trials than the long budget pays for.
    pub(crate) fn at_effort(mut self, effort: &Effort) -> Self {
        if let Some(simulated) = &mut self.simulation
            && simulated.budget >= LONG_BUDGET
        {
            simulated.usual_work *= effort.long_budgets();
            simulated.budget *= effort.long_budgets();
        }
        self
    }
}

/// The form that a value should take.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Exactness {
    /// Whichever comes cheaply.
    Any,
    /// A fraction, or else an error that says why not.
    Fraction,
}

pub(crate) struct Request {
    pub(crate) form: Exactness,
    /// What the distance is thought to be at least. Like the run, only a simulation uses it.
    pub(crate) at_least: f64,
    pub(crate) run: Run,
}

pub(crate) struct Report {
    pub(crate) findings: Vec<Finding>,
    /// The work that a simulation took, if not what it was given.
    pub(crate) work: Option<f64>,
}

impl From<Finding> for Report {
    fn from(finding: Finding) -> Self {
        vec![finding].into()
    }
}

impl From<Vec<Finding>> for Report {
    fn from(findings: Vec<Finding>) -> Self {
        Self { findings, work: None }
    }
}
