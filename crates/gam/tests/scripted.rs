//! What goes over the connection, and what happens when the other end misbehaves.

mod peer;

use std::time::Duration;

use ibm2848_code::local::{Ending, UnitFrame, UnitStatus};
use ibm2848_gam::{
    AttentionError, ControlType, Dcb, DcbOptions, Dd, Decb, Device, DeviceAddress, FrameError,
    Gacb, Gtype, IoError, LinkError, OpenError, PollList, ReadType, Row, Sense, Text, WriteType,
    spar,
};
use peer::{DISPLAY, Peer, listen};
use tokio::{io::AsyncWriteExt, time};

const PRINTER: Device = Device { is_printer: true, keyboard: false, ..DISPLAY };

async fn open<const N: usize>(options: DcbOptions, devices: [Device; N]) -> (Dcb, [Peer; N]) {
    let (listener, address) = listen();
    let dd = Dd::new("TEST", address, DeviceAddress::all().take(N));
    let accepting = async {
        let mut peers = Vec::new();
        for device in devices {
            let mut peer = Peer::accept(&listener).await;
            peer.send(UnitFrame::Attached(device)).await;
            peers.push(peer);
        }
        peers
    };
    let (dcb, peers) = tokio::join!(options.open(&dd), accepting);
    (dcb.unwrap(), peers.try_into().ok().unwrap())
}

/// Ends every command normally until `started` is posted, and returns their codes and counts.
async fn commands(peer: &mut Peer, mut decb: Decb) -> Vec<(u8, u16)> {
    let mut seen = Vec::new();
    loop {
        tokio::select! {
            posted = &mut decb => return posted.map(|_| seen).unwrap(),
            Some(ccw) = peer.command() => {
                seen.push((ccw.code(), ccw.count()));
                peer.end(&ccw, "ABC").await;
            }
        }
    }
}

fn unit_check(sense: Sense) -> UnitFrame {
    UnitFrame::Ended(Ending::normal(0).with_check(sense))
}

async fn link_error(decb: Decb) -> LinkError {
    match decb.await {
        Err(IoError::Disconnected { unit: 1, reason }) => reason,
        other => panic!("{other:?}"),
    }
}

#[tokio::test]
async fn each_type_runs_the_channel_program_of_appendix_b() {
    let (dcb, [mut peer]) = open(Dcb::options(), [DISPLAY]).await;
    let (row, text) = (Row::new(2).unwrap(), Text::parse("ABC").unwrap());
    let read = |kind| dcb.gread(kind, 1, 3);
    let write = |kind| dcb.gwrite(kind, 1, &text);
    let mut check = async |started, expected: &[(u8, u16)]| {
        assert_eq!(commands(&mut peer, started).await, expected);
    };
    check(read(ReadType::Dsm), &[(0x02, 3)]).await;
    check(read(ReadType::Dsmw), &[(0x12, 3)]).await;
    check(read(ReadType::Smi), &[(0x0A, 3)]).await;
    check(read(ReadType::Smiw), &[(0x1A, 3)]).await;
    check(read(ReadType::Dsb), &[(0x06, 3), (0x07, 2)]).await;
    check(read(ReadType::Dsbw), &[(0x16, 3), (0x17, 2)]).await;
    check(dcb.gread(ReadType::Dsb, 1, 0), &[(0x06, 960)]).await;
    check(write(WriteType::Dsb), &[(0x01, 3)]).await;
    check(write(WriteType::Dsbw), &[(0x11, 3)]).await;
    check(write(WriteType::Ebw), &[(0x07, 2), (0x01, 3)]).await;
    check(write(WriteType::Ebww), &[(0x17, 2), (0x11, 3)]).await;
    check(write(WriteType::Lne(row)), &[(0x05, 4)]).await;
    check(write(WriteType::Lnew(row)), &[(0x15, 4)]).await;
    check(write(WriteType::Ewl(row)), &[(0x07, 2), (0x05, 4)]).await;
    check(write(WriteType::Ewlw(row)), &[(0x17, 2), (0x15, 4)]).await;
    check(dcb.gcntrl(ControlType::Ers, 1), &[(0x07, 2)]).await;
    check(dcb.gcntrl(ControlType::Ersw, 1), &[(0x17, 2)]).await;
}

#[tokio::test]
async fn gncp_limits_the_channel_programs_that_run_at_once() {
    let (dcb, [mut first, mut second, mut third]) =
        open(Dcb::options().gncp(2), [DISPLAY; 3]).await;
    let _running = [1, 2].map(|unit| dcb.gcntrl(ControlType::Ers, unit));
    let ccw = first.command().await.unwrap();
    second.command().await.unwrap();
    let held = dcb.gcntrl(ControlType::Ers, 3);

    // An attention still gets through, which also shows that the driver has had its turn.
    third.send(UnitFrame::Interrupt(UnitStatus::ATTENTION)).await;
    assert_eq!(PollList::new([&dcb]).unwrap().wait().await.unwrap().unit(), 3);
    assert!(third.stream.try_read(&mut [0]).is_err());

    first.end(&ccw, "").await;
    assert_eq!(commands(&mut third, held).await, [(0x07, 2)]);
}

