//! Visitors, pastes and hosts of any speed, in any order, at one display: every key is typed in its
//! turn or reported, and nobody sees what another has typed.

mod host;
mod visitor;

use std::{cell::RefCell, time::Duration};

use futures_util::future::join_all;
use proptest::{collection::vec, prelude::*, test_runner::RngSeed};
use tokio::time::sleep;

use self::{
    host::{Attachment, HostPlan},
    visitor::VisitorPlan,
};
use super::{Installation, SECOND};

const RESET: &str = "OFF";

/// Times on both sides of each limit.
fn times(seconds: &'static [u64]) -> impl Strategy<Value = Duration> {
    (proptest::sample::select(seconds), 0..1000_u64)
        .prop_map(|(seconds, more)| Duration::from_millis(seconds * 1000 + more * seconds.min(1)))
}

#[tokio::main(flavor = "current_thread", start_paused = true)]
async fn run(host: &HostPlan, visitors: &[VisitorPlan]) {
    let unit = if host.attachment == Attachment::Channel { "attachment = 'local'" } else { "" };
    let gallery = Installation::new(
        true,
        &format!("reset_keys = '{{start}}{RESET}{{enter}}'"),
        &format!("displays = 1\n{unit}"),
    );
    let received = RefCell::default();
    let visits = async {
        sleep(SECOND).await;
        let visits = visitors.iter().zip('P'..).map(|(plan, name)| plan.visit(&gallery, name));
        let sent = join_all(visits).await;
        // The display is not handed on before the host has had all that was entered.
        VisitorPlan::default().visit(&gallery, 'Z').await;
        sent
    };
    let sent = tokio::select! {
        sent = visits => sent,
        never = host.serve(&gallery, &received) => match never {},
    };

    let received: Vec<String> = received.take();
    for (mut sent, name) in sent.into_iter().zip('P'..) {
        let theirs: Vec<_> = received.iter().filter(|it| it.starts_with(name)).cloned().collect();
        if host.is_ever_away() && theirs.len() + 1 == sent.len() {
            // They were shown that no host was connected, and left their last message waiting.
            sent.pop();
        }
        assert_eq!(theirs, sent, "the messages of visitor {name} among {received:?}");
    }
    let stray = received.iter().find(|it| *it != RESET && !it.starts_with(|name| name >= 'P'));
    assert_eq!(stray, None, "a message that nobody meant");
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2260), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_key_is_lost_unreported_and_no_visitor_sees_anothers(
        host in host::plans(),
        visitors in vec(visitor::plans(), 1..5),
    ) {
        run(&host, &visitors);
    }
}
