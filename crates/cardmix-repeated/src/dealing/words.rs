//! Advice on a deal in words.

use super::{DealAdvice, RatedDeal};
use cardmix_core::counting::to_f64;
use num_traits::Zero;
use std::fmt;

impl DealAdvice {
    /// One sentence on what the best deal that was found saves.
    pub fn verdict(&self) -> String {
        match self.best.riffles_saved(&self.current) {
        _ if self.current.kappa.is_zero() => "This deal has κ₁ = 0 already, so the next order decides; `cardmix mix` compares such deals.".to_owned(),
        None => "The best deal has κ₁ = 0, so the next order decides how much it saves; `cardmix mix` measures that.".to_owned(),
        Some(_) if self.best.kappa == self.current.kappa => "No better way to deal these hands was found.".to_owned(),
        Some(saved) => format!("In the long run the best deal saves {:.1} riffles; `cardmix mix` shows the gain after few.", saved.value()),
    }
    }
}

/// The deal, and its κ₁ to four decimals.
impl fmt::Display for RatedDeal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} (κ₁ = {:.4})", self.deal, to_f64(&self.kappa))
    }
}

/// A line for each way to deal, and then the verdict.
impl fmt::Display for DealAdvice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "current: {}", self.current)?;
        writeln!(f, "cut at {}: {}", self.cut, self.best_cut)?;
        writeln!(f, "back and forth: {}", self.back_and_forth)?;
        write!(f, "best: {}\n\n{}", self.best, self.verdict())
    }
}
