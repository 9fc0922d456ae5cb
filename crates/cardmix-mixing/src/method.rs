//! What the solver needs of a method.

use crate::Error;
use crate::budget::Run;
use crate::finding::Finding;
use crate::problem::Problem;
use cardmix_engine::internal::UsualTrials;
use cardmix_estimate::LearnedTest;

/// The work that a simulated row gets unless it is too close to call: a quarter of a second of two
/// cores.
pub(crate) const USUAL_WORK: f64 = UsualTrials::Distance.work();

/// Builds a method for a problem, if it applies. Building is cheap; work waits until it is asked for.
pub(crate) type Build = fn(&Problem) -> Option<Box<dyn Method>>;

pub(crate) trait Method: Send {
    /// Whether its findings rest on simulation. Its offers then say what work it usually needs.
    fn simulates(&self) -> bool {
        false
    }

    /// Whether it is left out unless the user names it.
    fn is_only_on_request(&self) -> bool {
        false
    }

    /// The forms that its value can take at this count, if it offers one. An offer alone may be made just
    /// to be refused with a good reason.
    fn forms(&self, _times: u64) -> Forms {
        Forms::Fraction
    }

    /// What it could tell about this count, and for what work; or `None` if nothing.
    fn offer(&mut self, times: u64) -> Option<Offer>;

    /// The upper end that it expects at this count after more work, if its runs
    /// [add up](Simulated::is_cumulative) and it can use that work.
    fn forecast(&mut self, _times: u64, _outlay: Outlay) -> Option<Forecast> {
        None
    }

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
    /// The value of an asymptotic formula.
    Limit,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Forms {
    None,
    Float,
    /// A fraction, in the metrics that have one.
    Fraction,
    /// A float, unless a fraction is asked for.
    Either,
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
    /// Whether a quick answer does without it.
    pub(crate) is_costly: bool,
    /// Whether each run at a count adds to the earlier ones there. Otherwise it starts afresh.
    pub(crate) is_cumulative: bool,
}

/// The work that an upper end may still have, and what is believed of its count.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Outlay {
    pub(crate) work: f64,
    pub(crate) most_trials: u64,
    /// What the distance is thought to be.
    pub(crate) distance: f64,
    /// By how many standard errors whatever is in doubt is taken to be worse than it seems.
    pub(crate) caution: f64,
}

/// The upper end that an outlay is expected to give.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Forecast {
    pub(crate) end: f64,
    /// Whether that takes a new run, which a [pilot](crate::budget::Purpose::Pilot) begins.
    pub(crate) is_new_run: bool,
}

impl Offer {
    pub(crate) fn proof(gives: Gives, work: f64) -> Self {
        Self { gives, work, simulation: None }
    }

    pub(crate) fn simulation(gives: Gives, least_work: f64, usual_work: f64) -> Self {
        let simulation = Simulated {
            usual_work: usual_work.max(least_work),
            is_costly: false,
            is_cumulative: false,
        };
        Self { gives, work: least_work, simulation: Some(simulation) }
    }

    pub(crate) fn costly(self) -> Self {
        let simulation =
            self.simulation.map(|simulated| Simulated { is_costly: true, ..simulated });
        Self { simulation, ..self }
    }

    pub(crate) fn cumulative(self) -> Self {
        let simulation =
            self.simulation.map(|simulated| Simulated { is_cumulative: true, ..simulated });
        Self { simulation, ..self }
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
    /// What this run and the later ones that add to it may have.
    pub(crate) outlay: Outlay,
    /// A test that was learned for this problem and count, if there is one.
    pub(crate) guesser: Option<LearnedTest>,
    pub(crate) run: Run,
}

impl Request {
    /// For a simulation, with nothing expected of it.
    pub(crate) fn of_run(run: Run) -> Self {
        let outlay = Outlay {
            work: run.work,
            most_trials: run.capped(u64::MAX),
            distance: 0.0,
            caution: 0.0,
        };
        Self { form: Exactness::Any, outlay, guesser: None, run }
    }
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
