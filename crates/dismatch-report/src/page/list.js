// The list: search, filters, keys, and cards built only as they are scrolled to.

const PAGE = 30;
const [search, ruleFilter, severityFilter, stateFilter, container, more] =
  ["search", "rule", "severity", "state", "findings", "more"].map((id) => document.getElementById(id));

const searchable = new Map(report.findings.map((finding) => {
  const names = [...finding.classes, ...finding.suggestions.flatMap((one) => one.definitions.map((part) => part.variable))];
  const words = [finding.id, finding.message, ...names.flatMap((name) => [name.label, name.iri, name.curie ?? ""])];
  return [finding, words.join(" ").toLowerCase()];
}));
let matching = [];

function showCount() {
  const decided = report.findings.filter((finding) => reviewOf(finding).decision !== "open").length;
  const warning = isStorageBroken ? " This browser does not keep decisions: download them before you leave." : "";
  document.getElementById("count").textContent =
    `${matching.length} of ${report.findings.length} findings shown, ${decided} decided.${warning}`;
}

function showMore(count = PAGE) {
  const shown = container.childElementCount;
  for (const finding of matching.slice(shown, shown + count)) container.append(card(finding));
  more.hidden = container.childElementCount >= matching.length;
}

function applyFilters() {
  const words = search.value.toLowerCase().split(/\s+/);
  const passes = (filter, value) => !filter.value || filter.value === value;
  matching = report.findings.filter((finding) =>
    passes(ruleFilter, finding.rule) && passes(severityFilter, finding.severity) &&
    passes(stateFilter, reviewOf(finding).decision) && words.every((word) => searchable.get(finding).includes(word)));
  container.replaceChildren();
  showMore();
  showCount();
}

function onKey(event) {
  const current = event.target.closest("article");
  if (event.key === "Escape") return (current ?? container.firstElementChild)?.focus();
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.matches("input:not([type=radio]), select")) return;
  const moveTo = (article) => {
    article?.focus({ preventScroll: true });
    article?.scrollIntoView({ block: "start" });
  };
  const action = {
    "/": () => search.focus(),
    j() {
      if (current && !current.nextElementSibling) showMore();
      moveTo(current ? current.nextElementSibling : container.firstElementChild);
    },
    k: () => moveTo(current?.previousElementSibling),
    a: () => current?.querySelector(".accept").click(),
    r: () => current?.querySelector(".reject").click(),
    n: () => current?.querySelector(".note").focus(),
  }[event.key];
  if (action) {
    event.preventDefault();
    action();
  }
}

for (const [filter, field] of [[ruleFilter, "rule"], [severityFilter, "severity"]]) {
  const counts = new Map();
  for (const finding of report.findings) counts.set(finding[field], (counts.get(finding[field]) ?? 0) + 1);
  for (const [value, count] of counts) filter.append(element("option", { value }, `${value} (${count})`));
}
for (const control of [search, ruleFilter, severityFilter, stateFilter]) control.addEventListener("input", applyFilters);
for (const [id, name, content] of [
  ["save-baseline", "dismatch-baseline.json", baselineFile],
  ["save-constraints", "dismatch-constraints.txt", constraintsFile],
  ["save-owl", "dismatch-definitions.ofn", definitionsFile],
]) {
  document.getElementById(id).addEventListener("click", () => download(name, content()));
}
more.addEventListener("click", () => showMore());
new IntersectionObserver((entries) => entries.some((entry) => entry.isIntersecting) && showMore(), { rootMargin: "800px" }).observe(more);
addEventListener("beforeprint", () => {
  showMore(matching.length);
  for (const details of document.querySelectorAll("details")) details.open = true;
});
document.addEventListener("keydown", onKey);
applyFilters();
