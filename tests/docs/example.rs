//! Finds the examples in the manual.

use std::{
    fmt, fs,
    path::{Path, PathBuf},
};

pub const REPOSITORY: &str = env!("CARGO_MANIFEST_DIR");

/// A fenced block that is not marked `not run`.
#[derive(Debug, PartialEq, Eq)]
pub struct Example {
    page: String,
    line: usize,
    pub language: String,
    /// Shell commands that set the scene.
    pub before: String,
    pub text: String,
}

impl fmt::Display for Example {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, line {}", self.page, self.line)
    }
}

/// Those of the README and of every page in `docs`.
pub fn all() -> Vec<Example> {
    let mut pages = files_in(Path::new("docs"));
    pages.retain(|page| page.extension().is_some_and(|extension| extension == "md"));
    pages.push("README.md".into());
    pages.sort();
    let read = |page| fs::read_to_string(Path::new(REPOSITORY).join(page)).unwrap();
    pages.iter().flat_map(|page| on_page(&page.display().to_string(), &read(page))).collect()
}

/// All that are in or below `folder` of the repository.
fn files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(REPOSITORY).join(folder)).unwrap().map(Result::unwrap);
    let files = |entry: fs::DirEntry| {
        let path = folder.join(entry.file_name());
        if entry.path().is_dir() { files_in(&path) } else { vec![path] }
    };
    entries.flat_map(files).collect()
}

fn on_page(page: &str, markdown: &str) -> Vec<Example> {
    let mut examples = Vec::new();
    let mut lines = markdown.lines().enumerate();
    let mut above = "";
    while let Some((index, line)) = lines.next() {
        if let Some(language) = line.trim_start().strip_prefix("```") {
            let indent = &line[..line.len() - line.trim_start().len()];
            let body = lines.by_ref().map(|(_, line)| line.strip_prefix(indent).unwrap_or(line));
            let text =
                body.take_while(|line| *line != "```").flat_map(|line| [line, "\n"]).collect();
            let remark = |label| above.strip_prefix(label)?.strip_suffix("-->").map(str::trim);
            if remark("<!-- not run:").is_none_or(str::is_empty) {
                examples.push(Example {
                    page: page.to_owned(),
                    line: index + 1,
                    language: language.to_owned(),
                    before: remark("<!-- before:").unwrap_or_default().to_owned(),
                    text,
                });
            }
        }
        if !line.trim().is_empty() {
            above = line.trim();
        }
    }
    examples
}

#[test]
fn a_remark_counts_for_the_next_block_alone() {
    let page = "<!-- not run: needs root -->\n```sh\na\n```\n```sh\nb\n```\n\
                1. Then:\n   <!-- before: c -->\n   ```toml\n   d\n\n   ```\n";
    let found = on_page("page", page);
    let found = found.iter().map(|it| (it.line, &*it.language, &*it.before, &*it.text));
    assert_eq!(found.collect::<Vec<_>>(), [(5, "sh", "", "b\n"), (10, "toml", "c", "d\n\n")]);
}
