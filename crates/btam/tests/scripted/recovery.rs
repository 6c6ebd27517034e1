//! ERROPT, the LERB and the terminal test.

use ibm2848_btam::{Cause, Counts, Dcb, ErrOpt, Read, ReturnCode, TerminalList, Write};

use crate::peer::*;

fn bad_lrc(body: &str) -> Vec<u8> {
    let mut bytes = block(body);
    *bytes.last_mut().unwrap() ^= 0x03;
    bytes
}

#[tokio::test(start_paused = true)]
async fn a_silent_station_is_tried_three_times_and_named_in_the_error() {
    let mut bench = Bench::with_erropt("E", [(); 3].map(|()| hear(poll(b'A')))).await;
    let decb = bench.read(Read::ti(at("A0A1"))).await;
    assert_eq!((decb.completion().code(), decb.status().bits(), decb.retries), (0x41, 0x0E, 2));
    let expected = "A0A1: READ TI failed: the station did not answer (sense 01, time-out)";
    assert_eq!(decb.error().unwrap().to_string(), expected);
    bench.verify().await;
}

#[tokio::test(start_paused = true)]
async fn erropt_n_retries_nothing() {
    let mut bench = Bench::with_erropt("N", [hear(poll(b'A'))]).await;
    assert_eq!(bench.read(Read::ti(at("A0A1"))).await.cause, Some(Cause::NoAnswer));
    bench.verify().await;
}

#[tokio::test(start_paused = true)]
async fn a_bad_block_has_its_sense_and_can_never_be_acknowledged() {
    let faults = [
        (damaged(block("AHI"), 2), 0x08),
        (bad_lrc("AHI"), 0x08),
        (block("AHI\x18"), 0x10),
        (block("AHI")[..4].to_vec(), 0x01),
        (block("@NOT THE ONE POLLED"), 0x08),
        (even(b"\x02AH\x04"), 0x08),
        (even(&[&b"\x02A"[..], &[b'X'; 5000]].concat()), 0x02),
    ];
    for (answer, sense) in faults {
        let mut bench = Bench::with_erropt("E", [hear(poll(b'A')), say(answer)]).await;
        let decb = bench.read(Read::ti(at("A0A1")).with_reset()).await;
        assert_eq!((decb.sense().bits(), decb.text()), (sense, None));
        assert_eq!(bench.line().write(Write::ta()), Err(ReturnCode::InvalidOperation));
        assert_eq!(bench.line().read(Read::tt()), Err(ReturnCode::InvalidOperation));
        bench.verify().await;
    }
}

#[tokio::test(start_paused = true)]
async fn erropt_r_asks_for_a_bad_block_again() {
    let mut script = vec![hear(general_poll()), say(bad_lrc("AHI")), hear(NAK)];
    script.extend([say(damaged(block("AHI"), 3)), hear(NAK), say(block("AHI")), hear(RESET)]);
    let mut bench = Bench::with_erropt("ER", script).await;
    let decb = bench.read(Read::ti(at("A0FF")).with_reset()).await;
    assert_eq!((decb.text(), decb.retries, decb.length), (Some(text("HI")), 2, 5));
    bench.verify().await;
}

#[tokio::test(start_paused = true)]
async fn a_block_whose_stx_was_damaged_is_asked_for_with_nak_and_never_with_eot() {
    let mut script = vec![hear(general_poll()), say(damaged(block("AHI"), 0))];
    script.extend((0..2).flat_map(|_| [hear(NAK), say(block("AHI"))]));
    let mut bench = Bench::with_erropt("E", script).await;
    assert_eq!(bench.read(Read::ti(at("A0FF"))).await.text(), Some(text("HI")));
    bench.verify().await;
}

#[tokio::test(start_paused = true)]
async fn a_damaged_eot_is_polled_for_again_once_nak_has_met_silence() {
    let mut script = vec![hear(general_poll()), say(damaged(EOT.to_vec(), 0)), hear(NAK)];
    script.extend((0..2).flat_map(|_| [hear(general_poll()), say(EOT)]));
    let mut bench = Bench::with_erropt("E", script).await;
    assert!(bench.read(Read::ti(at("A0FF"))).await.negative_response);
    bench.verify().await;
}

#[tokio::test(start_paused = true)]
async fn erropt_w_sends_a_rejected_block_again_with_no_addressing() {
    for (letters, tries) in [("E", 1), ("EW", 3)] {
        let blocks = (0..tries).flat_map(|_| [hear(block("HI")), say(NAK)]);
        let script = [hear(select(b'A')), say(ACK)].into_iter().chain(blocks);
        let mut bench = Bench::with_erropt(letters, script).await;
        let decb = bench.write(Write::ti(at("A0A1"), &text("HI"))).await;
        assert_eq!((decb.sense().bits(), decb.cause), (0x08, Some(Cause::Rejected)));
        bench.verify().await;
    }
}

