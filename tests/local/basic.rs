//! Basic attention handling: SAEC, SPAR, DAR and ATTNINQ.

use std::{iter, sync::Arc};

use ibm2848_gam::{
    AttentionError, Attntyp, Comarea, Dcb, Dd, DeviceAddress, Gacb, Gtype, ReadType, dar, spar,
};
use tokio::sync::{Semaphore, mpsc};

use crate::{FIRST, attentions, local_daemon, open, soon, support::Daemon};

async fn open_basic() -> (Daemon, Dcb) {
    open(Dcb::options().gtype(Gtype::Basic), &[]).await
}

fn specified(dcb: &Dcb, prty: u8) -> Gacb {
    let gacb = Gacb::saec(dcb);
    spar([&gacb], prty).unwrap();
    gacb
}

/// Empties a queue, and returns the units that were on it.
fn queued(gacb: &Gacb) -> Vec<u8> {
    iter::from_fn(|| gacb.attninq_conditional(None).unwrap()).map(Comarea::unit).collect()
}

fn return_code(outcome: Result<(), AttentionError>) -> Option<u8> {
    outcome.unwrap_err().return_code()
}

/// What the routines of a test did, in order.
struct Events(mpsc::UnboundedSender<String>, mpsc::UnboundedReceiver<String>);

impl Events {
    fn new() -> Self {
        let (sender, receiver) = mpsc::unbounded_channel();
        Self(sender, receiver)
    }

    /// Gives `gacb` a routine that returns when it gets a permit from the result.
    fn held_routine(&self, gacb: &Gacb, name: &'static str) -> Arc<Semaphore> {
        let (events, gate) = (self.0.clone(), Arc::new(Semaphore::new(0)));
        let permits = Arc::clone(&gate);
        gacb.set_ep(move |_, comarea| {
            let (events, gate) = (events.clone(), Arc::clone(&gate));
            async move {
                events.send(format!("{name} enters {}", comarea.unit())).unwrap();
                gate.acquire().await.unwrap().forget();
                events.send(format!("{name} returns")).unwrap();
            }
        });
        permits
    }

    /// Gives `gacb` a routine that takes one more attention with mode R, or else with mode W.
    fn inquiring_routine(&self, gacb: &Gacb, relinquishes: bool) {
        let events = self.0.clone();
        gacb.set_ep(move |gacb, _| {
            let events = events.clone();
            async move {
                events.send("high inquires".to_owned()).unwrap();
                let next = if relinquishes {
                    gacb.attninq_relinquish().await
                } else {
                    gacb.attninq_wait(Some(2)).await
                };
                events.send(format!("high gets {:?}", next.map(Comarea::unit))).unwrap();
            }
        });
    }

    async fn expect(&mut self, expected: &[&str]) {
        for event in expected {
            assert_eq!(soon(self.1.recv()).await.unwrap(), *event);
        }
    }
}

#[tokio::test]
async fn attninq_takes_attentions_in_order_or_by_unit() {
    let (daemon, dcb) = open_basic().await;
    let gacb = specified(&dcb, 0);
    attentions(&daemon, &dcb, &[1, 1]).await;
    assert_eq!(gacb.attninq_conditional(Some(2)).unwrap(), None);

    let (second, ()) = tokio::join!(soon(gacb.attninq_wait(Some(2))), async {
        attentions(&daemon, &dcb, &[2, 2, 1]).await;
    });
    assert_eq!(second.map(|comarea| (comarea.unit(), comarea.ix())).unwrap(), (2, 2));
    assert_eq!(gacb.attninq_relinquish().await.unwrap().unit(), 1);
    assert_eq!(queued(&gacb), [1, 2, 1]);

    attentions(&daemon, &dcb, &[1, 2]).await;
    gacb.attninq_clear().unwrap();
    assert_eq!(queued(&gacb), [0; 0]);
    assert!(matches!(gacb.attninq_wait(Some(3)).await, Err(AttentionError::NoKeyboard(3))));
}

#[tokio::test]
async fn a_message_from_before_open_reaches_the_first_gacb() {
    let daemon = local_daemon(&[]);
    daemon.press(FIRST, "{start}EARLY{enter}");
    let dd = Dd::new("ONE", daemon.line().to_string(), [DeviceAddress::FIRST]);
    let dcb = Dcb::options().gtype(Gtype::Basic).open(&dd).await.unwrap();
    assert_eq!(dcb.gread(ReadType::Dsm, 1, 0).await.unwrap().text().to_string(), "EARLY");

    let comarea = soon(specified(&dcb, 0).attninq_wait(None)).await.unwrap();
    assert_eq!((comarea.unit(), comarea.ix()), (1, 0));
}

#[tokio::test]
async fn an_attention_with_no_routine_available_is_lost() {
    let (daemon, dcb) = open_basic().await;
    let gacb = specified(&dcb, 0);
    attentions(&daemon, &dcb, &[1]).await;
    dar([&gacb]).unwrap();
    attentions(&daemon, &dcb, &[1]).await;
    spar([&gacb], 0).unwrap();
    attentions(&daemon, &dcb, &[2]).await;
    assert_eq!(queued(&gacb), [2]);
}

#[tokio::test]
async fn a_busy_routine_gets_its_queue_one_attention_at_a_time() {
    let ((daemon, dcb), mut events) = (open_basic().await, Events::new());
    let gacb = specified(&dcb, 0);
    attentions(&daemon, &dcb, &[2]).await;
    let permits = events.held_routine(&gacb, "it");
    attentions(&daemon, &dcb, &[1]).await;
    gacb.clear_ep();
    attentions(&daemon, &dcb, &[2]).await;
    assert_eq!(return_code(dar([&gacb])), Some(0x0C));

    permits.add_permits(3);
    events.expect(&["it enters 2", "it returns", "it enters 1", "it returns"]).await;
    assert_eq!(queued(&gacb), [2]);
    dar([&gacb]).unwrap();
}

