//! A deck or a deal that parses must print as text that parses to the same.
#![no_main]

use cardmix::prelude::*;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Some(deck) = text.parse::<Deck>().ok().filter(|deck| deck.len() < 10_000) {
        assert_eq!(deck.to_string().parse(), Ok(deck));
    }
    if let Some(deal) = text.parse::<Deal>().ok().filter(|deal| deal.len() < 10_000) {
        assert_eq!(deal.to_string().parse(), Ok(deal));
    }
});
