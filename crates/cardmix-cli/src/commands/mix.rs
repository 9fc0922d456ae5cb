use super::verdict;
use crate::arguments::{Counts, Named, level, svg_path};
use crate::failure::Failure;
use crate::output::{Fields, Outcome, Report, fields, plural, table, value_fields};
use crate::plot::{Figure, Plot, PlotFile, Point};
use crate::progress::Bar;
use cardmix::distance::limits::MAX_FLOAT_CARDS;
use cardmix::mixing::{Answer, Row, Value};
use cardmix::prelude::*;
use itertools::Itertools;
use std::{path::PathBuf, str::FromStr};

const EXAMPLES: &str = "\
Examples:
  cardmix mix --deck 60
  cardmix mix --deck \"land^24 spell^36\" --deal \"hand^7 rest^53\"
  cardmix mix --shuffle riffle --shuffle overhand --plot compare.svg
  cardmix mix --deck 4 --times 1..3 --exact

`cardmix --help` has the notation for decks, deals and routines.";

/// The most questions that are compared at once.
const MAX_CASES: usize = 16;

#[derive(clap::Parser)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// The cards from the top, or a number of distinct ones [default: 52]
    #[arg(long, allow_hyphen_values = true)]
    deck: Option<Named<Cards>>,
    /// The hand that gets each card; repeat it to compare
    #[arg(long, allow_hyphen_values = true)]
    deal: Vec<Named<Deal>>,
    /// The routine; repeat it to compare
    #[arg(long, value_name = "ROUTINE", default_value = "riffle")]
    shuffle: Vec<Named<Routine>>,
    /// Repeats of the routine: 7, 1..12 or 5,7,9 [default: from unmixed to mixed]
    #[arg(long, allow_hyphen_values = true)]
    times: Option<Counts>,
    /// tv, separation, linf, l2 or entropy
    #[arg(long, default_value = "tv")]
    metric: Metric,
    /// The distance that counts as mixed
    #[arg(long, default_value_t = 0.5, value_parser = level, allow_negative_numbers = true)]
    threshold: f64,
    /// Give fractions, or say why there are none
    #[arg(long)]
    exact: bool,
    /// Trials for each simulated row. An upper end for a routine with no formula takes at most this
    /// many, and more work beyond 50000 [default: a few seconds' worth, or some tens for such a routine]
    #[arg(long, allow_negative_numbers = true)]
    trials: Option<u64>,
    /// The seed for simulation
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Draw the distance against the shuffles
    #[arg(long, value_name = "FILE.svg", value_parser = svg_path)]
    plot: Option<PathBuf>,
}

/// A bare number needs no deck in memory, so it may be far larger.
#[derive(Clone)]
enum Cards {
    Distinct(usize),
    Listed(Deck),
}

impl FromStr for Cards {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let digits = text.trim();
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return text.parse().map(Self::Listed).map_err(|error| error.to_string());
        }
        let cards = digits.parse().ok().filter(|&cards| cards as u64 <= MAX_FLOAT_CARDS);
        cards
            .map(Self::Distinct)
            .ok_or_else(|| format!("too many cards: the limit is {MAX_FLOAT_CARDS}"))
    }
}

struct Case<'a> {
    routine: &'a Named<Routine>,
    deal: Option<&'a Named<Deal>>,
    answer: Answer,
}

impl Arguments {
    fn view(&self, deal: Option<&Deal>) -> Result<View, Failure> {
        Ok(match (self.deck.as_ref().map(|deck| &deck.value), deal) {
            (None, None) => View::distinct(52),
            (None, Some(deal)) => View::of_deal(deal),
            (Some(Cards::Distinct(cards)), None) => View::distinct(*cards),
            (Some(Cards::Listed(deck)), None) => View::of_deck(deck),
            (Some(Cards::Distinct(cards)), Some(deal)) => {
                View::of_both(&Deck::distinct(*cards)?, deal)?
            }
            (Some(Cards::Listed(deck)), Some(deal)) => View::of_both(deck, deal)?,
        })
    }

