//! Any bytes are read as a deck list or refused, and the deck that is read can be written and read again.
#![no_main]

use cardmix::records::{DeckList, ListFormat, limits::MAX_LISTED_CARDS};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // Long repeats in the notation are the `deck` target's, and would starve this one.
    if bytes.contains(&b'^') {
        return;
    }
    let typed =
        std::str::from_utf8(bytes).ok().filter(|text| text.contains(' ')).map(DeckList::typed);
    for list in [DeckList::read(bytes)].into_iter().chain(typed).flatten() {
        if list.format != ListFormat::Notation {
            assert!((1..=MAX_LISTED_CARDS).contains(&list.deck.len()));
            assert_eq!(list.deck.to_string().parse(), Ok(list.deck));
        }
    }
});
