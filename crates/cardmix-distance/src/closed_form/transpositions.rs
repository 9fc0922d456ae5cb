//! Random transpositions, whose law is constant on cycle types: a swap splits a cycle or joins two.

use crate::error::{Error, within};
use crate::limits::MAX_CYCLE_TYPE_CARDS;
use crate::partitions::{Ranker, multiplicities, partitions, share};
use crate::trajectory::Chain;

#[derive(Clone)]
pub(super) struct CycleTypes {
    cards: usize,
    shares: Vec<f64>,
    /// For each type in turn: its neighbours, and how many of the swaps lead to each.
    neighbours: Vec<u32>,
    swaps: Vec<u16>,
    degrees: Vec<u16>,
}

impl CycleTypes {
    pub(super) fn new(cards: usize) -> Result<Self, Error> {
        within(
            "cards for random transpositions",
            cards,
            MAX_CYCLE_TYPE_CARDS,
            "use Broder's stopping time for a bound",
        )?;
        let ranker = Ranker::new(cards);
        let mut chain = Self {
            cards,
            shares: Vec::new(),
            neighbours: Vec::new(),
            swaps: Vec::new(),
            degrees: Vec::new(),
        };
        let mut changed = Vec::new();
        for lengths in partitions(cards) {
            let first = chain.swaps.len();
            let mut link = |removed: &[usize], added: &[usize], swaps: usize| {
                changed.clone_from(&lengths);
                for length in removed {
                    changed.remove(changed.partition_point(|longer| longer > length));
                }
                for length in added {
                    changed.insert(changed.partition_point(|longer| longer > length), *length);
                }
                chain.neighbours.push(ranker.rank(&changed));
                chain.swaps.push(swaps as u16);
            };
            for (index, (length, count)) in multiplicities(&lengths).enumerate() {
                for piece in 1..=length / 2 {
                    link(
                        &[length],
                        &[piece, length - piece],
                        count * if 2 * piece == length { piece } else { length },
                    );
                }
                if count > 1 {
                    link(
                        &[length, length],
                        &[2 * length],
                        count * (count - 1) / 2 * length * length,
                    );
                }
                for (other, others) in multiplicities(&lengths).skip(index + 1) {
                    link(&[length, other], &[length + other], count * others * length * other);
                }
            }
            chain.degrees.push((chain.swaps.len() - first) as u16);
            chain.shares.push(share(&lengths));
        }
        Ok(chain)
    }
}

impl Chain for CycleTypes {
    fn start(&self) -> Vec<f64> {
        let mut ratios = vec![0.0; self.shares.len()];
        ratios[0] = self.shares[0].recip();
        ratios
    }

    fn step(&self, values: Vec<f64>) -> Vec<f64> {
        let (n, mut links) = (self.cards as f64, self.neighbours.iter().zip(&self.swaps));
        let average = |(own, &degree): (&f64, &u16)| {
            let moved: f64 = links
                .by_ref()
                .take(degree.into())
                .map(|(&other, &swaps)| values[other as usize] * f64::from(swaps))
                .sum();
            (n * own + 2.0 * moved) / (n * n)
        };
        values.iter().zip(&self.degrees).map(average).collect()
    }

    fn roundings(&self) -> f64 {
        self.degrees.iter().copied().max().map_or(0.0, f64::from)
    }

    fn cost(&self) -> f64 {
        2.0 * self.swaps.len() as f64
    }

    fn shares(&self) -> Option<&[f64]> {
        Some(&self.shares)
    }
}
