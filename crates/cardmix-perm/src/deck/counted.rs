//! Counts of cards as people write them elsewhere, such as `24 land`, `24x land` or `land*24`, and
//! what they are in the notation.

use super::quotes::written;
use super::slips::{HIGHEST_RANK, is_number};
use cardmix_core::scanner::Scanner;

/// What may stand between a name and its count, besides an `x`.
const SIGNS: [char; 4] = ['*', '×', ':', '='];

/// What may stand between two entries, besides a comma.
const JOINERS: [&str; 5] = ["+", ";", "&", "/", "and"];

/// The fewest letters of a name that is a word, and not a rank or a suit.
const WORD_LETTERS: usize = 3;

#[derive(Clone, Copy, PartialEq)]
enum Token<'a> {
    /// A word, a label in quotes, or a group in brackets.
    Name(&'a str),
    Count(u64),
    Times,
    /// A name with its repeat, in the notation already.
    Repeated(&'a str),
    Comma,
    Joiner,
}

#[derive(Clone, Copy, PartialEq)]
enum CountStands {
    First,
    Last,
}

/// Cards of one name.
struct Entry {
    name: String,
    count: u64,
    /// Whether a sign says that the number is a count.
    is_marked: bool,
}

/// `text` in the notation, if it seems to be a list of names with their counts.
pub(super) fn rewritten(text: &str) -> Option<String> {
    let tokens = tokens(text)?;
    if let [Token::Count(cards), Token::Name("card" | "cards")] = tokens[..] {
        return Some(cards.to_string());
    }
    // An `x` by itself is a sign in `24 x land`, and a name in `24 land 36 x`.
    let as_sign = |&token| if token == Token::Name("x") { Token::Times } else { token };
    let with_signs: Vec<_> = tokens.iter().map(as_sign).collect();
    [with_signs, tokens].iter().find_map(|tokens| {
        list(tokens, CountStands::First).or_else(|| list(tokens, CountStands::Last))
    })
}

fn tokens(text: &str) -> Option<Vec<Token<'_>>> {
    let mut scanner = Scanner::new(text);
    let mut tokens = Vec::new();
    loop {
        let gap = scanner.clone();
        scanner.skip_separators();
        if scanner.since(&gap).contains(|c| c == '\n' || !Scanner::is_space(c)) {
            tokens.push(Token::Comma);
        }
        if scanner.peek().is_none() {
            return Some(tokens);
        }
        let start = scanner.clone();
        let is_bare = !skip_group(&mut scanner) && scanner.quoted_label().is_none();
        if is_bare && scanner.word().is_empty() {
            return None;
        }
        let name = scanner.since(&start);
        let in_brackets = name.strip_prefix('(').and_then(|inner| inner.strip_suffix(')'));
        let mut after_repeat = scanner.clone();
        after_repeat.repeat_count().ok()?;
        if !after_repeat.since(&scanner).trim().is_empty() {
            scanner = after_repeat;
            tokens.push(Token::Repeated(scanner.since(&start)));
        } else if let Some(count) = in_brackets.and_then(number)
            && matches!(tokens.last(), Some(Token::Name(before)) if is_word(before) && !before.ends_with(')'))
        {
            tokens.push(Token::Count(count));
        } else if is_bare {
            tokens.extend(parts(name));
        } else {
            tokens.push(Token::Name(name));
        }
    }
}

/// Consumes a group in brackets, if one is next.
fn skip_group(scanner: &mut Scanner) -> bool {
    if !scanner.eat('(') {
        return false;
    }
    let mut depth = 1;
    while depth > 0
        && let Some(next) = scanner.peek()
    {
        scanner.eat(next);
        depth += i32::from(next == '(') - i32::from(next == ')');
    }
    true
}

fn number(word: &str) -> Option<u64> {
    word.parse().ok().filter(|_| is_number(word))
}

fn is_word(name: &str) -> bool {
    name.chars().filter(|c| c.is_alphabetic()).count() >= WORD_LETTERS
}

/// A word such as `24x`, `land*24` or `land[24]`, taken apart.
fn parts(word: &str) -> Vec<Token<'_>> {
    if JOINERS.contains(&word) {
        return vec![Token::Joiner];
    }
    if let Some(entry) = word.strip_suffix(';') {
        return [parts(entry.trim_end_matches(';')), vec![Token::Joiner]].concat();
    }
    let divided = word
        .split_once(SIGNS)
        .or_else(|| word.strip_suffix([']', '}']).and_then(|open| open.split_once(['[', '{'])));
    match divided {
        Some((before, after)) => {
            let after = after.trim_start_matches(SIGNS);
            let half = |half| number(half).map_or(Token::Name(half), Token::Count);
            let mut parts = vec![half(before), Token::Times, half(after)];
            parts.retain(|&part| part != Token::Name(""));
            parts
        }
        None => undivided(word),
    }
}

