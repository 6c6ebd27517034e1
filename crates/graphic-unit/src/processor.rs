//! One step of a buffer program: an order, a pair of graphic data, or a character.

use ibm2848_code::local::GraphicModel;

use crate::{
    beam::{Beam, Micros, Point, Size},
    buffer::Buffer,
    font,
    manual_input::{self, ManualInput},
    order::{self, Figure, ManualOperation, Mode, Order},
    pen::{self, Detects, LightPen},
};

const PAIR_TIME: Micros = 2;
const EXTENDED_TIMER_TIME: Micros = 750;
const TRANSFER_ON_COUNT_TIME: Micros = 370;

/// Is told what the beam draws.
pub(crate) trait Screen {
    fn point(&mut self, _at: Point) {}
    fn vector(&mut self, _from: Point, _to: Point) {}
    fn character(&mut self, _at: Point, _size: Size, _shown: char, _has_cursor: bool) {}
    /// A cursor that is on a code with no place on the screen, and where the beam is.
    fn unlit_cursor(&mut self, _at: Point, _size: Size) {}
    /// Comes for every byte of a field, even one that shows nothing.
    fn field_byte(&mut self, _address: u16, _is_protected: bool) {}
}

/// A screen that nobody looks at.
impl Screen for () {}

/// Why a program does not go on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Halt {
    /// The pen saw the vector or point whose data is at this address.
    GraphicDetect(u16),
    /// The pen saw the character at this address.
    CharacterDetect(u16),
    /// GPDI found a deferred detect.
    DeferredDetect,
    EndOfSequence,
    /// GSRTE must be tried again when the host has read the manual input register.
    ManualInputBusy,
}

/// All that a step depends on, apart from the buffer.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub(crate) struct Processor {
    /// Of the next step. It is odd only between the two characters of a pair.
    pub address: u16,
    /// Whether the last start or transfer named an odd address.
    pub was_sent_to_odd: bool,
    mode: Option<Mode>,
    /// The first half of absolute data.
    x: Option<u16>,
    pub beam: Beam,
    pub pen: LightPen,
    pub manual_input: ManualInput,
}

impl Processor {
    /// Data is skipped from here to the first order at an even address.
    pub fn start(&mut self, buffer: &Buffer, address: u16) {
        self.address = buffer.after(address, address & 1);
        self.was_sent_to_odd = address & 1 == 1;
        self.mode = None;
    }

    pub fn is_at_timer(&self, buffer: &Buffer) -> bool {
        self.address & 1 == 0 && buffer.pair(self.address) == order::START_TIMER
    }

    /// Gives the time taken. Waiting for the regeneration timer is left to the caller.
    pub fn step(
        &mut self,
        model: GraphicModel,
        buffer: &mut Buffer,
        screen: &mut impl Screen,
    ) -> Result<Micros, Halt> {
        let (address, pair) = (self.address, buffer.pair(self.address));
        if address & 1 == 0 && order::is_order(pair) {
            return self.obey(model, buffer);
        }
        self.address = buffer.after(address | 1, 1);
        match self.mode {
            None => Ok(PAIR_TIME),
            Some(Mode::Absolute(figure)) => {
                let Some(x) = self.x.take() else {
                    self.x = Some(pair);
                    return Ok(0);
                };
                let start = buffer.after(address.wrapping_sub(2), 0);
                self.draw(figure, order::absolute(x, pair), start, screen)
            }
            Some(Mode::Incremental(figure)) => {
                let (offset, is_lit) = order::increment(pair);
                self.draw(figure, (self.beam.offset(offset), is_lit), address, screen)
            }
            Some(Mode::Characters { size, is_protected }) => {
                self.address = buffer.after(address, 1);
                screen.field_byte(address, is_protected);
                self.draw_character(buffer, address, size, screen)
            }
        }
    }

    fn draw(
        &mut self,
        figure: Figure,
        (target, is_lit): (Beam, bool),
        address: u16,
        screen: &mut impl Screen,
    ) -> Result<Micros, Halt> {
        let start = if figure == Figure::Vector { self.beam } else { target };
        let time = self.beam.move_to(target);
        let Some((from, to)) = start.on_screen().zip(target.on_screen()).filter(|_| is_lit) else {
            return Ok(time);
        };
        match figure {
            Figure::Point => screen.point(to),
            Figure::Vector => screen.vector(from, to),
        }
        if self.pen.aim().is_some_and(|aim| pen::sees_vector(aim, from, to)) && self.pen.detect() {
            return Err(Halt::GraphicDetect(address));
        }
        Ok(time + Micros::from(figure == Figure::Point))
    }

