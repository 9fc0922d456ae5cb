//! Chooses which simulations a count gets, and how much work.
//!
//! A *survey* is a short run with a seed of its own. Surveys steer the search and pick the best
//! method for each end, but no result rests on them. A *measurement* is then made once, with fresh
//! trials, so that no interval is the luckiest of several.

use super::evidence::{Prospect, ROW_RISK, WIDEST_ESTIMATE};
use super::{Kind, Need, Side, Solver, unless_refused};
use crate::Error;
use crate::budget::{EVERYDAY_BUDGET, Purpose};
use crate::finding::{End, Finding};
use crate::method::{Form, Gives, Offer, Request, Simulated};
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

/// A row's survey takes at most this share of the row's own work. With less work than
/// `LEAST_ROW_WORK`, as among thousands of rows, a row is not simulated at all.
const ROW_SURVEY_SHARE: f64 = 0.25;
const LEAST_ROW_WORK: f64 = 2e6;

/// The work for the lower ends of all the rows, however large the budget.
const LOW_ROWS_WORK: f64 = 0.7 * EVERYDAY_BUDGET;

/// Among the rows, up to this many are surveyed for a method that gives a useful upper end.
const FIRST_SURVEYS: usize = 40;

/// Trials that the user asks for are run unless even a few would take this much work.
const MOST_DEMANDED_WORK: f64 = 2e10;

/// A row that is too close to the threshold to call gets up to this many times the usual work.
const CLOSE_CALL_GAIN: f64 = 7.0;

/// An estimate that is expected to be narrower than this needs no other method's help.
const SHARP_WIDTH: f64 = 0.06;

/// A survey may miss a lower end as small as this, which a full run would find.
const FAINT: f64 = 0.05;

/// An upper end with no survey of its own is expected to lie this far above the lower, and
/// seldom further than `WIDE_GAP`.
const USUAL_GAP: f64 = 0.12;
const WIDE_GAP: f64 = 0.42;

/// An upper end that is not expected to be below this is not worth measuring.
const USELESS_HIGH: f64 = 0.95;

/// Where upper ends come from methods of their own, a row may use three simulated ends: a lower one,
/// an upper one, and an upper one from an earlier count.
const THIRD_OF_RISK: f64 = ROW_RISK / 3.0;

/// What one method showed at one count.
#[derive(Clone)]
struct Survey {
    slot: usize,
    gives: Gives,
    low: Option<End>,
    high: Option<End>,
    /// The usual work over the survey's.
    gain: f64,
}

impl Survey {
    fn low(&self) -> f64 {
        self.low.as_ref().map_or(0.0, |low| low.forecast(self.gain))
    }

    fn high(&self) -> f64 {
        self.high.as_ref().map_or(f64::INFINITY, |high| high.forecast(self.gain))
    }

    /// Whether the truth may be within the survey's own error of `threshold`. It lies between
    /// `low` and what the upper end tends to, and as a rule close to `low`.
    fn is_close_to(&self, threshold: f64, low: f64) -> bool {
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
    measured: HashSet<(u64, Side)>,
    /// The slot whose upper end was best at each count where several were surveyed.
    favourites: HashMap<u64, usize>,
    /// The work that the row in hand may take, while rows are measured.
    row_work: Option<f64>,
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

/// What a measurement is for, and the most work that each of its runs may take.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Order {
    pub(crate) purpose: Purpose,
    pub(crate) most_work: f64,
    pub(crate) goal: Goal,
}

/// What is hoped of an upper end.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// Only that it fill a row.
    Show,
    /// That it fall within the threshold.
    Pass,
    /// That it be small, and shrink with further repeats.
    Anchor,
}

impl Solver {
    fn surveys(&self, times: u64) -> impl Iterator<Item = &Survey> {
        self.simulations.surveys.get(&times).into_iter().flatten()
    }

    /// The most that any lower end tends to.
    fn likely_low(&self, times: u64) -> f64 {
        let surveyed = self.surveys(times).filter_map(|survey| survey.low.as_ref());
        surveyed.map(|low| low.centre).fold(self.range(times).low.centre, f64::max)
    }

    /// Whether one method's estimate is expected to need no help.
    fn has_sharp_survey(&self, times: u64) -> bool {
        let is_sharp = |survey: &Survey| {
            let is_undecided = survey.low() <= self.threshold && self.threshold < survey.high();
            let widest = if is_undecided { SHARP_WIDTH / 2.0 } else { SHARP_WIDTH };
            survey.gives == Gives::BothEnds && survey.high() - survey.low() <= widest
        };
        self.surveys(times).any(is_sharp)
    }

