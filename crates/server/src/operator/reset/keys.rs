//! The pressing of a line's reset keys.

use ibm2848_control_unit::{Dialogue, Key, MessageState};
use tokio::time::sleep_until;
use tracing::warn;

use super::watcher::Watcher;
use crate::{
    line::{StationHandle, Stopped, View},
    operator::{notice::Notice, or_never, stroke::Stroke, type_ahead::TypeAhead},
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
    let keys = &display.line().config().reset_keys;
    let erase = (erases && keys.first() != Some(&Key::Erase)).then_some(Key::Erase);
    let keys: Vec<Key> = erase.into_iter().chain(keys.iter().copied()).collect();

    let mut watcher = Watcher::new(display).await?;
    let mut type_ahead = TypeAhead::new(display.clone());
    let mut first_taken = None;
    for message in keys.split_inclusive(|key| *key == Key::Enter) {
        type_ahead.append(message.iter().copied().map(Stroke::Key).collect());
        let entered = type_all(&mut type_ahead, &mut watcher).await?;
        if let Some(notice) = type_ahead.take_notice().filter(Notice::is_loss) {
            let station = display.id();
            warn!(station, "not all of the reset keys were pressed: {notice}");
            return Ok(Pressed::InPart);
        }
        let Some(serial) = entered else { continue };
        let is_waiting = |view: &View| view.has_message() && view.dialogue.entered == serial;
        let dialogue = watcher.until(|view| !is_waiting(view)).await?;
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
            entered = keys.contains(&Key::Enter).then_some(after.dialogue.entered);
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
