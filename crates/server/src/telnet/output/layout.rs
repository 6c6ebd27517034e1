//! Arranges a display, its status and its help in a window.

use std::ops::Range;

use super::{
    frame::{Cell, Charset, Colour, Frame, Point, Style},
    painter::COLUMNS,
};
use crate::{
    station::{KeyMap, Phosphor, Position, TextScreen},
    telnet::protocol::Window,
};

/// The title, the status, a notice and the main keys.
const ROWS_BESIDE_SCREEN: usize = 4;

/// A display as one person sees it.
#[derive(PartialEq, Eq)]
pub struct Scene {
    pub title: String,
    pub screen: TextScreen,
    pub status: &'static str,
    /// How many others sit at it, up to [`Scene::MANY`].
    pub others: usize,
    pub notice: String,
    pub is_visitor: bool,
}

impl Scene {
    /// If a crowd were counted, each that joined it would have all the others drawn again.
    pub const MANY: usize = 10;
}

/// A low window leaves out the last of these first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Warning,
    Screen,
    Status,
    Keys,
    Title,
    Rule,
    MoreKeys,
}

/// A display. In a window that is too small, a warning and the part of the screen with the cursor.
pub fn display(scene: &Scene, keys: &KeyMap, window: Window, charset: Charset) -> Frame {
    let screen = &scene.screen;
    let rows = if screen.needs_every_row { screen.rows.len() } else { 1 };
    let needed = Window { columns: width_of(screen), rows: rows + ROWS_BESIDE_SCREEN };
    let mut page = Page::new(window, charset);
    if window.columns < needed.columns || window.rows < needed.rows {
        let sizes = [window, needed].map(|size| format!("{}x{}", size.columns, size.rows));
        let warning = format!("Window too small: {} needs to be {}.", sizes[0], sizes[1]);
        page.add_text(Part::Warning, Style::REVERSE, &warning);
        // The status keeps a row.
        let room = window.rows.saturating_sub(page.rows.len() + 1).max(1);
        let cursor = page.add_screen(screen, room);
        let status = if scene.notice.is_empty() { scene.status } else { &scene.notice };
        page.add_text(Part::Status, Style::BOLD, status);
        return page.into_frame(cursor);
    }

    let company = match scene.others {
        0 => String::new(),
        1 => "shared with 1 other operator".to_owned(),
        Scene::MANY => "shared with many other operators".to_owned(),
        others => format!("shared with {others} other operators"),
    };
    let (next, other_names) =
        if scene.is_visitor { ("", "{staff}") } else { ("  ^F next", "{next}") };
    let rule = "─".repeat(needed.columns);
    page.add_text(Part::Title, Style::REVERSE, &format!(" {}   {company}", scene.title));
    page.add_text(Part::Rule, Style::PLAIN, &rule);
    let beside = ROWS_BESIDE_SCREEN + usize::from(screen.not_shown.is_some());
    let is_cut = screen.rows.len() > window.rows.saturating_sub(beside).max(rows);
    let room = window.rows.saturating_sub(beside + usize::from(is_cut)).max(rows);
    let cursor = page.add_screen(screen, room);
    page.add_text(Part::Rule, Style::PLAIN, &rule);
    if is_cut {
        let hidden = screen.rows.len() - room;
        let warning = format!("{hidden} more rows do not fit. Make the window taller.");
        page.add_text(Part::Status, Style::REVERSE, &warning);
    }
    page.add_text(Part::Status, Style::BOLD, scene.status);
    page.add_text(Part::Status, Style::BOLD, &scene.notice);
    if let Some(not_shown) = &screen.not_shown {
        page.add_text(Part::Status, Style::PLAIN, not_shown);
    }
    page.add_text(Part::Keys, Style::REVERSE, &format!(" {}{next}  ^X leave", keys.summary));
    for help in keys.help {
        page.add_text(Part::MoreKeys, Style::PLAIN, &format!(" {help}"));
    }
    page.add_text(
        Part::MoreKeys,
        Style::PLAIN,
        &format!(" From netcat, write {} {other_names} {{symbols}} {{leave}}.", keys.names),
    );
    page.into_frame(cursor)
}

