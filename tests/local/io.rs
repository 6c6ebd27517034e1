//! GREAD, GWRITE and GCNTRL of every type, OPEN and CLOSE.

use ibm2848_gam::{
    ControlType, Dcb, Dd, Decb, DeviceAddress, IoError, LinkError, Macrf, OpenError, ReadType, Row,
    Sense, WriteType,
};
use serde_json::json;

use crate::{
    FIRST, SECOND, dd, local_daemon, open, paper, set_faults, set_printer, soon, support::wait_for,
    text,
};

const ROW_2: Row = Row::new(2).unwrap();

async fn sense(operation: Decb) -> Sense {
    match soon(operation).await {
        Err(IoError::Permanent { sense, .. }) => sense,
        other => panic!("{other:?}"),
    }
}

#[tokio::test]
async fn every_read_type() {
    let (daemon, dcb) = open(Dcb::options(), &["--model", "22"]).await;
    for (kind, stored, shown, locked) in [
        (ReadType::Dsm, "HI", "> HI", false),
        (ReadType::Dsmw, "HI", "> HI", true),
        (ReadType::Smi, "HI", ">▶HI", false),
        (ReadType::Smiw, "HI", ">▶HI", true),
        (ReadType::Dsb, ">▶HI", "", false),
        (ReadType::Dsbw, ">▶HI", "", true),
    ] {
        daemon.press(SECOND, "{erase}>{start}HI{enter}");
        let read = dcb.gread(kind, 2, 480).await.unwrap();
        assert_eq!(read.text().to_string().trim_end_matches([' ', '▬']), stored, "{kind:?}");
        assert_eq!(daemon.rows(SECOND)[0].trim_end_matches('▬'), shown, "{kind:?}");
        assert_eq!(daemon.is_locked(SECOND), locked, "{kind:?}");
    }
}

#[tokio::test]
async fn every_write_type() {
    let (daemon, dcb) = open(Dcb::options(), &["--model", "21"]).await;
    for (kind, shown, locked) in [
        (WriteType::Dsb, ["OLDNEW", ""], false),
        (WriteType::Dsbw, ["OLDNEW", ""], true),
        (WriteType::Ebw, ["NEW", ""], false),
        (WriteType::Ebww, ["NEW", ""], true),
        (WriteType::Lne(ROW_2), ["OLD", "NEW"], false),
        (WriteType::Lnew(ROW_2), ["OLD", "NEW"], true),
        (WriteType::Ewl(ROW_2), ["", "NEW"], false),
        (WriteType::Ewlw(ROW_2), ["", "NEW"], true),
    ] {
        // The keyboard starts in the state that the write must change.
        let before = if locked { WriteType::Ebw } else { WriteType::Ebww };
        dcb.gwrite(before, 1, &text("OLD")).await.unwrap();
        let written = dcb.gwrite(kind, 1, &text("NEW")).await.unwrap();
        assert_eq!((written.ecb(), written.code()), (0x7F, 0));
        assert_eq!(daemon.rows(FIRST)[..2], shown, "{kind:?}");
        assert_eq!(daemon.is_locked(FIRST), locked, "{kind:?}");
    }
}

#[tokio::test]
async fn every_control_type() {
    let (daemon, dcb) = open(Dcb::options(), &["--model", "21"]).await;
    for (kind, locked) in [(ControlType::Ers, false), (ControlType::Ersw, true)] {
        daemon.press(FIRST, "{start}HELLO{enter}");
        dcb.gcntrl(kind, 1).await.unwrap();
        assert_eq!(daemon.rows(FIRST).concat(), "");
        assert_eq!(daemon.station(FIRST)["cursor"], json!({ "row": 1, "column": 1 }));
        assert_eq!(daemon.is_locked(FIRST), locked);
    }
}

#[tokio::test]
async fn a_message_has_its_symbols_and_nothing_to_the_right_of_a_new_line() {
    let (daemon, dcb) = open(Dcb::options(), &[]).await;
    dcb.gwrite(WriteType::Ebw, 1, &text("     HIDDEN")).await.unwrap();
    dcb.gwrite(WriteType::Lne(Row::new(1).unwrap()), 1, &text("{start}{check}")).await.unwrap();
    daemon.press(FIRST, "A{newline}B{enter}");
    assert_eq!(dcb.gread(ReadType::Dsm, 1, 0).await.unwrap().text().shown(), "■A▲B");
}

