//! Text as people save and type it.

use ibm2848_code::{
    Character, Text,
    text::{decode, decode_keeping_line_ends},
};
use proptest::{prelude::*, test_runner::RngSeed};

#[test]
fn every_way_of_saving_reads_alike() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    for saved in [
        "a ¬\nb\n".into(),
        "\u{FEFF}a ¬\r\nb\r\n".into(),
        b"a \xAC\rb\r\x1A".to_vec(),
        utf16("\u{FEFF}a ¬\r\nb\r\n", u16::to_le_bytes),
        utf16("\u{FEFF}a ¬\nb\n", u16::to_be_bytes),
        utf16("a ¬\nb\n", u16::to_le_bytes),
        utf16("a ¬\nb\n", u16::to_be_bytes),
    ] {
        assert_eq!(decode(&saved).unwrap(), "a ¬\nb\n", "{saved:02X?}");
    }
}

#[test]
fn nuls_that_fill_out_a_record_are_no_sign_of_utf_16() {
    let record = format!("{:\0<80}", "TOTALS");
    assert_eq!(decode(record.as_bytes()).unwrap(), record);
}

#[test]
fn line_ends_can_be_kept() {
    assert_eq!(decode_keeping_line_ends(b"a\r\xAC\r\n\x1A").unwrap(), "a\r¬\r\n");
}

#[test]
fn a_damaged_file_names_its_line() {
    for damaged in [&b"\xEF\xBB\xBFone\ntw\xFF"[..], b"\xC2\xAC\ntw\xFF"] {
        let error = decode(damaged).unwrap_err();
        assert_eq!(error.to_string(), "line 2 is not valid UTF-8: save the file again as UTF-8");
    }
}

#[test]
fn the_written_form_gives_symbols_capitals_and_tab_stops() {
    let text = Text::parse("ab\tc\r\n{START}{eom}{check}{newline}\tx\u{A0}▶").unwrap();
    assert_eq!(text.shown(), "AB      C▲▶▬■▲        X ▶");
}

#[test]
fn what_would_become_a_symbol_or_line_control_is_refused() {
    for lacking in ['!', '"', ']', '\x03', '\x04', '\0', '\x7F', '{', 'é'] {
        let error = Text::parse(&format!("ok\n¬{lacking}")).unwrap_err();
        assert_eq!((error.line(), error.column(), error.character()), (2, 2, lacking));
    }
}

#[test]
fn stand_ins_are_the_nearest_characters() {
    assert_eq!(Text::substituting("“Ça!” {start}\x03").shown(), "'CA.' (START)?");
    assert_eq!(Text::parse_substituting("Hi!{start}").shown(), "HI.▶");
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2848), ..ProptestConfig::default() })]

    #[test]
    fn plain_text_never_gains_a_symbol(plain in "([▶▬■▲!\"\\]\\x00-\\x7F]|.)*") {
        let text = Text::substituting(&plain);
        prop_assert!(text.iter().all(|c| !c.is_symbol() || *c == Character::NEW_LINE));
        prop_assert_eq!(Text::parse(&text.to_string()), Ok(text));
    }
}
