//! GAAP, GAQ, GUNIT and GDAP.

use std::sync::atomic::{AtomicU8, Ordering};

use super::{Error, mode::choose};
use crate::{AttentionError, Dcb, Gacb, dar, spar};

/// What GAAP sets `gacbptr` to: a GACB, and the last attention taken from it.
#[derive(Debug)]
#[must_use = "attentions are queued only while this lives"]
pub struct GacbPtr {
    gacb: Gacb,
    unit: AtomicU8,
}

#[derive(Clone, Copy)]
enum Mode {
    Relinquish,
    Wait,
    Conditional,
    Clear,
}

const MODES: [(&str, Mode); 4] =
    [("R", Mode::Relinquish), ("W", Mode::Wait), ("C", Mode::Conditional), ("X", Mode::Clear)];

/// GAAP: starts to queue the attentions of `dcb`.
pub fn gaap(dcb: &Dcb) -> Result<GacbPtr, Error> {
    if dcb.interrupts().look(|state| state.queues.any_specified()) {
        return Err(AttentionError::AlreadySpecified.into());
    }
    let gacb = Gacb::saec(dcb);
    spar([&gacb], 0)?;
    Ok(GacbPtr { gacb, unit: AtomicU8::new(0) })
}

/// GAQ: looks at the queue, and returns `cond`: whether it took an attention.
///
/// | `mode` | what it does | `unit` |
/// | --- | --- | --- |
/// | `W` | waits for an attention | a unit, or 0 for any |
/// | `C` | takes one if it is there | a unit, or 0 for any |
/// | `R` | the same as `W` | 0 |
/// | `X` | clears the queue | 0 |
pub async fn gaq(gacbptr: &GacbPtr, mode: &str, unit: u8) -> Result<bool, Error> {
    let gacb = &gacbptr.gacb;
    let wanted = (unit != 0).then_some(unit);
    let taken = match (choose(mode, &MODES)?, wanted) {
        (Mode::Wait, _) => gacb.attninq_wait(wanted).await.map(Some),
        (Mode::Conditional, _) => gacb.attninq_conditional(wanted),
        (Mode::Relinquish, None) => gacb.attninq_relinquish().await.map(Some),
        (Mode::Clear, None) => gacb.attninq_clear().map(|()| None),
        (Mode::Relinquish | Mode::Clear, Some(_)) => return Err(Error::Unit(unit)),
    };
    match taken {
        Ok(Some(comarea)) => {
            gacbptr.unit.store(comarea.unit(), Ordering::Relaxed);
            Ok(true)
        }
        Ok(None) => Ok(false),
        Err(AttentionError::NoKeyboard(unit)) => Err(Error::Unit(unit)),
        Err(other) => Err(other.into()),
    }
}

/// GUNIT: the unit of the last attention that GAQ took, or 0 before the first.
pub fn gunit(gacbptr: &GacbPtr) -> u8 {
    gacbptr.unit.load(Ordering::Relaxed)
}

/// GDAP: stops queueing attentions, and drops those that wait.
pub fn gdap(gacbptr: &GacbPtr) -> Result<(), Error> {
    Ok(dar([&gacbptr.gacb])?)
}
