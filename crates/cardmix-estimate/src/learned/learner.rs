//! Learns scores for one shuffle at any counts, and measures them. The steps are numbered as in the
//! [module's](super) derivation.

use super::cells::Family;
use super::decks::Decks;
use super::fold::{Fold, Scores};
use super::pooling::{self, LANES, Tallies};
use super::score::{Score, Sheet};
use super::table::{Card, Facings, Hands, Sampler, Table};
use crate::{LearnedTest, View, Witness};
use cardmix_engine::internal::{Batch, Counts, Sample, Stages, Total, invalid, run_stage};
use cardmix_engine::{Error, Trials};
use std::ops::Range;

/// The fair tallies serve every count, so they get this many times the trials of the others.
const FAIR_TALLY_SHARE: u64 = 2;

/// All pairs are dropped from a score unless they widen its gap by this share.
const ALL_PAIRS_GAIN: f64 = 0.015;

/// They are not even tallied again once they failed to at a gap in this range, with this many trials.
const TELLING_GAPS: Range<f64> = 0.15..0.85;
const TELLING_TRIALS: u64 = 4_000;

/// The work of reading an outcome and of a fair shuffle, for each card; and of the regression, for
/// each trial.
const READING_WORK: f64 = 1.0;
const FAIR_WORK: f64 = 2.5;
const REGRESSION_WORK: f64 = 700.0;

/// The work of weighing one cell.
const WEIGHING_WORK: f64 = 80.0;

/// The stages, whose trials share no draws.
const TALLIED: u64 = 0;
const FOLDED: u64 = 1;
const FAIR_TALLIED: u64 = 2;
const FAIR_FOLDED: u64 = 3;
const MEASURED: u64 = 4;

/// A score, and what the trials that chose it made of it.
#[derive(Debug, Clone)]
pub struct Lesson {
    /// The event.
    pub score: Score,
    /// How much likelier it was after the shuffle. It steers a search, and is no bound.
    pub gap: f64,
    /// The standard error of `gap`, at most.
    pub error: f64,
}

/// One score to be measured at one count.
#[derive(Debug, Clone, Copy)]
pub struct Probe<'a> {
    /// The count.
    pub times: u64,
    /// The score.
    pub score: &'a Score,
    /// It takes part in the trials below this number.
    pub trials: u64,
}

/// How often a score was above its cut, in as many shuffled trials as fair ones.
#[derive(Debug, Clone, Copy, Default)]
pub struct Hits {
    /// The trials of each side.
    pub trials: u64,
    /// The shuffled trials that were.
    pub shuffled: u64,
    /// The fair ones.
    pub fair: u64,
}

impl std::ops::AddAssign for Hits {
    fn add_assign(&mut self, more: Self) {
        self.trials += more.trials;
        self.shuffled += more.shuffled;
        self.fair += more.fair;
    }
}

impl Hits {
    /// The two chances, at the confidence of `trials`.
    pub fn witness(self, score: &Score, trials: &Trials) -> Witness {
        let sample = Sample::new(trials, 0..self.trials);
        let [shuffled, fair] =
            [self.shuffled, self.fair].map(|hits| sample.proportion(hits, self.trials));
        Witness { statistic: score.name, shuffled, fair }
    }
}

/// What is kept between the lessons about one shuffle. Every call must be given that shuffle.
pub struct Learner {
    table: Table,
    families: Vec<Family>,
    /// The seed and the progress callback.
    trials: Trials,
    tallied: Decks,
    folded: Decks,
    fair_tallies: Vec<u64>,
    fair_tallied: u64,
    skips_all_pairs: bool,
}

impl std::fmt::Debug for Learner {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Learner").field("cards", &self.table.cards()).finish_non_exhaustive()
    }
}

/// Where the decks of a stage come from.
#[derive(Clone, Copy)]
enum Source<'a> {
    Kept(&'a [Card]),
    Fair,
}

