//! Signing out. A cookie proves itself by its signature, so to end one is to remember it.

mod file;
mod list;

use std::{path::Path, time::SystemTime};

use tokio::{sync::watch, task::spawn_blocking, time::timeout};
use tracing::{error, warn};

use self::{file::ListFile, list::List};
use super::cookie::{Session, UnixTime};

pub struct Revocations {
    list: watch::Sender<List>,
    file: Option<ListFile>,
}

impl Revocations {
    /// Those that are kept in `state_dir`. Nothing is written there until somebody signs out.
    pub fn load(state_dir: Option<&Path>) -> Self {
        let file = state_dir.map(ListFile::in_folder);
        let list = file.as_ref().map(ListFile::read).unwrap_or_default();
        Self { list: watch::Sender::new(list), file }
    }

    pub fn contains(&self, session: &Session) -> bool {
        self.list.borrow().contains(session)
    }

    /// The expiry for a cookie that is issued now.
    pub fn next_expiry(&self) -> UnixTime {
        self.list.borrow().next_expiry(SystemTime::now())
    }

    pub fn watch(&self, session: Session) -> SignIn {
        SignIn { session, list: self.list.subscribe() }
    }

    /// Ends the session at once, and returns when that is on the disk. It is stored even if this is
    /// cancelled.
    pub async fn revoke(&self, session: &Session) {
        const ADVICE: &str = "a restart will undo this sign-out: set state_dir (--state-dir) to a \
                              folder that can be written";
        self.list.send_modify(|list| list.insert(session, SystemTime::now()));
        let Some(file) = self.file.clone() else { return warn!("{ADVICE}") };
        let list = self.list.subscribe();
        let store = move || {
            if let Err(error) = file.add(|| list.borrow().clone()) {
                error!(%error, "cannot write {}, so {ADVICE}", file.path().display());
            }
        };
        if let Err(error) = spawn_blocking(store).await {
            error!(%error, "cannot store a sign-out");
        }
    }
}

/// A session that has been admitted, and a way to learn of its end.
#[derive(Clone)]
pub struct SignIn {
    pub session: Session,
    list: watch::Receiver<List>,
}

impl SignIn {
    /// Returns when it has been signed out, or its cookie has expired.
    pub async fn ended(&self) {
        let mut list = self.list.clone();
        let revoked = list.wait_for(|list| list.contains(&self.session));
        let _either = timeout(self.session.expiry.since(SystemTime::now()), revoked).await;
    }
}

#[cfg(test)]
mod tests {
    use std::{fs, time::Duration};

    use futures_util::FutureExt;
    use tokio::time::Instant;

    use super::*;
    use crate::config::Token;

    fn issue(revocations: &Revocations, id: &str) -> Session {
        Session::new(&Token::new("sesame").unwrap(), id.to_owned(), revocations.next_expiry())
    }

    #[tokio::test(start_paused = true)]
    async fn a_sign_in_ends_at_its_own_sign_out_or_after_30_days() {
        let revocations = Revocations::load(None);
        let [ours, other] = ["a", "b"].map(|id| revocations.watch(issue(&revocations, id)));
        revocations.revoke(&ours.session).await;
        assert_eq!([&ours, &other].map(|it| it.ended().now_or_never().is_some()), [true, false]);

        let began = Instant::now();
        other.ended().await;
        assert!(began.elapsed().abs_diff(Duration::from_hours(30 * 24)) < Duration::from_hours(1));
    }

    #[tokio::test]
    async fn daemons_that_share_a_folder_keep_each_others_sign_outs() {
        let folder = tempfile::tempdir().unwrap();
        let load = || Revocations::load(Some(&folder.path().join("not yet made")));
        let daemons = [load(), load()];
        let sessions = ["a", "b", "c"].map(|id| issue(&daemons[0], id));
        tokio::join!(daemons[0].revoke(&sessions[0]), daemons[1].revoke(&sessions[1]));
        assert_eq!(sessions.map(|session| load().contains(&session)), [true, true, false]);
    }

    #[tokio::test]
    async fn a_damaged_file_ends_the_sign_ins_before_it_and_no_later_one() {
        let folder = tempfile::tempdir().unwrap();
        let load = || Revocations::load(Some(folder.path()));
        let earlier = issue(&load(), "a");
        let path = folder.path().join("sign-outs.json");
        fs::write(&path, "{").unwrap();
        // A file's own time may lag the clock by a tick.
        let damaged = fs::File::options().write(true).open(path).unwrap();
        damaged.set_modified(SystemTime::now()).unwrap();
        drop(damaged);

        let revocations = load();
        let [later, signed_out] = ["b", "c"].map(|id| issue(&revocations, id));
        assert!(revocations.contains(&earlier));
        revocations.revoke(&signed_out).await;
        let revoked = [earlier, later, signed_out].map(|session| load().contains(&session));
        assert_eq!(revoked, [true, false, true]);
    }
}
