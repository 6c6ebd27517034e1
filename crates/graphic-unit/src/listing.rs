//! A buffer's bytes as orders, under the names of IBM's macros.

use std::fmt;

use ibm2848_code::local::GraphicModel;

use crate::{
    beam::{RASTER_UNIT, Size},
    font,
    order::{self, Figure, ManualOperation, Mode, Order},
};

/// The most pairs of text, or of other data, on one line.
const TEXT_PAIRS: usize = 24;
const DATA_PAIRS: usize = 8;

/// Writes bytes as one order, vector or piece of text on each line. Addresses are hexadecimal, and
/// coordinates are decimal buffer units.
///
/// ```
/// use ibm2848_code::local::GraphicModel;
/// use ibm2848_graphic_unit::Listing;
///
/// let bytes = [0x2A, 0x44, 0xC8, 0xC9, 0x2A, 0xFF, 0x01, 0x00];
/// let listing = Listing::new(GraphicModel::Ibm2250Model3, 0x100, &bytes);
/// assert_eq!(listing.to_string(), "0100  GECP B\n0102  GTXT 'HI'\n0104  GTRU 0100\n");
/// ```
#[derive(Debug, Clone, Copy)]
pub struct Listing<'a> {
    model: GraphicModel,
    origin: u16,
    bytes: &'a [u8],
}

impl<'a> Listing<'a> {
    /// `origin` is the buffer address of the first byte.
    pub fn new(model: GraphicModel, origin: u16, bytes: &'a [u8]) -> Self {
        Self { model, origin, bytes }
    }

    /// The line for the first of `pairs`, and how many of them it covers.
    fn line(self, mode: &mut Option<Mode>, pairs: &[[u8; 2]]) -> (String, usize) {
        let pair = |n: u16| pairs.get(usize::from(n)).copied().map_or(0, u16::from_be_bytes);
        if order::is_order(pair(0)) {
            let (order, length) = Order::decode(self.model, pair);
            *mode = if let Order::Enter(entered) = order { Some(entered) } else { None };
            let known = describe(order).filter(|_| pairs.len() >= length.into());
            let length = pairs.len().min(length.into());
            return (known.unwrap_or_else(|| constant(pairs[..length].as_flattened())), length);
        }
        let zeros = pairs.iter().take_while(|pair| **pair == [0, 0]).count();
        let is_data = |pair: &&[u8; 2]| !order::is_order(u16::from_be_bytes(**pair));
        let data = |most| &pairs[..pairs.iter().take(most).take_while(is_data).count()];
        let beam = |is_lit| if is_lit { 'U' } else { 'B' };
        match mode {
            Some(Mode::Absolute(_)) if zeros >= DATA_PAIRS => {
                (format!("GDV 0,0,U  ({} times)", zeros / 2), zeros / 2 * 2)
            }
            Some(Mode::Incremental(_)) if zeros >= DATA_PAIRS => {
                (format!("GDV +0,+0,U  ({zeros} times)"), zeros)
            }
            _ if zeros >= DATA_PAIRS => (format!("DC {}X'00'", 2 * zeros), zeros),
            Some(Mode::Absolute(_)) if data(2).len() == 2 => {
                let (target, is_lit) = order::absolute(pair(0), pair(1));
                let at = target.on_screen().unwrap_or_default();
                (format!("GDV {},{},{}", at.x, at.y, beam(is_lit)), 2)
            }
            Some(Mode::Incremental(_)) => {
                let (offset, is_lit) = order::increment(pair(0));
                let [dx, dy] = offset.map(|units| i32::from(units) * i32::from(RASTER_UNIT));
                (format!("GDV {dx:+},{dy:+},{}", beam(is_lit)), 1)
            }
            Some(Mode::Characters { .. }) => {
                (text(data(TEXT_PAIRS).as_flattened()), data(TEXT_PAIRS).len())
            }
            _ => (constant(data(DATA_PAIRS).as_flattened()), data(DATA_PAIRS).len()),
        }
    }
}

impl fmt::Display for Listing<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut address = usize::from(self.origin);
        let mut write = |line: &str, length: usize| {
            let start = address % self.model.buffer_size();
            address += length;
            writeln!(f, "{start:04X}  {line}")
        };
        let (odd_start, even) = self.bytes.split_at(self.bytes.len().min((self.origin & 1).into()));
        let (mut pairs, odd_end) = even.as_chunks();
        if !odd_start.is_empty() {
            write(&constant(odd_start), 1)?;
        }
        let mut mode = None;
        while !pairs.is_empty() {
            let (line, length) = self.line(&mut mode, pairs);
            write(&line, 2 * length)?;
            pairs = &pairs[length..];
        }
        if odd_end.is_empty() { Ok(()) } else { write(&constant(odd_end), 1) }
    }
}

fn describe(order: Order) -> Option<String> {
    Some(match order {
        Order::Enter(Mode::Absolute(Figure::Point)) => "GEPM".into(),
        Order::Enter(Mode::Absolute(Figure::Vector)) => "GEVM".into(),
        Order::Enter(Mode::Incremental(Figure::Point)) => "GEPI2".into(),
        Order::Enter(Mode::Incremental(Figure::Vector)) => "GEVI2".into(),
        Order::Enter(Mode::Characters { size, is_protected }) => {
            let name = if is_protected { "GECP" } else { "GECF" };
            format!("{name} {}", if size == Size::Large { 'L' } else { 'B' })
        }
        Order::NoOp2 => "GNOP2".into(),
        Order::NoOp4 => "GNOP4".into(),
        Order::EndSequence => "GEOS".into(),
        Order::StartTimer => "GSRT".into(),
        Order::StartTimerExtended { disables_keyboards, manual_input } => {
            let keyboards = if disables_keyboards { "DISABLE" } else { "ENABLE" };
            let operands = manual_input.map(|(operation, address)| match operation {
                ManualOperation::Test => format!(",TEST,{address:04X}"),
                ManualOperation::End => format!(",END,{address:04X}"),
                ManualOperation::Cancel => format!(",CANCEL,{address:04X}"),
                ManualOperation::FunctionKey => format!(",PFK,{address:04X}"),
            });
            format!("GSRTE {keyboards}{}", operands.unwrap_or_default())
        }
        Order::DeferDetects => "GDRD".into(),
        Order::EnableSwitchDetects => "GESD".into(),
        Order::DisableDetects => "GDPD".into(),
        Order::EnableNoSwitchDetects => "GENSD".into(),
        Order::PermitInterrupts => "GPDI".into(),
        Order::StorePosition(address) => format!("GSXY {address:04X}"),
        Order::MoveAddress(address, pair) => format!("GMVA {address:04X},{pair:04X}"),
        Order::MoveData(address, pair) => format!("GMVD {address:04X},BDATA={pair:04X}"),
        Order::TransferOnDetect(address) => format!("GTDD {address:04X}"),
        Order::TransferOnNoDetect(address) => format!("GTND {address:04X}"),
        Order::Transfer(address) => format!("GTRU {address:04X}"),
        Order::TransferOnCount(address, count) => format!("GTCT {address:04X},COUNT={count}"),
        Order::Undefined => return None,
    })
}

fn constant(bytes: &[u8]) -> String {
    let digits: Vec<String> = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
    format!("DC X'{}'", digits.concat())
}

/// A code that is not a character's own is written in braces.
fn text(codes: &[u8]) -> String {
    let written = codes.iter().map(|&code| match font::shown(code) {
        shown if font::code(shown) == Some(code) => shown.to_string(),
        _ => format!("{{{code:02X}}}"),
    });
    format!("GTXT '{}'", written.collect::<String>())
}
