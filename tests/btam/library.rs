//! The macros and the everyday interface, with nothing scripted.

use std::time::Duration;

use ibm2848_btam::{
    Adapter, Area, BufferPool, Cause, Dcb, Decb, Line, Place, RSCI, Read, SSCI, Station,
    TerminalList, Terminals, Text, UnitAddress, Write,
};

use crate::{
    A0, A1,
    support::{Daemon, PATIENCE},
};

fn adapter(daemon: &Daemon) -> Adapter {
    Adapter::dial(daemon.line()).timeout(PATIENCE)
}

fn at(station: &str) -> Station {
    station.parse().unwrap()
}

async fn read(line: &mut Line, read: Read) -> Decb {
    line.read(read).unwrap();
    line.wait().await.unwrap()
}

#[tokio::test]
async fn a_message_of_958_characters_goes_through_48_byte_buffers_to_the_other_display() {
    let daemon = Daemon::start(&[]);
    let message: String = ('A'..='Z').chain('0'..='9').cycle().take(958).collect();
    daemon.press(A0, &format!("{{start}}{message}{{enter}}"));
    let pool = BufferPool::new(22, 48).unwrap();
    let mut group = Dcb::new().pool(&pool).dynamic_buffering().open([adapter(&daemon)]).await;
    let line = group.line(1).unwrap();
    let asking = Read::ti(at("A0FF")).area(Area::Pool).with_reset();

    let held = pool.reqbuf(1).unwrap();
    assert_eq!(read(line, asking.clone()).await.cause, Some(Cause::PoolDry));
    held.relbuf();
    let decb = read(line, asking).await.check().unwrap();
    assert_eq!((decb.length, decb.area.buffers().len(), pool.available()), (961, 22, 0));

    line.write(Write::ts(at("A0A1"), decb.area.skip(2).trnslate(RSCI).trnslate(SSCI))).unwrap();
    line.wait().await.unwrap().check().unwrap().area.relbuf();
    assert_eq!((daemon.rows(A1).concat(), pool.available()), (message, 22));
    assert!(!daemon.is_locked(A0));
}

#[tokio::test]
async fn read_continue_takes_each_message_of_a_general_poll() {
    let daemon = Daemon::start(&[]);
    daemon.press(A0, "{start}ONE{enter}");
    daemon.press(A1, "{start}TWO{enter}");
    let mut group = Dcb::new().open([adapter(&daemon)]).await;
    let line = group.line(1).unwrap();
    let mut seen = Vec::new();
    for operation in [Read::ti(at("A0FF")), Read::tp(), Read::tt(), Read::tt()] {
        let decb = read(line, operation).await;
        seen.push(
            decb.text().map(|text| format!("{} {text}", decb.station.unwrap())).unwrap_or_default(),
        );
    }
    assert_eq!(seen, ["A0A0 ONE", "A0A0 ONE", "A0A1 TWO", ""]);
    assert!(!daemon.is_locked(A0) && !daemon.is_locked(A1));
}

#[tokio::test]
async fn the_terminal_test_reaches_a_display_and_the_printer() {
    let daemon = Daemon::start(&["--displays", "3"]);
    daemon.press(A0, "{start}9999906 3304{enter}");
    daemon.press(A1, "{start}9999909{enter}");
    daemon.press("main.A0.A2", "{start}FOR THE PROGRAM{enter}");
    let mut group = Dcb::new().erropt("ET".parse().unwrap()).open([adapter(&daemon)]).await;
    let decb = read(group.line(1).unwrap(), Read::ti(&TerminalList::wraplst([at("A0FF")]))).await;
    assert_eq!(decb.text().unwrap().to_string(), "FOR THE PROGRAM");
    assert_eq!(daemon.rows(A1)[0], " 9999909DC+DV 3302");
    let paper = daemon.get("/api/stations/main.A0.A3/paper");
    assert_eq!(paper, "\n0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ\n");
}

#[tokio::test]
async fn futures_dropped_at_any_moment_lose_no_message_and_repeat_none() {
    let daemon = Daemon::start(&["--poll-hold", "1500"]);
    let mut terminals = Terminals::new(adapter(&daemon));
    assert_eq!(terminals.displays(UnitAddress::A0).await.unwrap(), [at("A0A0"), at("A0A1")]);
    let mut random = fastrand::Rng::with_seed(1);
    for number in 0..100 {
        let (text, mut entered) = (Text::parse(&format!("N{number}")).unwrap(), false);
        let message = loop {
            if !entered && random.bool() {
                daemon.press(A0, &format!("{{start}}{text}{{enter}}"));
                entered = true;
            }
            let moment = Duration::from_millis(random.u64(..2));
            if let Ok(message) = tokio::time::timeout(moment, terminals.next_message()).await {
                break message.unwrap();
            }
            let _ = tokio::time::timeout(moment, terminals.write(at("A0A1"), Place::Erased, &text))
                .await;
        };
        assert_eq!(message.text, text);
        terminals.write(at("A0A0"), Place::Erased, &Text::default()).await.unwrap();
    }
}
