//! One result, ready for each format. Each kind of result adds its constructor in a file of its own.

use crate::fields::Fields;
use crate::plot::{Drawing, Figure, Medium};
use crate::{Error, spreadsheet};
use std::fmt;

/// A form of text for results.
///
/// # Examples
/// ```
/// use cardmix_report::{Format, Report};
///
/// let report = Report::of_kappa(&cardmix_mixing::Kappa::of_deck(&"2".parse()?, None)?);
/// assert_eq!(report.render(Format::Csv), "kind,value,low,high,fraction\nexact,0.5,0.5,0.5,1/2\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Columns and sentences, for people.
    Table,
    /// Rows for a spreadsheet. Text that begins like a formula gets an apostrophe before it.
    Csv,
    /// One object. A number beyond `f64` is null.
    Json,
}

/// A result, laid out. It displays as its table, with the verdict.
///
/// # Examples
/// ```
/// use cardmix_report::Report;
///
/// let report = Report::of_kappa(&cardmix_mixing::Kappa::of_deal(&"poker".parse()?, None)?);
/// assert!(report.to_string().starts_with("κ₁        8.427\nkind      exact\n"));
/// assert!(report.svg().is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
pub struct Report {
    pub(crate) text: String,
    pub(crate) json: Fields,
    /// The rows of the CSV.
    pub(crate) records: Vec<Fields>,
    pub(crate) figure: Option<Figure>,
}

impl Report {
    /// A result whose JSON is also its one row of CSV.
    pub(crate) fn of_one_record(text: String, json: Fields) -> Self {
        Self { text, records: vec![json.clone()], json, figure: None }
    }

    /// The whole text in this format, with its last newline.
    pub fn render(&self, format: Format) -> String {
        match format {
            Format::Table => format!("{self}\n"),
            Format::Csv => spreadsheet::of_records(&self.records),
            Format::Json => format!("{:#}\n", serde_json::Value::Object(self.json.clone())),
        }
    }

    /// The plot, as an SVG document.
    ///
    /// # Errors
    /// If this kind of result has no plot, or the drawing fails.
    pub fn svg(&self) -> Result<String, Error> {
        Ok(drawing(self, Medium::File)?.svg)
    }
}

/// The plot of a report, for some medium. On a screen its values are shown in percent.
///
/// # Errors
/// As for [`Report::svg`].
pub fn drawing(report: &Report, medium: Medium) -> Result<Drawing, Error> {
    match &report.figure {
        Some(figure) => figure.drawing(medium),
        None => Err(Error::invalid("this kind of result has no plot")),
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
