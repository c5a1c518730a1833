// The list beside the open finding: groups, filters, keys, and rows built only as they are scrolled to.

const PAGE = 100;
const LEAST_IN_GROUP = 3;
const decisions = isLive ? liveDecisions() : storedDecisions();
const filters = { rule: "", unfolded: new Set() };
// A row is a finding, or a group with `key`, `title` and `findings`. `opened` is one, or null while a panel shows.
let [rows, opened, drawn] = [[], undefined, undefined];

const membersOf = (row) => row.findings ?? [row];
const keyOf = (row) => row?.key ?? row?.id;

function showTrouble(text) {
  byId("trouble").hidden = !text;
  byId("trouble").textContent = text ?? "";
}

function showPanel(title, ...content) {
  opened = null;
  fill(byId("open"), element("article", {}, element("h2", {}, title), content));
  showDecisions();
}

function stateOf(row) {
  const states = new Set(membersOf(row).map((finding) => decisions.reviewOf(finding).decision));
  return states.size === 1 ? [...states][0] : "partly";
}

// What the open card shows of the decisions, but for the note, which may be being typed.
function likeness(row) {
  const { choice, keep } = decisions.reviewOf(membersOf(row)[0]);
  return [keyOf(row), stateOf(row), choice, keep].join("\n");
}

function showOpen() {
  if (opened === null) return;
  drawn = opened && likeness(opened);
  const nothing = data.report.findings.length ? "No finding passes the filters." : "No findings.";
  fill(byId("open"), opened ? (opened.findings ? groupCard(opened) : card(opened, true)) : element("p", { class: "faint empty" }, nothing));
}

function showDecisions() {
  const { findings } = data.report;
  const decided = findings.filter((finding) => decisions.reviewOf(finding).decision !== "open").length;
  Object.assign(byId("progress"), { max: findings.length || 1, value: decided });
  byId("count").textContent = `${decided.toLocaleString("en")} of ${findings.length.toLocaleString("en")} decided`;
  for (const node of byId("list").querySelectorAll(".row")) {
    node.dataset.state = stateOf(node.row);
    node.setAttribute("aria-current", node.row === opened);
  }
  if (opened && likeness(opened) !== drawn) showOpen();
}

function rowNode(row, previous) {
  const [first] = membersOf(row);
  const onclick = () => {
    if (row.findings && (row === opened || !filters.unfolded.has(row.key))) filters.unfolded[filters.unfolded.has(row.key) ? "delete" : "add"](row.key);
    openRow(row);
  };
  const button = element("button", { class: `row ${first.severity} ${row.isInGroup ? "member" : ""}`, onclick },
    element("span", { class: "text" }, row.title ?? row.message), row.findings && element("span", { class: "faint" }, first.rule));
  if (row.findings) button.setAttribute("aria-expanded", filters.unfolded.has(row.key));
  button.row = row;
  const startsPossible = first.tentative && !(previous && membersOf(previous)[0].tentative);
  return element("li", {}, startsPossible && element("h3", {}, "Merely possible"), button);
}

function showMore(count = PAGE) {
  const shown = byId("list").childElementCount;
  byId("list").append(...rows.slice(shown, shown + count).map((row, index) => rowNode(row, rows[shown + index - 1])));
  byId("more").hidden = byId("list").childElementCount >= rows.length;
  showDecisions();
}

function matching() {
  const words = byId("search").value.toLowerCase().split(/\s+/).filter(Boolean);
  const hasWords = (finding) => {
    const names = [...finding.classes, ...finding.suggestions.flatMap((one) => one.definitions.map((part) => part.variable))];
    finding.words ??= [finding.id, finding.message, ...names.flatMap((name) => [name.label, name.iri, name.curie])].join(" ").toLowerCase();
    return words.every((word) => finding.words.includes(word));
  };
  const state = byId("state").value;
  const passing = data.report.findings.filter((finding) => (!filters.rule || finding.rule === filters.rule) &&
    (!state || decisions.reviewOf(finding).decision === state) && (!words.length || hasWords(finding)));
  return [...passing.filter((finding) => !finding.tentative), ...passing.filter((finding) => finding.tentative)];
}

function groupKey(finding) {
  return finding.topic ? `${finding.tentative} ${finding.rule} ${finding.topic}` : finding.id;
}

