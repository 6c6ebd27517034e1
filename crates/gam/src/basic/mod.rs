//! Basic attention handling: attentions are queued for routines, by priority.

mod gacb;
mod routine;

pub use gacb::{Comarea, Gacb};

use crate::{AttentionError, Gtype, queues::Queues};

const HIGHEST_PRIORITY: u8 = 127;

/// SPAR: makes `gacbs` available, with priority `prty` from 0 to 127.
///
/// Each attention goes to the available GACB with the highest priority, and among equals to the
/// one specified last. With none available it is lost, except that attentions from before a DCB's
/// first SPAR are kept for it. An error stops the list, and the GACBs before it stay specified.
pub fn spar<'a>(gacbs: impl IntoIterator<Item = &'a Gacb>, prty: u8) -> Result<(), AttentionError> {
    if prty > HIGHEST_PRIORITY {
        return Err(AttentionError::Priority(prty));
    }
    each_once(gacbs, |queues, gacb| queues.specify(gacb.id(), prty))
}

/// DAR: makes `gacbs` unavailable, and drops the attentions that wait for them.
///
/// A routine that has relinquished control is not active: its ATTNINQ returns an error.
/// An error stops the list, and the GACBs before it stay deleted.
pub fn dar<'a>(gacbs: impl IntoIterator<Item = &'a Gacb>) -> Result<(), AttentionError> {
    each_once(gacbs, |queues, gacb| queues.delete(gacb.id()))
}

/// A GACB that is in the list twice counts once.
fn each_once<'a>(
    gacbs: impl IntoIterator<Item = &'a Gacb>,
    act: impl Fn(&mut Queues, &Gacb) -> Result<(), AttentionError>,
) -> Result<(), AttentionError> {
    let mut done = Vec::new();
    for gacb in gacbs {
        if !done.contains(&gacb) {
            gacb.dcb().interrupts().change(|state| {
                state.require(Gtype::Basic)?;
                act(&mut state.queues, gacb)
            })?;
            done.push(gacb);
        }
    }
    Ok(())
}
