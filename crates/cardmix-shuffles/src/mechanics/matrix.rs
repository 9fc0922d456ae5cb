use super::Weight;
use cardmix_perm::Permutation;

/// A square matrix of chances: the row is where a card starts, the column where it ends.
#[derive(Debug, Clone)]
pub struct Matrix<W> {
    pub(crate) size: usize,
    pub(crate) entries: Vec<W>,
}

impl<W: Weight> Matrix<W> {
    pub(crate) fn zero(size: usize) -> Self {
        Self { size, entries: vec![W::zero(); size * size] }
    }

    pub(crate) fn from_fn(size: usize, entry: impl Fn(usize, usize) -> W) -> Self {
        Self {
            size,
            entries: (0..size * size).map(|index| entry(index / size, index % size)).collect(),
        }
    }

    /// The matrix of a step that sends `from` to `destination(from)`.
    fn certain(size: usize, destination: impl Fn(usize) -> usize) -> Self {
        let mut matrix = Self::zero(size);
        for from in 0..size {
            matrix.add(from, destination(from), &W::one());
        }
        matrix
    }

    pub(crate) fn identity(size: usize) -> Self {
        Self::certain(size, |from| from)
    }

    pub(crate) fn of(permutation: &Permutation) -> Self {
        Self::certain(permutation.len(), |from| permutation.destinations()[from])
    }

    #[inline]
    pub(crate) fn add(&mut self, from: usize, to: usize, weight: &W) {
        self.entries[from * self.size + to].add(weight);
    }

    pub(crate) fn narrowed<N: Weight<Wide = W>>(self) -> Matrix<N> {
        Matrix { size: self.size, entries: self.entries.into_iter().map(N::narrowed).collect() }
    }

    /// Overwrites the square that starts on the diagonal at `start`.
    pub(crate) fn set_block(&mut self, start: usize, block: &Self) {
        for (from, row) in block.entries.chunks(block.size).enumerate() {
            self.entries[(start + from) * self.size + start..][..block.size].clone_from_slice(row);
        }
    }

    /// The most bits in a denominator, or 0 for floats.
    pub(crate) fn bits(&self) -> f64 {
        self.entries.iter().map(W::bits).fold(0.0, f64::max)
    }

    /// The matrix of the inverse step.
    pub(crate) fn transposed(&self) -> Self {
        Self::from_fn(self.size, |from, to| self.entries[to * self.size + from].clone())
    }

    pub(crate) fn then(&self, next: &Self) -> Self {
        let mut product = Self::zero(self.size);
        let width = self.size.max(1);
        for (sums, row) in product.entries.chunks_mut(width).zip(self.entries.chunks(width)) {
            for (first, onward) in
                row.iter().zip(next.entries.chunks(width)).filter(|(first, _)| !first.is_zero())
            {
                for (sum, second) in sums.iter_mut().zip(onward) {
                    sum.add(&first.mul(second));
                }
            }
        }
        product
    }

    pub(crate) fn times(&self, times: u64) -> Self {
        match times {
            0 => Self::identity(self.size),
            1 => self.clone(),
            _ => {
                let half = self.times(times / 2);
                let even = half.then(&half);
                if times.is_multiple_of(2) { even } else { even.then(self) }
            }
        }
    }

    /// The products that [`times`](Self::times) takes, and one more to use its result.
    pub(crate) fn products(times: u64) -> f64 {
        f64::from(times.checked_ilog2().unwrap_or(0) + times.count_ones())
    }
}
