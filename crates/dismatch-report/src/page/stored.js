// The static page's decisions: kept in the browser, and written out as files that `check` and `fix` read.

function axiomsOf(suggestion) {
  return suggestion.definitions.map((definition) => definition.axiom).join("\n");
}

function storedDecisions() {
  const { report } = data;
  const key = `dismatch:1:${report.ontology.iri ?? report.ontology.files[0]}`;
  const read = () => {
    try {
      return JSON.parse(localStorage.getItem(key)) ?? {};
    } catch {
      return {};
    }
  };
  // `reviews` is keyed by finding id. `forbidden` maps a constraint to its wording with labels.
  const kept = { reviews: {}, forbidden: {}, ...read() };
  let isBroken = false;

  // Another tab may have saved since, so each change is made on top of what is stored.
  function change(edit) {
    if (!isBroken) Object.assign(kept, read());
    edit();
    try {
      localStorage.setItem(key, JSON.stringify(kept));
    } catch {
      isBroken = true;
      showTrouble("This browser does not keep decisions: download them before you leave.");
    }
  }

  const reviewOf = (finding) => ({ decision: "open", note: "", choice: "", keep: "", ...kept.reviews[finding.id] });

  function entry(finding) {
    const { decision, note, keep } = reviewOf(finding);
    const classes = finding.classes.map(({ iri }) => iri);
    // A check of the ontology alone must not take a pair from a comparison for gone.
    const cause = report.ontology.against && [`across ontologies: ${classes.join(" ")}`];
    const chosen = decision === "accepted" && finding.rule !== "duplicate-name" ? chosenSuggestion(finding) : undefined;
    const choice = chosen?.definitions.map((definition) => definition.axiom);
    return { id: finding.id, rule: finding.rule, message: finding.message, classes, cause, choice, keep: keep || undefined, decision, note };
  }

  // The entries and constraints that the report was made with are included, so the files can replace theirs.
  function baselineFile() {
    const decided = report.findings.filter((finding) => reviewOf(finding).decision !== "open").map(entry);
    const findings = [...report.suppressed, ...report.stale, ...decided].sort((a, b) => (a.id < b.id ? -1 : 1));
    const order = ["version", "findings", "id", "rule", "message", "classes", "cause", "choice", "keep", "rename", "weaken", "class", "label", "synonym", "scope", "decision", "note"];
    const versionFor = (one) => (one.rename || one.weaken ? 4 : one.choice || one.keep ? 3 : 2);
    const version = findings.reduce((latest, one) => Math.max(latest, versionFor(one)), 2);
    return `${JSON.stringify({ version, findings }, order, 2)}\n`;
  }

  function constraintsFile() {
    const added = Object.entries(kept.forbidden)
      .filter(([constraint]) => !report.constraints.includes(constraint))
      .sort()
      .map(([constraint, wording]) => `${constraint}  # ${wording.replace(/[\s\p{Cc}]+/gu, " ")}`);
    return ["# dismatch constraints, version 1", ...report.constraints, ...added, ""].join("\n");
  }

  function definitionsFile() {
    const accepted = report.findings.filter((finding) => reviewOf(finding).decision === "accepted");
    const axioms = accepted.map(chosenSuggestion).filter(Boolean).map(axiomsOf);
    return ["Ontology(<urn:dismatch:accepted>", ...new Set(axioms), ")", ""].join("\n");
  }

  for (const [id, name, content] of [
    ["save-baseline", "dismatch-baseline.json", baselineFile],
    ["save-constraints", "dismatch-constraints.txt", constraintsFile],
    ["save-owl", "dismatch-definitions.ofn", definitionsFile],
  ]) {
    byId(id).addEventListener("click", () => download(name, content()));
  }

  return {
    reviewOf,
    review: async (findings, fields) => change(() => {
      for (const finding of findings) kept.reviews[finding.id] = { ...reviewOf(finding), ...fields };
    }),
    isForbidden: (constraint) => constraint in kept.forbidden,
    forbid: async (constraint, wording) => change(() => {
      if (constraint in kept.forbidden) delete kept.forbidden[constraint];
      else kept.forbidden[constraint] = wording;
    }),
  };
}
