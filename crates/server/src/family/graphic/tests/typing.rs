//! Keys that are typed ahead.

use tokio::time::{Instant, sleep};

use super::{
    Ibm2250, Installation, SECOND, attending,
    console::{control, write},
    press,
};
use crate::{
    operator::{
        Notice, Role,
        tests::{attend, offer, screen},
    },
    station::Family,
};

#[tokio::test(start_paused = true)]
async fn ten_commands_all_run_though_the_console_writes_other_news_before_it_reads_each() {
    for marks_chains in [true, false] {
        let installation = Installation::new(false, "");
        let mut console = super::Console::attach(installation.display.clone()).await;
        console.marks_chains = marks_chains;
        console.open().await;
        let mut operator = installation.operator(Role::Staff).await;
        let commands: Vec<String> = (0..10).map(|number| format!("D {number}")).collect();
        press(&mut operator, &(commands.join("{end}") + "{end}")).await;
        let host = async {
            for command in &commands {
                assert_eq!(console.key().await, [0xA0, 0]);
                console.tell("NEWS").await;
                sleep(SECOND).await;
                assert_eq!(console.read_entry().await, *command);
                sleep(2 * SECOND).await;
                console.answer("DONE").await;
            }
        };
        attending(&mut operator, host).await;
        assert_eq!((operator.held(), operator.take_notice()), (0, None));
    }
}

#[tokio::test(start_paused = true)]
async fn quick_function_keys_wait_only_for_the_host_to_read_each() {
    let installation = Installation::new(false, "");
    let mut console = installation.console().await;
    console.chain([control(0x07, 0), write("2A82 2AFF 0000"), control(0x27, 0)]).await;
    let mut operator = installation.operator(Role::Staff).await;
    let began = Instant::now();
    press(&mut operator, "{pf1}{pf2}{end}{end}{cancel}{pf1}").await;
    let host = async {
        for code in [[0x40, 1], [0x40, 2], [0xA0, 0], [0xA0, 0], [0x90, 0], [0x40, 1]] {
            assert_eq!(console.key().await, code);
        }
    };
    attending(&mut operator, host).await;
    assert!(began.elapsed() < SECOND / 4, "{:?}", began.elapsed());
}

#[tokio::test(start_paused = true)]
async fn text_after_cancel_waits_for_the_host_to_clear_the_entry_area() {
    let installation = Installation::new(false, "");
    let mut console = installation.console().await;
    let mut operator = installation.operator(Role::Staff).await;
    press(&mut operator, "WRONG{cancel}RIGHT{end}").await;
    let host = async {
        assert_eq!(console.key().await, [0x90, 0]);
        sleep(3 * SECOND).await;
        console.answer("READY").await;
        console.key().await;
        console.read_entry().await
    };
    assert_eq!(attending(&mut operator, host).await, "RIGHT");
}

#[tokio::test(start_paused = true)]
async fn a_host_that_never_answers_still_gets_what_is_typed_next() {
    let installation = Installation::new(false, "");
    let mut console = installation.console().await;
    let mut operator = installation.operator(Role::Staff).await;
    press(&mut operator, "A{end}B{end}C").await;
    for _ in 0..2 {
        attending(&mut operator, console.key()).await;
    }
    attend(&mut operator, 10 * SECOND).await;
    assert_eq!(screen(&operator).await, "READY\nABC");
}

#[tokio::test(start_paused = true)]
async fn a_key_outlasts_a_short_stop_and_is_refused_in_a_long_one() {
    let installation = Installation::new(false, "");
    let mut console = installation.console().await;
    let mut operator = installation.operator(Role::Staff).await;
    console.chain([control(0x07, 0)]).await;
    assert_eq!(press(&mut operator, "A").await, None);
    attending(&mut operator, console.chain([control(0x27, 0)])).await;
    attend(&mut operator, SECOND).await;
    assert_eq!(screen(&operator).await, "READY\nA");

    console.chain([control(0x07, 0)]).await;
    press(&mut operator, "B").await;
    attend(&mut operator, SECOND).await;
    assert!(operator.take_notice().unwrap().to_string().starts_with("The buffer is stopped"));
}

#[tokio::test(start_paused = true)]
async fn a_paste_goes_in_only_if_its_field_has_room() {
    let installation = Installation::new(false, "");
    let _console = installation.console().await;
    let mut operator = installation.operator(Role::Staff).await;
    for (text, notice) in [("123456789", Some(Notice::PasteTooLong)), ("1234567!\n", None)] {
        assert_eq!(offer(&mut operator, vec![Ibm2250.paste(text).into()]).await, notice);
    }
    attend(&mut operator, SECOND).await;
    assert_eq!(screen(&operator).await, "READY\n1234567!");
}

#[tokio::test(start_paused = true)]
async fn a_function_key_is_not_lost_with_stray_characters_before_it() {
    let installation = Installation::new(false, "");
    let mut console = installation.console().await;
    console.chain([control(0x07, 0), write("2A82 2AFF 0000"), control(0x27, 0)]).await;
    let mut operator = installation.operator(Role::Staff).await;
    press(&mut operator, "1{end}2{pf1}").await;
    assert_eq!(attending(&mut operator, console.key()).await, [0x40, 1]);
}

#[tokio::test(start_paused = true)]
async fn a_function_key_goes_at_once_past_text_that_the_answer_has_no_place_for() {
    let installation = Installation::new(false, "");
    let mut console = installation.console().await;
    let menu = || [control(0x07, 0), write("2A82 2AFF 0000"), control(0x27, 0)];
    console.chain(menu()).await;
    let mut operator = installation.operator(Role::Staff).await;
    press(&mut operator, "{end}1{end}").await;
    attending(&mut operator, console.key()).await;
    attending(&mut operator, console.chain(menu())).await;
    attend(&mut operator, SECOND).await;
    let began = Instant::now();
    assert_eq!(press(&mut operator, "{pf1}").await, Some(Notice::Withdrawn(2)));
    assert_eq!(attending(&mut operator, console.key()).await, [0x40, 1]);
    assert!(began.elapsed() < SECOND / 4);
}
