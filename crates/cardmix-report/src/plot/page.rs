//! What every plot shares: the page, its axes and its legend.

use super::canvas::Canvas;
use super::medium::{Drawing, GRID, Key, Medium};
use crate::Error;
use cardmix_mixing::Value;
use plotters::coord::{Shift, types::RangedCoordf64};
use plotters::prelude::*;
use std::cell::RefCell;

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
pub(super) const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];

pub(super) const FONT: &str = "sans-serif";

#[derive(Debug, Clone)]
pub(crate) struct Point {
    pub(crate) x: f64,
    pub(crate) value: Option<f64>,
    /// A best estimate, which is drawn dashed where there is no value.
    pub(crate) estimate: Option<f64>,
    pub(crate) low: f64,
    pub(crate) high: f64,
}

impl Point {
    pub(crate) fn new(x: f64, value: &Value) -> Self {
        Self { x, value: value.value(), estimate: None, low: value.low(), high: value.high() }
    }
}

/// The height of a line of the legend, in pixels.
const LINE_HEIGHT: u32 = 22;

/// Maps values to a linear or a logarithmic axis, and keeps them on it.
pub(super) struct Axis {
    is_logarithmic: bool,
    pub(super) ends: [f64; 2],
}

impl Axis {
    pub(super) fn linear(ends: [f64; 2]) -> Self {
        Self { is_logarithmic: false, ends }
    }

    /// A logarithmic axis that holds the positive values, with a power of ten to spare below them.
    pub(super) fn of_decades(values: impl Iterator<Item = f64>) -> Self {
        let places: Vec<f64> = values.map(f64::log10).filter(|place| place.is_finite()).collect();
        let least = places.iter().copied().reduce(f64::min).unwrap_or(0.0);
        let most = places.iter().copied().fold(least, f64::max);
        Self { is_logarithmic: true, ends: [least.floor() - 1.0, most.floor() + 1.5] }
    }

    /// An axis that holds these values, and its own origin.
    pub(super) fn new(values: &[f64], is_logarithmic: bool) -> Self {
        let scaled = || {
            values
                .iter()
                .map(|&value| if is_logarithmic { value.log10() } else { value })
                .filter(|value| value.is_finite())
        };
        let (least, most) = (scaled().fold(0.0, f64::min), scaled().fold(0.0, f64::max));
        Self {
            is_logarithmic,
            ends: [least, if most > least { most + (most - least) * 0.03 } else { least + 1.0 }],
        }
    }

    pub(super) fn place(&self, value: f64) -> f64 {
        if self.is_logarithmic { value.log10() } else { value }.clamp(self.ends[0], self.ends[1])
    }

    /// A label for a place on an axis of shares.
    fn label_in_percent(&self, place: f64) -> String {
        if self.is_logarithmic {
            return self.label(place, false);
        }
        format!("{}%", (place * 1e9).round() / 1e7)
    }

    /// A label for a place, or none for one that is not a whole number where only those make sense.
    fn label(&self, place: f64, is_count: bool) -> String {
        match (place - place.round()).abs() < 1e-6 {
            true if self.is_logarithmic && !(0.0..5.0).contains(&place) => format!("1e{place:.0}"),
            true if self.is_logarithmic => format!("{:.0}", 10f64.powf(place)),
            false if self.is_logarithmic || is_count => String::new(),
            _ => format!("{}", (place * 1e9).round() / 1e9),
        }
    }
}

/// At most this many characters, so that long names stay on the page.
pub(super) fn shortened(text: &str, limit: usize) -> String {
    let kept: String = text
        .chars()
        .filter(|&character| !matches!(character, '\u{fffe}' | '\u{ffff}'))
        .take(limit)
        .collect();
    if text.chars().count() > limit { kept + "…" } else { kept }
}

pub(super) type Drawn<T = ()> = Result<T, Box<dyn std::error::Error>>;

type Chart<'a, 'svg> = ChartContext<'a, Canvas<'svg>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;

/// The words around a chart.
pub(super) struct Captions<'a> {
    pub(super) title: &'a str,
    pub(super) x: &'a str,
    /// The vertical axis has no labels without this.
    pub(super) y: Option<&'a str>,
}

pub(super) struct Page<'svg> {
    pub(super) medium: Medium,
    above: DrawingArea<Canvas<'svg>, Shift>,
    below: DrawingArea<Canvas<'svg>, Shift>,
    legend: RefCell<Vec<Key>>,
}

impl<'svg> Page<'svg> {
    /// What `draw` puts on a page with this many lines of legend.
    pub(super) fn drawing(
        medium: Medium,
        lines: usize,
        draw: impl FnOnce(&Page) -> Drawn,
    ) -> Result<Drawing, Error> {
        let (mut svg, sizes) = (String::new(), medium.sizes());
        let render = |svg: &mut String| -> Drawn<Vec<Key>> {
            let is_file = medium == Medium::File;
            let height = sizes.height + if is_file { LINE_HEIGHT * lines as u32 + 10 } else { 0 };
            let whole =
                Canvas(SVGBackend::with_string(svg, (sizes.width, height))).into_drawing_area();
            if is_file {
                whole.fill(&WHITE)?;
            }
            let (above, below) = whole.split_vertically(sizes.height);
            let page = Page { medium, above, below, legend: RefCell::default() };
            draw(&page)?;
            whole.present()?;
            Ok(page.legend.take())
        };
        let legend =
            render(&mut svg).map_err(|error| Error::Drawing { problem: error.to_string() })?;
        Ok(Drawing { svg: medium.finish(svg), legend })
    }

    /// An empty chart. Its `x` axis counts something.
    pub(super) fn chart(&self, captions: &Captions, x: &Axis, y: &Axis) -> Drawn<Chart<'_, 'svg>> {
        let (sizes, is_file) = (self.medium.sizes(), self.medium == Medium::File);
        let mut builder = ChartBuilder::on(&self.above);
        if is_file {
            builder.caption(shortened(captions.title, 75), (FONT, 20));
        }
        let mut chart = builder
            .margin(sizes.margin)
            .x_label_area_size(46)
            .y_label_area_size(captions.y.map_or(0, |_| sizes.gutter))
            .build_cartesian_2d(x.ends[0]..x.ends[1], y.ends[0]..y.ends[1])?;
        let y_label =
            |&place: &f64| if is_file { y.label(place, false) } else { y.label_in_percent(place) };
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(GRID)
            .label_style((FONT, sizes.font))
            .x_labels(sizes.labels)
            .y_labels(captions.y.map_or(0, |_| sizes.labels))
            .x_desc(shortened(captions.x, 80))
            .y_desc(captions.y.filter(|_| is_file).unwrap_or_default())
            .x_label_formatter(&|&place| x.label(place, true))
            .y_label_formatter(&y_label)
            .draw()?;
        Ok(chart)
    }

    /// Writes one line of the legend.
    pub(super) fn name(&self, line: usize, text: &str, style: ShapeStyle) -> Drawn {
        let RGBAColor(red, green, blue, _) = style.color;
        let colour = format!("#{red:02x}{green:02x}{blue:02x}");
        self.legend.borrow_mut().push(Key { name: text.to_owned(), colour });
        if self.medium != Medium::File {
            return Ok(());
        }
        let height = 14 + LINE_HEIGHT as i32 * line as i32;
        self.below.draw(&PathElement::new([(80, height), (110, height)], style))?;
        Ok(self.below.draw(&Text::new(shortened(text, 80), (118, height - 7), (FONT, 16)))?)
    }
}
