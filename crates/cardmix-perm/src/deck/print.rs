use super::quotes::{has_quoted_labels, written};
use super::{Deck, labels::Labels};
use cardmix_core::scanner::Scanner;
use std::fmt;

/// Longer patterns are written out, which keeps printing linear.
const LONGEST_PATTERN: usize = 32;

/// The notation, with repeats folded. It parses back to an equal deck.
impl fmt::Display for Deck {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_distinct() && matches!(self.labels, Labels::Numbered(_)) {
            return self.len().fmt(f);
        }
        // Labels that have quote marks of their own stand bare, if they are read back so.
        let labels = || (0..self.kind_count()).map(|kind| self.labels.get(kind));
        if labels().all(|label| label.chars().all(Scanner::is_word_char)) {
            let bare = self.notation(str::to_owned);
            if !has_quoted_labels(&bare) {
                return f.pad(&bare);
            }
        }
        f.pad(&self.notation(written))
    }
}

impl Deck {
    fn notation(&self, write: fn(&str) -> String) -> String {
        // A word alone would be read as a size or a preset.
        if self.len() == 1 {
            return format!("{}^1", write(&self.labels.get(0)));
        }
        if self.kind_count() == 1 && super::parse::is_preset(&self.labels.get(0)) {
            return format!("{0} {0}^{1}", self.labels.get(0), self.len() - 1);
        }
        self.folded(&self.kinds, write)
    }

    fn folded(&self, mut kinds: &[usize], write: fn(&str) -> String) -> String {
        let mut text = String::new();
        while !kinds.is_empty() {
            if !text.is_empty() {
                text.push(' ');
            }
            let (period, repeats) = leading_pattern(kinds);
            match (period, repeats) {
                (1, 1) => text += &write(&self.labels.get(kinds[0])),
                (1, _) => text += &format!("{}^{repeats}", write(&self.labels.get(kinds[0]))),
                _ => text += &format!("({})^{repeats}", self.folded(&kinds[..period], write)),
            }
            kinds = &kinds[period * repeats..];
        }
        text
    }
}

/// The repeated pattern at the start that covers most cards: its length, and how often it stands.
fn leading_pattern(kinds: &[usize]) -> (usize, usize) {
    let mut best = (1, 1);
    for period in 1..=LONGEST_PATTERN.min(kinds.len() / 2) {
        let matching = kinds.iter().zip(&kinds[period..]).take_while(|(a, b)| a == b).count();
        let repeats = 1 + matching / period;
        // `A^2` is no easier to read than `A A`.
        if repeats > 1 && period * repeats > (best.0 * best.1).max(2) {
            best = (period, repeats);
        }
    }
    best
}
