// The live page's decisions: `dismatch review` saves them to the project's files, and tells when those change.

const POLL_MILLISECONDS = 1500;
const live = { versions: [0, 0], reviews: {}, constraints: [], accepted: 0 };
let queue = Promise.resolve();

// Requests go one after another, so that an answer never overtakes the change that it must reflect.
function call(action, fields = {}) {
  const send = async () => {
    const headers = { "content-type": "application/json", "x-dismatch-token": new URLSearchParams(location.search).get("token") };
    const response = await fetch("/api", { method: "POST", headers, body: JSON.stringify({ action, ...fields }) }).catch(() => undefined);
    if (!response || response.status === 403) throw new Error("`dismatch review` has stopped, so nothing more is saved.");
    const answer = await response.json().catch(() => ({ error: response.statusText }));
    if (!response.ok) throw new Error(answer.help ? `${answer.error} (${answer.help})` : answer.error);
    return answer;
  };
  const result = queue.then(send);
  queue = result.catch(() => {});
  return result;
}

async function poll() {
  const state = await call("poll", { findings: live.versions[0], decisions: live.versions[1] });
  const isNews = String(state.versions) !== String(live.versions);
  const { data: fresh, ...rest } = state;
  Object.assign(live, rest);
  showTrouble(state.trouble && `The files cannot be read as they are now, so this shows their last good state. ${state.trouble}`);
  byId("apply").disabled = !live.accepted;
  byId("apply").textContent = live.accepted ? `Apply ${counted(live.accepted, "fix", "fixes")}` : "Apply fixes";
  byId("show-constraints").textContent = live.constraints.length ? `Constraints (${live.constraints.length})` : "Constraints";
  if (fresh && isNews) {
    byId("check").hidden = true;
    load(fresh);
  } else if (isNews) showDecisions();
}

async function keepPolling() {
  await poll().catch((error) => showTrouble(error.message));
  setTimeout(keepPolling, POLL_MILLISECONDS);
}

function liveDecisions() {
  // What is chosen or noted for a finding that is still open has no place in the baseline yet.
  const drafts = {};
  function reviewOf(finding) {
    const { decision = "open", note = "", choice = [], keep = "", rename, weaken } = live.reviews[finding.id] ?? {};
    return { decision, note, choice: choice.join("\n"), keep, rename, weaken, ...drafts[finding.id] };
  }
  return {
    reviewOf,
    async review(findings, { decision, ...fields }) {
      const [first] = findings;
      const isOne = findings.length === 1;
      if (isOne) drafts[first.id] = { ...reviewOf(first), ...fields };
      if (isOne) delete drafts[first.id].decision;
      const { note, keep, decision: earlier } = reviewOf(first);
      const verdict = decision ?? earlier;
      if (!decision && verdict === "open") return;
      const own = isOne ? { note, keep: keep || null, suggestion: Math.max(0, first.suggestions.indexOf(chosenSuggestion(first))) } : {};
      await call("decide", { ids: findings.map((finding) => finding.id), decision: verdict === "open" ? null : verdict, ...own });
      if (verdict !== "open") delete drafts[first.id];
      await poll();
    },
    isForbidden: (constraint) => live.constraints.some((line) => line.text === constraint),
    async forbid(text, wording) {
      await (this.isForbidden(text) ? call("unconstrain", { text }) : call("constrain", { text, wording }));
      byId("check").hidden = false;
      await poll();
    },
  };
}
