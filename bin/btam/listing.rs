//! The options of `btam write` that say how to read a file.

use std::num::NonZeroUsize;

use clap::Args;
use ibm2848_host::{Encoding, Listing};

#[derive(Debug, Clone, Copy, Args)]
#[command(next_help_heading = "Listings")]
pub struct ListingFormat {
    /// Take ASA carriage control from column 1
    #[arg(long)]
    pub asa: bool,
    /// Take machine carriage control from the start of each line
    #[arg(long, conflicts_with_all = ["asa", "text"])]
    pub machine: bool,
    /// The file's encoding: cp037, cp500, cp1047 or cp1140 for EBCDIC, hercules, or a name such as utf-8
    #[arg(long, value_name = "NAME", conflicts_with = "text")]
    pub encoding: Option<Encoding>,
    /// The file has no line ends, but records of N bytes
    #[arg(long, value_name = "N", conflicts_with = "text", value_parser = length::<32_760>)]
    pub record_length: Option<NonZeroUsize>,
    /// How many lines a page has, for form feeds
    #[arg(long, value_name = "N", default_value_t = Listing::DEFAULT_PAGE_LENGTH, value_parser = length::<255>)]
    pub page_length: NonZeroUsize,
}

impl From<ListingFormat> for Listing {
    fn from(format: ListingFormat) -> Self {
        let mut listing = Self::default();
        listing.asa = format.asa;
        listing.machine = format.machine;
        listing.encoding = format.encoding;
        listing.record_length = format.record_length;
        listing.page_length = format.page_length;
        listing
    }
}

fn length<const MOST: usize>(written: &str) -> Result<NonZeroUsize, String> {
    let length = written.parse().ok().filter(|length: &NonZeroUsize| length.get() <= MOST);
    length.ok_or_else(|| format!("use a number from 1 to {MOST}"))
}
