use crate::effort::shuffle_cost;
use crate::limits::MAX_SHUFFLE_WORK;
use crate::{Error, Value};
use cardmix_distance::internal::float;
use cardmix_distance::{Walk, riffle_then_cut_chance};
use cardmix_perm::internal::fraction;
use cardmix_perm::{Deck, Permutation};
use cardmix_repeated::DescentPolynomial;
use cardmix_repeated::limits::MAX_SHOE_CARDS;
use cardmix_shuffles::internal::{Part, parts};
use cardmix_shuffles::{Cut, Model, Riffle, Routine, Shuffle, Step};
use cardmix_sim::{Simulation, Trials, estimate_chance};

/// The chance that one deck becomes another.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Transition {
    /// The chance.
    pub chance: Value,
    /// How it was found.
    pub method: &'static str,
    /// The descent polynomial from the one to the other, if it can be had.
    pub descent_polynomial: Option<DescentPolynomial>,
}

/// The chance that `times` repeats of `routine` turn `from` into `to`, by the best method known.
/// Facings are ignored. `trials` are run only if nothing exact applies: a trial takes some
/// milliseconds for riffles, and otherwise as long as the shuffling.
///
/// # Errors
/// If the decks hold different cards or a step does not fit; or if a simulation is needed and is
/// refused, cancelled or beyond [`MAX_SHUFFLE_WORK`].
///
/// # Examples
/// ```
/// use cardmix_mixing::transition_chance;
/// use cardmix_sim::Trials;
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
    let simple = routine.simplified();
    let riffles = match (routine.as_riffle(), parts(&simple)) {
        (Some(packets), _) => {
            packets.times(times).ok().map(|packets| (from, to, packets, descent_polynomial.clone()))
        }
        (_, [(Part::Step(Step::Unriffle(undo)), count)]) => undo
            .packets()
            .times(count.saturating_mul(times))
            .ok()
            .map(|packets| (to, from, packets, DescentPolynomial::between(to, from).ok())),
        _ => None,
    };
    let by_polynomial = riffles
        .as_ref()
        .and_then(|(_, _, packets, polynomial)| polynomial.as_ref()?.chance(packets).ok());
    let (chance, method) = if let Some(chance) = by_polynomial {
        (Value::Exact(chance), "descent polynomial")
    } else if let Some(found) = without_simulation(from, &target, &simple, times) {
        found
    } else if let Some((from, to, packets, _)) = riffles.filter(|_| from.len() <= MAX_SHOE_CARDS) {
        (Value::Estimate(estimate_chance(from, to, &packets, trials)?), "annealing")
    } else if shuffle_cost(from.len(), routine, times) > MAX_SHUFFLE_WORK as f64 {
        return Err(Error::TooLarge {
            what: "cards moved in one simulated shuffle",
            limit: MAX_SHUFFLE_WORK,
        });
    } else {
        let seen = Simulation::new(from.kinds().to_vec(), routine.times(times))
            .proportion(trials, |kinds| kinds == target)?;
        (Value::Estimate(seen.estimate()), "simulation")
    };
    Ok(Transition { chance, method, descent_polynomial })
}

fn without_simulation(
    from: &Deck,
    target: &[usize],
    routine: &Routine,
    times: u64,
) -> Option<(Value, &'static str)> {
    let cards = from.len();
    let makes_it = |moves: &Permutation| {
        moves.destinations().iter().zip(from.kinds()).all(|(&to, &kind)| target[to] == kind)
    };
    let fixed = if times == 0 {
        Permutation::identity(cards).ok()
    } else {
        routine.fixed_permutation(cards).ok().flatten()
    };
    if let Some(once) = fixed {
        return Some((
            Value::Exact(fraction(u8::from(makes_it(&once.times(times))), 1u32)),
            "no randomness",
        ));
    }
    let whole = routine.repeated(times).map(|whole| whole.simplified());
    let moves =
        from.is_distinct().then(|| Permutation::from_arrangement(target.to_vec()).ok()).flatten();
    let by_formula =
        match (parts(whole.as_ref().unwrap_or(routine)), moves.filter(|_| whole.is_ok())) {
            ([(Part::Step(Step::FisherYates(_)), _)], _) => {
                from.reordering_count().ok().map(|count| (fraction(1, count), "uniform"))
            }
            ([(Part::Step(Step::Riffle(riffle)), count)], Some(moves)) => riffle
                .packets()
                .times(*count)
                .ok()
                .and_then(|packets| Riffle::with_packets(packets).chance(&moves).ok())
                .map(|chance| (chance, "Bayer-Diaconis")),
            ([(Part::Step(step), 1)], Some(moves)) => {
                step.chance(&moves).ok().map(|chance| (chance, "the step's formula"))
            }
            (
                [
                    (Part::Step(Step::Riffle(riffle)), count),
                    (Part::Step(Step::Cut(Cut::Uniform)), _),
                ],
                Some(moves),
            ) => riffle
                .packets()
                .times(*count)
                .ok()
                .and_then(|packets| riffle_then_cut_chance(&moves, &packets).ok())
                .map(|chance| (chance, "McGrath")),
            _ => None,
        };
    if let Some((chance, method)) = by_formula {
        return Some((Value::Exact(chance), method));
    }
    let mut walk = Walk::of_routine(cards, routine).ok()?;
    if let Ok(law) = walk.law(times) {
        let chances =
            Permutation::all(cards).ok()?.filter(makes_it).map(|moves| law.chance(&moves));
        return Some((Value::Exact(chances.sum()), "exact walk"));
    }
    let law = walk.law_float(times).ok()?;
    let (sum, error, terms) = law.iter().filter(|(moves, _)| makes_it(moves)).fold(
        (0.0, 0.0, 0.0),
        |(sum, error, terms), (_, chance)| {
            (sum + chance.value(), error + chance.error(), terms + 1.0)
        },
    );
    Some((Value::Float(float(sum, error + sum * terms * f64::EPSILON).at_most(1.0)), "exact walk"))
}
