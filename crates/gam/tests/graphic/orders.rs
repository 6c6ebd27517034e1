//! The expected bytes are those of IBM's macros, and of GA33-3085 for the 3250's orders.

use ibm2848_gam::graphic::{
    Keyboards, ManualInput, Operand, OrderError, Orders, Point, Size, Span, displayable,
};

use crate::hex;

type Labelled = Orders<&'static str>;

/// What `write` adds at address 0100.
fn bytes(write: impl FnOnce(&mut Labelled) -> &mut Labelled) -> Vec<u8> {
    let picture = write(&mut Orders::new(0x100)).repeat().assemble().unwrap();
    picture.bytes().strip_suffix(&hex("2AFF 0100")[..]).unwrap().to_vec()
}

fn error(write: impl FnOnce(&mut Labelled) -> &mut Labelled) -> OrderError {
    write(&mut Orders::new(0)).assemble().unwrap_err()
}

#[test]
fn a_mode_order_comes_only_where_the_mode_changes_or_a_transfer_may_land() {
    assert_eq!(
        bytes(|o| o.move_to((0, 4095)).point_at((1, 2)).line_to((256, 3)).move_to((4095, 0))),
        hex("2A00 4000 0FFF 0001 0002 2A02 0100 0003 4FFF 0000")
    );
    assert_eq!(
        bytes(|o| o.line_by(4, 0).label("a").line_by(4, 0).gnop2().line_by(4, 0)),
        hex("2A05 0300 2A05 0300 2A80 2A05 0300")
    );
    assert_eq!(
        bytes(|o| o.if_detected(|o| o.line_by(4, 0)).line_by(4, 0)),
        hex("2AFD 0108 2A05 0300 2A05 0300")
    );
}

#[test]
fn increments_are_those_that_ibms_tracking_routine_stores() {
    assert_eq!(
        bytes(|o| o.point_by(0, -36).point_by(152, 0).move_by(-152, 0).move_by(-256, 252)),
        hex("2A04 01EE 4D00 B501 817F")
    );
}

#[test]
fn control_orders_have_their_codes_and_the_addresses_of_their_labels() {
    assert_eq!(
        bytes(|o| o.gsrt().gdrd().gesd().gdpd().gensd().gpdi().geos().gnop4(0x2A2A)),
        hex("2A82 2A83 2A84 2A85 2A86 2A87 2A81 2AC0 2A2A")
    );
    let stores = bytes(|o| {
        o.label("at").move_to((0, 0)).label("step").move_by(0, 0).label("back").gtdd("end");
        o.gsxy("at").gmvd("step", Operand::MoveBy(4, 0)).gmva("back", "at");
        o.gtnd("step").gtru("back").label("end")
    });
    assert_eq!(
        stores,
        hex("2A00 4000 0000 2A05 0101 2AFC 0126 \
             2AEA 0102 2AEC 0108 0301 2AEB 010C 0100 2AFD 0106 2AFF 010A")
    );
}

#[test]
fn the_3250s_orders_are_as_its_guide_lays_them_out() {
    let flood = bytes(|o| {
        o.gmvd("loc2", Operand::Count(40)).label("loc1").text(Size::Basic, "WW");
        o.label("loc2").gtct("loc1", 40)
    });
    assert_eq!(flood, hex("2AEC 0110 0028 2A44 E6E6 2A81 2AFB 0106 0028"));

    let timer = |keyboards, input| bytes(|o| o.label("k").gnop4(0).gsrte(keyboards, input));
    for (keyboards, input, expected) in [
        (Keyboards::Enable, None, "2A82 0000"),
        (Keyboards::Disable, None, "2A82 0008"),
        (Keyboards::Disable, Some(ManualInput::Test("k")), "2A82 000C 0100"),
        (Keyboards::Enable, Some(ManualInput::End("k")), "2A82 0005 0102"),
        (Keyboards::Enable, Some(ManualInput::Cancel("k")), "2A82 0006 0102"),
        (Keyboards::Enable, Some(ManualInput::FunctionKey("k")), "2A82 0007 0102"),
    ] {
        assert_eq!(timer(keyboards, input)[4..], hex(expected));
    }
    assert_eq!(bytes(|o| o.simulate_function_key(31)), hex("2AC0 1FFF 2A82 0007 0102"));
}

