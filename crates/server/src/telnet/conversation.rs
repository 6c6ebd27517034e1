//! The steps of one connection: the greeting, the token, the queue, and the display.

use std::convert::Infallible;

use ibm2848_code::Station;
use tracing::warn;

use super::{
    console::Console,
    ending::Ending,
    login,
    queue::{self, Outcome},
    session::{Next, Session},
};
use crate::{
    hub::Hub,
    line::StationHandle,
    operator::{Operator, Role},
};

/// `telnet -l staff` asks for the token where visitors need none.
const STAFF: &str = "staff";

pub async fn run(console: &mut Console, hub: &Hub) -> Result<Infallible, Ending> {
    console.greet().await?;
    let mut known_role = hub.access.role_without_token();
    let has_token = known_role != Some(Role::Staff);
    let mut next = console.take_user().map(Next::User);
    loop {
        let (asks_to_sign_in, user) = match next {
            Some(Next::User(user)) if !user.eq_ignore_ascii_case(STAFF) => (false, Some(user)),
            Some(Next::User(_) | Next::SignIn) => (true, None),
            None => (false, None),
        };
        // Staff who ask again are asked again, or the token that follows would be typed on a screen.
        let role = match known_role {
            Some(role) if !(asks_to_sign_in && has_token) => role,
            _ => {
                console.stop_drawing();
                login::ask(console, hub).await?;
                Role::Staff
            }
        };
        if !console.permit.begin_session(role) {
            warn!("refused a telnet session: all are in use");
            if role == Role::Staff {
                return Err(Ending::Full);
            }
            // Netcat cannot name a user, so this may be staff, for whom there is still room.
            console.connection.send(&format!("\r\n{} Staff may sign in.\r\n", Ending::Full));
            next = Some(Next::SignIn);
            continue;
        }
        known_role = Some(role);
        console.clears_on_leaving = role == Role::Visitor;

        let wanted = user.map(|user| display_named(console, hub, &user)).transpose()?.flatten();
        let likely = hub.likely_display(wanted.as_ref()).map_err(Ending::Unavailable)?;
        let request = hub.pool.request(role, wanted).map_err(Ending::Unavailable)?;
        next = Some(match queue::wait(console, request, &likely).await? {
            Outcome::Granted(lease) => {
                Session::new(hub, console, role, Operator::new(lease).await?).run().await?
            }
            Outcome::GaveUp(next) => next,
        });
    }
}

/// Some clients send their user's own name unasked, so only a name shaped like an id must be right.
fn display_named(
    console: &mut Console,
    hub: &Hub,
    user: &str,
) -> Result<Option<StationHandle>, Ending> {
    let after_line = user.split_once('.').map_or(user, |(_, address)| address);
    let is_shaped_like_id = after_line.contains('.')
        || [user, after_line].iter().any(|name| name.parse::<Station>().is_ok());
    match hub.find_station(user) {
        Ok(station) => Ok(Some(station)),
        Err(unknown) if is_shaped_like_id => Err(Ending::UnknownStation(unknown)),
        Err(_) => {
            console.tell(&format!("No display is called \"{user:.32}\", so you have this one."));
            Ok(None)
        }
    }
}