/// A title and some paragraphs, for somebody who has no display.
pub fn message(title: &str, paragraphs: &[&str], window: Window, charset: Charset) -> Frame {
    let mut page = Page::new(window, charset);
    page.add_text(Part::Title, Style::REVERSE, &format!(" {title}"));
    for paragraph in paragraphs {
        page.add_text(Part::Rule, Style::PLAIN, "");
        page.add_text(Part::Status, Style::PLAIN, paragraph);
    }
    let cursor = Point { row: page.rows.len(), column: 0 };
    page.add_text(Part::Rule, Style::PLAIN, "");
    page.into_frame(cursor)
}

/// Rows that fit the window's width, but may be too many for its height.
struct Page {
    rows: Vec<(Part, Vec<Cell>)>,
    width: usize,
    height: usize,
    charset: Charset,
}

impl Page {
    fn new(window: Window, charset: Charset) -> Self {
        Self { rows: Vec::new(), width: window.columns.min(COLUMNS), height: window.rows, charset }
    }

    /// Adds one row, or more if `text` has to be broken between words.
    fn add_text(&mut self, part: Part, style: Style, text: &str) {
        let cells = self.charset.cells(text.trim_end(), style);
        let mut rest = &cells[..];
        loop {
            let is_space = |cell: &Cell| cell.character == ' ';
            let (end, next) = match rest.get(..=self.width) {
                None => (rest.len(), rest.len()),
                Some(too_long) => match too_long.iter().rposition(is_space) {
                    Some(space @ 1..) => (space, space + 1),
                    _ => (self.width, self.width),
                },
            };
            let mut row = rest[..end].to_vec();
            if style.is_reverse {
                row.resize(self.width, Cell { character: ' ', style });
            }
            self.rows.push((part, row));
            rest = &rest[next..];
            if rest.is_empty() {
                return;
            }
        }
    }

    /// Adds at most `room` rows of the screen, and gives the cursor's place.
    fn add_screen(&mut self, screen: &TextScreen, room: usize) -> Point {
        let style = Style::of(match screen.phosphor {
            Phosphor::Yellow => Colour::Yellow,
            Phosphor::BlueWhite => Colour::BlueWhite,
        });
        let cursor = screen.cursor.map(Point::from).unwrap_or_default();
        let rows = part_with(cursor.row, room, screen.rows.len());
        let columns = part_with(cursor.column, self.width, width_of(screen));
        let place = Point {
            row: self.rows.len() + cursor.row - rows.start,
            column: cursor.column - columns.start,
        };
        for row in &screen.rows[rows] {
            let text: String = row.chars().skip(columns.start).take(columns.len()).collect();
            self.rows.push((Part::Screen, self.charset.cells(&text, style)));
        }
        place
    }

    fn into_frame(mut self, mut cursor: Point) -> Frame {
        while self.rows.len() > self.height {
            // Of equals, `max_by_key` gives the last.
            let least_needed =
                (0..self.rows.len()).max_by_key(|row| self.rows[*row].0).unwrap_or(0);
            self.rows.remove(least_needed);
            cursor.row -= usize::from(least_needed < cursor.row);
        }
        cursor.row = cursor.row.min(self.height - 1);
        Frame { rows: self.rows.into_iter().map(|(_, cells)| cells).collect(), cursor }
    }
}

fn width_of(screen: &TextScreen) -> usize {
    screen.rows[0].chars().count()
}

impl From<Position> for Point {
    fn from(Position { row, column }: Position) -> Self {
        Self { row: row - 1, column: column - 1 }
    }
}

/// The `room` places out of `all` that are shown. They move a page at a time, to have `cursor`.
fn part_with(cursor: usize, room: usize, all: usize) -> Range<usize> {
    let room = room.min(all);
    let start = (cursor - cursor % room).min(all - room);
    start..start + room
}
