//! Laws side by side, as bars with intervals.

use super::medium::{Drawing, Medium};
use super::page::{Axis, COLOURS, Captions, Drawn, Page, Point};
use crate::Error;
use plotters::prelude::*;

/// A bar below this share of the tallest is far less than a pixel high. Tails of those are left out.
const VISIBLE: f64 = 1e-4;

/// The share of each value's width that its bars fill together.
const FILLED: f64 = 0.8;

#[derive(Debug, Clone)]
pub(crate) struct BarPlot {
    pub(crate) title: String,
    pub(crate) x_label: String,
    pub(crate) y_label: String,
    pub(crate) series: Vec<(String, Vec<Point>)>,
}

impl BarPlot {
    pub(super) fn drawing(&self, medium: Medium) -> Result<Drawing, Error> {
        Page::drawing(medium, self.series.len(), |page| self.draw(page))
    }

    fn axes(&self) -> [Axis; 2] {
        let points = || self.series.iter().flat_map(|(_, points)| points);
        let tallest = points().map(|point| point.high).fold(0.0, f64::max);
        let is_visible =
            |point: &&Point| point.value.is_some_and(|value| value >= VISIBLE * tallest);
        let xs = || points().filter(is_visible).map(|point| point.x);
        let first = xs().reduce(f64::min).unwrap_or(0.0);
        let last = xs().fold(first, f64::max);
        [Axis::linear([first - 0.5, last + 0.5]), Axis::new(&[tallest], false)]
    }

    fn draw(&self, page: &Page) -> Drawn {
        let [x, y] = self.axes();
        let captions = Captions { title: &self.title, x: &self.x_label, y: Some(&self.y_label) };
        let mut chart = page.chart(&captions, &x, &y)?;
        let width = FILLED / self.series.len() as f64;
        for (index, ((label, points), colour)) in self.series.iter().zip(COLOURS).enumerate() {
            for point in points.iter().filter(|point| (x.ends[0]..x.ends[1]).contains(&point.x)) {
                let left = point.x - FILLED / 2.0 + index as f64 * width;
                let corners = [(left, 0.0), (left + width, point.value.unwrap_or(0.0))];
                chart.draw_series([Rectangle::new(corners, colour.filled())])?;
                if point.high - point.low > VISIBLE * y.ends[1] {
                    let interval = [point.low, point.high].map(|end| (left + width / 2.0, end));
                    chart.draw_series([PathElement::new(interval, BLACK)])?;
                }
            }
            page.name(index, label, colour.stroke_width(8))?;
        }
        Ok(())
    }
}