#[tokio::test]
async fn the_highest_priority_wins_and_among_equals_the_last_specified() {
    let ((daemon, dcb), mut events) = (open_basic().await, Events::new());
    let [high, earlier, later, low] = ["high", "earlier", "later", "low"].map(|name| {
        let gacb = Gacb::saec(&dcb);
        events.held_routine(&gacb, name).add_permits(9);
        gacb
    });
    spar([&high], 127).unwrap();
    spar([&earlier, &later, &earlier], 5).unwrap();
    spar([&low], 0).unwrap();
    let mut goes_to = async |name: &str| {
        attentions(&daemon, &dcb, &[1]).await;
        events.expect(&[&format!("{name} enters 1"), &format!("{name} returns")]).await;
    };

    goes_to("high").await;
    high.set_attntyp(Attntyp::Save);
    high.set_attntyp(Attntyp::Subtract);
    goes_to("later").await;
    dar([&later]).unwrap();
    goes_to("earlier").await;
    drop(earlier);
    goes_to("low").await;
    high.set_attntyp(Attntyp::Restore);
    goes_to("high").await;
}

/// A routine of priority 0 that has been entered and has one more attention queued, and a GACB above it.
async fn low_at_work(
    daemon: &Daemon,
    dcb: &Dcb,
    events: &mut Events,
) -> ([Gacb; 2], Arc<Semaphore>) {
    let low = specified(dcb, 0);
    let permits = events.held_routine(&low, "low");
    attentions(daemon, dcb, &[1, 2]).await;
    events.expect(&["low enters 1"]).await;
    ([low, specified(dcb, 1)], permits)
}

const LOW_FINISHES: &[&str] = &["low returns", "low enters 2", "low returns"];

#[tokio::test]
async fn a_higher_routine_interrupts_a_lower_one_until_its_queue_is_empty() {
    let ((daemon, dcb), mut events) = (open_basic().await, Events::new());
    let ([_low, high], low_permits) = low_at_work(&daemon, &dcb, &mut events).await;
    let high_permits = events.held_routine(&high, "high");
    attentions(&daemon, &dcb, &[2]).await;
    low_permits.add_permits(2);
    attentions(&daemon, &dcb, &[1]).await;
    high_permits.add_permits(2);

    events.expect(&["high enters 2", "high returns", "high enters 1", "high returns"]).await;
    events.expect(LOW_FINISHES).await;
}

#[tokio::test]
async fn mode_w_keeps_control_from_a_lower_routine() {
    let ((daemon, dcb), mut events) = (open_basic().await, Events::new());
    let ([_low, high], low_permits) = low_at_work(&daemon, &dcb, &mut events).await;
    events.inquiring_routine(&high, false);
    attentions(&daemon, &dcb, &[1]).await;
    low_permits.add_permits(2);
    attentions(&daemon, &dcb, &[2]).await;

    events.expect(&["high inquires", "high gets Ok(2)"]).await;
    events.expect(LOW_FINISHES).await;
}

#[tokio::test]
async fn mode_r_gives_control_to_a_lower_routine() {
    let ((daemon, dcb), mut events) = (open_basic().await, Events::new());
    let ([_low, high], low_permits) = low_at_work(&daemon, &dcb, &mut events).await;
    events.inquiring_routine(&high, true);
    attentions(&daemon, &dcb, &[1]).await;
    low_permits.add_permits(2);
    events.expect(&["high inquires"]).await;
    events.expect(LOW_FINISHES).await;

    attentions(&daemon, &dcb, &[2, 1]).await;
    events.expect(&["high gets Ok(2)", "high inquires"]).await;
    dar([&high]).unwrap();
    events.expect(&["high gets Err(NotSpecified)"]).await;
}

#[tokio::test]
async fn a_routine_that_panics_is_entered_again() {
    let ((daemon, dcb), mut events) = (open_basic().await, Events::new());
    let (gacb, sender) = (specified(&dcb, 0), events.0.clone());
    gacb.set_ep(move |_, comarea| {
        assert_eq!(comarea.unit(), 2, "this panic is part of the test");
        sender.send("entered".to_owned()).unwrap();
        async {}
    });
    attentions(&daemon, &dcb, &[1, 2]).await;
    events.expect(&["entered"]).await;
}

#[tokio::test]
async fn spar_and_dar_give_the_manuals_return_codes() {
    let (_daemon, dcb) = open_basic().await;
    let (gacb, other) = (Gacb::saec(&dcb), Gacb::saec(&dcb));
    assert_eq!(return_code(dar([&gacb])), Some(0x08));
    assert!(matches!(spar([&gacb], 128), Err(AttentionError::Priority(128))));
    spar([&gacb], 0).unwrap();
    assert_eq!(return_code(spar([&gacb, &other], 0)), Some(0x08));
    assert!(matches!(other.attninq_clear(), Err(AttentionError::NotSpecified)));

    let (waited, ()) = tokio::join!(gacb.attninq_wait(None), dcb.close());
    assert!(matches!(waited, Err(AttentionError::Closed)));
    assert_eq!(return_code(spar([&other], 0)), Some(0x04));
    assert_eq!(return_code(dar([&gacb])), Some(0x04));

    let (_daemon, express) = open(Dcb::options(), &[]).await;
    assert_eq!(return_code(spar([&Gacb::saec(&express)], 0)), Some(0x04));
}
