//! Finds the best that can be said about one count of repeats. It knows no method by name.
//!
//! 1. It asks the methods that prove something, the cheapest first, until the row is sharp.
//! 2. If it is not, it [surveys](survey) the simulations briefly, to see which is best at each end.
//! 3. It [measures](measurement) those with fresh trials, and shares the row's 5% of risk between them.
//!
//! The [`evidence`] then merges what they found with what holds at other counts.

mod evidence;
mod measurement;
mod survey;

pub(crate) use evidence::{CONFIDENCE, Range};
pub(crate) use measurement::{Goal, Order};

use crate::budget::{Budget, EVERYDAY_BUDGET, Effort, Purpose};
use crate::finding::{Finding, Never};
use crate::method::{Exactness, Gives, Method, Offer, Report, Request};
use crate::problem::Problem;
use crate::rules::{Route, related};
use crate::{Error, Row, Value};
use cardmix_distance::Metric;
use cardmix_distance::internal::capped;
use evidence::{Ledger, NEAR_CEILING};
use std::collections::HashSet;
use survey::Simulations;

/// Bounds this close together need nothing more.
const CLOSE: f64 = 1e-6;

/// A bound may take this share of what is left of the budget, or this much work in any case.
const BOUND_SHARE: f64 = 0.15;
const SLIGHT_WORK: f64 = 1e6;

/// One end of a range.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Side {
    Low,
    High,
}

impl Side {
    fn is_given(self, gives: Gives) -> bool {
        gives != if self == Self::Low { Gives::High } else { Gives::Low }
    }
}

/// How much a count is wanted.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Need {
    /// A value is worked out wherever a method's own limits allow.
    Required,
    /// Only within the everyday budget.
    Optional,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Proof,
    Simulation,
}

/// A method, for the problem itself or for one that bears on it.
struct Slot {
    method: Box<dyn Method>,
    route: Route,
}

impl Slot {
    fn offer(&mut self, times: u64, effort: &Effort) -> Option<Offer> {
        let offer = self.method.offer(self.route.times(times)?)?;
        self.route.offer(offer.at_effort(effort), times)
    }

    fn find(&mut self, times: u64, request: &Request) -> Result<Report, Error> {
        let times =
            self.route.times(times).ok_or_else(|| Error::invalid("no rule reaches this count"))?;
        let mut report = self.method.find(times, request)?;
        report.findings =
            report.findings.into_iter().filter_map(|finding| self.route.carry(finding)).collect();
        Ok(report)
    }
}

pub(crate) struct Solver {
    metric: Metric,
    threshold: f64,
    slots: Vec<Slot>,
    pub(crate) budget: Budget,
    ledger: Ledger,
    /// The counts and slots of the proofs that were asked for.
    asked: HashSet<(u64, usize)>,
    simulations: Simulations,
}

/// A refusal only means that another method must answer.
fn unless_refused<T>(result: Result<T, Error>) -> Result<Option<T>, Error> {
    match result {
        Ok(found) => Ok(Some(found)),
        Err(Error::Cancelled) => Err(Error::Cancelled),
        Err(_) => Ok(None),
    }
}

impl Solver {
    pub(crate) fn new(
        problem: &Problem,
        methods: &[impl Fn(&Problem) -> Option<Box<dyn Method>>],
        threshold: f64,
        effort: Effort,
    ) -> Self {
        let mut slots = Vec::new();
        for (problem, route) in related(problem) {
            slots.extend(
                methods
                    .iter()
                    .filter_map(|build| build(&problem))
                    .map(|method| Slot { method, route }),
            );
        }
        Self {
            metric: problem.metric,
            threshold,
            slots,
            budget: Budget::new(effort),
            ledger: Ledger::new(problem),
            asked: HashSet::new(),
            simulations: Simulations::default(),
        }
    }

    /// Every count that anything is known about.
    pub(crate) fn known_counts(&self) -> Vec<u64> {
        self.ledger.counts().collect()
    }

    /// The ends that are known so far, with no more work.
    pub(crate) fn range(&self, times: u64) -> Range {
        self.ledger.range(times)
    }

    /// The ends that a verdict may rest on.
    pub(crate) fn strict_range(&self, times: u64) -> Range {
        self.ledger.strict_range(times)
    }

    pub(crate) fn proved_range(&self, times: u64) -> Range {
        self.ledger.proved(times)
    }

    pub(crate) fn has_value(&self, times: u64) -> bool {
        self.ledger.value(times).is_some()
    }

    pub(crate) fn row(&self, times: u64) -> Row {
        self.ledger.row(times, self.budget.effort.seed)
    }

    /// The best proof that the outcome never becomes uniform, if there is one.
    pub(crate) fn never(&mut self) -> Result<Option<Never>, Error> {
        // A method may know only once it has been used.
        self.prove(1, Side::High, Need::Required)?;
        for slot in self.slots.iter_mut().filter(|slot| slot.route.is_direct()) {
            for finding in unless_refused(slot.method.overall())?.into_iter().flatten() {
                let Finding::Never(never) = finding else { continue };
                // A pattern that was named says more than a count of cosets, so a tie keeps the first.
                if self.ledger.never.as_ref().is_none_or(|known| never.recurring > known.recurring)
                {
                    self.ledger.never = Some(never);
                }
            }
        }
        Ok(self.ledger.never.clone())
    }

