//! Held keys wait for the end of a selection or a chain, however long it takes.

use ibm2848_code::local::Operation;

use super::{Channel, Host, Ibm2260, Installation, SECOND, attend, offer, press, screen};
use crate::{
    operator::{Notice, Operator, Role, limits::CHAIN_GAP},
    station::{Family, Key, Stroke},
};

/// An operator has typed `A`, ENTER and then `keys` at a prompt, and the host has taken the `A`.
async fn on_a_line(keys: &str) -> (Installation, Host, Operator) {
    let line = Installation::new(false, "", "");
    let (host, mut operator) = (line.host(), line.operator(Role::Staff).await);
    host.write("{start}").await;
    press(&mut operator, &format!("A{{enter}}{keys}")).await;
    host.take("A").await;
    (line, host, operator)
}

/// The same at a console, whose host has yet to read.
async fn on_a_channel(keys: &str) -> (Installation, Channel, Operator) {
    let line = Installation::new(false, "", "attachment = 'local'");
    let (mut channel, mut operator) = (line.channel().await, line.operator(Role::Staff).await);
    channel.write(1, "{start}").await;
    press(&mut operator, &format!("A{{enter}}{keys}")).await;
    (line, channel, operator)
}

#[tokio::test(start_paused = true)]
async fn keys_wait_for_the_last_block_of_a_selection() {
    let (_line, host, mut operator) = on_a_line("B").await;
    host.select(Host::ERASE_AND_WRITE).await;
    host.block("ONE{start}").await;
    attend(&mut operator, 25 * SECOND).await;
    host.block("\nTWO{start}").await;
    attend(&mut operator, SECOND).await;
    assert_eq!(operator.held(), 1);
    host.deselect().await;
    operator.work().await.unwrap();
    assert_eq!((screen(&operator).await, operator.take_notice()), ("ONE▶▲\nTWO▶B".into(), None));
}

#[tokio::test(start_paused = true)]
async fn a_host_that_leaves_the_display_selected_loses_no_keys_and_holds_up_no_typist() {
    let (_line, host, mut operator) = on_a_line("B").await;
    host.select(Host::ERASE_AND_WRITE).await;
    host.block("{start}").await;
    attend(&mut operator, 31 * SECOND).await;
    press(&mut operator, "C").await;
    assert_eq!((screen(&operator).await, operator.take_notice()), ("▶BC".into(), None));
    host.block("MORE").await;
    operator.work().await.unwrap();
    assert_eq!(operator.take_notice(), Some(Notice::Overwritten));
}

#[tokio::test(start_paused = true)]
async fn no_key_goes_into_the_middle_of_a_block() {
    let line = Installation::new(false, "", "");
    let (host, mut operator) = (line.host(), line.operator(Role::Staff).await);
    host.select(Host::ERASE_AND_WRITE).await;
    host.begin_block("NEWS ").await;
    press(&mut operator, "A").await;
    host.end_block("FLASH{start}").await;
    host.deselect().await;
    operator.work().await.unwrap();
    assert_eq!(screen(&operator).await, "NEWS FLASH▶A");
}

#[tokio::test(start_paused = true)]
async fn a_line_that_needs_a_start_waits_for_it_and_is_never_entered_without() {
    let (_line, host, mut operator) = on_a_line("B{enter}C{enter}").await;
    attend(&mut operator, 25 * SECOND).await;
    host.write("WORKING").await;
    attend(&mut operator, 25 * SECOND).await;
    host.write("{start}").await;
    operator.work().await.unwrap();
    host.take("B").await;

    attend(&mut operator, 31 * SECOND).await;
    assert_eq!((operator.take_notice(), host.poll().await), (Some(Notice::NotAsked(2)), None));
    assert_eq!((press(&mut operator, "D{enter}").await, operator.held()), (None, 2));
}

#[tokio::test(start_paused = true)]
async fn so_does_part_of_a_line_if_the_host_wrote_the_last_start() {
    let (_line, host, mut operator) = on_a_line("B").await;
    attend(&mut operator, 25 * SECOND).await;
    host.write("AT LAST{start}").await;
    operator.work().await.unwrap();
    assert_eq!((screen(&operator).await, operator.take_notice()), ("AT LAST▶B".into(), None));
}

#[tokio::test(start_paused = true)]
async fn keys_wait_for_the_end_of_a_chain() {
    let (_line, mut channel, mut operator) = on_a_channel("B{enter}").await;
    channel.read(Operation::ShortRead).await;
    channel.begin_chain().await;
    channel.write(1, "{start}").await;
    attend(&mut operator, 25 * SECOND).await;
    channel.write(1, "{start}   ").await;
    channel.write(1, "{start}").await;
    channel.end_chain().await;
    operator.work().await.unwrap();
    assert_eq!(screen(&operator).await, "\n▶B▬");
}

#[tokio::test(start_paused = true)]
async fn a_chain_ends_with_its_connection() {
    let (_line, mut channel, mut operator) = on_a_channel("B").await;
    channel.read(Operation::ReadManualInput).await;
    channel.begin_chain().await;
    channel.write(2, "{start}").await;
    drop(channel);
    attend(&mut operator, SECOND).await;
    assert_eq!(screen(&operator).await, "\n A▬\n▶B");
}

#[tokio::test(start_paused = true)]
async fn a_host_that_does_not_mark_its_chains_is_waited_for_until_it_pauses() {
    let (_line, mut channel, mut operator) = on_a_channel("B").await;
    channel.read(Operation::ShortRead).await;
    for _ in 0..10 {
        channel.write(1, "{start}").await;
        attend(&mut operator, CHAIN_GAP / 2).await;
    }
    assert_eq!(operator.held(), 1);
    attend(&mut operator, CHAIN_GAP).await;
    assert_eq!(screen(&operator).await, "\n▶B▬");
}

#[tokio::test(start_paused = true)]
async fn neither_a_write_before_the_read_nor_the_start_of_the_old_message_is_a_prompt() {
    let (_line, mut channel, mut operator) = on_a_channel("B{enter}").await;
    channel.write(0, "NEWS").await;
    attend(&mut operator, 25 * SECOND).await;
    assert_eq!(channel.read(Operation::ShortRead).await, "A");
    channel.write(0, "MORE").await;
    attend(&mut operator, 25 * SECOND).await;
    assert_eq!((operator.held(), screen(&operator).await), (2, "MORE\n▶A▬".into()));
}

#[tokio::test(start_paused = true)]
async fn an_operator_may_replace_a_message_that_the_host_never_reads_and_is_told() {
    let (_line, mut channel, mut operator) = on_a_channel("").await;
    channel.write(1, "{start}").await;
    attend(&mut operator, 9 * SECOND).await;
    let strokes = vec![Ibm2260.paste("B").into(), Stroke::Key(Key::Enter)];
    assert_eq!(offer(&mut operator, strokes).await, Some(Notice::Replaced));
    assert_eq!(channel.read(Operation::ShortRead).await, "B");
}

#[tokio::test(start_paused = true)]
async fn text_that_a_second_prompt_wipes_is_reported_unless_the_host_puts_it_back() {
    let (_line, host, mut operator) = on_a_line("TWO").await;
    for (written, notice) in [
        ("WORKING {start}", None),
        ("MORE {start}TWO", None),
        ("RESULT {start}", Some(Notice::Overwritten)),
        ("NEWS {start}", None),
    ] {
        host.write(written).await;
        operator.work().await.unwrap();
        assert_eq!(operator.take_notice(), notice, "{written}");
    }
}
