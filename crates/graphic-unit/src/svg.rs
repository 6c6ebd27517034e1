//! A picture as an SVG file.

use std::fmt;

use crate::{
    beam::{Point, Size},
    font,
    picture::Picture,
};

/// The margin is for characters, whose centres can be on the screen's edge.
const HEAD: &str = r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="-80 -80 4256 4256" width="1064" height="1064" role="img">"#;
const BACKGROUND: &str = r##"<rect x="-80" y="-80" width="4256" height="4256" fill="#060a0e"/>"##;

/// Turns Y upwards, so that the paths have the buffer's own coordinates.
const STROKES: &str = r##"<g transform="matrix(1 0 0 -1 0 4095)" fill="none" stroke="#d6ecff" stroke-width="6" stroke-linecap="round" stroke-linejoin="round">"##;

/// Writes a picture as SVG. Its text is drawn in strokes, and repeated as the description.
#[derive(Debug, Clone, Copy)]
pub struct Svg<'a>(pub &'a Picture);

impl fmt::Display for Svg<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Picture { vectors, points, text, cursors, .. } = self.0;
        write!(f, "{HEAD}\n<desc>")?;
        for run in text {
            let escaped = run.text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
            writeln!(f, "{escaped}")?;
        }
        writeln!(f, "</desc>\n{BACKGROUND}\n{STROKES}")?;
        for [from, to] in vectors {
            writeln!(f, r#"<line x1="{}" y1="{}" x2="{}" y2="{}"/>"#, from.x, from.y, to.x, to.y)?;
        }
        for Point { x, y } in points {
            writeln!(f, r#"<circle cx="{x}" cy="{y}" r="3"/>"#)?;
        }
        for run in text {
            f.write_str(r#"<path d=""#)?;
            for (at, character) in run.characters() {
                let mut strokes = font::strokes(character).iter();
                strokes.try_for_each(|corners| stroke(f, at, run.size, corners))?;
            }
            f.write_str("\"/>\n")?;
        }
        for cursor in cursors {
            f.write_str(r#"<path d=""#)?;
            stroke(f, cursor.at, cursor.size, &font::CURSOR)?;
            f.write_str("\"/>\n")?;
        }
        f.write_str("</g>\n</svg>\n")
    }
}

fn stroke(f: &mut fmt::Formatter<'_>, at: Point, size: Size, corners: &[[i16; 2]]) -> fmt::Result {
    let place = |centre: u16, offset: i16| {
        let scaled = i32::from(offset) * i32::from(size.width()) / i32::from(Size::Basic.width());
        i32::from(centre) + scaled
    };
    corners.iter().enumerate().try_for_each(|(index, [x, y])| {
        let command = if index == 0 { 'M' } else { 'L' };
        write!(f, "{command}{} {}", place(at.x, *x), place(at.y, *y))
    })
}
