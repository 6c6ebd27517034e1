//! Every operation, byte for byte, and the DECB that it posts.

use ibm2848_btam::{
    Ascii8, Completion, Dcb, OpType, Parity, Read, ReturnCode, Row, Sense, Wire, Write,
};

use crate::peer::*;

/// `HI` from device A1, and `HI` to a device.
const MESSAGE: &[u8] = &[0x82, 0x41, 0x48, 0xC9, 0x03, 0xC3];
const BLOCK: &[u8] = &[0x82, 0x48, 0xC9, 0x03, 0x82];

#[tokio::test(start_paused = true)]
async fn each_read_sends_its_program_and_then_its_reset() {
    let reads: [(Read, u8, &[u8]); 4] = [
        (Read::ti(at("A0A1")), 0x01, &[0x84, 0x84, 0x84, 0xC0, 0x41, 0xA0]),
        (Read::tb(at("A0A1")), 0x0B, &[0x84, 0x84, 0x84, 0xC0, 0x41, 0x30]),
        (Read::tt(), 0x03, &[0x06]),
        (Read::tp(), 0x07, &[0x95]),
    ];
    for (read, code, sent) in reads {
        let script = [hear(sent), say(MESSAGE), hear(sent), say(MESSAGE), hear(RESET)];
        let mut bench = Bench::new(Dcb::new(), script).await;
        for read in [read.clone(), read.with_reset()] {
            let decb = bench.read(read).await;
            assert_eq!((decb.op_type.code(), decb.completion().code()), (code, 0x7F));
            assert_eq!((decb.status().bits(), decb.sense()), (0x0C, Sense::empty()));
            assert!(decb.area.bytes().eq([0x02, 0xA1, 0xA8, 0xA9, 0x03]));
            assert_eq!(decb.text(), Some(text("HI")));
        }
        bench.verify().await;
    }
}

