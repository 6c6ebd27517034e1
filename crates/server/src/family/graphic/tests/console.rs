//! A host of the first display, which gives the channel programs of MVS's console.

use std::time::Duration;

use ibm2848_code::{
    Ebcdic,
    local::{Ccw, UnitFrame},
};
use ibm2848_graphic_unit::font;
use tokio::{sync::mpsc, time::sleep};

use crate::{
    family::graphic::state::Graphic,
    line::{StationHandle, channel::Subchannels},
};

/// The addresses of a message of 8 characters, and of an entry area of 8 on the line below.
const MESSAGE: u16 = 0x0A;
const ENTRY: u16 = 0x16;

pub struct Console {
    display: StationHandle,
    frames: mpsc::UnboundedReceiver<UnitFrame>,
    has_attention: bool,
    /// Whether it says where its chains begin and end.
    pub marks_chains: bool,
}

pub fn control(code: u8, address: u16) -> Ccw {
    Ccw::control(code, address.to_be_bytes().map(Ebcdic).into()).unwrap()
}

pub fn write(hex: &str) -> Ccw {
    let bytes = hex::decode(hex.replace(' ', "")).unwrap();
    Ccw::write(0x01, bytes.into_iter().map(Ebcdic).collect()).unwrap()
}

fn write_text(text: &str) -> Ccw {
    let codes = format!("{text:8}").chars().map(|it| Ebcdic(font::code(it).unwrap())).collect();
    Ccw::write(0x01, codes).unwrap()
}

fn other(code: u8, count: u16) -> Ccw {
    Ccw::other(code, count).unwrap()
}

impl Console {
    pub async fn attach(display: StationHandle) -> Self {
        let (sender, frames) = mpsc::unbounded_channel();
        display.call_on(|line: &mut Graphic, at| line.attach(at, sender)).await.unwrap();
        Self { display, frames, has_attention: false, marks_chains: true }
    }

    pub async fn open(&mut self) {
        let blanks = "40".repeat(8);
        let orders = format!("2A82 2A02 4000 0FFC 2A44 {blanks} 1500 2A40 {blanks} 2AFF 0000");
        self.chain([control(0x07, 0), write(&orders)]).await;
        self.answer("READY").await;
    }

    /// Gives what its reads have stored. Each command takes a moment, in which keys could come.
    pub async fn chain(&mut self, commands: impl IntoIterator<Item = Ccw>) -> Vec<u8> {
        if self.marks_chains {
            self.display.call_on(Graphic::begin_chain).await.unwrap();
        }
        let mut stored = Vec::new();
        for ccw in commands {
            self.display.call_on(|line: &mut Graphic, at| line.start(at, ccw)).await.unwrap();
            loop {
                match self.frames.recv().await.unwrap() {
                    UnitFrame::Ended(ending) => {
                        break stored.extend(ending.data.iter().map(|it| it.0));
                    }
                    frame => self.has_attention |= matches!(frame, UnitFrame::Interrupt(_)),
                }
            }
            sleep(Duration::from_millis(2)).await;
        }
        if self.marks_chains {
            self.display.call_on(Graphic::end_chain).await.unwrap();
        }
        stored
    }

    /// Waits for a key, and gives the first two bytes of its code.
    pub async fn key(&mut self) -> Vec<u8> {
        while !std::mem::take(&mut self.has_attention) {
            self.has_attention = matches!(self.frames.recv().await, Some(UnitFrame::Interrupt(_)));
        }
        self.chain([other(0x0E, 2)]).await
    }

    pub async fn read_entry(&mut self) -> String {
        let at_entry = || control(0x07, ENTRY);
        let codes = self
            .chain([at_entry(), other(0x0F, 2), at_entry(), other(0x02, 8), control(0x27, 0)])
            .await;
        let character = |code| font::characters().find(|it| font::code(*it) == Some(code));
        codes.into_iter().filter_map(character).collect::<String>().trim_end().to_owned()
    }

    /// Leaves the entry area as it is.
    pub async fn tell(&mut self, message: &str) {
        self.chain([control(0x07, MESSAGE), write_text(message), control(0x27, 0)]).await;
    }

    pub async fn answer(&mut self, message: &str) {
        let at_entry = || control(0x07, ENTRY);
        let entry = [at_entry(), write_text(""), at_entry(), other(0x0F, 2), control(0x27, 0)];
        self.chain([control(0x07, MESSAGE), write_text(message)].into_iter().chain(entry)).await;
    }
}
