//! Dialling and listening by name. `localhost` often has an IPv4 and an IPv6 address, and the other
//! end may use either.

use std::{io, net::SocketAddr, time::Duration};

use futures_util::future::select_all;
use tokio::{
    net::{TcpListener, TcpStream, ToSocketAddrs, lookup_host},
    time::timeout,
};

/// Tries each address for up to `limit`: one that is silent must not use up the others' time.
pub(super) async fn dial(name: impl ToSocketAddrs, limit: Duration) -> io::Result<TcpStream> {
    let mut outcome = Err(no_address());
    for address in timeout(limit, lookup_host(name)).await?? {
        outcome = timeout(limit, TcpStream::connect(address)).await.map_err(Into::into).flatten();
        if outcome.is_ok() {
            break;
        }
    }
    outcome
}

/// One listener for each address of a name. There is at least one.
#[derive(Debug)]
pub(super) struct Listeners(Vec<TcpListener>);

impl Listeners {
    /// Passes over an address that this machine lacks. One that is in use is an error, since the
    /// other end might dial that.
    pub async fn bind(name: impl ToSocketAddrs) -> io::Result<Self> {
        let (mut bound, mut failure) = (Self(Vec::new()), no_address());
        let mut tried = Vec::new();
        for mut address in lookup_host(name).await? {
            if tried.contains(&address) {
                continue;
            }
            tried.push(address);
            if let (0, Some(first)) = (address.port(), bound.first_address()) {
                address.set_port(first.port());
            }
            match TcpListener::bind(address).await {
                Ok(listener) => bound.0.push(listener),
                Err(error) if error.kind() == io::ErrorKind::AddrInUse => return Err(error),
                Err(error) => failure = error,
            }
        }
        if bound.0.is_empty() { Err(failure) } else { Ok(bound) }
    }

    pub fn first_address(&self) -> Option<SocketAddr> {
        self.0.first()?.local_addr().ok()
    }

    /// It is safe to cancel.
    pub async fn accept(&self) -> io::Result<TcpStream> {
        let (call, ..) = select_all(self.0.iter().map(|each| Box::pin(each.accept()))).await;
        Ok(call?.0)
    }
}

fn no_address() -> io::Error {
    io::Error::new(io::ErrorKind::NotFound, "the name has no address")
}

#[cfg(test)]
mod tests {
    use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

    use super::*;

    const LOCALHOST: [IpAddr; 2] =
        [IpAddr::V6(Ipv6Addr::LOCALHOST), IpAddr::V4(Ipv4Addr::LOCALHOST)];
    const PATIENCE: Duration = Duration::from_mins(1);

    #[tokio::test]
    async fn a_name_meets_either_of_its_addresses() {
        for own in LOCALHOST {
            // A machine may lack IPv6.
            let Ok(other_end) = TcpListener::bind((own, 0)).await else { continue };
            let port = other_end.local_addr().unwrap().port();
            let name = LOCALHOST.map(|ip| SocketAddr::new(ip, port));
            assert_eq!(dial(&name[..], PATIENCE).await.unwrap().peer_addr().unwrap().ip(), own);
            let taken = Listeners::bind(&name[..]).await.unwrap_err();
            assert_eq!(taken.kind(), io::ErrorKind::AddrInUse);

            let name = LOCALHOST.map(|ip| SocketAddr::new(ip, 0));
            let listeners = Listeners::bind(&[name, name].concat()[..]).await.unwrap();
            let port = listeners.first_address().unwrap().port();
            let _call = TcpStream::connect((own, port)).await.unwrap();
            assert_eq!(listeners.accept().await.unwrap().local_addr().unwrap().ip(), own);
        }
    }
}
