//! What follows the display in a step: commands, data, keys, places and times.

use std::time::Duration;

use ibm2848_code::{Ebcdic, choose, local::Ccw};
use ibm2848_graphic_unit::{Check, Command, Keys, Pen, Point, font};

use crate::{
    graphic::notation::{CHECKS, QUOTE},
    parse::{
        local::too_long,
        words::{Budget, Mistake, Words, hex, unquoted},
    },
};

pub(super) fn ccw(words: &mut Words<'_>, budget: &mut Budget) -> Result<Ccw, Mistake> {
    let name = words.expect("a command, such as WRITE")?;
    let code = hex(name).or_else(|_| name.parse().map(|command: Command| command as u8))?;
    let count = words.take_last_setting("count").map(str::parse).transpose()?;
    let data = words.map(|word| budget.repeat(word, data)).collect::<Result<Vec<_>, _>>()?.concat();
    let sends = Ccw::is_write(code) || !data.is_empty();
    if sends && !Ccw::is_write(code) && Ccw::control(code, Vec::new()).is_none() {
        return Err(Mistake("this command takes only count=".to_owned()));
    }
    let ccw = match count {
        _ if !sends => Ccw::other(code, count.unwrap_or(1)),
        Some(_) => return Err(Mistake("a command that sends data takes no count=".to_owned())),
        None if Ccw::is_write(code) => Ccw::write(code, data),
        None => Ccw::control(code, data),
    };
    ccw.ok_or_else(too_long)
}

pub(super) fn data(word: &str) -> Result<Vec<Ebcdic>, Mistake> {
    if let Some(written) = unquoted(word) {
        return Ok(text(written)?.chars().filter_map(font::code).map(Ebcdic).collect());
    }
    let byte = |at| word.get(at..at + 2).and_then(|digits| hex(digits).ok()).map(Ebcdic);
    let bytes: Option<Vec<Ebcdic>> = (0..word.len()).step_by(2).map(byte).collect();
    bytes.filter(|bytes| !bytes.is_empty()).ok_or_else(|| {
        Mistake(format!("{word:?} is not data: use \"text\", or hex with two digits for each byte"))
    })
}

/// What stood between quotation marks, in characters that the machine has.
pub(super) fn text(written: &str) -> Result<String, Mistake> {
    let text = with_quotes(written).to_ascii_uppercase();
    match text.chars().find(|character| font::code(*character).is_none()) {
        Some(lacking) => Err(Mistake(format!("this display has no {lacking:?}"))),
        None => Ok(text),
    }
}

pub(super) fn keys(words: &mut Words<'_>) -> Result<Keys, Mistake> {
    Ok(with_quotes(words.quoted("the keys")?).parse()?)
}

fn with_quotes(written: &str) -> String {
    written.to_ascii_lowercase().replace(QUOTE, "\"")
}

pub(super) fn pen(words: &mut Words<'_>) -> Result<Option<Pen>, Mistake> {
    let first = words.expect("a place, such as 2048,1024, or off")?;
    if first.eq_ignore_ascii_case("off") {
        return Ok(None);
    }
    Ok(Some(Pen { at: point(first)?, pressed: flag(words, "pressed")? }))
}

/// Whether the word `name` follows. No other may.
pub(super) fn flag(words: &mut Words<'_>, name: &'static str) -> Result<bool, Mistake> {
    Ok(words.next().map(|word| choose(word, &[name])).transpose()?.is_some())
}

pub(super) fn place(words: &mut Words<'_>) -> Result<Point, Mistake> {
    point(words.expect("a place, such as 2048,1024")?)
}

fn point(word: &str) -> Result<Point, Mistake> {
    let numbers = word.split_once(',').and_then(|(x, y)| x.parse().ok().zip(y.parse().ok()));
    let (x, y) = numbers
        .ok_or_else(|| Mistake(format!("{word:?} is not a place: use X,Y, from 0 to 4095")))?;
    Ok(Point::new(x, y)?)
}

pub(super) fn check(words: &mut Words<'_>) -> Result<Check, Mistake> {
    let name = choose(words.expect("a check, such as data")?, &CHECKS.map(|(name, _)| name))?;
    Ok(CHECKS.into_iter().find(|(known, _)| *known == name).map_or(Check::Data, |(_, check)| check))
}

/// Seconds, read as digits so that no microsecond is lost in rounding.
pub(super) fn time(written: &str) -> Result<Duration, Mistake> {
    let (whole, fraction) = written.split_once('.').unwrap_or((written, ""));
    let is_fraction = fraction.len() <= 6 && fraction.bytes().all(|digit| digit.is_ascii_digit());
    match (whole.parse::<u32>(), format!("{fraction:0<6}").parse()) {
        (Ok(seconds), Ok(micros)) if is_fraction => {
            Ok(Duration::from_secs(seconds.into()) + Duration::from_micros(micros))
        }
        _ => {
            Err(Mistake(format!("{written:?} is not a time: use seconds, with up to six decimals")))
        }
    }
}
