//! An answer in plain words. Every front end shows these sentences, and writes none of its own.

use crate::subject::Subject;
use crate::voice::Voice;
use crate::words::{ABOUT, percent};
use crate::{Answer, Milestone, Tell};
use cardmix_core::words::{noun_for, plural};
use cardmix_distance::Metric;
use cardmix_estimate::internal::Giveaway;
use itertools::Itertools;
use std::fmt;

/// A line for each row, and then the notes and the conclusion.
impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}\n", self.rows.iter().format("\n"))?;
        write!(f, "{}", self.notes().into_iter().chain(self.conclusion()).format("\n"))
    }
}

impl Tell {
    pub(crate) fn new(subject: &Subject, times: u64, found: &Giveaway) -> Self {
        let (chance, fair) = (found.shuffled.value, found.fair.value);
        // What came in every trial or in none may not always do so.
        let least = 0.001f64.max(3.0 / found.fair.trials as f64);
        let in_percent = |share: f64| match 100.0 * share {
            _ if share < least => format!("under {:.1}%", 100.0 * least),
            _ if share > 1.0 - least => format!("over {:.1}%", 100.0 * (1.0 - least)),
            hundredths @ 10.0..99.0 => format!("{hundredths:.0}%"),
            hundredths => format!("{hundredths:.1}%"),
        };
        let sentence = format!(
            "After {}, the chance that {} is {}, against {} with a fair deck.",
            plural(times, &subject.noun),
            found.event,
            in_percent(chance),
            in_percent(fair)
        );
        Self { times, sentence, chance, fair }
    }
}

pub(crate) fn is_or_are(count: u64) -> &'static str {
    if count == 1 { "is" } else { "are" }
}

impl Answer {
    /// The closing lines: the pattern that is left; and last the verdict, with the counts for the customary
    /// levels.
    pub fn conclusion(&self) -> Vec<String> {
        let tell = self.tell.as_ref().map(|tell| tell.sentence.clone());
        let counts = [self.verdict()].into_iter().chain(self.milestones_in_words()).join(" ");
        tell.into_iter().chain([counts]).collect()
    }

    /// How many shuffles are enough, or the best estimate of that and what is sure around it.
    pub fn verdict(&self) -> String {
        self.verdict_in(Voice::Technical)
    }

    pub(crate) fn verdict_in(&self, voice: Voice) -> String {
        let noun = &self.subject.noun;
        let counted = |count: u64| format!("{} {}", plural(count, noun), is_or_are(count));
        let goal = match voice {
            Voice::Technical => {
                format!("{} of at most {:?}", with_article(self.metric_name()), self.threshold)
            }
            Voice::Plain => self.goal_in(voice, self.threshold),
        };
        let too_few = self.at_least.saturating_sub(1);
        match (&self.obstacle, self.enough, self.about) {
            (Some(obstacle), Some(enough), _) => format!(
                "This never mixes the hands for good: {obstacle}. They are within the threshold at a count of {enough}, but do not stay so."
            ),
            (Some(obstacle), ..) if !self.is_monotone => {
                format!("This never mixes the hands for good: {obstacle}.")
            }
            (Some(obstacle), ..) => format!("This never mixes the deck: {obstacle}."),
            (_, Some(enough), _) if enough == self.at_least => {
                format!("{} enough for {goal}.", counted(enough))
            }
            (_, Some(enough), _) if enough < self.at_least => {
                format!(
                    "{} enough for {goal}, but after {too_few} it is above that again.",
                    counted(enough)
                )
            }
            (_, enough, Some(about)) => {
                let low =
                    (too_few > 0).then(|| format!("{too_few} {} too few", is_or_are(too_few)));
                let high =
                    enough.map(|enough| format!("{enough} {} surely enough", is_or_are(enough)));
                let sure = match (low, high) {
                    (Some(low), Some(high)) => format!("{low}, and {high},"),
                    (Some(low), None) => format!("{low}, and no count is proved enough,"),
                    (None, Some(high)) => high,
                    (None, None) => "No count is proved enough".to_owned(),
                };
                format!("About {}. {sure} for {goal}.", plural(about, noun))
            }
            (_, Some(enough), None) if too_few == 0 || !self.is_monotone => {
                format!("{} enough for {goal}; fewer may do.", counted(enough))
            }
            (_, Some(enough), None) => format!(
                "{} enough for {goal}; fewer may do, but at least {} needed.",
                counted(enough),
                counted(self.at_least)
            ),
            (_, None, None) if self.at_least == 0 || (too_few == 0 && !self.is_monotone) => {
                format!("How many {} are enough for {goal} is not known.", self.nouns())
            }
            (_, None, None) if !self.is_monotone => format!(
                "{} not enough for {goal}, and no count that was tried is known to be.",
                counted(too_few)
            ),
            (_, None, None) => format!(
                "At least {} needed for {goal}; how many are enough is not known.",
                counted(self.at_least)
            ),
        }
    }

