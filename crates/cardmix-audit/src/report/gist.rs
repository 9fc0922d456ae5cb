//! An audit as it is told to a player: the verdict and its likely cause first, and the p-value last.

use super::AuditReport;
use super::text::{HABITS, MISFIT};
use cardmix_core::gist::{Gist, Headline};
use cardmix_shuffles::Routine;

const PASSED: &str =
    "These records look like fair shuffles. That is no proof, and more records can show more.";
const FAILED: &str = "Fair shuffles would seldom look like these.";
const SINGLE: &str = "These are single shuffles, and one is too few to mix a deck. They do show the style of the shuffle, and so how many it takes.";

/// The gist of an audit.
pub fn audit_gist(report: &AuditReport) -> Gist {
    let (headline, summary) = match (report.fitted(), report.suspects.first()) {
        _ if report.is_fair() => (Headline::new("", "No sign", "of unfairness"), PASSED.to_owned()),
        (Some(_), _) => (Headline::new("", "Not fair", "yet"), SINGLE.to_owned()),
        (None, Some(cause)) => {
            (Headline::new("", "Not fair", ""), format!("{FAILED} {}", cause.sentence))
        }
        (None, None) => (Headline::new("", "Not fair", ""), FAILED.to_owned()),
    };
    let is_cause_told = report.fitted().is_none();
    let causes = report.suspects.iter().skip(usize::from(is_cause_told));
    let habits = report.habits();
    let habits = (!habits.is_empty()).then(|| format!("{HABITS} {}.", habits.join("; ")));
    let warnings = report.fitted().map_or(&[][..], |(_, warnings)| warnings);
    let misfit = (!warnings.is_empty()).then(|| format!("{MISFIT} {}", warnings.join(" ")));
    let looks = [
        report.sorted_sentence(),
        report.riffles_sentence(),
        report.left_out_sentence(),
        habits,
        report.settings_sentence(),
        misfit,
    ];
    Gist::new(Some(headline), summary)
        .with_topic("What this could miss", report.is_fair().then(|| report.reach_sentence()))
        .with_topic("What they look like", looks.into_iter().flatten())
        .with_topic("What else may be wrong", causes.map(|suspect| &suspect.sentence))
        .with_topic("The evidence", [report.verdict()])
}

/// The routine that was fitted to the records, if they are single shuffles.
pub fn fitted_routine(report: &AuditReport) -> Option<&Routine> {
    report.fitted().map(|(routine, _)| routine)
}
