//! The `gam` crate's 2250 and 3250. It shares no code with the daemon's, so each checks the other.

#[path = "../../crates/gam/examples/figure.rs"]
#[expect(dead_code, reason = "its `main` is not called here")]
mod example;

use ibm2848_gam::{
    Dd,
    graphic::{Attention, Control, Dcb, Error, Operand, Orders, Picture, Point, Size, Span},
};
use serde_json::{Value, json};

use crate::{
    FIRST, SECOND, soon,
    support::{Daemon, wait_for},
};

type Labelled = Orders<&'static str>;

async fn open(daemon: &Daemon, device: &str) -> Dcb {
    let dd = Dd::new("GRAPHIC", daemon.line().to_string(), [device.parse().unwrap()]);
    Dcb::open(&dd).await.unwrap()
}

async fn start(terminal: &str) -> (Daemon, Dcb) {
    let daemon = Daemon::start(&["--terminal", terminal, "--displays", "2"]);
    let dcb = open(&daemon, "A0").await;
    (daemon, dcb)
}

/// One frame, repeated.
fn frame(dcb: &Dcb, draw: impl FnOnce(&mut Labelled) -> &mut Labelled) -> Picture<&'static str> {
    draw(Orders::new(dcb.origin()).gsrt()).repeat().assemble().unwrap()
}

#[track_caller]
fn shows(daemon: &Daemon, station: &str, part: &str, expected: &Value) {
    let is_shown = || (daemon.station(station)[part] == *expected).then_some(());
    wait_for(&format!("{part} {expected}"), is_shown);
}

fn pen(daemon: &Daemon, x: i32, y: i32) {
    let path = format!("/api/stations/{FIRST}/pen");
    assert_eq!(daemon.request("POST", &path, Some(&json!({ "x": x, "y": y }))).0, 200);
}

#[tokio::test(flavor = "multi_thread")]
async fn two_displays_show_their_own_pictures_from_one_buffer() {
    let (daemon, mut first) = start("2250").await;
    let mut second = open(&daemon, "A1").await;
    let figure = frame(&first, |o| {
        o.move_to((400, 800)).line_to((2000, 800)).line_by(-256, 252).move_by(8, 8).point_by(0, -4)
    });
    first.gwrite_str(&figure).await.unwrap();
    let all = "az09¢.<(+|&!$*);¬-/,%_>?:#@'=\"";
    let words = frame(&second, |o| o.move_to(Size::Basic.at(51, 2)).text(Size::Basic, all));
    second.gwrite_str(&words).await.unwrap();

    shows(&daemon, FIRST, "vectors", &json!([[400, 800, 2000, 800], [2000, 800, 1744, 1052]]));
    shows(&daemon, FIRST, "points", &json!([[1752, 1056]]));
    daemon.wait_for_text(SECOND, "AZ09");
    assert_eq!(daemon.rows(SECOND)[51], format!("  {}", all.to_uppercase()));

    first.gcntrl(Control::Ind(&[0, 31])).await.unwrap();
    shows(&daemon, FIRST, "lamps", &json!([0, 31]));
    assert!(matches!(first.greadr_xyp().await, Err(Error::UnitCheck { sense: 0x02, .. })));
    first.close().await;
    shows(&daemon, FIRST, "lamps", &json!([]));
    shows(&daemon, FIRST, "vectors", &json!([]));
    assert_eq!(daemon.station(SECOND)["running"], true);
}

#[tokio::test(flavor = "multi_thread")]
async fn the_pen_names_what_it_saw_and_geos_is_told_apart() {
    let (daemon, mut dcb) = start("2250").await;
    let picture = frame(&dcb, |o| {
        o.label("line").move_to((0, 1000)).line_to((4000, 1000));
        o.label("word").move_to((1000, 2000)).text(Size::Large, "AB").label("dot").point_at((8, 8))
    });
    for (x, y, label, beam) in [
        (3000, 1000, "line", (4000, 1000)),
        (1084, 2000, "word", (1168, 2000)),
        (8, 8, "dot", (8, 8)),
    ] {
        dcb.update(&picture).await.unwrap();
        pen(&daemon, x, y);
        let Ok(Attention::LightPen(detect)) = soon(dcb.attention()).await else {
            panic!("{label}")
        };
        assert_eq!((picture.label_of(&detect), detect.beam), (Some(&label), beam.into()));
        assert_eq!(detect.is_character, label == "word");
    }
    dcb.update(&frame(&dcb, Orders::geos)).await.unwrap();
    assert!(matches!(soon(dcb.attention()).await, Ok(Attention::EndOfSequence(_))));
}

#[tokio::test(flavor = "multi_thread")]
async fn a_field_is_typed_in_and_read_back() {
    let (daemon, mut dcb) = start("2250").await;
    let picture = frame(&dcb, |o| o.move_to((0, 2000)).label("name").field(Size::Basic, "......"));
    let name = picture.operand(&"name").unwrap();
    dcb.gwrite_buf(&picture).await.unwrap();
    dcb.gcntrl(Control::Ins(name.address)).await.unwrap();
    dcb.gcntrl(Control::Str(picture.origin())).await.unwrap();

    daemon.press(FIRST, "ADA{end}");
    assert_eq!(soon(dcb.attention()).await.unwrap(), Attention::End { data: 0 });
    assert_eq!(dcb.gread_cur(name).await.unwrap().text(), "ADA");
    assert_eq!(dcb.gread_fnd(name).await.unwrap(), Some(name.address + 3));
    dcb.gcntrl(Control::Rmv(name.address + 3)).await.unwrap();
    assert_eq!(dcb.gread_fnd(name).await.unwrap(), None);
    assert_eq!(dcb.gread_str(name, picture.origin()).await.unwrap().text(), "ADA...");

    daemon.press(FIRST, "{pf17}");
    assert!(matches!(soon(dcb.attention()).await, Ok(Attention::FunctionKey { number: 17, .. })));
}

