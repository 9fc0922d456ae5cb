//! Every method at one count, each with its result, its error and its time.

use crate::subject::Subject;
use crate::{Error, Gives, Method, Question, Row, Value};
use cardmix_distance::Metric;
use std::{fmt, time::Duration};

/// A quick method is run again until this much time has passed, and its best time counts.
const LEAST_TIMING: Duration = Duration::from_millis(20);

/// The methods of a question, side by side: see [`Question::compare_methods`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct MethodComparison {
    /// The number of cards.
    pub cards: usize,
    /// The metric.
    pub metric: Metric,
    /// The count of repeats.
    pub times: u64,
    /// The methods that gave a result.
    pub results: Vec<MethodResult>,
    /// Those that turned out to be beyond their limits, each with the reason.
    pub refusals: Vec<(Method, Error)>,
    subject: Subject,
}

/// What one method gave.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct MethodResult {
    /// The method.
    pub method: Method,
    /// Its result.
    pub row: Row,
    /// The most that its figure is off, by what all the methods show together. Its figure is its value, or
    /// the end that it gives, or the further of two.
    pub error: f64,
    /// The time that it took, by the clock.
    pub time: Duration,
}

impl Question {
    /// Runs each of its [`methods`](Self::methods) at this count. `clock` gives the time since any fixed moment.
    ///
    /// # Errors
    /// If the question is not valid, or the work is cancelled.
    ///
    /// # Examples
    /// ```
    /// use cardmix_estimate::View;
    /// use cardmix_mixing::Question;
    ///
    /// let question = Question::new(View::distinct(6), "top-in".parse()?).with_trials(1_000);
    /// let start = std::time::Instant::now();
    /// let compared = question.compare_methods(9, || start.elapsed())?;
    /// assert!(compared.results[0].error == 0.0 && compared.results.len() > 5);
    /// # Ok::<(), cardmix_mixing::Error>(())
    /// ```
    pub fn compare_methods(
        &self,
        times: u64,
        clock: impl Fn() -> Duration,
    ) -> Result<MethodComparison, Error> {
        let (problem, mut results, mut refusals) = (self.problem()?, Vec::new(), Vec::new());
        for method in self.methods(times)? {
            match timed(&self.clone().with_method(&method.name), times, &clock) {
                Ok((row, time)) => {
                    results.push(MethodResult { method, row, error: f64::INFINITY, time })
                }
                Err(Error::Cancelled) => return Err(Error::Cancelled),
                Err(refusal) => refusals.push((method, refusal)),
            }
        }
        let truth = narrowest_range(&results);
        for result in &mut results {
            let gaps = result
                .figures()
                .into_iter()
                .flat_map(|figure| truth.map(|end| (figure - end).abs()));
            result.error = match result.row.distance {
                Value::Exact(_) => 0.0,
                Value::Float(float) => float.error(),
                _ => gaps.fold(0.0, f64::max),
            };
        }
        let subject = Subject::new(&problem.view, problem.routine());
        Ok(MethodComparison {
            cards: problem.cards(),
            metric: problem.metric,
            times,
            results,
            refusals,
            subject,
        })
    }
}

fn timed(
    question: &Question,
    times: u64,
    clock: &dyn Fn() -> Duration,
) -> Result<(Row, Duration), Error> {
    /// A clock that stands still must not keep this going.
    const MOST_RUNS: usize = 100;
    let (first, mut best, mut runs) = (clock(), Duration::MAX, 0);
    loop {
        let start = clock();
        let row = question.row(times)?;
        let end = clock();
        (best, runs) = (best.min(end.saturating_sub(start)), runs + 1);
        if end.saturating_sub(first) >= LEAST_TIMING || runs == MOST_RUNS {
            return Ok((row, best));
        }
    }
}

/// Where the truth lies. A simulated end that a surer result refutes is passed over.
fn narrowest_range(results: &[MethodResult]) -> [f64; 2] {
    let (proved, simulated): (Vec<_>, Vec<_>) =
        results.iter().partition(|result| result.row.confidence.is_none());
    proved.into_iter().chain(simulated).fold([0.0, f64::INFINITY], |[low, high], result| {
        let narrower = [low.max(result.row.distance.low()), high.min(result.row.distance.high())];
        if narrower[0] <= narrower[1] { narrower } else { [low, high] }
    })
}

impl MethodResult {
    fn figures(&self) -> Vec<f64> {
        let distance = &self.row.distance;
        match (distance.value(), self.method.gives) {
            (Some(value), _) => vec![value],
            (None, Gives::LowerEnd) => vec![distance.low()],
            (None, Gives::UpperEnd) => vec![distance.high()],
            _ => vec![distance.low(), distance.high()],
        }
    }
}

impl MethodComparison {
    /// What was asked, in a line.
    pub fn title(&self) -> String {
        let (cards, shuffle) = (self.subject.cards_in_words(self.cards), &self.subject.shuffle);
        format!("{cards}, shuffle {shuffle}, {}", self.subject.counted(self.times))
    }

    /// What a reader needs to know to read the results, a sentence or two each.
    pub fn notes(&self) -> Vec<String> {
        let has = |is_it: fn(&Row) -> bool| self.results.iter().any(|result| is_it(&result.row));
        let notes = [
            Some(
                "The error is the most that a method's value, or the end that it gives, is off by what all of them show together.",
            ),
            has(|row| row.confidence.is_some()).then_some("Each simulated range holds at 95%."),
            has(|row| matches!(row.distance, Value::Asymptotic(_)))
                .then_some(crate::advice::ASYMPTOTIC),
        ];
        let refusals = self
            .refusals
            .iter()
            .map(|(method, why)| format!("{} gave nothing: {why}.", method.name));
        notes.into_iter().flatten().map(str::to_owned).chain(refusals).collect()
    }
}

/// A line for each result, and then the notes.
impl fmt::Display for MethodComparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}\n", self.title())?;
        for MethodResult { method, row, error, time } in &self.results {
            writeln!(
                f,
                "{}: {} ({}), error {error:.1e}, {time:.1?}",
                method.name, row.distance, method.gives
            )?;
        }
        write!(f, "\n{}", self.notes().join("\n"))
    }
}
