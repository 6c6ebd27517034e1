//! A browser that has signed in to a released daemon stays signed in.
//!
//! A `.cookie` file was issued on port 18260 for the token in `config/token`, by a daemon whose clock
//! was set to the year 2200 so that it has not expired.

use std::fs;

use ureq::{Agent, http::Request};

use crate::{
    files,
    support::{Daemon, free_address},
};

#[test]
fn a_cookie_is_admitted_across_a_restart_until_it_is_signed_out() {
    for file in files(".", "cookie") {
        let (state, http) = (tempfile::tempdir().unwrap(), free_address());
        let token = file.with_file_name("config/token");
        let [token, state] = [&token, state.path()].map(|path| path.to_str().unwrap());
        let args = ["--http", &http.to_string(), "--token-file", token, "--state-dir", state];
        let cookie = fs::read_to_string(&file).unwrap();
        let cookie = cookie.trim().replace("_18260=", &format!("_{}=", http.port()));

        for (method, path, status) in
            [("GET", "/api/lines", 200), ("POST", "/logout", 303), ("GET", "/api/lines", 401)]
        {
            let daemon = Daemon::start(&args);
            let agent = Agent::config_builder().http_status_as_error(false).max_redirects(0);
            let request = Request::builder().method(method).uri(daemon.url(path));
            let request = request.header("cookie", &cookie).body("").unwrap();
            let response = agent.proxy(None).build().new_agent().run(request).unwrap();
            assert_eq!(response.status(), status, "{method} {path}");
        }
    }
}