/// A word with no sign in it. `10h` and `p1` are labels, while `24land` and `R26` hold a count.
fn undivided(word: &str) -> Vec<Token<'_>> {
    let name = word.trim_matches(|c: char| c.is_ascii_digit());
    if name.is_empty() {
        return vec![number(word).map_or(Token::Name(word), Token::Count)];
    }
    let joined = |count: u64| match name {
        "x" | "X" => Some(Token::Times),
        _ if !name.chars().all(char::is_alphabetic) => None,
        _ => (is_word(name) || count > HIGHEST_RANK).then_some(Token::Name(name)),
    };
    if let Some(count) = word.strip_suffix(name).and_then(number)
        && let Some(token) = joined(count)
    {
        return vec![Token::Count(count), token];
    }
    if let Some(count) = word.strip_prefix(name).and_then(number)
        && let Some(token) = joined(count)
    {
        return vec![token, Token::Count(count)];
    }
    vec![Token::Name(word)]
}

/// The notation for `tokens`, if every count has a name on one side, and they seem to be counts.
fn list(tokens: &[Token], order: CountStands) -> Option<String> {
    // Read from the end, a list whose counts stand last has them first.
    let mut ordered = tokens.to_vec();
    if order == CountStands::Last {
        ordered.reverse();
    }
    let mut items = Vec::new();
    let mut entries = Vec::new();
    let mut has_lone_name = false;
    let mut rest = &ordered[..];
    while let [first, others @ ..] = rest {
        rest = others;
        match *first {
            Token::Times => return None,
            Token::Comma | Token::Joiner => {}
            Token::Repeated(text) => items.push(text.to_owned()),
            Token::Name(name) => {
                has_lone_name = true;
                items.push(name.to_owned());
            }
            Token::Count(count) => {
                let entry = entry(count, &mut rest, order)?;
                items.push(format!("{}^{count}", entry.name));
                entries.push(entry);
            }
        }
    }
    if order == CountStands::Last {
        items.reverse();
    }
    let is_slip = if entries.is_empty() {
        tokens.contains(&Token::Joiner) && items.len() > 1 && !has_lone_name
    } else {
        entries.iter().all(|entry| entry.is_marked && !entry.name.ends_with(char::is_numeric))
            || !has_lone_name && are_counts(&entries)
    };
    is_slip.then(|| items.join(" "))
}

/// Consumes the name that goes with a count. Several words are one name, as in `4 Lightning Bolt`.
fn entry(count: u64, rest: &mut &[Token], order: CountStands) -> Option<Entry> {
    let is_marked = rest.first() == Some(&Token::Times);
    let [Token::Name(first), others @ ..] = &rest[usize::from(is_marked)..] else {
        return None;
    };
    *rest = others;
    let mut words = vec![*first];
    let is_plain = |word: &str| word.starts_with(char::is_alphabetic) && word.chars().count() > 1;
    while let [Token::Name(word), others @ ..] = rest
        && is_plain(first)
        && is_plain(word)
    {
        words.push(word);
        *rest = others;
    }
    if order == CountStands::Last {
        words.reverse();
    }
    let name = if words.len() > 1 { written(&words.join(" ")) } else { (*first).to_owned() };
    Some(Entry { name, count, is_marked })
}

/// With no sign, numbers between names may be cards: `K 10 Q 9`, `a 1 b 2` or `card1 card2`.
fn are_counts(entries: &[Entry]) -> bool {
    let mut names: Vec<_> = entries.iter().map(|entry| entry.name.to_lowercase()).collect();
    names.sort_unstable();
    names.dedup();
    let largest = entries.iter().map(|entry| entry.count).max().unwrap_or(0);
    let is_rank = |name: &String| ["a", "k", "q", "j", "t", "joker"].contains(&name.as_str());
    let are_playing_cards = names.iter().all(is_rank) && largest <= HIGHEST_RANK;
    // Read as labels, each entry is two cards.
    let is_larger = largest > 2 * entries.len() as u64;
    let are_words = largest > 1 && names.iter().all(|name| is_word(name));
    names.len() == entries.len() && !are_playing_cards && (is_larger || are_words)
}
