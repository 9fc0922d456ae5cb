//! Upper ends by simulation: what each method expects to reach at a count, and the runs that reach it.

use super::fresh::GROWTH;
use super::{Simulation, Solver};
use crate::Error;
use crate::budget::{Purpose, TURN_WORK};
use crate::method::{Forecast, Gives, Outlay, Request};
use cardmix_estimate::LearnedTest;

/// A pilot's margin is that of this risk, which is about what a later run will get.
const PILOT_RISK: f64 = 0.003;

/// The pilot of a method that starts afresh has this share of its usual work.
const PILOT_SHARE: f64 = 0.125;

/// The sizes of run that are compared: all the work that there is, a third of it, and so on.
const SIZES: usize = 6;

/// One method at one count, with the work that it may have and the end that it then expects.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Prospect {
    pub(crate) times: u64,
    pub(crate) offer: Simulation,
    pub(crate) end: f64,
    pub(crate) is_new_run: bool,
    outlay: Outlay,
}

impl Prospect {
    pub(crate) fn work(&self) -> f64 {
        self.outlay.work
    }
}

impl Solver {
    /// Every way to spend up to the outlay's work at this count.
    pub(crate) fn prospects(&mut self, times: u64, outlay: Outlay) -> Vec<Prospect> {
        let mut prospects = Vec::new();
        for offer in self.simulations(times, |gives| gives != Gives::Low) {
            // A view that tells more apart is further from fair: by a riffle or two, if it is like most.
            let distance = if offer.is_direct { outlay.distance } else { outlay.distance.sqrt() };
            let slot = &mut self.slots[offer.slot];
            let Some(own_times) = slot.route.times(times) else { continue };
            let sizes = std::iter::successors(Some(outlay.work), |work| Some(work / GROWTH));
            for work in sizes.take(SIZES).take_while(|&work| work >= least_work(offer)) {
                let outlay = Outlay { work, distance, ..outlay };
                let afresh = |end: f64| Forecast { end, is_new_run: true };
                let forecast = match offer.is_cumulative {
                    true => slot.method.forecast(own_times, outlay),
                    false => slot.fresh.expected_end(times, outlay).map(afresh),
                };
                let Some(Forecast { end, is_new_run }) = forecast else { continue };
                prospects.push(Prospect { times, offer, end, is_new_run, outlay });
            }
        }
        prospects
    }

    /// One turn of work towards a prospect, which is left with the work that remains to it.
    pub(crate) fn pursue(
        &mut self,
        prospect: &mut Prospect,
        guesser: Option<LearnedTest>,
    ) -> Result<(), Error> {
        let Prospect { times, offer, outlay, is_new_run, .. } = *prospect;
        let run = if offer.is_cumulative && is_new_run {
            let risk = self.budget.next_risk();
            self.budget.run(0.0, risk, Purpose::Pilot)
        } else if offer.is_cumulative {
            // It keeps the risk that it began with.
            self.budget.run(TURN_WORK.min(outlay.work), 0.0, Purpose::Search)
        } else if self.slots[offer.slot].fresh.has_seen(times) {
            // It may give a lower end too, which shares its risk.
            let risk = self.budget.next_risk() / 2.0;
            self.budget.run(outlay.work, risk, Purpose::Search)
        } else {
            self.budget.run(least_work(offer), PILOT_RISK, Purpose::Pilot)
        };
        let guesser = guesser.filter(|_| offer.is_direct);
        let spent = self.budget.spent();
        self.simulate(times, offer.slot, Request { outlay, guesser, ..Request::of_run(run) })?;
        prospect.outlay.work -= self.budget.spent() - spent;
        Ok(())
    }
}

/// The least work that is worth planning for: a turn of a cumulative method, and a pilot of any other.
fn least_work(offer: Simulation) -> f64 {
    if offer.is_cumulative {
        TURN_WORK
    } else {
        offer.least_work.max(PILOT_SHARE * offer.usual_work)
    }
}
