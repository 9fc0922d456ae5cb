//! Where the cards of each kind lie, and what that says about descents.

/// The positions of each kind, in order.
pub(crate) fn positions(kinds: &[usize]) -> Vec<Vec<usize>> {
    let mut positions = vec![Vec::new(); kinds.iter().max().map_or(0, |last| last + 1)];
    kinds.iter().enumerate().for_each(|(position, &kind)| positions[kind].push(position));
    positions
}

/// The mean of ascents less descents, over the permutations from `source` to these positions.
pub(super) fn theta(source: &[usize], targets: &[Vec<usize>]) -> f64 {
    let ascents_less_descents = |pair: &[usize]| {
        // Two unlike neighbours go to independent uniform positions of their kinds.
        let (upper, lower) = (&targets[pair[0]], &targets[pair[1]]);
        let rising: usize =
            lower.iter().map(|position| upper.partition_point(|other| other < position)).sum();
        let pairs = (upper.len() * lower.len()) as f64;
        (2.0 * rising as f64 - pairs) / pairs
    };
    // Two alike neighbours rise as often as they fall, and so add nothing.
    source.windows(2).filter(|pair| pair[0] != pair[1]).map(ascents_less_descents).sum()
}
