use crate::arguments::{Named, svg_path};
use crate::failure::Failure;
use crate::output::{Fields, Outcome, Report, fields, rounded, table};
use crate::plot::{Figure, Plot, PlotFile, Point};
use cardmix::num_rational::BigRational;
use cardmix::prelude::*;
use cardmix::repeated::{DealAdvice, RatedDeal};
use itertools::Itertools;
use num_traits::{ToPrimitive, Zero};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  cardmix deal --deal poker --plot cuts.svg
  cardmix deal --deal \"(123456)^2 7^40\"";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// The hand that gets each card, with the undealt cards as one more hand; repeat it to compare
    #[arg(long, required = true, allow_hyphen_values = true)]
    deal: Vec<Named<Deal>>,
    /// Draw κ₁ against the cut
    #[arg(long, value_name = "FILE.svg", value_parser = svg_path)]
    plot: Option<PathBuf>,
}

fn ways(advice: &DealAdvice) -> [(&'static str, &RatedDeal); 4] {
    [
        ("current", &advice.current),
        ("best_cut", &advice.best_cut),
        ("back_and_forth", &advice.back_and_forth),
        ("best", &advice.best),
    ]
}

fn way_fields(advice: &DealAdvice, name: &str, rated: &RatedDeal) -> Fields {
    let saved = rated.riffles_saved(&advice.current).map(|riffles| riffles.value());
    let mut fields = fields! { "deal": rated.deal.to_string(), "kind": "exact", "value": rated.kappa.to_f64(), "fraction": rated.kappa.to_string(), "riffles_saved": saved };
    if name == "best_cut" {
        fields.extend(fields! { "cut": advice.cut });
    }
    fields
}

fn advice_fields(advice: &DealAdvice) -> Fields {
    let mut json: Fields = ways(advice)
        .into_iter()
        .map(|(name, rated)| (name.to_owned(), way_fields(advice, name, rated).into()))
        .collect();
    json.extend(fields! { "kappa_by_cut": advice.kappa_by_cut.iter().map(ToPrimitive::to_f64).collect::<Vec<_>>(), "summary": sentence(advice) });
    json
}

fn sentence(advice: &DealAdvice) -> String {
    match advice.best.riffles_saved(&advice.current) {
        _ if advice.current.kappa.is_zero() => "This deal has κ₁ = 0 already, so the next order decides; `cardmix mix` compares such deals.".to_owned(),
        None => "The best deal has κ₁ = 0, so the next order decides how much it saves; `cardmix mix` measures that.".to_owned(),
        Some(_) if advice.best.kappa == advice.current.kappa => "No better way to deal these hands was found.".to_owned(),
        Some(saved) => format!("In the long run the best deal saves {:.1} riffles; `cardmix mix` shows the gain after few.", saved.value()),
    }
}

fn text(deals: &[Named<Deal>], found: &[DealAdvice]) -> String {
    let cases = || deals.iter().zip(found);
    // A deal is named only where there are others.
    let named = |name: &str| (deals.len() > 1).then(|| name.to_owned());
    let mut lines = vec![
        named("for")
            .into_iter()
            .chain(["way", "κ₁ (exact)", "riffles saved", "deal"].map(str::to_owned))
            .collect(),
    ];
    for (deal, advice) in cases() {
        for (way, rated) in ways(advice) {
            let way = if way == "best_cut" {
                format!("cut at {}", advice.cut)
            } else {
                way.replace('_', " ")
            };
            let saved = rated
                .riffles_saved(&advice.current)
                .map_or("-".to_owned(), |riffles| format!("{:.1}", riffles.value()));
            lines.push(
                named(&deal.name)
                    .into_iter()
                    .chain([way, rounded(&rated.kappa), saved, rated.deal.to_string()])
                    .collect(),
            );
        }
    }
    let sentences = cases()
        .map(|(deal, advice)| named(&deal.name).into_iter().chain([sentence(advice)]).join(": "));
    format!("{}\n\n{}", table(lines), sentences.format("\n"))
}

fn plot(deals: &[Named<Deal>], found: &[DealAdvice]) -> Plot {
    let float = |kappa: &BigRational| kappa.to_f64().unwrap_or(f64::NAN);
    let point = |(x, kappa): (u64, f64)| Point { x, value: Some(kappa), low: kappa, high: kappa };
    let curves = deals.iter().zip(found).map(|(deal, advice)| {
        (deal.name.clone(), (0..).zip(advice.kappa_by_cut.iter().map(float)).map(point).collect())
    });
    let best = found.iter().map(|advice| float(&advice.best.kappa)).fold(f64::INFINITY, f64::min);
    let [title, x_label, y_label, level] =
        ["κ₁ after each cut", "cards cut from the top", "κ₁", "the best deal found"]
            .map(str::to_owned);
    Plot { title, x_label, y_label, level: (best, level), curves: curves.collect() }
}

pub(crate) fn run(arguments: &Arguments) -> Result<Outcome, Failure> {
    let file = arguments.plot.as_deref().map(PlotFile::checked).transpose()?;
    let advise = |deal: &Named<Deal>| {
        DealAdvice::new(&deal.value).map_err(|error| super::kappa::refusal(error, deal.value.len()))
    };
    let found: Vec<DealAdvice> = arguments.deal.iter().map(advise).try_collect()?;
    let drawing = file.map(|file| file.with(Figure::Curves(plot(&arguments.deal, &found))));
    let mut json = advice_fields(&found[0]);
    if found.len() > 1 {
        json.extend(fields! { "answers": found.iter().map(advice_fields).collect::<Vec<_>>() });
    }
    let record = |deal: &Named<Deal>, advice: &DealAdvice, (name, rated)| {
        fields! { "for": deal.name, "way": name }
            .into_iter()
            .chain(way_fields(advice, name, rated))
            .collect()
    };
    let records = arguments
        .deal
        .iter()
        .zip(&found)
        .flat_map(|(deal, advice)| ways(advice).map(|way| record(deal, advice, way)))
        .collect();
    let report = Report { text: text(&arguments.deal, &found), records, json };
    Ok(Outcome { report, drawing })
}
