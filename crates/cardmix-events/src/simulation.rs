use crate::error::Error;
use crate::reading::Reading;
use cardmix_engine::{Histogram, Simulation, Trials};
use cardmix_shuffles::Shuffle;

/// How often each outcome follows one `shuffle`.
pub(crate) fn simulate(
    reading: &Reading,
    shuffle: impl Shuffle + Sync,
    trials: &Trials,
) -> Result<Histogram, Error> {
    let simulation = Simulation::new(reading.unshuffled(), shuffle);
    Ok(simulation.histogram(trials, |cards| reading.outcome(cards))?)
}
