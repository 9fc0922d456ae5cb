//! Chooses, for one count of repeats, the best that is known.

use crate::effort::{Effort, shuffle_cost};
use crate::lower::Lower;
use crate::sharp::{MAX_WALKED_CARDS, Sharp};
use crate::upper::Upper;
use crate::{Error, Row, Value};
use cardmix_distance::Metric;
use cardmix_distance::internal::{ln_factorial, ordered_bounds};
use cardmix_perm::{Deal, Deck};
use cardmix_repeated::limits::MAX_SHOE_CARDS;
use cardmix_shuffles::{Routine, Shuffle};
use cardmix_sim::limits::{MAX_COUNTED_OUTCOMES, MAX_SIMULATED_CARDS};
use cardmix_sim::{Estimate, View, Witness, estimate_by_counting, estimate_variation};
use std::collections::BTreeMap;

/// How often a result that rests on simulation holds.
pub(crate) const CONFIDENCE: f64 = 0.95;

/// An estimate whose interval is wider than this is offered only as bounds.
const WIDEST_ESTIMATE: f64 = 0.2;

/// Beyond this count one more repeat matters too little to be worth a longer simulation.
const RETRIED_TIMES: u64 = 32;

/// Bounds this close are not worth a simulation.
const CLOSE: f64 = 1e-6;

/// One end of a range, and how it was found.
#[derive(Debug, Clone)]
pub(crate) struct End {
    pub(crate) value: f64,
    pub(crate) method: String,
    pub(crate) is_simulated: bool,
}

impl End {
    pub(crate) fn proved(value: f64, method: impl Into<String>) -> Self {
        Self { value, method: method.into(), is_simulated: false }
    }

    pub(crate) fn raise(&mut self, other: Self) {
        if other.value > self.value {
            *self = other;
        }
    }

    pub(crate) fn lower(&mut self, other: Self) {
        if other.value < self.value {
            *self = other;
        }
    }
}

pub(crate) struct Solver {
    view: View,
    routine: Routine,
    pub(crate) metric: Metric,
    pub(crate) threshold: f64,
    pub(crate) effort: Effort,
    pub(crate) sharp: Sharp,
    pub(crate) lower: Lower,
    upper: Upper,
    /// The rows found so far.
    pub(crate) known: BTreeMap<u64, Row>,
    estimates: BTreeMap<u64, Option<(Estimate, &'static str)>>,
}

impl Solver {
    pub(crate) fn new(
        view: &View,
        routine: &Routine,
        metric: Metric,
        threshold: f64,
        effort: Effort,
    ) -> Result<Self, Error> {
        let mut sharp = Sharp::new(view, routine)?;
        let lower = Lower::new(view, routine, sharp.obstacle()?, sharp.counts_facings())?;
        let upper = Upper::new(view, routine, sharp.counts_facings(), |view, routine| {
            Self::new(view, routine, metric, threshold, effort.clone())
        })?;
        Ok(Self {
            view: view.clone(),
            routine: routine.clone(),
            metric,
            threshold,
            effort,
            sharp,
            lower,
            upper,
            known: BTreeMap::new(),
            estimates: BTreeMap::new(),
        })
    }

    pub(crate) fn counts_facings(&self) -> bool {
        self.sharp.counts_facings()
    }

    /// Whether one more repeat never moves the outcome further from uniform.
    pub(crate) fn is_monotone(&self) -> bool {
        self.view.deck().is_none() || self.view.deal().is_none()
    }

    pub(crate) fn is_walked(&self) -> bool {
        self.view.cards() <= MAX_WALKED_CARDS
    }

    pub(crate) fn exact_row(&mut self, times: u64) -> Result<Row, Error> {
        let found = self.sharp.distance(times, self.metric, true);
        let (distance, method) =
            found.map_err(|error| Error::NotExact { times, reason: error.to_string() })?;
        self.keep(Row { times, distance, method: method.to_owned(), confidence: None })
    }

    pub(crate) fn row(&mut self, times: u64) -> Result<Row, Error> {
        if let Some(row) = self.sharp_row(times)? {
            return Ok(row);
        }
        let (mut low, high) = (self.proved_low(times), self.high(times)?);
        let estimate = self
            .estimates
            .get(&times)
            .copied()
            .flatten()
            .filter(|_| self.metric == Metric::TotalVariation);
        if let Some((mut estimate, method)) =
            estimate.filter(|(estimate, _)| estimate.high - estimate.low <= WIDEST_ESTIMATE)
        {
            estimate.low = estimate.low.max(low.value).min(high.value);
            estimate.high = high.value.max(low.value);
            estimate.value = estimate.value.min(estimate.high).max(estimate.low);
            return self.keep(Row {
                times,
                confidence: Some(estimate.confidence),
                distance: Value::Estimate(estimate),
                method: method.to_owned(),
            });
        }
        if high.value - low.value > CLOSE && (low.value < 0.999 || self.metric.ceiling() > 1.0) {
            self.simulated_lows(times)?.into_iter().for_each(|end| low.raise(end));
        }
        self.keep(bounds_row(times, low, high))
    }

