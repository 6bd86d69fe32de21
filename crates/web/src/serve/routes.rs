//! Which request goes where, and the gate that all of them pass.

use std::sync::Arc;
use std::time::{Instant, SystemTime};

use axum::Router;
use axum::extract::{Request, State};
use axum::http::StatusCode;
use axum::middleware::{self, Next};
use axum::response::Response;
use axum::routing::{MethodFilter, MethodRouter, get, on};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::raw;
use serde_json::json;

use super::access::{self, Grant};
use super::form::Form;
use super::problem::{Failure, Problem};
use super::reply::{self, Reply, TEXT};
use super::work::Workers;
use super::{App, byblos, dashboard, files, graphs, hosts, metrics, page, screen, sign_in};
use rrdgraph_system::context::{Hosted, unix_time};

const LONGEST_LOG_LINE: usize = 2000;
const DAY: u32 = 86_400;
const GET: MethodFilter = MethodFilter::GET;
/// A POST is a GET whose parameters are too long for a URL. Neither changes anything.
const EITHER: MethodFilter = GET.or(MethodFilter::POST);

type Shared = Arc<App>;
type Crew = fn(&App) -> &Workers;

const OF_FILES: Crew = |app| &app.workers;
const OF_PROMETHEUS: Crew = |app| &app.prometheus_workers;

pub fn router(app: Shared) -> Router {
    let routes = [
        ("/", get(page::file)),
        ("/page/{file}", get(page::file)),
        // HAProxy checks with OPTIONS, unless it is told otherwise.
        ("/health", on(GET.or(MethodFilter::OPTIONS), async || Reply::new(TEXT, "OK"))),
        ("/metrics", get(counts)),
        ("/api/v1/about", get(about)),
        ("/api/v1/openapi.json", get(page::file)),
        ("/api/v1/sign", on(EITHER, sign)),
        ("/api/v1/graph", work(EITHER, OF_PROMETHEUS, byblos::graph)),
        ("/api/v1/view", work(EITHER, OF_PROMETHEUS, byblos::view)),
        ("/api/v1/page/graph", work(MethodFilter::POST, OF_FILES, screen::graph)),
        ("/api/v1/page/query", work(MethodFilter::POST, OF_PROMETHEUS, screen::query)),
        ("/api/v1/page/share", work(MethodFilter::POST, OF_FILES, screen::share)),
        ("/api/v1/page/spell", work(MethodFilter::POST, OF_FILES, screen::spell)),
        ("/api/v1/page/hosts", work(GET, OF_FILES, hosts::list)),
        ("/api/v1/rrd/graph", work(EITHER, OF_FILES, graphs::graph)),
        ("/api/v1/rrd/xport", work(EITHER, OF_FILES, graphs::xport)),
        ("/api/v1/rrd/view", work(EITHER, OF_FILES, graphs::view)),
        ("/api/v1/rrd/files", work(GET, OF_FILES, files::list)),
        ("/api/v1/rrd/info", work(GET, OF_FILES, files::info)),
        ("/api/v1/rrd/dashboard", work(GET, OF_FILES, dashboard::list)),
    ];
    let names: Arc<[_]> = routes.iter().map(|(path, _)| *path).collect();
    let wrong_method = async || {
        Problem::new(StatusCode::METHOD_NOT_ALLOWED, "usage", "the route does not take this method")
    };
    routes
        .into_iter()
        .fold(Router::new(), |router, (path, handler)| router.route(path, handler))
        .method_not_allowed_fallback(wrong_method)
        .fallback(async || page::missing())
        .layer(middleware::from_fn_with_state((app.clone(), names), gate))
        .with_state(app)
}

/// A route whose handler blocks, and so runs on a worker and within its limits.
fn work(
    methods: MethodFilter,
    crew: Crew,
    handler: fn(&App, &Form, Limits) -> Result<Reply, Problem>,
) -> MethodRouter<Shared> {
    on(methods, async move |State(app): State<Shared>, form: Form| {
        let shared = app.clone();
        crew(&app).run(move |limits| handler(&shared, &form, limits)?.put_in(&shared.outbox)).await
    })
}

async fn gate(
    State((app, routes)): State<(Shared, Arc<[&'static str]>)>,
    request: Request,
    next: Next,
) -> Response {
    let (started, method, uri) = (Instant::now(), request.method().clone(), request.uri().clone());
    let conditions = reply::Conditions::of(&request);
    let response = match app.access.check(&request) {
        Ok(Grant::Token) if let Some(welcome) = sign_in::welcome(&app.access, &request) => {
            reply::finish(welcome, None, None)
        }
        Ok(grant) => reply::finish(next.run(request).await, Some(conditions), Some(grant)),
        Err(problem) => reply::finish(sign_in::refusal(problem, &request), None, None),
    };

    let (status, time) = (response.status().as_u16(), started.elapsed());
    let failure = response.extensions().get::<Failure>();
    let route = routes.iter().find(|&&route| route == uri.path()).unwrap_or(&"other");
    app.metrics.record(route, status, failure.map(|failure| failure.kind), time);
    let cause = failure.and_then(|failure| failure.cause.as_deref());
    if app.logs_requests || cause.is_some() {
        let (link, cause) =
            (access::without_secrets(&uri), cause.map(|cause| format!(" {cause}:")));
        let line = format!("{status} {time:.1?}{} {method} {link}", cause.unwrap_or_default());
        tracing::info!("{}", raw::visible(&raw::cut(&line, LONGEST_LOG_LINE)));
    }
    response
}

async fn counts(State(app): State<Shared>) -> Reply {
    Reply::new(
        metrics::CONTENT_TYPE,
        app.metrics.render(app.workers.admitted() + app.prometheus_workers.admitted()),
    )
}

async fn about(State(app): State<Shared>) -> Result<Reply, Problem> {
    let confinement = &app.served.latest().confinement;
    Ok(Reply::json(&json!({
        "version": env!("CARGO_PKG_VERSION"),
        "name": raw::decode_os(confinement.folder.path().file_name().unwrap_or("/".as_ref())),
        "prometheus": app.prometheus.is_some(),
        "dashboard": app.graphs.is_some(),
        "signs": app.access.token().is_some(),
        "lasting": app.access.token().is_none_or(|token| token.is_lasting),
        "now": confinement.visit(Limits::default()).context.clock(None, None)?.now,
    })))
}

async fn sign(State(app): State<Shared>, form: Form) -> Result<Reply, Problem> {
    let lifetime = form.number("lifetime", 1..=3660 * DAY)?.unwrap_or(DAY);
    let expires = unix_time(SystemTime::now()) + i64::from(lifetime);
    let link = app.access.sign(&form.required("link")?, expires)?;
    Ok(Reply::json(&json!({ "link": link, "expires": expires })))
}
