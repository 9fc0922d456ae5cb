//! Shuffled decks, one a line. There may be millions, so they are streamed, and each label is put into
//! its format only once. JSON has the hands and the traces after all the decks, so those wait in memory.

use crate::fields::{Fields, fields};
use crate::{Format, spreadsheet};
use cardmix_perm::{Deal, Deck, Facing};
use cardmix_shuffles::TracedStep;
use std::io::{self, Write};

/// Writes orders of one deck's cards, as the audit reads them.
///
/// # Examples
/// ```
/// use cardmix_report::{DeckWriter, Format};
///
/// let (deck, mut text) = ("land^2 spell".parse()?, Vec::new());
/// let mut writer = DeckWriter::new(&deck, Format::Csv, &mut text)?;
/// writer.write([0, 1, 0])?;
/// writer.finish()?;
/// assert_eq!(text, b"land,spell,land\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct DeckWriter<'a, W> {
    deck: &'a Deck,
    format: Format,
    out: W,
    face_down: Labels,
    /// Made when they are first needed.
    face_up: Option<Labels>,
    line: Vec<u8>,
    written: u64,
    deal: Option<&'a Deal>,
    /// Where each card of the line starts in it, if there is a deal.
    starts: Vec<usize>,
    hands: Vec<u8>,
    traces: Vec<u8>,
}

impl<'a, W: Write> DeckWriter<'a, W> {
    /// Begins a list of orders of `deck`. The caller should buffer `out`.
    ///
    /// # Errors
    /// If the output fails.
    pub fn new(deck: &'a Deck, format: Format, mut out: W) -> io::Result<Self> {
        if format == Format::Json {
            out.write_all(b"{\"decks\": [\n")?;
        }
        let face_down = Labels::new(deck, format, "")?;
        Ok(Self {
            deck,
            format,
            out,
            face_down,
            face_up: None,
            line: Vec::new(),
            written: 0,
            deal: None,
            starts: Vec::new(),
            hands: Vec::new(),
            traces: Vec::new(),
        })
    }

    /// Deals each order into hands. A table then has a line for each hand, and CSV a row that begins with the
    /// number of the deck and the name of the hand. JSON adds `hands`.
    #[must_use]
    pub fn with_deal(self, deal: &'a Deal) -> Self {
        Self { deal: Some(deal), ..self }
    }

    /// Writes the steps that made the next order. JSON adds them to `traces`.
    ///
    /// # Errors
    /// If the output fails, or the format is CSV, which has no form for them.
    pub fn write_trace(&mut self, steps: &[TracedStep]) -> io::Result<()> {
        match self.format {
            Format::Json => {
                self.traces.extend(b",\n");
                Ok(serde_json::to_writer(
                    &mut self.traces,
                    &Vec::from_iter(steps.iter().map(step_fields)),
                )?)
            }
            Format::Table => {
                let mut order = self.deck.kinds().to_vec();
                for step in steps {
                    step.permutation.apply(&mut order).map_err(io::Error::other)?;
                    let cards: Vec<u8> =
                        order.iter().flat_map(|&kind| self.face_down.of(kind)).copied().collect();
                    // The audit passes over these lines, as comments.
                    writeln!(
                        self.out,
                        "# {step}\n#   {}",
                        String::from_utf8_lossy(cards.trim_ascii_end())
                    )?;
                }
                Ok(())
            }
            Format::Csv => Err(io::Error::other("a trace has no form in CSV")),
        }
    }

    /// Writes one order, given as [kinds](Deck::kinds) from the top.
    ///
    /// # Errors
    /// If the output fails, or a deal is of another size.
    ///
    /// # Panics
    /// If the deck has no such kind.
    pub fn write(&mut self, kinds: impl IntoIterator<Item = usize>) -> io::Result<()> {
        for kind in kinds {
            self.starts.extend(self.deal.map(|_| self.line.len()));
            self.line.extend_from_slice(self.face_down.of(kind));
        }
        self.end_line()
    }

    /// The same, with `*` after each card that is face up.
    ///
    /// # Errors
    /// If the output fails, or a deal is of another size.
    ///
    /// # Panics
    /// If the deck has no such kind.
    pub fn write_facing(&mut self, cards: &[(usize, Facing)]) -> io::Result<()> {
        let face_up = match &mut self.face_up {
            Some(labels) => labels,
            unmade => unmade.insert(Labels::new(self.deck, self.format, "*")?),
        };
        for &(kind, facing) in cards {
            let labels = if facing == Facing::Up { &*face_up } else { &self.face_down };
            self.starts.extend(self.deal.map(|_| self.line.len()));
            self.line.extend_from_slice(labels.of(kind));
        }
        self.end_line()
    }

