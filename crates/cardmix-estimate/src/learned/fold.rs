//! Folds many scores into one, by logistic regression, and chooses where to cut it.
//!
//! The families overlap, so their scores cannot just be added. The regression sees trials that the
//! weights were not learned from, so a score that is only noise gets no say.

/// A score takes part only if its means differ by this many standard errors. Of some forty, noise
/// alone then admits one about once in twenty times.
const ADMISSION: f64 = 3.0;

/// Newton's method is all but there after this many steps.
const NEWTON_STEPS: usize = 6;

/// The curvature is found from so many trials of each side. It only sets the length of a step.
const CURVATURE_TRIALS: usize = 1_500;

/// A pull towards 0 for each coefficient, which keeps them finite where the sides do not overlap.
const RIDGE: f64 = 3e-4;

/// The scores of some trials: a row for each trial, and a column for each score.
pub(super) struct Scores {
    pub(super) columns: usize,
    pub(super) shuffled: Vec<f32>,
    pub(super) fair: Vec<f32>,
}

/// One column on one side.
struct Moments {
    mean: f64,
    variance: f64,
}

/// One column's centre and spread over both sides, and the evidence that they differ.
#[derive(Clone, Copy)]
pub(super) struct Column {
    index: usize,
    pub(super) centre: f64,
    spread: f64,
    /// The difference of the means, in standard errors.
    pub(super) evidence: f64,
}

/// A sum of the columns, and the level above which an outcome looks shuffled.
#[derive(Clone)]
pub(super) struct Fold {
    pub(super) coefficients: Vec<f32>,
    pub(super) cut: f32,
    /// The share of shuffled trials above the cut, less the share of fair ones.
    pub(super) gap: f64,
}

impl Scores {
    fn trials(&self) -> usize {
        self.shuffled.len() / self.columns
    }

    /// The standard error of a [`Fold::gap`], at most.
    pub(super) fn error(&self) -> f64 {
        super::gap_error(self.trials() as f64)
    }

    pub(super) fn describe(&self) -> Vec<Column> {
        let trials = self.trials() as f64;
        let moments = |side: &[f32]| {
            // Sums about the first row keep their digits, however large the scores are.
            let (mut sums, mut squares) = (vec![0.0; self.columns], vec![0.0; self.columns]);
            for row in side.chunks_exact(self.columns) {
                for (((sum, square), score), first) in
                    sums.iter_mut().zip(&mut squares).zip(row).zip(side)
                {
                    *sum += f64::from(score - first);
                    *square += f64::from(score - first).powi(2);
                }
            }
            let of_column = |index: usize| Moments {
                mean: f64::from(side[index]) + sums[index] / trials,
                variance: squares[index] / trials - (sums[index] / trials).powi(2),
            };
            (0..self.columns).map(of_column).collect::<Vec<_>>()
        };
        let (shuffled, fair) = (moments(&self.shuffled), moments(&self.fair));
        let column = |index: usize| {
            let variance = (shuffled[index].variance + fair[index].variance).max(0.0);
            let (shuffled, fair) = (shuffled[index].mean, fair[index].mean);
            let difference = shuffled - fair;
            // A column that is the same in every trial may still differ by the rounding of its sum.
            let rounding = 1e-4 * shuffled.abs().max(fair.abs()) + 1e-12;
            Column {
                index,
                centre: f64::midpoint(shuffled, fair),
                spread: (variance / 2.0 + difference * difference / 4.0).sqrt() + rounding,
                evidence: difference
                    / ((variance / trials).sqrt() + rounding / trials.sqrt().min(10.0)),
            }
        };
        (0..self.columns).map(column).collect()
    }

    /// The fold of the `allowed` columns that differ beyond doubt, if any does.
    pub(super) fn fold(&self, columns: &[Column], allowed: &dyn Fn(usize) -> bool) -> Option<Fold> {
        let admitted = columns
            .iter()
            .filter(|column| allowed(column.index) && column.evidence.abs() > ADMISSION);
        let admitted: Vec<Column> = admitted.copied().collect();
        if admitted.is_empty() {
            return None;
        }
        let fitted = self.regress(&admitted);
        let mut coefficients = vec![0.0; self.columns];
        let mut even_odds = -fitted[admitted.len()];
        for (column, coefficient) in admitted.iter().zip(&fitted) {
            coefficients[column.index] = (coefficient / column.spread) as f32;
            even_odds += coefficient * column.centre / column.spread;
        }
        Some(self.with_best_cut(coefficients, even_odds as f32))
    }

