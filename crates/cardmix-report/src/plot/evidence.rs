//! The tests of an audit, each as a bar that grows with its evidence against fairness.

use super::medium::{Drawing, LEVEL, Medium};
use super::page::{Axis, COLOURS, Captions, Drawn, FONT, Page};
use crate::Error;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

/// The axis ends at this multiple of the evidence that fails a test. A longer bar says no more.
const REACH: f64 = 3.0;

/// The share of each row that is left clear above and below its bar.
const CLEARANCE: f64 = 0.1;

/// The bars are this opaque, so that their names can be read over them.
const OPACITY: f64 = 0.45;

#[derive(Debug, Clone)]
pub(crate) struct EvidencePlot {
    pub(crate) title: String,
    /// The name and the p-value of each test.
    pub(crate) tests: Vec<(&'static str, f64)>,
    /// A test fails at this p-value or below.
    pub(crate) cutoff: f64,
}

impl EvidencePlot {
    pub(super) fn drawing(&self, medium: Medium) -> Result<Drawing, Error> {
        Page::drawing(medium, 2, |page| self.draw(page))
    }

    fn draw(&self, page: &Page) -> Drawn {
        let evidence = |p_value: f64| -p_value.log10();
        let rows = self.tests.len().max(1) as f64;
        let x = Axis::linear([0.0, REACH * evidence(self.cutoff)]);
        let captions = Captions { title: &self.title, x: "evidence (−log₁₀ p)", y: None };
        let mut chart = page.chart(&captions, &x, &Axis::linear([0.0, rows]))?;
        let [passed, failed, ..] = COLOURS;
        let font = TextStyle::from((FONT, 16)).pos(Pos::new(HPos::Left, VPos::Center));
        for (index, &(name, p_value)) in self.tests.iter().enumerate() {
            let top = rows - index as f64;
            let colour = if p_value <= self.cutoff { failed } else { passed };
            let end = x.place(evidence(p_value));
            let corners = [(0.0, top - CLEARANCE), (end, top - 1.0 + CLEARANCE)];
            chart.draw_series([Rectangle::new(corners, colour.mix(OPACITY).filled())])?;
            let label = Text::new(name, (4, 0), font.clone());
            chart.draw_series([EmptyElement::at((0.0, top - 0.5)) + label])?;
        }
        let line = [0.0, rows].map(|height| (evidence(self.cutoff), height));
        chart.draw_series(DashedLineSeries::new(line, 6, 5, LEVEL.stroke_width(1)))?;
        page.name(0, "passed", passed.stroke_width(8))?;
        page.name(1, "failed: beyond the dashed line", failed.stroke_width(8))
    }
}
