//! The methods that bear on a problem, each put to the problem itself or to a related one.

use super::fresh::FreshRuns;
use crate::Error;
use crate::method::{Method, Offer, Report, Request};
use crate::methods::{Entry, METHODS};
use crate::problem::Problem;
use crate::rules::{Route, related};

pub(crate) struct Slot {
    pub(crate) method: Box<dyn Method>,
    pub(crate) route: Route,
    /// Whether the user named it, so that it is used whatever it costs.
    pub(super) is_requested: bool,
    pub(super) fresh: FreshRuns,
}

impl Slot {
    fn new(entry: &Entry, problem: &Problem, route: Route) -> Option<Self> {
        let method = (entry.build)(problem)?;
        Some(Self { method, route, is_requested: false, fresh: FreshRuns::default() })
    }

    pub(crate) fn offer(&mut self, times: u64) -> Option<Offer> {
        let offer = self.method.offer(self.route.times(times)?)?;
        self.route.offer(offer, times)
    }

    pub(super) fn find(&mut self, times: u64, request: &Request) -> Result<Report, Error> {
        let times =
            self.route.times(times).ok_or_else(|| Error::invalid("no rule reaches this count"))?;
        let mut report = self.method.find(times, request)?;
        report.findings =
            report.findings.into_iter().filter_map(|finding| self.route.carry(finding)).collect();
        Ok(report)
    }
}

/// Those that a question uses when it is left to choose.
pub(crate) fn usual_slots(problem: &Problem) -> Vec<Slot> {
    let mut slots = Vec::new();
    for (problem, route) in related(problem) {
        slots.extend(METHODS.iter().filter_map(|entry| Slot::new(entry, &problem, route)));
    }
    slots.retain(|slot| !slot.method.is_only_on_request());
    slots
}

/// Those of one method: for the problem itself if it applies there, and otherwise for the related ones.
pub(crate) fn slots_by_name(problem: &Problem, entry: &Entry) -> Vec<Slot> {
    let built =
        related(problem).into_iter().filter_map(|(other, route)| Slot::new(entry, &other, route));
    let mut slots: Vec<Slot> = built.map(|slot| Slot { is_requested: true, ..slot }).collect();
    if slots.first().is_some_and(|slot| slot.route.is_direct()) {
        slots.truncate(1);
    }
    slots
}