impl Learner {
    /// A learner with the seed and the progress callback of `trials`.
    ///
    /// # Errors
    /// If there is no card, or beyond [`MAX_SIMULATED_CARDS`](crate::limits::MAX_SIMULATED_CARDS).
    pub fn new(view: &View, facings: Facings, trials: &Trials) -> Result<Self, Error> {
        if view.cards() == 0 {
            return Err(invalid("a test needs at least 1 card, not 0"));
        }
        let table = Table::new(view, facings)?;
        let families = Family::all(&table);
        Ok(Self {
            fair_tallies: vec![0; families.iter().map(Family::size).sum()],
            table,
            families,
            trials: trials.clone(),
            tallied: Decks::new(TALLIED),
            folded: Decks::new(FOLDED),
            fair_tallied: 0,
            skips_all_pairs: false,
        })
    }

    /// One of its scores, as a test that stands by itself.
    pub fn test(&self, score: Score) -> LearnedTest {
        LearnedTest { table: self.table.clone(), families: self.families.clone(), score }
    }

    fn is_all_pairs(&self, family: usize) -> bool {
        matches!(self.families[family], Family::AllPairs { .. })
    }

    /// The families that lessons still look at.
    fn in_use(&self) -> Vec<usize> {
        (0..self.families.len())
            .filter(|&family| !(self.skips_all_pairs && self.is_all_pairs(family)))
            .collect()
    }

    fn cost_of(&self, families: impl IntoIterator<Item = usize>) -> f64 {
        let cards = self.table.cards();
        READING_WORK * cards as f64
            + families.into_iter().map(|family| self.families[family].cost(cards)).sum::<f64>()
    }

    /// The work of [`learn`](Self::learn) for each trial, in nanoseconds.
    pub fn trial_cost(&self) -> f64 {
        // A trial is tallied once, and scored on two sides by the new weights and the earlier ones.
        4.0 * self.cost_of(self.in_use()) + self.fair_cost() + REGRESSION_WORK
    }

    /// The work of drawing one fair deck.
    pub fn fair_cost(&self) -> f64 {
        FAIR_WORK * self.table.cards() as f64
    }

    /// The work of a lesson from so many trials, once their decks are made.
    pub fn lesson_cost(&self, trials: u64) -> f64 {
        let fair = (FAIR_TALLY_SHARE * trials).saturating_sub(self.fair_tallied) as f64;
        let cells: usize =
            self.in_use().into_iter().map(|family| self.families[family].size()).sum();
        trials as f64 * self.trial_cost()
            + fair * (self.cost_of(self.in_use()) + self.fair_cost())
            + WEIGHING_WORK * cells as f64
    }

    /// Makes some of the decks that a lesson from so many `trials` needs, in about `most_passes` passes
    /// of the shuffle. It gives the passes that it took, or `None` once there is nothing left to make.
    ///
    /// # Errors
    /// If it is cancelled.
    pub fn prepare(
        &mut self,
        sampler: &dyn Sampler,
        times: u64,
        trials: u64,
        most_passes: u64,
    ) -> Result<Option<u64>, Error> {
        for decks in [&mut self.tallied, &mut self.folded] {
            if ((decks.at(times).len() / self.table.cards()) as u64) < trials {
                return decks
                    .extend(&self.table, sampler, &self.trials, times, trials, most_passes)
                    .map(Some);
            }
        }
        Ok(None)
    }

    /// Shows `visit` the outcome of each of these trials, and gives what the batches add up to.
    fn each<T: Total>(
        &self,
        source: Source,
        stage: &Trials,
        blank: impl Fn() -> T + Sync,
        visit: impl Fn(&mut Sheet, &mut T) + Sync,
    ) -> Result<T, Error> {
        let cards = self.table.cards();
        run_stage(stage, |batch| {
            let (mut total, mut sheet) = (blank(), Sheet::new(&self.table, &self.families));
            let mut fair = self.table.start.clone();
            for (trial, mut rng) in batch {
                match source {
                    Source::Kept(decks) => sheet.read(&decks[trial as usize * cards..][..cards]),
                    Source::Fair => {
                        fair.copy_from_slice(&self.table.start);
                        self.table.shuffle_fairly(&mut fair, &mut rng);
                        sheet.read(&fair);
                    }
                }
                visit(&mut sheet, &mut total);
            }
            Ok(total)
        })
    }

    /// Where each family's cells lie in a tally of them all.
    fn spans(&self) -> Vec<Range<usize>> {
        let next = |end: &mut usize, family: &Family| {
            Some(std::mem::replace(end, *end + family.size())..*end)
        };
        self.families.iter().scan(0, next).collect()
    }

