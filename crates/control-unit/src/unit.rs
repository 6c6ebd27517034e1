//! One 2848 and the devices that it drives.

use ibm2848_code::{DeviceAddress, Station};

use crate::{ConfigError, Display, Key, KeyError, Printer, UnitConfig, config::check_displays};

/// A 2848 Display Control.
#[derive(Debug, Clone)]
pub struct ControlUnit {
    config: UnitConfig,
    displays: Vec<Display>,
    printer: Option<(DeviceAddress, Printer)>,
    pub(crate) switched_on: bool,
}

impl ControlUnit {
    pub(crate) fn new(config: UnitConfig) -> Result<Self, ConfigError> {
        check_displays(config.model, config.keyboards.len())?;
        let displays =
            config.keyboards.iter().map(|keyboard| Display::new(&config, *keyboard)).collect();
        let printer = config.printer_station().map(|station| (station.device, Printer::default()));
        Ok(Self { config, displays, printer, switched_on: true })
    }

    /// Its model and features.
    pub fn config(&self) -> &UnitConfig {
        &self.config
    }

    /// Whether it answers a host.
    pub fn is_switched_on(&self) -> bool {
        self.switched_on
    }

    /// The display at `device`.
    pub fn display(&self, device: DeviceAddress) -> Option<&Display> {
        self.displays.get(index(device)?)
    }

    /// Its printer and the printer's address.
    pub fn printer(&self) -> Option<(Station, &Printer)> {
        let (device, printer) = self.printer.as_ref()?;
        Some((Station { unit: self.config.address, device: *device }, printer))
    }

    pub(crate) fn displays(&self) -> impl Iterator<Item = (Station, &Display)> {
        self.config.displays().zip(&self.displays)
    }

    pub(crate) fn display_mut(&mut self, device: DeviceAddress) -> Option<&mut Display> {
        self.displays.get_mut(index(device)?)
    }

    pub(crate) fn printer_mut(&mut self) -> Option<&mut Printer> {
        self.printer.as_mut().map(|(_, printer)| printer)
    }

    pub(crate) fn has_something_to_send(&self) -> bool {
        let printer_has = self.printer().is_some_and(|(_, printer)| printer.has_news());
        self.switched_on && (printer_has || self.displays.iter().any(Display::has_message))
    }

    /// Presses all of `keys` or none: they are tried on a copy.
    pub(crate) fn press(&mut self, station: Station, keys: &[Key]) -> Result<(), KeyError> {
        let mut printer = self.printer.clone();
        let display = self.display_mut(station.device).ok_or(KeyError::NotADisplay(station))?;
        keys.iter().try_for_each(|key| display.check_has(*key))?;
        let mut copy = display.clone();
        for key in keys {
            copy.press(*key)?;
            if let Some((_, printer)) = &mut printer {
                feed(printer, &mut copy);
            }
        }
        *display = copy;
        self.printer = printer;
        Ok(())
    }

    /// Gives a free printer to the first display that waits for it, and names that display.
    pub(crate) fn serve_print_key(&mut self) -> Option<Station> {
        let (_, printer) = self.printer.as_mut().filter(|(_, printer)| printer.is_free())?;
        let (station, display) = self
            .config
            .displays()
            .zip(&mut self.displays)
            .find(|(_, display)| display.wants_printer())?;
        feed(printer, display);
        Some(station)
    }
}

fn index(device: DeviceAddress) -> Option<usize> {
    device.number().map(|number| usize::from(number - 1))
}

fn feed(printer: &mut Printer, display: &mut Display) {
    if printer.is_free()
        && let Some(text) = display.take_print()
    {
        printer.load_screen(text);
    }
}
