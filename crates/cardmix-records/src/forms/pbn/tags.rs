//! The tags of a PBN file, such as `[Board "7"]`, without its comments, auctions and tables.

use crate::Error;
use crate::text::{Gap, Line};
use std::str::Chars;

/// The standard allows a token 255 characters. A longer name is no tag's.
const LONGEST_NAME: usize = 255;

pub(super) enum Token {
    Tag(Tag),
    /// An empty line outside any comment.
    EndOfGame,
}

pub(super) struct Tag {
    pub(super) line: u64,
    pub(super) name: String,
    pub(super) value: Option<String>,
}

/// A comment in braces and a tag may both run over several lines.
#[derive(Default)]
pub(super) struct Scanner {
    comment_line: Option<u64>,
    open_tag: Option<Tag>,
}

impl Scanner {
    pub(super) fn scan(&mut self, line: &Line, tokens: &mut Vec<Token>) {
        if self.comment_line.is_none() {
            if line.gap == Gap::Blank {
                tokens.push(Token::EndOfGame);
            }
            if line.text.starts_with('%') {
                return;
            }
        }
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
                    let tag = Tag { line: line.number, name: String::new(), value: None };
                    // A tag that lacks its closing bracket still counts.
                    tokens.extend(self.open_tag.replace(tag).map(Token::Tag));
                }
                ']' => tokens.extend(self.open_tag.take().map(Token::Tag)),
                '"' => {
                    let string = rest_of_string(&mut characters);
                    if let Some(tag) = &mut self.open_tag {
                        tag.value.get_or_insert(string);
                    }
                }
                _ => {
                    if let Some(tag) = &mut self.open_tag
                        && tag.value.is_none()
                        && tag.name.len() < LONGEST_NAME
                        && !character.is_whitespace()
                    {
                        tag.name.push(character);
                    }
                }
            }
        }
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

/// A string ends at its quote, or else with its line. A backslash guards the next character.
fn rest_of_string(characters: &mut Chars) -> String {
    let mut string = String::new();
    while let Some(character) = characters.next() {
        match character {
            '"' => break,
            '\\' => string.extend(characters.next()),
            _ => string.push(character),
        }
    }
    string
}
