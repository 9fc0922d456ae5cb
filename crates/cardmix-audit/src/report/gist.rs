//! An audit as it is told to a player: the verdict and its likely cause first, and the p-value last.
//!
//! Records of single shuffles are a story of their own. They are sure to be unfair, and whoever made them
//! wants to hear about the style of the hands.

use super::AuditReport;
use super::text::{HABITS, MISFIT};
use crate::{Cause, Suspect};
use cardmix_core::gist::{Gist, Headline};
use cardmix_shuffles::Routine;

const PASSED: &str =
    "These records look like fair shuffles. That is no proof, and more records can show more.";
const FAILED: &str = "Fair shuffles would seldom look like these.";
const SINGLE: &str = "One shuffle does not mix a deck, but these show the style of the hands.";
const NO_HABITS: &str = "No habit sets them apart from plain riffles yet.";
const TOO_FEW: &str = "They look like too few riffles, so riffle more often.";

/// What is known of the records before any test.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Recorded {
    /// They may come from any shuffling.
    Decks,
    /// Each is one riffle.
    Riffles,
}

/// The routine that was fitted to the records, if they are single shuffles of its kind. A cut is also a riffle,
/// and so is nearly any order of three cards, so a fit alone does not show that.
pub fn fitted_routine(report: &AuditReport, recorded: Recorded) -> Option<&Routine> {
    let (routine, _) = report.fitted()?;
    let is_shown = report.suspects.iter().any(|suspect| is_told_by_fit(report, suspect));
    (recorded == Recorded::Riffles || is_shown).then_some(routine)
}

fn is_told_by_fit(report: &AuditReport, suspect: &Suspect) -> bool {
    suspect.cause == if report.fit.is_some() { Cause::Riffles } else { Cause::Overhand }
}

/// The gist of an audit.
pub fn audit_gist(report: &AuditReport, recorded: Recorded) -> Gist {
    let gist = match fitted_routine(report, recorded) {
        Some(_) => of_single_shuffles(report),
        None => of_whole_shufflings(report),
    };
    gist.with_topic("The evidence", [report.verdict()])
}

fn of_single_shuffles(report: &AuditReport) -> Gist {
    let (figure, style) = match (&report.fit, report.habits()) {
        (None, _) => ("One overhand", String::new()),
        (Some(_), []) => ("One riffle", format!(" {NO_HABITS}")),
        (Some(_), habits) => ("One riffle", format!(" {HABITS} {}.", habits.join("; "))),
    };
    let others = report.suspects.iter().filter(|suspect| !is_told_by_fit(report, suspect));
    let warnings = report.fitted().map_or(&[][..], |(_, warnings)| warnings);
    let misfit = (!warnings.is_empty()).then(|| format!("{MISFIT} {}", warnings.join(" ")));
    let fit = [report.settings_sentence(), report.left_out_sentence(), misfit];
    Gist::new(Some(Headline::new("", figure, "each, so not mixed yet")), format!("{SINGLE}{style}"))
        .with_topic("What to watch for", others.map(in_words))
        .with_topic("The model that was fitted", fit.into_iter().flatten())
}

fn of_whole_shufflings(report: &AuditReport) -> Gist {
    let mut causes = report.suspects.iter().map(in_words);
    let gist = if report.is_fair() {
        Gist::new(Some(Headline::new("", "No sign", "of unfairness")), PASSED.to_owned())
            .with_topic("What this could miss", [report.reach_sentence()])
    } else {
        let summary = Vec::from_iter([FAILED].into_iter().chain(causes.next())).join(" ");
        Gist::new(Some(Headline::new("", "Not fair", "")), summary)
    };
    let looks = [report.sorted_sentence(), report.riffles_sentence(), report.left_out_sentence()];
    gist.with_topic("What else may be wrong", causes)
        .with_topic("What they look like", looks.into_iter().flatten())
}

/// The usual sentence for too few riffles names a command.
fn in_words(suspect: &Suspect) -> &str {
    if suspect.cause == Cause::Riffles { TOO_FEW } else { &suspect.sentence }
}
