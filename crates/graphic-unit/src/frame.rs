//! Finds what a program shows, by running a copy of it for its next frame.

use ibm2848_code::local::GraphicModel;

use crate::{
    beam::{Micros, Point, Size},
    buffer::Buffer,
    cycle::{CycleFinder, State},
    pen::MOST_PARTS,
    picture::{Cursor, Picture, Text},
    processor::{Halt, Processor, Screen},
};

/// A frame is cut off at either limit. A program that uses each byte of the buffer once meets neither.
const MOST_STEPS: usize = 70_000;
const LONGEST: Micros = 2_000_000;

/// The bytes between a character mode order and the next order.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Field {
    pub first: u16,
    pub last: u16,
    pub is_protected: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Frame {
    pub picture: Picture,
    /// In the order drawn.
    pub fields: Vec<Field>,
    /// The place and size of a character that would lengthen the last run of text.
    run_goes_on: Option<(Point, Size)>,
}

/// The copy that runs ahead.
struct Preview {
    model: GraphicModel,
    processor: Processor,
    buffer: Buffer,
}

impl Frame {
    /// From a timer order until the program is back at it. For a loop that has none, once round the loop.
    pub fn next(model: GraphicModel, processor: Processor, buffer: Buffer) -> Self {
        let mut preview = Preview { model, processor, buffer };
        let mut frame = preview.draw_next();
        for Text { text, .. } in &mut frame.picture.text {
            text.truncate(text.trim_end().len());
        }
        frame.picture.room = frame.cursor(&preview.buffer).map_or(0, |(index, address)| {
            let field = frame.fields[index];
            if field.is_protected { 0 } else { (address..=field.last).len() }
        });
        frame
    }

    /// The field and the address of the cursor that the keys move: of several, the first that is
    /// drawn in an unprotected field.
    pub fn cursor(&self, buffer: &Buffer) -> Option<(usize, u16)> {
        let cursors = self.fields.iter().enumerate().filter_map(|(index, field)| {
            Some((index, (field.first..=field.last).find(|address| buffer.has_cursor(*address))?))
        });
        cursors.min_by_key(|(index, _)| self.fields[*index].is_protected)
    }

    fn with(mut self, later: Self) -> Self {
        self.picture.append(later.picture);
        self.fields.extend(later.fields);
        self
    }
}

impl Preview {
    fn draw_next(&mut self) -> Frame {
        if !self.processor.is_at_timer(&self.buffer) {
            let mut cycle = CycleFinder::default();
            let (rest, has_arrived) =
                self.draw_until(|from, processor, buffer| cycle.closes(from, processor, buffer));
            if !has_arrived {
                return rest;
            }
        }
        let (start, mut parts) = (self.processor.address, Vec::new());
        for _ in 0..MOST_PARTS {
            let address = self.processor.address;
            let (part, has_arrived) = self.draw_part();
            parts.push((address, part));
            if !has_arrived {
                break;
            }
            if self.processor.address == start {
                // The picture is then the same whichever part is due.
                parts.sort_by_key(|(address, _)| *address);
                return parts
                    .into_iter()
                    .map(|(_, part)| part)
                    .reduce(Frame::with)
                    .unwrap_or_default();
            }
        }
        // These are the frames of a film, and not the parts of one picture.
        parts.swap_remove(0).1
    }

    /// Draws as far as a timer order, or once round a loop.
    fn draw_part(&mut self) -> (Frame, bool) {
        let (address, start) = (self.processor.address, State::of(&self.processor, &self.buffer));
        self.draw_until(|_, processor, buffer| {
            processor.address == address && State::of(processor, buffer) == start
        })
    }

    /// Draws as far as a timer order, or a step that `is_last` picks, and gives whether it got there.
    fn draw_until(
        &mut self,
        mut is_last: impl FnMut(u16, &Processor, &Buffer) -> bool,
    ) -> (Frame, bool) {
        let Self { model, processor, buffer } = self;
        let (mut frame, mut time, mut steps) = (Frame::default(), 0, 0);
        let has_arrived = loop {
            let from = processor.address;
            time += match processor.step(*model, buffer, &mut frame) {
                Err(Halt::EndOfSequence | Halt::ManualInputBusy) => break false,
                // A detect that is still to come takes nothing from the picture.
                outcome => outcome.unwrap_or(0),
            };
            steps += 1;
            if processor.is_at_timer(buffer) || is_last(from, processor, buffer) {
                break true;
            }
            if steps == MOST_STEPS || time > LONGEST {
                frame.picture.cut_off();
                break false;
            }
        };
        (frame, has_arrived)
    }
}

impl Screen for Frame {
    fn point(&mut self, at: Point) {
        self.picture.points.push(at);
    }

    fn vector(&mut self, from: Point, to: Point) {
        self.picture.vectors.push([from, to]);
    }

    fn character(&mut self, at: Point, size: Size, shown: char, has_cursor: bool) {
        if has_cursor {
            self.picture.cursors.push(Cursor { at, size });
        }
        match self.picture.text.last_mut() {
            Some(run) if self.run_goes_on == Some((at, size)) => run.text.push(shown),
            _ if shown == ' ' => return,
            _ => self.picture.text.push(Text { at, size, text: shown.into() }),
        }
        self.run_goes_on = Some((Point { x: at.x + size.width(), ..at }, size));
    }

    fn unlit_cursor(&mut self, at: Point, size: Size) {
        self.picture.unlit_cursor.get_or_insert(Cursor { at, size });
    }

    fn field_byte(&mut self, address: u16, is_protected: bool) {
        match self.fields.last_mut() {
            Some(field) if field.last + 1 == address => field.last = address,
            _ => self.fields.push(Field { first: address, last: address, is_protected }),
        }
    }
}
