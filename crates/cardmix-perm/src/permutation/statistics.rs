use super::Permutation;
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::One;

impl Permutation {
    /// The number of positions `i` with π(i) > π(i+1).
    pub fn descents(&self) -> usize {
        self.destinations.windows(2).filter(|pair| pair[0] > pair[1]).count()
    }

    /// The number of runs of successive cards that lie in order in the arrangement: one more than
    /// the descents, or 0 with no cards.
    pub fn rising_sequences(&self) -> usize {
        self.descents() + usize::from(!self.is_empty())
    }

    /// The laps of the deck, seen as a loop, that it takes to visit the cards in their first order
    /// and return to the start (Bayer and Diaconis, section 2). A cut does not change it.
    pub fn winding_number(&self) -> usize {
        match (self.destinations.first(), self.destinations.last()) {
            (Some(first), Some(last)) => self.descents() + usize::from(last >= first),
            _ => 0,
        }
    }

    /// The number of pairs of cards whose order is reversed, in O(n log n).
    pub fn inversions(&self) -> u64 {
        self.lehmer_code().into_iter().map(|digit| digit as u64).sum()
    }

    /// The number of positions `i` with π(i−1) > π(i) < π(i+1). For the valleys of the arrangement,
    /// ask the [`inverse`](Self::inverse).
    pub fn valleys(&self) -> usize {
        self.destinations
            .windows(3)
            .filter(|three| three[0] > three[1] && three[1] < three[2])
            .count()
    }

    /// The number of cards that stay where they are.
    pub fn fixed_points(&self) -> usize {
        self.destinations.iter().enumerate().filter(|&(from, &to)| from == to).count()
    }

    /// The cycles, fixed points included. Each starts at its least position, and they are sorted.
    pub fn cycles(&self) -> Vec<Vec<usize>> {
        let mut cycles = Vec::new();
        self.for_each_cycle(|cycle| cycles.push(cycle.to_vec()));
        cycles
    }

    /// The lengths of the cycles, longest first.
    pub fn cycle_type(&self) -> Vec<usize> {
        let mut lengths = Vec::new();
        self.for_each_cycle(|cycle| lengths.push(cycle.len()));
        lengths.sort_unstable_by(|a, b| b.cmp(a));
        lengths
    }

    /// The least number of repeats that restores the deck.
    pub fn order(&self) -> BigUint {
        let mut lengths = self.cycle_type();
        lengths.dedup();
        lengths.into_iter().fold(BigUint::one(), |order, length| {
            let length = BigUint::from(length);
            let shared = (&order % &length).gcd(&length);
            order * (length / shared)
        })
    }

    /// 1 for an even permutation, −1 for an odd one.
    pub fn sign(&self) -> i8 {
        let mut swaps = 0;
        self.for_each_cycle(|cycle| swaps += cycle.len() - 1);
        if swaps.is_even() { 1 } else { -1 }
    }

    /// For each position, how many later cards end above its card, in O(n log n).
    pub fn lehmer_code(&self) -> Vec<usize> {
        // A Fenwick tree over the destinations seen so far, from the bottom card up.
        let mut tree = vec![0; self.len() + 1];
        let mut code = vec![0; self.len()];
        for (digit, &to) in code.iter_mut().zip(&self.destinations).rev() {
            let mut node = to;
            while node > 0 {
                *digit += tree[node];
                node &= node - 1;
            }
            node = to + 1;
            while node < tree.len() {
                tree[node] += 1;
                node += 1 << node.trailing_zeros();
            }
        }
        code
    }
}
