//! One visitor after another.

use tokio::time::{sleep, timeout};

use super::{
    Console, Installation, SECOND, attending,
    console::{control, write},
    press,
};
use crate::{
    operator::{
        Operator, Role,
        tests::{admit, attend, screen},
    },
    station::Pen,
};

const CANCEL: [u8; 2] = [0x90, 0];

/// Gives up a visitor's display, and gives the next visitor once `host` has done its part.
async fn next_visitor(
    installation: &Installation,
    last: Operator,
    host: impl Future<Output = ()>,
) -> Operator {
    drop(last);
    let host = async { timeout(3600 * SECOND, host).await.expect("the host is still waiting") };
    let ((mut next, _), ()) = tokio::join!(admit(installation.request(Role::Visitor)), host);
    attend(&mut next, 6 * SECOND).await;
    next
}

#[tokio::test(start_paused = true)]
async fn the_next_visitor_finds_no_text_or_pen_even_if_the_host_leaves_the_entry_area() {
    let installation = Installation::new(true, "");
    let mut console = installation.console().await;
    let mut first = installation.operator(Role::Visitor).await;
    press(&mut first, "SECRET").await;
    first.hold_pen(Some(Pen { x: 2000, y: 2000, pressed: true })).await.unwrap().unwrap();
    let host = async {
        assert_eq!(console.key().await, CANCEL);
        console.tell("HELLO").await;
    };
    let mut next = next_visitor(&installation, first, host).await;
    assert_eq!(screen(&next).await, "HELLO");
    press(&mut next, "ME").await;
    assert_eq!(screen(&next).await, "HELLO\nME");
}

#[tokio::test(start_paused = true)]
async fn nothing_is_shown_until_the_host_has_answered_the_reset() {
    let installation = Installation::new(true, "idle_reset = 30");
    let mut console = installation.console().await;
    let drawing = "2A82 2A02 4000 0000 0123 0456 2A00 0777 0777 2A44 C1C2 2AFF 0000";
    console
        .chain([control(0x07, 0), write(drawing), control(0x1B, 0xFFFF), control(0x27, 0)])
        .await;
    let mut visitor = installation.operator(Role::Visitor).await;
    press(&mut visitor, "{pf1}").await;
    console.key().await;
    assert_eq!(attending(&mut visitor, console.key()).await, CANCEL);
    attend(&mut visitor, 600 * SECOND).await;
    let shown = serde_json::to_value(&*visitor.view()).unwrap();
    for list in ["vectors", "points", "text", "cursors", "lamps"] {
        assert_eq!(shown[list], serde_json::json!([]), "{list}");
    }
    assert_eq!(screen(&visitor).await, "");

    console.open().await;
    attend(&mut visitor, 2 * SECOND).await;
    assert_eq!(screen(&visitor).await, "READY");
}

#[tokio::test(start_paused = true)]
async fn the_reset_key_follows_a_key_that_is_unread_and_goes_into_a_stopped_buffer() {
    let installation = Installation::new(true, "");
    let mut console = installation.console().await;
    let mut first = installation.operator(Role::Visitor).await;
    press(&mut first, "MINE{end}").await;
    let host = async {
        sleep(100 * SECOND).await;
        assert_eq!(console.key().await, [0xA0, 0]);
        let entry = console.read_entry().await;
        console.answer(&entry).await;
        console.chain([control(0x07, 0)]).await;
        assert_eq!(console.key().await, CANCEL);
        console.answer("READY").await;
    };
    assert_eq!(screen(&next_visitor(&installation, first, host).await).await, "READY");
}

#[tokio::test(start_paused = true)]
async fn with_no_host_the_last_visitors_key_is_withdrawn_and_the_reset_waits() {
    let installation = Installation::new(true, "");
    let mut first = installation.operator(Role::Visitor).await;
    press(&mut first, "{pf7}").await;
    let host = async {
        sleep(600 * SECOND).await;
        let mut console = Console::attach(installation.display.clone()).await;
        assert_eq!(console.key().await, CANCEL);
        console.open().await;
    };
    assert_eq!(screen(&next_visitor(&installation, first, host).await).await, "READY");
}

#[tokio::test(start_paused = true)]
async fn reset_keys_with_text_wait_for_a_cursor() {
    let installation = Installation::new(true, "reset_keys = 'BYE{end}'");
    let mut console = installation.console().await;
    let mut first = installation.operator(Role::Visitor).await;
    press(&mut first, "SECRET").await;
    console.chain([control(0x07, 0)]).await;
    let host = async {
        sleep(100 * SECOND).await;
        console.chain([control(0x27, 0)]).await;
        console.key().await;
        assert_eq!(console.read_entry().await, "BYE");
        console.answer("READY").await;
    };
    assert_eq!(screen(&next_visitor(&installation, first, host).await).await, "READY");
}

#[tokio::test(start_paused = true)]
async fn any_number_of_unanswered_function_keys_costs_one_further_reset() {
    let installation = Installation::new(true, "");
    let mut console = installation.console().await;
    let mut first = installation.operator(Role::Visitor).await;
    for _ in 0..5 {
        press(&mut first, "{pf3}").await;
        attending(&mut first, console.key()).await;
    }
    let host = async {
        // The first write might be the answer to the last of them.
        for message in ["LATE", "HELLO"] {
            assert_eq!(console.key().await, CANCEL);
            console.answer(message).await;
        }
    };
    assert_eq!(screen(&next_visitor(&installation, first, host).await).await, "HELLO");
    assert!(timeout(20 * SECOND, console.key()).await.is_err());
}
