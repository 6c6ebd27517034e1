//! The page's files, which are built into the program.

use axum::{Router, http::header, routing::get};

const HTML: &str = "text/html; charset=utf-8";
const CSS: &str = "text/css; charset=utf-8";
const JAVASCRIPT: &str = "text/javascript; charset=utf-8";
const SVG: &str = "image/svg+xml";

/// A path, a type and the contents.
type File = (&'static str, &'static str, &'static str);

macro_rules! built_in {
    ($name:literal, $kind:expr) => {
        (concat!("/page/", $name), $kind, include_str!(concat!("../../page/", $name)))
    };
}

/// What every family of terminal shares.
const FRAME: &[File] = &[
    ("/", HTML, include_str!("../../page/index.html")),
    built_in!("icon.svg", SVG),
    built_in!("keyboard.css", CSS),
    built_in!("monitor.css", CSS),
    built_in!("page.css", CSS),
    built_in!("station.css", CSS),
    built_in!("api.js", JAVASCRIPT),
    built_in!("cabinet.js", JAVASCRIPT),
    built_in!("clipboard.js", JAVASCRIPT),
    built_in!("dom.js", JAVASCRIPT),
    built_in!("families.js", JAVASCRIPT),
    built_in!("keyboard.js", JAVASCRIPT),
    built_in!("links.js", JAVASCRIPT),
    built_in!("live.js", JAVASCRIPT),
    built_in!("main.js", JAVASCRIPT),
    built_in!("monitor.js", JAVASCRIPT),
    built_in!("overview.js", JAVASCRIPT),
    built_in!("resume.js", JAVASCRIPT),
    built_in!("station.js", JAVASCRIPT),
];

const DISPLAY: &[File] = &[
    built_in!("display/display.html", HTML),
    built_in!("display/display.css", CSS),
    built_in!("display/printer.css", CSS),
    built_in!("display/family.js", JAVASCRIPT),
    built_in!("display/glyphs.js", JAVASCRIPT),
    built_in!("display/keys.js", JAVASCRIPT),
    built_in!("display/printer.js", JAVASCRIPT),
    built_in!("display/screen.js", JAVASCRIPT),
    built_in!("display/tube.js", JAVASCRIPT),
];

const GRAPHIC: &[File] = &[
    built_in!("graphic/graphic.html", HTML),
    built_in!("graphic/graphic.css", CSS),
    built_in!("graphic/keys.css", CSS),
    built_in!("graphic/aim.js", JAVASCRIPT),
    built_in!("graphic/alarm.js", JAVASCRIPT),
    built_in!("graphic/family.js", JAVASCRIPT),
    built_in!("graphic/keys.js", JAVASCRIPT),
    built_in!("graphic/pen.js", JAVASCRIPT),
    built_in!("graphic/picture.js", JAVASCRIPT),
    built_in!("graphic/screen.js", JAVASCRIPT),
    built_in!("graphic/strokes.js", JAVASCRIPT),
    built_in!("graphic/tube.js", JAVASCRIPT),
];

/// What the sign-in form needs, which is served without the token.
const LOGIN: &[File] = &[built_in!("login.js", JAVASCRIPT)];

pub fn routes() -> Router {
    serve(&[FRAME, DISPLAY, GRAPHIC].concat())
}

pub fn login_routes() -> Router {
    serve(LOGIN)
}

fn serve(files: &[File]) -> Router {
    files.iter().fold(Router::new(), |routes, &(path, kind, contents)| {
        routes.route(path, get(async move || ([(header::CONTENT_TYPE, kind)], contents)))
    })
}
