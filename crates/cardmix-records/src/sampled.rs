//! Holds back the first rows until their layout is known, and streams the rest.

use crate::options::Options;
use crate::row::Row;
use crate::{Error, Reading};

/// Rows that are held back: enough to outvote a few damaged ones and the headers.
const SAMPLE_ROWS: usize = 64;

/// The memory that they may take, since finding their layout takes many times more. It holds all 64
/// rows of the largest numbered deck.
const SAMPLE_BYTES: usize = 1 << 24;

/// The header rows whose lines are listed, of those that the user named.
pub(crate) const LISTED_HEADER_ROWS: usize = 64;

/// A form that has one record in each row.
pub(crate) trait RowForm: Sized {
    /// Works out the layout from the first rows, of which there is at least one, and records them.
    fn settle(sample: &[Row], options: &Options) -> Result<Self, Error>;

    fn add(&mut self, row: &Row) -> Result<(), Error>;

    fn finish(self) -> Result<Reading, Error>;
}

pub(crate) struct Sampled<'a, S> {
    options: &'a Options,
    /// The header rows that the user named and that are still to come, and the lines of the first.
    to_skip: usize,
    header_lines: Vec<u64>,
    sample: Vec<Row>,
    form: Option<S>,
}

impl<'a, S: RowForm> Sampled<'a, S> {
    pub(crate) fn new(options: &'a Options) -> Self {
        let to_skip = options.header_rows.unwrap_or(0);
        Self { options, to_skip, header_lines: Vec::new(), sample: Vec::new(), form: None }
    }

    pub(crate) fn options(&self) -> &'a Options {
        self.options
    }

    pub(crate) fn is_settled(&self) -> bool {
        self.form.is_some()
    }

    /// The rows that are held back. There are none once they have been read.
    pub(crate) fn sample(&self) -> &[Row] {
        &self.sample
    }

    pub(crate) fn push(&mut self, row: &Row) -> Result<(), Error> {
        if let Some(form) = &mut self.form {
            return form.add(row);
        }
        if self.to_skip > 0 {
            self.to_skip -= 1;
            if self.header_lines.len() < LISTED_HEADER_ROWS {
                self.header_lines.push(row.line);
            }
            return Ok(());
        }
        row.check_width()?;
        self.sample.push(row.clone());
        let bytes: usize = self.sample.iter().map(Row::bytes).sum();
        if self.sample.len() == SAMPLE_ROWS || bytes > SAMPLE_BYTES {
            self.form = Some(self.settle()?);
        }
        Ok(())
    }

    fn settle(&mut self) -> Result<S, Error> {
        if self.sample.is_empty() {
            return Err(Error::no_decks());
        }
        let form = S::settle(&self.sample, self.options)?;
        self.sample = Vec::new();
        Ok(form)
    }

    pub(crate) fn finish(&mut self) -> Result<Reading, Error> {
        let form = match self.form.take() {
            Some(form) => form,
            None => self.settle()?,
        };
        let mut reading = form.finish()?;
        reading.header_lines.append(&mut self.header_lines);
        Ok(reading)
    }
}
