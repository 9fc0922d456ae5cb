//! A plan: its steps in words, and the frontier of time against distance.

use crate::Report;
use crate::fields::{Fields, fields};
use crate::plot::{Figure, Level, Plot, Point};
use crate::table::{cells, table};
use cardmix_mixing::{Plan, Proposal, Value};
use itertools::Itertools;

impl Report {
    /// A plan. Its CSV and its plot are of the frontier.
    pub fn of_plan(plan: &Plan) -> Self {
        let mut lines = vec![cells!["seconds", "tv", "surely", "routine"]];
        for point in &plan.frontier {
            let range = match &point.distance {
                Value::Exact(_) | Value::Float(_) => point.distance.kind().to_owned(),
                other => other.ends_in_words().join(" to "),
            };
            lines.push(cells![point.seconds, point.distance_in_words(), range, point.routine]);
        }
        let records = plan.frontier.iter().map(record).collect_vec();
        let mut best = record(&plan.best);
        best.extend(fields! { "steps": plan.best.steps() });
        let moves = plan.moves.iter().map(|offered| {
            fields! { "routine": offered.routine().to_string(), "seconds": offered.seconds() }
        });
        let json = fields! {
            "cards": plan.cards,
            "threshold": plan.threshold(),
            "best": best,
            "frontier": records,
            "as_good": plan.as_good.iter().map(record).collect_vec(),
            "single_move": plan.single_move.as_ref().map(record),
            "moves": moves.collect_vec(),
            "assumes_moves": plan.assumes_moves,
            "summary": plan.verdict(),
            "is_finished": plan.is_finished,
        };
        let point = |point: &Proposal| Point {
            estimate: Some(point.estimate),
            ..Point::new(point.seconds, &point.distance)
        };
        let plot = Plot {
            title: plan.title(),
            x_label: "seconds".to_owned(),
            y_label: "total variation".to_owned(),
            level: plan.threshold().map(Level::threshold),
            curves: vec![(
                "the best plan for each time".to_owned(),
                plan.frontier.iter().map(point).collect(),
            )],
        };
        let text = format!("{plan}\n\nThe best that was found for each time:\n\n{}", table(&lines));
        Self { text, json, records, figure: Some(Figure::Curves(plot)) }
    }
}

fn record(proposal: &Proposal) -> Fields {
    fields! {
        "routine": proposal.routine.to_string(),
        "seconds": proposal.seconds,
        "estimate": proposal.estimate,
        "low": proposal.distance.low(),
        "high": proposal.distance.high(),
        "kind": proposal.distance.kind(),
        "is_extrapolated": proposal.is_extrapolated,
    }
}
