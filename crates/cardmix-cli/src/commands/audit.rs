use crate::Failure;
use crate::output::{Fields, Report, fields, plural, table};
use crate::records::{self, Options, Reading};
use cardmix::prelude::*;
use cardmix::sim::{AuditReport, Estimate, FairnessTest, RiffleCount};
use itertools::Itertools;
use std::{fs::File, io, path::PathBuf};

const EXAMPLES: &str = "\
Examples:
  cardmix audit decks.csv
  cardmix audit games.txt --chained
  cardmix shuffle --times 7 --count 200 | cardmix audit -

The file has one deck a row, from the top: text split by commas, semicolons, tabs or spaces, a JSON
array, or JSON Lines. Cards are numbers, names such as AS, 10h, Th and A♠, or any other labels.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// The recorded decks, or - for standard input
    file: PathBuf,
    /// The order before each shuffle [default: the labels in natural order]
    #[arg(long, value_name = "DECK", allow_hyphen_values = true)]
    start: Option<Deck>,
    /// Each row was shuffled from the row before; without --start, the first row is the start
    #[arg(long)]
    chained: bool,
    /// How often fair shuffles may be called unfair
    #[arg(long, default_value_t = 0.01, value_parser = crate::arguments::level, allow_negative_numbers = true)]
    level: f64,
    /// The header rows to pass over, not counting blank lines and comments [default: find them]
    #[arg(long, value_name = "N")]
    header_rows: Option<usize>,
    /// The seed for matching alike cards, and for simulated p-values
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Report, Failure> {
    let (path, level) = (&arguments.file, arguments.level);
    if !(level > 0.0 && level < 1.0) {
        return Err(Failure::Input(format!("the level must be between 0 and 1, not {level}")));
    }
    let options = Options {
        start: arguments.start.clone(),
        is_chained: arguments.chained,
        header_rows: arguments.header_rows,
        seed: arguments.seed,
    };
    let reading = if path.as_os_str() == "-" {
        records::read(io::stdin().lock(), &options)?
    } else {
        records::read(
            File::open(path).map_err(|error| {
                Failure::Input(format!("cannot open {}: {error}", path.display()))
            })?,
            &options,
        )?
    };
    let report = reading.audit.report()?;
    let test_fields = |test: &FairnessTest| fields! { "name": test.name, "observed": test.observed, "expected": test.expected, "p_value": test.p_value };
    let interval = |estimate: &Estimate| fields! { "value": estimate.value, "low": estimate.low, "high": estimate.high };
    let (tests, riffles, findings): (Vec<Fields>, _, _) =
        (report.tests.iter().map(test_fields).collect(), report.riffles, findings(&report, level));
    let overall = fields! {
        "name": "overall", "p_value": report.p_value, "fair": report.p_value > level, "decks": reading.rows, "cards": report.cards,
        "riffles": riffles.value, "riffles_low": riffles.low, "riffles_high": riffles.high,
    };
    let line = |test: &FairnessTest| {
        vec![
            test.name.to_owned(),
            format!("{:.3}", test.observed),
            format!("{:.3}", test.expected),
            p_value(test.p_value),
        ]
    };
    let lines = [["test", "observed", "fair", "p-value"].map(str::to_owned).to_vec()]
        .into_iter()
        .chain(report.tests.iter().map(line));
    Ok(Report {
        text: format!(
            "{}\n\n{}\n\n{}",
            preamble(arguments, &reading),
            table(lines),
            findings.join("\n")
        ),
        json: fields! {
            "decks": reading.rows, "cards": report.cards, "fair": report.p_value > level, "p_value": report.p_value, "level": level, "tests": tests,
            "riffles": { "value": riffles.value, "low": riffles.low, "high": riffles.high, "decks": riffles.decks },
            "fit": report.fit.as_ref().map(|fit| fields! { "neatness": interval(&fit.neatness), "bias": interval(&fit.bias), "routine": fit.routine.to_string() }),
            "shuffles": report.decks, "start": reading.start.to_string(), "chained": arguments.chained,
            "header_lines": reading.header_lines, "index_columns": reading.index_columns, "summary": findings.join(" "),
        },
        records: tests.into_iter().chain([overall]).collect(),
    })
}

