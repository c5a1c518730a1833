//! The HTTP side. There is one page and one endpoint, and no path leads to a file.

use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;
use std::time::Duration;

use axum::extract::{DefaultBodyLimit, FromRequest, Request, State};
use axum::http::{HeaderValue, StatusCode};
use axum::middleware::{self, Next};
use axum::response::{Html, IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Json, Router};
use dismatch_check::Stop;
use dismatch_owl::{Error, ErrorKind};
use serde_json::json;

use super::actions::{Action, Review};
use super::connections::{self, PATIENCE};
use super::following::Follower;
use super::guard::Guard;
use crate::{Exit, arguments, output, terminal};

/// How long a change to the files may go unnoticed.
const WATCH_INTERVAL: Duration = Duration::from_millis(100);
/// Enough for the ids of a group of 100,000 findings.
const BODY_LIMIT: usize = 2 << 20;
const HEADERS: [(&str, &str); 4] = [
    ("cache-control", "no-store"),
    ("referrer-policy", "same-origin"),
    ("x-content-type-options", "nosniff"),
    ("content-security-policy", "frame-ancestors 'none'"),
];

pub(crate) fn run(arguments: &arguments::Review) -> Result<Exit, Error> {
    let failed = |cause: std::io::Error| {
        Error::new("--port", format!("cannot listen: {cause}"))
            .of_kind(ErrorKind::Io)
            .with_help("choose another port, or none")
    };
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, arguments.port)).map_err(failed)?;
    let guard = Arc::new(Guard::new(listener.local_addr().map_err(failed)?.port())?);
    let review = Arc::new(Review::new(Follower::open(arguments)?));
    follow_files(review.clone());
    let address = guard.address();
    let page = dismatch_report::live_page().map_err(failed)?;
    let routes = Router::new().route("/", get(Html(page))).route("/api", post(act)).with_state(review);
    let routes =
        routes.layer(DefaultBodyLimit::max(BODY_LIMIT)).layer(middleware::from_fn_with_state(guard, guarded));
    output::write_text(None, &format!("{address}\n"))?;
    terminal::say("Decisions are saved as you make them. Press Ctrl-C to stop.");
    if !arguments.no_open && open::that_detached(&address).is_err() {
        terminal::say("No browser could be started. Open the address yourself.");
    }
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().map_err(failed)?;
    let served: std::io::Result<Exit> = runtime.block_on(async {
        listener.set_nonblocking(true)?;
        connections::serve(tokio::net::TcpListener::from_std(listener)?, routes).await
    });
    served.map_err(failed)
}

fn follow_files(review: Arc<Review>) {
    std::thread::spawn(move || {
        loop {
            // A page learns of any trouble with its next poll.
            _ = review.follower.checked();
            std::thread::sleep(WATCH_INTERVAL);
        }
    });
}

async fn guarded(State(guard): State<Arc<Guard>>, request: Request, next: Next) -> Response {
    let mut response = if guard.admits(request.uri(), request.headers()) {
        next.run(request).await
    } else {
        (StatusCode::FORBIDDEN, "Open the address that `dismatch review` printed.\n").into_response()
    };
    for (name, value) in HEADERS {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}

/// A handler is dropped when its client goes away, as a page does to cancel a question.
struct StopOnDrop(Stop);

impl Drop for StopOnDrop {
    fn drop(&mut self) {
        self.0.request();
    }
}

async fn act(State(review): State<Arc<Review>>, request: Request) -> Response {
    let action = match tokio::time::timeout(PATIENCE, Json::<Action>::from_request(request, &())).await {
        Ok(Ok(Json(action))) => action,
        Ok(Err(rejection)) => return rejection.into_response(),
        Err(_) => return (StatusCode::REQUEST_TIMEOUT, [("connection", "close")]).into_response(),
    };
    let stop = Stop::default();
    let _on_drop = StopOnDrop(stop.clone());
    // A large answer takes a while to write out, and this thread serves all connections.
    let work = move || review.act(action, &stop).map(|answer| Json(answer).into_response());
    match tokio::task::spawn_blocking(work).await {
        Ok(Ok(answer)) => answer,
        Ok(Err(error)) => {
            (StatusCode::UNPROCESSABLE_ENTITY, Json(json!({ "error": error.to_string() }))).into_response()
        }
        Err(cause) => {
            (StatusCode::INTERNAL_SERVER_ERROR, Json(json!({ "error": cause.to_string() }))).into_response()
        }
    }
}
