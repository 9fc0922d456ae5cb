//! Where a plot is shown: as a file by itself, or within a page on a screen.
//!
//! A file holds its title and its legend, on white. On a screen those would be too small to read, so the page
//! sets them as text. The plot is then only its axes and curves, in percent, and follows a dark theme.

use plotters::style::RGBColor;

/// The lines of the grid.
pub(super) const GRID: RGBColor = RGBColor(230, 230, 230);

/// A level, such as a threshold.
pub(super) const LEVEL: RGBColor = RGBColor(110, 110, 110);

/// What a dark theme makes of the text, the axes, the grid and a level.
const DARK_STYLE: &str = r##"<style>@media (prefers-color-scheme: dark) {
text { fill: #dfe5e1 }
[stroke="#000000"], [stroke="#6E6E6E"] { stroke: #aab5ae }
[stroke="#E6E6E6"] { stroke: #34403a }
}</style>"##;

/// Where a plot is shown.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Medium {
    /// A file that stands alone.
    File,
    /// A page on a phone.
    Phone,
    /// A page on a wider screen.
    Desktop,
}

/// The sizes of a chart, in pixels.
pub(super) struct Sizes {
    pub(super) width: u32,
    pub(super) height: u32,
    pub(super) margin: u32,
    /// The room for the labels of the vertical axis.
    pub(super) gutter: u32,
    pub(super) font: u32,
    /// The most labels on an axis.
    pub(super) labels: usize,
}

/// A plot, drawn.
#[derive(Debug, Clone, serde::Serialize)]
pub struct Drawing {
    /// An SVG document.
    pub svg: String,
    /// What its colours mean. A file shows this itself.
    pub legend: Vec<Key>,
}

/// One line of a legend.
#[derive(Debug, Clone, serde::Serialize)]
pub struct Key {
    /// What the colour stands for.
    pub name: String,
    /// As `#rrggbb`.
    pub colour: String,
}

impl Medium {
    pub(super) fn sizes(self) -> Sizes {
        match self {
            Self::File => {
                Sizes { width: 760, height: 430, margin: 16, gutter: 64, font: 16, labels: 11 }
            }
            Self::Phone => {
                Sizes { width: 320, height: 300, margin: 8, gutter: 44, font: 16, labels: 7 }
            }
            Self::Desktop => {
                Sizes { width: 640, height: 340, margin: 10, gutter: 48, font: 16, labels: 11 }
            }
        }
    }

    /// The finished document.
    pub(super) fn finish(self, svg: String) -> String {
        match self {
            Self::File => svg,
            Self::Phone | Self::Desktop => svg.replacen('>', &format!(">\n{DARK_STYLE}"), 1),
        }
    }
}
