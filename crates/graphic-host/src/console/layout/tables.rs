//! What is laid over the messages: the unit status table, and the commands.

use ibm2848_gam::graphic::Size;

use super::{Page, formats};
use crate::console::screen::{COLUMNS, COMMANDS_LINES, Commands, Pick, Screen, UNITS_LINES};

const UNITS: u8 = *UNITS_LINES.start();
const UNITS_IN_COLUMN: usize = 16;
const UNIT_WIDTH: usize = 12;

const COMMANDS: u8 = *COMMANDS_LINES.start();
const VERBS_IN_COLUMN: usize = 4;
const VERB_COLUMNS: [u8; 4] = [7, 24, 41, 58];
const OPERAND_COLUMN: u8 = 15;

impl Page {
    /// The parts that the pen cannot pick.
    pub(super) fn tables(&mut self, screen: &Screen) {
        if let Some(units) = screen.units.table() {
            self.text(UNITS + 1, 0, &format!("*{}", ["UNIT STATUS"; 6].join(" ")));
            if units.is_empty() {
                self.text(UNITS + 2, 1, "THE SYSTEM HAS NOT LISTED ITS UNITS YET");
            }
            for (units, column) in units.chunks(UNITS_IN_COLUMN).zip((1..).step_by(UNIT_WIDTH)) {
                for (unit, line) in units.iter().zip(UNITS + 2..) {
                    self.text(line, column, &format!("{} {}", unit.address, unit.status));
                }
            }
        }
        match screen.commands {
            Some(Commands::List) => {
                self.centred(COMMANDS, "*** USE LIGHT PEN TO SELECT COMMAND ***");
            }
            Some(Commands::Format(verb)) => {
                self.text(COMMANDS + 1, 0, "*OPERATION").text(
                    COMMANDS + 1,
                    OPERAND_COLUMN,
                    "OPERAND",
                );
                self.underline(COMMANDS + 1, 0, COLUMNS - 1);
                let at = |column| Size::Basic.at(COMMANDS + 5, column);
                formats::draw(&mut self.0, verb, at(1), at(OPERAND_COLUMN));
            }
            None => {}
        }
    }

    pub(super) fn table_options(&mut self, screen: &Screen) {
        if screen.units.table().is_some() {
            self.label(Pick::EraseUnits).centred(UNITS, "*** USE LIGHT PEN TO ERASE UNITS ***");
        }
        match screen.commands {
            Some(Commands::List) => {
                let lines = (COMMANDS + 2..).step_by(2).take(VERBS_IN_COLUMN);
                let places = VERB_COLUMNS
                    .iter()
                    .flat_map(|&column| lines.clone().map(move |line| (line, column)));
                for ((index, verb), (line, column)) in formats::verbs().enumerate().zip(places) {
                    self.label(Pick::Verb(index)).text(line, column, &format!("*{verb}"));
                }
            }
            Some(Commands::Format(_)) => {
                self.label(Pick::EraseCommand)
                    .centred(COMMANDS, "*** USE LIGHT PEN TO ERASE COMMAND ***");
            }
            None => {}
        }
    }
}
