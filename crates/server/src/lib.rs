//! Serves emulated IBM 2848s to hosts, browsers and telnet clients.