    /// The row, if it is known already or needs neither simulation nor bounds.
    pub(crate) fn sharp_row(&mut self, times: u64) -> Result<Option<Row>, Error> {
        if let Some(row) = self.known.get(&times) {
            return Ok(Some(row.clone()));
        }
        let Ok(mut found) = self.sharp.distance(times, self.metric, false) else { return Ok(None) };
        if let Value::Float(value) = found.0 {
            if value.low() <= self.threshold
                && self.threshold < value.high().min(self.metric.ceiling())
            {
                found = self.sharp.distance(times, self.metric, true).unwrap_or(found);
            } else if !value.value().is_finite() {
                let exact = (self.metric == Metric::LInfinity)
                    .then(|| self.sharp.distance(times, self.metric, true).ok());
                found = exact.flatten().unwrap_or((Value::Bounds(value.into()), found.1));
            } else if value.high() > self.metric.ceiling() {
                found.0 = Value::Float(value.at_most(self.metric.ceiling()));
            }
        }
        self.keep(Row { times, distance: found.0, method: found.1.to_owned(), confidence: None })
            .map(Some)
    }

    fn keep(&mut self, row: Row) -> Result<Row, Error> {
        self.known.insert(row.times, row.clone());
        self.effort.finish_row()?;
        Ok(row)
    }

    pub(crate) fn proved_low(&mut self, times: u64) -> End {
        let mut low = self.lower.at(times, self.metric);
        if let Some(Ok(separation)) = self
            .sharp
            .riffles
            .as_ref()
            .filter(|_| self.metric == Metric::LInfinity)
            .map(|riffles| riffles.extreme(times, Metric::Separation))
        {
            low.raise(End::proved(separation.low() * (1.0 - f64::EPSILON), "separation"));
        }
        low
    }

    /// The least upper end that is known, without any search for a lower one.
    pub(crate) fn high(&mut self, times: u64) -> Result<End, Error> {
        if let Some(row) = self.sharp_row(times)? {
            return Ok(End {
                value: row.distance.high(),
                method: row.method,
                is_simulated: row.confidence.is_some(),
            });
        }
        let mut high = self.upper.of_distinct_cards(times, self.metric);
        if let Some(riffles) = &self.sharp.riffles {
            high.lower(crate::upper::from_extremes(riffles, times, self.metric));
        }
        let is_open = high.value - self.proved_low(times).value > CLOSE;
        if let Some((estimate, method)) = (is_open && self.metric == Metric::TotalVariation)
            .then(|| self.estimate(times))
            .transpose()?
            .flatten()
        {
            high.lower(End { value: estimate.high, method: method.to_owned(), is_simulated: true });
            if estimate.high - estimate.low <= WIDEST_ESTIMATE {
                return Ok(high);
            }
        }
        if is_open {
            self.upper
                .of_wider_views(times, &self.effort)?
                .into_iter()
                .for_each(|end| high.lower(end));
        }
        Ok(high)
    }

    /// The total variation by simulation. By default, one that straddles the threshold gets a second,
    /// longer try.
    fn estimate(&mut self, times: u64) -> Result<Option<(Estimate, &'static str)>, Error> {
        if let Some(known) = self.estimates.get(&times) {
            return Ok(*known);
        }
        let mut found = self.simulate(times, 1)?;
        if self.effort.trials.is_none()
            && times <= RETRIED_TIMES
            && found.is_some_and(|(estimate, _)| {
                estimate.contains(self.threshold) && estimate.high - estimate.low <= WIDEST_ESTIMATE
            })
        {
            found = self.simulate(times, 5)?;
        }
        self.estimates.insert(times, found);
        Ok(found)
    }

