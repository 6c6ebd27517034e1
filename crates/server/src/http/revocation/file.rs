//! The list as a file in the state folder. Several daemons may share it.

use std::{
    fs::{self, File},
    io::{self, Write},
    path::{Path, PathBuf},
    time::SystemTime,
};

use tempfile::NamedTempFile;
use tracing::error;

use super::list::List;

#[derive(Clone)]
pub struct ListFile {
    folder: PathBuf,
}

impl ListFile {
    pub fn in_folder(folder: &Path) -> Self {
        Self { folder: folder.to_owned() }
    }

    pub fn path(&self) -> PathBuf {
        self.folder.join("sign-outs.json")
    }

    /// A file that cannot be read may have listed any session that is older than itself.
    pub fn read(&self) -> List {
        let path = self.path();
        if !path.exists() {
            return List::default();
        }
        let read = fs::read(&path).and_then(|json| Ok(serde_json::from_slice(&json)?));
        read.unwrap_or_else(|error| {
            error!(%error, "cannot read {}, so every sign-in before it has ended", path.display());
            let written = path.metadata().and_then(|metadata| metadata.modified());
            List::of_all_issued_by(written.unwrap_or_else(|_| SystemTime::now()))
        })
    }

    /// Adds `list` to what the file holds. A crash leaves the old file or the new, whole.
    pub fn add(&self, list: impl FnOnce() -> List) -> io::Result<()> {
        fs::create_dir_all(&self.folder)?;
        let lock = File::create(self.path().with_extension("lock"))?;
        lock.lock()?;
        let mut all = self.read();
        all.merge(list(), SystemTime::now());

        let mut new = NamedTempFile::new_in(&self.folder)?;
        new.write_all(&serde_json::to_vec(&all)?)?;
        new.as_file().sync_all()?;
        new.persist(self.path())?;
        // The new name is on the disk once its folder is. Windows cannot open a folder so.
        if cfg!(unix) { File::open(&self.folder)?.sync_all() } else { Ok(()) }
    }
}