    /// Ends the list, and flushes it.
    ///
    /// # Errors
    /// If the output fails.
    pub fn finish(mut self) -> io::Result<()> {
        if self.format == Format::Json {
            self.out.write_all(if self.written > 0 { b"\n]" } else { b"]" })?;
            let hands = self.deal.map(|_| ("hands", &self.hands));
            let traces = Some(("traces", &self.traces)).filter(|_| !self.traces.is_empty());
            for (name, items) in hands.into_iter().chain(traces) {
                write!(self.out, ",\n\"{name}\": [")?;
                // Each item begins with a comma, which the first must not have.
                self.out.write_all(items.get(1..).unwrap_or_default())?;
                self.out.write_all(b"\n]")?;
            }
            self.out.write_all(b"}\n")?;
        }
        self.out.flush()
    }

    fn end_line(&mut self) -> io::Result<()> {
        self.written += 1;
        let result = self.write_line();
        self.line.clear();
        self.starts.clear();
        result
    }

    fn write_line(&mut self) -> io::Result<()> {
        if let Some(deal) = self.deal {
            self.write_hands(deal)?;
        }
        // The last card needs no separator.
        self.line.pop();
        match self.format {
            Format::Json => {
                self.out.write_all(if self.written > 1 { b",\n[" } else { b"[" })?;
                self.line.push(b']');
            }
            _ if self.deal.is_some() => return Ok(()),
            _ => self.line.push(b'\n'),
        }
        self.out.write_all(&self.line)
    }

    fn write_hands(&mut self, deal: &Deal) -> io::Result<()> {
        self.starts.push(self.line.len());
        let cards = self.starts.windows(2).map(|ends| &self.line[ends[0]..ends[1]]);
        let hands = deal.hands(cards).map_err(io::Error::other)?;
        if self.format == Format::Table && self.written > 1 {
            writeln!(self.out)?;
        }
        for (index, (name, cards)) in deal.hand_names().zip(hands).enumerate() {
            let mut cards = cards.concat();
            cards.pop();
            let cards = String::from_utf8_lossy(&cards);
            match self.format {
                Format::Table => writeln!(self.out, "{name}: {cards}")?,
                Format::Csv => {
                    writeln!(self.out, "{},{},{cards}", self.written, spreadsheet::one_cell(&name))?
                }
                Format::Json => {
                    let before = if index == 0 { ",\n{" } else { "," };
                    let after = if index + 1 == deal.pattern().kind_count() { "}" } else { "" };
                    write!(
                        self.hands,
                        "{before}{}:[{cards}]{after}",
                        serde_json::to_string(&name)?
                    )?;
                }
            }
        }
        Ok(())
    }
}

/// A step for JSON, which like all text counts positions from 1.
fn step_fields(step: &TracedStep) -> Fields {
    let from_one =
        |positions: &[usize]| Vec::from_iter(positions.iter().map(|position| position + 1));
    fields! {
        "step": step.step.to_string(),
        "first": step.positions.start + 1,
        "last": step.positions.end,
        "motion": step.motion,
        "arrangement": from_one(&step.permutation.arrangement()),
        "turned": from_one(&step.turned),
    }
}

/// The label of each kind in some format, with its separator.
#[derive(Debug)]
struct Labels {
    text: Vec<u8>,
    starts: Vec<usize>,
}

impl Labels {
    // A deck may have millions of labels, so this is optimised with its caller and not with this crate.
    #[inline]
    fn new(deck: &Deck, format: Format, mark: &str) -> io::Result<Self> {
        let (mut text, mut starts) = (Vec::new(), vec![0]);
        for label in (0..deck.kind_count()).filter_map(|kind| deck.label(kind)) {
            let label = label + mark;
            match format {
                Format::Json => serde_json::to_writer(&mut text, &label)?,
                Format::Csv if !label.chars().all(char::is_alphanumeric) => {
                    text.extend(spreadsheet::one_cell(&label).bytes());
                }
                Format::Table if label.contains(splits_a_label) => {
                    write!(text, "\"{}\"", label.replace('"', "\"\""))?;
                }
                _ => text.extend(label.bytes()),
            }
            text.push(if format == Format::Table { b' ' } else { b',' });
            starts.push(text.len());
        }
        Ok(Self { text, starts })
    }

    #[inline]
    fn of(&self, kind: usize) -> &[u8] {
        &self.text[self.starts[kind]..self.starts[kind + 1]]
    }
}

/// Whether a label with this character is in quotes in the notation for decks.
#[inline]
fn splits_a_label(c: char) -> bool {
    c.is_whitespace() || ",，、()^⁰¹²³⁴⁵⁶⁷⁸⁹".contains(c)
}
