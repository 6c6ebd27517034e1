//! A visitor who waits for a display.

use super::{console::Console, ending::Ending, input::Action, output::layout, session::Next};
use crate::{
    line::StationHandle,
    operator::{Lease, Request, Waiting},
    station::Family,
};

pub enum Outcome {
    Granted(Lease),
    GaveUp(Next),
}

/// `likely` is a display like the one that is waited for.
pub async fn wait(
    console: &mut Console,
    mut request: Request,
    likely: &StationHandle,
) -> Result<Outcome, Ending> {
    let title = format!("IBM {}", likely.line().config().terminal.name());
    loop {
        request = match request.granted() {
            Ok(lease) => return Ok(Outcome::Granted(lease)),
            Err(request) => request,
        };
        let Some(waiting) = request.waiting() else { continue };
        // A display that is being reset is as good as theirs, so a pipe's keys are kept for it.
        let is_queued = waiting != Waiting::Resetting;
        if is_queued && let Some(next) = act(console, &request, likely.family())? {
            return Ok(Outcome::GaveUp(next));
        }
        if console.connection.is_ready_for_output() {
            let keys =
                if is_queued { "Keys that you press here are not typed. ^X leaves." } else { "" };
            console.draw(|window, charset| {
                layout::message(&title, &[&waiting.to_string(), keys], window, charset)
            });
        }
        tokio::select! {
            () = console.exchange(true) => {}
            () = request.changed() => {}
        }
    }
}

fn act(
    console: &mut Console,
    request: &Request,
    family: &dyn Family,
) -> Result<Option<Next>, Ending> {
    if let Some(user) = console.take_user() {
        return Ok(Some(Next::User(user)));
    }
    for action in console.take_actions(family)? {
        match action {
            Action::SignIn => return Ok(Some(Next::SignIn)),
            Action::Leave => return Err(Ending::LeftQueue),
            _ => request.note_key(),
        }
    }
    if console.connection.has_ended() { Err(Ending::LeftQueue) } else { Ok(None) }
}
