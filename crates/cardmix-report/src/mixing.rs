//! Answers to how well a deck mixes: one alone, or several side by side.

use crate::fields::{Fields, fields, fields_of, first_and_all};
use crate::plot::{Figure, Level, Plot, Point};
use crate::table::{cells, table};
use crate::{Error, Report};
use cardmix_core::words::plural;
use cardmix_mixing::{Answer, Ranking, Row, Value};
use itertools::Itertools;

/// A range above this says so, in place of two ends that look alike.
const NEARLY_ONE: f64 = 0.999;

impl Report {
    /// One answer. Its JSON is the answer's own serialised form, and its plot is of the distance against
    /// the shuffles.
    ///
    /// # Examples
    /// ```
    /// use cardmix_mixing::Question;
    /// use cardmix_report::{Format, Report};
    /// use cardmix_sim::View;
    ///
    /// let answer = Question::new(View::distinct(52), "riffle".parse()?).answer()?;
    /// let json = Report::of_answer(&answer).render(Format::Json);
    /// assert_eq!(json.trim_end(), serde_json::to_string_pretty(&answer)?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn of_answer(answer: &Answer) -> Self {
        let mut names = Comparison::new([answer.shuffle()]).with_deals(answer.deal());
        names.deck = answer.deck().map(str::to_owned);
        names.lay_out(&[Case { shuffle: answer.shuffle(), deal: answer.deal(), answer }])
    }
}

/// Lays out the answers for one deck and each pair of a routine and a deal, under names of your choice.
///
/// # Examples
/// ```
/// use cardmix_mixing::Question;
/// use cardmix_report::Comparison;
/// use cardmix_sim::View;
///
/// let routines = ["riffle", "top-in"];
/// let mut answers = Vec::new();
/// for routine in routines {
///     answers.push(Question::new(View::distinct(4), routine.parse()?).answer()?);
/// }
/// let report = Comparison::new(routines).report(&answers)?;
/// assert!(report.to_string().contains("tv for top-in"));
/// assert!(Comparison::new(routines).report(&answers[..1]).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Comparison {
    shuffles: Vec<String>,
    deals: Vec<String>,
    deck: Option<String>,
    shows_fractions: bool,
}

/// An answer, with the names of its routine and its deal.
struct Case<'a> {
    shuffle: &'a str,
    deal: Option<&'a str>,
    answer: &'a Answer,
}

impl Comparison {
    /// Of the routines with these names, for distinct cards and no deal.
    pub fn new(shuffles: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let shuffles = shuffles.into_iter().map(Into::into).collect();
        Self { shuffles, deals: Vec::new(), deck: None, shows_fractions: false }
    }

    /// For the deals with these names.
    pub fn with_deals(self, deals: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { deals: deals.into_iter().map(Into::into).collect(), ..self }
    }

    /// For the deck with this name.
    pub fn with_deck(self, deck: impl Into<String>) -> Self {
        Self { deck: Some(deck.into()), ..self }
    }

    /// With exact distances as fractions in the table. JSON and CSV always have them.
    pub fn with_fractions(self) -> Self {
        Self { shows_fractions: true, ..self }
    }

    /// The report of `answers`: those for the first routine with each deal, then the next routine's.
    ///
    /// # Errors
    /// Unless there is one answer for each pair, and all share a size of deck, a metric and a threshold.
    pub fn report(&self, answers: &[Answer]) -> Result<Report, Error> {
        let deal_count = self.deals.len().max(1);
        if answers.is_empty() || answers.len() != self.shuffles.len() * deal_count {
            return Err(Error::invalid(
                "a comparison needs a routine, and one answer for each pair of a routine and a deal",
            ));
        }
        if !answers.iter().map(|answer| (answer.cards, answer.metric, answer.threshold)).all_equal()
        {
            return Err(Error::invalid(
                "answers that are compared must share a size of deck, a metric and a threshold",
            ));
        }
        let cases = answers.iter().enumerate().map(|(index, answer)| Case {
            shuffle: &self.shuffles[index / deal_count],
            deal: self.deals.get(index % deal_count).map(String::as_str),
            answer,
        });
        Ok(self.lay_out(&cases.collect_vec()))
    }

    /// There is at least one case.
    fn lay_out(&self, cases: &[Case]) -> Report {
        let mut records = Vec::new();
        for case in cases {
            for row in &case.answer.rows {
                let mut record = if cases.len() > 1 { case.names() } else { Fields::new() };
                record.extend(row_record(row));
                records.push(record);
            }
        }
        let mut json = first_and_all(cases.iter().map(Case::json).collect());
        let body = match cases {
            [case] => self.single_text(case.answer),
            _ => {
                let answers = cases.iter().map(|case| case.answer.clone()).collect_vec();
                let ranking = Ranking::new(
                    &answers,
                    &cases.iter().map(|case| self.label(case)).collect_vec(),
                );
                json.extend(fields! { "ranking": ranking.order, "comparison": ranking.sentence });
                format!("{}\n\n{}", self.compared_text(cases), ranking.sentence)
            }
        };
        Report {
            text: format!("{}\n\n{body}", self.title(cases[0].answer)),
            json,
            records,
            figure: Some(Figure::Curves(self.plot(cases))),
        }
    }

