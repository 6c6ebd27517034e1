//! A host that keeps a session, and shows the last of it in every answer, until the reset.

use std::{cell::RefCell, collections::VecDeque, convert::Infallible, time::Duration};

use ibm2848_code::local::Operation;
use proptest::{collection::vec, prelude::*, sample::select};
use tokio::time::{Instant, sleep};

use super::{RESET, times};
use crate::operator::tests::{Channel, Host, Installation, SECOND};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Attachment {
    /// It answers a message before it polls for the next, as a BTAM program does.
    Line,
    /// It takes messages as they come and answers them in order, as TCAM does.
    QueuedLine,
    /// It leaves the START of a message that it reads, and never erases, as IBM's console does.
    Channel,
}

#[derive(Debug, Clone)]
pub struct HostPlan {
    pub attachment: Attachment,
    /// One for each message, over and over.
    paces: Vec<Pace>,
}

#[derive(Debug, Clone, Copy)]
struct Pace {
    /// Between the taking and the answer.
    thinking: Duration,
    /// Between the parts of the answer.
    pause: Duration,
    /// After the answer, before the next poll.
    busy: Duration,
    /// Whether it is disconnected meanwhile.
    is_away: bool,
}

pub fn plans() -> impl Strategy<Value = HostPlan> {
    let pace = (
        times(&[0, 0, 0, 4, 7, 14, 29, 100]),
        times(&[0, 0, 1, 7, 17]),
        times(&[0, 0, 0, 5, 29, 400]),
        prop::bool::weighted(0.15),
    );
    let pace =
        pace.prop_map(|(thinking, pause, busy, is_away)| Pace { thinking, pause, busy, is_away });
    let attachment = select(&[Attachment::Line, Attachment::QueuedLine, Attachment::Channel][..]);
    (attachment, vec(pace, 1..6)).prop_map(|(attachment, paces)| HostPlan { attachment, paces })
}

impl HostPlan {
    pub fn is_ever_away(&self) -> bool {
        self.paces.iter().any(|pace| pace.is_away)
    }

    pub async fn serve(
        &self,
        gallery: &Installation,
        received: &RefCell<Vec<String>>,
    ) -> Infallible {
        let is_queued = self.attachment == Attachment::QueuedLine;
        let mut link = Link::open(self.attachment, gallery).await;
        link.answer("", Duration::ZERO).await;
        let (mut paces, mut session) = (self.paces.iter().copied().cycle(), Vec::new());
        let mut queue = VecDeque::new();
        let mut thinking_since = Instant::now();
        loop {
            if (is_queued || queue.is_empty())
                && let Some(message) = link.take().await
            {
                let mut pace = paces.next().unwrap();
                if is_queued && message == RESET {
                    // The manual's limit: nothing could tell this answer from the next visitor's.
                    pace.thinking = pace.thinking.min(5 * SECOND);
                }
                if queue.is_empty() {
                    thinking_since = Instant::now();
                }
                received.borrow_mut().push(message.clone());
                queue.push_back((message, pace));
            }
            let is_due = |(_, pace): &mut (String, Pace)| thinking_since.elapsed() >= pace.thinking;
            let Some((message, pace)) = queue.pop_front_if(is_due) else {
                sleep(SECOND / 2).await;
                continue;
            };
            match message.as_str() {
                RESET => session.clear(),
                _ => session.push(message),
            }
            link.answer(&session[session.len().saturating_sub(3)..].join(" "), pace.pause).await;
            thinking_since = Instant::now();
            if queue.is_empty() {
                let kept = (!pace.is_away).then_some(link);
                sleep(pace.busy + SECOND / 10).await;
                link = match kept {
                    Some(link) => link,
                    None => Link::open(self.attachment, gallery).await,
                };
            }
        }
    }
}

enum Link {
    Line(Host),
    Channel(Channel),
}

impl Link {
    async fn open(attachment: Attachment, gallery: &Installation) -> Self {
        match attachment {
            Attachment::Channel => Self::Channel(gallery.channel().await),
            _ => Self::Line(gallery.host()),
        }
    }

    async fn take(&mut self) -> Option<String> {
        match self {
            Self::Line(host) => host.poll().await,
            Self::Channel(channel) => {
                if !channel.take_attention().await {
                    return None;
                }
                // A write for another reason unlocks the keyboard while the message still waits.
                channel.write(2, &format!("{:40}{{start}}", "NEWS")).await;
                sleep(SECOND).await;
                Some(channel.read(Operation::ShortRead).await).filter(|text| !text.is_empty())
            }
        }
    }

    /// Each part but the last leaves a START that is not the prompt.
    async fn answer(&mut self, text: &str, pause: Duration) {
        match self {
            Self::Line(host) => {
                host.select(Host::ERASE_AND_WRITE).await;
                host.block("{start}").await;
                sleep(pause).await;
                host.begin_block("\n{start}").await;
                sleep(pause / 2).await;
                host.end_block(&format!("{text}\n{{start}}")).await;
                host.deselect().await;
            }
            Self::Channel(channel) => {
                channel.begin_chain().await;
                channel.write(3, "{start}").await;
                sleep(pause).await;
                channel.write(1, &format!("{text:160}")).await;
                channel.write(3, "{start}").await;
                channel.end_chain().await;
            }
        }
    }
}
