//! The messages that await a reply.
//!
//! Each method that changes them says whether the alarm is due: a request has come onto the screen, or
//! is the first that finds no line.

use std::{
    collections::{BTreeMap, BTreeSet, VecDeque},
    mem::take,
};

use super::{
    Message,
    os::{self, Kind, Meaning},
};

/// As many as two digits can number.
const MOST_WAITING: usize = 100;

#[derive(Debug)]
struct Request {
    kind: Kind,
    message: Message,
}

#[derive(Debug, Default)]
pub struct Requests {
    lines: [Option<Request>; 4],
    waiting: VecDeque<Request>,
    /// The number that the last entry answered.
    last_reply: Option<u16>,
    /// The numbers that have been answered since the system last wrote.
    answered: BTreeSet<u16>,
    /// Plain requests whose replies seemed to be taken. A refusal brings one back.
    presumed: BTreeMap<u16, Request>,
}

impl Requests {
    /// What is on each of the four lines.
    pub fn shown(&self) -> impl Iterator<Item = Option<&Message>> {
        self.lines.iter().map(|line| line.as_ref().map(|request| &request.message))
    }

    pub fn any_waiting(&self) -> bool {
        !self.waiting.is_empty()
    }

    /// Whether the system would take any line for a reply.
    pub fn is_nip_asking(&self) -> bool {
        self.lines.iter().flatten().chain(&self.waiting).any(|request| request.kind == Kind::Nip)
    }

    pub(super) fn receive(&mut self, meaning: Meaning, message: &Message) -> bool {
        let refused = match meaning {
            Meaning::Refusal(number) => number.or(self.last_reply),
            _ => None,
        };
        for number in take(&mut self.answered).into_iter().filter(|it| Some(*it) != refused) {
            let request = self.remove(|request| request.kind == Kind::Plain(number));
            self.presumed.extend(request.map(|request| (number, request)));
        }
        let request = |kind| Some(Request { kind, message: message.clone() });
        let new = match meaning {
            Meaning::Request(kind) => {
                self.forget(|number| number == kind.reply_number());
                request(kind)
            }
            Meaning::Ipl => {
                self.forget(|_| true);
                request(Kind::Nip)
            }
            Meaning::Over(numbers) => {
                self.forget(|number| number.is_some_and(|number| numbers.contains(&number)));
                None
            }
            Meaning::Refusal(_) => refused.and_then(|number| self.presumed.remove(&number)),
            Meaning::Other => None,
        };
        let is_first_new = new.is_some() && self.waiting.is_empty();
        self.waiting.extend(new.filter(|_| self.waiting.len() < MOST_WAITING));
        self.admit() || is_first_new
    }

    pub(super) fn entered(&mut self, entry: &str) -> bool {
        self.last_reply = os::reply_number(entry);
        if let Some(number) = self.last_reply {
            self.answered.insert(number);
            self.presumed.remove(&number);
        }
        self.forget(|number| number.is_none());
        self.admit()
    }

    pub(super) fn delete(&mut self, message: u64) -> bool {
        self.remove(|request| request.message.number == message);
        self.admit()
    }

    /// Removes each whose reply number `is_over`.
    fn forget(&mut self, is_over: impl Fn(Option<u16>) -> bool) {
        let is_over = |request: &Request| is_over(request.kind.reply_number());
        self.presumed.retain(|_, request| !is_over(request));
        while self.remove(is_over).is_some() {}
    }

    fn remove(&mut self, is_it: impl Fn(&Request) -> bool) -> Option<Request> {
        let shown = self.lines.iter_mut().find_map(|line| line.take_if(|request| is_it(request)));
        shown.or_else(|| self.waiting.remove(self.waiting.iter().position(is_it)?))
    }

    fn admit(&mut self) -> bool {
        let waited = self.waiting.len();
        for line in self.lines.iter_mut().filter(|line| line.is_none()) {
            *line = self.waiting.pop_front();
        }
        self.waiting.len() < waited
    }
}