#[tokio::test(flavor = "multi_thread")]
async fn what_the_buffer_stores_outlasts_an_update() {
    let (daemon, mut dcb) = start("2250").await;
    let nudged = |dcb: &Dcb, caption| {
        frame(dcb, |o| {
            o.gesd().gdrd().label("dot").point_at((1000, 1000));
            o.if_detected(|o| o.move_by(200, 0).gsxy("dot")).text(Size::Basic, caption)
        })
    };
    dcb.gwrite_str(&nudged(&dcb, "ONE")).await.unwrap();
    pen(&daemon, 1000, 1000);
    shows(&daemon, FIRST, "points", &json!([[1200, 1000]]));
    let longer = nudged(&dcb, "ANOTHER");
    dcb.update(&longer).await.unwrap();
    daemon.wait_for_text(FIRST, "ANOTHER");
    let stored = dcb.gread_buf(longer.operand(&"dot").unwrap()).await.unwrap();
    assert_eq!(stored.point(), Some(Point { x: 1200, y: 1000 }));
}

#[tokio::test(flavor = "multi_thread")]
async fn a_3250_counts_takes_batched_writes_and_reports_a_pick_without_stopping() {
    let (daemon, mut dcb) = start("3250").await;
    dcb.set_continuous_refresh(true).await.unwrap();
    let dots = |dcb: &Dcb, count, padding: usize| {
        frame(dcb, |o| {
            o.move_to((0, 4000)).text(Size::Basic, &" ".repeat(padding));
            o.label("stop").move_to((0, 0)).line_to((400, 0));
            o.gesd().gdrd().label("pick").point_at((2000, 2000));
            o.if_detected(|o| o.simulate_function_key(9));
            o.gmvd("count", Operand::Count(count)).move_to((1000, 1000));
            o.label("again").point_by(100, 0).label("count").gtct("again", 1)
        })
    };
    // A whole write, one record of type 3, and three of type 1.
    for (count, padding) in [(1, 0), (3, 0), (2, 1200)] {
        dcb.update(&dots(&dcb, count, padding)).await.unwrap();
        let row = (1..=count).map(|dot| [1000 + 100 * dot, 1000]);
        shows(&daemon, FIRST, "points", &[[2000, 2000]].into_iter().chain(row).collect());
        assert!(dcb.greadr_sen().await.unwrap().is_continuous_refresh());
    }
    pen(&daemon, 2000, 2000);
    let key = soon(dcb.attention()).await.unwrap();
    assert_eq!(key, Attention::FunctionKey { number: 9, overlay: 0xFF });
    assert!(dcb.greadr_sen().await.unwrap().is_continuous_refresh());

    // A detect that interrupts ends the mode, and the next update sets it again.
    pen(&daemon, 200, 0);
    assert!(matches!(soon(dcb.attention()).await, Ok(Attention::LightPen(_))));
    dcb.update(&dots(&dcb, 1, 1200)).await.unwrap();
    shows(&daemon, FIRST, "points", &json!([[2000, 2000], [1100, 1000]]));
}

#[tokio::test(flavor = "multi_thread")]
async fn a_program_outlasts_a_restart_of_the_daemon() {
    let (daemon, mut dcb) = start("2250").await;
    let (line, picture) = (daemon.line().to_string(), frame(&dcb, |o| o.point_at((8, 8))));
    dcb.update(&picture).await.unwrap();
    drop(daemon);
    assert!(matches!(soon(dcb.attention()).await, Err(Error::Disconnected(_))));
    let daemon = Daemon::start(&["--terminal", "2250", "--listen", &line]);
    soon(dcb.reattach()).await.unwrap();
    dcb.update(&picture).await.unwrap();
    shows(&daemon, FIRST, "points", &json!([[8, 8]]));
}

#[tokio::test(flavor = "multi_thread")]
async fn the_example_draws_a_star_and_answers_the_pen() {
    let daemon = Daemon::start(&["--terminal", "2250"]);
    let address = daemon.line().to_string();
    let job = tokio::spawn(async move { example::run(&address).await });
    let strokes = |count| {
        let drawn = || daemon.station(FIRST)["vectors"].as_array().map(Vec::len);
        wait_for("the star", || drawn().filter(|drawn| *drawn == count));
    };
    strokes(5);
    pen(&daemon, 2048, 3448);
    strokes(7);
    pen(&daemon, 400, 300);
    soon(job).await.unwrap().unwrap();
}

#[tokio::test(flavor = "multi_thread")]
async fn a_last_byte_that_only_looks_like_the_cursor_is_data() {
    let (_daemon, mut dcb) = start("2250").await;
    dcb.gwrite_buf(&Picture::from_bytes(0, [0xC1, 0x1A]).unwrap()).await.unwrap();
    let both = Span { address: 0, length: 2 };
    assert_eq!(dcb.gread_cur(both).await.unwrap().bytes(), [0xC1, 0x1A]);
    dcb.gcntrl(Control::Ins(1)).await.unwrap();
    assert_eq!(dcb.gread_cur(both).await.unwrap().bytes(), [0xC1]);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_program_is_told_that_the_power_has_been_off() {
    let (daemon, mut dcb) = start("2250").await;
    dcb.gwrite_str(&frame(&dcb, |o| o.point_at((0, 0)))).await.unwrap();
    daemon.put("/api/lines/main/faults", &json!({"units_off": ["A0"]}));
    daemon.put("/api/lines/main/faults", &json!({}));
    assert!(matches!(soon(dcb.attention()).await, Ok(Attention::AsynchronousError(_))));
}
