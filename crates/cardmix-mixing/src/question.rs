use crate::effort::Effort;
use crate::limits::MAX_ROWS;
use crate::search::Search;
use crate::solver::Solver;
use crate::{Answer, Error, Row, Value};
use cardmix_distance::internal::check_threshold;
use cardmix_distance::limits::MAX_FLOAT_CARDS;
use cardmix_distance::{Metric, Progress};
use cardmix_shuffles::Routine;
use cardmix_sim::View;
use std::{ops::ControlFlow, sync::Arc};

/// How far from uniform are these cards, after so many repeats of this routine?
///
/// # Examples
/// ```
/// use cardmix_distance::Metric;
/// use cardmix_mixing::Question;
/// use cardmix_sim::View;
///
/// let blackjack = View::of_deck(&"blackjack".parse()?);
/// let question = Question::new(blackjack, "riffle".parse()?).with_metric(Metric::Separation);
/// let answer = question.with_times([8, 9]).answer()?;
/// assert_eq!((answer.enough, answer.rows[0].distance.kind()), (Some(9), "exact"));
/// # Ok::<(), cardmix_mixing::Error>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Question {
    view: View,
    routine: Routine,
    metric: Metric,
    threshold: f64,
    times: Option<Vec<u64>>,
    wants_exact: bool,
    effort: Effort,
}

impl Question {
    /// In total variation, with the threshold 1/2, for counts that span the fall from unmixed to mixed.
    pub fn new(view: View, routine: Routine) -> Self {
        Self {
            view,
            routine,
            metric: Metric::TotalVariation,
            threshold: 0.5,
            times: None,
            wants_exact: false,
            effort: Effort::default(),
        }
    }

    /// In another metric.
    pub fn with_metric(self, metric: Metric) -> Self {
        Self { metric, ..self }
    }

    /// With another distance that counts as mixed.
    pub fn with_threshold(self, threshold: f64) -> Self {
        Self { threshold, ..self }
    }

    /// For these counts of repeats, of which there may be up to [`MAX_ROWS`].
    pub fn with_times(self, times: impl IntoIterator<Item = u64>) -> Self {
        Self { times: Some(times.into_iter().take(MAX_ROWS + 1).collect()), ..self }
    }

    /// With a fraction in every row, or else an error that says why not.
    pub fn exact(self) -> Self {
        Self { wants_exact: true, ..self }
    }

    /// With this many trials wherever a row is simulated. By default a row takes under a second or two.
    pub fn with_trials(mut self, trials: u64) -> Self {
        self.effort.trials = Some(trials);
        self
    }

    /// With another seed for simulation than 0.
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.effort.seed = seed;
        self
    }

    /// With a callback that is told of progress, and may cancel the work.
    pub fn with_progress(
        mut self,
        callback: impl Fn(Progress) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        self.effort.progress = Some(Arc::new(callback));
        self
    }

    /// Works out the answer: at once where there is a formula, and in some seconds by simulation.
    ///
    /// # Errors
    /// If a step does not fit the deck; the threshold, the counts or the trials are not valid; there
    /// are more than [`MAX_FLOAT_CARDS`] cards; a fraction that was asked for cannot be had; or the
    /// work is cancelled.
    pub fn answer(&self) -> Result<Answer, Error> {
        self.check()?;
        let effort = Effort { may_simulate: !self.wants_exact, ..self.effort.afresh() };
        let mut solver =
            Solver::new(&self.view, &self.routine, self.metric, self.threshold, effort)?;
        let asked =
            self.times.as_ref().map(|times| self.rows(&mut solver, times.clone())).transpose()?;
        if asked.is_some() {
            solver.effort.save_on_the_rest();
        }
        let mut search = Search::new(&mut solver)?;
        let rows = match asked {
            Some(rows) => rows,
            None => {
                let span = search.span(&mut solver)?;
                self.rows(&mut solver, span)?
            }
        };
        search.take_in(&solver);
        let rows: Vec<Row> = rows.into_iter().map(|row| solver.tightened(row)).collect();
        Ok(Answer {
            cards: self.view.cards(),
            metric: self.metric,
            threshold: self.threshold,
            enough: search.enough,
            at_least: search.at_least,
            confidence: search.confidence(&mut solver)?,
            is_monotone: solver.is_monotone(),
            counts_facings: solver.counts_facings(),
            advice: search.obstacle.is_none().then(|| advice(&rows, &search, &solver)).flatten(),
            obstacle: search.obstacle,
            rows,
        })
    }

    fn check(&self) -> Result<(), Error> {
        check_threshold(self.threshold)?;
        self.effort.check()?;
        if self.view.cards() as u64 > MAX_FLOAT_CARDS {
            return Err(Error::TooLarge { what: "cards", limit: MAX_FLOAT_CARDS });
        }
        match self.times.as_ref().map_or(1, Vec::len) {
            0 => return Err(Error::invalid("the list of counts is empty; give at least one")),
            1..=MAX_ROWS => {}
            _ => return Err(Error::TooLarge { what: "counts of repeats", limit: MAX_ROWS as u64 }),
        }
        Ok(self.routine.check(self.view.cards())?)
    }

    fn rows(&self, solver: &mut Solver, mut times: Vec<u64>) -> Result<Vec<Row>, Error> {
        times.sort_unstable();
        times.dedup();
        solver.effort.expect(times.len());
        if !self.wants_exact {
            return times.into_iter().map(|times| solver.row(times)).collect();
        }
        // The last is the likeliest to be refused, so it goes first.
        let last = times.pop().map(|times| solver.exact_row(times)).transpose()?;
        times.into_iter().map(|times| solver.exact_row(times)).chain(last.map(Ok)).collect()
    }
}

fn advice(rows: &[Row], search: &Search, solver: &Solver) -> Option<&'static str> {
    let is_loose = |row: &Row| matches!(row.distance, Value::Bounds(bounds) if bounds.high() - bounds.low() > 0.01);
    let is_settled = search.enough.is_some_and(|enough| enough <= search.at_least);
    if is_settled && !rows.iter().any(is_loose) {
        return None;
    }
    Some(if rows.iter().any(|row| matches!(row.distance, Value::Estimate(_))) {
        "More trials would narrow the estimates."
    } else if solver.counts_facings() {
        "With facings, the distance is known for flip-riffles alone, or for at most 7 cards. For the order alone, write gilbreath for flip-riffle."
    } else if search.enough.is_none() {
        "An upper bound needs an unbroken run of enough riffles, or a deck of at most 10 cards."
    } else if solver.metric != Metric::TotalVariation {
        "Total variation can often be estimated where this metric is only bounded. A deck of at most 10 cards would close the gap."
    } else if solver.sharp.riffles.is_some() {
        "More trials, or a smaller deck, may narrow the bounds."
    } else {
        "Riffles alone, or a deck of at most 10 cards, would close the gap."
    })
}
