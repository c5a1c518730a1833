// The classes of a finding side by side, with what only one of them has marked.

const SHOWN_CLASSES = 6;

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

// Marks the words that the other text lacks, unless the two have little in common.
function comparedText(text, other) {
  const key = (word) => word.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
  const known = new Set(other?.split(/\s+/).map(key));
  const words = text.split(/\s+/);
  if (words.filter((word) => known.has(key(word))).length < (words.length + (other?.split(/\s+/).length ?? 0)) / 4) return text;
  return joined(words.map((word) => (known.has(key(word)) ? word : element("mark", {}, word))), " ");
}

function comparison(classes) {
  const shown = classes.slice(0, SHOWN_CLASSES);
  const profile = (one) => data.profiles[one.iri] ?? {};
  const partner = (one) => shown.find((other) => other !== one);
  const row = (title, cell) => {
    const cells = shown.map(cell);
    const cellOf = (content) => element("td", {}, content || element("span", { class: "faint" }, "none"));
    return cells.some(Boolean) && element("tr", {}, element("th", { scope: "row" }, title), cells.map(cellOf));
  };
  // An item is its text, a remark, and what it is compared by.
  const items = (title, own, known = own) => row(title, (one) => {
    const isShared = (key) => shown.every((other) => known(other).some((item) => (item[2] ?? item[0].toLowerCase()) === key));
    const lines = own(one).map(([text, remark, key]) => [
      isShared(key ?? text.toLowerCase()) ? text : element("mark", {}, text),
      remark && element("span", { class: "faint" }, ` ${remark}`),
    ]);
    return lines.length > 0 && list(lines);
  });
  const synonyms = (one) => profile(one).synonyms ?? [];
  const definition = (one) => {
    const conjuncts = one.definition && compared(one.definition, partner(one)?.definition);
    const isNested = conjuncts?.some((part) => part.filler.some((inner) => inner.property));
    return conjuncts && [element("p", {}, expression(conjuncts)), isNested && tree(conjuncts)];
  };
  const heads = shown.map((one) => element("th", { scope: "col" }, element("b", {}, one.label), element("br", {}), identifier(one),
    one.foreign && element("span", { class: "faint" }, ", not yours")));
  return [
    element("div", { class: "wide" }, element("table", { class: `of-${Math.min(shown.length, 3)}` },
      element("thead", {}, element("tr", {}, element("td", {}), heads)),
      element("tbody", {},
        row("Text", (one) => one.text_definition && comparedText(one.text_definition, partner(one)?.text_definition)),
        items("Synonyms", synonyms, (one) => [[one.label], ...synonyms(one)]),
        row("Definition", definition),
        items("Parents", (one) => (profile(one).parents ?? []).map((iri) => [data.profiles[iri]?.label ?? iri, "", iri])),
        items("Relations", (one) => (profile(one).restrictions ?? []).map((text) => [text])),
        items("References", (one) => (profile(one).references ?? []).map((text) => [text])),
        row("Used in", (one) => one.iri in data.profiles && counted(profile(one).uses, "axiom"))))),
    classes.length > shown.length && list(classes.slice(shown.length).map((one) => [one.label, " ", identifier(one)])),
  ];
}
