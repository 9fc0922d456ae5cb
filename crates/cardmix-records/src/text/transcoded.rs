//! Bytes in one of four encodings, read as UTF-8 a block at a time. What is not valid becomes U+FFFD.
//!
//! A general decoder would do this too, but it brings the tables of every East Asian encoding, which would be
//! a tenth of the page's download. The tests hold this against one.

use std::io::{self, Cursor, Read};

/// The bytes that are decoded at once.
const BLOCK: u64 = 1 << 14;

/// Where Windows-1252 differs from Latin-1: the bytes from 0x80 to 0x9f.
const WINDOWS_SIGNS: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}',
    '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

/// The units of UTF-16 that must have another after them.
const LEADING_SURROGATES: std::ops::Range<u16> = 0xd800..0xdc00;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Encoding {
    Utf8,
    Utf16Le,
    Utf16Be,
    Windows1252,
}

impl Encoding {
    /// How many bytes at the end begin a character that they do not finish.
    fn unfinished(self, bytes: &[u8]) -> usize {
        match self {
            Self::Windows1252 => 0,
            Self::Utf8 => {
                let is_cut_short = |&count: &usize| {
                    let fault = str::from_utf8(&bytes[bytes.len() - count..]).err();
                    fault.is_some_and(|fault| fault.error_len().is_none())
                };
                (1..=bytes.len().min(3)).find(is_cut_short).unwrap_or(0)
            }
            Self::Utf16Le | Self::Utf16Be => {
                let last = self.units(bytes).next_back();
                let is_leading = last.is_some_and(|unit| LEADING_SURROGATES.contains(&unit));
                bytes.len() % 2 + if is_leading { 2 } else { 0 }
            }
        }
    }

    fn units(self, bytes: &[u8]) -> impl DoubleEndedIterator<Item = u16> {
        let unit = if self == Self::Utf16Be { u16::from_be_bytes } else { u16::from_le_bytes };
        bytes.as_chunks().0.iter().copied().map(unit)
    }

    /// The text of whole characters.
    fn decode(self, bytes: &[u8]) -> String {
        match self {
            // The strict check is far quicker, and nearly always passes.
            Self::Utf8 => match str::from_utf8(bytes) {
                Ok(text) => text.to_owned(),
                Err(_) => String::from_utf8_lossy(bytes).into_owned(),
            },
            Self::Utf16Le | Self::Utf16Be => {
                String::from_utf16_lossy(&Vec::from_iter(self.units(bytes)))
            }
            Self::Windows1252 => {
                let character = |&byte: &u8| match byte {
                    0x80..0xa0 => WINDOWS_SIGNS[usize::from(byte - 0x80)],
                    _ => char::from(byte),
                };
                bytes.iter().map(character).collect()
            }
        }
    }
}

pub(super) struct Transcoded<R> {
    source: R,
    encoding: Encoding,
    /// The start of a character, left from the last block.
    held: Vec<u8>,
    ready: Cursor<String>,
    is_at_start: bool,
}

impl<R: Read> Transcoded<R> {
    /// A byte-order mark at the start is dropped.
    pub(super) fn new(source: R, encoding: Encoding) -> Self {
        Self { source, encoding, held: Vec::new(), ready: Cursor::default(), is_at_start: true }
    }

    /// The text of the next block, unless the source has ended.
    fn next_block(&mut self) -> io::Result<Option<String>> {
        if self.source.by_ref().take(BLOCK).read_to_end(&mut self.held)? == 0 {
            let is_cut_short = !std::mem::take(&mut self.held).is_empty();
            return Ok(is_cut_short.then(|| char::REPLACEMENT_CHARACTER.to_string()));
        }
        let whole = self.held.len() - self.encoding.unfinished(&self.held);
        let mut text = self.encoding.decode(&self.held[..whole]);
        self.held.drain(..whole);
        if std::mem::take(&mut self.is_at_start) && text.starts_with('\u{feff}') {
            text.remove(0);
        }
        Ok(Some(text))
    }
}

impl<R: Read> Read for Transcoded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.ready.position() == self.ready.get_ref().len() as u64 {
            let Some(text) = self.next_block()? else { return Ok(0) };
            self.ready = Cursor::new(text);
        }
        self.ready.read(buffer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus, seq::IndexedRandom};

    const TWINS: [(Encoding, &encoding_rs::Encoding); 4] = [
        (Encoding::Utf8, encoding_rs::UTF_8),
        (Encoding::Utf16Le, encoding_rs::UTF_16LE),
        (Encoding::Utf16Be, encoding_rs::UTF_16BE),
        (Encoding::Windows1252, encoding_rs::WINDOWS_1252),
    ];

    fn assert_agrees(bytes: &[u8]) {
        for (encoding, twin) in TWINS {
            let text = io::read_to_string(Transcoded::new(bytes, encoding)).unwrap();
            let end = &bytes[bytes.len().saturating_sub(12)..];
            assert!(text == twin.decode_with_bom_removal(bytes).0, "{encoding:?} {end:x?}");
        }
    }

    #[test]
    fn it_agrees_with_a_general_decoder_on_every_byte_and_mark() {
        assert_agrees(&Vec::from_iter(0..=u8::MAX));
        for mark in [&b"\xef\xbb\xbf"[..], b"\xff\xfe", b"\xfe\xff", b""] {
            assert_agrees(mark);
            assert_agrees(&[mark, mark, b"ab"].concat());
        }
    }

    #[test]
    fn it_agrees_where_a_block_or_the_file_ends_within_a_character() {
        let awkward = [0, b'a', 0x80, 0x9f, 0xa0, 0xc3, 0xd8, 0xdc, 0xe2, 0xed, 0xf0, 0xff];
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
        for _ in 0..600 {
            let mut bytes = vec![b'a'; BLOCK as usize - rng.random_range(0..6)];
            bytes.extend((0..rng.random_range(0..10)).map(|_| awkward.choose(&mut rng).unwrap()));
            assert_agrees(&bytes);
        }
    }
}