    fn tally(&self, source: Source, stage: &Trials) -> Result<Vec<u64>, Error> {
        let (spans, in_use) = (self.spans(), self.in_use());
        let add = |sheet: &mut Sheet, hits: &mut Counts| {
            for &family in &in_use {
                let own = &mut hits.0[spans[family].clone()];
                sheet.cells(family).iter().for_each(|&cell| own[usize::from(cell)] += 1);
            }
        };
        Ok(self.each(source, stage, || Counts(vec![0; self.fair_tallies.len()]), add)?.0)
    }

    /// Learns a score from the decks that [`prepare`](Self::prepare) has made. One that was learned
    /// `earlier`, at another count, is one more score to fold in, and is kept if nothing shows here.
    ///
    /// # Errors
    /// If it is cancelled.
    pub fn learn(
        &mut self,
        times: u64,
        trials: u64,
        earlier: Option<&Score>,
    ) -> Result<Lesson, Error> {
        // 1. Tally the cells on both sides. The fair tallies only grow.
        if self.fair_tallied < FAIR_TALLY_SHARE * trials {
            let stage = self
                .trials
                .numbered_stage(FAIR_TALLIED, self.fair_tallied..FAIR_TALLY_SHARE * trials);
            let more = self.tally(Source::Fair, &stage)?;
            self.fair_tallies.iter_mut().zip(more).for_each(|(hits, more)| *hits += more);
            self.fair_tallied = FAIR_TALLY_SHARE * trials;
        }
        let shuffled =
            self.tally(Source::Kept(self.tallied.at(times)), &self.trials.stage(TALLIED, trials))?;

        // 2. Weigh each cell, in each pooling of its family.
        let (spans, in_use) = (self.spans(), self.in_use());
        let scale = trials as f64 / self.fair_tallied as f64;
        let weigh = |&family: &usize| {
            let span = spans[family].clone();
            let tallies = Tallies {
                shuffled: &shuffled[span.clone()],
                fair: &self.fair_tallies[span],
                scale,
            };
            pooling::weights(&self.families[family], &tallies)
        };
        let weights: Vec<_> = in_use.iter().map(weigh).collect();

        // 3. Score other trials in each pooling, and fold the scores into one.
        let add_row = |sheet: &mut Sheet, rows: &mut Vec<f32>| {
            in_use
                .iter()
                .zip(&weights)
                .for_each(|(&family, weights)| rows.extend(sheet.lane_totals(family, weights)));
            rows.push(earlier.map_or(0.0, |score| sheet.total(score)));
        };
        let stage = self.trials.stage(FAIR_FOLDED, trials);
        let scores = Scores {
            columns: LANES * in_use.len() + 1,
            shuffled: self.each(Source::Kept(self.folded.at(times)), &stage, Vec::new, add_row)?,
            fair: self.each(Source::Fair, &stage, Vec::new, add_row)?,
        };
        let (fold, strongest) = self.best_fold(&scores, &in_use, earlier);
        if trials >= TELLING_TRIALS && TELLING_GAPS.contains(&fold.gap) {
            let has_say = |(&family, coefficients): (&usize, &[f32])| {
                self.is_all_pairs(family)
                    && coefficients.iter().any(|&coefficient| coefficient != 0.0)
            };
            self.skips_all_pairs = !in_use.iter().zip(fold.coefficients.chunks(LANES)).any(has_say);
        }

        // 4. Multiply the coefficients into the weights.
        let mut folded = vec![Vec::new(); self.families.len()];
        let mut add = |family: usize, weights: &mut dyn ExactSizeIterator<Item = f32>| {
            let sums: &mut Vec<f32> = &mut folded[family];
            sums.resize(sums.len().max(weights.len()), 0.0);
            sums.iter_mut().zip(weights).for_each(|(sum, weight)| *sum += weight);
        };
        for ((&family, lanes), coefficients) in
            in_use.iter().zip(&weights).zip(fold.coefficients.chunks(LANES))
        {
            if coefficients.iter().any(|&coefficient| coefficient != 0.0) {
                add(
                    family,
                    &mut lanes
                        .iter()
                        .map(|lanes| lanes.iter().zip(coefficients).map(|(a, b)| a * b).sum()),
                );
            }
        }
        let carried = fold.coefficients[scores.columns - 1];
        for (family, weights) in earlier
            .filter(|_| carried != 0.0)
            .iter()
            .flat_map(|score| score.weights.iter().enumerate())
        {
            add(family, &mut weights.iter().map(|weight| carried * weight));
        }
        let cost = self.cost_of((0..folded.len()).filter(|&family| !folded[family].is_empty()));
        let name = match (in_use.get(strongest / LANES), earlier) {
            (Some(&family), _) => self.families[family].name(),
            (None, earlier) => earlier.map_or("nothing", |score| score.name),
        };
        let score = Score { weights: folded, cut: fold.cut, name, cost };
        Ok(Lesson { score, gap: fold.gap, error: scores.error() })
    }

