//! Short simulations that tell what each method would show at a count.
//!
//! A *survey* has a seed of its own. Surveys steer the search and pick the best method for each end,
//! but no result rests on them.

use super::evidence::ROW_RISK;
use super::measurement::Risks;
use super::{Kind, Need, Side, Solver, unless_refused};
use crate::Error;
use crate::budget::Purpose;
use crate::finding::{End, Finding};
use crate::method::{Exactness, Gives, Offer, Request, Simulated};
use crate::rules::Reach;
use std::collections::{BTreeMap, HashMap, HashSet};

/// A survey gets this share of a method's usual work, unless the method needs more to say anything.
const SURVEY_SHARE: f64 = 1.0 / 16.0;

/// No survey takes more than this share of the whole budget, and none of an upper end starts once
/// less than `SURVEY_RESERVE` of the budget is left.
const LARGEST_SURVEY: f64 = 0.1;
const SURVEY_RESERVE: f64 = 0.3;

/// A method that is this many times as dear to start as one that does well is not surveyed: it would
/// be far noisier for the same work.
const OUTCLASSED: f64 = 30.0;

/// A row's survey takes at most this share of the row's own work.
const ROW_SURVEY_SHARE: f64 = 0.25;

/// Trials that the user asks for are run unless even a few would take this much work.
const MOST_DEMANDED_WORK: f64 = 2e10;

/// An estimate that is expected to be narrower than this needs no other method's help.
const SHARP_WIDTH: f64 = 0.06;

/// A survey may miss a lower end as small as this, which a full run would find.
pub(super) const FAINT: f64 = 0.05;

/// An upper end that is not expected to be below this is not worth measuring.
pub(super) const USELESS_HIGH: f64 = 0.95;

/// What one method showed at one count.
#[derive(Clone)]
pub(super) struct Survey {
    pub(super) slot: usize,
    pub(super) gives: Gives,
    pub(super) low: Option<End>,
    high: Option<End>,
    /// The usual work over the survey's.
    gain: f64,
}

impl Survey {
    pub(super) fn low(&self) -> f64 {
        self.low.as_ref().map_or(0.0, |low| low.forecast(self.gain))
    }

    pub(super) fn high(&self) -> f64 {
        self.high.as_ref().map_or(f64::INFINITY, |high| high.forecast(self.gain))
    }

    /// Whether the truth may be within the survey's own error of `threshold`. It lies between
    /// `low` and what the upper end tends to, and as a rule close to `low`.
    pub(super) fn is_close_to(&self, threshold: f64, low: f64) -> bool {
        self.high.as_ref().is_some_and(|high| {
            let truth = f64::midpoint(low, high.centre).min(low + FAINT);
            let is_cut_off =
                self.gives == Gives::High && low <= threshold && threshold < self.high();
            is_cut_off || (truth - threshold).abs() < high.value - high.centre
        })
    }
}

#[derive(Default)]
pub(super) struct Simulations {
    surveys: BTreeMap<u64, Vec<Survey>>,
    surveyed: HashSet<(u64, usize)>,
    /// The ends that have been measured, or were found not to be worth it.
    pub(super) measured: HashSet<(u64, Side)>,
    /// The slot whose upper end was best at each count where several were surveyed.
    pub(super) favourites: HashMap<u64, usize>,
    /// The work that the row in hand may take, while rows are measured.
    pub(super) row_work: Option<f64>,
    pub(super) low_risks: Risks,
    pub(super) high_risks: Risks,
}

/// What one end is expected to be, once it is measured.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Outlook {
    pub(crate) end: f64,
    /// What endless trials would make of it.
    pub(crate) centre: f64,
    /// The least that any survey's upper end tends to.
    pub(crate) surveyed_mean: f64,
    /// Whether any of those shrinks with further repeats.
    pub(crate) can_anchor: bool,
}

impl Solver {
    pub(super) fn surveys(&self, times: u64) -> impl Iterator<Item = &Survey> {
        self.simulations.surveys.get(&times).into_iter().flatten()
    }

    /// The most that any lower end tends to.
    pub(super) fn likely_low(&self, times: u64) -> f64 {
        let surveyed = self.surveys(times).filter_map(|survey| survey.low.as_ref());
        surveyed.map(|low| low.centre).fold(self.range(times).low.centre, f64::max)
    }

    /// Whether one method's estimate is expected to need no help.
    pub(super) fn has_sharp_survey(&self, times: u64) -> bool {
        let is_sharp = |survey: &Survey| {
            let is_undecided = survey.low() <= self.threshold && self.threshold < survey.high();
            let widest = if is_undecided { SHARP_WIDTH / 2.0 } else { SHARP_WIDTH };
            survey.gives == Gives::BothEnds && survey.high() - survey.low() <= widest
        };
        self.surveys(times).any(is_sharp)
    }

    pub(super) fn simulation_offers(
        &mut self,
        times: u64,
        gives: Gives,
    ) -> Vec<(usize, Offer, Simulated)> {
        let offers = self.offers(times, Kind::Simulation, |given| given == gives);
        offers
            .into_iter()
            .filter_map(|(slot, offer)| Some((slot, offer, offer.simulation?)))
            .collect()
    }

