//! Distinct cards under riffles and cuts. After a uniform cut, such steps mix n cards exactly as
//! the riffles alone mix n − 1 (Fulman, 2000).
//!
//! One more cut at the start could only help, which gives a lower end. The stretch from the first
//! uniform cut on gives an upper one.

use crate::Error;
use crate::finding::Finding;
use crate::method::{Gives, Method, Offer, Report, Request};
use crate::problem::Problem;
use cardmix_distance::{Float, Metric, RiffleLaw};
use cardmix_shuffles::Packets;
use cardmix_shuffles::internal::{Action, Cuts, Describe, PacketRule};

/// Riffles beyond this many are left out of an upper end, which by then is below any threshold.
const MOST_RIFFLES: f64 = 2_000.0;

/// The work of the two distances, for the root of the cards.
const DISTANCE_WORK: f64 = 4_000.0;

struct RifflesAndCuts {
    cards: usize,
    metric: Metric,
    /// The packets of one pass, and of its part after the first uniform cut.
    all: Packets,
    after_first_cut: Option<Packets>,
}

pub(super) fn build(problem: &Problem) -> Option<Box<dyn Method>> {
    let found = problem.step_runs().filter(|found| found.are_all && problem.is_distinct())?;
    let no_riffle = Packets::from_riffles(0).ok()?;
    let mut all = no_riffle.clone();
    let mut after_first_cut: Option<Packets> = None;
    for run in found.runs {
        match run.step.action() {
            Action::Riffle(PacketRule::Equal(packets)) => {
                let packets = packets.times(run.length).ok()?;
                all = all.then(&packets).ok()?;
                if let Some(so_far) = &mut after_first_cut {
                    *so_far = so_far.then(&packets).ok()?;
                }
            }
            Action::Cuts(Cuts::Uniform) if after_first_cut.is_none() => {
                after_first_cut = Some(no_riffle.clone())
            }
            action if action.is_rotation() => {}
            _ => return None,
        }
    }
    Some(Box::new(RifflesAndCuts {
        cards: problem.cards(),
        metric: problem.metric,
        all,
        after_first_cut,
    }))
}

impl RifflesAndCuts {
    fn after_a_cut(&self, packets: &Packets) -> Option<Float> {
        Some(RiffleLaw::new(self.cards.checked_sub(1)?, packets).ok()?.distance_float(self.metric))
    }

    fn low(&self, times: u64) -> Option<f64> {
        Some(self.after_a_cut(&self.all.times(times).ok()?)?.low())
    }

    fn high(&self, times: u64) -> Option<f64> {
        let later_passes = times.checked_sub(1)?.min((MOST_RIFFLES / self.all.log2()) as u64);
        let packets =
            self.after_first_cut.as_ref()?.then(&self.all.times(later_passes).ok()?).ok()?;
        Some(self.after_a_cut(&packets)?.high())
    }
}

impl Method for RifflesAndCuts {
    fn offer(&mut self, _: u64) -> Option<Offer> {
        Some(Offer::proof(Gives::BothEnds, DISTANCE_WORK * (self.cards as f64).sqrt()))
    }

    fn find(&mut self, times: u64, _: &Request) -> Result<Report, Error> {
        let low = self.low(times).map(|low| Finding::at_least(low, "Fulman"));
        let high = self.high(times).map(|high| Finding::at_most(high, "Fulman"));
        Ok(low.into_iter().chain(high).collect::<Vec<_>>().into())
    }
}
