//! What plots are drawn on: the drawing library's SVG, with our own guess at the size of text.
//!
//! In WebAssembly that library measures text in the browser's document. A worker has none, and the library
//! would panic. With one guess everywhere, a plot is also the same file on every machine.

use plotters::prelude::SVGBackend;
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind,
};

/// The height of a line of text, and the width of a byte of it, as shares of the font's nominal size.
const TEXT_HEIGHT: f64 = 0.8;
const BYTE_WIDTH: f64 = 0.455;

type Outcome<T = ()> = Result<T, DrawingErrorKind<std::io::Error>>;

pub(super) struct Canvas<'svg>(pub(super) SVGBackend<'svg>);

impl DrawingBackend for Canvas<'_> {
    type ErrorType = std::io::Error;

    fn estimate_text_size<S: BackendTextStyle>(
        &self,
        text: &str,
        style: &S,
    ) -> Outcome<(u32, u32)> {
        let pixels = |share: f64| (share * style.size()).round() as u32;
        Ok((pixels(BYTE_WIDTH * text.len() as f64), pixels(TEXT_HEIGHT)))
    }

    fn get_size(&self) -> (u32, u32) {
        self.0.get_size()
    }

    fn ensure_prepared(&mut self) -> Outcome {
        self.0.ensure_prepared()
    }

    fn present(&mut self) -> Outcome {
        self.0.present()
    }

    fn draw_pixel(&mut self, point: BackendCoord, colour: BackendColor) -> Outcome {
        self.0.draw_pixel(point, colour)
    }

    fn draw_line<S: BackendStyle>(
        &mut self,
        from: BackendCoord,
        to: BackendCoord,
        style: &S,
    ) -> Outcome {
        self.0.draw_line(from, to, style)
    }

    fn draw_rect<S: BackendStyle>(
        &mut self,
        upper_left: BackendCoord,
        lower_right: BackendCoord,
        style: &S,
        is_filled: bool,
    ) -> Outcome {
        self.0.draw_rect(upper_left, lower_right, style, is_filled)
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        path: I,
        style: &S,
    ) -> Outcome {
        self.0.draw_path(path, style)
    }

    fn draw_circle<S: BackendStyle>(
        &mut self,
        centre: BackendCoord,
        radius: u32,
        style: &S,
        is_filled: bool,
    ) -> Outcome {
        self.0.draw_circle(centre, radius, style, is_filled)
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        corners: I,
        style: &S,
    ) -> Outcome {
        self.0.fill_polygon(corners, style)
    }

    fn draw_text<S: BackendTextStyle>(
        &mut self,
        text: &str,
        style: &S,
        place: BackendCoord,
    ) -> Outcome {
        self.0.draw_text(text, style, place)
    }
}
