//! Labels in quotes, such as `"Ace of Spades"`.
//!
//! A quote mark is also an ordinary character of a label. So quotes are taken off only in a text
//! that needs them: one in which some quoted label has a character that no word may have, or itself
//! begins with a quote mark. Within quotes, a quote mark is written twice.

use cardmix_core::scanner::{Scanner, is_quote};

pub(super) fn is_at_quote(scanner: &Scanner) -> bool {
    scanner.peek().is_some_and(is_quote)
}

/// Whether `label` would be misread, were it not in quotes, in a text that has quoted labels.
pub(super) fn needs_quotes(label: &str) -> bool {
    label.starts_with(is_quote) || !label.chars().all(Scanner::is_word_char)
}

/// Whether the quote marks in `text` enclose labels, rather than belong to them.
pub(super) fn has_quoted_labels(text: &str) -> bool {
    let mut scanner = Scanner::new(text);
    loop {
        scanner.take_while(|c| !Scanner::is_word_char(c));
        match scanner.quoted_label() {
            Some(label) if needs_quotes(&label) => return true,
            None if scanner.word().is_empty() => return false,
            _ => {}
        }
    }
}

/// `label`, in quotes if it needs them.
pub fn written(label: &str) -> String {
    if needs_quotes(label) { in_quotes(label) } else { label.to_owned() }
}

/// `label` in quotes, within which a quote mark is written twice.
pub fn in_quotes(label: &str) -> String {
    let mut text = String::from('"');
    for c in label.chars() {
        text.extend(std::iter::repeat_n(c, if is_quote(c) { 2 } else { 1 }));
    }
    text + "\""
}
