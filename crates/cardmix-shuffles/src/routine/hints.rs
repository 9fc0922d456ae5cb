//! What to say of a word that names no step.

use super::step::ENTRIES;
use cardmix_core::words::nearest_name;

/// Names for sliding the cards about on a table.
const WASHES: [&str; 3] = ["wash", "smoosh", "scramble"];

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
    let hint = match nearest_name(name, names.iter()) {
        Some(near) => format!("; did you mean `{near}`?"),
        None => ".".to_owned(),
    };
    format!("`{typed}` is not a step{hint} The steps are {}", names.join(", "))
}
