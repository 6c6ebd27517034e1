//! The screen as orders, on the lines of the manual's figures 1 to 3.

mod formats;
mod tables;

use ibm2848_gam::graphic::{OrderError, Orders, Picture, Point, Size};

use super::screen::{COLUMNS, Message, Pick, Place, Screen, WTO_LINES};

const FIRST_WTOR_LINE: u8 = 41;
const ENTRY_LINE: u8 = 46;
const ENTRY_LENGTH: u16 = 126;

/// Where the options start, to the right of the warnings.
const TABLES_COLUMN: u8 = 35;
const MSGE_COLUMN: u8 = 52;
const YES_COLUMN: u8 = 64;
const NO_COLUMN: u8 = 70;

/// From a character's centre down to its underline.
const UNDERLINE: i32 = 36;

pub(super) fn picture(screen: &Screen, origin: u16) -> Result<Picture<Pick>, OrderError> {
    let mut page = Page(Orders::new(origin));
    page.0.gsrt();
    if let Some(address) = screen.error {
        page.error(address);
    } else {
        // The entry area is first, so that it stays at one address and an update spares what is typed.
        page.0.move_to(Size::Basic.at(ENTRY_LINE, 0)).entry(Size::Basic, ENTRY_LENGTH);
        // What the pen cannot pick comes before the first label.
        page.headers(screen);
        page.tables(screen);
        page.options(screen);
        page.table_options(screen);
        page.messages(screen);
    }
    page.0.repeat().assemble()
}

struct Page(Orders<Pick>);

impl Page {
    fn error(&mut self, address: u16) {
        self.label(Pick::Restart)
            .text(24, 5, "A 2250 ERROR HAS OCCURRED. RECENT LIGHT PEN OR KEYBOARD ACTION")
            .text(25, 5, "MAY NEED TO BE REPEATED. PLEASE USE LIGHT PEN HERE * TO RESTART")
            .text(26, 5, &format!("DISPLAY. BUFFER ADDRESS OF ERROR IS {address:04X}"));
    }

    fn headers(&mut self, screen: &Screen) {
        self.centred(1, "*** USE LIGHT PEN TO DELETE MESSAGES ***")
            .text(2, 0, "*WTO MESSAGES")
            .text(40, 0, "*WTOR MESSAGES")
            .centred(45, "*** USE KEYBOARD TO ENTER COMMANDS ***")
            .centred(48, "*** USE LIGHT PEN TO SELECT OPTIONS ***")
            .text(49, MSGE_COLUMN, "MSGE PRINT")
            .text(50, MSGE_COLUMN, "MSGE HOLD");
        if screen.is_printer_behind() {
            self.text(49, 0, "HARD COPY STUCK-USE 'PRINT=NO'");
        } else if screen.messages.any_waiting() {
            self.text(49, 0, "WTO WAITING-DELETE OR 'HOLD=NO'");
        }
        if screen.requests.any_waiting() {
            self.text(50, 0, "WTOR WAITING-DELETE OR REPLY");
        }
        if let Some(prompt) = screen.messages.prompt() {
            self.text(*WTO_LINES.end(), 0, prompt);
        }
    }

    fn options(&mut self, screen: &Screen) {
        self.label(Pick::Units).text(49, TABLES_COLUMN, "*UNITS");
        self.label(Pick::Commands).text(50, TABLES_COLUMN, "*COMMANDS");
        self.yes_or_no(49, Pick::Print, screen.prints);
        self.yes_or_no(50, Pick::Hold, screen.messages.holds());
        if let Some(exit) = &screen.exit {
            // Far from the other options, so that a finger that misses one does not leave.
            self.label(Pick::Exit).text(51, 0, exit);
        }
    }

    fn yes_or_no(&mut self, line: u8, pick: fn(bool) -> Pick, in_effect: bool) {
        for (choice, column, text) in [(true, YES_COLUMN, "*YES"), (false, NO_COLUMN, "*NO")] {
            self.label(pick(choice)).text(line, column, text);
            if choice == in_effect {
                self.underline(line, column + 1, column + width(text) - 1);
            }
        }
    }

    fn messages(&mut self, screen: &Screen) {
        for (line, message) in (FIRST_WTOR_LINE..).zip(screen.requests.shown()) {
            if let Some(message) = message {
                self.message(line, message, Place::Wtor(message.number), screen.flagged);
            }
        }
        for (line, message) in screen.wto_lines() {
            self.message(line, message, Place::Wto(message.number), screen.flagged);
        }
    }

    fn message(&mut self, line: u8, message: &Message, place: Place, flagged: Option<Place>) {
        self.label(Pick::Message(place));
        if flagged != Some(place) {
            self.text(line, 0, &message.text);
            return;
        }
        let mut column = COLUMNS - width("*YES *NO *ALL");
        let start: String = message.text.chars().take(usize::from(column) - 1).collect();
        self.text(line, 0, &start).underline(line, 0, column - 2);
        let actions =
            [(Pick::Yes(place), "*YES"), (Pick::No(place), "*NO"), (Pick::All(place), "*ALL")];
        let offered = if matches!(place, Place::Wto(_)) { &actions[..] } else { &actions[..2] };
        for &(pick, text) in offered {
            self.label(pick).text(line, column, text);
            column += width(text) + 1;
        }
    }

    fn label(&mut self, pick: Pick) -> &mut Self {
        self.0.label(pick);
        self
    }

    fn text(&mut self, line: u8, column: u8, text: &str) -> &mut Self {
        self.0.move_to(Size::Basic.at(line, column)).text(Size::Basic, text);
        self
    }

    fn centred(&mut self, line: u8, text: &str) -> &mut Self {
        self.text(line, (COLUMNS - width(text)) / 2, text)
    }

    fn underline(&mut self, line: u8, first: u8, last: u8) -> &mut Self {
        let under = |column, overhang: i32| {
            let Point { x, y } = Size::Basic.at(line, column);
            ((x + overhang).clamp(0, Point::MAX), y - UNDERLINE)
        };
        let half = Size::Basic.width() / 2;
        self.0.move_to(under(first, -half)).line_to(under(last, half));
        self
    }
}

fn width(text: &str) -> u8 {
    u8::try_from(text.len()).map_or(COLUMNS, |width| width.min(COLUMNS))
}
