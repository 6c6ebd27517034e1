//! When a negative answer is held back, so that an idle host does not spin.

use std::time::Duration;

use ibm2848_control_unit::Units;
use tokio::time::Instant;

pub struct Hold {
    longest: Duration,
    until: Option<Instant>,
    /// Polls that are still to be answered at once, because something on the line waits for the host.
    hurried: usize,
    /// Enough for the host to get round any list. One that has not found the message by then is not
    /// polling for it, and must not spin because of it.
    hurried_at_most: usize,
}

impl Hold {
    pub fn new(longest: Duration, units: &Units) -> Self {
        const SPARE_POLLS: usize = 16;
        // Each unit has its displays, a printer and a general poll.
        let addresses: usize = units.iter().map(|unit| unit.config().keyboards.len() + 2).sum();
        let mut hold =
            Self { longest, until: None, hurried: 0, hurried_at_most: addresses + SPARE_POLLS };
        hold.units_changed(units);
        hold
    }

    pub fn until(&self) -> Option<Instant> {
        self.until
    }

    pub fn units_changed(&mut self, units: &Units) {
        self.hurried = if units.has_something_to_send() { self.hurried_at_most } else { 0 };
    }

    /// A poll has found nothing. Says whether its answer is held.
    pub fn begin(&mut self) -> bool {
        if self.hurried > 0 {
            self.hurried -= 1;
        } else if !self.longest.is_zero() {
            self.until = Some(Instant::now() + self.longest);
        }
        self.until.is_some()
    }

    /// Says whether a held answer is to go now. `cut_short` is any reason of the caller's own.
    pub fn ends(&mut self, cut_short: bool) -> bool {
        self.until
            .take_if(|until| cut_short || self.hurried > 0 || *until <= Instant::now())
            .is_some()
    }
}

#[cfg(test)]
mod tests {
    use ibm2848_code::UnitAddress;
    use ibm2848_control_unit::{Key, UnitConfig};

    use super::*;

    const LONGEST: Duration = Duration::from_millis(20);

    fn units() -> Units {
        Units::new([UnitConfig::new(UnitAddress::A0)]).unwrap()
    }

    #[tokio::test(start_paused = true)]
    async fn an_idle_poll_waits_its_time_and_no_longer() {
        let mut hold = Hold::new(LONGEST, &units());
        assert!(hold.begin());
        tokio::time::sleep(Duration::from_millis(19)).await;
        assert!(!hold.ends(false));
        tokio::time::sleep(Duration::from_millis(1)).await;
        assert!(hold.ends(false));
        assert!(!Hold::new(Duration::ZERO, &units()).begin());
    }

    #[tokio::test(start_paused = true)]
    async fn a_message_hurries_the_host_but_not_for_ever() {
        let mut units = units();
        let mut hold = Hold::new(LONGEST, &units);
        assert!(hold.begin());
        units.press("A0A1".parse().unwrap(), &[Key::Enter]).unwrap();
        hold.units_changed(&units);
        assert!(hold.ends(false));

        let unheld = (0..1000).take_while(|_| !hold.begin()).count();
        assert!((4..100).contains(&unheld), "{unheld}");
    }
}
