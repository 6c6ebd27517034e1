//! The code tables, against the values in IBM's guide, ASMTRTAB and the local 2260's manual.

use ibm2848_code::{
    Ascii8, Character, Command, DeviceAddress, Ebcdic, Encoder, LineChar, Parity, Row, Sender,
    Station, UnitAddress, Wire,
};

/// Shown, line, ASCII-8, BTAM's EBCDIC, local EBCDIC, printed.
const CHARACTERS: [(char, u8, u8, u8, u8, char); 17] = [
    ('▲', 0x0A, 0x0A, 0x15, 0x15, '\n'),
    (' ', 0x20, 0x40, 0x40, 0x40, ' '),
    ('▬', 0x21, 0x41, 0x6A, 0x6A, '!'),
    ('■', 0x22, 0x42, 0x1A, 0x7F, '"'),
    ('#', 0x23, 0x43, 0x7B, 0x7B, '#'),
    ('&', 0x26, 0x46, 0x50, 0x50, '&'),
    ('/', 0x2F, 0x4F, 0x61, 0x61, '/'),
    ('9', 0x39, 0x59, 0xF9, 0xF9, '9'),
    ('?', 0x3F, 0x5F, 0x6F, 0x6F, '?'),
    ('A', 0x41, 0xA1, 0xC1, 0xC1, 'A'),
    ('R', 0x52, 0xB2, 0xD9, 0xD9, 'R'),
    ('Z', 0x5A, 0xBA, 0xE9, 0xE9, 'Z'),
    ('▶', 0x5D, 0xBD, 0x0A, 0x4A, '¢'),
    ('_', 0x5F, 0xBF, 0x6D, 0x6D, '_'),
    ('@', 0x60, 0xE0, 0x7C, 0x7C, '@'),
    ('¬', 0x7C, 0xFC, 0x5F, 0x5F, '¬'),
    ('|', 0x7E, 0xFE, 0x4F, 0x4F, '|'),
];

#[test]
fn characters_have_ibms_codes() {
    for (shown, line, ascii8, btam, local, printed) in CHARACTERS {
        let character = Character::from_char(shown).unwrap();
        assert_eq!(LineChar::from(character).bits(), line, "{shown}");
        assert_eq!(Ascii8::from(character), Ascii8(ascii8), "{shown}");
        assert_eq!(Ascii8(ascii8).to_ebcdic(), Ebcdic(btam), "{shown}");
        assert_eq!(character.to_local(), Ebcdic(local), "{shown}");
        assert_eq!(character.printed(), printed);
    }
}

#[test]
fn all_64_characters_survive_every_code() {
    assert_eq!(Character::all().count(), 64);
    for character in Character::all() {
        let byte = Ascii8::from(character);
        assert_eq!(Character::from_line(byte.to_line()), Some(character));
        assert_eq!(Character::from_char(character.to_char()), Some(character));
        assert_eq!(Character::from_local(character.to_local()), Some(character));
        assert_eq!(byte.to_ebcdic().to_ascii8(), byte);
    }
}

#[test]
fn btams_tables_keep_their_oddities() {
    for (received, translated) in
        [(0x01, 0x3F), (0x04, 0x37), (0x06, 0x2E), (0x15, 0x3D), (0x18, 0x18), (0xE1, 0x3F)]
    {
        assert_eq!(Ascii8(received).to_ebcdic(), Ebcdic(translated));
    }
    for (written, sent) in
        [(0x0D, 0x0A), (0x26, 0x03), (0x18, 0x5A), (0x4A, 0x5A), (0x81, 0xA1), (0xA9, 0xBA)]
    {
        assert_eq!(Ebcdic(written).to_ascii8(), Ascii8(sent));
    }
}

#[test]
fn text_codes_outside_the_64_are_padding_capitals_or_checks() {
    let stored = |bits| Character::stored_for(LineChar::from_bits(bits)).map(Character::to_char);
    assert_eq!([0x00, 0x7F].map(stored), [None, None]);
    assert_eq!([0x61, 0x7A].map(stored), [Some('A'), Some('Z')]);
    assert_eq!([0x0D, 0x40, 0x5B, 0x7B].map(stored), [Some('■'); 4]);
}

