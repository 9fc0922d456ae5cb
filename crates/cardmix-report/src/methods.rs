//! The methods of one question: as a list, or side by side with what each found.

use crate::Report;
use crate::fields::{Fields, fields, fields_of};
use crate::plot::{Figure, Mark, ScatterPlot};
use crate::table::{cells, table};
use cardmix_mixing::{Method, MethodComparison, MethodResult};
use std::time::Duration;

impl Report {
    /// Methods that have not been run, each with what it gives and its expected time.
    pub fn of_method_list(methods: &[Method]) -> Self {
        let mut lines = vec![cells!["method", "gives", "expected time"]];
        lines.extend(
            methods.iter().map(|method| cells![method.name, method.gives, brief(method.cost)]),
        );
        let records: Vec<Fields> = methods.iter().map(expected).collect();
        let text =
            format!("{}\n\nThe times are for one core, and may be ten times off.", table(&lines));
        Self { text, json: fields! { "methods": records }, records, figure: None }
    }

    /// Each method's value, error and time. The plot is of the errors against the times.
    pub fn of_methods(compared: &MethodComparison) -> Self {
        let mut lines = vec![cells!["method", "gives", compared.metric, "error", "time"]];
        for MethodResult { method, row, error, time, .. } in &compared.results {
            let error = if *error == 0.0 { "0".to_owned() } else { format!("{error:.1e}") };
            lines.push(cells![method.name, method.gives, row.distance, error, brief(*time)]);
        }
        let records: Vec<Fields> = compared.results.iter().map(record).collect();
        let refusals = compared.refusals.iter().map(|(method, reason)| {
            fields! { "name": method.name, "reason": reason.to_string() }
        });
        let json = fields! {
            "cards": compared.cards,
            "metric": compared.metric,
            "times": compared.times,
            "methods": records,
            "refusals": refusals.collect::<Vec<_>>(),
        };
        let mark = |result: &MethodResult| Mark {
            name: format!("{} ({})", result.method.name, result.method.gives),
            x: result.time.as_secs_f64(),
            y: result.error,
        };
        let plot = ScatterPlot {
            title: compared.title(),
            x_label: "seconds".to_owned(),
            y_label: "error (0 lies on the floor)".to_owned(),
            marks: compared.results.iter().map(mark).collect(),
        };
        let text =
            format!("{}\n\n{}\n\n{}", compared.title(), table(&lines), compared.notes().join("\n"));
        Self { text, json, records, figure: Some(Figure::Scatter(plot)) }
    }
}

fn expected(method: &Method) -> Fields {
    fields! {
        "name": method.name,
        "kind": method.gives.kind(),
        "gives": method.gives.to_string(),
        "expected_seconds": method.cost.as_secs_f64(),
    }
}

fn record(result: &MethodResult) -> Fields {
    let mut record = expected(&result.method);
    record.extend(fields_of(&result.row.distance));
    record.extend(fields! {
        "error": result.error,
        "seconds": result.time.as_secs_f64(),
        "confidence": result.row.confidence,
        "source": result.row.method,
    });
    record
}

/// To two or three digits, such as `4.2 ms`.
fn brief(time: Duration) -> String {
    let units = [(1.0, "s"), (1e-3, "ms")];
    let seconds = time.as_secs_f64();
    let (size, name) = units.into_iter().find(|&(size, _)| seconds >= size).unwrap_or((1e-6, "µs"));
    format!("{:.*} {name}", usize::from(seconds < 10.0 * size), seconds / size)
}
