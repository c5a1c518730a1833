//! Who may talk to the server: only the page that it gave out, at the address that it printed.

use axum::http::{HeaderMap, Uri};
use dismatch_owl::Error;
use subtle::ConstantTimeEq;

const TOKEN_HEADER: &str = "x-dismatch-token";

pub(super) struct Guard {
    token: String,
    port: u16,
}

impl Guard {
    pub(super) fn new(port: u16) -> Result<Self, Error> {
        let mut bytes = [0; 24];
        getrandom::fill(&mut bytes)
            .map_err(|cause| Error::new("review", format!("no random token could be made: {cause}")))?;
        Ok(Self { token: bytes.iter().map(|byte| format!("{byte:02x}")).collect(), port })
    }

    pub(super) fn address(&self) -> String {
        format!("http://127.0.0.1:{}/?token={}", self.port, self.token)
    }

    /// Another site can make a browser send requests here, and can give its own name this address.
    pub(super) fn admits(&self, uri: &Uri, headers: &HeaderMap) -> bool {
        let header = |name| headers.get(name).map(|value| value.to_str().unwrap_or_default());
        let host = header("host").unwrap_or_default();
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        let in_query = || uri.query()?.split('&').find_map(|pair| pair.strip_prefix("token="));
        let token = header(TOKEN_HEADER).or_else(in_query).unwrap_or_default();
        matches!(name, "127.0.0.1" | "localhost")
            && port == self.port.to_string()
            && header("origin").is_none_or(|origin| origin.strip_prefix("http://") == Some(host))
            && bool::from(token.as_bytes().ct_eq(self.token.as_bytes()))
    }
}
