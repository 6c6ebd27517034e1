//! A line in this process: its pace on a virtual clock, and what a poll allocates.

use std::time::Duration;

use ibm2848_server::{
    Server,
    config::{Config, Endpoint},
};
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::TcpStream,
    time::Instant,
};
use tokio_util::sync::CancellationToken;

const GENERAL_POLL: [u8; 4] = [0x04, 0xA0, 0xFF, 0x40];

async fn connect(settings: &str) -> TcpStream {
    let toml =
        format!("http = 'off'\ntelnet = 'off'\n[[line]]\nlisten = 0\nwire = 'ascii8'\n{settings}");
    let server =
        Server::bind(Config::parse("test.toml".as_ref(), toml.as_bytes()).unwrap()).unwrap();
    let Endpoint::Listen(address) = server.config().lines[0].endpoint else { unreachable!() };
    tokio::spawn(server.run(CancellationToken::new()));
    let stream = TcpStream::connect(address).await.unwrap();
    stream.set_nodelay(true).unwrap();
    stream
}

async fn exchange<const N: usize>(host: &mut TcpStream, sent: &[u8]) -> [u8; N] {
    let mut answer = [0; N];
    host.write_all(sent).await.unwrap();
    host.read_exact(&mut answer).await.unwrap();
    answer
}

#[tokio::test(start_paused = true)]
async fn baud_paces_both_directions_at_ten_bits_a_character() {
    let mut host = connect("baud = 1200").await;
    let characters_since = |start: Instant| (start.elapsed().as_secs_f64() * 120.0).round();
    assert_eq!(exchange(&mut host, &[0x04, 0xA0, 0xA0, 0xE0]).await, [0x06]);

    let start = Instant::now();
    assert_eq!(exchange(&mut host, &[&[0x02][..], &[0xA1; 960], &[0x03]].concat()).await, [0x06]);
    assert!(
        (963.0..=965.0).contains(&characters_since(start)),
        "962 in and 1 out took {:?}",
        start.elapsed()
    );

    let start = Instant::now();
    let screen: [u8; 963] = exchange(&mut host, &[0x04, 0xA0, 0xA0, 0x50]).await;
    assert_eq!(screen[2..962], [0xA1; 960]);
    assert!(
        (967.0..=969.0).contains(&characters_since(start)),
        "4 in and 963 out took {:?}",
        start.elapsed()
    );
}

#[tokio::test(start_paused = true)]
async fn by_default_an_idle_host_makes_at_most_100_polls_a_second() {
    let mut host = connect("").await;
    let start = Instant::now();
    for _ in 0..100 {
        assert_eq!(exchange(&mut host, &GENERAL_POLL).await, [0x04]);
    }
    assert!(start.elapsed() >= Duration::from_secs(1));
}

#[test]
fn a_negative_poll_allocates_nothing() {
    for hold in [0, 1] {
        let runtime = tokio::runtime::Builder::new_current_thread()
            .enable_all()
            .start_paused(true)
            .build()
            .unwrap();
        let mut host = runtime.block_on(connect(&format!("poll_hold = {hold}")));
        let mut poll = |count| {
            runtime.block_on(async {
                for _ in 0..count {
                    assert_eq!(exchange(&mut host, &GENERAL_POLL).await, [0x04]);
                }
            });
        };
        poll(10);
        assert_eq!(
            allocation_counter::measure(|| poll(1000)).count_total,
            0,
            "with a hold of {hold} ms"
        );
    }
}
