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

/// The parts of one length in a partition.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Run {
    pub(crate) length: usize,
    pub(crate) count: usize,
}

/// Visits the [`partitions`] of `n` in the same order, as runs, without allocating for each.
pub(crate) fn for_each_partition(n: usize, mut visit: impl FnMut(&[Run])) {
    fn extend(runs: &mut Vec<Run>, rest: usize, longest: usize, visit: &mut impl FnMut(&[Run])) {
        if rest == 0 {
            return visit(runs);
        }
        for length in 1..=longest.min(rest) {
            // Nothing is shorter than a one, so ones must take all that is left.
            let fewest = if length == 1 { rest } else { 1 };
            for count in fewest..=rest / length {
                runs.push(Run { length, count });
                extend(runs, rest - count * length, length - 1, visit);
                runs.pop();
            }
        }
    }
    extend(&mut Vec::new(), n, n, &mut visit);
}

/// The number of parts.
pub(crate) fn part_count(runs: &[Run]) -> usize {
    runs.iter().map(|run| run.count).sum()
}

/// The chance that a uniform permutation has this cycle type.
pub(crate) fn share(runs: &[Run]) -> f64 {
    let mut symmetries = 1.0;
    for run in runs {
        for copy in 1..=run.count {
            symmetries *= (copy * run.length) as f64;
        }
    }
    symmetries.recip()
}

/// The number of partitions of each total up to `n` into each number of parts up to `n`.
pub(crate) fn counts_by_parts(n: usize) -> Vec<Vec<usize>> {
    let mut counts = vec![vec![0; n + 1]; n + 1];
    counts[0][0] = 1;
    for total in 1..=n {
        for parts in 1..=total {
            // Either some part is a one, or every part can give up a card.
            counts[total][parts] = counts[total - 1][parts - 1] + counts[total - parts][parts];
        }
    }
    counts
}

/// About the number of partitions of `n`, by Hardy and Ramanujan's formula.
pub(crate) fn rough_count(n: usize) -> f64 {
    let n = n.max(1) as f64;
    (std::f64::consts::PI * (2.0 * n / 3.0).sqrt()).exp() / (4.0 * n * 3f64.sqrt())
}
