//! The routes that run the stack language, of which `/api/v1/graph` is Byblos's.
//!
//! A request can fail in three ways. One that cannot be read is a 400 with a message. A fault of
//! the user's, such as a bad expression, is told in the format that was asked for, even as a
//! picture. Of any other failure the client learns only that it happened. The address of Prometheus
//! is in none of these.

use axum::http::StatusCode;
use rrdgraph_base::error::{Error, ErrorKind, Result, error};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::series::Series;
use rrdgraph_base::time::Clock;
use rrdgraph_draw::render::Format;
use rrdgraph_stack::{Listing, Parameters, Placard, Settings, Times};
use rrdgraph_system::command::query::{self, Form, Output, Rendered};
use rrdgraph_system::context::{Context, Hosted};
use rrdgraph_system::prometheus::Server;
use serde_json::{Value, json};

use super::problem::{Failure, Problem};
use super::reply::{JSON, Lifetime, Reply};
use super::{App, form, lifetime, view};

/// What one request is answered with.
struct Answerer<'a> {
    server: Option<&'a Server>,
    context: &'a Context,
    limits: &'a Limits,
    clock: Clock,
    /// Picks the errors that only the log gets, and that may so say where Prometheus is.
    is_for_the_log: fn(&Error) -> bool,
}

struct Answer {
    status: StatusCode,
    content_type: &'static str,
    body: Vec<u8>,
    /// How long it stays good, or why it failed. An error picture has failed, although its status is 200.
    result: Result<Lifetime>,
}

pub fn graph(app: &App, form: &form::Form, limits: Limits) -> Result<Reply, Problem> {
    let visit = app.served.current().confinement.visit(limits.clone());
    let answerer = Answerer::new(app.prometheus.as_ref(), &visit.context, &limits)?;
    let Answer { status, content_type, body, result } =
        visit.verdict(Ok(answerer.answer(&String::from_utf8_lossy(&form.0))))?;
    let reply = Reply::new(content_type, body);
    let failure = match result {
        Ok(lifetime) => return Ok(reply.lasting(lifetime)),
        Err(cause) if cause.kind() == ErrorKind::Usage => Failure { kind: "usage", cause: None },
        Err(cause) if cause.is_limit() => Failure { kind: "limit", cause: None },
        Err(cause) => Failure { kind: "upstream", cause: Some(cause.to_string().into()) },
    };
    Ok(reply.failed(status, failure))
}

pub fn view(app: &App, form: &form::Form, limits: Limits) -> Result<Reply, Problem> {
    let given = Parameters::from_query_string(&String::from_utf8_lossy(&form.0));
    Ok(Reply::json(&annotated(app, &given, limits)?))
}

/// Draws a link as `query` would, for the page.
pub fn annotated(app: &App, given: &Parameters, limits: Limits) -> Result<Value, Problem> {
    let visit = app.served.current().confinement.visit(limits.clone());
    // Unlike Byblos, the page also tells why Prometheus has given up on a query.
    let is_for_the_log = |it: &Error| !is_for_the_client(it) && it.kind() != ErrorKind::Refused;
    let answerer = Answerer::new(app.prometheus.as_ref(), &visit.context, &limits)?;
    let answerer = Answerer { is_for_the_log, ..answerer };
    let draw = || {
        let output = Output { is_annotated: true, ..Output::choose(given, "")? };
        let settings = Settings::new(given, &answerer.clock, Times::Extended)?;
        match answerer.render(output, &settings)? {
            Rendered { bytes, figure: Some(figure), notices } if figure.format() == Format::Png => {
                view::of_figure(&bytes, &figure, &notices)
            }
            _ => Err(error!("a view is always a PNG")),
        }
    };
    match draw() {
        Err(error) if is_for_the_log(&error) => Err(Problem::upstream("Prometheus", error)),
        Err(error) if error.kind() == ErrorKind::Refused => {
            Err(Problem::new(StatusCode::BAD_GATEWAY, "upstream", error.to_string()).because(error))
        }
        drawn => Ok(visit.verdict(drawn)?),
    }
}

impl<'a> Answerer<'a> {
    fn new(server: Option<&'a Server>, context: &'a Context, limits: &'a Limits) -> Result<Self> {
        let (clock, is_for_the_log) = (context.clock(None, None)?, |it: &_| !is_for_the_client(it));
        Ok(Self { server, context, limits, clock, is_for_the_log })
    }