    fn draw_character(
        &mut self,
        buffer: &Buffer,
        address: u16,
        size: Size,
        screen: &mut impl Screen,
    ) -> Result<Micros, Halt> {
        let code = buffer.byte(address);
        if matches!(code, order::NULL | order::NEW_LINE)
            && buffer.has_cursor(address)
            && let Some(at) = self.beam.on_screen()
        {
            screen.unlit_cursor(at, size);
        }
        let shown = match code {
            order::NULL => return Ok(PAIR_TIME / 2),
            order::NEW_LINE => return Ok(self.beam.new_line(size)),
            code => font::shown(code),
        };
        let centre = self.beam.on_screen();
        let time = self.beam.space(size);
        let Some(centre) = centre else { return Ok(time) };
        screen.character(centre, size, shown, buffer.has_cursor(address));
        let is_seen = self.pen.aim().is_some_and(|aim| pen::sees_character(aim, centre, size));
        if is_seen && shown != ' ' && self.pen.detect() {
            return Err(Halt::CharacterDetect(address));
        }
        Ok(time)
    }

    fn obey(&mut self, model: GraphicModel, buffer: &mut Buffer) -> Result<Micros, Halt> {
        let start = self.address;
        let (order, pairs) = Order::decode(model, |n| buffer.pair(buffer.after(start, 2 * n)));
        self.address = buffer.after(start, 2 * pairs);
        (self.mode, self.x) = (None, None);
        match order {
            Order::Enter(mode) => self.mode = Some(mode),
            Order::NoOp2 | Order::NoOp4 | Order::Undefined => {}
            Order::EndSequence => return Err(Halt::EndOfSequence),
            Order::StartTimer => self.begin_frame(start, false),
            Order::StartTimerExtended { disables_keyboards, manual_input } => {
                self.begin_frame(start, disables_keyboards);
                if let Some((operation, address)) = manual_input {
                    self.operate(operation, address, buffer)
                        .inspect_err(|_| self.address = start)?;
                }
                return Ok(EXTENDED_TIMER_TIME);
            }
            Order::DeferDetects => self.pen.defer(),
            Order::EnableSwitchDetects => self.pen.detects = Detects::WithSwitch,
            Order::EnableNoSwitchDetects => self.pen.detects = Detects::WithoutSwitch,
            Order::DisableDetects => self.pen.detects = Detects::Disabled,
            Order::PermitInterrupts => {
                if self.pen.permit() {
                    return Err(Halt::DeferredDetect);
                }
            }
            Order::StorePosition(address) => {
                let [x, y] = self.beam.registers();
                buffer.store_pair(address, x);
                buffer.store_pair(buffer.after(address, 2), y);
            }
            Order::MoveAddress(address, pair) | Order::MoveData(address, pair) => {
                buffer.store_pair(address, pair);
            }
            Order::TransferOnDetect(address) | Order::TransferOnNoDetect(address) => {
                if self.pen.take_deferred_detect() == matches!(order, Order::TransferOnDetect(_)) {
                    self.transfer(buffer, address);
                }
            }
            Order::Transfer(address) => self.transfer(buffer, address),
            Order::TransferOnCount(address, count) => {
                self.pen.take_deferred_detect();
                buffer.store_pair(buffer.after(start, 6), count.wrapping_sub(1));
                if count != 1 {
                    self.transfer(buffer, address & !1);
                }
                return Ok(TRANSFER_ON_COUNT_TIME);
            }
        }
        Ok(PAIR_TIME * Micros::from(pairs))
    }

    fn transfer(&mut self, buffer: &Buffer, address: u16) {
        self.address = buffer.after(address & !1, 0);
        self.was_sent_to_odd = address & 1 == 1;
    }

    fn begin_frame(&mut self, timer: u16, disables_keyboards: bool) {
        self.pen.begin_frame(timer);
        self.manual_input.is_disabled = disables_keyboards;
        self.manual_input.serve_request();
    }

    fn operate(
        &mut self,
        operation: ManualOperation,
        address: u16,
        buffer: &Buffer,
    ) -> Result<(), Halt> {
        let [first, second] = buffer.pair(address).to_be_bytes();
        let with_data = |key| [key, first, second];
        match (operation, self.manual_input.is_busy()) {
            (ManualOperation::Test, true) => self.transfer(buffer, address & !1),
            (ManualOperation::Test, false) => {}
            (_, true) => return Err(Halt::ManualInputBusy),
            (ManualOperation::End, _) => self.manual_input.set(with_data(manual_input::END)),
            (ManualOperation::Cancel, _) => self.manual_input.set(with_data(manual_input::CANCEL)),
            (ManualOperation::FunctionKey, _) => {
                self.manual_input.set(with_data(manual_input::FUNCTION_KEY));
            }
        }
        Ok(())
    }
}
