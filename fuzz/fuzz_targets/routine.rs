//! A routine that parses must print as text that parses to the same, must lose no card, and must
//! make only what its law allows.
#![no_main]

use cardmix::distance::Obstacle;
use cardmix::prelude::*;
use cardmix::shuffles::Step;

/// Enough to split into parts, and few enough to list every order.
const SMALL_DECK: usize = 4;

fn shuffled(routine: &Routine, cards: usize) -> Permutation {
    let mut deck = Vec::from_iter(0..cards);
    routine.shuffle(&mut deck, &mut Xoshiro256PlusPlus::seed_from_u64(1));
    Permutation::from_arrangement(deck).unwrap()
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(routine) = text.parse::<Routine>() else { return };
    assert_eq!(routine.to_string().parse().as_ref(), Ok(&routine));
    if let Ok(step) = text.parse::<Step>() {
        assert_eq!(Routine::from(step), routine);
    }
    if routine.step_count() >= 200 {
        return;
    }
    let (simple, cards) = (routine.simplified(), text.len());
    shuffled(&routine, cards);
    shuffled(&simple, cards);
    assert_eq!(Obstacle::find(cards, &routine).is_ok(), routine.check(cards).is_ok());
    if routine.step_count() < 6
        && let (Ok(law), Ok(same)) = (routine.law(SMALL_DECK), simple.law(SMALL_DECK))
    {
        assert!(law.contains_key(&shuffled(&routine, SMALL_DECK)));
        assert_eq!(law, same);
    }
});
