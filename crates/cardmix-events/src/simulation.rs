use crate::error::Error;
use crate::query::Query;
use cardmix_engine::{Histogram, Simulation, Trials};
use cardmix_shuffles::Shuffle;

/// How often each outcome follows one `shuffle`.
pub(crate) fn simulate(
    query: &Query,
    shuffle: impl Shuffle + Sync,
    trials: &Trials,
) -> Result<Histogram, Error> {
    let simulation = Simulation::new(query.unshuffled(), shuffle);
    Ok(simulation.histogram(trials, |cards| query.outcome(cards))?)
}
