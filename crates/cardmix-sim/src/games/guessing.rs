//! Guessing with feedback.
//!
//! The best strategy is known for very few shuffles, and one that suits another shuffle can do worse than
//! chance. So the player first practises, then tries each strategy in a contest, and only then plays the
//! winner for a score. The three stages share no trials, so choosing does not flatter the score.

use super::learner::Learner;
use super::strategies::{GuessingStrategy, longest_stretch, same_direction};
use cardmix_engine::internal::{Batch, EachTrial, Stages, TrialRng, run_stage};
use cardmix_engine::{Error, Estimate, Simulation, Trials};
use cardmix_shuffles::{Cut, Shuffle, internal::below};

pub(super) const PRACTICE_STAGE: u64 = 0;
pub(super) const CONTEST_STAGE: u64 = 1;

/// Practice and the contest each get this share of the trials that are scored, but all of a short run's.
const STAGE_SHARE: u64 = 10;
const SHORT_RUN: u64 = 2_000;

/// The cards that the learner weighs in practice and in the contest: a tenth of a second for each.
pub(super) const PRACTICE_WORK: u64 = 5_000_000;
pub(super) const CONTEST_WORK: u64 = 15_000_000;

/// The standard errors by which a rival must beat the usual strategy, so that luck seldom unseats it.
const CLEAR_LEAD: f64 = 2.0;

/// About the standard deviation of a score on a well mixed deck of any usual size.
const USUAL_DEVIATION: f64 = 2.0;

/// The strategies in the contest. The first is the usual one.
const CONTESTANTS: [GuessingStrategy; 4] = [
    GuessingStrategy::LongestStretch,
    GuessingStrategy::LongestStretchBackwards,
    GuessingStrategy::SameDirection,
    GuessingStrategy::Learned,
];

/// Whether the shuffled deck is cut before the first guess.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Start {
    Uncut,
    Cut,
}

impl Start {
    /// The cards that a strategy is used on, numbered by the old order. After a cut the first card is a
    /// blind guess, and the old order is taken to go on from it.
    fn prepare<'a>(self, cards: &'a mut [u16], rng: &mut TrialRng) -> &'a [u16] {
        if self == Self::Uncut {
            return cards;
        }
        Cut::Binomial.shuffle(cards, rng);
        let (count, first) = (cards.len() as u16, cards[0]);
        cards.iter_mut().for_each(|card| *card = (*card + count - first - 1) % count);
        &cards[1..]
    }
}

/// Chooses a strategy for the simulation's deck of `cards` cards, and scores it.
pub(super) fn play<S: Shuffle + Sync>(
    simulation: &Simulation<S, u16>,
    cards: usize,
    start: Start,
    trials: &Trials,
) -> Result<(GuessingStrategy, Estimate), Error> {
    trials.check()?;
    let guessed = cards - usize::from(start == Start::Cut);
    let stage =
        |number: u64, work: u64| stage(trials, number, work / (cards * (cards + 1) / 2) as u64);

    // 1. Practise.
    let decks = each_deck(simulation, start, &stage(PRACTICE_STAGE, PRACTICE_WORK), |deck, _| {
        deck.to_vec()
    })?;
    let learner = Learner::practised(guessed, &decks);

    // 2. Hold the contest.
    let results =
        each_deck(simulation, start, &stage(CONTEST_STAGE, CONTEST_WORK), |deck, rng| {
            CONTESTANTS.map(|strategy| f64::from(right_guesses(strategy, &learner, deck, rng)))
        })?;
    let strategy = winner(&results, (1..=guessed).map(|left| 1.0 / left as f64).sum());

    // 3. Score the winner. A blind first guess counts as its mean.
    let blind = if start == Start::Cut { 1.0 / cards as f64 } else { 0.0 };
    let score = simulation.mean_with(trials, Some([1.0, cards as f64]), |cards, rng| {
        let deck = start.prepare(cards, rng);
        blind + f64::from(right_guesses(strategy, &learner, deck, rng))
    })?;
    Ok((strategy, score.estimate()))
}

/// The trials of a stage that comes before `trials`, and has at `most` so many.
pub(super) fn stage(trials: &Trials, number: u64, most: u64) -> Trials {
    let scored = trials.expected(USUAL_DEVIATION);
    trials.stage(number, (scored / STAGE_SHARE).max(scored.min(SHORT_RUN)).min(most).max(1))
}

/// What `look` makes of each deck of a stage.
pub(super) fn each_deck<S: Shuffle + Sync, T: Send>(
    simulation: &Simulation<S, u16>,
    start: Start,
    stage: &Trials,
    look: impl Fn(&[u16], &mut TrialRng) -> T + Sync,
) -> Result<Vec<T>, Error> {
    run_stage(stage, |batch: Batch| {
        let mut found = Vec::new();
        simulation.each(batch, |_, cards, rng| {
            let deck = start.prepare(cards, rng);
            found.push(look(deck, rng));
            Ok(())
        })?;
        Ok(found)
    })
}

fn right_guesses(
    strategy: GuessingStrategy,
    learner: &Learner,
    deck: &[u16],
    rng: &mut TrialRng,
) -> u32 {
    match strategy {
        GuessingStrategy::LongestStretch => longest_stretch(deck.iter().copied()),
        GuessingStrategy::LongestStretchBackwards => {
            longest_stretch(deck.iter().map(|card| deck.len() as u16 - 1 - card))
        }
        GuessingStrategy::SameDirection => same_direction(deck),
        GuessingStrategy::Learned => learner.right_guesses(deck),
        // Among distinct cards every kind is the commonest, and positions are a clue of the learner.
        GuessingStrategy::AtRandom
        | GuessingStrategy::CommonestKind
        | GuessingStrategy::ByPosition => {
            (1..=deck.len()).map(|left| u32::from(below(left, rng) == 0)).sum()
        }
    }
}

fn mean<const N: usize>(results: &[[f64; N]], index: usize) -> f64 {
    results.iter().map(|scores| scores[index]).sum::<f64>() / results.len() as f64
}

/// The contestant with the best mean score, and the first of equals.
fn leader<const N: usize>(results: &[[f64; N]]) -> usize {
    (1..N).fold(
        0,
        |best, index| if mean(results, index) > mean(results, best) { index } else { best },
    )
}

/// The same, if it is clearly ahead of the usual one.
pub(super) fn clear_leader<const N: usize>(results: &[[f64; N]]) -> Option<usize> {
    let best = leader(results);
    let lead = mean(results, best) - mean(results, 0);
    let scatter: f64 = results.iter().map(|scores| (scores[best] - scores[0] - lead).powi(2)).sum();
    (lead > CLEAR_LEAD * scatter.sqrt() / results.len() as f64).then_some(best)
}

/// The strategy to play, given each contestant's score on each deck.
fn winner(results: &[[f64; CONTESTANTS.len()]], fair: f64) -> GuessingStrategy {
    let best = leader(results);
    match clear_leader(results) {
        _ if mean(results, best) < fair => GuessingStrategy::AtRandom,
        None if mean(results, 0) >= fair => CONTESTANTS[0],
        _ => CONTESTANTS[best],
    }
}
