//! All that the page shows of one answer at one moment. Every job fills in the same sheet, and
//! `app/protocol.ts` has its shape.

use crate::command::Command;
use crate::refusal::{Blame, Field, Refusal};
use cardmix::report::{Format, Report};
use cardmix_core::gist::Gist;
use cardmix_report::internal::{Drawing, Medium, Snapshot, drawing};
use serde::Serialize;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Sheet {
    pub(crate) is_finished: bool,
    /// Whether the work that is left only seeks a proof.
    pub(crate) is_proving: bool,
    /// The share of the most work that it may take which is done.
    pub(crate) progress: f64,
    /// One for each routine that is compared, and otherwise at most one.
    pub(crate) cases: Vec<Case>,
    /// Which of several cases is better.
    pub(crate) ranking: Option<String>,
    pub(crate) steps: Vec<String>,
    pub(crate) bars: Vec<Bar>,
    pub(crate) fitted: Option<Fitted>,
    /// None while there is too little to plot.
    pub(crate) chart: Option<Chart>,
    command: Command,
    files: Files,
}

#[derive(Serialize)]
pub(crate) struct Case {
    pub(crate) name: Option<String>,
    pub(crate) gist: Gist,
    pub(crate) snapshots: Vec<Snapshot>,
}

/// A chance, to be drawn beside others.
#[derive(Serialize)]
pub(crate) struct Bar {
    pub(crate) name: &'static str,
    pub(crate) figure: String,
    /// As a share of the longest bar.
    pub(crate) length: f64,
}

/// A shuffle that was fitted to records, to be carried into another job.
#[derive(Serialize)]
pub(crate) struct Fitted {
    pub(crate) routine: String,
    pub(crate) cards: usize,
}

#[derive(Serialize)]
pub(crate) struct Chart {
    /// What the plot shows. On a screen it has neither a title nor a name for its vertical axis.
    caption: &'static str,
    phone: Drawing,
    desktop: Drawing,
}

/// Just what the command prints and plots.
#[derive(Serialize)]
struct Files {
    text: String,
    csv: String,
    json: String,
    svg: String,
}

impl Chart {
    pub(crate) fn new(caption: &'static str, report: &Report) -> Result<Self, Refusal> {
        let phone = drawing(report, Medium::Phone).blame(Field::Page)?;
        let desktop = drawing(report, Medium::Desktop).blame(Field::Page)?;
        Ok(Self { caption, phone, desktop })
    }
}

impl Sheet {
    /// A finished sheet with no cases yet, for the `report` that `command` gives.
    pub(crate) fn new(report: &Report, command: &Command, chart: Chart) -> Result<Self, Refusal> {
        let files = Files {
            text: report.render(Format::Table),
            csv: report.render(Format::Csv),
            json: report.render(Format::Json),
            svg: report.svg().blame(Field::Page)?,
        };
        Ok(Self {
            is_finished: true,
            is_proving: false,
            progress: 1.0,
            cases: Vec::new(),
            ranking: None,
            steps: Vec::new(),
            bars: Vec::new(),
            fitted: None,
            chart: Some(chart),
            command: command.clone(),
            files,
        })
    }
}
