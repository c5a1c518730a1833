//! The HTTP side. There is one page and one endpoint, and no path leads to a file.

use std::net::{Ipv4Addr, TcpListener};
use std::sync::{Arc, Mutex, PoisonError};

use axum::extract::{DefaultBodyLimit, Request, State};
use axum::http::{HeaderValue, StatusCode};
use axum::middleware::{self, Next};
use axum::response::{Html, IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Json, Router};
use dismatch_owl::{Error, ErrorKind};
use serde_json::json;

use super::guard::Guard;
use super::state::{Action, ReviewState};
use crate::arguments::Review;
use crate::{Exit, output, terminal};

/// Enough for the ids of a group of 100,000 findings.
const BODY_LIMIT: usize = 2 << 20;
const HEADERS: [(&str, &str); 4] = [
    ("cache-control", "no-store"),
    ("referrer-policy", "same-origin"),
    ("x-content-type-options", "nosniff"),
    ("content-security-policy", "frame-ancestors 'none'"),
];

pub(crate) fn run(arguments: &Review) -> Result<Exit, Error> {
    let failed = |cause: std::io::Error| {
        Error::new("--port", format!("cannot listen: {cause}"))
            .of_kind(ErrorKind::Io)
            .with_help("choose another port, or none")
    };
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, arguments.port)).map_err(failed)?;
    let guard = Arc::new(Guard::new(listener.local_addr().map_err(failed)?.port())?);
    let state = Arc::new(Mutex::new(ReviewState::open(arguments.selection.clone())?));
    let address = guard.address();
    let page = dismatch_report::live_page().map_err(failed)?;
    let routes = Router::new().route("/", get(Html(page))).route("/api", post(act)).with_state(state);
    let routes =
        routes.layer(DefaultBodyLimit::max(BODY_LIMIT)).layer(middleware::from_fn_with_state(guard, guarded));
    output::write_text(None, &format!("{address}\n"))?;
    terminal::say("Decisions are saved as you make them. Press Ctrl-C to stop.");
    if !arguments.no_open && open::that_detached(&address).is_err() {
        terminal::say("No browser could be started. Open the address yourself.");
    }
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().map_err(failed)?;
    let served = runtime.block_on(async {
        listener.set_nonblocking(true)?;
        axum::serve(tokio::net::TcpListener::from_std(listener)?, routes).await
    });
    served.map(|()| Exit::Success).map_err(failed)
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

async fn act(State(state): State<Arc<Mutex<ReviewState>>>, Json(action): Json<Action>) -> Response {
    let work = move || state.lock().unwrap_or_else(PoisonError::into_inner).act(action);
    match tokio::task::spawn_blocking(work).await {
        Ok(Ok(answer)) => Json(answer).into_response(),
        Ok(Err(error)) => (
            StatusCode::UNPROCESSABLE_ENTITY,
            Json(json!({ "error": error.to_string(), "help": error.help() })),
        )
            .into_response(),
        Err(cause) => {
            (StatusCode::INTERNAL_SERVER_ERROR, Json(json!({ "error": cause.to_string() }))).into_response()
        }
    }
}
