//! Takes whole decks a card at a time, in whatever form they come, and records each.

use crate::cards::Cards;
use crate::error::excerpt;
use crate::labels::Naming;
use crate::options::Options;
use crate::{Error, Form, Reading};
use cardmix_audit::Audit;
use cardmix_perm::Deck;

pub(super) struct Decks {
    pub(super) cards: Cards,
    pub(super) reading: Reading,
    options: Options,
    /// The deck in hand.
    kinds: Vec<usize>,
}

fn begin(start: &Deck, options: &Options) -> Result<Audit, Error> {
    let begin = if options.is_chained { Audit::chained } else { Audit::new };
    begin(start, options.seed).map_err(Error::new)
}

/// A few rows cannot show whether a word among numbers or playing cards is a card or a note.
fn stray_label(cards: &Cards) -> Option<String> {
    let mut strays = cards.deck().labels().filter(|label| cards.naming().rules_out(label));
    let stray = strays.next().filter(|_| strays.next().is_none())?;
    Some(format!(
        "`{}` is taken for a card, though it is unlike the rest. If it is a note, name the cards with --start.",
        excerpt(&stray)
    ))
}

/// Numbers and playing cards have an order in which most people keep them. Other labels do not.
fn doubtful_start(cards: &Cards) -> Option<String> {
    if !cards.deck().is_distinct() {
        return Some("With repeated cards, a wrong start can hide unfairness.".to_owned());
    }
    (cards.naming() == Naming::Other)
        .then(|| "If these labels began in another order, that can hide unfairness.".to_owned())
}

impl Decks {
    pub(super) fn new(cards: Cards, form: Form, options: &Options) -> Result<Self, Error> {
        let mut reading = Reading::new(begin(cards.deck(), options)?, form);
        if options.start.is_none() {
            reading.cautions.extend(stray_label(&cards));
        }
        if options.start.is_none() && !options.is_chained {
            reading.cautions.extend(doubtful_start(&cards));
        }
        Ok(Self { cards, reading, options: options.clone(), kinds: Vec::new() })
    }

    /// The cards of the deck in hand.
    pub(super) fn held(&self) -> usize {
        self.kinds.len()
    }

    pub(super) fn is_complete(&self) -> bool {
        self.held() >= self.cards.deck().len()
    }

    #[inline]
    pub(super) fn push(&mut self, cell: &str, line: u64) -> Result<(), Error> {
        self.kinds.push(self.cards.kind(cell).ok_or_else(|| Error::unknown_card(line, cell))?);
        Ok(())
    }

    /// Records the deck in hand, which began on this line.
    pub(super) fn end_deck(&mut self, line: u64) -> Result<(), Error> {
        self.reading.record(&self.kinds, line)?;
        // The start of a chain has now been checked as a record is, and the audit begins again from it.
        if self.reading.rows == 1 && self.options.starts_from_first_record() {
            let label =
                |&kind: &usize| self.cards.deck().label(kind).unwrap_or_default().into_owned();
            let labels: Vec<String> = self.kinds.iter().map(label).collect();
            self.cards = Cards::new(&labels, self.cards.naming())?;
            self.reading.audit = begin(self.cards.deck(), &self.options)?;
        }
        self.kinds.clear();
        Ok(())
    }

    pub(super) fn finish(self) -> Result<Reading, Error> {
        match self.reading.rows {
            0 => Err(Error::no_decks()),
            1 if self.options.starts_from_first_record() => {
                Err(Error::new("chained decks need two rows, or one and --start"))
            }
            _ => Ok(self.reading),
        }
    }
}
