//! The idle reset, and the clearing of a display between two visitors.

use tokio::time::sleep;

use super::{Host, Installation, SECOND, admit, attend, press, screen};
use crate::{
    operator::{Ended, Notice, Request, Role, Waiting, reset::Delay},
    station::Key,
};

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
    display.press(keys.to_vec()).await.unwrap().unwrap();
    line.pool.note_keys(&display, &keys);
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
    let gallery =
        Installation::new(true, "idle_reset = 60\nreset_keys = '{erase}'", "displays = 1");
    let mut visitor = gallery.operator(Role::Visitor).await;
    press(&mut visitor, "FIRST").await;
    attend(&mut visitor, 100 * SECOND).await;
    assert_eq!((visitor.ended(), screen(&visitor).await), (None, String::new()));

    press(&mut visitor, "{erase}SECOND").await;
    let (next, waited) = admit(gallery.request(Role::Visitor)).await;
    assert_eq!((waited, visitor.ended()), (60 * SECOND, Some(Ended::Idle)));
    assert_eq!(screen(&next).await, "");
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

/// The host takes the default reset keys, and shows its menu.
async fn answer_reset(host: &Host) {
    host.take("").await;
    host.write("MENU{start}").await;
}

#[tokio::test(start_paused = true)]
async fn no_visitor_has_a_display_until_the_host_has_taken_its_reset() {
    let (_gallery, host, next) = after_a_visitor().await;
    host.write("ABOUT YOUR SECRET{start}").await;
    sleep(20 * SECOND).await;
    assert_eq!(next.waiting(), Some(Waiting::Resetting));
    sleep(3600 * SECOND).await;
    assert_eq!(next.waiting(), Some(Waiting::Delayed(Delay::SlowHost)));
    answer_reset(&host).await;
    assert_eq!(screen(&admit(next).await.0).await, "MENU▶");
}

#[tokio::test(start_paused = true)]
async fn a_visitor_is_told_that_the_host_is_gone_and_gets_the_display_when_it_is_back() {
    let (gallery, host, next) = after_a_visitor().await;
    host.write("ABOUT YOUR SECRET{start}").await;
    drop(host);
    sleep(6 * SECOND).await;
    assert_eq!(next.waiting(), Some(Waiting::Delayed(Delay::NoHost)));
    assert!(next.waiting().unwrap().to_string().contains("until the host is back"));
    answer_reset(&gallery.host()).await;
    assert_eq!(screen(&admit(next).await.0).await, "MENU▶");
}

#[tokio::test(start_paused = true)]
async fn a_display_that_waits_for_its_host_keeps_nobody_from_another() {
    let gallery = Installation::new(true, "", "displays = 2");
    press(&mut gallery.operator(Role::Visitor).await, "MINE").await;
    let _silent = gallery.operator(Role::Visitor).await;
    let (next, waited) = admit(gallery.request(Role::Visitor)).await;
    assert_eq!((next.display().id(), waited), ("main.A0.A1".into(), 15 * SECOND));
}

#[tokio::test(start_paused = true)]
async fn whoever_sits_on_through_an_idle_reset_can_neither_withdraw_it_nor_see_past_it() {
    let gallery = Installation::new(true, LOGOFF, "displays = 1");
    let (host, mut kiosk) = (gallery.host(), gallery.operator(Role::Visitor).await);
    host.write("READY{start}").await;
    press(&mut kiosk, "MINE").await;
    attend(&mut kiosk, 61 * SECOND).await;
    host.write("NEWS FOR THE LAST USER").await;
    press(&mut kiosk, "{erase}").await;
    attend(&mut kiosk, 100 * SECOND).await;
    assert_eq!(
        (screen(&kiosk).await, kiosk.view().message),
        (String::new(), Delay::SlowHost.message())
    );
    assert_eq!(kiosk.take_notice(), Some(Notice::StayedLocked(1)));
    host.take("LOGOFF").await;
}

#[tokio::test(start_paused = true)]
async fn staff_may_use_a_display_that_waits_for_its_reset_which_is_pressed_again_afterwards() {
    let (gallery, host, next) = after_a_visitor().await;
    host.write("ABOUT YOUR SECRET{start}").await;
    sleep(60 * SECOND).await;
    let mut staff = gallery.operator(Role::Staff).await;
    press(&mut staff, "{erase}{start}STATUS{enter}").await;
    host.take("STATUS").await;
    host.write("ALL IS WELL{start}").await;
    attend(&mut staff, 60 * SECOND).await;
    assert_eq!(screen(&staff).await, "ALL IS WELL▶");

    drop(staff);
    sleep(SECOND).await;
    answer_reset(&host).await;
    assert_eq!(screen(&admit(next).await.0).await, "MENU▶");
}

#[tokio::test(start_paused = true)]
async fn a_reset_that_a_script_withdraws_is_pressed_again() {
    let (gallery, host, next) = after_a_visitor().await;
    host.write("ABOUT YOUR SECRET{start}").await;
    sleep(10 * SECOND).await;
    gallery.first().press(vec![Key::Erase]).await.unwrap().unwrap();
    sleep(10 * SECOND).await;
    assert_eq!(next.waiting(), Some(Waiting::Resetting));
    answer_reset(&host).await;
    assert_eq!(screen(&admit(next).await.0).await, "MENU▶");
}

