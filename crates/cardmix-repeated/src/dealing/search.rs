//! A local search for a deal whose θ varies little. The variance has a closed form, and κ₁ follows
//! it closely.

use super::table::mirrored;
use cardmix_shuffles::internal::below;
use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};

/// Swaps of neighbours that the search may try.
const BUDGET: usize = 20_000_000;

/// With Z(u, v) the balance of pairs and L(u) = Σ Z(u, v), the variance of θ is
/// S/n + 2(S − R)/(n(n−1)), where S = Σ Z(u, v)²/(n(u)·n(v)) and R = Σ L(u)²/n(u).
#[derive(Clone)]
struct Pattern {
    hands: Vec<usize>,
    /// 1/n(u).
    shares: Vec<f64>,
    balance: Vec<i64>,
    leads: Vec<i64>,
    variance: f64,
}

impl Pattern {
    fn new(hands: Vec<usize>, sizes: &[usize]) -> Self {
        let shares = sizes.iter().map(|&size| (size as f64).recip()).collect();
        let mut pattern = Self {
            hands,
            shares,
            balance: vec![0; sizes.len().pow(2)],
            leads: vec![0; sizes.len()],
            variance: 0.0,
        };
        for lower in 0..pattern.hands.len() {
            (0..lower).for_each(|upper| pattern.tip(pattern.hands[upper], pattern.hands[lower], 1));
        }
        pattern
    }

    /// Adds `amount` to Z(u, v).
    fn tip(&mut self, u: usize, v: usize, amount: i64) {
        if u == v {
            return;
        }
        let grow = |entry: &mut i64, by: i64| {
            *entry += by;
            (by * (2 * *entry - by)) as f64
        };
        let (count, n) = (self.shares.len(), self.hands.len() as f64);
        let squares = (grow(&mut self.balance[u * count + v], amount)
            + grow(&mut self.balance[v * count + u], -amount))
            * self.shares[u]
            * self.shares[v];
        let leads = grow(&mut self.leads[u], amount) * self.shares[u]
            + grow(&mut self.leads[v], -amount) * self.shares[v];
        self.variance += squares / n + 2.0 * (squares - leads) / (n * (n - 1.0));
    }

    /// Swaps the card at `position` with the next.
    fn swap(&mut self, position: usize) {
        self.tip(self.hands[position], self.hands[position + 1], -2);
        self.hands.swap(position, position + 1);
    }

    fn shift(&mut self, from: usize, to: usize) {
        (from..to).chain((to..from).rev()).for_each(|position| self.swap(position));
    }

    /// Moves each card in turn to its best place, until none gains. Gives the swaps tried.
    fn settle(&mut self) -> usize {
        let (n, mut tried, mut settled) = (self.hands.len(), 0, 0);
        for from in (0..n).cycle().take(BUDGET / (3 * n)) {
            let mut best = (self.variance - 1e-12, from);
            self.shift(from, 0);
            for to in 0..n {
                if self.variance < best.0 {
                    best = (self.variance - 1e-12, to);
                }
                self.shift(to, (to + 1).min(n - 1));
            }
            self.shift(n - 1, best.1);
            (tried, settled) = (tried + 3 * n, if best.1 == from { settled + 1 } else { 0 });
            if settled == n {
                break;
            }
        }
        tried
    }
}

/// Patterns with the same hands as `start` and less variance, the least first.
pub(super) fn improve(start: &[usize], sizes: &[usize]) -> Vec<Vec<usize>> {
    let (n, mut rng) = (start.len(), Xoshiro256PlusPlus::seed_from_u64(0));
    let (mut best, mut records, mut tried) = (Pattern::new(start.to_vec(), sizes), Vec::new(), 0);
    let mut candidate = Pattern::new(mirrored(sizes), sizes);
    for round in 0..200 * n {
        if candidate.variance < best.variance * (1.0 - 1e-6) - 1e-12 {
            // Building it afresh drops the rounding that the swaps have gathered.
            best = Pattern::new(candidate.hands, sizes);
            records.push(best.hands.clone());
        }
        if tried > BUDGET || best.balance.iter().all(|&balance| balance == 0) {
            break;
        }
        candidate = best.clone();
        (0..round % 5).for_each(|_| candidate.shift(below(n, &mut rng), below(n, &mut rng)));
        tried += candidate.settle();
    }
    records.reverse();
    records
}
