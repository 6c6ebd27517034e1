//! The demonstration for a 2250 or 3250.

use ibm2848_gam::Dd;
use serde_json::{Value, json};
use tokio::runtime::Runtime;

use crate::{
    graphic_host::GraphicHost,
    socket::Live,
    support::{Daemon, wait_for},
};

const FIRST: &str = "main.A0.A0";
const MENU: &str = "PRESS THE PEN ON ONE OF THESE";
const MODELS: [&[&str]; 3] =
    [&["--terminal", "2250"], &["--terminal", "2250", "--model", "1"], &["--terminal", "3250"]];

fn demo(args: &[&str]) -> Daemon {
    Daemon::start(&[&["--demo"], args].concat())
}

fn view_where(daemon: &Daemon, id: &str, what: &str, is_it: impl Fn(&Value) -> bool) -> Value {
    wait_for(what, || {
        Some(daemon.station(id)).filter(|view| view["running"] == true && is_it(view))
    })
}

fn run_with<'a>(view: &'a Value, words: &str) -> Option<&'a Value> {
    view["text"].as_array()?.iter().find(|run| run["text"].as_str().unwrap().contains(words))
}

fn see(daemon: &Daemon, id: &str, words: &str) -> Value {
    view_where(daemon, id, words, |view| run_with(view, words).is_some())
}

/// Presses the pen on the start of the run of text that has `words`.
fn pick(daemon: &Daemon, id: &str, words: &str) {
    let view = see(daemon, id, words);
    let run = run_with(&view, words).unwrap();
    let place = json!({"x": run["x"], "y": run["y"]});
    assert_eq!(daemon.request("POST", &format!("/api/stations/{id}/pen"), Some(&place)).0, 200);
}

fn lines_to(view: &Value, (x, y): (i64, i64)) -> usize {
    let is_near = |end: &Value, wanted: i64| (end.as_i64().unwrap() - wanted).abs() <= 24;
    let vectors = view["vectors"].as_array().unwrap();
    vectors.iter().filter(|it| is_near(&it[2], x) && is_near(&it[3], y)).count()
}

/// Begins on a dot, and gives the view once the pen has gone.
fn sketch(daemon: &Daemon, id: &str, corners: &[(i64, i64)]) -> Value {
    let is_waiting = |view: &Value| view["points"].as_array().unwrap().len() == 29 * 25;
    view_where(daemon, id, "the dots", is_waiting);
    let mut live = Live::open(daemon);
    live.send(&json!({ "sit": id }));
    for &(x, y) in corners {
        live.send(&json!({ "pen": {"x": x, "y": y, "pressed": true} }));
        // The four arms of the cross end there too.
        let lines = if (x, y) == corners[0] { 4 } else { 5 };
        view_where(daemon, id, "the line", |view| lines_to(view, (x, y)) >= lines);
    }
    live.send(&json!({ "pen": null }));
    view_where(daemon, id, "the end of the stroke", is_waiting)
}

#[test]
fn the_cross_follows_the_pen_every_way_on_every_model() {
    let corners = [(1024, 968), (1351, 1001), (1390, 1333), (1111, 1555), (901, 1302), (940, 1260)];
    for args in MODELS {
        let daemon = demo(args);
        pick(&daemon, FIRST, "SKETCH");
        sketch(&daemon, FIRST, &corners);
        let view = sketch(&daemon, FIRST, &[(2048, 968), (2200, 1100)]);
        assert!(corners[1..].iter().all(|&corner| lines_to(&view, corner) > 0), "{args:?}");

        pick(&daemon, FIRST, "UNDO");
        let view = view_where(&daemon, FIRST, "an undo", |view| lines_to(view, (2200, 1100)) == 4);
        assert!(lines_to(&view, corners[1]) > 0);
        daemon.press(FIRST, "{pf2}");
        view_where(&daemon, FIRST, "an erasure", |view| lines_to(view, corners[1]) == 0);
    }
}

#[test]
fn the_keys_turn_a_solid_and_only_a_3250_has_batched_writes() {
    for (args, is_batched) in [(MODELS[0], false), (MODELS[2], true)] {
        let daemon = demo(args);
        let writes = see(&daemon, FIRST, MENU)["writes"].as_u64().unwrap();
        pick(&daemon, FIRST, "TURN A SOLID");
        // It is drawn, and then turns by itself for 15 steps.
        let view =
            view_where(&daemon, FIRST, "rest", |it| it["writes"].as_u64() > Some(writes + 15));
        assert_eq!(view["lamps"], json!([0, 1, 2, 3, 4, 5]));
        daemon.press(FIRST, "{pf5}");
        pick(&daemon, FIRST, "ANOTHER");
        let is_cube = |view: &Value| view["vectors"].as_array().unwrap().len() == 12;
        let cube = view_where(&daemon, FIRST, "a cube", is_cube)["vectors"].take();
        daemon.press(FIRST, "{pf3}");
        view_where(&daemon, FIRST, "a turn", |view| view["vectors"] != cube);
        daemon.press(FIRST, "{pf4}");
        view_where(&daemon, FIRST, "a turn back", |view| view["vectors"] == cube);
        // A batched write is received in the last 512 bytes of the display's 8K.
        assert_eq!(daemon.get("/api/lines/main/trace").contains("STOP 1E00"), is_batched);
    }
}

