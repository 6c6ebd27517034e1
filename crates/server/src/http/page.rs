//! The page's files, which are built into the program.

use axum::{Router, http::header, routing::get};

const HTML: &str = "text/html; charset=utf-8";
const CSS: &str = "text/css; charset=utf-8";
const JAVASCRIPT: &str = "text/javascript; charset=utf-8";
const SVG: &str = "image/svg+xml";

/// A file's path, type and contents.
macro_rules! built_in {
    ($name:literal, $kind:expr) => {
        (concat!("/page/", $name), $kind, include_str!(concat!("../../page/", $name)))
    };
}

const FILES: &[(&str, &str, &str)] = &[
    ("/", HTML, include_str!("../../page/index.html")),
    built_in!("icon.svg", SVG),
    built_in!("display.css", CSS),
    built_in!("keyboard.css", CSS),
    built_in!("page.css", CSS),
    built_in!("records.css", CSS),
    built_in!("api.js", JAVASCRIPT),
    built_in!("clipboard.js", JAVASCRIPT),
    built_in!("display.js", JAVASCRIPT),
    built_in!("dom.js", JAVASCRIPT),
    built_in!("glyphs.js", JAVASCRIPT),
    built_in!("keyboard.js", JAVASCRIPT),
    built_in!("links.js", JAVASCRIPT),
    built_in!("live.js", JAVASCRIPT),
    built_in!("main.js", JAVASCRIPT),
    built_in!("monitor.js", JAVASCRIPT),
    built_in!("overview.js", JAVASCRIPT),
    built_in!("printer.js", JAVASCRIPT),
    built_in!("resume.js", JAVASCRIPT),
    built_in!("screen.js", JAVASCRIPT),
    built_in!("tube.js", JAVASCRIPT),
];

/// What the sign-in form needs, which is served without the token.
const LOGIN_FILES: &[(&str, &str, &str)] = &[built_in!("login.js", JAVASCRIPT)];

pub fn routes() -> Router {
    serve(FILES)
}

pub fn login_routes() -> Router {
    serve(LOGIN_FILES)
}

fn serve(files: &[(&str, &'static str, &'static str)]) -> Router {
    files.iter().fold(Router::new(), |routes, &(path, kind, contents)| {
        routes.route(path, get(async move || ([(header::CONTENT_TYPE, kind)], contents)))
    })
}
