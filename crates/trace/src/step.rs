//! The things that can happen in a trace.

use ibm2848_code::{
    Received, Sender, Station, UnitAddress,
    local::{Ccw, Ending, UnitStatus},
};
use ibm2848_control_unit::{Display, Keys, Position, PrinterState};

/// One step of a conversation.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// Characters on a remote line. None at all from the 2848 means that it stays silent.
    Transmission(Sender, Vec<Received>),
    /// The host's connection drops: on a local line, the one to this device.
    HangUp(Option<Station>),
    /// An operator presses keys.
    Keys(Station, Keys),
    /// A printer changes its state.
    Printer(Station, PrinterState),
    /// A unit is switched on or off.
    Power(UnitAddress, bool),
    /// Buffer parity errors begin or end.
    BufferParityError(bool),
    /// What a display shows at this point.
    Screen(Station, ExpectedScreen),
    /// All the lines that a printer has printed up to this point.
    Paper(Station, Vec<String>),
    /// A local host connects to a device.
    Attach(Station),
    /// A local host starts a command.
    Command(Station, Ccw),
    /// A local device ends a command.
    Ended(Station, Ending),
    /// A local device presents status by itself.
    Interrupt(Station, UnitStatus),
}

/// A display as a trace describes it. What is `None` is not checked.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub struct ExpectedScreen {
    /// Without blanks at the end of a row, and without blank rows at the end.
    pub(crate) rows: Vec<String>,
    pub(crate) cursor: Option<Position>,
    pub(crate) locked: Option<bool>,
}

impl From<&Display> for ExpectedScreen {
    fn from(display: &Display) -> Self {
        let rows = display
            .screen()
            .rows()
            .map(|row| row.iter().map(|cell| cell.to_char()).collect::<String>());
        Self {
            rows: trimmed(rows),
            cursor: Some(display.screen().cursor()),
            locked: Some(display.lock().is_some()),
        }
    }
}

/// Blanks at the end cannot be seen in a file, so they never count.
pub(crate) fn trimmed(rows: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<String> {
    let mut rows: Vec<String> =
        rows.into_iter().map(|row| row.as_ref().trim_end().to_owned()).collect();
    while rows.pop_if(|row| row.is_empty()).is_some() {}
    rows
}