#[tokio::test(start_paused = true)]
async fn each_write_sends_its_program_and_then_its_reset() {
    type Case = (fn() -> Write, u8, u8, &'static [u8]);
    let at_row_3 = || Write::tl(at("A0A1"), Row::new(3).unwrap(), &text("HI"));
    let writes: [Case; 3] = [
        (|| Write::ti(at("A0A1"), &text("HI")), 0x02, 0xC0, BLOCK),
        (|| Write::ts(at("A0A1"), &text("HI")), 0x0E, 0x60, BLOCK),
        (at_row_3, 0x0C, 0x50, &[0x82, 0xB2, 0x48, 0xC9, 0x03, 0x30]),
    ];
    for (write, code, command, block) in writes {
        let once =
            || [hear([0x84, 0x84, 0x84, 0xC0, 0x41, command]), say(ACK), hear(block), say(ACK)];
        let script = once().into_iter().chain(once()).chain([hear(RESET)]);
        let mut bench = Bench::new(Dcb::new(), script).await;
        for write in [write(), write().with_reset()] {
            let decb = bench.write(write).await;
            assert_eq!((decb.op_type.code(), decb.completion()), (code, Completion::Normal));
            assert_eq!([decb.addressing_response, decb.text_response], [Some(Ascii8::ACK); 2]);
        }
        bench.verify().await;
    }
}

#[tokio::test(start_paused = true)]
async fn continue_positive_and_negative_send_theirs() {
    let script =
        [hear(BLOCK), say(ACK), hear(BLOCK), say(ACK), hear(RESET), hear(RESET), hear(EOTS)];
    let mut bench = Bench::new(Dcb::new(), script).await;
    let more = || Write::tt(&text("HI"));
    for (write, code) in
        [(more(), 0x04), (more().with_reset(), 0x04), (Write::ta(), 0x08), (Write::tn(), 0x0A)]
    {
        assert_eq!(bench.write(write).await.check().unwrap().op_type.code(), code);
    }
    bench.verify().await;
}

#[tokio::test(start_paused = true)]
async fn skip_sends_nothing_and_takes_the_rest_of_a_block() {
    let script = [hear(poll(b'A')), say(MESSAGE), hear(NAK), say(MESSAGE)];
    let mut bench = Bench::new(Dcb::new(), script).await;
    let short = bench.read(Read::ti(at("A0A1")).area(ibm2848_btam::Area::Length(3))).await;
    assert_eq!((short.status().bits(), short.sense().bits(), short.text()), (0x0E, 0x02, None));

    let skip = bench.read(Read::skip()).await;
    assert_eq!(
        (skip.op_type, skip.completion(), skip.length),
        (OpType::ReadSkip, Completion::Normal, 0)
    );
    assert_eq!(bench.read(Read::tp()).await.text(), Some(text("HI")));
    bench.verify().await;
}

#[tokio::test(start_paused = true)]
async fn eot_is_a_negative_response_and_no_reset_follows_it() {
    let script = [hear(general_poll()), say(EOT), hear(select(b'B')), say(EOT)];
    let mut bench = Bench::new(Dcb::new(), script).await;
    let read = bench.read(Read::ti(at("A0FF")).with_reset()).await;
    let write = bench.write(Write::ti(at("A0A2"), &text("HI")).with_reset()).await;
    for decb in [read, write] {
        assert_eq!((decb.completion().code(), decb.status().bits()), (0x7F, 0x0D));
        assert!(decb.negative_response);
    }
    bench.verify().await;
}

#[tokio::test(start_paused = true)]
async fn an_lrc_that_looks_like_eot_is_an_lrc() {
    let message = block("@G");
    assert_eq!(message.last(), EOT.last());
    let mut bench = Bench::new(Dcb::new(), [hear(general_poll()), say(message)]).await;
    let decb = bench.read(Read::ti(at("A0FF"))).await;
    assert_eq!((decb.station, decb.text()), (Some(at("A0A0")), Some(text("G"))));
    bench.verify().await;
}

#[tokio::test(start_paused = true)]
async fn every_wire_has_its_own_bytes() {
    let ascii8 = ([0x04, 0x04, 0x04, 0xA0, 0xA1, 0xA0], &[0x02, 0xA8, 0xA9, 0x03][..]);
    let odd = ([0x04, 0x04, 0x04, 0x40, 0xC1, 0x40], &[0x02, 0xC8, 0x49, 0x83, 0x02][..]);
    let none = ([0x04, 0x04, 0x04, 0x40, 0x41, 0x40], &[0x02, 0x48, 0x49, 0x03, 0x02][..]);
    for (wire, (addressing, block), ack) in [
        (Wire::Ascii8, ascii8, 0x06),
        (Wire::Hercules2703, ascii8, 0x2D),
        (Wire::Ascii(Parity::Odd), odd, 0x86),
        (Wire::Ascii(Parity::None), none, 0x06),
    ] {
        let (adapter, peer) = scripted([hear(addressing), say([ack]), hear(block), say([ack])]);
        let mut group = Dcb::new().open([adapter.wire(wire)]).await;
        group.line(1).unwrap().write(Write::ti(at("A0A1"), &text("HI"))).unwrap();
        assert_eq!(group.close().await[0].completion(), Completion::Normal, "{wire:?}");
        peer.verify().await;
    }
}

#[tokio::test(start_paused = true)]
async fn what_cannot_start_gives_ibms_return_code() {
    let code = |started: Result<(), ReturnCode>| started.unwrap_err().code();
    let mut bench = Bench::new(Dcb::new(), [hear(EOTS)]).await;
    let line = bench.line();
    assert_eq!(code(line.write(Write::ta().with_reset())), 0x0C);
    assert_eq!(code(line.write(Write::ts(at("A0FF"), &text("HI")))), 0x0C);
    assert_eq!(code(line.read(Read::ti_s())), 0x0C);
    assert_eq!(code(line.read(Read::ti(at("A0FF")).area(ibm2848_btam::Area::Pool))), 0x1C);
    line.write(Write::tn()).unwrap();
    assert_eq!(code(line.write(Write::tn())), 0x04);
    assert!(line.wait().await.is_some() && line.wait().await.is_none());
    bench.verify().await;

    let mut empty = Dcb::new().open([]).await;
    assert_eq!([0, 1].map(|rln| empty.line(rln).unwrap_err().code()), [0x08; 2]);
}
