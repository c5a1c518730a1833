// One finding as a card.

const SHOWN_CLASSES = 6;
const SHOWN_LINES = 40;

function identifier(name) {
  const text = name.curie ?? name.iri;
  return /^https?:\/\//.test(name.iri)
    ? element("a", { href: name.iri, target: "_blank", rel: "noreferrer" }, text)
    : element("span", { class: "faint" }, text);
}

// Marks each conjunct that the other definition lacks. Where both restrict the same property, the mark moves inside.
function compared(conjuncts, others) {
  const lacks = (list, conjunct) => !list.some((other) => other.expression === conjunct.expression);
  return conjuncts.map((conjunct) => {
    const differs = others !== undefined && lacks(others, conjunct);
    const twin = differs && conjunct.property
      ? others.find((other) => other.property === conjunct.property && lacks(conjuncts, other))
      : undefined;
    const filler = compared(conjunct.filler ?? [], twin ? twin.filler ?? [] : undefined);
    return { ...conjunct, differs: differs && !twin, opened: Boolean(twin), filler };
  });
}

function expression(conjuncts) {
  const parts = conjuncts.map((conjunct) => {
    if (!conjunct.opened) return conjunct.differs ? element("mark", {}, conjunct.manchester) : conjunct.manchester;
    const property = /^[\w-]+$/.test(conjunct.property) ? conjunct.property : `'${conjunct.property}'`;
    return [`${property} some (`, conjunct.filler.length ? expression(conjunct.filler) : "Thing", ")"];
  });
  return joined(parts, " and ");
}

