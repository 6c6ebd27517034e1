//! The everyday interface.

use std::time::Duration;

use ibm2848_btam::{Cause, Error, Model, Place, Row, Terminals};
use tokio::time::timeout;

use crate::peer::*;

const A_MOMENT: Duration = Duration::from_millis(10);

fn erase_write(shown: &str) -> [Step; 5] {
    [hear(select_to_erase(b'@')), say(ACK), hear(block(shown)), say(ACK), hear(EOTS)]
}

async fn with_terminals(
    script: impl IntoIterator<Item = Step>,
    work: impl AsyncFnOnce(&mut Terminals),
) {
    let (adapter, peer) = scripted(script);
    let mut terminals = Terminals::new(adapter);
    work(&mut terminals).await;
    terminals.close().await;
    peer.verify().await;
}

#[tokio::test(start_paused = true)]
async fn a_message_that_crosses_a_write_is_left_pending_and_comes_again() {
    let mut script = vec![hear(general_poll()), hear([0xFF]), say(block("AHI"))];
    script.extend(erase_write("NEWS"));
    script.extend([hear(general_poll()), say(block("AHI")), hear(RESET)]);
    with_terminals(script, async |terminals| {
        assert!(timeout(A_MOMENT, terminals.next_message()).await.is_err());
        terminals.write(at("A0A0"), Place::Erased, &text("NEWS")).await.unwrap();
        assert_eq!(terminals.next_message().await.unwrap().text, text("HI"));
    })
    .await;
}

#[tokio::test(start_paused = true)]
async fn a_dropped_write_is_finished_and_deselected() {
    let mut script = Vec::from(erase_write("ALL OF IT"));
    script.insert(1, pause(500));
    with_terminals(script, async |terminals| {
        let all = text("ALL OF IT");
        assert!(timeout(A_MOMENT, terminals.write(at("A0A0"), Place::Erased, &all)).await.is_err());
    })
    .await;
}

#[tokio::test(start_paused = true)]
async fn only_an_accepted_offer_is_acknowledged() {
    let offered = || [hear(general_poll()), say(block("AHI"))];
    with_terminals(
        offered().into_iter().chain(offered()).chain([hear(RESET)]),
        async |terminals| {
            drop(terminals.next_offer().await.unwrap());
            assert_eq!(terminals.next_offer().await.unwrap().accept().station, at("A0A1"));
        },
    )
    .await;
}

#[tokio::test(start_paused = true)]
async fn a_silent_station_rests_while_the_others_are_polled() {
    let mut script = Vec::from([(); 3].map(|()| hear(poll(b'@'))));
    script.extend([hear(poll(b'A')), say(EOT)]);
    for _ in 0..2 {
        script.extend([hear(poll(b'A')), say(block("AHI")), hear(RESET)]);
    }
    script.extend([
        hear(poll(b'A')),
        pause(100),
        say(EOT),
        hear(poll(b'@')),
        say(block("@BACK")),
        hear(RESET),
    ]);
    with_terminals(script, async |terminals| {
        terminals.poll([at("A0A0"), at("A0A1")]);
        assert_eq!(terminals.next_message().await.unwrap_err().cause(), Some(&Cause::NoAnswer));
        for _ in 0..2 {
            assert_eq!(terminals.next_message().await.unwrap().text, text("HI"));
        }
        tokio::time::sleep(Duration::from_mins(1)).await;
        assert_eq!(terminals.next_message().await.unwrap().text, text("BACK"));
    })
    .await;
}

#[tokio::test(start_paused = true)]
async fn long_text_is_measured_against_the_screen_which_is_read_once() {
    let row = "X".repeat(40);
    let mut script = vec![hear(read_buffer(b'@')), say(block(&format!("@{:240}", ""))), hear(EOTS)];
    script.extend(erase_write(&row.repeat(6)));
    with_terminals(script, async |terminals| {
        let lines = |count| text(&format!("{row}\n").repeat(count));
        let refusal = terminals.write(at("A0A0"), Place::Erased, &lines(7)).await;
        assert_eq!(refusal, Err(Error::TooLong { last_row: 7, model: Model::One }));
        terminals.write(at("A0A0"), Place::Erased, &lines(6)).await.unwrap();
    })
    .await;
}

#[test]
fn text_fits_up_to_the_last_position_and_no_further() {
    let row = |number| Place::Row(Row::new(number).unwrap());
    for (place, written, fits) in [
        (Place::Erased, "X".repeat(480), true),
        (Place::Erased, "X".repeat(481), false),
        (Place::Cursor, "\n".repeat(12), true),
        (Place::Cursor, "\n".repeat(12) + "X", false),
        (row(12), "X".repeat(40), true),
        (row(12), "X\nY".into(), false),
    ] {
        assert_eq!(place.fit(&text(&written), Model::Two).is_ok(), fits, "{place:?} {written:?}");
    }
    assert!(row(7).fit(&text(""), Model::One).is_err());
}

#[tokio::test(start_paused = true)]
async fn printing_goes_in_blocks_and_waits_out_a_busy_printer() {
    let (first, second, third) = (format!("{}\n", "A".repeat(1000)), "B".repeat(1223), "BB");
    let sent = |text: &str, answer| {
        [hear(select(b'B')), say(ACK), hear(block(text)), say(answer), hear(EOTS)]
    };
    let mut script = Vec::from(sent(&first, ACK));
    script.extend([hear(select(b'B')), say(EOT), hear(EOTS)]);
    script.extend([sent(&second, EOT), sent(&second, ACK), sent(third, ACK)].into_iter().flatten());
    with_terminals(script, async |terminals| {
        let (all, mut progress) = (text(&format!("{first}{second}{third}")), Vec::new());
        terminals
            .print_with_progress(at("A0A2"), &all, |taken| progress.push(taken))
            .await
            .unwrap();
        assert_eq!(progress, [1001, 2224, 2226]);
    })
    .await;
}

#[tokio::test(start_paused = true)]
async fn a_printer_that_stays_busy_is_an_error() {
    with_terminals([hear(select(b'B')), pause(20), say(EOT), hear(EOTS)], async |terminals| {
        terminals.set_printer_patience(A_MOMENT);
        assert_eq!(terminals.print(at("A0A2"), &text("X")).await, Err(Error::Busy(at("A0A2"))));
    })
    .await;
}
