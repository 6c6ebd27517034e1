//! The menu. The pen reports an address in the buffer, and the label before it says what was picked.

use ibm2848_gam::graphic::{
    Attention, Control, Dcb, Error, GraphicModel, OrderError, Orders, Picture, Size,
};

use super::{
    page::{MIDDLE, centred, polyline, rectangle},
    polyhedron::Polyhedron,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Choice {
    Sketch,
    Solid,
    Console,
}

/// Each with its function key, its name and what it is.
const CHOICES: [(Choice, u8, &str, &str); 3] = [
    (Choice::Sketch, 1, "SKETCH", "DRAW ON THE GLASS WITH THE PEN"),
    (Choice::Solid, 2, "TURN A SOLID", "SEE A DESIGN FROM EVERY SIDE"),
    (Choice::Console, 3, "RUN A COMPUTER", "THE CONSOLE OF A SYSTEM/360 MODEL 91"),
];

/// Waits for a choice. CANCEL gives none, and nor does a damaged buffer, which must be written anew.
pub async fn run(dcb: &mut Dcb) -> Result<Option<Choice>, Error> {
    let picture = picture(dcb)?;
    dcb.gcntrl(Control::Ind(&CHOICES.map(|(_, key, ..)| key))).await?;
    dcb.gwrite_str(&picture).await?;
    if dcb.model() == GraphicModel::Ibm3250 {
        // From here on, `update` changes the picture by batched writes.
        dcb.set_continuous_refresh(true).await?;
    }
    loop {
        let choice = match dcb.attention().await? {
            Attention::LightPen(detect) => picture.label_of(&detect).copied(),
            Attention::FunctionKey { number, .. } => {
                CHOICES.iter().find(|(_, key, ..)| *key == number).map(|(choice, ..)| *choice)
            }
            Attention::Cancel | Attention::AsynchronousError(_) => return Ok(None),
            _ => None,
        };
        if choice.is_some() {
            return Ok(choice);
        }
        // A detect has stopped the buffer.
        dcb.update(&picture).await?;
    }
}

fn picture(dcb: &Dcb) -> Result<Picture<Choice>, OrderError> {
    let title = match dcb.model() {
        GraphicModel::Ibm3250 => "THE IBM 3250 GRAPHICS DISPLAY SYSTEM",
        _ => "THE IBM 2250 DISPLAY UNIT",
    };
    let mut orders = Orders::new(dcb.origin());
    // The pen is blind to these lines.
    orders.gsrt().gdpd();
    centred(&mut orders, (MIDDLE, 3800), Size::Large, title);
    polyline(&mut orders, [(400, 3660), (3696, 3660)]);
    centred(&mut orders, (MIDDLE, 3380), Size::Large, "PRESS THE PEN ON ONE OF THESE");
    for (y, line) in [
        (400, "THERE ARE NO PIXELS HERE: A BEAM DRAWS EACH LINE, OVER AND OVER."),
        (280, "THE PEN SEES IT GO BY, SO THE COMPUTER KNOWS WHAT YOU POINT AT."),
    ] {
        centred(&mut orders, (MIDDLE, y), Size::Basic, line);
    }

    orders.gesd();
    for ((choice, key, name, remark), y) in CHOICES.into_iter().zip([2750, 1950, 1150]) {
        orders.label(choice);
        draw_icon(&mut orders, choice, (850, y));
        orders.move_to((1450, y + 80)).text(Size::Large, &format!("{key}  {name}"));
        orders.move_to((1692, y - 80)).text(Size::Basic, remark);
    }
    orders.repeat().assemble()
}

fn draw_icon(orders: &mut Orders<Choice>, choice: Choice, (x, y): (i32, i32)) {
    match choice {
        Choice::Sketch => {
            let star = [(0, 300), (176, -243), (-285, 93), (285, 93), (-176, -243), (0, 300)];
            polyline(orders, star.map(|(dx, dy)| (x + dx, y + dy)));
        }
        Choice::Solid => Polyhedron::cube().draw(orders, (x, y), 320.0),
        Choice::Console => {
            rectangle(orders, (x - 270, y - 250), (x + 270, y + 250));
            for (dy, length) in [(150, 380), (50, 260), (-50, 330), (-150, 110)] {
                polyline(orders, [(x - 190, y + dy), (x - 190 + length, y + dy)]);
            }
        }
    }
}
