//! One result, in each of the three formats.

use crate::arguments::Format;
use crate::plot::Drawing;
use crate::spreadsheet;
use cardmix::mixing::Value;
use cardmix::num_rational::BigRational;
use serde_json::{Map, Value as Json, json};
use std::io::{self, Write};

pub(crate) type Fields = Map<String, Json>;

/// The fields of a JSON object, in order.
macro_rules! fields {
    ($($tokens:tt)*) => {
        match serde_json::json!({ $($tokens)* }) {
            serde_json::Value::Object(fields) => fields,
            _ => unreachable!("braces make an object"),
        }
    };
}
pub(crate) use fields;

pub(crate) struct Report {
    /// For people.
    pub(crate) text: String,
    /// The rows of the CSV, whose header is every field that any of them has.
    pub(crate) records: Vec<Fields>,
    pub(crate) json: Fields,
}

/// What a command made. The report is printed first, so no fault of the plot can lose it.
pub(crate) struct Outcome {
    pub(crate) report: Report,
    pub(crate) drawing: Option<Drawing>,
}

impl From<Report> for Outcome {
    fn from(report: Report) -> Self {
        Self { report, drawing: None }
    }
}

impl Report {
    pub(crate) fn write(&self, format: Format, out: &mut impl Write) -> io::Result<()> {
        match format {
            Format::Table => writeln!(out, "{}", self.text),
            Format::Json => writeln!(out, "{:#}", json!(self.json)),
            Format::Csv => {
                let header: Vec<&String> =
                    itertools::Itertools::unique(self.records.iter().flat_map(Map::keys)).collect();
                let cells = |record: &Fields| {
                    header
                        .iter()
                        .map(|&name| record.get(name).map(cell).unwrap_or_default())
                        .collect()
                };
                let lines = std::iter::once(header.iter().map(|&name| name.clone()).collect())
                    .chain(self.records.iter().map(cells));
                lines.into_iter().try_for_each(|line: Vec<String>| out.write_all(&csv_line(&line)?))
            }
        }
    }
}

fn cell(value: &Json) -> String {
    match value {
        Json::Null => String::new(),
        Json::String(text) => spreadsheet::as_text(text).into_owned(),
        Json::Array(items) => items.iter().map(cell).collect::<Vec<_>>().join(" "),
        other => other.to_string(),
    }
}

pub(crate) fn csv_line(cells: &[impl AsRef<[u8]>]) -> io::Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(cells)?;
    writer.into_inner().map_err(csv::IntoInnerError::into_error)
}

/// Columns under the first row, each as wide as its widest cell.
pub(crate) fn table(rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let rows: Vec<Vec<String>> = rows.into_iter().collect();
    let width = |column: usize| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .map(|cell| cell.chars().count())
            .filter(|&width| width <= 60)
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<usize> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    let line = |row: &Vec<String>| {
        let line: String =
            row.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}  ")).collect();
        line.trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

/// `kind`, `value`, `low`, `high`, and what else that kind has. A number beyond `f64` is null.
pub(crate) fn value_fields(value: &Value) -> Fields {
    let mut fields = fields! { "kind": value.kind(), "value": value.value(), "low": value.low(), "high": value.high() };
    match value {
        Value::Exact(fraction) => fields.extend(fields! { "fraction": fraction.to_string() }),
        Value::Estimate(estimate) => fields.extend(simulation_fields(estimate)),
        _ => {}
    }
    fields
}

/// How a simulation was run, and how far its interval can be trusted.
pub(crate) fn simulation_fields(estimate: &cardmix::sim::Estimate) -> Fields {
    fields! {
        "confidence": estimate.confidence, "trials": estimate.trials, "seed": estimate.seed,
        "is_approximate": estimate.is_approximate,
    }
}

/// A fraction to four digits.
pub(crate) fn rounded(fraction: &BigRational) -> String {
    Value::Exact(fraction.clone()).to_string()
}

pub(crate) fn plural(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
