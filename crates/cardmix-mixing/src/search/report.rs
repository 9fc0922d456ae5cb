//! Puts together the answer that holds at this moment, with no more work.

use super::{LEVELS, Level, Search};
use crate::advice::{self, Situation};
use crate::budget::{CONFIDENCE, Depth};
use crate::curve::Curve;
use crate::finding::End;
use crate::ranking::{Crossing, Sighted};
use crate::solver::Range;
use crate::subject::Subject;
use crate::{Answer, Milestone, Row, Value};
use cardmix_distance::internal::ordered_bounds;

/// A learned test can be blind while a routine has drawn less than this many times the bits that its
/// outcomes need.
const SCARCE_BITS: f64 = 1.25;

impl Search {
    pub(super) fn subject(&self) -> Subject {
        Subject::new(&self.problem.view, self.problem.routine())
    }

    fn milestone(&self, curve: &Curve, level: Level) -> Milestone {
        let (at_least, enough) = (self.at_least(level.distance), self.enough(level.distance));
        // The learned test sees too little of another metric to estimate it.
        let estimated = self
            .crossing(curve, level)
            .filter(|_| self.problem.is_in_variation() && !self.request.wants_exact);
        let about = match enough {
            _ if self.obstacle.is_some() => None,
            Some(enough) if enough <= at_least => Some(enough),
            _ => estimated.map(|about| about.clamp(at_least, enough.unwrap_or(u64::MAX))),
        };
        Milestone { threshold: level.distance, enough, at_least, about }
    }

    pub(crate) fn row_at(&self, times: u64) -> Row {
        self.row(&self.curve(), times)
    }

    fn row(&self, curve: &Curve, times: u64) -> Row {
        let ledger = &self.solver.ledger;
        let limit = ledger
            .limit(times)
            .map(|(value, source)| (Value::Asymptotic(value), source.to_owned()));
        if let Some((distance, method)) = ledger.value(times).cloned().or(limit) {
            return Row {
                times,
                estimate: distance.value().map(|value| value.min(distance.high())),
                distance,
                method,
                confidence: None,
                is_approximate: false,
            };
        }
        let Range { low, high } = self.range(times);
        let confidence = (low.is_simulated() || high.is_simulated()).then_some(CONFIDENCE);
        let is_approximate = low.is_approximate || high.is_approximate;
        if let Some((mut estimate, method)) = ledger.estimate(times).cloned() {
            (estimate.low, estimate.high) = (low.value, high.value);
            estimate.value = estimate.value.clamp(low.value, high.value);
            (estimate.confidence, estimate.seed) = (CONFIDENCE, self.request.effort.seed);
            estimate.is_approximate = is_approximate;
            let distance = Value::Estimate(estimate);
            return Row {
                times,
                estimate: distance.value(),
                distance,
                method,
                confidence: Some(CONFIDENCE),
                is_approximate,
            };
        }
        let on_curve = curve.at(times).filter(|_| self.problem.is_in_variation());
        // One method's upper end says nothing of where below it the distance lies.
        let by_low = Some(low.centre).filter(|_| self.request.method.is_none() || low.value > 0.0);
        let estimate = on_curve.map(|reading| reading.value).or(by_low);
        let estimate = estimate.map(|estimate| estimate.max(low.value).min(high.value));
        let distance = Value::Bounds(ordered_bounds(low.value, high.value));
        let method = format!("{}; {}", low.source, high.source);
        Row { times, estimate, distance, method, confidence, is_approximate }
    }

    /// A row's estimate, with the error of the nearest count that was measured.
    fn sighted(&self, curve: &Curve, times: u64) -> Option<Sighted> {
        let row = self.row(curve, times);
        let measured = curve.points().iter().filter(|point| point.error > 0.0);
        let nearest = measured.min_by_key(|point| point.times.abs_diff(times));
        let width = row.distance.high() - row.distance.low();
        let error = match row.distance {
            Value::Exact(_) | Value::Float(_) => 0.0,
            _ => nearest
                .filter(|_| self.problem.is_in_variation())
                .map_or(width, |point| point.error.min(width)),
        };
        Some(Sighted { value: row.estimate?, error })
    }

    /// The counts of the rows. Those that the search chose include the ones that the verdict names.
    fn shown_counts(&self, curve: &Curve, counts: &Milestone) -> Vec<u64> {
        let mut rows = self.rows.clone();
        if self.request.rows.is_none() {
            // Until the span is chosen, the counts that have an estimate stand in for it.
            if rows.is_empty() {
                rows.extend(
                    curve.points().iter().map(|point| point.times).filter(|&times| times > 0),
                );
                rows.push(counts.at_least.max(1));
            }
            rows.extend(self.named_counts(counts));
            rows.sort_unstable();
            rows.dedup();
        }
        rows
    }

    /// The counts that the verdict names, if they are not the same rows at every count.
    pub(super) fn named_counts(&self, counts: &Milestone) -> Vec<u64> {
        let too_few = counts.at_least.checked_sub(1).filter(|&times| times > 0);
        let named = [too_few, counts.about, counts.enough].into_iter().flatten();
        named.filter(|_| !self.shows_first_rows()).collect()
    }

