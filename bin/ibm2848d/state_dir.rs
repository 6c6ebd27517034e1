//! Where the daemon keeps what must outlast it, when no setting says.

use std::{env, path::PathBuf};

/// The folder that systemd gives a service, or else one in the user's own. It need not exist yet.
pub fn default() -> Option<PathBuf> {
    let of_service = env::var_os("STATE_DIRECTORY").and_then(|all| env::split_paths(&all).next());
    absolute(of_service).or_else(|| Some(of_user()?.join("ibm2848")))
}

fn of_user() -> Option<PathBuf> {
    let variable = |name| absolute(env::var_os(name).map(PathBuf::from));
    if cfg!(windows) {
        variable("LOCALAPPDATA")
    } else {
        variable("XDG_STATE_HOME").or_else(|| Some(absolute(env::home_dir())?.join(".local/state")))
    }
}

/// A relative folder would move with the working directory.
fn absolute(folder: Option<PathBuf>) -> Option<PathBuf> {
    folder.filter(|folder| folder.is_absolute())
}
