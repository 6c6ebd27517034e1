//! A 2260 over telnet.
//!
//! A client's bytes go [`decoder`] → [`bindings`] → [`Operator`], and views come back through a
//! [`picture`]. Only [`client`] touches the socket.

mod bindings;
mod client;
mod decoder;
#[cfg(any(test, fuzzing))]
mod fuzz;
mod lobby;
mod login;
mod picture;
mod protocol;
mod session;
mod stranger;
mod terminal;
#[cfg(test)]
mod tests;

use std::{convert::Infallible, net::SocketAddr, sync::Arc, time::Duration};

use tokio::{
    net::{TcpListener, TcpStream},
    task::JoinSet,
    time::timeout,
};
use tracing::{Instrument, debug, warn, warn_span};

#[cfg(fuzzing)]
pub use self::fuzz::fuzz_telnet;
use self::{
    client::Client,
    lobby::{Lobby, Standing, Ticket},
    session::Session,
};
use crate::{hub::Hub, limits, line::Stopped, net, operator::Operator};

/// How long a connection has to show what it is, before it is taken for a silent netcat.
const GREETING: Duration = Duration::from_millis(250);

/// Why a session has ended, as its client is told.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
enum Ending {
    #[error("Goodbye.")]
    Left,
    #[error("This port speaks telnet.")]
    Stranger,
    #[error("Too many wrong tokens.")]
    WrongToken,
    #[error("No token came in time.")]
    NoToken,
    #[error("There is no display here.")]
    NoDisplay,
    #[error("This connection was silent, and its place was needed.")]
    Displaced,
    #[error("The server is stopping.")]
    Stopped,
}

impl From<Stopped> for Ending {
    fn from(_: Stopped) -> Self {
        Self::Stopped
    }
}

pub async fn serve(listener: TcpListener, hub: Arc<Hub>) {
    let lobby = Lobby::new(limits::TELNET_SESSIONS);
    let mut sessions = JoinSet::new();
    while let Some((stream, peer)) = hub.stop.run_until_cancelled(net::accept(&listener)).await {
        while sessions.try_join_next().is_some() {}
        match lobby.admit() {
            Some(ticket) => {
                let session = attend(stream, Arc::clone(&hub), ticket);
                sessions.spawn(session.instrument(warn_span!("telnet", %peer)));
            }
            None => refuse(stream, peer),
        }
    }
    while sessions.join_next().await.is_some() {}
}

fn refuse(stream: TcpStream, peer: SocketAddr) {
    let reason = format!("{} telnet sessions are in use", limits::TELNET_SESSIONS);
    warn!(%peer, "refused a connection: {reason}");
    net::turn_away(stream, &format!("{reason}. Try again later.\r\n"));
}

async fn attend(stream: TcpStream, hub: Arc<Hub>, ticket: Ticket) {
    let mut client = Client::new(stream);
    let ending = tokio::select! {
        Err(ending) = converse(&mut client, &hub, &ticket) => ending,
        () = ticket.displaced.cancelled() => Ending::Displaced,
        () = hub.stop.cancelled() => Ending::Stopped,
    };
    if client.decoder.is_stranger() {
        warn!("closed a connection that does not speak telnet");
    }
    debug!(%ending, "a session has ended");
    client.send(format!("{}{}{ending}\r\n", picture::RESTORE, picture::BELOW));
    // Without a ticket nothing bounds how many may linger, and stopping should not wait for them.
    tokio::select! {
        biased;
        () = client.close() => {}
        () = ticket.displaced.cancelled() => {}
        () = hub.stop.cancelled() => {}
    }
}

async fn converse(client: &mut Client, hub: &Hub, ticket: &Ticket) -> Result<Infallible, Ending> {
    greet(client).await?;
    if let Some(token) = &hub.token {
        login::ask(client, token).await?;
    }
    let seat = hub.seats.take_best(hub.displays()).ok_or(Ending::NoDisplay)?;
    ticket.rise_to(Standing::Watching);
    client.send(picture::BRACKET_PASTES);
    Session::new(hub, client, ticket, Operator::new(seat).await?).run().await
}

/// Waits a moment for the terminal's answer, so that the first drawing is right, and so that
/// neither a port scanner nor a browser is given a seat.
async fn greet(client: &mut Client) -> Result<(), Ending> {
    client.send(protocol::OFFERS);
    client.send(picture::PROBE);
    let _silent = timeout(GREETING, async {
        while client.inputs().is_empty() && !client.has_ended() {
            client.exchange(true).await;
        }
    })
    .await;
    while client.decoder.is_wary() && !client.has_ended() {
        client.exchange(true).await;
    }
    if client.decoder.is_stranger() {
        Err(Ending::Stranger)
    } else if client.has_ended() && client.inputs().is_empty() {
        Err(Ending::Left)
    } else {
        Ok(())
    }
}