#[tokio::test(start_paused = true)]
async fn a_write_at_the_cursor_is_not_repeated_when_its_answer_is_lost() {
    let mut bench =
        Bench::with_erropt("EW", [hear(select(b'A')), say(ACK), hear(block("HI"))]).await;
    assert_eq!(bench.write(Write::ti(at("A0A1"), &text("HI"))).await.cause, Some(Cause::NoAnswer));
    bench.verify().await;
}

#[tokio::test(start_paused = true)]
async fn the_time_out_allows_for_a_screen_at_1200_baud() {
    let screen = "X".repeat(960);
    let mut script =
        vec![hear(select_to_erase(b'A')), say(ACK), hear(block(&screen)), pause(9_900)];
    script.extend([say(ACK), hear(read_buffer(b'A'))]);
    script
        .extend(block(&format!("A{screen}")).into_iter().flat_map(|byte| [say([byte]), pause(9)]));
    let mut bench = Bench::with_erropt("N", script).await;
    assert_eq!(bench.write(Write::ts(at("A0A1"), &text(&screen))).await.cause, None);
    assert_eq!(bench.read(Read::tb(at("A0A1"))).await.text(), Some(text(&screen)));
    bench.verify().await;
}

#[tokio::test(start_paused = true)]
async fn the_lerb_counts_and_starts_again_at_a_threshold() {
    let mut script = vec![hear(poll(b'A')), say(bad_lrc("AHI")), hear(NAK), say(bad_lrc("AHI"))];
    script.extend([hear(NAK), say(block("AHI")), hear(poll(b'A')), hear(poll(b'A')), say(EOT)]);
    let thresholds = Counts { data_checks: 2, ..Counts::DEFAULT_THRESHOLDS };
    let dcb = Dcb::new().erropt("ERC".parse().unwrap()).lerb([thresholds]);
    let mut bench = Bench::new(dcb, script).await;
    for _ in 0..2 {
        assert_eq!(bench.read(Read::ti(at("A0A1"))).await.cause, None);
    }
    let lerb = bench.line().lerprt(true);
    assert_eq!(lerb.totals.to_string(), "TRANS=5 DC=2 IR=0 TO=1");
    assert_eq!((lerb.recent.to_string().as_str(), lerb.alarms), ("TRANS=3 DC=0 IR=0 TO=1", 1));
    assert_eq!(bench.line().lerprt(false).totals, Counts::default());
    bench.verify().await;
}

#[test]
fn erropt_takes_the_combinations_of_the_guide() {
    for (letters, valid) in
        [("erwct", true), ("N", true), ("NT", true), ("NE", false), ("X", false), ("", false)]
    {
        assert_eq!(letters.parse::<ErrOpt>().is_ok(), valid, "{letters}");
    }
}

#[tokio::test(start_paused = true)]
async fn the_terminal_test_is_served_and_polling_goes_on() {
    let at_line = even(&[0x04, 0x04, 0x04, 0x40, b'@', 0x50]);
    for (request, addressing, reply) in [
        ("9999909", select(b'A'), "DC+DV 3302"),
        ("9999901 3301HELLO", select(b'@'), "9999901 3301HELLO"),
        ("9999905 33010123", select(b'@'), "CMP VLD-3"),
        ("9999905 33010124", select(b'@'), "9999905 33010124"),
        ("9999906 3303", select(b'B'), "\n0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ\n"),
        ("9999902 3303", select(b'B'), "\nA_CTEVGXHY%?BSDUFWIZ:(J<L\n)N*P'Q~>]K|M;O\"R=\n"),
        ("9999908 330104X", at_line, "39999908 330104X"),
    ] {
        let mut script =
            vec![hear(general_poll()), say(block(&format!("A{request}"))), hear(RESET)];
        script.extend([hear(addressing), say(ACK), hear(block(reply)), say(ACK), hear(EOTS)]);
        script.extend([hear(general_poll()), say(block("@9999907 3301"))]);
        let mut bench = Bench::with_erropt("ET", script).await;
        let decb = bench.read(Read::ti(&TerminalList::wraplst([at("A0FF")]))).await;
        assert_eq!(decb.text(), Some(text("9999907 3301")), "there is no test 07");
        bench.verify().await;
    }
}
