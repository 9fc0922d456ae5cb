//! CSV.
//!
//! A spreadsheet runs a cell that begins like a formula. A leading apostrophe keeps it text,
//! and the reader of recorded decks takes it off again.

use crate::fields::Fields;
use itertools::Itertools;
use serde_json::Value as Json;
use std::borrow::Cow;

fn looks_like_a_formula(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(['=', '+', '-', '@'])
}

fn as_text(text: &str) -> Cow<'_, str> {
    if looks_like_a_formula(text) { format!("'{text}").into() } else { text.into() }
}

/// A line for each record, under a header of every field that any of them has.
pub(crate) fn of_records(records: &[Fields]) -> String {
    let header: Vec<String> = records.iter().flat_map(Fields::keys).unique().cloned().collect();
    let mut text = line(&header);
    for record in records {
        let cells = header.iter().map(|name| record.get(name).map(cell).unwrap_or_default());
        text += &line(&cells.collect_vec());
    }
    text
}

fn cell(value: &Json) -> String {
    match value {
        Json::Null => String::new(),
        Json::String(text) => as_text(text).into_owned(),
        Json::Array(items) => items.iter().map(cell).collect::<Vec<_>>().join(" "),
        other => other.to_string(),
    }
}

/// Text as a cell, with any quotes that it needs.
pub(crate) fn one_cell(text: &str) -> String {
    line(&[as_text(text).into_owned()]).trim_ascii_end().to_owned()
}

/// One line, with any quotes that its cells need.
fn line(cells: &[String]) -> String {
    // The writer's usual buffer is far larger than a line.
    let mut writer = csv::WriterBuilder::new().buffer_capacity(256).from_writer(Vec::new());
    writer.write_record(cells).expect("writing to memory cannot fail");
    let bytes = writer.into_inner().expect("writing to memory cannot fail");
    String::from_utf8(bytes).expect("the cells are text")
}
