//! The server behind `dismatch review`. `tests/browser` drives its page.

use serde_json::{Value, json};

use crate::common::{Outcome, Scratch};
use crate::server::{Answer, Server};

fn project() -> Answer<(Scratch, Server)> {
    let scratch = Scratch::with(&[("dismatch.toml", "version = 1\n[severities]\n")])?;
    scratch.copy("ontologies", ".")?;
    Server::start(env!("CARGO_BIN_EXE_dismatch"), scratch.0.path(), "emergency.omn")
        .map(|server| (scratch, server))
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
    let findings = server.status()?["data"]["report"]["findings"].clone();
    let reject = |at: usize| {
        let id = &findings[at]["id"];
        let verdict = json!({ "decision": "rejected" });
        server.save(&format!("note {at}"), json!({ "kind": "note", "id": id, "text": "ours", "was": "" }))?;
        server.save(&format!("decision {at}"), json!({ "kind": "decide", "ids": [id], "verdict": verdict }))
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
fn a_change_is_made_once_however_its_requests_arrive() -> Outcome {
    let (scratch, server) = project()?;
    let id = server.status()?["data"]["report"]["findings"][0]["id"].clone();
    let change = |number: u32, decision: &str| json!({ "number": number, "kind": "decide", "ids": [id], "verdict": { "decision": decision } });
    let save = |changes| server.call(&json!({ "action": "save", "page": "one", "changes": changes }));
    assert_eq!(save(json!([change(1, "accepted"), change(2, "rejected")]))?["saved"], 2);
    assert_eq!(save(json!([change(1, "accepted")]))?["saved"], 2);
    assert!(scratch.read("dismatch-baseline.json")?.contains("rejected"));
    Ok(())
}

#[test]
fn a_decision_on_a_finding_that_has_just_gone_is_kept() -> Outcome {
    let (scratch, server) = project()?;
    let id = server.status()?["data"]["report"]["findings"][0]["id"].clone();
    scratch.write("emergency.omn", "Class: A")?;
    server.call(&json!({ "action": "foresee", "ids": [], "verdict": {} }))?;
    assert_eq!(server.status()?["data"]["report"]["findings"], json!([]));
    server.save("one", json!({ "kind": "decide", "ids": [id], "verdict": { "decision": "rejected" } }))?;
    assert!(scratch.read("dismatch-baseline.json")?.contains("Burn_dressing"));
    Ok(())
}

#[test]
fn a_file_that_cannot_be_read_for_a_while_is_waited_for() -> Outcome {
    let (scratch, server) = project()?;
    let preview = json!({ "action": "preview" });
    scratch.write("emergency.omn", "Class: A SubClassOf: (")?;
    assert!(server.call(&preview)?["error"].is_string() && server.status()?["trouble"].is_string());
    scratch.write("emergency.omn", "Class: A")?;
    assert_eq!((&server.call(&preview)?["diff"], &server.status()?["trouble"]), (&json!(""), &Value::Null));
    Ok(())
}
