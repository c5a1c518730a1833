// Where the curator is: the filters, the open row and the selection. The address keeps it across a reload.

import { announce, listen } from "./events.js";
import { findings, keyOf } from "./findings.js";
import { groupKeyOf, rowsFor } from "./rows.js";
import { isUndecided } from "./store.js";

/** @import { Content, Finding, Row } from "./types.js" */
/** @import { Filters } from "./rows.js" */
/** @typedef {{ title: string, content: Content, actions?: HTMLElement, focus?: HTMLElement }} Panel */

/** A browser refuses to change its address as often as a held key repeats. */
const ADDRESS_DELAY_MILLISECONDS = 100;

const saved = new URLSearchParams(location.hash.slice(1));

/** @type {Filters} */
export const filters = {
  search: saved.get("search") ?? "",
  state: saved.get("state") ?? "",
  rule: saved.get("rule") ?? "",
  sort: saved.get("sort") ?? "",
};
/** @type {Row[]} */
export let rows = [];
/** @type {Row | undefined} */
export let openRow;
/**
 * What is shown in place of the open row.
 * @type {Panel | undefined}
 */
export let panel;
/**
 * The keys of the findings that are selected.
 * @type {Set<string>}
 */
export const selection = new Set();
/** @type {Set<string>} */
export const unfolded = new Set();

let leaving = new AbortController();
let addressChangedAt = Number.NEGATIVE_INFINITY;
/** @type {number | undefined} */
let addressTimer;

/** It is aborted when the curator moves on, and with it the work that was for what is open now. */
export function whileHere() {
  return leaving.signal;
}

function keepInAddress() {
  clearTimeout(addressTimer);
  if (performance.now() - addressChangedAt < ADDRESS_DELAY_MILLISECONDS) {
    addressTimer = setTimeout(keepInAddress, ADDRESS_DELAY_MILLISECONDS);
    return;
  }
  addressChangedAt = performance.now();
  const open = openRow?.title ? openRow.key : openRow?.findings[0].id;
  const fields = Object.entries({ open: open ?? "", ...filters }).filter(([, value]) => value);
  history.replaceState(null, "", `#${new URLSearchParams(fields)}`);
}

/**
 * @param {Row | undefined} row
 * @param {Panel | undefined} newPanel
 */
function moveTo(row, newPanel) {
  if (newPanel !== panel || (!panel && row?.key !== openRow?.key)) {
    leaving.abort();
    leaving = new AbortController();
  }
  openRow = row;
  panel = newPanel;
  keepInAddress();
  announce("place");
}

/**
 * Builds the rows again, so that the one with this key is among them if it passes the filters.
 * @param {string | undefined} key
 */
function rebuildFor(key) {
  const finding = findings.find((one) => keyOf(one) === key);
  if (finding) unfolded.add(groupKeyOf(finding));
  rows = rowsFor(filters, unfolded);
  announce("rows");
  return rows.find((row) => row.key === key);
}

/** @param {Row} row */
function hasUndecided(row) {
  return row.findings.some(isUndecided);
}

/** Keeps open what was, or else what now stands in its place. */
function followFindings() {
  const position = openRow ? rows.indexOf(openRow) : -1;
  if (!findings.some((finding) => finding.rule === filters.rule)) filters.rule = "";
  const keys = new Set(findings.map(keyOf));
  for (const key of selection) if (!keys.has(key)) selection.delete(key);
  const same = rebuildFor(openRow?.key ?? saved.get("open") ?? undefined);
  const neighbour = rows[Math.min(position, rows.length - 1)];
  moveTo(same ?? neighbour ?? rows.find(hasUndecided) ?? rows[0], panel);
}

/** @param {Partial<Filters>} change */
export function setFilters(change) {
  Object.assign(filters, change);
  // Nothing that is out of sight is to be decided.
  selection.clear();
  const same = rebuildFor("sort" in change ? undefined : openRow?.key);
  moveTo(same ?? rows[0], undefined);
}

/** @param {Row | undefined} row */
export function open(row) {
  if (row) moveTo(row, undefined);
}

/**
 * Opens a row, and lifts the filters if they hide it.
 * @param {string} key
 */
export function reveal(key) {
  let row = rows.find((one) => one.key === key) ?? rebuildFor(key);
  if (!row) {
    Object.assign(filters, { search: "", state: "", rule: "" });
    row = rebuildFor(key);
  }
  moveTo(row ?? rows[0], undefined);
}

/** @param {number} steps */
export function step(steps) {
  if (openRow) open(rows[Math.max(0, Math.min(rows.length - 1, rows.indexOf(openRow) + steps))]);
}

/** Goes round to the top if it has to, and stays where all is decided. */
export function openNextUndecided() {
  const position = openRow ? rows.indexOf(openRow) : -1;
  open([...rows.slice(position + 1), ...rows.slice(0, Math.max(0, position))].find(hasUndecided));
}

/** @param {string} key */
export function unfold(key) {
  unfolded.add(key);
  open(rebuildFor(key));
}

/** @param {string} key */
export function fold(key) {
  unfolded.delete(key);
  open(rebuildFor(key));
}

/** @param {Panel} newPanel */
export function showPanel(newPanel) {
  moveTo(openRow, newPanel);
}

export function closePanel() {
  moveTo(openRow, undefined);
}

/** @param {Row} row */
export function isSelected(row) {
  return row.findings.every((finding) => selection.has(keyOf(finding)));
}

/** @param {Row[]} someRows */
export function select(someRows) {
  for (const finding of someRows.flatMap((row) => row.findings)) selection.add(keyOf(finding));
  announce("place");
}

/** @param {Row[]} someRows */
export function deselect(someRows) {
  for (const finding of someRows.flatMap((row) => row.findings)) selection.delete(keyOf(finding));
  announce("place");
}

export function clearSelection() {
  selection.clear();
  announce("place");
}

/** @returns {Finding[]} */
export function selectedFindings() {
  return findings.filter((finding) => selection.has(keyOf(finding)));
}

listen(["findings"], followFindings);
