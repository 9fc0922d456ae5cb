use super::{Group, index_of};
use crate::Error;

/// Multiplication on the right by one element, as a map of indices.
///
/// Runs of `block` indices move together, and the pattern of `targets` repeats to fill the group.
/// A move of a few neighbouring cards thus takes a small table, and copies long runs.
#[derive(Debug, Clone)]
pub struct Translation {
    pub(super) block: usize,
    pub(super) targets: Vec<u32>,
}

impl Translation {
    pub(crate) fn new<G: Group>(group: &G, by: &G::Element) -> Result<Self, Error> {
        if let Some(fast) = group.translation(by) {
            return Ok(fast);
        }
        let (mut targets, mut hit) = (Vec::new(), vec![false; group.order()]);
        for index in 0..group.order() {
            let target = index_of(group, &group.then(&group.element(index), by))?;
            if std::mem::replace(&mut hit[target], true) {
                return Err(Error::invalid(
                    "this is not a group: multiplying by one element sends two elements to the same index",
                ));
            }
            targets.push(target as u32);
        }
        Ok(Self { block: 1, targets })
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.targets[..])
    }

    #[inline]
    pub(crate) fn target(&self, index: usize) -> usize {
        let within = index % (self.block * self.targets.len());
        index - within
            + self.targets[within / self.block] as usize * self.block
            + within % self.block
    }

    /// The indices fall into stretches of this length, which they never leave.
    pub(crate) fn period(&self) -> usize {
        if self.is_identity() { 1 } else { self.block * self.targets.len() }
    }

    /// The number of indices that move together.
    pub(crate) fn run_length(&self) -> usize {
        if self.is_identity() { usize::MAX } else { self.block }
    }

    fn is_identity(&self) -> bool {
        self.targets.len() == 1
    }

    /// Calls `combine(&mut into[i], &from[target(i)])` for every index, in any whole periods.
    #[inline]
    pub(crate) fn pull<T>(&self, into: &mut [T], from: &[T], combine: impl Fn(&mut T, &T)) {
        if self.is_identity() {
            return pull_run(into, from, &combine);
        }
        let period = self.period();
        for (into, from) in into.chunks_exact_mut(period).zip(from.chunks_exact(period)) {
            pull_blocks(into, from, self.block, &self.targets, &combine);
        }
    }

    /// The same for any range of indices: `into` begins at index `first`, and `from` is whole.
    #[inline]
    pub(crate) fn pull_range<T>(
        &self,
        mut into: &mut [T],
        mut first: usize,
        from: &[T],
        combine: impl Fn(&mut T, &T),
    ) {
        let period = self.block * self.targets.len();
        while !into.is_empty() {
            let within = first % period;
            let whole_blocks = into.len().min(period - within) / self.block;
            let done;
            if within.is_multiple_of(self.block) && whole_blocks > 0 {
                done = whole_blocks * self.block;
                let targets = &self.targets[within / self.block..];
                pull_blocks(
                    &mut into[..done],
                    &from[first - within..],
                    self.block,
                    targets,
                    &combine,
                );
            } else {
                done = into.len().min(self.block - within % self.block);
                pull_run(&mut into[..done], &from[self.target(first)..], &combine);
            }
            into = &mut into[done..];
            first += done;
        }
    }
}

#[inline]
fn pull_run<T>(into: &mut [T], from: &[T], combine: &impl Fn(&mut T, &T)) {
    into.iter_mut().zip(from).for_each(|(sum, value)| combine(sum, value));
}

/// Each block of `into` takes from the block of `from` that its target names.
#[inline]
fn pull_blocks<T>(
    into: &mut [T],
    from: &[T],
    block: usize,
    targets: &[u32],
    combine: &impl Fn(&mut T, &T),
) {
    // The blocks of permutations are factorials. The short ones get loops of a known length.
    match block {
        1 => pull_short_blocks::<T, 1>(into, from, targets, combine),
        2 => pull_short_blocks::<T, 2>(into, from, targets, combine),
        6 => pull_short_blocks::<T, 6>(into, from, targets, combine),
        24 => pull_short_blocks::<T, 24>(into, from, targets, combine),
        _ => {
            for (run, &target) in into.chunks_exact_mut(block).zip(targets) {
                pull_run(run, &from[target as usize * block..], combine);
            }
        }
    }
}

// On its own, the function knows that its slices do not overlap, and so uses vector instructions.
#[inline(never)]
fn pull_short_blocks<T, const BLOCK: usize>(
    into: &mut [T],
    from: &[T],
    targets: &[u32],
    combine: &impl Fn(&mut T, &T),
) {
    let (blocks, _) = from.as_chunks::<BLOCK>();
    for (run, &target) in into.as_chunks_mut::<BLOCK>().0.iter_mut().zip(targets) {
        pull_run(run, &blocks[target as usize], combine);
    }
}
