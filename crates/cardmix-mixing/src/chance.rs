//! The chance that one deck becomes another, by the best method known.

use crate::limits::MAX_SHUFFLE_WORK;
use crate::outcomes::{Computed, Outcomes};
use crate::problem::unriffle_packets;
use crate::shuffler::Shuffler;
use crate::{Error, Value};
use cardmix_core::counting::{fraction, power};
use cardmix_distance::riffle_then_cut_chance;
use cardmix_engine::internal::UsualTrials;
use cardmix_engine::{Estimate, Proportion, Simulation, Trials};
use cardmix_estimate::internal::{ESTIMATORS, Plan, Sharper, Spans, checked_by_counting};
use cardmix_estimate::likelihood::Estimator;
use cardmix_estimate::{View, estimate_chance};
use cardmix_perm::{Deck, Permutation};
use cardmix_repeated::limits::MAX_SHOE_CARDS;
use cardmix_repeated::{DescentPolynomial, one_riffle_chance};
use cardmix_shuffles::internal::{Action, Cuts, Describe, PacketRule, Part, Trimmed, parts};
use cardmix_shuffles::{Chance, Model, Packets, Riffle, Routine, Shuffle, Step};
use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::ToPrimitive;

/// A run of annealing is bounded, at about this much work, and is so steady that a few hundred do.
const ANNEALING_WORK: f64 = 1e6;
const ANNEALING_RUNS: u64 = 200;

/// Shuffles are counted beside an estimator for this share of its work.
const COUNTING_SHARE: f64 = 0.5;

/// The work of putting a card back, for the next shuffle.
const COPYING_WORK: f64 = 2.0;

/// Simulation suits an outcome that a fair deck shows at least once in this many trials.
const COMMON_OUTCOMES: u32 = 1_000;

/// An estimator is not used if one estimate would take more work than this.
const MOST_ESTIMATE_WORK: f64 = 2e8;

/// Word operations that the fraction for biased riffles may take: a few seconds.
const MOST_SPAN_WORK: f64 = 4e9;

/// The chance that one deck becomes another.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Transition {
    /// The chance. If a simulation never saw the change, this is bounds, which hold at the
    /// confidence of the trials.
    pub chance: Value,
    /// How it was found.
    pub method: &'static str,
    /// The descent polynomial from the one to the other, if it can be had.
    pub descent_polynomial: Option<DescentPolynomial>,
    /// What the trials gave, if the chance rests on any. Bounds too have their trials, seed and
    /// confidence here.
    pub simulation: Option<Estimate>,
}

/// The change that is asked about.
struct Change<'a> {
    from: &'a Deck,
    to: &'a Deck,
    routine: &'a Routine,
    times: u64,
}

/// A change by riffles alone. For unriffles the decks are exchanged.
struct Riffled<'a> {
    from: &'a Deck,
    to: &'a Deck,
    packets: Packets,
}

/// How a chance is estimated, where nothing exact applies.
enum Sampling<'a> {
    Riffles(Riffled<'a>),
    Likelihood(Estimator, f64),
    Plain,
}

/// A chance that needed no simulation.
struct Found {
    chance: Value,
    method: &'static str,
}

impl Found {
    fn exact(chance: BigRational, method: &'static str) -> Self {
        Self { chance: Value::Exact(chance), method }
    }
}

/// Of two outcomes, the second is the change.
impl From<Computed> for Found {
    fn from(law: Computed) -> Self {
        match law {
            Computed::Exact(mut chances, method) => Self::exact(chances.swap_remove(1), method),
            Computed::Float(chances, method) => Self { chance: Value::Float(chances[1]), method },
        }
    }
}

/// The chance that `times` repeats of `routine` turn `from` into `to`, by the best method known.
/// Facings are ignored. `trials` are run only if nothing exact applies, and [`transition_trials`]
/// gives a count that takes a few seconds.
///
/// For a common change a trial is one shuffle. For a rare one it is one unbiased estimate of the
/// chance, and as many shuffles as take half that work; the sharper of the two is used. Where the
/// change is too rare to be counted, the upper end is [approximate](Estimate::is_approximate).
///
/// # Errors
/// If the decks hold different cards or a step does not fit; or if a simulation is needed and is
/// refused, cancelled or beyond [`MAX_SHUFFLE_WORK`].
///
/// # Examples
/// ```
/// use cardmix_mixing::transition_chance;
/// use cardmix_engine::Trials;
///
/// let found = transition_chance(&"(121212)".parse()?, &"(122112)".parse()?, &"riffle".parse()?, 2, &Trials::new(1000))?;
/// assert_eq!((found.chance.kind(), found.chance.value()), ("exact", Some(59.0 / 1024.0)));
/// # Ok::<(), cardmix_mixing::Error>(())
/// ```
pub fn transition_chance(
    from: &Deck,
    to: &Deck,
    routine: &Routine,
    times: u64,
    trials: &Trials,
) -> Result<Transition, Error> {
    let target = from.kinds_of(to)?;
    routine.check(from.len())?;
    let descent_polynomial = DescentPolynomial::between(from, to).ok();
    let change = Change { from, to, routine, times };
    let exact = change
        .exactly(&target, descent_polynomial.as_ref())
        .or_else(|| change.between_fixed_ends());
    if let Some(Found { chance, method }) = exact {
        return Ok(Transition { chance, method, descent_polynomial, simulation: None });
    }
    let (estimate, method) = change.by_sampling(&target, trials)?;
    // A change that was never seen is not one of chance 0.
    let chance = if estimate.value == 0.0 {
        Value::Bounds(cardmix_distance::internal::ordered_bounds(0.0, estimate.high))
    } else {
        Value::Estimate(estimate)
    };
    Ok(Transition { chance, method, descent_polynomial, simulation: Some(estimate) })
}

