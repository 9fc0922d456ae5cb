//! A count and a name on each line, among headings and comments.

use super::Entry;
use super::line::{Counted, has_a_word, without_bare_printing};
use super::sections::{Section, is_category, is_total};
use crate::Error;
use crate::error::excerpt;
use crate::labels::{count_up, number};
use itertools::Itertools;

/// The sizes of a main deck that an unnamed sideboard may follow, and the most cards of a sideboard.
const MAIN_SIZES: [usize; 4] = [40, 60, 80, 100];
const LARGEST_SIDEBOARD: usize = 15;

/// A Commander deck has this many cards, with its one or two commanders.
const WITH_COMMANDERS: usize = 100;
const MOST_COMMANDERS: usize = 2;

/// The counts 1, 2, 3 and so on to this many are more likely the numbers of the lines.
const SHORTEST_NUMBERING: usize = 5;

/// A longer line is no card's name.
const MOST_WORDS_OF_A_NAME: usize = 8;

fn is_comment(line: &str) -> bool {
    line.starts_with(['#', '~', '='])
        || ["//", "--", "NAME:", "LAYOUT "].iter().any(|opening| line.starts_with(opening))
        || !line.contains(char::is_alphanumeric)
}

/// Hearthstone lists its cards in comments such as `# 2x (1) Name`, with their cost, above a code.
fn hearthstone_entry(line: &str) -> Option<String> {
    let (count, rest) = line.trim().strip_prefix("# ")?.split_once("x (")?;
    let (cost, name) = rest.split_once(") ")?;
    (number(count).is_some() && number(cost).is_some()).then(|| format!("{count}x {name}"))
}

/// Whether the text has a repeat, as in `land^24`.
fn is_notation(text: &str) -> bool {
    text.split('^').skip(1).any(|after| {
        after.trim_start().starts_with(|next: char| next.is_ascii_digit() || next == '{')
    })
}

/// Whether it may be names of several words, one a line, with no counts.
pub(super) fn may_be_uncounted(text: &str) -> bool {
    let lines =
        text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty()).collect_vec();
    let may_be_a_name = |line: &&str| {
        has_a_word(line)
            && line.split(' ').count() <= MOST_WORDS_OF_A_NAME
            && line.split(' ').all_unique()
    };
    !is_notation(text)
        && !text.contains('"')
        && lines.len() > 1
        && lines.iter().all(may_be_a_name)
        && lines.iter().any(|line| line.contains(' '))
}

#[derive(Default)]
struct Reader {
    entries: Vec<Entry>,
    /// Where a heading has put the entries that follow.
    section: Option<Section>,
    /// The first entry after the latest gap, unless a heading came with that.
    last_block: Option<usize>,
    is_after_gap: bool,
    is_under_heading: bool,
    /// Arena's `About` has a line for the deck's name.
    is_in_about: bool,
}

/// The entries, unless no line is plainly one.
pub(super) fn read(text: &str, cautions: &mut Vec<String>) -> Result<Option<Vec<Entry>>, Error> {
    let uncommented = text.lines().map(hearthstone_entry).collect_vec();
    let bare_lines = text.lines().filter(|line| !is_comment(line.trim()));
    if uncommented.iter().any(Option::is_some) && bare_lines.count() <= 1 {
        return read(
            &uncommented.into_iter().map(|line| line.unwrap_or("#".to_owned())).join("\n"),
            cautions,
        );
    }
    // A spreadsheet leaves empty cells after a line.
    let lines = text.lines().map(|line| line.trim().trim_end_matches([',', ';'])).collect_vec();
    let counted = |line: &str| Counted::of(line).filter(|_| !is_comment(line));
    let plain = lines
        .iter()
        .filter_map(|line| counted(line))
        .filter(|entry| entry.is_plainly_an_entry)
        .count();
    if plain == 0 || is_notation(text) {
        return Ok(None);
    }
    let mut reader = Reader::default();
    for (index, &line) in lines.iter().enumerate() {
        let number = index as u64 + 1;
        match counted(line) {
            Some(entry) if entry.holds_another_count(plain == 1) => {
                return Err(Error::at(
                    number,
                    "this seems to hold several counts; give each card a line of its own",
                ));
            }
            Some(entry)
                if !is_total(&entry.name)
                    && Section::named(&entry.name) != Some(Section::Sideboard) =>
            {
                reader.add(entry, number)?
            }
            _ if reader.pass_over(line) => {}
            _ if reader.entries.is_empty()
                && lines[index..]
                    .iter()
                    .take_while(|line| counted(line).is_none())
                    .any(|line| line.is_empty() || Section::named(line).is_some()) =>
            {
                cautions.push(format!("Line {number} is taken for a title."));
            }
            _ => {
                let line = excerpt(line);
                return Err(Error::at(
                    number,
                    format!(
                        "`{line}` may be a card or a heading; put its count before it, or a colon after it"
                    ),
                ));
            }
        }
    }
    reader.finish(cautions).map(Some)
}

