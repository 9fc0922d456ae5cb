//! Curves with intervals.

use super::medium::{Drawing, LEVEL, Medium};
use super::page::{Axis, COLOURS, Captions, Drawn, Page, Point, shortened};
use crate::Error;
use plotters::prelude::*;

#[derive(Debug, Clone)]
pub(crate) struct Plot {
    pub(crate) title: String,
    pub(crate) x_label: String,
    pub(crate) y_label: String,
    pub(crate) level: Option<Level>,
    pub(crate) curves: Vec<(String, Vec<Point>)>,
}

/// A dashed line across a plot.
#[derive(Debug, Clone)]
pub(crate) struct Level {
    value: f64,
    name: String,
    /// On a screen the axis is in percent, so the name there holds no number.
    name_on_screen: &'static str,
}

impl Level {
    pub(crate) fn named(value: f64, name: &'static str) -> Self {
        Self { value, name: name.to_owned(), name_on_screen: name }
    }

    pub(crate) fn threshold(value: f64) -> Self {
        Self {
            value,
            name: format!("threshold {value:?}"),
            name_on_screen: "mixed enough (dashed)",
        }
    }
}

impl Plot {
    pub(super) fn drawing(&self, medium: Medium) -> Result<Drawing, Error> {
        Page::drawing(medium, self.curves.len() + 1, |page| self.draw(page))
    }

    fn axes(&self) -> [Axis; 2] {
        let points = || self.curves.iter().flat_map(|(_, points)| points);
        let xs: Vec<f64> = points().map(|point| point.x).collect();
        let lasts = || {
            self.curves.iter().filter_map(|(_, points)| points.last()).map(|point| point.x.max(1.0))
        };
        let level = self.level.as_ref().map_or(0.0, |level| level.value);
        // An upper bound far above everything else would flatten the rest.
        let known: Vec<f64> = points()
            .flat_map(|point| [point.value.unwrap_or(point.low), point.high.min(1.0)])
            .chain([level])
            .collect();
        let is_wide = known.iter().any(|&value| value > 1000.0 * level.max(1.0))
            || level < 1e-3 && level > 0.0;
        [
            Axis::new(&xs, lasts().fold(0.0, f64::max) > 8.0 * lasts().fold(f64::MAX, f64::min)),
            Axis::new(&known, is_wide),
        ]
    }

    fn draw(&self, page: &Page) -> Drawn {
        let [x, y] = self.axes();
        let captions = Captions { title: &self.title, x: &self.x_label, y: Some(&self.y_label) };
        let mut chart = page.chart(&captions, &x, &y)?;
        if let Some(level) = &self.level {
            let grey = LEVEL.stroke_width(1);
            let name = if page.medium == Medium::File { &level.name } else { level.name_on_screen };
            chart.draw_series(DashedLineSeries::new(
                x.ends.map(|end| (end, y.place(level.value))),
                6,
                5,
                grey,
            ))?;
            page.name(self.curves.len(), name, grey)?;
        }
        for (index, ((label, points), colour)) in
            self.curves.iter().zip(COLOURS.iter().cycle()).enumerate()
        {
            let at = |point: &Point, value: f64| (x.place(point.x), y.place(value));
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
            let estimates = points.iter().filter_map(|point| Some(at(point, point.estimate?)));
            let estimates: Vec<_> = estimates.filter(|_| is_bounded).collect();
            let remark = match (is_bounded, estimates.is_empty()) {
                (false, _) => "",
                (true, true) => " (shaded: bounds)",
                (true, false) => " (shaded: bounds; dashed: best estimate)",
            };
            chart.draw_series(DashedLineSeries::new(estimates, 7, 4, colour.stroke_width(2)))?;
            page.name(
                index,
                &format!("{}{remark}", shortened(label, 75 - remark.len())),
                colour.stroke_width(3),
            )?;
        }
        Ok(())
    }
}
