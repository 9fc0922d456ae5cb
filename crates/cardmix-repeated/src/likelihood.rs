use crate::error::{Error, within};
use crate::limits::MAX_SHOE_CARDS;
use crate::polynomial::coefficient::Coefficient;
use crate::polynomial::from_sorted::{Recursion, products};
use crate::polynomial::to_sorted::{forced_descents, run_lengths};
use cardmix_core::counting::{factorial, ln_quotient};
use cardmix_distance::Float;
use cardmix_distance::internal::{LikelihoodRatio, float};
use cardmix_perm::{Deal, Deck, eulerian_row};
use cardmix_shuffles::Packets;
use fearless_simd::{Level, dispatch};
use num_bigint::BigUint;

/// How much likelier than fair an a-shuffle makes each outcome of a sorted deck or an ordered deal:
/// the float twin of [`DescentPolynomial`](crate::DescentPolynomial), for use in a loop.
///
/// It keeps its working space, so it never allocates after it is built. Clone it for each thread.
///
/// # Examples
/// ```
/// use cardmix_repeated::Likelihood;
///
/// // One riffle turns 1 1 2 2 into 1 2 2 1 once in 8 times, where once in 6 is fair.
/// let mut likelihood = Likelihood::of_deck(&"1,1,2,2".parse()?, &"2".parse()?)?;
/// assert!(likelihood.ratio_float(&[0, 1, 1, 0])?.contains(0.75));
/// # Ok::<(), cardmix_repeated::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Likelihood {
    counts: Vec<usize>,
    found: Vec<usize>,
    counter: DescentCounter,
    weights: Weights,
}

#[derive(Debug, Clone)]
enum DescentCounter {
    Deck {
        recursion: Recursion<f64>,
        ln_scale: f64,
    },
    /// For each length of run: the law of its descents, and the logarithm of a factor taken out.
    Deal {
        runs: Vec<(Vec<f64>, f64)>,
        product: Vec<f64>,
    },
}

/// What each number of descents d is worth.
///
/// Laws of descents are held times xᵈ and these over xᵈ, for an x that keeps both in range.
#[derive(Debug, Clone)]
struct Weights {
    ln_tilt: f64,
    /// Near fair these are the ratios less 1, which keeps a tiny excess precise.
    is_excess: bool,
    ln_scale: f64,
    by_descents: Vec<f64>,
    relative_error: f64,
}

impl Weights {
    fn new(cards: usize, packets: &Packets) -> Result<Self, Error> {
        within(
            "cards for a likelihood",
            cards as u64,
            MAX_SHOE_CARDS as u64,
            "use an exact descent polynomial",
        )?;
        let (ratio, n) = (LikelihoodRatio::new(cards, packets), cards as f64);
        let is_excess = ratio.ln(0).0 < 0.5;
        let ln_tilt =
            if is_excess { 0.0 } else { -((n + 1.0) * (-packets.log2()).exp2()).min(n.ln()) };
        let tilted = || {
            (0..=ratio.most_descents())
                .map(|descents| ratio.ln(descents).0 - descents as f64 * ln_tilt)
        };
        let ln_scale = if is_excess { 0.0 } else { tilted().fold(f64::MIN, f64::max) };
        let by_descents = tilted()
            .map(|ln| if is_excess { ln.exp_m1() } else { (ln - ln_scale).exp() })
            .collect();
        Ok(Self {
            ln_tilt,
            is_excess,
            ln_scale,
            by_descents,
            relative_error: 32.0 * f64::EPSILON * (n + 1.0) * (n + 2.0).ln(),
        })
    }

    /// ln E[xᵈ] over the descents of `cards` uniform cards, or 0 if nothing is tilted.
    fn ln_mass(&self, row: &[BigUint], orders: &BigUint) -> f64 {
        let terms = row.iter().enumerate().take(self.by_descents.len());
        let largest = terms
            .map(|(descents, count)| ln_quotient(count, orders) + descents as f64 * self.ln_tilt)
            .fold(f64::MIN, f64::max);
        if self.is_excess { 0.0 } else { largest }
    }

    fn tilted(&self, descents: usize, count: &BigUint, orders: &BigUint, ln_mass: f64) -> f64 {
        if descents >= self.by_descents.len() {
            return 0.0;
        }
        (ln_quotient(count, orders) + descents as f64 * self.ln_tilt - ln_mass).exp()
    }
}

impl Likelihood {
    /// For shuffles of `deck`. An outcome is the kind at each position.
    ///
    /// # Errors
    /// Unless the deck is sorted; or beyond the [`limits`](crate::limits).
    pub fn of_deck(deck: &Deck, packets: &Packets) -> Result<Self, Error> {
        if deck.kind_count() < 2 {
            return Self::of_deal(&deck.clone().into(), packets);
        }
        check_sorted(deck, "a sorted deck")?;
        let (weights, counts) = (Weights::new(deck.len(), packets)?, deck.counts());
        let exact = Recursion::exact(&counts, 0.0)?;
        let mut masses = vec![0.0; deck.len() + 1];
        for &count in &counts {
            masses[count] = weights.ln_mass(&eulerian_row(count)?, &factorial(count));
        }
        let recursion = exact.map(weights.by_descents.len(), |block| {
            let orders = factorial(block.cards);
            block.map(|descents, count| {
                weights.tilted(descents, count, &orders, masses[block.cards])
            })
        });
        let counter = DescentCounter::Deck {
            recursion,
            ln_scale: counts.iter().map(|&count| masses[count]).sum(),
        };
        Ok(Self { found: counts.clone(), counts, counter, weights })
    }

