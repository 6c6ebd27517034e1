//! The express lane: a thread that answers a host which repeats idle polls without pause.
//!
//! With no poll hold, a round trip through the runtime costs more than the poll itself. But an idle
//! poll that comes again, with nothing changed in between, has the same answer and no effect. So the
//! line's task lends the socket to a thread that blocks on it and knows those polls by heart. The
//! thread gives the socket back at the first bytes that it does not know, or once it is recalled.

use std::{
    collections::HashSet,
    io::{self, Read, Write},
    num::NonZero,
    sync::{
        Arc, LazyLock,
        atomic::{AtomicBool, AtomicU64, Ordering},
    },
    time::Duration,
};

use tokio::{
    net::TcpStream,
    sync::{Semaphore, SemaphorePermit},
    task::JoinHandle,
};

use super::socket::READ_SIZE;

/// Idle polls in a row before the socket is lent: more than twice round a list of 96 units.
const STREAK: usize = 200;
/// A host that pauses this long is in no hurry, and gets no thread.
const PAUSE: Duration = Duration::from_millis(100);

/// More busy threads than processors would gain nothing.
static LANES: LazyLock<Semaphore> =
    LazyLock::new(|| Semaphore::new(std::thread::available_parallelism().map_or(1, NonZero::get)));

/// The idle polls that have come since anything else happened, as their bytes.
#[derive(Default)]
pub struct Streak {
    polls: HashSet<Box<[u8]>>,
    length: usize,
}

impl Streak {
    pub fn add(&mut self, poll: &[u8]) {
        const LONGEST_POLL: usize = 32;
        if poll.len() <= LONGEST_POLL && self.polls.len() < STREAK && !self.polls.contains(poll) {
            self.polls.insert(poll.into());
        }
        self.length += 1;
    }

    pub fn end(&mut self) {
        self.polls.clear();
        self.length = 0;
    }

    /// A lane, if the streak has earned one and one is free.
    pub fn ticket(&mut self) -> Option<Ticket> {
        let permit = (self.length >= STREAK).then(|| LANES.try_acquire().ok())??;
        Some(Ticket { polls: std::mem::take(self).polls, _permit: permit })
    }
}

pub struct Ticket {
    polls: HashSet<Box<[u8]>>,
    _permit: SemaphorePermit<'static>,
}

#[derive(Default)]
struct Shared {
    is_recalled: AtomicBool,
    answered: AtomicU64,
}

pub struct Lane {
    shared: Arc<Shared>,
    thread: JoinHandle<io::Result<(std::net::TcpStream, Vec<u8>)>>,
}

impl Lane {
    /// `eot` is the byte that answers each of the ticket's polls.
    pub fn open(stream: TcpStream, ticket: Ticket, eot: u8) -> Self {
        let shared = Arc::<Shared>::default();
        let (stream, theirs) = (stream.into_std(), Arc::clone(&shared));
        let thread = tokio::task::spawn_blocking(move || answer(stream?, &ticket, eot, &theirs));
        Self { shared, thread }
    }

    /// No poll that is sent after this returns is answered by the lane. Call it before any change.
    pub fn recall(&self) {
        self.shared.is_recalled.store(true, Ordering::SeqCst);
    }

    /// How many polls it has answered since the last call.
    pub fn take_answered(&self) -> u64 {
        self.shared.answered.swap(0, Ordering::SeqCst)
    }

    /// The socket, and the bytes that were read and not answered. It is safe to drop.
    pub async fn closed(&mut self) -> io::Result<(TcpStream, Vec<u8>)> {
        let (stream, unanswered) = (&mut self.thread).await??;
        Ok((TcpStream::from_std(stream)?, unanswered))
    }
}

impl Drop for Lane {
    fn drop(&mut self) {
        self.recall();
    }
}

/// A failed read or write only ends the lane: the line's task will meet the same failure.
fn answer(
    mut stream: std::net::TcpStream,
    ticket: &Ticket,
    eot: u8,
    shared: &Shared,
) -> io::Result<(std::net::TcpStream, Vec<u8>)> {
    stream.set_read_timeout(Some(PAUSE))?;
    stream.set_write_timeout(Some(PAUSE))?;
    stream.set_nonblocking(false)?;
    let mut buffer = [0; READ_SIZE];
    let unanswered = loop {
        let length = stream.read(&mut buffer).unwrap_or(0);
        let bytes = &buffer[..length];
        let is_known = !shared.is_recalled.load(Ordering::SeqCst) && ticket.polls.contains(bytes);
        if !is_known || stream.write_all(&[eot]).is_err() {
            break bytes.to_vec();
        }
        shared.answered.fetch_add(1, Ordering::SeqCst);
    };
    stream.set_nonblocking(true)?;
    Ok((stream, unanswered))
}

#[cfg(test)]
mod tests {
    use std::net::{TcpListener, TcpStream};

    use super::*;

    const POLL: [u8; 4] = [0x04, 0xA0, 0xFF, 0x40];
    const EOT: u8 = 0x04;

    /// One poll is waiting when the lane starts, so no pause of the machine can change the outcome.
    fn answer_waiting(sent: &[u8], shared: &Shared) -> (Vec<u8>, Vec<u8>, u64) {
        let mut streak = Streak::default();
        (0..STREAK).for_each(|_| streak.add(&POLL));
        let ticket = streak.ticket().unwrap();
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let mut host = TcpStream::connect(listener.local_addr().unwrap()).unwrap();
        let (ours, _) = listener.accept().unwrap();
        host.write_all(sent).unwrap();
        ours.peek(&mut [0]).unwrap();

        let (mut unanswered, mut answers) = (Vec::new(), Vec::new());
        let used = allocation_counter::measure(|| {
            unanswered = answer(ours, &ticket, EOT, shared).unwrap().1;
        });
        host.read_to_end(&mut answers).unwrap();
        (answers, unanswered, used.count_total)
    }

    #[test]
    fn it_answers_known_polls_without_allocating_and_hands_back_the_rest() {
        let shared = Shared::default();
        assert_eq!(answer_waiting(&POLL, &shared), (vec![EOT], vec![], 0));
        assert_eq!(answer_waiting(&POLL[..3], &shared), (vec![], POLL[..3].to_vec(), 1));
        shared.is_recalled.store(true, Ordering::SeqCst);
        assert_eq!(answer_waiting(&POLL, &shared), (vec![], POLL.to_vec(), 1));
    }
}
