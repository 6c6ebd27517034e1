//! A picture's text as a terminal with one size of character can show it.

use ibm2848_graphic_unit::{Point, Size};
use serde::Deserialize;

use crate::station::{Position, View};

type Screen = (Vec<String>, Option<Position>);

#[derive(Deserialize)]
struct Run {
    x: i64,
    y: i64,
    large: bool,
    text: String,
}

impl Run {
    /// The row and column of the character at `index`.
    fn place(&self, index: usize) -> Option<(usize, usize)> {
        let across = i64::try_from(index).ok()? * i64::from(Size::Large.width());
        Some(Point::new(self.x + across, self.y).ok()?.place())
    }
}

/// The view's rows and cursor, without the gaps that large characters leave within their words.
pub fn closed_up(view: &View) -> Screen {
    let mut rows: Vec<Vec<char>> = view.rows.iter().map(|row| row.chars().collect()).collect();
    let mut cursor = view.cursor();
    let runs: Vec<Run> = view.details.get("text").unwrap_or_default();
    for run in runs.iter().filter(|run| run.large) {
        let length = run.text.chars().count();
        let Some(((row, first), (_, last))) = run.place(0).zip(run.place(length - 1)) else {
            continue;
        };
        let mut characters = run.text.chars();
        rows[row - 1][first - 1..last].fill_with(|| characters.next().unwrap_or(' '));
        let spaced = view.cursor().map(|Position { row, column }| (row, column));
        if let Some(index) =
            (0..=length).find(|index| spaced.is_some() && run.place(*index) == spaced)
        {
            cursor = Some(Position { row, column: first + index });
        }
    }
    (rows.iter().map(String::from_iter).collect(), cursor)
}

/// So that a low window has room for the text. One row is always left.
pub fn without_blank_rows((all, cursor): Screen) -> Screen {
    let (mut rows, mut moved) = (Vec::new(), None);
    for (row, number) in all.iter().zip(1..) {
        let here = cursor.filter(|cursor| cursor.row == number);
        if here.is_some() || !row.trim().is_empty() {
            rows.push(row.clone());
            moved = here.map(|here| Position { row: rows.len(), ..here }).or(moved);
        }
    }
    if rows.is_empty() {
        rows.extend(all.into_iter().next());
    }
    (rows, moved)
}
