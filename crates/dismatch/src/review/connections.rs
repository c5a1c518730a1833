//! Accepts connections, and closes those that stall.

use std::time::Duration;

use axum::Router;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::net::TcpListener;
use tokio_io_timeout::TimeoutStream;

/// How long a client may take to send a request's head or its body, or to make room for more of an answer.
/// The time that an answer takes to work out does not count.
pub(super) const PATIENCE: Duration = Duration::from_secs(10);
/// Accepting fails while the process has too many connections, and works again once some have timed out.
const PAUSE_AFTER_FAILURE: Duration = Duration::from_millis(100);

pub(super) async fn serve(listener: TcpListener, routes: Router) -> ! {
    let mut http = http1::Builder::new();
    http.timer(TokioTimer::new()).header_read_timeout(PATIENCE);
    loop {
        let Ok((stream, _)) = listener.accept().await else {
            tokio::time::sleep(PAUSE_AFTER_FAILURE).await;
            continue;
        };
        let mut stream = TimeoutStream::new(stream);
        stream.set_write_timeout(Some(PATIENCE));
        let service = TowerToHyperService::new(routes.clone());
        tokio::spawn(http.serve_connection(TokioIo::new(Box::pin(stream)), service));
    }
}