#[test]
fn four_displays_share_a_buffer_and_each_goes_its_own_way() {
    let daemon = demo(&["--terminal", "2250", "--displays", "4"]);
    let [_, sketching, turning, operating] = [0, 1, 2, 3].map(|it| format!("main.A0.A{it}"));
    pick(&daemon, &sketching, "SKETCH");
    pick(&daemon, &turning, "TURN");
    pick(&daemon, &operating, "RUN A COMPUTER");
    see(&daemon, &operating, "THIS IS A MAKE-BELIEVE SYSTEM");
    daemon.press(&operating, "R 01,'ADA'{end}");
    let view = see(&daemon, &operating, "GOOD DAY, ADA.");
    assert_eq!(view.to_string().matches("*01 WHAT IS YOUR NAME?").count(), 2, "a run, and its row");
    pick(&daemon, &operating, "*UNITS");
    see(&daemon, &operating, "190 SYSRES");
    daemon.press(&operating, "S PAYROLL{end}");
    see(&daemon, &operating, "IEF403I PAYROLL STARTED");
    for (id, words) in [(FIRST, MENU), (&sketching, "AND DRAW"), (&turning, "ANOTHER SOLID")] {
        see(&daemon, id, words);
    }
    pick(&daemon, &operating, "*MENU");
    see(&daemon, &operating, MENU);
}

/// The demonstration in this process, so that it can be ended and its buffer read.
fn host_of(daemon: &Daemon) -> Runtime {
    let dd = Dd::new("DEMO", daemon.line().to_string(), ["A0".parse().unwrap()]);
    let runtime = Runtime::new().unwrap();
    runtime.spawn(async move { ibm2848_graphic_host::demo::run(&dd).await });
    runtime
}

fn buffer_after(args: &[&str], visit: impl FnOnce(&Daemon)) -> Vec<u8> {
    let daemon = Daemon::start(args);
    let host = host_of(&daemon);
    let menu = see(&daemon, FIRST, MENU);
    visit(&daemon);
    assert_eq!(see(&daemon, FIRST, MENU)["lamps"], menu["lamps"]);
    drop(host);
    wait_for("the host to go", || (daemon.station(FIRST)["host"] == false).then_some(()));
    let mut reader = GraphicHost::attach(daemon.line(), 0xA0);
    reader.send(0x07, "FFFF");
    reader.send(0x07, "0000");
    // Read Cursor would end early at a cursor that had been left.
    (0..64).flat_map(|_| reader.read(0x06, 128).1).collect()
}

#[test]
fn the_reset_keys_leave_the_buffer_as_it_was_before_any_visitor() {
    for args in [MODELS[0], MODELS[2]] {
        let fresh = buffer_after(args, |_| {});
        assert_eq!(fresh.len(), 8192);
        let after_a_sketch = buffer_after(args, |daemon| {
            daemon.press(FIRST, "{pf1}");
            sketch(daemon, FIRST, &[(1024, 968), (1200, 1100)]);
            daemon.press(FIRST, "{cancel}");
        });
        let after_the_console = buffer_after(args, |daemon| {
            daemon.press(FIRST, "{pf3}");
            see(daemon, FIRST, "YOUR NAME");
            daemon.press(FIRST, "SECRET{end}");
            see(daemon, FIRST, "IS 'SECRET'");
            daemon.press(FIRST, "HALF{cancel}");
        });
        assert!(after_a_sketch == fresh && after_the_console == fresh, "{args:?}");
    }
}

#[test]
fn an_idle_reset_brings_back_the_menu_after_the_pen_alone() {
    let daemon = demo(&["--terminal", "3250", "--idle-reset", "2"]);
    let mut live = Live::open(&daemon);
    live.send(&json!({ "watch": [FIRST] }));
    pick(&daemon, FIRST, "SKETCH");
    live.view_with("AND DRAW");
    live.view_with(MENU);
}

#[test]
fn it_outlasts_a_lost_connection() {
    let daemon = Daemon::start(MODELS[0]);
    let (line, _host) = (daemon.line().to_string(), host_of(&daemon));
    pick(&daemon, FIRST, "SKETCH");
    drop(daemon);
    let daemon = Daemon::start(&["--terminal", "2250", "--listen", &line]);
    pick(&daemon, FIRST, "TURN A SOLID");
    see(&daemon, FIRST, "ANOTHER SOLID");
}

#[test]
fn a_unit_that_is_switched_on_again_gets_the_menu() {
    let daemon = demo(MODELS[0]);
    pick(&daemon, FIRST, "SKETCH");
    see(&daemon, FIRST, "AND DRAW");
    daemon.put("/api/lines/main/faults", &json!({"units_off": ["A0"]}));
    daemon.put("/api/lines/main/faults", &json!({}));
    see(&daemon, FIRST, MENU);
}
