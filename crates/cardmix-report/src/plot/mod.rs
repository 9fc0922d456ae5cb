//! Plots, as SVG.

mod bars;
mod curves;
mod page;

pub(crate) use bars::BarPlot;
pub(crate) use curves::Plot;
pub(crate) use page::Point;

/// What a report draws when it is asked to.
#[derive(Debug, Clone)]
pub(crate) enum Figure {
    Curves(Plot),
    Bars(BarPlot),
}
