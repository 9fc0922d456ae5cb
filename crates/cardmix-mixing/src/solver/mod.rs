//! Asks the methods about one count of repeats, and keeps what they find. It knows no method by name.
//!
//! Those that prove something are asked from the cheapest on, until the row is sharp. Those that
//! simulate are run when the search says, which chooses among their [`Prospect`]s.

mod evidence;
mod fresh;
mod slots;
mod upper;

pub(crate) use evidence::{Ledger, Range};
pub(crate) use fresh::ERRORS_IN_A_MARGIN;
pub(crate) use slots::{Slot, slots_by_name, usual_slots};
pub(crate) use upper::Prospect;

use crate::budget::{Budget, Effort, Purpose};
use crate::finding::{Finding, Never};
use crate::method::{Exactness, Gives, Offer, Request, Simulated};
use crate::problem::Problem;
use crate::rules::Reach;
use crate::{Error, Value};
use cardmix_distance::Metric;
use cardmix_distance::internal::capped;
use evidence::NEAR_CEILING;
use std::collections::{HashMap, HashSet};

/// The work of the proofs that are not required: a second or two.
const PROOF_BUDGET: f64 = 5e9;

/// Bounds this close together need nothing more.
const CLOSE: f64 = 1e-6;

/// A bound may take this share of what is left of that, or this much work in any case.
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
        let own = if self == Self::Low { Gives::Low } else { Gives::High };
        [Gives::Value, Gives::BothEnds, own].contains(&gives)
    }
}

/// How much a count is wanted.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Need {
    /// A value is worked out wherever a method's own limits allow.
    Required,
    /// Only within half of the budget for proofs.
    Optional,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Proof,
    Simulation,
}

/// A method's offer to simulate at some count.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Simulation {
    pub(crate) slot: usize,
    pub(crate) least_work: f64,
    pub(crate) usual_work: f64,
    pub(crate) is_costly: bool,
    pub(crate) is_cumulative: bool,
    /// Whether it is about the problem itself, and how far its upper end carries.
    pub(crate) is_direct: bool,
    pub(crate) reach: Reach,
}

pub(crate) struct Solver {
    metric: Metric,
    threshold: f64,
    slots: Vec<Slot>,
    pub(crate) budget: Budget,
    pub(crate) ledger: Ledger,
    /// The counts and slots of the proofs that were asked for.
    asked: HashSet<(u64, usize)>,
    spent_on_proofs: f64,
    /// The latest reason why a method found nothing at each count.
    pub(crate) refusals: HashMap<u64, Error>,
}

impl Solver {
    pub(crate) fn new(problem: &Problem, slots: Vec<Slot>, threshold: f64, effort: Effort) -> Self {
        Self {
            metric: problem.metric,
            threshold,
            slots,
            budget: Budget::new(effort),
            ledger: Ledger::new(problem),
            asked: HashSet::new(),
            spent_on_proofs: 0.0,
            refusals: HashMap::new(),
        }
    }

    /// A refusal only means that another method must answer.
    fn unless_refused<T>(
        &mut self,
        times: u64,
        result: Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        match result {
            Ok(found) => Ok(Some(found)),
            Err(Error::Cancelled) => Err(Error::Cancelled),
            Err(refusal) => {
                self.refusals.insert(times, refusal);
                Ok(None)
            }
        }
    }

    /// The first slot that offers anything at this count, for a solver of one method.
    pub(crate) fn first_offer(&mut self, times: u64) -> Option<(usize, Offer)> {
        self.slots
            .iter_mut()
            .enumerate()
            .find_map(|(index, slot)| Some((index, slot.offer(times)?)))
    }

    fn has_value(&self, times: u64) -> bool {
        self.ledger.value(times).is_some()
    }

