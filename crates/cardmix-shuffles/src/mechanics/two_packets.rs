//! Riffles of two packets, described by a word: `true` where the top packet fills a position.

use super::{Builder, Plan, shifted};
use cardmix_perm::{Facing, Permutation, SignedPermutation};
use num_rational::BigRational;
use num_traits::One;

/// What happens to the top packet before the riffle.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum TopPacket {
    Kept,
    Reversed,
    TurnedOver,
}

/// The cuts with which one riffle gives `permutation`, and the word of each.
pub(crate) fn riffle_words(permutation: &Permutation) -> impl Iterator<Item = Vec<bool>> {
    let (to, arrangement) = (permutation.destinations(), permutation.arrangement());
    let cuts = match (permutation.descents(), to.windows(2).position(|pair| pair[0] > pair[1])) {
        (0, _) => 0..to.len() + 1,
        (1, Some(last)) => last + 1..last + 2,
        _ => 0..0,
    };
    cuts.map(move |cut| arrangement.iter().map(|&card| card < cut).collect())
}

/// The plan of a riffle in which `top_next(position, taken, last)` is the chance that the top
/// packet fills `position`, having given `taken` cards so far, and the one before if `last`.
///
/// It is built backwards, by pulling the top packet out card by card, since then the cut need not
/// be known beforehand.
pub(crate) fn two_packet_plan(
    cards: usize,
    packet: TopPacket,
    top_next: impl Fn(usize, usize, bool) -> BigRational,
) -> Plan {
    let remembers =
        (1..cards).any(|position| top_next(position, 1, true) != top_next(position, 1, false));
    let node = |position: usize, taken: usize, last: bool| {
        if position == cards {
            (cards, 0, false)
        } else {
            (position, if packet == TopPacket::Kept { taken } else { 0 }, last && remembers)
        }
    };
    let mut plan = Builder::new(cards, node(0, 0, false), node(cards, 0, false));
    for position in 0..cards {
        for taken in 0..=if packet == TopPacket::Kept { position } else { 0 } {
            for last in [false, true] {
                let (here, chance) = ((position, taken, last), top_next(position, taken, last));
                let mut facings = vec![Facing::Down; cards];
                if packet == TopPacket::TurnedOver {
                    facings[position] = Facing::Up;
                }
                let pull = SignedPermutation::new(shifted(cards, position, taken), facings);
                plan.link(here, node(position + 1, taken, false), BigRational::one() - &chance);
                plan.edge(
                    here,
                    node(position + 1, taken + 1, true),
                    chance,
                    pull.expect("the sizes agree"),
                );
            }
        }
    }
    plan.finish().inverse()
}
