// The open finding, or the open group.

// A choice is kept as its axioms, because a later report may rank the suggestions otherwise.
function chosenSuggestion(finding) {
  const { choice } = decisions.reviewOf(finding);
  return finding.suggestions.find((suggestion) => axiomsOf(suggestion) === choice) ?? finding.suggestions[0];
}

function decide(findings, fields) {
  return decisions.review(findings, fields).then(() => showDecisions(), (error) => showTrouble(error.message));
}

function isSolvable(finding) {
  return ["unifiable-classes", "definable-class"].includes(finding.rule);
}

function conjunctButton(finding, { variable }, conjunct) {
  const constraint = `<${variable.iri}> NotSubClassOf ${conjunct.expression}`;
  return element("button", {
    class: "conjunct",
    title: `Say that ${variable.label} is never this`,
    "aria-pressed": decisions.isForbidden(constraint),
    async onclick() {
      try {
        await decisions.forbid(constraint, `${variable.label} is never ${conjunct.manchester}`);
        await (isLive ? solveAgain(finding) : showOpen());
      } catch (error) {
        showTrouble(error.message);
      }
    },
  }, conjunct.manchester);
}

function folded(title, lines, total = lines.length) {
  return total > 0 && element("details", {}, element("summary", {}, `${title} (${total})`), list(lines, total));
}

function suggestionRow(finding, suggestion, rank) {
  const choice = element("input", {
    type: "radio",
    name: finding.id,
    "aria-label": `Choose suggestion ${rank + 1}`,
    onchange: () => decide([finding], { choice: axiomsOf(suggestion) }),
  });
  choice.checked = suggestion === chosenSuggestion(finding);
  const definitions = suggestion.definitions.map((definition) => element("p", {},
    element("b", {}, definition.variable.label), " ≡ ",
    joined(definition.conjuncts.map((conjunct) => conjunctButton(finding, definition, conjunct)), " and ")));
  const effects = [
    ...suggestion.new_equivalences.map(([a, b]) => `${a.label} becomes equivalent to ${b.label}`),
    ...suggestion.new_subsumptions.map(([a, b]) => `${a.label} becomes a subclass of ${b.label}`),
  ];
  return element("div", { class: "suggestion" }, finding.suggestions.length > 1 && choice, element("div", {}, definitions,
    folded("What else would follow", effects, suggestion.new_equivalence_count + suggestion.new_subsumption_count),
    folded("Axioms that it makes redundant", axiomLines(suggestion.redundant_axioms ?? []))));
}

function axiomLines(axioms) {
  return axioms.map((axiom) => [axiom.text, " ", place(axiom)]);
}

function hasNewName(finding) {
  const { rename, weaken } = decisions.reviewOf(finding);
  return Boolean(rename || weaken);
}

function survivorChoice(finding) {
  if (!["duplicate-name", "equivalent-classes", "unifiable-classes"].includes(finding.rule) || data.report.ontology.against) return undefined;
  const options = finding.classes.slice(0, SHOWN_CLASSES).map((one) => element("option", { value: one.iri }, `Merge, keeping ${one.label} ${one.curie ?? ""}`));
  const select = element("select", { "aria-label": "Survivor", onchange: () => decide([finding], { keep: select.value }) },
    element("option", { value: "" }, hasNewName(finding) ? "Change a name, as the baseline says" : "Merge, keeping the more used"), options);
  select.value = decisions.reviewOf(finding).keep;
  return select;
}

function decisionBar(findings) {
  const isAll = (decision) => findings.every((finding) => decisions.reviewOf(finding).decision === decision);
  const button = (name, decision, text) => element("button", {
    class: name,
    "aria-pressed": isAll(decision),
    onclick: () => decide(findings, { decision: isAll(decision) ? "open" : decision }),
  }, findings.length > 1 ? `${text} all ${findings.length.toLocaleString("en")}` : text);
  const [only] = findings.length === 1 ? findings : [];
  return element("div", { class: "decision" },
    !only?.unsolved && button("accept", "accepted", "Accept"),
    button("reject", "rejected", "Reject"),
    only && !only.unsolved && survivorChoice(only),
    only && element("input", {
      class: "note",
      placeholder: "Note",
      "aria-label": "Note",
      value: decisions.reviewOf(only).note,
      oninput: (event) => decisions.review([only], { note: event.target.value }).catch((error) => showTrouble(error.message)),
    }));
}

function editOf(findings) {
  return isLive && findings.every((finding) => decisions.reviewOf(finding).decision === "accepted") && diffSection(findings);
}

function card(finding, isOpen) {
  const { classes, suggestions, evidence, explanation } = finding;
  const sign = (item) => element("b", { class: item.supports ? "for" : "against" }, item.supports ? "+" : "−");
  const drawing = !/^(redundant-conjunct|duplicate-property|spelled)/.test(finding.rule) && hierarchy(classes);
  const isRanked = isSolvable(finding) || finding.rule === "duplicate-name";
  const caption = { "definable-class": "Modelled on", "duplicate-name": "Where the names are" }[finding.rule] ?? "Because";
  const showsSuggestions = finding.rule !== "duplicate-name" && (suggestions.length > 0 || finding.unsolved);
  return element("article", { class: finding.severity },
    element("div", { class: "meta" }, element("b", {}, finding.tentative ? "merely possible" : finding.severity),
      [finding.rule, isRanked && `score ${finding.score.toFixed(2)}`].filter(Boolean).map((text) => element("span", {}, text)),
      place(finding.location), element("span", {}, finding.id)),
    element("h2", {}, finding.message),
    decisionBar([finding]),
    isOpen && editOf([finding]),
    showsSuggestions && section("Suggested definitions",
      suggestions.map((suggestion, rank) => suggestionRow(finding, suggestion, rank)),
      suggestions.length > 0 && element("p", { class: "faint hint" }, `Click a part to say that the class is never that${isLive ? ", and see the next solution" : ""}.`),
      isLive && isOpen && refinement(finding)),
    !isRanked && explanation.length > 0 && section(caption, list(axiomLines(explanation))),
    comparison(classes),
    drawing && section("Hierarchy", element("div", { class: "wide" }, drawing)),
    evidence.length > 0 && section("Evidence", list(evidence.map((item) => [sign(item), item.text]), evidence.length, { class: "evidence" })),
    isRanked && finding.rule !== "unifiable-classes" && explanation.length > 0 && section(caption, list(axiomLines(explanation))),
    element("p", { class: "faint advice" }, finding.advice));
}

function groupCard({ findings, title }) {
  const [first] = findings;
  const line = (finding) => element("button", { class: "link", onclick: () => openRow(finding) }, finding.message);
  const annotated = findings.filter((finding) => finding.rule === "redundant-subclass-axiom" && finding.evidence.some((item) => !item.supports));
  return element("article", { class: first.severity },
    element("div", { class: "meta" }, element("b", {}, first.severity), element("span", {}, first.rule)),
    element("h2", {}, title),
    decisionBar(findings),
    annotated.length > 0 && element("p", { class: "notice" }, `Axioms with annotations, which a fix would lose: ${annotated.length}.`),
    editOf(findings),
    section("Findings", list(findings.slice(0, SHOWN_LINES).map(line), findings.length)),
    element("p", { class: "faint advice" }, first.advice));
}
