//! The on-line terminal test: requests that an operator enters and the program never sees.

use ibm2848_code::{Ascii8, Character, DeviceAddress, Row, Station, Text, UnitAddress};

use crate::Write;

const REQUEST: &str = "99999";

/// IBM's patterns, which work the 1053's type ball hardest.
const TILT: &str = "▲A_CTEVGXHY%?BSDUFWIZ:(J<L▲)N*P'Q|>▶K¬M;O■R=▲";
const ROTATE: &str = "▲AIEDHBJRNMQK_ZVUYS(■)¬'▶195▲482#3670=<;*|:TWX?LOP>CFG%▲";
const TWIST: &str = "▲A#_$C9TIE6VFG4XDH2YB%0S&D7FXW5IVZ▲3#1(=R3O<■M5K);>8Q¬P0N▶L2J|4N6Q9▲";
const ALL_CHARACTERS: &str = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";

/// Whether a block that starts with `head` can still turn out to be a request.
pub(super) fn may_begin_with(head: &[Ascii8]) -> bool {
    let text = head.iter().skip(2).map(|byte| byte.to_line().bits());
    text.zip(REQUEST.bytes()).all(|(found, wanted)| found == wanted)
}

/// The write that `message` asks for. `None` if it is an ordinary message or a faulty request.
///
/// A request is `99999`, the test, any character, the unit's number, the device's number and text.
pub(super) fn requested_by(asker: Station, message: &Text) -> Option<Write> {
    let shown = |text: &[Character]| Text::from(text).shown();
    let number = |at: usize| {
        let digits = shown(message.get(at..at + 2)?);
        digits.bytes().all(|digit| digit.is_ascii_digit()).then(|| digits.parse::<u8>().ok())?
    };
    let write = |to: Station, text: &str| Some(Write::ti(to, &Text::parse(text).ok()?));

    message.get(..REQUEST.len()).filter(|head| shown(head) == REQUEST)?;
    let kind = number(5)?;
    if kind == 9 {
        let (unit, device) = (asker.unit.number(), asker.device.number()?);
        return write(asker, &format!("DC+DV {unit:02}{device:02}"));
    }
    let unit = UnitAddress::from_number(number(8)?)?;
    let target = Station { unit, device: DeviceAddress::from_number(number(10)?)? };
    let text = shown(&message[12..]);
    match (kind, text.chars().last()) {
        (5, Some(last)) if ALL_CHARACTERS.starts_with(&text) => {
            write(target, &format!("CMP VLD-{last}"))
        }
        (1 | 5, _) => Some(Write::ti(target, message)),
        (2, _) => write(target, TILT),
        (3, _) => write(target, ROTATE),
        (4, _) => write(target, TWIST),
        (6, _) => write(target, &format!("▲{ALL_CHARACTERS}▲")),
        (8, _) => Some(Write::tl(target, Row::new(number(12)?)?, message)),
        _ => None,
    }
}
