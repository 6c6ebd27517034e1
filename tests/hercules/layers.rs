//! The module's files use each other as the table in its manual page says: downward only.

use std::{fs, path::Path};

/// The stems of the files in each row, from the top.
fn rows() -> Vec<Vec<&'static str>> {
    let (_, table) =
        include_str!("../../docs/hercules-module.md").split_once("## The source").unwrap();
    let cells = table.lines().filter_map(|row| row.split('|').nth(1));
    let stems = |cell: &'static str| cell.split('`').filter_map(|name| name.strip_suffix(".c"));
    cells.map(|cell| stems(cell).collect::<Vec<_>>()).filter(|row| !row.is_empty()).collect()
}

fn words(source: &str) -> impl Iterator<Item = &str> {
    source
        .split(|found: char| !found.is_alphanumeric() && found != '_')
        .filter(|word| !word.is_empty())
}

/// The functions and constants that `source` defines for other files.
fn exports(source: &str) -> impl Iterator<Item = &str> {
    source
        .lines()
        .filter(|line| line.starts_with(char::is_lowercase) && !line.starts_with("static"))
        .filter(|line| !line.ends_with(';'))
        .filter_map(|line| words(line.split_once(['(', '[', '='])?.0).last())
}

/// How many C files there are in `folder` and below it.
fn count_files(folder: &Path) -> usize {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let is_c = |path: &Path| path.extension() == Some("c".as_ref());
    paths.map(|path| if path.is_dir() { count_files(&path) } else { is_c(&path).into() }).sum()
}

#[test]
fn each_file_uses_only_those_after_it_in_the_table() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("deploy/hercules/module");
    let read = |stem: &str, ending| fs::read_to_string(folder.join(stem).with_extension(ending));
    let stems = rows().concat();
    assert_eq!(count_files(&folder), stems.len());

    for (place, upper) in stems.iter().enumerate() {
        let definitions = read(upper, "c").unwrap();
        for lower in &stems[place + 1..] {
            let source = read(lower, "c").unwrap() + &read(lower, "h").unwrap();
            let used = exports(&definitions).find(|name| words(&source).any(|word| word == *name));
            assert_eq!(used, None, "{lower} uses {upper}");
            let name = upper.rsplit('/').next().unwrap();
            let included = ['"', '/'].map(|before| source.contains(&format!("{before}{name}.h\"")));
            assert_eq!(included, [false; 2], "{lower} includes {upper}");
        }
    }
}
