//! Files in, and lines out.

use std::{
    fmt::Display,
    fs::File,
    io::{self, Read, Write},
    path::Path,
};

use crate::Error;

/// A 1053 would need twelve days for this much.
const FILE_LIMIT_MIB: u64 = 16;

/// Writes one line to standard output, and makes sure that it has left this process.
pub(crate) fn say(line: impl Display) -> Result<(), Error> {
    let mut output = io::stdout().lock();
    writeln!(output, "{line}").and_then(|()| output.flush()).map_err(Error::Output)
}

/// Writes one line to standard error. If that fails, there is nowhere left to say so.
pub fn note(line: impl Display) {
    let _ = writeln!(io::stderr(), "btam: {line}");
}

/// What to call a file in a message.
pub(crate) fn name_of(path: &Path) -> String {
    match path.display().to_string() {
        name if name == "-" => "standard input".into(),
        name if name.contains(char::is_control) => name.escape_debug().to_string(),
        name => name,
    }
}

/// The bytes of a file, or of standard input for `-`.
pub(crate) fn read_file(path: &Path) -> Result<Vec<u8>, Error> {
    let limit = FILE_LIMIT_MIB << 20;
    let mut bytes = Vec::new();
    let mut read = |source: &mut dyn Read| source.take(limit + 1).read_to_end(&mut bytes);
    let length = if path == "-" {
        read(&mut io::stdin())
    } else {
        File::open(path).and_then(|mut file| read(&mut file))
    };
    match length {
        Ok(length) if length as u64 <= limit => Ok(bytes),
        Ok(_) => Err(bad_file(path, format_args!("it is larger than {FILE_LIMIT_MIB} MiB"))),
        Err(error) => Err(bad_file(path, error)),
    }
}

pub(crate) fn bad_file(path: &Path, problem: impl Display) -> Error {
    Error::Input(format!("{}: {problem}", name_of(path)))
}