    /// For shuffles of distinct cards that are then dealt. An outcome is the hand of each card.
    ///
    /// # Errors
    /// Unless the deal is ordered; or beyond the [`limits`](crate::limits).
    pub fn of_deal(deal: &Deal, packets: &Packets) -> Result<Self, Error> {
        check_sorted(deal.pattern(), "an ordered deal")?;
        let (weights, counts) = (Weights::new(deal.len(), packets)?, deal.pattern().counts());
        let run = |length: usize| {
            let (row, orders) = (eulerian_row(length)?, factorial(length));
            let ln_mass = weights.ln_mass(&row, &orders);
            let law = row
                .iter()
                .enumerate()
                .map(|(descents, count)| weights.tilted(descents, count, &orders, ln_mass));
            Ok((law.collect(), ln_mass))
        };
        let runs = (0..=counts.iter().copied().max().unwrap_or(0))
            .map(run)
            .collect::<Result<_, Error>>()?;
        let counter = DescentCounter::Deal { runs, product: vec![0.0; deal.len() + 1] };
        Ok(Self { found: counts.clone(), counts, counter, weights })
    }

    /// The chance of `outcome` over the fair one. Kinds are numbered as
    /// [`Deck::kinds_of`] numbers them. It costs O(n²m²) for a deck with kinds of m cards, and O(n²)
    /// at most for a deal; the relative error is below 10⁻¹⁰.
    ///
    /// # Errors
    /// Unless `outcome` is a reordering of the deck or the deal.
    pub fn ratio_float(&mut self, outcome: &[usize]) -> Result<Float, Error> {
        self.found.fill(0);
        let known =
            outcome.iter().all(|&kind| self.found.get_mut(kind).map(|count| *count += 1).is_some());
        if !known || self.found != self.counts {
            return Err(Error::invalid(
                "an outcome must have as many cards of each kind as the deck or the deal",
            ));
        }
        let (sum, ln_scale) = self.weigh(outcome);
        let ratio = if self.weights.is_excess { 1.0 + sum } else { (sum.ln() + ln_scale).exp() };
        let underflow = if sum == 0.0 { 0.0 } else { (ln_scale - 650.0).exp() };
        Ok(float(ratio, ratio * self.weights.relative_error + underflow))
    }

    fn weigh(&mut self, outcome: &[usize]) -> (f64, f64) {
        let weights = &self.weights;
        let (law, shift, ln_scale) = match &mut self.counter {
            DescentCounter::Deck { recursion, ln_scale } => {
                // Wider vectors do the same operations in the same order, so every CPU agrees.
                let (law, taken_out) = dispatch!(Level::new(), _simd => recursion.run(outcome));
                (law, 0, *ln_scale + taken_out)
            }
            DescentCounter::Deal { runs, product } => {
                let forced = forced_descents(outcome).min(weights.by_descents.len());
                let (product, ln_scale) =
                    multiply_runs(outcome, runs, weights.by_descents.len() - forced, product);
                (product, forced, ln_scale + forced as f64 * weights.ln_tilt)
            }
        };
        (
            law.iter()
                .zip(&weights.by_descents[shift..])
                .map(|(chance, weight)| chance * weight)
                .sum(),
            ln_scale + weights.ln_scale,
        )
    }
}

/// The ratio less 1, with its relative precision, for an outcome that is known to be valid.
pub fn likelihood_excess(likelihood: &mut Likelihood, outcome: &[usize]) -> f64 {
    let (sum, ln_scale) = likelihood.weigh(outcome);
    if likelihood.weights.is_excess { sum } else { (sum.ln() + ln_scale).exp_m1() }
}

/// The logarithm of the ratio, for an outcome that is known to be valid.
pub fn ln_likelihood(likelihood: &mut Likelihood, outcome: &[usize]) -> f64 {
    let (sum, ln_scale) = likelihood.weigh(outcome);
    if likelihood.weights.is_excess { sum.ln_1p() } else { sum.ln() + ln_scale }
}

/// About how many operations the ratio of one outcome takes.
pub fn likelihood_cost(likelihood: &Likelihood) -> f64 {
    /// The operations that reading one card of the outcome takes.
    const WORK_A_CARD: f64 = 20.0;
    let Likelihood { counts, counter, weights, .. } = likelihood;
    let cards = counts.iter().sum::<usize>() as f64;
    match counter {
        DescentCounter::Deck { .. } => {
            products(counts, weights.by_descents.len()) + WORK_A_CARD * cards
        }
        DescentCounter::Deal { .. } => cards * (WORK_A_CARD + cards / 4.0),
    }
}

/// The law of the descents within runs, to this many degrees, and the logarithm of a factor taken out.
fn multiply_runs<'a>(
    outcome: &[usize],
    runs: &[(Vec<f64>, f64)],
    degrees: usize,
    room: &'a mut [f64],
) -> (&'a [f64], f64) {
    room[0] = 1.0;
    let (mut ln_scale, mut width) = (0.0, 1);
    for (law, ln_mass) in run_lengths(outcome).map(|length| &runs[length]) {
        let narrower = width;
        width = (width + law.len() - 1).min(degrees);
        let product = &mut room[..width];
        product[narrower.min(width)..].fill(0.0);
        for degree in (0..product.len()).rev() {
            product[degree] = product[..=degree].iter().rev().zip(law).map(|(a, b)| a * b).sum();
        }
        ln_scale += ln_mass + f64::rescale(product);
    }
    (&room[..width], ln_scale)
}

pub(crate) fn check_sorted(deck: &Deck, wanted: &str) -> Result<(), Error> {
    if !deck.is_sorted() {
        return Err(Error::invalid(format!(
            "this needs {wanted}, in which alike labels lie together"
        )));
    }
    Ok(())
}
