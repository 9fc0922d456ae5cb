//! Any bytes are read as records or refused, in every form, and no more are found than could be there.
#![no_main]

use cardmix::records::{Form, Reader};

const STARTS: [&str; 3] = ["3", "AS KD 10H", "a a b #"];

/// A report simulates for longer the larger the deck, which would starve the fuzzer.
const MOST_CARDS_TO_REPORT: usize = 5;

/// The bits of the first byte choose the settings.
fn reader(flags: u8) -> Reader {
    let mut reader = Reader::new();
    if let Some(start) = STARTS.get(usize::from(flags & 3)) {
        reader = reader.start(start.parse().unwrap());
    }
    if flags & 4 > 0 {
        reader = reader.chained();
    }
    if flags & 8 > 0 {
        reader = reader.header_rows(1);
    }
    match flags >> 4 & 3 {
        0 => reader,
        1 => reader.hands(),
        2 => reader.column("a"),
        _ => reader.partial(),
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [flags, file @ ..] = bytes else { return };
    let Ok(reading) = reader(*flags).read(file) else { return };
    let cards = reading.audit.start().len();
    let fewest_bytes_each = match reading.form {
        Form::Partial => 1,
        Form::Pbn => 3 * cards / 4,
        _ => cards,
    };
    assert!((1..=file.len()).contains(&(reading.rows as usize * fewest_bytes_each)));

    if flags >> 6 == 0 && (cards <= MOST_CARDS_TO_REPORT || reading.form == Form::Pbn) {
        let report = reading.audit.report().unwrap();
        assert!(report.tests.iter().all(|test| (0.0..=1.0).contains(&test.p_value)));
        assert!(!report.to_string().contains("NaN"));
    }
});