impl Reader {
    fn add(&mut self, counted: Counted, line: u64) -> Result<(), Error> {
        if self.is_after_gap {
            self.last_block = (!self.is_under_heading).then_some(self.entries.len());
        }
        (self.is_after_gap, self.is_under_heading, self.is_in_about) = (false, false, false);
        let section = counted.section.or(self.section).unwrap_or(Section::Main);
        self.entries.push(Entry { line, count: counted.count, name: counted.name, section });
        if section.is_short()
            && self.entries.iter().rev().take_while(|entry| entry.section == section).count()
                > MOST_COMMANDERS
        {
            return Err(Error::at(
                line,
                format!(
                    "this is still under `{}`; put a blank line or `Deck` before the main deck",
                    section.name()
                ),
            ));
        }
        Ok(())
    }

    /// Takes in a line that is no entry, and says whether it is known as a gap, a heading or a comment.
    fn pass_over(&mut self, line: &str) -> bool {
        let is_heading = is_category(line)
            || is_total(line)
            || line.ends_with(':')
            || is_comment(line) && line.contains(char::is_alphabetic);
        let has_cards =
            self.entries.last().is_some_and(|entry| Some(entry.section) == self.section);
        if let Some(section) = Section::named(line) {
            (self.section, self.is_under_heading) = (Some(section), true);
        } else if line.is_empty() || is_heading {
            self.section = self.section.filter(|section| !(section.is_short() && has_cards));
            self.is_after_gap |= line.is_empty();
            self.is_under_heading |= is_heading;
        } else if line.eq_ignore_ascii_case("about") {
            self.is_in_about = true;
        } else {
            return is_comment(line) || self.is_in_about && line.starts_with("Name ");
        }
        true
    }

    fn finish(mut self, cautions: &mut Vec<String>) -> Result<Vec<Entry>, Error> {
        let counts = self.entries.iter().map(|entry| entry.count as u64).collect_vec();
        if counts.len() >= SHORTEST_NUMBERING && counts[0] == 1 && count_up(&counts) {
            return Err(Error::new(
                "the numbers run 1, 2, 3, so they may be counts or only number the lines; list the counts in another order, or write `1` before each card",
            ));
        }
        if self.zero_counted_headings() {
            self.last_block = None;
        }
        let is_all_main = self.entries.iter().all(|entry| entry.section == Section::Main);
        if let Some(first) = self.last_block.filter(|&first| first > 0 && is_all_main) {
            self.settle_last_block(first, cautions)?;
        }
        // Only a list in which most names end so is taken to give printings that way.
        let with_printing =
            self.entries.iter().filter_map(|entry| without_bare_printing(&entry.name)).count();
        if 2 * with_printing > self.entries.len() {
            for entry in &mut self.entries {
                entry.name = without_bare_printing(&entry.name).unwrap_or(&entry.name).to_owned();
            }
        }
        Ok(self.entries)
    }

    /// A line such as `24 Lands` is a heading if the cards under it come to that many. It says whether any was.
    fn zero_counted_headings(&mut self) -> bool {
        let mut has_any = false;
        for index in 0..self.entries.len() {
            let (heading, later) = (&self.entries[index], &self.entries[index + 1..]);
            if !is_category(&heading.name) {
                continue;
            }
            let under = later
                .iter()
                .take_while(|entry| !is_category(&entry.name) && entry.section == heading.section);
            if under.clone().count() > 1 && cards(under) == heading.count
                || has_any && later.first().is_some_and(|next| next.count == heading.count)
            {
                (self.entries[index].count, has_any) = (0, true);
            }
        }
        has_any
    }

    /// Magic Online sets a sideboard or a commander apart by a blank line alone, and people set their lands apart so.
    fn settle_last_block(&mut self, first: usize, cautions: &mut Vec<String>) -> Result<(), Error> {
        let (before, block) = self.entries.split_at_mut(first);
        let (main, last, line) = (cards(before.iter()), cards(block.iter()), block[0].line);
        let all = main.saturating_add(last);
        let section = if MAIN_SIZES.contains(&main) && last <= LARGEST_SIDEBOARD {
            Section::Sideboard
        } else if all == WITH_COMMANDERS && last <= MOST_COMMANDERS {
            Section::Commander
        } else if main < MAIN_SIZES[0]
            || !MAIN_SIZES.contains(&main)
                && (MAIN_SIZES.contains(&all) || last > LARGEST_SIDEBOARD)
        {
            return Ok(());
        } else {
            return Err(Error::at(
                line,
                format!(
                    "the {last} cards after the blank line may be a sideboard; write `Sideboard` above them, or remove the blank line"
                ),
            ));
        };
        block.iter_mut().for_each(|entry| entry.section = section);
        cautions.push(format!(
            "The cards from line {line} are taken for the {}, since a blank line sets them apart.",
            section.name()
        ));
        Ok(())
    }
}

fn cards<'a>(entries: impl Iterator<Item = &'a Entry>) -> usize {
    entries.fold(0, |sum, entry| sum.saturating_add(entry.count))
}