    fn simulate(&self, times: u64, factor: u64) -> Result<Option<(Estimate, &'static str)>, Error> {
        let cards = self.view.cards();
        let riffles =
            self.sharp.riffles.as_ref().filter(|_| self.is_monotone() && cards <= MAX_SHOE_CARDS);
        if let Some((view, packets)) =
            riffles.and_then(|riffles| Some((&riffles.view, riffles.packets.times(times).ok()?)))
        {
            let sorted =
                view.deck().or(view.deal().map(Deal::pattern)).filter(|deck| deck.is_sorted());
            let (cost, method) = match sorted {
                Some(deck) if view.deck().is_some() => (likelihood_cost(deck), "exact likelihoods"),
                Some(_) => (60.0 * cards as f64, "exact likelihoods"),
                None => (1e6, "annealed bracket"),
            };
            let Some(count) = self.effort.count_for(cost.min(1e6)) else { return Ok(None) };
            return match estimate_variation(view, &packets, &self.effort.run(count * factor)) {
                Err(cardmix_sim::Error::Repeated(_)) => Ok(None),
                found => Ok(Some((found?, method))),
            };
        }
        let is_countable = !self.counts_facings()
            && cards <= 10_000
            && ln_most_outcomes(&self.view) <= (MAX_COUNTED_OUTCOMES as f64).ln();
        let Some(count) = self
            .effort
            .count_for(shuffle_cost(cards, &self.routine, times))
            .filter(|_| is_countable)
        else {
            return Ok(None);
        };
        match estimate_by_counting(
            &self.view,
            (&self.routine).times(times),
            &self.effort.run(count * factor),
        ) {
            Err(cardmix_sim::Error::TooLarge { .. }) => Ok(None),
            found => Ok(Some((found?, "counted outcomes"))),
        }
    }

    /// Each runs at 97.5%, or has only one end that can fail, so that together they hold at 95%.
    fn simulated_lows(&mut self, times: u64) -> Result<Vec<End>, Error> {
        let mut lows = Vec::new();
        if let Some((estimate, method)) = self.estimate(times)? {
            lows.push(End {
                value: crate::lower::from_variation(estimate.low, self.metric),
                method: method.to_owned(),
                is_simulated: true,
            });
        }
        let count =
            self.effort.count_for(2.0 * shuffle_cost(self.view.cards(), &self.routine, times));
        if let Some(count) = count.filter(|_| self.view.cards() <= MAX_SIMULATED_CARDS) {
            let witness = Witness::find(
                &self.view,
                (&self.routine).times(times),
                &self.effort.run(count).with_confidence(0.975),
            )?;
            lows.push(End {
                value: witness.bounds(self.metric).low(),
                method: format!("simulated {}", witness.statistic),
                is_simulated: true,
            });
        }
        Ok(lows)
    }

    /// Bounds, narrowed by the rows before and after.
    pub(crate) fn tightened(&self, row: Row) -> Row {
        if !self.is_monotone() || !matches!(row.distance, Value::Bounds(_)) {
            return row;
        }
        let Some((low_method, high_method)) = row.method.split_once("; ") else { return row };
        let end = |value: f64, method: &str, row: &Row| End {
            value,
            method: method.to_owned(),
            is_simulated: row.confidence.is_some(),
        };
        let (mut low, mut high) = (
            end(row.distance.low(), low_method, &row),
            end(row.distance.high(), high_method, &row),
        );
        // Taking the best of many simulated ends would overstate their confidence.
        let proved = |(_, other): &(&u64, &Row)| other.confidence.is_none();
        self.known
            .range(row.times..)
            .filter(proved)
            .take(20)
            .for_each(|(_, later)| low.raise(end(later.distance.low(), "more repeats", later)));
        self.known.range(..row.times).rev().filter(proved).take(20).for_each(|(_, earlier)| {
            high.lower(end(earlier.distance.high(), "fewer repeats", earlier))
        });
        bounds_row(row.times, low, high)
    }
}

fn bounds_row(times: u64, low: End, high: End) -> Row {
    let (method, confidence) = (
        format!("{}; {}", low.method, high.method),
        (low.is_simulated || high.is_simulated).then_some(CONFIDENCE),
    );
    Row {
        times,
        distance: Value::Bounds(ordered_bounds(low.value, high.value)),
        method,
        confidence,
    }
}

fn likelihood_cost(deck: &Deck) -> f64 {
    let (cards, largest) = (deck.len() as f64, deck.counts().into_iter().max().unwrap_or(0) as f64);
    cards * cards * largest * if deck.kind_count() > 2 { largest } else { 1.0 } / 8.0 + 50.0 * cards
}

/// At least ln of the number of outcomes.
fn ln_most_outcomes(view: &View) -> f64 {
    let (Some(deck), Some(deal)) = (view.deck(), view.deal()) else {
        return crate::lower::ln_outcomes(view);
    };
    // Each part but the largest is some mix of the other side's labels.
    let mixes = |parts: &Deck, labels: usize| {
        let each: Vec<f64> = parts
            .counts()
            .into_iter()
            .map(|size| {
                ln_factorial(size + labels - 1) - ln_factorial(size) - ln_factorial(labels - 1)
            })
            .collect();
        each.iter().sum::<f64>() - each.iter().copied().fold(0.0, f64::max)
    };
    mixes(deck, deal.pattern().kind_count()).min(mixes(deal.pattern(), deck.kind_count()))
}
