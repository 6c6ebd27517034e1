//! Terminal lists, the poll pointer, RESETPL and TWAIT.

use std::time::Duration;

use ibm2848_btam::{Action, Completion, Dcb, Decb, Read, TerminalList, Write, twait};
use tokio::time::{sleep, timeout};

use crate::peer::*;

const THREE: [&str; 3] = ["A0A0", "A0A1", "A0A2"];

fn nothing_at(device: u8) -> [Step; 2] {
    [hear(poll(device)), say(EOT)]
}

fn pointer(decb: &Decb) -> usize {
    decb.poll_pointer.as_ref().unwrap().position()
}

#[tokio::test(start_paused = true)]
async fn an_open_list_is_polled_once_less_its_skipped_entries() {
    let list = TerminalList::openlst(THREE.map(at));
    let mut bench = Bench::new(Dcb::new(), b"@BAB".map(nothing_at).into_iter().flatten()).await;
    list.chgntry(2, Action::Skip).unwrap();
    assert!(bench.read(Read::ti(&list)).await.negative_response);
    list.chgntry(2, Action::Activate).unwrap();
    assert!(bench.read(Read::ti(list.entry(2).unwrap())).await.negative_response);

    (1..=3).try_for_each(|position| list.chgntry(position, Action::Skip)).unwrap();
    assert_eq!(bench.line().read(Read::ti(&list)).unwrap_err().code(), 0x10);
    assert!(list.chgntry(0, Action::Skip).is_err() && list.chgntry(4, Action::Skip).is_err());
    bench.verify().await;
}

#[tokio::test(start_paused = true)]
async fn a_wrap_list_goes_round_and_s_polls_a_station_to_exhaustion() {
    let mut script: Vec<Step> = b"@AB@".map(nothing_at).into_iter().flatten().collect();
    script.extend([hear(poll(b'A')), say(block("AONE")), hear(RESET)]);
    script.extend([hear(poll(b'A')), say(block("ATWO"))]);
    let mut bench = Bench::new(Dcb::new(), script).await;
    let first = bench.read(Read::ti(&TerminalList::wraplst(THREE.map(at))).with_reset()).await;
    assert_eq!((pointer(&first), first.text()), (2, Some(text("ONE"))));
    assert_eq!(bench.read(Read::ti_s()).await.text(), Some(text("TWO")));
    bench.verify().await;
}

#[tokio::test(start_paused = true)]
async fn resetpl_frees_the_line_for_a_write_and_s_goes_on_with_the_next_entry() {
    let mut script = vec![hear(poll(b'@')), hear([0xFF]), say(EOT)];
    script.extend([hear(select(b'@')), say(ACK), hear(block("HI")), say(ACK)]);
    script.extend([hear(poll(b'A')), say(block("A"))]);
    let mut bench = Bench::new(Dcb::new(), script).await;
    bench.line().read(Read::ti(&TerminalList::wraplst(THREE.map(at)))).unwrap();
    sleep(Duration::from_millis(10)).await;
    bench.line().resetpl();
    let stopped = bench.line().wait().await.unwrap();
    assert_eq!((stopped.completion(), pointer(&stopped)), (Completion::Normal, 2));

    assert_eq!(bench.write(Write::ti(at("A0A0"), &text("HI"))).await.cause, None);
    assert_eq!(bench.read(Read::ti_s()).await.station, Some(at("A0A1")));
    bench.verify().await;
}

#[tokio::test(start_paused = true)]
async fn skipping_the_last_active_entry_ends_a_wrap_poll() {
    let list = TerminalList::wraplst([at("A0A0")]);
    let mut bench = Bench::new(Dcb::new(), [hear(poll(b'@')), pause(20), say(EOT)]).await;
    bench.line().read(Read::ti(&list)).unwrap();
    list.chgntry(1, Action::Skip).unwrap();
    assert!(bench.line().wait().await.unwrap().negative_response);
    bench.verify().await;
}

#[tokio::test(start_paused = true)]
async fn twait_gives_the_lines_in_the_order_that_they_end() {
    let after = |delay| scripted([hear(general_poll()), pause(delay), say(block("@HI"))]).0;
    let mut group = Dcb::new().open([after(300), after(100)]).await;
    let mut other = Dcb::new().open([after(200)]).await;
    for line in group.lines().chain(other.lines()) {
        line.read(Read::ti(at("A0FF"))).unwrap();
    }
    let mut order = Vec::new();
    while let Some((index, decb)) = twait(group.lines().chain(other.lines())).await {
        order.push((index, decb.rln));
        sleep(Duration::from_secs(1)).await;
    }
    assert_eq!(order, [(1, 2), (2, 1), (0, 1)]);
}

#[tokio::test(start_paused = true)]
async fn a_dropped_wait_loses_nothing_and_close_hands_over_what_is_left() {
    let message = block("@KEPT");
    let script =
        [hear(general_poll()), say(&message[..3]), pause(500), say(&message[3..]), hear(RESET)];
    let (adapter, peer) = scripted(script);
    let mut group = Dcb::new().open([adapter]).await;
    group.line(1).unwrap().read(Read::ti(at("A0FF")).with_reset()).unwrap();
    assert!(timeout(Duration::from_millis(100), group.twait()).await.is_err());
    assert_eq!(group.close().await[0].text(), Some(text("KEPT")));
    peer.verify().await;
}
