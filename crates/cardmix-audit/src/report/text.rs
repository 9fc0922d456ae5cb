//! The report in words.

use super::AuditReport;
use crate::fit::{OverhandFit, RiffleFit};
use crate::riffles::{OddRecord, RiffleCount};
use cardmix_shuffles::Routine;
use itertools::Itertools;
use std::fmt;

/// The suit patterns that are printed, which make up nine hands in ten.
const PRINTED_PATTERNS: usize = 10;

pub(super) const HABITS: &str = "They differ from plain riffles in that";
pub(super) const MISFIT: &str =
    "That model does not wholly suit the records, so take its answer as a guide.";

impl AuditReport {
    /// The findings in sentences, a few to a line: what the shuffles look like, the verdict, and then
    /// its likely causes or what a pass could have missed.
    pub fn summary(&self) -> String {
        let mut lines = Vec::from_iter(self.sorted_sentence());
        lines.extend(self.riffles_sentence());
        lines.extend(self.left_out_sentence());
        lines.extend(self.fit_lines());
        lines.push(self.verdict());
        lines.extend(self.suspects.iter().map(|suspect| suspect.sentence.clone()));
        if self.is_fair() {
            lines.push(self.reach_sentence());
        }
        lines.join("\n")
    }

    pub(super) fn sorted_sentence(&self) -> Option<String> {
        let blocks = self.sorted_columns.iter();
        let blocks = blocks.map(|block| format!("{} to {}", block.first, block.last)).join(", ");
        (!blocks.is_empty()).then(|| format!(
            "Cards {blocks} are sorted in every record, so their order says nothing, and only which cards they are is tested."
        ))
    }

    pub(super) fn verdict(&self) -> String {
        let p_value = p_value_text(self.p_value);
        let basis = format!("p-value {p_value}, corrected for {} tests", self.tests.len());
        if !self.is_fair() {
            return format!("These shuffles are not fair ({basis}): {}.", self.faults.join("; "));
        }
        let mut verdict = format!("No sign of unfairness at the level {} ({basis}).", self.level);
        if self.riffles.high.is_some() {
            verdict += " Riffles fit these rows somewhat better than chance, so record more.";
        }
        verdict
    }

    pub(super) fn reach_sentence(&self) -> String {
        let mut faults = Vec::new();
        match self.reach.riffles {
            Some(1) => faults.push("a single riffle".to_owned()),
            Some(riffles) => faults.push(format!("{riffles} riffles or fewer")),
            None => {}
        }
        faults.extend(self.reach.seed_bits.map(|bits| format!("a seed of {bits} bits or fewer")));
        faults.extend(self.reach.favour.map(|times| {
            let places = if times < 2.0 { 2 } else { 1 };
            let place = if self.sorted_columns.is_empty() { "to one place" } else { "up" };
            format!("a card that comes {place} {times:.places$} times as often as it should")
        }));
        if faults.is_empty() {
            return "Passing is not proof: so few records could show only a gross fault."
                .to_owned();
        }
        format!(
            "Passing is not proof. This many records would usually show {}. It could miss a subtler fault.",
            faults.join(", or ")
        )
    }

    pub(super) fn riffles_sentence(&self) -> Option<String> {
        // Rounding outwards keeps a narrow interval from reading as none.
        let down = |riffles: f64| (riffles * 10.0).floor() / 10.0;
        let up = |riffles: f64| (riffles * 10.0).ceil() / 10.0;
        match self.riffles {
            RiffleCount { value: Some(value), low: Some(low), high: Some(high), .. } => {
                Some(format!(
                    "If they are riffles, they look like {value:.1} of them ({:.1} to {:.1} at about 95%).",
                    down(low),
                    up(high)
                ))
            }
            RiffleCount { low: Some(low), .. } => Some(format!(
                "If they are riffles, they look like at least {:.1} of them, with no upper end.",
                down(low)
            )),
            _ => None,
        }
    }

