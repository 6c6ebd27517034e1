//! The lines that describe the installation.

use ibm2848_code::{Wire, choose};
use ibm2848_control_unit::{ConfigError, Keyboard, UnitConfig};

use super::words::{Mistake, Words, setting};

pub(super) fn wire(words: &mut Words<'_>) -> Result<Wire, Mistake> {
    let wire: Wire = words.parse("ascii, ascii8 or hercules-2703")?;
    let Some(word) = words.next() else { return Ok(wire) };
    let parity = setting(word)
        .filter(|(name, _)| name == "parity")
        .map(|(_, value)| value.parse())
        .transpose()?;
    let wire = parity.and_then(|parity| wire.with_parity(parity));
    wire.ok_or_else(|| {
        Mistake(format!("{word:?} is not allowed: only `wire ascii` takes a setting, parity="))
    })
}

pub(super) fn unit(words: &mut Words<'_>, others: &[UnitConfig]) -> Result<UnitConfig, Mistake> {
    let mut unit = UnitConfig::new(words.parse("a unit, such as A0")?);
    if others.iter().any(|other| other.address == unit.address) {
        return Err(ConfigError::Duplicate(unit.address).into());
    }
    let mut displays = None;
    let mut keyboards = vec![Keyboard::default()];
    let yes = |value| choose(value, &["yes", "no"]).map(|answer| answer == "yes");
    for word in words {
        let (name, value) = setting(word).unwrap_or_default();
        match name.as_str() {
            "model" => unit.model = value.parse()?,
            "displays" => displays = Some(value.parse()?),
            "keyboard" => keyboards = value.split(',').map(str::parse).collect::<Result<_, _>>()?,
            "cursor" => unit.cursor = value.parse()?,
            "line-addressing" => unit.line_addressing = yes(value)?,
            "printer" => unit.printer = yes(value)?,
            _ => {
                let settings = "model= displays= keyboard= cursor= line-addressing= or printer=";
                return Err(Mistake(format!("{word:?} is not allowed: use {settings}")));
            }
        }
    }
    unit.set_displays(displays, &keyboards)?;
    Ok(unit)
}
