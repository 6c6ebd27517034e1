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
    service::{Channel, Echo, Event, Service},
    typing::interrupts,
};

/// Output is gathered for this long before it is shown, since each write replaces the whole screen.
const GATHERING: Duration = Duration::from_millis(40);

/// How long a service that has just started has to say something before its first page is shown.
const STARTING: Duration = Duration::from_secs(1);

/// After an interrupt, output that was already on its way scrolls past unpaged for this long.
const SKIPPING: Duration = Duration::from_secs(3);

/// The way to and from a running [`Session`], which is ended when this is dropped.
#[derive(Debug)]
pub(super) struct SessionHandle {
    /// Each message, with the end of the page that it was typed under.
    pub messages: mpsc::UnboundedSender<(Text, PageEnd)>,
    pub pages: watch::Receiver<Page>,
    _task: AbortOnDropHandle<()>,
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
    pub fn new(
        service: Arc<dyn Service>,
        station: Station,
        model: Model,
        channel: Option<Channel>,
    ) -> Self {
        let (pager, show_at) = (Pager::new(model), Some(Instant::now() + STARTING));
        Self { service, station, model, pager, channel, show_at, skip_until: None }
    }

    /// Runs it as a task, which tells `new_page` of each page.
    pub fn spawn(mut self, new_page: Arc<Notify>) -> SessionHandle {
        let (messages, mut entered) = mpsc::unbounded_channel();
        let (shown, pages) = watch::channel(Page::default());
        let task = tokio::spawn(async move {
            while let Some(page) = self.next_page(&mut entered).await {
                shown.send_replace(page);
                new_page.notify_one();
            }
        });
        SessionHandle { messages, pages, _task: AbortOnDropHandle::new(task) }
    }

    async fn next_page(
        &mut self,
        entered: &mut mpsc::UnboundedReceiver<(Text, PageEnd)>,
    ) -> Option<Page> {
        loop {
            let reading = self.channel.as_mut().filter(|_| !self.pager.has_more());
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
        let is_password = self.pager.asks_for_password();
        self.pager.read_to(seen);
        (self.show_at, self.skip_until) = (Some(Instant::now() + GATHERING), None);
        if message.is_empty() && seen.has_more {
            return;
        }
        if self.channel.is_none() {
            match self.service.start(self.station, self.model) {
                Ok(channel) => self.channel = Some(channel),
                Err(why) => return self.pager.add_notice(&why),
            }
            if message.is_empty() {
                self.show_at = Some(Instant::now() + STARTING);
                return;
            }
        }
        let Some(channel) = &self.channel else { return };
        match channel.echo {
            Echo::Remote => {}
            Echo::LocalButPasswords if is_password => self.pager.add_message(&Text::default()),
            Echo::Local | Echo::LocalButPasswords => self.pager.add_message(message),
        }
        let input = self.service.typing().input(message);
        if interrupts(&input) {
            self.skip_until = Some(Instant::now() + SKIPPING);
            self.pager.skip();
        }
        if channel.input.try_send(input).is_err() {
            self.pager.add_notice("NOT DELIVERED: NOTHING IS READING");
        }
    }

    fn show_within(&mut self, wait: Duration) {
        let latest = Instant::now() + wait;
        self.show_at = Some(self.show_at.map_or(latest, |planned| planned.min(latest)));
    }
}
