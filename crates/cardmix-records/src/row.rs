use crate::limits::MAX_ROW_BYTES;

/// The cells of one record, in one buffer that the next record reuses.
#[derive(Clone, Default)]
pub(crate) struct Row {
    pub(crate) line: u64,
    text: String,
    ends: Vec<usize>,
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
    }

    #[inline]
    pub(crate) fn push(&mut self, cell: &str) {
        self.text.push_str(cell);
        self.ends.push(self.text.len());
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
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
