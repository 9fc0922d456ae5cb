//! A permutation that parses, in either notation, must survive both.
#![no_main]

use cardmix::prelude::*;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let parsed =
        [text.parse(), Permutation::parse_arrangement(text), Permutation::parse_cycles(12, text)];
    for moves in parsed.into_iter().flatten() {
        assert_eq!(moves.to_string().parse().as_ref(), Ok(&moves));
        assert_eq!(Permutation::parse_cycles(moves.len(), &moves.cycle_notation()), Ok(moves));
    }
});
