//! `chance --event`: the chance of an event, or the whole law of a statistic.

use crate::failure::Failure;
use crate::output::{Fields, Outcome, Report, fields, plural, table, value_fields};
use crate::plot::{BarPlot, Figure, PlotFile, Point};
use crate::progress::Bar;
use cardmix::events::{Chances, Error, Event, Experiment, Finding, Statistic, Tally};
use cardmix::mixing::Value;
use cardmix::prelude::*;
use std::{collections::BTreeMap, path::Path, str::FromStr};

/// The most characters of a fraction that a table shows. JSON has every fraction.
const LONGEST_FRACTION: usize = 40;

/// The confidence of the library's intervals.
const CONFIDENCE: f64 = 0.95;

const AFTER_THE_FACT: &str = "\
The p-value holds only for an event chosen before the games, with every game counted. An event
chosen after the fact, because it stood out, overstates how unusual the tally is.";

#[derive(Clone)]
pub(super) enum Asked {
    Event(Event),
    Statistic(Statistic),
}

impl FromStr for Asked {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        text.parse().map(Self::Statistic).or_else(|_| text.parse().map(Self::Event))
    }
}

/// What the report says of the experiment.
pub(super) struct Setting<'a> {
    pub(super) cards: usize,
    pub(super) shuffle: &'a Routine,
    pub(super) times: u64,
    pub(super) seed: u64,
}

impl Setting<'_> {
    fn shuffling(&self) -> String {
        format!("shuffle {}, {}", self.shuffle, plural(self.times, "time"))
    }

    fn heading(&self, asked: &str) -> String {
        format!("{asked}\n{}, {}", plural(self.cards as u64, "card"), self.shuffling())
    }

    /// The fields of a value, with `method`, and what a simulation adds even to bounds.
    fn finding_fields(&self, finding: &Finding) -> Fields {
        let mut fields = value_fields(&finding.chance);
        fields.entry("fraction").or_insert(serde_json::Value::Null);
        fields.extend(fields! { "method": finding.method });
        if let Some(trials) = finding.trials {
            fields
                .extend(fields! { "confidence": CONFIDENCE, "trials": trials, "seed": self.seed });
        }
        fields
    }

    /// The shuffled chance as in any result, and the fair one under names that begin with `fair`.
    fn chance_fields(&self, chances: &Chances) -> Fields {
        let mut fields = self.finding_fields(&chances.shuffled);
        for (name, value) in self.finding_fields(&chances.fair) {
            fields.insert(
                if name == "value" { "fair".to_owned() } else { format!("fair_{name}") },
                value,
            );
        }
        fields
    }
}

pub(super) fn run(
    experiment: Experiment,
    setting: &Setting,
    asked: &Asked,
    seen: Option<Tally>,
    plot: Option<&Path>,
) -> Result<Outcome, Failure> {
    let bar = Bar::new();
    let experiment = experiment.with_progress(bar.callback());
    match asked {
        Asked::Event(_) if plot.is_some() => Err(Failure::Input(
            "--plot draws a whole law, so give --event a statistic alone, with no comparison"
                .to_owned(),
        )),
        Asked::Statistic(statistic) if seen.is_some() => Err(Failure::Input(format!(
            "--seen needs an event that either happens or does not, such as `{statistic} >= 2`"
        ))),
        Asked::Event(event) => {
            let chances = experiment.chance(event).map_err(in_event)?;
            Ok(report_event(setting, event, &chances, seen)?.into())
        }
        Asked::Statistic(statistic) => {
            let file = plot.map(PlotFile::checked).transpose()?;
            let law = experiment.law(statistic).map_err(in_event)?;
            let drawing =
                file.map(|file| file.with(Figure::Bars(bar_plot(setting, statistic, &law))));
            Ok(Outcome { report: report_law(setting, statistic, &law), drawing })
        }
    }
}

/// Says which argument a column is in.
fn in_event(error: Error) -> Failure {
    match error {
        Error::Parse { .. } => Failure::Input(format!("in --event, {error}")),
        other => other.into(),
    }
}

