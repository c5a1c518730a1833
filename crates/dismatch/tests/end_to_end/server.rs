//! A running `dismatch review`, and a client for it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

pub(crate) type Answer<T> = Result<T, Box<dyn std::error::Error>>;

pub(crate) struct Server {
    child: Child,
    pub(crate) host: String,
    pub(crate) token: String,
}

impl Server {
    pub(crate) fn start(program: &str, folder: &Path, ontology: &str) -> Answer<Self> {
        let mut command = Command::new(program);
        command.args(["review", ontology, "--no-open"]).current_dir(folder);
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
        let mut address = String::new();
        BufReader::new(child.stdout.take().ok_or("no output")?).read_line(&mut address)?;
        let (host, token) =
            address.trim().trim_start_matches("http://").split_once("/?token=").ok_or("no address")?;
        Ok(Self { child, host: host.into(), token: token.into() })
    }

    pub(crate) fn send(&self, start: &str, headers: &str, body: &str) -> Answer<(u16, String)> {
        let mut stream = TcpStream::connect(&self.host)?;
        let mut response = String::new();
        let head =
            format!("{start} HTTP/1.1\r\n{headers}Content-Type: application/json\r\nConnection: close\r\n");
        // A refusal may come before the whole body is sent.
        _ = write!(stream, "{head}Content-Length: {}\r\n\r\n{body}", body.len());
        _ = stream.read_to_string(&mut response);
        let (head, body) = response.split_once("\r\n\r\n").ok_or("no response")?;
        Ok((head[9..12].parse()?, body.into()))
    }

    pub(crate) fn headers(&self) -> String {
        format!("Host: {}\r\nX-Dismatch-Token: {}\r\n", self.host, self.token)
    }

    pub(crate) fn call(&self, action: &Value) -> Answer<Value> {
        Ok(serde_json::from_str(&self.send("POST /api", &self.headers(), &action.to_string())?.1)?)
    }

    pub(crate) fn status(&self) -> Answer<Value> {
        self.call(&json!({ "action": "poll", "page": "client" }))
    }

    /// Saves one change, as the first of a page with this name.
    pub(crate) fn save(&self, page: &str, mut change: Value) -> Answer<Value> {
        change["number"] = 1.into();
        self.call(&json!({ "action": "save", "page": page, "changes": [change] }))
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.child.kill().and_then(|()| self.child.wait());
    }
}
