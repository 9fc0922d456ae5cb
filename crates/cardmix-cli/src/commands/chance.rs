use crate::Failure;
use crate::output::{Report, fields, rounded, table, value_fields};
use crate::progress::Bar;
use cardmix::mixing::{Value, transition_chance};
use cardmix::num_rational::BigRational;
use cardmix::prelude::*;

const EXAMPLES: &str = "\
Examples:
  cardmix chance --from 1,1,2,2 --to 1,2,2,1
  cardmix chance --from red-black --to \"(R B)^26\" --times 7";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// The deck before
    #[arg(long, value_name = "DECK", allow_hyphen_values = true)]
    from: Deck,
    /// The deck after
    #[arg(long, value_name = "DECK", allow_hyphen_values = true)]
    to: Deck,
    /// The routine
    #[arg(long, value_name = "ROUTINE", default_value = "riffle")]
    shuffle: Routine,
    /// Repeats of the routine
    #[arg(long, default_value_t = 1, allow_negative_numbers = true)]
    times: u64,
    /// Trials, if the chance must be estimated [default: some seconds' worth]
    #[arg(long, value_parser = clap::value_parser!(u64).range(1..), allow_negative_numbers = true)]
    trials: Option<u64>,
    /// The seed for simulation
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

pub(crate) fn run(
    Arguments { from, to, shuffle, times, trials, seed }: &Arguments,
) -> Result<Report, Failure> {
    let (bar, work) = (
        Bar::new(),
        shuffle
            .step_count()
            .saturating_mul(*times)
            .saturating_add(8)
            .saturating_mul(from.len().max(16) as u64),
    );
    let is_annealed = shuffle.as_riffle().is_some()
        || shuffle
            .steps()
            .take(100)
            .all(|step| matches!(step, cardmix::shuffles::Step::Unriffle(_)));
    let count = trials
        .unwrap_or(if is_annealed { 200 } else { 1_000_000 }.min(4_000_000_000 / work).max(1));
    let found = transition_chance(
        from,
        to,
        shuffle,
        *times,
        &Trials::new(count).with_seed(*seed).with_progress(bar.callback()),
    )?;
    let fair =
        from.reordering_count().ok().map(|count| BigRational::new_raw(1.into(), count.into()));
    let coefficients = found.descent_polynomial.as_ref().map(|polynomial| {
        polynomial.coefficients().iter().map(ToString::to_string).collect::<Vec<_>>()
    });
    let mut json = value_fields(&found.chance);
    json.entry("fraction").or_insert(serde_json::Value::Null);
    json.extend(fields! { "descent_polynomial": coefficients, "method": found.method, "fair": fair.as_ref().and_then(BigRational::to_f64) });
    let lines = [
        Some(("chance", found.chance.to_string())),
        fair.map(|fair| ("with a fair deck", rounded(&fair))),
        Some((
            "kind",
            format!(
                "{}{}",
                found.chance.kind(),
                if matches!(found.chance, Value::Estimate(_)) { ", at 95%" } else { "" }
            ),
        )),
        Some(("method", found.method.to_owned())),
        json["fraction"].as_str().map(|fraction| ("fraction", fraction.to_owned())),
        found
            .descent_polynomial
            .filter(|_| shuffle.as_riffle().is_some())
            .map(|polynomial| ("descent polynomial", polynomial.to_string())),
    ];
    Ok(Report {
        text: table(lines.into_iter().flatten().map(|(name, value)| vec![name.to_owned(), value])),
        records: vec![json.clone()],
        json,
    })
}
