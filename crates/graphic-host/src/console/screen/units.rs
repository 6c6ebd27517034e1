//! The unit status table, made from the system's answer to its own DISPLAY U.
//!
//! That answer is a title, a label line and rows of units. Each line but the title starts with the same
//! number, and other messages may come between them.
//!
//! ```text
//! 031744 0000  IEE450I 03.17.44 UNIT STATUS 012
//! 012  UNIT TYPE STATUS  VOLSER VOLSTATE   UNIT TYPE STATUS  VOLSER VOLSTATE
//! 012  14B  3350  OFFLINE                  150  3330  S      DLIBA1  PUB/RSDNT
//! ```

const MOST: usize = 96;
const TITLE: &str = "IEE450I";
const LABEL: &str = "UNIT TYPE STATUS";

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Unit {
    pub address: String,
    pub status: &'static str,
}

#[derive(Debug, Default)]
pub struct Units {
    /// `Some` while it is on the screen.
    table: Option<Vec<Unit>>,
    is_asked: bool,
    /// The label line of the answer that is being read.
    label: Option<String>,
}

impl Units {
    pub fn table(&self) -> Option<&[Unit]> {
        self.table.as_deref()
    }

    /// Shows an empty table, for the system's answer to fill.
    pub fn ask(&mut self) {
        *self = Self { table: Some(Vec::new()), is_asked: true, label: None };
    }

    pub(super) fn erase(&mut self) {
        *self = Self::default();
    }

    /// Says whether `line` was a part of the answer, and so is no message.
    pub(super) fn take(&mut self, line: &str) -> bool {
        if line.contains(LABEL) {
            // An answer to the operator's own command is for them to read.
            self.label = std::mem::take(&mut self.is_asked).then(|| line.into());
            return self.label.is_some();
        }
        let (Some(table), Some(label)) = (&mut self.table, &self.label) else {
            return self.is_asked && line.contains(TITLE);
        };
        let Some(row) = row(label, line) else { return false };
        table.extend(row.into_iter().take(MOST - table.len()));
        true
    }
}

/// The units that stand under each UNIT of `label`.
fn row(label: &str, line: &str) -> Option<Vec<Unit>> {
    let columns: Vec<_> = label.match_indices(LABEL).map(|(column, _)| column).collect();
    if line.get(..columns[0]) != label.get(..columns[0]) {
        return None;
    }
    let cells = columns.iter().filter_map(|&column| line.get(column..));
    let units = cells.filter(|cell| !cell.trim().is_empty()).map(unit);
    units.collect::<Option<Vec<_>>>().filter(|units| !units.is_empty())
}

fn unit(cell: &str) -> Option<Unit> {
    let mut words = cell.split_whitespace();
    let (address, _type, status) = (words.next()?, words.next()?, words.next()?);
    // What follows a hyphen, such as busy or not ready, has no place in the manual's table.
    let status = match status.split('-').next()? {
        "A" => "ALLOC",
        "O" => "UNALLOC",
        "S" => "SYSRES",
        "C" => "CONSOLE",
        "OFFLINE" => "OFFLINE",
        _ => return None,
    };
    let is_address = address.len() == 3 && address.chars().all(|c| c.is_ascii_hexdigit());
    is_address.then(|| Unit { address: address.into(), status })
}
