//! Formulas that hold only in a limit. They prove nothing, so they are used only when asked for by name.

use super::shared::FORMULA_WORK;
use crate::finding::Finding;
use crate::method::{Gives, Method, Offer, Report, Request};
use crate::problem::{Problem, Riffles};
use crate::{Error, Kappa};
use cardmix_distance::{Asymptotic, asymptotic};
use cardmix_perm::Deck;
use cardmix_repeated::limits::MAX_SHOE_CARDS;

/// The trials for a κ₁ that has no fraction within reach, which give it to about 1%.
const KAPPA_TRIALS: u64 = 20_000;

/// The work of finding κ₁, for each card squared. It varies much with the deck.
const KAPPA_WORK: f64 = 3e3;

/// The limit as the deck grows (Bayer and Diaconis, theorem 4).
struct LargeDeck(Riffles);

/// The limit as the packets grow: κ₁/a (Conger and Howald).
struct ManyRiffles {
    riffles: Riffles,
    kappa: Option<f64>,
}

pub(super) fn for_large_decks(problem: &Problem) -> Option<Box<dyn Method>> {
    let riffles =
        problem.riffles().filter(|_| problem.is_distinct() && problem.is_in_variation())?;
    Some(Box::new(LargeDeck(riffles)))
}

pub(super) fn for_many_riffles(problem: &Problem) -> Option<Box<dyn Method>> {
    let applies =
        problem.is_monotone() && problem.is_in_variation() && problem.cards() <= MAX_SHOE_CARDS;
    Some(Box::new(ManyRiffles { riffles: problem.riffles().filter(|_| applies)?, kappa: None }))
}

impl Method for LargeDeck {
    fn is_only_on_request(&self) -> bool {
        true
    }

    fn offer(&mut self, _: u64) -> Option<Offer> {
        Some(Offer::proof(Gives::Limit, FORMULA_WORK))
    }

    fn find(&mut self, times: u64, _: &Request) -> Result<Report, Error> {
        let value =
            asymptotic::riffle_total_variation(self.0.view.cards(), &self.0.packets.times(times)?);
        Ok(Finding::Limit { value, source: "the limit of large decks" }.into())
    }
}

impl ManyRiffles {
    fn find_kappa(&self, Request { run, .. }: &Request) -> Result<f64, Error> {
        let (view, trials) =
            (&self.riffles.view, run.trials(run.demanded().unwrap_or(KAPPA_TRIALS)));
        let kappa = match (view.deck(), view.deal()) {
            (Some(deck), _) => Kappa::of_deck(deck, Some(&trials)),
            (_, Some(deal)) => Kappa::of_deal(deal, Some(&trials)),
            _ => Kappa::of_deck(&Deck::distinct(view.cards())?, Some(&trials)),
        }?;
        Ok(kappa.value.value().unwrap_or(kappa.value.high()))
    }
}

impl Method for ManyRiffles {
    fn is_only_on_request(&self) -> bool {
        true
    }

    fn offer(&mut self, _: u64) -> Option<Offer> {
        let finding = if self.kappa.is_none() { KAPPA_WORK } else { 0.0 };
        Some(Offer::proof(
            Gives::Limit,
            FORMULA_WORK + finding * (self.riffles.view.cards() as f64).powi(2),
        ))
    }

    fn find(&mut self, times: u64, request: &Request) -> Result<Report, Error> {
        let kappa = self.kappa.map_or_else(|| self.find_kappa(request), Ok)?;
        self.kappa = Some(kappa);
        let value = Asymptotic::new(kappa * (-self.riffles.packets.log2() * times as f64).exp2());
        Ok(Finding::Limit { value, source: "κ₁ to first order" }.into())
    }
}
