//! Labels in quotes, such as `"Ace of Spades"`.
//!
//! A quote mark is also an ordinary character of a label. So quotes are taken off only in a text
//! that needs them: one in which some quoted label has a character that no word may have, or itself
//! begins with a quote mark. Within quotes, a quote mark is written twice.

use cardmix_core::scanner::Scanner;

/// Word processors curl the marks.
fn is_quote(c: char) -> bool {
    matches!(c, '"' | '“' | '”')
}

pub(super) fn is_at_quote(scanner: &Scanner) -> bool {
    scanner.peek().is_some_and(is_quote)
}

/// Consumes a quoted label, if one is next and no word follows it at once.
pub fn quoted_label(scanner: &mut Scanner) -> Option<String> {
    let mut ahead = scanner.clone();
    ahead.eat(ahead.peek().filter(|&c| is_quote(c))?);
    let mut label = String::new();
    loop {
        label += ahead.take_while(|c| !is_quote(c));
        let mark = ahead.peek()?;
        ahead.eat(mark);
        if !ahead.eat(mark) {
            break;
        }
        label.push(mark);
    }
    if ahead.peek().is_some_and(Scanner::is_word_char) {
        return None;
    }
    *scanner = ahead;
    Some(label)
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
        match quoted_label(&mut scanner) {
            Some(label) if needs_quotes(&label) => return true,
            None if scanner.word().is_empty() => return false,
            _ => {}
        }
    }
}

/// `label`, in quotes if it needs them.
pub(super) fn written(label: &str) -> String {
    if !needs_quotes(label) {
        return label.to_owned();
    }
    let mut text = String::from('"');
    for c in label.chars() {
        text.extend(std::iter::repeat_n(c, if is_quote(c) { 2 } else { 1 }));
    }
    text + "\""
}
