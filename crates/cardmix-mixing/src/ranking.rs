//! Which of several answers mixes best, and by how much.

use crate::words::rough;
use crate::{Answer, Row};
use cardmix_core::words::plural;
use itertools::Itertools;

/// Estimates above this are all but 1, and say nothing of which is better.
pub(crate) const UNMIXED: f64 = 0.98;

/// Two estimates differ if they are this many standard errors apart. A learned test also misses a share of
/// the distance that varies from routine to routine, by about `UNSEEN_SHARE`.
const DOUBT: f64 = 2.5;
const UNSEEN_SHARE: f64 = 0.05;

/// Values that differ by less than this share are equal.
const ROUNDING: f64 = 1e-9;

/// An estimate of the distance, with its standard error, which is 0 for a value.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Sighted {
    pub(crate) value: f64,
    pub(crate) error: f64,
}

/// The distance just before `about` and at it, whether or not those are rows.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Crossing {
    pub(crate) before: Sighted,
    pub(crate) at: Sighted,
}

/// Answers in order, from the one that mixes best.
///
/// They are ranked by `about`, and then by the estimate there. If each has one row, at the same count, they are
/// ranked by its estimate, unless those are all but 1.
///
/// # Examples
/// ```
/// use cardmix_estimate::View;
/// use cardmix_mixing::{Question, Ranking};
///
/// let ask = |routine: &str| Question::new(View::distinct(52), routine.parse()?).answer();
/// let ranking = Ranking::new(&[ask("top-in")?, ask("riffle")?], &["top-in", "riffle"]);
/// assert_eq!(ranking.order, [1, 0]);
/// assert_eq!(ranking.sentence, "`riffle` is better: it needs 7 repeats, and `top-in` 151, which is 144 more.");
/// # Ok::<(), cardmix_mixing::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ranking {
    /// The indices of the answers, best first.
    pub order: Vec<usize>,
    /// Which of the first two is better and by how much, or that it is too close to call.
    pub sentence: String,
}

impl Sighted {
    fn doubt(self) -> f64 {
        if self.error > 0.0 {
            self.error.hypot(UNSEEN_SHARE * self.value.min(1.0 - self.value))
        } else {
            0.0
        }
    }

    fn is_clearly_below(self, other: Self) -> bool {
        other.value - self.value
            > DOUBT * self.doubt().hypot(other.doubt()) + ROUNDING * other.value
    }

    fn in_words(self) -> String {
        format!("{}{}", if self.error > 0.0 { "about " } else { "" }, rough(self.value))
    }
}

impl Answer {
    fn only_row(&self) -> Option<(&Row, Sighted)> {
        let [row] = &self.rows[..] else { return None };
        Some((row, Sighted { value: row.estimate?, error: self.first_row_error }))
    }

    /// One that never mixes comes last, after one of which nothing is known.
    fn standing(&self) -> (f64, f64) {
        match self.about {
            Some(about) => {
                (about as f64, self.crossing.map_or(self.threshold, |crossing| crossing.at.value))
            }
            None if self.obstacle.is_some() => (f64::INFINITY, 0.0),
            None => (f64::MAX, self.enough.map_or(f64::MAX, |enough| enough as f64)),
        }
    }

    /// Its count, said as surely as it is known.
    fn count_in_words(&self, about: u64) -> &'static str {
        if self.enough == Some(about) && self.at_least >= about { "" } else { "about " }
    }
}

impl Ranking {
    /// Ranks answers for one threshold and metric. The sentence calls them by `names`, or else by number.
    pub fn new(answers: &[Answer], names: &[impl AsRef<str>]) -> Self {
        let rows: Option<Vec<(&Row, Sighted)>> = answers.iter().map(Answer::only_row).collect();
        let rows = rows.filter(|rows| rows.iter().map(|(row, _)| row.times).all_equal());
        let are_unmixed = |rows: &[(&Row, Sighted)]| {
            answers[0].metric.ceiling() == 1.0
                && rows.iter().all(|(_, sighted)| sighted.value > UNMIXED)
        };
        let at_one_count = rows.as_ref().filter(|rows| !rows.is_empty() && !are_unmixed(rows));
        let key = |index: usize| {
            (at_one_count.map(|rows| rows[index].1.value), answers[index].standing())
        };
        let in_order = |&a: &usize, &b: &usize| {
            key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal)
        };
        let order = (0..answers.len()).sorted_by(in_order).collect_vec();
        let [first, second, ..] = order[..] else { return Self { order, sentence: String::new() } };

