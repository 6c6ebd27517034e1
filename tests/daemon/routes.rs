//! The HTTP routes.

use std::thread;

use serde_json::{Value, json};

use crate::{
    access::raw,
    host::{ACK, DISPLAY, EOT, ETX, GENERAL_POLL, HI, Host, NAK, STX, WRITE_DISPLAY, daemon},
    support::Daemon,
};

fn json(daemon: &Daemon, path: &str) -> Value {
    serde_json::from_str(&daemon.get(path)).unwrap()
}

#[test]
fn stations_are_listed_and_shown() {
    let daemon = daemon(&["--model", "1"]);
    assert_eq!(daemon.get("/healthz"), "ok\n");
    let listed = json(&daemon, "/api/stations");
    let ids: Vec<&Value> =
        listed.as_array().unwrap().iter().map(|station| &station["id"]).collect();
    assert_eq!(ids, ["main.A0.A0", "main.A0.A1", "main.A0.A2"]);

    daemon.press(DISPLAY, "{start}a@|¬{newline}{enter}");
    let station = daemon.station("main.a0.a0");
    let blank = " ".repeat(40);
    assert_eq!(
        station["rows"],
        json!([format!("{:40}", "▶A@|¬▲"), format!("{:40}", "▬"), blank, blank, blank, blank])
    );
    assert_eq!(
        (&station["cursor"], &station["locked"]),
        (&json!({ "row": 2, "column": 1 }), &json!(true))
    );
    assert_eq!(daemon.get(&format!("/api/stations/{DISPLAY}/text")), "▶A@|¬▲\n▬\n\n\n\n\n");
}

#[test]
fn refused_keys_type_nothing() {
    let daemon = daemon(&[]);
    let press = |id: &str, body: Value| {
        daemon.request("POST", &format!("/api/stations/{id}/keys"), Some(&body))
    };
    for (id, body, status, reason) in [
        (DISPLAY, json!({ "keys": "AB!" }), 400, "no such key"),
        (DISPLAY, json!({ "keys": "A{pf3}" }), 400, "{start} {enter}"),
        (DISPLAY, json!({ "keys": "A{enter}B" }), 409, "locked"),
        (DISPLAY, json!({ "key": "A" }), 400, "expected `keys`"),
        (DISPLAY, json!({ "keys": "A".repeat(70_000) }), 413, "at most 65536 bytes"),
        ("main.A0.A2", json!({ "keys": "A" }), 400, "not a display"),
        ("main.A0.A3", json!({ "keys": "A" }), 404, "no station"),
    ] {
        let (answered, text) = press(id, body);
        assert!(answered == status && text.contains(reason), "{answered} {text}");
    }
    assert_eq!(daemon.rows(DISPLAY).concat(), "");

    daemon.press(DISPLAY, "{enter}");
    assert_eq!(press(DISPLAY, json!({ "keys": "A" })).0, 409);
    daemon.press(DISPLAY, "{erase}A");
}

