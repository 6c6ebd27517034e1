//! The expected channel programs are those of IGG019OA, and of OPEN, ASGNBFR and CLOSE.

use ibm2848_code::{
    Model,
    local::{Device, UnitFrame},
};
use ibm2848_gam::{
    Dd, DeviceAddress, LinkError, OpenError,
    graphic::{
        Attention, Control, Dcb, Error,
        GraphicModel::{Ibm2250Model1, Ibm2250Model3},
        Keyboards, Orders, Picture, Point, Span,
    },
};

use crate::{
    hex,
    script::{Peer, listen, open},
};

const FIELD: Span = Span { address: 0x10, length: 4 };

#[tokio::test]
async fn gwrite_gcntrl_and_close() {
    let (mut dcb, mut peer) = open(Ibm2250Model3).await;
    let picture = Picture::from_bytes(0x20, hex("2A81")).unwrap();
    peer.expect("07 0020, 01 2A81", dcb.gwrite_buf(&picture)).await.unwrap();
    peer.expect("07 0020, 01 2A81, 27 0020", dcb.gwrite_str(&picture)).await.unwrap();
    for (control, script) in [
        (Control::Hlt, "07 0000"),
        (Control::Str(0x1FFF), "27 1FFF"),
        (Control::Ind(&[0, 9, 31]), "1B 80400001"),
        (Control::Alm, "0B 2"),
        (Control::Ins(0x11), "07 0011, 0F 2"),
        (Control::Rmv(0x11), "07 0011, 1F 2"),
    ] {
        peer.expect(script, dcb.gcntrl(control)).await.unwrap();
    }
    tokio::join!(dcb.close(), async move {
        peer.chain("07 0000, 0B 2, 1B 00000000").await;
        assert_eq!(peer.receive().await, None);
    });
}

#[tokio::test]
async fn gread_and_greadr() {
    let (mut dcb, mut peer) = open(Ibm2250Model3).await;
    let read = peer.expect("07 0010, 02 4 > C15A007F", dcb.gread_buf(FIELD)).await;
    assert_eq!(read.unwrap().text(), "A!\"");
    let read = peer.expect("07 0010, 02 4 > 48000004, 27 0002", dcb.gread_str(FIELD, 2)).await;
    assert_eq!(read.unwrap().point(), Some(Point { x: 2048, y: 4 }));
    let read = peer.expect("07 0010, 06 4 > C1C21A", dcb.gread_cur(FIELD)).await;
    assert_eq!(read.unwrap().text(), "AB");

    let found = "07 0010, 06 5 > 4040401A, 04 4 > 00000014";
    assert_eq!(peer.expect(found, dcb.gread_fnd(FIELD)).await.unwrap(), Some(0x13));
    let beyond = "07 0010, 06 5 > 404040401A, 04 4 > 00000015";
    assert_eq!(peer.expect(beyond, dcb.gread_fnd(FIELD)).await.unwrap(), None);

    let key = peer.expect("0E 3 > 900000", dcb.greadr_mip()).await;
    assert_eq!(key.unwrap(), Some(Attention::Cancel));
    let beam = peer.expect("12 4 > 0FFC0008", dcb.greadr_xyp()).await;
    assert_eq!(beam.unwrap(), Point { x: 4092, y: 8 });
    let sense = peer.expect("04 4 > 02101234", dcb.greadr_sen()).await.unwrap();
    assert!(sense.is_running() && sense.is_continuous_refresh() && sense.address() == 0x1234);
}

#[tokio::test]
async fn a_unit_check_breaks_the_chain_and_not_the_connection() {
    let (mut dcb, mut peer) = open(Ibm2250Model3).await;
    let refused = peer.expect("07 0010 ! 40", dcb.gread_str(FIELD, 0)).await;
    assert!(matches!(refused, Err(Error::UnitCheck { command: 0x07, sense: 0x40 })));
    peer.expect("0B 2", dcb.gcntrl(Control::Alm)).await.unwrap();
}

