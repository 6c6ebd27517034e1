//! The manual's sample program, as the `gam` crate's example has it.

#[path = "../../crates/gam/examples/sample.rs"]
#[expect(dead_code, reason = "its `main` is not called here")]
mod example;

use tokio::task::JoinHandle;

use crate::{FIRST, SECOND, local_daemon, soon, support::Daemon};

fn start() -> (Daemon, JoinHandle<Result<u32, String>>) {
    let daemon = local_daemon(&[]);
    let address = daemon.line().to_string();
    let job = async move { example::run(&address).await.map_err(|failure| failure.to_string()) };
    let job = tokio::spawn(job);
    for station in [FIRST, SECOND] {
        daemon.wait_for_text(station, "READY");
    }
    (daemon, job)
}

#[tokio::test(flavor = "multi_thread")]
async fn it_serves_two_displays_until_one_ends_the_job() {
    let (daemon, job) = start();
    for (number, station) in (1..).zip([SECOND, FIRST, SECOND]) {
        daemon.press(station, "PROCESS THIS{enter}");
        daemon.wait_for_text(station, &format!("REQUEST {number} IS DONE"));
    }
    daemon.press(FIRST, "STOP{enter}");

    assert_eq!(soon(job).await.unwrap(), Ok(3));
    for station in [FIRST, SECOND] {
        assert_eq!(daemon.rows(station).concat(), "END OF JOB. REQUESTS PROCESSED: 3");
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn it_ends_with_an_error_when_the_2848_goes_away() {
    let (daemon, job) = start();
    drop(daemon);
    let failure = soon(job).await.unwrap().unwrap_err();
    assert!(failure.contains("is disconnected"), "{failure}");
}

#[tokio::test(flavor = "multi_thread")]
async fn it_outlasts_a_restart_of_the_2848() {
    let (daemon, job) = start();
    daemon.press(FIRST, "PROCESS THIS{enter}");
    daemon.wait_for_text(FIRST, "REQUEST 1 IS DONE");
    let line = daemon.line().to_string();
    drop(daemon);

    let daemon = local_daemon(&["--listen", &line]);
    daemon.wait_for_text(SECOND, "READY");
    daemon.press(SECOND, "PROCESS THAT{enter}");
    daemon.wait_for_text(SECOND, "REQUEST 2 IS DONE");
    daemon.wait_for_text(FIRST, "READY");
    daemon.press(FIRST, "STOP{enter}");
    assert_eq!(soon(job).await.unwrap(), Ok(2));
}
