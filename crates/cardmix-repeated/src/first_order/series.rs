//! Generating functions as dense vectors with an offset, and the layers that hold them.

use crate::count::{Count, add_to};

/// A list of polynomials in t and 1/t, in one allocation.
pub(super) struct Series<C> {
    /// For each: its lowest power, and where its coefficients end.
    spans: Vec<(i64, usize)>,
    coefficients: Vec<C>,
}

impl<C: Count> Series<C> {
    pub(super) fn new() -> Self {
        Self { spans: Vec::new(), coefficients: Vec::new() }
    }

    pub(super) fn clear(&mut self) {
        self.spans.clear();
        self.coefficients.clear();
    }

    pub(super) fn len(&self) -> usize {
        self.spans.len()
    }

    /// The lowest power and the coefficients, which are none for the zero polynomial.
    #[inline]
    pub(super) fn get(&self, index: usize) -> (i64, &[C]) {
        let start = index.checked_sub(1).map_or(0, |before| self.spans[before].1);
        (self.spans[index].0, &self.coefficients[start..self.spans[index].1])
    }

    /// Appends the sum of these polynomials.
    #[inline]
    pub(super) fn push_sum<'a>(&mut self, terms: impl Iterator<Item = (i64, &'a [C])> + Clone)
    where
        C: 'a,
    {
        let terms = terms.filter(|(_, coefficients)| !coefficients.is_empty());
        let (low, high) =
            terms.clone().fold((i64::MAX, i64::MIN), |(low, high), (from, coefficients)| {
                (low.min(from), high.max(from + coefficients.len() as i64))
            });
        let start = self.coefficients.len();
        self.coefficients.resize(start + high.saturating_sub(low).max(0) as usize, C::zero());
        terms.for_each(|(from, coefficients)| {
            add_to(&mut self.coefficients[start + (from - low) as usize..], coefficients)
        });
        self.spans.push((if low < high { low } else { 0 }, self.coefficients.len()));
    }
}

/// Every way to have used some cards of each kind, in layers by the number used.
pub(super) struct Lattice {
    counts: Vec<usize>,
    strides: Vec<usize>,
    pub(super) layers: Vec<Vec<usize>>,
    /// Each point's index within its layer.
    places: Vec<u32>,
}

impl Lattice {
    /// The number of points in each layer.
    pub(super) fn sizes(counts: &[usize]) -> Vec<f64> {
        counts.iter().fold(vec![1.0], |sizes, &count| {
            (0..sizes.len() + count)
                .map(|used| {
                    sizes[used.saturating_sub(count)..=used.min(sizes.len() - 1)].iter().sum()
                })
                .collect()
        })
    }

    pub(super) fn new(counts: &[usize]) -> Self {
        let mut points = 1;
        let strides = counts
            .iter()
            .map(|count| {
                points *= count + 1;
                points / (count + 1)
            })
            .collect();
        let mut lattice = Self {
            counts: counts.to_vec(),
            strides,
            layers: vec![Vec::new(); counts.iter().sum::<usize>() + 1],
            places: Vec::new(),
        };
        for point in 0..points {
            let layer = (0..counts.len()).map(|kind| lattice.used(point, kind)).sum::<usize>();
            lattice.places.push(lattice.layers[layer].len() as u32);
            lattice.layers[layer].push(point);
        }
        lattice
    }

    #[inline]
    pub(super) fn used(&self, point: usize, kind: usize) -> usize {
        point / self.strides[kind] % (self.counts[kind] + 1)
    }

    /// The index, in the layer before, of the point with one card fewer of `kind`.
    #[inline]
    pub(super) fn before(&self, point: usize, kind: usize) -> Option<usize> {
        (self.used(point, kind) > 0).then(|| self.places[point - self.strides[kind]] as usize)
    }
}
