//! One display's conversation with its service: messages in, pages out.

use std::{sync::Arc, time::Duration};

use ibm2848_code::{Model, Station, Text};
use tokio::{
    sync::{Notify, mpsc, watch},
    time::{Instant, sleep_until},
};
use tokio_util::task::AbortOnDropHandle;

use super::{
    pager::{Page, PageEnd, Pager},
    service::{Channel, Event, Service},
    typing::interrupts,
};

/// Output is gathered for this long before it is shown, since each write replaces the whole screen.
const GATHERING: Duration = Duration::from_millis(40);

/// How long a service that has just started has to say something before its first page is shown.
const STARTING: Duration = Duration::from_secs(1);

/// After an interrupt, output that was already on its way scrolls past unpaged for this long.
const SKIPPING: Duration = Duration::from_secs(3);

/// The way to and from a running [`Session`], which is ended at once when this is dropped.
#[derive(Debug)]
pub(super) struct SessionHandle {
    /// Each message, with the end of the page that it was typed under.
    pub messages: mpsc::UnboundedSender<(Text, PageEnd)>,
    pub pages: watch::Receiver<Page>,
    task: AbortOnDropHandle<()>,
}

impl SessionHandle {
    /// Hangs up. No page of the session can be had after this.
    pub fn hang_up(self) -> Ending {
        Ending(self.task)
    }
}

/// A session that has been hung up, and whose service may still be putting its things away.
#[derive(Debug)]
pub(super) struct Ending(AbortOnDropHandle<()>);

impl Ending {
    pub async fn wait(self) {
        let _ = self.0.await;
    }
}

/// When a session's service starts.
#[derive(Debug)]
pub(super) enum Start {
    Running(Channel),
    /// A port or a file that the last one holds may be needed again.
    After(Ending),
    WithFirstMessage,
}

pub(super) struct Session {
    service: Arc<dyn Service>,
    station: Station,
    model: Model,
    pager: Pager,
    channel: Option<Channel>,
    /// When the page is next given out, if it has changed.
    show_at: Option<Instant>,
    skip_until: Option<Instant>,
}

impl Session {
    pub fn new(service: Arc<dyn Service>, station: Station, model: Model) -> Self {
        let (pager, show_at) = (Pager::new(model), Some(Instant::now() + STARTING));
        Self { service, station, model, pager, channel: None, show_at, skip_until: None }
    }

    /// Runs it as a task, which tells `new_page` of each page.
    pub fn spawn(mut self, start: Start, new_page: Arc<Notify>) -> SessionHandle {
        let (messages, mut entered) = mpsc::unbounded_channel();
        let (shown, pages) = watch::channel(Page::default());
        let task = tokio::spawn(async move {
            match start {
                Start::Running(channel) => self.channel = Some(channel),
                Start::After(last) => {
                    last.wait().await;
                    if !entered.is_closed() {
                        self.start_service();
                    }
                }
                Start::WithFirstMessage => {}
            }
            while let Some(page) = self.next_page(&mut entered).await {
                shown.send_replace(page);
                new_page.notify_one();
            }
            if let Some(channel) = self.channel {
                channel.hang_up().await;
            }
        });
        SessionHandle { messages, pages, task: AbortOnDropHandle::new(task) }
    }

    /// `None` once the display has hung up.
    async fn next_page(
        &mut self,
        entered: &mut mpsc::UnboundedReceiver<(Text, PageEnd)>,
    ) -> Option<Page> {
        loop {
            let reading = self.channel.as_mut().filter(|_| !self.pager.is_full());
            let show_at = self.show_at;
            tokio::select! {
                message = entered.recv() => {
                    let (message, seen) = message?;
                    self.take(&message, seen);
                }
                Some(event) = async { reading?.events.recv().await } => self.note(event),
                () = sleep_until(show_at.unwrap_or_else(Instant::now)), if show_at.is_some() => {
                    self.show_at = None;
                    return Some(self.pager.page());
                }
            }
        }
    }

    fn note(&mut self, event: Event) {
        match event {
            Event::Output(bytes) => self.pager.add_output(&bytes),
            Event::Echo(echo) => self.channel.iter_mut().for_each(|channel| channel.echo = echo),
            Event::Ended(how) => {
                self.pager.add_notice(&how);
                self.channel = None;
            }
        }
        if self.skip_until.is_some_and(|until| Instant::now() < until) {
            self.pager.skip();
        }
        self.show_within(GATHERING);
    }

    fn take(&mut self, message: &Text, seen: PageEnd) {
        self.pager.read_to(seen);
        (self.show_at, self.skip_until) = (Some(Instant::now() + GATHERING), None);
        if message.is_empty() && seen.has_more {
            return;
        }
        if self.channel.is_none() {
            self.start_service();
            if message.is_empty() {
                return;
            }
            self.show_within(GATHERING);
        }
        let Some(channel) = &self.channel else { return };
        let input = self.service.typing().input(message);
        self.pager.add_message(message, &input, channel.echo);
        if interrupts(&input) {
            self.skip_until = Some(Instant::now() + SKIPPING);
            self.pager.skip();
        }
        if channel.input.try_send(input).is_err() {
            self.pager.add_notice("NOT DELIVERED: NOTHING IS READING");
        }
    }

    fn start_service(&mut self) {
        self.show_at = Some(Instant::now() + STARTING);
        match self.service.start(self.station, self.model) {
            Ok(channel) => self.channel = Some(channel),
            Err(why) => {
                self.pager.add_notice(&why);
                self.show_within(GATHERING);
            }
        }
    }

    fn show_within(&mut self, wait: Duration) {
        let latest = Instant::now() + wait;
        self.show_at = Some(self.show_at.map_or(latest, |planned| planned.min(latest)));
    }
}
