//! Partitions of n, which are the cycle types of n cards. Parts stand in falling order.

/// Every partition of `n`, from n ones up to `[n]`, in lexicographic order.
pub(crate) fn partitions(n: usize) -> impl Iterator<Item = Vec<usize>> {
    std::iter::successors(Some(vec![1; n]), |parts: &Vec<usize>| {
        // Raise the last part that can take a card from those after it, and make the rest ones.
        let raised = (0..parts.len().saturating_sub(1))
            .rev()
            .find(|&i| i == 0 || parts[i - 1] > parts[i])?;
        let rest: usize = parts[raised + 1..].iter().sum();
        Some(
            parts[..raised]
                .iter()
                .copied()
                .chain([parts[raised] + 1])
                .chain(std::iter::repeat_n(1, rest - 1))
                .collect(),
        )
    })
}

/// Each different part, with how often it stands.
pub(crate) fn multiplicities(parts: &[usize]) -> impl Iterator<Item = (usize, usize)> + Clone {
    parts.chunk_by(|a, b| a == b).map(|equal| (equal[0], equal.len()))
}

/// The chance that a uniform permutation has this cycle type.
pub(crate) fn share(parts: &[usize]) -> f64 {
    let factorial = |count: usize| (1..=count).map(|i| i as f64).product::<f64>();
    multiplicities(parts)
        .map(|(length, count)| (length as f64).powi(count as i32) * factorial(count))
        .product::<f64>()
        .recip()
}

/// Finds a partition's index in [`partitions`].
pub(crate) struct Ranker {
    /// `smaller[total][part]`: the partitions of `total` whose parts are all below `part`.
    smaller: Vec<Vec<u32>>,
}

impl Ranker {
    pub(crate) fn new(n: usize) -> Self {
        let mut smaller = vec![vec![0; n + 1]; n + 1];
        smaller[0].fill(1);
        for total in 1..=n {
            for part in 2..=n {
                smaller[total][part] = smaller[total][part - 1]
                    + total.checked_sub(part - 1).map_or(0, |rest| smaller[rest][part]);
            }
        }
        Self { smaller }
    }

    pub(crate) fn rank(&self, parts: &[usize]) -> u32 {
        let mut total = self.smaller.len() - 1;
        let passed = parts.iter().take_while(|&&part| part > 1).map(|&part| {
            total -= part;
            self.smaller[total + part][part]
        });
        passed.sum()
    }
}