fn report_event(
    setting: &Setting,
    event: &Event,
    chances: &Chances,
    seen: Option<Tally>,
) -> Result<Report, Failure> {
    let row = |name: &str, finding: &Finding| {
        let fraction = match &finding.chance {
            Value::Exact(fraction) => {
                Some(fraction.to_string()).filter(|text| text.len() <= LONGEST_FRACTION)
            }
            _ => None,
        };
        let chance = match fraction {
            Some(fraction) if fraction.contains('/') => format!("{} = {fraction}", finding.chance),
            Some(whole) => whole,
            None => finding.chance.to_string(),
        };
        vec![name.to_owned(), chance, source(finding)]
    };
    let rows = [row("chance", &chances.shuffled), row("with a fair deck", &chances.fair)];
    let mut text = format!("{}\n\n{}", setting.heading(&event.to_string()), table(rows));
    let mut json = fields! { "event": event.to_string() };
    json.extend(setting.chance_fields(chances));
    if let Some(tally) = seen {
        let p_value = tally.p_value(&chances.fair.chance)?;
        text += &format!(
            "\n\n{}\n{AFTER_THE_FACT}",
            tally_sentence(tally, &chances.fair.chance, &p_value)
        );
        json.extend(fields! {
            "seen": tally.seen(),
            "games": tally.games(),
            "p_value": p_value.value().unwrap_or(p_value.high()),
            "p_value_kind": p_value.kind(),
            "warning": AFTER_THE_FACT.replace('\n', " "),
        });
    }
    Ok(Report { text, records: vec![json.clone()], json })
}

fn tally_sentence(tally: Tally, fair: &Value, p_value: &Value) -> String {
    let games = tally.games() as f64;
    let expected = match fair.value() {
        Some(chance) => format!("{:.1}", chance * games),
        None => format!("at most {:.1}", fair.high() * games),
    };
    let p_value = match p_value {
        _ if p_value.high() < 1e-250 => "below 1e-250".to_owned(),
        Value::Bounds(_) => format!("{p_value} (a range, as the fair chance is simulated)"),
        _ => p_value.to_string(),
    };
    format!(
        "Seen in {} of {}, where fair shuffles average {expected}.\nThe exact two-sided p-value is {p_value}.",
        tally.seen(),
        plural(tally.games(), "game")
    )
}

/// What kind of number a finding is, and how it was found.
fn source(finding: &Finding) -> String {
    match (finding.trials, &finding.chance) {
        (Some(trials), Value::Bounds(_)) => {
            format!("bounds at 95%: not seen in {}", plural(trials, "trial"))
        }
        (Some(trials), _) => format!("estimate at 95%, from {}", plural(trials, "trial")),
        (None, chance) => format!("{}, {}", chance.kind(), finding.method),
    }
}

fn report_law(setting: &Setting, statistic: &Statistic, law: &BTreeMap<usize, Chances>) -> Report {
    let mut records = Vec::new();
    let mut rows = vec![["value", "chance", "fair deck"].map(str::to_owned).to_vec()];
    for (value, chances) in law {
        let mut record = fields! { "outcome": value };
        record.extend(setting.chance_fields(chances));
        records.push(record);
        rows.push(vec![
            value.to_string(),
            chances.shuffled.chance.to_string(),
            chances.fair.chance.to_string(),
        ]);
    }
    // A column has one method. A value that was never seen does not describe it well.
    let column = |finding: fn(&Chances) -> &Finding| {
        let seen = law.values().map(finding).find(|finding| finding.chance.value().is_some());
        seen.map(source).unwrap_or_default()
    };
    let text = format!(
        "{}\n\n{}\n\nChance: {}. Fair deck: {}.",
        setting.heading(&statistic.to_string()),
        table(rows),
        column(|chances| &chances.shuffled),
        column(|chances| &chances.fair),
    );
    Report { text, json: fields! { "statistic": statistic.to_string(), "law": records }, records }
}

fn bar_plot(setting: &Setting, statistic: &Statistic, law: &BTreeMap<usize, Chances>) -> BarPlot {
    let points = |finding: fn(&Chances) -> &Finding| {
        let point = |(&value, chances)| {
            let chance = &finding(chances).chance;
            Point { x: value as u64, value: chance.value(), low: chance.low(), high: chance.high() }
        };
        law.iter().map(point).collect()
    };
    BarPlot {
        title: format!("{statistic}, {}", plural(setting.cards as u64, "card")),
        x_label: statistic.to_string(),
        y_label: "chance".to_owned(),
        series: vec![
            (setting.shuffling(), points(|chances| &chances.shuffled)),
            ("fair deck".to_owned(), points(|chances| &chances.fair)),
        ],
    }
}
