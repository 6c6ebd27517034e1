//! Sketching. The buffer follows the pen; the host only reads where the cross has got to.

use std::time::Duration;

use ibm2848_gam::graphic::{Attention, Control, Dcb, Error};
use tokio::time::{MissedTickBehavior, interval};

use super::{
    pad::{COMMANDS, Label, Pad},
    tracking,
};

const BETWEEN_READS: Duration = Duration::from_millis(25);

pub async fn run(dcb: &mut Dcb) -> Result<(), Error> {
    dcb.gcntrl(Control::Ind(&COMMANDS.map(|(_, key, ..)| key))).await?;
    let mut pad = Pad::new();
    loop {
        let picture = pad.picture(dcb.origin())?;
        dcb.update(&picture).await?;
        let mut attention = next_attention(dcb).await?;
        if let Attention::LightPen(detect) = &attention
            && picture.label_of(detect) == Some(&Label::Sheet)
        {
            pad.begin_stroke(detect.beam);
            attention = draw_stroke(dcb, &mut pad).await?;
        }
        let command = match attention {
            Attention::LightPen(detect) => picture.label_of(&detect).copied(),
            Attention::FunctionKey { number, .. } => {
                COMMANDS.iter().find(|(_, key, ..)| *key == number).map(|(label, ..)| *label)
            }
            Attention::Cancel | Attention::AsynchronousError(_) => Some(Label::Menu),
            _ => None,
        };
        match command {
            Some(Label::Undo) => pad.undo(),
            Some(Label::Erase) => pad = Pad::new(),
            Some(Label::Menu) => return Ok(()),
            _ => {}
        }
    }
}

/// The tracking of the last stroke may have come to its GEOS again before it was replaced.
async fn next_attention(dcb: &mut Dcb) -> Result<Attention, Error> {
    while let Some(attention) = dcb.waiting_attention() {
        if !matches!(attention, Attention::EndOfSequence(_)) {
            return Ok(attention);
        }
    }
    dcb.attention().await
}

/// Draws after the cross until there is an attention: a key, or the GEOS that says the pen has gone.
async fn draw_stroke(dcb: &mut Dcb, pad: &mut Pad) -> Result<Attention, Error> {
    let mut clock = interval(BETWEEN_READS);
    clock.set_missed_tick_behavior(MissedTickBehavior::Delay);
    clock.reset();
    loop {
        let picture = pad.picture(dcb.origin())?;
        dcb.update(&picture).await?;
        let attention = tokio::select! {
            attention = dcb.attention() => Some(attention?),
            _ = clock.tick() => None,
        };
        let cross = picture.operand(&tracking::Label::Cross.into())?;
        let stored = dcb.gread_str(cross, dcb.origin()).await?.point().unwrap_or_default();
        let at = pad.pen_at(stored);
        pad.draw_to(at);
        if let Some(attention) = attention {
            pad.end_stroke(at);
            return Ok(attention);
        }
    }
}
