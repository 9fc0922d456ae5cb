//! The question, and the settings that go with it.

use crate::budget::{Depth, Effort};
use crate::choice::{self, Chosen};
use crate::limits::MAX_ROWS;
use crate::problem::Problem;
use crate::search::{Request, Search};
use crate::shuffler::Shuffler;
use crate::{Answer, Error, Gives, Method, Row, Solving};
use cardmix_distance::internal::check_threshold;
use cardmix_distance::limits::MAX_FLOAT_CARDS;
use cardmix_distance::{Law, Metric, Progress, Symmetric};
use cardmix_estimate::View;
use cardmix_perm::Permutation;
use cardmix_shuffles::{Routine, Shuffle};
use num_rational::BigRational;
use std::{ops::ControlFlow, sync::Arc, time::Duration};

/// How far from uniform are these cards, after so many repeats of this routine?
///
/// # Examples
/// ```
/// use cardmix_distance::Metric;
/// use cardmix_mixing::Question;
/// use cardmix_estimate::View;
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
    shuffler: Shuffler,
    metric: Metric,
    threshold: f64,
    times: Option<Vec<u64>>,
    wants_exact: bool,
    method: Option<String>,
    effort: Effort,
}

impl Question {
    /// In total variation, with the threshold 1/2, for counts that span the fall from unmixed to mixed.
    ///
    /// For models that are joined by `then` and `times`, use [`of_shuffle`](Self::of_shuffle), which needs no
    /// conversion.
    pub fn new(view: View, routine: Routine) -> Self {
        Self::about(view, Shuffler::Routine(routine))
    }

    /// The same question about any shuffle, such as `Riffle::new().times(7)` or one of your own.
    ///
    /// One that [names its routine](Shuffle::to_routine), as all of ours do, gets every method. Any other gets
    /// those that need only a sampler: a lower end and a best estimate for any view, and both ends where the
    /// outcomes are few. Only the order counts here, so a routine that turns cards over is just sampled, as
    /// is one that does not fit the deck.
    ///
    /// # Examples
    /// ```
    /// use cardmix_mixing::Question;
    /// use cardmix_shuffles::Shuffle;
    /// use cardmix_estimate::View;
    ///
    /// struct SwapEnds;
    ///
    /// impl Shuffle for SwapEnds {
    ///     fn shuffle<T, R: rand::Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
    ///         if cards.len() > 1 && rng.next_u64() % 2 == 0 {
    ///             cards.swap(0, cards.len() - 1);
    ///         }
    ///     }
    /// }
    ///
    /// let question = Question::of_shuffle(View::distinct(52), SwapEnds).with_times([3]);
    /// assert!(question.with_trials(1_000).answer()?.rows[0].distance.low() > 0.9);
    /// # Ok::<(), cardmix_mixing::Error>(())
    /// ```
    pub fn of_shuffle(view: View, shuffle: impl Shuffle + Send + Sync + 'static) -> Self {
        let suits =
            |routine: &Routine| !routine.turns_cards() && routine.check(view.cards()).is_ok();
        match shuffle.to_routine().filter(suits) {
            Some(routine) => Self::new(view, routine),
            None => Self::about(view, Shuffler::own(shuffle, None)),
        }
    }

    /// The same, with the exact chance of each order that one shuffle can make. A deck of up to 8
    /// cards then gets an exact walk. The law is taken on trust: nothing checks it against the
    /// sampler.
    ///
    /// # Errors
    /// If an order is not of the view's size; if the chances are negative or do not sum to 1; or
    /// beyond [`MAX_EXACT_GROUP_ORDER`](cardmix_distance::limits::MAX_EXACT_GROUP_ORDER).
    pub fn of_shuffle_with_law(
        view: View,
        shuffle: impl Shuffle + Send + Sync + 'static,
        law: impl IntoIterator<Item = (Permutation, BigRational)>,
    ) -> Result<Self, Error> {
        let law = Law::new(Symmetric::new(view.cards())?, law)?;
        Ok(Self::about(view, Shuffler::own(shuffle, Some(law.iter().collect()))))
    }

