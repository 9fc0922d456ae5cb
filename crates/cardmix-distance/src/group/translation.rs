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

    /// Calls `combine(&mut into[i], &from[target(i)])` for every index.
    #[inline]
    pub(crate) fn pull<T>(&self, into: &mut [T], from: &[T], combine: impl Fn(&mut T, &T)) {
        let block = if self.targets.len() == 1 { into.len() } else { self.block };
        let period = block * self.targets.len();
        for (into, from) in into.chunks_exact_mut(period).zip(from.chunks_exact(period)) {
            if block == 1 {
                into.iter_mut()
                    .zip(&self.targets)
                    .for_each(|(sum, &target)| combine(sum, &from[target as usize]));
                continue;
            }
            for (run, &target) in into.chunks_exact_mut(block).zip(&self.targets) {
                run.iter_mut()
                    .zip(&from[target as usize * block..])
                    .for_each(|(sum, value)| combine(sum, value));
            }
        }
    }
}
