// The changes that are on their way to the baseline. Each request carries all that are not confirmed yet, and the
// server makes each once. So nothing waits for an earlier request, and a failed one is made good by the next.

import { call, PAGE_ID } from "./api.js";
import { announce } from "./events.js";
import { messageOf } from "./trouble.js";

/** @import { Change } from "./types.js" */

const NOTE_DELAY_MILLISECONDS = 200;
const RETRY_MILLISECONDS = 2000;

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

/** Sends what is not saved yet, and tells whether that worked. */
export async function flush() {
  clearTimeout(timer);
  const changes = unsavedChanges();
  if (changes.length === 0) return true;
  try {
    const { saved } = await call("save", { page: PAGE_ID, changes }, { outlivesPage: true });
    lastSaved = Math.max(lastSaved, saved);
    failure = undefined;
  } catch (error) {
    // A later request may have saved these meanwhile.
    if (changes.some((change) => change.number > lastSaved)) failure = messageOf(error);
    clearTimeout(timer);
    timer = setTimeout(flush, RETRY_MILLISECONDS);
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
  clearTimeout(timer);
  if (changes.every((change) => change.kind === "note")) timer = setTimeout(flush, NOTE_DELAY_MILLISECONDS);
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
