//! Byblos's `/api/v1/graph`, apart from HTTP itself.
//!
//! A request can fail in three ways. One that cannot be read is a 400 with a message. A fault of
//! the user's, such as a bad expression, is told in the format that was asked for, even as a
//! picture. Of any other failure the client learns only that it happened. The address of Prometheus
//! is in none of these.

use rrdgraph_base::error::{Error, ErrorKind, Result, bail, error};
use rrdgraph_base::limits::Limits;
use rrdgraph_base::time::Span;
use rrdgraph_draw::scene::Annotations;
use rrdgraph_engine::figure::{self, Geometry};
use rrdgraph_engine::stack::{Listing, Parameters, Picture, Placard, Settings, Times};
use serde_json::json;

use super::job::{Form, JSON, Job, Output, Product};
use crate::system::context::Context;
use crate::system::prometheus::Server;

pub struct Reply {
    pub status: u16,
    pub content_type: &'static str,
    pub body: Vec<u8>,
    /// Why it failed, for the log. An error picture has one, although its status is 200.
    pub cause: Option<Error>,
    /// What a graph that did not fail spans, and its step.
    pub points: Option<(Span, i64)>,
}

/// A picture, with what a page needs to answer the pointer.
pub struct View {
    pub bytes: Vec<u8>,
    pub content_type: &'static str,
    pub geometry: Geometry,
    pub annotations: Annotations,
    pub warnings: Vec<String>,
}

/// Answers the part of a request's URL after `?`.
pub fn answer(query_string: &str, server: Option<&Server>, context: &Context) -> Reply {
    let given = Parameters::from_query_string(query_string);
    let given = given.or(Parameters::from_query_string("tz=US/Pacific"));
    let clock = match context.clock(None, None) {
        Ok(clock) => clock,
        Err(cause) => return Reply::failed(500, JSON, system_error(), cause),
    };
    let request = Settings::unstyled(&given, &clock, Times::Byblos)
        .and_then(|unstyled| Ok((unstyled, Output::choose(&given, "")?)));
    let (unstyled, output) = match request {
        Ok(request) => request,
        Err(cause) => {
            let body = json!({ "message": cause.to_string() }).to_string();
            return Reply::failed(400, JSON, body, cause);
        }
    };
    let product = unstyled.clone().styled(&given).and_then(|settings| {
        run(&Job { settings: &settings, output, annotated: false, clock: &clock, context }, server)
    });
    let points = &unstyled.points;
    match product {
        Ok(product) => Reply {
            status: 200,
            content_type: output.content_type,
            body: product.bytes,
            cause: None,
            points: Some((Span { start: points.start, end: points.end() }, points.step)),
        },
        Err(cause) => failure(cause, output, &unstyled, context),
    }
}

/// Draws a link as `query` would. Only an error of usage or of a limit is fit to show a client.
pub fn view(query_string: &str, server: Option<&Server>, context: &Context) -> Result<View> {
    let given = Parameters::from_query_string(query_string);
    let (output, clock) = (Output::choose(&given, "")?, context.clock(None, None)?);
    let settings = Settings::new(&given, &clock, Times::Extended)?;
    let job = Job { settings: &settings, output, annotated: true, clock: &clock, context };
    let Product { bytes, picture, notices } = run(&job, server)?;
    let Some(Picture { geometry, annotations: Some(annotations), .. }) = picture else {
        bail!("'{}' is not a format of pictures", output.name);
    };
    Ok(View { bytes, content_type: output.content_type, geometry, annotations, warnings: notices })
}

fn run(job: &Job, server: Option<&Server>) -> Result<Product> {
    job.run(&|queries, points| match server {
        Some(server) => job.ask(server, queries, points, |error| !is_for_the_client(error)),
        None => vec![Err(error!("a query needs a server that was started with --prometheus"))],
    })
}

fn is_for_the_client(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::Usage | ErrorKind::Limit)
}

fn failure(cause: Error, output: Output, settings: &Settings, context: &Context) -> Reply {
    // A deadline is a limit too, but no fault of the request's.
    let by_user = is_for_the_client(&cause) && context.limits.check().is_ok();
    let message = if by_user { cause.to_string() } else { INTERNAL_ERROR.to_owned() };
    let status = if by_user { 400 } else { 500 };
    match output.form {
        Form::Listing(Listing::Csv | Listing::Tabs) => {
            Reply::failed(status, "text/plain", message, cause)
        }
        Form::Listing(_) if by_user => {
            Reply::failed(status, JSON, coded("USER_ERROR", &message), cause)
        }
        Form::Listing(_) => Reply::failed(status, JSON, system_error(), cause),
        Form::Picture(format) => {
            let placard = if by_user { Placard::UserError(&message) } else { Placard::SystemError };
            // It is small, and must be drawn even after the deadline.
            let scene = placard.draw(settings, &context.fonts);
            match scene.and_then(|scene| figure::encode(&scene, format, &Limits::default())) {
                Ok(picture) => Reply::failed(200, output.content_type, picture, cause),
                Err(cause) => Reply::failed(500, JSON, system_error(), cause),
            }
        }
    }
}

const INTERNAL_ERROR: &str = "Internal error";

fn system_error() -> String {
    coded("SYSTEM_ERROR", INTERNAL_ERROR)
}

fn coded(code: &str, message: &str) -> String {
    json!({ "code": code, "message": message }).to_string()
}

impl Reply {
    fn failed(
        status: u16,
        content_type: &'static str,
        body: impl Into<Vec<u8>>,
        cause: Error,
    ) -> Self {
        Self { status, content_type, body: body.into(), cause: Some(cause), points: None }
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

    fn context() -> Context {
        Context::from_variables(|name| match name {
            "RRDGRAPH_NOW" => Some("1700000340".into()),
            "RRDGRAPH_FONTS" => Some("bundled".into()),
            _ => None,
        })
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
        let Reply { status, content_type, body, .. } = answer(link, server, &context());
        format!("{status} {content_type} {}", String::from_utf8_lossy(&body))
    }

    /// The size of a PNG, and the colour of its last pixel.
    fn placard(reply: &Reply) -> (u32, u32, [u8; 3]) {
        assert_eq!((reply.status, reply.content_type), (200, "image/png"));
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
            let reply = answer(&format!("{link}&w=200&h=0"), None, &context());
            assert_eq!(placard(&reply), (200, 64, [0xFF, 0xCF, 0x00]), "{link}");
            assert!(reply.cause.is_some());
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
        let reply = answer("q=up", Some(&refusing(503)), &context());
        assert_eq!(placard(&reply), (700, 300, [0xF8, 0x20, 0x00]));
        assert!(reply.cause.unwrap().to_string().starts_with("Prometheus at http://127.0.0.1:"));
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
        let context = context().with_limits(Limits::default().stop_when(move || seen.load(SeqCst)));
        let reply = answer("q=up&w=64&h=64", Some(&silent), &context);
        assert_eq!(placard(&reply).2, [0xF8, 0x20, 0x00]);
        assert_eq!(reply.cause.unwrap().kind(), ErrorKind::Limit);
    }

    #[test]
    fn a_view_says_where_its_plot_is() {
        let View { geometry, annotations, .. } =
            view("q=1,one,:legend&s=-1h&w=100&h=80", None, &context()).unwrap();
        assert_eq!((geometry.plot.width, geometry.plot.height), (100, 80));
        assert_eq!((geometry.start, geometry.end), (1_699_996_740, 1_700_000_340));
        assert_eq!(annotations.series[0].name, "one");
    }
}