#[tokio::test]
async fn displays_that_share_a_buffer_each_clear_and_use_their_own_sections() {
    for (model, device, sections, origin, length) in [
        (Ibm2250Model3, "A2", None, 0x4000, 8192),
        (Ibm2250Model1, "A2", None, 0, 8192),
        (Ibm2250Model3, "A0", Some(126..128), 0x7E00, 512),
    ] {
        let (listener, dd) = listen(device).await;
        let opening = async {
            match sections {
                Some(sections) => Dcb::open_sections(&dd, sections).await,
                None => Dcb::open(&dd).await,
            }
        };
        let (dcb, ()) = tokio::join!(opening, async {
            let mut peer = Peer::accept(&listener, UnitFrame::AttachedGraphic(model)).await;
            let zeros = "00".repeat(length.into());
            peer.chain(&format!("0E 3 > 000000, 07 {origin:04X}, 01 {zeros}")).await;
        });
        assert_eq!(dcb.unwrap().storage(), Span { address: origin, length });
    }
}

#[tokio::test]
async fn what_the_display_lacks_is_refused_with_nothing_sent() {
    let (mut dcb, mut peer) = open(Ibm2250Model3).await;
    let straddling = Picture::from_bytes(0x1FFE, hex("2A80 2A81")).unwrap();
    assert!(matches!(dcb.gwrite_str(&straddling).await, Err(Error::Storage { .. })));
    assert!(matches!(dcb.gcntrl(Control::Str(0xFFFF)).await, Err(Error::Storage { .. })));
    let endless = Span { address: 0, length: u16::MAX };
    assert!(matches!(dcb.gread_fnd(endless).await, Err(Error::Storage { .. })));
    assert!(matches!(dcb.gcntrl(Control::Ind(&[32])).await, Err(Error::FunctionKey(32))));

    let extended = Orders::<()>::new(0).gsrte(Keyboards::Enable, None).repeat().assemble();
    assert!(matches!(dcb.update(&extended.unwrap()).await, Err(Error::Needs3250(_))));
    assert!(matches!(dcb.set_continuous_refresh(true).await, Err(Error::Needs3250(_))));
    drop(dcb);
    assert_eq!(peer.receive().await, None);
}

#[tokio::test]
async fn open_says_what_is_wrong() {
    let two = Dd::new("GRAPHIC", "127.0.0.1:0", DeviceAddress::all().take(2));
    assert!(matches!(Dcb::open(&two).await, Err(Error::NotOneDisplay(2))));

    let (listener, dd) = listen("A0").await;
    let answer = async |frame| drop(Peer::accept(&listener, frame).await);
    let vector = || answer(UnitFrame::AttachedGraphic(Ibm2250Model1));
    let (opened, ()) = tokio::join!(Dcb::open_sections(&dd, 0..33), vector());
    assert!(matches!(opened, Err(Error::Sections { total: 32, .. })));

    let is_other_kind =
        |error| matches!(error, OpenError::Attach { reason: LinkError::OtherKind, .. });
    let (opened, ()) = tokio::join!(ibm2848_gam::Dcb::open(&dd), vector());
    assert!(is_other_kind(opened.unwrap_err()));
    let ibm2260 = Device {
        is_printer: false,
        model: Model::Three,
        line_addressing: true,
        nondestructive_cursor: true,
        keyboard: true,
    };
    let (opened, ()) = tokio::join!(Dcb::open(&dd), answer(UnitFrame::Attached(ibm2260)));
    assert!(matches!(opened, Err(Error::Open(error)) if is_other_kind(error.clone())));
}

#[tokio::test]
async fn after_a_loss_nothing_is_written_until_the_program_has_reattached() {
    let (listener, dd) = listen("A0").await;
    let (dcb, mut peer) = tokio::join!(Dcb::open(&dd), Peer::opened(&listener, Ibm2250Model3));
    let (mut dcb, picture) = (dcb.unwrap(), Picture::from_bytes(0, hex("2A81")).unwrap());
    peer.expect("07 0000, 01 2A81, 27 0000", dcb.update(&picture)).await.unwrap();
    drop(peer);
    assert!(matches!(dcb.attention().await, Err(Error::Disconnected(LinkError::Closed))));
    assert!(matches!(dcb.gcntrl(Control::Alm).await, Err(Error::Disconnected(_))));

    let (back, mut peer) = tokio::join!(dcb.reattach(), Peer::opened(&listener, Ibm2250Model3));
    back.unwrap();
    peer.expect("07 0000, 01 2A81, 27 0000", dcb.update(&picture)).await.unwrap();
}
