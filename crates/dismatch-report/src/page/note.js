// The field for a finding's note.

import { element } from "./dom.js";
import { reviewOf, store } from "./store.js";

/** @import { Finding } from "./types.js" */

/** A change that is too large for any request would keep all later ones from being saved. */
const MOST_CHARACTERS = 100_000;

/** @param {Finding} finding */
export function noteField(finding) {
  const field = element("textarea", {
    id: "note",
    rows: 1,
    maxlength: MOST_CHARACTERS,
    placeholder: "Note (n)",
    "aria-label": "Note",
    "aria-keyshortcuts": "n",
  });
  // The server needs it to tell this page's text from what another has written meanwhile.
  let was = "";
  const follow = () => {
    const { note } = reviewOf(finding);
    if (note === was) return;
    was = note;
    field.value = note;
  };
  field.addEventListener("input", () => {
    const before = was;
    was = field.value;
    store.save({ kind: "note", id: finding.id, text: field.value, was: before });
  });
  follow();
  return { id: finding.id, field, follow };
}
