// The top of the page: what is reviewed, and the actions on all of it.

import { call } from "./api.js";
import { showPreview, undoApply } from "./apply.js";
import { showQuestions } from "./ask.js";
import { showConstraints } from "./constraints.js";
import { byId, download, element, fill, wholeList } from "./dom.js";
import { downloadBaseline, downloadConstraints, downloadDefinitions } from "./downloads.js";
import { listen } from "./events.js";
import { data, findings, isComparison, isLive } from "./findings.js";
import { decisions, status } from "./live.js";
import { flush } from "./outbox.js";
import { showPanel } from "./place.js";
import { stateOf } from "./store.js";
import { counted, displayed, enumerated, figure, fileName } from "./text.js";
import { reportingFailure } from "./trouble.js";

function showTitle() {
  const { title, files, against = [] } = data.report.ontology;
  const name = fileName(files[0] ?? "");
  const others = against.length > 0 && ` against ${fileName(against[0])}`;
  document.title = displayed(`${title ?? name}: dismatch`);
  fill(byId("title"), title ?? name, element("small", { title: files[0] }, title && ` ${name}`, others));
  fill(byId("summary"), `${data.summary}.`);
  byId("show-notes").hidden = data.notes.length === 0;
  fill(byId("show-notes"), `Left out or not shown (${data.notes.length})`);
}

function showLiveActions() {
  if (!status) return;
  const count = status.constraints.length;
  fill(byId("show-constraints"), count > 0 ? `Constraints (${count})` : "Constraints");
  byId("apply").hidden = isComparison();
  fill(byId("apply"), decisions.fixes > 0 ? `Apply ${counted(decisions.fixes, "fix", "fixes")}…` : "Apply…");
  byId("save-matches").hidden = !isComparison();
  fill(
    byId("save-matches"),
    `Download SSSOM (${figure(findings.filter((one) => stateOf(one) === "accepted").length)})`,
  );
  byId("undo-apply").hidden = !status.undoable;
  byId("undo-apply").title = `Put ${enumerated(status.undoable?.files ?? [])} back`;
}

async function downloadMatches() {
  if (!(await flush())) throw new Error("Some decisions are not saved, so they would be missing from the file.");
  download("dismatch-matches.sssom.tsv", (await call("mappings")).text);
}

export function startHeader() {
  listen(["findings"], showTitle);
  const showNotes = () => showPanel({ title: "Left out or not shown", content: wholeList(data.notes) });
  byId("show-notes").addEventListener("click", showNotes);
  const liveActions = {
    ask: showQuestions,
    "show-constraints": showConstraints,
    apply: showPreview,
    "undo-apply": undoApply,
    "save-matches": () => reportingFailure(downloadMatches),
  };
  const staticActions = {
    "save-baseline": downloadBaseline,
    "save-constraints": downloadConstraints,
    "save-owl": downloadDefinitions,
  };
  for (const [id, action] of Object.entries(isLive ? liveActions : staticActions))
    byId(id).addEventListener("click", action);
  if (isLive) listen(["status", "decisions"], showLiveActions);
}