    /// What several passes are called.
    fn nouns(&self) -> String {
        noun_for(2, &self.subject.noun)
    }

    fn goal_in(&self, voice: Voice, level: f64) -> String {
        let level = voice.level(level);
        match voice {
            Voice::Technical => format!("{} of {level}", with_article(self.metric_name())),
            Voice::Plain => level,
        }
    }

    /// The counts for the customary levels, if any is known besides the threshold's.
    pub fn milestones_in_words(&self) -> Option<String> {
        self.milestones_in(Voice::Technical)
    }

    pub(crate) fn milestones_in(&self, voice: Voice) -> Option<String> {
        let in_words = |milestone: &Milestone| {
            let count = match (milestone.enough, milestone.about) {
                (Some(enough), _) if enough <= milestone.at_least => enough.to_string(),
                (_, Some(about)) => format!("about {about}"),
                (enough, None) => format!("{} to {}", milestone.at_least, enough?),
            };
            Some((count, milestone.threshold))
        };
        let known = self.milestones.iter().filter_map(in_words).collect_vec();
        if known.iter().all(|&(_, level)| level == self.threshold) {
            return None;
        }
        let phrase = |(index, (count, level)): (usize, &(String, f64))| match index {
            0 => format!("{count} for {}", self.goal_in(voice, *level)),
            _ => format!("{count} for {}", voice.level(*level)),
        };
        let phrases = known.iter().enumerate().map(phrase).join(", ");
        Some(format!("The {} needed are {phrases}.", self.nouns()))
    }

    /// What a reader needs to know to read the rows, a sentence or two each.
    pub fn notes(&self) -> Vec<String> {
        let simulated = if self.rows.iter().any(|row| row.confidence.is_some()) {
            Some("Simulated ranges and counts hold together at 95%.")
        } else {
            self.confidence.map(|_| "The count below rests on simulation, at 95%.")
        };
        let approximate = self
            .rests_on_approximation()
            .then_some("That confidence is approximate where a range rests on steady annealing.");
        let has_estimate = self.rows.iter().any(|row| row.distance.value().is_none())
            || self.about.is_some_and(|about| self.enough != Some(about) || about > self.at_least);
        self.assumptions()
            .chain(simulated)
            .chain(approximate)
            .chain(has_estimate.then_some(ABOUT))
            .chain(self.caveats.iter().copied())
            .chain(self.advice)
            .map(str::to_owned)
            .chain(self.meaning())
            .collect()
    }

    /// How the deck starts, and what counts as an outcome.
    pub(crate) fn assumptions(&self) -> impl Iterator<Item = &'static str> {
        let facings =
            self.counts_facings.then_some("Which way each card faces counts as well as the order.");
        let start = self.subject.deck.as_ref().map(|_| match self.subject.is_sorted {
            true => "The deck starts in the order typed, with all the cards of each kind together.",
            false => "The deck starts in the order typed.",
        });
        start.into_iter().chain(facings)
    }

    pub(crate) fn rests_on_approximation(&self) -> bool {
        self.is_approximate || self.rows.iter().any(|row| row.is_approximate)
    }

    /// The metric as a sentence names it, such as `total variation`.
    pub fn metric_name(&self) -> &'static str {
        match self.metric {
            Metric::TotalVariation => "total variation",
            Metric::Separation => "separation",
            Metric::LInfinity => "l∞ distance",
            Metric::L2 => "l² distance",
            Metric::Entropy => "missing entropy",
            _ => "distance",
        }
    }

    /// What a distance at the threshold would mean at the table.
    fn meaning(&self) -> Option<String> {
        let level = self.threshold;
        let gist = match self.metric {
            _ if self.obstacle.is_some() || level >= self.metric.ceiling() || level < 1e-9 => {
                return None;
            }
            Metric::TotalVariation => format!(
                "the chance of some event may still be off by {} percentage point{}",
                percent(level),
                if level == 0.01 { "" } else { "s" }
            ),
            Metric::Separation => {
                format!("some outcome may still be {}% rarer than it should be", percent(level))
            }
            Metric::LInfinity => {
                format!(
                    "the chance of some outcome may still be off by {}% of itself",
                    percent(level)
                )
            }
            Metric::L2 => format!(
                "the chance of a typical outcome is still off by about {}% of itself",
                percent(level)
            ),
            _ => format!("{level:?} bits of randomness are still missing"),
        };
        Some(format!("At {} of {level:?}, {gist}.", with_article(self.metric_name())))
    }
}

fn with_article(name: &str) -> String {
    format!("{} {name}", if name.starts_with('l') { "an" } else { "a" })
}
