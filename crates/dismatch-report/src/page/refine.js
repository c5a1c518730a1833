// What only the live page can do: constrain and solve again, ask, show a diff and apply it.

const SHOWN_DIFF_LINES = 400;

// Runs a request, and shows in `node` that it is busy or why it failed.
async function working(node, text, work) {
  fill(node, element("p", { class: "faint" }, text));
  try {
    fill(node, await work());
  } catch (error) {
    fill(node, element("p", { class: "against", role: "alert" }, error.message));
  }
}

// A field that completes its last name. With `isStatement`, a name starts after a keyword or a bracket.
function nameField(label, { isStatement = false, separator = undefined } = {}) {
  const choices = element("div", { class: "choices", role: "listbox" });
  const start = () => {
    const keywords = /.*(\b((Not)?(SubClassOf|EquivalentTo)|and|some)\s|\()\s*/;
    const before = isStatement ? input.value.match(keywords) : separator && input.value.match(`.*${separator}\\s*`);
    return before?.[0].length ?? 0;
  };
  const take = (name) => {
    input.value = input.value.slice(0, start()) + name + (isStatement ? " " : "");
    fill(choices);
    input.focus();
  };
  const input = element("input", {
    "aria-label": label,
    placeholder: label,
    autocomplete: "off",
    async oninput() {
      const [value, text] = [input.value, input.value.slice(start()).replace(/^'/, "")];
      const found = text.length > 1 ? await call("complete", { text }).catch(() => []) : [];
      if (input.value !== value) return;
      // The list lies over what follows the field, so it goes once there is nothing left to choose.
      if (found.length === 1 && [found[0].name, found[0].label].includes(text)) found.pop();
      fill(choices, found.map(({ name, label: words, id }) =>
        element("button", { type: "button", role: "option", onclick: () => take(name) }, words, id !== words && element("span", { class: "faint" }, ` ${id}`))));
    },
    onkeydown(event) {
      if (event.key !== "Tab" || event.shiftKey || !choices.firstChild) return;
      event.preventDefault();
      choices.firstChild.click();
    },
  });
  return { input, node: element("div", { class: "field" }, input, choices), close: () => fill(choices) };
}

function form(submit, ...content) {
  const onsubmit = (event) => {
    event.preventDefault();
    submit();
  };
  return element("form", { onsubmit }, content);
}

function constraintLines(lines, changed) {
  const undo = (line) => element("button", { class: "link", onclick: () => decisions.forbid(line.text).then(changed, (error) => showTrouble(error.message)) }, "Undo");
  return list(lines.map((line) => [line.wording, " ", undo(line)]));
}

function constraintForm(changed) {
  const field = nameField("A constraint, such as A NotSubClassOf part_of some B", { isStatement: true });
  const status = element("div", {});
  const submit = () => working(status, "Solving…", async () => {
    field.close();
    await call("constrain", { text: field.input.value });
    byId("check").hidden = false;
    await poll();
    await changed();
  });
  return [form(submit, field.node, element("button", {}, "Add")), status];
}

// The finding that answers a question. Without a solution it has no suggestions, and says why.
async function answer(question, earlier) {
  const { data: fresh, conflict } = await call("ask", question);
  for (const [iri, profile] of Object.entries(fresh.profiles)) if (!data.profiles[iri]?.uses) data.profiles[iri] = profile;
  const [found] = fresh.report.findings;
  if (found) return { ...found, question, topic: earlier?.topic };
  const reason = fresh.report.listed_pairs?.[0]?.reason ?? fresh.report.warnings[0] ?? "no pattern of the ontology fits it";
  return { ...earlier, question, suggestions: [], evidence: [], unsolved: { reason, conflict } };
}

async function solveAgain(finding) {
  // With other variables, any two classes can be made equivalent in some meaningless way.
  const variables = new Set(finding.suggestions.flatMap((one) => one.definitions.map((part) => part.variable.iri)));
  const next = await answer(finding.question ?? { classes: finding.classes.map((one) => one.iri), variables: [...variables] }, finding);
  // What was accepted is no longer what is shown.
  if (decisions.reviewOf(finding).decision === "accepted") await decisions.review([finding], { decision: "open" });
  replaceFinding(finding, next);
}

function unsolvedNote({ reason, conflict }, changed) {
  return element("div", { class: "notice", role: "status" }, conflict.length
    ? [element("p", {}, `No solution is left. ${conflict.length > 1 ? "These constraints conflict" : "This constraint rules them all out"}:`), constraintLines(conflict, changed)]
    : element("p", {}, `No solution: ${reason}.`));
}

function refinement(finding) {
  const again = () => solveAgain(finding);
  const variables = [...finding.suggestions.flatMap((one) => one.definitions.map((part) => part.variable)), ...finding.classes];
  const mentions = (line) => variables.some((one) => line.text.includes(`<${one.iri}>`) || line.wording.includes(one.label));
  const bearing = live.constraints.filter(mentions);
  return finding.unsolved ? [unsolvedNote(finding.unsolved, again), constraintForm(again)] : [bearing.length > 0 && constraintLines(bearing, again), constraintForm(again)];
}

function repairsView({ made, by_hand: byHand, diff }) {
  const lines = diff.replaceAll("\r", "").split("\n");
  const kind = (line) => (/^(\+\+\+|---|@@)/.test(line) ? "faint" : { "+": "added", "-": "removed" }[line[0]] ?? "");
  const shown = lines.slice(0, SHOWN_DIFF_LINES).map((line) => element("span", { class: kind(line) }, `${line}\n`));
  const plain = (line) => line.replace(/^.*?:\d+: /, "");
  return [
    made.length > 0 && list(made.map(plain)),
    diff && element("pre", { class: "diff" }, shown, lines.length > shown.length && `… and ${lines.length - shown.length} more lines`),
    byHand.length > 0 && element("div", { class: "notice" }, element("p", {}, "To be done by hand:"), list(byHand)),
  ];
}

function diffSection(findings) {
  const node = element("div", {});
  working(node, "Editing a copy and reading it back…", async () => repairsView(await call("diff", { ids: findings.map((finding) => finding.id) })));
  return section("The edit", node);
}

function showQuestion() {
  const [first, second] = [nameField("A class"), nameField("Another class, or none to ask for a definition")];
  const variables = nameField("Classes that may be defined, with ; between them (optional)", { separator: ";" });
  const status = element("div", {});
  const submit = () => working(status, "Solving…", async () => {
    const names = (...texts) => texts.map((text) => text.trim()).filter(Boolean);
    const found = await answer({ classes: names(first.input.value, second.input.value), variables: names(...variables.input.value.split(";")) });
    if (found.unsolved) return unsolvedNote(found.unsolved, submit);
    return replaceFinding(undefined, found);
  });
  showPanel("Ask", element("p", { class: "faint" }, "Which definitions would make two classes equivalent? Or how could one class be defined?"),
    element("div", { class: "stacked" }, form(submit, first.node, second.node, variables.node, element("button", { class: "primary" }, "Solve"))), status);
  first.input.focus();
}

function showConstraints() {
  const hint = live.check_reads_constraints ? "" : " `dismatch check` reads them if you pass the file as --constraints.";
  showPanel("Constraints", element("p", { class: "faint" }, `Every suggestion must satisfy these. They are in ${live.files.constraints}.${hint}`),
    constraintLines(live.constraints, showConstraints), constraintForm(showConstraints));
}

function applyFixes() {
  const node = element("div", {});
  showPanel("Fixes", node);
  working(node, "Editing the files and reading them back…", async () => {
    const result = await call("apply");
    await poll();
    return [element("p", { role: "status" }, result.edited.length ? `Edited ${result.edited.join(", ")}.` : "No file was changed."), repairsView(result)];
  });
}
