//! Weighs the possible causes of unfair whole decks against each other.

use super::tallies::{Tested, WholeDecks};
use crate::diagnosis::bugs::Table;
use crate::diagnosis::hands::RiffleModel;
use crate::diagnosis::seed::Mixing;
use crate::diagnosis::{Cause, Suspect, bugs, hands, previous_deck_suspect, seed};
use crate::finding::{Finding, names};
use crate::fit::{OverhandFit, RiffleFit};
use crate::laws::Sum;
use crate::repeats::orders_of;
use cardmix_engine::Error;

/// Sattolo is named if fair shuffles would all be single cycles with less than this chance.
const CYCLES_BY_CHANCE: f64 = 1e-4;

/// Decks are too well mixed to repeat if they keep under this share of their neighbours, have over
/// this many rising sequences a card, and repeat as if they had under this share of a deck's bits.
const MIXED_SHARE: f64 = 0.25;

/// A count is notable from this many standard deviations.
const NOTABLE_Z_SCORE: f64 = 2.5;

/// One likeness is clearly stronger than a notable other if it leads by this many standard
/// deviations, and the other is under this share of it.
const CLEAR_LEAD: f64 = 4.0;
const AS_MUCH: f64 = 0.9;

/// Two overhands keep a given stretch of cards at the top about one time in three. This many records
/// all but never do so by chance.
const RECORDS_TO_SHOW_PARTS: f64 = 10.0;

/// Parts are shuffled, so they leave at most this share of the cards in place.
const MOST_FIXED_IN_PARTS: f64 = 0.3;

#[derive(Default)]
pub(super) struct Diagnosis {
    pub(super) suspects: Vec<Suspect>,
    /// Whether the estimate of the number of riffles means anything.
    pub(super) may_be_riffles: bool,
    pub(super) riffle_fit: Option<RiffleFit>,
    pub(super) overhand_fit: Option<OverhandFit>,
}

/// The way of shuffling that best explains each record taken alone.
enum Method {
    Riffles(RiffleModel),
    Overhands,
    Program(Suspect),
    /// The cards of the upper part.
    Parts(usize),
    Unknown,
}

struct Case<'a> {
    decks: &'a WholeDecks,
    tested: &'a Tested,
    /// How many copies of a typical record a small seed has made.
    copies: f64,
}

pub(super) fn diagnose(decks: &WholeDecks, tested: &Tested) -> Result<Diagnosis, Error> {
    // 1. Fit single shuffles, fair or not. A cut is both kinds, and counts as a riffle with a warning.
    let mut diagnosis = Diagnosis { may_be_riffles: true, ..Diagnosis::default() };
    let records = decks.counts.records;
    if let Some(permutations) = &decks.permutations {
        diagnosis.riffle_fit = permutations.single_riffles.fit(decks.cards(), records)?;
        diagnosis.overhand_fit = permutations.single_overhands.fit(decks.cards(), records)?;
    }
    let mut case = Case { decks, tested, copies: 1.0 };
    if let Some(fit) = &mut diagnosis.riffle_fit
        && diagnosis.overhand_fit.take().is_some()
        && case.moves_in_blocks()
    {
        fit.warnings.push("The packets are never interleaved, so these are only cuts.".to_owned());
    }
    if tested.findings.is_fair() {
        return Ok(diagnosis);
    }

    // 2. Records that depend on each other upset every other test, so those causes come first.
    if case.follows_the_last_deck() {
        diagnosis.suspects.push(previous_deck_suspect());
        diagnosis.may_be_riffles = false;
        return Ok(diagnosis);
    }
    if let Some(suspect) = seed::suspect(&tested.findings, &tested.repeats, case.mixing()) {
        diagnosis.suspects.push(suspect);
        case.copies = tested.repeats.copies();
    }

    // 3. Name the way of shuffling, and any end card that it does not explain.
    let method = case.method(&diagnosis)?;
    diagnosis.may_be_riffles = matches!(method, Method::Riffles(_));
    match method {
        Method::Riffles(model) => {
            diagnosis.suspects.push(hands::riffles_suspect());
            diagnosis.suspects.extend(case.end_suspects(Some(&model)));
        }
        Method::Overhands => diagnosis.suspects.push(hands::overhand_suspect()),
        Method::Program(suspect) => diagnosis.suspects.push(suspect),
        Method::Parts(upper_cards) => diagnosis.suspects.push(hands::parts_suspect(upper_cards)),
        Method::Unknown => {
            diagnosis.suspects.extend(case.end_suspects(None));
            // A routine with riffles in it keeps the nearest number of them. So do decks that are fair
            // but for a few odd ones, since the estimate names those.
            let has_few_sequences = case.has_few_sequences();
            let is_fair_but_for_some =
                !tested.odd_records.is_empty() && tested.riffles.high.is_none();
            diagnosis.may_be_riffles =
                has_few_sequences && diagnosis.suspects.is_empty() || is_fair_but_for_some;
        }
    }
    Ok(diagnosis)
}

