//! Curves with intervals, as SVG.

use crate::Failure;
use plotters::prelude::*;
use std::path::Path;

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];

const FONT: &str = "sans-serif";

pub(crate) struct Point {
    pub(crate) x: u64,
    pub(crate) value: Option<f64>,
    pub(crate) low: f64,
    pub(crate) high: f64,
}

pub(crate) struct Plot {
    pub(crate) title: String,
    pub(crate) x_label: String,
    pub(crate) y_label: String,
    /// A dashed level, and its name.
    pub(crate) level: (f64, String),
    pub(crate) curves: Vec<(String, Vec<Point>)>,
}

/// Maps values to a linear or a logarithmic axis, and keeps them on it.
struct Axis {
    is_logarithmic: bool,
    ends: [f64; 2],
}

impl Axis {
    fn new(values: &[f64], is_logarithmic: bool) -> Self {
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

    fn place(&self, value: f64) -> f64 {
        if self.is_logarithmic { value.log10() } else { value }.clamp(self.ends[0], self.ends[1])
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
fn shortened(text: &str, limit: usize) -> String {
    let kept: String = text
        .chars()
        .filter(|&character| !matches!(character, '\u{fffe}' | '\u{ffff}'))
        .take(limit)
        .collect();
    if text.chars().count() > limit { kept + "…" } else { kept }
}

impl Plot {
    pub(crate) fn save(&self, path: &Path) -> Result<(), Failure> {
        let mut svg = String::new();
        self.draw(&mut svg)
            .map_err(|error| Failure::Other(format!("cannot draw the plot: {error}")))?;
        std::fs::write(path, svg)
            .map_err(|error| Failure::Other(format!("cannot write {}: {error}", path.display())))
    }

    fn axes(&self) -> [Axis; 2] {
        let points = || self.curves.iter().flat_map(|(_, points)| points);
        let xs: Vec<f64> = points().map(|point| point.x as f64).collect();
        let lasts = || {
            self.curves
                .iter()
                .filter_map(|(_, points)| points.last())
                .map(|point| point.x.max(1) as f64)
        };
        // An upper bound far above everything else would flatten the rest.
        let known: Vec<f64> = points()
            .flat_map(|point| [point.value.unwrap_or(point.low), point.high.min(1.0)])
            .chain([self.level.0])
            .collect();
        let is_wide = known.iter().any(|&value| value > 1000.0 * self.level.0.max(1.0))
            || self.level.0 < 1e-3 && self.level.0 > 0.0;
        [
            Axis::new(&xs, lasts().fold(0.0, f64::max) > 8.0 * lasts().fold(f64::MAX, f64::min)),
            Axis::new(&known, is_wide),
        ]
    }

    fn draw(&self, svg: &mut String) -> Result<(), Box<dyn std::error::Error>> {
        let [x, y] = self.axes();
        let legend_height = 22 * (self.curves.len() as i32 + 1) + 10;
        let page =
            SVGBackend::with_string(svg, (760, 430 + legend_height as u32)).into_drawing_area();
        page.fill(&WHITE)?;
        let (above, legend) = page.split_vertically(430);
        let mut chart = ChartBuilder::on(&above)
            .caption(shortened(&self.title, 75), (FONT, 20))
            .margin(16)
            .x_label_area_size(46)
            .y_label_area_size(64)
            .build_cartesian_2d(x.ends[0]..x.ends[1], y.ends[0]..y.ends[1])?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(RGBColor(230, 230, 230))
            .label_style((FONT, 16))
            .x_desc(&self.x_label)
            .y_desc(&self.y_label)
            .x_label_formatter(&|&place| x.label(place, true))
            .y_label_formatter(&|&place| y.label(place, false))
            .draw()?;
        let name = |index: usize, text: &str, style: ShapeStyle| {
            let height = 14 + 22 * index as i32;
            legend.draw(&PathElement::new([(80, height), (110, height)], style))?;
            legend.draw(&Text::new(shortened(text, 80), (118, height - 7), (FONT, 16)))
        };
        let grey = RGBColor(110, 110, 110).stroke_width(1);
        chart.draw_series(DashedLineSeries::new(
            x.ends.map(|end| (end, y.place(self.level.0))),
            6,
            5,
            grey,
        ))?;
        name(self.curves.len(), &self.level.1, grey)?;
        for (index, ((label, points), colour)) in
            self.curves.iter().zip(COLOURS.iter().cycle()).enumerate()
        {
            let at = |point: &Point, value: f64| (x.place(point.x as f64), y.place(value));
            let band = points
                .iter()
                .map(|point| at(point, point.low))
                .chain(points.iter().rev().map(|point| at(point, point.high)));
            chart.draw_series([Polygon::new(band.collect::<Vec<_>>(), colour.mix(0.15))])?;
            chart.draw_series(points.iter().map(|point| {
                PathElement::new([at(point, point.low), at(point, point.high)], colour.mix(0.6))
            }))?;
            for stretch in points.split(|point| point.value.is_none()) {
                let line = stretch.iter().filter_map(|point| Some(at(point, point.value?)));
                chart.draw_series(
                    LineSeries::new(line, colour.filled().stroke_width(2))
                        .point_size(if points.len() > 80 { 0 } else { 3 }),
                )?;
            }
            let is_bounded = points.iter().any(|point| point.value.is_none());
            name(
                index,
                &format!(
                    "{}{}",
                    shortened(label, 55),
                    if is_bounded { " (shaded: bounds)" } else { "" }
                ),
                colour.stroke_width(3),
            )?;
        }
        Ok(page.present()?)
    }
}
