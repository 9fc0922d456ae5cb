//! A whole deck in each row.

use super::decks::Decks;
use crate::layout::{
    EmptyColumns, Guess, Layout, Notes, Sample, guess_with_notes, numbering_caution,
};
use crate::options::Options;
use crate::row::Row;
use crate::sampled::RowForm;
use crate::{Error, Form, Reading};
use cardmix_perm::Deck;

pub(crate) struct WholeRows {
    decks: Decks,
    notes: Notes,
}

impl WholeRows {
    fn with_guess(
        rows: &[Row],
        sample: Sample,
        guess: &Guess,
        options: &Options,
    ) -> Result<Self, Error> {
        let layout = Layout::new(sample, guess, options)?;
        let (headers, rows) = rows.split_at(layout.header_rows);
        if let ([lone_deck], None) = (rows, &options.start) {
            let first = layout.index_columns;
            EmptyColumns::default()
                .check(lone_deck, first + 1..first + layout.cards.deck().len())?;
        }
        let mut decks = Decks::new(layout.cards, Form::Rows, options)?;
        decks.reading.header_lines = headers.iter().map(|row| row.line).collect();
        decks.reading.index_columns = layout.index_columns;
        decks.reading.cautions.extend(layout.caution);
        if let Some(header) = headers.last() {
            let columns = layout.index_columns..layout.index_columns + decks.cards.deck().len();
            decks.reading.cautions.extend(numbering_caution(header, columns));
        }

        let mut form = Self { decks, notes: layout.notes };
        rows.iter().try_for_each(|row| form.add(row))?;
        Ok(form)
    }
}

impl RowForm for WholeRows {
    /// The wider guess is made only if some deck does not agree with the plain one, or that fails. So
    /// it never changes how a plain file is read.
    fn settle(rows: &[Row], options: &Options) -> Result<Self, Error> {
        let start_size = options.start.as_ref().map(Deck::len);
        let sample = Sample::new(rows);
        let plain = Guess::plain(&sample, start_size);
        let by_plain_guess = Self::with_guess(rows, sample, &plain, options);
        if by_plain_guess
            .as_ref()
            .is_ok_and(|form| form.decks.reading.rows <= plain.agreeing as u64)
        {
            return by_plain_guess;
        }
        match guess_with_notes(rows, start_size) {
            Some((sample, wider))
                if wider.agreeing >= plain.agreeing && 2 * wider.agreeing > rows.len() =>
            {
                Self::with_guess(rows, sample, &wider, options)
            }
            _ => by_plain_guess,
        }
    }

    fn add(&mut self, row: &Row) -> Result<(), Error> {
        let decks = &mut self.decks;
        let index_columns = decks.reading.index_columns;
        for cell in row.cells().skip(index_columns) {
            if decks.is_complete() && self.notes.begin_with(cell, &decks.cards) {
                let notes = row.len() - index_columns - decks.held();
                decks.reading.note_columns = decks.reading.note_columns.max(notes);
                break;
            }
            decks.push(cell, row.line)?;
        }
        decks.end_deck(row.line)
    }

    fn finish(self) -> Result<Reading, Error> {
        self.decks.finish()
    }
}
