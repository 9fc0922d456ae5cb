//! The tests of the first cards, and the causes that they point to.

use super::evenness::LONGEST_HAND;
use super::recency::{RECENT_CARDS, Recency};
use super::tallies::FirstCards;
use crate::diagnosis::bugs::Table;
use crate::diagnosis::seed::Mixing;
use crate::diagnosis::{Cause, Suspect, previous_deck_suspect, seed};
use crate::finding::{Finding, Findings, names};
use crate::laws::tails::{binomial_two_sided, normal_two_sided, relative_entropy};
use crate::laws::{CountLaw, Sum};
use crate::reach;
use crate::reach::Reach;
use crate::repeats::{FALSE_MATCH, Repeats, pairs_among};
use crate::report::AuditReport;
use crate::sorting::Unordered;
use cardmix_perm::Deck;
use std::collections::BTreeMap;

const UNEVEN_OPENINGS: &str = "unevenness of openings";
const UNEVEN_RECORDS: &str = "unevenness of records";

/// The opening hand is as many cards as nine records in ten have, so a few short ones do not shorten it.
const OPENING_SHARE: f64 = 0.9;

impl FirstCards {
    pub(crate) fn report(&self, start: &Deck, level: f64) -> AuditReport {
        let unordered = self.sorting.unordered();
        let mut all = vec![self.kinds_test(start), self.positions_test(start, &unordered)];
        if start.is_distinct() {
            all.push(self.depth_test());
        } else {
            all.extend(self.unevenness_tests(&unordered));
        }
        let repeats = self.repeats(&unordered);
        if repeats.pairs > 0.0 {
            all.push(repeats.test_by_pairs());
        }
        all.extend(self.carry_over_test(&unordered));
        all.extend(self.recency.as_ref().filter(|_| self.records > 1).map(Recency::test));
        let findings = Findings { all, level };

        let reach = Reach {
            riffles: None,
            seed_bits: reach::seed_bits(&repeats, findings.share()),
            favour: self.favour(findings.share(), &unordered),
        };
        let suspects = self.suspects(&findings, &repeats, &unordered);
        let mut report = AuditReport::new(self.records, start.len(), findings, reach);
        report.suspects = suspects;
        report.sorted_columns = unordered.plain;
        report
    }

    /// The favour that would show: for one place, or with sorted columns for the record as a whole.
    fn favour(&self, share: f64, unordered: &Unordered) -> Option<f64> {
        let cards = self.start.len() as f64;
        if unordered.plain.is_empty() {
            let commonest = self.sizes.iter().copied().max().unwrap_or(1);
            return reach::favour(
                commonest as f64 / cards,
                self.records,
                share / self.cells() as f64,
            );
        }
        let mean_length = self.by_kind.iter().sum::<u64>() as f64 / self.records as f64;
        let favour = reach::favour(mean_length / cards, self.records, share / cards);
        favour.filter(|_| self.sizes.len() == self.start.len())
    }

    fn records_reaching(&self, length: usize) -> u64 {
        self.by_length.range(length..).map(|(_, records)| records).sum()
    }

    fn longest(&self) -> usize {
        self.by_length.keys().copied().max().unwrap_or(0)
    }

    /// With two kinds, the count of one fixes that of the other.
    fn free_kinds(&self) -> usize {
        if self.sizes.len() == 2 { 1 } else { self.sizes.len() }
    }

    fn cells(&self) -> usize {
        self.free_kinds() * self.longest().min(self.columns)
    }

    /// The kind whose total strays furthest. Kinds of one size share a law, so only the commonest and
    /// the rarest of each size need their tails.
    fn kinds_test(&self, start: &Deck) -> Finding {
        let mut kinds_by_size: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for kind in 0..self.free_kinds() {
            kinds_by_size.entry(self.sizes[kind]).or_default().push(kind);
        }
        let records = self.records as f64;
        let mut worst = Finding::new("cards of a kind", 0.0, 0.0, 1.0);
        let mut least = f64::INFINITY;
        for (size, mut kinds) in kinds_by_size {
            let law = |&length: &usize| CountLaw::hypergeometric(start.len(), size, length);
            let laws: Vec<CountLaw> = self.by_length.keys().map(law).collect();
            let sum = Sum::of(laws.iter().zip(self.by_length.values().copied()));
            kinds.sort_by_key(|&kind| self.by_kind[kind]);
            for kind in [kinds[0], kinds[kinds.len() - 1]] {
                let seen = self.by_kind[kind] as f64;
                let p_value = sum.p_value(seen) * self.free_kinds() as f64;
                if p_value < least {
                    least = p_value;
                    let how = if seen > sum.mean() { "often" } else { "seldom" };
                    worst = Finding::new(
                        worst.test.name,
                        seen / records,
                        sum.mean() / records,
                        p_value,
                    )
                    .saying(format!("`{}` comes too {how}", start.label(kind).unwrap_or_default()));
                }
            }
        }
        worst
    }

