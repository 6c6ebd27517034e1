//! A public server, as somebody without the token finds it.

use std::{collections::BTreeSet, process::Command};

use serde_json::{Value, json};

use crate::{
    socket::Live,
    support::{Daemon, IBM2848D, wait_for},
};

const FIRST: &str = "main.A0.A0";
const SECOND: &str = "main.A0.A1";
const PRINTER: &str = "main.A0.A2";
const TOKEN: (&str, &str) = ("authorization", "Bearer sesame");

fn gallery(args: &[&str]) -> Daemon {
    let mut command = Command::new(IBM2848D);
    command.env("IBM2848_TOKEN", "sesame").arg("--public");
    Daemon::start_with(command, args)
}

fn as_staff(daemon: &Daemon, path: &str) -> Value {
    let agent = ureq::Agent::config_builder().proxy(None).build().new_agent();
    let response = agent.get(daemon.url(path)).header(TOKEN.0, TOKEN.1).call();
    response.unwrap().body_mut().read_json().unwrap()
}

/// A visitor at the first free display, and the report that described it.
fn visitor(daemon: &Daemon) -> (Live, Value) {
    let mut live = Live::open(daemon);
    live.send(&json!({ "lease": {} }));
    let lease = live.next("leased");
    (live, lease)
}

fn type_and_see(live: &mut Live, keys: &str, text: &str) {
    live.send(&json!({ "keys": keys }));
    live.view_with(text);
}

/// Every report that comes of a request.
fn reports_of(live: &mut Live, request: &Value) -> Vec<Value> {
    live.send(request);
    live.send(&json!({ "the end": null }));
    let reports = std::iter::repeat_with(|| live.read());
    reports.take_while(|report| !report.to_string().contains("`the end`")).collect()
}

#[test]
fn every_route_in_the_description_is_closed_to_a_visitor_but_the_page_and_its_socket() {
    let daemon = gallery(&[]);
    let description = as_staff(&daemon, "/api/openapi.json");
    let mut open = Vec::new();
    for (path, methods) in description["paths"].as_object().unwrap() {
        for method in methods.as_object().unwrap().keys().filter(|key| *key != "parameters") {
            let method = method.to_uppercase();
            let statuses = [FIRST, PRINTER, "main.A0.B0"].map(|id| {
                let real = path.replace("{id}", id).replace("{name}", "main");
                daemon.request(&method, &real, (method != "GET").then_some(&json!({}))).0
            });
            if statuses != [401; 3] {
                open.push(format!("{method} {path} {}", statuses[0]));
            }
        }
    }
    open.sort();
    assert_eq!(open, ["GET / 200", "GET /api/live 400", "GET /healthz 200", "POST /login 400"]);
    assert_eq!(daemon.request("GET", "/no/such/route", None).0, 401);
}

