// The bottom line of the page: the last decision with its undo, and whether everything is saved.

import { call } from "./api.js";
import { lastDecision, undo } from "./deciding.js";
import { button, byId, fill } from "./dom.js";
import { downloadBaseline } from "./downloads.js";
import { listen } from "./events.js";
import { findings, isComparison, isLive } from "./findings.js";
import { poll, status } from "./live.js";
import { failure, flush } from "./outbox.js";
import { isUndecided, store } from "./store.js";
import { counted, fileName } from "./text.js";
import { reportingFailure, showTrouble } from "./trouble.js";

/**
 * A live region is read out each time that it is filled, even with the same words.
 * @param {string} id
 * @param {string} text
 */
function say(id, text) {
  if (byId(id).dataset.text === text) return;
  byId(id).dataset.text = text;
  fill(byId(id), text);
}

function whatIsNext() {
  if (!isLive) return "Download the baseline, and run dismatch fix.";
  return isComparison() ? "Download the matches as SSSOM." : "Press p to see what Apply would write.";
}

function savingWords() {
  const unsaved = store.unsavedIds().size;
  if (unsaved > 0) return `${counted(unsaved, "change")} not saved yet`;
  if (!isLive) return "Kept in this browser";
  return status?.is_checking ? "Saved. Checking again…" : `Saved in ${fileName(status?.baseline_file ?? "")}`;
}

function draw() {
  const last = lastDecision();
  const isDone = findings.length > 0 && !findings.some(isUndecided);
  say("last", isDone ? `All are decided. ${whatIsNext()}` : (last ?? ""));
  byId("undo").hidden = last === undefined;
  byId("check").hidden = !(isLive && isDone);
  const unsaved = store.unsavedIds().size;
  say("saving", savingWords());
  byId("saving").classList.toggle("caution", unsaved > 0);
  if (!isLive) return;
  const trouble =
    failure && `${counted(unsaved, "change is", "changes are")} not saved. ${failure} This page keeps trying.`;
  showTrouble("saving", trouble ?? null, button("Download the baseline with them", downloadBaseline));
}

export function startFooter() {
  listen(["decisions", "status", "findings"], draw);
  byId("undo").addEventListener("click", undo);
  const checkAgain = () =>
    flush()
      .then(() => call("check"))
      .then(poll);
  byId("check").addEventListener("click", () => reportingFailure(checkAgain));
  // The last letters of a note may not have been sent yet.
  addEventListener("pagehide", flush);
  document.addEventListener("visibilitychange", flush);
  addEventListener("beforeunload", (event) => {
    flush();
    if (store.unsavedIds().size > 0) event.preventDefault();
  });
}
