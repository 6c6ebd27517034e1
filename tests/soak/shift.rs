//! One line's share of a soak: its operators, its host program, and what became of each message.

use std::{
    collections::BTreeMap,
    sync::atomic::Ordering,
    time::{Duration, Instant},
};

use fastrand::Rng;
use ibm2848_btam::{
    Adapter, Dcb, DeviceAddress, Message, Place, Station, Terminals, Text, UnitAddress,
};
use serde_json::{Value, json};
use tokio::time::timeout;

use crate::{cable::Laid, support::PATIENCE};

pub const DISPLAYS: usize = 4;

/// Short, to keep the soak short. On a busy machine sound answers miss it, which tests more.
const TIME_OUT: Duration = Duration::from_millis(60);

macro_rules! tally {
    ($($(#[$doc:meta])* $field:ident),+ $(,)?) => {
        #[derive(Debug, Default)]
        pub struct Tally { $($(#[$doc])* pub $field: u64),+ }

        impl Tally {
            pub fn plus(self, more: Self) -> Self {
                Self { $($field: self.$field + more.$field),+ }
            }
        }
    };
}

tally! {
    entered,
    /// The host got exactly what was typed.
    delivered,
    /// The host only ever got something else.
    damaged_messages,
    /// The keyboard unlocked, and the host had got nothing.
    lost,
    /// The host got a message from a display that had none.
    misaddressed,
    duplicates,
    writes,
    /// A write reported success, and the screen was not what was written.
    damaged_screens,
    /// A screen changed after its write had been checked.
    screens_touched_later,
    screens_wrong_at_the_end,
    /// Calls that failed after their retries, and were made again.
    failed_calls,
    transmissions,
    data_checks,
    time_outs,
    dropped_connections,
}

/// A message whose keyboard has not been seen to unlock.
#[derive(Debug)]
struct Entered {
    text: String,
    received: Vec<String>,
}

pub struct Shift {
    /// The daemon's URL for this line's stations, up to the unit.
    url: String,
    agent: ureq::Agent,
    cable: Laid,
    terminals: Terminals,
    random: Rng,
    waiting: BTreeMap<Station, Entered>,
    /// What each screen should show on its first row. The other rows should be blank.
    written: BTreeMap<Station, String>,
    tally: Tally,
}

impl Shift {
    pub fn new(url: String, cable: Laid, seed: u64) -> Self {
        let adapter = Adapter::dial(cable.address).timeout(TIME_OUT).baud(0);
        let config = ureq::Agent::config_builder().proxy(None).timeout_global(Some(PATIENCE));
        Self {
            url,
            agent: config.build().new_agent(),
            cable,
            terminals: Terminals::with_dcb(adapter, Dcb::new().erropt("ERWC".parse().unwrap())),
            random: Rng::with_seed(seed),
            waiting: BTreeMap::new(),
            written: BTreeMap::new(),
            tally: Tally::default(),
        }
    }

    #[tokio::main(flavor = "current_thread")]
    pub async fn work(mut self, messages: u64) -> Tally {
        let unit = UnitAddress::A0;
        let displays =
            || DeviceAddress::all().take(DISPLAYS).map(|device| Station { unit, device });
        while self.tally.entered < messages {
            for station in displays().zip(self.tally.entered..messages).map(|(station, _)| station)
            {
                self.enter(station);
            }
            let started = Instant::now();
            while !self.waiting.is_empty() {
                assert!(started.elapsed() < PATIENCE, "stuck with {:?}", self.waiting);
                self.serve().await;
            }
        }
        let wrong = displays().filter(|station| !self.look(*station).0).count();
        let counts = self.terminals.lerb().totals;
        Tally {
            screens_wrong_at_the_end: wrong as u64,
            transmissions: counts.transmissions,
            data_checks: counts.data_checks,
            time_outs: counts.time_outs,
            dropped_connections: self.cable.drops.load(Ordering::Relaxed),
            ..self.tally
        }
    }

    fn enter(&mut self, station: Station) {
        self.tally.screens_touched_later += u64::from(!self.look(station).0);
        self.tally.entered += 1;
        let text = self.numbered("M", self.tally.entered);
        let keys = json!({ "keys": format!("{{erase}}{{start}}{text}{{enter}}") });
        let url = format!("{}/keys", self.url_of(station));
        self.agent.post(url).send_json(keys).unwrap().body_mut().read_to_vec().unwrap();
        self.waiting.insert(station, Entered { text, received: Vec::new() });
    }

    /// 8 to 38 characters, so that every value of the LRC occurs.
    fn numbered(&mut self, kind: &str, number: u64) -> String {
        let length = self.random.usize(..=30);
        let filling: String = (0..length).map(|_| self.random.alphanumeric()).collect();
        format!("{kind}{number:06}-{}", filling.to_ascii_uppercase())
    }

    async fn serve(&mut self) {
        match timeout(TIME_OUT * 30, self.terminals.next_message()).await {
            Ok(Ok(message)) => return self.answer(message).await,
            Ok(Err(_)) => self.tally.failed_calls += 1,
            Err(_) => {}
        }
        // A message that has been lost would never come.
        for station in self.waiting.keys().copied().collect::<Vec<_>>() {
            if !self.look(station).1 {
                self.settle(station);
            }
        }
    }

    async fn answer(&mut self, Message { station, text, .. }: Message) {
        let Some(entered) = self.waiting.get_mut(&station) else {
            println!("misaddressed: {text} from {}", self.url_of(station));
            self.tally.misaddressed += 1;
            return;
        };
        entered.received.push(text.to_string());
        let reply = self.numbered("W", self.tally.writes);
        self.written.insert(station, reply.clone());
        let started = Instant::now();
        loop {
            assert!(started.elapsed() < PATIENCE, "cannot write to {station}");
            let reply = Text::parse(&reply).unwrap();
            if self.terminals.write(station, Place::Erased, &reply).await.is_err() {
                self.tally.failed_calls += 1;
                continue;
            }
            self.tally.writes += 1;
            match self.look(station) {
                (false, _) => self.tally.damaged_screens += 1,
                (true, true) => return,
                (true, false) => return self.settle(station),
            }
        }
    }

    fn settle(&mut self, station: Station) {
        let Entered { text, received } = self.waiting.remove(&station).unwrap();
        if !received.contains(&text) {
            println!("{text} at {} came as {received:?}", self.url_of(station));
        }
        *match received.len() {
            0 => &mut self.tally.lost,
            _ if received.contains(&text) => &mut self.tally.delivered,
            _ => &mut self.tally.damaged_messages,
        } += 1;
        self.tally.duplicates += received.len().saturating_sub(1) as u64;
    }

    /// Whether the screen is what was last written, and whether the keyboard is locked.
    fn look(&self, station: Station) -> (bool, bool) {
        let mut response = self.agent.get(self.url_of(station)).call().unwrap();
        let display: Value = response.body_mut().read_json().unwrap();
        let shown: String =
            display["rows"].as_array().unwrap().iter().filter_map(Value::as_str).collect();
        let expected = self.written.get(&station).map_or("", String::as_str);
        (shown.trim_end() == expected, display["locked"] == true)
    }

    fn url_of(&self, station: Station) -> String {
        format!("{}.{}.{}", self.url, station.unit, station.device)
    }
}
