//! What has been found about each count, and the range that it adds up to.

use crate::Value;
use crate::finding::{End, Finding, Never};
use crate::problem::Problem;
use crate::rules::Reach;
use cardmix_distance::Asymptotic;
use cardmix_engine::Estimate;
use std::collections::BTreeMap;

/// An estimate whose own interval is wider than this is offered only as bounds.
const WIDEST_ESTIMATE: f64 = 0.2;

/// An end beyond this share of the metric's ceiling is all but the ceiling itself.
pub(super) const NEAR_CEILING: f64 = 0.999;

/// Counts on either side whose ends are carried to a row. Simulated upper ends are few and dear, and
/// are carried to every later count.
const NEIGHBOURS: usize = 20;

/// An upper end, with what is needed to carry it to later counts.
#[derive(Debug, Clone)]
struct High {
    end: End,
    times: u64,
    reach: Reach,
}

impl High {
    /// What it says at a count that is no earlier.
    fn at(&self, times: u64) -> Option<End> {
        if times == self.times {
            return Some(self.end.clone());
        }
        let value = self.reach.carry(self.end.value, self.times, times)?;
        let source = match self.end.is_simulated() {
            true => format!("{} at {}", self.end.source, self.times),
            false => "fewer repeats".to_owned(),
        };
        Some(End { value, centre: value, source, ..self.end })
    }
}

/// The findings about one count.
#[derive(Debug, Clone, Default)]
struct Evidence {
    value: Option<(Value, String)>,
    lows: Vec<End>,
    proved_highs: Vec<High>,
    /// The narrowest estimate, with its source.
    estimate: Option<(Estimate, String)>,
    limit: Option<(Asymptotic, &'static str)>,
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
pub(crate) struct Ledger {
    counts: BTreeMap<u64, Evidence>,
    simulated_highs: Vec<High>,
    pub(super) never: Option<Never>,
    ceiling: f64,
    is_monotone: bool,
}

impl Ledger {
    pub(crate) fn new(problem: &Problem) -> Self {
        Self {
            counts: BTreeMap::new(),
            simulated_highs: Vec::new(),
            never: None,
            ceiling: problem.metric.ceiling(),
            is_monotone: problem.is_monotone(),
        }
    }

    /// Makes this one of the [`counts`](Self::counts), even if nothing is found there.
    pub(super) fn note(&mut self, times: u64) {
        self.counts.entry(times).or_default();
    }

    /// `reach` says how far an upper end carries.
    pub(crate) fn add(&mut self, times: u64, finding: Finding, reach: Reach) {
        let evidence = self.counts.entry(times).or_default();
        match finding {
            Finding::Value { value, source } => {
                evidence.lows.push(End::proved(value.low(), &source));
                evidence.proved_highs.push(High {
                    end: End::proved(value.high(), &source),
                    times,
                    reach,
                });
                evidence.value = Some((value, source));
            }
            Finding::Low(end) => evidence.lows.push(end),
            Finding::High(end) if end.is_simulated() => {
                let is_alike = |known: &High| known.times == times && known.reach == reach;
                if !self
                    .simulated_highs
                    .iter()
                    .any(|known| is_alike(known) && known.end.value <= end.value)
                {
                    self.simulated_highs.retain(|known| !is_alike(known));
                    self.simulated_highs.push(High { end, times, reach });
                }
            }
            Finding::High(end) => evidence.proved_highs.push(High { end, times, reach }),
            Finding::Estimate { estimate, source } => {
                let widest = evidence
                    .estimate
                    .as_ref()
                    .map_or(WIDEST_ESTIMATE / 2.0, |(known, _)| known.half_width());
                if estimate.half_width() <= widest {
                    evidence.estimate = Some((estimate, source));
                }
            }
            Finding::Limit { value, source } => evidence.limit = Some((value, source)),
            Finding::Never(_) => {}
        }
    }

    /// Every count that has been looked at, in order.
    pub(crate) fn counts(&self) -> impl DoubleEndedIterator<Item = u64> {
        self.counts.keys().copied()
    }

    pub(crate) fn value(&self, times: u64) -> Option<&(Value, String)> {
        self.counts.get(&times)?.value.as_ref()
    }

    pub(crate) fn limit(&self, times: u64) -> Option<(Asymptotic, &'static str)> {
        self.counts.get(&times)?.limit
    }

    /// A narrow estimate that no other end refutes, with its source.
    pub(crate) fn estimate(&self, times: u64) -> Option<&(Estimate, String)> {
        let found = self.counts.get(&times)?.estimate.as_ref()?;
        let Range { low, high } = self.range(times);
        Some(found).filter(|(estimate, _)| estimate.low <= low.value && high.value <= estimate.high)
    }

    /// The lower ends at this count, and those at later counts that hold here too.
    fn lows(&self, times: u64) -> impl Iterator<Item = End> {
        let last = if self.is_monotone { u64::MAX } else { times };
        self.counts.range(times..=last).take(NEIGHBOURS).flat_map(move |(&other, evidence)| {
            let source = move |low: &End| {
                if other == times { low.source.clone() } else { "more repeats".to_owned() }
            };
            evidence.lows.iter().map(move |low| End { source: source(low), ..*low })
        })
    }

    /// The ends that are proved, at this count or carried from its neighbours.
    pub(crate) fn proved(&self, times: u64) -> Range {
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
        self.lows(times).filter(|low| !low.is_simulated()).for_each(|low| range.raise(low));
        if let Some(never) = &self.never {
            range.raise(End::proved(never.floor, "too few outcomes"));
        }
        let earlier = self.counts.range(..=times).rev().take(NEIGHBOURS);
        for high in earlier.flat_map(|(_, evidence)| &evidence.proved_highs) {
            // An earlier end that is all but the ceiling would only mislead as a source.
            if high.times == times || high.end.value < NEAR_CEILING * self.ceiling {
                high.at(times).into_iter().for_each(|end| range.lower(end));
            }
        }
        range
    }

    /// The best ends at this count.
    pub(crate) fn range(&self, times: u64) -> Range {
        let proved = self.proved(times);
        if self.value(times).is_some() {
            return proved;
        }
        // A simulated end beyond a proved one on the other side is refuted, and is dropped.
        let mut range = proved.clone();
        self.lows(times)
            .filter(|low| low.value <= proved.high.value)
            .for_each(|low| range.raise(low));
        let earlier = self.simulated_highs.iter().filter(|high| high.times <= times);
        let highs = earlier.filter_map(|high| high.at(times));
        highs.filter(|high| high.value >= proved.low.value).for_each(|high| range.lower(high));
        // If two simulated ends cross, one is wrong, and there is no telling which.
        if range.low.value > range.high.value { proved } else { range }
    }
}