// A concept tree, one node a row: its named classes in a box, behind the property that leads to it.
function tree(conjuncts) {
  const [ROW, INDENT, LETTER, MOST_LETTERS] = [26, 22, 6.8, 52];
  const shapes = [];
  let [rows, width] = [0, 0];
  const draw = (parts, x, property, inherited) => {
    const y = rows++ * ROW;
    const names = parts.filter((part) => !part.property);
    const full = names.map((part) => part.manchester).join(" ⊓ ") || "Thing";
    const text = full.length > MOST_LETTERS ? `${full.slice(0, MOST_LETTERS - 1)}…` : full;
    const left = x + (property ? property.length * LETTER + 8 : 0);
    const boxWidth = text.length * LETTER + 14;
    width = Math.max(width, left + boxWidth + 1);
    shapes.push(element("g", { class: inherited || names.some((part) => part.differs) ? "differs" : "" },
      element("title", {}, full),
      element("text", { x, y: y + 15, class: "property" }, property ?? ""),
      element("rect", { x: left, y: y + 1, width: boxWidth, height: 20, rx: 10 }),
      element("text", { x: left + 7, y: y + 15 }, text)));
    for (const part of parts.filter((part) => part.property)) {
      shapes.push(element("path", { d: `M${x + 9} ${y + 21}V${rows * ROW + 11}h${INDENT - 12}` }));
      draw(part.filler, x + INDENT, part.property, inherited || part.differs);
    }
  };
  draw(conjuncts, 1, undefined, false);
  const height = rows * ROW;
  return element("svg", { width, height, viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": "Concept tree" }, shapes);
}

function classPanel(one, other) {
  const conjuncts = one.definition && compared(one.definition, other?.definition);
  return element("div", { class: "class" },
    element("p", {}, element("b", {}, one.label), " ", identifier(one)),
    one.text_definition && element("p", { class: "faint" }, one.text_definition),
    conjuncts ? [element("p", {}, "≡ ", expression(conjuncts)), tree(conjuncts)] : element("p", { class: "faint" }, "No logical definition."));
}

function conjunctButton(definition, conjunct) {
  return element("button", {
    class: "conjunct",
    title: `Say that ${definition.variable.label} is never this`,
    "data-constraint": constraintFor(definition, conjunct),
    "aria-pressed": constraintFor(definition, conjunct) in decisions.forbidden,
    onclick() {
      toggleForbidden(definition, conjunct);
      for (const button of document.querySelectorAll(".conjunct")) {
        button.setAttribute("aria-pressed", button.dataset.constraint in decisions.forbidden);
      }
    },
  }, conjunct.manchester);
}

function suggestionRow(finding, suggestion, rank) {
  const choice = element("input", {
    type: "radio",
    name: finding.id,
    "aria-label": `Choose suggestion ${rank + 1}`,
    onchange: () => review(finding, { choice: axiomsOf(suggestion) }),
  });
  choice.checked = suggestion === chosenSuggestion(finding);
  const definitions = suggestion.definitions.map((definition) => element("p", {},
    element("b", {}, definition.variable.label), " ≡ ",
    joined(definition.conjuncts.map((conjunct) => conjunctButton(definition, conjunct)), " and ")));
  return element("div", { class: "suggestion" }, finding.suggestions.length > 1 && choice, element("div", {}, definitions, effects(suggestion)));
}

function list(items, total = items.length, attributes = {}) {
  const shown = items.slice(0, SHOWN_LINES).map((item) => element("li", {}, item));
  return element("ul", attributes, shown, total > shown.length && element("li", {}, `and ${total - shown.length} more`));
}

function effects(suggestion) {
  const total = suggestion.new_equivalence_count + suggestion.new_subsumption_count;
  if (!total) return element("p", { class: "faint" }, "Nothing else would change.");
  const lines = [
    ...suggestion.new_equivalences.map(([a, b]) => `${a.label} becomes equivalent to ${b.label}`),
    ...suggestion.new_subsumptions.map(([a, b]) => `${a.label} becomes a subclass of ${b.label}`),
  ];
  return element("details", {}, element("summary", { class: "faint" }, `What else would change (${total})`), list(lines, total));
}

function decisionRow(finding) {
  const button = (name, decision, text) => element("button", {
    class: name,
    "data-decision": decision,
    "aria-pressed": reviewOf(finding).decision === decision,
    onclick() {
      review(finding, { decision: reviewOf(finding).decision === decision ? "open" : decision });
      for (const one of row.querySelectorAll("button")) {
        one.setAttribute("aria-pressed", one.dataset.decision === reviewOf(finding).decision);
      }
    },
  }, text);
  const row = element("div", { class: "decision" },
    button("accept", "accepted", "Accept"),
    button("reject", "rejected", "Reject"),
    element("input", {
      class: "note",
      placeholder: "Note",
      "aria-label": "Note",
      value: reviewOf(finding).note,
      oninput: (event) => review(finding, { note: event.target.value }),
    }));
  return row;
}

function card(finding) {
  const { classes, suggestions, evidence, explanation, location } = finding;
  const section = (title, ...content) => element("section", {}, element("h3", {}, title), content);
  const sign = (item) => element("b", { class: item.supports ? "for" : "against" }, item.supports ? "+" : "−");
  const place = (axiom) => element("span", { class: "faint" }, ` ${axiom.file}:${axiom.line}`);
  const panels = classes.slice(0, SHOWN_CLASSES).map((one, index) => classPanel(one, classes[index ? 0 : 1]));
  return element("article", { id: finding.id, class: finding.severity, tabindex: "-1" },
    element("div", { class: "meta" }, element("b", {}, finding.severity),
      [finding.rule, `score ${finding.score.toFixed(2)}`, `${location.file}:${location.line}`].map((text) => element("span", {}, text))),
    element("h2", {}, finding.message),
    element("div", { class: "columns" }, panels),
    classes.length > SHOWN_CLASSES && list(classes.slice(SHOWN_CLASSES).map((one) => [one.label, " ", identifier(one)])),
    element("div", { class: "columns" },
      suggestions.length > 0 && section("Suggested definitions",
        suggestions.map((suggestion, rank) => suggestionRow(finding, suggestion, rank)),
        element("p", { class: "faint hint" }, "Click a part to say that the class is never that.")),
      !suggestions.length && explanation.length > 0 && section("Because", list(explanation.map((axiom) => [axiom.text, place(axiom)]))),
      evidence.length > 0 && section("Evidence", list(evidence.map((item) => [sign(item), item.text]), evidence.length, { class: "evidence" }))),
    element("p", { class: "faint" }, finding.advice),
    decisionRow(finding));
}
