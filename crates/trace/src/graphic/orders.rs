//! A short account of what a write holds.

use ibm2848_code::{Ebcdic, local::GraphicModel};
use ibm2848_graphic_unit::Listing;

use super::notation::{character, leading_text};

const MOST_ITEMS: usize = 8;
const LONGEST_TEXT: usize = 24;

pub(super) fn account(model: GraphicModel, data: &[Ebcdic]) -> String {
    let bytes: Vec<u8> = data.iter().map(|byte| byte.0).collect();
    if let Some(batch) = batch(&bytes).filter(|_| model == GraphicModel::Ibm3250) {
        return batch;
    }
    let leading = leading_text(data);
    let text: String = leading.iter().copied().filter_map(character).collect();
    let text = (!leading.is_empty()).then(|| excerpt(&text));
    let listing = Listing::new(model, 0, &bytes[leading.len()..]).to_string();
    shortened(text.into_iter().chain(orders(&listing)))
}

/// Each order of a listing, with a summary of the data after it.
fn orders(listing: &str) -> Vec<String> {
    let statements: Vec<&str> =
        listing.lines().filter_map(|line| Some(line.split_once("  ")?.1)).collect();
    let is_data = |line: &str| ["GDV ", "GTXT ", "DC "].iter().any(|name| line.starts_with(name));
    let groups = statements.chunk_by(|_, next| is_data(next));
    let summary = |group: &[&str]| {
        let texts = group.iter().filter_map(|line| line.strip_prefix("GTXT '")?.strip_suffix('\''));
        let text: String = texts.collect();
        match group.iter().filter(|line| line.starts_with("GDV ")).count() {
            0 if text.is_empty() => group[0].to_owned(),
            0 => {
                format!("{} {}", group[0], excerpt(&text.replace("{00}", "").replace("{15}", " ")))
            }
            moves => format!("{} with {}", group[0], counted(moves, "move")),
        }
    };
    groups.filter(|group| !is_data(group[0])).map(summary).collect()
}

/// What a record of Continuous Refresh asks for, if `bytes` have its form.
fn batch(bytes: &[u8]) -> Option<String> {
    let pair = |bytes: &[u8], at: usize| bytes.get(at..)?.first_chunk().copied();
    let pair = |bytes: &[u8], at| pair(bytes, at).map(u16::from_be_bytes);
    let mut fields = bytes.get(6..).filter(|rest| pair(bytes, 4) == rest.len().try_into().ok())?;
    let mut items = match pair(bytes, 0)? {
        1 => vec!["a batch that stops the program".to_owned()],
        3 => vec!["a batch that leaves the program running".to_owned()],
        _ => return None,
    };
    while let Some((address, length)) = pair(fields, 0).zip(pair(fields, 2)) {
        let length = usize::from(length);
        items.push(format!("{} for {address:04X}", counted(length, "byte")));
        fields = fields.get(4 + length.next_multiple_of(2)..).unwrap_or_default();
    }
    let restart = pair(bytes, 2).filter(|address| *address != 0xFFFF);
    items.extend(restart.map(|address| format!("restart at {address:04X}")));
    Some(shortened(items))
}

fn shortened(items: impl IntoIterator<Item = String>) -> String {
    let mut items = items.into_iter();
    let mut first: Vec<String> = items.by_ref().take(MOST_ITEMS).collect();
    first.extend(Some(items.count()).filter(|rest| *rest > 0).map(|rest| format!("{rest} more")));
    first.join("; ")
}

fn excerpt(text: &str) -> String {
    let text = text.trim();
    let rest = if text.chars().nth(LONGEST_TEXT).is_some() { "…" } else { "" };
    format!("\"{text:.LONGEST_TEXT$}{rest}\"")
}

pub(super) fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}