#[tokio::test]
async fn models_1_2_and_3_reject_every_type_that_leaves_the_keyboard_locked() {
    for model in ["1", "2", "3"] {
        let (daemon, dcb) = open(Dcb::options(), &["--model", model]).await;
        daemon.press(FIRST, "KEPT");
        let reads = [ReadType::Dsmw, ReadType::Smiw, ReadType::Dsbw];
        let writes =
            [WriteType::Dsbw, WriteType::Ebww, WriteType::Lnew(ROW_2), WriteType::Ewlw(ROW_2)];
        let operations = (reads.map(|kind| dcb.gread(kind, 1, 0)).into_iter())
            .chain(writes.map(|kind| dcb.gwrite(kind, 1, &text("NEW"))))
            .chain([dcb.gcntrl(ControlType::Ersw, 1)]);
        for operation in operations {
            assert_eq!(sense(operation).await, Sense::COMMAND_REJECT);
        }
        assert_eq!(daemon.rows(FIRST).concat(), "KEPT");
        assert!(!daemon.is_locked(FIRST));
    }
}

#[tokio::test]
async fn a_missing_feature_or_row_is_rejected() {
    let at = |number| WriteType::Lne(Row::new(number).unwrap());
    let (_daemon, dcb) = open(Dcb::options(), &["--model", "1"]).await;
    dcb.gwrite(at(6), 1, &text("A")).await.unwrap();
    assert_eq!(sense(dcb.gwrite(at(7), 1, &text("A"))).await, Sense::COMMAND_REJECT);

    let (_daemon, dcb) =
        open(Dcb::options(), &["--no-line-addressing", "--keyboard", "none"]).await;
    assert_eq!(sense(dcb.gwrite(at(1), 1, &text("A"))).await, Sense::COMMAND_REJECT);
    assert_eq!(sense(dcb.gread(ReadType::Dsm, 1, 0)).await, Sense::COMMAND_REJECT);
}

#[tokio::test]
async fn the_printer_takes_a_full_buffer_and_refuses_more() {
    let (daemon, dcb) = open(Dcb::options(), &[]).await;
    let page = format!("{}END", "123456789\n".repeat(122));
    let refused = dcb.gwrite(WriteType::Dsb, 3, &text(&format!("{page}X"))).await;
    assert!(matches!(refused, Err(IoError::TooLong { length: 1224, most: 1223 })));
    assert!(matches!(dcb.gwrite(WriteType::Ebw, 3, &text("A")).await, Err(IoError::Printer(3))));
    assert!(matches!(dcb.gread(ReadType::Dsb, 3, 0).await, Err(IoError::Printer(3))));
    assert!(matches!(dcb.gcntrl(ControlType::Ers, 3).await, Err(IoError::Printer(3))));

    dcb.gwrite(WriteType::Dsb, 3, &text(&page)).await.unwrap();
    wait_for("the page", || (paper(&daemon).trim_end() == page).then_some(()));
}

#[tokio::test]
async fn a_write_waits_for_the_printer_while_the_displays_go_on() {
    for state in ["not-ready", "busy"] {
        let (daemon, dcb) = open(Dcb::options().gncp(2), &[]).await;
        set_printer(&daemon, state);
        let printing = dcb.gwrite(WriteType::Dsb, 3, &text("LATE"));
        dcb.gwrite(WriteType::Ebw, 1, &text("MEANWHILE")).await.unwrap();
        assert_eq!(paper(&daemon), "");

        set_printer(&daemon, "ready");
        soon(printing).await.unwrap();
        wait_for("the line", || (paper(&daemon).trim_end() == "LATE").then_some(()));
    }
}

#[tokio::test]
async fn close_ends_the_wait_for_a_printer_that_is_not_ready() {
    let (daemon, dcb) = open(Dcb::options(), &[]).await;
    set_printer(&daemon, "not-ready");
    let printing = dcb.gwrite(WriteType::Dsb, 3, &text("NEVER"));
    soon(dcb.close()).await;
    assert_eq!(sense(printing).await, Sense::INTERVENTION_REQUIRED);
}

