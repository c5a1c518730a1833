// Draws the list beside the open finding. Rows are built only as they are scrolled to.

import { button, byId, element, faint, fieldById, fill } from "./dom.js";
import { listen } from "./events.js";
import { findings, isRanked } from "./findings.js";
import { turnToFinding } from "./narrow.js";
import {
  deselect,
  filters,
  fold,
  isSelected,
  open,
  openRow,
  rows,
  select,
  selection,
  setFilters,
  unfold,
  unfolded,
} from "./place.js";
import { gistOf } from "./rows.js";
import { isUndecided, reviewOf, stateOf, store } from "./store.js";
import { figure } from "./text.js";

/** @import { Row } from "./types.js" */

const ROWS_AT_ONCE = 100;

/** @type {{ row: Row, box: HTMLInputElement, opener: HTMLButtonElement, state: HTMLElement }[]} */
let drawn = [];
/** @type {string | undefined} */
let scrolledTo;

/**
 * From the open row to this one.
 * @param {Row} row
 */
function rangeTo(row) {
  const ends = [rows.indexOf(row), rows.indexOf(openRow ?? row)];
  return rows.slice(Math.min(...ends), Math.max(...ends) + 1);
}

/** @param {Row} row */
function toggle(row) {
  if (isSelected(row)) deselect([row]);
  else select([row]);
}

export function toggleOpenRow() {
  if (openRow) toggle(openRow);
}

/**
 * @param {Row} row
 * @param {MouseEvent} event
 */
function onRowClick(row, event) {
  if (event.shiftKey) select(rangeTo(row));
  else if (event.ctrlKey || event.metaKey) toggle(row);
  else if (row.title && !unfolded.has(row.key)) unfold(row.key);
  else if (row.title && row === openRow) fold(row.key);
  else open(row);
  // After a click of the mouse, Space is to scroll the finding, and not to press its row again.
  if (event.detail > 0 && selection.size === 0) turnToFinding();
}

/**
 * @param {Row} row
 * @param {Row | undefined} previous
 */
function drawRow(row, previous) {
  const [first] = row.findings;
  const text = row.title ?? gistOf(first);
  /** @param {MouseEvent} event */
  const onBoxClick = (event) => (event.shiftKey ? select(rangeTo(row)) : toggle(row));
  const box = element("input", { type: "checkbox", tabindex: -1, "aria-label": `Select ${text}`, onclick: onBoxClick });
  const state = element("span", { class: "unseen" });
  const opener = element(
    "button",
    {
      class: `row ${first.severity}`,
      "aria-expanded": row.title ? unfolded.has(row.key) : undefined,
      onclick: (/** @type {MouseEvent} */ event) => onRowClick(row, event),
    },
    element("span", { class: "text" }, text),
    !row.title && isRanked(first) && element("span", { class: "score faint" }, first.score.toFixed(2)),
    row.title && first.rule !== "definable-class" && faint(first.rule),
    state,
  );
  drawn.push({ row, box, opener, state });
  const startsPossible = first.tentative && !previous?.findings[0].tentative;
  return element(
    "li",
    { class: row.groupKey && "member" },
    startsPossible && element("h2", {}, "Merely possible"),
    box,
    opener,
  );
}

function markRows() {
  const unsaved = store.unsavedIds();
  for (const { row, box, opener, state } of drawn) {
    const states = new Set(row.findings.map(stateOf));
    const [word] = states.size === 1 ? states : ["partly decided"];
    const isUnsaved = row.findings.some((finding) => unsaved.has(finding.id));
    opener.dataset.state = word;
    opener.classList.toggle("unsaved", isUnsaved);
    opener.classList.toggle("noted", !row.title && Boolean(reviewOf(row.findings[0]).note));
    opener.setAttribute("aria-current", String(row === openRow));
    opener.tabIndex = row === openRow ? 0 : -1;
    state.textContent = `, ${word}${isUnsaved ? ", not saved" : ""}`;
    box.checked = isSelected(row);
  }
}

function drawMore(count = ROWS_AT_ONCE) {
  const start = drawn.length;
  byId("list").append(...rows.slice(start, start + count).map((row, index) => drawRow(row, rows[start + index - 1])));
  byId("more").hidden = drawn.length >= rows.length;
  markRows();
}

function drawRules() {
  /** @type {Map<string, { severity: string, count: number }>} */
  const rules = new Map();
  for (const { rule, severity } of findings) {
    const known = rules.get(rule) ?? { severity, count: 0 };
    rules.set(rule, { ...known, count: known.count + 1 });
  }
  const chips = [...rules].map(([rule, { severity, count }]) => {
    const choose = () => setFilters({ rule: filters.rule === rule ? "" : rule });
    return button([`${rule} `, element("b", {}, figure(count))], choose, {
      class: severity,
      "aria-pressed": filters.rule === rule,
    });
  });
  fill(byId("rules"), chips.length > 1 && chips);
}

function drawRows() {
  const hadFocus = byId("list").contains(document.activeElement) || byId("rules").contains(document.activeElement);
  const { scrollTop } = byId("scroller");
  const count = Math.max(ROWS_AT_ONCE, drawn.length);
  drawn = [];
  byId("list").replaceChildren();
  drawMore(count);
  byId("scroller").scrollTop = scrollTop;
  scrolledTo = undefined;
  drawRules();
  for (const name of /** @type {const} */ (["search", "state", "sort"])) fieldById(name).value = filters[name];
  if (hadFocus) byId("open").focus();
}

function showOpenRow() {
  const position = openRow ? rows.indexOf(openRow) : -1;
  if (position >= drawn.length) drawMore(position + 1 - drawn.length);
  markRows();
  if (position < 0 || scrolledTo === openRow?.key) return;
  scrolledTo = openRow?.key;
  const { opener } = drawn[position];
  opener.scrollIntoView({ block: "nearest" });
  if (byId("list").contains(document.activeElement)) opener.focus();
}

function showProgress() {
  const decided = findings.filter((finding) => !isUndecided(finding)).length;
  Object.assign(byId("progress"), { max: findings.length || 1, value: decided });
  byId("count").textContent = `${figure(decided)} of ${figure(findings.length)} decided`;
}

export function startList() {
  listen(["rows"], drawRows);
  listen(["place"], showOpenRow);
  listen(["decisions"], markRows);
  listen(["rows", "decisions"], showProgress);
  for (const name of ["search", "state", "sort"]) {
    byId(name).addEventListener("input", () => setFilters({ [name]: fieldById(name).value }));
  }
  for (const name of ["state", "sort"]) {
    // A menu that kept the focus would take the next key for the first letter of an entry.
    byId(name).addEventListener("change", () => byId(name).matches(":hover") && byId("open").focus());
  }
  byId("more").addEventListener("click", () => drawMore());
  /** @param {IntersectionObserverEntry[]} entries */
  const onNear = (entries) => entries.some((entry) => entry.isIntersecting) && drawMore();
  new IntersectionObserver(onNear, { root: byId("scroller"), rootMargin: "600px" }).observe(byId("more"));
}
