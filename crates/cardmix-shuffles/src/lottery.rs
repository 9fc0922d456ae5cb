//! A draw among whole numbers with float weights. It only adds and multiplies, which every processor
//! rounds alike.
//!
//! Working out the weights costs far more than the draw, and a simulation asks for the same few lotteries
//! again and again. So each thread keeps a sketch of its latest ones: for each likely value, the leading
//! bits of the random word that surely give it. Any other word works the lottery out afresh. So a sketch
//! changes no draw, and nothing is allocated.

use crate::draw::Scratch;
use std::cell::RefCell;

/// A weight this far below the greatest is beyond the 53 bits with which a lottery draws.
pub(crate) const NEGLIGIBLE: f64 = 1e-20;

/// The sketches that a thread keeps, in 40 kB. A riffle by hand uses some forty.
const SKETCHES: usize = 127;

/// The values in one sketch, and the least of the 2¹⁶ leading bits that must give one for it to be kept.
const SKETCHED: usize = 32;
const LEAST_SPAN: u16 = 64;

/// An odd number near 2⁶⁴ over the golden ratio, which spreads names over the sketches.
const SCRAMBLER: u64 = 0x9e37_79b9_7f4a_7c15;

/// Everything that a lottery's weights depend on. Names that differ only a little in their last number
/// never displace each other.
pub(crate) type Name = [u64; 7];

pub(crate) struct Lottery {
    /// Each value, with the sum of the weights up to its own.
    entries: Scratch<(usize, f64)>,
    total: f64,
}

/// A word whose leading bits are in `starts[i]..ends[i]` gives `values[i]`.
#[derive(Clone, Copy)]
struct Sketch {
    name: Name,
    starts: [u16; SKETCHED],
    ends: [u16; SKETCHED],
    values: [u32; SKETCHED],
}

thread_local! {
    static KEPT: RefCell<[Sketch; SKETCHES]> = const { RefCell::new([Sketch::EMPTY; SKETCHES]) };
}

/// The value that a random word draws from the lottery of this name, which `fill` makes. Some weight
/// must be positive.
pub(crate) fn draw(name: Name, word: u64, fill: &dyn Fn(&mut Lottery)) -> usize {
    let [others @ .., last] = name;
    let folded = others.iter().fold(0u64, |sum, part| sum.rotate_left(11) ^ part);
    let place = (folded.wrapping_mul(SCRAMBLER) >> 32).wrapping_add(last) % SKETCHES as u64;
    KEPT.with_borrow_mut(|kept| {
        let sketch = &mut kept[place as usize];
        // A plain comparison would be a call to the C library.
        let is_known =
            sketch.name.iter().zip(name).fold(0, |sum, (own, part)| sum | own ^ part) == 0;
        sketch.value(word).filter(|_| is_known).unwrap_or_else(|| {
            let mut lottery = Lottery { entries: Scratch::new(), total: 0.0 };
            fill(&mut lottery);
            if !is_known {
                *sketch = lottery.sketch(name);
            }
            lottery.value(word)
        })
    })
}

impl Lottery {
    #[inline]
    pub(crate) fn enter(&mut self, value: usize, weight: f64) {
        self.total += weight;
        self.entries.push((value, self.total));
    }

    fn value(&self, word: u64) -> usize {
        const BITS: u32 = f64::MANTISSA_DIGITS;
        // Above 0 and at most 1, so that an entry of no weight is never the first to reach it.
        let share = ((word >> (64 - BITS)) + 1) as f64 / (1u64 << BITS) as f64;
        let target = share * self.total;
        self.entries[self.entries.partition_point(|&(_, sum)| sum < target)].0
    }

    fn sketch(&self, name: Name) -> Sketch {
        let mut sketch = Sketch { name, ..Sketch::EMPTY };
        let (scale, mut before, mut kept) = (65_536.0 / self.total, 0u16, 0);
        for &(value, sum) in &self.entries {
            // A whole step is left out at each border, which is far more than any rounding.
            let border = (sum * scale) as u16;
            let (start, end) = (before.saturating_add(2), border.saturating_sub(1));
            before = border;
            if let Ok(value) = u32::try_from(value)
                && kept < SKETCHED
                && end.saturating_sub(start) >= LEAST_SPAN
            {
                (sketch.starts[kept], sketch.ends[kept], sketch.values[kept]) = (start, end, value);
                kept += 1;
            }
        }
        sketch
    }
}

impl Sketch {
    const EMPTY: Self =
        Self { name: [0; 7], starts: [0; SKETCHED], ends: [0; SKETCHED], values: [0; SKETCHED] };

    /// It is written without a branch, so that all the spans are tried at once.
    #[inline]
    fn value(&self, word: u64) -> Option<usize> {
        let leading = (word >> 48) as u16;
        let spans = self.starts.iter().zip(&self.ends);
        let ordinal_if_within = |(ordinal, (&start, &end)): (u16, (&u16, &u16))| {
            if (start <= leading) & (leading < end) { ordinal } else { 0 }
        };
        let found =
            ORDINALS.into_iter().zip(spans).map(ordinal_if_within).fold(0, u16::wrapping_add);
        Some(*self.values.get(usize::from(found).checked_sub(1)?)? as usize)
    }
}

/// 1, 2, 3 and so on.
const ORDINALS: [u16; SKETCHED] = {
    let (mut ordinals, mut index) = ([0; SKETCHED], 0);
    while index < SKETCHED {
        ordinals[index] = index as u16 + 1;
        index += 1;
    }
    ordinals
};

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sketch_never_differs_from_its_lottery() {
        for entries in [1, 2, 7, 32, 33, 300] {
            let mut lottery = Lottery { entries: Scratch::new(), total: 0.0 };
            (0..entries)
                .for_each(|value| lottery.enter(value, ((value + 1) * 37 % 11) as f64 / 3.0));
            let (sketch, mut known) = (lottery.sketch([1; 7]), 0);
            for leading in 0..=u64::from(u16::MAX) {
                for word in [leading << 48, leading << 48 | u64::MAX >> 16] {
                    assert!(sketch.value(word).is_none_or(|value| value == lottery.value(word)));
                }
                known += usize::from(sketch.value(leading << 48).is_some());
            }
            assert!(entries > SKETCHED || known > 65_000, "{known} of {entries} entries");
        }
    }
}
