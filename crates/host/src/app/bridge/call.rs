//! One connection to the host, from dialling to hanging up.

use std::{
    io::{
        self,
        ErrorKind::{ConnectionAborted, ConnectionReset},
    },
    time::Duration,
};

use socket2::{SockRef, TcpKeepalive};
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt, copy, sink},
    net::{
        TcpStream, lookup_host,
        tcp::{ReadHalf, WriteHalf},
    },
    sync::mpsc,
    time::{Instant, sleep_until, timeout},
};

use super::{
    encoder::Encoder,
    telnet::{Client, Received},
};
use crate::app::line_mode::{Echo, Event, Events, Input};

/// How long each address of the host has to answer.
const DIALLING: Duration = Duration::from_secs(10);

/// A terminal mostly waits, so only probes can show that the host's machine has gone.
const KEEPALIVE_IDLE: Duration = Duration::from_secs(30);

/// No line is sent this soon after connecting or negotiating: Hercules hangs up on a client whose
/// text comes between its answers.
const NEGOTIATING: Duration = Duration::from_millis(500);

/// The time between two lines. Hercules reports an overrun for two that arrive together.
const BETWEEN_LINES: Duration = Duration::from_millis(100);

/// How long the host has to close its side when we have hung up.
const HANGING_UP: Duration = Duration::from_secs(1);

const HUNG_UP: &str = "THE DISPLAY HAS HUNG UP";

/// Dials `host` and carries the conversation. Gives the reason why that has ended.
pub(super) async fn run(
    host: &str,
    client: Client,
    encoder: Encoder,
    lines: Input,
    events: &Events,
) -> String {
    // Sending fails only when the session has gone, which is noticed below.
    let _ = events.send(Event::Output(format!("DIALLING {host}\n").into())).await;
    let dialled = tokio::select! {
        biased;
        () = events.closed() => return HUNG_UP.into(),
        dialled = dial(host) => dialled,
    };
    match dialled {
        Ok(stream) => carry(stream, client, encoder, lines, events).await,
        Err(error) => format!("THE HOST IS DOWN OR OUT OF REACH: {}", in_words(&error)),
    }
}

/// As [`run`], for a host that has answered.
pub(super) async fn carry(
    mut stream: TcpStream,
    client: Client,
    encoder: Encoder,
    lines: Input,
    events: &Events,
) -> String {
    tokio::select! {
        biased;
        () = events.closed() => {}
        ending = converse(&mut stream, client, encoder, lines, events) => return ending,
    }
    let _ = timeout(HANGING_UP, hang_up(stream)).await;
    HUNG_UP.into()
}

async fn converse(
    stream: &mut TcpStream,
    client: Client,
    encoder: Encoder,
    lines: Input,
    events: &Events,
) -> String {
    let (reader, writer) = stream.split();
    let (answer, answers) = mpsc::channel(1);
    // What the host said before a write failed must still be shown, so only reading ends the call.
    let sending = async {
        let _ = send(writer, encoder, lines, answers).await;
        std::future::pending().await
    };
    let ending = tokio::select! {
        ending = receive(reader, client, &answer, events) => ending,
        never = sending => never,
    };
    match ending {
        Err(error) if !matches!(error.kind(), ConnectionReset | ConnectionAborted) => {
            format!("THE CONNECTION WAS LOST: {}", in_words(&error))
        }
        _ => "THE HOST HAS HUNG UP".into(),
    }
}

/// Waits for the host to close too, since one with a single line takes no new call until then.
async fn hang_up(mut stream: TcpStream) -> io::Result<()> {
    stream.shutdown().await?;
    copy(&mut stream, &mut sink()).await.map(drop)
}

pub(super) async fn dial(host: &str) -> io::Result<TcpStream> {
    let mut failure = io::Error::other("its name has no address");
    for address in lookup_host(host).await? {
        match timeout(DIALLING, TcpStream::connect(address)).await {
            Ok(Ok(stream)) => {
                stream.set_nodelay(true)?;
                let socket = SockRef::from(&stream);
                socket.set_tcp_keepalive(&TcpKeepalive::new().with_time(KEEPALIVE_IDLE))?;
                // A Synch sends its last byte as urgent data, which would otherwise go missing.
                socket.set_out_of_band_inline(true)?;
                return Ok(stream);
            }
            Ok(Err(error)) => failure = error,
            Err(late) => failure = late.into(),
        }
    }
    Err(failure)
}

/// Nothing is read while the operator has a screenful to read, so TCP holds back a host that floods.
async fn receive(
    mut reader: ReadHalf<'_>,
    mut client: Client,
    answer: &mpsc::Sender<Vec<u8>>,
    events: &Events,
) -> io::Result<()> {
    let mut bytes = [0; 1024];
    loop {
        let count @ 1.. = reader.read(&mut bytes).await? else { return Ok(()) };
        let echoed = client.host_echoes();
        let Received { text, answers } = client.receive(&bytes[..count]);
        if !answers.is_empty() {
            let _ = answer.send(answers).await;
        }
        if client.host_echoes() != echoed {
            let echo = if echoed { Echo::LocalButPasswords } else { Echo::Remote };
            let _ = events.send(Event::Echo(echo)).await;
        }
        if !text.is_empty() {
            let _ = events.send(Event::Output(text)).await;
        }
    }
}

async fn send(
    mut writer: WriteHalf<'_>,
    encoder: Encoder,
    mut messages: Input,
    mut answers: mpsc::Receiver<Vec<u8>>,
) -> io::Result<()> {
    let mut unsent = String::new();
    let mut free_at = Instant::now() + NEGOTIATING;
    let mut has_typed = false;
    loop {
        tokio::select! {
            biased;
            Some(answer) = answers.recv() => {
                writer.write_all(&answer).await?;
                if !has_typed {
                    free_at = Instant::now() + NEGOTIATING;
                }
            }
            Some(message) = messages.recv(), if unsent.is_empty() => unsent = message,
            () = sleep_until(free_at), if !unsent.is_empty() => {
                let length = unsent.find('\n').map_or(unsent.len(), |end| end + 1);
                writer.write_all(&encoder.encode(&unsent[..length])).await?;
                unsent.drain(..length);
                (free_at, has_typed) = (Instant::now() + BETWEEN_LINES, true);
            }
            else => return Ok(()),
        }
    }
}

/// The system's message, without its number.
fn in_words(error: &io::Error) -> String {
    let message = error.to_string();
    message.split(" (os error").next().unwrap_or_default().into()
}
