//! Table 5 of C27-6912, row by row, for every type of read that the row names.

use ibm2848_gam::{
    Completion, Condition, Dcb, IoError,
    ReadType::{self, Dsb, Dsbw, Dsm, Dsmw, Smi, Smiw},
    Sense,
};
use serde_json::json;

use crate::{FIRST, open, set_faults, support::Daemon};

const MANUAL_INPUT: [ReadType; 4] = [Dsm, Dsmw, Smi, Smiw];
const FULL_BUFFER: [ReadType; 2] = [Dsb, Dsbw];
const HELLO: &str = "{start}HELLO{enter}";
const SCREEN: u16 = 240;

struct Rig(Daemon, Dcb);

impl Rig {
    async fn new() -> Self {
        let (daemon, dcb) = open(Dcb::options(), &["--model", "21"]).await;
        Self(daemon, dcb)
    }

    async fn read(&self, keys: &str, kind: ReadType, length: u16) -> Result<Completion, IoError> {
        self.0.press(FIRST, &format!("{{erase}}{keys}"));
        self.1.gread(kind, 1, length).await
    }

    fn top_row(&self) -> String {
        self.0.rows(FIRST).swap_remove(0)
    }
}

/// The ECB, DECB+16 and DECB+17.
fn indications(read: &Completion) -> (u8, u8, u16) {
    (read.ecb(), read.code(), read.residual())
}

#[tokio::test]
async fn row_1_normal_completion() {
    let rig = Rig::new().await;
    for kind in MANUAL_INPUT {
        let read = rig.read(HELLO, kind, 5).await.unwrap();
        assert_eq!((read.condition(), indications(&read)), (Condition::Normal, (0x7F, 0, 0)));
        assert_eq!(read.text().to_string(), "HELLO");
    }
    for kind in FULL_BUFFER {
        let read = rig.read("HELLO", kind, SCREEN).await.unwrap();
        assert_eq!((read.condition(), indications(&read)), (Condition::Normal, (0x7F, 0, 0)));
        assert_eq!(read.text().to_string(), format!("{:240}", "HELLO"));
        assert_eq!(rig.top_row(), "");
    }
}

#[tokio::test]
async fn row_2_permanent_error() {
    let rig = Rig::new().await;
    set_faults(&rig.0, &json!({ "buffer_parity": 1.0 }));
    for (kinds, shown) in [(&MANUAL_INPUT[..], "ERROR ON READ"), (&FULL_BUFFER, "▶HELLO")] {
        for &kind in kinds {
            let error = rig.read(HELLO, kind, SCREEN).await.unwrap_err();
            assert!(matches!(error, IoError::Permanent { unit: 1, sense: Sense::EQUIPMENT_CHECK }));
            assert_eq!((error.ecb(), error.code()), (Some(0x41), Some(0x45)));
            assert!(rig.top_row().starts_with(shown), "{kind:?}: {}", rig.top_row());
        }
    }

    rig.read(HELLO, Dsm, 5).await.unwrap_err();
    set_faults(&rig.0, &json!({}));
    assert_eq!(rig.1.gread(Dsm, 1, 5).await.unwrap().text().to_string(), "HELLO");
}

#[tokio::test]
async fn row_3_long_length_record() {
    let rig = Rig::new().await;
    for (kinds, stored) in [(&MANUAL_INPUT[..], "HELL"), (&FULL_BUFFER, "▶HEL")] {
        for &kind in kinds {
            let read = rig.read(HELLO, kind, 4).await.unwrap();
            assert_eq!(read.condition(), Condition::LongRecord);
            assert_eq!(indications(&read), (0x7F, 0x43, 0));
            assert_eq!(read.text().to_string(), stored);
            assert!(rig.top_row().contains("HELLO"), "{kind:?} erased the screen");
        }
    }
}

#[tokio::test]
async fn row_4_short_length_record() {
    let rig = Rig::new().await;
    for (kinds, stored) in [(&MANUAL_INPUT[..], 5), (&FULL_BUFFER, SCREEN)] {
        for &kind in kinds {
            // A length of 0 stands for 960.
            for (length, count) in [(stored + 1, stored + 1), (0, 960)] {
                let read = rig.read(HELLO, kind, length).await.unwrap();
                assert_eq!(read.condition(), Condition::ShortRecord);
                assert_eq!(indications(&read), (0x7F, 0x43, count - stored));
                assert_eq!(read.text().len(), usize::from(stored));
                assert!(rig.top_row().contains("HELLO"), "{kind:?} erased the screen");
            }
        }
    }
}

async fn finds_no_message(keys: &str) {
    let rig = Rig::new().await;
    for kind in MANUAL_INPUT {
        let read = rig.read(keys, kind, 80).await.unwrap();
        assert_eq!(read.condition(), Condition::NoMessage);
        assert_eq!(indications(&read), (0x7F, 0x43, 80));
        assert!(read.text().is_empty());
    }
}

#[tokio::test]
async fn row_5a_enter_without_start() {
    finds_no_message("HELLO{enter}").await;
}

#[tokio::test]
async fn row_5b_no_enter() {
    finds_no_message("{start}HELLO").await;
}
