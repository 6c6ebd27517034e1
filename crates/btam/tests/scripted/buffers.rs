//! Pools and dynamic buffering.

use ibm2848_btam::{Area, BufferPool, Cause, Dcb, Read, ReturnCode, Write};

use crate::peer::*;

fn dynamic(pool: &BufferPool) -> Dcb {
    Dcb::new().pool(pool).dynamic_buffering().erropt("ERW".parse().unwrap())
}

fn poll_into_pool() -> Read {
    Read::ti(at("A0FF")).area(Area::Pool).with_reset()
}

#[tokio::test(start_paused = true)]
async fn each_buffer_is_posted_while_the_block_is_still_arriving() {
    let body = format!("@{}", "0123456789".repeat(20));
    let pieces =
        block(&body).chunks(44).flat_map(|piece| [say(piece), pause(400)]).collect::<Vec<_>>();
    let script = [hear(general_poll())].into_iter().chain(pieces).chain([hear(RESET)]);
    // The block needs five buffers. One is enough, since each is released before the next is due.
    let pool = BufferPool::new(1, 48).unwrap();
    let mut bench = Bench::new(dynamic(&pool), script).await;
    bench.line().read(poll_into_pool()).unwrap();
    let mut lengths = Vec::new();
    while let Some(buffer) = bench.line().next_buffer().await {
        lengths.push(buffer.bytes().len());
    }
    let decb = bench.line().wait().await.unwrap().check().unwrap();
    assert_eq!((lengths, decb.area.bytes().count(), decb.length), (vec![44; 4], 27, 203));
    assert_eq!(decb.text(), None, "only the tail is in the area");
    bench.verify().await;
}

#[tokio::test(start_paused = true)]
async fn a_dry_pool_leaves_the_message_unacknowledged_and_leaks_nothing() {
    let body = format!("@{}", "X".repeat(100));
    let asked = || [hear(general_poll()), say(block(&body))];
    let pool = BufferPool::new(3, 48).unwrap();
    let script = asked().into_iter().chain(asked()).chain([hear(RESET)]);
    let mut bench = Bench::new(dynamic(&pool), script).await;

    let held = pool.reqbuf(1).unwrap();
    assert_eq!(bench.read(poll_into_pool()).await.cause, Some(Cause::PoolDry));
    held.relbuf();
    assert_eq!(bench.read(poll_into_pool()).await.text(), Some(text(&body[1..])));
    assert_eq!(pool.available(), 3);
    bench.verify().await;
}

#[tokio::test(start_paused = true)]
async fn a_block_that_ends_with_a_buffer_takes_no_extra_one() {
    let script = [hear(general_poll()), say(block(&"@".repeat(42))), hear(RESET)];
    let pool = BufferPool::new(1, 48).unwrap();
    let mut bench = Bench::new(dynamic(&pool), script).await;
    assert_eq!(bench.read(poll_into_pool()).await.check().unwrap().length, 44);
    bench.verify().await;
}

#[tokio::test(start_paused = true)]
async fn text_errors_are_not_retried_with_dynamic_buffering() {
    let script = [hear(general_poll()), say(damaged(block("@HI"), 2))];
    let pool = BufferPool::new(1, 48).unwrap();
    let mut bench = Bench::new(dynamic(&pool), script).await;
    assert_eq!(bench.read(poll_into_pool()).await.cause, Some(Cause::BadParity));
    bench.verify().await;
}

#[tokio::test(start_paused = true)]
async fn without_dynamic_buffering_a_block_gets_one_whole_buffer() {
    let asked = |length| [hear(general_poll()), say(block(&"@".repeat(length)))];
    let pool = BufferPool::new(5, 48).unwrap();
    let script = asked(46).into_iter().chain([hear(RESET)]).chain(asked(47));
    let mut bench = Bench::new(Dcb::new().pool(&pool), script).await;
    assert_eq!(bench.read(poll_into_pool()).await.check().unwrap().length, 48);
    assert_eq!(bench.read(poll_into_pool()).await.cause, Some(Cause::AreaFull));
    bench.verify().await;
}

#[tokio::test(start_paused = true)]
async fn two_groups_share_a_pool() {
    let pool = BufferPool::new(1, 48).unwrap();
    let mut first = Bench::new(dynamic(&pool), [hear(general_poll()), say(EOT)]).await;
    let mut second = Bench::new(dynamic(&pool), []).await;
    first.line().read(poll_into_pool()).unwrap();
    assert_eq!(second.line().read(poll_into_pool()), Err(ReturnCode::NoBuffer));
    drop(first.line().wait().await);
    assert_eq!(pool.available(), 1);
}

#[tokio::test(start_paused = true)]
async fn a_write_flows_out_of_a_chain() {
    let long = "ABCDEFGHIJ".repeat(10);
    let pool = BufferPool::new(4, 48).unwrap();
    let mut chain = pool.reqbuf(3).unwrap();
    chain.put(&text(&long)).unwrap();
    assert!(chain.put(&text(&long[..33])).is_err(), "three buffers hold 132");
    let shortages = [pool.reqbuf(2).unwrap_err(), pool.reqbuf(1).unwrap_err()];
    assert_eq!(shortages.map(|shortage| shortage.code()), [0x04, 0x08]);

    let script = [hear(select(b'@')), say(ACK), hear(block(&long)), say(ACK)];
    let mut bench = Bench::new(dynamic(&pool), script).await;
    bench.write(Write::ti(at("A0A0"), chain)).await.check().unwrap().area.relbuf();
    assert_eq!(pool.available(), 4);
    bench.verify().await;
}

#[tokio::test(start_paused = true)]
async fn the_buffers_of_a_terminal_test_are_not_posted() {
    let request = format!("9999901 3301{}", "X".repeat(30));
    let mut script = vec![hear(general_poll()), say(block(&format!("@{request}"))), hear(RESET)];
    script.extend([hear(select(b'@')), say(ACK), hear(block(&request)), say(ACK), hear(EOTS)]);
    script.extend([hear(general_poll()), say(block("@999 IS MINE")), hear(RESET)]);
    let pool = BufferPool::new(20, 8).unwrap();
    let mut bench = Bench::new(dynamic(&pool).erropt("ET".parse().unwrap()), script).await;
    assert_eq!(bench.read(poll_into_pool()).await.text(), Some(text("999 IS MINE")));
    assert_eq!(pool.available(), 20);
    bench.verify().await;
}