    /// The coefficients of the standardised columns, and then the constant.
    fn regress(&self, admitted: &[Column]) -> Vec<f64> {
        let width = admitted.len() + 1;
        let standardised = |side: &[f32]| {
            let mut rows = Vec::with_capacity(self.trials() * width);
            for row in side.chunks_exact(self.columns) {
                rows.extend(admitted.iter().map(|column| {
                    (row[column.index] - column.centre as f32) / column.spread as f32
                }));
                rows.push(1.0);
            }
            rows
        };
        let sides = [(standardised(&self.shuffled), 1.0), (standardised(&self.fair), 0.0)];
        let mut fitted = vec![0f64; width];
        for _ in 0..NEWTON_STEPS {
            let current: Vec<f32> = fitted.iter().map(|&coefficient| coefficient as f32).collect();
            let (mut slope, mut curvature) = (vec![0f32; width], vec![0f32; width * width]);
            // 1. Sum the slope of the log-likelihood over every trial, and its curvature over some.
            for (rows, is_shuffled) in &sides {
                for (trial, row) in rows.chunks_exact(width).enumerate() {
                    let chance = 1.0 / (1.0 + libm::expf(-dot(row, &current)));
                    add_multiple(&mut slope, is_shuffled - chance, row);
                    if trial < CURVATURE_TRIALS {
                        for (sums, score) in curvature.chunks_exact_mut(width).zip(row) {
                            add_multiple(sums, chance * (1.0 - chance) * score, row);
                        }
                    }
                }
            }
            // 2. Step to the top of the parabola that they make, with the ridge.
            let (all, some) =
                (2.0 * self.trials() as f64, 2.0 * self.trials().min(CURVATURE_TRIALS) as f64);
            let slope = slope
                .iter()
                .zip(&fitted)
                .map(|(&sum, coefficient)| f64::from(sum) / all - RIDGE * coefficient);
            let mut matrix: Vec<f64> = curvature.iter().map(|&sum| f64::from(sum) / some).collect();
            // The curvature is only sampled, so a second ridge keeps a step from overshooting.
            matrix.iter_mut().step_by(width + 1).for_each(|diagonal| *diagonal += 2.0 * RIDGE);
            let step = solved(matrix, slope.collect());
            fitted.iter_mut().zip(step).for_each(|(coefficient, step)| *coefficient += step);
        }
        fitted
    }

    /// The fold with `cut`, unless another cut is better by more than noise would make it.
    fn with_best_cut(&self, coefficients: Vec<f32>, cut: f32) -> Fold {
        let sorted_sums = |side: &[f32]| {
            let mut sums: Vec<f32> =
                side.chunks_exact(self.columns).map(|row| dot(row, &coefficients)).collect();
            sums.sort_unstable_by(f32::total_cmp);
            sums
        };
        let (shuffled, fair) = (sorted_sums(&self.shuffled), sorted_sums(&self.fair));
        let gap_at = |cut: f32| {
            let below = |sums: &[f32]| sums.partition_point(|&sum| sum <= cut) as f64;
            (below(&fair) - below(&shuffled)) / fair.len() as f64
        };
        // A cut lies midway between two different sums, so that rounding moves no outcome across it.
        const CUTS_TRIED: usize = 200;
        let after = |&sum: &f32| {
            let next = |sums: &[f32]| {
                sums.get(sums.partition_point(|&other| other <= sum + 1e-3))
                    .copied()
                    .unwrap_or(sum + 2.0)
            };
            f32::midpoint(sum, next(&shuffled).min(next(&fair)))
        };
        let others = fair.iter().rev().step_by(fair.len().div_ceil(CUTS_TRIED)).map(after);
        let best = others.max_by(|&a, &b| gap_at(a).total_cmp(&gap_at(b))).unwrap_or(cut);
        let cut = if gap_at(best) > gap_at(cut) + self.error() / 2.0 { best } else { cut };
        Fold { gap: gap_at(cut), coefficients, cut }
    }

    /// One column alone, with this cut.
    pub(super) fn column_alone(&self, index: usize, cut: f32) -> Fold {
        let above = |side: &[f32]| {
            side.chunks_exact(self.columns).filter(|row| row[index] > cut).count() as f64
        };
        let coefficients = (0..self.columns).map(|other| f32::from(other == index)).collect();
        Fold {
            coefficients,
            cut,
            gap: (above(&self.shuffled) - above(&self.fair)) / self.trials() as f64,
        }
    }
}

fn dot(first: &[f32], second: &[f32]) -> f32 {
    // Four sums side by side need not wait for each other.
    let ((fours, rest), (other_fours, other_rest)) =
        (first.as_chunks::<4>(), second.as_chunks::<4>());
    let mut sums = [0f32; 4];
    for (a, b) in fours.iter().zip(other_fours) {
        sums = std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]);
    }
    sums.iter().sum::<f32>() + rest.iter().zip(other_rest).map(|(a, b)| a * b).sum::<f32>()
}

fn add_multiple(sums: &mut [f32], factor: f32, row: &[f32]) {
    sums.iter_mut().zip(row).for_each(|(sum, value)| *sum += factor * value);
}

/// The x for which `matrix`·x is `vector`. The matrix is positive definite, so no row need move.
fn solved(mut matrix: Vec<f64>, mut vector: Vec<f64>) -> Vec<f64> {
    let size = vector.len();
    for pivot in 0..size {
        for row in (0..size).filter(|&row| row != pivot) {
            let factor = matrix[row * size + pivot] / matrix[pivot * size + pivot];
            (pivot..size).for_each(|column| {
                matrix[row * size + column] -= factor * matrix[pivot * size + column]
            });
            vector[row] -= factor * vector[pivot];
        }
    }
    vector.iter().enumerate().map(|(row, value)| value / matrix[row * size + row]).collect()
}
