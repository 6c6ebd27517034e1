//! One display of a unit, driven in hexadecimal.

use std::time::Duration;

use ibm2848_code::{
    Ebcdic,
    local::{Ccw, Ending, GraphicModel},
};
use ibm2848_graphic_unit::{Display, DisplayId, GraphicUnit, KeyError, Keys, Pen, Picture, Point};

pub struct Bench {
    pub unit: GraphicUnit,
    pub id: DisplayId,
}

pub fn bytes(written: &str) -> Vec<u8> {
    hex::decode(written.split_whitespace().collect::<String>()).unwrap()
}

pub fn point(x: i64, y: i64) -> Point {
    Point::new(x, y).unwrap()
}

impl Bench {
    pub fn new(model: GraphicModel) -> Self {
        Self { unit: GraphicUnit::new(model), id: DisplayId::ALL[0] }
    }

    /// A 2250 model 3 that has just started these orders at address 0.
    pub fn running(orders: &str) -> Self {
        let mut bench = Self::new(GraphicModel::Ibm2250Model3);
        bench.run(0, orders);
        bench
    }

    pub fn select(&mut self, index: usize) -> &mut Self {
        self.id = DisplayId::ALL[index];
        self
    }

    pub fn send(&mut self, code: u8, data: &str) -> Ending {
        let data: Vec<Ebcdic> = bytes(data).into_iter().map(Ebcdic).collect();
        let ccw = Ccw::write(code, data.clone()).or_else(|| Ccw::control(code, data));
        self.unit.execute(self.id, &ccw.unwrap())
    }

    pub fn ask(&mut self, code: u8, count: u16) -> Ending {
        self.unit.execute(self.id, &Ccw::other(code, count).unwrap())
    }

    #[track_caller]
    pub fn must(&mut self, code: u8, data: &str) {
        assert_eq!(self.send(code, data), Ending::normal(0));
    }

    /// What a read gives, in groups of two bytes.
    #[track_caller]
    pub fn get(&mut self, code: u8, count: u16) -> String {
        let ending = self.ask(code, count);
        assert_eq!(ending.status.bits(), 0x0C);
        let pair = |pair: &[Ebcdic]| pair.iter().map(Ebcdic::to_string).collect();
        ending.data.chunks(2).map(pair).collect::<Vec<String>>().join(" ")
    }

    pub fn start(&mut self, address: u16) {
        self.must(0x27, &format!("{address:04X}"));
    }

    pub fn stop(&mut self, address: u16) {
        self.must(0x07, &format!("{address:04X}"));
    }

    pub fn write(&mut self, address: u16, data: &str) {
        self.stop(address);
        self.must(0x01, data);
    }

    pub fn run(&mut self, address: u16, orders: &str) {
        self.write(address, orders);
        self.start(address);
    }

    pub fn read(&mut self, address: u16, count: u16) -> String {
        self.stop(address);
        self.get(0x02, count)
    }

    pub fn insert_cursor(&mut self, address: u16) {
        self.stop(address);
        self.get(0x0F, 2);
    }

    pub fn sense(&mut self) -> String {
        self.get(0x04, 4)
    }

    pub fn manual_input(&mut self) -> String {
        self.get(0x0E, 3)
    }

    pub fn position(&mut self) -> String {
        self.get(0x12, 4)
    }

    pub fn wait(&mut self, milliseconds: u64) {
        self.unit.advance_to(self.unit.now() + Duration::from_millis(milliseconds));
    }

    pub fn interrupt(&mut self) -> Option<u8> {
        self.unit.take_interrupt(self.id).map(|status| status.bits())
    }

    /// The interrupt that there is after a few frames.
    pub fn interrupt_soon(&mut self) -> Option<u8> {
        self.wait(100);
        self.interrupt()
    }

    pub fn press(&mut self, keys: &str) -> Result<(), KeyError> {
        self.unit.press(self.id, &keys.parse::<Keys>()?)
    }

    pub fn tap(&mut self, x: i64, y: i64) {
        self.unit.tap(self.id, point(x, y));
    }

    pub fn hold(&mut self, x: i64, y: i64, pressed: bool) {
        self.unit.hold_pen(self.id, Some(Pen { at: point(x, y), pressed }));
    }

    pub fn display(&self) -> &Display {
        self.unit.display(self.id)
    }

    pub fn picture(&self) -> Picture {
        self.unit.picture(self.id)
    }

    pub fn vectors(&self) -> Vec<[u16; 4]> {
        self.picture().vectors.iter().map(|[from, to]| [from.x, from.y, to.x, to.y]).collect()
    }

    pub fn text(&self) -> Vec<String> {
        self.picture().text.into_iter().map(|run| run.text).collect()
    }

    /// The row and column of each cursor.
    pub fn cursors(&self) -> Vec<(usize, usize)> {
        self.picture().cursors.iter().map(|cursor| cursor.at.place()).collect()
    }
}
