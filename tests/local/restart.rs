//! An open DCB, through a restart of the daemon.

use ibm2848_gam::{
    AttentionError, Dcb, Gacb, Gtype, IoError, LinkError, PollList, ReadType, WriteType, spar,
};

use crate::{FIRST, SECOND, local_daemon, open, soon, support::PATIENCE, text};

#[tokio::test(flavor = "multi_thread")]
async fn it_fails_while_the_2848_is_away_and_works_as_soon_as_it_is_back() {
    let (daemon, dcb) = open(Dcb::options(), &[]).await;
    let (line, mut polst) = (daemon.line().to_string(), PollList::new([&dcb]).unwrap());
    drop(daemon);
    assert!(matches!(soon(polst.wait()).await, Err(AttentionError::Disconnected(_))));
    let write = || soon(dcb.gwrite(WriteType::Ebw, 1, &text("BACK{start}")));
    assert!(matches!(write().await, Err(IoError::Disconnected { unit: 1, .. })));

    let daemon = local_daemon(&["--listen", &line]);
    write().await.unwrap();
    assert_eq!(daemon.rows(FIRST)[0], "BACK▶");
    let mut units = Vec::new();
    while units.len() < 3 {
        units.extend(soon(dcb.reattached()).await);
    }
    units.sort_unstable();
    assert_eq!(units, [1, 2, 3]);
    daemon.press(SECOND, "{enter}");
    assert_eq!(soon(polst.wait()).await.unwrap().unit(), 2);

    dcb.close().await;
    assert_eq!(dcb.reattached().await, None);
}

#[tokio::test(flavor = "multi_thread")]
async fn with_patience_a_wait_goes_on_through_the_restart() {
    let (daemon, dcb) = open(Dcb::options().gtype(Gtype::Basic).patience(PATIENCE), &[]).await;
    let (line, gacb) = (daemon.line().to_string(), Gacb::saec(&dcb));
    spar([&gacb], 0).unwrap();
    let waiting = tokio::spawn(async move { gacb.attninq_wait(None).await });
    drop(daemon);

    let daemon = local_daemon(&["--listen", &line]);
    daemon.press(SECOND, "{start}STILL HERE{enter}");
    let unit = soon(waiting).await.unwrap().unwrap().unit();
    let message = dcb.gread(ReadType::Dsm, unit, 0).await.unwrap();
    assert_eq!(message.text().to_string(), "STILL HERE");

    drop(daemon);
    soon(dcb.close()).await;
}

#[tokio::test(flavor = "multi_thread")]
async fn a_2848_that_comes_back_as_another_model_is_not_taken() {
    let (daemon, dcb) = open(Dcb::options(), &[]).await;
    let line = daemon.line().to_string();
    drop(daemon);
    soon(dcb.disconnected()).await;
    let _daemon = local_daemon(&["--listen", &line, "--model", "1"]);
    let changed = async {
        loop {
            let error = dcb.gwrite(WriteType::Ebw, 1, &text("X")).await.unwrap_err();
            if matches!(error, IoError::Disconnected { reason: LinkError::Changed, .. }) {
                return error.to_string();
            }
        }
    };
    assert!(soon(changed).await.contains("close the DCB and open it again"));
}
