//! How the solver merges ends, shown with methods that only pretend.

use crate::Error;
use crate::budget::Effort;
use crate::finding::{End, Finding};
use crate::method::{Build, Gives, Method, Offer, Report, Request};
use crate::problem::Problem;
use crate::shuffler::Shuffler;
use crate::solver::Solver;
use cardmix_distance::Metric;
use cardmix_estimate::View;

/// Gives one end, whatever the count. A simulated one is surveyed at `surveyed`.
struct Pretence {
    gives: Gives,
    value: f64,
    surveyed: Option<f64>,
}

impl Method for Pretence {
    fn simulates(&self) -> bool {
        self.surveyed.is_some()
    }

    fn offer(&mut self, _: u64) -> Option<Offer> {
        Some(if self.surveyed.is_some() {
            Offer::simulation(self.gives, 1.0, 1e6)
        } else {
            Offer::proof(self.gives, 1.0)
        })
    }

    fn find(&mut self, _: u64, Request { run, .. }: &Request) -> Result<Report, Error> {
        let is_survey = run.trials(1).seed() == cardmix_engine::internal::scramble(0);
        let value = self.surveyed.filter(|_| is_survey).unwrap_or(self.value);
        let end = End::simulated(value, format!("risk {:.4}", run.risk), run.risk, value);
        Ok(if self.gives == Gives::Low { Finding::Low(end) } else { Finding::High(end) }.into())
    }
}

fn proved(gives: Gives, value: f64) -> Option<Box<dyn Method>> {
    Some(Box::new(Pretence { gives, value, surveyed: None }))
}

fn simulated(gives: Gives, surveyed: f64, value: f64) -> Option<Box<dyn Method>> {
    Some(Box::new(Pretence { gives, value, surveyed: Some(surveyed) }))
}

fn row(methods: &[Build]) -> String {
    let problem = Problem::new(
        &View::distinct(52),
        Shuffler::Routine("strip".parse().unwrap()),
        Metric::TotalVariation,
    );
    let mut solver = Solver::new(&problem, methods, 0.5, Effort::default());
    solver.measure_rows(&[1], 1.0).unwrap();
    solver.row(1).to_string()
}

#[test]
fn a_refuted_end_is_dropped() {
    assert_eq!(
        row(&[|_| proved(Gives::High, 0.2), |_| simulated(Gives::Low, 0.1, 0.3)]),
        "1: 0 to 0.2000 (bounds, no lower bound; risk 0.0000)"
    );
    assert_eq!(
        row(&[|_| proved(Gives::Low, 0.4), |_| simulated(Gives::High, 0.6, 0.3)]),
        "1: 0.4000 to 1.000 (bounds, risk 0.0000; no upper bound)"
    );
    assert_eq!(
        row(&[|_| simulated(Gives::Low, 0.2, 0.4), |_| simulated(Gives::High, 0.6, 0.3)]),
        "1: 0 to 1.000 (bounds, no lower bound; no upper bound)"
    );
}

#[test]
fn a_survey_picks_the_method_and_the_ends_share_the_risk() {
    // The second upper end would turn out the better, but taking the luckier would not be honest.
    let methods: [Build; 3] = [
        |_| simulated(Gives::Low, 0.1, 0.2),
        |_| simulated(Gives::High, 0.3, 0.4),
        |_| simulated(Gives::High, 0.35, 0.25),
    ];
    assert_eq!(row(&methods), "1: 0.2000 to 0.4000 (bounds, risk 0.0167; risk 0.0167)");
}
