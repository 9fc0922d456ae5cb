//! The many ways to write one card, and the natural order of cards.

use cardmix::perm::Deck;
use itertools::Itertools;

const RANKS: [&str; 13] = ["A", "2", "3", "4", "5", "6", "7", "8", "9", "10", "J", "Q", "K"];
const SUITS: [&str; 4] = ["Ss♠♤", "Hh♥♡", "Dd♦♢", "Cc♣♧"];

/// The suit and the rank of a name such as `AS`, `th`, `10♥` or `♠A`.
fn playing_card(name: &str) -> Option<(usize, usize)> {
    let name = name.replace(['\u{fe0e}', '\u{fe0f}'], "");
    let read = |suit: char, rank: &str| {
        let rank = if rank.eq_ignore_ascii_case("T") { "10" } else { rank };
        Some((
            SUITS.iter().position(|names| names.contains(suit))?,
            RANKS.iter().position(|known| known.eq_ignore_ascii_case(rank))?,
        ))
    };
    let (first, last) = (name.chars().next()?, name.chars().next_back()?);
    read(last, &name[..name.len() - last.len_utf8()])
        .or_else(|| read(first, &name[first.len_utf8()..]))
}

/// A whole number, as a spreadsheet or NumPy may write it: `7`, `07`, `7.0` or `7e+00`.
pub(super) fn number(cell: &str) -> Option<u64> {
    let value: f64 = cell
        .starts_with(|character: char| character.is_ascii_digit())
        .then(|| cell.parse().ok())??;
    (value.fract() == 0.0 && value < 1e15).then_some(value as u64)
}

/// How most of a file's cells name their cards.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Naming {
    Numbers,
    PlayingCards,
    Other,
}

impl Naming {
    pub(super) fn of_cell(cell: &str) -> Self {
        match (number(cell), playing_card(cell)) {
            (Some(_), _) => Self::Numbers,
            (_, Some(_)) => Self::PlayingCards,
            _ => Self::Other,
        }
    }

    pub(super) fn of_most<'a>(cells: impl Iterator<Item = &'a str>) -> Self {
        let namings = cells.map(Self::of_cell).collect_vec();
        let is_commonest = |naming: &Self| {
            2 * namings.iter().filter(|found| *found == naming).count() >= namings.len()
        };
        [Self::Numbers, Self::PlayingCards].into_iter().find(is_commonest).unwrap_or(Self::Other)
    }

    /// The one label for a cell.
    pub(super) fn label(self, cell: &str) -> String {
        match (self, number(cell), playing_card(cell)) {
            (Self::Numbers, Some(number), _) => number.to_string(),
            (Self::PlayingCards, _, Some((suit, rank))) => {
                format!("{}{}", RANKS[rank], &SUITS[suit][..1])
            }
            _ => {
                let joined = cell.split_whitespace().join("_");
                // A deck keeps its labels in Unicode's composed form.
                let composed = (!joined.is_ascii())
                    .then(|| Deck::from_labels([&joined]).ok()?.label(0).map(String::from))
                    .flatten();
                composed.unwrap_or(joined)
            }
        }
    }

    /// Spades, hearts, diamonds and clubs from the ace up; then text, with numbers by their value.
    pub(super) fn sort(self, labels: &mut [String]) {
        labels.sort_by_cached_key(|label| {
            let parts = label
                .to_lowercase()
                .chars()
                .chunk_by(char::is_ascii_digit)
                .into_iter()
                .map(|(is_number, part)| {
                    let part: String = part.collect();
                    (
                        !is_number,
                        if is_number { part.trim_start_matches('0').len() } else { 0 },
                        part,
                    )
                })
                .collect_vec();
            (
                playing_card(label)
                    .filter(|_| self == Self::PlayingCards)
                    .unwrap_or((SUITS.len(), 0)),
                parts,
                label.clone(),
            )
        });
    }
}