// Builds the rows again, and keeps open what was, or else what now stands in its place.
function showList() {
  const [groups, position, shown] = [new Map(), rows.indexOf(opened), byId("list").childElementCount];
  for (const finding of matching()) {
    if (!groups.has(groupKey(finding))) groups.set(groupKey(finding), []);
    groups.get(groupKey(finding)).push(finding);
  }
  rows = [...groups].flatMap(([key, findings]) => {
    for (const finding of findings) finding.isInGroup = findings.length >= LEAST_IN_GROUP;
    const group = { key, findings, title: `${counted(findings.length, "finding")} ${findings[0].topic}` };
    return findings[0].isInGroup ? [group, ...(filters.unfolded.has(key) ? findings : [])] : findings;
  });
  if (opened !== null) opened = rows.find((row) => keyOf(row) === keyOf(opened)) ?? rows[Math.min(Math.max(position, 0), rows.length - 1)];
  const scrolled = byId("scroller").scrollTop;
  byId("list").replaceChildren();
  drawn = opened && likeness(opened);
  showMore(Math.max(PAGE, shown, rows.indexOf(opened) + 1));
  byId("scroller").scrollTop = scrolled;
  showOpen();
}

function openRow(row) {
  if (!row) return;
  opened = row;
  if (!row.findings) filters.unfolded.add(groupKey(row));
  const node = () => [...byId("list").querySelectorAll(".row")].find((one) => one.row === opened);
  if (row.findings || !node()) showList();
  showDecisions();
  byId("open").scrollTop = 0;
  node()?.scrollIntoView({ block: "nearest" });
}

// Puts an answer in the place of the finding that it came from, or else at the top.
function replaceFinding(old, next) {
  const { findings } = data.report;
  const at = findings.findIndex((finding) => finding.id === (old ?? next).id);
  if (at < 0) findings.unshift(next);
  else findings[at] = next;
  if (!old) [filters.rule, byId("search").value, byId("state").value] = ["", "", ""];
  filters.unfolded.add(groupKey(next));
  opened = next;
  showRules();
  showList();
}

function showRules() {
  const counts = new Map();
  for (const { rule, severity } of data.report.findings) counts.set(rule, { severity, ...counts.get(rule), count: (counts.get(rule)?.count ?? 0) + 1 });
  if (!counts.has(filters.rule)) filters.rule = "";
  const choose = (rule) => {
    filters.rule = filters.rule === rule ? "" : rule;
    showRules();
    refilter();
  };
  fill(byId("rules"), [...counts].map(([rule, { severity, count }]) =>
    element("button", { class: severity, "aria-pressed": filters.rule === rule, onclick: () => choose(rule) }, `${rule} `, element("b", {}, count.toLocaleString("en")))));
}

function refilter() {
  [rows, opened] = [[], opened ?? undefined];
  byId("list").replaceChildren();
  showList();
}

function load(fresh) {
  data = fresh;
  const { ontology, findings } = data.report;
  findings.forEach((finding, index) => (finding.topic = data.topics[index]));
  const name = ontology.files[0]?.split(/[\\/]/).pop();
  document.title = `${ontology.title ?? name}: dismatch`;
  fill(byId("title"), ontology.title ?? name, ontology.title && element("small", { title: ontology.files[0] }, ` ${name}`));
  byId("summary").textContent = `${data.summary}.`;
  Object.assign(byId("show-notes"), { hidden: !data.notes.length, textContent: `Left out or not shown (${data.notes.length})` });
  showRules();
  showList();
}

function onKey(event) {
  if (event.key === "Escape") return byId("open").focus();
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.matches("input:not([type=radio]), select")) return;
  const control = (name) => byId("open").querySelector(name);
  const action = {
    "/": () => byId("search").focus(),
    j: () => openRow(rows[rows.indexOf(opened) + 1]),
    k: () => openRow(rows[rows.indexOf(opened) - 1]),
    a: () => control(".accept")?.click(),
    r: () => control(".reject")?.click(),
    n: () => control(".note")?.focus(),
  }[event.key];
  if (action) {
    event.preventDefault();
    action();
  }
}

for (const id of ["search", "state"]) byId(id).addEventListener("input", refilter);
byId("show-notes").addEventListener("click", () => showPanel("Left out or not shown", element("ul", {}, data.notes.map((note) => element("li", {}, note)))));
byId("more").addEventListener("click", () => showMore());
new IntersectionObserver((entries) => entries.some((entry) => entry.isIntersecting) && showMore(), { root: byId("scroller"), rootMargin: "600px" }).observe(byId("more"));
addEventListener("beforeprint", () => {
  fill(byId("printed"), matching().map((finding) => card(finding, false)));
  for (const details of byId("printed").querySelectorAll("details")) details.open = true;
});
addEventListener("afterprint", () => fill(byId("printed")));
document.addEventListener("keydown", onKey);
if (isLive) {
  const check = () => call("check").then(poll).catch((error) => showTrouble(error.message));
  for (const [id, action] of Object.entries({ ask: showQuestion, "show-constraints": showConstraints, apply: applyFixes, check })) byId(id).addEventListener("click", action);
  keepPolling();
} else load(data);
