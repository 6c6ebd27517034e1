//! The commands, endings and interrupts of a local line.

use ibm2848_code::{
    Ebcdic, Station,
    local::{Ccw, Ending, LocalCommand, MAX_COUNT, Sense, UnitStatus},
};

use super::words::{self, Budget, Mistake, Words, hex, setting, unquoted};
use crate::{Step, notation::LOCKED_SUFFIX};

pub(super) fn ccw(words: &mut Words<'_>, budget: &mut Budget) -> Result<Ccw, Mistake> {
    let name = words.expect("a command, such as WRITE")?.to_ascii_uppercase();
    let code = hex(&name).or_else(|_| {
        let plain = name.strip_suffix(LOCKED_SUFFIX);
        let operation = plain.unwrap_or(&name).parse()?;
        Ok::<_, Mistake>(LocalCommand { operation, leaves_locked: plain.is_some() }.code())
    })?;
    let ccw = if Ccw::is_write(code) {
        let data = words.map(|word| budget.repeat(word, data)).collect::<Result<Vec<_>, _>>()?;
        Ccw::write(code, data.concat())
    } else {
        let count = setting(words.next().unwrap_or("count=1")).filter(|(name, _)| name == "count");
        Ccw::other(
            code,
            count.ok_or_else(|| Mistake("this command takes only count=".to_owned()))?.1.parse()?,
        )
    };
    ccw.ok_or_else(too_long)
}

/// What a device says.
pub(crate) enum Answer {
    Ended(Ending),
    Interrupt(UnitStatus),
}

pub(super) fn answer(
    station: Station,
    words: &mut Words<'_>,
    budget: &mut Budget,
) -> Result<Step, Mistake> {
    Ok(match answer_with(words, budget, data)? {
        Answer::Ended(ending) => Step::Ended(station, ending),
        Answer::Interrupt(status) => Step::Interrupt(station, status),
    })
}

/// An answer in which `data` reads each word of data.
pub(crate) fn answer_with(
    words: &mut Words<'_>,
    budget: &mut Budget,
    data: fn(&str) -> Result<Vec<Ebcdic>, Mistake>,
) -> Result<Answer, Mistake> {
    let first = "status= or interrupt=";
    let mut ending = match setting(words.expect(first)?) {
        Some((name, value)) if name == "interrupt" => {
            return Ok(Answer::Interrupt(status(value)?));
        }
        Some((name, value)) if name == "status" => {
            Ending { status: status(value)?, ..Ending::normal(0) }
        }
        _ => return Err(Mistake(format!("an answer begins with {first}"))),
    };
    for word in words {
        match setting(word) {
            Some((name, value)) if name == "sense" => {
                ending.sense = Sense::from_bits_retain(hex(value)?);
            }
            Some((name, value)) if name == "residual" => ending.residual = value.parse()?,
            None if word.eq_ignore_ascii_case("more") => ending.more = true,
            _ => ending.data.extend(budget.repeat(word, data)?),
        }
    }
    if ending.data.len() > MAX_COUNT.into() { Err(too_long()) } else { Ok(Answer::Ended(ending)) }
}

pub(crate) fn too_long() -> Mistake {
    Mistake(format!("a command carries at most {MAX_COUNT} bytes"))
}

fn status(value: &str) -> Result<UnitStatus, Mistake> {
    hex(value).map(UnitStatus::from_bits_retain)
}

fn data(word: &str) -> Result<Vec<Ebcdic>, Mistake> {
    match unquoted(word) {
        Some(text) => Ok(words::text(text)?.iter().map(|character| character.to_local()).collect()),
        None => Ok(vec![Ebcdic(hex(word)?)]),
    }
}
