//! Carriage control: what a listing says about moving the paper.

use super::{
    machine::{Motion, Notation},
    printout::{FORM_FEED, MOST_PASSES, Printout},
};

/// How the records of a listing move the paper.
pub enum Control {
    /// By carriage returns and form feeds in the text, as in a file of Hercules' printer.
    InText,
    /// By column 1, before the line is printed.
    Asa,
    /// By a command, after the line is printed.
    Machine(Notation),
}

impl Control {
    /// Plain text, with form feeds.
    pub fn obey(&self, records: &[String]) -> Result<String, String> {
        let mut printout = Printout::default();
        for (record, number) in records.iter().zip(1..) {
            let is_first = number == 1;
            let obeyed = match self {
                Self::InText => {
                    in_text(&mut printout, record, is_first);
                    continue;
                }
                Self::Asa => asa(&mut printout, record, is_first),
                Self::Machine(notation) => machine(&mut printout, record, notation),
            };
            obeyed.ok_or_else(|| self.refusal(record, number))?;
        }
        Ok(printout.finish())
    }

    /// The record with blanks for all that is not printed, so that its text keeps its columns.
    pub fn blank_out(&self, record: &str) -> String {
        let text = match self {
            Self::InText => record,
            Self::Asa => split_asa(record).1,
            Self::Machine(notation) => match notation.split(record) {
                Some((command, text)) if command.prints() => text,
                _ => "",
            },
        };
        let skipped = record[..record.len() - text.len()].chars().count();
        " ".repeat(skipped) + &text.replace(['\r', '\n'], " ")
    }

    fn refusal(&self, record: &str, number: usize) -> String {
        let advice = match self {
            Self::Machine(_) => {
                "machine carriage control: use --asa for a blank, 0, -, 1 or +, or leave out --machine"
            }
            _ => "ASA carriage control: use a blank, 0, -, 1 or +, or leave out --asa",
        };
        format!("line {number}, column 1: {:?} is not {advice}", split_asa(record).0)
    }
}

fn in_text(printout: &mut Printout, record: &str, is_first: bool) {
    printout.space(usize::from(!is_first));
    for (index, line) in record.split(FORM_FEED).enumerate() {
        if index > 0 {
            printout.start_page();
        }
        // So many carriage returns are the line ends of a file to which a line feed was added.
        let are_lines = line.split('\r').filter(|pass| !pass.is_empty()).count() > MOST_PASSES;
        for (index, pass) in line.split('\r').enumerate() {
            printout.space(usize::from(are_lines && index > 0));
            printout.strike(pass);
        }
    }
}

fn split_asa(record: &str) -> (char, &str) {
    let mut characters = record.chars();
    (characters.next().unwrap_or(' '), characters.as_str())
}

fn asa(printout: &mut Printout, record: &str, is_first: bool) -> Option<()> {
    let (control, text) = split_asa(record);
    let lines: usize = match control {
        '+' => 0,
        '0' => 2,
        '-' => 3,
        // A 1053 has no carriage tape, so a skip to any channel but the first is one line.
        '1'..='9' | 'A'..='C' => 1,
        blank if blank.is_whitespace() => 1,
        _ => return None,
    };
    // The paper already stands at the first line.
    printout.space(lines.saturating_sub(is_first.into()));
    if matches!(control, '1' | FORM_FEED) {
        printout.start_page();
    }
    printout.strike(text);
    Some(())
}

fn machine(printout: &mut Printout, record: &str, notation: &Notation) -> Option<()> {
    let (command, text) = notation.split(record)?;
    if command.prints() {
        printout.strike(text);
    }
    match command.motion() {
        Motion::Space(lines) => printout.space(lines),
        Motion::Skip(channel) => {
            printout.end_line();
            if channel == 1 {
                printout.start_page();
            }
        }
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn records(text: &str) -> Vec<String> {
        text.split('\n').map(String::from).collect()
    }

    fn obey(control: &Control, text: &str) -> Result<String, String> {
        control.obey(&records(text))
    }

    fn machine(text: &str) -> Result<String, String> {
        obey(&Control::Machine(Notation::of(&records(text), None)), text)
    }

    #[test]
    fn asa_control_acts_before_its_line() {
        let plain = obey(&Control::Asa, "1TOP\n0TWO\n ONE\n\n-THREE\n7CHANNEL\n1NEXT").unwrap();
        assert_eq!(plain, "\x0CTOP\n\nTWO\nONE\n\n\n\nTHREE\nCHANNEL\n\x0CNEXT");
        assert_eq!(obey(&Control::Asa, "+FIRST\n+      LINE").unwrap(), "FIRST LINE");
    }

    #[test]
    fn machine_control_acts_after_its_line_in_each_notation() {
        for text in [
            "8b\n01A\n03\n11  B\n0b\n19C\n91D\n9b\n89E\n09F",
            "‹\n\x01A\n\x03\n\x11  B\n\x0B\n\x19C\n‘D\n›\n‰E\n\tF",
            "»\n\x01A\n\x03\n\x11  B\n\x0B\n\x19C\njD\nº\niE\n\u{8D}F",
        ] {
            assert_eq!(machine(text).unwrap(), "\x0CA B\n\n\nC\n\n\nD\nE\n\x0CF\n");
        }
    }

    #[test]
    fn text_in_column_1_is_not_thrown_away() {
        let refusal = obey(&Control::Asa, " FINE\nHELLO").unwrap_err();
        assert!(refusal.starts_with("line 2, column 1: 'H'"));
        assert!(machine("TOTALS").unwrap_err().starts_with("line 1, column 1: 'T'"));
    }

    #[test]
    fn a_carriage_return_goes_back_over_its_line_unless_there_are_too_many() {
        assert_eq!(obey(&Control::InText, "A\r\r  B\r\x0CC\n\nD").unwrap(), "A B\x0CC\n\nD");
        let lines = "A\r\r".repeat(17) + "B";
        assert_eq!(obey(&Control::InText, &lines).unwrap(), lines.replace('\r', "\n"));
    }
}
