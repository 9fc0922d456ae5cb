//! A smooth stand-in for a riffle's law, along which the chains are annealed.
//!
//! ln of a pattern's chance is taken as linear in its changes of hand and its two ends, and quadratic
//! in its cut. That is exact for neat and biased riffles. Whatever it misses for another law is put
//! right by one exact factor at the end, so a poor fit costs noise and no bias.

use crate::likelihood::hands::{HandsTable, Shape};
use cardmix_engine::internal::TrialRng;
use rand::SeedableRng;

/// Patterns that are drawn to find the law's usual shape, about which it is fitted.
const FITTING_DRAWS: usize = 200;

/// No slope is steeper than this, though the law forbid a pattern outright. At e⁻⁶ a few patterns in a
/// thousand break the rule, and a steeper slope would only stop the chains sooner.
const STEEPEST: f64 = 6.0;

/// A fitted slope below this is only rounding. Calling it 0 lets the chains skip its term.
const FLAT: f64 = 1e-9;

/// ln of a pattern's weight, but for a constant.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Tilt {
    pub(super) per_change: f64,
    pub(super) top_first: f64,
    pub(super) top_last: f64,
    /// With d the cut less `centre`, the cut adds `per_card`·d − `narrowing`·d².
    pub(super) centre: f64,
    pub(super) per_card: f64,
    pub(super) narrowing: f64,
}

impl Tilt {
    pub(super) fn fit(table: &HandsTable) -> Self {
        let cards = table.cards;
        let mut rng = TrialRng::seed_from_u64(0);
        let shapes: Vec<Shape> =
            (0..FITTING_DRAWS).map(|_| Shape::of(table.draw(&mut rng), cards)).collect();
        let mean = |of: fn(&Shape) -> usize| {
            shapes.iter().map(of).sum::<usize>() as f64 / FITTING_DRAWS as f64
        };
        let (mean_cut, mean_changes) = (mean(|shape| shape.cut), mean(|shape| shape.changes));
        let distance_from_mean = |shape: &&Shape| {
            (shape.cut as f64 - mean_cut).abs() + (shape.changes as f64 - mean_changes).abs()
        };
        // The mean shape may not be possible, so the fit is about the nearest one that was drawn.
        let usual = *shapes
            .iter()
            .min_by(|a, b| distance_from_mean(a).total_cmp(&distance_from_mean(b)))
            .unwrap_or(&shapes[0]);

        // ln of the chance of a nearby shape over the usual one's, if there is a pattern of that shape.
        let gain = |cut: isize, changes: isize, turns_first: bool| {
            let shape = Shape {
                cut: usual.cut.checked_add_signed(cut)?,
                changes: usual.changes.checked_add_signed(changes)?,
                top_first: usual.top_first != turns_first,
                ..usual
            };
            let ratio =
                shape.is_possible(cards).then(|| table.chance(shape) / table.chance(usual))?;
            Some(libm::log(ratio).clamp(-STEEPEST, STEEPEST))
        };
        // Changes come in twos, if both ends are to keep their hands.
        let per_change =
            gain(0, -2, false).map(|gain| -gain).or(gain(0, 2, false)).unwrap_or(0.0) / 2.0;
        // One change more or fewer gives the other hand at one end, and leaves the other end alone.
        let end = |turns_first: bool, is_top: bool| {
            let turned = [-1, 1].into_iter().find_map(|changes| {
                Some(gain(0, changes, turns_first)? - per_change * changes as f64)
            });
            turned.unwrap_or(0.0) * if is_top { -1.0 } else { 1.0 }
        };
        // A pattern with another cut may need fewer changes. No pattern has a cut beyond the deck, so
        // there the other side stands in.
        let of_cut = |cut: isize| {
            [0, -2]
                .into_iter()
                .find_map(|changes| Some(gain(cut, changes, false)? - per_change * changes as f64))
        };
        let fewer = of_cut(-1).or(of_cut(1)).unwrap_or(0.0);
        let more = of_cut(1).unwrap_or(fewer);
        let unless_flat = |slope: f64| if slope.abs() < FLAT { 0.0 } else { slope };
        Self {
            per_change,
            top_first: unless_flat(end(true, usual.top_first)),
            top_last: unless_flat(end(false, usual.top_last)),
            centre: usual.cut as f64,
            // The parabola through the three cuts. It may only narrow the law, never widen it.
            per_card: unless_flat((more - fewer) / 2.0),
            narrowing: unless_flat(-(more + fewer) / 2.0).max(0.0),
        }
    }

    /// The tilt at `progress`, from none at 0 to this one at 1.
    pub(super) fn partly(self, progress: f64, cards: usize) -> Self {
        // A plain cut has variance n/4. Narrowing that by equal factors is equally hard throughout.
        let plain = 2.0 / cards as f64;
        let narrowing = plain * libm::expm1(progress * libm::log1p(self.narrowing / plain));
        // The slope grows with the narrowing, so that the cut's mean moves at an even pace.
        let pull = progress * (plain + narrowing) / (plain + self.narrowing);
        Self {
            per_change: progress * self.per_change,
            top_first: progress * self.top_first,
            top_last: progress * self.top_last,
            centre: self.centre,
            per_card: pull * self.per_card,
            narrowing,
        }
    }

    pub(super) fn ln_weight(&self, shape: Shape) -> f64 {
        let offset = shape.cut as f64 - self.centre;
        self.per_change * shape.changes as f64
            + self.top_first * f64::from(shape.top_first)
            + self.top_last * f64::from(shape.top_last)
            + offset * (self.per_card - self.narrowing * offset)
    }

    /// The square of the length of the way from the plain law, in standard deviations.
    pub(super) fn squared_length(&self, cards: usize) -> f64 {
        let n = cards as f64;
        // Each feature adds its own squared distance: the changes, the two ends, the mean of the
        // cut and its width.
        let narrowed = libm::log1p(self.narrowing * n / 2.0);
        let mean_cut = self.centre
            + (self.per_card - 4.0 * (self.centre - n / 2.0) / n)
                / (4.0 / n + 2.0 * self.narrowing);
        (self.per_change.powi(2) * n + self.top_first.powi(2) + self.top_last.powi(2)) / 4.0
            + (mean_cut - n / 2.0).powi(2) * 4.0 / n
            + narrowed.powi(2) / 2.0
    }
}
