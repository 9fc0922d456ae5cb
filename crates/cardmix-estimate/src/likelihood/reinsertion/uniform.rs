//! One uniform number that makes a whole series of choices.
//!
//! Each choice takes the part of the unit interval that the number lies in, and magnifies it for
//! the next. With the ways to a gap listed from the top, the number thus also says how much of the
//! gap's weight lies above the card, which the steering of later cards relies on.

use cardmix_engine::internal::TrialRng;
use rand::RngExt;

/// Beyond this, too few of the number's 53 bits would be left for the weights' own 24.
const MOST_MAGNIFIED: f64 = (1 << 24) as f64;

pub(super) struct ReusedUniform {
    point: f64,
    magnified: f64,
}

impl ReusedUniform {
    /// Starts from `point`, which is from 0 to 1.
    pub(super) fn at(point: f64) -> Self {
        Self { point, magnified: 1.0 }
    }

    /// An index in proportion to `weights`. Rounding never picks one whose weight is 0.
    #[inline(always)]
    pub(super) fn choose(&mut self, weights: &[f32], rng: &mut TrialRng) -> usize {
        if self.magnified > MOST_MAGNIFIED {
            *self = Self::at(rng.random());
        }
        let total: f64 = weights.iter().map(|&weight| f64::from(weight)).sum();
        let point = self.point * total;
        let mut chosen = 0;
        let mut before_chosen = 0.0;
        let mut passed = 0.0;
        for (index, &weight) in weights.iter().enumerate() {
            if weight > 0.0 && passed <= point {
                chosen = index;
                before_chosen = passed;
            }
            passed += f64::from(weight);
        }
        // Given the choice, the point is uniform within its part, so it is as good as new.
        let scale = f64::from(weights[chosen]).recip();
        self.point = (point - before_chosen) * scale;
        self.magnified *= total * scale;
        chosen
    }
}
