//! An answer that is late, or that nothing asked for, is never taken for a later one.

use ibm2848_btam::{Cause, Read, Write};

use crate::peer::*;

#[tokio::test(start_paused = true)]
async fn a_late_ack_to_addressing_does_not_stand_for_the_text() {
    let asked = || hear(select_to_erase(b'A'));
    let mut script = vec![asked(), asked(), say(ACK), pause(1500), say(ACK)];
    script.extend([asked(), say(ACK), hear(block("HI")), say(NAK)]);
    let mut bench = Bench::with_erropt("E", script).await;
    assert_eq!(bench.write(Write::ts(at("A0A1"), &text("HI"))).await.cause, Some(Cause::Rejected));
    bench.verify().await;
}

#[tokio::test(start_paused = true)]
async fn a_late_message_is_not_acknowledged_in_place_of_another() {
    let asked = || hear(general_poll());
    let mut script = vec![asked(), asked(), say(block("ALATE")), pause(5), say(block("@NEW"))];
    script.extend([hear(NAK), say(block("@NEW")), hear(RESET)]);
    let mut bench = Bench::with_erropt("E", script).await;
    let decb = bench.read(Read::ti(at("A0FF")).with_reset()).await;
    assert_eq!((decb.station, decb.text()), (Some(at("A0A0")), Some(text("NEW"))));
    bench.verify().await;
}

#[tokio::test(start_paused = true)]
async fn one_units_late_message_is_not_put_down_to_a_silent_unit() {
    let other = || hear(even(&[0x04, 0x04, 0x04, 0x41, 0x7F, 0x20]));
    let script = [hear(general_poll()), other(), say(block("@LATE")), hear(NAK)];
    let mut bench = Bench::with_erropt("N", script).await;
    for unit in ["A0FF", "A1FF"] {
        assert_eq!(bench.read(Read::ti(at(unit))).await.cause, Some(Cause::NoAnswer));
    }
    bench.verify().await;
}

#[tokio::test(start_paused = true)]
async fn the_stray_nak_after_a_lost_lrc_is_passed_over() {
    let asked = || hear(select_to_erase(b'A'));
    let mut script = vec![asked(), say(ACK), hear(block("HI")), asked(), say(NAK), say(ACK)];
    script.extend([asked(), say(ACK), hear(block("HI")), say(ACK)]);
    let mut bench = Bench::with_erropt("EW", script).await;
    let decb = bench.write(Write::ts(at("A0A1"), &text("HI"))).await;
    assert_eq!((decb.cause, decb.retries), (None, 1));
    bench.verify().await;
}

#[tokio::test(start_paused = true)]
async fn a_doubled_ack_does_not_stand_for_the_text() {
    let script = [hear(select(b'A')), say([ACK, ACK].concat()), hear(block("HI")), say(NAK)];
    let mut bench = Bench::with_erropt("N", script).await;
    assert_eq!(bench.write(Write::ti(at("A0A1"), &text("HI"))).await.cause, Some(Cause::Rejected));
    bench.verify().await;
}

#[tokio::test(start_paused = true)]
async fn the_rest_of_a_block_that_seemed_to_end_is_not_read_as_the_next() {
    let mut script =
        vec![hear(poll(b'A')), say(even(b"\x02AH\x03X")), pause(50), say(even(b"YZ\x03\x04"))];
    script.extend([hear(NAK), say(block("AHIXYZ"))]);
    let mut bench = Bench::with_erropt("ER", script).await;
    assert_eq!(bench.read(Read::ti(at("A0A1"))).await.text(), Some(text("HIXYZ")));
    bench.verify().await;
}

#[tokio::test(start_paused = true)]
async fn a_peer_that_never_stops_is_cut_off() {
    let mut bench = Bench::with_erropt("E", [hear(poll(b'A')), say(vec![0x41; 40_000])]).await;
    let decb = bench.read(Read::ti(at("A0A1"))).await;
    assert_eq!(decb.sense().bits(), 0x40);
}
