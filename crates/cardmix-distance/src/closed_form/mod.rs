//! Recognises the routines that have a formula, and gives their distances in any metric.

mod cost;
mod overhand;
mod riffle_then_cut;
mod shelf;
mod top_in;
mod transpositions;
mod urn;

pub use cost::closed_form_cost;
pub use riffle_then_cut::riffle_then_cut_chance;

use crate::coupons::Coupons;
use crate::curve::{check_threshold, search_mixing_time};
use crate::error::{Error, within};
use crate::limits::{MAX_EXACT_CARDS, MAX_FLOAT_CARDS};
use crate::tally::{Class, ExactTally, FloatTally};
use crate::{DistanceCurve, Float, Metric, Obstacle, RiffleLaw};
use cardmix_core::counting::{factorial, ln_factorial};
use cardmix_shuffles::internal::{
    Action, Cuts, Describe, PacketRule, Part, Reversal, Swaps, parts,
};
use cardmix_shuffles::{Chance, Packets, Routine, Step};
use num_rational::BigRational;
use std::fmt;
use transpositions::Transpositions;
use urn::Urn;

/// The distances of a routine that has a formula, for distinct cards at real sizes.
///
/// Equivalent steps are collapsed first. The [`limits`](crate::limits) give the largest decks.
///
/// | Routine | Repeats | Cost of one distance |
/// |---|---|---|
/// | riffles, or unriffles | any | as [`RiffleLaw`] |
/// | `cut`, then any riffles and cuts | any | that of riffling n − 1 cards (Fulman, 2000) |
/// | riffles, then `cut` | one | O(n³) big additions (McGrath) |
/// | `flip-riffle`, with the facings counted | any | that of one riffle fewer (Beals) |
/// | `shelf`, `gilbreath` | any | O(n²) big operations (Diaconis, Fulman and Holmes, 2013) |
/// | `top-in`, `random-to-top` | any | O(n·k) floats (Diaconis, Fill and Pitman, 1992) |
/// | `transposition`, in floats | any | k steps on the cycle types, or for a large k a sum over characters |
/// | `parts(2: fisher-yates)`, among steps without randomness | any | O(n²) big operations (Bernoulli–Laplace) |
/// | `overhand` | one | O(n) big operations |
/// | `fisher-yates`, or no randomness | any | O(1) |
///
/// # Examples
/// ```
/// use cardmix_distance::{ClosedForm, DistanceCurve, Metric};
///
/// let mut top_in = ClosedForm::new(52, &"top-in".parse()?)?;
/// assert_eq!(top_in.mixing_time(Metric::TotalVariation, 0.25)?, 179);
/// assert!(ClosedForm::new(52, &"riffle strip".parse()?).is_err());
/// # Ok::<(), cardmix_distance::Error>(())
/// ```
#[derive(Clone)]
pub struct ClosedForm {
    cards: usize,
    routine: Routine,
    family: Family,
    coupons: Coupons,
    transpositions: Transpositions,
}

/// Counts are of the steps, or the packets or labels, in one pass.
#[derive(Debug, Clone)]
enum Family {
    Fixed,
    Uniform,
    Riffles(Packets),
    CutThenRiffles(Packets),
    RifflesThenCut(Packets),
    FlipRiffles(u64),
    Shelves(Packets),
    TopIn(u64),
    Transpositions(u64),
    Overhand(Chance),
    Urn(Urn),
}

/// One count of repeats, reduced to something that can be computed.
enum Case {
    Unmoved,
    Riffle(RiffleLaw),
    Tallied(Box<ExactTally>),
    TopIn(u64),
    Transpositions(u64),
    Urn(Urn),
}

impl ClosedForm {
    /// The formula for `routine` on `cards` cards.
    ///
    /// # Errors
    /// If none is known, a step does not fit, or `cards` is above [`MAX_FLOAT_CARDS`] (for shuffled
    /// halves, [`MAX_URN_CARDS`](crate::limits::MAX_URN_CARDS)).
    pub fn new(cards: usize, routine: &Routine) -> Result<Self, Error> {
        within("cards", cards, MAX_FLOAT_CARDS, "use the asymptotic formula")?;
        let family = if routine.outcome_bits(cards)? == 0.0 {
            Some(Family::Fixed)
        } else {
            let simple = routine.simplified();
            // The urn counts no facings.
            Urn::of(cards, &simple)?
                .filter(|_| !simple.turns_cards())
                .map(Family::Urn)
                .or_else(|| Family::of(&simple))
        };
        let family = family.ok_or_else(|| Error::NoClosedForm { case: format!("`{routine}`") })?;
        Ok(Self {
            cards,
            routine: routine.clone(),
            family,
            coupons: Coupons::default(),
            transpositions: Transpositions::new(cards),
        })
    }

