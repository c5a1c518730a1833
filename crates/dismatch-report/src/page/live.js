// The live page's view of the server: its latest status, and the baseline with the pending changes on top.

import { call, PAGE_ID } from "./api.js";
import { announce } from "./events.js";
import { load } from "./findings.js";
import { confirm, pending, post, unsavedChanges } from "./outbox.js";
import { changed, idsOf, UNREVIEWED } from "./reviews.js";
import { messageOf, showTrouble } from "./trouble.js";

/** @import { Decisions, Entry, Review, Status, Store } from "./types.js" */

const POLL_MILLISECONDS = 1000;
const BUSY_POLL_MILLISECONDS = 150;

/** @type {Status | undefined} */
export let status;
/** @type {Decisions} */
export let decisions = { digest: "", entries: [], entry_ids: {}, fixes: 0 };

/** @type {Map<string, Entry>} */
let entriesById = new Map();
/** @type {Map<string, Review>} */
let pendingReviews = new Map();
let lastPoll = Promise.resolve();

/** @param {string} id */
function reviewOf(id) {
  return pendingReviews.get(id) ?? entriesById.get(decisions.entry_ids[id] ?? id) ?? UNREVIEWED;
}

function layPendingOnTop() {
  pendingReviews = new Map();
  for (const change of pending) {
    for (const id of idsOf(change)) pendingReviews.set(id, changed(reviewOf(id), change));
  }
}

/** @type {Store} */
export const serverStore = {
  reviewOf,
  save(...changes) {
    post(changes);
    layPendingOnTop();
    announce("decisions");
  },
  unsavedIds: () => new Set(unsavedChanges().flatMap(idsOf)),
  entries: () => decisions.entries,
  isForbidden: (constraint) => Boolean(status?.constraints.some((line) => line.text === constraint)),
};

async function pollOnce() {
  const known = { findings: status?.findings, baseline: decisions.digest };
  /** @type {Status} */
  const { data, decisions: fresh, ...rest } = await call("poll", { page: PAGE_ID, known });
  const isNews = JSON.stringify(rest) !== JSON.stringify(status);
  status = rest;
  if (fresh) {
    decisions = fresh;
    entriesById = new Map(fresh.entries.map((entry) => [entry.id, entry]));
  }
  confirm(status.saved);
  layPendingOnTop();
  showTrouble(
    "files",
    status.trouble && `A file cannot be read as it is now, so this shows its last good state. ${status.trouble}`,
  );
  if (data) load(data);
  if (fresh || isNews) announce("decisions");
  if (isNews) announce("status");
}

/** Polls go one after another, so that an older answer never replaces a newer one. */
export function poll() {
  lastPoll = lastPoll.then(pollOnce).then(
    () => showTrouble("server", null),
    (error) => showTrouble("server", `${messageOf(error)} Nothing more is saved.`),
  );
  return lastPoll;
}

export function keepPolling() {
  let lastStart = Number.NEGATIVE_INFINITY;
  const tick = async () => {
    const isBusy = status?.is_checking || pending.length > unsavedChanges().length;
    if (isBusy || performance.now() - lastStart >= POLL_MILLISECONDS) {
      lastStart = performance.now();
      await poll();
    }
    setTimeout(tick, BUSY_POLL_MILLISECONDS);
  };
  tick();
}