    fn question(&self, view: View, routine: &Routine, bar: &Bar) -> Result<Question, Failure> {
        routine.check(view.cards())?;
        let mut question = Question::new(view, routine.clone())
            .with_metric(self.metric)
            .with_threshold(self.threshold)
            .with_seed(self.seed)
            .with_progress(bar.callback());
        question = self
            .times
            .iter()
            .fold(question, |question, times| question.with_times(times.0.iter().copied()));
        question = self.trials.into_iter().fold(question, Question::with_trials);
        Ok(if self.exact { question.exact() } else { question })
    }

    /// What tells this case from the others.
    fn label(&self, case: &Case) -> String {
        let routine = (self.shuffle.len() > 1 || self.deal.len() < 2).then_some(&case.routine.name);
        routine
            .into_iter()
            .chain(case.deal.filter(|_| self.deal.len() > 1).map(|deal| &deal.name))
            .join(", ")
    }

    fn title(&self, first: &Case) -> String {
        let cards = match &self.deck {
            Some(Named { name, value: Cards::Listed(deck) }) => {
                format!("Deck {name} ({})", plural(deck.len() as u64, "card"))
            }
            _ => plural(first.answer.cards as u64, "distinct card"),
        };
        let deal =
            first.deal.filter(|_| self.deal.len() == 1).map(|deal| format!("deal {}", deal.name));
        let routine = (self.shuffle.len() == 1).then(|| format!("shuffle {}", first.routine.name));
        [cards].into_iter().chain(deal).chain(routine).join(", ")
    }
}

pub(crate) fn run(arguments: &Arguments) -> Result<Outcome, Failure> {
    let file = arguments.plot.as_deref().map(PlotFile::checked).transpose()?;
    let deals: Vec<_> = if arguments.deal.is_empty() {
        vec![None]
    } else {
        arguments.deal.iter().map(Some).collect()
    };
    if deals.len() * arguments.shuffle.len() > MAX_CASES {
        return Err(Failure::Input(format!(
            "at most {MAX_CASES} pairs of a routine and a deal can be compared"
        )));
    }
    let (bar, pairs) =
        (Bar::new(), || arguments.shuffle.iter().cartesian_product(deals.iter().copied()));
    let question = |(routine, deal): (&Named<Routine>, Option<&Named<Deal>>)| {
        arguments.question(arguments.view(deal.map(|deal| &deal.value))?, &routine.value, &bar)
    };
    let questions: Vec<Question> = pairs().map(question).try_collect()?;
    let cases: Vec<Case> = pairs()
        .zip(questions)
        .map(|((routine, deal), question)| {
            question.answer().map(|answer| Case { routine, deal, answer })
        })
        .try_collect()?;
    let drawing = file.map(|file| file.with(Figure::Curves(plot(arguments, &cases))));
    let mut json = case_fields(&cases[0]);
    if cases.len() > 1 {
        json.extend(fields! { "answers": cases.iter().map(case_fields).collect_vec() });
    }
    let record = |case: &Case, row: &Row| {
        let names = (cases.len() > 1).then(
            || fields! { "shuffle": case.routine.name, "deal": case.deal.map(|deal| &deal.name) },
        );
        names.into_iter().flatten().chain(row_fields(row)).collect()
    };
    let records = cases
        .iter()
        .flat_map(|case| case.answer.rows.iter().map(|row| record(case, row)))
        .collect();
    let body = if let [case] = &cases[..] {
        single_text(arguments, case)
    } else {
        compared_text(arguments, &cases)
    };
    let heading = arguments.title(&cases[0]);
    let report = Report { text: format!("{heading}\n\n{body}"), records, json };
    Ok(Outcome { report, drawing })
}

fn row_fields(row: &Row) -> Fields {
    let mut fields = fields! { "times": row.times };
    fields.extend(value_fields(&row.distance));
    fields.extend(
        row.confidence.map(|confidence| fields! { "confidence": confidence, "is_approximate": row.is_approximate }).unwrap_or_default(),
    );
    fields.extend(fields! { "method": row.method });
    fields
}

