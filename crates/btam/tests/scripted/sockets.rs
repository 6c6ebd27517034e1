//! Dialling, listening and reconnecting, on real sockets.

use std::time::Duration;

use ibm2848_btam::{Adapter, Completion, Dcb, OpenError, Read, Terminals};
use tokio::net::{TcpListener, TcpSocket, TcpStream};

use crate::peer::*;

const PATIENCE: Duration = Duration::from_mins(1);

fn delivery() -> Vec<Step> {
    vec![hear(general_poll()), say(block("@HI")), hear(RESET)]
}

#[tokio::test]
async fn a_line_that_did_not_open_says_so_until_lopen() {
    let socket = TcpSocket::new_v4().unwrap();
    socket.bind("127.0.0.1:0".parse().unwrap()).unwrap();
    let adapter = Adapter::dial(socket.local_addr().unwrap()).timeout(PATIENCE);
    let mut group = Dcb::new().open([adapter]).await;
    let line = group.line(1).unwrap();
    assert_eq!(line.read(Read::ti(at("A0FF"))).unwrap_err().code(), 0x14);
    assert!(
        matches!(line.lopen().await, Err(OpenError::Failed(cause)) if cause.sense().bits() == 0x40)
    );

    let listener = socket.listen(1).unwrap();
    line.lopen().await.unwrap();
    line.read(Read::ti(at("A0FF")).with_reset()).unwrap();
    play(&mut listener.accept().await.unwrap().0, delivery()).await;
    assert_eq!(line.wait().await.unwrap().text(), Some(text("HI")));
}

#[tokio::test]
async fn a_connection_that_drops_within_a_block_is_dialled_again() {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let mut terminals =
        Terminals::new(Adapter::dial(listener.local_addr().unwrap()).timeout(PATIENCE));
    let unit = async {
        let cut_short = vec![hear(general_poll()), say(&block("@HI")[..3])];
        for script in [cut_short, delivery()] {
            play(&mut listener.accept().await.unwrap().0, script).await;
        }
    };
    assert_eq!(tokio::join!(terminals.next_message(), unit).0.unwrap().text, text("HI"));
}

#[tokio::test]
async fn a_listening_line_waits_for_each_call_and_resetpl_halts_the_wait() {
    let adapter = Adapter::listen("127.0.0.1:0").await.unwrap().timeout(PATIENCE);
    let address = adapter.local_addr().unwrap();
    let mut group = Dcb::new().open([adapter]).await;
    let line = group.line(1).unwrap();
    line.read(Read::ti(at("A0FF"))).unwrap();
    line.resetpl();
    assert_eq!(line.wait().await.unwrap().completion(), Completion::Halted);

    for _ in 0..2 {
        line.read(Read::ti(at("A0FF")).with_reset()).unwrap();
        play(&mut TcpStream::connect(address).await.unwrap(), delivery()).await;
        assert_eq!(line.wait().await.unwrap().text(), Some(text("HI")));
    }
}
