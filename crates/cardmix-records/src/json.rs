//! Rows from JSON, streamed: any array of plain values is a row, wherever it lies.
//!
//! A visitor walks each value as `serde_json` parses it, so no document is ever held whole. The
//! parser does not tell a visitor where it is, so the bytes are counted on their way in.

use crate::Error;
use crate::limits::MAX_ROW_BYTES;
use crate::row::Row;
use serde::de::{self, DeserializeSeed, IgnoredAny, MapAccess, SeqAccess, Visitor};
use std::io::{self, BufRead, BufReader, Read};
use std::{cell::Cell, fmt};

/// The bytes in which JSON must show itself.
pub(crate) const SNIFFED_BYTES: usize = 1 << 12;

/// Bytes in one value, which may be a field that is passed over. It keeps one endless string from
/// filling the memory.
const MOST_VALUE_BYTES: usize = 16 * MAX_ROW_BYTES;

/// The fields of an object that may hold decks. The rest are passed over.
const FIELDS: [&str; 8] =
    ["decks", "deck", "cards", "order", "rows", "data", "shuffles", "shuffle"];

type RowSink<'a> = dyn FnMut(&Row) -> Result<(), Error> + 'a;

/// Whether text opens as JSON does, and not as `[1 2 3]` or `['AS', 'KD']`.
pub(crate) fn begins(text: &str) -> bool {
    let text = text.trim_start();
    if let Some(fields) = text.strip_prefix('{') {
        return fields.trim_start().starts_with(['"', '}']);
    }
    let Some(items) = text.strip_prefix('[').map(str::trim_start) else { return false };
    if !items.starts_with(|first: char| first.is_ascii_digit()) {
        return items.starts_with(['[', '{', '"', ']']);
    }
    let after_number =
        items.trim_start_matches(|digit: char| digit.is_ascii_digit() || digit == '.');
    after_number.trim_start().starts_with(',')
}

/// Where the parser has got to.
#[derive(Default)]
struct Place {
    line_ends: Cell<u64>,
    bytes_of_value: Cell<usize>,
}

impl Place {
    fn line(&self) -> u64 {
        self.line_ends.get() + 1
    }

    #[inline]
    fn pass(&self, byte: u8) {
        self.line_ends.set(self.line_ends.get() + u64::from(byte == b'\n'));
    }
}

/// Hands the parser one byte at a time, so that it never reads past the end of a value.
struct Counted<'a, R> {
    text: R,
    place: &'a Place,
}

impl<R: BufRead> Read for Counted<'_, R> {
    #[inline]
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(slot) = buffer.first_mut() else { return Ok(0) };
        let Some(&byte) = self.text.fill_buf()?.first() else { return Ok(0) };
        *slot = byte;
        self.text.consume(1);
        self.place.pass(byte);
        let bytes = &self.place.bytes_of_value;
        if bytes.replace(bytes.get() + 1) > MOST_VALUE_BYTES {
            return Err(io::Error::other("one value is too long"));
        }
        Ok(1)
    }
}

struct Rows<'a, 'b> {
    place: &'a Place,
    form: &'a mut RowSink<'b>,
    row: Row,
    rows_found: u64,
    line_of_last_row: u64,
    /// What the form refused, which a `serde` error cannot carry.
    refusal: Option<Error>,
}

/// What a value turned out to be.
enum Value {
    Card,
    Container,
    /// `null`, `true` or `false`.
    Other,
    EmptyArray,
}

/// Gives `form` every row of one JSON document, or of several in a row.
pub(crate) fn each_row(text: impl Read, form: &mut RowSink) -> Result<(), Error> {
    let mut text = BufReader::new(text);
    let place = Place::default();
    let row = Row::default();
    let mut rows =
        Rows { place: &place, form, row, rows_found: 0, line_of_last_row: 0, refusal: None };
    while let Some(&byte) = text.fill_buf()?.first() {
        // Lines of JSON are often saved with a comma after each.
        if byte.is_ascii_whitespace() || byte == b',' {
            place.pass(byte);
            text.consume(1);
        } else {
            rows.read_document(&mut text)?;
        }
    }
    Ok(())
}

