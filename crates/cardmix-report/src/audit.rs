//! The audit of a file of recorded shuffles.

use crate::Report;
use crate::fields::{Fields, fields, fields_of};
use crate::plot::{EvidencePlot, Figure};
use cardmix_core::words::plural;
use cardmix_records::{Reader, Reading};
use cardmix_sim::{AuditReport, FairnessTest};
use itertools::Itertools;

impl Report {
    /// What `reader` read, and the `report` of that reading's audit. Its plot shows the evidence of each test.
    ///
    /// # Examples
    /// ```
    /// use cardmix_records::Reader;
    /// use cardmix_report::{Format, Report};
    ///
    /// let reader = Reader::new();
    /// let reading = reader.read("2 1 3\n3 1 2\n".as_bytes())?;
    /// let report = Report::of_audit(&reader, &reading, &reading.audit.report()?);
    /// assert!(report.render(Format::Json).contains(r#""form": "rows""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn of_audit(reader: &Reader, reading: &Reading, report: &AuditReport) -> Self {
        let mut json = fields_of(report);
        // Here `decks` counts the records, of which the start of a chain is one.
        json.extend(fields! {
            "decks": reading.rows,
            "shuffles": report.decks,
            "form": reading.form.to_string(),
            "start": reading.audit.start().to_string(),
            "chained": reader.is_chained(),
            "header_lines": reading.header_lines,
            "index_columns": reading.index_columns,
            "note_columns": reading.note_columns,
            "replayed_deals": reading.replayed_deals,
            "incomplete_deals": reading.incomplete_deals,
            "cautions": reading.cautions,
        });
        let mut text = format!("{}\n\n{report}", reader.describe(reading));
        if let Some(advice) = reader.advice(reading, report) {
            text += &format!("\n{advice}");
        }
        let plot = EvidencePlot {
            title: format!("Tests of {}", plural(report.decks, "shuffle")),
            tests: report.tests.iter().map(|test| (test.name, test.p_value)).collect(),
            cutoff: report.level / report.tests.len().max(1) as f64,
        };
        let figure = Some(Figure::Evidence(plot));
        Self { text, json, records: csv_rows(reading, report), figure }
    }
}

/// A row for each test, and one for the whole.
fn csv_rows(reading: &Reading, report: &AuditReport) -> Vec<Fields> {
    let row = |test: &FairnessTest| {
        fields! {
            "name": test.name,
            "observed": test.observed,
            "expected": test.expected,
            "p_value": test.p_value,
        }
    };
    let overall = fields! {
        "name": "overall",
        "p_value": report.p_value,
        "fair": report.is_fair(),
        "decks": reading.rows,
        "cards": report.cards,
        "riffles": report.riffles.value,
        "riffles_low": report.riffles.low,
        "riffles_high": report.riffles.high,
        "suspects": report.suspects.iter().map(|suspect| suspect.cause).join(" "),
    };
    report.tests.iter().map(row).chain([overall]).collect()
}
