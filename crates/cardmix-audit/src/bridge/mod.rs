//! The audit of bridge deals. Hands are kept sorted, so only who holds each card is tested.
//!
//! Most tests give each deal a whole score, such as its number of voids, and hold the sum of the scores
//! against the exact law for fair deals. The four hands of a deal depend on each other, so a law that
//! adds over hands is that of a whole deal. Where one test stands for a family, such as a test for each
//! seat, the least p-value is multiplied by the size of the family.

mod causes;
mod layout;
mod names;
mod patterns;
mod points;

use super::fair::count_test;
use super::finding::names::LIKENESS;
use super::finding::{Finding, Findings};
use super::laws::kinds::KindCount;
use super::laws::{CountLaw, Sum};
use super::positions::{FULLEST_CELL_SHARE, Positions};
use super::reach::{self, Reach};
use super::repeats::{Fingerprints, orders_of};
use super::report::{AuditReport, PatternCount};
use itertools::Itertools;
use layout::Layouts;
use patterns::{HAND, Pattern, SUITS, deal_law, fair_patterns, pattern_of, unevenness};
use points::Points;
use std::collections::BTreeMap;
use std::sync::LazyLock;

const CARDS: usize = SUITS * HAND;
const SEATS: [&str; 4] = ["North", "East", "South", "West"];
const SIDES: [&str; 2] = ["North-South", "East-West"];

/// A count for each seat, clockwise from North.
type Seats = [usize; 4];

/// The patterns that are tested one by one. They make up nine hands in ten.
const TESTED_PATTERNS: usize = 10;

/// The ranks of each suit and the suits, in the order of the start.
const RANK_NAMES: [&str; HAND] = ["A", "2", "3", "4", "5", "6", "7", "8", "9", "10", "J", "Q", "K"];
const SUIT_NAMES: [char; SUITS] = ['S', 'H', 'D', 'C'];

pub(super) fn labels() -> impl Iterator<Item = String> {
    SUIT_NAMES.into_iter().cartesian_product(RANK_NAMES).map(|(suit, rank)| format!("{rank}{suit}"))
}

struct FairDeals {
    patterns: Vec<(Pattern, f64)>,
    unevenness: CountLaw,
    /// For each tested pattern, the law of the hands in a deal that have it.
    hands_with_pattern: Vec<CountLaw>,
    /// The cards that two deals give to the same player.
    cards_in_common: CountLaw,
}

static FAIR: LazyLock<FairDeals> = LazyLock::new(|| {
    let patterns = fair_patterns();
    let hands_with =
        |&(wanted, _): &(Pattern, f64)| deal_law(|pattern| usize::from(pattern == wanted));
    FairDeals {
        unevenness: deal_law(unevenness),
        hands_with_pattern: patterns[..TESTED_PATTERNS].iter().map(hands_with).collect(),
        cards_in_common: KindCount::Matches.law(&[HAND; SUITS]),
        patterns,
    }
});

#[derive(Clone)]
pub(super) struct BridgeDeals {
    deals: u64,
    holders: Positions,
    hands_by_pattern: BTreeMap<Pattern, u64>,
    points: Points,
    layouts: Layouts,
    /// Who held each card in the latest deal.
    last_holders: [usize; CARDS],
    cards_in_common: u64,
    fingerprints: Fingerprints,
}

impl BridgeDeals {
    pub(super) fn new() -> Self {
        let cards: Vec<usize> = (0..CARDS).collect();
        let hands = (0..CARDS).map(|position| position / HAND).collect();
        Self {
            deals: 0,
            holders: Positions::grouped(&cards, cards.clone(), hands),
            hands_by_pattern: BTreeMap::new(),
            points: Points::default(),
            layouts: Layouts::default(),
            last_holders: [0; CARDS],
            cards_in_common: 0,
            fingerprints: Fingerprints::default(),
        }
    }