fn case_fields(Case { routine, deal, answer }: &Case) -> Fields {
    fields! {
        "cards": answer.cards, "metric": answer.metric.to_string(), "threshold": answer.threshold,
        "enough": answer.enough, "at_least": answer.at_least, "confidence": answer.confidence,
        "shuffle": routine.name, "deal": deal.map(|deal| &deal.name), "counts_facings": answer.counts_facings,
        "never_mixes": answer.obstacle.as_ref().map(ToString::to_string), "advice": answer.advice,
        "summary": verdict::sentence(answer, &routine.value),
        "is_approximate": answer.is_approximate,
        "rows": answer.rows.iter().map(row_fields).collect_vec(),
    }
}

fn cell(arguments: &Arguments, row: &Row) -> String {
    match &row.distance {
        Value::Exact(fraction) if arguments.exact => fraction.to_string(),
        other => verdict::shown(other, arguments.metric),
    }
}

fn single_text(arguments: &Arguments, case: &Case) -> String {
    let fraction = |text: String| arguments.exact.then_some(text);
    let header =
        ["times".to_owned(), arguments.metric.to_string(), "kind".to_owned(), "method".to_owned()]
            .into_iter()
            .chain(fraction("fraction".to_owned()));
    let line = |row: &Row| {
        [
            row.times.to_string(),
            verdict::shown(&row.distance, arguments.metric),
            row.distance.kind().to_owned(),
            row.method.clone(),
        ]
        .into_iter()
        .chain(fraction(cell(arguments, row)))
        .collect()
    };
    let lines = std::iter::once(header.collect()).chain(case.answer.rows.iter().map(line));
    let notes = verdict::notes([&case.answer])
        .into_iter()
        .chain(verdict::milestones(&case.answer, &case.routine.value))
        .chain([verdict::sentence(&case.answer, &case.routine.value)]);
    format!("{}\n\n{}", table(lines), notes.format("\n"))
}

fn compared_text(arguments: &Arguments, cases: &[Case]) -> String {
    let header = std::iter::once("times".to_owned()).chain(
        cases.iter().map(|case| format!("{} for {}", arguments.metric, arguments.label(case))),
    );
    let line = |times: u64| {
        let found = |case: &Case| {
            case.answer
                .rows
                .iter()
                .find(|row| row.times == times)
                .map(|row| format!("{}, {}", cell(arguments, row), row.distance.kind()))
        };
        std::iter::once(times.to_string())
            .chain(cases.iter().map(|case| found(case).unwrap_or_default()))
            .collect()
    };
    let counts = cases
        .iter()
        .flat_map(|case| &case.answer.rows)
        .map(|row| row.times)
        .sorted_unstable()
        .dedup();
    let labelled = |case: &Case, words: String| format!("{}: {words}", arguments.label(case));
    let milestones = cases.iter().filter_map(|case| {
        Some(labelled(case, verdict::milestones(&case.answer, &case.routine.value)?))
    });
    let verdicts = cases
        .iter()
        .map(|case| labelled(case, verdict::sentence(&case.answer, &case.routine.value)));
    let sentences = milestones.chain(verdicts);
    let notes = verdict::notes(cases.iter().map(|case| &case.answer)).into_iter().chain(sentences);
    format!(
        "{}\n\n{}",
        table(std::iter::once(header.collect()).chain(counts.map(line))),
        notes.format("\n")
    )
}

fn plot(arguments: &Arguments, cases: &[Case]) -> Plot {
    let point = |row: &Row| Point {
        x: row.times,
        value: row.distance.value(),
        low: row.distance.low(),
        high: row.distance.high(),
    };
    Plot {
        title: arguments.title(&cases[0]),
        x_label: "shuffles".to_owned(),
        y_label: verdict::metric_name(arguments.metric).to_owned(),
        level: (arguments.threshold, format!("threshold {:?}", arguments.threshold)),
        curves: cases
            .iter()
            .map(|case| (arguments.label(case), case.answer.rows.iter().map(point).collect()))
            .collect(),
    }
}
