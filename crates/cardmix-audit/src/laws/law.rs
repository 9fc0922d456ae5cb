//! The law of a whole number, in floats.

/// Chances below this are dropped, which keeps laws narrow.
pub(crate) const NEGLIGIBLE: f64 = 1e-25;

/// More than all the chances that are dropped while one law is built.
const DROPPED: f64 = 1e-16;

#[derive(Debug, Clone)]
pub(crate) struct CountLaw {
    /// The value that `chances` begins with.
    first: u64,
    chances: Vec<f64>,
    /// At least the chance of the values that are left out. A p-value adds it.
    lost: f64,
}

impl CountLaw {
    /// From the chance of every value, from 0 up.
    pub(crate) fn whole(chances: Vec<f64>) -> Self {
        Self { first: 0, chances, lost: 0.0 }
    }

    /// From the score and the chance of every outcome.
    pub(crate) fn of_scores(outcomes: impl Iterator<Item = (usize, f64)>) -> Self {
        let mut chances = Vec::new();
        for (score, chance) in outcomes {
            chances.resize(chances.len().max(score + 1), 0.0);
            chances[score] += chance;
        }
        Self::whole(chances)
    }

    /// From the chances of the values from `first` up, less those at each end that are negligible.
    pub(crate) fn trimmed(first: u64, mut chances: Vec<f64>) -> Self {
        let matters = |chance: &f64| *chance > NEGLIGIBLE;
        chances.truncate(chances.iter().rposition(matters).map_or(1, |last| last + 1));
        let skipped = chances.iter().position(matters).unwrap_or(0);
        chances.drain(..skipped);
        Self { first: first + skipped as u64, chances, lost: DROPPED }
    }

    /// The marked cards among `drawn` of `cards`.
    pub(crate) fn hypergeometric(cards: usize, marked: usize, drawn: usize) -> Self {
        let fewest = (marked + drawn).saturating_sub(cards);
        let most = marked.min(drawn);
        let mode = ((marked + 1) * (drawn + 1) / (cards + 2)).clamp(fewest, most);
        // The chance of `count + 1` over that of `count`.
        let ratio = |count: usize| {
            let gained = (marked - count) as f64 * (drawn - count) as f64;
            gained / ((count + 1) as f64 * (cards + count + 1 - marked - drawn) as f64)
        };

        // Weights are relative to the mode's, so none overflows.
        let mut weights = vec![1.0];
        let mut first = mode;
        let mut weight = 1.0;
        while first > fewest && weight > NEGLIGIBLE {
            first -= 1;
            weight /= ratio(first);
            weights.push(weight);
        }
        weights.reverse();
        let mut last = mode;
        weight = 1.0;
        while last < most && weight > NEGLIGIBLE {
            weight *= ratio(last);
            last += 1;
            weights.push(weight);
        }

        let scale = weights.iter().sum::<f64>().recip();
        weights.iter_mut().for_each(|weight| *weight *= scale);
        Self { first: first as u64, chances: weights, lost: DROPPED }
    }

    /// Each value and its chance, in rising order.
    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = (u64, f64)> {
        self.chances.iter().enumerate().map(|(index, &chance)| (self.first + index as u64, chance))
    }

    pub(crate) fn lost(&self) -> f64 {
        self.lost
    }

    pub(crate) fn mean(&self) -> f64 {
        self.iter().map(|(value, chance)| value as f64 * chance).sum()
    }

    pub(crate) fn variance(&self) -> f64 {
        let mean = self.mean();
        self.iter().map(|(value, chance)| (value as f64 - mean).powi(2) * chance).sum()
    }

    /// The law of the sum of one draw from each.
    pub(crate) fn plus(&self, other: &Self) -> Self {
        let mut chances = vec![0.0; self.chances.len() + other.chances.len() - 1];
        for (shift, weight) in self.chances.iter().enumerate().filter(|(_, weight)| **weight > 0.0)
        {
            for (total, chance) in chances[shift..].iter_mut().zip(&other.chances) {
                *total += weight * chance;
            }
        }
        let dropped = NEGLIGIBLE * chances.len() as f64;
        Self {
            lost: self.lost + other.lost + dropped,
            ..Self::trimmed(self.first + other.first, chances)
        }
    }

    /// The law of the sum of `draws` independent draws, by repeated squaring.
    pub(crate) fn times(&self, draws: u64) -> Self {
        let mut total = Self::whole(vec![1.0]);
        for bit in (0..u64::BITS - draws.leading_zeros()).rev() {
            total = total.plus(&total);
            if draws >> bit & 1 == 1 {
                total = total.plus(self);
            }
        }
        total
    }
}