#[tokio::test]
async fn a_printer_is_retried_once_after_device_end() {
    let (dcb, [mut printer]) = open(Dcb::options(), [PRINTER]).await;
    let started = dcb.gwrite(WriteType::Dsb, 1, &Text::parse("A").unwrap());
    for _ in 0..2 {
        printer.command().await.unwrap();
        printer.send(unit_check(Sense::INTERVENTION_REQUIRED)).await;
        printer.send(UnitFrame::Interrupt(UnitStatus::DEVICE_END)).await;
    }
    let error = started.await.unwrap_err();
    assert!(matches!(error, IoError::Permanent { sense: Sense::INTERVENTION_REQUIRED, .. }));
}

#[tokio::test]
async fn an_ending_that_does_not_add_up_disconnects() {
    let (dcb, [mut peer]) = open(Dcb::options(), [DISPLAY]).await;
    let started = dcb.gread(ReadType::Dsm, 1, 10);
    peer.command().await.unwrap();
    peer.send(UnitFrame::Ended(Ending::normal(11))).await;
    assert!(matches!(link_error(started).await, LinkError::Unexpected));
    assert_eq!(peer.command().await, None);
}

#[tokio::test]
async fn bytes_that_are_no_frame_fail_every_waiter_and_every_later_operation() {
    let (dcb, [mut peer]) = open(Dcb::options().gtype(Gtype::Basic), [DISPLAY]).await;
    let gacb = Gacb::saec(&dcb);
    spar([&gacb], 0).unwrap();
    peer.stream.write_all(b"HTTP").await.unwrap();

    assert!(matches!(gacb.attninq_wait(None).await, Err(AttentionError::Disconnected(_))));
    assert!(matches!(dcb.disconnected().await, IoError::Disconnected { unit: 1, .. }));
    let reason = link_error(dcb.gcntrl(ControlType::Ers, 1)).await;
    assert!(matches!(reason, LinkError::Frame(FrameError::UnknownType(b'H'))));
    dcb.close().await;
}

#[tokio::test]
async fn a_refusal_cannot_reach_the_terminal_as_control_characters() {
    let (dcb, [mut peer]) = open(Dcb::options(), [DISPLAY]).await;
    peer.send(UnitFrame::Refused("no\x1b[2J".to_owned())).await;
    assert_eq!(
        dcb.disconnected().await.to_string(),
        r#"unit 1 is disconnected: the 2848 refused: "no\u{1b}[2J""#
    );
}

#[tokio::test]
async fn a_display_that_never_answers_times_out() {
    let (dcb, [mut peer]) = open(Dcb::options(), [DISPLAY]).await;
    let started = dcb.gcntrl(ControlType::Ers, 1);
    peer.command().await.unwrap();
    time::pause();
    assert!(matches!(link_error(started).await, LinkError::TimedOut));
}

#[tokio::test]
async fn a_busy_printer_never_times_out() {
    let (dcb, [mut printer]) = open(Dcb::options(), [PRINTER]).await;
    let mut started = dcb.gwrite(WriteType::Dsb, 1, &Text::parse("A").unwrap());
    let ccw = printer.command().await.unwrap();
    time::pause();
    assert!(time::timeout(Duration::from_hours(1), &mut started).await.is_err());
    printer.end(&ccw, "").await;
    started.await.unwrap();
}

#[tokio::test(start_paused = true)]
async fn silence_at_open_points_to_the_attachment() {
    let (_listener, address) = listen();
    let error = Dcb::open(&Dd::new("TEST", address, [DeviceAddress::FIRST])).await.unwrap_err();
    assert!(matches!(error, OpenError::Attach { reason: LinkError::NotLocal, .. }), "{error}");
}

#[tokio::test]
async fn open_checks_its_operands() {
    let (address, first) = (peer::entering("A"), DeviceAddress::FIRST);
    let dd = |devices: &[DeviceAddress]| Dd::new("TEST", &address, devices.iter().copied());
    let refusal = async |dd: Dd| Dcb::open(&dd).await.unwrap_err();
    assert!(matches!(refusal(dd(&[])).await, OpenError::NoDevices));
    assert!(matches!(refusal(dd(&[first, first])).await, OpenError::Repeated(_)));
    assert!(matches!(refusal(dd(&[DeviceAddress::GENERAL_POLL])).await, OpenError::GeneralPoll));
    assert!(matches!(refusal(dd(&[first]).gncp(0)).await, OpenError::Gncp(0)));
    assert!(matches!(refusal(dd(&[first]).gncp(100)).await, OpenError::Gncp(100)));
    assert_eq!(Dcb::open(&dd(&[first]).gncp(99)).await.unwrap().gncp(), 99);
}

#[tokio::test]
async fn dropping_the_last_handle_finishes_the_work_and_hangs_up() {
    let (dcb, [mut peer]) = open(Dcb::options().gtype(Gtype::Basic), [DISPLAY]).await;
    let gacb = Gacb::saec(&dcb);
    gacb.set_ep(|_, _| async {});
    spar([&gacb], 0).unwrap();
    let started = dcb.gcntrl(ControlType::Ers, 1);
    drop((dcb, gacb));
    assert_eq!(commands(&mut peer, started).await, [(0x07, 2)]);
    assert_eq!(peer.command().await, None);
}
