//! The page and its WebSocket, through the built daemon.

mod live;
mod socket;
#[path = "../support/mod.rs"]
mod support;
mod visitors;

use std::{
    path::{Path, PathBuf},
    process::Command,
};

use support::{BTAM, Daemon, IBM2848D};

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}

#[test]
fn every_file_of_the_page_is_served_with_its_type() {
    let daemon = Daemon::start(&[]);
    let agent = ureq::Agent::config_builder().proxy(None).build().new_agent();
    let page = Path::new(env!("CARGO_MANIFEST_DIR")).join("crates/server/page");
    for file in files_under(&page) {
        let name = &file.strip_prefix(&page).unwrap().to_str().unwrap().replace('\\', "/");
        let (path, kind) = match file.extension().unwrap().to_str().unwrap() {
            "html" if name == "index.html" => ("/".to_owned(), "text/html"),
            "html" => (format!("/page/{name}"), "text/html"),
            "js" => (format!("/page/{name}"), "text/javascript"),
            "css" => (format!("/page/{name}"), "text/css"),
            _ => (format!("/page/{name}"), "image/svg+xml"),
        };
        let mut response = agent.get(daemon.url(&path)).call().expect(name);
        assert_eq!(response.body().mime_type(), Some(kind), "{name}");
        assert_eq!(response.body_mut().read_to_vec().unwrap(), std::fs::read(&file).unwrap());
    }
}

#[test]
#[ignore = "needs chromium, node, and `npm ci` in tests/browser"]
fn the_page_works_in_chromium() {
    let mut node = Command::new("node");
    node.args(["--test", "--test-concurrency=1", "--test-reporter=spec"]);
    node.current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/browser"));
    assert!(node.env("IBM2848D", IBM2848D).env("BTAM", BTAM).status().unwrap().success());
}
