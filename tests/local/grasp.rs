//! GRASP's thirteen routines: every mode, and every return value that can arise.

use ibm2848_gam::{
    Dcb, Dd, Decb, Ebcdic, IoError,
    grasp::{
        Error, ebcdic, gaap, gaq, gclose, gdap, gerase, glineno, gncp, gnunits, gopen, gread,
        gunit, gwait, gwrite,
    },
};
use serde_json::json;

use crate::{
    FIRST, attentions, dd, local_daemon, paper, set_faults, soon,
    support::{Daemon, wait_for},
    text,
};

fn rtnval<T>(outcome: Result<T, Error>) -> u8 {
    outcome.map_or_else(|error| error.rtnval(), |_| 0)
}

async fn open_model(model: &str) -> (Daemon, Dcb) {
    let daemon = local_daemon(&["--model", model]);
    let dcb = gopen(&[dd(&daemon)], "GRAPHIC ", "IOE", "BASIC", 0).await.unwrap();
    (daemon, dcb)
}

async fn finish(started: Result<Decb, Error>) -> Result<String, Error> {
    Ok(gwait(started.unwrap()).await?.to_string())
}

fn padded(written: &str, length: usize) -> Vec<Ebcdic> {
    ebcdic(&text(&format!("{written:length$}")))
}

#[tokio::test]
async fn gopen_returns_0_to_6() {
    let daemon = local_daemon(&[]);
    let only = |name, device: &str| Dd::new(name, daemon.line().to_string(), device.parse());
    let job = [dd(&daemon), only("PAPER", "A2"), only("ABSENT", "A7")];
    for (ddname, options, attntype, gncpvalue, expected) in [
        ("NINELONGS", "IO", "BASIC", 1, 1),
        ("", "IO", "BASIC", 1, 1),
        ("GRAPHIC", "E", "BASIC", 1, 2),
        ("GRAPHIC", "IO", "EXPRESS", 1, 3),
        ("OTHER", "IO", "BASIC", 1, 4),
        ("PAPER", "O", "BASIC", 1, 5),
        ("ABSENT", "IO", "BASIC", 1, 6),
        ("GRAPHIC", "IO", "BASIC", 100, 6),
        ("GRAPHIC", "IO", "BASIC", 99, 0),
    ] {
        let opened = gopen(&job, ddname, options, attntype, gncpvalue).await;
        assert_eq!(rtnval(opened), expected, "{ddname} {options} {attntype} {gncpvalue}");
    }
}

#[tokio::test]
async fn gopen_allows_what_its_options_name() {
    let daemon = local_daemon(&[]);
    for options in ["I", "O", "IO", "IE", "OE", "IOE"] {
        let dcb = gopen(&[dd(&daemon)], "GRAPHIC", options, "BASIC", 3).await.unwrap();
        for (letter, started) in [
            ('I', gread("B", &dcb, 960, 1)),
            ('O', gwrite("B", &dcb, &padded("", 960), 1)),
            ('E', gerase(" ", &dcb, 1)),
        ] {
            match finish(started).await {
                Err(Error::Permanent(IoError::Macrf(_))) => assert!(!options.contains(letter)),
                other => assert!(other.is_ok() && options.contains(letter)),
            }
        }
        gclose(&dcb).await;
    }
}

#[tokio::test]
async fn gncp_and_gnunits_read_the_dd_statement() {
    let daemon = local_daemon(&[]);
    let job = [dd(&daemon).gncp(7)];
    assert_eq!((gnunits(&job, "GRAPHIC "), gnunits(&job, "OTHER")), (3, 0));
    for (gncpvalue, expected) in [(0, 7), (2, 2)] {
        let dcb = gopen(&job, "GRAPHIC", "I", "BASIC", gncpvalue).await.unwrap();
        assert_eq!(gncp(&dcb), expected);
        gclose(&dcb).await;
    }
}

#[tokio::test]
async fn gaap_and_gdap_return_0_to_2() {
    let (_daemon, dcb) = open_model("3").await;
    let gacb = gaap(&dcb).unwrap();
    assert_eq!(rtnval(gaap(&dcb)), 2);
    assert_eq!(rtnval(gdap(&gacb)), 0);
    assert_eq!(rtnval(gdap(&gacb)), 2);

    let again = gaap(&dcb).unwrap();
    gclose(&dcb).await;
    assert_eq!(rtnval(gaap(&dcb)), 1);
    assert_eq!(rtnval(gdap(&again)), 1);
}

#[tokio::test]
async fn gaq_in_each_mode_sets_gunit() {
    let (daemon, dcb) = open_model("3").await;
    let gacb = gaap(&dcb).unwrap();
    let query = async |mode, unit| (soon(gaq(&gacb, mode, unit)).await.unwrap(), gunit(&gacb));
    assert_eq!(query("C", 0).await, (false, 0));

    attentions(&daemon, &dcb, &[1, 2, 2, 1, 2, 1]).await;
    assert_eq!(query("W", 2).await, (true, 2));
    assert_eq!(query("W", 0).await, (true, 1));
    assert_eq!(query("C", 1).await, (true, 1));
    assert_eq!(query("R", 0).await, (true, 2));
    assert_eq!(query("C", 0).await, (true, 2));
    assert_eq!(query("C", 2).await, (false, 2));
    query("X", 0).await;
    assert_eq!(query("C", 0).await, (false, 2));
}