    /// The kind and position whose count strays furthest.
    fn positions_test(&self, start: &Deck, unordered: &Unordered) -> Finding {
        let (mut greatest, mut worst) = (-1.0, (0, 0));
        let fair = |kind: usize| self.sizes[kind] as f64 / start.len() as f64;
        let count = |kind: usize, position: usize| self.by_position[kind * self.columns + position];
        let positions = 0..self.longest().min(self.columns);
        for position in positions.filter(|&position| !unordered.contains(position)) {
            let records = self.records_reaching(position + 1) as f64;
            for kind in 0..self.free_kinds() {
                let surprise =
                    records * relative_entropy(count(kind, position) as f64 / records, fair(kind));
                if surprise > greatest {
                    (greatest, worst) = (surprise, (kind, position));
                }
            }
        }
        let (kind, position) = worst;
        let records = self.records_reaching(position + 1);
        let seen = count(kind, position) as f64 / records as f64;
        let p_value =
            binomial_two_sided(count(kind, position), records, fair(kind)) * self.cells() as f64;
        let how = if seen > fair(kind) { "often" } else { "seldom" };
        let label = start.label(kind).unwrap_or_default();
        let finding = Finding::new(names::CARD_BY_POSITION, seen, fair(kind), p_value)
            .saying(format!("`{label}` is card {} too {how}", position + 1));
        if unordered.contains(position) { finding.withheld() } else { finding }
    }

    /// Whether the cards come from one end of a start of distinct cards: Wilcoxon's rank sum.
    fn depth_test(&self) -> Finding {
        let cards = self.start.len() as f64;
        let middle = (cards - 1.0) / 2.0;
        let offset = |(card, &seen): (usize, &u64)| (card as f64 - middle) * seen as f64;
        let departure: f64 = self.by_kind.iter().enumerate().map(offset).sum();
        let variance = |(&length, &records): (&usize, &u64)| {
            records as f64 * length as f64 * (cards - length as f64) * (cards + 1.0) / 12.0
        };
        let p_value = normal_two_sided(departure, self.by_length.iter().map(variance).sum(), 1.0);
        let seen = self.by_kind.iter().sum::<u64>() as f64;
        let end = if departure < 0.0 { "top" } else { "bottom" };
        Finding::new("starting position", middle + 1.0 + departure / seen, middle + 1.0, p_value)
            .saying(format!("too many cards come from the {end} of the start"))
    }

    /// The opening hands, where a program would smooth them; and whole records, where clumps show.
    fn unevenness_tests(&self, unordered: &Unordered) -> Vec<Finding> {
        let longest = self.longest().min(LONGEST_HAND);
        let laws = self.unevenness.laws(longest);
        let test = |name: &'static str, what: &str, score: u64, hands: &[(usize, u64)]| {
            let sum = Sum::of(hands.iter().map(|&(length, records)| (&laws[length], records)));
            let floor =
                |&(length, records): &(usize, u64)| self.unevenness.floor(length) * records as f64;
            let floor: f64 = hands.iter().map(floor).sum();
            let room = sum.mean() - floor;
            let ratio = if room > 1e-9 * floor { (score as f64 - floor) / room } else { 1.0 };
            let how = if ratio < 1.0 { "even" } else { "uneven" };
            let finding = Finding::new(name, ratio, 1.0, sum.p_value(score as f64))
                .saying(format!("{what} are too {how}"));
            let scored = hands.iter().map(|&(length, _)| length).max().unwrap_or(0);
            if unordered.splits_a_block(scored) { finding.withheld() } else { finding }
        };

