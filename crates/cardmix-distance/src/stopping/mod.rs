//! Strong uniform times. The chance that one has not yet come bounds the separation.

mod birthday;
mod blocks;
mod stages;

use crate::curve::first_count;
use crate::error::{Error, within};
use crate::limits::MAX_STOPPING_SIZE;
use crate::value::{exact_float, ordered_bounds};
use crate::{Bounds, Float};
use birthday::Birthday;
use blocks::Blocks;
use cardmix_core::counting::to_f64;
use cardmix_shuffles::Chance;
use num_rational::BigRational;
use stages::Stages;

/// A rule that says when to stop a walk, such that it is then exactly uniform, whenever that is
/// (Aldous and Diaconis, 1986).
///
/// # Examples
/// ```
/// use cardmix_distance::{StoppingRule, StoppingTime};
///
/// let time = StoppingTime::new(StoppingRule::BottomCard { cards: 3 })?;
/// assert_eq!(time.mean()?.to_string(), "11/2");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StoppingRule {
    /// For `riffle`: undo the riffles, noting each card's packets; stop when no two cards agree.
    Birthday {
        /// The number of cards.
        cards: usize,
    },
    /// The same for `riffle(bias=…)`.
    BiasedBirthday {
        /// The number of cards, up to 1,000.
        cards: usize,
        /// The chance of the top packet.
        bias: Chance,
    },
    /// The same for `riffle(cut=…)`.
    FixedCutBirthday {
        /// The number of cards, up to [`MAX_CYCLE_TYPE_CARDS`](crate::limits::MAX_CYCLE_TYPE_CARDS).
        cards: usize,
        /// The cards in the top packet.
        cut: usize,
    },
    /// For `top-in`: stop once the card that began at the bottom has itself been inserted. It is
    /// the coupon collector's time.
    BottomCard {
        /// The number of cards.
        cards: usize,
    },
    /// For the walk on an odd circle: read the steps in blocks, and stop at a block from a set that
    /// leads to each point equally often.
    BlockPattern {
        /// The number of points.
        points: usize,
        /// The steps in a block: at least one fewer than the points.
        block: usize,
    },
    /// For the lazy walk on the cube: stop when every coordinate has been chosen.
    EveryCoordinate {
        /// The number of coordinates.
        dimension: usize,
    },
    /// For `transposition`: mark the second card chosen if the first is marked or is the same card;
    /// stop when all are marked (Broder).
    MarkedCards {
        /// The number of cards.
        cards: usize,
    },
}

/// The law of a strong uniform time T. After k steps, total variation ≤ separation ≤ P(T > k).
///
/// # Examples
/// ```
/// use cardmix_distance::{StoppingRule, StoppingTime};
///
/// let time = StoppingTime::new(StoppingRule::Birthday { cards: 52 })?;
/// assert_eq!(format!("{:.2}", time.tail_float(11)?.value()), "0.48");
/// assert_eq!(format!("{:.2}", time.mean_float()?.value()), "11.72");
/// assert_eq!(time.quantile(0.5)?, 11);
/// # Ok::<(), cardmix_distance::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct StoppingTime {
    rule: StoppingRule,
    law: AnyTimeLaw,
}

#[derive(Debug, Clone)]
enum AnyTimeLaw {
    Birthday(Birthday),
    Stages(Stages),
    Blocks(Blocks),
}

/// What each kind of law provides. Moments are the mean and the variance.
trait TimeLaw {
    fn tail(&self, times: u64) -> Result<BigRational, Error>;
    fn tail_float(&self, times: u64) -> Result<Float, Error>;
    fn moments(&self) -> Result<[BigRational; 2], Error>;

    fn moments_float(&self) -> Result<[Float; 2], Error> {
        Ok(self.moments()?.each_ref().map(exact_float))
    }
}

impl StoppingTime {
    /// The law of the time that `rule` stops at.
    ///
    /// # Errors
    /// If the rule would never stop, or a size is above [`MAX_STOPPING_SIZE`] or the rule's own limit.
    pub fn new(rule: StoppingRule) -> Result<Self, Error> {
        use StoppingRule::*;
        let (Birthday { cards: size }
        | BiasedBirthday { cards: size, .. }
        | FixedCutBirthday { cards: size, .. }
        | BottomCard { cards: size }
        | BlockPattern { block: size, .. }
        | EveryCoordinate { dimension: size }
        | MarkedCards { cards: size }) = rule;
        within(
            "cards or steps for a stopping time",
            size,
            MAX_STOPPING_SIZE,
            "use an asymptotic formula",
        )?;
        let n = size as u64;
        let law = match rule {
            Birthday { cards } => AnyTimeLaw::Birthday(birthday::Birthday::fair(cards)),
            BiasedBirthday { cards, bias } => {
                AnyTimeLaw::Birthday(birthday::Birthday::biased(cards, bias)?)
            }
            FixedCutBirthday { cards, cut } => {
                AnyTimeLaw::Birthday(birthday::Birthday::fixed_cut(cards, cut)?)
            }
            BottomCard { .. } | EveryCoordinate { .. } => {
                AnyTimeLaw::Stages(Stages::new((1..=n).collect(), n))
            }
            MarkedCards { .. } => AnyTimeLaw::Stages(Stages::new(
                (0..n).map(|marked| (n - marked) * (marked + 1)).collect(),
                n * n,
            )),
            BlockPattern { points, block } => AnyTimeLaw::Blocks(Blocks::new(points, block)?),
        };
        Ok(Self { rule, law })
    }

