//! Text that follows the notation, but is unlikely to be what was meant.
//!
//! Almost any word is a label, so `24 land` and `1,000` are each two cards, and must stay so. Where
//! a rewriting gives the likely meaning, the caution shows it. Otherwise it names the odd label.

use super::parse::is_preset;
use super::{Deck, counted};
use cardmix_core::scanner::{Scanner, excerpt};
use cardmix_core::words::on_one_line;

/// The highest rank of a playing card. A number up to this is an everyday label.
pub(super) const HIGHEST_RANK: u64 = 13;

/// A slip is a few words, so a deck with more kinds than this may have any number as a label.
const MOST_KINDS: usize = 12;

/// The most characters of a deck that a caution shows.
const SHOWN: usize = 200;

/// What people put between the thousands of a number.
const GROUP_MARKS: [char; 7] = [',', '，', '_', '\'', ' ', '\u{a0}', '\u{202f}'];

/// What was read and what to type, if `text` is a slip. `read` parses a deck or a deal.
pub(super) fn caution(text: &str, read: impl Fn(&str) -> Option<Deck>) -> Option<String> {
    let deck = read(text)?;
    let plain = without_group_marks(text.trim());
    let rewritten = counted::rewritten(&plain).or((plain != text.trim()).then_some(plain));
    let advice = match rewritten {
        Some(rewritten) => match read(&rewritten) {
            Some(meant) => format!("For {}, write `{}`", cards(&meant), shown(&rewritten)),
            None => format!("You may mean `{}`", shown(&rewritten)),
        },
        None => range(text).or_else(|| glued_to_count(text)).or_else(|| size_as_label(&deck))?,
    };
    let labels: Vec<_> = deck.labels().take(MOST_KINDS + 1).collect();
    let listed = if labels.len() > MOST_KINDS {
        format!("`{}`", shown(&deck.to_string()))
    } else {
        let quoted: Vec<_> = labels.iter().map(|label| format!("`{}`", excerpt(label))).collect();
        quoted.join(" ")
    };
    Some(format!("`{}` is read as {}: {listed}. {advice}.", shown(text), cards(&deck)))
}

fn cards(deck: &Deck) -> String {
    format!("{} card{}", deck.len(), if deck.len() == 1 { "" } else { "s" })
}

/// On one line, and not too long.
fn shown(text: &str) -> String {
    let line = on_one_line(text);
    match line.char_indices().nth(SHOWN) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line,
    }
}

pub(super) fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

fn digits<'a>(scanner: &mut Scanner<'a>) -> &'a str {
    scanner.take_while(|c| c.is_ascii_digit())
}

/// `text` with `1,000` as `1000`. A list such as `1,2,300` or `100,200,300` stays as it is.
fn without_group_marks(text: &str) -> String {
    let mut scanner = Scanner::new(text);
    let mut plain = String::new();
    while scanner.peek().is_some() {
        let before = scanner.take_while(|c| !c.is_ascii_digit());
        let is_in_list = !plain.is_empty() && !before.contains(|c| !GROUP_MARKS.contains(&c));
        let is_count = before.trim_end_matches(['{', ' ']).ends_with('^');
        let first = digits(&mut scanner);
        plain += before;
        plain += first;
        if !is_in_list && (1..=3).contains(&first.len()) && !first.starts_with('0') {
            // Labels of three digits are common, but seldom follow a shorter one.
            plain += &thousands(&mut scanner, is_count || first.len() < 3);
        }
    }
    plain
}

/// Consumes the groups of three digits that end a number, if that is what comes next.
fn thousands(scanner: &mut Scanner, is_likely: bool) -> String {
    let Some(mark) = scanner.peek().filter(|mark| GROUP_MARKS.contains(mark)) else {
        return String::new();
    };
    let mut end = scanner.clone();
    let mut groups = Vec::new();
    loop {
        let mut ahead = end.clone();
        let group = if ahead.eat(mark) { digits(&mut ahead) } else { "" };
        if group.is_empty() {
            break;
        }
        groups.push(group);
        end = ahead;
    }
    let is_grouped = groups.iter().all(|group| group.len() == 3);
    let is_no_label = groups.iter().any(|group| group.starts_with('0'));
    let has_own_repeat = !matches!(end.clone().repeat_count(), Ok(1));
    if !is_grouped || has_own_repeat || !(is_no_label || is_likely && mark != ' ') {
        return String::new();
    }
    *scanner = end;
    groups.concat()
}

/// `1..13^4`, `(1-13)^4` or `1, 2, ..., 52`. Several words with a dash are dominoes, or scores.
fn range(text: &str) -> Option<String> {
    let words = || text.split(|c| !Scanner::is_word_char(c));
    let joins = |word: &str, marks: &[&str]| {
        let mut halves = marks.iter().filter_map(|mark| word.split_once(mark));
        halves.any(|(first, last)| is_number(first) && is_number(last))
    };
    let dashed: Vec<_> = words().filter(|word| joins(word, &["-", "–"])).collect();
    let dotted = words().find(|word| {
        matches!(*word, ".." | "..." | "…") || joins(word, &["..", "..=", "...", "…"])
    });
    let word = dotted.or(if let [only] = dashed[..] { Some(only) } else { None })?;
    Some(format!(
        "`{}` is no range here: list every label, as in `(1 2 3)^4`, or write a number of distinct cards alone",
        excerpt(word)
    ))
}

/// `land^1e3`, `land^1k` or `land^4*6`, where the count ends at its last digit.
fn glued_to_count(text: &str) -> Option<String> {
    let tail = text.split('^').skip(1).find_map(|after| {
        let mut scanner = Scanner::new(after);
        let is_count = !digits(&mut scanner).is_empty();
        let word = scanner.word();
        let mut letters = word.chars();
        let is_sum = letters.next().is_some_and(|sign| "eEx*×+-/".contains(sign))
            && is_number(letters.as_str());
        (is_count && (is_sum || word == "k")).then_some(word)
    })?;
    Some(format!(
        "`{}` is the label of a card: write the count in digits alone, as in `land^1000`",
        excerpt(tail)
    ))
}

/// `standard joker^2` or `52^2`, which each have a label that would by itself be a larger deck.
fn size_as_label(deck: &Deck) -> Option<String> {
    if deck.kind_count() > MOST_KINDS {
        return None;
    }
    let labels: Vec<_> = (0..deck.kind_count()).filter_map(|kind| deck.label(kind)).collect();
    if labels.len() > 1 && labels.iter().all(|label| is_number(label)) {
        return None;
    }
    let is_size = |label: &str| match label.parse::<u64>() {
        Ok(size) => size > HIGHEST_RANK.max(deck.len() as u64),
        Err(_) => is_preset(label),
    };
    let label = labels.iter().find(|label| is_size(label))?;
    Some(format!(
        "`{label}` is the label of a card: a number of cards or a preset must stand alone, and copies of a card are written as in `land^24`"
    ))
}
