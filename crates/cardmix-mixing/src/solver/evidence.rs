//! What has been found about each count, and the row that it adds up to.

use crate::finding::{End, Finding, Never};
use crate::problem::Problem;
use crate::rules::Reach;
use crate::{Row, Value};
use cardmix_distance::internal::ordered_bounds;
use cardmix_engine::Estimate;
use std::collections::BTreeMap;

/// How often a result that rests on simulation holds.
pub(crate) const CONFIDENCE: f64 = 0.95;

/// The chance that a row is wrong, which its simulated ends share.
pub(super) const ROW_RISK: f64 = 1.0 - CONFIDENCE;

/// An estimate whose own interval is wider than this is offered only as bounds.
pub(super) const WIDEST_ESTIMATE: f64 = 0.2;

/// An end beyond this share of the metric's ceiling is all but the ceiling itself.
pub(super) const NEAR_CEILING: f64 = 0.999;

/// Counts on either side whose proved ends are carried to a row.
const NEIGHBOURS: usize = 20;

/// Covers the rounding in a sum of risks.
const RISK_ROUNDING: f64 = 1e-12;

/// An upper end, with what is needed to carry it to later counts.
#[derive(Debug, Clone)]
pub(super) struct High {
    pub(super) end: End,
    pub(super) reach: Reach,
    pub(super) prospect: Prospect,
}

/// What was known of an upper end before it was measured. A choice between simulated ends goes by
/// this, since the luckiest of many would hold less often than it says.
#[derive(Debug, Clone, Copy)]
pub(super) struct Prospect {
    pub(super) expected: f64,
    /// Whether the search measured it. An end that only fills a row gets little work, and what is
    /// expected of it is a mere guess.
    pub(super) is_sought: bool,
}

/// The findings about one count.
#[derive(Debug, Clone, Default)]
pub(super) struct Evidence {
    pub(super) value: Option<(Value, String)>,
    pub(super) lows: Vec<End>,
    pub(super) highs: Vec<High>,
    estimates: Vec<Estimate>,
}

impl Evidence {
    pub(super) fn add(&mut self, finding: Finding, reach: Reach, prospect: Option<Prospect>) {
        let high = |end: End| {
            let prospect = prospect.unwrap_or(Prospect { expected: end.value, is_sought: false });
            High { end, reach, prospect }
        };
        match finding {
            Finding::Value { value, source } => {
                self.lows.push(End::proved(value.low(), &source));
                self.highs.push(high(End::proved(value.high(), &source)));
                self.value = Some((value, source));
            }
            Finding::Low(end) => self.lows.push(end),
            Finding::High(end) => self.highs.push(high(end)),
            Finding::Estimate(estimate) => self.estimates.push(estimate),
            Finding::Never(_) => {}
        }
    }

    fn risk(&self) -> f64 {
        self.lows.iter().chain(self.highs.iter().map(|high| &high.end)).map(|end| end.risk).sum()
    }
}

/// The two ends at one count.
#[derive(Debug, Clone)]
pub(crate) struct Range {
    pub(crate) low: End,
    pub(crate) high: End,
}

impl Range {
    fn raise(&mut self, low: End) {
        if low.value > self.low.value {
            self.low = low;
        }
    }

    fn lower(&mut self, high: End) {
        if high.value < self.high.value {
            self.high = high;
        }
    }
}

/// The evidence at every count.
pub(super) struct Ledger {
    counts: BTreeMap<u64, Evidence>,
    pub(super) never: Option<Never>,
    ceiling: f64,
    is_monotone: bool,
}

impl Ledger {
    pub(super) fn new(problem: &Problem) -> Self {
        Self {
            counts: BTreeMap::new(),
            never: None,
            ceiling: problem.metric.ceiling(),
            is_monotone: problem.is_monotone(),
        }
    }

    pub(super) fn at(&mut self, times: u64) -> &mut Evidence {
        self.counts.entry(times).or_default()
    }

    pub(super) fn counts(&self) -> impl Iterator<Item = u64> {
        self.counts.keys().copied()
    }

    pub(super) fn value(&self, times: u64) -> Option<&(Value, String)> {
        self.counts.get(&times)?.value.as_ref()
    }

    /// The ends that are proved, at this count or carried from its neighbours.
    pub(super) fn proved(&self, times: u64) -> Range {
        if let Some((value, source)) = self.value(times) {
            return Range {
                low: End::proved(value.low(), source),
                high: End::proved(value.high(), source),
            };
        }
        let mut range = Range {
            low: End::proved(0.0, "no lower bound"),
            high: End::proved(self.ceiling, "no upper bound"),
        };
        let last = if self.is_monotone { u64::MAX } else { times };
        for (&other, evidence) in self.counts.range(times..=last).take(NEIGHBOURS) {
            for low in evidence.lows.iter().filter(|low| !low.is_simulated()) {
                range.raise(End::proved(
                    low.value,
                    if other == times { &low.source } else { "more repeats" },
                ));
            }
        }
        if let Some(never) = &self.never {
            range.raise(End::proved(never.floor, "too few outcomes"));
        }
        for (&other, evidence) in self.counts.range(..=times).rev().take(NEIGHBOURS) {
            let proved = evidence.highs.iter().filter(|high| !high.end.is_simulated());
            // An earlier end that is all but the ceiling would only mislead as a source.
            let telling = proved
                .filter(|high| other == times || high.end.value < NEAR_CEILING * self.ceiling);
            telling
                .filter_map(|high| carried(high, other, times))
                .for_each(|high| range.lower(high.end));
        }
        range
    }

