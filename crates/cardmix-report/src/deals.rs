//! Advice on ways to deal.

use crate::fields::{Fields, fields, first_and_all};
use crate::plot::{Figure, Level, Plot, Point};
use crate::table::{cells, rounded, table};
use crate::{Error, Report};
use cardmix_repeated::{DealAdvice, RatedDeal};
use itertools::Itertools;
use num_rational::BigRational;
use num_traits::ToPrimitive;

impl Report {
    /// The advice for each deal, with the name to show for it. Its plot is of κ₁ against the cut.
    ///
    /// # Errors
    /// If there are no deals.
    ///
    /// # Examples
    /// ```
    /// use cardmix_repeated::DealAdvice;
    /// use cardmix_report::Report;
    ///
    /// let advice = DealAdvice::new(&"(ab)^3 c^2".parse()?)?;
    /// let report = Report::of_deals(&[("two hands", &advice)])?;
    /// assert!(report.to_string().ends_with(&advice.verdict()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn of_deals(deals: &[(&str, &DealAdvice)]) -> Result<Self, Error> {
        if deals.is_empty() {
            return Err(Error::invalid("there is no deal to report; give at least one"));
        }
        let mut records = Vec::new();
        for (name, advice) in deals {
            for (way, rated) in ways(advice) {
                let mut record = fields! { "for": name, "way": way };
                record.extend(way_fields(advice, way, rated));
                records.push(record);
            }
        }
        let json = first_and_all(deals.iter().map(|(_, advice)| advice_fields(advice)).collect());
        Ok(Self { text: text(deals), json, records, figure: Some(Figure::Curves(plot(deals))) })
    }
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
    json.extend(fields! { "kappa_by_cut": advice.kappa_by_cut.iter().map(ToPrimitive::to_f64).collect::<Vec<_>>(), "summary": advice.verdict() });
    json
}

fn text(deals: &[(&str, &DealAdvice)]) -> String {
    let mut rows = vec![cells!["for", "way", "κ₁ (exact)", "riffles saved", "deal"]];
    for (name, advice) in deals {
        for (way, rated) in ways(advice) {
            let way = if way == "best_cut" {
                format!("cut at {}", advice.cut)
            } else {
                way.replace('_', " ")
            };
            let saved = rated
                .riffles_saved(&advice.current)
                .map_or("-".to_owned(), |riffles| format!("{:.1}", riffles.value()));
            rows.push(cells![name, way, rounded(&rated.kappa), saved, rated.deal]);
        }
    }
    // A deal is named only where there are others.
    let verdicts = if let [(_, advice)] = deals {
        for row in &mut rows {
            row.remove(0);
        }
        advice.verdict()
    } else {
        deals.iter().map(|(name, advice)| format!("{name}: {}", advice.verdict())).join("\n")
    };
    format!("{}\n\n{verdicts}", table(&rows))
}

fn plot(deals: &[(&str, &DealAdvice)]) -> Plot {
    let float = |kappa: &BigRational| kappa.to_f64().unwrap_or(f64::NAN);
    let point = |(cut, kappa): (u32, f64)| Point {
        x: cut.into(),
        value: Some(kappa),
        estimate: None,
        low: kappa,
        high: kappa,
    };
    let curves = deals.iter().map(|&(name, advice)| {
        (name.to_owned(), (0..).zip(advice.kappa_by_cut.iter().map(float)).map(point).collect())
    });
    let best =
        deals.iter().map(|(_, advice)| float(&advice.best.kappa)).fold(f64::INFINITY, f64::min);
    let [title, x_label, y_label] =
        ["κ₁ after each cut", "cards cut from the top", "κ₁"].map(str::to_owned);
    let level = Some(Level::named(best, "the best deal found"));
    Plot { title, x_label, y_label, level, curves: curves.collect() }
}
