//! The pressing of a line's reset keys.

use ibm2848_code::dialogue::{Dialogue, MessageState};
use tokio::time::sleep_until;
use tracing::warn;

use super::watcher::Watcher;
use crate::{
    line::{StationHandle, Stopped},
    operator::{notice::Notice, or_never, type_ahead::TypeAhead},
    station::{Key, Stroke, View},
};

/// What has come of pressing them.
pub enum Pressed {
    /// The host has taken each of their messages. If they have any, this is how things stood
    /// after the first.
    Taken(Option<Dialogue>),
    /// Some were given up, as the host did not ask for them.
    InPart,
    /// Somebody has withdrawn or replaced a message.
    NotTaken,
}

/// Presses ERASE if `erases`, and then the reset keys. Each message waits for as long as the host takes.
pub async fn press(display: &StationHandle, erases: bool) -> Result<Pressed, Stopped> {
    let mut keys = display.family().reset_keys(display.line().config());
    if !display.family().can_erase() {
        display.wipe().await?;
    } else if erases && keys.first() != Some(&Key::Erase) {
        keys.insert(0, Key::Erase);
    }

    let mut watcher = Watcher::new(display).await?;
    let mut type_ahead = TypeAhead::new(display.clone());
    let mut first_taken = None;
    for message in keys.split_inclusive(|key| key.may_lock()) {
        type_ahead.append(message.iter().copied().map(Stroke::Key).collect());
        let entered = type_all(&mut type_ahead, &mut watcher).await?;
        if let Some(notice) = type_ahead.take_notice().filter(Notice::is_loss) {
            let station = display.id();
            warn!(station, "not all of the reset keys were pressed: {notice}");
            if matches!(notice, Notice::Refused(_)) {
                // The same screen would refuse them again.
                watcher.changed().await?;
            }
            return Ok(Pressed::InPart);
        }
        let Some(serial) = entered else { continue };
        let is_waiting = |view: &View| view.has_message() && view.dialogue.entered == serial;
        let dialogue = watcher.until_taken(|view| !is_waiting(view)).await?;
        let is_taken = matches!(dialogue.message, MessageState::Taken | MessageState::Answered);
        if !is_taken || dialogue.entered != serial {
            return Ok(Pressed::NotTaken);
        }
        first_taken.get_or_insert(dialogue);
    }
    Ok(Pressed::Taken(first_taken))
}

/// Gives the serial number of the message that has been entered, if one has.
async fn type_all(
    type_ahead: &mut TypeAhead,
    watcher: &mut Watcher,
) -> Result<Option<u64>, Stopped> {
    let mut entered = None;
    loop {
        let note = |keys: &[Key], after: &View| {
            let sends = keys.last().is_some_and(|key| key.may_lock()) && after.has_message();
            entered = sends.then_some(after.dialogue.entered);
        };
        type_ahead.work(note).await?;
        if type_ahead.held() == 0 {
            return Ok(entered);
        }

        tokio::select! {
            changed = watcher.changed() => changed?,
            () = or_never(type_ahead.deadline().map(sleep_until)) => {}
        }
    }
}
