mod search;
mod table;
mod words;

pub use table::Table;

use crate::FirstOrder;
use crate::error::{Error, within};
use crate::first_order::Ends;
use crate::limits::MAX_SHOE_CARDS;
use cardmix_core::counting::ln_quotient;
use cardmix_distance::Asymptotic;
use cardmix_perm::Deal;
use num_rational::BigRational;
use num_traits::Zero;

/// A way to deal, with its κ₁.
///
/// # Examples
/// ```
/// let advice = cardmix_repeated::DealAdvice::new(&"(1 2)^4".parse()?)?;
/// assert!(advice.best.kappa < advice.current.kappa);
/// assert_eq!(advice.best.deal.len(), 8);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct RatedDeal {
    /// The deal.
    pub deal: Deal,
    /// Its κ₁, exactly.
    pub kappa: BigRational,
}

impl RatedDeal {
    /// The riffles that this deal saves over `other` in the long run: log₂ of the ratio of their
    /// κ₁. If either is 0 the next order decides, and there is no such number.
    pub fn riffles_saved(&self, other: &Self) -> Option<Asymptotic> {
        if self.kappa.is_zero() || other.kappa.is_zero() {
            return None;
        }
        let ratio = &other.kappa / &self.kappa;
        Some(Asymptotic::new(
            ln_quotient(ratio.numer().magnitude(), ratio.denom().magnitude())
                / std::f64::consts::LN_2,
        ))
    }
}

/// Where to cut before a deal, and a better way to deal the same hands.
///
/// # Examples
/// ```
/// use cardmix_repeated::DealAdvice;
///
/// let advice = DealAdvice::new(&"poker".parse()?)?;
/// assert_eq!(advice.cut, 16);
/// assert!(advice.best.riffles_saved(&advice.current).unwrap().value() > 4.0);
/// # Ok::<(), cardmix_repeated::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct DealAdvice {
    /// The deal as it was given.
    pub current: RatedDeal,
    /// κ₁ after each cut, from 0 to n − 1.
    pub kappa_by_cut: Vec<BigRational>,
    /// The least cut with the least κ₁.
    pub cut: usize,
    /// The deal that this cut amounts to.
    pub best_cut: RatedDeal,
    /// Dealing back and forth, with its own best cut folded in. A hand larger than all the others
    /// is taken to be the undealt rest.
    pub back_and_forth: RatedDeal,
    /// The best deal found, which is no worse than any above. It is not proved to be the best.
    pub best: RatedDeal,
}

impl DealAdvice {
    /// Rates every cut of `deal` and of dealing back and forth. Then it moves single cards to lower
    /// the variance of θ, and rates what it finds exactly. The search is the same on every run.
    ///
    /// It costs about as much as [`FirstOrder::of_each_cut`] three times.
    ///
    /// # Errors
    /// Beyond [`MAX_SHOE_CARDS`], or as for [`FirstOrder::of_each_cut`].
    pub fn new(deal: &Deal) -> Result<Self, Error> {
        within(
            "cards for a search of deals",
            deal.len() as u64,
            MAX_SHOE_CARDS as u64,
            "rate one deal at a time, by its κ₁",
        )?;
        let (kappa_by_cut, cut, best_cut) = rate_cuts(deal)?;
        let (pattern, current) =
            (deal.pattern(), RatedDeal { deal: deal.clone(), kappa: kappa_by_cut[0].clone() });
        let as_deal = |hands: Vec<usize>| pattern.with_kinds(hands).map(Deal::from);
        let turning = as_deal(table::back_and_forth_before_rest(&pattern.counts()))?;
        let back_and_forth =
            if turning == *deal { best_cut.clone() } else { rate_cuts(&turning)?.2 };
        let mut best =
            if back_and_forth.kappa < best_cut.kappa { &back_and_forth } else { &best_cut }.clone();
        if !best.kappa.is_zero() && !pattern.is_distinct() {
            let found = search::improve(&pattern.kinds_of(best.deal.pattern())?, &pattern.counts());
            let found = found.into_iter().map(as_deal).collect::<Result<Vec<_>, _>>()?;
            for deal in found.into_iter().filter(|deal| Ends::is_affordable(deal, 0.5)).take(2) {
                let kappa = FirstOrder::of_deal(&deal)?.kappa().clone();
                if kappa < best.kappa {
                    best = RatedDeal { deal, kappa };
                }
            }
        }
        Ok(Self { current, kappa_by_cut, cut, best_cut, back_and_forth, best })
    }
}

fn rate_cuts(deal: &Deal) -> Result<(Vec<BigRational>, usize, RatedDeal), Error> {
    let kappas: Vec<BigRational> =
        FirstOrder::of_each_cut(deal)?.iter().map(|order| order.kappa().clone()).collect();
    let cut = (0..kappas.len()).min_by_key(|&cut| &kappas[cut]).unwrap_or(0);
    let best = RatedDeal { deal: deal.after_cut(cut), kappa: kappas[cut].clone() };
    Ok((kappas, cut, best))
}