    /// Takes the part of a request's URL after `?`.
    fn answer(&self, query_string: &str) -> Answer {
        let given = Parameters::from_query_string(query_string);
        let given = given.or(Parameters::from_query_string("tz=US/Pacific"));
        let is_extended = given.get("times") == Some("extended");
        let times = if is_extended { Times::Extended } else { Times::Byblos };
        let request = Settings::unstyled(&given, &self.clock, times)
            .and_then(|unstyled| Ok((unstyled, Output::choose(&given, "")?)));
        let (unstyled, output) = match request {
            Ok(request) => request,
            Err(cause) => {
                let body = json!({ "message": cause.to_string() }).to_string();
                return Answer::failed(StatusCode::BAD_REQUEST, JSON, body, cause);
            }
        };
        match unstyled.clone().styled(&given).and_then(|settings| self.render(output, &settings)) {
            Ok(rendered) => Answer {
                status: StatusCode::OK,
                content_type: output.content_type(),
                body: rendered.bytes,
                result: Ok(lifetime::of_link(&unstyled, self.clock.now)),
            },
            Err(cause) => self.failure(cause, output, &unstyled),
        }
    }

    fn render(&self, output: Output, settings: &Settings) -> Result<Rendered> {
        let fetch = |queries: &[String], points: &Series| match self.server {
            Some(server) => query::ask(server, queries, points, self.limits, self.is_for_the_log),
            None => vec![Err(error!("a query needs a server that was started with --prometheus"))],
        };
        output.render(settings, &fetch, &self.clock, self.context)
    }

    fn failure(&self, cause: Error, output: Output, settings: &Settings) -> Answer {
        // A deadline is a limit too, but no fault of the request's.
        let by_user = is_for_the_client(&cause) && self.limits.check().is_ok();
        let message = if by_user { cause.to_string() } else { INTERNAL_ERROR.to_owned() };
        let status =
            if by_user { StatusCode::BAD_REQUEST } else { StatusCode::INTERNAL_SERVER_ERROR };
        match output.form {
            Form::Listing(Listing::Csv | Listing::Tabs) => {
                Answer::failed(status, "text/plain", message, cause)
            }
            Form::Listing(_) if by_user => {
                Answer::failed(status, JSON, coded("USER_ERROR", &message), cause)
            }
            Form::Listing(_) => Answer::failed(status, JSON, system_error(), cause),
            Form::Picture(format) => {
                let placard =
                    if by_user { Placard::UserError(&message) } else { Placard::SystemError };
                match query::placard(placard, settings, format, self.context) {
                    Ok(picture) => {
                        Answer::failed(StatusCode::OK, output.content_type(), picture, cause)
                    }
                    Err(cause) => Answer::failed(
                        StatusCode::INTERNAL_SERVER_ERROR,
                        JSON,
                        system_error(),
                        cause,
                    ),
                }
            }
        }
    }
}

fn is_for_the_client(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::Usage | ErrorKind::Limit)
}

const INTERNAL_ERROR: &str = "Internal error";

fn system_error() -> String {
    coded("SYSTEM_ERROR", INTERNAL_ERROR)
}

fn coded(code: &str, message: &str) -> String {
    json!({ "code": code, "message": message }).to_string()
}

impl Answer {
    fn failed(
        status: StatusCode,
        content_type: &'static str,
        body: impl Into<Vec<u8>>,
        cause: Error,
    ) -> Self {
        Self { status, content_type, body: body.into(), result: Err(cause) }
    }
}

#[cfg(test)]
mod tests {
    use std::io::{Read, Write};
    use std::net::TcpListener;
    use std::sync::Arc;
    use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
    use std::thread;

    use super::*;

    fn answer(link: &str, server: Option<&Server>, limits: Limits) -> Answer {
        let context = Context::pinned(1_700_000_340).with_limits(limits.clone());
        Answerer::new(server, &context, &limits).unwrap().answer(link)
    }

    /// A server with a password, which gives one request what `respond` returns and then waits.
    fn prometheus(respond: impl FnOnce() -> String + Send + 'static) -> Server {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://me:s3cret@{}", listener.local_addr().unwrap());
        thread::spawn(move || {
            let (mut stream, _) = listener.accept()?;
            stream.read_exact(&mut [0])?;
            stream.write_all(respond().as_bytes())?;
            stream.read_to_end(&mut Vec::new())
        });
        Server::new(&url).unwrap()
    }

    fn refusing(status: u16) -> Server {
        let body = r#"{"status":"error","error":"no, s3cret"}"#;
        prometheus(move || {
            format!("HTTP/1.1 {status} X\r\nContent-Length: {}\r\n\r\n{body}", body.len())
        })
    }

