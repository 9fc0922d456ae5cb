//! The scores of a game after each count of repeats, beside the score with a fair deck.

use crate::fields::{fields, fields_of};
use crate::table::{cells, rounded, table};
use crate::{Error, Report};
use cardmix_core::words::plural;
use cardmix_mixing::Value;
use cardmix_shuffles::Routine;
use cardmix_sim::{BlindGuesses, Game, GuessingStrategy, KindGuessing, Score};
use num_rational::BigRational;

/// What simulated and computed scores both come to.
struct Scores {
    game: Game,
    rows: Vec<Row>,
    method: &'static str,
    fair: Value,
    note: String,
}

struct Row {
    times: u64,
    score: Value,
    strategy: Option<GuessingStrategy>,
}

impl Report {
    /// The `scores` of `game`, each with its count of repeats of `routine`.
    ///
    /// # Errors
    /// If there are no scores, or the game cannot be played with that many cards.
    ///
    /// # Examples
    /// ```
    /// use cardmix_report::Report;
    /// use cardmix_sim::{Game, Trials};
    ///
    /// let (game, riffle) = (Game::NewAge, "riffle".parse()?);
    /// let score = game.score_after(52, &riffle, 7, &Trials::new(1000))?;
    /// let report = Report::of_scores(game, 52, &riffle, &[(7, score)])?;
    /// assert!(report.to_string().contains("chance that the first pile wins"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn of_scores(
        game: Game,
        cards: usize,
        routine: &Routine,
        scores: &[(u64, Score)],
    ) -> Result<Self, Error> {
        Self::of_simulated(game, cards, routine, scores, Value::Exact(game.fair_value(cards)?))
    }

    /// The same for guessing the kinds of a deck.
    ///
    /// # Errors
    /// If there are no scores.
    pub fn of_kind_scores(
        game: &KindGuessing,
        routine: &Routine,
        scores: &[(u64, Score)],
    ) -> Result<Self, Error> {
        Self::of_simulated(
            Game::Guess,
            game.deck().len(),
            routine,
            scores,
            Value::Float(game.fair_score()),
        )
    }

    fn of_simulated(
        game: Game,
        cards: usize,
        routine: &Routine,
        scores: &[(u64, Score)],
        fair: Value,
    ) -> Result<Self, Error> {
        let Some((_, first)) = scores.first() else {
            return Err(Error::invalid("there is no score to report; give at least one"));
        };
        let row = |&(times, score): &(u64, Score)| Row {
            times,
            score: Value::Estimate(score.estimate),
            strategy: score.strategy,
        };
        let scores = Scores {
            game,
            rows: scores.iter().map(row).collect(),
            method: "simulation",
            fair,
            note: first.note(),
        };
        let mut report = scores.report(cards, routine);
        if first.strategy.is_some() {
            report.json.extend(fields! { "feedback": true, "optimal": false });
        }
        Ok(report)
    }

    /// The best `guesses` without feedback, each with its count of repeats of `routine`.
    ///
    /// # Examples
    /// ```
    /// use cardmix_report::Report;
    /// use cardmix_sim::Game;
    ///
    /// let riffle = "riffle".parse()?;
    /// let best = Game::Guess.without_feedback(52, &riffle, 2)?;
    /// assert!(Report::of_blind_guesses(52, &riffle, &[(2, best)]).to_string().contains("4.178"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn of_blind_guesses(
        cards: usize,
        routine: &Routine,
        guesses: &[(u64, BlindGuesses)],
    ) -> Self {
        let row = |(times, best): &(u64, BlindGuesses)| Row {
            times: *times,
            score: Value::Float(best.score),
            strategy: None,
        };
        let scores = Scores {
            game: Game::Guess,
            rows: guesses.iter().map(row).collect(),
            method: "one-card matrix",
            fair: Value::Exact(BigRational::from_integer(
                guesses.first().map_or(1, |(_, best)| best.fair).into(),
            )),
            note: BlindGuesses::NOTE.to_owned(),
        };
        let mut report = scores.report(cards, routine);
        report.json.extend(fields! { "feedback": false, "optimal": true });
        report
    }
}

impl Scores {
    fn report(&self, cards: usize, routine: &Routine) -> Report {
        let fair = self.fair.value();
        let fraction = if let Value::Exact(fraction) = &self.fair { Some(fraction) } else { None };
        let mut lines = vec![cells!["times", self.game.score_name(), "fair deck"]];
        if self.rows.iter().any(|row| row.strategy.is_some()) {
            lines[0].push("strategy".to_owned());
        }
        let mut records = Vec::new();
        for row in &self.rows {
            let mut line = cells![
                row.times,
                row.score,
                fraction.map_or_else(|| self.fair.to_string(), rounded)
            ];
            let mut record = fields! { "times": row.times };
            record.extend(fields_of(&row.score));
            record.extend(fields! { "method": self.method, "fair": fair });
            if let Some(strategy) = row.strategy {
                line.push(strategy.to_string());
                record.extend(fields! { "strategy": strategy.to_string() });
            }
            lines.push(line);
            records.push(record);
        }
        let json = fields! {
            "cards": cards,
            "shuffle": routine.to_string(),
            "score": self.game.score_name(),
            "fair": fair,
            "fair_fraction": fraction.map(ToString::to_string),
            "rows": records,
        };
        let deck = plural(cards as u64, "card");
        let text = format!("{deck}, shuffle {routine}\n\n{}\n\n{}", table(&lines), self.note);
        Report { text, json, records, figure: None }
    }
}
