//! Yu-Gi-Oh's `.ydk`: a card's number on each line, under `#main`, `#extra` and `!side`.

use super::Entry;
use super::sections::Section;
use crate::Error;
use crate::error::excerpt;
use crate::labels::number;

/// A list in text may have the comment `#main` too, but no number alone on a line.
pub(super) fn begins(text: &str) -> bool {
    let has = |is_wanted: fn(&str) -> bool| text.lines().map(str::trim).any(is_wanted);
    has(|line| line.eq_ignore_ascii_case("#main")) && has(|line| number(line).is_some())
}

pub(super) fn read(text: &str) -> Result<Vec<Entry>, Error> {
    let (mut entries, mut section) = (Vec::new(), None);
    for (line, content) in (1..).zip(text.lines().map(str::trim)) {
        if content.starts_with(['#', '!']) {
            section = Section::named(content).or(section);
        } else if let (Some(section), Some(first)) = (section, content.split_whitespace().next()) {
            // Some programs put the card's name after its number, as a comment.
            let is_card =
                content == first || content[first.len()..].trim_start().starts_with(['#', '-']);
            let card = number(first).filter(|_| is_card).ok_or_else(|| {
                Error::at(line, format!("`{}` is not a card's number", excerpt(content)))
            })?;
            entries.push(Entry { line, count: 1, name: card.to_string(), section });
        } else if number(content).is_some() {
            return Err(Error::at(line, "this card comes before `#main`"));
        }
    }
    Ok(entries)
}