    fn told(link: &str, server: Option<&Server>) -> String {
        let Answer { status, content_type, body, .. } = answer(link, server, Limits::default());
        format!("{} {content_type} {}", status.as_u16(), String::from_utf8_lossy(&body))
    }

    /// The size of a PNG, and the colour of its last pixel.
    fn placard(reply: &Answer) -> (u32, u32, [u8; 3]) {
        assert_eq!((reply.status.as_u16(), reply.content_type), (200, "image/png"));
        let mut decoder = png::Decoder::new(std::io::Cursor::new(&reply.body));
        decoder.set_transformations(png::Transformations::ALPHA);
        let mut reader = decoder.read_info().unwrap();
        let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut pixels).unwrap();
        let [red, green, blue, _] = *pixels.last_chunk().unwrap();
        (frame.width, frame.height, [red, green, blue])
    }

    #[test]
    fn the_zone_is_byblos_s_and_each_format_has_its_type() {
        let wanted = "200 text/csv \"timestamp\",\"1.0\"\n2023-11-14T14:19:00-08:00,1.000000\n";
        assert_eq!(told("q=1;s=e;format=csv;unknown", None), wanted);
        for (format, start) in [
            ("", "200 image/png "),
            ("&format=svg", "200 image/svg+xml <"),
            ("&format=txt", "200 text/plain \"timestamp\"\t"),
            ("&format=json", "200 application/json {\"start\""),
            ("&format=stats.json", "200 application/json {\"start\""),
        ] {
            assert!(told(&format!("q=1&w=64&h=64{format}"), None).starts_with(start), "{format}");
        }
    }

    #[test]
    fn a_request_that_cannot_be_read_is_bad_in_every_format() {
        let missing = r#"400 application/json {"message":"missing required parameter 'q'"}"#;
        assert_eq!(told("format=csv", None), missing);
        let faults = "format=gif s=x s=end-1h s=e-1h30m step=60 w=x h=1.5 tz=Mars theme=x \
                      layout=x tick_labels.1=x features=x";
        for fault in faults.split_whitespace() {
            let reply = told(&format!("q=:x&l=x&{fault}"), None);
            assert!(reply.starts_with(r#"400 application/json {"message":"#), "{reply}");
        }
    }

    #[test]
    fn a_user_is_told_the_fault_in_the_format_asked_for() {
        for link in ["q=:x", "q=", "q=1,red,:color", "q=1&palette=x", "q=1&l=2&u=1", "q=1&scale=x"]
        {
            let reply = answer(&format!("{link}&w=200&h=0"), None, Limits::default());
            assert_eq!(placard(&reply), (200, 64, [0xFF, 0xCF, 0x00]), "{link}");
            assert!(reply.result.is_err());
        }
        assert_eq!(
            told("q=up&format=json", Some(&refusing(422))),
            r#"400 application/json {"code":"USER_ERROR","message":"Prometheus: no, ***"}"#
        );
        assert_eq!(told("q=:x&format=csv", None), "400 text/plain unknown word ':x'");
    }

    #[test]
    fn only_the_log_is_told_of_any_other_failure() {
        assert_eq!(told("q=up&format=txt", Some(&refusing(500))), "500 text/plain Internal error");
        assert_eq!(
            told("q=up&format=stats.json", Some(&refusing(401))),
            r#"500 application/json {"code":"SYSTEM_ERROR","message":"Internal error"}"#
        );
        let reply = answer("q=up", Some(&refusing(503)), Limits::default());
        assert_eq!(placard(&reply), (700, 300, [0xF8, 0x20, 0x00]));
        assert!(
            reply.result.unwrap_err().to_string().starts_with("Prometheus at http://127.0.0.1:")
        );
    }

    #[test]
    fn a_wait_for_prometheus_can_be_cancelled() {
        let asked = Arc::new(AtomicBool::new(false));
        let seen = asked.clone();
        let silent = prometheus(move || {
            thread::sleep(std::time::Duration::from_millis(120));
            asked.store(true, SeqCst);
            String::new()
        });
        let limits = Limits::default().stop_when(move || seen.load(SeqCst));
        let reply = answer("q=up&w=64&h=64", Some(&silent), limits);
        assert_eq!(placard(&reply).2, [0xF8, 0x20, 0x00]);
        assert_eq!(reply.result.unwrap_err().kind(), ErrorKind::Limit);
    }
}