        let name = |index: usize| {
            names
                .get(index)
                .map_or(format!("case {}", index + 1), |name| format!("`{}`", name.as_ref()))
        };
        let pair = Pair { names: [name(first), name(second)], is_of_many: order.len() > 2 };
        let sentence = match (at_one_count, &rows) {
            (Some(rows), _) => pair.at_count(rows[first].0.times, [rows[first].1, rows[second].1]),
            (None, Some(rows)) => format!(
                "After {} every distance is all but 1, so they are compared further on. {}",
                plural(rows[0].0.times, "repeat"),
                pair.by_counts([&answers[first], &answers[second]])
            ),
            (None, None) => pair.by_counts([&answers[first], &answers[second]]),
        };
        Self { order, sentence }
    }
}

/// The first two of a ranking.
struct Pair {
    names: [String; 2],
    is_of_many: bool,
}

impl Pair {
    fn opening(&self, is_clear: bool) -> String {
        let [first, second] = &self.names;
        match is_clear {
            true if self.is_of_many => format!("{first} is the best"),
            true => format!("{first} is better"),
            false => format!("{first} and {second} are too close to call"),
        }
    }

    fn at_count(&self, times: u64, [better, worse]: [Sighted; 2]) -> String {
        let is_clear = better.is_clearly_below(worse);
        format!(
            "{}: after {} {} leaves {}, and {} {}.",
            self.opening(is_clear),
            plural(times, "repeat"),
            if is_clear { "it" } else { "the first" },
            better.in_words(),
            if is_clear { &self.names[1] } else { "the second" },
            worse.in_words()
        )
    }

    fn by_counts(&self, [better, worse]: [&Answer; 2]) -> String {
        let [first, second] = &self.names;
        let (fewer, more) = match (better.about, worse.about) {
            (Some(fewer), Some(more)) => (fewer, more),
            (Some(_), None) if worse.obstacle.is_some() => {
                return format!("{}: {second} never mixes the cards.", self.opening(true));
            }
            _ if better.obstacle.is_some() => {
                return "None of them ever mixes the cards.".to_owned();
            }
            _ if better.enough.is_some_and(|enough| enough < worse.at_least) => {
                return format!(
                    "{}: it surely needs fewer repeats than {second}.",
                    self.opening(true)
                );
            }
            _ => {
                return format!(
                    "Which of {first} and {second} is better cannot be told from these ranges."
                );
            }
        };
        let crossings = better.crossing.zip(worse.crossing);
        if fewer == more {
            let need = format!(
                "Both need {}{}",
                better.count_in_words(fewer).max(worse.count_in_words(more)),
                plural(fewer, "repeat")
            );
            return match crossings {
                Some((own, other)) => {
                    format!("{need}. {}", self.at_count(fewer, [own.at, other.at]))
                }
                None => format!("{need}."),
            };
        }
        // At the better one's count, the other is at least as far off as it is just before its own.
        let is_clear = better.enough.is_some_and(|enough| enough < worse.at_least)
            || crossings.is_none_or(|(own, other)| {
                let fall = (other.before.value - other.at.value).max(0.0);
                let further = other.before.value + fall * (more - fewer - 1) as f64;
                own.at.is_clearly_below(Sighted { value: further.min(1.0), ..other.before })
            });
        format!(
            "{}: {} needs {}{}, and {} {}{more}, which is {} more.",
            self.opening(is_clear),
            if is_clear { "it" } else { "the first" },
            better.count_in_words(fewer),
            plural(fewer, "repeat"),
            if is_clear { second } else { "the second" },
            worse.count_in_words(more),
            more - fewer
        )
    }
}
