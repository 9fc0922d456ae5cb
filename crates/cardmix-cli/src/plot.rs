//! Plots, as SVG.

mod bars;
mod curves;
mod page;

pub(crate) use bars::BarPlot;
pub(crate) use curves::Plot;
pub(crate) use page::Point;
