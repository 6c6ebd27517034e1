//! What is kept out of a channel program while it is under way.

use ibm2848_graphic_unit::{GraphicUnit, Pen, Point};

/// Of the pen's doings within one chain, the last so many are kept.
const MOST_POSTPONED: usize = 16;

pub struct Chain {
    /// The unit when its picture was last whole, which is what people are shown meanwhile.
    pub shown: GraphicUnit,
    pub postponed: Vec<PenInput>,
}

#[derive(Clone, Copy)]
pub enum PenInput {
    Hold(Option<Pen>),
    Tap(Point),
}

impl Chain {
    /// Of a pen that only moves, the last place is enough.
    pub fn postpone(&mut self, input: PenInput) {
        let switch = |input: &PenInput| match input {
            PenInput::Hold(pen) => Some(pen.map(|pen| pen.pressed)),
            PenInput::Tap(_) => None,
        };
        let only_moves = self.postponed.last_chunk::<2>().is_some_and(|last| {
            switch(&input).is_some() && last.iter().all(|last| switch(last) == switch(&input))
        });
        if only_moves {
            self.postponed.pop();
        } else if self.postponed.len() == MOST_POSTPONED {
            self.postponed.remove(0);
        }
        self.postponed.push(input);
    }
}