    /// The fold, and the column that tells most by itself.
    fn best_fold(
        &self,
        scores: &Scores,
        in_use: &[usize],
        earlier: Option<&Score>,
    ) -> (Fold, usize) {
        let columns = scores.describe();
        let last = scores.columns - 1;
        let strongest = (0..=last)
            .max_by(|&a, &b| columns[a].evidence.total_cmp(&columns[b].evidence))
            .unwrap_or(last);
        let Some(full) = scores.fold(&columns, &|_| true) else {
            // Nothing shows at these trials, though more may find the earlier score still telling.
            return match earlier {
                Some(score) => (scores.column_alone(last, score.cut), last),
                None => (
                    Fold {
                        gap: 0.0,
                        ..scores.column_alone(strongest, columns[strongest].centre as f32)
                    },
                    strongest,
                ),
            };
        };
        let is_cheap = |column: usize| {
            in_use.get(column / LANES).is_none_or(|&family| !self.is_all_pairs(family))
        };
        let has_dear =
            (0..last).any(|column| !is_cheap(column) && full.coefficients[column] != 0.0);
        let cheap = has_dear.then(|| scores.fold(&columns, &is_cheap)).flatten();
        (
            cheap.filter(|cheap| cheap.gap * (1.0 + ALL_PAIRS_GAIN) >= full.gap).unwrap_or(full),
            strongest,
        )
    }

    /// Step 5: measures scores on trials that no lesson saw. The probes are in rising order of count,
    /// and each trial's deck is carried from one to the next.
    ///
    /// # Errors
    /// If it is cancelled.
    pub fn measure(
        &self,
        sampler: &dyn Sampler,
        probes: &[Probe],
        trials: Range<u64>,
    ) -> Result<Vec<Hits>, Error> {
        let stage = self.trials.numbered_stage(MEASURED, trials.clone());
        let hits = run_stage(&stage, |batch| {
            Ok(hits_in(&self.table, &self.families, sampler, probes, batch))
        })?;
        let of_probe = |(probe, hits): (&Probe, &[u64])| Hits {
            trials: probe.trials.min(trials.end).saturating_sub(trials.start),
            shuffled: hits[0],
            fair: hits[1],
        };
        Ok(probes.iter().zip(hits.0.chunks(2)).map(of_probe).collect())
    }
}

/// For each probe in turn, the shuffled trials of a batch that are above its cut, and the fair ones.
pub(super) fn hits_in(
    table: &Table,
    families: &[Family],
    sampler: &dyn Sampler,
    probes: &[Probe],
    batch: Batch,
) -> Counts {
    let mut hits = vec![0; 2 * probes.len()];
    let (mut sheet, mut hands, mut deck) =
        (Sheet::new(table, families), Hands::default(), table.start.clone());
    for (trial, mut rng) in batch {
        let taking_part = || probes.iter().enumerate().filter(|(_, probe)| trial < probe.trials);
        deck.copy_from_slice(&table.start);
        let mut done = 0;
        for (index, probe) in taking_part() {
            table.shuffle(sampler, probe.times - done, &mut deck, &mut hands, &mut rng);
            done = probe.times;
            sheet.read(&deck);
            hits[2 * index] += u64::from(sheet.is_above(probe.score));
        }
        // One fair deck serves every probe, and its cells are found once.
        table.shuffle_fairly(&mut deck, &mut rng);
        sheet.read(&deck);
        taking_part().for_each(|(index, probe)| {
            hits[2 * index + 1] += u64::from(sheet.is_above(probe.score))
        });
    }
    Counts(hits)
}
