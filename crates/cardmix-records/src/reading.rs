use crate::Error;
use cardmix_audit::Audit;

/// The form that a file was found to have.
///
/// # Examples
/// ```
/// use cardmix_records::{Form, Reader};
///
/// let file = "QS\nAS\nKS\n\nKS\nQS\nAS\n";
/// assert_eq!(Reader::new().read(file.as_bytes())?.form, Form::CardALine);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Form {
    /// A whole deck in each row of text or JSON.
    Rows,
    /// One card a line, with decks set apart by blank lines or headings.
    CardALine,
    /// A string of hands for each riffle.
    Hands,
    /// One order, in a column of a table.
    Column,
    /// The first cards of a deck in each row.
    Partial,
    /// Bridge deals in Portable Bridge Notation.
    Pbn,
    /// Records in the named columns of a table, each in a row or in a group of rows.
    Table,
    /// Each order, and how often it came.
    Counts,
    /// Bridge deals in the LIN of Bridge Base Online.
    Lin,
}

/// The audit of a file, and what was passed over on the way.
///
/// # Examples
/// ```
/// let file = "game,first,second,third\n1,QS,AS,KS\n2,AS,KS,QS\n3,KS,QS,AS\n";
/// let reading = cardmix_records::Reader::new().read(file.as_bytes())?;
/// assert_eq!((reading.rows, reading.index_columns), (3, 1));
/// assert_eq!(reading.header_lines, [1]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Reading {
    /// The audit, with every shuffle recorded.
    pub audit: Audit,
    /// The file's form.
    pub form: Form,
    /// The records. In a chain with no given start, that is one more than the shuffles.
    pub rows: u64,
    /// The first lines that were taken for titles or headers.
    pub header_lines: Vec<u64>,
    /// The cells before the cards of each row.
    pub index_columns: usize,
    /// The most cells that came after the cards of a row.
    pub note_columns: usize,
    /// Bridge deals that were an earlier board played again.
    pub replayed_deals: u64,
    /// Bridge deals that did not show who held every card.
    pub incomplete_deals: u64,
    /// A sentence for each guess about the file that its keeper should check.
    pub cautions: Vec<String>,
}

impl Reading {
    pub(crate) fn new(audit: Audit, form: Form) -> Self {
        Self {
            audit,
            form,
            rows: 0,
            header_lines: Vec::new(),
            index_columns: 0,
            note_columns: 0,
            replayed_deals: 0,
            incomplete_deals: 0,
            cautions: Vec::new(),
        }
    }

    /// Records the shuffle on this line.
    pub(crate) fn record(&mut self, kinds: &[usize], line: u64) -> Result<(), Error> {
        self.rows += 1;
        self.audit.record_line(kinds, line).map_err(|error| Error::at(line, error))
    }
}
