//! Decks that follow the notation, but are unlikely to be what was meant.

use cardmix::perm::Deck;

/// A slip is a few words, so a deck with more kinds than this is taken at its word.
const MOST_KINDS: usize = 12;

/// A note for `standard joker^2`, `52^2` or `24 land 36 spell`, which each have a single card whose
/// label would by itself be a larger deck.
pub(super) fn note(deck: &Deck) -> Option<String> {
    if deck.kind_count() > MOST_KINDS {
        return None;
    }
    let labels: Vec<_> = (0..deck.kind_count()).filter_map(|kind| deck.label(kind)).collect();
    let number = |label: &str| label.parse::<usize>().ok();
    if labels.len() > 1 && labels.iter().all(|label| number(label).is_some()) {
        return None;
    }
    let size_alone =
        |label: &str| number(label).or_else(|| Some(label.parse::<Deck>().ok()?.len()));
    let label = labels.iter().find(|label| size_alone(label) > Some(deck.len()))?;
    Some(format!(
        "Here `{label}` is the label of a card. A number of cards or a preset must stand alone, and copies of a card are written as in land^24."
    ))
}