    /// The rule.
    pub fn rule(&self) -> StoppingRule {
        self.rule
    }

    fn law(&self) -> &dyn TimeLaw {
        match &self.law {
            AnyTimeLaw::Birthday(law) => law,
            AnyTimeLaw::Stages(law) => law,
            AnyTimeLaw::Blocks(law) => law,
        }
    }

    /// P(T > `times`), exactly: O(n·k) big operations, or one for each cycle type with a fixed cut.
    ///
    /// # Errors
    /// Beyond [`MAX_EXACT_BITS`](crate::limits::MAX_EXACT_BITS) or [`MAX_WORK`](crate::limits::MAX_WORK).
    pub fn tail(&self, times: u64) -> Result<BigRational, Error> {
        self.law().tail(times)
    }

    /// P(T > `times`) in floats.
    ///
    /// # Errors
    /// Beyond [`MAX_WORK`](crate::limits::MAX_WORK).
    pub fn tail_float(&self, times: u64) -> Result<Float, Error> {
        self.law().tail_float(times)
    }

    /// The upper bound that the tail gives, on both separation and total variation.
    ///
    /// # Errors
    /// As for [`tail_float`](Self::tail_float).
    pub fn bounds(&self, times: u64) -> Result<Bounds, Error> {
        Ok(ordered_bounds(0.0, self.tail_float(times)?.high().min(1.0)))
    }

    /// The exact mean.
    ///
    /// # Errors
    /// For the birthday time beyond 500 cards, or 20 with a biased or fixed cut.
    pub fn mean(&self) -> Result<BigRational, Error> {
        self.law().moments().map(|[mean, _]| mean)
    }

    /// The mean in floats.
    ///
    /// # Errors
    /// Beyond [`MAX_WORK`](crate::limits::MAX_WORK).
    pub fn mean_float(&self) -> Result<Float, Error> {
        self.law().moments_float().map(|[mean, _]| mean)
    }

    /// The exact variance.
    ///
    /// # Errors
    /// As for [`mean`](Self::mean).
    pub fn variance(&self) -> Result<BigRational, Error> {
        self.law().moments().map(|[_, variance]| variance)
    }

    /// The variance in floats.
    ///
    /// # Errors
    /// Beyond [`MAX_WORK`](crate::limits::MAX_WORK).
    pub fn variance_float(&self) -> Result<Float, Error> {
        self.law().moments_float().map(|[_, variance]| variance)
    }

    /// The least k with P(T ≤ k) ≥ `level`.
    ///
    /// # Errors
    /// Unless `level` is at least 0 and below 1; or beyond [`MAX_WORK`](crate::limits::MAX_WORK).
    pub fn quantile(&self, level: f64) -> Result<u64, Error> {
        if !(0.0..1.0).contains(&level) {
            return Err(Error::invalid(format!(
                "a quantile's level must be at least 0 and below 1, not {level}"
            )));
        }
        if let StoppingRule::BiasedBirthday { cards, bias } = self.rule() {
            // Each probe costs in step with its count, which a lopsided cut makes huge.
            let (n, top) = (cards as f64, to_f64(&bias.into()));
            let parting = 2.0 * top * to_f64(&bias.complement().into());
            let horizon = (n * n / (1.0 - level)).ln() / parting;
            crate::error::afford_work(200.0 * (n * n + 50.0) * horizon, "use a bias nearer 1/2")?;
        }
        first_count(|times| {
            let tail = self.tail_float(times)?;
            if (1.0 - level - tail.value()).abs() > tail.error() + f64::EPSILON {
                return Ok(tail.value() < 1.0 - level);
            }
            Ok(self.tail(times).map_or(tail.value() <= 1.0 - level, |tail| {
                to_f64(&(BigRational::from_integer(1.into()) - tail)) >= level
            }))
        })
    }
}

/// Σ numerator / denominator, as a balanced tree that is reduced only once.
fn sum_of_fractions(terms: &[(num_bigint::BigInt, num_bigint::BigUint)]) -> BigRational {
    use num_bigint::{BigInt, BigUint};
    fn unreduced(terms: &[(BigInt, BigUint)]) -> (BigInt, BigUint) {
        match terms {
            [] => (BigInt::ZERO, 1u32.into()),
            [term] => term.clone(),
            _ => {
                let (left, right) = terms.split_at(terms.len() / 2);
                let ((a, b), (c, d)) = (unreduced(left), unreduced(right));
                (a * BigInt::from(d.clone()) + c * BigInt::from(b.clone()), b * d)
            }
        }
    }
    let (numerator, denominator) = unreduced(terms);
    cardmix_core::counting::fraction(numerator, denominator)
}
