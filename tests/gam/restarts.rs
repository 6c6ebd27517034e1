//! A guest, a daemon or a display that fails.

use std::net::TcpListener;

use ibm2848_gam::{
    Dd,
    graphic::{Dcb, Picture},
};
use serde_json::json;

use crate::{
    operator::{Gam, Host, Operator, WTO, WTOR, sit_down},
    support::free_address,
};

#[test]
fn a_guest_that_is_away_is_said_so_once_and_dialled_again() {
    let (operator, address) = (Operator::at(&[]), free_address());
    let gam = Gam::start(&operator.0, address, &[]);
    operator.sees(WTO, &format!("GAM: DIALLING {address} AGAIN: CONNECTION REFUSED"));
    gam.wait_for_log("the guest is away");
    operator.types("D T{end}");
    operator.sees(WTO, "GAM: NOT SENT, AS THERE IS NO CONNECTION: D T");

    let listener = TcpListener::bind(address).unwrap();
    Host::accept(&listener).send("LAST WORDS");
    let mut host = Host::accept(&listener);
    host.write(["BACK"]);
    let rows = operator.sees(WTO, "BACK");
    assert!(rows[36] == "LAST WORDS" && rows[37].ends_with("THE HOST HAS HUNG UP"), "{rows:#?}");
    operator.types("D A{end}");
    assert_eq!(host.read(), "D A");
}

#[test]
fn the_guest_goes_on_while_the_daemon_is_away_and_the_screen_comes_back() {
    let (operator, gam, mut host) = sit_down(&[], &[]);
    let line = operator.0.line().to_string();
    host.write(["*01 BEFORE"]);
    operator.sees(WTOR, "BEFORE");
    drop(operator);
    gam.wait_for_log("the console has lost its display");
    host.write(["MEANWHILE"]);
    gam.printed("MEANWHILE");

    let operator = Operator::at(&["--listen", &line, "--model", "1"]);
    assert_eq!(operator.sees(WTO, "MEANWHILE")[WTOR], "*01 BEFORE");
    operator.types("R 1,U{end}");
    assert_eq!(host.read(), "R 1,U");
}

#[tokio::test(flavor = "multi_thread")]
async fn an_error_in_the_buffer_is_shown_until_the_pen_restarts_the_display() {
    // A neighbour on the 2840 writes GEOS over the console's first order.
    let operator = Operator::at(&["--displays", "2"]);
    let dd = Dd::new("OTHER", operator.0.line().to_string(), ["A1".parse().unwrap()]);
    let mut neighbour = Dcb::open_sections(&dd, 0..1).await.unwrap();
    let damage = Picture::from_bytes(0, [0x2A, 0x81]).unwrap();
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let gam = Gam::start(&operator.0, listener.local_addr().unwrap(), &[]);
    let mut host = Host::accept(&listener);

    host.write(["*01 KEPT"]);
    operator.sees(WTOR, "KEPT");
    operator.picks(50, "*COMMANDS");
    operator.sees(26, "SELECT COMMAND");
    operator.types("HALF TYPED");
    operator.sees(46, "HALF TYPED");
    neighbour.gwrite_buf(&damage).await.unwrap();
    let rows = operator.sees(24, "A 2250 ERROR HAS OCCURRED");
    assert!(rows[26].contains("BUFFER ADDRESS OF ERROR IS 000") && rows[WTOR].is_empty());

    operator.picks(25, "HERE *");
    let rows = operator.sees(WTOR, "KEPT");
    assert_eq!([&rows[26], &rows[46]], ["", ""]);

    neighbour.gwrite_buf(&damage).await.unwrap();
    gam.wait_for_log("has failed twice at buffer address");
    host.write(["BYPASSED"]);
    gam.printed("BYPASSED");
}

#[test]
fn an_entry_that_cannot_be_read_is_an_error_from_which_the_pen_restarts() {
    let (operator, _gam, mut host) = sit_down(&[], &[]);
    operator.0.put("/api/lines/main/faults", &json!({"buffer_parity": 1.0}));
    operator.types("R 1,U{end}");
    operator.sees(24, "A 2250 ERROR");
    operator.0.put("/api/lines/main/faults", &json!({}));
    operator.picks(25, "HERE");
    operator.sees(2, "*WTO MESSAGES");
    operator.types("R 1,U{end}");
    assert_eq!(host.read(), "R 1,U");
}

#[cfg(target_os = "linux")]
#[test]
fn a_hard_copy_that_holds_the_guest_up_is_warned_of_until_printing_is_off() {
    let (operator, listener) = (Operator::at(&[]), TcpListener::bind("127.0.0.1:0").unwrap());
    let gam =
        Gam::start(&operator.0, listener.local_addr().unwrap(), &["--hard-copy", "/dev/full"]);
    let mut host = Host::accept(&listener);
    host.write(vec!["X".repeat(70); 1200]);
    host.write(["*01 LATE"]);
    operator.sees(49, "HARD COPY STUCK");
    gam.wait_for_log("the guest has to wait");
    operator.picks(49, "*NO");
    assert!(!operator.sees(WTOR, "LATE")[49].contains("STUCK"));
}
