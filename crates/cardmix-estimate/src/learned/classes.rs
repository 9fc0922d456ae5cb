//! How places, labels and pairs of labels are sorted into the classes that cells are made of.
//!
//! Finding cells is most of the work of a test. So it is done a vector of cards at a time, and for an
//! ordinary deck by arithmetic alone, since a table would be read one lane at a time.

/// With more labels than this, a pair of them is known only by its difference.
pub(super) const FEW_LABELS: usize = 16;

/// Places and labels fall into at most so many bands, of which two at each end hold one each.
pub(super) const BANDS: usize = 64;
pub(super) const EXACT_AT_EACH_END: usize = 2;

/// The cells that are found at once: two vectors on the narrowest processors.
const LANES: usize = 16;

/// Adds the cell of each item of `first` with the one beside it in `second`, as far as both go.
#[inline(always)]
pub(super) fn add_cells(
    cells: &mut Vec<u16>,
    first: &[u16],
    second: &[u16],
    cell: impl Fn(u16, u16) -> u16,
) {
    let (before, count) = (cells.len(), first.len().min(second.len()));
    if count < LANES {
        return cells.extend(first.iter().zip(second).map(|(&first, &second)| cell(first, second)));
    }
    for start in (0..count).step_by(LANES) {
        // The last vector overlaps the one before, which is quicker than a loop over the rest.
        let start = start.min(count - LANES);
        let (first, second) = (&first[start..][..LANES], &second[start..][..LANES]);
        let found: [u16; LANES] = std::array::from_fn(|lane| cell(first[lane], second[lane]));
        cells.truncate(before + start);
        cells.extend_from_slice(&found);
    }
}

/// The band of each of some places or labels.
#[derive(Debug, Clone)]
pub(super) struct Bands {
    pub(super) of: Vec<u16>,
    pub(super) count: usize,
}

impl Bands {
    pub(super) fn new(items: usize) -> Self {
        let (ends, count) = (EXACT_AT_EACH_END, items.min(BANDS));
        let band = |item: usize| match items - item {
            _ if items <= BANDS || item < ends => item,
            from_end if from_end <= ends => BANDS - from_end,
            _ => ends + (item - ends) * (BANDS - 2 * ends) / (items - 2 * ends),
        };
        Self { of: (0..items).map(|item| band(item) as u16).collect(), count }
    }

    /// Adds the cell of each of `rows` with the band of the item beside it.
    pub(super) fn add_in_rows(&self, cells: &mut Vec<u16>, rows: &[u16], items: &[u16]) {
        let count = self.count as u16;
        if self.of.len() == self.count {
            add_cells(cells, rows, items, |row, item| row.wrapping_mul(count).wrapping_add(item));
        } else {
            add_cells(cells, rows, items, |row, item| row * count + self.of[usize::from(item)]);
        }
    }
}

/// The classes of ordered pairs of labels: the pair itself if labels are few, or else its difference.
#[derive(Debug, Clone)]
pub(super) struct Pairs {
    pub(super) labels: usize,
    /// The class of each difference, from the least. Empty if the labels are few.
    of_difference: Vec<u16>,
    /// A difference that each class has.
    pub(super) differences: Vec<i32>,
}

impl Pairs {
    pub(super) fn new(labels: usize) -> Self {
        let top = labels as i32 - 1;
        if labels <= FEW_LABELS {
            let differences = (0..=top).flat_map(|a| (0..=top).map(move |b| b - a)).collect();
            return Self { labels, of_difference: Vec::new(), differences };
        }
        // Small differences stay exact, and so do those that a cut makes of small ones.
        let width = labels.div_ceil(BANDS) as i32;
        let is_exact =
            |size: i32| size <= FEW_LABELS as i32 || top - size < EXACT_AT_EACH_END as i32;
        let mut pairs = Self { labels, of_difference: Vec::new(), differences: Vec::new() };
        for difference in -top..=top {
            let starts_class = is_exact(difference.abs())
                || is_exact((difference - 1).abs())
                || difference % width == 0;
            if starts_class {
                pairs.differences.push(difference);
            }
            pairs.of_difference.push(pairs.differences.len() as u16 - 1);
        }
        pairs
    }

    pub(super) fn count(&self) -> usize {
        self.differences.len()
    }

    #[inline]
    pub(super) fn class(&self, first: u16, second: u16) -> u16 {
        if self.of_difference.is_empty() {
            return first * self.labels as u16 + second;
        }
        self.of_difference[usize::from(second) + self.labels - 1 - usize::from(first)]
    }

    /// Adds `offset` and the class of each label of `first` with the one beside it in `second`.
    pub(super) fn add_classes(
        &self,
        cells: &mut Vec<u16>,
        first: &[u16],
        second: &[u16],
        offset: usize,
    ) {
        let (offset, labels) = (offset as u16, self.labels as u16);
        if self.count() < self.of_difference.len() {
            return add_cells(cells, first, second, |a, b| offset + self.class(a, b));
        }
        // Each pair, or each difference, has a class of its own. Sums wrap, so a factor may be −1.
        let (factor, least) = match self.of_difference.is_empty() {
            true => (labels, offset),
            false => (u16::MAX, offset + labels - 1),
        };
        add_cells(cells, first, second, |a, b| {
            a.wrapping_mul(factor).wrapping_add(b).wrapping_add(least)
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn vectors_find_the_classes_that_single_pairs_have() {
        for (labels, cards) in
            [(2, 5), (13, 52), (17, 17), (52, 52), (64, 33), (65, 65), (300, 300)]
        {
            let list = |step: usize| Vec::from_iter((0..cards).map(|i| (i * step % labels) as u16));
            let (first, second, pairs) = (list(7), list(11), Pairs::new(labels));
            let mut cells = vec![9];
            pairs.add_classes(&mut cells, &first, &second[1..], 5);
            let one_by_one = first.iter().zip(&second[1..]).map(|(&a, &b)| 5 + pairs.class(a, b));
            assert_eq!(cells, Vec::from_iter([9].into_iter().chain(one_by_one)), "{labels} labels");
        }
    }
}