    pub(super) fn threshold_counts(&self, curve: &Curve) -> Milestone {
        self.milestone(curve, self.threshold_level())
    }

    /// The simulated ends that `at_least` and `enough` rest on.
    fn simulated_ends(&self, counts: &Milestone) -> Vec<End> {
        let proved = |times: u64| self.solver.ledger.proved(times);
        let too_few = counts
            .at_least
            .checked_sub(1)
            .filter(|_| self.obstacle.is_none() || !self.problem.is_monotone());
        let low = too_few.filter(|&times| proved(times).low.value <= counts.threshold);
        let high = counts.enough.filter(|&times| proved(times).high.value > counts.threshold);
        let ends = low
            .map(|times| self.range(times).low)
            .into_iter()
            .chain(high.map(|times| self.range(times).high));
        ends.filter(End::is_simulated).collect()
    }

    /// Where the best estimates may be further from the truth than usual.
    fn caveats(
        &self,
        curve: &Curve,
        rows: &[Row],
        milestones: &[Milestone],
        counts: &Milestone,
    ) -> Vec<&'static str> {
        let estimated_count = |counts: &Milestone| {
            counts.about.filter(|_| counts.enough.is_none_or(|enough| enough > counts.at_least))
        };
        let estimated_rows =
            rows.iter().filter(|row| matches!(row.distance, Value::Bounds(_))).map(|row| row.times);
        if !self.problem.is_in_variation() {
            return estimated_rows.take(1).map(|_| advice::OTHER_METRIC).collect();
        }
        let is_extrapolated =
            |times: u64| curve.at(times).is_some_and(|reading| reading.is_extrapolated);
        let has_scarce_bits = |times: u64| {
            let bits = self
                .problem
                .routine()
                .and_then(|routine| routine.outcome_bits(self.problem.cards()).ok());
            bits.zip(self.problem.ln_outcomes()).is_some_and(|(bits, ln_all)| {
                bits * times as f64 * std::f64::consts::LN_2 < SCARCE_BITS * ln_all
            })
        };
        let mut caveats = Vec::new();
        let is_asymptotic = |row: &Row| matches!(row.distance, Value::Asymptotic(_));
        caveats.extend(rows.iter().any(is_asymptotic).then_some(advice::ASYMPTOTIC));
        caveats.extend(
            estimated_count(counts)
                .filter(|&about| has_scarce_bits(about))
                .map(|_| advice::SCARCE_BITS),
        );
        if estimated_count(counts).is_some_and(is_extrapolated) {
            caveats.push(advice::EXTRAPOLATED_COUNT);
        } else if milestones
            .iter()
            .filter_map(estimated_count)
            .chain(estimated_rows)
            .any(is_extrapolated)
        {
            caveats.push(advice::EXTRAPOLATED_ROWS);
        }
        caveats
    }

    pub(crate) fn answer(&self) -> Answer {
        let curve = self.curve();
        let counts = self.threshold_counts(&curve);
        let rows: Vec<Row> = self
            .shown_counts(&curve, &counts)
            .into_iter()
            .map(|times| self.row(&curve, times))
            .collect();
        let customary = self
            .levels
            .iter()
            .filter(|level| LEVELS.contains(&level.distance) && self.obstacle.is_none());
        let milestones: Vec<Milestone> =
            customary.map(|&level| self.milestone(&curve, level)).collect();
        let simulated = self.simulated_ends(&counts);
        let mut answer = Answer {
            cards: self.problem.cards(),
            metric: self.problem.metric,
            threshold: counts.threshold,
            enough: counts.enough,
            at_least: counts.at_least,
            about: counts.about,
            confidence: (!simulated.is_empty()).then_some(CONFIDENCE),
            is_approximate: simulated.iter().any(|end| end.is_approximate),
            is_monotone: self.problem.is_monotone(),
            obstacle: self.obstacle.clone(),
            counts_facings: self.problem.counts_facings,
            advice: None,
            caveats: self.caveats(&curve, &rows, &milestones, &counts),
            tell: self.tell.clone(),
            is_finished: self.is_finished(),
            crossing: counts.about.and_then(|about| {
                let before = self.sighted(&curve, about.checked_sub(1)?)?;
                Some(Crossing { before, at: self.sighted(&curve, about)? })
            }),
            first_row_error: self
                .sighted(&curve, rows[0].times)
                .map_or(0.0, |sighted| sighted.error),
            rows,
            milestones,
            subject: self.subject(),
        };
        let is_simulated = |row: &Row| {
            row.confidence.is_some()
                || (self.request.method.is_none() && row.distance.value().is_none())
        };
        let situation = match self.request.effort.depth {
            _ if !self.is_finished() => Situation::Unfinished,
            _ if self.is_tie => Situation::Tie,
            _ if self.request.effort.trials.is_some() && !answer.rows.iter().any(is_simulated) => {
                Situation::UnusedTrials
            }
            _ if self.request.method.is_some() => Situation::OneMethod,
            _ if self.request.wants_exact => Situation::Exact,
            Depth::Quick => Situation::Quick,
            Depth::Full => Situation::Full,
        };
        answer.advice = advice::advice(&answer, &self.problem, situation);
        answer
    }
}
