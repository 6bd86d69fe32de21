//! Accepts connections, drops those that stall, and winds down on a signal.

use std::collections::HashMap;
use std::convert::Infallible;
use std::io;
use std::pin::pin;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use axum::Router;
use axum::http::{StatusCode, header};
use hyper::server::conn::http1;
use hyper::service::{Service, service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::net::{TcpListener, TcpStream};
use tokio::signal::unix::{SignalKind, signal};
use tokio::sync::watch;
use tokio::task::{AbortHandle, Id, JoinSet};
use tokio::time::{Instant, sleep, sleep_until};

use super::form::PATIENCE;
use rrdgraph_system::sync::lock;

/// Half of the descriptors that a process usually may have.
const MAX_CONNECTIONS: usize = 512;
const LARGEST_HEAD: usize = 128 << 10;
/// How long a client may take to receive a reply.
const DOWNLOAD: Duration = Duration::from_secs(40);

/// When a connection was opened, or last brought the head of a request.
#[derive(Clone)]
struct LastHeard(Arc<Mutex<Instant>>);

impl LastHeard {
    fn get(&self) -> Instant {
        *lock(&self.0)
    }

    fn renew(&self) {
        *lock(&self.0) = Instant::now();
    }
}

/// Serves until SIGTERM or SIGINT, and then until the requests in flight are answered or a second
/// signal comes. `ready` is called once those signals are safe to send.
pub async fn serve(
    listener: std::net::TcpListener,
    router: Router,
    timeout: Duration,
    ready: impl FnOnce(),
) -> io::Result<()> {
    listener.set_nonblocking(true)?;
    let listener = TcpListener::from_std(listener)?;
    let (mut terminate, mut interrupt) =
        (signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?);
    let mut signalled = async || {
        tokio::select! { _ = terminate.recv() => {}, _ = interrupt.recv() => {} }
    };
    ready();

    let (running, stopping) = watch::channel(());
    let mut tasks = JoinSet::new();
    let mut open: HashMap<Id, (LastHeard, AbortHandle)> = HashMap::new();
    loop {
        tokio::select! {
            () = signalled() => break,
            Some(ended) = tasks.join_next_with_id() => {
                open.remove(&ended.map_or_else(|error| error.id(), |(id, ())| id));
            }
            accepted = listener.accept() => {
                if accepted.is_err() || open.len() >= MAX_CONNECTIONS {
                    drop_quietest(&mut open);
                }
                let Ok((stream, _)) = accepted else {
                    // Descriptors have run out, most likely.
                    sleep(Duration::from_millis(10)).await;
                    continue;
                };
                let heard = LastHeard(Arc::new(Mutex::new(Instant::now())));
                let allowed = PATIENCE + timeout + DOWNLOAD;
                let task = converse(stream, router.clone(), heard.clone(), allowed, stopping.clone());
                let task = tasks.spawn(task);
                open.insert(task.id(), (heard, task));
            }
        }
    }
    drop((listener, running));
    tokio::select! {
        () = signalled() => {}
        () = async { while tasks.join_next().await.is_some() {} } => {}
    }
    Ok(())
}

/// Makes room, so that connections which only sit there cannot keep a new client out.
fn drop_quietest(open: &mut HashMap<Id, (LastHeard, AbortHandle)>) {
    let quietest = open.iter().min_by_key(|(_, (heard, _))| heard.get()).map(|(id, _)| *id);
    if let Some((_, task)) = quietest.and_then(|id| open.remove(&id)) {
        task.abort();
    }
}

/// Answers one connection, on which no exchange may take longer than `allowed`.
///
/// When the client leaves, hyper drops the future of its request, which stops the work.
async fn converse(
    stream: TcpStream,
    router: Router,
    heard: LastHeard,
    allowed: Duration,
    mut stopping: watch::Receiver<()>,
) {
    let _ = stream.set_nodelay(true);
    let router = TowerToHyperService::new(router);
    let service = service_fn(|request| {
        heard.renew();
        let response = router.call(request);
        async {
            // The router states the length of the empty body, which is not that of the content.
            let mut response = response.await?;
            if response.status() == StatusCode::NOT_MODIFIED {
                response.headers_mut().remove(header::CONTENT_LENGTH);
            }
            Ok::<_, Infallible>(response)
        }
    });
    let mut http = http1::Builder::new();
    http.timer(TokioTimer::new()).header_read_timeout(PATIENCE).max_buf_size(LARGEST_HEAD);
    // A body is then queued as it is, not copied, and so keeps its room in the outbox until sent.
    http.writev(true);
    let mut connection = pin!(http.serve_connection(TokioIo::new(stream), service));
    let mut is_stopping = false;
    while heard.get().elapsed() < allowed {
        tokio::select! {
            biased;
            _ = connection.as_mut() => return,
            _ = stopping.changed(), if !is_stopping => {
                is_stopping = true;
                connection.as_mut().graceful_shutdown();
            }
            () = sleep_until(heard.get() + allowed) => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn a_client_that_does_not_read_its_reply_is_dropped() {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let mut client = std::net::TcpStream::connect(listener.local_addr().unwrap()).unwrap();
        io::Write::write_all(&mut client, b"GET / HTTP/1.1\r\nHost: localhost\r\n\r\n").unwrap();
        let router = Router::new().fallback(async || vec![0_u8; 64 << 20]);
        let heard = LastHeard(Arc::new(Mutex::new(Instant::now())));
        let (_running, stopping) = watch::channel(());
        let (stream, allowed) = (listener.accept().await.unwrap().0, Duration::from_millis(100));
        let conversation = converse(stream, router, heard, allowed, stopping);
        assert!(tokio::time::timeout(Duration::from_secs(60), conversation).await.is_ok());
    }
}
