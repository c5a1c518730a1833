// Requests to `dismatch review`. They go side by side, so that none waits for a slow one.

import { asJson } from "./text.js";

/** A browser lets requests outlive their page only up to 64 KB in all. */
const LARGEST_LASTING_BODY = 16_000;

export class ServerGone extends Error {
  constructor() {
    super("`dismatch review` has stopped.");
  }
}

/** What this page calls itself, so that the server can tell its changes from those of another tab. */
export const PAGE_ID = crypto.getRandomValues(new Uint32Array(4)).join("-");

/**
 * @param {string} action
 * @param {object} fields
 * @param {{ signal?: AbortSignal, outlivesPage?: boolean }} options The server stops working on what is aborted.
 * @returns {Promise<any>}
 */
export async function call(action, fields = {}, { signal, outlivesPage = false } = {}) {
  const token = new URLSearchParams(location.search).get("token") ?? "";
  const headers = { "content-type": "application/json", "x-dismatch-token": token };
  const body = asJson({ action, ...fields });
  const keepalive = outlivesPage && body.length < LARGEST_LASTING_BODY;
  const response = await fetch("/api", { method: "POST", headers, body, signal, keepalive }).catch(() => undefined);
  const answer = await response?.json().catch(() => undefined);
  signal?.throwIfAborted();
  if (!response || response.status === 403) throw new ServerGone();
  if (response.ok && answer) return answer;
  throw new Error(answer?.error ?? `The server answered ${response.status} ${response.statusText}.`);
}
