//! A 2260 over telnet.
//!
//! A client's bytes go through [`protocol`] and [`input`] to an [`Operator`](crate::operator::Operator),
//! and views come back through [`output`]. Those three have no I/O. A [`console`] joins them to a
//! [`connection`], and a [`conversation`] takes it through [`login`], [`queue`] and [`session`].

mod connection;
mod console;
mod conversation;
mod ending;
mod input;
mod limit;
mod login;
mod output;
mod protocol;
mod queue;
mod session;

use std::sync::Arc;

use tokio::{
    net::{TcpListener, TcpStream},
    task::JoinSet,
};
use tracing::{Instrument, debug, warn, warn_span};

#[cfg(fuzzing)]
pub use self::input::fuzz_telnet;
use self::{
    connection::Connection,
    console::Console,
    ending::Ending,
    limit::{ConnectionLimit, Permit},
};
use crate::{hub::Hub, limits, net};

pub async fn serve(listener: TcpListener, hub: Arc<Hub>) {
    let limit = ConnectionLimit::new(limits::anonymous_connections(), limits::TELNET_SESSIONS);
    let mut connections = JoinSet::new();
    while let Some((stream, peer)) = hub.stop.run_until_cancelled(net::accept(&listener)).await {
        while connections.try_join_next().is_some() {}
        let connection = handle(stream, Arc::clone(&hub), limit.admit());
        connections.spawn(connection.instrument(warn_span!("telnet", %peer)));
    }
    while connections.join_next().await.is_some() {}
}

async fn handle(stream: TcpStream, hub: Arc<Hub>, permit: Permit) {
    let evicted = permit.evicted.clone();
    let mut console = Console::new(Connection::new(stream), permit);
    let ending = tokio::select! {
        Err(ending) = conversation::run(&mut console, &hub) => ending,
        () = evicted.cancelled() => Ending::Evicted,
        () = hub.stop.cancelled() => Ending::Stopped,
    };
    if console.connection.decoder.is_other_protocol() {
        warn!("closed a connection that does not speak telnet");
    }
    debug!(%ending, "a session has ended");
    // Without a permit nothing bounds how many may linger, and stopping should not wait for them.
    tokio::select! {
        biased;
        () = console.close(&ending) => {}
        () = evicted.cancelled() => {}
        () = hub.stop.cancelled() => {}
    }
}
