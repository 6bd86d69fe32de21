//! The routes that run the stack language.

use axum::http::StatusCode;
use rrdgraph_base::error::ErrorKind;
use rrdgraph_base::limits::Limits;

use super::form::Form;
use super::problem::{Failure, Problem};
use super::reply::{Lifetime, Reply};
use super::{App, lifetime, view};
use crate::command::query;

/// Byblos's API, which has its own errors and error pictures.
pub fn graph(app: &App, form: &Form, limits: Limits) -> Result<Reply, Problem> {
    let (link, visit) = (String::from_utf8_lossy(&form.0), app.confinement.visit(limits));
    let answer = query::answer(&link, app.prometheus.as_ref(), &visit.context);
    let query::Reply { status, content_type, body, cause, points } = visit.verdict(Ok(answer))?;
    let reply = Reply::new(content_type, body);
    let Some(cause) = cause else {
        let clock = visit.context.clock(None, None)?;
        let lifetime = points.map(|(_, step)| lifetime::of_link(&link, step, clock));
        return Ok(reply.lasting(lifetime.unwrap_or(Lifetime(0))));
    };
    let failure = match cause.kind() {
        ErrorKind::Usage => Failure { kind: "usage", cause: None },
        ErrorKind::Limit => Failure { kind: "limit", cause: None },
        _ => Failure { kind: "upstream", cause: Some(cause.to_string().into()) },
    };
    Ok(reply.failed(StatusCode::from_u16(status).map_err(Problem::internal)?, failure))
}

pub fn view(app: &App, form: &Form, limits: Limits) -> Result<Reply, Problem> {
    let (link, visit) = (String::from_utf8_lossy(&form.0), app.confinement.visit(limits));
    let drawn = match query::view(&link, app.prometheus.as_ref(), &visit.context) {
        Err(error) if !matches!(error.kind(), ErrorKind::Usage | ErrorKind::Limit) => {
            return Err(Problem::upstream("Prometheus", error));
        }
        drawn => visit.verdict(drawn)?,
    };
    if drawn.content_type != "image/png" {
        return Err(Problem::usage("a view is always a PNG"));
    }
    Ok(view::reply(&drawn.bytes, &drawn.geometry, &drawn.annotations, &drawn.warnings))
}
