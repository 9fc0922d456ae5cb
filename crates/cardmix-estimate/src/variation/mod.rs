//! Estimates of total variation and of single chances, for riffles of repeated or dealt cards.
//!
//! With L an outcome's chance over its fair chance, total variation is the mean of (1 − L)⁺ over fair
//! outcomes. Where one of the two decks is sorted, L is exact, and that mean over random outcomes is
//! an unbiased estimate. Otherwise [`unsorted`] estimates L, and [`bracket`] allows for the noise.

mod annealing;
pub(crate) mod bracket;
mod chains;
pub(crate) mod chance;
mod counting;
mod kinds;
pub(crate) mod marking;
mod unsorted;

pub use counting::estimate_by_counting;
pub(crate) use kinds::positions;

use crate::View;
use annealing::Annealer;
use bracket::Bracket;
use cardmix_core::counting::ln_factorial;
use cardmix_distance::internal::LikelihoodRatio;
use cardmix_distance::{Metric, RiffleLaw};
use cardmix_engine::internal::{
    Accumulator, Adjusted, Batch, EachTrial, Moments, Sample, Stages, invalid, run,
};
use cardmix_engine::{Error, Estimate, Simulation, Trials};
use cardmix_perm::{Deal, Deck};
use cardmix_repeated::internal::likelihood_excess;
use cardmix_repeated::{Extremes, Likelihood};
use cardmix_shuffles::{FisherYates, Packets};
use unsorted::Unsorted;

/// Steps of annealing for one estimate of a chance, for each card squared, and the least and the
/// most in all. That keeps its relative variance near 1 at four riffles of 52 cards.
const CHANCE_STEPS_PER_PAIR: f64 = 80.0;
const CHANCE_STEPS: [f64; 2] = [1e4, 2e5];

/// Covers the rounding in the logarithm of a chance.
const LN_ROUNDING: f64 = 1e-9;

/// The total variation after an a-shuffle of a deck with repeated cards, or of cards that are dealt.
///
/// It is the mean of (1 − L)⁺ over fair outcomes, where L is an outcome's chance over the fair one.
/// For a sorted deck or an ordered deal L is exact, and a trial takes microseconds. Otherwise L is
/// itself estimated, by annealing, in milliseconds. That noise would inflate the result, so the
/// interval runs from a mean that is surely below the truth to one that is surely above it. The
/// inner effort grows with the root of the trials, to bring the two together; with very few riffles
/// they stay apart, and a [`Witness`](crate::Witness) gives the better lower end. Where the annealing
/// is steady, the interval is [approximate](Estimate::is_approximate).
///
/// # Errors
/// If the view has both a deck and a deal, or more than
/// [`MAX_SHOE_CARDS`](cardmix_repeated::limits::MAX_SHOE_CARDS) cards; or if the trials are not
/// valid, cannot reach their precision, or are cancelled.
///
/// # Examples
/// ```
/// use cardmix_shuffles::Packets;
/// use cardmix_engine::Trials;
/// use cardmix_estimate::{View, estimate_variation};
///
/// let blackjack = View::of_deck(&"blackjack".parse()?);
/// assert!(estimate_variation(&blackjack, &Packets::from_riffles(5)?, &Trials::new(10_000))?.contains(0.216));
/// # Ok::<(), cardmix_engine::Error>(())
/// ```
pub fn estimate_variation(
    view: &View,
    packets: &Packets,
    trials: &Trials,
) -> Result<Estimate, Error> {
    Ok(variation_within(view, packets, trials, f64::INFINITY)?.bracket.estimate)
}

/// A bracket, and the work that it took, in nanoseconds of one core.
#[derive(Debug, Clone, Copy)]
pub struct Costed {
    /// What was found.
    pub bracket: Bracket,
    /// The work of annealing, which is 0 where L is exact.
    pub work: f64,
}

/// The work of one trial of [`variation_within`] for an unsorted deck, at the least effort.
///
/// # Errors
/// As for [`estimate_variation`].
pub fn least_annealing_cost(view: &View, packets: &Packets) -> Result<f64, Error> {
    let (fixed, side) = Side::of(view)?;
    Ok(Unsorted::new(&fixed, side, packets)?.least_cost())
}

/// [`estimate_variation`], where annealing may spend about `most_cost` on each trial.
///
/// # Errors
/// As for [`estimate_variation`].
pub fn variation_within(
    view: &View,
    packets: &Packets,
    trials: &Trials,
    most_cost: f64,
) -> Result<Costed, Error> {
    trials.check()?;
    let (fixed, side) = Side::of(view)?;
    if fixed.is_sorted() {
        let estimate = from_exact_likelihoods(&fixed, side, packets, trials)?;
        return Ok(Costed { bracket: estimate.into(), work: 0.0 });
    }
    let mut unsorted = Unsorted::new(&fixed, side, packets)?;
    let bracket = unsorted.estimate(trials, most_cost)?;
    Ok(Costed { bracket, work: unsorted.spent })
}

