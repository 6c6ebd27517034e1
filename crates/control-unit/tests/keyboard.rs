//! The guide's key table (section B.2.f), for both cursors.

use ibm2848_code::{Model, Station, UnitAddress};
use ibm2848_control_unit::{
    Cursor, KeyError, Keyboard, Keys, Lock, PrinterState, UnitConfig, Units,
};

struct Desk(Units);

fn station(written: &str) -> Station {
    written.parse().unwrap()
}

impl Desk {
    /// A model 1, with 6 rows of 40.
    fn new(change: impl FnOnce(&mut UnitConfig)) -> Self {
        let mut config = UnitConfig::new(UnitAddress::A0);
        config.model = Model::One;
        change(&mut config);
        Self(Units::new([config]).unwrap())
    }

    fn press(&mut self, keys: &str) -> Result<(), KeyError> {
        self.0.press(station("A0A0"), &keys.parse::<Keys>()?)
    }

    /// The rows joined by `/`, and the cursor.
    fn seen(&self) -> (String, (usize, usize)) {
        let screen = self.0.display(station("A0A0")).unwrap().screen();
        let row = |cells: &[_]| ibm2848_code::Text::from(cells).shown().trim_end().to_owned();
        let rows: Vec<String> = screen.rows().map(row).collect();
        (
            rows.join("/").trim_end_matches('/').to_owned(),
            (screen.cursor().row, screen.cursor().column),
        )
    }

    fn lock(&self) -> Option<Lock> {
        self.0.display(station("A0A0")).unwrap().lock()
    }

    fn paper(&self) -> Option<String> {
        self.0.print_job().map(|job| job.paper)
    }
}

#[track_caller]
fn check(cursor: Cursor, table: &[(&str, &str, (usize, usize))]) {
    for (keys, rows, position) in table {
        let mut desk = Desk::new(|config| config.cursor = cursor);
        desk.press(keys).unwrap();
        assert_eq!(desk.seen(), ((*rows).to_owned(), *position), "{keys} with the {cursor} cursor");
    }
}

#[test]
fn keys_that_are_alike_for_both_cursors() {
    for cursor in Cursor::ALL {
        check(
            *cursor,
            &[
                ("ab1@", "AB1@", (1, 5)),
                ("A{check}", "A■", (1, 3)),
                ("AB{erase}", "", (1, 1)),
                ("NAME{start}", "NAME▶", (1, 6)),
                ("NAME{start}WRONG{start}", "NAME▶", (1, 6)),
                ("AB{newline}", "AB▲", (2, 1)),
                ("{backspace}", "", (6, 40)),
                ("{backspace}XY", &format!("Y/////{}X", " ".repeat(39)), (1, 2)),
            ],
        );
    }
}

#[test]
fn the_nondestructive_cursor_moves_without_harm() {
    check(
        Cursor::Nondestructive,
        &[
            ("AB{backspace}", "AB", (1, 2)),
            ("ABC{left}{right}", "ABC", (1, 4)),
            ("ABCD{left}{left} ", "AB D", (1, 4)),
            ("AB{up}", "AB", (6, 3)),
            ("AB{down}", "AB", (2, 3)),
            ("AB{up}{down}", "AB", (1, 3)),
            ("{up}{newline}", "/////▲", (1, 1)),
            ("ABC{left}{enter}", "AB▬", (1, 3)),
            ("AB{print}", "AB▬", (1, 3)),
            ("{start}{left}{start}", "▶", (1, 2)),
        ],
    );
}

#[test]
fn the_destructive_cursor_erases_what_it_moves_onto() {
    check(
        Cursor::Destructive,
        &[
            ("AB{backspace}", "A", (1, 2)),
            ("AB{up}", "AB", (1, 4)),
            ("AB{down}", "AB", (1, 4)),
            ("AB{enter}", "AB", (1, 3)),
            ("AB{print}", "AB", (1, 3)),
            // The sixth NEW LINE lands on the A, and ADVANCE on the B.
            ("ABC\n\n\n\n\n\n{right}", "  C▲/▲/▲/▲/▲/▲", (1, 2)),
        ],
    );
}

#[test]
fn a_second_start_spares_what_is_right_of_a_new_line() {
    let mut desk = Desk::new(|_| {});
    desk.press(&format!("           NAME{}{{start}}J.SMITH\n55{{start}}", "{left}".repeat(15)))
        .unwrap();
    assert_eq!(desk.seen(), ("▶       ▲  NAME".to_owned(), (1, 2)));
}

#[test]
fn enter_locks_every_key_but_erase() {
    let mut desk = Desk::new(|_| {});
    desk.press("A{enter}").unwrap();
    for key in ["B", "{start}", "{enter}", "{newline}", "{print}", "{left}", "{up}"] {
        assert_eq!(desk.press(key), Err(KeyError::Locked));
    }
    desk.press("{erase}B").unwrap();
    assert_eq!((desk.seen().0.as_str(), desk.lock()), ("B", None));
}

#[test]
fn keys_are_pressed_all_or_not_at_all() {
    let mut desk = Desk::new(|_| {});
    assert_eq!(desk.press("A{print}{enter}B"), Err(KeyError::Locked));
    assert_eq!(desk.press("HI!"), Err(KeyError::NoSuchKey('!')));
    assert_eq!(desk.press("A{pf1}"), Err(KeyError::UnknownName("pf1".into())));
    assert_eq!((desk.seen().0.as_str(), desk.lock(), desk.paper()), ("", None, None));
}

#[test]
fn keyboards_have_only_their_own_keys() {
    let mut numeric = Desk::new(|config| config.keyboards = vec![Keyboard::Numeric]);
    assert_eq!(numeric.press("1a"), Err(KeyError::NoSuchKey('A')));
    assert_eq!(numeric.press("{start}-12.5{enter}"), Ok(()));
    let mut none = Desk::new(|config| config.keyboards = vec![Keyboard::None]);
    assert_eq!(none.press("{erase}"), Err(KeyError::NoKeyboard));
}

#[test]
fn print_prints_up_to_the_cursor_less_what_is_right_of_a_new_line() {
    let mut desk = Desk::new(|_| {});
    desk.press("{start}A HIDDEN{left}{left}{left}{left}{left}{left}{left}\nBC{left}{print}")
        .unwrap();
    assert_eq!(desk.paper().as_deref(), Some("¢A\nB\n"));
}

#[test]
fn print_waits_for_the_printer() {
    let mut desk = Desk::new(|_| {});
    desk.0.set_printer_state(station("A0A2"), PrinterState::NotReady);
    desk.press("LATER{print}").unwrap();
    assert_eq!((desk.lock(), desk.paper()), (Some(Lock::Printer), None));
    desk.0.set_printer_state(station("A0A2"), PrinterState::Ready);
    assert_eq!((desk.lock(), desk.paper().as_deref()), (None, Some("LATER\n")));
}

#[test]
fn print_with_no_printer_is_a_blank() {
    let mut desk = Desk::new(|config| config.printer = false);
    desk.press("AB{left}{print}").unwrap();
    assert_eq!(desk.seen(), ("A".to_owned(), (1, 3)));
}
