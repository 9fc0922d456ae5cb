mod annealing;
mod bracket;
mod chains;
mod counting;

pub(crate) use annealing::positions;
pub use counting::estimate_by_counting;

use crate::engine::{Batch, run};
use crate::error::Error;
use crate::summary::{Accumulator, Moments, Sample};
use crate::{Estimate, Simulation, Trials, View};
use annealing::Annealer;
use cardmix_distance::internal::{LikelihoodRatio, ln_factorial};
use cardmix_distance::{Metric, RiffleLaw};
use cardmix_perm::{Deal, Deck};
use cardmix_repeated::{Extremes, Likelihood};
use cardmix_shuffles::{FisherYates, Packets};

/// The total variation after an a-shuffle of a deck with repeated cards, or of cards that are dealt.
///
/// It is the mean of (1 − L)⁺ over fair outcomes, where L is an outcome's chance over the fair one.
/// For a sorted deck or an ordered deal L is exact, and a trial takes microseconds. Otherwise L is
/// itself estimated, by annealing, in milliseconds. That noise would inflate the result, so the
/// interval runs from a mean that is surely below the truth to one that is surely above it. The
/// inner effort grows with the root of the trials, to bring the two together; with very few riffles
/// they stay apart, and a [`Witness`](crate::Witness) gives the better lower end.
///
/// # Errors
/// If the view has both a deck and a deal, or more than
/// [`MAX_SHOE_CARDS`](cardmix_repeated::limits::MAX_SHOE_CARDS) cards; or if the trials are not
/// valid, cannot reach their precision, or are cancelled.
///
/// # Examples
/// ```
/// use cardmix_shuffles::Packets;
/// use cardmix_sim::{Trials, View, estimate_variation};
///
/// let blackjack = View::of_deck(&"blackjack".parse()?);
/// assert!(estimate_variation(&blackjack, &Packets::from_riffles(5)?, &Trials::new(10_000))?.contains(0.216));
/// # Ok::<(), cardmix_sim::Error>(())
/// ```
pub fn estimate_variation(
    view: &View,
    packets: &Packets,
    trials: &Trials,
) -> Result<Estimate, Error> {
    trials.check()?;
    let (fixed, side) = Side::of(view)?;
    if !fixed.is_sorted() {
        return bracket::estimate(&fixed, side, packets, trials);
    }
    let (likelihood, extremes) = match side {
        Side::Deck => (Likelihood::of_deck(&fixed, packets)?, Extremes::of_deck(&fixed)?),
        Side::Deal => (
            Likelihood::of_deal(&fixed.clone().into(), packets)?,
            Extremes::of_deal(&fixed.clone().into())?,
        ),
    };
    // No outcome falls further short than the rarest, which keeps a tiny distance's interval tiny.
    let distinct = RiffleLaw::new(fixed.len(), packets)?.distance_float(Metric::Separation);
    let most =
        extremes.distance_float(packets, Metric::Separation).unwrap_or(distinct).high().min(1.0);
    let outcomes = fair_outcomes(&fixed);
    let batch = |batch: Batch| {
        let (mut likelihood, mut sums) = (likelihood.clone(), Accumulator::new());
        outcomes.each(batch, |_, outcome, _| {
            sums.add((-likelihood.excess(outcome)).clamp(0.0, most));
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
/// A trial is one run of annealing, some milliseconds for 52 cards. If a few trials carry the
/// whole mean, as with a very rare change, the upper end falls back to a bound that always holds.
///
/// # Errors
/// If the decks hold different cards, or more than
/// [`MAX_SHOE_CARDS`](cardmix_repeated::limits::MAX_SHOE_CARDS); or if the trials are not valid,
/// cannot reach their precision, or are cancelled.
///
/// # Examples
/// ```
/// use cardmix_sim::{Trials, estimate_chance};
///
/// let chance = estimate_chance(&"(121212)".parse()?, &"(122112)".parse()?, &"4".parse()?, &Trials::new(500))?;
/// assert!(chance.contains(59.0 / 1024.0));
/// # Ok::<(), cardmix_sim::Error>(())
/// ```
pub fn estimate_chance(
    from: &Deck,
    to: &Deck,
    packets: &Packets,
    trials: &Trials,
) -> Result<Estimate, Error> {
    let (target, annealer) = (from.kinds_of(to)?, Annealer::new(from.len(), packets)?);
    let ln_outcomes =
        ln_factorial(from.len()) - from.counts().into_iter().map(ln_factorial).sum::<f64>();
    let effort = annealer.effort_for((80.0 * (from.len() as f64).powi(2)).clamp(1e4, 2e5));
    let batch = |batch: Batch| {
        let mut sums = Accumulator::new();
        batch.for_each(|(_, mut rng)| {
            sums.add(annealer.run(from.kinds(), &target, effort, &mut rng).over(ln_outcomes))
        });
        Ok(sums.finish())
    };
    let most = (LikelihoodRatio::new(from.len(), packets).ln(0).0 - ln_outcomes + 1e-9)
        .exp()
        .clamp(f64::MIN_POSITIVE, 1.0);
    let estimate = |moments: &Moments, sample: &Sample| {
        let (mean, deviation) = (moments.mean(sample.len()), moments.deviation(sample.len()));
        let margin = (moments.most - moments.least) / 2.0 + 1e-9 * mean.abs();
        let found = moments.bounded(sample, moments.least - margin, moments.most + margin);
        let is_trusted =
            sample.len() >= 10 && deviation < 0.15 * mean * (sample.len() as f64).sqrt();
        // By Markov's inequality, no unbiased mean is often far above the truth.
        if is_trusted { found } else { sample.estimate(mean, mean * sample.tail(), most) }
            .within(0.0, most.max(mean))
    };
    let (moments, sample) =
        run(trials, batch, |moments, sample| moments.width(estimate(moments, sample)))?;
    Ok(estimate(&moments, &sample))
}

/// κ₁ of a deck or a deal that is too large for [`FirstOrder`](cardmix_repeated::FirstOrder).
/// A trial costs O(n) for each kind.
///
/// # Errors
/// As for [`estimate_variation`].
///
/// # Examples
/// ```
/// use cardmix_sim::{Trials, View, estimate_kappa};
///
/// assert!(estimate_kappa(&View::of_deal(&"poker".parse()?), &Trials::new(20_000))?.contains(8.427));
/// # Ok::<(), cardmix_sim::Error>(())
/// ```
pub fn estimate_kappa(view: &View, trials: &Trials) -> Result<Estimate, Error> {
    let (fixed, side) = Side::of(view)?;
    let kappa = |outcome: &[usize]| {
        let (source, target) = side.order(fixed.kinds(), outcome);
        annealing::theta(source, &annealing::positions(target)).abs() * fixed.len() as f64 / 4.0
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
            (Some(_), Some(_)) => Err(Error::invalid(
                "this needs a deck or a deal, not both; use `estimate_by_counting` or a `Witness`",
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

fn fair_outcomes(fixed: &Deck) -> Simulation<FisherYates, usize> {
    Simulation::new(fixed.kinds().to_vec(), FisherYates::new())
}