    pub(super) fn left_out_sentence(&self) -> Option<String> {
        let left_out = self.decks - self.riffles.decks;
        if self.riffles.decks == 0 || left_out == 0 {
            return None;
        }
        if self.odd_records.is_empty() {
            return Some(format!("That rests on the first {} shuffles.", self.riffles.decks));
        }
        let name = |record: &OddRecord| {
            let line = record.line.map(|line| format!("line {line}, ")).unwrap_or_default();
            let plural = if record.rising_sequences == 1 { "" } else { "s" };
            format!(
                "shuffle {} ({line}{} rising sequence{plural})",
                record.number, record.rising_sequences
            )
        };
        let mut named = self.odd_records.iter().map(name).join(", ");
        if let unnamed @ 1.. = left_out - self.odd_records.len() as u64 {
            named += &format!(" and {unnamed} more");
        }
        Some(format!(
            "That leaves out what does not go with the rest: {named}. A record may have been missed, doubled or miscopied there."
        ))
    }

    /// The routine that was fitted to the records, and the ways in which it does not suit them.
    pub(super) fn fitted(&self) -> Option<(&Routine, &[String])> {
        let riffle = self.fit.as_ref().map(|fit| (&fit.routine, &fit.warnings[..]));
        riffle.or(self.overhand_fit.as_ref().map(|fit| (&fit.routine, &fit.warnings[..])))
    }

    pub(super) fn settings_sentence(&self) -> Option<String> {
        let riffle = self.fit.as_ref().map(|RiffleFit { neatness, bias, .. }| {
            format!("As single riffles they have neatness {neatness:.3} and bias {bias:.3}.")
        });
        riffle.or(self.overhand_fit.as_ref().map(|OverhandFit { cuts, p, .. }| {
            format!("As single overhands they have {cuts:.1} cuts each, so p is {p:.3}.")
        }))
    }

    pub(super) fn habits(&self) -> &[String] {
        self.fit.as_ref().map_or(&[], |fit| &fit.habits)
    }

    fn fit_lines(&self) -> Vec<String> {
        let Some((routine, warnings)) = self.fitted() else { return Vec::new() };
        let mut lines = Vec::from_iter(self.settings_sentence());
        if !self.habits().is_empty() {
            lines.push(HABITS.to_owned() + ":");
            lines.push(self.habits().iter().map(|habit| format!("  {habit}")).join(";\n") + ".");
        }
        lines.push("To see how many are enough:".to_owned());
        lines.push(format!("  cardmix mix --deck {} --shuffle \"{routine}\"", self.cards));
        if !warnings.is_empty() {
            lines.push(MISFIT.to_owned());
            lines.extend(warnings.iter().map(|warning| format!("  {warning}")));
        }
        lines
    }
}

impl fmt::Display for AuditReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tests = self.tests.iter().map(|test| {
            let [observed, expected] =
                [test.observed, test.expected].map(|mean| format!("{mean:.3}"));
            [test.name.to_owned(), observed, expected, p_value_text(test.p_value)]
        });
        write_table(f, ["test", "observed", "fair", "p-value"], tests)?;
        if !self.suit_patterns.is_empty() {
            let patterns = self.suit_patterns.iter().take(PRINTED_PATTERNS).map(|pattern| {
                let lengths = pattern.lengths.iter().join("-");
                [lengths, pattern.hands.to_string(), format!("{:.1}", pattern.expected)]
            });
            write_table(f, ["suit pattern", "hands", "fair"], patterns)?;
        }
        f.write_str(&self.summary())
    }
}

/// Columns as wide as their widest cells, and then a blank line.
fn write_table<const COLUMNS: usize>(
    f: &mut fmt::Formatter<'_>,
    header: [&str; COLUMNS],
    body: impl Iterator<Item = [String; COLUMNS]>,
) -> fmt::Result {
    let rows: Vec<_> = std::iter::once(header.map(str::to_owned)).chain(body).collect();
    let width = |column: usize| rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
    let widths: [usize; COLUMNS] = std::array::from_fn(width);
    for row in &rows {
        let line = row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}")).join("  ");
        writeln!(f, "{}", line.trim_end())?;
    }
    writeln!(f)
}

fn p_value_text(value: f64) -> String {
    match value {
        ..1e-300 => "< 1e-300".to_owned(),
        ..1e-3 => format!("{value:.1e}"),
        _ => format!("{value:.3}"),
    }
}
