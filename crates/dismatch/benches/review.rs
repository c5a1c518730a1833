//! Times what a curator waits for on the review page, beside a check of the same ontology.
//!
//! usage: review ONTOLOGY
//!
//! The ontology is a single file that `dismatch fix` can edit.

#[path = "support/measure.rs"]
mod measure;
#[path = "support/program.rs"]
mod program;
#[path = "../tests/end_to_end/server.rs"]
mod server;

use std::process::Command;
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use server::{Answer, Server};

const CHECKS: usize = 9;
const DRAFTS_PER_RULE: usize = 10;
const PAUSE_BETWEEN_DECISIONS: Duration = Duration::from_millis(10);

fn answer(server: &Server, request: &Value) -> Answer<Value> {
    let answer = server.call(request)?;
    if answer["error"].is_null() { Ok(answer) } else { Err(answer.to_string().into()) }
}

fn print_row(name: &str, mut seconds: Vec<f64>, check: f64) {
    seconds.sort_by(f64::total_cmp);
    let Some(slowest) = seconds.last() else { return };
    let median = seconds[seconds.len() / 2];
    println!(
        "| {name} | {} | {:.0} ms | {:.0} ms | {:.2} |",
        seconds.len(),
        median * 1e3,
        slowest * 1e3,
        slowest / check
    );
}

fn draft_times(server: &Server, findings: &[Value], rule: &str) -> Answer<Vec<f64>> {
    let each =
        findings.iter().filter(|finding| finding["rule"] == rule).take(DRAFTS_PER_RULE).map(|finding| {
            let verdict = json!({ "decision": "accepted", "keep": finding["classes"][0]["iri"] });
            let started = Instant::now();
            answer(server, &json!({ "action": "foresee", "ids": [finding["id"]], "verdict": verdict }))?;
            Ok(started.elapsed().as_secs_f64())
        });
    each.collect()
}

/// The times of decisions that are made for as long as `work` goes on.
fn decision_times(
    server: &Server,
    id: &Value,
    name: &str,
    work: impl FnOnce() -> Answer<()> + Send,
) -> Answer<Vec<f64>> {
    std::thread::scope(|scope| {
        let worker = scope.spawn(|| work().map_err(|cause| cause.to_string()));
        let mut seconds = Vec::new();
        while !worker.is_finished() {
            let decision = if seconds.len() % 2 == 0 { "rejected" } else { "known" };
            let change = json!({ "kind": "decide", "ids": [id], "verdict": { "decision": decision } });
            let started = Instant::now();
            let receipt = server.save(&format!("{name} {}", seconds.len()), change)?;
            seconds.push(started.elapsed().as_secs_f64());
            receipt["saved"].as_u64().ok_or_else(|| receipt.to_string())?;
            std::thread::sleep(PAUSE_BETWEEN_DECISIONS);
        }
        worker.join().map_err(|_| "the work has failed")??;
        Ok(seconds)
    })
}

fn main() -> Answer<()> {
    let Some(path) = std::env::args().skip(1).find(|argument| !argument.starts_with("--")) else {
        return Ok(());
    };
    let scratch = tempfile::tempdir()?;
    std::fs::write(scratch.path().join("ontology"), std::fs::read(path)?)?;
    let mut command = Command::new(program::path());
    command.args(["check", "ontology", "--format", "json"]).current_dir(scratch.path());
    let check = measure::median(CHECKS, &mut command)?;
    println!(
        "A check: {check}\n\n| what | times | median | slowest | slowest ÷ check |\n|---|---|---|---|---|"
    );

    let server = &Server::start(&program::path(), scratch.path(), "ontology")?;
    let status = server.status()?;
    let findings = status["data"]["report"]["findings"].as_array().ok_or("no report")?;
    for rule in ["unifiable-classes", "duplicate-name", "redundant-subclass-axiom"] {
        print_row(&format!("the diff of `{rule}`"), draft_times(server, findings, rule)?, check.seconds);
    }

    let (first, others) = findings.split_first().ok_or("no findings")?;
    let ids: Vec<_> = others.iter().map(|finding| &finding["id"]).collect();
    server.save("all", json!({ "kind": "decide", "ids": ids, "verdict": { "decision": "accepted" } }))?;
    let during = |name: &str, work: &(dyn Fn() -> Answer<()> + Sync)| -> Answer<()> {
        print_row(
            &format!("a decision during {name}"),
            decision_times(server, &first["id"], name, work)?,
            check.seconds,
        );
        Ok(())
    };
    during("those diffs", &|| draft_times(server, findings, "duplicate-name").map(drop))?;
    during("a lookup", &|| {
        answer(server, &json!({ "action": "lookup", "term": { "label": "membrane" } })).map(drop)
    })?;
    during("a preview of all fixes, Apply, its undo and the new check", &|| {
        let preview = answer(server, &json!({ "action": "preview" }))?;
        for action in ["apply", "undo"] {
            answer(server, &json!({ "action": action, "edit": preview["edit"] }))?;
        }
        answer(server, &json!({ "action": "foresee", "ids": [], "verdict": {} })).map(drop)
    })
}
