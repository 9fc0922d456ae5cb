//! What an order keeps of an earlier order of the same cards.
//!
//! With repeated cards nobody knows which alike card went where. Rising sequences and neighbours kept
//! are then averaged over every way to match them, and the other counts look at kinds alone. So
//! nothing is drawn at random, and each count is the usual one when the cards are distinct.

use cardmix_core::counting::counts_of;
use std::ops::AddAssign;

/// The counts of one record, or their sums over many.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Counts {
    pub(super) records: u64,
    pub(super) rising_sequences: f64,
    pub(super) neighbours_kept: f64,
    pub(super) fixed_points: f64,
    pub(super) descents: f64,
    pub(super) alike_neighbours: f64,
    pub(super) top_stays: f64,
    pub(super) bottom_stays: f64,
    /// Σ (earlier position − middle)·(position − middle), and its variance for fair shuffles.
    pub(super) covariance: f64,
    pub(super) covariance_variance: f64,
    /// How far apart the earlier neighbours now lie, in all. Only distinct cards have it.
    pub(super) neighbour_distance: f64,
}

impl AddAssign for Counts {
    fn add_assign(&mut self, other: Self) {
        self.records += other.records;
        self.rising_sequences += other.rising_sequences;
        self.neighbours_kept += other.neighbours_kept;
        self.fixed_points += other.fixed_points;
        self.descents += other.descents;
        self.alike_neighbours += other.alike_neighbours;
        self.top_stays += other.top_stays;
        self.bottom_stays += other.bottom_stays;
        self.covariance += other.covariance;
        self.covariance_variance += other.covariance_variance;
        self.neighbour_distance += other.neighbour_distance;
    }
}

impl Counts {
    pub(super) fn mean(&self, sum: f64) -> f64 {
        sum / self.records as f64
    }
}

/// A kind that lies just below some kind in the earlier order, and how often it does.
#[derive(Clone, Copy, Default)]
struct Follower {
    kind: usize,
    /// That count, over the ways to choose one card of each kind.
    weight: f64,
}

/// An order that later ones are compared with.
#[derive(Clone)]
pub(super) struct Earlier {
    kinds: Vec<usize>,
    sizes: Vec<usize>,
    /// For each kind, the sum of its positions.
    positions: Vec<usize>,
    /// The same for the record in hand, if the cards are distinct.
    later_positions: Vec<usize>,
    repeated: Option<RepeatedKinds>,
}

/// What is worked out once about an earlier order of repeated cards.
#[derive(Clone)]
struct RepeatedKinds {
    /// For each kind, its mean position less the middle of the deck.
    depths: Vec<f64>,
    followers: Vec<Vec<Follower>>,
    /// For each kind, the cards of it that the record in hand has shown so far.
    seen: Vec<f64>,
}

impl Earlier {
    pub(super) fn new(kinds: &[usize]) -> Self {
        let sizes = counts_of(kinds);
        let repeated = (sizes.len() < kinds.len()).then(|| RepeatedKinds {
            depths: vec![0.0; sizes.len()],
            followers: vec![Vec::new(); sizes.len()],
            seen: vec![0.0; sizes.len()],
        });
        let mut earlier = Self {
            kinds: kinds.to_vec(),
            positions: vec![0; sizes.len()],
            later_positions: vec![0; sizes.len()],
            sizes,
            repeated,
        };
        earlier.replace(kinds);
        earlier
    }

    pub(super) fn kinds(&self) -> &[usize] {
        &self.kinds
    }

    /// Where a distinct card lies.
    pub(super) fn position(&self, card: usize) -> usize {
        self.positions[card]
    }

    /// Takes another order of the same cards as the earlier one.
    pub(super) fn replace(&mut self, kinds: &[usize]) {
        self.kinds.copy_from_slice(kinds);
        self.positions.fill(0);
        for (position, &kind) in kinds.iter().enumerate() {
            self.positions[kind] += position;
        }
        let Some(repeated) = &mut self.repeated else { return };

        let middle = (kinds.len() - 1) as f64 / 2.0;
        for (kind, depth) in repeated.depths.iter_mut().enumerate() {
            *depth = self.positions[kind] as f64 / self.sizes[kind] as f64 - middle;
        }
        repeated.followers.iter_mut().for_each(Vec::clear);
        for pair in kinds.windows(2) {
            let followers = &mut repeated.followers[pair[0]];
            // Joining equal followers keeps the lists short where kinds are few. Elsewhere only the
            // runs of a sorted deck are worth the search.
            let searched = if self.sizes[pair[0]] > self.sizes.len() {
                0
            } else {
                followers.len().saturating_sub(1)
            };
            match followers[searched..].iter_mut().find(|follower| follower.kind == pair[1]) {
                Some(follower) => follower.weight += 1.0,
                None => followers.push(Follower { kind: pair[1], weight: 1.0 }),
            }
        }
        for (kind, followers) in repeated.followers.iter_mut().enumerate() {
            for follower in followers {
                let others = self.sizes[follower.kind] - usize::from(follower.kind == kind);
                follower.weight /= (self.sizes[kind] * others) as f64;
            }
        }
    }

