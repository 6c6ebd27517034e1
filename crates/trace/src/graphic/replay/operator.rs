//! The person's part of a replay, played through the daemon's HTTP routes.

use std::net::SocketAddr;

use ibm2848_code::local::GraphicModel;
use ibm2848_graphic_unit::{DisplayId, Point, Size};
use serde_json::{Value, json};
use ureq::http::Method;

use crate::{
    Peer,
    graphic::{
        ExpectedPicture, Step,
        picture::{Element, State},
        step::station,
    },
    replay::{Failure, routes::Routes},
};

pub(super) struct Operator(Routes);

impl Operator {
    pub fn find(peer: &Peer, http: SocketAddr, model: GraphicModel) -> Result<Self, Failure> {
        let (routes, line) = Routes::find(peer, http)?;
        let terminal = if model == GraphicModel::Ibm3250 { "3250" } else { "2250" };
        if line["terminal"] == terminal {
            return Ok(Self(routes));
        }
        let name = routes.line;
        Err(Failure::Differs(format!("the trace needs a {terminal}, and line {name:?} has none")))
    }

    pub fn operate(&self, step: &Step) -> Result<(), Failure> {
        let path = |id: &DisplayId, rest| self.0.path(station(*id), rest);
        let (method, path, body) = match step {
            Step::Keys(id, keys) => {
                (Method::POST, path(id, "/keys"), json!({ "keys": keys.to_string() }))
            }
            Step::Tap(id, at) => (Method::POST, path(id, "/pen"), json!({ "x": at.x, "y": at.y })),
            Step::Power(on) => {
                let units_off: &[&str] = if *on { &[] } else { &["A0"] };
                (Method::PUT, self.0.faults_path(), json!({ "units_off": units_off }))
            }
            _ => return Ok(()),
        };
        self.0.call(method, &path, Some(&body)).map(drop)
    }

    pub fn look(&self, id: DisplayId) -> Result<ExpectedPicture, Failure> {
        let path = self.0.path(station(id), "");
        picture(&self.0.get_json(&path)?)
            .ok_or_else(|| Failure::Differs(format!("{path} is not the view of a vector display")))
    }
}

fn picture(view: &Value) -> Option<ExpectedPicture> {
    let point = |x: &Value, y: &Value| Point::new(x.as_i64()?, y.as_i64()?).ok();
    let centre = |item: &Value| point(&item["x"], &item["y"]);
    let size = |item: &Value| if item["large"] == true { Size::Large } else { Size::Basic };
    let list = |name: &str| view[name].as_array().map(|items| items.iter());

    let vectors = list("vectors")?.map(|ends| {
        Some(Element::Vector([point(&ends[0], &ends[1])?, point(&ends[2], &ends[3])?]))
    });
    let points = list("points")?.map(|at| point(&at[0], &at[1]).map(Element::Point));
    let text = list("text")?
        .map(|run| Some(Element::Text(centre(run)?, size(run), run["text"].as_str()?.to_owned())));
    let cursors =
        list("cursors")?.map(|cursor| Some(Element::Cursor(centre(cursor)?, size(cursor))));
    let state = State {
        running: view["running"].as_bool(),
        locked: view["locked"].as_bool(),
        lamps: list("lamps")?.map(|lamp| lamp.as_u64()?.try_into().ok()).collect(),
    };
    let elements = vectors.chain(points).chain(text).chain(cursors).collect::<Option<_>>()?;
    Some(ExpectedPicture { elements, state })
}
