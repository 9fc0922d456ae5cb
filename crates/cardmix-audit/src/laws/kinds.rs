//! The laws of counts in a uniform order of repeated cards.
//!
//! A uniform order can be built a kind at a time: the new cards fall into groups, and the groups go
//! into different gaps among the old cards. The number of groups is hypergeometric, and so is the
//! number of them that land in any marked set of gaps. Each count here changes only through those two
//! numbers, so its law follows from one recursion with no subtraction in it.

use super::{CountLaw, NEGLIGIBLE};

/// A count that the recursion can follow.
#[derive(Clone, Copy)]
pub(crate) enum KindCount {
    /// Cards that lie just above a card of their own kind.
    AlikeNeighbours,
    /// Cards that lie just above a card of a lower kind, for any fixed order of the kinds.
    Descents,
    /// Positions that hold the same kind as they do in a given order. Written as cycles, the shuffle
    /// has an alike neighbour for each of them, and a gap after each card.
    Matches,
}

impl KindCount {
    fn gaps(self, cards: usize) -> usize {
        match self {
            Self::AlikeNeighbours | Self::Descents => cards + 1,
            Self::Matches => cards,
        }
    }

    /// The gaps that are counted already. A group of the highest kind at the very bottom makes no
    /// descent, just as one within a descent makes no new one.
    fn marked_gaps(self, count: usize) -> usize {
        match self {
            Self::AlikeNeighbours | Self::Matches => count,
            Self::Descents => count + 1,
        }
    }

    /// What `size` cards in `groups` groups add, before one is taken off for each marked gap.
    fn gain(self, size: usize, groups: usize) -> usize {
        match self {
            Self::AlikeNeighbours | Self::Matches => size - groups,
            Self::Descents => groups,
        }
    }

    /// The law for a deck with this many cards of each kind.
    pub(crate) fn law(self, sizes: &[usize]) -> CountLaw {
        let mut law = CountLaw::whole(vec![1.0]);
        let mut placed = 0;
        // Small kinds first: the law then stays narrow for as long as it can.
        let mut sizes = sizes.to_vec();
        sizes.sort_unstable();
        for size in sizes {
            law = self.with_kind(&law, placed, size);
            placed += size;
        }
        law
    }

    fn with_kind(self, law: &CountLaw, placed: usize, size: usize) -> CountLaw {
        let gaps = self.gaps(placed);
        let groups_law = CountLaw::hypergeometric(placed + size, gaps, size);
        // No count can move by more than `size`.
        let mut counts = law.iter().map(|(count, _)| count as usize);
        let fewest = counts.next().unwrap_or(0);
        let first = fewest.saturating_sub(size);
        let mut chances = vec![0.0; counts.next_back().unwrap_or(fewest) + size + 1 - first];

        for (count, count_chance) in law.iter() {
            let count = count as usize;
            for (groups, groups_chance) in groups_law.iter() {
                let weight = count_chance * groups_chance;
                if weight < NEGLIGIBLE {
                    continue;
                }
                let groups = groups as usize;
                let most = count + self.gain(size, groups);
                for (hit, chance) in
                    CountLaw::hypergeometric(gaps, self.marked_gaps(count), groups).iter()
                {
                    chances[most - hit as usize - first] += weight * chance;
                }
            }
        }
        CountLaw::trimmed(first as u64, chances)
    }
}
