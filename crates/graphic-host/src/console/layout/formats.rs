//! The operator's commands, and their formats drawn as IBM's manuals print them.

use ibm2848_gam::graphic::{Orders, Point, Size};

/// The verbs of the manual's figure 2. Braces hold a choice and brackets an option, with `|` between
/// alternatives, of which there may be five.
const FORMATS: [(&str, &str); 16] = [
    ("CANCEL", "{jobname|unitaddr}[,DUMP]"),
    ("DISPLAY", "{A|N|Q|R|T} or {JOBNAMES|STATUS|U|jobname}"),
    ("HALT", "EOD"),
    ("HOLD", "{jobname|Q}"),
    ("LOG", "'text'"),
    ("MODIFY", "procname.id,{CLASS=classnames|parameters}"),
    ("MOUNT", "unitaddr,VOL=({SL|NL},serial)[,USE=STORAGE|,USE=PUBLIC|,USE=PRIVATE]"),
    ("RELEASE", "{jobname|Q}"),
    ("REPLY", "id,'text'"),
    ("RESET", "jobname,{PRTY=nn|CLASS=class}"),
    ("SET", "DATE=yy.ddd[,CLOCK=hh.mm.ss]"),
    ("START", "procname[.id][,unitaddr][,serial][,keyword=value]"),
    ("STOP", "{procname.id|unitaddr|JOBNAMES|STATUS}"),
    ("UNLOAD", "unitaddr"),
    ("VARY", "unitaddr,{ONLINE|OFFLINE}"),
    ("WRITELOG", "[classname|CLOSE]"),
];

/// From one alternative to the next.
const ROW: i32 = 104;

/// The room that a brace or a bracket takes, and how far its ends turn in.
const FENCE: i32 = 56;
const SERIF: i32 = 16;

pub(super) fn verbs() -> impl Iterator<Item = &'static str> {
    FORMATS.into_iter().map(|(verb, _)| verb)
}

/// Both points are at the left edge, and half way up.
pub(super) fn draw<L>(orders: &mut Orders<L>, verb: usize, operation: Point, operand: Point) {
    let (verb, mut rest) = FORMATS[verb];
    words(orders, verb, operation);
    let Point { mut x, y } = operand;
    while let Some((before, group)) = rest.find(['{', '[']).map(|start| rest.split_at(start)) {
        let is_choice = group.starts_with('{');
        let (alternatives, after) = group[1..].split_once(['}', ']']).unwrap_or_default();
        x = words(orders, before, Point { x, y });
        x = stack(orders, alternatives, is_choice, Point { x, y });
        rest = after;
    }
    words(orders, rest, Point { x, y });
}

/// Capitals are large, and small letters are of the basic size. Gives the right edge.
fn words<L>(orders: &mut Orders<L>, text: &str, Point { mut x, y }: Point) -> i32 {
    let size = |letter: &u8| if letter.is_ascii_lowercase() { Size::Basic } else { Size::Large };
    for run in text.as_bytes().chunk_by(|a, b| size(a) == size(b)) {
        let size = size(&run[0]);
        orders.move_to((x + size.width() / 2, y)).text(size, &String::from_utf8_lossy(run));
        x += run.iter().map(|_| size.width()).sum::<i32>();
    }
    x
}

/// One alternative above another, between braces or brackets. Gives the right edge.
fn stack<L>(orders: &mut Orders<L>, alternatives: &str, is_choice: bool, at: Point) -> i32 {
    let half_height = alternatives.split('|').map(|_| ROW / 2).sum::<i32>();
    let rows = (0..).map(|row| at.y + half_height - ROW / 2 - row * ROW);
    let placed = alternatives.split('|').zip(rows);
    let ends = placed.map(|(text, y)| words(orders, text, Point { x: at.x + FENCE, y }));
    let right = ends.max().unwrap_or(at.x);

    let (top, bottom) = (at.y + half_height, at.y - half_height);
    for (x, inwards) in [(at.x + FENCE / 2, SERIF), (right + FENCE / 2, -SERIF)] {
        orders.move_to((x + inwards, top));
        if is_choice {
            orders
                .line_to((x, top - SERIF))
                .line_to((x, at.y + SERIF))
                .line_to((x - inwards, at.y));
            orders.line_to((x, at.y - SERIF)).line_to((x, bottom + SERIF));
        } else {
            orders.line_to((x, top)).line_to((x, bottom));
        }
        orders.line_to((x + inwards, bottom));
    }
    right + FENCE
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::console::{
        layout::picture,
        screen::{Pick, Screen},
    };

    #[test]
    fn every_format_is_on_the_screen_and_the_fullest_screen_fits_a_model_1() {
        let mut screen = Screen::new();
        for number in 10..60 {
            screen.receive(&format!("*{number} {}", "ß".repeat(200)));
        }
        for verb in 0..FORMATS.len() {
            screen.pick(Pick::Verb(verb));
            assert!(picture(&screen, 0).unwrap().bytes().len() < 8192 - 512);
        }
    }
}
