//! What is lit on a screen.

use std::{collections::HashSet, hash::Hash};

use crate::beam::{Point, Size, TOP};

/// The lines of basic characters that a screen holds.
pub const ROWS: usize = 52;

/// The basic characters that a line holds.
pub const COLUMNS: usize = 74;

/// One frame. Each list is in the order drawn.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
#[non_exhaustive]
pub struct Picture {
    /// The two ends of each vector. The strokes of characters are not among them.
    pub vectors: Vec<[Point; 2]>,
    /// The points.
    pub points: Vec<Point>,
    /// The characters.
    pub text: Vec<Text>,
    /// The cursors. One on a null or a new line is not shown.
    pub cursors: Vec<Cursor>,
    /// Where a character would appear that replaced the first null or new line with a cursor.
    pub unlit_cursor: Option<Cursor>,
    /// How many characters fit from the keyboard's cursor to the end of its field. It is 0 if
    /// there is no cursor in an unprotected field.
    pub room: usize,
    /// Whether the program neither came to a timer order nor was seen to repeat itself. The picture
    /// is then all that it draws in a second or two, with nothing twice.
    pub is_cut_off: bool,
}

/// Characters that follow each other on one line, with no blank at either end.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Text {
    /// The centre of the first.
    pub at: Point,
    /// Their size.
    pub size: Size,
    /// The characters.
    pub text: String,
}

/// A character that has a cursor under it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Cursor {
    /// Its centre.
    pub at: Point,
    /// Its size.
    pub size: Size,
}

impl Picture {
    /// The text as [`ROWS`] rows of [`COLUMNS`], with each character at the nearest place.
    pub fn rows(&self) -> Vec<String> {
        let mut rows = [[' '; COLUMNS]; ROWS];
        for (at, character) in self.text.iter().flat_map(Text::characters) {
            let (row, column) = nearest_place(at);
            rows[row][column] = character;
        }
        rows.iter().map(String::from_iter).collect()
    }

    pub(crate) fn append(&mut self, mut later: Self) {
        self.vectors.append(&mut later.vectors);
        self.points.append(&mut later.points);
        self.text.append(&mut later.text);
        self.cursors.append(&mut later.cursors);
        self.unlit_cursor = self.unlit_cursor.or(later.unlit_cursor);
    }

    pub(crate) fn cut_off(&mut self) {
        fn remove_repeats<T: Clone + Eq + Hash>(list: &mut Vec<T>) {
            let mut seen = HashSet::new();
            list.retain(|element| seen.insert(element.clone()));
        }
        self.is_cut_off = true;
        remove_repeats(&mut self.vectors);
        remove_repeats(&mut self.points);
        remove_repeats(&mut self.text);
        remove_repeats(&mut self.cursors);
    }
}

impl Text {
    /// Each character that is not blank, with its centre.
    pub(crate) fn characters(&self) -> impl Iterator<Item = (Point, char)> {
        let across = (self.at.x..=u16::MAX).step_by(self.size.width().into());
        let centres = across.map(|x| Point { x, ..self.at });
        centres.zip(self.text.chars()).filter(|(_, character)| *character != ' ')
    }
}

impl Point {
    /// The nearest row and column in [`Picture::rows`], each from 1.
    pub fn place(self) -> (usize, usize) {
        let (row, column) = nearest_place(self);
        (row + 1, column + 1)
    }
}

fn nearest_place(at: Point) -> (usize, usize) {
    let nearest = |distance: u16, step: u16, places: usize| {
        usize::from(distance.saturating_add(step / 2) / step).min(places - 1)
    };
    let row = nearest(TOP.saturating_sub(at.y), Size::Basic.height(), ROWS);
    (row, nearest(at.x, Size::Basic.width(), COLUMNS))
}
