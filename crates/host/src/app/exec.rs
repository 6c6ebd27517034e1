//! `btam exec`: any line-by-line program as the host, with one process for each display.

use std::{
    collections::{BTreeMap, btree_map::Entry},
    ffi::OsString,
    time::Duration,
};

use ibm2848_btam::Terminals;
use ibm2848_code::{Model, Station, Text};
use tokio::{
    sync::mpsc,
    task::JoinSet,
    time::{Instant, sleep_until},
};
use tokio_util::sync::CancellationToken;

use super::{
    desk::{Desk, find_displays},
    pager::Pager,
    process::{Event, Process},
};
use crate::{Connection, Error};

/// Output is gathered for this long before it is shown, since each write replaces the whole screen.
const GATHERING: Duration = Duration::from_millis(40);

/// A program and its arguments.
#[derive(Debug, Clone)]
pub struct Program {
    /// Its path, or a name to look for in `PATH`.
    pub name: OsString,
    /// What it is given, word for word.
    pub arguments: Vec<OsString>,
}

/// Runs `program` for each display that `stations` stand for, until `stop`.
pub async fn exec(
    connection: &Connection,
    stations: &[Station],
    program: &Program,
    stop: &CancellationToken,
) -> Result<(), Error> {
    let work = async |terminals: &mut Terminals| {
        stop.run_until_cancelled(serve(terminals, stations, program)).await.unwrap_or(Ok(()))
    };
    connection.with_terminals(work).await
}

async fn serve(
    terminals: &mut Terminals,
    stations: &[Station],
    program: &Program,
) -> Result<(), Error> {
    let (screens, mut changed) = mpsc::channel(1);
    let mut tasks = JoinSet::new();
    let mut begin = |station, model, process| {
        let (messages, entered) = mpsc::unbounded_channel();
        let session =
            Session { program: program.clone(), station, model, pager: Pager::new(model), process };
        tasks.spawn(session.run(entered, screens.clone()));
        messages
    };

    let mut sessions = BTreeMap::new();
    for (station, model) in find_displays(terminals, stations).await? {
        let process = Process::start(program, station, model).map_err(|error| {
            Error::Input(format!("cannot run {}: {error}", program.name.display()))
        })?;
        sessions.insert(station, begin(station, model, Some(process)));
    }

    let mut desk = Desk::new(terminals);
    loop {
        desk.redraw().await;
        tokio::select! {
            // Messages first: a keyboard stays locked for as long as its message waits.
            biased;
            heard = desk.next_message() => if let Some((message, model)) = heard {
                let session = match sessions.entry(message.station) {
                    Entry::Occupied(known) => known.into_mut(),
                    Entry::Vacant(new) => new.insert(begin(message.station, model, None)),
                };
                // A session takes messages for as long as this loop runs.
                let _ = session.send(message.text);
            },
            Some((station, screen)) = changed.recv() => desk.show(station, screen),
        }
    }
}

/// One display and its process.
struct Session {
    program: Program,
    station: Station,
    model: Model,
    pager: Pager,
    process: Option<Process>,
}

impl Session {
    async fn run(
        mut self,
        mut entered: mpsc::UnboundedReceiver<Text>,
        screens: mpsc::Sender<(Station, Text)>,
    ) {
        let mut show_at = Some(Instant::now() + GATHERING);
        loop {
            let running = self.process.as_mut().filter(|_| !self.pager.has_more());
            tokio::select! {
                Some(message) = entered.recv() => self.take(&message),
                Some(event) = async { Some(running?.next_event().await) } => match event {
                    Event::Output(bytes) => self.pager.add_output(&bytes),
                    Event::Ended(how) => {
                        self.pager.add_notice(&format!("{how}\nPRESS ENTER TO START IT AGAIN"));
                        self.process = None;
                    }
                },
                () = sleep_until(show_at.unwrap_or_else(Instant::now)), if show_at.is_some() => {
                    show_at = None;
                    if screens.send((self.station, self.pager.screen())).await.is_err() {
                        return;
                    }
                    continue;
                }
                else => return,
            }
            show_at.get_or_insert(Instant::now() + GATHERING);
        }
    }

    fn take(&mut self, message: &Text) {
        if message.is_empty() && self.pager.has_more() {
            return self.pager.turn_page();
        }
        if self.process.is_none() {
            self.pager.turn_page();
            match Process::start(&self.program, self.station, self.model) {
                Ok(process) => self.process = Some(process),
                Err(error) => return self.pager.add_notice(&format!("IT CANNOT BE RUN: {error}")),
            }
            if message.is_empty() {
                return;
            }
        }
        self.pager.add_message(message);
        if !self.process.as_ref().is_some_and(|process| process.feed(message)) {
            self.pager.add_notice("NOT DELIVERED: THE PROGRAM IS NOT READING");
        }
    }
}
