//! When a line has work to do, and when its viewers hear of it.

use tokio::time::{sleep, timeout};

use super::{
    Installation, SECOND,
    console::{control, write},
};
use crate::{
    family::graphic::state::Graphic,
    line::{Machine, channel::Subchannels},
};

#[tokio::test(start_paused = true)]
async fn a_still_picture_sets_no_timer_though_it_is_watched() {
    let installation = Installation::new(false, "");
    let _views = installation.display.watch().await.unwrap();
    let mut console = installation.console().await;
    for orders in ["2A82 2A00 0100 0100 2AFF 0000", "2A44 E6E6 2AFF 0000"] {
        console.chain([control(0x07, 0), write(orders), control(0x27, 0)]).await;
        sleep(SECOND).await;
        let deadline = installation.display.call_on(|line: &mut Graphic, _| line.deadline());
        assert_eq!(deadline.await.unwrap(), None);
    }
}

#[tokio::test(start_paused = true)]
async fn a_viewer_gets_each_frame_of_a_picture_that_moves_by_itself() {
    let installation = Installation::new(false, "");
    let mut console = installation.console().await;
    console.chain([control(0x07, 0), write("2A82 2A04 0300 2AFF 0000"), control(0x27, 0)]).await;
    let mut views = installation.display.watch().await.unwrap();
    let mut places = Vec::new();
    let watching = async {
        while views.changed().await.is_ok() {
            places.push(views.borrow().details.get::<[[u16; 2]; 1]>("points").unwrap()[0][0]);
        }
    };
    timeout(SECOND, watching).await.unwrap_err();
    assert!((39..=40).contains(&places.len()), "{places:?}");
    assert!(places.is_sorted_by(|earlier, later| earlier + 4 == *later), "{places:?}");
}

#[tokio::test(start_paused = true)]
async fn a_program_waits_for_a_chain_but_not_for_long_and_makes_the_time_up() {
    let installation = Installation::new(false, "");
    let (mut console, display) = (installation.console().await, &installation.display);
    console.chain([control(0x07, 0), write("2A82 2A04 0300 2AFF 0000"), control(0x27, 0)]).await;
    let clock = async || display.call_on(|line: &mut Graphic, _| line.unit.now()).await.unwrap();
    display.call_on(Graphic::begin_chain).await.unwrap();
    let began = clock().await;
    sleep(SECOND / 5).await;
    assert_eq!(clock().await, began);
    sleep(SECOND / 5).await;
    assert!(clock().await > began + SECOND / 3);
}
