//! Magic Online's `.dek`: XML with a `Cards` element for each printing.

use super::sections::Section;
use super::{Entry, count};
use crate::Error;
use roxmltree::{Document, Node};

/// The format has two levels. The parser recurses, so far deeper text must not reach it.
const MOST_OPEN_TAGS: usize = 64;

pub(super) fn begins(text: &str) -> bool {
    ["<?xml", "<Deck", "<cockatrice"].iter().any(|opening| text.trim_start().starts_with(opening))
}

/// At least the depth to which elements nest.
fn depth(text: &str) -> usize {
    let has_comments = text.contains("<!") || text.matches("<?").count() > 1;
    let after = |open: &mut usize, tag: &str| {
        // A comment or a value may hold what looks like the end of a tag, so only a card's tag counts as closed.
        let is_card = tag.starts_with("Cards ")
            && tag.trim_end().ends_with("/>")
            && tag.matches('>').count() == 1;
        *open = if tag.starts_with("/Cards>") && !has_comments {
            open.saturating_sub(1)
        } else {
            *open + usize::from(!is_card)
        };
        Some(*open)
    };
    text.split('<').scan(0, after).max().unwrap_or(0)
}

pub(super) fn read(text: &str) -> Result<Vec<Entry>, Error> {
    let other = || {
        Error::new(
            "this is XML, but no deck from Magic Online; export the deck as text, with a count and a name on each line",
        )
    };
    if !text.contains("<Cards") || depth(text) > MOST_OPEN_TAGS {
        return Err(other());
    }
    let document = Document::parse(text.trim_start())
        .map_err(|error| Error::new(format!("this XML is damaged: {error}")))?;
    let line_ends = Vec::from_iter(memchr::memchr_iter(b'\n', text.trim_start().as_bytes()));
    let entry = |node: Node| {
        let line = line_ends.partition_point(|&end| end < node.range().start) as u64 + 1;
        let (Some(count), Some(name)) =
            (node.attribute("Quantity").and_then(count), node.attribute("Name"))
        else {
            return Err(Error::at(line, "this card needs a whole `Quantity` and a `Name`"));
        };
        let is_aside =
            node.attribute("Sideboard").is_some_and(|value| value.eq_ignore_ascii_case("true"));
        Ok(Entry {
            line,
            count,
            name: name.trim().to_owned(),
            section: if is_aside { Section::Sideboard } else { Section::Main },
        })
    };
    document.descendants().filter(|node| node.has_tag_name("Cards")).map(entry).collect()
}
