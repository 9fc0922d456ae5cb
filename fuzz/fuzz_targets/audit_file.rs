//! Any bytes are read as records or refused, in every form, and no more are found than could be there.
#![no_main]

use cardmix::records::{Form, Reader};

/// Each takes another way through the reader: numbered or named cards, repeats, labels that hold
/// punctuation or spaces, and a deck that is over the limit.
const STARTS: [&str; 7] =
    ["3", "52", "AS KD 10H", "a a b #", "land^24 spell^36", r#""a, b" "c d" [e"#, "20001"];

const HEADER_ROWS: [Option<usize>; 4] = [None, Some(0), Some(1), Some(usize::MAX)];

const COLUMNS: [&str; 4] = ["a", "Drawn", "a b", "1"];

/// A report simulates for longer the larger the deck, which would starve the fuzzer.
const MOST_CARDS_TO_REPORT: usize = 5;

/// For the same reason, only this value of the high bits of the second byte asks for a report.
const WANTS_REPORT: u8 = 0b10_1010;

/// No error needs more, however long the text that it is about.
const LONGEST_MESSAGE: usize = 6000;

/// The bits of the first byte choose the settings, and those of the second the columns and the rarer forms.
fn reader(flags: u8, more_flags: u8) -> Reader {
    let mut reader = Reader::new().seed(more_flags.into());
    if let Some(start) = STARTS.get(usize::from(flags & 7)) {
        reader = reader.start(start.parse().unwrap());
    }
    if flags & 8 > 0 {
        reader = reader.chained();
    }
    if let Some(rows) = HEADER_ROWS[usize::from(flags >> 6)] {
        reader = reader.header_rows(rows);
    }
    match more_flags >> 2 & 7 {
        4 => reader = reader.columns(["a,b"]),
        5 => reader = reader.columns(["a"]).group("b"),
        6 => return reader.counts(),
        7 => reader = reader.unordered(),
        _ => {}
    }
    match flags >> 4 & 3 {
        0 => reader,
        1 => reader.hands(),
        2 => reader.column(COLUMNS[usize::from(more_flags & 3)]),
        _ => reader.partial(),
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [flags, more_flags, file @ ..] = bytes else { return };
    // A long count is within the limits, but would starve the fuzzer.
    if more_flags >> 2 & 7 == 6
        && file
            .windows(6)
            .any(|run| run.iter().all(|byte| byte.is_ascii_digit() || b",_e".contains(byte)))
    {
        return;
    }
    let reading = match reader(*flags, *more_flags).read(file) {
        Ok(reading) => reading,
        Err(error) => return assert!(error.to_string().len() < LONGEST_MESSAGE),
    };
    let cards = reading.audit.start().len();
    let fewest_bytes_each = match reading.form {
        Form::Partial => 1,
        Form::Pbn | Form::Lin => 3 * cards / 4,
        Form::Counts => return,
        _ => cards,
    };
    assert!((1..=file.len()).contains(&(reading.rows as usize * fewest_bytes_each)));

    if more_flags >> 2 == WANTS_REPORT
        && (cards <= MOST_CARDS_TO_REPORT || reading.form == Form::Pbn)
    {
        let report = reading.audit.report().unwrap();
        assert!(report.tests.iter().all(|test| (0.0..=1.0).contains(&test.p_value)));
        assert!(!report.to_string().contains("NaN"));
    }
});
