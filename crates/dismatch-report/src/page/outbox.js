// The changes that are on their way to the baseline. Each request starts with the first that is not confirmed yet, and
// the server makes each once. So nothing waits for an earlier request, and a failed one is made good by the next.

import { call, PAGE_ID } from "./api.js";
import { announce } from "./events.js";
import { messageOf } from "./trouble.js";

/** @import { Change } from "./types.js" */

const NOTE_DELAY_MILLISECONDS = 200;
const RETRY_MILLISECONDS = 2000;
/** The server refuses a request above 2 MB, and a character can take three bytes. */
const MOST_CHARACTERS_AT_ONCE = 500_000;

/**
 * The changes that the last poll does not show yet.
 * @type {(Change & { number: number })[]}
 */
export let pending = [];
/**
 * Why the last request failed.
 * @type {string | undefined}
 */
export let failure;

let lastNumber = 0;
let lastSaved = 0;
/** @type {number | undefined} */
let timer;

export function unsavedChanges() {
  return pending.filter((change) => change.number > lastSaved);
}

/** While saving fails, more can pile up than one request holds. */
function nextBatch() {
  const batch = [];
  let characters = 0;
  for (const change of unsavedChanges()) {
    characters += JSON.stringify(change).length;
    if (batch.length > 0 && characters > MOST_CHARACTERS_AT_ONCE) break;
    batch.push(change);
  }
  return batch;
}

/**
 * A flush that is already planned is not put off, so a note is saved while the typing goes on.
 * @param {number} milliseconds
 */
function flushWithin(milliseconds) {
  timer ??= setTimeout(flush, milliseconds);
}

/** Sends what is not saved yet, and tells whether that worked. */
export async function flush() {
  clearTimeout(timer);
  timer = undefined;
  const lastWanted = lastNumber;
  if (lastSaved >= lastWanted) return true;
  try {
    while (lastSaved < lastWanted) {
      const { saved } = await call("save", { page: PAGE_ID, changes: nextBatch() }, { outlivesPage: true });
      lastSaved = Math.max(lastSaved, saved);
    }
    failure = undefined;
  } catch (error) {
    // A later request may have saved these meanwhile.
    if (lastSaved < lastWanted) failure = messageOf(error);
    flushWithin(RETRY_MILLISECONDS);
  }
  announce("decisions");
  return failure === undefined;
}

/** @param {Change[]} changes */
export function post(changes) {
  for (const change of changes) {
    lastNumber += 1;
    pending.push({ ...change, number: lastNumber });
  }
  if (changes.every((change) => change.kind === "note")) flushWithin(NOTE_DELAY_MILLISECONDS);
  else flush();
}

/**
 * Forgets the changes up to this number, as a poll shows them now.
 * @param {number} saved
 */
export function confirm(saved) {
  lastSaved = Math.max(lastSaved, saved);
  pending = pending.filter((change) => change.number > saved);
  if (unsavedChanges().length === 0) failure = undefined;
}
