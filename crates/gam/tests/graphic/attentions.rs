//! The expected commands are those of IGG019OE, and of NIP for an entry area.

use ibm2848_gam::graphic::{
    Attention, Control, GraphicModel::Ibm2250Model3, Orders, Point, Sense, Size,
};

use crate::script::open;

#[tokio::test]
async fn each_interrupt_is_read_and_named() {
    let (mut dcb, mut peer) = open(Ibm2250Model3).await;
    for (status, script, expected) in [
        (0x80, "0E 3 > A00000", Some(Attention::End { data: 0 })),
        (0x80, "0E 3 > 000000", None),
        (0x80, "0E 3 > A01234", Some(Attention::End { data: 0x1234 })),
        (0x80, "0E 3 > 900000", Some(Attention::Cancel)),
        (0x80, "0E 3 > 4020FF", None),
        (0x80, "0E 3 > 401FFF", Some(Attention::FunctionKey { number: 31, overlay: 0xFF })),
        (0x82, "04 4 > 00400008", Some(Attention::EndOfSequence(Sense([0, 0x40, 0, 8])))),
        (0x82, "04 4 > 02000000", None),
        (0x82, "04 4 > 08000102", Some(Attention::AsynchronousError(Sense([8, 0, 1, 2])))),
    ] {
        peer.interrupt(status).await;
        peer.chain(script).await;
        assert_eq!(dcb.waiting_attention(), expected, "{script}");
    }
}

#[tokio::test]
async fn a_detect_has_its_address_the_beam_and_a_label() {
    let (mut dcb, mut peer) = open(Ibm2250Model3).await;
    let mut orders = Orders::new(0);
    orders.text(Size::Basic, "AB").label("word").text(Size::Basic, "CD");
    let picture = orders.label("line").line_to((8, 8)).repeat().assemble().unwrap();
    for (sense, is_character, label) in [
        ("00A00003", true, None),
        ("00A00007", true, Some(&"word")),
        ("0080000A", false, Some(&"line")),
        ("0080000E", false, Some(&"line")),
        ("00801000", false, None),
    ] {
        peer.interrupt(0x82).await;
        peer.chain(&format!("04 4 > {sense}, 12 4 > 00380FFC")).await;
        let Ok(Attention::LightPen(detect)) = dcb.attention().await else { panic!("{sense}") };
        assert_eq!((detect.beam, detect.is_character), (Point { x: 56, y: 4092 }, is_character));
        assert_eq!(picture.label_of(&detect), label);
    }
}

#[tokio::test]
async fn a_detect_that_crosses_an_operation_is_sensed_before_it() {
    let (mut dcb, mut peer) = open(Ibm2250Model3).await;
    let script = "^82, 04 4 > 00800042, 12 4 > 00000000, 27 0000";
    peer.expect(script, dcb.gcntrl(Control::Str(0))).await.unwrap();
    assert!(matches!(dcb.waiting_attention(), Some(Attention::LightPen(at)) if at.address == 0x42));
}

#[tokio::test]
async fn a_stop_whose_address_is_overwritten_is_not_taken_for_an_error() {
    let (mut dcb, mut peer) = open(Ibm2250Model3).await;
    let script = "^80, 0E 3 > 000000, ^82, 07 0000";
    peer.expect(script, dcb.gcntrl(Control::Hlt)).await.unwrap();
    peer.expect("0B 2", dcb.gcntrl(Control::Alm)).await.unwrap();
    assert_eq!(dcb.waiting_attention(), None);
}

#[tokio::test]
async fn an_entry_is_read_and_emptied_in_the_chain_that_unlocks_the_keyboard() {
    let (mut dcb, mut peer) = open(Ibm2250Model3).await;
    let picture = Orders::<()>::new(0).entry(Size::Basic, 4).repeat().assemble().unwrap();
    let write = "07 0000, 01 2A40 00000000 2AFF0000, 07 0002, 0F 2, 27 0000";
    peer.expect(write, dcb.gwrite_str(&picture)).await.unwrap();

    let take = "07 0002, 02 4 > C8C90000, 07 0002, 01 00000000, 07 0002, 0F 2, 27 0000";
    for (key, expected) in [("A0", Attention::Entry("HI".into())), ("90", Attention::Cancel)] {
        peer.interrupt(0x80).await;
        peer.chain(&format!("0E 3 > {key}0000, {take}")).await;
        assert_eq!(dcb.attention().await.unwrap(), expected);
    }

    let other = Orders::<()>::new(0).geos().assemble().unwrap();
    let script = format!("^80, 0E 3 > A00000, {take}, 07 0002, 01 00000000, 07 0000, 01 2A81");
    peer.expect(&script, dcb.gwrite_buf(&other)).await.unwrap();
    assert_eq!(dcb.waiting_attention(), Some(Attention::Entry("HI".into())));
}

#[tokio::test]
async fn keys_stay_unread_while_the_program_takes_none() {
    let (mut dcb, mut peer) = open(Ibm2250Model3).await;
    for number in 0..32 {
        peer.interrupt(0x80).await;
        peer.chain(&format!("0E 3 > 40{number:02X}00")).await;
    }
    peer.expect("^80, 0B 2", dcb.gcntrl(Control::Alm)).await.unwrap();
    for number in 0..32 {
        assert_eq!(dcb.waiting_attention(), Some(Attention::FunctionKey { number, overlay: 0 }));
    }
    assert_eq!(peer.expect("0E 3 > 900000", dcb.attention()).await.unwrap(), Attention::Cancel);
}
