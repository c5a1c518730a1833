// What the curator has decided: kept in the browser, and written out as files that `check` reads.

const STORAGE_KEY = `dismatch:1:${report.ontology.iri ?? report.ontology.files[0]}`;

function storedDecisions() {
  try {
    return JSON.parse(localStorage.getItem(STORAGE_KEY)) ?? {};
  } catch {
    return {};
  }
}

// `reviews` is keyed by finding id. `forbidden` maps a constraint to its wording with labels.
const decisions = { reviews: {}, forbidden: {}, ...storedDecisions() };
let isStorageBroken = false;

// Another tab may have saved since, so each change is made on top of what is stored.
function change(edit) {
  if (!isStorageBroken) Object.assign(decisions, storedDecisions());
  edit();
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify(decisions));
  } catch {
    isStorageBroken = true;
  }
  showCount();
}

function reviewOf(finding) {
  return { decision: "open", note: "", choice: "", ...decisions.reviews[finding.id] };
}

function review(finding, fields) {
  change(() => (decisions.reviews[finding.id] = { ...reviewOf(finding), ...fields }));
}

// A choice is stored as its axioms, because a later report may rank the suggestions otherwise.
function axiomsOf(suggestion) {
  return suggestion.definitions.map((definition) => definition.axiom).join("\n");
}

function chosenSuggestion(finding) {
  const { choice } = reviewOf(finding);
  return finding.suggestions.find((suggestion) => axiomsOf(suggestion) === choice) ?? finding.suggestions[0];
}

function constraintFor(definition, conjunct) {
  return `<${definition.variable.iri}> NotSubClassOf ${conjunct.expression}`;
}

function toggleForbidden(definition, conjunct) {
  const constraint = constraintFor(definition, conjunct);
  change(() => {
    if (constraint in decisions.forbidden) delete decisions.forbidden[constraint];
    else decisions.forbidden[constraint] = `${definition.variable.label} is never ${conjunct.manchester}`;
  });
}

// The entries and constraints that the report was made with are included, so the files can replace theirs.
function baselineFile() {
  const decided = report.findings.filter((finding) => reviewOf(finding).decision !== "open").map((finding) => {
    const { decision, note } = reviewOf(finding);
    const classes = finding.classes.map(({ iri }) => iri);
    // A check of the ontology alone must not take a pair from a comparison for gone.
    const cause = report.ontology.against && [`across ontologies: ${classes.join(" ")}`];
    return { id: finding.id, rule: finding.rule, message: finding.message, classes, cause, decision, note };
  });
  const findings = [...report.suppressed, ...report.stale, ...decided].sort((a, b) => (a.id < b.id ? -1 : 1));
  return `${JSON.stringify({ version: 2, findings }, null, 2)}\n`;
}

function constraintsFile() {
  const added = Object.entries(decisions.forbidden)
    .filter(([constraint]) => !report.constraints.some((line) => line === constraint))
    .sort()
    .map(([constraint, wording]) => `${constraint}  # ${wording.replace(/[\s\p{Cc}]+/gu, " ")}`);
  return ["# dismatch constraints, version 1", ...report.constraints, ...added, ""].join("\n");
}

function definitionsFile() {
  const accepted = report.findings.filter((finding) => reviewOf(finding).decision === "accepted");
  const axioms = accepted.map(chosenSuggestion).filter(Boolean).map(axiomsOf);
  return ["Ontology(<urn:dismatch:accepted>", ...new Set(axioms), ")", ""].join("\n");
}
