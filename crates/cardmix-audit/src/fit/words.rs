//! A single riffle as its word: the packet that fills each position, from the top.

use super::tally::Tally;
use cardmix_engine::internal::TrialRng;
use cardmix_shuffles::{Routine, Shuffle};
use rand::SeedableRng;

/// The features of many words.
#[derive(Clone, Default)]
pub(super) struct Words {
    /// The cards in the top packet.
    pub(super) cuts: Tally,
    /// The changes of hand, which are one fewer than the runs.
    pub(super) changes: Tally,
    /// The same within the upper half of the deck.
    pub(super) upper_changes: Tally,
    /// The cards in the first run, the last and the longest.
    pub(super) top_runs: Tally,
    pub(super) bottom_runs: Tally,
    pub(super) longest_runs: Tally,
    pub(super) top_stays: u64,
    pub(super) bottom_stays: u64,
}

impl Words {
    /// Adds an arrangement that has two rising sequences.
    pub(super) fn add(&mut self, arrangement: &[usize]) {
        // The top packet is the rising sequence that begins with the top card.
        let cut = arrangement.iter().fold(0, |next, &card| next + usize::from(card == next));
        let runs = || arrangement.chunk_by(|&a, &b| (a < cut) == (b < cut)).map(<[usize]>::len);
        let upper_half = &arrangement[..arrangement.len() / 2];
        let is_change = |pair: &&[usize]| (pair[0] < cut) != (pair[1] < cut);

        self.cuts.add(cut);
        self.changes.add(arrangement.windows(2).filter(is_change).count());
        self.upper_changes.add(upper_half.windows(2).filter(is_change).count());
        self.top_runs.add(runs().next().unwrap_or(0));
        self.bottom_runs.add(runs().next_back().unwrap_or(0));
        self.longest_runs.add(runs().max().unwrap_or(0));
        self.top_stays += u64::from(arrangement[0] == 0);
        self.bottom_stays += u64::from(arrangement.last() == Some(&(arrangement.len() - 1)));
    }

    /// The words of a model, from a fixed seed.
    pub(super) fn of_model(riffle: &Routine, cards: usize) -> Self {
        /// Cards to shuffle in all: 4,000 riffles of a standard deck, whose own error is then small
        /// beside that of any records that hands could make.
        const CARDS: usize = 208_000;
        const FEWEST_RIFFLES: usize = 100;

        let mut rng = TrialRng::seed_from_u64(0);
        let mut words = Self::default();
        let mut arrangement = Vec::new();
        for _ in 0..(CARDS / cards).max(FEWEST_RIFFLES) {
            arrangement.clear();
            arrangement.extend(0..cards);
            riffle.shuffle(&mut arrangement, &mut rng);
            words.add(&arrangement);
        }
        words
    }

    /// Sentences on where these words differ from those of the fitted model.
    pub(super) fn misfits(&self, model: &Self) -> Vec<String> {
        let mut warnings = Vec::new();
        if self.changes.varies_unlike(model.changes.variance(), model.changes.central_moment(4)) {
            warnings.push(format!(
                "The number of runs has a standard deviation of {:.1} from riffle to riffle, and of {:.1} in the model.",
                self.changes.variance().sqrt(),
                model.changes.variance().sqrt()
            ));
        }
        let means = [
            ("changes of hand", &self.changes, &model.changes),
            ("changes of hand in the upper half", &self.upper_changes, &model.upper_changes),
            ("cards in the top run", &self.top_runs, &model.top_runs),
            ("cards in the bottom run", &self.bottom_runs, &model.bottom_runs),
            ("cards in the longest run", &self.longest_runs, &model.longest_runs),
        ];
        for (what, seen, modelled) in means {
            if seen.averages_unlike(modelled) {
                warnings.push(format!(
                    "There are {:.1} {what} on average, and {:.1} in the model.",
                    seen.mean(),
                    modelled.mean()
                ));
            }
        }
        warnings
    }
}
