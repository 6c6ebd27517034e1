//! Writing only what has changed, on a 2250 and by the 3250's batched writes (GA33-3085).

use ibm2848_gam::graphic::{
    Error,
    GraphicModel::{Ibm2250Model3, Ibm3250},
    Orders, Picture, Size,
};

use crate::script::open;

/// The buffer itself changes the position at `dot`.
fn picture(before: &str, after: &str) -> Picture<&'static str> {
    let mut orders = Orders::new(0);
    orders.text(Size::Basic, before).label("dot").point_at((0, 0)).gsxy("dot");
    orders.text(Size::Basic, after).repeat().assemble().unwrap()
}

const FIRST: &str = "07 0000, 01 2A44C1C2 2A0000000000 2AEA0006 2A44C3C4 2AFF0000";

#[tokio::test]
async fn an_update_leaves_what_the_display_has_stored_unless_that_has_moved() {
    let (mut dcb, mut peer) = open(Ibm2250Model3).await;
    let mut check = async |before, after, script: &str| {
        peer.expect(script, dcb.update(&picture(before, after))).await.unwrap();
    };
    check("AB", "CD", &format!("{FIRST}, 27 0000")).await;
    check("AB", "CD", "07 0000, 01 2A44, 27 0000").await;
    check("AX", "YD", "07 0003, 01 E7, 07 0010, 01 E8, 27 0000").await;
    check("", "YD", "07 0002, 01 2A0000000000 2AEA0004 2A44E8C4 2AFF0000, 27 0000").await;
}

#[tokio::test]
async fn after_a_write_that_failed_the_whole_picture_is_sent() {
    let (mut dcb, mut peer) = open(Ibm2250Model3).await;
    peer.expect(FIRST, dcb.gwrite_buf(&picture("AB", "CD"))).await.unwrap();
    peer.expect("07 0003, 01 E7 ! 10", dcb.update(&picture("AX", "CD"))).await.unwrap_err();
    peer.expect(&format!("{FIRST}, 27 0000"), dcb.update(&picture("AB", "CD"))).await.unwrap();
}

#[tokio::test]
async fn under_continuous_refresh_an_update_is_a_batched_write() {
    let (mut dcb, mut peer) = open(Ibm3250).await;
    dcb.set_continuous_refresh(true).await.unwrap();
    let mut check = async |before, after, script: &str| {
        peer.expect(script, dcb.update(&picture(before, after))).await.unwrap();
    };
    check("AB", "CD", &format!("07 FFFF, {FIRST}, 27 FFFF, 07 0000, 27 0000")).await;

    let batched = |record| format!("27 FFFF, 07 1E00, 01 {record}, 04 4 > 00101E00, 27 0000");
    // Only data differs, so type 3 is safe. Each odd field has a pad byte.
    check("AX", "YD", &batched("0003 0000 000C  0003 0001 E700  0010 0001 E800")).await;
    // An order moves, so it is type 1.
    check("AX", "", &batched("0001 0000 0008  0010 0004 2AFF0000")).await;

    peer.expect("07 FFFF", dcb.set_continuous_refresh(false)).await.unwrap();
    peer.expect("07 0003, 01 C2, 27 0000", dcb.update(&picture("AB", ""))).await.unwrap();
}

#[tokio::test]
async fn a_long_update_takes_several_records_and_only_the_last_restarts() {
    let (mut dcb, mut peer) = open(Ibm3250).await;
    let filled = |byte, length| Picture::from_bytes(0, vec![byte; length]).unwrap();
    peer.expect("07 0000, 01 1111", dcb.gwrite_buf(&filled(0x11, 2))).await.unwrap();
    dcb.set_continuous_refresh(true).await.unwrap();
    let script = format!(
        "27 FFFF, 07 1E00, 01 0001 FFFF 01FA 0000 01F6 {}, \
         07 1E00, 01 0001 0000 0006 01F6 0002 2222, 04 4 > 00101E00, 27 0000",
        "22".repeat(502)
    );
    peer.expect(&script, dcb.update(&filled(0x22, 504))).await.unwrap();

    let into_receiver = filled(0x22, 0x1E02);
    assert!(matches!(dcb.update(&into_receiver).await, Err(Error::Storage { .. })));
}

#[tokio::test]
async fn a_batch_that_found_the_mode_ended_is_followed_by_the_whole_picture() {
    let (mut dcb, mut peer) = open(Ibm3250).await;
    let same = picture("AB", "CD");
    peer.expect(FIRST, dcb.gwrite_buf(&same)).await.unwrap();
    dcb.set_continuous_refresh(true).await.unwrap();
    let display = async {
        peer.chain("27 FFFF, 07 1E00, 01 0003 0000 0000, 04 4 > 00001E06, 27 0000").await;
        peer.chain(&format!("07 FFFF, {FIRST}, 27 FFFF, 07 0000, 27 0000")).await;
    };
    tokio::join!(dcb.update(&same), display).0.unwrap();
}
