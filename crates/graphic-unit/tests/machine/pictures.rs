//! Rows, the font, SVG and listings.

use std::collections::HashSet;

use ibm2848_code::local::GraphicModel;
use ibm2848_graphic_unit::{Listing, Point, Svg, font};

use crate::bench::{Bench, bytes};

#[test]
fn each_character_is_at_the_nearest_of_52_by_74_places() {
    let bench = Bench::running(
        "2A82 2A02 4000 0FFF 2A44 C1C2 2A02 4FFF 0000 2A44 E900 2A02 4060 0F90 2A45 D3D4 2AFF 0000",
    );
    let rows = bench.picture().rows();
    assert!(rows.len() == 52 && rows.iter().all(|row| row.chars().count() == 74));
    assert_eq!([rows[0].trim_end(), rows[1].trim_end()], ["AB", "  LM"]);
    assert!(rows[51].ends_with(" Z"));
}

#[test]
fn the_font_has_62_shapes_that_differ_and_keep_to_their_cells() {
    let set = " ¢.<(+|&!$*);¬-/,%_>?:#@'=\"ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
    assert_eq!(font::characters().collect::<String>(), set);
    assert_eq!(set.chars().map(font::strokes).collect::<HashSet<_>>().len(), 63);
    for stroke in set.chars().flat_map(font::strokes) {
        assert!(stroke.len() >= 2);
        assert!(stroke.iter().all(|[x, y]| x.abs() < 28 && y.abs() <= 40), "{stroke:?}");
    }
}

#[test]
fn the_characters_have_their_ebcdic_codes() {
    let codes = "4A4B4C4D4E4F50 5A5B5C5D5E5F6061 6B6C6D6E6F 7A7B7C7D7E7F C1C9D1D9E2E9F0F9";
    let bench = Bench::running(&format!("2A82 2A02 4000 0800 2A44 {codes} 2AFF 0000"));
    assert_eq!(bench.text(), ["¢.<(+|&!$*);¬-/,%_>?:#@'=\"AIJRSZ09"]);
}

#[test]
fn svg_has_the_buffers_coordinates_and_keeps_text_as_text() {
    let bench = Bench::running(
        "2A82 2A02 4010 0020 0030 0040 2A00 0100 0200 2A45 D300 2A44 4C50 2AFF 0000",
    );
    let svg = Svg(&bench.picture()).to_string();
    for part in [
        r#"<line x1="16" y1="32" x2="48" y2="64"/>"#,
        r#"<circle cx="256" cy="512""#,
        r#"<path d="M229 554L229 470L283 470"/>"#,
        "<desc>L\n&lt;&amp;\n</desc>",
    ] {
        assert!(svg.contains(part), "{part} is not in {svg}");
    }
}

#[test]
fn coordinates_off_the_screen_are_refused() {
    let error = Point::new(4096, -1).unwrap_err().to_string();
    assert_eq!(error, "(4096, -1) is off the screen: x and y go from 0 to 4095");
    assert!(Point::new(0, 65_536).is_err());
}

#[test]
fn a_listing_names_every_order() {
    let lines = [
        ("2A82 000D 0100", "GSRTE DISABLE,END,0100"),
        ("2A82", "GSRT"),
        ("2A00", "GEPM"),
        ("0010 0020", "GDV 16,32,U"),
        ("2A02", "GEVM"),
        ("4FFF 0000", "GDV 4095,0,B"),
        ("2A04", "GEPI2"),
        ("2A05", "GEVI2"),
        ("8103", "GDV -256,+4,B"),
        ("2A41", "GECF L"),
        ("C115 4000", "GTXT 'A{15} {00}'"),
        ("2A80", "GNOP2"),
        ("1234", "DC X'1234'"),
        ("2AC0 2A81", "GNOP4"),
        ("2A83", "GDRD"),
        ("2A84", "GESD"),
        ("2A85", "GDPD"),
        ("2A86", "GENSD"),
        ("2A87", "GPDI"),
        ("2AEA 0010", "GSXY 0010"),
        ("2AEB 0010 0020", "GMVA 0010,0020"),
        ("2AEC 0010 2AFF", "GMVD 0010,BDATA=2AFF"),
        ("2AFC 0010", "GTDD 0010"),
        ("2AFD 0010", "GTND 0010"),
        ("2A81 2AFB 0010 0028", "GTCT 0010,COUNT=40"),
        ("2A81", "GEOS"),
        ("2A99", "DC X'2A99'"),
        ("2AEC 0010", "DC X'2AEC0010'"),
    ];
    let program = bytes(&lines.map(|(data, _)| data).concat());
    let listing = Listing::new(GraphicModel::Ibm3250, 0, &program).to_string();
    let listed: Vec<&str> = listing.lines().map(|line| &line[6..]).collect();
    assert_eq!(listed, lines.map(|(_, line)| line));
}

#[test]
fn an_unused_part_of_the_buffer_is_one_line() {
    let bench = Bench::running("2A82 2A80 2AFF 0000");
    let listing = bench.unit.listing(bench.id).to_string();
    assert_eq!(listing, "0000  GSRT\n0002  GNOP2\n0004  GTRU 0000\n0008  DC 32760X'00'\n");
}

#[test]
fn zeros_that_draw_are_listed_as_what_they_draw() {
    let zeros = "00".repeat(16);
    let program = bytes(&format!("2A02 {zeros} 2A05 {zeros}"));
    let listing = Listing::new(GraphicModel::Ibm3250, 0, &program).to_string();
    let expected =
        "0000  GEVM\n0002  GDV 0,0,U  (4 times)\n0012  GEVI2\n0014  GDV +0,+0,U  (8 times)\n";
    assert_eq!(listing, expected);
}

/// A frame that shows the letter with this code, at its own height.
fn part(letter: u8) -> String {
    format!("2A82 2A02 4800 0{letter:02X}0 2A40 {letter:02X}00")
}

#[test]
fn a_picture_in_parts_is_whole_for_the_eye_the_keys_and_the_pen_at_every_moment() {
    let orders = format!("{} {} {} 2AFF 0000", part(0xC1), part(0xD1), part(0xE2));
    for frames in 0..3 {
        let mut bench = Bench::running(&orders);
        bench.insert_cursor(0x16);
        bench.start(0);
        bench.wait(25 * frames + 10);
        bench.press("K").unwrap();
        assert_eq!(bench.text(), ["A", "K", "S"]);
        bench.tap(0x800, 0xC10);
        assert_eq!((bench.interrupt_soon(), &*bench.sense()), (Some(0x82), "00A0 000A"));
    }
}

#[test]
fn a_longer_round_of_frames_is_a_film() {
    let frames: Vec<String> = (0xC1..=0xC5).map(part).collect();
    let mut bench = Bench::running(&format!("{} 2AFF 0000", frames.join(" ")));
    for letter in ["B", "C", "D", "E", "A"] {
        assert_eq!(bench.text(), [letter]);
        bench.wait(25);
    }
}