        let is_common = |&length: &usize| {
            self.records_reaching(length) as f64 >= OPENING_SHARE * self.records as f64
        };
        let opening = (1..=longest).rev().find(is_common).unwrap_or(1);
        let mut tests = Vec::new();
        if opening > 1 {
            let what = format!("the first {opening} cards");
            let hands = [(opening, self.records_reaching(opening))];
            tests.push(test(UNEVEN_OPENINGS, &what, self.scores_by_length[opening], &hands));
        }
        if longest > opening {
            let hand = |(&length, &records): (&usize, &u64)| (length.min(longest), records);
            let hands: Vec<_> = self.by_length.iter().map(hand).collect();
            tests.push(test(UNEVEN_RECORDS, "the records", self.scores, &hands));
        }
        tests
    }

    fn carry_over_test(&self, unordered: &Unordered) -> Option<Finding> {
        let pairs = &self.carry_over.pairs;
        let laws: Vec<CountLaw> = pairs
            .keys()
            .map(|draw| CountLaw::hypergeometric(self.start.len(), draw.marked, draw.drawn))
            .collect();
        let sum = Sum::of(laws.iter().zip(pairs.values().copied()));
        let seen = self.carry_over.cards as f64;
        let finding = Finding::new(names::LIKENESS, sum.z_score(seen), 0.0, sum.p_value(seen));
        let finding = finding.saying("successive records are related");
        let is_split = unordered.splits_a_block(LONGEST_HAND);
        (!pairs.is_empty()).then(|| if is_split { finding.withheld() } else { finding })
    }

    /// Only records of one length can be equal, and sorting makes that likelier.
    fn repeats(&self, unordered: &Unordered) -> Repeats {
        let mut repeats = Repeats { pairs: 0.0, ..self.fingerprints.count(f64::INFINITY) };
        for (&length, &records) in &self.remembered_by_length {
            repeats.pairs += pairs_among(records);
            // A chance that underflowed to 0 is still below this.
            let ln_likeliest = libm::log(self.likeliest[length].max(f64::MIN_POSITIVE));
            let likeliest = libm::exp(ln_likeliest + unordered.ln_arrangements(length)).min(1.0);
            repeats.fair_pairs += pairs_among(records) * (likeliest + FALSE_MATCH);
        }
        repeats
    }

    fn suspects(
        &self,
        findings: &Findings,
        repeats: &Repeats,
        unordered: &Unordered,
    ) -> Vec<Suspect> {
        if findings.is_fair() {
            return Vec::new();
        }
        let mut suspects = Vec::from_iter(seed::suspect(findings, repeats, Mixing::Unknown));
        let copies = if suspects.is_empty() { 1.0 } else { repeats.copies() };
        let failures: Vec<&Finding> = findings.failures_despite(copies).collect();

        let is_too_even = |finding: &&Finding| {
            [UNEVEN_OPENINGS, UNEVEN_RECORDS].contains(&finding.test.name) && finding.is_too_low()
        };
        if failures.iter().any(is_too_even) {
            suspects.push(Suspect::new(
                Cause::Smoothing,
                "The hands are more even than chance makes them, as when a program deals several and keeps the best, or a stacked deck is hardly shuffled. For fair hands, keep the first of a thorough shuffle.",
            ));
        } else if findings.failure(RECENT_CARDS).is_some() {
            suspects.push(Suspect::new(
                Cause::Smoothing,
                "The records are too even from one to the next, as when a player avoids what it has lately played. For fair runs, shuffle everything afresh for each.",
            ));
        }
        // A bias that all records share makes them alike too, so a likeness must be the only fault.
        if suspects.is_empty()
            && failures.iter().all(|finding| finding.test.name == names::LIKENESS)
        {
            suspects.extend(
                failures
                    .iter()
                    .filter(|finding| !finding.is_too_low())
                    .map(|_| previous_deck_suspect()),
            );
        }
        // A faulty program is known by its table of positions, which sorting rewrites.
        if suspects.is_empty() && unordered.plain.is_empty() {
            let records: Vec<u64> =
                (1..=self.columns).map(|length| self.records_reaching(length)).collect();
            let table =
                Table { start: &self.start, counts: &self.by_position, records: &records, copies };
            suspects.extend(table.suspect());
        }
        suspects
    }
}