    /// Of the simulated upper ends at earlier counts, the one that was expected to say most here.
    pub(super) fn best_earlier(&self, times: u64) -> Option<High> {
        // Repeats of an end multiply the error in what was expected of it. So a row's guess must not
        // displace an end that the search has measured, on which `enough` may rest.
        let is_anchor = |high: &High| high.prospect.is_sought && high.reach.is_shrinking();
        self.best_among(times / 2 + 1, times, is_anchor)
            .or_else(|| self.best_among(times, times, |_| true))
    }

    /// Of the suitable simulated upper ends at counts below `limit`, the most promising at `times`.
    fn best_among(&self, limit: u64, times: u64, suits: fn(&High) -> bool) -> Option<High> {
        let earlier = self.counts.range(..limit.min(times)).flat_map(|(&other, evidence)| {
            let fitting =
                evidence.highs.iter().filter(move |high| high.end.is_simulated() && suits(high));
            fitting.filter_map(move |high| carried(high, other, times))
        });
        // Where two were expected alike, the later count's is the better.
        earlier.rev().min_by(|a, b| a.prospect.expected.total_cmp(&b.prospect.expected))
    }

    /// The best ends at this count, which hold together at [`CONFIDENCE`].
    pub(super) fn range(&self, times: u64) -> Range {
        let proved = self.proved(times);
        if self.value(times).is_some() {
            return proved;
        }
        let nothing = Evidence::default();
        let evidence = self.counts.get(&times).unwrap_or(&nothing);
        let spare_risk = ROW_RISK - evidence.risk() + RISK_ROUNDING;
        let earlier = self.best_earlier(times).filter(|high| high.end.risk <= spare_risk);

        // A simulated end beyond a proved one on the other side is refuted, and is dropped.
        let mut range = proved.clone();
        for low in evidence.lows.iter().filter(|low| low.value <= proved.high.value) {
            range.raise(low.clone());
        }
        for high in
            evidence.highs.iter().chain(&earlier).filter(|high| high.end.value >= proved.low.value)
        {
            range.lower(high.end.clone());
        }
        // If two simulated ends cross, one is wrong, and there is no telling which.
        if range.low.value > range.high.value { proved } else { range }
    }

    /// The best ends at this count that a verdict may rest on. All such ends of a question hold
    /// together, so the luckiest may be taken.
    pub(super) fn strict_range(&self, times: u64) -> Range {
        let proved = self.proved(times);
        if self.value(times).is_some() {
            return proved;
        }
        let strictly = |end: &End| End { value: end.strict, ..end.clone() };
        let mut range = proved.clone();
        let lows = self.counts.get(&times).into_iter().flat_map(|evidence| &evidence.lows);
        lows.filter(|low| low.strict <= proved.high.value)
            .for_each(|low| range.raise(strictly(low)));
        for (&other, evidence) in self.counts.range(..=times) {
            let simulated = evidence.highs.iter().filter(|high| high.end.is_simulated());
            let highs = simulated.filter_map(|high| carried(high, other, times));
            for high in highs.filter(|high| high.end.strict >= proved.low.value) {
                range.lower(strictly(&high.end));
            }
        }
        if range.low.value > range.high.value { proved } else { range }
    }

    pub(super) fn row(&self, times: u64, seed: u64) -> Row {
        if let Some((value, source)) = self.value(times) {
            return Row {
                times,
                distance: value.clone(),
                method: source.clone(),
                confidence: None,
                is_approximate: false,
            };
        }
        let Range { low, high } = self.range(times);
        let confidence = (low.is_simulated() || high.is_simulated()).then_some(CONFIDENCE);
        let is_approximate = low.is_approximate || high.is_approximate;
        if let Some((mut estimate, method)) = self.estimate(times, &low, &high) {
            estimate.low = low.value;
            estimate.high = high.value;
            estimate.value = estimate.value.clamp(low.value, high.value);
            estimate.confidence = CONFIDENCE;
            estimate.seed = seed;
            estimate.is_approximate = is_approximate;
            return Row {
                times,
                distance: Value::Estimate(estimate),
                method,
                confidence: Some(CONFIDENCE),
                is_approximate,
            };
        }
        let distance = Value::Bounds(ordered_bounds(low.value, high.value));
        Row {
            times,
            distance,
            method: format!("{}; {}", low.source, high.source),
            confidence,
            is_approximate,
        }
    }

    /// An estimate that is narrow by itself and that no other end refutes, with its source.
    fn estimate(&self, times: u64, low: &End, high: &End) -> Option<(Estimate, String)> {
        let evidence = self.counts.get(&times)?;
        let is_sound = |estimate: &&Estimate| {
            estimate.high - estimate.low <= WIDEST_ESTIMATE
                && estimate.low <= low.value
                && high.value <= estimate.high
        };
        let estimate = *evidence.estimates.iter().find(is_sound)?;
        let own = evidence
            .highs
            .iter()
            .find(|own| own.end.is_simulated() && own.end.value == estimate.high)?;
        Some((estimate, own.end.source.clone())).filter(|_| low.value <= high.value)
    }
}

/// What `high`, found at `from` repeats, says at `to`.
fn carried(high: &High, from: u64, to: u64) -> Option<High> {
    if from == to {
        return Some(high.clone());
    }
    let value = high.reach.carry(high.end.value, from, to)?;
    let strict = high.reach.carry(high.end.strict, from, to)?;
    let source = if high.end.is_simulated() {
        format!("{} at {from}", high.end.source)
    } else {
        "fewer repeats".to_owned()
    };
    let expected = high.reach.carry(high.prospect.expected, from, to)?;
    Some(High {
        end: End { value, centre: value, source, strict, ..high.end },
        reach: high.reach,
        prospect: Prospect { expected, ..high.prospect },
    })
}
