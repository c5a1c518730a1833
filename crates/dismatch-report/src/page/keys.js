// The keyboard. A button names its own keys in `aria-keyshortcuts`, and the others are here.

import { byId, element } from "./dom.js";
import { toggleOpenRow } from "./list.js";
import { turnToFinding, turnToList } from "./narrow.js";
import {
  clearSelection,
  closePanel,
  fold,
  openRow,
  panel,
  rows,
  select,
  setFilters,
  showPanel,
  step,
  unfold,
} from "./place.js";

const HELP = [
  ["↓ ↑ or j k", "Go to the next or the previous finding."],
  ["→ ←", "Unfold or fold a group."],
  ["a", "Take the first choice, and go on to the next undecided finding."],
  ["1 to 9", "Take the choice with that number."],
  ["r", "Reject, and go on."],
  ["u", "Undo the last decision."],
  ["n", "Write a note."],
  ["x", "Select the finding, to decide several at once. Shift with ↓ or ↑ selects as you move."],
  ["*", "Select all findings in the list."],
  ["/", "Search. Enter keeps the search, and Escape ends it."],
  ["Space", "Scroll through a long finding."],
  ["p", "Preview what Apply would write, on the page of dismatch review."],
  ["Escape", "Leave a field or a panel."],
];

/** Letters that come closer together than this are still meant for the field that they were going into. */
const TYPING_PAUSE_MILLISECONDS = 1000;

/** @type {{ field: HTMLElement, at: number } | undefined} */
let typing;

/**
 * A field can go while somebody types in it, as when the files change. The rest of the word must not decide findings.
 * @param {KeyboardEvent} event
 */
function isStrayTyping({ key, timeStamp }) {
  if (!typing || typing.field.isConnected || timeStamp - typing.at > TYPING_PAUSE_MILLISECONDS) return false;
  typing.at = timeStamp;
  return key.length === 1;
}

function showHelp() {
  const lines = HELP.map(([keys, text]) =>
    element("tr", {}, element("th", { scope: "row" }, keys), element("td", {}, text)),
  );
  showPanel({ title: "Keys", content: element("table", { class: "help" }, element("tbody", {}, lines)) });
}

/**
 * @param {number} steps
 * @param {KeyboardEvent} event
 */
function move(steps, event) {
  const from = openRow;
  step(steps);
  if (event.shiftKey && from && openRow) select([from, openRow]);
}

function startSearch() {
  turnToList();
  byId("search").focus();
}

/** @type {Record<string, (event: KeyboardEvent) => void>} */
const ACTIONS = {
  j: () => step(1),
  k: () => step(-1),
  ArrowDown: (event) => move(1, event),
  ArrowUp: (event) => move(-1, event),
  ArrowRight: () => openRow?.title && unfold(openRow.key),
  ArrowLeft: () => (openRow?.title || openRow?.groupKey) && fold(openRow.groupKey ?? openRow.key),
  x: toggleOpenRow,
  "*": () => select(rows),
  "/": startSearch,
  "?": showHelp,
  Escape: () => (panel ? closePanel() : clearSelection()),
};

/**
 * @param {KeyboardEvent} event
 * @param {HTMLElement} field
 */
function onKeyInField(event, field) {
  typing = event.key === "Enter" || event.key === "Escape" ? undefined : { field, at: event.timeStamp };
  const isSearch = field.id === "search";
  const endsNote = field.id === "note" && event.key === "Enter" && !event.shiftKey;
  const endsSearch = isSearch && (event.key === "Enter" || event.key === "ArrowDown");
  if (event.key !== "Escape" && !endsNote && !endsSearch) return;
  event.preventDefault();
  if (isSearch && event.key === "Escape") setFilters({ search: "" });
  turnToFinding();
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const { target, key } = event;
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing || !(target instanceof HTMLElement)) return;
  if (target.matches("input:not([type=radio], [type=checkbox]), select, textarea")) {
    onKeyInField(event, target);
    return;
  }
  if (isStrayTyping(event)) return;
  // Arrows scroll what has a scroll bar of its own, and move among radio buttons.
  if (key.startsWith("Arrow") && (panel || target.matches("[type=radio], .wide, #outlook"))) return;
  if (Object.hasOwn(ACTIONS, key)) {
    event.preventDefault();
    ACTIONS[key](event);
    return;
  }
  const controls = document.querySelectorAll(`[aria-keyshortcuts~="${CSS.escape(key)}"]`);
  const control = [...controls].find((one) => !one.closest("[hidden]"));
  if (!(control instanceof HTMLElement)) return;
  event.preventDefault();
  // A key that is held down must not decide findings that nobody has seen.
  if (event.repeat) return;
  if (control instanceof HTMLButtonElement) control.click();
  else control.focus();
}

export function startKeys() {
  document.addEventListener("keydown", onKey);
  document.addEventListener("pointerdown", () => {
    typing = undefined;
  });
  byId("show-keys").addEventListener("click", showHelp);
}
