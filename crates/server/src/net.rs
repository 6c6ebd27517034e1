//! What every socket of the server has in common.

use std::{
    io::{self, Write},
    net::SocketAddr,
    time::Duration,
};

use socket2::{Domain, SockRef, Socket, TcpKeepalive, Type};
use tokio::{
    net::{TcpListener, TcpStream, lookup_host},
    time::timeout,
};
use tracing::{debug, warn};

pub fn listen(address: SocketAddr) -> io::Result<TcpListener> {
    const BACKLOG: i32 = 1024;
    let socket = Socket::new(Domain::for_address(address), Type::STREAM, None)?;
    // On Windows this option would let another program take the port from us.
    socket.set_reuse_address(cfg!(unix))?;
    socket.bind(&address.into())?;
    socket.listen(BACKLOG)?;
    socket.set_nonblocking(true)?;
    TcpListener::from_std(socket.into())
}

/// The next connection, [tuned](tune). An error, such as too many open files, is waited out.
pub async fn accept(listener: &TcpListener) -> (TcpStream, SocketAddr) {
    let mut backoff = Backoff::new(Duration::from_millis(10), Duration::from_secs(1));
    loop {
        match listener.accept().await {
            Ok((stream, peer)) => {
                tune(&stream);
                return (stream, peer);
            }
            Err(error) => {
                warn!(%error, "cannot accept a connection (if too many files are open, raise `ulimit -n`)");
            }
        }
        backoff.wait().await;
    }
}

/// A [tuned](tune) connection to `HOST:PORT`. A name such as `localhost` has an IPv4 and an IPv6
/// address, and the other end may listen on either, so each has its turn.
pub async fn dial(address: &str) -> io::Result<(TcpStream, SocketAddr)> {
    let mut failure = io::Error::new(io::ErrorKind::NotFound, "the name has no address");
    for peer in lookup_host(address).await? {
        match connect(peer).await {
            Ok(stream) => return Ok((stream, peer)),
            Err(error) => failure = error,
        }
    }
    Err(failure)
}

async fn connect(peer: SocketAddr) -> io::Result<TcpStream> {
    let stream = timeout(Duration::from_secs(10), TcpStream::connect(peer)).await??;
    // Dialling a free loopback port can connect the socket to itself, which would keep the host from it.
    if stream.peer_addr()? == stream.local_addr()? {
        return Err(io::ErrorKind::ConnectionRefused.into());
    }
    tune(&stream);
    Ok(stream)
}

/// Says why, and closes. A new socket has room for this, so it is written without waiting.
pub fn turn_away(stream: TcpStream, answer: &str) {
    let _gone = stream.into_std().and_then(|mut stream| stream.write_all(answer.as_bytes()));
}

/// Sends small writes at once, and notices within about a minute that a peer has gone.
pub fn tune(stream: &TcpStream) {
    let socket = SockRef::from(stream);
    let keepalive = TcpKeepalive::new()
        .with_time(Duration::from_secs(30))
        .with_interval(Duration::from_secs(10));
    let tuned = socket.set_tcp_nodelay(true).and_then(|()| socket.set_tcp_keepalive(&keepalive));
    #[cfg(target_os = "linux")]
    let tuned = tuned.and_then(|()| socket.set_tcp_user_timeout(Some(crate::limits::STALL)));
    if let Err(error) = tuned {
        debug!(%error, "cannot set a socket's options");
    }
}

/// Acknowledges the next bytes at once. A peer that writes byte by byte with Nagle's algorithm on,
/// as Hercules' 2703 does, otherwise stalls for 40 ms. Linux forgets this, so ask before each read.
pub fn acknowledge_quickly(stream: &TcpStream) {
    #[cfg(target_os = "linux")]
    if let Err(error) = SockRef::from(stream).set_tcp_quickack(true) {
        debug!(%error, "cannot set TCP_QUICKACK");
    }
    #[cfg(not(target_os = "linux"))]
    let _ = stream;
}

/// Whether `first_bytes` begin an HTTP request or a TLS handshake. Any web page can make a browser
/// send one to any port, with a body of the page's choosing.
pub fn is_from_a_browser(first_bytes: &[u8]) -> bool {
    let starts: [&[u8]; 8] =
        [b"GET ", b"HEAD ", b"POST ", b"PUT ", b"PATCH ", b"DELETE ", b"OPTIONS ", b"\x16\x03\x01"];
    starts.iter().any(|start| first_bytes.starts_with(start))
}

/// Waits that double.
pub struct Backoff {
    next: Duration,
    longest: Duration,
}

impl Backoff {
    pub fn new(first: Duration, longest: Duration) -> Self {
        Self { next: first, longest }
    }

    pub async fn wait(&mut self) {
        let wait = self.next;
        self.next = self.longest.min(wait * 2);
        tokio::time::sleep(wait).await;
    }
}
