//! Typing ahead, pasting, and sharing a display.

use std::time::Duration;

use tokio::time::Instant;

use super::{Ibm2260, Installation, SECOND, attend, offer, press, screen};
use crate::{
    limits,
    operator::{Notice, Operator, Role},
    station::Family,
};

async fn operator(unit: &str) -> (Operator, Installation) {
    let installation = Installation::new(false, "", unit);
    (installation.operator(Role::Staff).await, installation)
}

async fn paste(operator: &mut Operator, text: &str) -> Option<Notice> {
    offer(operator, vec![Ibm2260.paste(text).into()]).await
}

async fn time_until_none_held(operator: &mut Operator) -> Duration {
    let began = Instant::now();
    operator.work().await.unwrap();
    while operator.held() > 0 {
        operator.changed().await.unwrap();
        operator.work().await.unwrap();
    }
    began.elapsed()
}

#[tokio::test(start_paused = true)]
async fn keys_typed_ahead_wait_for_a_slow_answer_and_its_start() {
    let (mut operator, line) = operator("").await;
    let host = line.host();
    assert_eq!(press(&mut operator, "{start}A{enter}BC").await, None);
    host.take("A").await;
    attend(&mut operator, 6 * SECOND).await;
    host.write("WORKING").await;
    attend(&mut operator, 3 * SECOND).await;
    assert_eq!((operator.held(), screen(&operator).await), (2, "WORKING".to_owned()));
    host.write("NAME{start}").await;
    assert_eq!(time_until_none_held(&mut operator).await, Duration::ZERO);
    assert_eq!((screen(&operator).await, operator.take_notice()), ("NAME▶BC".to_owned(), None));
}

#[tokio::test(start_paused = true)]
async fn keys_with_their_own_start_wait_until_the_screen_is_still() {
    let (mut operator, line) = operator("").await;
    let host = line.host();
    press(&mut operator, "{enter}{start}B").await;
    host.take("").await;
    host.write("O").await;
    attend(&mut operator, SECOND / 2).await;
    host.write("OK").await;
    assert_eq!(time_until_none_held(&mut operator).await, Duration::from_millis(750));
    assert_eq!(screen(&operator).await, "OK▶B");
}

#[tokio::test(start_paused = true)]
async fn a_host_that_does_not_answer_is_waited_for_once_and_its_late_answer_is_announced() {
    let (mut operator, line) = operator("").await;
    let host = line.host();
    press(&mut operator, "{start}A{enter}{start}B{enter}").await;
    host.take("A").await;
    assert_eq!(time_until_none_held(&mut operator).await, 8 * SECOND);
    press(&mut operator, "{start}C").await;
    host.take("B").await;
    assert_eq!(time_until_none_held(&mut operator).await, Duration::from_millis(750));

    host.write("AT LAST{start}").await;
    attend(&mut operator, SECOND).await;
    assert_eq!(operator.take_notice(), Some(Notice::Overwritten));
}

#[tokio::test(start_paused = true)]
async fn start_does_not_wait_for_a_host_that_has_only_ever_listened() {
    let (mut operator, line) = operator("").await;
    let host = line.host();
    press(&mut operator, "{start}A{enter}").await;
    host.take("A").await;
    attend(&mut operator, SECOND).await;
    press(&mut operator, "{start}B").await;
    assert_eq!(screen(&operator).await, " A▶B");
}

#[tokio::test(start_paused = true)]
async fn keys_that_are_given_up_are_counted_aloud() {
    let (mut operator, _line) = operator("").await;
    press(&mut operator, "{enter}ABC").await;
    assert_eq!(time_until_none_held(&mut operator).await, limits::HELD_TIME);
    assert_eq!(operator.take_notice(), Some(Notice::StayedLocked(3)));

    assert_eq!(press(&mut operator, &"A".repeat(limits::HELD_KEYS)).await, None);
    assert_eq!(press(&mut operator, "AB").await, Some(Notice::TooMany(2)));
    assert_eq!(press(&mut operator, "{erase}Z").await, Some(Notice::Withdrawn(limits::HELD_KEYS)));
    assert_eq!(screen(&operator).await, "Z");
}

#[tokio::test(start_paused = true)]
async fn an_erase_in_a_script_does_not_withdraw_the_message_before_it() {
    let (mut operator, _line) = operator("").await;
    press(&mut operator, "{start}A{enter}{erase}").await;
    assert_eq!(screen(&operator).await, "▶A▬");
}

#[tokio::test(start_paused = true)]
async fn a_paste_gets_stand_ins_and_never_a_control_key() {
    let (mut operator, _line) = operator("").await;
    let notice = paste(&mut operator, "Café!\r\nB▲\n{erase}").await;
    assert_eq!(notice, Some(Notice::StandIns("2260", vec!['é', '!', '{', '}'])));
    assert_eq!(screen(&operator).await, "CAFE.▲\nB▲\n(ERASE)");
}

#[tokio::test(start_paused = true)]
async fn a_paste_never_wraps_onto_its_start() {
    let (mut operator, _line) = operator("").await;
    press(&mut operator, "{newline}{start}").await;
    // Of 240 positions, START has one and the end of the message needs one.
    for too_long in ["A".repeat(239), "\n".repeat(6)] {
        assert_eq!(paste(&mut operator, &too_long).await, Some(Notice::PasteTooLong));
        assert_eq!(screen(&operator).await, "▲\n▶");
    }
    assert_eq!(paste(&mut operator, &"A".repeat(238)).await, None);
    assert_eq!(screen(&operator).await.matches('A').count(), 238);
}

#[tokio::test(start_paused = true)]
async fn a_numeric_keyboard_types_the_keys_that_it_has_but_no_part_of_a_paste() {
    let (mut operator, _line) = operator("keyboard = 'numeric'").await;
    let notice = press(&mut operator, "1A2").await.unwrap();
    assert_eq!(notice.to_string(), "No such key: this keyboard has no 'A'.");
    assert!(matches!(paste(&mut operator, "3B").await, Some(Notice::PasteRefused(_))));
    assert_eq!(screen(&operator).await, "12");
}

#[tokio::test]
async fn staff_fill_the_keyboards_and_then_join_whoever_has_not_typed() {
    let line = Installation::new(false, "", "keyboard = ['none', 'alphameric', 'numeric']");
    let arrive = || line.operator(Role::Staff);
    let place = |at: &Operator| (at.display().address().device.to_string(), at.others());

    let (mut first, second) = (arrive().await, arrive().await);
    assert_eq!([place(&first), place(&second)], [("A1".into(), 0), ("A2".into(), 0)]);
    press(&mut first, "A").await;
    assert_eq!(place(&arrive().await), ("A2".into(), 1));
    drop(first);
    assert_eq!(place(&arrive().await), ("A1".into(), 0));
}
