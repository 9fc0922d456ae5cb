//! What to say of a word that names no step.

use super::step::ENTRIES;

/// Names for sliding the cards about on a table.
const WASHES: [&str; 3] = ["wash", "smoosh", "scramble"];

/// A slip of the fingers changes at most one letter in this many.
const LETTERS_PER_SLIP: usize = 3;

/// A shorter word begins too many names by accident.
const SHORTEST_PREFIX: usize = 3;

/// The message for `typed`, which is `name` in lower case.
pub(super) fn unknown_step(typed: &str, name: &str) -> String {
    if WASHES.contains(&name) {
        return format!(
            "`{typed}` has no tested model. Leave it out for the worst case, or write `fisher-yates` for the best"
        );
    }
    let count = name.rsplit(['*', '×']).next().unwrap_or(name).trim_matches('x');
    if count.parse::<u64>().is_ok() {
        return format!("`{typed}` is not a step. A repeat is written as in `riffle^{count}`");
    }
    let mut names = Vec::new();
    for entry in ENTRIES {
        if !names.contains(&entry.name) {
            names.push(entry.name);
        }
    }
    let hint = match near_name(name, &names) {
        Some(near) => format!("; did you mean `{near}`?"),
        None => ".".to_owned(),
    };
    format!("`{typed}` is not a step{hint} The steps are {}", names.join(", "))
}

/// The name that `word` misspells, or else the one that it begins.
fn near_name<'a>(word: &str, names: &[&'a str]) -> Option<&'a str> {
    let letters = word.chars().count();
    let misspelt = names
        .iter()
        .filter(|name| letters <= 2 * name.len())
        .map(|name| (strsim::osa_distance(word, name), name))
        .filter(|(slips, name)| slips * LETTERS_PER_SLIP <= letters.min(name.len()))
        .min_by_key(|(slips, _)| *slips)
        .map(|(_, name)| name);
    let begun = names.iter().find(|name| letters >= SHORTEST_PREFIX && name.starts_with(word));
    misspelt.or(begun).copied()
}