    /// Surveys the methods that give a lower end, and for the upper side those that give only that.
    pub(super) fn survey(&mut self, times: u64, side: Side) -> Result<(), Error> {
        self.prove(times, Side::Low, Need::Required)?;
        self.prove(times, Side::High, Need::Required)?;
        if self.is_sharp(times) {
            return Ok(());
        }
        self.survey_those(times, Gives::BothEnds)?;
        // An upper end's work is shared out by what the lower end says.
        self.survey_those(times, Gives::Low)?;
        if side == Side::High && self.wants_high(times) {
            self.survey_those(times, Gives::High)?;
        }
        Ok(())
    }

    pub(super) fn survey_those(&mut self, times: u64, gives: Gives) -> Result<(), Error> {
        if self.has_sharp_survey(times) {
            return Ok(());
        }

        let mut cheapest_useful = f64::INFINITY;
        for (slot, offer, simulated) in self.simulation_offers(times, gives) {
            if offer.work > OUTCLASSED * cheapest_useful {
                continue;
            }
            if let Some(work) = self.survey_work(offer, simulated)
                && self.simulations.surveyed.insert((times, slot))
            {
                let findings = self.simulate(times, slot, work, ROW_RISK / 2.0, Purpose::Survey)?;
                let mut survey = Survey {
                    slot,
                    gives,
                    low: None,
                    high: None,
                    gain: simulated.usual_work / work,
                };
                for finding in findings {
                    match finding {
                        Finding::Low(end) => survey.low = Some(end),
                        Finding::High(end) => survey.high = Some(end),
                        _ => {}
                    }
                }
                self.simulations.surveys.entry(times).or_default().push(survey);
            }
            if self
                .surveys(times)
                .any(|survey| survey.slot == slot && survey.high() < self.threshold)
            {
                cheapest_useful = cheapest_useful.min(offer.work);
            }
        }
        if let Some(best) =
            self.best_high(times, Gives::High, |_| true).filter(|best| best.high() < USELESS_HIGH)
        {
            self.simulations.favourites.insert(times, best.slot);
        }
        Ok(())
    }

    /// The work that a survey of this offer gets, if it can be afforded.
    fn survey_work(&mut self, offer: Offer, simulated: Simulated) -> Option<f64> {
        let is_upper = offer.gives == Gives::High;
        let row_work = self.simulations.row_work.filter(|_| !is_upper);
        let usual = (SURVEY_SHARE * simulated.usual_work)
            .min(ROW_SURVEY_SHARE * row_work.unwrap_or(f64::INFINITY));
        let work = usual.max(offer.work);
        if row_work.is_some() && self.budget.effort.trials.is_some() {
            return (offer.work <= MOST_DEMANDED_WORK).then_some(work);
        }
        if offer.work > (LARGEST_SURVEY * simulated.budget).min(row_work.unwrap_or(f64::INFINITY)) {
            return None;
        }
        self.budget.allow(simulated.budget);
        let reserve = if is_upper { SURVEY_RESERVE * self.budget.total() } else { work };
        (self.budget.left() - work >= reserve).then_some(work)
    }

    pub(super) fn best_high(
        &self,
        times: u64,
        gives: Gives,
        suits: impl Fn(Reach) -> bool,
    ) -> Option<Survey> {
        let fitting = self
            .surveys(times)
            .filter(|survey| survey.gives == gives && suits(self.slots[survey.slot].route.reach));
        fitting.min_by(|a, b| a.high().total_cmp(&b.high())).cloned()
    }

    pub(super) fn simulate(
        &mut self,
        times: u64,
        slot: usize,
        work: f64,
        risk: f64,
        purpose: Purpose,
    ) -> Result<Vec<Finding>, Error> {
        let request = Request {
            form: Exactness::Any,
            at_least: self.likely_low(times),
            run: self.budget.run(work, risk, purpose),
        };
        let report = unless_refused(self.slots[slot].find(times, &request))?;

        let done = report.as_ref().and_then(|report| report.work).unwrap_or(work);
        // Trials that the user asked for are not taken from the other rows.
        self.budget.charge(if request.run.demanded().is_some() { done.min(work) } else { done })?;
        Ok(report.map(|report| report.findings).unwrap_or_default())
    }

    /// What `side` is expected to be at this count.
    pub(crate) fn outlook(&mut self, times: u64, side: Side) -> Result<Outlook, Error> {
        if !self.simulations.measured.contains(&(times, side)) {
            self.survey(times, side)?;
        }
        let range = self.range(times);
        let known = if side == Side::Low { range.low } else { range.high };
        let mut outlook = Outlook {
            end: known.value,
            centre: known.centre,
            surveyed_mean: f64::INFINITY,
            can_anchor: false,
        };
        for survey in self.surveys(times) {
            let (end, is_better) = match side {
                Side::Low => (&survey.low, survey.low() > outlook.end),
                Side::High => (&survey.high, survey.high() < outlook.end),
            };
            if let Some(end) = end
                .as_ref()
                .filter(|_| is_better && !self.simulations.measured.contains(&(times, side)))
            {
                outlook = Outlook { end: end.forecast(survey.gain), centre: end.centre, ..outlook };
            }
            if let Some(high) = &survey.high {
                outlook.surveyed_mean = outlook.surveyed_mean.min(high.centre);
                outlook.can_anchor |= self.slots[survey.slot].route.reach.is_shrinking();
            }
        }
        Ok(outlook)
    }

    /// Whether a method that gives only an upper end could add to this row.
    pub(super) fn wants_high(&self, times: u64) -> bool {
        let is_unmixed = self.metric.ceiling().is_finite()
            && self.likely_low(times) > USELESS_HIGH.max(self.threshold);
        !self.is_sharp(times) && !self.has_sharp_survey(times) && !is_unmixed
    }
}