    /// Adds the four hands, one after another.
    pub(super) fn add(&mut self, record: &[usize]) {
        let mut holders = [0; CARDS];
        let mut lengths = [[0; SUITS]; SEATS.len()];
        for (player, hand) in record.chunks(HAND).enumerate() {
            for &card in hand {
                holders[card] = player;
                lengths[player][card / HAND] += 1;
            }
            *self.hands_by_pattern.entry(pattern_of(lengths[player])).or_default() += 1;
        }
        if self.deals > 0 {
            let in_common =
                holders.iter().zip(&self.last_holders).filter(|(now, last)| now == last);
            self.cards_in_common += in_common.count() as u64;
        }
        self.deals += 1;
        self.points.add(&holders);
        self.layouts.add(&holders, &lengths);
        self.holders.add(record);
        self.fingerprints.add(&holders);
        self.last_holders = holders;
    }

    fn hands_with(&self, pattern: Pattern) -> u64 {
        self.hands_by_pattern.get(&pattern).copied().unwrap_or(0)
    }

    pub(super) fn report(&self, level: f64, seed: u64) -> AuditReport {
        // 1. Run the tests. Card by hand is listed first but run last, since how long it may simulate
        //    depends on the others.
        let outcomes = orders_of(&[HAND; SUITS]);
        let repeats = self.fingerprints.count(outcomes);
        let mut all = vec![self.unevenness_test(), self.patterns_test()];
        if self.deals > 1 {
            all.push(repeats.test(outcomes));
            all.push(self.likeness_test());
        }
        all.extend(self.points.tests());
        all.extend(self.layouts.tests(self.deals));
        let mut holders =
            self.holders.test(self.deals, &all, seed).saying("some cards favour some players");
        holders.test.name = "card by hand";
        all.insert(0, holders);
        let findings = Findings { all, level };

        // 2. Work out the smallest faults that this many deals would show.
        let cell_share = findings.share() * FULLEST_CELL_SHARE / self.holders.cells() as f64;
        let reach = Reach {
            riffles: None,
            seed_bits: reach::seed_bits(&repeats, findings.share()),
            favour: reach::favour(1.0 / SUITS as f64, self.deals, cell_share),
        };

        // 3. Name the likely cause, and list each suit pattern beside its fair count.
        let count = |&(lengths, chance): &(Pattern, f64)| PatternCount {
            lengths,
            hands: self.hands_with(lengths),
            expected: chance * (SUITS as u64 * self.deals) as f64,
        };
        let suspects = Vec::from_iter(causes::suspect(&findings, &repeats));
        let mut report = AuditReport::new(self.deals, CARDS, findings, reach);
        report.suspects = suspects;
        report.suit_patterns = FAIR.patterns.iter().map(count).collect();
        report
    }

    fn unevenness_test(&self) -> Finding {
        let score =
            |(&pattern, &hands): (&Pattern, &u64)| unevenness(pattern) as f64 * hands as f64;
        let sum = self.hands_by_pattern.iter().map(score).sum();
        let finding = count_test(names::UNEVEN_SUITS, &FAIR.unevenness, self.deals, sum);
        let how = if finding.is_too_low() { "evenly" } else { "unevenly" };
        finding.saying(format!("the suits are split too {how}"))
    }

    /// The common pattern whose count strays furthest.
    fn patterns_test(&self) -> Finding {
        let hands = (SUITS as u64 * self.deals) as f64;
        let test = |(&(pattern, chance), law): (&(Pattern, f64), &CountLaw)| {
            let seen = self.hands_with(pattern) as f64;
            let p_value = Sum::repeated(law, self.deals).p_value(seen);
            let amount = if seen > chance * hands { "many" } else { "few" };
            Finding::new("suit patterns", seen / hands, chance, p_value)
                .saying(format!("too {amount} hands are {}", pattern.iter().join("-")))
        };
        furthest(FAIR.patterns.iter().zip(&FAIR.hands_with_pattern).map(test))
    }

    fn likeness_test(&self) -> Finding {
        let sum = Sum::repeated(&FAIR.cards_in_common, self.deals - 1);
        let seen = self.cards_in_common as f64;
        Finding::new(LIKENESS, sum.z_score(seen), 0.0, sum.p_value(seen))
            .saying("successive deals are related")
    }
}

/// Several tests as one: that which strays furthest, with its p-value times their number.
fn furthest(tests: impl Iterator<Item = Finding>) -> Finding {
    let mut tests = tests.sorted_by(|a, b| a.test.p_value.total_cmp(&b.test.p_value));
    let count = tests.len() as f64;
    let mut worst = tests.next().expect("each family has several tests");
    worst.test.p_value = (worst.test.p_value * count).min(1.0);
    worst
}