impl Case<'_> {
    fn failure(&self, name: &str) -> Option<&Finding> {
        self.tested.findings.failures_despite(self.copies).find(|finding| finding.test.name == name)
    }

    fn follows_the_last_deck(&self) -> bool {
        let Tested { fair, repeats, .. } = self.tested;
        let from_last = &self.decks.counts_from_last;
        let to_last = fair.greatest_z_score(from_last);
        let is_matched_by = |other: f64| {
            other > NOTABLE_Z_SCORE && other > (AS_MUCH * to_last).min(to_last - CLEAR_LEAD)
        };
        // Decks that all resemble the start resemble each other too, but no more.
        let to_start = fair.greatest_z_score(&self.decks.counts);
        let is_nearer = to_last > to_start && !is_matched_by(to_start);
        // A deck that repeats the last keeps all its places and neighbours. Twice that allows for noise.
        let by_repeats = 2.0 * (repeats.successive * self.decks.cards() as u64) as f64;
        let pairs = from_last.records as f64;
        let is_from_repeats = repeats.successive > 0
            && from_last.fixed_points - pairs * fair.fixed_points.mean() <= by_repeats
            && from_last.neighbours_kept - pairs * fair.neighbours_kept.mean() <= by_repeats;
        // Decks that all resemble some other order resemble the first deck as much as the last.
        let from_first = &self.decks.counts_from_first;
        let to_first = fair.greatest_z_score(from_first);
        let is_shared = from_first.records > 0
            && to_first > NOTABLE_Z_SCORE
            && is_matched_by(to_first * (pairs / from_first.records as f64).sqrt());
        self.failure(names::LIKENESS).is_some() && is_nearer && !is_from_repeats && !is_shared
    }

    fn mixing(&self) -> Mixing {
        let counts = &self.decks.counts;
        let few = MIXED_SHARE * self.decks.cards() as f64;
        let keeps_little =
            counts.mean(counts.neighbours_kept) < few && counts.mean(counts.rising_sequences) > few;
        let has_few_states =
            self.tested.repeats.states().ln() < MIXED_SHARE * orders_of(&self.decks.sizes).ln();
        let is_thorough = self.decks.permutations.is_some() && keeps_little && has_few_states;
        if is_thorough { Mixing::Thorough } else { Mixing::Unknown }
    }

    fn keeps_neighbours(&self) -> bool {
        self.failure(names::NEIGHBOURS_KEPT).is_some_and(|kept| !kept.is_too_low())
    }

    fn moves_in_blocks(&self) -> bool {
        self.decks.permutations.is_some()
            && self.keeps_neighbours()
            && hands::look_like_overhands(&self.decks.counts, self.decks.cards())
    }

    /// The top cards that keep to themselves in every record, as near to half of the deck as can be.
    /// One card alone is an end card.
    fn upper_part(&self) -> Option<usize> {
        let decks = self.decks;
        let cards = decks.cards();
        let table = decks.positions.by_kind().filter(|_| decks.permutations.is_some())?;
        if (decks.counts.records as f64) < RECORDS_TO_SHOW_PARTS * self.copies
            || decks.counts.mean(decks.counts.fixed_points) > MOST_FIXED_IN_PARTS * cards as f64
        {
            return None;
        }
        let mut parts = Vec::new();
        let mut deepest = 0;
        for (card, positions) in table.chunks(cards).enumerate() {
            deepest = deepest.max(positions.iter().rposition(|&count| count > 0)?);
            if deepest == card && card > 0 && card + 2 < cards {
                parts.push(card + 1);
            }
        }
        parts.into_iter().min_by_key(|&upper| upper.abs_diff(cards / 2))
    }

    fn method(&self, fits: &Diagnosis) -> Result<Method, Error> {
        let keeps_neighbours = self.keeps_neighbours();
        let moves_in_blocks = self.moves_in_blocks();

        // 1. Single shuffles, single cycles and separate parts are known by sight.
        if fits.overhand_fit.is_some() || fits.riffle_fit.is_some() && moves_in_blocks {
            return Ok(Method::Overhands);
        }
        if fits.riffle_fit.is_some() {
            return Ok(Method::Riffles(RiffleModel::new(self.decks.origin(), 2)?));
        }
        if self.are_all_single_cycles() && !keeps_neighbours {
            return Ok(Method::Program(bugs::sattolo_by_cycles()));
        }
        if let Some(upper_cards) = self.upper_part() {
            return Ok(Method::Parts(upper_cards));
        }

        // 2. Riffles show in their own test before any other, and a faulty program in its positions.
        let riffles = self.riffles()?;
        let strongest = self
            .tested
            .findings
            .failures()
            .min_by(|a, b| a.test.p_value.total_cmp(&b.test.p_value));
        let rising_is_strongest =
            strongest.is_some_and(|finding| finding.test.name == names::RISING_SEQUENCES);
        if !(riffles.is_some() && rising_is_strongest)
            && let Some(suspect) = self.program()
        {
            return Ok(Method::Program(suspect));
        }
        Ok(match riffles {
            Some(model) => Method::Riffles(model),
            None if moves_in_blocks => Method::Overhands,
            None => Method::Unknown,
        })
    }

    fn are_all_single_cycles(&self) -> bool {
        let records = self.decks.counts.records;
        let by_chance = (self.decks.cards() as f64).powf(-(records as f64) / self.copies);
        let single_cycles = self.decks.permutations.as_ref().map_or(0, |all| all.single_cycles);
        single_cycles == records && by_chance < CYCLES_BY_CHANCE
    }

    /// Whether the rising sequences are too few, even allowing for the half of one that goes with
    /// each end card that stays put.
    fn has_few_sequences(&self) -> bool {
        let counts = &self.decks.counts;
        let excess_stays = |name: &str| {
            let test = self.failure(name).map(|finding| finding.test);
            test.map_or(0.0, |test| (test.observed - test.expected) * counts.records as f64)
        };
        let by_ends =
            (excess_stays(names::TOP_CARD_STAYS) + excess_stays(names::BOTTOM_CARD_STAYS)) / 2.0;
        let fair = Sum::repeated(&self.tested.fair.rising_sequences, counts.records);
        let is_from_the_ends = self.decks.permutations.is_some()
            && by_ends > 0.0
            && fair.z_score(counts.rising_sequences + by_ends) > -NOTABLE_Z_SCORE;
        self.failure(names::RISING_SEQUENCES).is_some_and(Finding::is_too_low) && !is_from_the_ends
    }

    /// A model of riffles, if a test points to riffles and they account for the other counts.
    fn riffles(&self) -> Result<Option<RiffleModel>, Error> {
        let Self { decks, tested, .. } = self;
        let has_few_sequences = self.has_few_sequences();
        // Where kinds are few, riffles show soonest in how near the kinds stay to their start.
        let stays_near = decks.permutations.is_none()
            && self.failure(names::RANK_CORRELATION).is_some_and(|test| !test.is_too_low());
        if !has_few_sequences && !stays_near && self.failure(names::EVIDENCE_OF_RIFFLES).is_none() {
            return Ok(None);
        }
        let model = match tested.riffles.packets() {
            Some(packets) => RiffleModel::new(decks.origin(), packets)?,
            None if tested.riffles.decks == 0 => {
                RiffleModel::nearest(decks.origin(), &decks.counts)?
            }
            None => return Ok(None),
        };
        Ok(model.accounts_for(&decks.counts, &tested.fair, decks.end_chances()).then_some(model))
    }

    fn program(&self) -> Option<Suspect> {
        let decks = self.decks;
        let counts = decks.positions.by_kind().filter(|_| decks.outcomes_are_from_the_start())?;
        // The table of distinct cards is by starting position, even in a chain.
        let in_order: Vec<usize> = (0..decks.cards()).collect();
        let start = if decks.permutations.is_some() { &in_order } else { decks.origin() };
        let records = vec![decks.counts.records; decks.cards()];
        Table { start, counts, records: &records, copies: self.copies }
            .suspect()
            // Whole decks have better evidence of riffles than their positions.
            .filter(|suspect| suspect.cause != Cause::Riffles)
    }

    fn end_suspects(&self, riffles: Option<&RiffleModel>) -> Vec<Suspect> {
        if self.failure(names::TOP_CARD_STAYS).or(self.failure(names::BOTTOM_CARD_STAYS)).is_none()
        {
            return Vec::new();
        }
        let counts = &self.decks.counts;
        // With riffles the model knows better how often cards stay, since they stay mostly at the ends.
        let mut fixed_excess = 0.0;
        if riffles.is_none() {
            let excess = counts.mean(counts.fixed_points) - self.tested.fair.fixed_points.mean();
            fixed_excess = excess / self.decks.cards() as f64;
        }
        hands::end_suspects(&self.tested.findings, counts, fixed_excess, riffles)
    }
}
