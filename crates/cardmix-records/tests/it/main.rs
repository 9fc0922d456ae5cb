//! Each form, as people save it. The files in `inputs` are made up.

mod card_a_line;
mod column;
mod deck_lists;
mod hands;
mod logs;
mod partial;
mod pbn;
mod rows;

use cardmix_records::{Reader, Reading};

#[track_caller]
fn read(reader: &Reader, file: &str) -> Reading {
    reader.read(file.as_bytes()).unwrap_or_else(|error| panic!("{error}\n{file:.300}"))
}

/// Every statistic of the records, which differs if any card is read in another place.
#[track_caller]
fn statistics(reader: &Reader, file: &str) -> Vec<f64> {
    let report = read(reader, file).audit.report().unwrap();
    report.tests.iter().map(|test| test.observed).chain([report.decks as f64]).collect()
}

#[track_caller]
fn assert_read_alike(reader: &Reader, clean: &str, variants: &[String]) {
    let wanted = statistics(reader, clean);
    for file in variants {
        assert_eq!(statistics(reader, file), wanted, "{file:.300}");
    }
}

#[track_caller]
fn assert_refused(reader: &Reader, file: &str, cause: &str) {
    let message = reader.read(file.as_bytes()).unwrap_err().to_string();
    assert!(message.contains(cause), "{message}\n{file:.300}");
}

/// The file with each line rewritten, given its number from 0.
fn each_line(file: &str, line: impl Fn(usize, &str) -> String) -> String {
    file.lines().enumerate().map(|(index, text)| line(index, text) + "\n").collect()
}