#[test]
fn text_is_ebcdic_and_leaves_the_next_order_at_an_even_address() {
    assert_eq!(
        bytes(|o| o.text(Size::Large, "a*¢!\"").new_line(Size::Basic).field(Size::Large, "1")),
        hex("2A45 C15C 4A5A 7F00 2A44 1500 2A41 F100")
    );
    assert_eq!(bytes(|o| o.entry(Size::Basic, 3)), hex("2A40 0000 0000"));
}

#[test]
fn no_character_becomes_an_order_or_a_control() {
    let all: Vec<char> = ('\0'..='\u{2FFF}').chain(['\u{FFFD}', '😀', char::MAX]).collect();
    for some in all.chunks(500) {
        let text = String::from_iter(some);
        let data = bytes(|o| o.text(Size::Basic, &text)).split_off(2);
        let shown = data.strip_suffix(&[0]).unwrap_or(&data);
        assert!(data.len().is_multiple_of(2));
        assert!(shown.iter().all(|code| *code >= 0x40), "{text:?}");
        assert_eq!(shown.len(), displayable(&text).chars().count());
    }
}

#[test]
fn labels_give_addresses_and_operands() {
    let mut orders = Orders::new(0x2000);
    orders.label("top").gsrt().label("name").field(Size::Basic, "ABCD");
    let picture = orders.repeat().label("key").gnop4(7).assemble().unwrap();
    assert_eq!(picture.address(&"name"), Ok(0x2002));
    assert_eq!(picture.operand(&"name"), Ok(Span { address: 0x2004, length: 4 }));
    assert_eq!(picture.operand(&"key"), Ok(Span { address: 0x200E, length: 2 }));
    assert!(matches!(picture.operand(&"top"), Err(OrderError::WrongOrder { .. })));
    assert!(matches!(picture.address(&"other"), Err(OrderError::Undefined(_))));
}

#[test]
fn mistakes_are_named() {
    let off = Point { x: 4096, y: 0 };
    assert_eq!(error(|o| o.line_to(off).line_to((0, -1)).repeat()), OrderError::OffScreen(off));
    for distance in [256, -260, 2, i32::MIN] {
        assert_eq!(error(|o| o.move_by(0, distance).repeat()), OrderError::Increment(distance));
    }
    assert_eq!(error(|o| o.gtru("x")).to_string(), r#"no order has the label "x""#);
    assert!(matches!(error(|o| o.label("x").gsrt().label("x").repeat()), OrderError::Repeated(_)));
    assert_eq!(
        error(|o| o.label("x").text(Size::Basic, "AB").gsxy("x").repeat()).to_string(),
        r#"the label "x" must be on an absolute point or vector"#
    );
    assert!(matches!(error(|o| o.gtru("x").label("x")), OrderError::WrongOrder { .. }));
    assert_eq!(error(|o| o.entry(Size::Basic, 2).entry(Size::Basic, 2)), OrderError::Entry);
    assert_eq!(error(|o| o.simulate_function_key(32)), OrderError::FunctionKey(32));
    assert_eq!(error(Orders::gsrt), OrderError::NoEnd);
    assert_eq!(error(|o| o.label("x").gtct("x", 1)), OrderError::NoEnd);
    assert_eq!(error(|o| o.if_detected(Orders::repeat)), OrderError::NoEnd);
    for origin in [1, 0x7FFE, 0xFFFE] {
        let assembled = Labelled::new(origin).repeat().assemble();
        assert_eq!(assembled, Err(OrderError::Origin { origin, length: 4 }));
    }
}
