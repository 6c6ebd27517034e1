//! A process and all that it has started.

use std::{io, process::ExitStatus};

use process_wrap::tokio::ChildWrapper;

#[cfg(unix)]
use super::session::Session;

/// They are killed when this is dropped.
pub(super) struct Tree {
    /// On Windows its job object holds the others.
    root: Box<dyn ChildWrapper>,
    #[cfg(unix)]
    session: Session,
}

impl Tree {
    pub fn new(root: Box<dyn ChildWrapper>) -> Self {
        Self {
            #[cfg(unix)]
            session: Session::led_by(root.id()),
            root,
        }
    }

    pub async fn wait_for_root(&mut self) -> io::Result<ExitStatus> {
        // The wrapper itself would wait for the children too.
        self.root.inner_mut().wait().await
    }

    pub async fn wait_for_all(&mut self) {
        let _ = self.wait_for_root().await;
        #[cfg(unix)]
        self.session.wait().await;
    }

    #[cfg(unix)]
    pub fn hang_up(&self) {
        self.session.hang_up();
    }
}
