//! The chance of an event, and the whole law of a statistic.

use crate::fields::{Fields, fields, fields_of};
use crate::plot::{BarPlot, Figure, Point};
use crate::table::{cells, table};
use crate::{Error, Report};
use cardmix_core::words::plural;
use cardmix_events::{Chances, Event, Experiment, Finding, Statistic, Tally};
use cardmix_mixing::Value;
use std::collections::BTreeMap;

/// The most characters of a fraction that a table shows. JSON has every fraction.
const LONGEST_FRACTION: usize = 40;

/// The confidence of the library's intervals.
const CONFIDENCE: f64 = 0.95;

impl Report {
    /// The `chances` that `experiment` gave for `event`, and how unusual it is to have `seen` it so often.
    ///
    /// # Errors
    /// As for [`Tally::p_value`].
    ///
    /// # Examples
    /// ```
    /// use cardmix_events::Experiment;
    /// use cardmix_report::Report;
    ///
    /// let experiment = Experiment::new("4".parse()?, "riffle".parse()?);
    /// let event = "position(1) = 1".parse()?;
    /// let chances = experiment.chance(&event)?;
    /// let report = Report::of_event(&experiment, &event, &chances, Some("9/10".parse()?))?;
    /// assert!(report.to_string().contains("Seen in 9 of 10 games"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn of_event(
        experiment: &Experiment,
        event: &Event,
        chances: &Chances,
        seen: Option<Tally>,
    ) -> Result<Self, Error> {
        let row = |name: &str, finding: &Finding| {
            cells![name, with_fraction(&finding.chance), finding.source()]
        };
        let rows = [row("chance", &chances.shuffled), row("with a fair deck", &chances.fair)];
        let mut text = format!("{event}\n{experiment}\n\n{}", table(&rows));
        let mut json = fields! { "event": event.to_string() };
        json.extend(chance_fields(chances, experiment.seed()));
        add_tally(seen, &chances.fair, &mut text, &mut json)?;
        Ok(Self::of_one_record(text, json))
    }

    /// The `law` that `experiment` gave for `statistic`. Its plot has bars beside those of a fair deck.
    ///
    /// # Examples
    /// ```
    /// use cardmix_events::Experiment;
    /// use cardmix_report::Report;
    ///
    /// let experiment = Experiment::new("a^3 b^3".parse()?, "riffle".parse()?);
    /// let statistic = "run(a)".parse()?;
    /// let report = Report::of_law(&experiment, &statistic, &experiment.signed_law(&statistic)?);
    /// assert!(report.svg()?.contains("fair deck"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn of_law(
        experiment: &Experiment,
        statistic: &Statistic,
        law: &BTreeMap<i64, Chances>,
    ) -> Self {
        let mut records = Vec::new();
        let mut rows = vec![cells!["value", "chance", "fair deck"]];
        for (value, chances) in law {
            let mut record = fields! { "outcome": value };
            record.extend(chance_fields(chances, experiment.seed()));
            records.push(record);
            rows.push(cells![value, chances.shuffled.chance, chances.fair.chance]);
        }
        // A column has one method. A value that was never seen does not describe it well.
        let column = |finding: fn(&Chances) -> &Finding| {
            let seen = law.values().map(finding).find(|finding| finding.chance.value().is_some());
            seen.map(Finding::source).unwrap_or_default()
        };
        let text = format!(
            "{statistic}\n{experiment}\n\n{}\n\nChance: {}. Fair deck: {}.",
            table(&rows),
            column(|chances| &chances.shuffled),
            column(|chances| &chances.fair),
        );
        let json = fields! { "statistic": statistic.to_string(), "law": records };
        Self {
            text,
            json,
            records,
            figure: Some(Figure::Bars(bar_plot(experiment, statistic, law))),
        }
    }
}

/// Says how unusual it is to have `seen` an event so often.
pub(super) fn add_tally(
    seen: Option<Tally>,
    fair: &Finding,
    text: &mut String,
    json: &mut Fields,
) -> Result<(), Error> {
    let Some(tally) = seen else { return Ok(()) };
    let p_value = tally.p_value(&fair.chance)?;
    *text += &format!("\n\n{}", tally.verdict(&fair.chance)?);
    json.extend(fields! {
        "seen": tally.seen(),
        "games": tally.games(),
        "p_value": p_value.value().unwrap_or(p_value.high()),
        "p_value_kind": p_value.kind(),
        "warning": Tally::CAUTION.replace('\n', " "),
    });
    Ok(())
}

/// A chance to four digits, and its fraction if that is short.
pub(super) fn with_fraction(chance: &Value) -> String {
    let Value::Exact(fraction) = chance else { return chance.to_string() };
    match fraction.to_string() {
        long if long.len() > LONGEST_FRACTION => chance.to_string(),
        whole if fraction.is_integer() => whole,
        fraction => format!("{chance} = {fraction}"),
    }
}

/// The fields of a value, with `method`, and what a simulation adds even to bounds.
fn finding_fields(finding: &Finding, seed: u64) -> Fields {
    let mut fields = fields_of(&finding.chance);
    fields.entry("fraction").or_insert(serde_json::Value::Null);
    fields.extend(fields! { "method": finding.method });
    if let Some(trials) = finding.trials {
        fields.extend(fields! { "confidence": CONFIDENCE, "trials": trials, "seed": seed, "is_approximate": false });
    }
    if let Some(met) = finding.trials_met {
        fields.extend(fields! { "trials_met": met });
    }
    fields
}

/// The shuffled chance as in any result, and the fair one under names that begin with `fair`.
pub(super) fn chance_fields(chances: &Chances, seed: u64) -> Fields {
    let mut fields = finding_fields(&chances.shuffled, seed);
    for (name, value) in finding_fields(&chances.fair, seed) {
        fields.insert(
            if name == "value" { "fair".to_owned() } else { format!("fair_{name}") },
            value,
        );
    }
    fields
}

fn bar_plot(
    experiment: &Experiment,
    statistic: &Statistic,
    law: &BTreeMap<i64, Chances>,
) -> BarPlot {
    let points = |finding: fn(&Chances) -> &Finding| {
        let point = |(&value, chances)| Point::new(value as f64, &finding(chances).chance);
        law.iter().map(point).collect()
    };
    BarPlot {
        title: format!("{statistic}, {}", plural(experiment.cards() as u64, "card")),
        x_label: statistic.to_string(),
        y_label: "chance".to_owned(),
        series: vec![
            (experiment.shuffling(), points(|chances| &chances.shuffled)),
            ("fair deck".to_owned(), points(|chances| &chances.fair)),
        ],
    }
}