#[tokio::test(start_paused = true)]
async fn a_result_that_follows_a_quick_prompt_is_waited_for() {
    let (_gallery, host, next) = after_a_visitor().await;
    host.write("WORKING{start}").await;
    sleep(4 * SECOND).await;
    assert_eq!(host.poll().await, None);
    host.write("ABOUT YOUR SECRET{start}").await;
    sleep(2 * SECOND).await;
    host.take("").await;
    assert_eq!(screen(&admit(next).await.0).await, "▬");
}

#[tokio::test(start_paused = true)]
async fn what_the_host_writes_before_it_takes_the_reset_is_erased_by_a_second() {
    let (_gallery, host, next) = after_a_visitor().await;
    host.write("WORKING{start}").await;
    sleep(100 * SECOND).await;
    host.write("ABOUT YOUR SECRET{start}").await;
    host.take("").await;
    sleep(10 * SECOND).await;
    host.take("").await;
    assert_eq!(screen(&admit(next).await.0).await, "▬");
}

#[tokio::test(start_paused = true)]
async fn an_answer_that_comes_after_the_next_visitor_is_hidden_from_its_first_character() {
    let (_gallery, host, next) = after_a_visitor().await;
    sleep(16 * SECOND).await;
    host.take("").await;
    let (mut next, _) = admit(next).await;
    attend(&mut next, 3600 * SECOND).await;
    host.select(Host::ERASE_AND_WRITE).await;
    host.begin_block("ABOUT YOUR SECRET").await;
    assert_eq!(screen(&next).await, "");
    host.end_block("{start}").await;
    attend(&mut next, SECOND).await;
    assert_eq!(
        (screen(&next).await, next.take_notice()),
        (String::new(), Some(Notice::LateAnswer))
    );

    answer_reset(&host).await;
    attend(&mut next, 10 * SECOND).await;
    press(&mut next, "1").await;
    assert_eq!(screen(&next).await, "MENU▶1");
}

#[tokio::test(start_paused = true)]
async fn the_next_visitors_enter_does_not_uncover_it() {
    let (_gallery, host, next) = after_a_visitor().await;
    sleep(16 * SECOND).await;
    host.take("").await;
    let (mut next, _) = admit(next).await;
    press(&mut next, "{erase}{start}HELLO{enter}").await;
    host.take("HELLO").await;
    host.write("ABOUT YOUR SECRET{start}").await;
    attend(&mut next, SECOND).await;
    assert_eq!(
        (screen(&next).await, next.take_notice()),
        (String::new(), Some(Notice::LateAnswer))
    );
}

#[tokio::test(start_paused = true)]
async fn a_host_that_has_dropped_a_message_costs_one_more_reset() {
    let (_gallery, host, next) = after_a_visitor().await;
    sleep(16 * SECOND).await;
    answer_reset(&host).await;
    sleep(9 * SECOND).await;
    answer_reset(&host).await;
    let (mut next, _) = admit(next).await;
    press(&mut next, "HELLO{enter}").await;
    host.take("HELLO").await;
    host.write("WELCOME{start}").await;
    attend(&mut next, 60 * SECOND).await;
    assert_eq!(screen(&next).await, "WELCOME▶");
}

#[tokio::test(start_paused = true)]
async fn reset_keys_that_send_nothing_wait_for_the_hosts_next_poll() {
    let gallery = Installation::new(true, "reset_keys = '{erase}'", "displays = 1");
    let host = gallery.host();
    host.write("{start}").await;
    press(&mut gallery.operator(Role::Visitor).await, "SECRET{enter}").await;
    host.take("SECRET").await;
    let next = gallery.request(Role::Visitor);
    host.write("WORKING{start}").await;
    sleep(3600 * SECOND).await;
    host.write("ABOUT YOUR SECRET{start}").await;
    assert_eq!((next.waiting().is_some(), host.poll().await), (true, None));
    let (mut next, _) = admit(next).await;
    assert_eq!(screen(&next).await, "");

    // One who has entered nothing leaves nothing to wait for.
    host.select(Host::ERASE_AND_WRITE).await;
    host.block("{start}").await;
    press(&mut next, "MINE").await;
    drop(next);
    assert_eq!(screen(&gallery.operator(Role::Visitor).await).await, "");
}

#[tokio::test(start_paused = true)]
async fn a_reset_whose_attention_was_lost_raises_another() {
    let gallery = Installation::new(true, "", "displays = 1\nattachment = 'local'");
    let mut channel = gallery.channel().await;
    press(&mut gallery.operator(Role::Visitor).await, "MINE").await;
    sleep(SECOND).await;
    assert_eq!([channel.take_attention().await, channel.take_attention().await], [true, false]);
    sleep(30 * SECOND).await;
    assert!(channel.take_attention().await);
}
