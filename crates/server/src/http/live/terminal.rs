//! A viewer's own display: the wait for it, its keys, and the reports about it.

use std::sync::Arc;

use tokio::time::{Instant, sleep_until};

use super::{
    input::Input,
    messages::{OperatorReport, Report},
    socket::{FRAME, Failure, Socket},
};
use crate::{
    line::{StationHandle, Stopped},
    operator::{Lease, Notice, Operator, Request, Role, Waiting, or_never},
    station::{Description, View},
};

/// The request that has asked for the display.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Manner {
    Sit,
    /// The display is described, its views follow unasked, and it can be resumed.
    Lease,
}

#[derive(Default)]
pub enum Terminal {
    #[default]
    None,
    Queued(Queued),
    Active(Box<Active>),
}

pub struct Queued {
    request: Request,
    manner: Manner,
    /// A display like the one that is waited for.
    likely: StationHandle,
    told: Option<Waiting>,
}

pub struct Active {
    operator: Operator,
    told: Option<OperatorReport>,
    views: Option<Views>,
}

/// The views that are sent through the operator, which hides what is not for a visitor to see.
#[derive(Default)]
struct Views {
    told: Option<(Arc<View>, Instant)>,
    /// When one that has been held back may go.
    due: Option<Instant>,
}

impl Terminal {
    pub fn new(request: Request, manner: Manner, likely: StationHandle) -> Self {
        Self::Queued(Queued { request, manner, likely, told: None })
    }

    /// While the viewer waits, keys only show that somebody is there.
    pub async fn offer(&mut self, input: Input, socket: &mut Socket) -> Result<(), Failure> {
        match self {
            Self::None => return Err(Failure::refused("Sit at a display before you type.")),
            Self::Queued(_) if !input.shows_presence() => {}
            Self::Queued(queued) => {
                queued.request.note_key();
                if input.has_keys() {
                    return Err(Failure::refused("You have no display yet: nothing was typed."));
                }
            }
            Self::Active(active) => {
                if let Some(refusal) = input.offer_to(&mut active.operator).await? {
                    socket
                        .report(Report::Notice { message: &Notice::from(refusal).to_string() })
                        .await?;
                }
            }
        }
        Ok(())
    }

    /// Has the display's view sent again, if `id` is its id.
    pub fn repeat_view(&mut self, id: &str) -> bool {
        let Self::Active(active) = self else { return false };
        let is_own = active.operator.display().id() == id;
        if is_own {
            active.views = Some(Views::default());
        }
        is_own
    }

    /// Gives the display up for good, and says so if keys were still waiting.
    pub async fn leave(&mut self, socket: &mut Socket) -> Result<(), Failure> {
        let Self::Active(mut active) = std::mem::take(self) else { return Ok(()) };
        active.operator.lease().forget_resume_key();
        active.operator.withdraw();
        active.report(socket).await
    }

    /// Returns when there may be [`work`](Self::work) to do. It is safe to cancel.
    pub async fn changed(&mut self) -> Result<(), Stopped> {
        match self {
            Self::None => std::future::pending().await,
            Self::Queued(queued) => queued.request.changed().await,
            Self::Active(active) => {
                let view_due = active.views.as_ref().and_then(|views| views.due);
                tokio::select! {
                    changed = active.operator.changed() => changed?,
                    () = or_never(view_due.map(sleep_until)) => {}
                }
            }
        }
        Ok(())
    }

    /// Takes the display when it is granted, types what can be typed, and reports what has changed.
    pub async fn work(&mut self, role: Role, socket: &mut Socket) -> Result<(), Failure> {
        *self = match std::mem::take(self) {
            Self::Queued(queued) => queued.work(role, socket).await?,
            other => other,
        };
        let Self::Active(active) = self else { return Ok(()) };
        active.operator.work().await?;
        active.report(socket).await?;
        if let Some(ended) = active.operator.ended() {
            *self = Self::None;
            socket.report(Report::Ended { message: &ended.to_string() }).await?;
        }
        Ok(())
    }
}

impl Queued {
    async fn work(self, role: Role, socket: &mut Socket) -> Result<Terminal, Failure> {
        let Self { request, manner, likely, told } = self;
        let lease = match request.granted() {
            Ok(lease) => lease,
            Err(request) => {
                let waiting = request.waiting();
                if let Some(message) = waiting.filter(|_| waiting != told).map(|it| it.to_string())
                {
                    let message = message.as_str();
                    let report = match manner {
                        Manner::Sit => Report::Notice { message },
                        Manner::Lease => Report::Waiting {
                            message,
                            kind: likely.description().kind,
                            terminal: likely.line().config().terminal.name(),
                        },
                    };
                    socket.report(report).await?;
                }
                return Ok(Terminal::Queued(Self { request, manner, likely, told: waiting }));
            }
        };
        if manner == Manner::Lease {
            socket.report(describe(&lease, role)?).await?;
        }
        let views = (manner == Manner::Lease || role == Role::Visitor).then(Views::default);
        let operator = Operator::new(lease).await?;
        Ok(Terminal::Active(Box::new(Active { operator, told: None, views })))
    }
}

/// A visitor's display is resumed with a secret. Staff may simply ask for theirs again.
fn describe(lease: &Lease, role: Role) -> Result<Report<'static>, Failure> {
    let display = lease.display();
    let resume = match role {
        Role::Staff => display.id(),
        Role::Visitor => {
            let mut secret = [0; 16];
            getrandom::fill(&mut secret).map_err(Failure::refused)?;
            lease.resume_key_or(hex::encode(secret))
        }
    };
    let Description { kind, model, seat, .. } = display.description();
    Ok(Report::Leased {
        id: display.id(),
        kind,
        terminal: display.line().config().terminal.name(),
        model,
        keyboard: seat.and_then(|seat| seat.keyboard).unwrap_or("none"),
        cursor: seat.map_or("none", |seat| seat.cursor),
        resume,
    })
}

impl Active {
    async fn report(&mut self, socket: &mut Socket) -> Result<(), Failure> {
        let operator = &mut self.operator;
        if let Some(notice) = operator.take_notice() {
            socket.report(Report::Notice { message: &notice.to_string() }).await?;
        }
        let report = OperatorReport {
            id: operator.display().id(),
            others: operator.others(),
            held: operator.held(),
            warning: operator.warning().map(|warning| warning.to_string()),
        };
        if self.told.as_ref() != Some(&report) {
            socket.report(Report::Operator(&report)).await?;
            self.told = Some(report);
        }
        if let Some(view) = self.views.as_mut().and_then(|views| views.next(operator.view())) {
            socket.report(Report::View(&view)).await?;
        }
        Ok(())
    }
}

impl Views {
    /// The view to send now, if it is new and its time has come.
    fn next(&mut self, newest: Arc<View>) -> Option<Arc<View>> {
        let now = Instant::now();
        self.due = None;
        match &self.told {
            Some((told, _)) if *told == newest => None,
            Some((_, at)) if now < *at + FRAME => {
                self.due = Some(*at + FRAME);
                None
            }
            _ => {
                self.told = Some((Arc::clone(&newest), now));
                Some(newest)
            }
        }
    }
}
