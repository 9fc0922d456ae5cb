//! Any bytes are read as decks or refused, and no more decks are found than could be there.
#![no_main]

#[path = "../../crates/cardmix-cli/src/records/mod.rs"]
#[expect(dead_code, reason = "the command line prints the rest")]
mod records;
#[path = "../../crates/cardmix-cli/src/spreadsheet.rs"]
#[expect(dead_code, reason = "the command line also writes")]
mod spreadsheet;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [flags, file @ ..] = bytes else { return };
    let options = records::Options {
        start: ["", "3", "AS KD 10H", "a a b #"]
            .get(usize::from(flags & 3))
            .and_then(|deck| deck.parse().ok())
            .filter(|_| flags & 3 > 0),
        is_chained: flags & 4 > 0,
        header_rows: (flags & 8 > 0).then_some(1),
        seed: 0,
    };
    if let Ok(reading) = records::read(file, &options) {
        assert!((1..=file.len()).contains(&(reading.rows as usize * reading.start.len())));
        if reading.start.len() < 6 && flags >> 4 == 0 {
            assert!((0.0..=1.0).contains(&reading.audit.report().unwrap().p_value));
        }
    }
});
