//! The server behind `dismatch review`. `tests/browser.py` drives its page.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

use crate::common::{Outcome, Scratch};

type Answer<T> = Result<T, Box<dyn std::error::Error>>;

struct Server {
    child: Child,
    host: String,
    token: String,
}

impl Server {
    fn start(scratch: &Scratch) -> Answer<Self> {
        let mut command = Command::new(env!("CARGO_BIN_EXE_dismatch"));
        command.args(["review", "emergency.omn", "--no-open"]).current_dir(scratch.0.path());
        let (mut child, mut address) =
            (command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?, String::new());
        BufReader::new(child.stdout.take().ok_or("no output")?).read_line(&mut address)?;
        let (host, token) =
            address.trim().trim_start_matches("http://").split_once("/?token=").ok_or("no address")?;
        Ok(Self { child, host: host.into(), token: token.into() })
    }

    fn send(&self, start: &str, headers: &str, body: &str) -> Answer<(u16, String)> {
        let (mut stream, mut response) = (TcpStream::connect(&self.host)?, String::new());
        let head =
            format!("{start} HTTP/1.1\r\n{headers}Content-Type: application/json\r\nConnection: close\r\n");
        // A refusal may come before the whole body is sent.
        _ = write!(stream, "{head}Content-Length: {}\r\n\r\n{body}", body.len());
        _ = stream.read_to_string(&mut response);
        let (head, body) = response.split_once("\r\n\r\n").ok_or("no response")?;
        Ok((head[9..12].parse()?, body.into()))
    }

    fn headers(&self) -> String {
        format!("Host: {}\r\nX-Dismatch-Token: {}\r\n", self.host, self.token)
    }

    fn call(&self, action: &Value) -> Answer<Value> {
        Ok(serde_json::from_str(&self.send("POST /api", &self.headers(), &action.to_string())?.1)?)
    }

    fn state(&self) -> Answer<Value> {
        self.call(&json!({ "action": "poll", "findings": 0, "decisions": 0 }))
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

fn project() -> Answer<(Scratch, Server)> {
    let scratch = Scratch::with(&[("dismatch.toml", "version = 1\n[severities]\n")])?;
    scratch.copy("ontologies", ".")?;
    Server::start(&scratch).map(|server| (scratch, server))
}

#[test]
fn only_the_page_that_was_given_out_is_answered() -> Outcome {
    let (_scratch, server) = project()?;
    let (own, host, check) =
        (server.headers(), format!("Host: {}\r\n", server.host), r#"{"action": "check"}"#);
    let (page, oversized) =
        (format!("GET /?token={}", server.token), format!("{check}{}", " ".repeat(2 << 20)));
    assert!(server.host.starts_with("127.0.0.1:"));
    for (start, headers, body, status) in [
        (&*page, host.clone(), "", 200),
        ("POST /api", format!("{own}Origin: http://{}\r\n", server.host), check, 200),
        ("GET /", host.clone(), "", 403),
        ("POST /api", host.clone(), check, 403),
        ("POST /api", format!("{host}X-Dismatch-Token: {}\r\n", "0".repeat(server.token.len())), check, 403),
        ("POST /api", format!("{own}Origin: http://example.org\r\n"), check, 403),
        ("POST /api", format!("{own}Origin: null\r\n"), check, 403),
        ("POST /api", own.replace("127.0.0.1", "example.org"), check, 403),
        ("GET /emergency.omn", own.clone(), "", 404),
        ("POST /api", own.clone(), &oversized, 413),
    ] {
        assert_eq!(server.send(start, &headers, body)?.0, status, "{start}\n{headers}");
    }
    Ok(())
}

#[test]
fn what_is_saved_keeps_the_edits_made_beside_it() -> Outcome {
    let (scratch, server) = project()?;
    let findings = server.state()?["data"]["report"]["findings"].clone();
    let reject = |at: usize| {
        server.call(&json!({ "action": "decide", "ids": [findings[at]["id"]], "decision": "rejected", "note": "ours" }))
    };
    let constrain = |action, text| server.call(&json!({ "action": action, "text": text }));
    reject(0)?;
    constrain("constrain", "Burn NotSubClassOf Fracture")?;
    scratch.write(
        "dismatch-baseline.json",
        &scratch.read("dismatch-baseline.json")?.replace("ours", "theirs"),
    )?;
    scratch.write("dismatch-constraints.txt", &(scratch.read("dismatch-constraints.txt")? + "# theirs"))?;
    reject(1)?;
    constrain("constrain", "Arm NotSubClassOf Leg")?;
    constrain("unconstrain", "Burn NotSubClassOf Fracture")?;
    assert!(
        constrain("constrain", "Arm NotSubClassOf Wing")?["error"]
            .as_str()
            .is_some_and(|error| error.contains("Wing"))
    );
    assert_eq!(
        scratch.read("dismatch-constraints.txt")?,
        "# dismatch constraints, version 1\n# theirs\nArm NotSubClassOf Leg\n"
    );
    let report = scratch.run("dismatch check emergency.omn --format json")?.json()?;
    assert_eq!(report["constraints"], json!(["Arm NotSubClassOf Leg"]));
    assert!(["\"ours\"", "\"theirs\""].iter().all(|note| report["suppressed"].to_string().contains(note)));
    Ok(())
}

#[test]
fn a_file_that_cannot_be_read_for_a_while_is_waited_for() -> Outcome {
    let (scratch, server) = project()?;
    scratch.write("emergency.omn", "Class: A SubClassOf: (")?;
    assert!(
        server.state()?["trouble"].is_string()
            && server.call(&json!({ "action": "apply" }))?["error"].is_string()
    );
    scratch.write("emergency.omn", "Class: A")?;
    let state = server.state()?;
    assert_eq!((&state["trouble"], &state["data"]["report"]["findings"]), (&Value::Null, &json!([])));
    Ok(())
}