    /// A short name for the method, after its authors where it has them.
    pub fn method(&self) -> &'static str {
        match self.family {
            Family::Fixed => "no randomness",
            Family::Uniform => "uniform",
            Family::Riffles(_) => "Bayer-Diaconis",
            Family::CutThenRiffles(_) => "Fulman",
            Family::RifflesThenCut(_) => "McGrath",
            Family::FlipRiffles(_) => "Beals",
            Family::Shelves(_) => "Diaconis-Fulman-Holmes",
            Family::TopIn(_) => "Diaconis-Fill-Pitman",
            Family::Transpositions(_) => "cycle types",
            Family::Overhand(_) => "cut patterns",
            Family::Urn(_) => "Bernoulli-Laplace",
        }
    }

    fn case(&self, times: u64, metric: Metric) -> Result<Case, Error> {
        let riffle =
            |cards: usize, packets: Packets| RiffleLaw::new(cards, &packets).map(Case::Riffle);
        let n = self.cards;
        Ok(match (&self.family, times) {
            (_, 0) | (Family::Fixed, _) => Case::Unmoved,
            (Family::Uniform, _) => riffle(1, Packets::from_riffles(0)?)?,
            (Family::Riffles(packets), _) => riffle(n, packets.times(times)?)?,
            (Family::CutThenRiffles(packets), _) => riffle(n - 1, packets.times(times)?)?,
            (Family::FlipRiffles(count), _) => {
                riffle(n, Packets::from_riffles(count.saturating_mul(times) - 1)?)?
            }
            (Family::Shelves(labels), _) => {
                Case::Tallied(shelf::tally(n, &labels.times(times)?, metric)?.into())
            }
            (Family::TopIn(count), _) => Case::TopIn(count.saturating_mul(times)),
            // One step mixes two cards perfectly, and a rounding error would hide that.
            (Family::Transpositions(_), 1..) if n == 2 => riffle(1, Packets::from_riffles(0)?)?,
            (Family::Transpositions(count), _) => Case::Transpositions(count.saturating_mul(times)),
            (Family::Urn(urn), _) => Case::Urn(*urn),
            (Family::RifflesThenCut(packets), 1) => {
                Case::Tallied(riffle_then_cut::tally(n, packets, metric)?.into())
            }
            (Family::Overhand(chance), 1) => {
                Case::Tallied(overhand::tally(n, *chance, metric)?.into())
            }
            _ => {
                return Err(Error::NoClosedForm {
                    case: format!("more than one pass of `{}`", self.routine),
                });
            }
        })
    }

    /// The facings that count as part of the outcome.
    fn facings(&self) -> usize {
        if self.routine.turns_cards() { self.cards } else { 0 }
    }

    fn unmoved_exact(&self, metric: Metric) -> Result<ExactTally, Error> {
        within("cards for an exact distance", self.cards, MAX_EXACT_CARDS, "use floats")?;
        Ok(ExactTally::certain(metric, factorial(self.cards) << self.facings()))
    }

    fn unmoved_float(&self, metric: Metric) -> Float {
        if self.cards <= 200
            && let Ok(tally) = self.unmoved_exact(metric)
        {
            return tally.float();
        }
        let ln_outcomes = ln_factorial(self.cards) + self.facings() as f64 * std::f64::consts::LN_2;
        if metric == Metric::Entropy {
            return crate::value::float(
                ln_outcomes / std::f64::consts::LN_2,
                8.0 * f64::EPSILON * ln_outcomes,
            );
        }
        let (mut tally, error) = (FloatTally::new(metric), 4.0 * f64::EPSILON * ln_outcomes);
        tally.add(Class {
            ln_share: -ln_outcomes,
            ln_ratio: ln_outcomes,
            share_error: error,
            ratio_error: error,
        });
        tally.add(Class {
            ln_share: 0.0,
            ln_ratio: f64::NEG_INFINITY,
            share_error: 0.0,
            ratio_error: 0.0,
        });
        tally.finish()
    }
}

/// Whether the formula can give a fraction at this count, or `None` if it does not reach the count.
pub fn closed_form_has_fraction(form: &ClosedForm, times: u64) -> Option<bool> {
    match form.family {
        Family::RifflesThenCut(_) | Family::Overhand(_) if times > 1 => None,
        Family::Transpositions(_) => Some(false),
        _ => Some(form.cards <= MAX_EXACT_CARDS),
    }
}

