//! The limits of the page's WebSocket.

use std::net::TcpStream;

use serde_json::{Value, json};
use tungstenite::{
    Error, HandshakeError, Message, WebSocket,
    client::client_with_config,
    protocol::{WebSocketConfig, frame::coding::CloseCode},
};

use crate::{DISPLAY, KIB, connect, daemon, support::Daemon};

type Socket = WebSocket<TcpStream>;

/// Fails with the status of the refusal.
fn open(daemon: &Daemon) -> Result<Socket, u16> {
    let url = format!("ws://{}/api/live", daemon.http());
    let config = WebSocketConfig::default().read_buffer_size(4096);
    match client_with_config(url, connect(daemon.http()), Some(config)) {
        Ok((socket, _)) => Ok(socket),
        Err(HandshakeError::Failure(Error::Http(refusal))) => Err(refusal.status().as_u16()),
        Err(error) => panic!("{error}"),
    }
}

fn send(socket: &mut Socket, request: &Value) {
    socket.send(Message::text(request.to_string())).unwrap();
}

fn report_with(socket: &mut Socket, text: &str) -> String {
    let mut reports = std::iter::repeat_with(|| socket.read().unwrap().to_string());
    reports.find(|report| report.contains(text)).unwrap()
}

#[test]
fn sockets_2048() {
    let daemon = daemon(&[]);
    let _open: Vec<_> = (0..2048).map(|_| open(&daemon).unwrap()).collect();
    assert_eq!(open(&daemon).err(), Some(503));
}

#[test]
fn a_message_of_64_kib() {
    let daemon = daemon(&[]);
    let mut socket = open(&daemon).unwrap();
    let watch = json!({ "watch": [DISPLAY] }).to_string();
    let padded = |length: usize| Message::text(watch.clone() + &" ".repeat(length - watch.len()));
    socket.send(padded(64 * KIB)).unwrap();
    report_with(&mut socket, "\"view\"");
    socket.send(padded(64 * KIB + 1)).unwrap();
    let code =
        std::iter::repeat_with(|| socket.read().unwrap()).find_map(|message| match message {
            Message::Close(frame) => Some(frame.unwrap().code),
            _ => None,
        });
    assert_eq!(code, Some(CloseCode::Policy));
}

#[test]
fn watching_512_stations() {
    let units: Vec<_> = (0x40..=0x5F).map(|unit| format!("--unit={unit:X}")).collect();
    let args = units.iter().map(String::as_str).chain(["--model=1", "--displays=24"]);
    let daemon = daemon(&args.collect::<Vec<_>>());
    let stations: Vec<Value> = serde_json::from_str(&daemon.get("/api/stations")).unwrap();
    let ids: Vec<_> = stations.iter().map(|station| station["id"].as_str().unwrap()).collect();

    let mut socket = open(&daemon).unwrap();
    send(&mut socket, &json!({ "watch": ids[..512] }));
    report_with(&mut socket, ids[511]);
    send(&mut socket, &json!({ "watch": ids[..513] }));
    assert!(report_with(&mut socket, "\"notice\"").contains("512"));
}

#[test]
fn waiting_keys_16384() {
    let daemon = daemon(&[]);
    daemon.press(DISPLAY, "{enter}");
    let mut socket = open(&daemon).unwrap();
    send(&mut socket, &json!({ "sit": DISPLAY }));
    send(&mut socket, &json!({ "keys": "A".repeat(16_384) }));
    report_with(&mut socket, "\"held\":16384");
    send(&mut socket, &json!({ "keys": "A" }));
    assert!(report_with(&mut socket, "\"notice\"").contains("1 key was not typed"));
}
