//! An event or a statistic after several counts of repeats, or several routines.

use crate::events::{add_tally, chance_fields, with_fraction};
use crate::fields::{Fields, fields};
use crate::plot::{BarPlot, Figure, Level, Plot, Point};
use crate::table::{cells, table};
use crate::{Error, Report};
use cardmix_core::words::plural;
use cardmix_events::{Chances, Event, Experiment, Statistic, Tally};
use itertools::Itertools;
use std::collections::BTreeMap;

/// More laws than this would be too thin as bars, so they are drawn as curves.
const MOST_BARRED: usize = 3;

const EACH_RANGE: &str = "Each simulated range holds at 95% by itself.";

fn case_fields(experiment: &Experiment) -> Fields {
    fields! { "shuffle": experiment.routine().to_string(), "times": experiment.times() }
}

fn no_rows() -> Error {
    Error::invalid("there is no chance to report; give at least one")
}

impl Report {
    /// As [`of_event`](Self::of_event), for experiments on one deck. JSON has the first at its top level, and
    /// all in `rows`. The plot shows the chance against the repeats.
    ///
    /// # Errors
    /// If there are no rows, or as for [`Tally::p_value`].
    pub fn of_event_rows(
        event: &Event,
        rows: &[(Experiment, Chances)],
        seen: Option<Tally>,
    ) -> Result<Self, Error> {
        let (first, first_chances) = rows.first().ok_or_else(no_rows)?;
        let mut lines = vec![cells!["shuffle", "times", "chance", "how it was found"]];
        let mut records = Vec::new();
        for (experiment, chances) in rows {
            lines.push(cells![
                experiment.routine(),
                experiment.times(),
                chances.shuffled.chance,
                chances.shuffled.source()
            ]);
            let mut record = case_fields(experiment);
            record.extend(chance_fields(chances, experiment.seed()));
            records.push(record);
        }
        let fair = &first_chances.fair;
        lines.push(cells!["a fair deck", "", with_fraction(&fair.chance), fair.source()]);
        let mut text =
            format!("{event}\n{}\n\n{}", plural(first.cards() as u64, "card"), table(&lines));
        if rows.iter().any(|(_, chances)| chances.shuffled.trials.is_some()) {
            text += &format!("\n\n{EACH_RANGE}");
        }
        let mut json = Self::of_event(first, event, first_chances, None)?.json;
        add_tally(seen, fair, &mut text, &mut json)?;
        json.extend(fields! { "rows": records });

        let curve = |cases: &[(Experiment, Chances)]| {
            let points = cases
                .iter()
                .map(|(case, chances)| Point::new(case.times() as f64, &chances.shuffled.chance));
            (cases[0].0.routine().to_string(), points.collect())
        };
        let plot = Plot {
            title: event.to_string(),
            x_label: "repeats".to_owned(),
            y_label: "chance".to_owned(),
            level: fair.chance.value().map(|chance| Level::named(chance, "fair deck")),
            curves: rows.chunk_by(|a, b| a.0.routine() == b.0.routine()).map(curve).collect(),
        };
        Ok(Self { text, json, records, figure: Some(Figure::Curves(plot)) })
    }

    /// As [`of_law`](Self::of_law), for experiments on one deck. JSON has the first at its top level, and all
    /// in `rows`.
    ///
    /// # Errors
    /// If there are no rows.
    pub fn of_law_rows(
        statistic: &Statistic,
        rows: &[(Experiment, BTreeMap<i64, Chances>)],
    ) -> Result<Self, Error> {
        let (first, first_law) = rows.first().ok_or_else(no_rows)?;
        let (mut texts, mut cases, mut records, mut series) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (experiment, law) in rows {
            let alone = Self::of_law(experiment, statistic, law);
            let of_case =
                |more: Fields| case_fields(experiment).into_iter().chain(more).collect::<Fields>();
            texts.push(alone.text);
            cases.push(of_case(alone.json));
            records.extend(alone.records.into_iter().map(of_case));
            let points = law
                .iter()
                .map(|(&value, chances)| Point::new(value as f64, &chances.shuffled.chance));
            series.push((experiment.shuffling(), points.collect_vec()));
        }
        let fair = first_law
            .iter()
            .map(|(&value, chances)| Point::new(value as f64, &chances.fair.chance));
        series.push(("fair deck".to_owned(), fair.collect()));
        let (title, x_label, y_label) =
            (statistic.to_string(), "value".to_owned(), "chance".to_owned());
        let figure = match rows.len() {
            ..=MOST_BARRED => Figure::Bars(BarPlot { title, x_label, y_label, series }),
            _ => Figure::Curves(Plot { title, x_label, y_label, level: None, curves: series }),
        };
        let mut json = Self::of_law(first, statistic, first_law).json;
        json.extend(fields! { "rows": cases });
        Ok(Self { text: texts.join("\n\n"), json, records, figure: Some(figure) })
    }
}