impl Family {
    fn of(routine: &Routine) -> Option<Self> {
        if let Some(packets) = routine.as_riffle() {
            return Some(Self::Riffles(packets));
        }
        let is_uniform_cut = |step: &Step| step.action() == Action::Cuts(Cuts::Uniform);
        match parts(routine) {
            _ if routine.steps().next().is_some_and(is_uniform_cut) => {
                riffles_among_cuts(routine).map(Self::CutThenRiffles)
            }
            [(Part::Step(step), count)] => Self::of_action(step.action(), *count),
            [(Part::Step(riffle), count), (Part::Step(cut), _)] if is_uniform_cut(cut) => {
                riffle.action().as_riffle()?.times(*count).ok().map(Self::RifflesThenCut)
            }
            _ => None,
        }
    }

    /// The family of one step, done `count` times. Undoing a step leaves its distances as they are.
    fn of_action(action: Action, count: u64) -> Option<Self> {
        Some(match action {
            Action::Uniform => Self::Uniform,
            Action::Piles(PacketRule::Equal(packets)) => Self::Riffles(packets.times(count).ok()?),
            Action::Riffle(PacketRule::Alternating {
                count: 2,
                reversal: Reversal::Turned,
                ..
            }) => Self::FlipRiffles(count),
            // A Gilbreath shuffle is a machine of one shelf run backwards, but for turning the deck.
            Action::Riffle(PacketRule::Alternating {
                count: labels,
                reversal: Reversal::Dealt,
                ..
            })
            | Action::Piles(PacketRule::Alternating {
                count: labels,
                reversal: Reversal::Dealt,
                ..
            }) => Self::Shelves(Packets::new(labels).ok()?.times(count).ok()?),
            Action::Insertion => Self::TopIn(count),
            Action::Swaps(Swaps::Uniform) => Self::Transpositions(count),
            Action::Cuts(Cuts::EachGap(chance)) if count == 1 => Self::Overhand(chance),
            _ => return None,
        })
    }
}

/// The packets of all the riffles together, if every other step is a cut.
fn riffles_among_cuts(routine: &Routine) -> Option<Packets> {
    parts(routine).iter().try_fold(Packets::from_riffles(0).ok()?, |total, (part, count)| {
        let once = match part {
            Part::Step(step) if step.action().is_rotation() => return Some(total),
            Part::Step(step) => step.action().as_riffle()?.clone(),
            Part::Group(group) => riffles_among_cuts(group)?,
        };
        total.then(&once.times(*count).ok()?).ok()
    })
}

impl DistanceCurve for ClosedForm {
    fn distance(&mut self, times: u64, metric: Metric) -> Result<BigRational, Error> {
        match self.case(times, metric)? {
            Case::Unmoved => self.unmoved_exact(metric)?.exact(),
            Case::Riffle(law) => law.distance(metric),
            Case::Tallied(tally) => tally.exact(),
            Case::TopIn(steps) => top_in::tally(self.cards, steps, metric)?.exact(),
            Case::Urn(urn) => urn.tally(times, metric)?.exact(),
            Case::Transpositions(_) => Err(Error::NoClosedForm {
                case: "random transpositions in fractions; use floats".to_owned(),
            }),
        }
    }

    fn distance_float(&mut self, times: u64, metric: Metric) -> Result<Float, Error> {
        match self.case(times, metric)? {
            Case::Unmoved => Ok(self.unmoved_float(metric)),
            Case::Riffle(law) => Ok(law.distance_float(metric)),
            Case::Tallied(tally) => Ok(tally.float()),
            Case::TopIn(steps) => {
                top_in::distance_float(&mut self.coupons, self.cards, steps, metric)
            }
            Case::Transpositions(steps) => self.transpositions.distance(steps, metric),
            Case::Urn(urn) => Ok(urn.distance_float(times, metric)),
        }
    }

    fn mixing_time(&mut self, metric: Metric, threshold: f64) -> Result<u64, Error> {
        check_threshold(threshold)?;
        // The routines here that never mix come no closer after their first pass.
        match Obstacle::find(self.cards, &self.routine)? {
            Some(obstacle)
                if self.distance_float(1, metric)?.high().min(metric.ceiling()) > threshold =>
            {
                Err(Error::NeverMixes(obstacle))
            }
            _ => search_mixing_time(self, metric, threshold),
        }
    }
}

impl fmt::Debug for ClosedForm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ClosedForm")
            .field("cards", &self.cards)
            .field("family", &self.family)
            .finish_non_exhaustive()
    }
}
