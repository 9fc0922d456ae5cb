//! A routine that parses must print as text that parses to the same, and must lose no card.
#![no_main]

use cardmix::prelude::*;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(routine) = text.parse::<Routine>() else { return };
    assert_eq!(routine.to_string().parse().as_ref(), Ok(&routine));
    if routine.step_count() < 200 {
        let (mut cards, mut rng) =
            (Vec::from_iter(0..text.len()), Xoshiro256PlusPlus::seed_from_u64(1));
        routine.shuffle(&mut cards, &mut rng);
        routine.simplified().shuffle(&mut cards, &mut rng);
        assert!(Permutation::from_arrangement(cards).is_ok());
    }
});
