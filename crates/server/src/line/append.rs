//! Appends to a file: all of the text, or none of it.

use std::{
    fs::OpenOptions,
    io::{self, Write},
    path::Path,
    sync::Arc,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Durability {
    /// Wait until the text is on the disk.
    Synced,
    Cached,
}

/// Gives the file's new length. The file is opened each time, so one that was rotated or removed
/// is begun again, and a thousand printers hold no descriptors.
pub fn append(path: &Path, text: &str, durability: Durability) -> io::Result<u64> {
    let mut options = OpenOptions::new();
    // A pipe that nobody reads must fail, and not hold the line up for ever.
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::custom_flags(
        &mut options,
        rustix::fs::OFlags::NONBLOCK.bits().cast_signed(),
    );
    let mut file = options.append(true).create(true).open(path)?;
    let before = file.metadata()?;

    // `write` reaches the system even with nothing to write, which tells whether a device takes any.
    let written =
        file.write(text.as_bytes()).and_then(|length| file.write_all(&text.as_bytes()[length..]));
    let synced = written.and_then(|()| match durability {
        Durability::Synced if before.is_file() && !text.is_empty() => file.sync_data(),
        _ => Ok(()),
    });
    if synced.is_err() && before.is_file() && file.metadata()?.len() > before.len() {
        // The text will come again, and must not follow a piece of itself.
        file.set_len(before.len())?;
    }
    synced.map(|()| before.len() + text.len() as u64)
}

/// [`append`], on a thread where a slow disk delays no other line.
pub async fn append_aside(
    path: &Arc<Path>,
    text: String,
    durability: Durability,
) -> io::Result<u64> {
    let path = Arc::clone(path);
    tokio::task::spawn_blocking(move || append(&path, &text, durability)).await?
}
