//! Plots, as SVG.

mod bars;
mod curves;
mod page;
mod scatter;

pub(crate) use bars::BarPlot;
pub(crate) use curves::Plot;
pub(crate) use page::Point;
pub(crate) use scatter::{Mark, ScatterPlot};

/// What a report draws when it is asked to.
#[derive(Debug, Clone)]
pub(crate) enum Figure {
    Curves(Plot),
    Bars(BarPlot),
    Scatter(ScatterPlot),
}