fn from_exact_likelihoods(
    fixed: &Deck,
    side: Side,
    packets: &Packets,
    trials: &Trials,
) -> Result<Estimate, Error> {
    let (likelihood, extremes) = match side {
        Side::Deck => (Likelihood::of_deck(fixed, packets)?, Extremes::of_deck(fixed)?),
        Side::Deal => (
            Likelihood::of_deal(&fixed.clone().into(), packets)?,
            Extremes::of_deal(&fixed.clone().into())?,
        ),
    };
    // No outcome falls further short than the rarest, which keeps a tiny distance's interval tiny.
    let distinct = RiffleLaw::new(fixed.len(), packets)?.distance_float(Metric::Separation);
    let most =
        extremes.distance_float(packets, Metric::Separation).unwrap_or(distinct).high().min(1.0);
    let outcomes = fair_outcomes(fixed);
    let batch = |batch: Batch| {
        let mut likelihood = likelihood.clone();
        let mut sums = Accumulator::default();
        outcomes.each(batch, |_, outcome, _| {
            sums.add((-likelihood_excess(&mut likelihood, outcome)).clamp(0.0, most));
            Ok(())
        })?;
        Ok(sums.finish())
    };
    let estimate = |moments: &Moments, sample: &Sample| moments.bounded(sample, 0.0, most);
    let (moments, sample) =
        run(trials, batch, |moments, sample| moments.width(estimate(moments, sample)))?;
    Ok(estimate(&moments, &sample))
}

/// The chance that an a-shuffle turns `from` into `to`, without bias, for any two decks.
///
/// A trial is one run of annealing, some milliseconds for 52 cards. Its interval is
/// approximate. If a few trials carry the whole mean, as with a very rare change, the upper
/// end falls back to a bound that always holds.
///
/// # Errors
/// If the decks hold different cards, or more than
/// [`MAX_SHOE_CARDS`](cardmix_repeated::limits::MAX_SHOE_CARDS); or if the trials are not valid,
/// cannot reach their precision, or are cancelled.
///
/// # Examples
/// ```
/// use cardmix_engine::Trials;
/// use cardmix_estimate::estimate_chance;
///
/// let chance = estimate_chance(&"(121212)".parse()?, &"(122112)".parse()?, &"4".parse()?, &Trials::new(500))?;
/// assert!(chance.contains(59.0 / 1024.0));
/// # Ok::<(), cardmix_engine::Error>(())
/// ```
pub fn estimate_chance(
    from: &Deck,
    to: &Deck,
    packets: &Packets,
    trials: &Trials,
) -> Result<Estimate, Error> {
    let target = from.kinds_of(to)?;
    let annealer = Annealer::new(from.len(), packets)?;
    let ln_outcomes = ln_reorderings(from);
    let steps = CHANCE_STEPS_PER_PAIR * (from.len() as f64).powi(2);
    let effort = annealer.effort_for(steps.clamp(CHANCE_STEPS[0], CHANCE_STEPS[1]));
    // No order is likelier than one without descents.
    let ln_most = LikelihoodRatio::new(from.len(), packets).ln(0).0 - ln_outcomes;
    let most = (ln_most + LN_ROUNDING).exp().clamp(f64::MIN_POSITIVE, 1.0);
    let found = chance::mean_chance(trials, most, &|rng| {
        annealer.run(from.kinds(), &target, effort, rng).over(ln_outcomes)
    })?;
    // The control variate can make an estimate negative, so only a lower end of 0 is sure.
    Ok(if found.low > 0.0 { found.approximate() } else { found })
}

/// ln of the number of orders of `deck` that can be told apart.
pub(crate) fn ln_reorderings(deck: &Deck) -> f64 {
    ln_factorial(deck.len()) - deck.counts().into_iter().map(ln_factorial).sum::<f64>()
}

/// κ₁ of a deck or a deal that is too large for [`FirstOrder`](cardmix_repeated::FirstOrder).
/// A trial costs O(n) for each kind.
///
/// # Errors
/// As for [`estimate_variation`].
///
/// # Examples
/// ```
/// use cardmix_engine::Trials;
/// use cardmix_estimate::{View, estimate_kappa};
///
/// assert!(estimate_kappa(&View::of_deal(&"poker".parse()?), &Trials::new(20_000))?.contains(8.427));
/// # Ok::<(), cardmix_engine::Error>(())
/// ```
pub fn estimate_kappa(view: &View, trials: &Trials) -> Result<Estimate, Error> {
    let (fixed, side) = Side::of(view)?;
    let kappa = |outcome: &[usize]| {
        let (source, target) = side.order(fixed.kinds(), outcome);
        kinds::theta(source, &positions(target)).abs() * fixed.len() as f64 / 4.0
    };
    Ok(fair_outcomes(&fixed).mean(trials, kappa)?.estimate().within(0.0, f64::MAX))
}

/// Which of the two decks is fixed.
#[derive(Clone, Copy)]
enum Side {
    Deck,
    Deal,
}

impl Side {
    fn of(view: &View) -> Result<(Deck, Self), Error> {
        annealing::check_cards(view.cards())?;
        match (view.deck(), view.deal().map(Deal::pattern)) {
            (Some(_), Some(_)) => Err(invalid(
                "this needs a deck or a deal, not both; with both, count the outcomes or settle for a lower bound",
            )),
            (Some(deck), None) => Ok((deck.clone(), Self::Deck)),
            (None, Some(pattern)) => Ok((pattern.clone(), Self::Deal)),
            (None, None) => Ok((Deck::distinct(view.cards())?, Self::Deal)),
        }
    }

    /// The source and the target.
    fn order<'a>(self, fixed: &'a [usize], outcome: &'a [usize]) -> (&'a [usize], &'a [usize]) {
        match self {
            Self::Deck => (fixed, outcome),
            Self::Deal => (outcome, fixed),
        }
    }
}

pub(crate) fn fair_outcomes(fixed: &Deck) -> Simulation<FisherYates, usize> {
    Simulation::new(fixed.kinds().to_vec(), FisherYates::new())
}
