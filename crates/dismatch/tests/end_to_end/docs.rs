//! The docs show what the program does.

use crate::common::{Outcome, Scratch, repository};
use crate::server::Server;

/// Each `$ command` of the page's `console` blocks, with the lines below it.
fn shown_commands(page: &str) -> Vec<(&str, Vec<&str>)> {
    let blocks = page.split("```console\n").skip(1).filter_map(|rest| rest.split("```").next());
    let mut commands: Vec<(_, Vec<_>)> = Vec::new();
    for line in blocks.flat_map(str::lines) {
        match line.strip_prefix("$ ") {
            Some(command) => commands.push((command, Vec::new())),
            None => commands.last_mut().into_iter().for_each(|last| last.1.push(line)),
        }
    }
    commands
}

/// Does what the reader is told to do in the browser. The page has each step's request or change in a comment.
fn review(page: &str, scratch: &Scratch) -> Outcome {
    let server = Server::start(env!("CARGO_BIN_EXE_dismatch"), scratch.0.path(), "emergency.omn")?;
    for request in
        page.lines().filter_map(|line| line.trim().strip_prefix("<!-- page: ")?.strip_suffix(" -->"))
    {
        let fields: serde_json::Value = serde_json::from_str(request)?;
        let answer =
            if fields["action"].is_null() { server.save(request, fields)? } else { server.call(&fields)? };
        assert!(answer["error"].is_null(), "{request}\n{answer}");
    }
    Ok(())
}

/// The output must have the lines that are shown, in their order. `…` stands for lines left out.
#[test]
fn the_commands_in_the_docs_print_what_is_shown() -> Outcome {
    for name in [
        "README.md",
        "docs/tutorial.md",
        "docs/checking.md",
        "docs/comparing.md",
        "docs/solve.md",
        "docs/definitions.md",
        "docs/lookup.md",
    ] {
        let page = std::fs::read_to_string(repository().join(name))?;
        let scratch = Scratch::with(&[])?;
        scratch.copy("ontologies", "ontologies")?;
        assert!(!shown_commands(&page).is_empty());
        for (command, shown) in shown_commands(&page) {
            if command == "dismatch review" {
                review(&page, &scratch)?;
                continue;
            }
            let run =
                scratch.run(&format!("{{ {}; }} 2>&1", command.replace("cargo run -q --", "dismatch")))?;
            assert!(matches!(run.code, Some(0 | 1)), "{name}: {command}\n{}", run.stdout);
            let mut printed = run.stdout.lines();
            assert!(
                shown.iter().all(|&line| line == "…" || printed.any(|other| other == line)),
                "{name}: {command}\n{}",
                run.stdout
            );
        }
    }
    Ok(())
}

/// The names that a code host gives to a page's headings.
fn anchors(page: &str) -> Vec<String> {
    let headings = page.lines().filter(|line| line.starts_with('#'));
    let each = headings.map(|line| {
        let title = line.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        title.chars().filter(|&c| c.is_alphanumeric() || c == '-').collect()
    });
    each.collect()
}

#[test]
fn every_link_leads_somewhere() -> Outcome {
    let mut paths = vec![repository().join("README.md")];
    for entry in std::fs::read_dir(repository().join("docs"))? {
        paths.push(entry?.path());
    }
    for path in paths.iter().filter(|path| path.extension().is_some_and(|ending| ending == "md")) {
        let page = std::fs::read_to_string(path)?;
        let links = page.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.starts_with("https://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let is_there = target.exists()
                && (anchor.is_empty() || anchors(&std::fs::read_to_string(target)?).contains(&anchor.into()));
            assert!(is_there, "{}: {link}", path.display());
        }
    }
    Ok(())
}

#[test]
fn the_published_schemas_are_current() -> Outcome {
    for command in ["check", "lookup", "solve"] {
        let published = std::fs::read_to_string(repository().join(format!("docs/schema/{command}.json")))?;
        assert!(
            Scratch::with(&[])?.run(&format!("dismatch schema {command}"))?.stdout == published,
            "run `just schemas`"
        );
    }
    Ok(())
}

#[test]
fn the_reference_names_every_option() -> Outcome {
    let pages = ["commands", "lookup", "solve"]
        .map(|name| std::fs::read_to_string(repository().join(format!("docs/{name}.md"))));
    let reference = pages.into_iter().collect::<Result<String, _>>()?;
    let help = Scratch::with(&[])?
        .run("for c in check define lookup review fix solve classify init; do dismatch $c --help; done")?
        .stdout;
    let options = help
        .split_whitespace()
        .filter(|word| word.starts_with("--"))
        .map(|word| word.trim_end_matches([':', ',', ']']));
    assert_eq!(options.filter(|option| !reference.contains(option)).collect::<Vec<_>>(), [""; 0]);
    Ok(())
}
