/// The position of each card.
pub(super) fn places(cards: &[u16]) -> Vec<usize> {
    let mut places = vec![0; cards.len()];
    cards.iter().enumerate().for_each(|(position, &card)| places[usize::from(card)] = position);
    places
}