    /// The best proof that the outcome never becomes uniform, if there is one.
    pub(crate) fn never(&mut self) -> Result<Option<Never>, Error> {
        // A method may know only once it has been used.
        self.prove(1, Side::High, Need::Required)?;
        for slot in self.slots.iter_mut().filter(|slot| slot.route.is_direct()) {
            // Nothing here is simulated, so an error is a refusal and no cancellation.
            for finding in slot.method.overall().into_iter().flatten() {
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

    /// Whether the proofs leave nothing for a simulation to add.
    pub(crate) fn is_sharp(&self, times: u64) -> bool {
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
                    slot.offer(times)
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

    /// The simulations that give what is wanted at this count, from the cheapest.
    pub(crate) fn simulations(
        &mut self,
        times: u64,
        is_wanted: impl Fn(Gives) -> bool,
    ) -> Vec<Simulation> {
        let offers = self.offers(times, Kind::Simulation, is_wanted);
        let simulation = |(slot, offer): (usize, Offer)| {
            let route = self.slots[slot].route;
            let Simulated { usual_work, is_costly, is_cumulative } = offer.simulation?;
            Some(Simulation {
                slot,
                least_work: offer.work,
                usual_work,
                is_costly,
                is_cumulative,
                is_direct: route.is_direct(),
                reach: route.reach,
            })
        };
        offers.into_iter().filter_map(simulation).collect()
    }

    /// Runs one, and keeps its findings unless it is a pilot. A refusal finds nothing.
    pub(crate) fn simulate(
        &mut self,
        times: u64,
        slot: usize,
        request: Request,
    ) -> Result<(), Error> {
        let found = self.slots[slot].find(times, &request);
        let report = self.unless_refused(times, found)?.unwrap_or(Vec::new().into());
        let slot = &mut self.slots[slot];
        let high = report.findings.iter().find_map(Finding::as_high);
        let is_pilot = request.run.purpose == Purpose::Pilot;
        slot.fresh.note(times, high, request.run.work, is_pilot);
        for finding in report.findings.into_iter().filter(|_| !is_pilot) {
            self.ledger.add(times, finding, slot.route.reach);
        }
        self.budget.charge(report.work.unwrap_or(request.run.work))
    }

    fn request(&self, form: Exactness) -> Request {
        Request {
            form,
            ..Request::of_run(Budget::new(Effort::default()).run(0.0, 0.0, Purpose::Search))
        }
    }

    /// Asks for the proofs of both ends.
    pub(crate) fn prove_both(&mut self, times: u64, need: Need) -> Result<(), Error> {
        self.prove(times, Side::Low, need)?;
        self.prove(times, Side::High, need)?;
        Ok(())
    }

    /// Asks for the proofs of one end, and gives that end as it is now known, simulations included.
    pub(crate) fn prove(&mut self, times: u64, side: Side, need: Need) -> Result<f64, Error> {
        if !self.has_value(times) {
            self.ledger.note(times);
            for (index, offer) in self.offers(times, Kind::Proof, |gives| side.is_given(gives)) {
                let is_value = offer.gives == Gives::Value;
                if self.has_value(times) || (!is_value && self.is_sharp(times)) {
                    break;
                }
                let affordable = match (is_value, need) {
                    (true, Need::Required) => f64::INFINITY,
                    (false, Need::Required) if self.slots[index].is_requested => f64::INFINITY,
                    (true, Need::Optional) => PROOF_BUDGET / 2.0 - self.spent_on_proofs,
                    (false, _) => BOUND_SHARE * (PROOF_BUDGET - self.spent_on_proofs),
                };
                if offer.work <= affordable.max(SLIGHT_WORK) && self.asked.insert((times, index)) {
                    self.ask(times, index, offer)?;
                }
            }
        }
        let range = self.ledger.range(times);
        Ok(if side == Side::Low { range.low.value } else { range.high.value })
    }

    fn ask(&mut self, times: u64, index: usize, offer: Offer) -> Result<(), Error> {
        let request = self.request(Exactness::Any);
        let found = self.slots[index].find(times, &request);
        let Some(report) = self.unless_refused(times, found)? else { return Ok(()) };
        for finding in report.findings {
            let finding = self.settled(times, index, finding);
            self.ledger.add(times, finding, self.slots[index].route.reach);
        }
        self.spent_on_proofs += offer.work;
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
                        self.ledger.add(times, finding, self.slots[index].route.reach);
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
