//! Rows from JSON, streamed: any array of plain values is a row, wherever it lies.

use super::Fault;
use super::rows::{MAX_ROW_BYTES, Row, Sink};
use serde::de::{self, DeserializeSeed, IgnoredAny, MapAccess, SeqAccess, Visitor};
use std::io::{self, BufRead, Read};
use std::{cell::Cell, fmt};

/// The fields of an object that may hold decks. The rest are passed over.
const FIELDS: [&str; 8] =
    ["decks", "deck", "cards", "order", "rows", "data", "shuffles", "shuffle"];

/// Whether text opens as JSON does, and not as `[1 2 3]` or `['AS', 'KD']`.
pub(super) fn begins(text: &str) -> bool {
    let mut characters = text.trim_start().chars();
    let (first, rest) = (characters.next(), characters.as_str().trim_start());
    let after_number = rest
        .trim_start_matches(|character: char| character.is_ascii_digit() || character == '.')
        .trim_start();
    match first {
        Some('{') => rest.starts_with(['"', '}']),
        Some('[') => {
            rest.starts_with(['[', '{', '"', ']'])
                || rest.starts_with(|character: char| character.is_ascii_digit())
                    && after_number.starts_with(',')
        }
        _ => false,
    }
}

/// Where the parser has got to.
#[derive(Default)]
struct Place {
    lines: Cell<u64>,
    /// Bytes since the last value, which keeps one endless string from filling the memory.
    bytes: Cell<usize>,
}

struct Counted<'a, R>(R, &'a Place);

impl<R: BufRead> Read for Counted<'_, R> {
    #[inline]
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (Some(slot), Some(&byte)) = (buffer.first_mut(), self.0.fill_buf()?.first()) else {
            return Ok(0);
        };
        *slot = byte;
        self.0.consume(1);
        self.1.lines.set(self.1.lines.get() + u64::from(byte == b'\n'));
        if self.1.bytes.replace(self.1.bytes.get() + 1) > 16 * MAX_ROW_BYTES {
            return Err(io::Error::other("one value is too long"));
        }
        Ok(1)
    }
}

struct Rows<'a, 'b> {
    place: &'a Place,
    sink: &'a mut Sink<'b>,
    row: Row,
    /// Rows found so far, and the line of the last.
    found: (u64, u64),
    fault: Option<Fault>,
}

pub(super) fn each(mut text: impl BufRead, sink: &mut Sink) -> Result<(), Fault> {
    let place = Place::default();
    let mut rows = Rows { place: &place, sink, row: Row::default(), found: (0, 0), fault: None };
    while let Some(&byte) = text.fill_buf()?.first() {
        // Lines of JSON are often saved with a comma after each.
        if byte.is_ascii_whitespace() || byte == b',' {
            place.lines.set(place.lines.get() + u64::from(byte == b'\n'));
            text.consume(1);
            continue;
        }
        let (line, before) = (place.lines.get() + 1, rows.found.0);
        if let Err(error) = (&mut rows)
            .deserialize(&mut serde_json::Deserializer::from_reader(Counted(&mut text, &place)))
        {
            let problem = error.to_string();
            return Err(rows.fault.unwrap_or_else(|| {
                Fault::at(
                    place.lines.get() + 1,
                    format!(
                        "this JSON cannot be read: {}",
                        problem.split(" at line ").next().unwrap_or_default()
                    ),
                )
            }));
        }
        if rows.found.0 == before {
            return Err(Fault::at(
                line,
                format!(
                    "this JSON holds no deck; give an array of cards, alone or under one of the names {}",
                    FIELDS.join(", ")
                ),
            ));
        }
    }
    Ok(())
}

/// Each value gives whether it was a card.
impl<'de> DeserializeSeed<'de> for &mut Rows<'_, '_> {
    type Value = bool;

    fn deserialize<D: de::Deserializer<'de>>(self, deserializer: D) -> Result<bool, D::Error> {
        self.place.bytes.set(0);
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &mut Rows<'_, '_> {
    type Value = bool;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a card, or an array of them")
    }

    fn visit_str<E: de::Error>(self, label: &str) -> Result<bool, E> {
        self.row.push(label.trim());
        if self.row.is_too_long() { Err(E::custom("one row is too long")) } else { Ok(true) }
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<bool, E> {
        self.visit_str(&number.to_string())
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<bool, E> {
        self.visit_str(&number.to_string())
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<bool, E> {
        self.visit_str(&number.to_string())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<bool, A::Error> {
        self.row.restart(self.place.lines.get() + 1);
        let (mut cards, mut others) = (0, 0);
        loop {
            let before = self.found.0;
            match items.next_element_seed(&mut *self)? {
                Some(true) => cards += 1,
                Some(false) if self.found.0 == before => {
                    return Err(de::Error::custom(format!(
                        "an entry holds no deck under any of the names {}",
                        FIELDS.join(", ")
                    )));
                }
                Some(false) => others += 1,
                None => break,
            }
        }
        if cards > 0 && others > 0 {
            return Err(de::Error::custom("an array holds both cards and decks"));
        }
        if others == 0 {
            let shares_its_line = self.found.1 == self.row.line;
            self.found = (self.found.0 + 1, self.row.line);
            if let Err(Fault(problem)) = (self.sink)(&self.row) {
                self.fault = Some(Fault(if shares_its_line {
                    format!("{problem} (at or before row {})", self.found.0)
                } else {
                    problem
                }));
                return Err(de::Error::custom("a row is at fault"));
            }
        }
        Ok(false)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<bool, A::Error> {
        let before = self.found.0;
        while let Some(name) = fields.next_key::<String>()? {
            if !FIELDS.contains(&name.to_lowercase().as_str()) {
                fields.next_value::<IgnoredAny>()?;
                continue;
            }
            let so_far = self.found.0;
            fields.next_value_seed(&mut *self)?;
            if so_far > before && self.found.0 > so_far {
                return Err(de::Error::custom(format!(
                    "an object holds decks under `{name}` and under another name"
                )));
            }
        }
        Ok(false)
    }
}
