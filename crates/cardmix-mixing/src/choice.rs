//! The methods as users see them: which apply to a question, and what a name stands for.

use crate::Error;
use crate::method::{Forms, Gives as Offered};
use crate::methods::{CONFINEMENT, Entry, LEARNED_TEST, METHODS};
use crate::problem::Problem;
use crate::solver::{Slot, slots_by_name};
use cardmix_core::scanner::excerpt;
use cardmix_distance::Metric;
use cardmix_estimate::limits::MAX_SIMULATED_CARDS;
use itertools::Itertools;
use std::{fmt, time::Duration};

/// Ends the name of a method's twin that gives fractions.
const EXACT: &str = "-exact";

/// A fraction is guessed to take this many times the work of its float. It may take far more.
const FRACTION_WORK: f64 = 10.0;

/// The work of a learned test at one count, and of an estimator of likelihood that is run alone there.
const LEARNING_WORK: f64 = 1e9;
pub(crate) const CUMULATIVE_WORK: f64 = 2e9;

/// One way to find a distance: see [`Question::methods`](crate::Question::methods).
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Method {
    /// What [`Question::with_method`](crate::Question::with_method) takes. It is the same in every release.
    pub name: String,
    /// What kind of result it gives.
    pub gives: Gives,
    /// Its time on one ordinary core, by formula. It may be ten times off.
    pub cost: Duration,
    pub(crate) is_costly: bool,
}

/// What kind of result a [`Method`] gives. It displays in a word or two.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Gives {
    /// A fraction.
    Exact,
    /// A float, with its error.
    Float,
    /// A simulated value, with an interval.
    Estimate,
    /// Two proved ends.
    Bounds,
    /// A lower end, proved or simulated.
    LowerEnd,
    /// An upper end, proved or simulated.
    UpperEnd,
    /// The value of a formula that holds only in a limit. It is no bound.
    Asymptotic,
}

impl Gives {
    /// The [kind](crate::Value::kind) of value that it usually comes as.
    pub fn kind(self) -> &'static str {
        match self {
            Self::Exact => "exact",
            Self::Float => "float",
            Self::Estimate => "estimate",
            Self::Bounds | Self::LowerEnd | Self::UpperEnd => "bounds",
            Self::Asymptotic => "asymptotic",
        }
    }
}

impl fmt::Display for Gives {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::LowerEnd => "lower end",
            Self::UpperEnd => "upper end",
            other => other.kind(),
        })
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({}, about {:.0?})", self.name, self.gives, self.cost)
    }
}

impl Method {
    fn new(name: impl Into<String>, gives: Gives, work: f64) -> Self {
        Self { name: name.into(), gives, cost: Duration::from_nanos(work as u64), is_costly: false }
    }
}

/// The methods that apply at this count.
pub(crate) fn methods(problem: &Problem, times: u64) -> Vec<Method> {
    let mut methods: Vec<Method> =
        METHODS.iter().flat_map(|entry| of_entry(problem, entry, times)).collect();
    if (1..=MAX_SIMULATED_CARDS).contains(&problem.cards()) && times > 0 {
        methods.push(Method::new(LEARNED_TEST, Gives::LowerEnd, LEARNING_WORK));
    }
    methods.sort_by_key(|method| method.gives as u8);
    methods
}

/// The method if it applies, after its twin in fractions if it has one.
fn of_entry(problem: &Problem, entry: &Entry, times: u64) -> Vec<Method> {
    let offered = |mut slot: Slot| {
        let forms = slot.method.forms(slot.route.times(times)?);
        Some((slot.offer(times).filter(|_| forms != Forms::None)?, forms, slot.route))
    };
    let Some((offer, forms, route)) = slots_by_name(problem, entry).into_iter().find_map(offered)
    else {
        return Vec::new();
    };
    let has_fractions = !matches!(problem.metric, Metric::L2 | Metric::Entropy);
    let gives = match offer.gives {
        Offered::Value if forms == Forms::Fraction && has_fractions => Gives::Exact,
        Offered::Value => Gives::Float,
        Offered::BothEnds if offer.simulation.is_some() => Gives::Estimate,
        Offered::BothEnds => Gives::Bounds,
        Offered::Low => Gives::LowerEnd,
        Offered::High => Gives::UpperEnd,
        Offered::Limit => Gives::Asymptotic,
    };
    let work = match offer.simulation {
        Some(simulated) if simulated.is_cumulative => CUMULATIVE_WORK,
        Some(simulated) => simulated.usual_work,
        None => offer.work,
    };
    let has_twin = forms == Forms::Either && has_fractions && route.keeps_values();
    let twin = has_twin
        .then(|| Method::new([entry.name, EXACT].concat(), Gives::Exact, FRACTION_WORK * work));
    let is_costly = offer.simulation.is_some_and(|simulated| simulated.is_costly);
    twin.into_iter().chain([Method { is_costly, ..Method::new(entry.name, gives, work) }]).collect()
}

/// A name as the list spells it.
pub(crate) fn spelled(name: &str) -> String {
    name.trim().to_lowercase().replace([' ', '_'], "-")
}

/// A method that the user named.
#[derive(Clone, Copy)]
pub(crate) enum Chosen {
    LearnedTest,
    Listed { entry: &'static Entry, wants_exact: bool },
}

impl Chosen {
    /// The method of this name, which must apply at each of these counts.
    pub(crate) fn named(name: &str, problem: &Problem, counts: &[u64]) -> Result<Self, Error> {
        let name = spelled(name);
        let base = name.strip_suffix(EXACT).unwrap_or(&name);
        let entry = METHODS.iter().find(|entry| entry.name == base);
        let applies = |times: u64| match entry {
            Some(entry) => of_entry(problem, entry, times).iter().any(|method| method.name == name),
            None => name == LEARNED_TEST && problem.cards() <= MAX_SIMULATED_CARDS,
        };
        let Some(&times) = counts.iter().find(|&&times| !applies(times)) else {
            let listed = |entry| Self::Listed { entry, wants_exact: base != name };
            return Ok(entry.map_or(Self::LearnedTest, listed));
        };
        let reason = match entry {
            Some(entry) if !of_entry(problem, entry, times).is_empty() => {
                format!("`{base}` has no twin in fractions here")
            }
            Some(entry) => format!("`{name}` does not apply here: it needs {}", entry.needs),
            None if name == LEARNED_TEST => {
                format!("`{name}` needs at most {MAX_SIMULATED_CARDS} cards")
            }
            None => format!("`{}` is not a method", excerpt(&name)),
        };
        let others = methods(problem, times).into_iter().map(|method| method.name).join(", ");
        Err(Error::invalid(format!("{reason}. At a count of {times} these apply: {others}")))
    }

    /// The method that finds the patterns which a routine cannot break.
    pub(crate) fn obstacles() -> Self {
        let entry = METHODS.iter().find(|entry| entry.name == CONFINEMENT).expect("it is listed");
        Self::Listed { entry, wants_exact: false }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::LearnedTest => LEARNED_TEST,
            Self::Listed { entry, .. } => entry.name,
        }
    }

    pub(crate) fn slots(self, problem: &Problem) -> Vec<Slot> {
        match self {
            Self::LearnedTest => Vec::new(),
            Self::Listed { entry, .. } => slots_by_name(problem, entry),
        }
    }
}