fn p_value(value: f64) -> String {
    match value {
        ..1e-300 => "< 1e-300".to_owned(),
        ..1e-3 => format!("{value:.1e}"),
        _ => format!("{value:.3}"),
    }
}

fn preamble(arguments: &Arguments, reading: &Reading) -> String {
    let origin = match (arguments.chained, arguments.start.is_some()) {
        (true, false) => "each shuffled from the row before, beginning with",
        (true, true) => "each shuffled from the row before, and the first from",
        (false, true) => "each shuffled from",
        (false, false) => "assumed to be shuffled from this order (--start gives another)",
    };
    let headers = (!reading.header_lines.is_empty()).then(|| {
        format!("Passed over as a header: line {}.", reading.header_lines.iter().join(", "))
    });
    let columns = (reading.index_columns > 0).then(|| {
        format!(
            "Passed over as an index: {}.",
            plural(reading.index_columns as u64, "leading column")
        )
    });
    let warning = (arguments.start.is_none() && !arguments.chained && !reading.start.is_distinct())
        .then(|| "With repeated cards, a wrong start can hide unfairness.".to_owned());
    [format!(
        "{} of {} cards, {origin}:\n{}",
        plural(reading.rows, "deck"),
        reading.start.len(),
        if reading.start.is_distinct() {
            reading.start.labels().join(" ")
        } else {
            reading.start.to_string()
        }
    )]
    .into_iter()
    .chain(warning)
    .chain(headers)
    .chain(columns)
    .join("\n")
}

fn findings(report: &AuditReport, level: f64) -> Vec<String> {
    let (overall, count) = (p_value(report.p_value), report.tests.len());
    let fault = |test: &FairnessTest| match test.name {
        "evidence of riffles" => "riffles explain them far better than chance does".to_owned(),
        "card by position" => "some cards favour some positions".to_owned(),
        name => {
            format!("too {} {name}", if test.observed > test.expected { "many" } else { "few" })
        }
    };
    let faults = report
        .tests
        .iter()
        .filter(|test| test.p_value * count as f64 <= level)
        .map(fault)
        .join("; ");
    let verdict = if report.p_value > level {
        format!(
            "No sign of unfairness at the level {level} (p-value {overall}, corrected for {count} tests). Passing is not proof: a small bias, or one of another kind, would not show.{}",
            if report.riffles.high.is_some() {
                " Riffles fit these rows somewhat better than chance, so record more."
            } else {
                ""
            }
        )
    } else {
        format!(
            "These shuffles are not fair (p-value {overall}, corrected for {count} tests): {faults}."
        )
    };
    let riffles = match report.riffles {
        RiffleCount { value: Some(value), low: Some(low), high: Some(high), .. } => format!(
            "If they are riffles, they look like {value:.1} of them ({low:.1} to {high:.1} at about 95%)."
        ),
        RiffleCount { low: Some(low), .. } => format!(
            "If they are riffles, they look like at least {low:.1} of them, with no upper end."
        ),
        _ => {
            "The number of riffles is estimated only for distinct cards, or from one sorted start."
                .to_owned()
        }
    };
    let fit = report.fit.as_ref().map(|fit| format!("As single riffles they have neatness {:.3} and bias {:.3}. To see how many are enough:\n  cardmix mix --deck {} --shuffle \"{}\"", fit.neatness, fit.bias, report.cards, fit.routine));
    let part = (1..report.decks)
        .contains(&report.riffles.decks)
        .then(|| format!("That rests on the first {} shuffles.", report.riffles.decks));
    [riffles].into_iter().chain(part).chain(fit).chain([verdict]).collect()
}
