//! The value of a `Deal` tag: the first player, and then four hands clockwise, each as its spades,
//! hearts, diamonds and clubs with dots between. A hand that is not given is `-`.

use crate::error::excerpt;

const PLAYERS: [&str; 4] = ["N", "E", "S", "W"];
const SUITS: [char; 4] = ['S', 'H', 'D', 'C'];

/// In the order of the audit's start.
const RANKS: &str = "A23456789TJQK";

const HAND: usize = RANKS.len();
const CARDS: usize = SUITS.len() * HAND;

/// The hands of North, East, South and West, each sorted; or `None` if they are not all known.
pub(super) fn parse(value: &str) -> Result<Option<Vec<usize>>, String> {
    // The standard writes an unknown value as `?`, and one that does not apply as nothing.
    if matches!(value.trim(), "" | "?" | "-") {
        return Ok(None);
    }
    let value = value.to_ascii_uppercase().replace("10", "T");
    let malformed = || {
        format!(
            "`{}` is not a deal, such as N:AK2.QJ3.T98.7654 and three more hands",
            excerpt(&value)
        )
    };
    let (first, hands) = value.split_once(':').ok_or_else(malformed)?;
    let first = PLAYERS.iter().position(|player| *player == first.trim()).ok_or_else(malformed)?;
    if hands.split_whitespace().count() > PLAYERS.len() {
        return Err(malformed());
    }

    let mut holders = [None; CARDS];
    let mut sizes = [0; PLAYERS.len()];
    for (turn, hand) in hands.split_whitespace().enumerate().filter(|(_, hand)| *hand != "-") {
        let player = (first + turn) % PLAYERS.len();
        if hand.split('.').count() != SUITS.len() {
            return Err(format!(
                "the hand `{}` does not have four suits with dots between",
                excerpt(hand)
            ));
        }
        for (suit, ranks) in hand.split('.').enumerate() {
            // Some programs write a void as a dash, and a book writes an unnamed small card as x.
            for rank in ranks.chars().filter(|rank| !matches!(rank, '-' | 'X')) {
                let place = RANKS
                    .find(rank)
                    .ok_or_else(|| format!("`{}` is not a rank", rank.escape_debug()))?;
                if holders[suit * HAND + place].replace(player).is_some() {
                    return Err(format!("card `{rank}{}` is doubled", SUITS[suit]));
                }
                sizes[player] += 1;
            }
        }
        if sizes[player] > HAND {
            return Err(format!("{} has {} cards, not {HAND}", PLAYERS[player], sizes[player]));
        }
    }

    // Three whole hands leave no doubt about the fourth.
    let mut short_players = (0..PLAYERS.len()).filter(|&player| sizes[player] < HAND);
    let holder_of_the_rest = short_players.next();
    if short_players.next().is_some() {
        return Ok(None);
    }
    let mut cards: Vec<usize> = (0..CARDS).collect();
    cards.sort_by_key(|&card| holders[card].or(holder_of_the_rest));
    Ok(Some(cards))
}
