// On a narrow screen, the list and the open finding take turns.

import { byId } from "./dom.js";

/** @param {boolean} isShown */
function setListing(isShown) {
  document.body.classList.toggle("listing", isShown);
  byId("show-list").setAttribute("aria-expanded", String(isShown));
}

export function turnToList() {
  setListing(true);
}

export function turnToFinding() {
  setListing(false);
  byId("open").focus();
}

export function startTurns() {
  byId("show-list").addEventListener("click", () => setListing(!document.body.classList.contains("listing")));
  // Every other button of the header opens a panel or saves a file.
  for (const other of document.querySelectorAll("header button:not(#show-list)")) {
    other.addEventListener("click", () => setListing(false), { capture: true });
  }
}
