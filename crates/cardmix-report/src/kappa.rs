//! The constant κ₁.

use crate::Report;
use crate::fields::fields_of;
use crate::table::{cells, table};
use cardmix_mixing::{Kappa, Value};

impl Report {
    /// The constant κ₁, and what it means.
    ///
    /// # Examples
    /// ```
    /// let kappa = cardmix_mixing::Kappa::of_deal(&"poker".parse()?, None)?;
    /// assert!(cardmix_report::Report::of_kappa(&kappa).to_string().ends_with(kappa.verdict()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn of_kappa(kappa: &Kappa) -> Self {
        let mut rows = vec![cells!["κ₁", kappa.value], cells!["kind", kappa.kind_in_words()]];
        if let Value::Exact(fraction) = &kappa.value {
            rows.push(cells!["fraction", fraction]);
        }
        let text = format!("{}\n\n{}", table(&rows), kappa.verdict());
        Self::of_one_record(text, fields_of(&kappa.value))
    }
}
