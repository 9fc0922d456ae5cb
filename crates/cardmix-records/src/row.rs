use crate::Error;
use crate::limits::MAX_ROW_BYTES;
use cardmix_audit::limits::MAX_AUDIT_CARDS;

/// The largest deck with an empty column beside each card, and room for an index and notes. In wider
/// rows the search for a layout would be long and in vain.
const MOST_CELLS: usize = 5 * MAX_AUDIT_CARDS / 2;

/// The cells of one record, in one buffer that the next record reuses.
#[derive(Clone, Default)]
pub(crate) struct Row {
    pub(crate) line: u64,
    text: String,
    ends: Vec<usize>,
    /// For each empty cell that was dropped, the cells before it.
    holes: Vec<usize>,
    /// Whether a quote opens a cell and the line ends within it.
    pub(crate) has_open_quote: bool,
}

/// An empty cell that was dropped from a row.
pub(crate) struct EmptyCell {
    /// Its place in the file's row, from 0.
    pub(crate) column: usize,
    pub(crate) cells_before: usize,
}

impl Row {
    pub(crate) fn of<'a>(line: u64, cells: impl IntoIterator<Item = &'a str>) -> Self {
        let mut row = Self { line, ..Self::default() };
        cells.into_iter().for_each(|cell| row.push(cell));
        row
    }

    pub(crate) fn restart(&mut self, line: u64) {
        self.line = line;
        self.text.clear();
        self.ends.clear();
        self.holes.clear();
        self.has_open_quote = false;
    }

    #[inline]
    pub(crate) fn push(&mut self, cell: &str) {
        self.text.push_str(cell);
        self.ends.push(self.text.len());
    }

    pub(crate) fn push_hole(&mut self) {
        self.holes.push(self.len());
    }

    pub(crate) fn holes(&self) -> impl Iterator<Item = EmptyCell> {
        // Those that end the row lie between no cells.
        let inner = self.holes.iter().take_while(|&&cells_before| cells_before < self.len());
        inner.enumerate().map(|(holes_before, &cells_before)| EmptyCell {
            column: cells_before + holes_before,
            cells_before,
        })
    }

    /// The place of each cell in the file's row.
    pub(crate) fn columns(&self) -> impl Iterator<Item = usize> {
        (0..self.len()).map(|cell| cell + self.holes.partition_point(|&before| before <= cell))
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    /// The memory that its text and cells take.
    pub(crate) fn bytes(&self) -> usize {
        self.text.len() + size_of::<usize>() * (self.len() + self.holes.len())
    }

    pub(crate) fn check_width(&self) -> Result<(), Error> {
        if self.len() + self.holes.len() <= MOST_CELLS {
            return Ok(());
        }
        let problem = format!(
            "this row has over {MOST_CELLS} cells, far above the limit of {MAX_AUDIT_CARDS} cards"
        );
        Err(Error::at(self.line, problem))
    }

    pub(crate) fn is_too_long(&self) -> bool {
        self.text.len() + self.len() > MAX_ROW_BYTES
    }

    pub(crate) fn cell(&self, column: usize) -> Option<&str> {
        self.cells().nth(column)
    }

    pub(crate) fn cells(&self) -> impl Iterator<Item = &str> {
        self.ends.iter().scan(0, |start, &end| Some(&self.text[std::mem::replace(start, end)..end]))
    }
}
