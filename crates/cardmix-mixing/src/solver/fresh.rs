//! What a simulation that starts afresh each time is heading for, by its runs so far.
//!
//! Each run shows a centre, which more work would not move, and a margin above it, which falls as the
//! root of the work. Other counts borrow both from the runs beside them.

use crate::finding::End;
use crate::method::Outlay;
use std::collections::BTreeMap;

/// These are quick methods, and each gets no more work than this in all.
const MOST_WORK: f64 = 4e9;

/// A count is run again only with this many times the work.
pub(super) const GROWTH: f64 = 3.0;

/// A margin is about this many standard errors.
pub(crate) const ERRORS_IN_A_MARGIN: f64 = 3.0;

/// No distance is expected to fall faster than this power of the count.
const STEEPEST_FALL: i32 = 8;

/// The latest run at one count.
#[derive(Clone, Copy)]
struct Seen {
    centre: f64,
    margin: f64,
    work: f64,
    /// Whether it was only a pilot, so that it gave no end.
    is_pilot: bool,
}

#[derive(Default)]
pub(super) struct FreshRuns {
    by_count: BTreeMap<u64, Seen>,
    spent: f64,
    /// Whether more work once gave no narrower margin, as when it meets the user's ceiling on the trials.
    is_capped: bool,
}

impl FreshRuns {
    pub(super) fn has_seen(&self, times: u64) -> bool {
        self.by_count.contains_key(&times)
    }

    /// Takes in a run of `work`, and the upper end that it found, if any.
    pub(super) fn note(&mut self, times: u64, high: Option<&End>, work: f64, is_pilot: bool) {
        let (centre, value) = high.map_or((1.0, 1.0), |high| (high.centre, high.value));
        let seen = Seen { centre, margin: value - centre, work, is_pilot };
        let earlier = self.by_count.insert(times, seen);
        self.is_capped |= earlier.is_some_and(|earlier| {
            work >= GROWTH * earlier.work && seen.margin >= earlier.margin && value < 1.0
        });
        self.spent += work;
    }

    /// The end that is expected of one run, unless it may not have that work.
    pub(super) fn expected_end(&self, times: u64, outlay: Outlay) -> Option<f64> {
        let own = self.by_count.get(&times);
        let is_repeat =
            |own: &Seen| !own.is_pilot && (self.is_capped || outlay.work < GROWTH * own.work);
        if outlay.work > MOST_WORK - self.spent || own.is_some_and(is_repeat) {
            return None;
        }
        let nearest = self.by_count.iter().min_by_key(|(other, _)| other.abs_diff(times));
        let margin = nearest.map_or(0.0, |(_, seen)| match self.is_capped {
            true => seen.margin,
            false => seen.margin * (seen.work / outlay.work).sqrt(),
        });
        let centre = match own {
            Some(own) => own.centre + outlay.caution * own.margin / ERRORS_IN_A_MARGIN,
            None => {
                let earlier = self.by_count.range(..times).next_back();
                let fallen = |(&other, seen): (&u64, &Seen)| {
                    seen.centre * (other as f64 / times as f64).powi(STEEPEST_FALL)
                };
                let later = self.by_count.range(times..).next().map(|(_, seen)| seen.centre);
                earlier.map(fallen).into_iter().chain(later).fold(outlay.distance, f64::max)
            }
        };
        Some(centre.max(0.0) + margin)
    }
}
