//! The painter, against a terminal emulator that is not ours.

use proptest::{collection::vec, prelude::*, sample::select};

use super::{
    Charset, Frame, Painter,
    frame::{Cell, Colour, Point, Style},
};
use crate::telnet::protocol::Window;

const WINDOW: Window = Window { columns: 30, rows: 6 };

fn frames() -> impl Strategy<Value = Frame> {
    let style = select(vec![Style::PLAIN, Style::REVERSE, Style::of(Colour::Yellow)]);
    let run = (select(&[" ", "          ", "A", "B▶"][..]), style);
    let row = vec(run, 0..12).prop_map(|runs| {
        let cells = runs.into_iter().flat_map(|(text, style)| Charset::Utf8.cells(text, style));
        cells.take(WINDOW.columns).collect()
    });
    (vec(row, 1..=WINDOW.rows), 0..WINDOW.rows, 0..WINDOW.columns)
        .prop_map(|(rows, row, column)| Frame { rows, cursor: Point { row, column } })
}

fn assert_shows(terminal: &vt100::Screen, frame: &Frame) {
    for (row, column) in (0..6).flat_map(|row| (0..30).map(move |column| (row, column))) {
        let wanted = frame.rows.get(usize::from(row)).and_then(|row| row.get(usize::from(column)));
        let Cell { character, style } = *wanted.unwrap_or(&Cell::BLANK);
        let shown = terminal.cell(row, column).unwrap();
        assert_eq!(
            (shown.contents().chars().next().unwrap_or(' '), shown.inverse(), shown.bold()),
            (character, style.is_reverse, style.colour != Colour::Plain),
            "row {row}, column {column}"
        );
    }
    let (row, column) = terminal.cursor_position();
    assert_eq!(Point { row: row.into(), column: column.into() }, frame.cursor);
}

proptest! {
    #[test]
    fn a_terminal_shows_each_frame_whatever_it_has_echoed(
        steps in vec((frames(), vec(select(&["x", "a long word", "\r\n"][..]), 0..3)), 1..6),
    ) {
        let (mut painter, mut terminal) = (Painter::default(), vt100::Parser::default());
        terminal.screen_mut().set_size(6.try_into().unwrap(), 30.try_into().unwrap());
        for (frame, echoes) in steps {
            terminal.process(painter.paint(&frame, WINDOW).as_bytes());
            assert_shows(terminal.screen(), &frame);
            assert_eq!(painter.paint(&frame, WINDOW), "");
            for echo in echoes {
                terminal.process(echo.as_bytes());
                if echo == "\r\n" {
                    painter.note_echoed_return();
                } else {
                    painter.note_echo(echo.len());
                }
            }
        }
    }
}

#[test]
fn no_text_reaches_a_terminal_as_a_control_or_a_wide_character() {
    let shown = |charset: Charset| {
        let cells = charset.cells("é▶¬\x1b\u{9b}漢", Style::PLAIN);
        cells.iter().map(|cell| cell.character).collect::<String>()
    };
    assert_eq!(shown(Charset::Utf8), "é▶¬U+001BU+009BU+6F22");
    assert_eq!(shown(Charset::Ascii), "U+00E9>~U+001BU+009BU+6F22");
}
