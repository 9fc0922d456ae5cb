//! Numbered points on two logarithmic axes.

use super::medium::{Drawing, Medium};
use super::page::{Axis, COLOURS, Captions, Drawn, FONT, Page};
use crate::Error;
use plotters::prelude::*;

#[derive(Debug, Clone)]
pub(crate) struct Mark {
    pub(crate) name: String,
    pub(crate) x: f64,
    pub(crate) y: f64,
}

#[derive(Debug, Clone)]
pub(crate) struct ScatterPlot {
    pub(crate) title: String,
    pub(crate) x_label: String,
    pub(crate) y_label: String,
    pub(crate) marks: Vec<Mark>,
}

impl ScatterPlot {
    pub(super) fn drawing(&self, medium: Medium) -> Result<Drawing, Error> {
        Page::drawing(medium, self.marks.len(), |page| self.draw(page))
    }

    fn draw(&self, page: &Page) -> Drawn {
        let x = Axis::of_decades(self.marks.iter().map(|mark| mark.x));
        let y = Axis::of_decades(self.marks.iter().map(|mark| mark.y));
        let captions = Captions { title: &self.title, x: &self.x_label, y: Some(&self.y_label) };
        let mut chart = page.chart(&captions, &x, &y)?;
        for (index, (mark, colour)) in self.marks.iter().zip(COLOURS.iter().cycle()).enumerate() {
            // Names would cover each other, so each point has a number, and the legend its name.
            let number = Text::new((index + 1).to_string(), (6, -16), (FONT, 16));
            let dot = Circle::new((0, 0), 5, colour.filled());
            chart.draw_series([EmptyElement::at((x.place(mark.x), y.place(mark.y)))
                + dot
                + number])?;
            page.name(index, &format!("{}  {}", index + 1, mark.name), colour.stroke_width(8))?;
        }
        Ok(())
    }
}
