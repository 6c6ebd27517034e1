//! The routes of the pen, the picture, the buffer and the font.

use std::{collections::BTreeMap, sync::Arc};

use axum::{
    Json, Router,
    extract::State,
    http::header,
    response::IntoResponse,
    routing::{get, post},
};
use ibm2848_graphic_unit::{DisplayId, Point, Svg, font};
use serde::Deserialize;
use serde_json::Value;
use tokio::time::timeout;

use super::{
    state::{Graphic, display_at},
    view,
};
use crate::{
    http::{Body, Refusal, Routes},
    hub::Hub,
    limits,
    line::StationHandle,
    station::View,
};

pub fn routes() -> Routes {
    let font = || font::characters().map(|it| (it, font::strokes(it))).collect::<BTreeMap<_, _>>();
    Routes {
        for_staff: Router::new()
            .route("/api/stations/{id}/pen", post(tap))
            .route("/api/stations/{id}/svg", get(svg))
            .route("/api/stations/{id}/orders", get(orders)),
        for_visitors: Router::new()
            .route("/page/graphic/font.json", get(async move || Json(font()))),
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Place {
    x: Value,
    y: Value,
}

impl Place {
    fn on_screen(&self) -> Result<Point, Refusal> {
        let Some((x, y)) = self.x.as_i64().zip(self.y.as_i64()) else {
            return Err(Refusal::bad_request("x and y are whole numbers from 0 to 4095"));
        };
        Point::new(x, y).map_err(Refusal::bad_request)
    }
}

/// Gives the view from before the press, so that its `writes` never counts the answer. Returns when
/// the beam has been by, so that the next press does not replace this one.
async fn tap(
    State(hub): State<Arc<Hub>>,
    station: StationHandle,
    Body(place): Body<Place>,
) -> Result<Json<View>, Refusal> {
    let at = place.on_screen()?;
    let (view, spent) =
        call(&station, move |line, id| (line.view_of(id), line.tap(id, at))).await?;
    let spent = spent?;
    hub.pool.note_keys(&station, &[]);
    let _over = timeout(limits::HOST_UPDATE, spent).await;
    Ok(Json(view))
}

async fn svg(station: StationHandle) -> Result<impl IntoResponse, Refusal> {
    let picture = call(&station, |line, id| line.picture(id)).await?;
    Ok(([(header::CONTENT_TYPE, "image/svg+xml")], Svg(&picture).to_string()))
}

async fn orders(station: StationHandle) -> Result<String, Refusal> {
    let (unit, id) = call(&station, |line, id| (line.unit.clone(), id)).await?;
    Ok(unit.listing(id).to_string())
}

async fn call<T: Send + 'static>(
    station: &StationHandle,
    action: impl FnOnce(&mut Graphic, DisplayId) -> T + Send + 'static,
) -> Result<T, Refusal> {
    if station.description().kind != view::KIND {
        return Err(Refusal::bad_request(format!("{} is not a 2250 or a 3250", station.id())));
    }
    Ok(station.call_on(|line, at| action(line, display_at(at))).await?)
}
