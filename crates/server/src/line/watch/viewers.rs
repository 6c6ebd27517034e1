//! Who watches which station. Each has only the newest view, so a slow one skips some.

use std::{collections::BTreeMap, sync::Arc};

use ibm2848_code::Station;
use tokio::sync::watch;

use crate::station::View;

#[derive(Default)]
pub struct Viewers(BTreeMap<Station, watch::Sender<Arc<View>>>);

impl Viewers {
    /// `view` is how the station looks now.
    pub fn subscribe(&mut self, station: Station, view: View) -> watch::Receiver<Arc<View>> {
        self.0.entry(station).or_insert_with(|| watch::Sender::new(Arc::new(view))).subscribe()
    }

    pub fn stations(&self) -> Vec<Station> {
        self.0.keys().copied().collect()
    }

    /// Whether a view of `station` is worth making. One that nobody watches any more is forgotten.
    pub fn are_watching(&mut self, station: Station) -> bool {
        if self.0.get(&station).is_some_and(watch::Sender::is_closed) {
            self.0.remove(&station);
        }
        self.0.contains_key(&station)
    }

    pub fn publish(&self, station: Station, view: View) {
        if let Some(sender) = self.0.get(&station).filter(|sender| **sender.borrow() != view) {
            sender.send_replace(Arc::new(view));
        }
    }
}