#[test]
fn a_script_waits_for_the_unlock_or_for_a_text() {
    let daemon = daemon(&[]);
    let wait =
        |query: &str| daemon.request("GET", &format!("/api/stations/{DISPLAY}/wait?{query}"), None);
    daemon.press(DISPLAY, "{start}A{enter}");
    assert_eq!(
        wait("timeout=0"),
        (408, r#"{"error":"timed out: the keyboard is still locked"}"#.to_owned())
    );
    assert_eq!(wait("text=HI&timeout=0.01").0, 408);
    assert_eq!(wait("timeout=-1").0, 400);

    thread::scope(|scope| {
        let waiting =
            [scope.spawn(|| wait("timeout=50")), scope.spawn(|| wait("text=hi&timeout=50"))];
        let mut host = Host::connect(daemon.line());
        host.exchange(&GENERAL_POLL, &[STX, 0xA0, 0xA1, ETX]);
        host.exchange(&HI, &[ACK]);
        for (status, view) in waiting.map(|waiter| waiter.join().unwrap()) {
            assert!(status == 200 && view.contains(r#""locked":false"#), "{status} {view}");
        }
    });
}

#[test]
fn a_script_presses_enter_and_waits_for_the_answer_by_the_count_of_writes() {
    let daemon = daemon(&[]);
    let station = format!("/api/stations/{DISPLAY}");
    let wait = |query: &str| daemon.request("GET", &format!("{station}/wait?{query}"), None);
    let keys = json!({ "keys": "{start}A{enter}" });
    assert!(
        daemon.request("POST", &format!("{station}/keys"), Some(&keys)).1.contains(r#""writes":0"#)
    );

    let mut host = Host::connect(daemon.line());
    host.exchange(&GENERAL_POLL, &[STX, 0xA0, 0xA1, ETX]);
    host.exchange(&[ACK], &[EOT]);
    assert_eq!(
        wait("writes_after=0&timeout=0"),
        (408, r#"{"error":"timed out: the count of writes is still 0"}"#.to_owned())
    );
    // The second answer leaves the screen as the first did.
    for before in [0, 1] {
        thread::scope(|scope| {
            let waiting = scope.spawn(|| wait(&format!("writes_after={before}&timeout=50")));
            host.exchange(&[EOT, 0xA0, 0xA0, 0xE0], &[ACK]);
            host.exchange(&HI, &[ACK]);
            let view: Value = serde_json::from_str(&waiting.join().unwrap().1).unwrap();
            assert_eq!(view["writes"], before + 1);
        });
    }
    assert_eq!(wait("writes_after=1&text=HI&timeout=0").0, 200);
    assert_eq!(wait("writes_after=1&text=BYE&timeout=0").0, 408);
    assert_eq!(wait("writes_after=-1").0, 400);
    assert_eq!(daemon.request("GET", "/api/stations/main.A0.A2/wait?writes_after=0", None).0, 400);
}

#[test]
fn a_station_is_found_by_any_spelling_that_names_only_one() {
    let line = |name, unit| {
        format!(
            "[[line]]\nname = '{name}'\nlisten = '127.0.0.1:0'\n[[line.unit]]\naddress = '{unit}'\n"
        )
    };
    let daemon =
        Daemon::with_toml(&[line("main", "A0"), line("east", "A1"), line("A0", "A1")].concat());
    for name in ["main.A0.A1", "MAIN.a0.a1", "main.A0A1", "A0A1", "a0.a1", "0xA0A1"] {
        assert_eq!(daemon.station(name)["id"], "main.A0.A1", "{name}");
    }
    assert_eq!(daemon.station("a0.a1a0")["id"], "A0.A1.A0");
    for (name, reason) in [
        ("A1A0", "name the line, as in east.A1.A0"),
        ("east.A0A1", "no station"),
        ("A0FF", "no station"),
        ("main", "no station"),
    ] {
        let (status, refusal) = daemon.request("GET", &format!("/api/stations/{name}"), None);
        assert!(status == 404 && refusal.contains(reason), "{name}: {refusal}");
    }
}

#[test]
fn the_status_says_why_nothing_is_happening() {
    let daemon = daemon(&[]);
    let status = || daemon.station(DISPLAY)["status"].clone();
    assert_eq!(status(), "no-host");
    let mut host = Host::connect(daemon.line());
    host.exchange(&WRITE_DISPLAY, &[ACK]);
    assert_eq!(status(), "no-start");
    daemon.press(DISPLAY, "{start}");
    assert_eq!(status(), "ready");
    daemon.press(DISPLAY, "{enter}");
    assert_eq!(status(), "waiting-for-poll");
}

#[test]
fn the_monitor_decodes_and_folds() {
    let daemon = daemon(&["--poll-hold", "0"]);
    let mut host = Host::connect(daemon.line());
    for _ in 0..50 {
        host.exchange(&GENERAL_POLL, &[EOT]);
    }
    let monitor = json(&daemon, "/api/lines/main/monitor");
    assert_eq!(
        monitor["entries"][0],
        json!({ "text": "> EOT A0 FF POLL", "meaning": "general poll of unit A0" })
    );
    assert_eq!(monitor["unfinished"], json!([{ "text": "", "meaning": "49 more idle polls" }]));
    assert_eq!(
        json(&daemon, &format!("/api/lines/main/monitor?from={}", monitor["next"]))["entries"],
        json!([])
    );
}

#[test]
fn metrics_count_for_each_line() {
    let daemon = daemon(&[]);
    daemon.press(DISPLAY, "{enter}");
    let mut host = Host::connect(daemon.line());
    host.exchange(&GENERAL_POLL, &[STX, 0xA0, ETX]);
    host.exchange(&[NAK], &[STX, 0xA0, ETX]);
    host.exchange(&HI, &[ACK]);
    host.exchange(&GENERAL_POLL, &[EOT]);
    let metrics = daemon.get("/metrics");
    for expected in [
        r#"ibm2848_polls_total{line="main"} 2"#,
        r#"ibm2848_messages_total{line="main"} 1"#,
        r#"ibm2848_writes_total{line="main"} 1"#,
        r#"ibm2848_errors_total{line="main",kind="repeat"} 1"#,
        r#"ibm2848_errors_total{line="main",kind="parity"} 0"#,
        r#"ibm2848_connections_total{line="main"} 1"#,
        r#"ibm2848_host_connected{line="main"} 1"#,
    ] {
        assert!(metrics.lines().any(|line| line == expected), "{expected} in {metrics}");
    }
}

/// `OpenMetrics` gives a counter's type under its name without `_total`, and ends with `# EOF`.
/// In version 0.0.4 the type is under the sample's own name.
#[test]
fn metrics_are_in_the_format_that_their_content_type_names() {
    const PLAIN: (&str, &str) = ("text/plain; version=0.0.4; charset=utf-8", "_total");
    const OPEN: (&str, &str) = ("application/openmetrics-text; version=1.0.0; charset=utf-8", "");
    const PROMETHEUS_2_42: &str = "Accept: application/openmetrics-text;version=1.0.0,\
        application/openmetrics-text;version=0.0.1;q=0.75,text/plain;version=0.0.4;q=0.5,*/*;q=0.1";
    let daemon = daemon(&[]);
    for (header, format @ (content_type, suffix)) in [
        ("Host: localhost", PLAIN),
        ("Accept: */*", PLAIN),
        ("Accept: text/plain;version=0.0.4;q=1,*/*;q=0.1", PLAIN),
        ("Accept: application/openmetrics-text; q=0", PLAIN),
        ("Accept: application/openmetrics-text;q=0.5, text/plain", PLAIN),
        ("Accept: text/plain;q=0.5\r\nAccept: Application/OpenMetrics-Text", OPEN),
        (PROMETHEUS_2_42, OPEN),
    ] {
        let response = raw(&daemon, &format!("GET /metrics HTTP/1.1\r\n{header}"), "");
        let has = |start: String| response.lines().any(|line| line.starts_with(&start));
        assert!(has(format!("content-type: {content_type}")), "{header}: {response}");
        assert_eq!(response.ends_with("\n# EOF\n"), format == OPEN, "{header}");
        for name in ["polls", "messages", "writes", "errors", "connections"] {
            assert!(has(format!("# TYPE ibm2848_{name}{suffix} counter")), "{header}: {response}");
            assert!(has(format!("ibm2848_{name}_total{{line=\"main\"")), "{header}: {response}");
        }
        assert!(has("# TYPE ibm2848_host_connected gauge".to_owned()));
    }
}

#[test]
fn openapi_describes_the_routes_that_there_are() {
    let daemon = daemon(&[]);
    let description = json(&daemon, "/api/openapi.json");
    let paths = description["paths"].as_object().unwrap();
    for (path, methods) in paths {
        let real = path
            .replace("{id}", "main.A0.A2")
            .replace("{name}", "main")
            .replace("{file}", "main.js");
        for method in methods.as_object().unwrap().keys().filter(|key| *key != "parameters") {
            let head = format!("{} {real} HTTP/1.1\r\nHost: localhost", method.to_uppercase());
            let status = &raw(&daemon, &head, if method == "get" { "" } else { "{}" })[9..12];
            assert!(
                methods[method]["responses"].get(status).is_some() && status != "404",
                "{method} {path}: {status}"
            );
        }
    }

    let source = include_str!("../../crates/server/src/http/mod.rs");
    let routes: Vec<&str> =
        source.split(".route(\"").skip(1).filter_map(|rest| rest.split('"').next()).collect();
    assert!(routes.len() > 10);
    for route in routes {
        assert!(paths.contains_key(route), "{route} is not described");
    }
}