/// The trials for which [`transition_chance`] takes a few seconds at most, if it must simulate.
pub fn transition_trials(from: &Deck, to: &Deck, routine: &Routine, times: u64) -> u64 {
    let change = Change { from, to, routine, times };
    match change.sampling() {
        Sampling::Riffles(_) => ANNEALING_RUNS,
        Sampling::Likelihood(_, each) => {
            UsualTrials::EstimatedOrder.at((1.0 + COUNTING_SHARE) * each)
        }
        Sampling::Plain => UsualTrials::CountedOrder.at(change.shuffle_work()),
    }
}

impl<'a> Change<'a> {
    /// `forwards` is the polynomial from `from` to `to`, if it could be had.
    fn exactly(&self, target: &[usize], forwards: Option<&DescentPolynomial>) -> Option<Found> {
        let outcomes = Outcomes {
            cards: self.from.len(),
            routine: self.routine,
            times: self.times,
            count: 2,
            after: &|moves| Some(usize::from(self.makes_it(moves, target))),
        };
        self.by_riffles(forwards).or_else(|| outcomes.law(None, || self.by_formula(target)))
    }

    /// Steps without randomness at either end only rearrange the two decks.
    fn between_fixed_ends(&self) -> Option<Found> {
        let trimmed = Trimmed::of(&self.routine.repeated(self.times).ok()?, self.from.len())?;
        let from = self.from.permuted(&trimmed.before).ok()?;
        let to = self.to.permuted(&trimmed.after.inverse()).ok()?;
        let change = Change { from: &from, to: &to, routine: &trimmed.middle, times: 1 };
        let forwards = DescentPolynomial::between(&from, &to).ok();
        change.exactly(&from.kinds_of(&to).ok()?, forwards.as_ref())
    }

    fn makes_it(&self, moves: &Permutation, target: &[usize]) -> bool {
        moves.destinations().iter().zip(self.from.kinds()).all(|(&to, &kind)| target[to] == kind)
    }