    fn is_sharp(&self, times: u64) -> bool {
        let Range { low, high } = self.ledger.proved(times);
        self.has_value(times)
            || high.value - low.value <= CLOSE * high.value.min(1.0)
            || low.value > (NEAR_CEILING * self.metric.ceiling()).max(self.threshold)
    }

    /// The slots of this kind that offer what is wanted, those that give values first and then by
    /// cost.
    fn offers(
        &mut self,
        times: u64,
        kind: Kind,
        is_wanted: impl Fn(Gives) -> bool,
    ) -> Vec<(usize, Offer)> {
        let mut offers = Vec::new();
        for (index, slot) in self.slots.iter_mut().enumerate() {
            if slot.method.simulates() == (kind == Kind::Simulation) {
                offers.extend(
                    slot.offer(times, &self.budget.effort)
                        .filter(|offer| is_wanted(offer.gives))
                        .map(|offer| (index, offer)),
                );
            }
        }
        offers.sort_by(|(_, a), (_, b)| {
            (a.gives != Gives::Value)
                .cmp(&(b.gives != Gives::Value))
                .then(a.work.total_cmp(&b.work))
        });
        offers
    }

    fn request(&self, form: Exactness) -> Request {
        Request { form, at_least: 0.0, run: self.budget.run(0.0, 0.0, Purpose::Search) }
    }

    /// Step 1, for one end. Gives that end as a verdict may use it, simulations included.
    pub(crate) fn prove(&mut self, times: u64, side: Side, need: Need) -> Result<f64, Error> {
        if !self.has_value(times) {
            self.ledger.at(times);
            for (index, offer) in self.offers(times, Kind::Proof, |gives| side.is_given(gives)) {
                let is_value = offer.gives == Gives::Value;
                if self.has_value(times) || (!is_value && self.is_sharp(times)) {
                    break;
                }
                let affordable = match (is_value, need) {
                    (true, Need::Required) => f64::INFINITY,
                    (true, Need::Optional) => EVERYDAY_BUDGET / 2.0 - self.budget.spent(),
                    (false, _) => BOUND_SHARE * self.budget.left(),
                };
                if offer.work <= affordable.max(SLIGHT_WORK) && self.asked.insert((times, index)) {
                    self.ask(times, index, offer)?;
                }
            }
        }
        let range = self.strict_range(times);
        Ok(if side == Side::Low { range.low.value } else { range.high.value })
    }

    fn ask(&mut self, times: u64, index: usize, offer: Offer) -> Result<(), Error> {
        let request = self.request(Exactness::Any);
        let Some(report) = unless_refused(self.slots[index].find(times, &request))? else {
            return Ok(());
        };
        for finding in report.findings {
            let finding = self.settled(times, index, finding);
            self.ledger.at(times).add(finding, self.slots[index].route.reach, None);
        }
        self.budget.charge(offer.work)
    }

    /// A float that cannot be told from the threshold, or is beyond `f64`, is tried as a fraction.
    fn settled(&mut self, times: u64, index: usize, finding: Finding) -> Finding {
        let Finding::Value { value: Value::Float(float), source } = finding else { return finding };
        let ceiling = self.metric.ceiling();
        let is_tie = float.low() <= self.threshold && self.threshold < float.high().min(ceiling);
        let overflows = !float.value().is_finite();
        // A root that overflows is hardly ever a fraction, and finding that out is slow.
        if is_tie || (overflows && self.metric == Metric::LInfinity) {
            let request = self.request(Exactness::Fraction);
            let exact = self.slots[index].find(times, &request).ok();
            if let Some(exact) = exact.and_then(|mut report| report.findings.pop()) {
                return exact;
            }
        }
        let value = match float {
            _ if overflows => Value::Bounds(float.into()),
            _ if float.high() > ceiling => Value::Float(capped(float, ceiling)),
            _ => Value::Float(float),
        };
        Finding::Value { value, source }
    }

    /// Finds the distance as a fraction, or gives the most telling reason why there is none.
    pub(crate) fn prove_exactly(&mut self, times: u64) -> Result<(), Error> {
        let request = self.request(Exactness::Fraction);
        let mut refusal: Option<(usize, Error)> = None;
        for (index, offer) in self.offers(times, Kind::Proof, |gives| gives == Gives::Value) {
            match self.slots[index].find(times, &request) {
                Ok(report) => {
                    for finding in report.findings {
                        self.ledger.at(times).add(finding, self.slots[index].route.reach, None);
                    }
                    return self.budget.charge(offer.work);
                }
                // No other method would find a fraction where there is none.
                Err(error @ Error::Distance(cardmix_distance::Error::Irrational(_))) => {
                    refusal = Some((index, error));
                    break;
                }
                Err(error) if refusal.as_ref().is_none_or(|(other, _)| index > *other) => {
                    refusal = Some((index, error))
                }
                Err(_) => {}
            }
        }
        let reason = refusal.map_or_else(
            || {
                "no formula is known for this routine, and an exact walk stops at 8 cards"
                    .to_owned()
            },
            |(_, error)| error.to_string(),
        );
        Err(Error::NotExact { times, reason })
    }
}