    fn about(view: View, shuffler: Shuffler) -> Self {
        Self {
            view,
            shuffler,
            metric: Metric::TotalVariation,
            threshold: 0.5,
            times: None,
            wants_exact: false,
            method: None,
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

    /// By this one of its [`methods`](Self::methods) alone. If it does not apply, the answer is an error that
    /// says why.
    pub fn with_method(self, name: impl Into<String>) -> Self {
        Self { method: Some(name.into()), ..self }
    }

    /// Without the costly upper ends. `about`, `at_least` and the rest are given as usual, in a second or
    /// two, but `enough` may be unknown.
    pub fn quick(mut self) -> Self {
        self.effort.depth = Depth::Quick;
        self
    }

    /// With this many trials wherever a row is simulated, whatever that takes. By default the whole
    /// question has one budget of work: a second or two, and up to ten where an upper end needs an
    /// estimate of likelihood.
    ///
    /// Those estimates are a thousand times as dear, so for them the trials are only a ceiling; but
    /// beyond 50,000 trials their budget grows in proportion. They are a ceiling for learning a test too.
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

    /// Works out the answer: at once where there is a formula, and within its budget by simulation.
    ///
    /// # Errors
    /// If a step does not fit the deck; the threshold, the counts or the trials are not valid; there
    /// are more than [`MAX_FLOAT_CARDS`] cards; a fraction that was asked for cannot be had; or the
    /// work is cancelled.
    pub fn answer(&self) -> Result<Answer, Error> {
        Ok(answer_with_spending(self)?.0)
    }

    /// Begins to answer it, for a program that wants to show the answer as it sharpens, or to stop early.
    ///
    /// # Errors
    /// As for [`answer`](Self::answer), but for those that only the work finds.
    pub fn start(&self) -> Result<Solving, Error> {
        let problem = self.problem()?;
        let request = self.request(&problem, self.times.clone().map(in_order))?;
        Ok(Solving(Search::new(problem, request)))
    }

    /// The distance at this one count, with no search for the count that is enough. With
    /// [one method](Self::with_method) it does that method's work and no more, so it is the call to benchmark.
    ///
    /// # Errors
    /// As for [`answer`](Self::answer).
    pub fn row(&self, times: u64) -> Result<Row, Error> {
        let mut search = self.start_row(times)?;
        while !search.is_finished() {
            search.take_turn()?;
        }
        Ok(search.row_at(times))
    }

    /// The methods that apply at this count, from the exact to the asymptotic. None of them is run, so one
    /// may yet refuse a question that is beyond its limits. The list keeps to [`quick`](Self::quick),
    /// [`exact`](Self::exact) and [`with_method`](Self::with_method).
    ///
    /// # Errors
    /// If the question is not valid.
    ///
    /// # Examples
    /// ```
    /// use cardmix_estimate::View;
    /// use cardmix_mixing::{Gives, Question};
    ///
    /// let question = Question::new(View::distinct(52), "riffle".parse()?);
    /// let methods = question.methods(7)?;
    /// assert_eq!((&*methods[0].name, methods[0].gives), ("closed-form-exact", Gives::Exact));
    /// let row = question.with_method("asymptotic").row(7)?;
    /// assert_eq!(row.to_string(), "7: 0.3276 (asymptotic, the limit of large decks)");
    /// # Ok::<(), cardmix_mixing::Error>(())
    /// ```
    pub fn methods(&self, times: u64) -> Result<Vec<Method>, Error> {
        let problem = self.problem()?;
        let mut methods = choice::methods(&problem, times);
        if let Some(name) = &self.method {
            Chosen::named(name, &problem, &[times])?;
            methods.retain(|method| method.name == choice::spelled(name));
        } else if self.effort.depth == Depth::Quick {
            methods.retain(|method| !method.is_costly);
        }
        methods.retain(|method| method.gives == Gives::Exact || !self.wants_exact);
        Ok(methods)
    }

    pub(crate) fn start_row(&self, times: u64) -> Result<Search, Error> {
        let problem = self.problem()?;
        let request = self.request(&problem, Some(vec![times]))?;
        Ok(Search::new(problem, Request { wants_only_rows: true, ..request }))
    }

    pub(crate) fn problem(&self) -> Result<Problem, Error> {
        self.check()?;
        Ok(Problem::new(&self.view, self.shuffler.clone(), self.metric))
    }

    fn request(&self, problem: &Problem, rows: Option<Vec<u64>>) -> Result<Request, Error> {
        let named = |name: &String| Chosen::named(name, problem, rows.as_deref().unwrap_or(&[1]));
        let method = self.method.as_ref().map(named).transpose()?;
        let is_exact_twin = matches!(method, Some(Chosen::Listed { wants_exact: true, .. }));
        Ok(Request {
            threshold: self.threshold,
            rows,
            wants_exact: self.wants_exact || is_exact_twin,
            wants_only_rows: false,
            method,
            effort: self.effort.clone(),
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
        Ok(self.shuffler.routine().map_or(Ok(()), |routine| routine.check(self.view.cards()))?)
    }
}

/// The work that an answer took, and was allowed, in nanoseconds of one core by formula.
#[derive(Debug, Clone, Copy)]
pub struct Spending {
    /// What was done.
    pub spent: f64,
    /// The question's budget.
    pub budget: f64,
}

fn in_order(mut counts: Vec<u64>) -> Vec<u64> {
    counts.sort_unstable();
    counts.dedup();
    counts
}

/// [`Question::answer`], with its work.
///
/// # Errors
/// The same.
pub fn answer_with_spending(question: &Question) -> Result<(Answer, Spending), Error> {
    let mut solving = question.start()?;
    while !solving.is_finished() {
        solving.refine(Duration::MAX)?;
    }
    let budget = &solving.0.solver.budget;
    Ok((solving.answer(), Spending { spent: budget.spent(), budget: budget.total() }))
}