#[tokio::test]
async fn a_unit_that_is_off_fails_a_display_and_holds_the_printer() {
    let (daemon, dcb) = open(Dcb::options(), &[]).await;
    set_faults(&daemon, &json!({ "units_off": ["A0"] }));
    let printing = dcb.gwrite(WriteType::Dsb, 3, &text("BACK"));
    for _ in 0..2 {
        // With GNCP 1, the printer has had its turn by the second of these.
        assert_eq!(sense(dcb.gcntrl(ControlType::Ers, 1)).await, Sense::INTERVENTION_REQUIRED);
    }
    set_faults(&daemon, &json!({}));
    soon(printing).await.unwrap();
    wait_for("the line", || (paper(&daemon).trim_end() == "BACK").then_some(()));
}

#[tokio::test]
async fn a_macro_outside_macrf_or_the_dd_statement_is_refused() {
    let daemon = local_daemon(&[]);
    for (macrf, allowed) in [
        (Macrf::Read, [true, false, false]),
        (Macrf::Write, [false, true, false]),
        (Macrf::ReadControl, [true, false, true]),
        (Macrf::WriteControl, [false, true, true]),
        (Macrf::ReadWrite, [true, true, false]),
        (Macrf::All, [true, true, true]),
    ] {
        let dcb = Dcb::options().macrf(macrf).open(&dd(&daemon)).await.unwrap();
        let outcomes = [
            dcb.gread(ReadType::Dsm, 1, 0).await,
            dcb.gwrite(WriteType::Ebw, 1, &text("A")).await,
            dcb.gcntrl(ControlType::Ers, 1).await,
        ];
        assert_eq!(outcomes.map(|outcome| outcome.is_ok()), allowed, "{macrf:?}");
        dcb.close().await;
    }

    let dcb = Dcb::open(&dd(&daemon)).await.unwrap();
    for unit in [0, 4, 255] {
        let error = dcb.gcntrl(ControlType::Ers, unit).await.unwrap_err();
        assert!(matches!(error, IoError::NoSuchUnit(_)) && error.ecb().is_none());
    }
}

#[tokio::test]
async fn close_finishes_what_was_started_in_order_and_frees_the_devices() {
    let (daemon, dcb) = open(Dcb::options(), &[]).await;
    let taken = Dcb::open(&dd(&daemon)).await.unwrap_err();
    assert!(matches!(taken, OpenError::Attach { reason: LinkError::Refused(_), .. }), "{taken}");

    for digit in 0..10 {
        drop(dcb.gwrite(WriteType::Dsb, 1, &text(&digit.to_string())));
    }
    dcb.close().await;
    assert_eq!(daemon.rows(FIRST)[0], "0123456789");
    assert!(matches!(dcb.gcntrl(ControlType::Ers, 1).await, Err(IoError::Closed)));
    dcb.close().await;
    Dcb::open(&dd(&daemon)).await.unwrap();
}

#[tokio::test]
async fn an_open_that_fails_keeps_no_device() {
    let daemon = local_daemon(&[]);
    let too_many = Dd::new("GRAPHIC", daemon.line().to_string(), DeviceAddress::all().take(4));
    let error = Dcb::open(&too_many).await.unwrap_err();
    assert!(error.to_string().starts_with("cannot attach device A3"), "{error}");
    Dcb::open(&dd(&daemon)).await.unwrap();
}

#[tokio::test]
async fn a_dd_statement_picks_its_control_unit_and_the_order_of_its_units() {
    let daemon = local_daemon(&["--unit", "A0", "--unit", "B5"]);
    let devices = ["A1", "A0"].map(|device| device.parse().unwrap());
    let dd = Dd::new("B", daemon.line().to_string(), devices).control_unit("B5".parse().unwrap());
    Dcb::open(&dd).await.unwrap().gwrite(WriteType::Ebw, 1, &text("HERE")).await.unwrap();
    assert_eq!(daemon.rows("main.B5.A1")[0], "HERE");
    assert_eq!(daemon.rows(SECOND)[0], "");
}