impl Rows<'_, '_> {
    fn read_document(&mut self, text: impl BufRead) -> Result<(), Error> {
        let first_line = self.place.line();
        let rows_before = self.rows_found;
        let mut parser = serde_json::Deserializer::from_reader(Counted { text, place: self.place });
        if let Err(error) = (&mut *self).deserialize(&mut parser) {
            // The parser counts lines from the start of this document, so its own place is cut off.
            let message = error.to_string();
            let problem = message.split(" at line ").next().unwrap_or_default();
            let unreadable =
                Error::at(self.place.line(), format!("this JSON cannot be read: {problem}"));
            return Err(self.refusal.take().unwrap_or(unreadable));
        }
        if self.rows_found == rows_before {
            let names = FIELDS.join(", ");
            let problem = format!(
                "this JSON holds no deck; give an array of cards, alone or under one of the names {names}"
            );
            return Err(Error::at(first_line, problem));
        }
        Ok(())
    }

    fn hand_over<E: de::Error>(&mut self) -> Result<(), E> {
        let shares_its_line = self.line_of_last_row == self.row.line;
        self.rows_found += 1;
        self.line_of_last_row = self.row.line;
        let Err(mut error) = (self.form)(&self.row) else { return Ok(()) };
        if shares_its_line {
            error = error.adding(&format!(" (at or before row {})", self.rows_found));
        }
        self.refusal = Some(error);
        Err(E::custom("a row is at fault"))
    }
}

impl<'de> DeserializeSeed<'de> for &mut Rows<'_, '_> {
    type Value = Value;

    fn deserialize<D: de::Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        self.place.bytes_of_value.set(0);
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &mut Rows<'_, '_> {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a card, or an array of them")
    }

    fn visit_str<E: de::Error>(self, label: &str) -> Result<Value, E> {
        self.row.push(label.trim());
        if self.row.is_too_long() { Err(E::custom("one row is too long")) } else { Ok(Value::Card) }
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Value, E> {
        self.visit_str(&number.to_string())
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<Value, E> {
        self.visit_str(&number.to_string())
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<Value, E> {
        self.visit_str(&number.to_string())
    }

    fn visit_unit<E: de::Error>(self) -> Result<Value, E> {
        Ok(Value::Other)
    }

    fn visit_bool<E: de::Error>(self, _: bool) -> Result<Value, E> {
        Ok(Value::Other)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Value, A::Error> {
        self.row.restart(self.place.line());
        let mut has_cards = false;
        let mut has_containers = false;
        loop {
            let rows_before = self.rows_found;
            match items.next_element_seed(&mut *self)? {
                Some(Value::Card) => has_cards = true,
                Some(Value::Container) if self.rows_found > rows_before => has_containers = true,
                Some(Value::Other) => {
                    return Err(de::Error::custom(
                        "an array holds null, true or false in place of a card or a deck",
                    ));
                }
                Some(Value::EmptyArray) => {
                    return Err(de::Error::custom("an empty array stands in place of a deck"));
                }
                Some(Value::Container) => {
                    return Err(de::Error::custom(format!(
                        "an entry holds no deck under any of the names {}",
                        FIELDS.join(", ")
                    )));
                }
                None => break,
            }
        }
        if has_cards && has_containers {
            return Err(de::Error::custom("an array holds both cards and decks"));
        }
        if has_cards {
            self.hand_over()?;
        }
        Ok(if has_cards || has_containers { Value::Container } else { Value::EmptyArray })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<Value, A::Error> {
        let before = self.rows_found;
        while let Some(name) = fields.next_key::<String>()? {
            if !FIELDS.contains(&name.to_lowercase().as_str()) {
                fields.next_value::<IgnoredAny>()?;
                continue;
            }
            let so_far = self.rows_found;
            // A word or a number here is no card, and must not lengthen the last row.
            self.row.restart(self.place.line());
            fields.next_value_seed(&mut *self)?;
            if so_far > before && self.rows_found > so_far {
                return Err(de::Error::custom(format!(
                    "an object holds decks under `{name}` and under another name"
                )));
            }
        }
        Ok(Value::Container)
    }
}
