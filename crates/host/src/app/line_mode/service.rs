//! What stands behind a display: a program, or a host across the network.

use ibm2848_code::{Model, Station};
use tokio::sync::mpsc;
use tokio_util::task::AbortOnDropHandle;

use super::typing::Typing;

/// How many messages wait for a service that is not reading.
const WAITING_MESSAGES: usize = 64;

/// Something that reads lines and writes text, and can be started once for each display.
pub(in crate::app) trait Service: Send + Sync + 'static {
    /// Starts it for one display, or says why not.
    fn start(&self, station: Station, model: Model) -> Result<Channel, String>;

    /// How it wants its messages.
    fn typing(&self) -> Typing;
}

/// Who puts an entered line on the screen.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::app) enum Echo {
    /// We do.
    Local,
    /// We do, unless it seems to be a password, since the service has no way to say so.
    LocalButPasswords,
    /// The service does, if the line is to be seen.
    Remote,
}

/// What a running service does.
#[derive(Debug)]
pub(in crate::app) enum Event {
    Output(Vec<u8>),
    Echo(Echo),
    /// It has ended, as the text tells the operator, and all its output has been given.
    Ended(String),
}

/// A service's messages, with `\n` for each line end.
pub(in crate::app) type Input = mpsc::Receiver<String>;

/// Where a service reports. Sending waits while the operator has a screenful to read. It is closed
/// when the display hangs up, and the service must then end soon.
pub(in crate::app) type Events = mpsc::Sender<Event>;

/// The way to and from a running service, which is ended at once when this is dropped.
#[derive(Debug)]
pub(in crate::app) struct Channel {
    pub(super) echo: Echo,
    pub input: mpsc::Sender<String>,
    pub events: mpsc::Receiver<Event>,
    task: AbortOnDropHandle<()>,
}

impl Channel {
    /// Runs `service` as a task. What it returns tells the operator how it ended.
    pub fn spawn<F>(echo: Echo, service: impl FnOnce(Input, Events) -> F) -> Self
    where
        F: Future<Output = String> + Send + 'static,
    {
        let (input, lines) = mpsc::channel(WAITING_MESSAGES);
        let (reports, events) = mpsc::channel(1);
        let running = service(lines, reports.clone());
        let task = tokio::spawn(async move { _ = reports.send(Event::Ended(running.await)).await });
        Self { echo, input, events, task: AbortOnDropHandle::new(task) }
    }

    /// Asks the service to end, and waits until it has.
    pub async fn hang_up(self) {
        drop(self.events);
        let _ = self.task.await;
    }
}
