//! Small pieces of wording that results share.

/// A count with its noun, as in `1 riffle`, `7 riffles` and `6 mashes`.
pub fn plural(count: u64, noun: &str) -> String {
    format!("{count} {}", noun_for(count, noun))
}

/// The noun as it stands after this count.
pub fn noun_for(count: u64, noun: &str) -> String {
    let ending = match count {
        1 => "",
        _ if noun.ends_with("sh") => "es",
        _ => "s",
    };
    format!("{noun}{ending}")
}

/// The words of `text`, with one space between each two.
pub fn on_one_line(text: &str) -> String {
    Vec::from_iter(text.split_whitespace()).join(" ")
}

/// A slip of the fingers changes at most one letter in this many.
const LETTERS_PER_SLIP: usize = 3;

/// A shorter word is part of too many names by accident.
const SHORTEST_PART: usize = 3;

/// The name that `word` misspells; or else the first that it begins, or that has a word which it begins.
/// Letter case is ignored.
pub fn nearest_name<N: AsRef<str>>(
    word: &str,
    names: impl Iterator<Item = N> + Clone,
) -> Option<N> {
    let word = word.to_lowercase();
    let letters = word.chars().count();
    let lowered = || names.clone().map(|name| (name.as_ref().to_lowercase(), name));
    let misspelt = lowered()
        .filter(|(lower, _)| letters <= 2 * lower.len())
        .map(|(lower, name)| (strsim::osa_distance(&word, &lower), lower.chars().count(), name))
        .filter(|&(slips, length, _)| slips * LETTERS_PER_SLIP <= letters.min(length))
        .min_by_key(|&(slips, ..)| slips)
        .map(|(.., name)| name);
    let holding = |holds: fn(&str, &str) -> bool| {
        lowered()
            .find(|(lower, _)| letters >= SHORTEST_PART && holds(lower, &word))
            .map(|(_, name)| name)
    };
    misspelt
        .or_else(|| holding(|name, word| name.starts_with(word)))
        .or_else(|| holding(|name, word| name.split(' ').any(|part| part.starts_with(word))))
}
