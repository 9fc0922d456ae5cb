//! Counts outcomes in trials, with the facings if they are asked about.

use crate::error::Error;
use crate::fitted::Card;
use crate::query::Query;
use cardmix_engine::internal::{Counts, EachTrial, Sample};
use cardmix_engine::{Histogram, Simulation, Trials};
use cardmix_perm::Facing;
use cardmix_shuffles::rand::{Rng, RngExt};
use cardmix_shuffles::{FisherYates, Shuffle};

/// Every order is equally likely, and so is either facing of each card.
pub(crate) struct Fair;

impl Shuffle for Fair {
    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
        FisherYates::new().shuffle(cards, rng);
    }

    fn shuffle_facing<T, R: Rng + ?Sized>(&self, cards: &mut [(T, Facing)], rng: &mut R) {
        self.shuffle(cards, rng);
        for (_, facing) in cards {
            *facing = if rng.random() { Facing::Up } else { Facing::Down };
        }
    }
}

/// The outcomes of some trials.
#[derive(Clone)]
pub(crate) struct Simulated {
    /// Those of the trials that met the `given` condition. Given their number they are independent trials
    /// of the conditional law, so the usual intervals hold.
    pub(crate) seen: Histogram,
    pub(crate) trials: u64,
    pub(crate) is_conditional: bool,
}

/// How often each outcome follows one `shuffle`, whether or not it meets the `given` condition.
pub(crate) fn count_outcomes(
    query: &Query,
    shuffle: impl Shuffle + Sync,
    trials: &Trials,
) -> Result<Histogram, Error> {
    Ok(if query.reads_facings() {
        // The engine's own shuffling drops the facings, so each trial does its own.
        let start = query.unshuffled().into_iter().map(|card| (card, Facing::Down));
        Simulation::new(start, Fair.times(0)).histogram_with(trials, |cards, rng| {
            shuffle.shuffle_facing(cards, rng);
            let (cards, facings): (Vec<Card>, Vec<Facing>) = cards.iter().copied().unzip();
            query.outcome_facing(&cards, &facings)
        })?
    } else {
        Simulation::new(query.unshuffled(), shuffle)
            .histogram(trials, |cards| query.outcome(cards))?
    })
}

impl Simulated {
    /// From `all` the outcomes of a run with the seed and the confidence of `trials`.
    pub(crate) fn new(query: &Query, all: Histogram, trials: &Trials) -> Result<Self, Error> {
        let Some(excluded) = query.excluded() else {
            return Ok(Self { trials: all.trials(), seen: all, is_conditional: false });
        };
        let counts = Vec::from_iter(all.counts().iter().copied().take(excluded));
        let met = counts.iter().sum();
        if met == 0 {
            return Err(Error::invalid(format!(
                "the condition after `given` held in none of {} trials, so it is impossible or too rare to simulate",
                all.trials()
            )));
        }
        let seen = Counts(counts).into_histogram(Sample::new(trials, 0..met));
        Ok(Self { seen, trials: all.trials(), is_conditional: true })
    }
}
