//! An event that parses must print as text that parses to the same, and must be read off a deck or
//! refused with a column.
#![no_main]

use cardmix::events::{Error, Event, Statistic};
use cardmix::prelude::*;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let deck: Deck = "a b a 1 in 2 b".parse().unwrap();
    let moves = Permutation::from_destinations([3, 0, 6, 1, 5, 2, 4]).unwrap();
    if let Ok(statistic) = text.parse::<Statistic>() {
        assert_eq!(statistic.to_string().parse().as_ref(), Ok(&statistic));
        let is_a_sum = text.contains(['+', '-', '−', '*', '×']);
        assert!(statistic.value(&deck, &moves).unwrap_or(0) <= deck.len() || is_a_sum);
    }
    let read = text.parse::<Event>().and_then(|event| {
        assert_eq!(event.to_string().parse().as_ref(), Ok(&event));
        event.holds(&deck, &moves)
    });
    match read {
        Ok(_) => {}
        Err(Error::Parse { column, .. }) => assert!(column <= text.chars().count() + 1),
        Err(Error::Invalid { problem, .. }) => assert!(problem.contains("`given`")),
        Err(other) => panic!("an error without a column: {other}"),
    }
});
