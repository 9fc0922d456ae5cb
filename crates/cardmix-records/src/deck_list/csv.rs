//! A table with a column of counts and a column of names.

use super::line::has_a_word;
use super::sections::{Section, is_total};
use super::{Entry, count};
use crate::Error;
use crate::error::excerpt;
use crate::labels::folded;
use crate::row::Row;
use crate::split::{DELIMITERS, without_apostrophe};
use crate::table::Table;
use itertools::{Itertools, iproduct};

/// The headings of each column, from the surest.
const COUNTS: [&str; 8] =
    ["count", "quantity", "qty", "copies", "amount", "card count", "quantityx", "number"];
const NAMES: [&str; 5] = ["name", "card name", "cardname", "card", "title"];
const SECTIONS: [&str; 6] = ["board", "section", "sideboard", "sideboarded", "category", "zone"];

/// The lines in which the header must be, after any titles.
const MOST_LINES_TO_HEADER: usize = 10;

struct Columns {
    delimiter: char,
    count: usize,
    name: usize,
    section: Option<usize>,
    width: usize,
}

fn filled(row: &Row) -> usize {
    row.cells().positions(|cell| !cell.is_empty()).last().map_or(0, |last| last + 1)
}

fn is_passed_over(line: &str) -> bool {
    // A cell may begin with `#` too, as a spreadsheet's errors do.
    let is_comment = line.starts_with("# ") || line.starts_with('#') && !line.contains(DELIMITERS);
    is_comment || line.starts_with("sep=") || !line.contains(char::is_alphanumeric)
}

impl Columns {
    fn of_header(line: &str, delimiter: char) -> Option<Self> {
        let row = Table::new(line).ok()?.next_row(delimiter).ok()?;
        let headings = row.cells().map(|heading| folded(heading).replace('_', " ")).collect_vec();
        let find = |names: &[&str]| {
            names.iter().find_map(|name| headings.iter().position(|heading| heading == name))
        };
        Some(Self {
            delimiter,
            count: find(&COUNTS)?,
            name: find(&NAMES)?,
            section: find(&SECTIONS),
            width: row.len(),
        })
    }

    /// With no header, the first row must be a count and a name, in either order.
    fn of_first_row(line: &str, delimiter: char) -> Option<Self> {
        let row = Table::new(line).ok()?.next_row(delimiter).ok()?;
        let counts = usize::from(count(row.cell(0)?).is_none());
        let is_a_pair = filled(&row) == 2
            && count(row.cell(counts)?).is_some()
            && has_a_word(row.cell(1 - counts)?);
        is_a_pair.then_some(Self {
            delimiter,
            count: counts,
            name: 1 - counts,
            section: None,
            width: 2,
        })
    }

    fn entry(&self, row: &Row, section: Section) -> Result<Entry, Error> {
        if filled(row) > self.width {
            return Err(Error::at(
                row.line,
                format!(
                    "this row has more than {} cells; put a name that holds `{}` in quotes",
                    self.width, self.delimiter
                ),
            ));
        }
        let cell = |column: usize| row.cell(column).unwrap_or_default();
        let name = without_apostrophe(cell(self.name)).split_whitespace().join(" ");
        let count = count(cell(self.count).trim_end_matches('x'))
            .filter(|_| !name.is_empty())
            .ok_or_else(|| {
                Error::at(
                    row.line,
                    format!(
                        "this row needs a whole count and a name, not `{}` and `{}`",
                        excerpt(cell(self.count)),
                        excerpt(&name)
                    ),
                )
            })?;
        let marked = self.section.map(cell).and_then(|mark| match &*folded(mark) {
            "yes" | "true" | "1" => Some(Section::Sideboard),
            other => Section::named(other),
        });
        Ok(Entry { line: row.line, count, name, section: marked.unwrap_or(section) })
    }
}

/// A table that lacks one of the two columns would otherwise pass for the notation.
fn check_not_half_a_header(index: usize, line: &str) -> Result<(), Error> {
    let headings = line
        .split(DELIMITERS)
        .map(|heading| folded(heading.trim_matches([' ', '"'])))
        .collect_vec();
    let is_known =
        |heading: &String| COUNTS[..3].contains(&&**heading) || NAMES[..3].contains(&&**heading);
    if headings.len() > 1 && headings.iter().any(is_known) {
        return Err(Error::at(
            index as u64 + 1,
            "a table needs a column headed `Count` and one headed `Name`",
        ));
    }
    Ok(())
}

/// The entries, if the text is such a table.
pub(super) fn read(text: &str) -> Result<Option<Vec<Entry>>, Error> {
    let lines = || text.lines().enumerate().filter(|(_, line)| !is_passed_over(line));
    let headed = iproduct!(lines().take(MOST_LINES_TO_HEADER), DELIMITERS).find_map(
        |((index, line), delimiter)| Some((index + 1, Columns::of_header(line, delimiter)?)),
    );
    let bare = || {
        iproduct!(lines().take(1), DELIMITERS).find_map(|((index, line), delimiter)| {
            Some((index, Columns::of_first_row(line, delimiter)?))
        })
    };
    let Some((skipped, columns)) = headed.or_else(|| bare().filter(|_| !text.contains('^'))) else {
        return lines()
            .next()
            .map_or(Ok(None), |(index, line)| check_not_half_a_header(index, line).map(|()| None));
    };

    let (mut table, mut entries, mut section) = (Table::new(text)?, Vec::new(), Section::Main);
    (0..skipped).for_each(|_| table.skip_line());
    while let Some(line) = table.peek_line() {
        if is_passed_over(line) || Columns::of_header(line, columns.delimiter).is_some() {
            table.skip_line();
            continue;
        }
        let row = table.next_row(columns.delimiter)?;
        let heading =
            row.cells().filter(|cell| !cell.is_empty()).exactly_one().ok().and_then(Section::named);
        if let Some(heading) = heading {
            section = heading;
        } else if !row.cell(columns.name).is_some_and(is_total) {
            entries.push(columns.entry(&row, section)?);
        }
    }
    Ok(Some(entries))
}