    /// What the cases share.
    fn title(&self, answer: &Answer) -> String {
        let mut title = match &self.deck {
            Some(name) => format!("Deck {name} ({})", plural(answer.cards as u64, "card")),
            None => plural(answer.cards as u64, "distinct card"),
        };
        if let [deal] = &self.deals[..] {
            title += &format!(", deal {deal}");
        }
        if let [shuffle] = &self.shuffles[..] {
            title += &format!(", shuffle {shuffle}");
        }
        title
    }

    /// What tells this case from the others.
    fn label(&self, case: &Case) -> String {
        match case.deal.filter(|_| self.deals.len() > 1) {
            Some(deal) if self.shuffles.len() > 1 => format!("{}, {deal}", case.shuffle),
            Some(deal) => deal.to_owned(),
            None => case.shuffle.to_owned(),
        }
    }

    fn cell(&self, answer: &Answer, row: &Row) -> String {
        match &row.distance {
            Value::Exact(fraction) if self.shows_fractions => fraction.to_string(),
            _ => decimal(answer, row),
        }
    }

    fn single_text(&self, answer: &Answer) -> String {
        let mut lines = vec![cells!["times", answer.metric]];
        lines.extend(answer.rows.iter().map(|row| cells![row.times, decimal(answer, row)]));
        let mut add_column = |heading: &str, cell: &dyn Fn(&Row) -> String| {
            let cells = [heading.to_owned()].into_iter().chain(answer.rows.iter().map(cell));
            lines.iter_mut().zip(cells).for_each(|(line, cell)| line.push(cell));
        };
        if answer.rows.iter().any(|row| row.estimate_in_words().is_some()) {
            add_column("about", &|row| row.estimate_in_words().unwrap_or_default());
        }
        add_column("kind", &|row| row.distance.kind().to_owned());
        add_column("method", &|row| row.method.clone());
        if self.shows_fractions {
            add_column("fraction", &|row| self.cell(answer, row));
        }
        let notes = [answer.notes(), answer.conclusion()].concat();
        format!("{}\n\n{}", table(&lines), notes.join("\n"))
    }

    /// A column for each case, and a line for each count that any of them has.
    fn compared_text(&self, cases: &[Case]) -> String {
        let rows = cases.iter().flat_map(|case| &case.answer.rows);
        let counts = rows.map(|row| row.times).sorted_unstable().dedup().collect_vec();
        let mut lines = vec![cells!["times"]];
        lines.extend(counts.iter().map(|times| cells![times]));
        let mut conclusions = Vec::new();
        for case in cases {
            let (answer, label) = (case.answer, self.label(case));
            lines[0].push(format!("{} for {label}", answer.metric));
            for (line, times) in lines[1..].iter_mut().zip(&counts) {
                let found = answer.rows.binary_search_by_key(times, |row| row.times);
                line.push(found.map_or(String::new(), |index| {
                    let row = &answer.rows[index];
                    let about = row.estimate_in_words().map(|about| format!(", about {about}"));
                    format!(
                        "{}, {}{}",
                        self.cell(answer, row),
                        row.distance.kind(),
                        about.unwrap_or_default()
                    )
                }));
            }
            conclusions
                .extend(answer.conclusion().into_iter().map(|line| format!("{label}: {line}")));
        }
        let notes = cases.iter().flat_map(|case| case.answer.notes()).unique();
        format!("{}\n\n{}", table(&lines), notes.chain(conclusions).join("\n"))
    }

    fn plot(&self, cases: &[Case]) -> Plot {
        let first = cases[0].answer;
        let curve = |case: &Case| {
            let points = case.answer.rows.iter().map(|row| Point {
                estimate: row.estimate,
                ..Point::new(row.times as f64, &row.distance)
            });
            (self.label(case), points.collect())
        };
        Plot {
            title: self.title(first),
            x_label: "shuffles".to_owned(),
            y_label: first.metric_name().to_owned(),
            level: Some(Level::threshold(first.threshold)),
            curves: cases.iter().map(curve).collect(),
        }
    }
}

impl Case<'_> {
    fn names(&self) -> Fields {
        fields! { "shuffle": self.shuffle, "deal": self.deal }
    }

    /// The answer's own fields, where the names given here replace its notation.
    fn json(&self) -> Fields {
        let mut json = fields_of(self.answer);
        json.extend(self.names());
        json
    }
}

/// A row's fields for CSV, which has nothing nested, and columns on simulation only if there was any.
fn row_record(row: &Row) -> Fields {
    let mut record = fields_of(row);
    record.shift_remove("distance");
    if row.confidence.is_none() {
        record.shift_remove("confidence");
        record.shift_remove("is_approximate");
    }
    // Elsewhere the estimate would only repeat the value.
    if !matches!(row.distance, Value::Bounds(_)) {
        record.shift_remove("estimate");
    }
    record
}

fn decimal(answer: &Answer, row: &Row) -> String {
    let is_range = matches!(row.distance, Value::Bounds(_) | Value::Estimate(_));
    if is_range && answer.metric.ceiling() == 1.0 && row.distance.low() > NEARLY_ONE {
        return format!("> {NEARLY_ONE}");
    }
    row.distance.to_string()
}
