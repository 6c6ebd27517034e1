//! The idle reset, and the clearing of a display between two visitors.

use ibm2848_control_unit::Key;
use tokio::time::sleep;

use super::{Host, Installation, SECOND, admit, attend, press, screen};
use crate::operator::{Ended, Request, Role, Waiting};

const LOGOFF: &str = "idle_reset = 60\nreset_keys = '{erase}{start}LOGOFF{enter}'";

/// A visitor has entered a message and left, and the next one waits.
async fn after_a_visitor() -> (Installation, Host, Request) {
    let gallery = Installation::new(true, "", "displays = 1");
    let host = gallery.host();
    let mut visitor = gallery.operator(Role::Visitor).await;
    press(&mut visitor, "{start}SECRET{enter}").await;
    host.take("SECRET").await;
    drop(visitor);
    let next = gallery.request(Role::Visitor);
    (gallery, host, next)
}

#[tokio::test(start_paused = true)]
async fn an_idle_display_is_reset_once_after_a_warning_that_a_key_puts_off() {
    let line = Installation::new(false, LOGOFF, "");
    let (host, mut operator) = (line.host(), line.operator(Role::Staff).await);
    attend(&mut operator, 3600 * SECOND).await;
    assert_eq!((operator.warning(), screen(&operator).await), (None, String::new()));

    press(&mut operator, "A").await;
    attend(&mut operator, 39 * SECOND).await;
    assert_eq!(operator.warning(), None);
    attend(&mut operator, 11 * SECOND).await;
    assert!(operator.warning().unwrap().to_string().contains("reset in 10 s"));
    press(&mut operator, "B").await;
    attend(&mut operator, 39 * SECOND).await;
    assert_eq!((operator.warning(), screen(&operator).await), (None, "AB".into()));

    attend(&mut operator, 22 * SECOND).await;
    host.take("LOGOFF").await;
    host.write("READY{start}").await;
    attend(&mut operator, 3600 * SECOND).await;
    assert_eq!((operator.warning(), screen(&operator).await), (None, "READY▶".into()));
}

#[tokio::test(start_paused = true)]
async fn keys_from_a_route_count_and_a_locked_keyboard_does_not_stop_the_reset() {
    let line = Installation::new(false, "idle_reset = 5\nreset_keys = '{start}BYE{enter}'", "");
    let (display, keys) = (line.first(), [Key::Start, Key::Enter]);
    let view = display.press(keys.to_vec()).await.unwrap().unwrap();
    line.pool.note_keys(&display, &keys, &view);
    sleep(6 * SECOND).await;
    line.host().take("BYE").await;
}

#[tokio::test(start_paused = true)]
async fn each_message_of_the_reset_keys_waits_for_the_answer_to_the_last() {
    let line =
        Installation::new(false, "idle_reset = 5\nreset_keys = '{start}END{enter}OFF{enter}'", "");
    let (host, mut operator) = (line.host(), line.operator(Role::Staff).await);
    host.write("").await;
    press(&mut operator, "A").await;
    sleep(6 * SECOND).await;
    host.take("END").await;
    sleep(3 * SECOND).await;
    host.write("READY{start}").await;
    sleep(SECOND).await;
    host.take("OFF").await;
}

#[tokio::test(start_paused = true)]
async fn an_idle_visitor_keeps_the_display_only_if_nobody_waits() {
    let gallery = Installation::new(true, "idle_reset = 60", "displays = 1");
    let mut visitor = gallery.operator(Role::Visitor).await;
    press(&mut visitor, "FIRST").await;
    attend(&mut visitor, 100 * SECOND).await;
    assert_eq!((visitor.ended(), screen(&visitor).await), (None, "▬".into()));

    press(&mut visitor, "{erase}SECOND").await;
    let (next, waited) = admit(gallery.request(Role::Visitor)).await;
    assert_eq!((waited, visitor.ended()), (60 * SECOND, Some(Ended::Idle)));
    assert_eq!(screen(&next).await, "▬");
}

#[tokio::test(start_paused = true)]
async fn the_next_visitor_waits_until_the_last_has_been_answered_and_the_display_reset() {
    let (_gallery, host, next) = after_a_visitor().await;
    sleep(10 * SECOND).await;
    host.write("ABOUT YOUR SECRET{start}").await;
    sleep(SECOND).await;
    host.take("").await;
    assert_eq!(next.waiting(), Some(Waiting::Resetting));
    host.write("MENU{start}").await;
    assert_eq!(screen(&admit(next).await.0).await, "MENU▶");
}

#[tokio::test(start_paused = true)]
async fn a_result_that_follows_a_quick_prompt_is_waited_for() {
    let (_gallery, host, next) = after_a_visitor().await;
    host.write("WORKING{start}").await;
    sleep(4 * SECOND).await;
    host.write("ABOUT YOUR SECRET{start}").await;
    assert_eq!(screen(&admit(next).await.0).await, "▬");
}

#[tokio::test(start_paused = true)]
async fn an_answer_that_comes_during_the_reset_is_erased_too() {
    let (_gallery, host, next) = after_a_visitor().await;
    sleep(16 * SECOND).await;
    host.write("ABOUT YOUR SECRET{start}").await;
    assert!(!screen(&admit(next).await.0).await.contains("SECRET"));
}

#[tokio::test(start_paused = true)]
async fn an_answer_that_comes_after_the_next_visitor_is_hidden_and_erased() {
    let (_gallery, host, next) = after_a_visitor().await;
    let (mut next, _) = admit(next).await;
    host.take("").await;
    host.write("ABOUT YOUR SECRET{start}").await;
    assert!(!screen(&next).await.contains("SECRET"));
    attend(&mut next, SECOND).await;
    host.take("").await;
    host.write("MENU{start}").await;
    attend(&mut next, 2 * SECOND).await;
    press(&mut next, "1").await;
    assert_eq!(screen(&next).await, "MENU▶1");
}

#[tokio::test(start_paused = true)]
async fn an_answer_that_never_comes_does_not_hide_the_next_visitors_own() {
    let (_gallery, host, next) = after_a_visitor().await;
    let (mut next, _) = admit(next).await;
    press(&mut next, "{erase}{start}HELLO{enter}").await;
    host.take("HELLO").await;
    host.write("WELCOME{start}").await;
    attend(&mut next, 60 * SECOND).await;
    assert_eq!(screen(&next).await, "WELCOME▶");
}