    fn riffled(&self) -> Option<Riffled<'a>> {
        if let Some(packets) = self.routine.as_riffle() {
            return Some(Riffled {
                from: self.from,
                to: self.to,
                packets: packets.times(self.times).ok()?,
            });
        }
        let packets = unriffle_packets(self.routine)?.times(self.times).ok()?;
        Some(Riffled { from: self.to, to: self.from, packets })
    }

    fn by_riffles(&self, forwards: Option<&DescentPolynomial>) -> Option<Found> {
        let Riffled { from, to, packets } = self.riffled()?;
        let polynomial = match self.routine.as_riffle() {
            Some(_) => forwards.cloned(),
            None => DescentPolynomial::between(from, to).ok(),
        };
        if let Some(chance) = polynomial.and_then(|polynomial| polynomial.chance(&packets).ok()) {
            return Some(Found::exact(chance, "descent polynomial"));
        }
        if packets != Packets::from_riffles(1).ok()? {
            return None;
        }
        Some(Found::exact(one_riffle_chance(from, to).ok()?, "one riffle"))
    }

    fn by_formula(&self, target: &[usize]) -> Option<Found> {
        let once = self.routine.simplified();
        if once.is_uniform() {
            return Some(Found::exact(fraction(1, self.from.reordering_count().ok()?), "uniform"));
        }
        let whole = once.repeated(self.times).ok()?.simplified();
        let moves = Permutation::from_arrangement(target.to_vec())
            .ok()
            .filter(|_| self.from.is_distinct())?;
        let packets_of = |step: &Step, count: u64| step.action().as_riffle()?.times(count).ok();
        let (chance, method) = match parts(&whole) {
            [(Part::Step(step), count)] if step.action().as_riffle().is_some() => {
                let riffles = Riffle::with_packets(packets_of(step, *count)?);
                (riffles.chance(&moves).ok()?, "Bayer-Diaconis")
            }
            [(Part::Step(step), 1)] => (step.chance(&moves).ok()?, "the step's formula"),
            [(Part::Step(riffle), count), (Part::Step(cut), _)]
                if cut.action() == Action::Cuts(Cuts::Uniform) =>
            {
                (riffle_then_cut_chance(&moves, &packets_of(riffle, *count)?).ok()?, "McGrath")
            }
            _ => (after_biased_riffles(&whole, target)?, "words"),
        };
        Some(Found::exact(chance, method))
    }

    fn shuffle_work(&self) -> f64 {
        let cards = self.from.len();
        // Its cards are twice the size that passes are priced for, and are copied and compared.
        let pass = 2.0 * Shuffler::Routine(self.routine.clone()).pass_cost(cards);
        pass * self.times as f64 + COPYING_WORK * cards as f64
    }

    fn sampling(&self) -> Sampling<'a> {
        let cards = self.from.len();
        if let Some(riffled) = self.riffled().filter(|_| cards <= MAX_SHOE_CARDS) {
            return Sampling::Riffles(riffled);
        }
        let priced = |estimator: Estimator| {
            (Plan::new(estimator.clone(), &View::of_deck(self.from)).order_cost(), estimator)
        };
        // Every estimator is priced, even one that is not worth trying for a distance.
        let estimators = ESTIMATORS
            .iter()
            .filter_map(|recipe| (recipe.make)(cards, self.routine, self.times).ok());
        let is_rare =
            || self.from.reordering_count().is_ok_and(|count| count > COMMON_OUTCOMES.into());
        match estimators.map(priced).min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((work, estimator)) if work <= MOST_ESTIMATE_WORK && is_rare() => {
                Sampling::Likelihood(estimator, work)
            }
            _ => Sampling::Plain,
        }
    }

    fn by_sampling(
        &self,
        target: &[usize],
        trials: &Trials,
    ) -> Result<(Estimate, &'static str), Error> {
        const COUNTING: &str = "simulation";
        let count = |trials: &Trials| self.count(target, trials);
        let shuffles = |work: f64| ((COUNTING_SHARE * work / self.shuffle_work()) as u64).max(1);
        let ((estimate, sharper), estimator) = match self.sampling() {
            Sampling::Riffles(Riffled { from, to, packets }) => {
                let estimate = |trials: &Trials| estimate_chance(from, to, &packets, trials);
                (
                    checked_by_counting(trials, shuffles(ANNEALING_WORK), estimate, count)?,
                    "annealing",
                )
            }
            Sampling::Likelihood(estimator, work) => {
                let estimate = |trials: &Trials| estimator.chance(self.from, self.to, trials);
                (checked_by_counting(trials, shuffles(work), estimate, count)?, estimator.name())
            }
            Sampling::Plain => {
                self.check_shuffle_work()?;
                return Ok((count(trials)?.estimate(), COUNTING));
            }
        };
        Ok((estimate, if sharper == Sharper::Counting { COUNTING } else { estimator }))
    }

    fn check_shuffle_work(&self) -> Result<(), Error> {
        let moved =
            self.routine.step_count().max(1) as f64 * self.times as f64 * self.from.len() as f64;
        if moved > MAX_SHUFFLE_WORK as f64 {
            return Err(Error::TooLarge {
                what: "cards moved in one simulated shuffle",
                limit: MAX_SHUFFLE_WORK,
            });
        }
        Ok(())
    }

    fn count(
        &self,
        target: &[usize],
        trials: &Trials,
    ) -> Result<Proportion, cardmix_engine::Error> {
        let shuffler = Shuffler::Routine(self.routine.clone());
        let simulation = Simulation::new(self.from.kinds().to_vec(), shuffler.times(self.times));
        simulation.proportion(trials, |kinds| kinds == target)
    }
}

/// The chance of `arrangement` after plain and biased riffles alone: the weight of spelling the
/// starting deck, once each riffle is undone.
fn after_biased_riffles(routine: &Routine, arrangement: &[usize]) -> Option<BigRational> {
    let cards = arrangement.len();
    let mut biases = Vec::new();
    let mut bits = 0.0;
    for step in routine.steps() {
        let bias = match step.action() {
            Action::Riffle(PacketRule::Biased(bias)) => bias,
            Action::Riffle(PacketRule::Equal(packets)) if packets.count().to_u8() == Some(2) => {
                Chance::HALF
            }
            _ => return None,
        };
        biases.push(bias);
        bits += cards as f64 * (bias.denominator() as f64).log2();
        // Each riffle takes n³/6 products, of numbers with a third of the bits on average.
        let product_work = 30.0 + (bits / 3.0 / 64.0).powi(2);
        if biases.len() as f64 * (cards as f64).powi(3) / 6.0 * product_work > MOST_SPAN_WORK {
            return None;
        }
    }
    let mut spans =
        Spans::of_word(cards, arrangement.iter().map(|&card| (card, BigUint::from(1u32))));
    let mut denominator = BigUint::from(1u32);
    for bias in biases.into_iter().rev() {
        spans = spans
            .undo_riffle(&bias.numerator().into(), &(bias.denominator() - bias.numerator()).into());
        denominator *= power(bias.denominator(), cards);
    }
    Some(fraction(spans.whole(), denominator))
}
