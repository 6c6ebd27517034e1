//! Settings that are allowed, but will probably not do what was meant.

use std::{collections::HashSet, path::Path};

use super::{Config, Network};

impl Config {
    /// What looks wrong, in words. None of it is an error, since a configuration may be checked on
    /// another machine than the one that will run it.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        let mut seen = HashSet::new();
        for line in &self.lines {
            let printers = line.units.iter().filter_map(|unit| unit.printer_file.as_deref());
            let files = printers.map(|file| ("printer", file));
            let files = files.chain(line.trace.as_deref().map(|file| ("trace", file)));
            let problems = files
                .filter(|file| seen.insert(*file))
                .filter_map(|(key, file)| Some((key, unwritable(file)?)))
                .chain(line.allow.iter().filter_map(|network| Some(("allow", misread(network)?))));
            warnings.extend(
                problems.map(|(key, problem)| format!("line {}: {key}: {problem}", line.name)),
            );
        }
        warnings
    }
}

fn unwritable(file: &Path) -> Option<String> {
    // A pipe or a device of Windows is in no folder, and a look at it would open it.
    if cfg!(windows) && file.to_string_lossy().starts_with(r"\\.\") {
        return None;
    }
    let folder = file.parent().filter(|folder| *folder != Path::new("") && !folder.is_dir());
    match folder {
        _ if file.is_dir() => Some(format!("{} is a folder: name a file in it", file.display())),
        Some(folder) => Some(format!(
            "the folder {} does not exist, so {} cannot be written",
            folder.display(),
            file.display()
        )),
        None => None,
    }
}

fn misread(network: &Network) -> Option<String> {
    let Network::V6(mapped) = network else { return None };
    let (address, length) = (mapped.addr().to_ipv4_mapped()?, mapped.prefix_len());
    (length < 96)
        .then(|| format!("{network} has no IPv4 host in it: write {address}/{}", length.min(32)))
}
