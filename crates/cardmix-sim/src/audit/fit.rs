use crate::summary::{Accumulator, Sample};
use crate::{Error, Estimate, Trials};
use cardmix_shuffles::{Chance, NeatRiffle, Routine};

/// The style of recorded single riffles, with 95% intervals whose trials are the records.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct RiffleFit {
    /// The chance that two successive cards come from different hands.
    pub neatness: Estimate,
    /// The share of the cards in the top packet.
    pub bias: Estimate,
    /// The riffle with these two, to three places.
    pub routine: Routine,
}

/// For the records with two rising sequences: how many had each cut, and each number of changes.
#[derive(Clone, Default)]
pub(super) struct SingleRiffles {
    by_cut: Vec<u64>,
    by_changes: Vec<u64>,
}

impl SingleRiffles {
    pub(super) fn add(&mut self, arrangement: &[usize], destinations: &[usize]) {
        let cut = 1 + destinations.windows(2).take_while(|pair| pair[0] < pair[1]).count();
        let changes =
            arrangement.windows(2).filter(|pair| (pair[0] < cut) != (pair[1] < cut)).count();
        for (counts, value) in [(&mut self.by_cut, cut), (&mut self.by_changes, changes)] {
            counts.resize(arrangement.len(), 0);
            counts[value] += 1;
        }
    }

    /// A riffle may also leave the deck as it was, as in `unmoved` records. Its cut is then unknown,
    /// and it changed hands once or never, so the intervals allow for every case.
    pub(super) fn fit(&self, cards: usize, unmoved: u64) -> Result<Option<RiffleFit>, Error> {
        let decks: u64 = self.by_cut.iter().sum();
        if decks == 0 {
            return Ok(None);
        }
        let sample = Sample::new(&Trials::new(decks + unmoved), 0..decks + unmoved);
        let share = |counts: &[u64], whole: usize, unknown: [f64; 3]| {
            let [low, middle, high] = unknown.map(|unknown| {
                let mut sums = Accumulator::new();
                let known = counts.iter().enumerate().map(|(value, &count)| (value as f64, count));
                for (value, count) in known.chain([(unknown, unmoved)]) {
                    (0..count).for_each(|_| sums.add(value / whole as f64));
                }
                sums.finish().bounded(&sample, 0.0, 1.0)
            });
            Estimate { low: low.low, high: high.high, ..middle }
        };
        let n = cards as f64;
        let neatness = share(&self.by_changes, cards - 1, [0.0, (n - 1.0) / (n + 1.0), 1.0]);
        let bias = share(&self.by_cut, cards, [0.0, n / 2.0, n]);
        let top = ((bias.value * 1000.0).round() as u64).clamp(1, 999);
        let changes = ((neatness.value * 1000.0).round() as u64).min(2 * top.min(1000 - top));
        let riffle = NeatRiffle::with_bias(Chance::new(changes, 1000)?, Chance::new(top, 1000)?)?;
        Ok(Some(RiffleFit { neatness, bias, routine: riffle.into() }))
    }
}
