// The static page's decisions, which are kept in the browser.

import { announce } from "./events.js";
import { data } from "./findings.js";
import { changed, idsOf, UNREVIEWED } from "./reviews.js";
import { showTrouble } from "./trouble.js";

/** @import { Change, Report, Review, Store } from "./types.js" */
// The axioms of a choice stand one a line. `noted` is the note that the baseline had when the review was kept.
/** @typedef {Omit<Review, "choice"> & { choice?: string, noted?: string }} KeptReview */
/** @typedef {{ reviews: Record<string, KeptReview>, forbidden: Record<string, string> }} Kept */

/**
 * Reviews by finding id, and for each constraint its wording with labels.
 * @type {Kept}
 */
let kept = { reviews: {}, forbidden: {} };
/** @type {Set<string>} */
const unsaved = new Set();
let isBroken = false;
let storageKey = "";

function read() {
  try {
    if (!isBroken) kept = { reviews: {}, forbidden: {}, ...JSON.parse(localStorage.getItem(storageKey) ?? "{}") };
  } catch {
    // Where nothing can be read, there is nothing to lose.
  }
}

/**
 * Another tab may have saved since, so each edit is made on top of what is stored.
 * @param {() => void} edit
 */
function write(edit) {
  read();
  edit();
  try {
    localStorage.setItem(storageKey, JSON.stringify(kept));
    unsaved.clear();
  } catch {
    isBroken = true;
    showTrouble("saving", "This browser does not keep decisions. Download the baseline before you leave.");
  }
  announce("decisions");
}

/**
 * @param {string} id
 * @returns {Review}
 */
function reviewOf(id) {
  const review = kept.reviews[id];
  const noted = notedInBaseline(id);
  if (!review) return { ...UNREVIEWED, note: noted };
  const isNews = noted !== (review.noted ?? "") && !review.note.includes(noted);
  const note = isNews ? `${noted}\n${review.note}`.trim() : review.note;
  return {
    ...review,
    note,
    keep: review.keep || undefined,
    choice: review.choice ? review.choice.split("\n") : undefined,
  };
}

/** @param {string} id */
function notedInBaseline(id) {
  return data.noted.find((entry) => entry.id === id)?.note ?? "";
}

/** @param {Change} change */
function make(change) {
  for (const id of idsOf(change)) {
    const review = changed(reviewOf(id), change);
    kept.reviews[id] = { ...review, choice: review.choice?.join("\n"), noted: notedInBaseline(id) || undefined };
    unsaved.add(id);
  }
}

/** @type {Store} */
export const browserStore = {
  reviewOf,
  save: (...changes) => write(() => changes.forEach(make)),
  unsavedIds: () => unsaved,
  entries: () => [...data.report.suppressed, ...data.report.stale, ...data.noted],
  isForbidden: (constraint) => constraint in kept.forbidden,
};

export function forbiddenInBrowser() {
  return kept.forbidden;
}

/**
 * @param {string} constraint
 * @param {string} wording
 */
export function toggleForbidden(constraint, wording) {
  write(() => {
    if (constraint in kept.forbidden) delete kept.forbidden[constraint];
    else kept.forbidden[constraint] = wording;
  });
  announce("wishes");
}

/** @param {Report} report */
export function openBrowserStore({ ontology }) {
  storageKey = `dismatch:1:${ontology.iri ?? ontology.files[0]}`;
  const follow = () => {
    read();
    announce("decisions");
  };
  addEventListener("storage", follow);
  follow();
}
