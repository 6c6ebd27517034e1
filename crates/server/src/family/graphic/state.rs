//! The displays of a line: what people do at them, and when their viewers are told.

use std::sync::Arc;

use fastrand::Rng;
use ibm2848_code::{Station, dialogue::Writing};
use ibm2848_graphic_unit::{self as graphic, DisplayId, GraphicUnit, Keys, Picture, Point};
use tokio::{
    sync::{oneshot, watch},
    time::Instant,
};

use super::{
    chain::{Chain, PenInput},
    exchange::Exchange,
    unit::Unit,
    view::{Rendering, Surroundings},
};
use crate::{
    config::{self, Faults},
    line::watch::Viewers,
    station::{KeyError, Refused, View, station_id},
};

pub struct Graphic {
    pub unit: Unit,
    pub displays: Vec<Display>,
    pub faults: Faults,
    pub dice: Rng,
    pub unit_checks: u64,
    pub wants_reopening: bool,
    viewers: Viewers,
}

pub struct Display {
    pub id: DisplayId,
    pub station: Station,
    pub name: String,
    pub exchange: Exchange,
    pub chain: Option<Chain>,
    /// Each is dropped when the pen's press has been seen or missed.
    taps: Vec<oneshot::Sender<()>>,
    rendering: Rendering,
    /// Whether the rendering may be out of date, and whether the viewers' view may be.
    is_stale: bool,
    has_news: bool,
    next_view_at: Instant,
}

/// The server has only stations of the line, and so of the unit.
pub fn display_at(station: Station) -> DisplayId {
    DisplayId::at(station.device).expect("a graphic line has at most four displays")
}

impl Graphic {
    pub fn new(settings: &config::Graphic, line: &config::Line, unit: Unit) -> Self {
        let display = |station| Display {
            id: display_at(station),
            station,
            name: station_id(&line.name, station),
            exchange: Exchange::default(),
            chain: None,
            taps: Vec::new(),
            rendering: Rendering::new(Picture::default()),
            is_stale: false,
            has_news: false,
            next_view_at: Instant::now(),
        };
        let mut state = Self {
            unit,
            displays: settings.stations().map(display).collect(),
            faults: Faults::default(),
            dice: Rng::with_seed(0),
            unit_checks: 0,
            wants_reopening: false,
            viewers: Viewers::default(),
        };
        state.change_faults(line.faults.clone());
        state
    }

    pub fn change_faults(&mut self, faults: Faults) {
        self.unit.set_switched_on(faults.units_off.is_empty());
        self.dice = Rng::with_seed(faults.seed);
        self.faults = faults;
    }

    pub fn press_keys(&mut self, id: DisplayId, keys: Keys) -> Result<(), KeyError> {
        let interrupting = keys.last().copied().filter(|key| key.interrupts());
        let outcome = self.unit.press(id, keys);
        let exchange = &mut self.displays[id.index()].exchange;
        if let Some(key) = interrupting.filter(|_| outcome.is_ok()) {
            exchange.note_interrupting_key(key);
        }
        self.follow();
        let is_busy = self.displays[id.index()].exchange.dialogue().writing == Writing::UnderWay;
        match outcome {
            Err(graphic::KeyError::NoCursor | graphic::KeyError::Stopped) if is_busy => {
                Err(KeyError::new(Refused::Busy, "the host is still changing the picture"))
            }
            outcome => outcome.map(|()| self.publish(id)).map_err(KeyError::from),
        }
    }

    /// A chain keeps the pen out until it has ended.
    pub fn use_pen(&mut self, id: DisplayId, input: PenInput) {
        match (&mut self.displays[id.index()].chain, input) {
            (Some(chain), _) => chain.postpone(input),
            (None, PenInput::Hold(pen)) => self.unit.hold_pen(id, pen),
            (None, PenInput::Tap(at)) => self.unit.tap(id, at),
        }
    }

    /// What is given ends when the beam has been by.
    pub fn tap(&mut self, id: DisplayId, at: Point) -> Result<oneshot::Receiver<()>, KeyError> {
        if !self.unit.is_switched_on() {
            return Err(graphic::KeyError::SwitchedOff.into());
        }
        self.use_pen(id, PenInput::Tap(at));
        let (sender, receiver) = oneshot::channel();
        let taps = &mut self.displays[id.index()].taps;
        taps.retain(|tap| !tap.is_closed());
        taps.push(sender);
        Ok(receiver)
    }

    pub fn picture(&self, id: DisplayId) -> Picture {
        self.shown(id).picture(id)
    }

    pub fn view_of(&self, id: DisplayId) -> View {
        let display = &self.displays[id.index()];
        let surroundings = Surroundings {
            id: display.name.clone(),
            has_host: self.unit.has_host(id),
            lock: self.unit.lock(id).or_else(|| self.shown(id).lock(id)),
            dialogue: display.exchange.dialogue(),
        };
        let fresh = display.is_stale.then(|| Rendering::new(self.picture(id)));
        fresh.as_ref().unwrap_or(&display.rendering).view(self.shown(id), id, surroundings)
    }

    pub fn subscribe(&mut self, id: DisplayId) -> watch::Receiver<Arc<View>> {
        self.render(id);
        self.publish(id);
        self.viewers.subscribe(self.displays[id.index()].station, self.view_of(id))
    }

    /// Takes in what has become of the unit's displays.
    pub fn follow(&mut self) {
        for id in self.unit.take_changed() {
            self.note_change(id);
        }
        for display in &mut self.displays {
            let hardware = self.unit.display(display.id);
            display.has_news |= display.exchange.follow(hardware);
            if !hardware.has_press() && display.chain.is_none() {
                display.taps.clear();
            }
        }
    }

    pub fn note_change(&mut self, id: DisplayId) {
        if let Some(display) = self.displays.get_mut(id.index()) {
            (display.is_stale, display.has_news) = (true, true);
        }
    }

    /// When there is something to do, though nothing else happens.
    pub fn due(&self) -> Option<Instant> {
        let views = self.displays.iter().filter(|it| it.has_news).map(|it| it.next_view_at);
        let exchanges = self.displays.iter().filter_map(|it| it.exchange.deadline());
        views.chain(exchanges).chain(self.unit.due()).min()
    }

    pub fn publish_what_is_due(&mut self) {
        for id in DisplayId::ALL.into_iter().take(self.displays.len()) {
            let display = &mut self.displays[id.index()];
            display.has_news &= self.viewers.are_watching(display.station);
            if display.has_news && display.next_view_at <= Instant::now() {
                self.publish(id);
            }
        }
    }

    /// Tells the viewers now. Whoever has pressed a key must not then find the view from before it.
    pub fn publish(&mut self, id: DisplayId) {
        let station = self.displays[id.index()].station;
        if self.viewers.are_watching(station) {
            self.render(id);
            self.viewers.publish(station, self.view_of(id));
            let display = &mut self.displays[id.index()];
            display.next_view_at = Instant::now() + display.rendering.gap();
            display.has_news = false;
        }
    }

    fn render(&mut self, id: DisplayId) {
        if std::mem::take(&mut self.displays[id.index()].is_stale) {
            let picture = self.picture(id);
            self.displays[id.index()].rendering.update(picture);
        }
    }

    fn shown(&self, id: DisplayId) -> &GraphicUnit {
        self.displays[id.index()].chain.as_ref().map_or(&self.unit, |chain| &chain.shown)
    }
}