    fn simulation_offers(&mut self, times: u64, gives: Gives) -> Vec<(usize, Offer, Simulated)> {
        let offers = self.offers(times, Kind::Simulation, |given| given == gives);
        offers
            .into_iter()
            .filter_map(|(slot, offer)| Some((slot, offer, offer.simulation?)))
            .collect()
    }

    /// Surveys the methods that give a lower end, and for the upper side those that give only that.
    fn survey(&mut self, times: u64, side: Side) -> Result<(), Error> {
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

    fn survey_those(&mut self, times: u64, gives: Gives) -> Result<(), Error> {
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

    fn best_high(&self, times: u64, gives: Gives, suits: impl Fn(Reach) -> bool) -> Option<Survey> {
        let fitting = self
            .surveys(times)
            .filter(|survey| survey.gives == gives && suits(self.slots[survey.slot].route.reach));
        fitting.min_by(|a, b| a.high().total_cmp(&b.high())).cloned()
    }

    fn simulate(
        &mut self,
        times: u64,
        slot: usize,
        work: f64,
        risk: f64,
        purpose: Purpose,
    ) -> Result<Vec<Finding>, Error> {
        let request = Request {
            form: Form::Any,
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

    /// Measures `side` at this count, unless that has been done, and gives the end.
    pub(crate) fn measure(&mut self, times: u64, side: Side, order: Order) -> Result<f64, Error> {
        if !self.simulations.measured.contains(&(times, Side::Low)) {
            self.survey(times, Side::Low)?;
            if !self.is_sharp(times) {
                self.measure_low(times, order)?;
            }
            self.simulations.measured.insert((times, Side::Low));
        }

        if side == Side::High
            && self.simulations.measured.insert((times, Side::High))
            && self.wants_high(times)
        {
            self.measure_high(times, order)?;
        }
        self.prove(times, side, Need::Required)
    }

    /// Measures both ends of these rows. Their upper ends may take `high_share` of the budget.
    pub(crate) fn measure_rows(&mut self, counts: &[u64], high_share: f64) -> Result<(), Error> {
        let mut open = Vec::new();
        for &times in counts {
            self.prove(times, Side::Low, Need::Required)?;
            self.prove(times, Side::High, Need::Required)?;
            if !self.is_sharp(times) {
                open.push(times);
            }
        }
        // The lower ends come first: they are the cheaper, and they tell which upper ends are worth having.
        for side in [Side::Low, Side::High] {
            let mut to_do: Vec<u64> = open.clone();
            to_do.retain(|&times| !self.simulations.measured.contains(&(times, side)));
            if side == Side::High {
                to_do.retain(|&times| self.wants_high(times));
            }
            let spent_before = self.budget.spent();
            for (done, &times) in to_do.iter().enumerate() {
                if side == Side::High
                    && self.simulations.favourites.is_empty()
                    && done < FIRST_SURVEYS
                {
                    self.survey(times, side)?;
                }
                let allowed = match side {
                    Side::Low => LOW_ROWS_WORK,
                    Side::High => high_share * self.budget.total(),
                };
                let left = (allowed - (self.budget.spent() - spent_before)).min(self.budget.left());
                let most_work = left / (to_do.len() - done) as f64;
                let is_demanded = side == Side::Low && self.budget.effort.trials.is_some();
                if most_work >= LEAST_ROW_WORK || is_demanded {
                    self.simulations.row_work = Some(most_work);
                    self.measure(
                        times,
                        side,
                        Order { purpose: Purpose::Row, most_work, goal: Goal::Show },
                    )?;
                    self.simulations.row_work = None;
                }
            }
        }
        Ok(())
    }

    /// Whether a method that gives only an upper end could add to this row.
    fn wants_high(&self, times: u64) -> bool {
        let is_unmixed = self.metric.ceiling().is_finite()
            && self.likely_low(times) > USELESS_HIGH.max(self.threshold);
        !self.is_sharp(times) && !self.has_sharp_survey(times) && !is_unmixed
    }

    /// Runs the best method that gives both ends, and the best for the lower end if that would help.
    fn measure_low(&mut self, times: u64, order: Order) -> Result<(), Error> {
        let proved = self.proved_range(times);
        let both = self.best_high(times, Gives::BothEnds, |_| true);
        let mut lows: Vec<Survey> =
            self.surveys(times).filter(|survey| survey.gives == Gives::Low).cloned().collect();
        lows.sort_by(|a, b| a.low().total_cmp(&b.low()));
        let low = lows.pop();
        let is_narrow = |both: &Survey| both.high() - both.low() <= WIDEST_ESTIMATE;
        let both = both.filter(|both| {
            is_narrow(both) || both.high() < USELESS_HIGH.min(proved.high.value) || low.is_none()
        });
        // What the other's survey was sure of is the fair mark: its forecast may just be lucky.
        let to_beat = both
            .as_ref()
            .and_then(|both| both.low.as_ref())
            .map_or(0.0, |low| low.value)
            .max(proved.low.value);
        let is_faint = both.is_none() && to_beat < FAINT && proved.high.value > FAINT;
        let low =
            low.filter(|low| is_faint || low.low.as_ref().is_some_and(|end| end.centre > to_beat));

        let ends = 2 * usize::from(both.is_some()) + usize::from(low.is_some());
        let keeps_room =
            !self.has_sharp_survey(times) && !self.simulation_offers(times, Gives::High).is_empty();
        let risk = if keeps_room {
            THIRD_OF_RISK / ends.max(1) as f64
        } else {
            ROW_RISK / ends.max(2) as f64
        };
        for survey in both.into_iter().chain(low) {
            let gain = if survey.is_close_to(self.threshold, self.likely_low(times)) {
                CLOSE_CALL_GAIN
            } else {
                1.0
            };
            self.run(times, survey.slot, Sizing { gain, risk, expected: survey.high() }, order)?;
        }
        Ok(())
    }

    /// Runs the best method that gives only an upper end.
    fn measure_high(&mut self, times: u64, order: Order) -> Result<(), Error> {
        let known_low = self.likely_low(times);

        // A survey of these is dear, so the best at the nearest count stands in for one.
        let favourites = self.simulations.favourites.iter();
        let nearest = favourites
            .min_by_key(|(other, _)| (other.abs_diff(times), **other))
            .map(|(_, &slot)| slot);
        let offered = self.simulation_offers(times, Gives::High);
        let nearest = nearest.filter(|slot| offered.iter().any(|(other, ..)| other == slot));
        if nearest.is_none() {
            self.survey_those(times, Gives::High)?;
        }
        let surveyed = self.best_high(times, Gives::High, |reach| {
            order.goal != Goal::Anchor || reach.is_shrinking()
        });
        let (slot, is_close, expected) = match (surveyed, nearest) {
            (Some(survey), _) if survey.high() >= USELESS_HIGH => return Ok(()),
            (Some(survey), _) => {
                (survey.slot, survey.is_close_to(self.threshold, known_low), survey.high())
            }
            (None, Some(slot)) => {
                let may_fail = known_low + WIDE_GAP > self.threshold;
                (slot, order.goal == Goal::Pass && may_fail, known_low + USUAL_GAP)
            }
            (None, None) => return Ok(()),
        };
        let gain = if is_close || order.goal == Goal::Anchor { CLOSE_CALL_GAIN } else { 1.0 };
        self.run(times, slot, Sizing { gain, risk: THIRD_OF_RISK, expected }, order)
    }

    fn run(&mut self, times: u64, slot: usize, sizing: Sizing, order: Order) -> Result<(), Error> {
        let Some(offer) = self.slots[slot].offer(times, &self.budget.effort) else { return Ok(()) };
        let usual = offer.simulation.map_or(offer.work, |simulated| simulated.usual_work);
        let work = (sizing.gain * usual).min(order.most_work);
        let is_demanded = order.purpose == Purpose::Row
            && self.budget.effort.trials.is_some()
            && offer.gives != Gives::High;
        if work < offer.work && !is_demanded {
            return Ok(());
        }
        let reach = self.slots[slot].route.reach;
        let prospect = Prospect { expected: sizing.expected, is_sought: order.goal != Goal::Show };
        for finding in self.simulate(times, slot, work, sizing.risk, order.purpose)? {
            self.ledger.at(times).add(finding, reach, Some(prospect));
        }
        Ok(())
    }
}

/// How one measurement is run.
struct Sizing {
    /// Its work over the usual.
    gain: f64,
    risk: f64,
    /// What its upper end is expected to be.
    expected: f64,
}
