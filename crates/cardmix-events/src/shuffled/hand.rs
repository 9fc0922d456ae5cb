//! Riffles of a deck with one class on top of another, read in a hand off the top or the bottom.

use crate::finding::OutcomeLaw;
use crate::grouping::Grouping;
use crate::query::Query;
use cardmix_core::work::multiplication_cost;
use cardmix_perm::Deck;
use cardmix_repeated::HandLaw;
use cardmix_shuffles::Routine;
use num_rational::BigRational;
use num_traits::Zero;

pub(super) fn law(
    query: &Query,
    grouping: &Grouping,
    routine: &Routine,
    times: u64,
    budget: f64,
) -> Option<OutcomeLaw> {
    let ([upper, lower], [top, _]) = (&grouping.classes[..], &grouping.zones[..]) else {
        return None;
    };
    let hand = top.len();
    let is_sorted = usize::from(lower[0]) == upper.len();
    let is_off_the_top = top[hand - 1] == hand - 1;
    if !is_sorted || !is_off_the_top {
        return None;
    }
    let packets = routine.as_riffle()?.times(times).ok()?;
    // There is a sum over the cards for each label, or for n labels if there are more.
    let n = query.cards as f64;
    if n * n.min(packets.log2().exp2()) * multiplication_cost(n * packets.log2()) > budget {
        return None;
    }

    let deck = Deck::from_labels((0..query.cards).map(|card| card < upper.len())).ok()?;
    let mut chances = vec![BigRational::zero(); query.outcomes()];
    for (held, chance) in
        HandLaw::new(&deck, hand, &packets).ok()?.chances().into_iter().enumerate()
    {
        if !chance.is_zero() {
            let (upper_held, upper_left) = upper.split_at(held);
            let (lower_held, lower_left) = lower.split_at(hand - held);
            let cards = [upper_held, lower_held, upper_left, lower_left].concat();
            chances[query.outcome(&cards)] += chance;
        }
    }
    Some(OutcomeLaw::Exact(chances, "a hand's law"))
}
