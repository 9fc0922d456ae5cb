//! Chooses the plain pattern that most gives a shuffle away, and measures it afresh.

use super::patterns::{self, Pattern};
use super::table::{Facings, Hands, Outcome, Sampler, Table};
use crate::View;
use cardmix_engine::internal::{Batch, Counts, Stages, run, run_stage};
use cardmix_engine::{Error, Estimate, Trials};
use std::ops::RangeInclusive;

/// One trial in so many goes to choosing the pattern.
const CHOOSING_SHARE: u64 = 5;

/// A pattern in one card is the easiest to see, so its gap counts this many times.
const ONE_CARD_FAVOUR: f64 = 1.5;

/// An earlier pattern is kept unless a later one is better by this share, so that of two ways to say
/// one thing the first is used.
const LATER_PATTERN_GAIN: f64 = 1.001;

/// Beyond this many cards, neighbouring ones may be taken as alike, and the words would be wrong.
const MOST_CARDS: usize = 10_000;

/// An event in a player's words, with its two chances.
#[derive(Debug, Clone)]
pub struct Giveaway {
    /// A clause, such as "the top card is still on top".
    pub event: String,
    /// Its chance after the shuffle.
    pub shuffled: Estimate,
    /// Its chance with a fair deck.
    pub fair: Estimate,
}

/// A pattern's count lying in a range.
struct Event<'a> {
    pattern: &'a Pattern,
    counts: RangeInclusive<usize>,
    merit: f64,
}

impl Event<'_> {
    fn words(&self) -> String {
        let range = match (*self.counts.start(), *self.counts.end()) {
            (0, 0) => "0".to_owned(),
            (0, most) => format!("{most} or fewer"),
            (least, _) => format!("{least} or more"),
        };
        self.pattern.words.replacen("{}", &range, 1)
    }
}

/// The range of a pattern's count that the shuffle favours most, from a tally on each side.
fn best_event<'a>(pattern: &'a Pattern, shuffled: &[u64], fair: &[u64]) -> Event<'a> {
    if pattern.is_yes_or_no() {
        let merit = ONE_CARD_FAVOUR * shuffled[1].abs_diff(fair[1]) as f64;
        return Event { pattern, counts: 1..=1, merit };
    }
    let mut best = Event { pattern, counts: 0..=0, merit: 0.0 };
    let mut lead = 0.0;
    for (count, (&shuffled, &fair)) in shuffled.iter().zip(fair).enumerate() {
        lead += shuffled as f64 - fair as f64;
        if lead.abs() > best.merit {
            let counts = if lead > 0.0 { 0..=count } else { count + 1..=usize::MAX };
            best = Event { pattern, counts, merit: lead.abs() };
        }
    }
    best
}

/// The most telling pattern after `times` repeats, if its two intervals do not meet.
///
/// # Errors
/// If the trials are not valid or are cancelled.
pub fn giveaway(
    view: &View,
    facings: Facings,
    sampler: &dyn Sampler,
    times: u64,
    trials: &Trials,
) -> Result<Option<Giveaway>, Error> {
    if !(2..=MOST_CARDS).contains(&view.cards()) {
        return Ok(None);
    }
    let table = Table::new(view, facings)?;
    let patterns = patterns::all(view, &table);
    // Each trial shows `visit` a shuffled outcome as side 0, and then a fair one as side 1.
    let each_pair = |batch: Batch, visit: &mut dyn FnMut(usize, &Outcome)| {
        let (mut deck, mut hands, mut outcome) =
            (table.start.clone(), Hands::default(), Outcome::default());
        for (_, mut rng) in batch {
            deck.copy_from_slice(&table.start);
            table.shuffle(sampler, times, &mut deck, &mut hands, &mut rng);
            table.read(&deck, &mut outcome);
            visit(0, &outcome);
            table.shuffle_fairly(&mut deck, &mut rng);
            table.read(&deck, &mut outcome);
            visit(1, &outcome);
        }
    };

    // 1. Tally every pattern's count on both sides, and choose the event that differs most.
    let bins = table.cards() + 1;
    let choosing = trials.stage(0, trials.expected(0.5).div_ceil(CHOOSING_SHARE));
    let tallies = run_stage(&choosing, |batch| {
        let (mut tallies, mut room) = (vec![0; 2 * bins * patterns.len()], Vec::new());
        each_pair(batch, &mut |side, outcome| {
            for (pattern, own) in patterns.iter().zip(tallies.chunks_mut(2 * bins)) {
                own[side * bins + pattern.count.of(&table, outcome, &mut room)] += 1;
            }
        });
        Ok(Counts(tallies))
    })?;
    let events = patterns
        .iter()
        .zip(tallies.0.chunks(2 * bins))
        .map(|(pattern, own)| best_event(pattern, &own[..bins], &own[bins..]));
    let Some(event) =
        events.reduce(
            |best, next| if next.merit > LATER_PATTERN_GAIN * best.merit { next } else { best },
        )
    else {
        return Ok(None);
    };

    // 2. Measure that one on fresh trials, so that neither chance is the luckiest of many.
    let batch = |batch| {
        let (mut hits, mut room) = (vec![0, 0], Vec::new());
        each_pair(batch, &mut |side, outcome| {
            hits[side] += u64::from(
                event.counts.contains(&event.pattern.count.of(&table, outcome, &mut room)),
            );
        });
        Ok(Counts(hits))
    };
    let (hits, sample) = run(trials, batch, Counts::width)?;
    let [shuffled, fair] = [0, 1].map(|side| sample.proportion(hits.0[side], sample.len()));
    let differ = shuffled.low > fair.high || shuffled.high < fair.low;
    Ok(differ.then(|| Giveaway { event: event.words(), shuffled, fair }))
}