#[tokio::test]
async fn gaq_returns_1_and_2() {
    let (_daemon, dcb) = open_model("3").await;
    let gacb = gaap(&dcb).unwrap();
    for (mode, unit, expected) in [
        ("WC", 0, 1),
        ("", 0, 1),
        ("Q", 0, 1),
        ("W", 26, 2),
        ("C", 26, 2),
        ("R", 1, 2),
        ("X", 1, 2),
    ] {
        assert_eq!(rtnval(gaq(&gacb, mode, unit).await), expected, "{mode} {unit}");
    }
}

#[tokio::test]
async fn gread_in_each_mode() {
    let (daemon, dcb) = open_model("21").await;
    for (mode, stored, shown) in [("M", "HI", " HI"), ("SM", "HI", "▶HI"), ("B", "▶HI", "")] {
        for lock in ["", "L"] {
            daemon.press(FIRST, "{erase}{start}HI{enter}");
            let read = finish(gread(&format!("{mode}{lock}"), &dcb, 240, 1)).await.unwrap();
            assert_eq!(read.trim_end_matches([' ', '▬']), stored);
            assert_eq!(daemon.rows(FIRST)[0].trim_end_matches('▬'), shown);
            assert_eq!(daemon.is_locked(FIRST), lock == "L");
        }
    }
}

#[tokio::test]
async fn gwrite_in_each_mode() {
    let (daemon, dcb) = open_model("21").await;
    let (screenful, line) = (padded("NEW", 240), [vec![glineno(2)], padded("NEW", 3)].concat());
    for (mode, string, shown) in [
        ("B", &screenful, ["   NEW", ""]),
        ("EB", &screenful, ["NEW", ""]),
        ("A", &line, ["OLD", "NEW"]),
        ("EA", &line, ["", "NEW"]),
    ] {
        for lock in ["", "L"] {
            daemon.press(FIRST, "{erase}OLD");
            finish(gwrite(&format!("{mode}{lock}"), &dcb, string, 1)).await.unwrap();
            assert_eq!(daemon.rows(FIRST)[..2], shown, "{mode}{lock}");
            assert_eq!(daemon.is_locked(FIRST), lock == "L");
        }
    }
    finish(gwrite("B", &dcb, &padded("LOG", 3), 3)).await.unwrap();
    wait_for("the line", || (paper(&daemon).trim_end() == "LOG").then_some(()));
}

#[tokio::test]
async fn gerase_in_each_mode() {
    let (daemon, dcb) = open_model("22").await;
    for lockcode in ["", " ", "L"] {
        daemon.press(FIRST, "{start}HI{enter}");
        finish(gerase(lockcode, &dcb, 1)).await.unwrap();
        assert_eq!(daemon.rows(FIRST).concat(), "");
        assert_eq!(daemon.is_locked(FIRST), lockcode == "L");
    }
}

#[tokio::test]
async fn gerase_gread_and_gwrite_return_1_2_and_4() {
    let (_daemon, dcb) = open_model("3").await;
    let line = [glineno(1)];
    let wrong_mode = [gerase("X", &dcb, 1), gread("A", &dcb, 9, 1), gwrite("M", &dcb, &line, 1)];
    assert_eq!(wrong_mode.map(rtnval), [1; 3]);
    for unit in [0, 4, 26] {
        let started =
            [gerase("", &dcb, unit), gread("M", &dcb, 9, unit), gwrite("A", &dcb, &line, unit)];
        assert_eq!(started.map(rtnval), [2; 3]);
    }
    assert_eq!(["A", "B"].map(|mode| rtnval(gwrite(mode, &dcb, &[], 1))), [4; 2]);
}

#[tokio::test]
async fn the_buffer_modes_return_3_for_another_models_size() {
    for (model, size) in [("1", 240), ("2", 480), ("3", 960), ("21", 240), ("22", 480)] {
        let (_daemon, dcb) = open_model(model).await;
        for length in [239, 240, 480, 960, 961] {
            let expected = if length == size { 0 } else { 3 };
            assert_eq!(["B", "BL"].map(|mode| rtnval(gread(mode, &dcb, length, 1))), [expected; 2]);
            let write = |mode| rtnval(gwrite(mode, &dcb, &padded("", length.into()), 1));
            assert_eq!(["B", "BL", "EB", "EBL"].map(write), [expected; 4]);
        }
    }
}

#[tokio::test]
async fn gwait_returns_0_to_3() {
    let (daemon, dcb) = open_model("3").await;
    let read = async |keys, max_length| {
        daemon.press(FIRST, &format!("{{erase}}{keys}{{enter}}"));
        finish(gread("M", &dcb, max_length, 1)).await
    };
    assert_eq!(read("{start}HELLO", 5).await.unwrap(), "HELLO");
    assert_eq!(read("{start}HELLO", 80).await.unwrap(), "HELLO");

    let long = read("{start}HELLO", 4).await.unwrap_err();
    assert_eq!(long.rtnval(), 1);
    assert!(matches!(long, Error::Truncated(stored) if stored == text("HELL")));
    assert_eq!(rtnval(read("HELLO", 80).await), 3);

    assert_eq!(rtnval(finish(gerase("L", &dcb, 1)).await), 2);
    assert_eq!(rtnval(finish(gwrite("A", &dcb, &padded("*NO LINE", 7), 1)).await), 2);
    set_faults(&daemon, &json!({ "buffer_parity": 1.0 }));
    assert_eq!(rtnval(read("{start}HELLO", 80).await), 2);
}

#[test]
fn glineno_gives_f0_to_fb_and_f0_when_out_of_range() {
    let lines: Vec<u8> = (1..=12).map(|line| glineno(line).0).collect();
    assert_eq!(lines, (0xF0..=0xFB).collect::<Vec<u8>>());
    assert_eq!([0, 13, 255].map(glineno), [Ebcdic(0xF0); 3]);
}
