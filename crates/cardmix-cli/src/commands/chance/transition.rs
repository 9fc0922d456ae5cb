//! `chance --to`.

use crate::failure::Failure;
use crate::output::{Report, fields, plural, rounded, simulation_fields, table, value_fields};
use crate::progress::Bar;
use cardmix::mixing::{Value, transition_chance, transition_trials};
use cardmix::num_rational::BigRational;
use cardmix::prelude::*;
use cardmix::repeated::DescentPolynomial;

/// The most characters of a polynomial that a table shows in full.
const LONGEST_POLYNOMIAL: usize = 72;

pub(super) fn run(
    from: &Deck,
    to: &Deck,
    shuffle: &Routine,
    times: u64,
    trials: Option<u64>,
    seed: u64,
) -> Result<Report, Failure> {
    let bar = Bar::new();
    let count = trials.unwrap_or_else(|| transition_trials(from, to, shuffle, times));
    let trials = Trials::new(count).with_seed(seed).with_progress(bar.callback());
    let found = transition_chance(from, to, shuffle, times, &trials)?;
    let fair =
        from.reordering_count().ok().map(|count| BigRational::new_raw(1.into(), count.into()));

    let coefficients = found.descent_polynomial.as_ref().map(|polynomial| {
        polynomial.coefficients().iter().map(ToString::to_string).collect::<Vec<_>>()
    });
    let mut json = value_fields(&found.chance);
    json.extend(found.simulation.iter().flat_map(simulation_fields));
    json.entry("fraction").or_insert(serde_json::Value::Null);
    json.extend(fields! {
        "descent_polynomial": coefficients,
        "method": found.method,
        "fair": fair.as_ref().and_then(BigRational::to_f64),
    });

    let mut lines = vec![("chance", found.chance.to_string())];
    if let Some(fair) = &fair {
        lines.push(("with a fair deck", rounded(fair)));
    }
    let confidence = match found.simulation {
        Some(estimate) if estimate.is_approximate => ", at about 95%: the upper end is approximate",
        Some(_) => ", at 95%",
        None => "",
    };
    lines.push(("kind", format!("{}{confidence}", found.chance.kind())));
    lines.push(("method", found.method.to_owned()));
    if let Value::Exact(fraction) = &found.chance {
        lines.push(("fraction", fraction.to_string()));
    }
    if let Some(polynomial) = &found.descent_polynomial
        && shuffle.as_riffle().is_some()
    {
        lines.push(("descent polynomial", shortened(polynomial)));
    }
    Ok(Report {
        text: table(lines.into_iter().map(|(name, value)| vec![name.to_owned(), value])),
        records: vec![json.clone()],
        json,
    })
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