#[test]
fn units_are_numbered_through_three_ranges() {
    for (number, written) in [(1, "40"), (32, "5F"), (33, "A0"), (64, "BF"), (65, "E0"), (96, "FF")]
    {
        let unit: UnitAddress = written.parse().unwrap();
        assert_eq!((unit.number(), UnitAddress::from_number(number)), (number, Some(unit)));
        assert_eq!(unit.to_string(), written);
    }
    for wrong in ["3F", "60", "80", "C0", "A", "A00", "+A", "é"] {
        assert!(wrong.parse::<UnitAddress>().is_err(), "{wrong}");
    }
}

#[test]
fn addresses_are_read_as_people_write_them() {
    for written in ["a0b8", "a0.B8", "0xA0B8", "X'A0B8'", " x'a0b8' "] {
        assert_eq!(written.parse::<Station>().unwrap().to_string(), "A0B8");
    }
    assert!("A0FF".parse::<Station>().unwrap().is_general_poll());
    assert!("A0B9".parse::<Station>().is_err());
    assert_eq!(DeviceAddress::all().count(), 25);
}

#[test]
fn commands_and_line_addresses_have_the_guides_codes() {
    let codes: Vec<u8> = Command::ALL.iter().map(|command| Ascii8::from(*command).0).collect();
    assert_eq!(codes, [0x40, 0x50, 0xA0, 0xB0, 0xE0]);
    let remote = |byte| Row::from_ascii8(Ascii8(byte)).map(Row::number);
    assert_eq!([0x4F, 0x50, 0x5B, 0x5C].map(remote), [None, Some(1), Some(12), None]);
    let local = |byte| Row::from_local(Ebcdic(byte)).map(Row::number);
    assert_eq!([0xEF, 0xF0, 0xFB, 0xFC].map(local), [None, Some(1), Some(12), None]);
    assert_eq!([0x00, 0x03, 0x09, 0x0C].map(local), [Some(1), Some(4), Some(10), None]);
}

#[test]
fn each_wire_has_its_own_bytes() {
    // 48 ^ 49 ^ 03 = 02: this block's LRC looks like STX.
    let sent = [0x02, b'H', b'I', 0x03, 0x06, 0x15, 0x04].map(LineChar::from_bits);
    let expected: [(Wire, &[u8]); 5] = [
        (Wire::Ascii(Parity::Even), &[0x82, 0x48, 0xC9, 0x03, 0x82, 0x06, 0x95, 0x84]),
        (Wire::Ascii(Parity::Odd), &[0x02, 0xC8, 0x49, 0x83, 0x02, 0x86, 0x15, 0x04]),
        (Wire::Ascii(Parity::None), &[0x02, 0x48, 0x49, 0x03, 0x02, 0x06, 0x15, 0x04]),
        (Wire::Ascii8, &[0x02, 0xA8, 0xA9, 0x03, 0x06, 0x15, 0x04]),
        (Wire::Hercules2703, &[0x02, 0xA8, 0xA9, 0x03, 0x2D, 0x37, 0x37]),
    ];
    for (wire, expected) in expected {
        let mut bytes = Vec::new();
        Encoder::new(wire, Sender::ControlUnit).encode(sent, &mut bytes);
        assert_eq!(bytes, expected, "{wire:?}");
    }
}

#[test]
fn a_reset_leaves_no_block_open() {
    let mut bytes = Vec::new();
    let sent = [0x02, 0x04, 0x40, 0x02, b'A', 0x03].map(LineChar::from_bits);
    Encoder::new(Wire::Ascii(Parity::None), Sender::Host).encode(sent, &mut bytes);
    assert_eq!(bytes.last(), Some(&0x42));
}

#[test]
fn any_one_flipped_bit_is_bad_parity() {
    for wire in [Wire::Ascii(Parity::Even), Wire::Ascii(Parity::Odd)] {
        for character in (0..0x80).map(LineChar::from_bits) {
            let byte = wire.encode(Sender::Host, character);
            assert_eq!(wire.decode(Sender::Host, byte).sound(), Some(character));
            assert!((0..8).all(|bit| !wire.decode(Sender::Host, byte ^ 1 << bit).parity_ok));
        }
    }
}
