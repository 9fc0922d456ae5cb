//! Plots, as SVG.

mod bars;
mod canvas;
mod curves;
mod evidence;
mod medium;
mod page;
mod scatter;

use crate::Error;
pub(crate) use bars::BarPlot;
pub(crate) use curves::{Level, Plot};
pub(crate) use evidence::EvidencePlot;
pub use medium::{Drawing, Key, Medium};
pub(crate) use page::Point;
pub(crate) use scatter::{Mark, ScatterPlot};

/// What a report draws when it is asked to.
#[derive(Debug, Clone)]
pub(crate) enum Figure {
    Curves(Plot),
    Bars(BarPlot),
    Scatter(ScatterPlot),
    Evidence(EvidencePlot),
}

impl Figure {
    pub(crate) fn drawing(&self, medium: Medium) -> Result<Drawing, Error> {
        match self {
            Self::Curves(plot) => plot.drawing(medium),
            Self::Bars(plot) => plot.drawing(medium),
            Self::Scatter(plot) => plot.drawing(medium),
            Self::Evidence(plot) => plot.drawing(medium),
        }
    }
}
