//! The settings of a line of 2250s or 3250s.

use ibm2848_code::{DeviceAddress, Station, UnitAddress, choose, local::GraphicModel};
use ibm2848_graphic_unit::{DisplayId, Key, Keys};

use super::{
    ConfigError,
    table::Table,
    value::{self, Invalid},
};
use crate::limits;

/// One control unit, at address A0, and its vector displays.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Graphic {
    /// Which machine it is.
    pub model: GraphicModel,
    /// How many displays it has, from device A0 on.
    pub displays: usize,
    /// The keys that have the host bring a display back to its start.
    pub reset_keys: Keys,
}

impl Graphic {
    /// Two displays, where the model can have more than one.
    pub fn new(model: GraphicModel) -> Self {
        let reset_keys = [Key::Cancel].into_iter().collect();
        Self { model, displays: most_displays(model).min(2), reset_keys }
    }

    /// Its displays.
    pub fn stations(&self) -> impl Iterator<Item = Station> + Send + use<> {
        let devices = (1..).map_while(DeviceAddress::from_number).take(self.displays);
        devices.map(|device| Station { unit: UnitAddress::A0, device })
    }

    /// Makes it a 2250's model 1 or 3, with no more displays than that can have.
    pub fn set_model(&mut self, number: &str) -> Result<(), Invalid> {
        if self.model == GraphicModel::Ibm3250 {
            return Err(Invalid("a 3250 has no models to choose from".to_owned()));
        }
        self.model =
            match choose(number, &[1, 3]).map_err(|unknown| Invalid(unknown.to_string()))? {
                1 => GraphicModel::Ibm2250Model1,
                _ => GraphicModel::Ibm2250Model3,
            };
        self.displays = self.displays.min(most_displays(self.model));
        Ok(())
    }

    pub(super) fn name(&self) -> &'static str {
        if self.model == GraphicModel::Ibm3250 { "3250" } else { "2250" }
    }

    pub(super) fn set_reset_keys(&mut self, written: &str) -> Result<(), Invalid> {
        self.reset_keys = written.parse::<Keys>().map_err(|error| Invalid(error.to_string()))?;
        self.check_reset_keys()
    }

    /// Takes the settings of a `[[line.unit]]`.
    pub(super) fn read(&mut self, table: &mut Table<'_>) -> Result<(), ConfigError> {
        if table.parse("address")?.is_some_and(|address: UnitAddress| address != UnitAddress::A0) {
            return Err(table.error("address", format!("the unit of a {} is A0", self.name())));
        }
        if let Some(number) = table.parse::<String>("model")? {
            self.set_model(&number).map_err(|invalid| table.error("model", invalid))?;
        }
        let model = self.model;
        table.set("displays", &mut self.displays, |text| displays(model, text))
    }

    /// Gives the key and the problem, if there is one.
    pub(super) fn check(&self) -> Result<(), (&'static str, Invalid)> {
        displays(self.model, &self.displays.to_string())
            .map_err(|invalid| ("displays", invalid))?;
        self.check_reset_keys().map_err(|invalid| ("reset_keys", invalid))
    }

    /// These displays have no key that erases, so a reset is the host's work.
    fn check_reset_keys(&self) -> Result<(), Invalid> {
        let most = limits::RESET_KEYS;
        if self.reset_keys.len() <= most && self.reset_keys.iter().any(|key| key.interrupts()) {
            return Ok(());
        }
        Err(Invalid(format!(
            "only its host can clear a {}: use at most {most} keys, with {{end}}, {{cancel}} or a function key among them",
            self.name()
        )))
    }

    pub(super) fn describe(&self) -> String {
        let model = match self.model {
            GraphicModel::Ibm2250Model1 => "2250 model 1",
            GraphicModel::Ibm2250Model3 => "2250 model 3",
            _ => "3250 with Continuous Refresh",
        };
        let displays: Vec<String> = self.stations().map(|it| it.device.to_string()).collect();
        let buffer = self.model.buffer_size() / 1024;
        format!("unit A0: {model}, {buffer}K buffer, displays {}", displays.join(" "))
    }
}

fn most_displays(model: GraphicModel) -> usize {
    if model == GraphicModel::Ibm2250Model1 { 1 } else { DisplayId::ALL.len() }
}

fn displays(model: GraphicModel, text: &str) -> Result<usize, Invalid> {
    let number = value::number(text, 1..=DisplayId::ALL.len(), "a number")?;
    if number > most_displays(model) {
        return Err(value::invalid(text, "1, since a model 1 is a unit by itself"));
    }
    Ok(number)
}
