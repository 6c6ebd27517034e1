//! An operator at a real line with no host, on a virtual clock.

use std::{path::Path, time::Duration};

use ibm2848_control_unit::Keys;
use tokio::{task::JoinSet, time::Instant};
use tokio_util::sync::CancellationToken;

use super::{Notice, Operator, Seats, Stroke};
use crate::{
    config::Config,
    limits,
    line::{Door, Line, LineHandle, Memory},
    net,
};

/// A line with one unit of 6 rows of 40. It runs until the tasks are dropped.
fn line(unit: &str) -> (LineHandle, JoinSet<()>) {
    let toml = format!("[[line]]\nlisten = '127.0.0.1:0'\n[[line.unit]]\nmodel = 1\n{unit}");
    let mut config = Config::parse(Path::new("test.toml"), toml.as_bytes()).unwrap();
    let line = Line::new(config.lines.remove(0), Memory { history: 1024, paper: 1024 }).unwrap();
    let (handle, mut tasks) = (line.handle().clone(), JoinSet::new());
    let door = Door::Listen(net::listen("127.0.0.1:0".parse().unwrap()).unwrap());
    line.spawn(door, &CancellationToken::new(), &mut tasks);
    (handle, tasks)
}

async fn operator(unit: &str) -> (Operator, JoinSet<()>) {
    let (line, tasks) = line(unit);
    let seat = Seats::default().take(line.stations().next().unwrap());
    (Operator::new(seat).await.unwrap(), tasks)
}

async fn offer(operator: &mut Operator, strokes: Vec<Stroke>) -> Option<Notice> {
    operator.offer(strokes);
    operator.work().await.unwrap();
    operator.take_notice()
}

async fn press(operator: &mut Operator, keys: &str) -> Option<Notice> {
    offer(operator, keys.parse::<Keys>().unwrap().iter().copied().map(Stroke::Key).collect()).await
}

async fn paste(operator: &mut Operator, text: &str) -> Option<Notice> {
    offer(operator, vec![Stroke::paste(text)]).await
}

/// Does to the screen what a host would.
async fn meddle(operator: &mut Operator, keys: &str) {
    operator.display().press(keys.parse::<Keys>().unwrap().to_vec()).await.unwrap().unwrap();
    operator.work().await.unwrap();
}

async fn screen(operator: &Operator) -> String {
    let rows = operator.display().view().await.unwrap().rows;
    rows.iter().map(|row| row.trim_end()).collect::<Vec<_>>().join("\n").trim_end().to_owned()
}

async fn time_until_none_held(operator: &mut Operator) -> Duration {
    let began = Instant::now();
    while operator.held() > 0 {
        operator.changed().await.unwrap();
        operator.work().await.unwrap();
    }
    began.elapsed()
}

#[tokio::test(start_paused = true)]
async fn keys_typed_ahead_wait_for_the_answer_and_its_start() {
    let (mut operator, _line) = operator("").await;
    assert_eq!(press(&mut operator, "{start}A{enter}BC").await, None);
    assert_eq!(operator.held(), 2);
    meddle(&mut operator, "{erase}NAME").await;
    assert_eq!(screen(&operator).await, "NAME");
    meddle(&mut operator, "{start}").await;
    assert_eq!(screen(&operator).await, "NAME▶BC");
}

#[tokio::test(start_paused = true)]
async fn with_no_start_they_wait_until_the_screen_is_still() {
    let (mut operator, _line) = operator("").await;
    press(&mut operator, "{enter}{start}B").await;
    meddle(&mut operator, "{erase}").await;
    tokio::time::advance(Duration::from_millis(500)).await;
    meddle(&mut operator, "OK").await;
    assert_eq!(time_until_none_held(&mut operator).await, Duration::from_millis(750));
    assert_eq!(screen(&operator).await, "OK▶B");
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
    assert_eq!(notice, Some(Notice::StandIns(vec!['é', '!', '{', '}'])));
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
async fn newcomers_fill_the_keyboards_and_then_join_whoever_has_not_typed() {
    let (line, _line) = line("keyboard = ['none', 'alphameric', 'numeric']");
    let seats = Seats::default();
    let arrive = || seats.take_best(line.stations().filter(|found| !found.is_printer())).unwrap();
    let place = |seat: &super::Seat| (seat.display().address().device.to_string(), seat.others());

    let (mut first, second) = (arrive(), arrive());
    assert_eq!([place(&first), place(&second)], [("A1".into(), 0), ("A2".into(), 0)]);
    first.note_typing();
    assert_eq!(place(&arrive()), ("A2".into(), 1));
    drop(first);
    assert_eq!(place(&arrive()), ("A1".into(), 0));
}
