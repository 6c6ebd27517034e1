//! The script parser.

use ibm2848_host::script::parse;
use proptest::prelude::*;

const CLEAN: &str = "DCB BUFNO=30 BUFL=48 BFTEK=D\nBOTH DFTRMLST WRAPLST A0A0 A0A1\nREAD TIR BOTH:2\nWRITE TS A0A1 NOT ¬ {start}\n";

fn refusal(script: &str) -> String {
    parse(script.as_bytes()).unwrap_err().to_string()
}

#[test]
fn a_script_reads_the_same_however_it_was_saved_or_typed() {
    let windows = CLEAN.replace('\n', "\r\n");
    let forms = [
        format!("\u{FEFF}{windows}").into_bytes(),
        format!("\u{FEFF}{windows}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        CLEAN.chars().map(|character| u8::try_from(character).unwrap()).collect(),
        CLEAN.replace('\n', "\r").to_lowercase().into_bytes(),
        format!("{}\n\n  \n* the end", CLEAN.replace('\n', " \t\n")).into_bytes(),
        "\tDCB\tBUFNO=30,BUFL=48,BFTEK=D\nBOTH DFTRMLST WRAPLST,(X'A0A0',0xA0A1) # two\n  READ TIR,BOTH:2\nWRITE TS,A0A1,\"NOT ¬ ▶\"".into(),
    ];
    for form in forms {
        assert_eq!(parse(&form).unwrap(), parse(CLEAN.as_bytes()).unwrap());
    }
}

#[test]
fn a_mistake_is_named_with_its_line_and_column() {
    for (script, expected) in [
        ("\n\nREED TI A0FF", "line 3, column 1: \"REED\" is not a macro"),
        ("WRITE TS A0A0 HELLO!", "line 1, column 20: a 2260 has no '!'"),
        ("WRITE TS A0A0 \"A\x03\"", "line 1, column 17: a 2260 has no '\\u{3}'"),
        ("WRITE TS A0FF HELLO", "line 1, column 10: A0FF is a general poll"),
        ("WRITE TL A0A0 13 X", "line 1, column 15: a row is"),
        ("WRITE TA A0A0", "line 1, column 10: \"A0A0\" does not belong"),
        ("WRITE TAR", "line 1, column 7: \"TAR\" is not allowed"),
        ("READ TI", "line 1, column 8: a station or a list is missing"),
        ("CHGNTRY L 1 SKIP", "line 1, column 9: no DFTRMLST has defined"),
        ("L DFTRMLST OPENLST A0A0\nREAD TI L:2", "line 2, column 9: L has no entry 2"),
        ("EXPECT", "line 1, column 7: the text is missing"),
        ("EXPECT COMPLETION 4G", "line 1, column 19: \"4G\" is not two hex digits"),
        ("DCB BUFNO=3", "line 1, column 12: a pool needs both"),
        ("DCB BUFNO=3 BUFL=4", "line 1, column 13: a buffer of 4 bytes is too short"),
    ] {
        assert!(refusal(script).starts_with(expected), "{script}: {}", refusal(script));
    }
    assert!(refusal(&format!("WRITE TS A0A0 {}", "X".repeat(961))).contains("too long"));
}

proptest! {
    #[test]
    fn no_run_of_words_makes_it_panic(
        words in prop::collection::vec(
            prop::sample::select(vec![
                "READ", "WRITE", "TI", "TL", "TSR", "A0A0", "L", "L:", "DFTRMLST", "OPENLST", "DCB",
                "EXPECT", "SENSE", "BUFL=", "9", "\"", "“", "{", "é", "#", ",", " ", " ", " ", "\t", "\n", "\u{A0}",
            ]),
            0..16,
        ),
    ) {
        if let Err(error) = parse(words.concat().as_bytes()) {
            prop_assert!(error.to_string().starts_with("line "));
        }
    }
}
