//! The chance that one deck becomes another.

use crate::Report;
use crate::fields::{fields, fields_of};
use crate::table::{cells, rounded, table};
use cardmix_core::words::plural;
use cardmix_mixing::{Transition, Value};
use cardmix_perm::Deck;
use cardmix_repeated::DescentPolynomial;
use cardmix_shuffles::Routine;
use num_rational::BigRational;
use num_traits::ToPrimitive;

/// The most characters of a polynomial that a table shows in full.
const LONGEST_POLYNOMIAL: usize = 72;

impl Report {
    /// The chance that was `found` for repeats of `routine` on the deck `from`, beside the fair one.
    ///
    /// # Examples
    /// ```
    /// use cardmix_mixing::transition_chance;
    /// use cardmix_report::Report;
    /// use cardmix_sim::Trials;
    ///
    /// let (from, to, riffle) = ("1,1,2,2".parse()?, "1,2,2,1".parse()?, "riffle".parse()?);
    /// let found = transition_chance(&from, &to, &riffle, 1, &Trials::new(1000))?;
    /// let table = Report::of_transition(&found, &from, &riffle).to_string();
    /// assert!(table.contains("with a fair deck    0.1667"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn of_transition(found: &Transition, from: &Deck, routine: &Routine) -> Self {
        let fair =
            from.reordering_count().ok().map(|count| BigRational::new_raw(1.into(), count.into()));

        let coefficients = found.descent_polynomial.as_ref().map(|polynomial| {
            polynomial.coefficients().iter().map(ToString::to_string).collect::<Vec<_>>()
        });
        let mut json = fields_of(&found.chance);
        // Bounds have no trials of their own to tell of.
        if let Some(estimate) = &found.simulation {
            json.extend(fields! {
                "confidence": estimate.confidence,
                "trials": estimate.trials,
                "seed": estimate.seed,
                "is_approximate": estimate.is_approximate,
            });
        }
        json.entry("fraction").or_insert(serde_json::Value::Null);
        json.extend(fields! {
            "descent_polynomial": coefficients,
            "method": found.method,
            "fair": fair.as_ref().and_then(BigRational::to_f64),
        });

        let mut rows = vec![cells!["chance", found.chance]];
        if let Some(fair) = &fair {
            rows.push(cells!["with a fair deck", rounded(fair)]);
        }
        rows.push(cells!["kind", found.kind_in_words()]);
        rows.push(cells!["method", found.method]);
        if let Value::Exact(fraction) = &found.chance {
            rows.push(cells!["fraction", fraction]);
        }
        if let Some(polynomial) = &found.descent_polynomial
            && routine.as_riffle().is_some()
        {
            rows.push(cells!["descent polynomial", shortened(polynomial)]);
        }
        Self::of_one_record(table(&rows), json)
    }
}

/// A long polynomial as its lowest and highest terms, to four digits.
fn shortened(polynomial: &DescentPolynomial) -> String {
    let whole = polynomial.to_string();
    if whole.len() <= LONGEST_POLYNOMIAL {
        return whole;
    }
    let mut terms = Vec::new();
    for (degree, count) in polynomial.coefficients().iter().enumerate() {
        let factor = match count.to_u16() {
            Some(0) => continue,
            Some(1) if degree > 0 => String::new(),
            Some(small) => small.to_string(),
            None => rounded(&BigRational::from_integer(count.clone().into())) + " ",
        };
        terms.push(match degree {
            0 => factor,
            1 => format!("{factor}x"),
            _ => format!("{factor}x^{degree}"),
        });
    }
    let shown = match &terms[..] {
        [lowest, _, .., highest] => format!("{lowest} + … + {highest}"),
        few => few.join(" + "),
    };
    format!("{shown} ({}; --format json has it whole)", plural(terms.len() as u64, "term"))
}
