use super::FairnessTest;
use crate::Error;
use cardmix_distance::internal::LikelihoodRatio;
use cardmix_perm::Deck;
use cardmix_repeated::Likelihood;
use cardmix_repeated::limits::MAX_SHOE_CARDS;
use cardmix_shuffles::Packets;

/// Half the 95% point of χ² with one degree of freedom.
const DROP: f64 = 1.920_729_410_347_062;

/// The test weighs this many counts of riffles equally, from none up.
const WEIGHED_RIFFLES: u64 = 16;

/// This many packets stand for a fair deck.
const FAIR: u64 = 1 << 50;

/// How many riffles some records look like: log₂ of the number of packets that makes them likeliest,
/// with the 95% interval from the likelihood ratio. That level is approximate for a few records.
///
/// A figure is `None` where the records do not bound it: fair decks have no upper end. All are
/// `None` for repeated cards unless each record was shuffled from the same sorted deck.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct RiffleCount {
    /// The likeliest number.
    pub value: Option<f64>,
    /// The fewest that fit.
    pub low: Option<f64>,
    /// The most that fit.
    pub high: Option<f64>,
    /// The records that it rests on. With repeated cards these are only the first.
    pub decks: u64,
}

impl RiffleCount {
    pub(super) const UNKNOWN: Self = Self { value: None, low: None, high: None, decks: 0 };

    pub(super) fn of_distinct(by_descents: &[u64]) -> Result<Self, Error> {
        Self::maximise(by_descents.iter().sum(), |packets| {
            let ratio = LikelihoodRatio::new(by_descents.len(), packets);
            Ok(by_descents
                .iter()
                .enumerate()
                .filter(|(_, decks)| **decks > 0)
                .map(|(descents, &decks)| decks as f64 * ratio.ln(descents).0)
                .sum())
        })
    }

    /// Also gives a test, since matching alike cards at random hides most of what riffles leave.
    pub(super) fn of_sorted(
        start: &Deck,
        records: &[Vec<usize>],
    ) -> Result<(Self, Option<FairnessTest>), Error> {
        if start.len() > MAX_SHOE_CARDS {
            return Ok((Self::UNKNOWN, None));
        }
        let affordable = (3e7 / Likelihood::of_deck(start, &Packets::new(FAIR)?)?.cost()) as usize;
        let records = &records[..records.len().min(affordable.max(4))];
        let ln_likelihood = |packets: &Packets| {
            let mut likelihood = Likelihood::of_deck(start, packets)?;
            Ok(records.iter().map(|record| likelihood.ln_ratio(record)).sum())
        };
        // A likelihood ratio has the fair mean 1, and so has their average: by Markov's inequality
        // its reciprocal is a p-value. The average is at least the best over their number.
        let mut best = f64::MIN;
        for riffles in 0..WEIGHED_RIFFLES {
            best = best.max(ln_likelihood(&Packets::from_riffles(riffles)?)?);
        }
        let p_value = (WEIGHED_RIFFLES as f64 * libm::exp(-best)).clamp(f64::MIN_POSITIVE, 1.0);
        let test = FairnessTest {
            name: "evidence of riffles",
            observed: best.max(0.0),
            expected: 0.0,
            p_value,
        };
        Ok((Self::maximise(records.len() as u64, ln_likelihood)?, Some(test)))
    }

    /// The log likelihood is −∞ for too few packets and tends to 0. With repeated cards it may dip
    /// below 0 on the way, so every whole number of riffles is tried before the peak is refined.
    fn maximise(
        decks: u64,
        ln_likelihood: impl Fn(&Packets) -> Result<f64, Error>,
    ) -> Result<Self, Error> {
        let height = |packets: u64| ln_likelihood(&Packets::new(packets)?);
        let between = |low: u64, high: u64, share: f64| {
            ((low as f64 * (high as f64 / low as f64).powf(share)) as u64).clamp(low, high)
        };
        let is_narrow = |low: u64, high: u64| high - low <= 1 + low / 4096;
        let whole = (0..=FAIR.ilog2()).map(|riffles| Ok((1 << riffles, height(1 << riffles)?)));
        let whole: Vec<(u64, f64)> = whole.collect::<Result<_, Error>>()?;
        let top = whole.iter().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(FAIR, |top| top.0);
        let (mut low, mut high) = ((top / 2).max(1), (2 * top).min(FAIR));
        while !is_narrow(low, high) {
            let left = between(low, high, 0.45).min(high - 2);
            let right = between(low, high, 0.55).clamp(left + 1, high - 1);
            if height(left)? > height(right)? { high = right } else { low = left + 1 }
        }
        let best = if height(low)? > height(high)? { low } else { high };
        let (peak, riffles) = (height(best)?.max(0.0), |packets: u64| (packets as f64).log2());
        // The last count that fits, going from `inside` towards `outside`.
        let edge = |mut inside: u64, mut outside: u64| {
            while !is_narrow(inside.min(outside), inside.max(outside)) {
                let (low, high) = (inside.min(outside), inside.max(outside));
                let middle = between(low, high, 0.5).clamp(low + 1, high - 1);
                if height(middle)? >= peak - DROP { inside = middle } else { outside = middle }
            }
            Ok::<_, Error>(riffles(if height(outside)? >= peak - DROP { outside } else { inside }))
        };
        let fitting = whole.iter().filter(|(_, height)| *height >= peak - DROP);
        let (fewest, most) = fitting
            .fold((best, best), |(fewest, most), &(count, _)| (count.min(fewest), count.max(most)));
        Ok(Self {
            value: (peak > 1e-9).then(|| riffles(best)),
            low: Some(edge(fewest, (fewest / 2).max(1))?),
            high: (peak > DROP).then(|| edge(most, (2 * most).min(FAIR))).transpose()?,
            decks,
        })
    }
}