    /// The widest gap between two kinds' depths that have none between them. The covariance moves in
    /// jumps of about this size.
    pub(super) fn covariance_step(&self) -> f64 {
        let Some(repeated) = &self.repeated else { return 1.0 };
        let mut depths = repeated.depths.clone();
        depths.sort_by(f64::total_cmp);
        depths.windows(2).map(|pair| pair[1] - pair[0]).fold(0.0, f64::max)
    }

    /// Counts what `record` keeps of this order.
    pub(super) fn compare(&mut self, record: &[usize]) -> Counts {
        let same = |(earlier, later): (&usize, &usize)| usize::from(earlier == later);
        let inner = match &mut self.repeated {
            None => self.compare_distinct(record),
            Some(repeated) => repeated.compare(record, &self.sizes),
        };
        Counts {
            records: 1,
            fixed_points: self.kinds.iter().zip(record).map(same).sum::<usize>() as f64,
            top_stays: f64::from(self.kinds.first() == record.first()),
            bottom_stays: f64::from(self.kinds.last() == record.last()),
            ..inner
        }
    }

    fn compare_distinct(&mut self, record: &[usize]) -> Counts {
        // 1. Read down the record, and look at where each card came from.
        let (mut descents, mut products, mut above) = (0_u64, 0_u64, 0);
        for (position, &card) in record.iter().enumerate() {
            let source = self.positions[card];
            self.later_positions[card] = position;
            descents += u64::from(above > source);
            products += (source * position) as u64;
            above = source;
        }

        // 2. Read down the earlier order, and look at where each card went.
        let (mut falls, mut kept, mut distance) = (0_u64, 0_u64, 0_u64);
        let mut above = self.later_positions[self.kinds[0]];
        for &card in &self.kinds[1..] {
            let destination = self.later_positions[card];
            falls += u64::from(destination < above);
            kept += u64::from(destination == above + 1);
            distance += destination.abs_diff(above) as u64;
            above = destination;
        }

        let cards = record.len() as f64;
        Counts {
            rising_sequences: (falls + 1) as f64,
            neighbours_kept: kept as f64,
            descents: descents as f64,
            covariance: products as f64 - cards * (cards - 1.0).powi(2) / 4.0,
            covariance_variance: scatter_of_positions(cards).powi(2) / (cards - 1.0),
            neighbour_distance: distance as f64,
            ..Counts::default()
        }
    }
}

impl RepeatedKinds {
    fn compare(&mut self, record: &[usize], sizes: &[usize]) -> Counts {
        let cards = record.len() as f64;
        let mut counts = Counts { rising_sequences: 1.0, ..Counts::default() };

        // 1. A card ends a rising sequence if its follower has been seen, and keeps its neighbour if
        //    the follower comes next. Each weight is the chance that a matching makes them such a pair.
        self.seen.fill(0.0);
        let mut offset = -(cards - 1.0) / 2.0;
        for (position, &kind) in record.iter().enumerate() {
            let next = record.get(position + 1).copied().unwrap_or(usize::MAX);
            let (mut ended, mut kept) = (0.0, 0.0);
            for follower in &self.followers[kind] {
                ended += follower.weight * self.seen[follower.kind];
                kept += follower.weight * f64::from(follower.kind == next);
            }
            counts.rising_sequences += ended;
            counts.neighbours_kept += kept;
            counts.covariance += self.depths[kind] * offset;
            self.seen[kind] += 1.0;
            offset += 1.0;
        }

        // 2. Kinds are ranked by their mean earlier position, and by number where that is equal.
        let (mut descents, mut alike) = (0_u32, 0_u32);
        for pair in record.windows(2) {
            let (upper, lower) = (self.depths[pair[0]], self.depths[pair[1]]);
            descents += u32::from((upper > lower) | (upper == lower) & (pair[0] > pair[1]));
            alike += u32::from(pair[0] == pair[1]);
        }

        let square = |(depth, &size): (&f64, &usize)| depth * depth * size as f64;
        let scatter_of_depths: f64 = self.depths.iter().zip(sizes).map(square).sum();
        Counts {
            descents: descents.into(),
            alike_neighbours: alike.into(),
            covariance_variance: scatter_of_depths * scatter_of_positions(cards) / (cards - 1.0),
            ..counts
        }
    }
}

/// Σ (position − middle)².
fn scatter_of_positions(cards: f64) -> f64 {
    cards * (cards * cards - 1.0) / 12.0
}
