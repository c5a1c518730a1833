//! The server behind `dismatch review`. `tests/browser.py` drives its page.

use serde_json::{Value, json};

use crate::common::{Outcome, Scratch};
use crate::server::{Answer, Server};

fn project() -> Answer<(Scratch, Server)> {
    let scratch = Scratch::with(&[("dismatch.toml", "version = 1\n[severities]\n")])?;
    scratch.copy("ontologies", ".")?;
    Server::start(&scratch).map(|server| (scratch, server))
}

#[test]
fn only_the_page_that_was_given_out_is_answered() -> Outcome {
    let (_scratch, server) = project()?;
    let own = server.headers();
    let host = format!("Host: {}\r\n", server.host);
    let check = r#"{"action": "check"}"#;
    let page = format!("GET /?token={}", server.token);
    let oversized = format!("{check}{}", " ".repeat(2 << 20));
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
