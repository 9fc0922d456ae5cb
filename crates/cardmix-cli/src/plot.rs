//! Plots, as SVG.

mod bars;
mod curves;
mod file;
mod page;

pub(crate) use bars::BarPlot;
pub(crate) use curves::Plot;
pub(crate) use file::{Drawing, Figure, PlotFile};
pub(crate) use page::Point;