#[test]
fn no_message_on_the_socket_shows_or_changes_what_is_not_a_visitors_own() {
    let daemon = gallery(&["--displays", "3", "--reset-keys", "{erase}"]);
    let printer = "main.A0.A3";
    let (mut other, lease) = visitor(&daemon);
    type_and_see(&mut other, "PRIVATE{print}", "PRIVATE");
    let mut staff = Live::open_with(&daemon, &[TOKEN]).unwrap();
    staff.send(&json!({ "lease": { "display": SECOND } }));
    type_and_see(&mut staff, "PRIVATE", "PRIVATE");
    let others = || [FIRST, SECOND].map(|id| as_staff(&daemon, &format!("/api/stations/{id}")));
    let before = others();

    let mut requests = vec![json!({ "ask": "role" }), json!({ "sit": null })];
    for name in [FIRST, SECOND, printer, "a0a0"] {
        requests.extend([
            json!({ "watch": [name] }),
            json!({ "watch": ["main.A0.A2", name] }),
            json!({ "sit": name }),
            json!({ "lease": { "display": name } }),
            json!({ "lease": { "resume": name } }),
        ]);
    }
    let typing = [json!({ "keys": "{erase}X" }), json!({ "text": "X" }), json!({ "paste": "X" })];
    requests.extend(typing.clone());
    requests.push(json!({ "pen": { "x": 0, "y": 0, "pressed": true } }));

    let mut live = Live::open(&daemon);
    for request in &requests {
        // Each is tried from no display, and from a display of the visitor's own.
        for start in [json!({ "sit": null }), json!({ "lease": {} })] {
            let steps = [&start, request, &json!({ "watch": [FIRST] })];
            for step in steps.into_iter().chain(&typing) {
                for report in reports_of(&mut live, step) {
                    let is_own = report["id"].as_str().is_none_or(|id| id == "main.A0.A2");
                    assert!(
                        is_own && !report.to_string().contains("PRIVATE"),
                        "{request}: {report}"
                    );
                    assert_ne!(report["role"], "staff");
                }
            }
        }
    }
    assert_eq!((others(), &lease["id"]), (before, &json!(FIRST)));

    // The server names every request that it knows, so a new one fails here until it is tried above.
    let refusal = live.refusal_of(&json!({ "unknown": null }));
    let known: BTreeSet<&str> = refusal.split('`').skip(3).step_by(2).collect();
    let tried = requests.iter().flat_map(|request| request.as_object().unwrap().keys());
    assert_eq!(known, tried.map(String::as_str).collect());
}

#[test]
fn the_next_visitor_waits_and_then_finds_the_menu() {
    let daemon = gallery(&["--demo", "--displays", "1"]);
    let (mut first, _) = visitor(&daemon);
    first.view_with("▶");
    type_and_see(&mut first, "2{enter}HALF A SECRET", "HALF A SECRET");

    let mut next = Live::open(&daemon);
    next.send(&json!({ "lease": {} }));
    assert!(next.next("waiting")["message"].as_str().unwrap().contains("All displays are taken"));
    first.send(&json!({ "sit": null }));
    assert!(!next.next("view").to_string().contains("SECRET"));
    next.send(&json!({ "watch": [FIRST] }));
    next.view_with("1  DISPLAY COREFILE");
}

#[test]
fn a_visitor_has_the_display_back_on_a_new_connection() {
    let daemon = gallery(&[]);
    let (_other, (mut live, lease)) = (visitor(&daemon), visitor(&daemon));
    type_and_see(&mut live, "MINE", "MINE");
    drop(live);
    let mut again = Live::open(&daemon);
    again.send(&json!({ "lease": { "resume": lease["resume"] } }));
    assert_eq!(again.next("leased")["id"], SECOND);
    again.view_with("MINE");
}

#[test]
fn the_idle_reset_warns_and_takes_the_demonstration_back_to_its_menu_from_any_screen() {
    let daemon = Daemon::start(&["--demo", "--displays", "4", "--idle-reset", "3"]);
    let screens = [
        ("1{enter}", "THIS TEXT"),
        ("2{enter}", "NEW COREFILE"),
        ("3{enter}", "GOODBYE"),
        ("9", "9"),
    ];
    let ids = ["A0A0", "A0A1", "A0A2", "A0A3"];
    for id in ids {
        daemon.wait_for_text(id, "▶");
    }
    let menu = daemon.rows(FIRST);
    let mut live = Live::open(&daemon);
    live.send(&json!({ "sit": FIRST }));
    for (id, (keys, text)) in ids.into_iter().zip(screens) {
        daemon.press(id, keys);
        daemon.wait_for_text(id, text);
    }
    let warning =
        wait_for("a warning", || live.next("seat")["warning"].as_str().map(str::to_owned));
    assert!(warning.contains("will be reset in"), "{warning}");
    for id in ids {
        wait_for(&format!("the menu on {id}"), || (daemon.rows(id) == menu).then_some(()));
    }
}
