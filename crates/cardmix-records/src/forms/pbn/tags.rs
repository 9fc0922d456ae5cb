//! The tags of a PBN file, such as `[Board "7"]`, without its comments, auctions and tables.
//!
//! The scanner takes a line at a time. Between lines it remembers only an open comment in braces and an
//! open tag. Within a tag the first word is the name and the first string is the value; all text outside
//! tags is dropped.

use crate::Error;
use crate::text::{Gap, Line};
use std::str::Chars;

/// The standard allows a token 255 characters. A longer name is no tag's.
const LONGEST_NAME: usize = 255;

pub(super) enum Token {
    Tag(Tag),
    /// An empty line outside any comment.
    EmptyLine,
}

pub(super) struct Tag {
    pub(super) line: u64,
    pub(super) name: String,
    pub(super) value: Option<String>,
    /// Whether the line ended before the value's closing quote.
    pub(super) is_cut_short: bool,
    is_named: bool,
}

impl Tag {
    fn new(line: u64) -> Self {
        Self { line, name: String::new(), value: None, is_cut_short: false, is_named: false }
    }

    /// Takes a character from outside the value. The name ends at the first that no name may hold.
    fn spell(&mut self, character: char) {
        let is_of_a_name = character.is_ascii_alphanumeric() || character == '_';
        self.is_named |= !is_of_a_name && !self.name.is_empty();
        if is_of_a_name && !self.is_named && self.name.len() < LONGEST_NAME {
            self.name.push(character);
        }
    }

    fn set_value(&mut self, string: Quoted) {
        self.is_named = true;
        if self.value.is_none() {
            self.value = Some(string.text);
            self.is_cut_short = !string.is_closed;
        }
    }
}

/// A comment in braces and a tag may both run over several lines.
#[derive(Default)]
pub(super) struct Scanner {
    comment_line: Option<u64>,
    open_tag: Option<Tag>,
    /// Where the first comment opened that holds a deal, as one does that lacks its closing brace.
    comment_with_deal: Option<u64>,
}

impl Scanner {
    pub(super) fn scan(&mut self, line: &Line, tokens: &mut Vec<Token>) {
        // 1. What the line means as a whole: an empty one before it ends a game, and `%` hides it.
        if self.comment_line.is_some() {
            if line.text.starts_with("[Deal ") {
                self.comment_with_deal = self.comment_with_deal.or(self.comment_line);
            }
        } else {
            if line.gap == Gap::Blank {
                tokens.extend(self.open_tag.take().map(Token::Tag));
                tokens.push(Token::EmptyLine);
            }
            // A file that was appended may have brought its byte-order mark.
            if line.text.trim_start_matches(['\t', '\u{feff}']).starts_with('%') {
                return;
            }
        }

        // 2. Its characters, which open and close comments, tags and strings.
        let mut characters = line.text.chars();
        while let Some(character) = characters.next() {
            if self.comment_line.is_some() {
                self.comment_line.take_if(|_| character == '}');
                continue;
            }
            match character {
                ';' => return,
                '{' => self.comment_line = Some(line.number),
                '[' => {
                    let tag = Tag::new(line.number);
                    // A tag that lacks its closing bracket still counts.
                    tokens.extend(self.open_tag.replace(tag).map(Token::Tag));
                }
                ']' => tokens.extend(self.open_tag.take().map(Token::Tag)),
                '"' => {
                    let string = rest_of_string(&mut characters);
                    if let Some(tag) = &mut self.open_tag {
                        tag.set_value(string);
                    }
                }
                _ => {
                    if let Some(tag) = &mut self.open_tag {
                        tag.spell(character);
                    }
                }
            }
        }
    }

    pub(super) fn caution(&self) -> Option<String> {
        let line = self.comment_with_deal?;
        Some(format!(
            "The comment that opens on line {line} holds a deal, which is passed over. If that is a game, close the comment with `}}`."
        ))
    }

    pub(super) fn finish(self) -> Result<(), Error> {
        if let Some(line) = self.comment_line {
            return Err(Error::at(line, "this comment is never closed with `}`"));
        }
        match self.open_tag {
            Some(tag) => Err(Error::at(tag.line, "the file ends within this tag")),
            None => Ok(()),
        }
    }
}

struct Quoted {
    text: String,
    is_closed: bool,
}

/// A string ends at its quote, or else with its line. A backslash guards the next character.
fn rest_of_string(characters: &mut Chars) -> Quoted {
    let mut text = String::new();
    while let Some(character) = characters.next() {
        match character {
            '"' => return Quoted { text, is_closed: true },
            '\\' => text.extend(characters.next()),
            _ => text.push(character),
        }
    }
    Quoted { text, is_closed: false }
}
