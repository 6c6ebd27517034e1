//! Express attention handling: POLST, ANALYZ and GSERV.

use ibm2848_gam::{AttentionError, Dcb, Dd, Gtype, ListItem, PollList, ReadType};

use crate::{SECOND, attentions, local_daemon, open, soon};

fn analyzed(polst: &mut PollList) -> Option<u8> {
    polst.analyz().map(|item| item.unit())
}

#[tokio::test]
async fn analyz_resets_the_bit_and_resumes_where_it_left_off() {
    let (daemon, dcb) = open(Dcb::options(), &[]).await;
    let mut polst = PollList::new([&dcb]).unwrap();
    assert_eq!(analyzed(&mut polst), None);

    attentions(&daemon, &dcb, &[2, 2, 1]).await;
    assert_eq!(analyzed(&mut polst), Some(1));
    attentions(&daemon, &dcb, &[1]).await;
    assert_eq!([(); 3].map(|()| analyzed(&mut polst)), [Some(2), Some(1), None]);
}

#[tokio::test]
async fn gserv_serves_a_program_that_does_its_own_analysis() {
    let (daemon, dcb) = open(Dcb::options(), &[]).await;
    let mut polst = PollList::new([&dcb]).unwrap();
    attentions(&daemon, &dcb, &[2]).await;

    let bits = |polst: &PollList| polst.items().map(ListItem::gcb).collect::<Vec<_>>();
    assert_eq!(bits(&polst), [false, true], "the printer is not on the list");
    assert!(polst.items().nth(1).unwrap().gserv());
    assert_eq!(bits(&polst), [false, false]);
    assert_eq!(analyzed(&mut polst), None);
}

#[tokio::test]
async fn one_list_serves_several_dcbs_and_close_takes_one_off() {
    let daemon = local_daemon(&[]);
    let open_one = async |device: &str| {
        let dd = Dd::new(device, daemon.line().to_string(), [device.parse().unwrap()]);
        Dcb::open(&dd).await.unwrap()
    };
    let (first, second) = (open_one("A0").await, open_one("A1").await);
    let mut polst = PollList::new([&first, &second]).unwrap();
    attentions(&daemon, &first, &[1]).await;
    first.close().await;
    assert_eq!(polst.items().count(), 1);

    let (item, ()) = tokio::join!(biased; soon(polst.wait()), async {
        daemon.press(SECOND, "{start}HELLO{enter}");
    });
    let item = item.unwrap();
    assert_eq!((item.dcb(), item.unit()), (&second, 1));
    assert_eq!(second.gread(ReadType::Dsm, 1, 0).await.unwrap().text().to_string(), "HELLO");
}

#[tokio::test]
async fn waiting_ends_when_the_2848_goes_away() {
    let (daemon, dcb) = open(Dcb::options(), &[]).await;
    let mut polst = PollList::new([&dcb]).unwrap();
    drop(daemon);
    assert!(matches!(soon(polst.wait()).await, Err(AttentionError::Disconnected(_))));
}

#[tokio::test]
async fn a_basic_dcb_cannot_be_polled() {
    let (_daemon, dcb) = open(Dcb::options().gtype(Gtype::Basic), &[]).await;
    let error = PollList::new([&dcb]).unwrap_err();
    assert_eq!(error.to_string(), "this needs a DCB opened with GTYPE=EXPRESS");
}
