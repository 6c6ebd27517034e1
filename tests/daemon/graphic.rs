//! A 2250, between a host's socket and the routes for scripts and pages.

use serde_json::{Value, json};

use crate::{
    graphic_host::{FORM, GraphicHost},
    socket::Live,
    support::{Daemon, wait_for},
};

const FIRST: &str = "main.A0.A0";

fn showing_form() -> (Daemon, GraphicHost) {
    let daemon = Daemon::start(&["--terminal", "2250"]);
    let mut host = GraphicHost::attach(daemon.line(), 0xA0);
    host.show_form();
    (daemon, host)
}

fn post(daemon: &Daemon, route: &str, body: &Value) -> (u16, String) {
    daemon.request("POST", &format!("/api/stations/{FIRST}/{route}"), Some(body))
}

#[test]
fn a_host_is_told_the_model() {
    for (args, model) in
        [(&["2250"][..], 0x03), (&["2250", "--model", "1"], 0x01), (&["3250"], 0x32)]
    {
        let daemon = Daemon::start(&[&["--terminal"], args].concat());
        assert_eq!(GraphicHost::attach(daemon.line(), 0xA0).attached, [1, 2, model, 0]);
    }
}

#[test]
fn scripts_get_the_vectors_the_text_an_svg_and_the_orders() {
    let (daemon, mut host) = showing_form();
    host.send(0x1B, "4000 0001");
    host.read(0x0B, 2);
    let mut view = daemon.station(FIRST);
    assert_eq!(view["rows"].take().as_array().unwrap().len(), 52);
    let expected = json!({
        "id": FIRST, "kind": "graphic", "rows": null, "cursor": {"row": 1, "column": 5},
        "locked": false, "writes": 1, "running": true, "lamps": [1, 31], "alarms": 1, "room": 4,
        "vectors": [[100, 200, 4000, 3000]], "points": [[2048, 256]],
        "text": [{"x": 0, "y": 4092, "large": false, "text": "PICK"}],
        "cursors": [{"x": 224, "y": 4092, "large": false}],
        "host": true, "status": "ready", "message": "Ready: type, then press END.",
    });
    assert_eq!(view, expected);

    let get = |route| daemon.get(&format!("/api/stations/{FIRST}/{route}"));
    assert_eq!(get("text"), format!("PICK{}", "\n".repeat(52)));
    assert!(get("wait?text=pick").contains("PICK"));
    assert!(get("svg").contains(r#"<line x1="100" y1="200" x2="4000" y2="3000"/>"#));
    assert!(get("orders").contains("0018  GECP B\n001A  GTXT 'PICK'\n"));
    assert!(
        daemon.get("/page/graphic/font.json").contains(r#""L":[[[-18,28],[-18,-28],[18,-28]]]"#)
    );
    assert!(daemon.get("/api/lines/main/monitor").contains("A0A0 START 0000"));

    host.send(0x07, "0000");
    let view = daemon.station(FIRST);
    assert_eq!(json!([view["running"], view["vectors"], view["cursor"]]), json!([false, [], null]));
}

#[test]
fn a_scripts_keys_and_pen_reach_the_host() {
    let (daemon, mut host) = showing_form();
    daemon.press(FIRST, "hi{end}");
    assert_eq!(post(&daemon, "keys", &json!({"keys": "{pf1}"})).0, 409);
    assert_eq!(host.interrupt(), 0x80);
    assert_eq!(host.read(0x0E, 3).1, [0xA0, 0, 0]);
    assert_eq!(daemon.rows(FIRST)[0], "PICKHI");

    assert_eq!(post(&daemon, "pen", &json!({"x": 56, "y": 4092})).0, 200);
    assert_eq!(host.interrupt(), 0x82);
    assert_eq!(host.read(0x04, 4).1, [0x00, 0xA0, 0x00, 0x1B]);
    assert!(daemon.get("/metrics").contains("messages_total{line=\"main\"} 1"));
}

#[test]
fn bad_coordinates_and_keys_get_a_clear_error_and_change_nothing() {
    let (daemon, mut host) = showing_form();
    let before = daemon.station(FIRST);
    for (route, body, reason) in [
        ("pen", json!({"x": 4096, "y": 4092}), "x and y go from 0 to 4095"),
        ("pen", json!({"x": 0, "y": -1}), "x and y go from 0 to 4095"),
        ("pen", json!({"x": 0.5, "y": 4092}), "whole numbers from 0 to 4095"),
        ("pen", json!({"x": 0}), "missing field `y`"),
        ("keys", json!({"keys": "A{pf32}"}), "{pf0} to {pf31}"),
        ("keys", json!({"keys": "{end}A"}), "only as the last key"),
        ("keys", json!({"keys": "A[{end}"}), "has no '['"),
    ] {
        let (status, error) = post(&daemon, route, &body);
        assert!(status == 400 && error.contains(reason), "{body}: {status} {error}");
    }
    assert_eq!(daemon.station(FIRST), before);
    assert!(!host.has_interrupt());
}

#[test]
fn a_2260_has_no_pen_picture_or_orders() {
    let daemon = Daemon::start(&[]);
    let get = |route| daemon.request("GET", &format!("/api/stations/{FIRST}/{route}"), None);
    for (status, error) in
        [get("svg"), get("orders"), post(&daemon, "pen", &json!({"x": 0, "y": 0}))]
    {
        assert!(status == 400 && error.contains("is not a 2250 or a 3250"), "{error}");
    }
}

#[test]
fn a_chain_shows_no_half_written_picture_and_keeps_the_pen_out() {
    let (daemon, mut host) = showing_form();
    let mut live = Live::open(&daemon);
    live.send(&json!({"lease": {"display": FIRST}}));
    let before = daemon.station(FIRST);
    host.begin_chain();
    host.send(0x07, "001A");
    host.send(0x01, "D3D6 D6D2");
    assert_eq!(daemon.station(FIRST), before);

    live.send(&json!({"pen": {"x": 0, "y": 4092, "pressed": true}}));
    let off_screen = json!({"pen": {"x": 5000, "y": 0, "pressed": false}});
    assert!(live.refusal_of(&off_screen).contains("off the screen"));
    host.send(0x27, "0000");
    live.view_with("LOOK");
    assert!(!host.has_interrupt());
    host.end_chain();
    assert_eq!(host.interrupt(), 0x82);
}

#[test]
fn the_picture_and_a_key_wait_for_a_host_that_reads_it() {
    let (daemon, host) = showing_form();
    drop(host);
    wait_for("the host to go", || (daemon.station(FIRST)["host"] == false).then_some(()));
    daemon.press(FIRST, "{pf9}");
    assert_eq!(GraphicHost::attach(daemon.line(), 0xA0).interrupt(), 0x80);
    wait_for("the host to go", || (daemon.station(FIRST)["host"] == false).then_some(()));
    let mut host = GraphicHost::attach(daemon.line(), 0xA0);
    assert_eq!(host.interrupt(), 0x80);
    assert_eq!(host.read(0x0E, 3).1, [0x40, 9, 0xFF]);
    assert_eq!(daemon.rows(FIRST)[0], "PICK");
}

#[test]
fn faults_switch_the_unit_off_and_spoil_reads() {
    let (daemon, mut host) = showing_form();
    daemon.put("/api/lines/main/faults", &json!({"units_off": ["A0"]}));
    assert_eq!(daemon.station(FIRST)["status"], "switched-off");
    assert_eq!((host.send(0x01, FORM), host.read(0x04, 1).1), (0x02, vec![0x40]));
    assert_eq!(post(&daemon, "pen", &json!({"x": 0, "y": 0})).0, 409);
    daemon.put("/api/lines/main/faults", &json!({"buffer_parity": 1.0}));
    assert_eq!(host.interrupt(), 0x04);
    assert_eq!((host.read(0x02, 1).0, host.read(0x04, 1).1), (0x02, vec![0x08]));
}

#[test]
fn a_batched_write_does_the_same_in_a_chain_and_out_of_one() {
    let daemon = Daemon::start(&["--terminal", "3250"]);
    let mut host = GraphicHost::attach(daemon.line(), 0xA0);
    host.run(0, "2A82 2A02 4000 0FFC 2A45 C1C1 C1C1 2AFF 0000");
    host.send(0x27, "FFFF");
    for (is_chained, codes, word) in [(false, "D3D6 D6D2", "LOOK"), (true, "D7C9 C3D2", "PICK")] {
        if is_chained {
            host.begin_chain();
        }
        assert_eq!(host.send(0x07, "2000"), 0x0C);
        assert_eq!(host.send(0x01, &format!("0003 FFFF 0008 000A 0004 {codes}")), 0x0C);
        if is_chained {
            host.end_chain();
        }
        // Large characters leave gaps in the rows, but a word of them can be waited for.
        assert!(daemon.get(&format!("/api/stations/{FIRST}/wait?text={word}")).contains(word));
    }
}
