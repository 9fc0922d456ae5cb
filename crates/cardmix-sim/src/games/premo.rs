use super::places::places;
use cardmix_engine::internal::TrialRng;
use cardmix_perm::Permutation;
use cardmix_shuffles::{Cut, Shuffle, internal::below};
use rand::Rng;

/// The cards, by their first positions, from the likeliest to have been moved in Jordan's trick to
/// the least (Bayer and Diaconis, section 2). O(n log n).
///
/// Follow the old order round the deck. A card's count is the distance from the card before it to
/// itself and on to the card after it. A moved card usually needs a lap of its own.
///
/// # Examples
/// ```
/// use cardmix_perm::Permutation;
///
/// // One riffle, after which the 3 was moved down.
/// let spread = Permutation::parse_arrangement("1 7 2 8 9 4 10 5 3 11 6 12")?;
/// assert_eq!(cardmix_sim::premo_suspects(&spread)[0] + 1, 3);
/// # Ok::<(), cardmix_sim::Error>(())
/// ```
pub fn premo_suspects(spread: &Permutation) -> Vec<usize> {
    let mut cards: Vec<usize> = (0..spread.len()).collect();
    cards.sort_by_key(|&card| std::cmp::Reverse(count(spread.destinations(), card)));
    cards
}

fn count(places: &[usize], card: usize) -> usize {
    let n = places.len();
    let onward = |from: usize, to: usize| {
        if places[to] > places[from] {
            places[to] - places[from]
        } else {
            places[to] + n - places[from]
        }
    };
    onward(card.checked_sub(1).unwrap_or(n - 1), card)
        + onward(card, if card + 1 < n { card + 1 } else { 0 })
}

/// The last cut changes no count, so it is left out. Ties are broken at random.
pub(super) fn succeeds(cards: &mut [u16], guesses: usize, rng: &mut TrialRng) -> bool {
    Cut::Uniform.shuffle(cards, rng);
    let moved = usize::from(cards[0]);
    let depth = (1..cards.len()).filter(|_| rng.next_u64() >> 63 == 1).count();
    cards[..=depth].rotate_left(1);
    let places = places(cards);
    let (own, counts) =
        (count(&places, moved), || (0..places.len()).map(|card| count(&places, card)));
    counts().filter(|&other| other > own).count()
        + below(counts().filter(|&other| other == own).count(), rng)
        < guesses
}
